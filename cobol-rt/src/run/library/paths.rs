//! The routines that work on whole files.

use std::io;
use std::path::PathBuf;

use super::Call;
use crate::Moment;
use crate::file::{Opening, mapped_path, os_string};
use crate::function::calendar;

pub(super) const FAILED: i64 = 128;
pub(super) const NOT_FOUND: i64 = 35;

pub(super) fn status(outcome: io::Result<()>) -> i64 {
    outcome.map_or(FAILED, |()| 0)
}

impl Call<'_, '_> {
    /// A name, without its padding or the quotation marks that may keep its spaces together.
    fn name(&self, index: usize) -> Vec<u8> {
        let name = self.bytes(index).split(|&byte| byte == 0).next().unwrap_or_default();
        name.trim_ascii_end().iter().copied().filter(|&byte| byte != b'"').collect()
    }

    pub(super) fn path(&self, index: usize) -> PathBuf {
        os_string(&self.name(index)).into()
    }

    /// A path that is looked up in the environment, as that of an ASSIGN clause is.
    pub(super) fn mapped_path(&self, index: usize) -> PathBuf {
        mapped_path(self.run, &self.name(index))
    }
}

/// Stores the size of a file, and then the time of its last change as `spell` writes that.
fn describe(call: &mut Call, path: &std::path::Path, spell: fn([i64; 6]) -> u64) -> i64 {
    let Ok(facts) = call.run.file_system.facts(path) else { return NOT_FOUND };
    let now = call.run.now();
    let moment = facts.modified.map_or(now, |instant| Moment::new(instant, now.offset as i32));
    let ((year, month, day), second) = (calendar::date(moment.day), moment.second);
    let time = spell([year, month, day, second / 3600, second / 60 % 60, second % 60]);
    call.first(1, 16).copy_from_slice([facts.size.to_be_bytes(), time.to_be_bytes()].as_flattened());
    0
}

pub(super) fn check_exists(call: &mut Call) -> i64 {
    describe(call, &call.mapped_path(0), |[year, month, day, hour, minute, second]| {
        (day << 56 | month << 48 | year << 32 | hour << 24 | minute << 16 | second << 8).cast_unsigned()
    })
}

pub(super) fn file_info(call: &mut Call) -> i64 {
    describe(call, &call.path(0), |[year, month, day, hour, minute, second]| {
        let (date, time) = (year * 10_000 + month * 100 + day, hour * 1_000_000 + minute * 10_000 + second * 100);
        (date << 32 | time).cast_unsigned()
    })
}

pub(super) fn copy(call: &mut Call) -> i64 {
    let (files, from, to) = (&call.run.file_system, call.mapped_path(0), call.mapped_path(1));
    let copy = || {
        let source = files.open(&from, Opening::READING)?;
        let target = files.open(&to, Opening { read: false, write: true, create: true })?;
        let (mut buffer, mut offset) = (vec![0; 1 << 16], 0);
        while let count @ 1.. = source.read_at(offset, &mut buffer)? {
            target.write_at(offset, &buffer[..count])?;
            offset += count as u64;
        }
        target.set_size(offset)
    };
    match copy() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => NOT_FOUND,
        outcome => status(outcome),
    }
}

pub(super) fn delete(call: &mut Call) -> i64 {
    status(call.run.file_system.remove(&call.mapped_path(0)))
}

pub(super) fn rename(call: &mut Call) -> i64 {
    status(call.run.file_system.rename(&call.mapped_path(0), &call.mapped_path(1)))
}
