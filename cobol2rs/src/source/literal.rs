//! What a literal in quotes stands for.

use cobol_picture::Charset;

use super::TokenKind;
use super::word::{Word, is_quote};
use crate::diagnostic::Diagnostic;

/// The bytes between the quotes of `text`, which starts with one, and whether the closing quote is there.
pub(super) fn unquote(text: &[u8]) -> (Vec<u8>, bool) {
    let mut value = Vec::with_capacity(text.len());
    let mut bytes = text.iter().copied();
    let quote = bytes.next();
    while let Some(byte) = bytes.next() {
        if Some(byte) == quote && bytes.next() != quote {
            return (value, true);
        }
        value.push(byte);
    }
    (value, false)
}

/// The kind and text of a literal's token. A faulty literal still gives one, so that parsing can go on.
pub(super) fn read(word: &Word<'_>, diagnostics: &mut Vec<Diagnostic>) -> (TokenKind, String) {
    let (prefix, quoted) = word.text.split_at(word.text.iter().copied().position(is_quote).unwrap_or(0));
    let (mut value, is_closed) = unquote(quoted);
    let error = |message: &str| Diagnostic::error(word.span, message);
    let unsupported = |kind| error(&format!("{kind} literals are not supported yet"));
    match prefix.to_ascii_uppercase().as_slice() {
        _ if !is_closed => diagnostics.push(
            error("this literal has no closing quote")
                .with_help("in fixed format, code ends at column 72, and a line with `-` in column 7 continues it"),
        ),
        b"" if value.is_empty() => {
            diagnostics.push(Diagnostic::warning(word.span, "an empty literal stands for one space"));
            value.push(b' ');
        }
        b"" => {}
        b"X" if value.is_empty() => {
            diagnostics.push(Diagnostic::warning(word.span, "an empty hexadecimal literal stands for X\"00\""));
            value.push(0);
        }
        b"X" => match value.chunks(2).map(|pair| hexadecimal(pair).map(|byte| byte as u8)).collect() {
            Some(bytes) if value.len().is_multiple_of(2) => value = bytes,
            _ => diagnostics.push(error("a hexadecimal literal must hold pairs of the digits 0 to 9 and A to F")),
        },
        b"Z" | b"L" if value.is_empty() => {
            diagnostics.push(error("a literal that ends in a null byte must hold at least one character"));
        }
        b"Z" | b"L" => value.push(0),
        b"B" | b"BX" if value.is_empty() => {
            diagnostics.push(Diagnostic::warning(word.span, "an empty boolean literal stands for zero"));
            return (TokenKind::Number, "0".into());
        }
        b"B" => {
            let bits = str::from_utf8(&value).ok().filter(|bits| bits.len() <= 64 && !bits.starts_with('+'));
            let number = bits.and_then(|bits| u64::from_str_radix(bits, 2).ok()).unwrap_or_else(|| {
                diagnostics.push(error("a boolean literal must hold 1 to 64 of the digits 0 and 1"));
                0
            });
            return (TokenKind::Number, number.to_string());
        }
        b"H" | b"BX" => {
            let number = hexadecimal(&value).unwrap_or_else(|| {
                diagnostics.push(error("a hexadecimal number must hold 1 to 16 of the digits 0 to 9 and A to F"));
                0
            });
            return (TokenKind::Number, number.to_string());
        }
        b"N" | b"NC" => {}
        b"NX" => {
            let units: Option<Vec<u16>> =
                value.chunks(4).map(|unit| Some(hexadecimal(unit).filter(|_| unit.len() == 4)? as u16)).collect();
            match units.and_then(|units| String::from_utf16(&units).ok()) {
                Some(text) => value = text.into(),
                None => diagnostics.push(error("an `NX` literal must hold UTF-16, in 4 hexadecimal digits to a unit")),
            }
        }
        other => diagnostics.push(unsupported(&format!("`{}`", other.escape_ascii()))),
    }
    (TokenKind::Text(value), word.to_text())
}

/// The bytes of a literal as EBCDIC memory holds them.
pub(super) fn recode(value: &mut Vec<u8>, word: &Word<'_>, charset: Charset, diagnostics: &mut Vec<Diagnostic>) {
    if word.text[0].eq_ignore_ascii_case(&b'X') {
        return charset.decode(value);
    }
    if let Some(character) = charset.first_missing(value) {
        diagnostics.push(Diagnostic::error(word.span, format!("{} has no `{character}`", charset.name())));
    }
    *value = charset.from_utf8(value).into_owned();
}

/// A floating-point literal as an ordinary one, if that takes at most 38 digits; else with its exponent.
pub(super) fn without_exponent(text: &str) -> Result<String, &'static str> {
    let Some((significand, exponent)) = text.split_once(['E', 'e']) else { return Ok(text.into()) };
    let (sign, significand) = significand.split_at(usize::from(significand.starts_with(['+', '-'])));
    let (whole, fraction) = significand.split_once('.').unwrap_or((significand, ""));
    let all = format!("{whole}{fraction}");
    let digits = all.trim_start_matches('0');
    let written = exponent.trim_start_matches(['+', '-']).len();
    let exponent = exponent.parse::<isize>().ok().filter(|exponent| written <= 4 && (-6143..=6144).contains(exponent));
    let exponent = exponent.ok_or("an exponent must be from -6143 to 6144, in at most 4 digits")?;
    if digits.len() > 36 {
        return Err("a floating-point literal may have at most 36 digits before its exponent");
    }
    if digits.is_empty() && (exponent != 0 || sign == "-") {
        return Err("a floating-point zero cannot have a minus sign, or an exponent other than 0");
    }
    let scale = fraction.len().cast_signed() - exponent;
    let places = scale.unsigned_abs();
    let plain = if scale <= 0 {
        format!("{digits:0>1}{}", "0".repeat(places))
    } else {
        let digits = format!("{digits:0>0$}", places + usize::from(digits.is_empty()));
        format!("{}.{}", &digits[..digits.len() - places], &digits[digits.len() - places..])
    };
    let fits = plain.bytes().filter(u8::is_ascii_digit).count() <= cobol_picture::MAX_DIGITS as usize;
    Ok(if fits { format!("{sign}{plain}") } else { format!("{sign}{digits}E{}", -scale) })
}

fn hexadecimal(digits: &[u8]) -> Option<u64> {
    if !(1..=16).contains(&digits.len()) {
        return None;
    }
    digits.iter().try_fold(0, |number, &digit| Some(number << 4 | u64::from(char::from(digit).to_digit(16)?)))
}
