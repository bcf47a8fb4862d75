//! The values of parameters and columns.

use crate::{Constant, Number, Numeric};

/// A parameter, or a column of a row.
#[derive(Clone, Debug)]
pub enum Value {
    /// `NULL`.
    Null,
    /// Any number, exactly.
    Number(Number),
    /// Characters, or a date or time in Db2's form.
    Text(Vec<u8>),
}

/// The number that `text` spells, if it has at most 38 digits.
pub(super) fn number_in(text: &[u8]) -> Option<Number> {
    let (sign, digits) = match text.trim_ascii() {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    let (mut units, mut scale) = (None::<i128>, None);
    for &byte in digits {
        match byte {
            b'.' if scale.is_none() => scale = Some(0),
            b'0'..=b'9' => {
                units = Some(units.unwrap_or(0).checked_mul(10)?.checked_add((byte - b'0').into())?);
                scale = scale.map(|scale| scale + 1);
            }
            _ => return None,
        }
    }
    Some(Constant::new(sign * units?, scale.unwrap_or(0)).number())
}

/// The number as an integer, if it has no decimal places.
pub(super) fn whole(number: &Number) -> Option<i64> {
    number.units.small().filter(|_| number.scale == 0)
}

/// Whether `text` is like `form`, in which `9` stands for a digit.
pub(super) fn has_form(text: &[u8], form: &str) -> bool {
    let fits = |(&byte, wanted): (&u8, u8)| if wanted == b'9' { byte.is_ascii_digit() } else { byte == wanted };
    text.len() == form.len() && text.iter().zip(form.bytes()).all(fits)
}

/// The ISO form of a time or a timestamp that is in Db2's form.
pub(super) fn iso_time(text: &[u8]) -> Option<String> {
    let text = str::from_utf8(text.trim_ascii()).ok().filter(|text| text.is_ascii())?;
    if has_form(text.as_bytes(), "99.99.99") {
        return Some(text.replace('.', ":"));
    }
    let (start, fraction) = text.split_at_checked(19)?;
    let is_fraction = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit());
    (has_form(start.as_bytes(), "9999-99-99-99.99.99")
        && (fraction.is_empty() || fraction.strip_prefix('.').is_some_and(is_fraction)))
    .then(|| format!("{} {}{fraction}", &start[..10], start[11..].replace('.', ":")))
}
