//! Exponentiation.

use super::{Number, Quotient, Rounding, transcendental};

/// Places that are kept of a power whose exact value would have more.
const MAX_PLACES: i32 = 2_000;

pub(super) fn raise(base: Number, exponent: Number) -> Number {
    let (base, exponent) = (base.trimmed(), exponent.trimmed());
    let (Some(sign), Some(direction)) = (base.partial_cmp(&0), exponent.partial_cmp(&0)) else {
        return Number::undefined();
    };
    if sign.is_eq() {
        // As in GnuCOBOL, `0 ** 0` stores 1, and zero to a negative power stores 0.
        return Number::new(direction.is_eq().into(), 0);
    }
    if exponent.scale > 0 {
        return if sign.is_lt() { Number::undefined() } else { transcendental::power(base, exponent) };
    }
    let count = exponent.clone().rescaled(0, Rounding::Truncation);
    match count.small() {
        Some(count) if count >= 0 => repeated(base, count.unsigned_abs()),
        Some(count) => reciprocal(repeated(base, count.unsigned_abs())),
        None if sign.is_gt() => transcendental::power(base, exponent),
        None if count.low_part(2).is_some_and(|(odd, _)| odd == 1) => -transcendental::power(-base, exponent),
        None => transcendental::power(-base, exponent),
    }
}

/// One over a power, which is undefined only if it is too large to hold.
fn reciprocal(power: Number) -> Number {
    if power.partial_cmp(&0).is_none() { Number::new(0, 0) } else { Quotient::new(Number::new(1, 0), power).cut() }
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
