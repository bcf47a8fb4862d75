//! The literals of a dialect that give digits after a prefix, such as `H#FF` and `O"101"`.

use super::TokenKind;
use crate::dialect::{Digits, Extensions};

/// What digits stand for after `prefix`, which ends with the mark that opens them.
pub(super) fn after(prefix: &[u8], rules: &Extensions) -> Option<Digits> {
    let prefix = String::from_utf8_lossy(prefix).to_ascii_uppercase().replace('\'', "\"");
    rules.literals.iter().rev().find(|literal| literal.0 == prefix).map(|literal| literal.1)
}

/// The token for the digits, with the text of a number. An `Err` says what is wrong with them.
pub(super) fn read(digits: &[u8], kind: Digits) -> Result<(TokenKind, Option<String>), String> {
    let value = |digits: &[u8], base: u32| {
        let next =
            |sum: u64, &digit: &u8| sum.checked_mul(base.into())?.checked_add(char::from(digit).to_digit(base)?.into());
        digits.iter().try_fold(0, next).filter(|_| !digits.is_empty())
    };
    match kind {
        Digits::Text => Ok((TokenKind::Text(if digits.is_empty() { b" " } else { digits }.into()), None)),
        Digits::Number(base) => match value(digits, base) {
            Some(number) => Ok((TokenKind::Number, Some(number.to_string()))),
            None => Err(format!("this literal must hold a number of at most 8 bytes in base {base}")),
        },
        Digits::Bytes(width, base) => {
            // An odd hexadecimal digit is the high half of the last byte.
            let shift = |part: &[u8]| if base == 16 && part.len() == 1 { 4 } else { 0 };
            let bytes = digits.chunks(width).map(|part| u8::try_from(value(part, base)? << shift(part)).ok());
            match bytes.collect::<Option<Vec<u8>>>() {
                Some(bytes) => Ok((TokenKind::Text(if bytes.is_empty() { vec![0] } else { bytes }), None)),
                None => Err(format!("this literal must hold each byte as {width} digits in base {base}")),
            }
        }
        Digits::National => {
            let units: Option<Vec<u16>> = digits.chunks(4).map(|unit| Some(value(unit, 16)? as u16)).collect();
            let text = units.and_then(|units| String::from_utf16(&units).ok()).filter(|text| !text.is_empty());
            let text = text.ok_or("this literal must hold UTF-16, in 4 hexadecimal digits to a unit")?;
            Ok((TokenKind::Text(text.into()), None))
        }
    }
}
