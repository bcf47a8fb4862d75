//! Intermediate results that keep only so many digits, as on a mainframe.

use crate::field::hex_float;
use crate::number::Integer;
use crate::{Number, Numeric, Rounding};

/// `value` without the decimal places after the first `places`.
#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub fn cut(value: impl Numeric, places: i32) -> Number {
    Number { units: value.units_at(places, Rounding::Truncation), scale: places }
}

/// Like [`cut`], and without the digits before the last `digits` of the whole part.
#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub fn cut_both(value: impl Numeric, digits: i32, places: i32) -> Number {
    let units = match value.units_at(places, Rounding::Truncation).into_small() {
        Ok(small) if digits + places > 18 => Integer::new(small),
        Ok(small) => low_digits(Integer::new(small), digits + places),
        Err(large) => low_digits(large, digits + places),
    };
    Number { units, scale: places }
}

#[cold]
fn low_digits(units: Integer, digits: i32) -> Integer {
    let modulus = num_bigint::BigInt::from(10).pow(digits.max(0).unsigned_abs());
    units.into_big().map_or_else(Integer::undefined, |units| Integer::from_big(units % modulus))
}

/// The nearest number in hexadecimal floating point, with a fraction of `digits` hex digits: 6, 14 or 28.
#[track_caller]
pub fn to_float(value: impl Numeric, digits: i32) -> Number {
    value.check_operand();
    hex_float::held(&value.number(), digits, true)
}

/// The result of an operation in hexadecimal floating point, which drops what follows `digits` hex digits.
#[track_caller]
pub fn float(value: impl Numeric, digits: i32) -> Number {
    hex_float::held(&value.number(), digits, false)
}
