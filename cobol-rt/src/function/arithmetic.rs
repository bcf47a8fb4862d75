//! Signs, whole parts, remainders and interest.

use super::{or_zero, undefined, whole};
use crate::{Number, Numeric, Rounding};

/// Beyond this, a factorial is too large to hold.
const MAX_FACTORIAL: i64 = 5_900;
const ANNUITY_PLACES: i32 = 38;
/// The places that are kept of a compounded rate.
const RATE_PLACES: i32 = 400;

/// `ABS`: the value without its sign.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn abs(value: impl Numeric) -> Number {
    let value = value.number();
    if value.units.is_negative() { -value } else { value }
}

/// `SIGN`: -1, 0 or 1.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn sign(value: impl Numeric) -> Number {
    whole(value.number().compare(whole(0)).map_or(0, |order| order as i64))
}

/// `INTEGER`: the greatest integer that is not above the value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn integer(value: impl Numeric) -> Number {
    Number { units: value.units_at(0, Rounding::TowardLesser), scale: 0 }
}

/// `INTEGER-PART`: the value without its fraction.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn integer_part(value: impl Numeric) -> Number {
    Number { units: value.units_at(0, Rounding::Truncation), scale: 0 }
}

/// `FRACTION-PART`: the fraction, with the sign of the value.
pub fn fraction_part(value: impl Numeric) -> Number {
    let value = value.number();
    value.clone() - integer_part(value)
}

/// `MOD`: the remainder that has the sign of the divisor. A divisor of zero gives zero.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn modulo(value: impl Numeric, divisor: impl Numeric) -> Number {
    let (value, divisor) = (value.number(), divisor.number());
    match small(&value).zip(small(&divisor)) {
        Some((value, divisor)) if divisor > 0 => whole(value.rem_euclid(divisor)),
        _ => remainder(value, divisor, Rounding::TowardLesser),
    }
}

/// `REM`: the remainder that has the sign of the value. A divisor of zero gives zero.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn rem(value: impl Numeric, divisor: impl Numeric) -> Number {
    let (value, divisor) = (value.number(), divisor.number());
    match small(&value).zip(small(&divisor)) {
        Some((value, divisor)) if divisor > 0 => whole(value % divisor),
        _ => remainder(value, divisor, Rounding::Truncation),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn small(number: &Number) -> Option<i64> {
    number.units.small().filter(|_| number.scale == 0)
}

#[inline(never)]
fn remainder(value: Number, divisor: Number, rounding: Rounding) -> Number {
    if divisor == 0 {
        return undefined();
    }
    let times = Number { units: (value.clone() / &divisor).units_at(0, rounding), scale: 0 };
    value - divisor * times
}

/// `FACTORIAL`. A result too large to hold is undefined, so that storing it is a size error.
pub fn factorial(value: impl Numeric) -> Number {
    match value.int() {
        last @ 0..=MAX_FACTORIAL => (2..=last).fold(whole(1), |product, factor| product * factor),
        ..0 => undefined(),
        _ => Number::undefined(),
    }
}

/// `ANNUITY`: the payment at the end of each period that repays a loan of 1.
pub fn annuity(rate: impl Numeric, periods: impl Numeric) -> Number {
    let (rate, periods) = (rate.number().trimmed(), periods.number().trimmed());
    if !(rate >= 0 && periods > 0 && periods.scale <= 0) {
        return undefined();
    }
    if rate == 0 {
        return (1 / periods).cut();
    }
    let growth = (rate.clone() + 1).pow(periods);
    let units = (growth.clone() * &rate / (growth - 1)).units_at(ANNUITY_PLACES, Rounding::Truncation);
    let payment = Number { units, scale: ANNUITY_PLACES };
    // Where the growth is too large to hold, the payment is the interest alone.
    if payment.partial_cmp(&0).is_some() { payment } else { rate }
}

/// `PRESENT-VALUE`: what amounts that are due at the ends of successive periods are worth now.
pub fn present_value(rate: impl Numeric, amounts: impl IntoIterator<Item = Number>) -> Number {
    let factor = (rate.number() + 1).trimmed();
    let (mut growth, mut total) = (whole(1), whole(0));
    for amount in amounts {
        growth = growth * &factor;
        if growth.scale > RATE_PLACES {
            growth = Number { units: growth.rescaled(RATE_PLACES, Rounding::Truncation), scale: RATE_PLACES };
        }
        total = total + (amount / &growth).cut();
    }
    or_zero(total)
}
