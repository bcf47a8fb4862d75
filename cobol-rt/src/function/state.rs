//! The functions that ask about the run: its last exception, its storage and its executable.

use super::whole;
use crate::run::exceptions::note;
use crate::run::fault::{out_of_range, raise};
use crate::{Number, Numeric, Run, TextBuf};

/// `EXCEPTION-STATUS`: the name of the last exception condition, in 31 characters.
pub fn exception_status(run: &Run) -> TextBuf {
    format!("{:31}", run.last_exception().name).into()
}

/// `EXCEPTION-STATEMENT`: the verb of the statement that raised it, in 31 characters.
pub fn exception_statement(run: &Run) -> TextBuf {
    let last = run.last_exception();
    format!("{:31}", if last.name.is_empty() { "" } else { last.verb }).into()
}

/// `EXCEPTION-LOCATION`: its program, procedure and line, or else a space.
pub fn exception_location(run: &Run) -> TextBuf {
    let last = run.last_exception();
    if last.name.is_empty() { " " } else { last.location }.into()
}

/// `EXCEPTION-FILE`: the status and name of the file, or `00` if the last exception was not that of a file.
pub fn exception_file(run: &Run) -> TextBuf {
    run.last_exception().file.unwrap_or("00".into()).into()
}

/// `CONTENT-OF`: `length` bytes from where a pointer leads, or without that those up to the first NUL.
#[track_caller]
pub fn content_of(run: &Run, pointer: impl Numeric, length: Option<Number>) -> TextBuf {
    let storage = run.storage_from(pointer);
    note(if storage.is_some() { "" } else { "EC-DATA-PTR-NULL" });
    match (storage, length.map_or(0, Numeric::int)) {
        (None, _) => TextBuf::default(),
        (Some(storage), ..=0) => storage[..terminated(storage)].into(),
        (Some(storage), length) => match storage.get(..length as usize) {
            Some(content) => content.into(),
            None => raise(format!("CONTENT-OF asks for {length} bytes, but there are {}", storage.len()), None),
        },
    }
}

/// `CONTENT-LENGTH`: the number of bytes from where a pointer leads up to the first NUL.
pub fn content_length(run: &Run, pointer: impl Numeric) -> Number {
    whole(run.storage_from(pointer).map_or(0, terminated) as i64)
}

fn terminated(storage: &[u8]) -> usize {
    memchr::memchr(0, storage).unwrap_or(storage.len())
}

/// `MODULE-PATH`: the path of the executable.
pub fn module_path() -> TextBuf {
    std::env::current_exe().unwrap_or_default().into_os_string().into_encoded_bytes().into()
}

/// For `--set checks=all`: a subscript of a table with `DEPENDING ON`. The run ends unless it is from 1 to `count`,
/// and that is from `least` to `most`.
#[track_caller]
pub fn subscript_within(subscript: impl Numeric, count: impl Numeric, least: usize, most: usize) -> Number {
    let (subscript, count) = (subscript.int(), count.int());
    if !(least as i64..=most as i64).contains(&count) {
        out_of_range("DEPENDING ON count", count, least, most);
    }
    if !(1..=count).contains(&subscript) {
        out_of_range("subscript", subscript, 1, count as usize);
    }
    whole(subscript)
}
