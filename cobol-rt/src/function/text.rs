//! Functions of characters.

use std::cmp::Ordering;

use super::whole;
use crate::text::without_trailing_spaces;
use crate::{Alphanumeric, Number, Numeric, TextBuf};

/// `ORD`: the code of the first character, plus 1. As in GnuCOBOL, the collating sequence plays no part.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn ord(text: impl Alphanumeric) -> Number {
    whole(text.characters().first().map_or(0, |&code| i64::from(code) + 1))
}

/// `CHAR`: the character whose [`ord`] is given. Outside 1 to 256 it is the one with code 0.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn char(ordinal: impl Numeric) -> TextBuf {
    [u8::try_from(ordinal.int().saturating_sub(1)).unwrap_or(0)].into()
}

/// `UPPER-CASE`, of the letters of ASCII.
#[inline]
pub fn upper_case(text: impl Alphanumeric) -> TextBuf {
    text.characters().to_ascii_uppercase().into()
}

/// `LOWER-CASE`, of the letters of ASCII.
#[inline]
pub fn lower_case(text: impl Alphanumeric) -> TextBuf {
    text.characters().to_ascii_lowercase().into()
}

/// `REVERSE`.
pub fn reverse(text: impl Alphanumeric) -> TextBuf {
    text.characters().iter().rev().copied().collect::<Vec<_>>().into()
}

pub(super) fn without_leading(text: &[u8]) -> &[u8] {
    &text[text.iter().position(|&character| character != b' ').unwrap_or(text.len())..]
}

/// `TRIM`: the text without the spaces at either end. Of spaces alone, nothing is left.
pub fn trim(text: impl Alphanumeric) -> TextBuf {
    without_leading(without_trailing_spaces(text.characters())).into()
}

/// `TRIM (... LEADING)`.
pub fn trim_leading(text: impl Alphanumeric) -> TextBuf {
    without_leading(text.characters()).into()
}

/// `TRIM (... TRAILING)`.
pub fn trim_trailing(text: impl Alphanumeric) -> TextBuf {
    without_trailing_spaces(text.characters()).into()
}

/// `STORED-CHAR-LENGTH`: the length without the spaces at the end.
pub fn stored_char_length(text: impl Alphanumeric) -> Number {
    without_trailing_spaces(text.characters()).len().number()
}

/// `CONCATENATE`, or `CONCAT`.
pub fn concatenate<'a>(texts: impl IntoIterator<Item = &'a [u8]>) -> TextBuf {
    texts.into_iter().collect::<Vec<_>>().concat().into()
}

/// `SUBSTITUTE`: `pairs` alternate what to look for and what to put in its place.
///
/// The text is read once from the left, and at each place the first pair that matches is used.
pub fn substitute<'a>(text: impl Alphanumeric, pairs: impl IntoIterator<Item = &'a [u8]>) -> TextBuf {
    replaced(text.characters(), &Vec::from_iter(pairs), <[u8]>::eq)
}

/// `SUBSTITUTE-CASE`: [`substitute`], where a letter matches in either case.
pub fn substitute_case<'a>(text: impl Alphanumeric, pairs: impl IntoIterator<Item = &'a [u8]>) -> TextBuf {
    replaced(text.characters(), &Vec::from_iter(pairs), <[u8]>::eq_ignore_ascii_case)
}

fn replaced(mut rest: &[u8], pairs: &[&[u8]], same: fn(&[u8], &[u8]) -> bool) -> TextBuf {
    let mut result = Vec::with_capacity(rest.len());
    while !rest.is_empty() {
        let starts = |old: &[u8]| !old.is_empty() && rest.get(..old.len()).is_some_and(|start| same(start, old));
        let [old, new] = pairs.as_chunks().0.iter().copied().find(|[old, _]| starts(old)).unwrap_or([&rest[..1]; 2]);
        result.extend_from_slice(new);
        rest = &rest[old.len()..];
    }
    result.into()
}

/// `HEX-OF`: two hexadecimal digits for each byte.
pub fn hex_of(bytes: impl Alphanumeric) -> TextBuf {
    let digits = bytes.characters().iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.map(|digit| b"0123456789ABCDEF"[usize::from(digit)]).collect::<Vec<_>>().into()
}

/// `HEX-TO-CHAR`: a byte for each two hexadecimal digits. Any other character counts as 0.
pub fn hex_to_char(digits: impl Alphanumeric) -> TextBuf {
    let value = |digit: u8| std::primitive::char::from(digit).to_digit(16).unwrap_or(0) as u8;
    let pairs = digits.characters().as_chunks().0.iter();
    pairs.map(|&[high, low]| value(high) << 4 | value(low)).collect::<Vec<_>>().into()
}

/// `BIT-OF`: eight binary digits for each byte.
pub fn bit_of(bytes: impl Alphanumeric) -> TextBuf {
    let digits = bytes.characters().iter().flat_map(|byte| (0..8).rev().map(move |bit| b'0' + (byte >> bit & 1)));
    digits.collect::<Vec<_>>().into()
}

/// `BIT-TO-CHAR`: a byte for each eight binary digits. Any character but `0` counts as 1.
pub fn bit_to_char(digits: impl Alphanumeric) -> TextBuf {
    let byte = |digits: &[u8; 8]| digits.iter().fold(0, |byte, &digit| byte << 1 | u8::from(digit != b'0'));
    digits.characters().as_chunks().0.iter().map(byte).collect::<Vec<_>>().into()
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
