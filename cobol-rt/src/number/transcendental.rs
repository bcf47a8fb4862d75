//! Roots, logarithms, exponentials and trigonometry on decimals.
//!
//! Each is worked out to some 150 digits and rounded to 96, as many as GnuCOBOL keeps. So a result that is a short
//! decimal comes out exact. Outside its domain a function gives an undefined number.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::fixed::{self, BITS};
use super::{Integer, Number};

/// The significant digits of a result.
const DIGITS: i64 = 96;
/// The decimal places of a fixed-point value that the errors of the series do not reach.
const SOUND_PLACES: i64 = 140;
/// Decimal exponents beyond this, either way, are not worked with.
const MAX_EXPONENT: u32 = 20_000;
/// An exponential beyond this power of two is too large to hold, and one below its reciprocal is zero.
const MAX_TWOS: i32 = 60_000;

fn ten_to(exponent: i64) -> BigInt {
    BigInt::from(10).pow(u32::try_from(exponent).unwrap_or(0))
}

/// A number as a numerator and a positive denominator.
fn ratio(number: Number) -> Option<(BigInt, BigInt)> {
    let scale = (number.scale.unsigned_abs() <= MAX_EXPONENT).then_some(i64::from(number.scale))?;
    Some((number.units.into_big()? * ten_to(-scale), ten_to(scale)))
}

fn to_fixed(number: Number) -> Option<BigInt> {
    let (numerator, denominator) = ratio(number)?;
    fixed::over(&numerator, &denominator)
}

/// A ratio with a positive denominator, rounded to [`DIGITS`] significant digits or to `max_places`.
fn rounded(numerator: &BigInt, denominator: &BigInt, max_places: i64) -> Number {
    let twos = numerator.bits().cast_signed() - denominator.bits().cast_signed();
    let scaled = |places: i64| (numerator.abs() * ten_to(places), denominator * ten_to(-places));
    // The estimate from the lengths in bits gives a digit or two too many.
    let mut places = (DIGITS + 1 - (twos * 30_103).div_euclid(100_000)).min(max_places);
    let (mut top, mut bottom) = scaled(places);
    let limit = ten_to(DIGITS);
    while top >= &bottom * &limit {
        bottom *= 10;
        places -= 1;
    }
    top = (top * 2 + &bottom) / (bottom * 2) * ten_to(-places) * numerator.signum();
    Number { units: Integer::from_big(top), scale: places.max(0) as i32 }.trimmed()
}

fn from_fixed(value: Option<BigInt>) -> Number {
    value.map_or_else(Number::undefined, |value| rounded(&value, &fixed::one(), SOUND_PLACES))
}

pub(crate) fn pi() -> Number {
    from_fixed(Some(fixed::pi(BITS)))
}

pub(crate) fn sqrt(number: Number) -> Number {
    match ratio(number) {
        Some((numerator, _)) if numerator.is_zero() => Number::new(0, 0),
        Some((numerator, denominator)) if numerator.is_positive() => {
            rounded(&((numerator * &denominator) << (2 * BITS)).sqrt(), &(denominator << BITS), i64::MAX)
        }
        _ => Number::undefined(),
    }
}

fn fixed_ln(number: Number) -> Option<BigInt> {
    let (numerator, denominator) = ratio(number)?;
    numerator.is_positive().then(|| fixed::ln(numerator, denominator))
}

pub(crate) fn ln(number: Number) -> Number {
    from_fixed(fixed_ln(number))
}

pub(crate) fn log10(number: Number) -> Number {
    from_fixed(fixed_ln(number).and_then(|ln| fixed::over(&ln, &fixed::ln(10.into(), 1.into()))))
}

fn exponential(x: Option<BigInt>) -> Number {
    let Some(x) = x else { return Number::undefined() };
    match fixed::exp(&x) {
        Some((value, twos)) if (-MAX_TWOS..=MAX_TWOS).contains(&twos) => {
            rounded(&(value << twos.max(0)), &(fixed::one() << (-twos).max(0)), i64::MAX)
        }
        _ if x.is_negative() => Number::new(0, 0),
        _ => Number::undefined(),
    }
}

pub(crate) fn exp(number: Number) -> Number {
    exponential(to_fixed(number))
}

/// A positive base to any power.
pub(super) fn power(base: Number, exponent: Number) -> Number {
    if exponent == Number::new(5, 1) {
        return sqrt(base);
    }
    if base == 1 {
        return base;
    }
    exponential(fixed_ln(base).zip(ratio(exponent)).map(|(ln, (numerator, denominator))| ln * numerator / denominator))
}

fn sin_cos(angle: Number) -> Option<(BigInt, BigInt)> {
    let (numerator, denominator) = ratio(angle)?;
    // Taking whole turns from a large angle costs as many places as the angle has digits.
    let extra = numerator.bits().saturating_sub(denominator.bits());
    let within_turn = ((numerator << (BITS + extra)) / denominator) % (fixed::pi(BITS + extra) * 2);
    Some(fixed::sin_cos(&(within_turn >> extra)))
}

pub(crate) fn sin(angle: Number) -> Number {
    from_fixed(sin_cos(angle).map(|(sine, _)| sine))
}

pub(crate) fn cos(angle: Number) -> Number {
    from_fixed(sin_cos(angle).map(|(_, cosine)| cosine))
}

pub(crate) fn tan(angle: Number) -> Number {
    from_fixed(sin_cos(angle).and_then(|(sine, cosine)| fixed::over(&sine, &cosine)))
}

pub(crate) fn atan(number: Number) -> Number {
    from_fixed(to_fixed(number).map(|tangent| fixed::angle(fixed::one(), &tangent)))
}

fn fixed_asin(number: Number) -> Option<BigInt> {
    let sine = to_fixed(number)?;
    let cosine_squared = (BigInt::one() << (2 * BITS)) - &sine * &sine;
    (!cosine_squared.is_negative()).then(|| fixed::angle(cosine_squared.sqrt(), &sine))
}

pub(crate) fn asin(number: Number) -> Number {
    from_fixed(fixed_asin(number))
}

pub(crate) fn acos(number: Number) -> Number {
    from_fixed(fixed_asin(number).map(|asin| fixed::pi(BITS - 1) - asin))
}
