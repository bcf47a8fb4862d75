//! An integer of any size that costs what an `i64` does while it fits one.
//!
//! It is two machine words, and every operation takes it by value, so that once the operations are inlined it lives
//! in registers. Only an overflow leaves that path.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Rounding;

/// No result may have more bits than this, which bounds the time and memory of one statement.
const MAX_BITS: u64 = 1 << 16;

#[derive(Clone, Debug)]
pub struct Integer {
    small: i64,
    large: Option<Box<Large>>,
}

#[derive(Clone, Debug)]
enum Large {
    Wide(i128),
    Big(BigInt),
    /// What a division by zero gives, and all that is computed from it.
    Undefined,
}

const POWERS: [i64; 19] = {
    let mut powers = [1; 19];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

impl Integer {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn new(small: i64) -> Self {
        Self { small, large: None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn from_wide(value: i128) -> Self {
        match i64::try_from(value) {
            Ok(small) => Self::new(small),
            Err(_) => Self::boxed_wide(value),
        }
    }

    #[cold]
    fn boxed_wide(value: i128) -> Self {
        Self { small: 0, large: Some(Box::new(Large::Wide(value))) }
    }

    pub(crate) fn from_big(value: BigInt) -> Self {
        match value.to_i128() {
            Some(wide) => Self::from_wide(wide),
            None if value.bits() > MAX_BITS => Self::undefined(),
            None => Self { small: 0, large: Some(Box::new(Large::Big(value))) },
        }
    }

    #[cold]
    pub(crate) fn undefined() -> Self {
        Self { small: 0, large: Some(Box::new(Large::Undefined)) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn power_of_ten(exponent: u32) -> Self {
        match POWERS.get(exponent as usize) {
            Some(&power) => Self::new(power),
            None => Self::large_power_of_ten(exponent),
        }
    }

    #[cold]
    fn large_power_of_ten(exponent: u32) -> Self {
        match 10i128.checked_pow(exponent) {
            Some(power) => Self::from_wide(power),
            None if u64::from(exponent) > MAX_BITS => Self::undefined(),
            None => Self::from_big(BigInt::from(10).pow(exponent)),
        }
    }

    /// The value if it fits an `i64`, or else `self` again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn into_small(self) -> Result<i64, Self> {
        if self.large.is_none() { Ok(self.small) } else { Err(self) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn small(&self) -> Option<i64> {
        self.large.is_none().then_some(self.small)
    }

    pub(crate) fn wide(&self) -> Option<i128> {
        match self.large.as_deref() {
            None => Some(self.small.into()),
            Some(&Large::Wide(wide)) => Some(wide),
            Some(_) => None,
        }
    }

    /// `None` if the value is undefined.
    pub(crate) fn into_big(self) -> Option<BigInt> {
        match self.large.map(|large| *large) {
            None => Some(self.small.into()),
            Some(Large::Wide(wide)) => Some(wide.into()),
            Some(Large::Big(big)) => Some(big),
            Some(Large::Undefined) => None,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_negative(&self) -> bool {
        match self.large.as_deref() {
            None => self.small < 0,
            Some(large) => large.is_negative(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn plus(self, other: Self) -> Self {
        match self.both(&other).and_then(|(a, b)| a.checked_add(b)) {
            Some(sum) => Self::new(sum),
            None => self.slowly(other, i128::checked_add, |a, b| a + b),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn minus(self, other: Self) -> Self {
        match self.both(&other).and_then(|(a, b)| a.checked_sub(b)) {
            Some(difference) => Self::new(difference),
            None => self.slowly(other, i128::checked_sub, |a, b| a - b),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn times(self, other: Self) -> Self {
        match self.both(&other).and_then(|(a, b)| a.checked_mul(b)) {
            Some(product) => Self::new(product),
            None => self.slowly(other, i128::checked_mul, |a, b| a * b),
        }
    }

    /// Multiplies by ten to the power `places`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn shifted(self, places: u32) -> Self {
        if places == 0 { self } else { self.times(Self::power_of_ten(places)) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn divided(self, divisor: Self, rounding: Rounding) -> Self {
        match self.both(&divisor) {
            Some((a, b)) if b > 0 && rounding != Rounding::Prohibited => {
                let (quotient, rest) = (a / b, (a % b).abs());
                let away = rest != 0 && rounding.goes_away(rest.cmp(&(b - rest)), a < 0, quotient & 1 == 1);
                Self::new(quotient + i64::from(away) * (a >> 63 | 1))
            }
            _ => self.divided_slowly(divisor, rounding),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn compare(self, other: Self) -> Option<Ordering> {
        match self.both(&other) {
            Some((a, b)) => Some(a.cmp(&b)),
            None => self.compare_slowly(other),
        }
    }

    /// The low-order part that fits under `modulus`, with the sign of `self`, and whether that is all of it.
    pub(crate) fn low_part(self, modulus: u128) -> Option<(u128, bool)> {
        match self.wide() {
            Some(wide) => Some((wide.unsigned_abs() % modulus, wide.unsigned_abs() < modulus)),
            None => Some(((self.into_big()?.abs() % modulus).to_u128()?, false)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn both(&self, other: &Self) -> Option<(i64, i64)> {
        self.small().zip(other.small())
    }

    #[cold]
    #[inline(never)]
    fn slowly(self, other: Self, wide: fn(i128, i128) -> Option<i128>, big: fn(BigInt, BigInt) -> BigInt) -> Self {
        if let Some(result) = self.wide().zip(other.wide()).and_then(|(a, b)| wide(a, b)) {
            return Self::from_wide(result);
        }
        self.into_big().zip(other.into_big()).map_or_else(Self::undefined, |(a, b)| Self::from_big(big(a, b)))
    }

    #[cold]
    #[inline(never)]
    fn divided_slowly(self, divisor: Self, rounding: Rounding) -> Self {
        let result = match self.wide().zip(divisor.wide()) {
            Some((a, b)) if a != i128::MIN && b != i128::MIN => divide(a, b, rounding).map(Self::from_wide),
            _ => self.into_big().zip(divisor.into_big()).and_then(|(a, b)| divide(a, b, rounding)).map(Self::from_big),
        };
        result.unwrap_or_else(Self::undefined)
    }

    #[cold]
    #[inline(never)]
    fn compare_slowly(self, other: Self) -> Option<Ordering> {
        match self.wide().zip(other.wide()) {
            Some((a, b)) => Some(a.cmp(&b)),
            None => Some(self.into_big()?.cmp(&other.into_big()?)),
        }
    }
}

impl Large {
    #[cold]
    fn is_negative(&self) -> bool {
        match self {
            Self::Wide(wide) => *wide < 0,
            Self::Big(big) => big.is_negative(),
            Self::Undefined => false,
        }
    }
}

fn divide<T: Signed + Clone + Ord + From<u8>>(dividend: T, divisor: T, rounding: Rounding) -> Option<T> {
    if divisor.is_zero() {
        return None;
    }
    let negative = dividend.is_negative() != divisor.is_negative();
    let quotient = dividend.clone() / divisor.clone();
    let rest = (dividend - quotient.clone() * divisor.clone()).abs();
    if rest.is_zero() || rounding == Rounding::Truncation {
        return Some(quotient);
    }
    if rounding == Rounding::Prohibited {
        return None;
    }
    let odd = !Zero::is_zero(&(quotient.clone() % T::from(2)));
    let step = T::from(rounding.goes_away(rest.cmp(&(divisor.abs() - rest.clone())), negative, odd).into());
    Some(if negative { quotient - step } else { quotient + step })
}
