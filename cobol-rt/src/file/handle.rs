//! Describing a file, and asking about it.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard};

use super::description::{Description, Organization};
use super::state::State;
use super::{Access, Linage, Mode};
use crate::mutex::acquire;

/// A COBOL file: what its SELECT entry and FD say, and its state.
///
/// Clones are the same file, as EXTERNAL and GLOBAL need, and only clones are equal. Dropping the last one closes the
/// file, but cannot report an error as [`close`](File::close) does.
///
/// In the constructors, `name` is the COBOL name, for messages, and `length` is that of the largest record.
#[derive(Clone)]
pub struct File(pub(super) Arc<Mutex<State>>);

impl File {
    /// `ORGANIZATION SEQUENTIAL`.
    pub fn sequential(name: &str, length: usize) -> File {
        File::new(name, Organization::Sequential, length)
    }

    /// `ORGANIZATION LINE SEQUENTIAL`.
    pub fn line_sequential(name: &str, length: usize) -> File {
        File::new(name, Organization::LineSequential, length)
    }

    /// `ORGANIZATION RELATIVE`.
    pub fn relative(name: &str, length: usize) -> File {
        File::new(name, Organization::Relative, length)
    }

    /// `ORGANIZATION INDEXED`. It needs at least one [`key`](File::key).
    #[cfg(feature = "indexed")]
    pub fn indexed(name: &str, length: usize) -> File {
        File::new(name, Organization::Indexed, length)
    }

    /// Lets records be as short as `least`.
    #[must_use]
    pub fn varying_from(self, least: usize) -> File {
        self.described(|file| file.lengths = file.lengths.varying_from(least))
    }

    /// Makes the assigned name the file's path, whatever the environment says.
    #[must_use]
    pub fn unmapped(self) -> File {
        self.described(|file| file.is_mapped = false)
    }

    /// `SELECT OPTIONAL`.
    #[must_use]
    pub fn optional(self) -> File {
        self.described(|file| file.is_optional = true)
    }

    /// `ACCESS MODE`.
    #[must_use]
    pub fn access(self, access: Access) -> File {
        self.described(|file| file.access = access)
    }

    /// `RECORD KEY` the first time, and `ALTERNATE RECORD KEY` after that.
    #[cfg(feature = "indexed")]
    #[must_use]
    pub fn key(self, key: super::Key) -> File {
        self.described(|file| file.keys.push(key))
    }

    /// The size of the RELATIVE KEY item. A record whose number has more digits gives status 14 or 24.
    #[must_use]
    pub fn relative_key_digits(self, digits: u32) -> File {
        self.described(|file| file.last_number = 10_i64.checked_pow(digits).map_or(i64::MAX, |limit| limit - 1))
    }

    /// Follows COBOL-74: fewer statuses, OPTIONAL only for sequential input, and OPEN fixes the first record to read.
    #[must_use]
    pub fn cobol74(self) -> File {
        self.described(|file| file.is_cobol74 = true)
    }

    /// Says that lines are written with their trailing spaces.
    #[must_use]
    pub fn keeping_spaces(self) -> File {
        self.described(|file| file.keeps_spaces = true)
    }

    /// Says that the file is written with ADVANCING. In EBCDIC memory that makes it lines of text.
    #[must_use]
    pub fn printed(self) -> File {
        self.described(|file| file.is_printed = true)
    }

    /// Says that records hold packed or binary fields, so that OPEN refuses to change their character set.
    #[must_use]
    pub fn with_binary_fields(self) -> File {
        self.described(|file| file.has_binary_fields = true)
    }

    /// Gives the values of the LINAGE clause, which take effect at OPEN and at the next page.
    pub fn set_linage(&self, linage: Linage) {
        let mut state = self.state();
        state.description.linage = Some(linage);
        if let Some(page) = state.page() {
            page.next = linage;
        }
    }

    /// `LINAGE-COUNTER`: the current line in the body of the page, or 0 if the file is not open.
    pub fn linage_counter(&self) -> i64 {
        self.state().page().map_or(0, |page| page.counter)
    }

    /// Whether the last WRITE met the END-OF-PAGE condition.
    pub fn is_at_end_of_page(&self) -> bool {
        self.state().page().is_some_and(|page| page.is_at_end)
    }

    /// The length of the record last read or written.
    pub fn record_length(&self) -> usize {
        self.state().record_length
    }

    /// The length of the largest record.
    pub(crate) fn longest_record(&self) -> usize {
        self.state().description.lengths.most
    }

    /// The number of the record last read or written, from 1. The records of an indexed file have none, and give 0.
    pub fn record_number(&self) -> i64 {
        self.state().open.as_ref().map_or(0, |open| open.records.number())
    }

    /// The open mode. If the file is closed and a statement has just failed, it is that of the last OPEN tried, which
    /// is the mode that selects a USE procedure.
    pub fn mode(&self) -> Option<Mode> {
        let state = self.state();
        if state.has_failed { state.last_mode } else { state.open.as_ref().map(|open| open.mode) }
    }

    /// Whether the file is open.
    pub fn is_open(&self) -> bool {
        self.state().open.is_some()
    }

    /// Whether dropping this handle closes the file.
    pub(crate) fn is_last_handle(&self) -> bool {
        Arc::strong_count(&self.0) == 1
    }

    fn new(name: &str, organization: Organization, length: usize) -> File {
        File(Arc::new(Mutex::new(State::new(Description::new(name, organization, length)))))
    }

    pub(super) fn described(self, change: impl FnOnce(&mut Description)) -> File {
        change(&mut self.state().description);
        self
    }

    #[inline]
    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        acquire(&self.0)
    }
}

impl PartialEq for File {
    fn eq(&self, other: &File) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for File {}

impl fmt::Debug for File {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = self.state();
        formatter
            .debug_struct("File")
            .field("name", &state.description.name)
            .field("organization", &state.description.organization)
            .field("path", &state.path)
            .field("mode", &state.open.as_ref().map(|open| open.mode))
            .finish()
    }
}
