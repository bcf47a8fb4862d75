//! What some dialects and settings do to an operand that is out of range or malformed.

use super::whole;
use crate::{Alphanumeric, Number, Numeric, Run, TextBuf};

/// The start of a reference modification, brought within an item of `size` bytes.
pub fn clamped_start(start: impl Numeric, size: impl Numeric) -> Number {
    whole(start.int().min(size.int()).max(1))
}

/// Like [`clamped_start`], but a part that runs past the end gets the warning or the error that `WARNINGS` asks for.
#[track_caller]
pub fn reported_start(run: &Run, start: impl Numeric, length: impl Numeric, size: impl Numeric) -> Number {
    let (start, size) = (start.int(), size.int());
    let end = (start.max(1) - 1).saturating_add(length.int());
    if end > size {
        run.report(format!("a reference modification ends at {end}, in an item of {size} bytes"));
    }
    clamped_start(start, size)
}

/// An operand of arithmetic. If it holds no number, it gets the warning or the error that `WARNINGS` asks for, and after
/// a warning it counts as zero.
#[track_caller]
pub fn reported_number<T: Numeric>(run: &Run, operand: T) -> Number {
    if let Some((_, format)) = T::STORED
        && let bytes = operand.stored_bytes()
        && !crate::field::codec::is_valid(bytes, format)
        && run.report(format!("{:?} is not numeric", crate::Text::new(bytes)))
    {
        return whole(0);
    }
    operand.number()
}

/// The length of a reference modification, cut at the end of an item of `size` bytes. It may be 0.
pub fn clamped_length(start: impl Numeric, length: impl Numeric, size: impl Numeric) -> Number {
    whole(length.int().min(size.int().saturating_sub(start.int().max(1) - 1)).max(0))
}

/// The length of a clamped part as a source of `STRING`.
pub fn at_least_one(length: impl Numeric) -> Number {
    whole(length.int().max(1))
}

/// The length of a reference modification under `SSRANGE"1"` or `"2"`, where 0 is a run-time error.
#[track_caller]
pub fn not_empty(length: impl Numeric) -> Number {
    match length.int() {
        0 => crate::run::fault::raise("reference modification of length 0".into(), None),
        length => whole(length),
    }
}

/// A replacement in `INSPECT`, where it is a run-time error if its pattern has another length.
#[track_caller]
pub fn as_long_as(replacement: impl Alphanumeric, pattern: impl Alphanumeric) -> TextBuf {
    match (replacement.characters().len(), pattern.characters().len()) {
        (length, due) if length == due => replacement.characters().into(),
        (length, due) => crate::run::fault::raise(format!("INSPECT cannot replace {due} characters by {length}"), None),
    }
}
