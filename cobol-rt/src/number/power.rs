//! Exponentiation.

use super::{Number, Numeric, Quotient, Rounding};

/// Places that are kept of a power whose exact value would have more.
const MAX_PLACES: i32 = 2_000;

pub(super) fn raise(base: Number, exponent: Number) -> Number {
    let (base, exponent) = (base.trimmed(), exponent.trimmed());
    if exponent.scale > 0 {
        return fractional(base, exponent);
    }
    match exponent.rescaled(0, Rounding::Truncation).small() {
        Some(count) if count < 0 => Quotient::new(Number::new(1, 0), repeated(base, count.unsigned_abs())).cut(),
        Some(count) => repeated(base, count.unsigned_abs()),
        None => Number::undefined(),
    }
}

fn repeated(mut base: Number, mut count: u64) -> Number {
    let mut result = Number::new(1, 0);
    loop {
        if count & 1 == 1 {
            result = bounded(result.times(base.clone()));
        }
        count >>= 1;
        if count == 0 {
            return result;
        }
        base = bounded(base.clone().times(base));
    }
}

fn bounded(number: Number) -> Number {
    if number.scale <= MAX_PLACES {
        return number;
    }
    Number { units: number.rescaled(MAX_PLACES, Rounding::Truncation), scale: MAX_PLACES }
}

fn fractional(base: Number, exponent: Number) -> Number {
    Number::from_float(base.to_float().powf(exponent.number().to_float()))
}
