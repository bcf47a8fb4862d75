//! The functions of Elastic COBOL, and what the statements of ACUCOBOL-GT do to their operands.

use std::cmp::Ordering;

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

/// The text without the spaces at its end. Of only spaces, nothing is left.
pub fn without_trailing_spaces(text: impl Alphanumeric) -> TextBuf {
    crate::text::without_trailing_spaces(text.characters()).into()
}

/// The name of a configuration variable, as the environment has it: in upper case, and with `_` for `-`.
pub fn variable_name(name: impl Alphanumeric) -> TextBuf {
    let name = name.characters().trim_ascii_end().iter();
    name.map(|&byte| if byte == b'-' { b'_' } else { byte.to_ascii_uppercase() }).collect::<Vec<_>>().into()
}

/// The number in typed text, and how many characters do not belong in one.
fn read_typed(text: &[u8], decimal_comma: bool, currency: u8) -> (Number, i64) {
    let (point, comma) = if decimal_comma { (b',', b'.') } else { (b'.', b',') };
    let text = text.trim_ascii_end().to_ascii_uppercase();
    let credit = text.strip_suffix(b"CR").or(text.strip_suffix(b"DB"));
    let (mut digits, mut negative, mut faults) = (Vec::new(), credit.is_some(), 0);
    for &byte in credit.unwrap_or(&text) {
        match byte {
            b'0'..=b'9' => digits.push(byte),
            b'-' => negative = true,
            _ if byte == point && !digits.contains(&b'.') => digits.push(b'.'),
            _ => faults += i64::from(![b' ', b'+', b'*', b'/', comma, currency].contains(&byte)),
        }
    }
    let number = if digits.iter().any(u8::is_ascii_digit) { super::numval(&digits[..], false) } else { whole(0) };
    (if negative { -number } else { number }, faults)
}

/// `MOVE WITH CONVERT`: the number in text with signs, separators and a currency sign. Other characters are skipped.
pub fn converted(text: impl Alphanumeric, decimal_comma: bool, currency: u8) -> Number {
    read_typed(text.characters(), decimal_comma, currency).0
}

/// How many characters [`converted`] finds that do not belong in a number.
pub fn conversion_faults(text: impl Alphanumeric, decimal_comma: bool, currency: u8) -> Number {
    whole(read_typed(text.characters(), decimal_comma, currency).1)
}

/// A number without padding, to at most 18 places.
pub fn shown_plainly(value: impl Numeric) -> TextBuf {
    let text = value.number().to_string();
    match text.split_once('.').map(|(whole, places)| (whole, places[..places.len().min(18)].trim_end_matches('0'))) {
        None => text.into(),
        Some((whole, "")) => whole.to_owned().into(),
        Some((whole, places)) => format!("{whole}.{places}").into(),
    }
}

/// The same without a zero before the point.
pub fn shown_barely(value: impl Numeric) -> TextBuf {
    let text = shown_plainly(value);
    match &text[..] {
        [b'0', rest @ ..] if !rest.is_empty() => rest.into(),
        [b'-', b'0', rest @ ..] => [b"-", rest].concat().into(),
        _ => text,
    }
}

/// A number as Java shows a `double`: `9.0`, `1.0E100`.
pub fn shown_as_double(value: impl Numeric) -> TextBuf {
    let value = value.number().to_float();
    let with_point = |digits: &str| if digits.contains('.') { digits.to_owned() } else { format!("{digits}.0") };
    match format!("{value:E}").split_once('E') {
        None => value.to_string().replace("inf", "Infinity"),
        Some(_) if value == 0.0 || (1e-3..1e7).contains(&value.abs()) => with_point(&value.to_string()),
        Some((digits, exponent)) => format!("{}E{exponent}", with_point(digits)),
    }
    .into()
}

/// `ATAN2`: the angle of the point (`x`, `y`), in radians.
pub fn atan2(y: impl Numeric, x: impl Numeric) -> Number {
    let angle = y.number().to_float().atan2(x.number().to_float());
    super::numval(format!("{angle:.17}").as_bytes(), false)
}

/// `STANDARD-COMPARE`: `<`, `=` or `>`.
pub fn standard_compare(left: impl Alphanumeric, right: impl Alphanumeric) -> TextBuf {
    match left.characters().trim_ascii_end().cmp(right.characters().trim_ascii_end()) {
        Ordering::Less => "<",
        Ordering::Equal => "=",
        Ordering::Greater => ">",
    }
    .to_owned()
    .into()
}

/// `SOUNDEX`: the first letter, and up to three digits for the sounds after it.
pub fn soundex(text: impl Alphanumeric) -> TextBuf {
    // A vowel parts two like sounds. H and W do not.
    const SOUNDS: &[u8; 26] = b"0123012-02245501262301-202";
    let (mut code, mut last) = (Vec::new(), 0);
    for letter in text.characters().iter().filter(|byte| byte.is_ascii_alphabetic()).map(u8::to_ascii_uppercase) {
        let sound = SOUNDS[usize::from(letter - b'A')];
        if code.is_empty() {
            code.push(letter);
        } else if sound > b'0' && sound != last && code.len() < 4 {
            code.push(sound);
        }
        last = if sound == b'-' { last } else { sound };
    }
    code.into()
}

/// `URL-ENCODE`, as for the field of a form.
pub fn url_encode(text: impl Alphanumeric) -> TextBuf {
    let encode = |&byte: &u8| match byte {
        b' ' => "+".into(),
        _ if byte.is_ascii_alphanumeric() || b"-_.*".contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    text.characters().iter().map(encode).collect::<String>().into()
}

/// `URL-DECODE`. A `%` without two hexadecimal digits stays.
pub fn url_decode(text: impl Alphanumeric) -> TextBuf {
    let (mut rest, mut decoded) = (text.characters(), Vec::new());
    let digit = |at: Option<&u8>| char::from(*at?).to_digit(16);
    while let [byte, tail @ ..] = rest {
        let escaped = digit(tail.first()).zip(digit(tail.get(1))).filter(|_| *byte == b'%');
        decoded.push(escaped.map_or(if *byte == b'+' { b' ' } else { *byte }, |(high, low)| (high << 4 | low) as u8));
        rest = &tail[if escaped.is_some() { 2 } else { 0 }..];
    }
    decoded.into()
}

/// The length of a reference modification under `SSRANGE"1"` or `"2"`, where 0 is a run-time error.
#[track_caller]
pub fn not_empty(length: impl Numeric) -> Number {
    match length.int() {
        0 => crate::run::fault::raise("reference modification of length 0".into(), None),
        length => whole(length),
    }
}

/// The name of a file, with a slash for each `separator`.
pub fn with_slashes(name: impl Alphanumeric, separator: impl Alphanumeric) -> TextBuf {
    let separator = separator.characters().first().copied();
    Vec::from_iter(name.characters().iter().map(|&byte| if Some(byte) == separator { b'/' } else { byte })).into()
}

/// `CHAR-NATIONAL`, in UTF-8: the character with this place, from 1.
pub fn national_character(ordinal: impl Numeric) -> TextBuf {
    let character = u16::try_from(ordinal.int().saturating_sub(1)).ok().and_then(|code| char::from_u32(code.into()));
    character.unwrap_or(' ').to_string().into()
}

/// The first of `names` that differs from `name` only in case and in `_` for `-`, or else `name` in upper case.
pub fn program_like<'a>(name: impl Alphanumeric, names: impl IntoIterator<Item = &'a [u8]>) -> TextBuf {
    let (name, wanted) = (name.characters(), variable_name(name.characters().trim_ascii()));
    let found = names.into_iter().find(|&other| variable_name(other)[..] == wanted[..]);
    found.map_or_else(|| name.to_ascii_uppercase(), <[u8]>::to_vec).into()
}

/// Text in UTF-8 as a national-edited item shows it. `mask` has `N` for each of its characters.
pub fn edited_national(text: impl Alphanumeric, mask: impl Alphanumeric) -> TextBuf {
    let text = String::from_utf8_lossy(text.characters());
    let mut characters = text.chars();
    let place = |&symbol: &u8| if symbol == b'N' { characters.next().unwrap_or(' ') } else { symbol.into() };
    mask.characters().iter().map(place).collect::<String>().into()
}

/// A replacement in `INSPECT`, where it is a run-time error if its pattern has another length.
#[track_caller]
pub fn as_long_as(replacement: impl Alphanumeric, pattern: impl Alphanumeric) -> TextBuf {
    match (replacement.characters().len(), pattern.characters().len()) {
        (length, due) if length == due => replacement.characters().into(),
        (length, due) => crate::run::fault::raise(format!("INSPECT cannot replace {due} characters by {length}"), None),
    }
}
