//! Records that are found by their number, and those whose length stands before them in digits.

use super::{HEADER, Layout, Sequential};
use crate::file::Status;
use crate::file::error::{Attempt, Failure};
use crate::file::records::Found;

impl Sequential {
    /// Moves to a record of fixed length, if it starts less than `beyond` bytes past the end of the file.
    pub(super) fn go_to(&mut self, number: i64, beyond: u64) -> Option<()> {
        let before = u64::try_from(number).ok()?.checked_sub(1).filter(|_| matches!(self.layout, Layout::Fixed))?;
        let offset = before.checked_mul(self.lengths.most as u64)?;
        (offset < self.buffer.size().ok()? + beyond).then(|| (self.offset, self.number) = (offset, number - 1))
    }

    pub(super) fn read_counted(&mut self, area: &mut [u8], is_own: bool) -> Attempt<Found> {
        let (offset, hidden) = (self.offset, if is_own { 0 } else { HEADER });
        let length = match self.buffer.read(offset, HEADER)? {
            [] => return Err(Status::AT_END.into()),
            bytes => bytes.iter().take(HEADER).fold(0, |length, digit| length * 10 + usize::from(digit & 0xF)),
        };
        let lengths = self.lengths;
        let record = self.buffer.read(offset, length)?.get(hidden..length).filter(|_| length >= HEADER);
        let Some(record) = record.filter(|record| (lengths.least..=lengths.most).contains(&record.len())) else {
            return Err(Failure::because(Status::BAD_LENGTH, format!("the record at byte {offset} says {length}")));
        };
        let found = Found::deliver(record, area, lengths);
        self.pass(hidden, length - hidden, 0);
        Ok(found)
    }

    pub(super) fn write_counted(&mut self, record: &[u8], zone: u8, is_own: bool) -> Attempt {
        let length = record.len() + if is_own { 0 } else { HEADER };
        if !(HEADER..10_000).contains(&length) {
            return Err(Status::BAD_LENGTH.into());
        }
        let place = self.append(length)?;
        place[length - record.len()..].copy_from_slice(record);
        place.iter_mut().zip([1000, 100, 10, 1]).for_each(|(digit, unit)| *digit = zone | (length / unit % 10) as u8);
        self.number += 1;
        self.buffer.settle()?;
        Ok(Status::SUCCESS)
    }
}
