//! Numeric fields.

use std::fmt;
use std::ops::{AddAssign, DivAssign, MulAssign, SubAssign};

use cobol_picture::{Encoding, Format};

use super::codec::{self, How};
use super::store::Overflow;
use super::{Field, Layout, Store, binary, decimal, packed_sum, plain_bytes};
use crate::number::{Number, Numeric, Quotient, Rounding, Term};
use crate::run::Show;
use crate::text::Characters;

/// A numeric field, in any usage. Write its type with [`pic!`](crate::pic).
///
/// It is `Copy` and takes the arithmetic and comparison operators. [`Store`] has its setters, and [`Numeric`] reads it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct NumberField<const SIZE: usize, const FORMAT: u32>([u8; SIZE]);

plain_bytes!([const SIZE: usize, const FORMAT: u32] NumberField<SIZE, FORMAT>);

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
    fn of(bytes: &[u8], format: Format) -> Self {
        let mut buffer = [b'0'; 38];
        codec::spell(bytes, format, &mut buffer[..format.digits as usize]);
        Self { buffer, length: (format.digits + format.scale.min(0).unsigned_abs()) as usize }
    }
}

impl<const SIZE: usize, const FORMAT: u32> NumberField<SIZE, FORMAT> {
    /// The class test `NUMERIC`: whether the bytes are valid digits with a valid sign.
    pub fn is_numeric(&self) -> bool {
        codec::is_valid(&self.0, Self::FORMAT)
    }

    /// The value of a field that has no decimal places, to `match` on. With any, it does not compile.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
        let negative = decimal::is_negative(&self.0, Self::FORMAT);
        let mut digits = self.digits();
        let digits = &mut digits.buffer[..Self::FORMAT.digits as usize];
        change(crate::Text::new_mut(digits));
        self.0[decimal::digit_range(Self::FORMAT)].copy_from_slice(digits);
        decimal::put_zoned_sign(&mut self.0, Self::FORMAT, negative);
    }

    /// The field itself, for `--set checks=all`: the run ends if it does not hold a number.
    #[must_use]
    #[track_caller]
    pub fn checked(self) -> Self {
        if !self.is_numeric() {
            crate::run::fault::raise(format!("{:?} is not numeric", crate::Text::new(&self.0)), None);
        }
        self
    }
}

/// ADD TO and SUBTRACT FROM. An integer that is cut to its bytes wraps, as its own two's complement does.
#[cfg_attr(not(debug_assertions), inline(always))]
fn accumulate(bytes: &mut [u8], format: Format, amount: impl Term, subtract: bool) {
    if packed_sum::suits(format)
        && let Some((source, from)) = amount.stored()
        && packed_sum::add_packed(bytes, format, source, from, subtract)
    {
        return;
    }
    add_number(bytes, format, if subtract { -amount.number() } else { amount.number() });
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn add_number(bytes: &mut [u8], format: Format, amount: Number) {
    if let Some(units) = amount.units.small() {
        if format.encoding == Encoding::WideBinary && format.scale == 0 && amount.scale == 0 {
            return binary::write(bytes, format, binary::read(bytes, format).wrapping_add(units.into()));
        }
        if packed_sum::suits(format) && amount.scale == format.scale {
            if !packed_sum::add_units(bytes, format, units) {
                add_rarely(bytes, format.to_bits(), amount);
            }
            return;
        }
    }
    add_plainly(bytes, format, amount);
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn add_plainly(bytes: &mut [u8], format: Format, amount: Number) {
    codec::store(bytes, format, codec::read(bytes, format).plus(amount), How { moved: false, ..How::MOVE });
}

#[cold]
#[inline(never)]
fn add_rarely(bytes: &mut [u8], format: u32, amount: Number) {
    add_plainly(bytes, Format::from_bits(format), amount);
}

impl<const SIZE: usize, const FORMAT: u32> Field for NumberField<SIZE, FORMAT> {
    const LAYOUT: Layout = Layout::Number(Self::FORMAT);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn initialize(&mut self) {
        if !matches!(Self::FORMAT.encoding, Encoding::Index | Encoding::Pointer) {
            self.reset();
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reset(&mut self) {
        codec::store(&mut self.0, Self::FORMAT, Number::new(0, Self::FORMAT.scale), How::MOVE);
    }
}

impl<const SIZE: usize, const FORMAT: u32> Store for NumberField<SIZE, FORMAT> {
    const FORMAT: Format = Format::from_bits(FORMAT);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store<T: Numeric>(&mut self, value: T, rounding: Rounding, overflow: Overflow) -> bool {
        store(&mut self.0, Self::FORMAT, value, rounding, overflow)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn store<T: Numeric>(bytes: &mut [u8], format: Format, value: T, rounding: Rounding, overflow: Overflow) -> bool {
    let moved = T::IS_MOVED && matches!((rounding, overflow), (Rounding::Truncation, Overflow::Cut));
    match value.stored() {
        Some((source, from)) if moved => {
            codec::transfer(bytes, format, source, from);
            true
        }
        _ if moved || matches!(format.encoding, Encoding::Float) => {
            codec::store(bytes, format, value.number(), How { rounding, overflow, moved })
        }
        _ => codec::write(bytes, format, value.units_at(format.scale, rounding), false, overflow),
    }
}

impl<const SIZE: usize, const FORMAT: u32> Term for NumberField<SIZE, FORMAT> {}
impl<const SIZE: usize, const FORMAT: u32> Numeric for NumberField<SIZE, FORMAT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number(self) -> Number {
        codec::read(&self.0, Self::FORMAT)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stored(&self) -> Option<(&[u8], Format)> {
        Some((&self.0, Self::FORMAT))
    }
}

impl<const SIZE: usize, const FORMAT: u32> Show for NumberField<SIZE, FORMAT> {
    fn show(&self, line: &mut Vec<u8>) {
        codec::show(&self.0, Self::FORMAT, line);
    }
}

impl<const SIZE: usize, const FORMAT: u32> fmt::Display for NumberField<SIZE, FORMAT> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.number(), f)
    }
}

impl<T: Term, const SIZE: usize, const FORMAT: u32> AddAssign<T> for NumberField<SIZE, FORMAT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_assign(&mut self, amount: T) {
        accumulate(&mut self.0, Self::FORMAT, amount, false);
    }
}

impl<T: Term, const SIZE: usize, const FORMAT: u32> SubAssign<T> for NumberField<SIZE, FORMAT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sub_assign(&mut self, amount: T) {
        accumulate(&mut self.0, Self::FORMAT, amount, true);
    }
}

impl<T: Term, const SIZE: usize, const FORMAT: u32> MulAssign<T> for NumberField<SIZE, FORMAT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mul_assign(&mut self, factor: T) {
        self.set(self.number().times(factor.number()));
    }
}

impl<T: Term, const SIZE: usize, const FORMAT: u32> DivAssign<T> for NumberField<SIZE, FORMAT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn div_assign(&mut self, divisor: T) {
        self.set(Quotient::new(self.number(), divisor.number()));
    }
}
