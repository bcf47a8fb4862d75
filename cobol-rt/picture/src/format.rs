//! How a number lies in memory, in a form that fits a const generic.

use crate::Conventions;

/// Where a DISPLAY item keeps its sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SignPlace {
    pub leading: bool,
    pub separate: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// A character for each digit.
    Zoned,
    /// Two digits in a byte, and the sign in the last half-byte.
    Packed,
    /// Two digits in a byte, and no sign.
    PackedUnsigned,
    /// Two's complement, cut to the PICTURE.
    Binary,
    /// Two's complement, cut to its bytes.
    WideBinary,
    /// An occurrence number: cut to its bytes, and left alone by INITIALIZE.
    Index,
    /// IEEE 754, or hexadecimal floating point in EBCDIC, in 4 or 8 bytes.
    Float,
    /// An address in the run unit's storage.
    Pointer,
    /// A machine integer that behaves as the zoned or packed item that it stands for.
    Native,
    /// IEEE 754 decimal with a binary coefficient, in 8 or 16 bytes.
    DecimalFloat,
    /// A UTF-16 character for each digit, and for the sign.
    National,
    /// A byte of 0 to 9 for each digit, and one more for a sign.
    Unpacked,
    /// Characters with an exponent: see [`ExternalFloat`](crate::ExternalFloat).
    ExternalFloat,
    /// A half-byte for each digit, and one for the sign if there is one. It may start or end within a byte.
    HalfBytes,
}

/// All that a codec needs to know, beside the item's bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Format {
    pub encoding: Encoding,
    pub digits: u32,
    pub scale: i32,
    pub signed: bool,
    pub sign: SignPlace,
    /// Whether a binary item is in the machine's byte order, and not big-endian.
    pub machine_order: bool,
    /// Whether an item of half-bytes starts in the low half of its first byte.
    pub mid_byte: bool,
    /// Whether DISPLAY shows a comma for the decimal point.
    pub decimal_comma: bool,
    pub conventions: Conventions,
}

impl Format {
    /// An unsigned integer with a character for each digit.
    #[inline]
    pub const fn zoned(digits: u32) -> Self {
        Self::from_bits(digits as u64)
    }

    /// Whether the item is zoned or packed, and so can hold what is not a number.
    #[inline]
    pub const fn has_digits(self) -> bool {
        matches!(self.encoding, Encoding::Zoned | Encoding::Packed | Encoding::PackedUnsigned | Encoding::HalfBytes)
    }

    /// Whether the item is read and written by way of a zoned one.
    #[inline]
    pub const fn is_transcribed(self) -> bool {
        matches!(self.encoding, Encoding::National | Encoding::Unpacked)
    }

    /// Whether the item holds its own exponent.
    #[inline]
    pub const fn is_floating(self) -> bool {
        matches!(self.encoding, Encoding::Float | Encoding::DecimalFloat | Encoding::ExternalFloat)
    }

    #[inline]
    pub const fn to_bits(self) -> u64 {
        let low = self.digits
            | (self.scale.cast_unsigned() & 0xFF) << 8
            | (self.encoding as u32) << 16
            | (self.signed as u32) << 20
            | (self.sign.leading as u32) << 21
            | (self.sign.separate as u32) << 22
            | (self.machine_order as u32) << 23
            | (self.decimal_comma as u32) << 24
            | (self.mid_byte as u32) << 25;
        low as u64 | (self.conventions.to_bits() as u64) << 32
    }

    #[inline]
    pub const fn from_bits(bits: u64) -> Self {
        let (conventions, bits) = (Conventions::from_bits((bits >> 32) as u16), bits as u32);
        let encoding = match bits >> 16 & 0xF {
            0 => Encoding::Zoned,
            1 => Encoding::Packed,
            2 => Encoding::PackedUnsigned,
            3 => Encoding::Binary,
            4 => Encoding::WideBinary,
            5 => Encoding::Index,
            6 => Encoding::Float,
            7 => Encoding::Pointer,
            8 => Encoding::Native,
            9 => Encoding::DecimalFloat,
            10 => Encoding::National,
            11 => Encoding::Unpacked,
            12 => Encoding::ExternalFloat,
            _ => Encoding::HalfBytes,
        };
        Self {
            encoding,
            digits: bits & 0xFF,
            scale: (bits >> 8) as u8 as i8 as i32,
            signed: bits >> 20 & 1 == 1,
            sign: SignPlace { leading: bits >> 21 & 1 == 1, separate: bits >> 22 & 1 == 1 },
            machine_order: bits >> 23 & 1 == 1,
            decimal_comma: bits >> 24 & 1 == 1,
            mid_byte: bits >> 25 & 1 == 1,
            conventions,
        }
    }
}
