//! IBM's hexadecimal floating point: a sign, a power of 16 in seven bits, and a fraction of 6, 14 or 28 hex digits.

use cobol_picture::Charset;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::number::{Integer, Number};

const BIAS: i32 = 64;

/// `fraction` times 16 to the power of `exponent - digits`.
struct Parts {
    fraction: BigInt,
    exponent: i32,
    digits: i32,
}

impl Parts {
    /// `value` to so many hex digits, cut or rounded. `None` if it is undefined or too large; too small is zero.
    fn of(value: &Number, digits: i32, round: bool) -> Option<Self> {
        let (units, zero) = (value.units.clone().into_big()?, Self { fraction: BigInt::ZERO, exponent: -BIAS, digits });
        let magnitude = units.bits() as f64 - f64::from(value.scale) * std::f64::consts::LOG2_10;
        if units.is_zero() || magnitude < -300.0 {
            return Some(zero);
        } else if magnitude > 300.0 {
            return None;
        }
        let power = BigInt::from(10).pow(value.scale.unsigned_abs());
        let (above, below) =
            if value.scale < 0 { (units.abs() * power, BigInt::from(1)) } else { (units.abs(), power) };
        // Start from an exponent that is surely too small, with a guard digit, and drop digits until it is right.
        let mut exponent = (magnitude / 4.0).floor() as i32 - 1;
        let shift = 4 * (digits + 1 - exponent);
        let mut fraction = if shift >= 0 { (above << shift) / below } else { above / (below << -shift) };
        while fraction.bits() > 4 * (digits as u64 + 1) {
            (fraction, exponent) = (fraction >> 4, exponent + 1);
        }
        fraction = (fraction + if round { 8 } else { 0 }) >> 4;
        if fraction.bits() > 4 * digits as u64 {
            (fraction, exponent) = (fraction >> 4, exponent + 1);
        }
        match exponent {
            BIAS.. => None,
            _ if exponent < -BIAS => Some(zero),
            _ => Some(Self { fraction: fraction * units.signum(), exponent, digits }),
        }
    }

    fn number(self) -> Number {
        let Some(zeros) = self.fraction.trailing_zeros() else { return Number::new(0, 0) };
        let twos = 4 * (self.exponent - self.digits) + zeros as i32;
        let factor = BigInt::from(if twos < 0 { 5 } else { 2 }).pow(twos.unsigned_abs());
        Number { units: Integer::from_big((self.fraction >> zeros) * factor), scale: (-twos).max(0) }
    }
}

/// The value that a register with a fraction of so many hex digits has for `value`.
pub(crate) fn held(value: &Number, digits: i32, round: bool) -> Number {
    Parts::of(value, digits, round).map_or_else(Number::undefined, Parts::number)
}

pub(super) fn read(bytes: &[u8], charset: Charset) -> Number {
    let head = charset.code(bytes[0]);
    let fraction = bytes[1..].iter().fold(0i64, |fraction, &byte| fraction << 8 | i64::from(charset.code(byte)));
    let fraction = BigInt::from(if head < 0x80 { fraction } else { -fraction });
    Parts { fraction, exponent: i32::from(head & 0x7F) - BIAS, digits: 2 * bytes.len() as i32 - 2 }.number()
}

/// Stores the nearest value, if `value` is in range.
pub(super) fn write(bytes: &mut [u8], charset: Charset, value: &Number) -> bool {
    let size = bytes.len();
    let Some(Parts { fraction, exponent, .. }) = Parts::of(value, 2 * size as i32 - 2, true) else { return false };
    bytes.copy_from_slice(&fraction.magnitude().to_u64().unwrap_or(0).to_be_bytes()[8 - size..]);
    bytes[0] = (exponent + BIAS) as u8 | u8::from(fraction.is_negative()) << 7;
    charset.decode(bytes);
    !fraction.is_zero() || *value == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stored<const SIZE: usize>(units: i64, scale: i32) -> Option<[u8; SIZE]> {
        let mut bytes = [0; SIZE];
        write(&mut bytes, Charset::Ascii, &Number::new(units, scale)).then_some(bytes)
    }

    #[test]
    fn values_have_their_known_bytes() {
        assert_eq!(stored(0, 0), Some([0; 4]));
        assert_eq!(stored(1, 0), Some([0x41, 0x10, 0, 0]));
        assert_eq!(stored(-118_625, 3), Some([0xC2, 0x76, 0xA0, 0]));
        assert_eq!(stored(1, 1), Some(0x4019_9999_9999_999A_u64.to_be_bytes()));
        assert_eq!(stored(99_999_999, 8), Some([0x41, 0x10, 0, 0]));
        assert_eq!((stored::<4>(7, -75).map(|it| it[0]), stored::<4>(8, -75)), (Some(0x7F), None));
        assert!(read(&[0xC2, 0x76, 0xA0, 0], Charset::Ascii) == Number::new(-118_625, 3));
    }
}
