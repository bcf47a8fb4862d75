//! A program that has been built, and where it may be put.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::cache::CachedRuntime;
use super::error::{Error, WithPath};
use super::{create_parent, scratch_in};

/// A built program in a temporary place. It is deleted when this value is dropped.
#[derive(Debug)]
pub struct Executable {
    path: PathBuf,
    _scratch: TempDir,
    _runtime: CachedRuntime,
}

impl Executable {
    pub(super) fn new(path: PathBuf, scratch: TempDir, runtime: CachedRuntime) -> Self {
        Self { path, _scratch: scratch, _runtime: runtime }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Moves the program to `destination` in one step, so that nothing ever sees a part of it.
    pub fn install(self, destination: &Path) -> Result<(), Error> {
        let folder = create_parent(destination)?;
        if fs::rename(&self.path, destination).is_ok() {
            return Ok(());
        }
        let scratch = scratch_in(folder)?;
        let staged = scratch.path().join("new");
        fs::copy(&self.path, &staged).and_then(|_| fs::rename(&staged, destination)).with_path("write", destination)
    }
}

/// Refuses a `destination` for an executable that would destroy one of `sources`, other COBOL, or a special file.
pub fn check_destination<'a>(destination: &Path, sources: impl IntoIterator<Item = &'a Path>) -> Result<(), Error> {
    let Ok(real) = destination.canonicalize() else { return Ok(()) };
    let extension = destination.extension().unwrap_or_default();
    let what = if !real.is_file() {
        "not an ordinary file"
    } else if ["cob", "cbl", "cpy"].iter().any(|known| extension.eq_ignore_ascii_case(known))
        || sources.into_iter().any(|source| source.canonicalize().is_ok_and(|source| source == real))
    {
        "a COBOL source"
    } else {
        return Ok(());
    };
    Err(Error::BadDestination { path: destination.to_owned(), what })
}
