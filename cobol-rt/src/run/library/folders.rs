//! The routines for folders. Each run unit has its own current folder, and that of the process never changes.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Call;
use super::paths::{FAILED, status};
use crate::Text;
use crate::file::{Facts, FileSystem, Opening, Storage};

pub(super) fn create(call: &mut Call) -> i64 {
    status(call.run.file_system.create_folder(&call.path(0)))
}

pub(super) fn delete(call: &mut Call) -> i64 {
    status(call.run.file_system.remove_folder(&call.path(0)))
}

pub(super) fn change(call: &mut Call) -> i64 {
    let (path, run) = (call.path(0), &mut *call.run);
    let exists = !path.as_os_str().is_empty() && run.file_system.has_folder(&path);
    if exists {
        let folder = run.file_system.resolve(&path);
        let files = run.library.folder.take().map_or_else(|| run.file_system.clone(), |(files, _)| files);
        run.library.folder = Some((files.clone(), folder.clone()));
        run.file_system = Arc::new(Within { files, folder });
    }
    let code = if exists { 0 } else { FAILED };
    call.set_int(1, code);
    code
}

pub(super) fn current(call: &mut Call) -> i64 {
    let (length, folder) = (call.length(1), call.run.file_system.resolve(Path::new(".")));
    if call.int(0) != 0 {
        return FAILED + 1;
    }
    let mut name = folder.into_os_string().into_encoded_bytes();
    if name.contains(&b' ') {
        name = [b"\"", &name[..], b"\""].concat();
    }
    let fits = (1..=length).contains(&name.len().max(1));
    Text::new_mut(call.first(2, length)).set(if fits { &name[..] } else { b"" });
    if fits { 0 } else { FAILED }
}

/// A file system as it is seen from one of its folders.
struct Within {
    files: Arc<dyn FileSystem>,
    folder: PathBuf,
}

#[deny(clippy::missing_trait_methods, reason = "a default would hide what the file system within can do")]
impl FileSystem for Within {
    fn open(&self, path: &Path, opening: Opening) -> io::Result<Arc<dyn Storage>> {
        self.files.open(&self.folder.join(path), opening)
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        self.files.remove(&self.folder.join(path))
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        self.files.rename(&self.folder.join(from), &self.folder.join(to))
    }

    fn resolve(&self, path: &Path) -> PathBuf {
        self.files.resolve(&self.folder.join(path))
    }

    fn facts(&self, path: &Path) -> io::Result<Facts> {
        self.files.facts(&self.folder.join(path))
    }

    fn has_folder(&self, path: &Path) -> bool {
        self.files.has_folder(&self.folder.join(path))
    }

    fn create_folder(&self, path: &Path) -> io::Result<()> {
        self.files.create_folder(&self.folder.join(path))
    }

    fn can_replace(&self, path: &Path) -> bool {
        self.files.can_replace(&self.folder.join(path))
    }

    fn make_private(&self, path: &Path) -> io::Result<()> {
        self.files.make_private(&self.folder.join(path))
    }

    fn has_range_locks(&self) -> bool {
        self.files.has_range_locks()
    }

    fn establish(&self, path: &Path, model: &Path) {
        self.files.establish(&self.folder.join(path), &self.folder.join(model));
    }

    fn remove_folder(&self, path: &Path) -> io::Result<()> {
        self.files.remove_folder(&self.folder.join(path))
    }

    #[cfg(feature = "sort")]
    fn work_file(&self, folder: &Path) -> io::Result<Arc<dyn Storage>> {
        self.files.work_file(&self.folder.join(folder))
    }
}
