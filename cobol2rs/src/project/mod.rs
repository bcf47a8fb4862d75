//! Makes a crate of a [`Translation`]: [`write()`] leaves it in a folder for people, and [`build()`] hands it to cargo.

pub(crate) mod build_script;
mod cache;
mod cargo;
mod error;
mod executable;
mod folder;
mod lock;
mod manifest;
mod runtime;
mod rustfmt;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

pub use cargo::{BuildOptions, build};
pub use error::Error;
use error::WithPath;
pub use executable::{Executable, check_destination};
pub use folder::Overwrite;
pub use manifest::Runtime;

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
    let mut notes: Vec<String> = rustfmt::format(&mut files).err().into_iter().collect();
    files.insert("Cargo.toml".into(), manifest::for_people(translation, runtime, folder)?.into());
    // A lock file covers the features that a crate only offers, too.
    let features = translation.features.iter().copied().chain(["serde"]);
    files.insert("Cargo.lock".into(), lock::lock_file(&translation.name, features).into());
    files.insert("rustfmt.toml".into(), rustfmt::STYLE.into());
    files.insert(".gitignore".into(), "/target/\n".into());
    if *runtime == Runtime::Carried {
        files.extend(runtime::files());
    }
    let left_over = folder::write(files, folder, overwrite)?;
    notes
        .extend(left_over.iter().map(|path| format!("{path} is left from an earlier translation, and can be deleted")));
    Ok(notes)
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
