//! What the organisations of files have in common.

use std::ops::{Bound, Range};

use super::buffer::Buffer;
use super::description::Lengths;
use super::error::Attempt;
use super::sequential::{Advancing, Printer};
use super::{Relation, Status};

/// The records of an open file. The caller has checked the open mode, the order of statements and record lengths.
///
/// A `number` is `None` where the statement goes by the file's position or by a key in the record.
pub(super) trait Records: Send {
    fn read(&mut self, area: &mut [u8], direction: Direction) -> Attempt<Found>;

    /// Makes `read` give the records from the last to the first.
    fn reverse(&mut self) -> Attempt<()> {
        Err(Status::UNAVAILABLE.into())
    }

    fn read_by_key(&mut self, _area: &mut [u8], _key: Range<usize>) -> Attempt<Found> {
        Err(Status::UNAVAILABLE.into())
    }

    fn read_at(&mut self, _area: &mut [u8], _number: i64) -> Attempt<Found> {
        Err(Status::UNAVAILABLE.into())
    }

    fn write(&mut self, _record: &[u8], _number: Option<i64>) -> Attempt {
        Err(Status::UNAVAILABLE.into())
    }

    fn print(&mut self, _record: &[u8], _advancing: Advancing) -> Attempt {
        Err(Status::UNAVAILABLE.into())
    }

    fn rewrite(&mut self, _record: &[u8], _number: Option<i64>) -> Attempt {
        Err(Status::UNAVAILABLE.into())
    }

    fn delete(&mut self, _area: &[u8], _number: Option<i64>) -> Attempt {
        Err(Status::UNAVAILABLE.into())
    }

    fn start(&mut self, _area: &[u8], _relation: Relation, _key: Range<usize>) -> Attempt {
        Err(Status::UNAVAILABLE.into())
    }

    fn start_at(&mut self, _relation: Relation, _number: i64) -> Attempt {
        Err(Status::UNAVAILABLE.into())
    }

    /// Goes to the record that is first in a direction.
    fn start_first(&mut self, _direction: Direction) -> Attempt {
        Err(Status::UNAVAILABLE.into())
    }

    /// The number of the record last read or written, where records have numbers.
    fn number(&self) -> i64 {
        0
    }

    /// Makes the record of this number the next to be read.
    fn seek(&mut self, _number: i64) {}

    fn printer(&mut self) -> Option<&mut Printer> {
        None
    }

    fn buffer(&mut self) -> Option<&mut Buffer> {
        None
    }

    #[cfg(feature = "indexed")]
    fn tables(&self) -> Option<super::indexed::SharedTables> {
        None
    }

    fn flush(&mut self) -> Attempt<()> {
        self.buffer().map_or(Ok(()), Buffer::flush)
    }

    fn close(mut self: Box<Self>) -> Attempt<()> {
        self.flush()
    }
}

/// An OPTIONAL file that is not there.
pub(super) struct Absent;

impl Records for Absent {
    fn read(&mut self, _: &mut [u8], _: Direction) -> Attempt<Found> {
        Err(Status::AT_END.into())
    }

    fn read_by_key(&mut self, _: &mut [u8], _: Range<usize>) -> Attempt<Found> {
        Err(Status::NO_RECORD.into())
    }

    fn read_at(&mut self, _: &mut [u8], _: i64) -> Attempt<Found> {
        Err(Status::NO_RECORD.into())
    }

    fn start(&mut self, _: &[u8], _: Relation, _: Range<usize>) -> Attempt {
        Err(Status::NO_RECORD.into())
    }

    fn start_at(&mut self, _: Relation, _: i64) -> Attempt {
        Err(Status::NO_RECORD.into())
    }

    fn start_first(&mut self, _: Direction) -> Attempt {
        Err(Status::NO_RECORD.into())
    }
}

/// The result of a successful READ.
pub(super) struct Found {
    pub status: Status,
    pub length: usize,
}

impl Found {
    /// Copies a record to the start of the record area, and leaves the rest as it is.
    #[inline]
    pub fn deliver(record: &[u8], area: &mut [u8], lengths: Lengths) -> Found {
        let length = record.len().min(lengths.most).min(area.len());
        area[..length].copy_from_slice(&record[..length]);
        let fits = length == record.len() && length >= lengths.least;
        Found { status: if fits { Status::SUCCESS } else { Status::WRONG_LENGTH }, length }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// The file position indicator of a file with keys. The key that `On` and `Past` refer to is kept beside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Beginning,
    /// After START: the record with the key is next in both directions.
    On,
    /// After READ: the record with the key is next in neither.
    Past,
    End,
}

impl Position {
    /// Where to look for the next record, if there can be one.
    pub fn bound<K>(self, key: K, direction: Direction) -> Option<Bound<K>> {
        match self {
            Position::On => Some(Bound::Included(key)),
            Position::Past => Some(Bound::Excluded(key)),
            Position::Beginning | Position::End => (self != Position::beyond(direction)).then_some(Bound::Unbounded),
        }
    }

    /// The position after the last record in a direction.
    pub fn beyond(direction: Direction) -> Position {
        match direction {
            Direction::Forward => Position::End,
            Direction::Backward => Position::Beginning,
        }
    }
}

/// Copies as MOVE does: cut on the right, or padded with spaces.
#[inline]
pub(super) fn copy_padded(from: &[u8], to: &mut [u8]) {
    let (head, tail) = to.split_at_mut(from.len().min(to.len()));
    head.copy_from_slice(&from[..head.len()]);
    if !tail.is_empty() {
        tail.fill(b' ');
    }
}
