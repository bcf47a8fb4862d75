//! An elementary item: its PICTURE with the clauses that change how it is stored.

use crate::Conventions;
use crate::{Category, Encoding, Format, Notation, Picture, SignPlace};

/// A representation, after the dialect has said what a USAGE word means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Usage {
    Display,
    Packed,
    PackedUnsigned,
    /// Burroughs COMP: a half-byte for each digit and for the sign, with no padding.
    HalfBytes {
        mid_byte: bool,
    },
    /// A byte of 0 to 9 for each digit, and one more for a sign.
    Unpacked,
    Binary {
        bytes: u32,
        machine_order: bool,
        truncated: bool,
    },
    Index,
    Float {
        bytes: u32,
    },
    DecimalFloat {
        bytes: u32,
    },
    ExternalFloat(crate::ExternalFloat),
    /// Digits in UTF-16. National text needs no usage, as its PICTURE says what it is.
    National,
    Pointer,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Description {
    pub picture: Picture,
    pub usage: Usage,
    pub sign: SignPlace,
    pub justified: bool,
    pub blank_when_zero: bool,
    pub conventions: Conventions,
}

impl Description {
    /// An item in DISPLAY usage with no other clause.
    pub fn new(picture: Picture) -> Self {
        Self {
            picture,
            usage: Usage::Display,
            sign: SignPlace::default(),
            justified: false,
            blank_when_zero: false,
            conventions: Conventions::PLAIN,
        }
    }

    /// An item of a usage that takes no PICTURE.
    pub fn without_picture(usage: Usage) -> Option<Self> {
        let text = match usage {
            Usage::Index => "S9(9)",
            Usage::Float { .. } | Usage::DecimalFloat { .. } => "S9(17)V9(17)",
            Usage::Pointer => "9(18)",
            Usage::Display
            | Usage::Packed
            | Usage::PackedUnsigned
            | Usage::Unpacked
            | Usage::ExternalFloat(_)
            | Usage::HalfBytes { .. }
            | Usage::Binary { .. }
            | Usage::National => {
                return None;
            }
        };
        Some(Self { usage, ..Self::new(Picture::parse(text, Notation::default()).ok()?) })
    }

    /// Checks that the clauses suit the PICTURE.
    ///
    /// # Errors
    /// Says which do not.
    pub fn check(&self) -> Result<(), &'static str> {
        let category = self.picture.category;
        let numeric = category == Category::Numeric;
        let display = self.usage == Usage::Display;
        let national = self.usage == Usage::National;
        let textual = matches!(category, Category::Alphabetic | Category::Alphanumeric);
        let odd_binary = matches!(self.usage, Usage::Binary { bytes, .. } if !(1..=16).contains(&bytes));
        let rules = [
            (!display && !numeric, "this USAGE needs a numeric PICTURE"),
            (self.usage == Usage::PackedUnsigned && self.picture.signed, "a packed item without a sign cannot have S"),
            (odd_binary, "a binary item takes 1 to 16 bytes"),
            (
                self.sign != SignPlace::default()
                    && !((display || national || self.half_bytes().is_some()) && numeric && self.picture.signed),
                "SIGN needs a PICTURE with S, in DISPLAY usage",
            ),
            (national && self.picture.signed && !self.sign.separate, "a signed national number needs SIGN SEPARATE"),
            (self.justified && !textual, "JUSTIFIED needs an alphabetic or alphanumeric item"),
            (
                self.blank_when_zero && !(display && (numeric || category == Category::NumericEdited)),
                "BLANK WHEN ZERO needs a numeric or numeric edited item in DISPLAY usage",
            ),
            (self.blank_when_zero && numeric && self.picture.signed, "BLANK WHEN ZERO cannot stand with S"),
            (self.blank_when_zero && self.picture.is_check_protected(), "BLANK WHEN ZERO cannot stand with *"),
        ];
        rules.into_iter().find(|rule| rule.0).map_or(Ok(()), |rule| Err(rule.1))
    }

    pub fn category(&self) -> Category {
        if self.blank_when_zero { Category::NumericEdited } else { self.picture.category }
    }

    /// The half-bytes that the item takes, if it is measured in them.
    pub fn half_bytes(&self) -> Option<u32> {
        matches!(self.usage, Usage::HalfBytes { .. }).then_some(self.picture.digits + u32::from(self.picture.signed))
    }

    /// The bytes that the item takes.
    pub fn size(&self) -> u32 {
        match self.usage {
            Usage::Display => self.picture.size + u32::from(self.sign.separate),
            Usage::National => 2 * (self.picture.size + u32::from(self.sign.separate)),
            Usage::Packed => self.picture.digits / 2 + 1,
            Usage::PackedUnsigned => self.picture.digits.div_ceil(2),
            Usage::Binary { bytes, .. } | Usage::Float { bytes } | Usage::DecimalFloat { bytes } => bytes,
            Usage::Unpacked => self.picture.digits + u32::from(self.picture.signed),
            Usage::ExternalFloat(shape) => shape.size(),
            Usage::Index => 4,
            Usage::HalfBytes { mid_byte } => {
                (self.picture.digits + u32::from(self.picture.signed) + u32::from(mid_byte)).div_ceil(2)
            }
            Usage::Pointer => 8,
        }
    }

    /// The format of a numeric item, or of the digits that a numeric edited one shows.
    pub fn format(&self) -> Format {
        let (encoding, machine_order) = match self.usage {
            Usage::Display => (Encoding::Zoned, false),
            Usage::Packed => (Encoding::Packed, false),
            Usage::PackedUnsigned => (Encoding::PackedUnsigned, false),
            Usage::Binary { machine_order, truncated: true, .. } => (Encoding::Binary, machine_order),
            Usage::Binary { machine_order, truncated: false, .. } => (Encoding::WideBinary, machine_order),
            Usage::Index => (Encoding::Index, true),
            Usage::HalfBytes { .. } => (Encoding::HalfBytes, false),
            Usage::Float { .. } => (Encoding::Float, true),
            Usage::DecimalFloat { .. } => (Encoding::DecimalFloat, true),
            Usage::National => (Encoding::National, false),
            Usage::Unpacked => (Encoding::Unpacked, false),
            Usage::ExternalFloat(shape) => return shape.format(),
            Usage::Pointer => (Encoding::Pointer, true),
        };
        let Picture { digits, scale, signed, notation, .. } = self.picture;
        let decimal_comma = notation.decimal_comma && (scale > 0 || self.category() == Category::NumericEdited);
        let conventions =
            if self.category() == Category::Numeric { self.conventions.of(encoding) } else { Conventions::PLAIN };
        let mid_byte = self.usage == Usage::HalfBytes { mid_byte: true };
        Format { encoding, digits, scale, signed, sign: self.sign, machine_order, mid_byte, decimal_comma, conventions }
    }
}

/// The fewest bytes whose two's complement holds any number of `digits` digits.
pub fn fewest_bytes(digits: u32, signed: bool) -> u32 {
    let bits = u128::BITS - (10u128.saturating_pow(digits) - 1).leading_zeros();
    (bits + u32::from(signed)).div_ceil(8)
}

/// The usual size of a binary item: 1, 2, 4, 8 or 16 bytes.
pub fn binary_size(digits: u32) -> u32 {
    fewest_bytes(digits, true).next_power_of_two()
}
