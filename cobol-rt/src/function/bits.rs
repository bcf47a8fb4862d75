//! The operators on bits, such as `B-AND`. They work on 64 bits of two's complement.

use crate::{Number, Numeric};

fn bits(value: impl Numeric) -> u64 {
    let units = value.number().rescaled(0, crate::Rounding::Truncation);
    let negative = units.is_negative();
    let magnitude = units.low_part(1 << 64).map_or(0, |low| low.0 as u64);
    if negative { magnitude.wrapping_neg() } else { magnitude }
}

/// The bits of an item of `size` bytes.
fn mask(size: i64) -> u64 {
    u64::MAX >> (64 - 8 * size.clamp(1, 8))
}

/// `B-AND`
pub fn bit_and(left: impl Numeric, right: impl Numeric) -> Number {
    (bits(left) & bits(right)).number()
}

/// `B-OR`
pub fn bit_or(left: impl Numeric, right: impl Numeric) -> Number {
    (bits(left) | bits(right)).number()
}

/// `B-XOR`
pub fn bit_xor(left: impl Numeric, right: impl Numeric) -> Number {
    (bits(left) ^ bits(right)).number()
}

/// `B-NOT` of an item of `size` bytes.
pub fn bit_not(value: impl Numeric, size: impl Numeric) -> Number {
    (!bits(value) & mask(size.int())).number()
}

/// `B-SHIFT-L`
pub fn shift_left(value: impl Numeric, count: impl Numeric) -> Number {
    bits(value).unbounded_shl(bits(count).min(64) as u32).number()
}

/// `B-SHIFT-R`
pub fn shift_right(value: impl Numeric, count: impl Numeric) -> Number {
    bits(value).unbounded_shr(bits(count).min(64) as u32).number()
}

/// `B-SHIFT-LC` of an item of `size` bytes.
pub fn rotate_left(value: impl Numeric, count: impl Numeric, size: impl Numeric) -> Number {
    let mask = mask(size.int());
    let (value, count) = (bits(value) & mask, count.int().rem_euclid(mask.count_ones().into()) as u32);
    ((value << count | value.unbounded_shr(mask.count_ones() - count)) & mask).number()
}

/// `B-SHIFT-RC` of an item of `size` bytes.
pub fn rotate_right(value: impl Numeric, count: impl Numeric, size: impl Numeric) -> Number {
    rotate_left(value, count.int().wrapping_neg(), size)
}
