//! Numeric fields.

use std::fmt;
use std::ops::{AddAssign, DivAssign, MulAssign, SubAssign};

use super::foreign::{self, Scrutiny};
use super::half_bytes;
use cobol_picture::{Encoding, Format};

use super::codec::{self, DigitCopy, How};
use super::store::Overflow;
use super::{Field, Layout, Store, binary, decimal, float, packed_sum, plain_bytes};
use crate::number::small::{self, Scaling, Small};
use crate::number::{Integer, Number, Numeric, Rounding, Term};
use crate::text::{Characters, Show};

/// A numeric field, in any usage. Write its type with [`pic!`](crate::pic).
///
/// It is `Copy` and takes the arithmetic and comparison operators. [`Store`] has its setters, and [`Numeric`] reads it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct NumberField<const SIZE: usize, const FORMAT: u64>([u8; SIZE]);

plain_bytes!([const SIZE: usize, const FORMAT: u64] NumberField<SIZE, FORMAT>);

/// The digits of a number as text, without its sign or point.
#[derive(Clone, Copy, Debug)]
pub struct Digits {
    buffer: [u8; 38],
    length: usize,
}

impl Characters for Digits {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn characters(&self) -> &[u8] {
        &self.buffer[..self.length]
    }
}

impl std::ops::Deref for Digits {
    type Target = crate::Text;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref(&self) -> &crate::Text {
        crate::Text::new(self.characters())
    }
}

impl Digits {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn of(bytes: &[u8], format: Format) -> Self {
        let mut buffer = [b'0'; 38];
        codec::spell(bytes, format, &mut buffer[..format.digits as usize]);
        Self { buffer, length: (format.digits + format.scale.min(0).unsigned_abs()) as usize }
    }
}

impl<const SIZE: usize, const FORMAT: u64> NumberField<SIZE, FORMAT> {
    /// The class test `NUMERIC`: whether the bytes are valid digits with a valid sign.
    pub fn is_numeric(&self) -> bool {
        codec::is_valid(&self.0, Self::FORMAT)
    }

    /// The value of a field that has no decimal places, to `match` on. With any, it does not compile.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn integer(self) -> i64 {
        const { assert!(Self::FORMAT.scale <= 0, "this field has decimal places, which `integer` would drop") };
        self.int()
    }

    /// The digits without the sign, as `MOVE` sends them to an alphanumeric item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn digits(self) -> Digits {
        Digits::of(&self.0, Self::FORMAT)
    }

    /// Lets `change` work on the digits of a DISPLAY item, as `INSPECT` does, and then puts the sign back.
    pub fn change_digits(&mut self, change: impl FnOnce(&mut crate::Text)) {
        let digits = &mut [0; 38][..Self::FORMAT.digits as usize];
        let negative = codec::spell(&self.0, Self::FORMAT, digits);
        change(crate::Text::new_mut(digits));
        self.0[decimal::digit_range(Self::FORMAT)].copy_from_slice(digits);
        foreign::put_sign(&mut self.0, Self::FORMAT, negative);
    }

    /// `MOVE` of a group to a `half_bytes` item: the low half of each byte is a digit, from the left, and zeros follow.
    pub fn set_low_halves(&mut self, text: impl crate::Alphanumeric) {
        const { assert!(half_bytes::handles(Self::FORMAT), "this needs a `half_bytes` item") };
        let half = |place| text.characters().get(place).map_or(0, |&byte| Self::FORMAT.conventions.split_sign(byte).0);
        half_bytes::fill(&mut self.0, Self::FORMAT, false, half);
    }

    /// The field itself, for `--set checks=all`: the run ends if it does not hold a number.
    #[must_use]
    #[track_caller]
    pub fn checked(self) -> Self {
        if const { Self::IS_WATCHED } {
            self.scrutinise::<true>();
        } else if !self.is_numeric() {
            crate::run::fault::raise(format!("{:?} is not numeric", crate::Text::new(&self.0)), None);
        }
        self
    }
}

/// Calls a function that the optimiser is to simplify on its own before it thinks of inlining it.
///
/// rustc would inline a thin wrapper earlier, and with it all the general code that it wraps. It cannot see through a
/// constant pointer, which LLVM gets as a plain call.
macro_rules! folded {
    (@any $argument:expr) => { _ };
    ($function:expr, $($argument:expr),+) => {
        (const { $function as fn($(folded!(@any $argument)),+) -> _ })($($argument),+)
    };
}

/// The codecs, compiled once for each format with that format folded in. The optimiser then inlines the small
/// result where it pays. Forcing the general code into every statement makes large programs slow to build.
impl<const SIZE: usize, const FORMAT: u64> NumberField<SIZE, FORMAT> {
    const IS_WARNED: bool = matches!(Self::FORMAT.conventions.invalid, cobol_picture::InvalidData::Warn);
    const IS_WATCHED: bool = !matches!(Self::FORMAT.conventions.invalid, cobol_picture::InvalidData::Lenient);
    const WRAPS: bool = matches!(Self::FORMAT.encoding, Encoding::WideBinary)
        && Self::FORMAT.scale == 0
        && !foreign::differs(Self::FORMAT);
    const ADDS_UNITS: bool = !Self::IS_WARNED && (Self::WRAPS || Self::SMALL.is_some());

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn scrutinise<const ARITHMETIC: bool>(&self) {
        if folded!(Self::is_reported::<ARITHMETIC>, self) {
            crate::run::invalid::report(&self.0, FORMAT);
        }
    }

    #[inline]
    fn is_reported<const ARITHMETIC: bool>(&self) -> bool {
        let scrutiny = if ARITHMETIC { Scrutiny::Arithmetic } else { Scrutiny::Transfer };
        // Reading the item comes next, and one warning is enough.
        let is_due = || {
            !Self::IS_WARNED
                || scrutiny == Scrutiny::Transfer
                || foreign::passes(&self.0, Self::FORMAT, Scrutiny::Transfer)
        };
        !foreign::passes(&self.0, Self::FORMAT, scrutiny) && is_due()
    }

    #[inline]
    fn units(&self) -> Integer {
        codec::read(&self.0, Self::FORMAT).units
    }

    #[inline]
    fn read_small(&self) -> i64 {
        codec::read_small(&self.0, Self::FORMAT)
    }

    #[inline]
    fn packed_digits(&self) -> u128 {
        decimal::load_packed(&self.0, Self::FORMAT)
    }

    #[inline]
    fn is_negative(&self) -> bool {
        decimal::is_negative(&self.0, Self::FORMAT)
    }

    #[inline]
    fn put(&mut self, units: i64, minus: bool) -> bool {
        codec::write_small(&mut self.0, Self::FORMAT, units, minus, Overflow::Cut)
    }

    #[inline]
    fn try_put(&mut self, units: i64) -> bool {
        codec::write_small(&mut self.0, Self::FORMAT, units, false, Overflow::Refuse)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put_small(&mut self, units: i64, minus: bool, overflow: Overflow) -> bool {
        if matches!(overflow, Overflow::Cut) {
            folded!(Self::put, self, units, minus)
        } else {
            folded!(Self::try_put, self, units)
        }
    }

    fn put_float(&mut self, value: &Number, rounding: Rounding, overflow: Overflow) -> bool {
        let mut bytes = self.0;
        let fits = float::write(&mut bytes, Self::FORMAT, value, rounding);
        if fits || overflow == Overflow::Cut {
            self.0 = bytes;
        }
        fits
    }

    #[inline]
    fn put_digits(&mut self, digits: [u8; SIZE], negative: bool) {
        self.0 = digits;
        decimal::blanks_to_zeros(&mut self.0);
        decimal::put_zoned_sign(&mut self.0, Self::FORMAT, negative);
    }

    #[inline]
    fn copy_foreign_digits<T: Numeric>(&mut self, source: &T) {
        foreign::copy_digits(&mut self.0, Self::FORMAT, source.stored_bytes(), const { stored::<T>() });
    }

    #[inline]
    fn add_packed(&mut self, digits: u128, minus: bool) {
        if !packed_sum::add(&mut self.0, Self::FORMAT, digits, minus) {
            add_packed_rarely(&mut self.0, FORMAT, digits, minus);
        }
    }

    #[inline]
    fn add_units(&mut self, units: i64) {
        if const { Self::WRAPS } {
            let sum = binary::read(&self.0, Self::FORMAT).wrapping_add(units.into());
            return binary::write(&mut self.0, Self::FORMAT, sum);
        }
        if const { packed_sum::suits(Self::FORMAT) } {
            if packed_sum::add_units(&mut self.0, Self::FORMAT, units) {
                return;
            }
        } else if let Some(sum) = self.read_small().checked_add(units) {
            self.put(sum, false);
            return;
        }
        add_rarely(&mut self.0, FORMAT, Integer::new(units));
    }

    /// ADD TO and SUBTRACT FROM. An integer that is cut to its bytes wraps, as its own two's complement does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn accumulate<T: Term>(&mut self, amount: T, subtract: bool) {
        self.check_operand();
        amount.check_operand();
        if const { !Self::IS_WARNED && T::STORED.is_some() && packed_sum::takes(Self::FORMAT, stored::<T>()) } {
            let (digits, negative) = amount.packed();
            return folded!(Self::add_packed, self, digits, negative != subtract);
        }
        if const { Self::ADDS_UNITS && is_added_as_units::<T, Self>(Self::WRAPS) } {
            let units = amount.small_units() * const { scaling::<T, Self>().factor() };
            return folded!(Self::add_units, self, if subtract { -units } else { units });
        }
        let amount = amount.number();
        if const {
            Self::ADDS_UNITS
                && (Self::WRAPS || packed_sum::suits(Self::FORMAT))
                && can_have_scale::<T>(Self::FORMAT.scale)
        } && amount.scale == Self::FORMAT.scale
        {
            return match if subtract { -amount } else { amount }.units.into_small() {
                Ok(units) => folded!(Self::add_units, self, units),
                Err(units) => add_rarely(&mut self.0, FORMAT, units),
            };
        }
        self.set(self.number().sum(amount, subtract));
    }
}

const fn scaling<From: Numeric, To: Store>() -> Scaling {
    Scaling::of(From::SMALL, To::FORMAT.scale)
}

/// Whether an amount can be scaled and negated without a check. Only one of the field's own scale `wraps` it.
const fn is_added_as_units<Amount: Numeric, To: Store>(wraps: bool) -> bool {
    scaling::<Amount, To>().is_exact()
        && matches!(Amount::SMALL, Some(small) if small.most <= i64::MAX.cast_unsigned())
        && (!wraps || can_have_scale::<Amount>(To::FORMAT.scale))
}

const fn can_have_scale<T: Numeric>(scale: i32) -> bool {
    !matches!(T::SMALL, Some(small) if small.scale != scale)
}

/// The format of `T`, if it is a field.
const fn stored<T: Numeric>() -> Format {
    match T::STORED {
        Some((_, format)) => format,
        None => Format::zoned(0),
    }
}

#[cold]
#[inline(never)]
fn add_rarely(bytes: &mut [u8], format: u64, units: Integer) {
    let format = Format::from_bits(format);
    let sum = codec::read(bytes, format).plus(Number { units, scale: format.scale });
    codec::store(bytes, format, sum, How { moved: false, ..How::MOVE });
}

#[cold]
#[inline(never)]
fn add_packed_rarely(bytes: &mut [u8], format: u64, digits: u128, minus: bool) {
    let units = decimal::from_packed_digits(digits, 18).cast_signed();
    add_rarely(bytes, format, Integer::new(if minus { -units } else { units }));
}

impl<const SIZE: usize, const FORMAT: u64> Field for NumberField<SIZE, FORMAT> {
    const LAYOUT: Layout = Layout::Number(Self::FORMAT);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn initialize(&mut self) {
        if !matches!(Self::FORMAT.encoding, Encoding::Index | Encoding::Pointer) {
            self.reset();
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reset(&mut self) {
        self.set(Number::new(0, Self::FORMAT.scale));
    }
}

impl<const SIZE: usize, const FORMAT: u64> Store for NumberField<SIZE, FORMAT> {
    const FORMAT: Format = Format::from_bits(FORMAT);

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn store<T: Numeric>(&mut self, value: T, rounding: Rounding, overflow: Overflow) -> bool {
        let moved = T::IS_MOVED && matches!((rounding, overflow), (Rounding::Truncation, Overflow::Cut));
        if const { half_bytes::handles(Self::FORMAT) && half_bytes::handles(stored::<T>()) } && moved {
            half_bytes::copy(&mut self.0, Self::FORMAT, value.stored_bytes(), const { stored::<T>() });
            return true;
        }
        if const { codec::is_copied(SIZE, Self::FORMAT, T::STORED) } && moved {
            self.0.copy_from_slice(value.stored_bytes());
            return true;
        }
        if const { T::STORED.is_some() && codec::are_zoned(Self::FORMAT, stored::<T>()) } && moved {
            if const { foreign::differs(Self::FORMAT) || foreign::differs(stored::<T>()) } {
                folded!(Self::copy_foreign_digits, self, &value);
            } else {
                let copy = const { DigitCopy::new(Self::FORMAT, stored::<T>()) };
                folded!(Self::put_digits, self, copy.apply(value.stored_bytes()), value.has_minus());
            }
            return true;
        }
        if const { Self::FORMAT.is_floating() } {
            return self.put_float(&value.number(), rounding, overflow);
        }
        if const { scaling::<T, Self>().is_exact() } {
            return self.put_small(value.small_units() * const { scaling::<T, Self>().factor() }, false, overflow);
        }
        if const { scaling::<T, Self>().drops_places() } {
            let units = value.small_units();
            let Some(kept) = small::divided(units, const { scaling::<T, Self>().factor() }, rounding) else {
                return false;
            };
            return self.put_small(kept, moved & (units < 0), overflow);
        }
        let (units, minus) = if const { T::IS_MOVED } {
            let value = value.number();
            let minus = moved && value.scale > Self::FORMAT.scale && value.units.is_negative();
            (value.rescaled(Self::FORMAT.scale, rounding), minus)
        } else {
            (value.units_at(Self::FORMAT.scale, rounding), false)
        };
        match units.into_small() {
            Ok(units) => self.put_small(units, minus, overflow),
            Err(units) => codec::write_slowly(&mut self.0, FORMAT, units, minus, overflow),
        }
    }

    /// With a mainframe's signs, text counts as an unsigned zoned item, whatever its characters are.
    #[track_caller]
    fn set_from_text(&mut self, text: impl crate::Alphanumeric) {
        let (text, conventions) = (text.characters(), Self::FORMAT.conventions);
        if const { matches!(Self::FORMAT.conventions.signs, cobol_picture::Signs::Ascii) } || text.is_empty() {
            return self.set(codec::parse(text, Self::FORMAT));
        }
        let text = &text[text
            .len()
            .saturating_sub(Self::FORMAT.digits as usize + Self::FORMAT.scale.min(0).unsigned_abs() as usize)..];
        let from = Format { conventions, ..Format::zoned(text.len() as u32) };
        if const { half_bytes::handles(Self::FORMAT) } {
            return half_bytes::copy(&mut self.0, Self::FORMAT, text, from);
        }
        if Self::FORMAT.encoding == Encoding::Zoned {
            return foreign::copy_digits(&mut self.0, Self::FORMAT, text, from);
        }
        if Self::IS_WATCHED && !foreign::passes(text, from, Scrutiny::Transfer) {
            crate::run::invalid::report(text, from.to_bits());
        }
        self.set(codec::read(text, from));
    }
}

impl<const SIZE: usize, const FORMAT: u64> Term for NumberField<SIZE, FORMAT> {}
impl<const SIZE: usize, const FORMAT: u64> Numeric for NumberField<SIZE, FORMAT> {
    const STORED: Option<(usize, Format)> = Some((SIZE, Self::FORMAT));
    const SMALL: Option<Small> = codec::smallness(SIZE, Self::FORMAT);

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn number(self) -> Number {
        if const { Self::FORMAT.is_floating() } {
            return float::read(&self.0, Self::FORMAT);
        }
        if const { Self::SMALL.is_some() } {
            return Number::new(self.small_units(), Self::FORMAT.scale);
        }
        if const { Self::IS_WATCHED } {
            self.scrutinise::<false>();
        }
        Number { units: folded!(Self::units, &self), scale: Self::FORMAT.scale }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn small_units(&self) -> i64 {
        if const { Self::IS_WATCHED } {
            self.scrutinise::<false>();
        }
        folded!(Self::read_small, self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn packed(&self) -> (u128, bool) {
        (folded!(Self::packed_digits, self), self.has_minus())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_minus(&self) -> bool {
        folded!(Self::is_negative, self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn check_operand(&self) {
        if const { Self::IS_WATCHED } {
            self.scrutinise::<true>();
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stored_bytes(&self) -> &[u8] {
        &self.0
    }
}

impl<const SIZE: usize, const FORMAT: u64> Show for NumberField<SIZE, FORMAT> {
    fn show(&self, line: &mut Vec<u8>) {
        codec::show(&self.0, Self::FORMAT, line);
    }
}

impl<const SIZE: usize, const FORMAT: u64> fmt::Display for NumberField<SIZE, FORMAT> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&codec::read_shortest(&self.0, Self::FORMAT), f)
    }
}

impl<T: Term, const SIZE: usize, const FORMAT: u64> AddAssign<T> for NumberField<SIZE, FORMAT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn add_assign(&mut self, amount: T) {
        self.accumulate(amount, false);
    }
}

impl<T: Term, const SIZE: usize, const FORMAT: u64> SubAssign<T> for NumberField<SIZE, FORMAT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn sub_assign(&mut self, amount: T) {
        self.accumulate(amount, true);
    }
}

impl<T: Term, const SIZE: usize, const FORMAT: u64> MulAssign<T> for NumberField<SIZE, FORMAT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn mul_assign(&mut self, factor: T) {
        self.set(*self * factor);
    }
}

impl<T: Term, const SIZE: usize, const FORMAT: u64> DivAssign<T> for NumberField<SIZE, FORMAT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn div_assign(&mut self, divisor: T) {
        self.set(*self / divisor);
    }
}
