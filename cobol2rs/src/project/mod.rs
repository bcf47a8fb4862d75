//! The user's files. A [`Project`] finds the sources of a codebase, and [`write_workspace`] keeps its Rust up to date.
//!
//! For one [`Translation`], [`write()`] leaves a crate in a folder for people, and [`build()`] hands it to cargo.

pub(crate) mod build_script;
mod cache;
mod cargo;
mod error;
mod executable;
mod file;
mod finding;
mod folder;
mod init;
mod lock;
mod manifest;
mod merge;
mod opening;
mod probed;
mod report;
mod runtime;
mod rustfmt;
pub mod scenario;
mod workspace;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

pub use cargo::{BuildOptions, build};
pub use error::Error;
use error::WithPath;
pub use executable::{Executable, check_destination};
pub use file::{FILE_NAME, Rules};
pub use folder::Overwrite;
pub use init::{Initialised, init};
pub use manifest::Runtime;
pub use merge::Merged;
pub use opening::Project;
pub(crate) use probed::write_probed;
pub use report::{check_report_path, write_report};
pub use workspace::write_workspace;
pub(crate) use workspace::{check_workspace, write_test};

use crate::translation::Translation;

/// The contents of files, by their relative paths with `/` between the parts.
type Files = BTreeMap<String, Vec<u8>>;

/// Writes the crate for `translation` to `folder`, whole or not at all. Returns what the user should know of it.
pub fn write(
    translation: &Translation,
    folder: &Path,
    runtime: &Runtime,
    overwrite: Overwrite,
) -> Result<Vec<String>, Error> {
    let mut files = rust_files(translation);
    let mut notes: Vec<String> = rustfmt::format(&mut files, &|_| {}).err().into_iter().collect();
    files.insert("Cargo.toml".into(), manifest::for_people(translation, runtime, folder)?.into());
    // A lock file covers the features that a crate only offers, too.
    let features = translation.features.iter().copied().chain(["serde"]);
    files.insert("Cargo.lock".into(), lock::lock_file([(&*translation.name, Vec::new())], features).into());
    add_common_files(&mut files, runtime);
    let left_over = folder::write(files, folder, overwrite)?;
    notes
        .extend(left_over.iter().map(|path| format!("{path} is left from an earlier translation, and can be deleted")));
    Ok(notes)
}

/// What a crate and a workspace have alike.
fn add_common_files(files: &mut Files, runtime: &Runtime) {
    files.insert("rustfmt.toml".into(), rustfmt::STYLE.into());
    files.insert(".gitignore".into(), "/target/\n".into());
    if *runtime == Runtime::Carried {
        files.extend(runtime::files());
    }
}

/// `path` from `root` on, with `/` between its parts.
pub(crate) fn relative(path: &Path, root: &Path) -> String {
    path.strip_prefix(root).unwrap_or(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

fn rust_files(translation: &Translation) -> Files {
    translation.files.iter().map(|file| (file.path.clone(), file.text.clone().into_bytes())).collect()
}

/// Writes `files` under `folder`, with no regard for what is there.
fn write_files(files: &Files, folder: &Path) -> Result<(), Error> {
    files.iter().try_for_each(|(path, contents)| {
        let path = folder.join(path);
        create_parent(&path)?;
        fs::write(&path, contents).with_path("write", &path)
    })
}

/// Makes sure that the folder which holds `path` exists, and returns it.
fn create_parent(path: &Path) -> Result<&Path, Error> {
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(parent).with_path("create", parent)?;
    Ok(parent)
}

/// A hidden folder in `parent` that is deleted when it is dropped.
fn scratch_in(parent: &Path) -> Result<tempfile::TempDir, Error> {
    tempfile::Builder::new().prefix(SCRATCH_PREFIX).tempdir_in(parent).with_path("write in", parent)
}

const SCRATCH_PREFIX: &str = ".cobol2rs-scratch-";
