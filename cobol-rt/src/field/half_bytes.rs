//! Numbers that are addressed in half-bytes, and the moves of the machine that has them.

use cobol_picture::{Charset, Encoding, Format, Signs};

use super::decimal;
use super::foreign::Scrutiny;

const PLUS: u8 = 0xC;
const MINUS: u8 = 0xD;

/// The half-byte `at` places into `bytes`.
#[inline]
pub(super) fn get(bytes: &[u8], at: usize, charset: Charset) -> u8 {
    let code = charset.code(bytes[at / 2]);
    if at.is_multiple_of(2) { code >> 4 } else { code & 0xF }
}

/// Stores a half-byte, and leaves the other half of its byte alone.
#[inline]
pub(super) fn put(bytes: &mut [u8], at: usize, half: u8, charset: Charset) {
    let code = charset.code(bytes[at / 2]);
    bytes[at / 2] = charset.held(if at.is_multiple_of(2) { code & 0xF | half << 4 } else { code & 0xF0 | half });
}

/// Where the first digit is, and where the sign.
#[inline]
fn places(format: Format) -> (usize, Option<usize>) {
    let start = usize::from(format.mid_byte);
    match (format.signed, format.sign.leading) {
        (false, _) => (start, None),
        (true, true) => (start + 1, Some(start)),
        (true, false) => (start, Some(start + format.digits as usize)),
    }
}

/// A digit, from 0 to 15, of a zoned item or one of half-bytes. The first is at place 0.
#[inline]
fn digit(bytes: &[u8], format: Format, place: usize) -> u8 {
    match format.encoding {
        Encoding::HalfBytes => get(bytes, places(format).0 + place, format.conventions.charset),
        _ => format.conventions.split_sign(bytes[decimal::digit_range(format).start + place]).0,
    }
}

#[inline]
fn sign(bytes: &[u8], format: Format) -> Option<u8> {
    let at = || decimal::sign_index(bytes.len(), format);
    format.signed.then(|| match format.encoding {
        Encoding::HalfBytes => places(format).1.map_or(PLUS, |at| get(bytes, at, format.conventions.charset)),
        _ if format.sign.separate => match bytes[at()] {
            b'+' => PLUS,
            b'-' => MINUS,
            _ => 0,
        },
        _ => format.conventions.zones().code(bytes[at()]) >> 4,
    })
}

/// The value in units of the last digit. A half-byte above 9 weighs what it is.
#[inline]
pub(super) fn read(bytes: &[u8], format: Format) -> i128 {
    let digits = (0..format.digits as usize).map(|place| i128::from(digit(bytes, format, place)));
    let magnitude = digits.fold(0i128, |sum, digit| sum.wrapping_mul(10).wrapping_add(digit));
    if sign(bytes, format) == Some(MINUS) { -magnitude } else { magnitude }
}

/// Stores a magnitude that fits.
#[inline]
pub(super) fn write(bytes: &mut [u8], format: Format, mut magnitude: u128, negative: bool) {
    fill(bytes, format, negative, |_| {
        let (rest, digit) = match u64::try_from(magnitude) {
            Ok(small) => ((small / 10).into(), small % 10),
            Err(_) => (magnitude / 10, (magnitude % 10) as u64),
        };
        magnitude = rest;
        digit as u8
    });
}

/// Gives each place of a zoned item or one of half-bytes its digit, from the last to the first, and then the sign.
#[inline]
pub(super) fn fill(bytes: &mut [u8], format: Format, negative: bool, mut digit_at: impl FnMut(usize) -> u8) {
    let (conventions, backwards) = (format.conventions, (0..format.digits as usize).rev());
    if format.encoding == Encoding::HalfBytes {
        let (first, sign) = places(format);
        backwards.for_each(|place| put(bytes, first + place, digit_at(place), conventions.charset));
        return sign
            .into_iter()
            .for_each(|at| put(bytes, at, if negative { MINUS } else { PLUS }, conventions.charset));
    }
    let first = decimal::digit_range(format).start;
    backwards.for_each(|place| bytes[first + place] = conventions.zones().held(0xF0 | digit_at(place)));
    if format.signed {
        let byte = &mut bytes[decimal::sign_index(bytes.len(), format)];
        *byte = match (format.sign.separate, negative) {
            (true, true) => b'-',
            (true, false) => b'+',
            (false, _) => conventions.with_sign(conventions.split_sign(*byte).0, negative),
        };
    }
}

/// Whether this module reads and moves items of the format.
pub(super) const fn handles(format: Format) -> bool {
    matches!((format.encoding, format.conventions.signs), (Encoding::HalfBytes, _) | (Encoding::Zoned, Signs::Lax))
}

/// MOVE, which copies half-bytes whatever they are.
#[inline]
pub(super) fn copy(target: &mut [u8], format: Format, source: &[u8], from: Format) {
    let shift = (from.digits.cast_signed() - from.scale) - (format.digits.cast_signed() - format.scale);
    fill(target, format, sign(source, from) == Some(MINUS), |place| {
        let place = place.wrapping_add_signed(shift as isize);
        if place < from.digits as usize { digit(source, from, place) } else { 0 }
    });
}

/// Writes the last `out.len()` digits as characters, and tells whether the item is negative.
pub(super) fn spell(bytes: &[u8], format: Format, out: &mut [u8]) -> bool {
    let plain = Format { conventions: format.conventions, scale: format.scale, ..Format::zoned(out.len() as u32) };
    copy(out, plain, bytes, format);
    sign(bytes, format) == Some(MINUS)
}

#[inline]
pub(super) fn passes(bytes: &[u8], format: Format, scrutiny: Scrutiny) -> bool {
    let has_digits = || (0..format.digits as usize).all(|place| digit(bytes, format, place) < 10);
    match scrutiny {
        Scrutiny::Transfer => true,
        Scrutiny::Arithmetic => has_digits(),
        Scrutiny::Class => {
            let sign_at = format.signed.then(|| decimal::sign_index(bytes.len(), format));
            let has_zones = format.encoding == Encoding::HalfBytes
                || bytes.iter().enumerate().all(|(at, byte)| byte.is_ascii_digit() || Some(at) == sign_at);
            has_digits() && has_zones && matches!(sign(bytes, format), None | Some(PLUS | MINUS))
        }
    }
}
