//! Telling of data that is not what the program takes it for.
//!
//! Fields and files do not know their run unit, so they leave notes with the thread. Warnings are shown when the
//! outermost program returns, once for each place.

use std::cell::RefCell;
use std::fmt::Write;
use std::panic::Location;
use std::path::Path;
use std::sync::Arc;

use cobol_picture::{Encoding, Format, InvalidData};

use super::{Fault, Run, fault, process};

struct LastRead {
    name: Arc<str>,
    path: Option<Arc<Path>>,
    /// Zero if the file's records have no numbers.
    number: i64,
}

thread_local! {
    static LAST_READ: RefCell<Option<LastRead>> = const { RefCell::new(None) };
    /// The first warning of each place, and how many it has had.
    static WARNINGS: RefCell<Vec<(Fault, u64)>> = const { RefCell::new(Vec::new()) };
    static REMARKS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

#[inline]
pub(crate) fn note_read(name: &Arc<str>, path: Option<&Arc<Path>>, number: i64) {
    LAST_READ.with_borrow_mut(|last| match last {
        Some(last) if Arc::ptr_eq(&last.name, name) && last.path.as_ref().map(Arc::as_ptr) == path.map(Arc::as_ptr) => {
            last.number = number;
        }
        _ => *last = Some(LastRead { name: name.clone(), path: path.cloned(), number }),
    });
}

pub(super) fn forget_last_read() {
    LAST_READ.set(None);
}

/// A warning that belongs to no place in the program.
pub(crate) fn remark(message: String) {
    REMARKS.with_borrow_mut(|remarks| {
        if !remarks.contains(&message) {
            remarks.push(message);
        }
    });
}

/// Ends the run, or notes a warning, for an item that holds no number.
#[cold]
#[inline(never)]
#[track_caller]
pub(crate) fn report(bytes: &[u8], format: u64) {
    let (format, location) = (Format::from_bits(format), Location::caller());
    if format.conventions.invalid == InvalidData::Stop {
        let advice = "; to go on as the machine would, translate with `--set invalid-data=warn` or `lenient`";
        fault::raise(describe(bytes, format) + advice, None);
    }
    let is_counted = WARNINGS.with_borrow_mut(|warnings| {
        warnings.iter_mut().find(|(first, _)| first.location() == location).map(|(_, count)| *count += 1).is_some()
    });
    if !is_counted {
        let warning = Fault::new(describe(bytes, format));
        WARNINGS.with_borrow_mut(|warnings| warnings.push((warning, 1)));
    }
}

fn describe(bytes: &[u8], format: Format) -> String {
    let charset = format.conventions.charset;
    let hex: String = bytes.iter().map(|&byte| format!("{:02X}", charset.code(byte))).collect();
    let mut message = match format.encoding {
        Encoding::Zoned => {
            let text: String = bytes.iter().map(|&byte| charset.character(byte)).collect();
            format!("X'{hex}' ({text:?}) is not a valid zoned number")
        }
        _ => format!("X'{hex}' is not a valid packed number"),
    };
    LAST_READ.with_borrow(|last| {
        let Some(LastRead { name, path, number }) = last else { return };
        let record = if *number > 0 { format!("record {number}") } else { "a record".into() };
        let path = path.as_ref().map(|path| format!(" ({})", path.display())).unwrap_or_default();
        let _ = write!(message, "; the last READ was of {record} of {name}{path}");
    });
    message
}

impl Run {
    pub(super) fn show_warnings(&self) {
        for remark in REMARKS.take() {
            self.terminal.warn(&remark);
        }
        for (first, count) in WARNINGS.take() {
            let more = if count > 1 { format!(" (the first of {count} here)") } else { String::new() };
            self.terminal.warn(&(process::describe(&first, self.origins) + &more));
        }
    }
}
