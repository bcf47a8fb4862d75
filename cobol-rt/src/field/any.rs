//! A number whose PICTURE is only known as the program runs.

use std::ops::{AddAssign, DivAssign, MulAssign, SubAssign};

use cobol_picture::Format;

use super::codec::{self, How};
use super::store::Overflow;
use super::{Digits, Store};
use crate::number::{Number, Numeric, Rounding, Term};
use crate::text::{Show, Text};

/// The most bytes that a number takes.
const ROOM: usize = 40;

/// An `ANY NUMERIC` parameter: it has the PICTURE and usage of the argument.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct AnyNumber {
    bytes: [u8; ROOM],
    length: u8,
    format: [u8; 8],
}

// SAFETY: the type is only bytes, so it has no padding and any contents are valid.
unsafe impl bytemuck::Zeroable for AnyNumber {}
// SAFETY: as above.
unsafe impl bytemuck::Pod for AnyNumber {}

impl AnyNumber {
    /// A copy of an item, unless it is too long for a number. Text counts as digits.
    pub(crate) fn new(item: &[u8], format: Option<Format>) -> Option<Self> {
        let item = if item.is_empty() { b"0" } else { item };
        let format = format.or((item.len() <= 38).then(|| Format::zoned(item.len() as u32)))?;
        let mut bytes = [0; ROOM];
        bytes.get_mut(..item.len())?.copy_from_slice(item);
        Some(Self { bytes, length: item.len() as u8, format: format.to_bits().to_ne_bytes() })
    }

    pub(crate) fn format(&self) -> Format {
        Format::from_bits(u64::from_ne_bytes(self.format))
    }

    /// The item's bytes.
    pub fn as_text(&self) -> &Text {
        Text::new(&self.bytes[..self.length.into()])
    }

    /// The item's bytes, to be changed.
    pub fn as_text_mut(&mut self) -> &mut Text {
        Text::new_mut(&mut self.bytes[..self.length.into()])
    }

    /// The class test `NUMERIC`.
    pub fn is_numeric(&self) -> bool {
        codec::is_valid(self.as_text(), self.format())
    }

    /// The digits without the sign, as `MOVE` sends them to an alphanumeric item.
    pub fn digits(self) -> Digits {
        Digits::of(self.as_text(), self.format())
    }

    /// The value to `match` on. One with a fraction gives `i64::MIN`, which no pattern has.
    pub fn integer(self) -> i64 {
        if self == self.int() { self.int() } else { i64::MIN }
    }

    /// The item itself, for `--set checks=all`: the run ends if it does not hold a number.
    #[must_use]
    #[track_caller]
    pub fn checked(self) -> Self {
        if !self.is_numeric() {
            crate::run::fault::raise(format!("{:?} is not numeric", self.as_text()), None);
        }
        self
    }
}

impl Store for AnyNumber {
    const FORMAT: Format = Format { signed: true, ..Format::zoned(38) };

    fn store<T: Numeric>(&mut self, value: T, rounding: Rounding, overflow: Overflow) -> bool {
        let format = self.format();
        let value = if T::IS_MOVED {
            value.number()
        } else {
            Number { units: value.units_at(format.scale, rounding), scale: format.scale }
        };
        codec::store(self.as_text_mut(), format, value, How { rounding, overflow, moved: false })
    }

    fn set_from_text(&mut self, text: impl crate::Alphanumeric) {
        self.set(codec::parse(text.characters(), self.format()));
    }
}

impl Term for AnyNumber {}
impl Numeric for AnyNumber {
    fn number(self) -> Number {
        codec::read(self.as_text(), self.format())
    }
}

impl Show for AnyNumber {
    fn show(&self, line: &mut Vec<u8>) {
        codec::show(self.as_text(), self.format(), line);
    }
}

impl std::fmt::Debug for AnyNumber {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.number().fmt(f)
    }
}

macro_rules! assignments {
    ($($name:ident $method:ident $operator:tt,)*) => {$(
        impl<T: Term> $name<T> for AnyNumber {
            fn $method(&mut self, amount: T) {
                self.set(*self $operator amount);
            }
        }
    )*};
}

assignments! {
    AddAssign add_assign +,
    SubAssign sub_assign -,
    MulAssign mul_assign *,
    DivAssign div_assign /,
}
