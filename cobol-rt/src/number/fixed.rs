//! Series for the elementary functions, on big integers that count units of `2 ** -BITS`.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// The binary places of every value here, which are worth 154 decimal ones.
pub(super) const BITS: u64 = 512;

pub(super) fn one() -> BigInt {
    BigInt::one() << BITS
}

/// Rounds towards zero, so that the terms of a series die out whatever their sign.
pub(super) fn times(a: &BigInt, b: &BigInt) -> BigInt {
    let (sign, magnitude) = (a * b).into_parts();
    BigInt::from_biguint(sign, magnitude >> BITS)
}

/// `None` if `b` is zero.
pub(super) fn over(a: &BigInt, b: &BigInt) -> Option<BigInt> {
    (!b.is_zero()).then(|| (a << BITS) / b)
}

pub(super) fn root(a: &BigInt) -> BigInt {
    (a.abs() << BITS).sqrt()
}

/// `x + x³/3 + x⁵/5 ...`, where `next` turns one power into the next.
fn odd_series(mut power: BigInt, next: impl Fn(BigInt) -> BigInt) -> BigInt {
    let (mut sum, mut divisor) = (BigInt::zero(), 1u32);
    while !power.is_zero() {
        sum += &power / divisor;
        power = next(power);
        divisor += 2;
    }
    sum
}

/// π to any number of binary places, by Machin's formula.
pub(super) fn pi(bits: u64) -> BigInt {
    const GUARD: u64 = 24;
    let arccotangent = |n: i32| odd_series((BigInt::one() << (bits + GUARD)) / n, |power| power / -(n * n));
    (arccotangent(5) * 16 - arccotangent(239) * 4) >> GUARD
}

fn ln_2() -> BigInt {
    odd_series(one() / 3, |power| power / 9) * 2
}

/// The natural logarithm of the ratio of two positive integers.
pub(super) fn ln(numerator: BigInt, denominator: BigInt) -> BigInt {
    let twos = numerator.bits().cast_signed() - denominator.bits().cast_signed();
    let (numerator, denominator) = (numerator << (-twos).max(0), denominator << twos.max(0));
    // The ratio now lies between a half and two, and three square roots bring it close to one.
    let near_one = root(&root(&root(&over(&numerator, &denominator).unwrap_or_default())));
    let x = over(&(&near_one - one()), &(&near_one + one())).unwrap_or_default();
    let square = times(&x, &x);
    odd_series(x, |power| times(&power, &square)) * 16 + ln_2() * twos
}

/// `e ** x` as a value between a half and two, and the power of two that multiplies it.
/// `None` if that power is beyond an `i32`.
pub(super) fn exp(x: &BigInt) -> Option<(BigInt, i32)> {
    const HALVINGS: u32 = 12;
    let ln_2 = ln_2();
    let twos = (x / &ln_2).to_i32()?;
    let small = (x - ln_2 * twos) >> HALVINGS;
    let (mut sum, mut term, mut count) = (BigInt::zero(), one(), 0u32);
    while !term.is_zero() {
        sum += &term;
        count += 1;
        term = times(&term, &small) / count;
    }
    Some(((0..HALVINGS).fold(sum, |value, _| times(&value, &value)), twos))
}

/// The sine and cosine of an angle of at most one turn.
pub(super) fn sin_cos(angle: &BigInt) -> (BigInt, BigInt) {
    let (mut sine, mut cosine, mut term, mut count) = (BigInt::zero(), BigInt::zero(), one(), 0u32);
    while !term.is_zero() {
        match count % 4 {
            0 => cosine += &term,
            1 => sine += &term,
            2 => cosine -= &term,
            _ => sine -= &term,
        }
        count += 1;
        term = times(&term, angle) / count;
    }
    (sine, cosine)
}

/// The angle of the point `(x, y)`, where `x` is not negative.
pub(super) fn angle(mut x: BigInt, y: &BigInt) -> BigInt {
    const HALVINGS: u32 = 4;
    for _ in 0..HALVINGS {
        x += (&x * &x + y * y).sqrt();
    }
    let tangent = over(y, &x).unwrap_or_default();
    let square = -times(&tangent, &tangent);
    odd_series(tangent, |power| times(&power, &square)) << HALVINGS
}
