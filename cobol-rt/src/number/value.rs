//! The value of an arithmetic expression, and what can stand in one.

use std::cmp::Ordering;
use std::fmt;

use cobol_picture::Format;
use num_traits::Signed;
use rust_decimal::Decimal;

use super::small::{Scaling, Small};
use super::{Integer, Rounding, Term};

/// An exact decimal of any size: what `+`, `-` and `*` on numeric fields give.
///
/// A division by zero gives an undefined number. So does all arithmetic on one, and storing one is a size error.
///
/// ```
/// use cobol_rt::prelude::*;
///
/// assert_eq!((dec!(0.1) + dec!(0.2)).to_string(), "0.3");
/// ```
#[derive(Clone)]
pub struct Number {
    pub(crate) units: Integer,
    pub(crate) scale: i32,
}

/// A number that was written down, and not worked out: a [`dec!`](crate::dec) literal, or what an edited field shows.
#[derive(Clone, Copy, Debug)]
pub struct Constant {
    units: i128,
    scale: i32,
}

impl Constant {
    /// The number `units` divided by ten to the power `scale`.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(units: i128, scale: i32) -> Self {
        Self { units, scale }
    }
}

/// Anything with a numeric value: a numeric field, an integer, a [`Decimal`], a literal, or the result of arithmetic.
pub trait Numeric: Clone {
    /// Whether storing it follows MOVE, which looks at the digits that it cuts off, and not the arithmetic verbs.
    #[doc(hidden)]
    const IS_MOVED: bool = true;

    /// The size and format of a field, which a MOVE may copy without reading it as a number.
    #[doc(hidden)]
    const STORED: Option<(usize, Format)> = None;

    /// For a type whose [`small_units`](Self::small_units) can stand for its value: their scale and their bound.
    #[doc(hidden)]
    const SMALL: Option<Small> = None;

    /// The exact value.
    fn number(self) -> Number;

    /// The whole part, or the nearest `i64` to it. An undefined number gives zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn int(self) -> i64 {
        if const { Scaling::of(Self::SMALL, 0).is_exact() } {
            return self.small_units() * const { Scaling::of(Self::SMALL, 0).factor() };
        }
        self.units_at(0, Rounding::Truncation).into_small().unwrap_or_else(saturated)
    }

    /// The value as a [`Decimal`], rounded to the 28 digits of one; `None` if it is too large or undefined.
    #[track_caller]
    fn decimal(self) -> Option<Decimal> {
        self.number().to_decimal()
    }

    /// `self ** exponent`. It is undefined where there is no real result.
    #[track_caller]
    fn pow(self, exponent: impl Numeric) -> Number {
        self.check_operand();
        exponent.check_operand();
        super::power::raise(self.number(), exponent.number())
    }

    /// [`pow`](Self::pow) as in COBOL-74, where zero has only positive powers.
    #[track_caller]
    fn strict_pow(self, exponent: impl Numeric) -> Number {
        self.check_operand();
        exponent.check_operand();
        let (base, exponent) = (self.number(), exponent.number());
        if base == 0 && exponent <= 0 { Number::undefined() } else { super::power::raise(base, exponent) }
    }

    /// The value in units of the given decimal place.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn units_at(self, scale: i32, rounding: Rounding) -> Integer {
        self.number().rescaled(scale, rounding)
    }

    /// The value of a [`SMALL`](Self::SMALL) type, in units of its last place.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn small_units(&self) -> i64 {
        0
    }

    /// Reports a field that arithmetic is about to use, if it holds no number and its type says so.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn check_operand(&self) {}

    /// The digits of a packed field, one in a half-byte, and whether it is negative.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn packed(&self) -> (u128, bool) {
        (0, false)
    }

    /// Whether a zoned field has a minus sign, which even a zero may have.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_minus(&self) -> bool {
        false
    }

    /// The bytes of a field.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stored_bytes(&self) -> &[u8] {
        &[]
    }
}

#[cold]
fn saturated(large: Integer) -> i64 {
    large.into_big().map_or(0, |big| if big.is_negative() { i64::MIN } else { i64::MAX })
}

impl Number {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn new(units: i64, scale: i32) -> Self {
        Self { units: Integer::new(units), scale }
    }

    pub(crate) fn undefined() -> Self {
        Self { units: Integer::undefined(), scale: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rescaled(self, scale: i32, rounding: Rounding) -> Integer {
        let places = scale.abs_diff(self.scale);
        if scale >= self.scale {
            self.units.shifted(places)
        } else {
            self.units.divided(Integer::new(1), (0, places), rounding)
        }
    }

    /// The places that each number lacks of the finer of their scales, and that scale.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn alignment(&self, other: &Self) -> ((u32, u32), i32) {
        let scale = if self.scale > other.scale { self.scale } else { other.scale };
        ((scale.wrapping_sub(self.scale).cast_unsigned(), scale.wrapping_sub(other.scale).cast_unsigned()), scale)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn sum(self, other: Self, subtract: bool) -> Self {
        let (places, scale) = self.alignment(&other);
        Self { units: self.units.sum(other.units, places, subtract), scale }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn plus(self, other: Self) -> Self {
        self.sum(other, false)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn minus(self, other: Self) -> Self {
        self.sum(other, true)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn times(self, other: Self) -> Self {
        Self { scale: self.scale.saturating_add(other.scale), units: self.units.times(other.units) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn compare(self, other: Self) -> Option<Ordering> {
        let (places, _) = self.alignment(&other);
        self.units.compare(other.units, places)
    }

    /// The same value without zeros at the end of its fraction.
    pub(crate) fn trimmed(mut self) -> Self {
        for places in [32, 16, 8, 4, 2, 1] {
            while self.scale >= places {
                let shorter = self.clone().rescaled(self.scale - places, Rounding::Truncation);
                if shorter.clone().compare(self.units.clone(), (places.unsigned_abs(), 0)) != Some(Ordering::Equal) {
                    break;
                }
                self = Self { units: shorter, scale: self.scale - places };
            }
        }
        self
    }

    /// The shortest decimal that reads back as `value`.
    pub(crate) fn from_float(value: impl fmt::LowerExp) -> Self {
        let text = format!("{value:e}");
        let parsed = text.split_once('e').and_then(|(mantissa, exponent)| {
            let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
            Some(Self::new(mantissa.replace('.', "").parse().ok()?, places as i32 - exponent.parse::<i32>().ok()?))
        });
        parsed.unwrap_or_else(Self::undefined)
    }

    /// The nearest `f64`; not a number if `self` is undefined.
    pub(crate) fn to_float(&self) -> f64 {
        let text = self.units.clone().into_big().map(|units| format!("{units}e{}", -i64::from(self.scale)));
        text.and_then(|text| text.parse().ok()).unwrap_or(f64::NAN)
    }

    fn to_decimal(&self) -> Option<Decimal> {
        (0..=self.scale.clamp(0, 28)).rev().find_map(|scale| {
            let units = self.clone().rescaled(scale, Rounding::NearestAwayFromZero).wide()?;
            Decimal::try_from_i128_with_scale(units, scale.unsigned_abs()).ok()
        })
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.scale.max(0);
        let Some(units) = self.clone().rescaled(places, Rounding::Truncation).into_big() else {
            return f.pad("undefined");
        };
        let places = places.unsigned_abs() as usize;
        let mut digits = units.magnitude().to_string();
        digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
        if places > 0 {
            digits.insert(digits.len() - places, '.');
        }
        f.pad_integral(!units.is_negative(), "", &digits)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Term for Number {}
impl Numeric for Number {
    const IS_MOVED: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number(self) -> Number {
        self
    }
}

impl Term for Constant {}
impl Numeric for Constant {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number(self) -> Number {
        Number { units: Integer::from_wide(self.units), scale: self.scale }
    }
}

impl Term for Decimal {}
impl Numeric for Decimal {
    fn number(self) -> Number {
        Constant::new(self.mantissa(), self.scale().cast_signed()).number()
    }
}

impl<T: Term> Term for &T {}
impl<T: Numeric> Numeric for &T {
    const IS_MOVED: bool = T::IS_MOVED;
    const STORED: Option<(usize, Format)> = T::STORED;
    const SMALL: Option<Small> = T::SMALL;

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn small_units(&self) -> i64 {
        T::small_units(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn number(self) -> Number {
        self.clone().number()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn check_operand(&self) {
        T::check_operand(self);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn units_at(self, scale: i32, rounding: Rounding) -> Integer {
        self.clone().units_at(scale, rounding)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn packed(&self) -> (u128, bool) {
        T::packed(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_minus(&self) -> bool {
        T::has_minus(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stored_bytes(&self) -> &[u8] {
        T::stored_bytes(self)
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Term for $integer {}
        impl Numeric for $integer {
            const SMALL: Option<Small> = if <$integer>::MAX as i128 <= i64::MAX as i128 {
                Some(Small { scale: 0, most: <$integer>::MAX as u64 + 1 })
            } else {
                None
            };

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn small_units(&self) -> i64 {
                *self as i64
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn number(self) -> Number {
                if const { Self::SMALL.is_some() } {
                    return Number::new(self as i64, 0);
                }
                Number { units: Integer::from_wide(self as i128), scale: 0 }
            }
        }
    )*};
}

integers!(i32, i64, i128, u32, u64, usize);
