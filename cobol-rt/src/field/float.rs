//! Floating-point items, binary and decimal.
//!
//! As in GnuCOBOL, a value is cut towards zero when it is stored, and read with every digit that it then has.

use std::cmp::Ordering;

use super::hex_float;
use cobol_picture::{Encoding, Format};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::number::{Integer, Number, Rounding};

/// Binary items that differ by less than this part of the first compare as equal.
const TOLERANCE: f64 = 1e-7;

pub(super) fn read(bytes: &[u8], format: Format) -> Number {
    if format.encoding == Encoding::ExternalFloat {
        return super::external_float::read(bytes, format);
    }
    match format.encoding {
        Encoding::DecimalFloat => Decimal::of(bytes).read(bytes),
        _ if format.conventions.has_hex_floats() => hex_float::read(bytes, format.conventions.charset),
        _ => exactly(double(bytes, format)),
    }
}

/// The shortest decimal that stands for a binary item, which is what people expect to see.
pub(super) fn shortest(bytes: &[u8], format: Format) -> Number {
    let value = approximately(bytes, format);
    if bytes.len() == 4 && (value as f32).is_normal() {
        Number::from_float(value as f32)
    } else {
        Number::from_float(value)
    }
}

fn approximately(bytes: &[u8], format: Format) -> f64 {
    if format.conventions.has_hex_floats() { read(bytes, format).to_float() } else { double(bytes, format) }
}

/// Stores `value` if it is in range. [`Rounding::Prohibited`] asks for the nearest binary number.
pub(super) fn write(bytes: &mut [u8], format: Format, value: &Number, rounding: Rounding) -> bool {
    if format.encoding == Encoding::ExternalFloat {
        return super::external_float::write(bytes, format, value);
    }
    if format.encoding == Encoding::DecimalFloat {
        return Decimal::of(bytes).write(bytes, value);
    }
    if format.conventions.has_hex_floats() {
        return hex_float::write(bytes, format.conventions.charset, value);
    }
    let mut double = value.to_float();
    let outwards = if double < 0.0 { Ordering::Less } else { Ordering::Greater };
    if double == 0.0 {
        // A negative value that is too small has become a negative zero.
        double = 0.0;
    } else if rounding != Rounding::Prohibited && exactly(double).compare(value.clone()) == Some(outwards) {
        double = f64::from_bits(double.to_bits() - 1);
    }
    let single = double as f32;
    let vanishes = |stored: f64| stored == 0.0 && *value != 0;
    match bytes.len() {
        4 if single.is_finite() => bytes.copy_from_slice(&single.to_ne_bytes()),
        8 if double.is_finite() => bytes.copy_from_slice(&double.to_ne_bytes()),
        _ => return false,
    }
    if is_reversed(format) {
        bytes.reverse();
    }
    !vanishes(self::double(bytes, format))
}

/// The order of two values, of which one is a binary floating-point item.
pub(crate) fn compare(left: &Number, right: &Number) -> Option<Ordering> {
    let (left, right) = (left.to_float(), right.to_float());
    if ((left - right) / left).abs() < TOLERANCE { Some(Ordering::Equal) } else { left.partial_cmp(&right) }
}

/// What DISPLAY shows.
pub(super) fn shown(bytes: &[u8], format: Format) -> String {
    if format.encoding == Encoding::ExternalFloat {
        return String::from_utf8_lossy(bytes).into_owned();
    }
    let text = match format.encoding {
        Encoding::DecimalFloat => shown_decimal(read(bytes, format)),
        _ => shown_binary(approximately(bytes, format), if bytes.len() == 4 { 8 } else { 16 }),
    };
    if format.decimal_comma { text.replace('.', ",") } else { text }
}

fn shown_binary(value: f64, digits: i32) -> String {
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_string(),
        false => text.to_string(),
    };
    let scientific = format!("{value:.*e}", digits as usize - 1);
    match scientific.split_once('e').and_then(|(mantissa, exponent)| Some((mantissa, exponent.parse::<i32>().ok()?))) {
        Some((_, exponent)) if (-4..digits).contains(&exponent) => {
            trimmed(&format!("{value:.*}", (digits - 1 - exponent) as usize))
        }
        Some((mantissa, exponent)) => format!("{}E{exponent:+}", trimmed(mantissa)),
        None => scientific,
    }
}

fn shown_decimal(value: Number) -> String {
    let Some((units, scale)) = reduced(&value) else { return "NaN".into() };
    let width = units.magnitude().to_string().len() as i32;
    if !units.is_zero() && (0..width).contains(&scale) {
        Number { units: Integer::from_big(units), scale }.to_string()
    } else {
        format!("{units}E{}", -scale)
    }
}

fn is_reversed(format: Format) -> bool {
    format.conventions.big_endian_float && cfg!(target_endian = "little")
}

fn double(bytes: &[u8], format: Format) -> f64 {
    let room = &mut [0; 8][..bytes.len()];
    room.copy_from_slice(bytes);
    if is_reversed(format) {
        room.reverse();
    }
    <[u8; 4]>::try_from(&*room).map_or_else(|_| bytemuck::pod_read_unaligned(room), |it| f32::from_ne_bytes(it).into())
}

pub(crate) fn exactly(value: f64) -> Number {
    if !value.is_finite() {
        return Number::undefined();
    }
    let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
    if mantissa == 0 {
        return Number::new(0, 0);
    }
    let exponent = i32::from(exponent) + mantissa.trailing_zeros().cast_signed();
    let odd = BigInt::from(mantissa >> mantissa.trailing_zeros()) * sign;
    let factor = BigInt::from(if exponent < 0 { 5 } else { 2 }).pow(exponent.unsigned_abs());
    Number { units: Integer::from_big(odd * factor), scale: (-exponent).max(0) }
}

/// The units and scale of a number, with no zero at the end of the units.
fn reduced(value: &Number) -> Option<(BigInt, i32)> {
    let (mut units, mut scale) = (value.units.clone().into_big()?, value.scale);
    if units.is_zero() {
        return Some((units, 0));
    }
    while (&units % 10u8).is_zero() {
        (units, scale) = (units / 10u8, scale - 1);
    }
    Some((units, scale))
}

/// One of the two decimal formats.
struct Decimal {
    digits: u32,
    bits: u32,
    coefficient_bits: u32,
    bias: i32,
    highest: i32,
}

impl Decimal {
    fn of(bytes: &[u8]) -> Self {
        match bytes.len() {
            8 => Self { digits: 16, bits: 64, coefficient_bits: 53, bias: 398, highest: 369 },
            _ => Self { digits: 34, bits: 128, coefficient_bits: 113, bias: 6176, highest: 6111 },
        }
    }

    fn read(&self, bytes: &[u8]) -> Number {
        let word = <[u8; 16]>::try_from(bytes)
            .map_or_else(|_| bytemuck::pod_read_unaligned::<u64>(bytes).into(), u128::from_ne_bytes);
        let low = |bits: u32| (1u128 << bits) - 1;
        let (exponent_bits, narrow) = (self.bits - 1 - self.coefficient_bits, self.coefficient_bits - 2);
        let (exponent, coefficient) = match word >> (self.bits - 5) & 0xF {
            0b1111 => return Number::undefined(),
            0b1100.. => (word >> narrow, 1 << self.coefficient_bits | word & low(narrow)),
            _ => (word >> self.coefficient_bits, word & low(self.coefficient_bits)),
        };
        let (units, exponent) = (coefficient.cast_signed(), (exponent & low(exponent_bits)) as i32 - self.bias);
        let units = Integer::from_wide(if word >> (self.bits - 1) == 1 { -units } else { units });
        Number { units, scale: if coefficient == 0 { 0 } else { -exponent } }
    }

    fn write(&self, bytes: &mut [u8], value: &Number) -> bool {
        let cut = reduced(value).and_then(|(units, scale)| {
            let excess = (units.magnitude().to_string().len() as u32).saturating_sub(self.digits);
            let units = Integer::from_big(units / BigInt::from(10).pow(excess));
            reduced(&Number { units, scale: scale - excess.cast_signed() })
        });
        let Some((units, scale)) = cut.filter(|(_, scale)| (-self.bias..=self.highest).contains(&-scale)) else {
            return false;
        };
        let (coefficient, exponent) = (units.magnitude().to_u128().unwrap_or(0), (self.bias - scale) as u128);
        let narrow = self.coefficient_bits - 2;
        let magnitude = match coefficient {
            0 => 0,
            _ if coefficient >> self.coefficient_bits == 0 => exponent << self.coefficient_bits | coefficient,
            _ => 0b11 << (self.bits - 3) | exponent << narrow | coefficient & ((1 << narrow) - 1),
        };
        let word = u128::from(units.is_negative()) << (self.bits - 1) | magnitude;
        match bytes.len() {
            8 => bytes.copy_from_slice(&(word as u64).to_ne_bytes()),
            _ => bytes.copy_from_slice(&word.to_ne_bytes()),
        }
        true
    }
}
