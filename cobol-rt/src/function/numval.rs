//! Numbers written as text.
//!
//! The `NUMVAL` functions make what they can of any text. The `TEST-NUMVAL` functions say whether it is well formed.

use super::text::without_leading;
use super::whole;
use crate::number::Integer;
use crate::text::without_trailing_spaces;
use crate::{Alphanumeric, Number, Numeric};

/// The digits that a well-formed number may have.
const MAX_DIGITS: usize = 38;
const MAX_EXPONENT_DIGITS: usize = 4;

/// `NUMVAL`: the value of digits with a decimal point, and a sign before or after them or `CR` or `DB` after them.
///
/// Other characters are passed over, and so are digits after the 39th.
#[inline]
pub fn numval(text: impl Alphanumeric, decimal_comma: bool) -> Number {
    value(text.characters(), point(decimal_comma), b"")
}

/// `NUMVAL-C`: [`numval`] of an amount with the given `currency` string, or else the program's `currency_sign`.
#[inline]
pub fn numval_c(text: impl Alphanumeric, currency: Option<&[u8]>, decimal_comma: bool, currency_sign: u8) -> Number {
    value(text.characters(), point(decimal_comma), currency.map_or(&[currency_sign], trimmed))
}

/// `NUMVAL-F`: [`numval`] of a number that may have an exponent, such as `1.5E-3`.
pub fn numval_f(text: impl Alphanumeric, decimal_comma: bool) -> Number {
    let mut parts = text.characters().splitn(2, |character| character.eq_ignore_ascii_case(&b'E'));
    let mut next = || value(parts.next().unwrap_or_default(), point(decimal_comma), b"");
    let (mantissa, exponent) = (next(), next().int().clamp(-9999, 9999) as i32);
    let scale = mantissa.scale.saturating_sub(exponent);
    Number { units: mantissa.units.shifted(scale.min(0).unsigned_abs()), scale: scale.max(0) }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn point(decimal_comma: bool) -> u8 {
    if decimal_comma { b',' } else { b'.' }
}

fn trimmed(text: &[u8]) -> &[u8] {
    without_leading(without_trailing_spaces(text))
}

#[inline]
fn value(mut rest: &[u8], point: u8, currency: &[u8]) -> Number {
    let (mut units, mut digits, mut scale) = (Integer::new(0), 0, 0);
    let (mut negative, mut in_fraction) = (None, false);
    while let [character, after @ ..] = rest {
        if !currency.is_empty() && rest.starts_with(currency) {
            rest = &rest[currency.len()..];
            continue;
        }
        match (*character, after.first()) {
            (b'0'..=b'9', _) if digits <= MAX_DIGITS => {
                units = units.shifted(1).plus(Integer::new(i64::from(character - b'0')));
                digits += usize::from(digits > 0 || in_fraction || *character != b'0');
                scale += i32::from(in_fraction);
            }
            (b'+' | b'-', _) => negative = negative.or(Some(*character == b'-')),
            (b'C' | b'c', Some(b'R' | b'r')) | (b'D' | b'd', Some(b'B' | b'b')) => {
                negative = Some(true);
                break;
            }
            (other, _) => in_fraction |= other == point,
        }
        rest = after;
    }
    let magnitude = Number { units, scale };
    if negative == Some(true) { -magnitude } else { magnitude }
}

/// `TEST-NUMVAL`: zero if the text is well formed for [`numval`], or else the place of the first character in error.
/// If something is missing at the end, that is the length plus 1.
pub fn test_numval(text: impl Alphanumeric, decimal_comma: bool) -> Number {
    check(text.characters(), |reader| {
        let signed = reader.sign();
        reader.mantissa(point(decimal_comma), None)?;
        reader.closing_sign(signed)
    })
}

/// `TEST-NUMVAL-C`: [`test_numval`] for [`numval_c`].
pub fn test_numval_c(
    text: impl Alphanumeric,
    currency: Option<&[u8]>,
    decimal_comma: bool,
    currency_sign: u8,
) -> Number {
    check(text.characters(), |reader| {
        let signed = reader.sign();
        reader.rest = reader.rest.strip_prefix(currency.map_or(&[currency_sign][..], trimmed)).unwrap_or(reader.rest);
        reader.spaces();
        let signed = signed || reader.sign();
        reader.mantissa(point(decimal_comma), Some(point(!decimal_comma)))?;
        reader.closing_sign(signed)
    })
}

/// `TEST-NUMVAL-F`: [`test_numval`] for [`numval_f`].
pub fn test_numval_f(text: impl Alphanumeric, decimal_comma: bool) -> Number {
    check(text.characters(), |reader| {
        let signed = reader.sign();
        reader.mantissa(point(decimal_comma), None)?;
        if !signed {
            reader.sign();
        }
        if reader.take(b"Ee") {
            reader.sign().then_some(())?;
            (reader.digits(MAX_EXPONENT_DIGITS) > 0).then_some(())?;
        }
        Some(())
    })
}

fn check(text: &[u8], read: impl FnOnce(&mut Reader<'_>) -> Option<()>) -> Number {
    let mut reader = Reader { rest: text };
    if read(&mut reader).is_some() {
        reader.spaces();
        if reader.rest.is_empty() {
            return whole(0);
        }
    }
    (text.len() - reader.rest.len() + 1).number()
}

/// Reads as far as a text is well formed.
struct Reader<'a> {
    rest: &'a [u8],
}

impl Reader<'_> {
    fn take(&mut self, one_of: &[u8]) -> bool {
        self.rest.first().is_some_and(|next| one_of.contains(next)) && self.rest.split_off_first().is_some()
    }

    fn spaces(&mut self) {
        self.rest = without_leading(self.rest);
    }

    /// Passes spaces and at most one sign, and tells whether there was one.
    fn sign(&mut self) -> bool {
        self.spaces();
        let found = self.take(b"+-");
        self.spaces();
        found
    }

    fn digits(&mut self, most: usize) -> usize {
        (0..most).take_while(|_| self.take(b"0123456789")).count()
    }

    fn mantissa(&mut self, point: u8, separator: Option<u8>) -> Option<()> {
        let mut count = 0;
        loop {
            let group = self.digits(MAX_DIGITS - count);
            count += group;
            if group == 0 || !self.take(separator.as_slice()) {
                break;
            }
        }
        if self.take(&[point]) {
            count += self.digits(MAX_DIGITS - count);
        }
        (count > 0).then(|| self.spaces())
    }

    fn closing_sign(&mut self, signed: bool) -> Option<()> {
        if signed || self.sign() {
            Some(())
        } else if self.take(b"C") {
            self.take(b"R").then_some(())
        } else if self.take(b"D") {
            self.take(b"B").then_some(())
        } else {
            Some(())
        }
    }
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
    let number = if digits.iter().any(u8::is_ascii_digit) { numval(&digits[..], false) } else { whole(0) };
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
