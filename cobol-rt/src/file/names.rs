//! From the name in an ASSIGN clause to a path.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::error::{Attempt, Failure};
use super::{Host, Status};

/// An assigned name, without what pads it.
pub(super) fn plain_name(assigned: &[u8]) -> Attempt<&[u8]> {
    let name = assigned.split(|&byte| byte == 0).next().unwrap_or_default().trim_ascii();
    if name.is_empty() { Err(Failure::because(Status::BAD_NAME, "it is blank")) } else { Ok(name) }
}

/// The path of the file that is assigned to a name.
pub(super) fn path_of(host: &impl Host, assigned: &[u8]) -> Attempt<PathBuf> {
    let name = plain_name(assigned)?;
    let (first, rest) = name.split_at(memchr::memchr(b'/', name).unwrap_or(name.len()));
    let mut path = look_up(host, first).unwrap_or_else(|| os_string(first));
    path.push(os_string(rest));
    Ok(match setting(host, "COB_FILE_PATH") {
        Some(folder) => Path::new(&folder).join(path),
        None => with_prefix(host, path.into()),
    })
}

/// The path in the first folder of `FILE_PREFIX` that has the file, or else in the first of all.
fn with_prefix(host: &impl Host, path: PathBuf) -> PathBuf {
    let Some(folders) = setting(host, "FILE_PREFIX") else { return path };
    let folders = folders.to_string_lossy();
    let mut paths =
        folders.split([' ', ':', ';']).filter(|it| !it.is_empty()).map(|folder| Path::new(folder).join(&path));
    paths.clone().find(|path| host.file_system().facts(path).is_ok()).or(paths.next()).unwrap_or(path.clone())
}

/// The same for a library routine, to which a blank name is only one more that does not exist.
pub(crate) fn mapped_path(host: &impl Host, name: &[u8]) -> PathBuf {
    path_of(host, name).unwrap_or_default()
}

/// The value of a variable that is set and not empty.
pub(super) fn setting(host: &impl Host, name: &str) -> Option<OsString> {
    host.variable(name).filter(|value| !value.is_empty())
}

/// Whether one of ACUCOBOL-GT's variables is turned on.
pub(super) fn is_on(host: &impl Host, name: &str) -> bool {
    setting(host, name).is_some_and(|value| ["1", "on", "true", "yes"].iter().any(|it| value.eq_ignore_ascii_case(it)))
}

/// The path of a file that lies beside another, and belongs to it.
pub(super) fn suffixed(path: &Path, suffix: &str) -> PathBuf {
    let mut path = path.as_os_str().to_owned();
    path.push(suffix);
    path.into()
}

fn look_up(host: &impl Host, name: &[u8]) -> Option<OsString> {
    let name = str::from_utf8(name).ok()?;
    let name = name.strip_prefix('$').unwrap_or(name);
    if name.is_empty() || name.starts_with('.') || name.contains('=') {
        return None;
    }
    let spellings = [name, &name.replace('.', "_")];
    let mut variables = ["DD_", "dd_", ""].into_iter().flat_map(|prefix| spellings.map(|name| [prefix, name].concat()));
    variables.find_map(|variable| setting(host, &variable))
}

#[cfg(unix)]
pub(crate) fn os_string(bytes: &[u8]) -> OsString {
    std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec())
}

#[cfg(not(unix))]
pub(crate) fn os_string(bytes: &[u8]) -> OsString {
    String::from_utf8_lossy(bytes).into_owned().into()
}
