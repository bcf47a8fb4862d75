//! Two's complement integers of 1 to 16 bytes.

use cobol_picture::Format;

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_big_endian(format: Format) -> bool {
    !format.machine_order || cfg!(target_endian = "big")
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read(bytes: &[u8], format: Format) -> i128 {
    let size = bytes.len();
    if size > 8 {
        return read_wide(bytes, format);
    }
    let mut word = [0; 8];
    let raw = if is_big_endian(format) {
        word[8 - size..].copy_from_slice(bytes);
        u64::from_be_bytes(word)
    } else {
        word[..size].copy_from_slice(bytes);
        u64::from_le_bytes(word)
    };
    let spare = 64 - 8 * size;
    if format.signed { ((raw << spare).cast_signed() >> spare).into() } else { raw.into() }
}

fn read_wide(bytes: &[u8], format: Format) -> i128 {
    let push = |value: i128, &byte: &u8| value << 8 | i128::from(byte);
    let raw = if is_big_endian(format) { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) };
    let spare = 128 - 8 * bytes.len();
    if format.signed { raw << spare >> spare } else { raw }
}

/// Writes the low-order bytes of `value`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn write(bytes: &mut [u8], format: Format, value: i128) {
    let size = bytes.len();
    match (is_big_endian(format), size <= 8) {
        (true, true) => bytes.copy_from_slice(&(value as i64).to_be_bytes()[8 - size..]),
        (true, false) => bytes.copy_from_slice(&value.to_be_bytes()[16 - size..]),
        (false, _) => bytes.copy_from_slice(&value.to_le_bytes()[..size]),
    }
}

/// Whether `size` bytes hold `value`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn holds(size: usize, format: Format, value: i128) -> bool {
    let spare = 128 - 8 * size;
    if format.signed {
        value << spare >> spare == value
    } else {
        (value << spare).cast_unsigned() >> spare == value.cast_unsigned()
    }
}
