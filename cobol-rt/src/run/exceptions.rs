//! The last exception condition, for the programs that ask for it.
//!
//! Functions and files do not know their run unit, so they leave a note with the thread. The run unit picks that up
//! when the next statement is marked. A run unit that marks no statements never looks, and nothing is noted.

use std::cell::{Cell, RefCell};

use super::Run;
use crate::file::Status;

#[derive(Clone, Debug, Default)]
pub(crate) struct Exception {
    /// Empty if there is none.
    pub name: &'static str,
    /// The status and the name of the file.
    pub file: Option<String>,
    pub verb: &'static str,
    pub location: &'static str,
}

#[derive(Default)]
pub(super) struct Exceptions {
    last: Exception,
    /// The verb and the location of the statement that was marked last.
    marked: Option<(&'static str, &'static str)>,
}

thread_local! {
    static IS_WATCHED: Cell<bool> = const { Cell::new(false) };
    static NOTE: RefCell<Option<Exception>> = const { RefCell::new(None) };
}

#[cold]
pub(crate) fn note(name: &'static str) {
    if IS_WATCHED.get() {
        NOTE.set(Some(Exception { name, ..Exception::default() }));
    }
}

pub(crate) fn note_file(file: &str, status: &Status) {
    if IS_WATCHED.get() {
        let name = match status.as_bytes().first() {
            Some(b'1') => "EC-I-O-AT-END",
            Some(b'2') => "EC-I-O-INVALID-KEY",
            Some(b'3') => "EC-I-O-PERMANENT-ERROR",
            Some(b'4') => "EC-I-O-LOGIC-ERROR",
            Some(b'5') => "EC-I-O-RECORD-OPERATION",
            Some(b'6') => "EC-I-O-FILE-SHARING",
            _ => "EC-I-O-IMP",
        };
        NOTE.set(Some(Exception { name, file: Some(format!("{status}{file}")), ..Exception::default() }));
    }
}

impl Run {
    /// Says which statement starts, so that the `EXCEPTION-` functions can name it if it fails.
    pub fn mark_statement(&mut self, verb: &'static str, location: &'static str) {
        self.exceptions.last = self.last_exception();
        self.exceptions.marked = Some((verb, location));
        NOTE.set(None);
        IS_WATCHED.set(true);
    }

    /// Makes the condition `name`, such as `EC-SIZE-OVERFLOW`, the last exception.
    pub fn raise(&mut self, name: &'static str) {
        let (verb, location) = self.exceptions.marked.unwrap_or_default();
        self.exceptions.last = Exception { name, file: None, verb, location };
        NOTE.set(None);
    }

    /// `SET LAST EXCEPTION TO OFF`.
    pub fn clear_exception(&mut self) {
        self.raise("");
    }

    pub(crate) fn last_exception(&self) -> Exception {
        match self.exceptions.marked.zip(NOTE.with_borrow(Clone::clone)) {
            Some(((verb, location), noted)) => Exception { verb, location, ..noted },
            None => self.exceptions.last.clone(),
        }
    }
}
