//! Numeric fields.

use std::fmt;
use std::ops::{AddAssign, DivAssign, MulAssign, SubAssign};

use super::foreign::{self, Scrutiny};
use super::half_bytes;
use cobol_picture::{Encoding, Format};

use super::codec::{self, How};
use super::store::Overflow;
use super::{Field, Layout, Store, binary, decimal, float, packed_sum, plain_bytes};
use crate::number::{Integer, Number, Numeric, Rounding, Term};
use crate::run::Show;
use crate::text::Characters;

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
            self.scrutinise(Scrutiny::Arithmetic);
        } else if !self.is_numeric() {
            crate::run::fault::raise(format!("{:?} is not numeric", crate::Text::new(&self.0)), None);
        }
        self
    }
}

/// The codecs, compiled once for each format with that format folded in. The optimiser then inlines the small
/// result where it pays. Forcing the general code into every statement made large programs slow to build.
impl<const SIZE: usize, const FORMAT: u64> NumberField<SIZE, FORMAT> {
    const IS_WARNED: bool = matches!(Self::FORMAT.conventions.invalid, cobol_picture::InvalidData::Warn);
    const IS_WATCHED: bool = !matches!(Self::FORMAT.conventions.invalid, cobol_picture::InvalidData::Lenient);

    #[inline]
    #[track_caller]
    fn scrutinise(&self, scrutiny: Scrutiny) {
        // Reading the item comes next, and one warning is enough.
        let is_due = || {
            !Self::IS_WARNED
                || scrutiny == Scrutiny::Transfer
                || foreign::passes(&self.0, Self::FORMAT, Scrutiny::Transfer)
        };
        if !foreign::passes(&self.0, Self::FORMAT, scrutiny) && is_due() {
            crate::run::invalid::report(&self.0, FORMAT);
        }
    }

    #[inline]
    fn units(&self) -> Integer {
        codec::read(&self.0, Self::FORMAT).units
    }

    #[inline]
    fn put(&mut self, units: Integer, minus: bool) -> bool {
        codec::write(&mut self.0, Self::FORMAT, units, minus, Overflow::Cut)
    }

    #[inline]
    fn try_put(&mut self, units: Integer) -> bool {
        codec::write(&mut self.0, Self::FORMAT, units, false, Overflow::Refuse)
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
    fn copy_digits<T: Numeric>(&mut self, source: &T) {
        codec::copy_digits(&mut self.0, Self::FORMAT, source.stored_bytes(), const { stored::<T>() });
    }

    #[inline]
    fn add_packed<T: Numeric>(&mut self, amount: &T, subtract: bool) {
        if !packed_sum::add_packed(&mut self.0, Self::FORMAT, amount.stored_bytes(), const { stored::<T>() }, subtract)
        {
            add_rarely(&mut self.0, FORMAT, if subtract { -amount.number() } else { amount.number() });
        }
    }

    #[inline]
    fn add_units(&mut self, units: Integer) {
        let format = Self::FORMAT;
        match units.small() {
            Some(units) if format.encoding == Encoding::WideBinary => {
                let sum = binary::read(&self.0, format).wrapping_add(units.into());
                binary::write(&mut self.0, format, sum);
            }
            Some(units) if packed_sum::suits(format) && packed_sum::add_units(&mut self.0, format, units) => {}
            _ => add_rarely(&mut self.0, FORMAT, Number { units, scale: format.scale }),
        }
    }

    /// ADD TO and SUBTRACT FROM. An integer that is cut to its bytes wraps, as its own two's complement does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn accumulate<T: Term>(&mut self, amount: T, subtract: bool) {
        self.check_operand();
        amount.check_operand();
        if const { !Self::IS_WARNED && T::STORED.is_some() && packed_sum::takes(Self::FORMAT, stored::<T>()) } {
            return self.add_packed(&amount, subtract);
        }
        let amount = if subtract { -amount.number() } else { amount.number() };
        let in_place = const {
            let format = Self::FORMAT;
            packed_sum::suits(format)
                || matches!(format.encoding, Encoding::WideBinary) && format.scale == 0 && !foreign::differs(format)
        };
        if in_place && !Self::IS_WARNED && amount.scale == Self::FORMAT.scale {
            self.add_units(amount.units);
        } else {
            self.set(self.number().plus(amount));
        }
    }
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
fn add_rarely(bytes: &mut [u8], format: u64, amount: Number) {
    let format = Format::from_bits(format);
    codec::store(bytes, format, codec::read(bytes, format).plus(amount), How { moved: false, ..How::MOVE });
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
            self.copy_digits(&value);
            return true;
        }
        if const { Self::FORMAT.is_floating() } {
            return self.put_float(&value.number(), rounding, overflow);
        }
        let (units, minus) = if const { T::IS_MOVED } {
            let value = value.number();
            let minus = moved && value.scale > Self::FORMAT.scale && value.units.is_negative();
            (value.rescaled(Self::FORMAT.scale, rounding), minus)
        } else {
            (value.units_at(Self::FORMAT.scale, rounding), false)
        };
        if overflow == Overflow::Cut { self.put(units, minus) } else { self.try_put(units) }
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn number(self) -> Number {
        if const { Self::FORMAT.is_floating() } {
            return float::read(&self.0, Self::FORMAT);
        }
        if const { Self::IS_WATCHED } {
            self.scrutinise(Scrutiny::Transfer);
        }
        Number { units: self.units(), scale: Self::FORMAT.scale }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn check_operand(&self) {
        if const { Self::IS_WATCHED } {
            self.scrutinise(Scrutiny::Arithmetic);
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
