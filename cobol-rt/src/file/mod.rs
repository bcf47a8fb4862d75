//! COBOL files: sequential, line sequential, relative and indexed, and SORT.
//!
//! A [`File`] stands for a SELECT entry with its FD, and has a method for each statement. It holds no reference to the
//! program's data: the record area is passed to each call, and the caller stores the [`Status`] that comes back.
//! What a file needs from its surroundings, it asks of its `host`, which is the [`Run`](crate::Run).

pub(crate) mod attributes;
mod buffer;
mod channel;
#[cfg(feature = "indexed")]
mod data_base;
mod description;
mod ending;
mod error;
pub(crate) mod form;
mod handle;
pub(crate) mod host;
#[cfg(feature = "indexed")]
pub(crate) mod indexed;
#[cfg(feature = "indexed")]
mod indirect;
mod names;
mod opening;
mod phrases;
pub(crate) mod protocols;
mod recoded;
mod records;
mod relative;
mod sequential;
pub(crate) mod sharing;
#[cfg(feature = "sort")]
mod sort;
mod state;
mod statements;
mod status;
mod status_codes;
mod system;
mod target;

#[cfg(feature = "indexed")]
pub use data_base::DataBase;
pub(crate) use ending::WeakFile;
pub use error::{FileError, Outcome};
pub(crate) use error::{forget_failure, last_failure};
pub use handle::File;
pub(crate) use host::{Host, Stream};
#[cfg(feature = "indexed")]
pub use indexed::Key;
pub(crate) use names::{mapped_path, os_string};
pub use phrases::{Access, Advance, Closing, Linage, Mode, Relation};
pub(crate) use sharing::Session;
pub use sharing::{Locking, Sharing};
#[cfg(feature = "sort")]
pub use sort::{Sort, SortKey};
pub use statements::SizedFile;
pub use status::Status;
pub(crate) use status_codes::StatusCodes;
pub use system::{Disk, Facts, FileSystem, Lock, MemoryFiles, Opening, Storage};
