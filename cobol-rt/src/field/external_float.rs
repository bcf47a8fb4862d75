//! Numbers as characters with an exponent, such as `+3.150E+01`.

use cobol_picture::{ExternalFloat, Format};

use crate::Number;

/// What is not a digit counts as zero.
pub(super) fn read(bytes: &[u8], format: Format) -> Number {
    let shape = ExternalFloat::of(format);
    let (mantissa, exponent) = bytes.split_at(bytes.len() - 4);
    let value = |text: &[u8]| {
        let digits =
            text[1..].iter().filter(|&&byte| byte != b'.').map(|&byte| char::from(byte).to_digit(10).unwrap_or(0));
        digits.take(38).fold(0, |sum, digit| sum * 10 + i128::from(digit)) * if text[0] == b'-' { -1 } else { 1 }
    };
    let scale = shape.places.cast_signed() - value(&exponent[1..]) as i32;
    Number { units: crate::number::Integer::from_wide(value(mantissa)), scale }
}

/// Rounds to the item's digits, of which the first is not zero. Tells whether the exponent has room.
pub(super) fn write(bytes: &mut [u8], format: Format, value: &Number) -> bool {
    let (shape, value) = (ExternalFloat::of(format), value.to_float());
    let text = format!("{:.*E}", shape.digits as usize - 1, value.abs());
    let Some((digits, Ok(power))) = text.split_once('E').map(|(digits, power)| (digits, power.parse::<i32>())) else {
        return false;
    };
    let whole = shape.digits - shape.places;
    let (mut digits, power) = (digits.replace('.', ""), if value == 0.0 { 0 } else { power + 1 - whole.cast_signed() });
    if shape.has_point {
        digits.insert(whole as usize, '.');
    }
    let sign = |negative, plus| {
        if negative {
            '-'
        } else if plus {
            '+'
        } else {
            ' '
        }
    };
    let (first, second) = (sign(value < 0.0, shape.shows_plus.0), sign(power < 0, shape.shows_plus.1));
    let text = format!("{first}{digits}E{second}{:02}", power.abs());
    (text.len() == bytes.len()).then(|| bytes.copy_from_slice(text.as_bytes())).is_some()
}
