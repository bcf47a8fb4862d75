//! Numbers with another machine's conventions: its code page and its signs.
//!
//! The other codecs know only plain ASCII. An item is turned into that before they read it, and back after they have
//! written it.

use cobol_picture::{Encoding, Format, Signs};

use super::decimal;

/// Room for the longest zoned, packed or binary item.
pub(super) type Room = [u8; 40];

/// Whether the item's bytes differ from those that the plain codecs work on.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) const fn differs(format: Format) -> bool {
    match format.encoding {
        Encoding::Zoned => !matches!(format.conventions.signs, Signs::Ascii),
        _ => format.conventions.charset.is_ebcdic(),
    }
}

/// Whether a digit also holds the sign.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_overpunched(format: Format) -> bool {
    format.signed && !format.sign.separate
}

/// The digits of a zoned item, but for one that holds the sign.
#[cfg_attr(not(debug_assertions), inline(always))]
fn bare_digits(format: Format) -> std::ops::Range<usize> {
    let digits = decimal::digit_range(format);
    match (is_overpunched(format), format.sign.leading) {
        (false, _) => digits,
        (true, true) => 1..digits.end,
        (true, false) => 0..digits.end - 1,
    }
}

/// Looks at eight bytes at a time, without a branch.
#[cfg_attr(not(debug_assertions), inline(always))]
fn are_digits(bytes: &[u8]) -> bool {
    let wrong = bytes.chunks(8).fold(0, |wrong, chunk| {
        let mut word = [b'0'; 8];
        word[..chunk.len()].copy_from_slice(chunk);
        let values = u64::from_le_bytes(word) ^ 0x3030_3030_3030_3030;
        wrong | values | values.wrapping_add(0x0606_0606_0606_0606)
    });
    wrong & 0xF0F0_F0F0_F0F0_F0F0 == 0
}

/// The item as the plain codecs read it. Each digit is the low half of the byte that the original machine had.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn plain<'a>(bytes: &'a [u8], format: Format, room: &'a mut Room) -> &'a [u8] {
    if !differs(format) {
        return bytes;
    }
    let plain = &mut room[..bytes.len()];
    plain.copy_from_slice(bytes);
    if format.encoding != Encoding::Zoned {
        format.conventions.charset.encode(plain);
        return plain;
    }
    let bare = &mut plain[bare_digits(format)];
    if !are_digits(bare) {
        std::hint::cold_path();
        bare.iter_mut().for_each(|byte| *byte = b'0' | format.conventions.split_sign(*byte).0);
    }
    if is_overpunched(format) {
        let at = decimal::sign_index(bytes.len(), format);
        let (digit, negative) = format.conventions.split_sign(bytes[at]);
        plain[at] = digit | if negative { decimal::MINUS_ZONE } else { b'0' };
    }
    plain
}

/// Gives an item that a plain codec has just written its own conventions.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn restore(bytes: &mut [u8], format: Format) {
    if differs(format) && format.encoding != Encoding::Zoned {
        format.conventions.charset.decode(bytes);
    } else if differs(format) && is_overpunched(format) {
        let negative = decimal::is_negative(bytes, format);
        let byte = &mut bytes[decimal::sign_index(bytes.len(), format)];
        *byte = format.conventions.with_sign(*byte & 0xF, negative);
    }
}

/// Writes the characters of a zoned item without its sign, and tells whether it is negative. What is no digit stays.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn unsigned(bytes: &[u8], format: Format, out: &mut [u8]) -> bool {
    out.copy_from_slice(&bytes[decimal::digit_range(format)]);
    if !is_overpunched(format) {
        return decimal::is_negative(bytes, format);
    }
    let byte = &mut out[decimal::sign_index(bytes.len(), format)];
    let (digit, negative) = format.conventions.split_sign(*byte);
    let is_signed = digit < 10 && *byte == format.conventions.with_sign(digit, negative);
    if is_signed {
        *byte = b'0' + digit;
    }
    is_signed && negative
}

/// Gives a sign to a zoned item that has none yet. What is no digit stays, so that it can still be found out.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn put_sign(bytes: &mut [u8], format: Format, negative: bool) {
    if !differs(format) || !is_overpunched(format) {
        return decimal::put_zoned_sign(bytes, format, negative);
    }
    let byte = &mut bytes[decimal::sign_index(bytes.len(), format)];
    if byte.is_ascii_digit() {
        *byte = format.conventions.with_sign(*byte & 0xF, negative);
    }
}

/// MOVE between zoned items, which copies characters. The last of an unsigned sender may hold a sign all the same.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn copy_digits(target: &mut [u8], format: Format, source: &[u8], from: Format) {
    let mut room: Room = [0; _];
    let digits = &mut room[..from.digits as usize];
    let negative = unsigned(source, Format { signed: true, ..from }, digits) && from.signed;
    let shift = (from.digits.cast_signed() - from.scale) - (format.digits.cast_signed() - format.scale);
    for (place, byte) in target[decimal::digit_range(format)].iter_mut().enumerate() {
        *byte = digits.get(place.wrapping_add_signed(shift as isize)).copied().unwrap_or(b'0');
    }
    put_sign(target, format, negative);
}

/// How closely the bytes of a zoned or packed item are looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scrutiny {
    /// The class test NUMERIC.
    Class,
    /// They stand for a number beyond doubt, though the sign may not be the one that the PICTURE asks for.
    Arithmetic,
    /// The machine could move or compare them: it ignores zones.
    Transfer,
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn passes(bytes: &[u8], format: Format, scrutiny: Scrutiny) -> bool {
    let conventions = format.conventions;
    if !format.has_digits() {
        return true;
    }
    if super::half_bytes::handles(format) {
        return super::half_bytes::passes(bytes, format, scrutiny);
    }
    if conventions.signs == Signs::Ascii {
        return scrutiny == Scrutiny::Transfer || decimal::is_valid(bytes, format);
    }
    if !conventions.signs.are_zones() {
        return scrutiny == Scrutiny::Transfer || has_own_signs(bytes, format);
    }
    let is_in_class = |sign: u8| match sign {
        0xC | 0xD => format.signed,
        0xF => !format.signed || conventions.signs != Signs::Preferred,
        _ => false,
    };
    if format.encoding != Encoding::Zoned {
        let mut room: Room = [0; _];
        let plain = plain(bytes, format, &mut room);
        let sign = plain[plain.len() - 1] & 0xF;
        let has_sign = match scrutiny {
            Scrutiny::Class => is_in_class(sign),
            Scrutiny::Arithmetic if !format.signed => matches!(sign, 0xA | 0xC | 0xE | 0xF),
            Scrutiny::Arithmetic | Scrutiny::Transfer => sign >= 0xA,
        };
        return (has_sign || format.encoding != Encoding::Packed) && decimal::has_packed_digits(plain, format);
    }
    let at = decimal::sign_index(bytes.len(), format);
    let is_sound = if format.sign.separate {
        matches!(bytes[at], b'+' | b'-') && are_digits(&bytes[bare_digits(format)])
    } else if !format.signed && are_digits(bytes) {
        true
    } else {
        let code = conventions.zones().code(bytes[at]);
        let has_sign = is_in_class(code >> 4) || scrutiny != Scrutiny::Class && matches!(code >> 4, 0xC | 0xF);
        has_sign && code & 0xF < 10 && are_digits(&bytes[bare_digits(Format { signed: true, ..format })])
    };
    is_sound || scrutiny == Scrutiny::Transfer && has_low_digits(bytes, format.to_bits())
}

/// The class test NUMERIC, for the signs of a compiler that is not IBM's.
fn has_own_signs(bytes: &[u8], format: Format) -> bool {
    let sign = bytes[decimal::sign_index(bytes.len(), format)];
    match format.encoding {
        Encoding::Zoned if is_overpunched(format) => {
            let (digit, negative) = format.conventions.split_sign(sign);
            let is_sign = negative || sign.is_ascii_digit() || format.conventions.zones().code(sign) >> 4 == 0xC;
            digit < 10 && is_sign && are_digits(&bytes[bare_digits(format)])
        }
        Encoding::Packed => {
            (matches!(sign & 0xF, 0xC | 0xF) || format.signed && sign & 0xF == 0xD)
                && decimal::has_packed_digits(bytes, format)
        }
        _ => decimal::is_valid(bytes, format),
    }
}

#[cold]
fn has_low_digits(bytes: &[u8], format: u64) -> bool {
    let format = Format::from_bits(format);
    bytes[decimal::digit_range(format)].iter().all(|&byte| format.conventions.split_sign(byte).0 < 10)
}
