//! What a failed statement reports.

use std::cell::Cell;
use std::error::Error;
use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

use super::Status;
use crate::{Alphanumeric, Characters};

/// The result of a file statement: `Ok` for the statuses that begin with 0.
pub type Outcome = Result<Status, FileError>;

/// The two digits of the status, so that an outcome can be stored in a `FILE STATUS` item.
impl Characters for Outcome {
    #[inline]
    fn characters(&self) -> &[u8] {
        self.as_ref().unwrap_or_else(|error| error.status()).as_bytes()
    }
}

impl Alphanumeric for Outcome {}

/// A file statement that was not successful, which includes AT END and INVALID KEY.
#[derive(Clone, Debug)]
pub struct FileError(Box<Report>);

#[derive(Clone, Debug)]
struct Report {
    name: Arc<str>,
    path: Option<Arc<Path>>,
    /// What the program sees, which in COBOL-74 says less than the failure's own status.
    status: Status,
    failure: Failure,
    found_open: bool,
}

thread_local! {
    /// Files do not know their run unit, so they leave this with the thread.
    static LAST_FAILURE: Cell<Status> = const { Cell::new(Status::SUCCESS) };
}

/// The status of the last statement that failed in this thread.
pub(crate) fn last_failure() -> Status {
    LAST_FAILURE.get()
}

pub(crate) fn forget_failure() {
    LAST_FAILURE.set(Status::SUCCESS);
}

impl FileError {
    pub(super) fn new(name: &Arc<str>, path: Option<&Arc<Path>>, failure: Failure) -> FileError {
        crate::run::exceptions::note_file(name, &failure.status);
        FileError(Box::new(Report {
            name: name.clone(),
            path: path.cloned(),
            status: failure.status,
            failure,
            found_open: false,
        }))
    }

    pub(super) fn while_open(mut self, is_open: bool) -> FileError {
        self.0.found_open = is_open;
        self
    }

    pub(super) fn found_open(&self) -> bool {
        self.0.found_open
    }

    /// The status before any dialect has changed it.
    pub(super) fn cause(&self) -> Status {
        self.0.failure.status
    }

    pub(super) fn seen_as(mut self, status: Status) -> FileError {
        self.0.status = status;
        LAST_FAILURE.set(status);
        self
    }

    /// The value for the FILE STATUS item.
    pub fn status(&self) -> &Status {
        &self.0.status
    }

    /// Whether this is the AT END condition.
    pub fn is_at_end(&self) -> bool {
        self.0.status.as_bytes().starts_with(b"1")
    }

    /// Whether this is the INVALID KEY condition.
    pub fn is_invalid_key(&self) -> bool {
        self.0.status.as_bytes().starts_with(b"2")
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Report { name, path, status, failure, .. } = &*self.0;
        write!(formatter, "file {name}")?;
        if let Some(path) = path {
            write!(formatter, " ({})", path.display())?;
        }
        write!(formatter, ": status {status}, {failure}")
    }
}

impl Error for FileError {}

/// The result of a step within a statement.
pub(super) type Attempt<T = Status> = Result<T, Failure>;

/// An error that does not yet know its file.
#[derive(Clone, Debug)]
pub(super) struct Failure {
    pub status: Status,
    cause: Option<Arc<io::Error>>,
}

impl Failure {
    pub fn because(status: Status, cause: impl Into<String>) -> Failure {
        Failure { status, cause: Some(Arc::new(io::Error::other(cause.into()))) }
    }

    pub fn with_status(self, status: Status) -> Failure {
        Failure { status, ..self }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.status.meaning())?;
        self.cause.as_ref().map_or(Ok(()), |cause| write!(formatter, ": {cause}"))
    }
}

impl From<Status> for Failure {
    fn from(status: Status) -> Failure {
        Failure { status, cause: None }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        use io::ErrorKind as Kind;
        let status = match error.kind() {
            Kind::NotFound | Kind::NotADirectory => Status::NOT_FOUND,
            Kind::PermissionDenied | Kind::IsADirectory | Kind::ReadOnlyFilesystem => Status::DENIED,
            Kind::StorageFull | Kind::QuotaExceeded | Kind::FileTooLarge => Status::FULL,
            Kind::InvalidFilename => Status::BAD_NAME,
            _ => Status::PERMANENT_ERROR,
        };
        Failure { status, cause: Some(Arc::new(error)) }
    }
}
