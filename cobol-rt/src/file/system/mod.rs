//! Where the bytes of files are kept.

mod disk;
mod memory;

use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use disk::Disk;
pub use memory::MemoryFiles;

/// A place that holds files by path. The kind of each error decides the file status.
pub trait FileSystem: Send + Sync {
    /// Opens a file, leaving its contents as they are.
    fn open(&self, path: &Path, opening: Opening) -> io::Result<Arc<dyn Storage>>;

    /// Removes a file.
    fn remove(&self, path: &Path) -> io::Result<()>;

    /// Puts one file in the place of another, in a single step.
    fn rename(&self, from: &Path, to: &Path) -> io::Result<()>;

    /// The one path that stands for all the ways to name a file, whether or not it exists.
    fn resolve(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    /// What is known of a file or a folder. Where there are no folders, it is the size of the file.
    fn facts(&self, path: &Path) -> io::Result<Facts> {
        let size = self.open(path, Opening::READING)?.size()?;
        Ok(Facts { size, modified: None })
    }

    /// Whether a folder exists. Unless the file system says otherwise, every one does.
    fn has_folder(&self, _path: &Path) -> bool {
        true
    }

    /// Makes a folder in one that exists.
    fn create_folder(&self, _path: &Path) -> io::Result<()> {
        Ok(())
    }

    /// Whether another file may take this name. That is not so of a device or a pipe.
    fn can_replace(&self, _path: &Path) -> bool {
        true
    }

    /// Keeps other users from a file, where there are any.
    fn make_private(&self, _path: &Path) -> io::Result<()> {
        Ok(())
    }

    /// Whether [`Storage::lock_range`] works. If not, a file has one writer or many readers, whatever programs ask for.
    fn has_range_locks(&self) -> bool {
        false
    }

    /// Gives a new file the permissions of another and makes its name survive a power cut, as far as that is possible.
    fn establish(&self, _path: &Path, _model: &Path) {}

    /// Removes an empty folder.
    fn remove_folder(&self, _path: &Path) -> io::Result<()> {
        Ok(())
    }

    /// Makes a file without a name, which is gone once it is dropped or the process ends.
    #[cfg(feature = "sort")]
    fn work_file(&self, folder: &Path) -> io::Result<Arc<dyn Storage>> {
        Ok(Arc::new(disk::DiskFile::new(tempfile::tempfile_in(folder)?)?))
    }
}

/// What a file system knows of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Facts {
    /// The length in bytes.
    pub size: u64,
    /// When it was last changed, if that is kept.
    pub modified: Option<std::time::SystemTime>,
}

/// What a file is opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opening {
    /// It will be read.
    pub read: bool,
    /// It will be written.
    pub write: bool,
    /// It is made if it does not exist.
    pub create: bool,
}

impl Opening {
    pub(crate) const READING: Self = Self { read: true, write: false, create: false };
}

/// How much of a claim a program has on an open file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lock {
    /// Others may read it too.
    Shared,
    /// Nobody else may open it.
    Exclusive,
}

/// The bytes of an open file.
pub trait Storage: Send + Sync {
    /// The length in bytes.
    fn size(&self) -> io::Result<u64>;

    /// Cuts the file, or extends it with zeros.
    fn set_size(&self, size: u64) -> io::Result<()>;

    /// Reads some bytes and says how many, which is 0 only at the end.
    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> io::Result<usize>;

    /// Writes all the bytes. A gap before them is filled with zeros.
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()>;

    /// Returns once what was written would survive a power cut.
    fn sync(&self) -> io::Result<()> {
        Ok(())
    }

    /// Takes or changes a lock, which lasts until the storage is dropped. Gives `false` if another's is in the way.
    fn try_lock(&self, _lock: Lock) -> io::Result<bool> {
        Ok(true)
    }

    /// Locks some bytes, which may lie beyond the end, against other handles. This has no bearing on `try_lock`.
    ///
    /// If another's lock is in the way, it waits or gives `false`.
    fn lock_range(&self, _bytes: Range<u64>, _lock: Lock, _waits: bool) -> io::Result<bool> {
        Ok(true)
    }

    /// Gives up this handle's locks within a range.
    fn unlock_range(&self, _bytes: Range<u64>) {}
}

pub(super) fn read_exactly(storage: &dyn Storage, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
    let mut done = 0;
    while done < bytes.len() {
        match storage.read_at(offset + done as u64, &mut bytes[done..])? {
            0 => return Err(io::Error::new(io::ErrorKind::UnexpectedEof, "the file is cut short")),
            count => done += count,
        }
    }
    Ok(())
}
