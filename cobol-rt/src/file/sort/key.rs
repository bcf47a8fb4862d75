//! Sort keys, and their form as bytes that compare in the wanted order.

use std::ops::Range;

use cobol_picture::{Conventions, Encoding, Format, SignPlace, Signs};

use crate::field::codec;
use crate::{Alphanumeric, Field, Number, NumberField, Numeric, Rounding};

/// A key of a SORT or MERGE statement: ascending, unless it is made [`descending`](SortKey::descending).
#[derive(Clone, Debug)]
pub struct SortKey {
    bytes: Range<usize>,
    width: usize,
    encode: Option<Encode>,
    /// That of a number which is only known as the program runs.
    format: Option<Format>,
    is_descending: bool,
}

/// Gets the bytes of a number, and writes bytes that compare as the numbers do.
type Encode = fn(&[u8], &mut [u8]);

impl SortKey {
    /// A key that compares byte by byte, in the collating sequence.
    pub fn text(bytes: Range<usize>) -> SortKey {
        let width = bytes.len();
        SortKey::new(bytes, width, None)
    }

    /// A numeric key, which is compared by its value.
    #[track_caller]
    pub fn number<R: Field, const SIZE: usize, const FORMAT: u64>(
        key: impl FnOnce(&R) -> &NumberField<SIZE, FORMAT>,
    ) -> Self {
        Self::new(R::range_of(key), const { width(SIZE, FORMAT) }, Some(encode::<SIZE, FORMAT>))
    }

    /// `KEY AREA`: the keys in a table of 7 bytes for each. Those are whether it ascends, its type, its offset and its
    /// size in two bytes each, and its digits. The types up to 15 are numbers.
    pub fn described(table: impl Alphanumeric) -> Vec<SortKey> {
        let key = |&[ascends, kind, high, low, size_high, size_low, _]: &[u8; 7]| {
            let [start, size] = [[high, low], [size_high, size_low]].map(|it| usize::from(u16::from_be_bytes(it)));
            let mut key = SortKey { is_descending: ascends == 0, ..SortKey::text(start..start + size) };
            (key.format, key.width) =
                described_format(kind, size as u32).map_or((None, size), |format| (Some(format), 16));
            key
        };
        table.characters().as_chunks().0.iter().map(key).filter(|key| !key.bytes.is_empty()).collect()
    }

    /// `DESCENDING`.
    #[must_use]
    pub fn descending(self) -> SortKey {
        SortKey { is_descending: true, ..self }
    }

    fn new(bytes: Range<usize>, width: usize, encode: Option<Encode>) -> SortKey {
        SortKey { bytes: bytes.start..bytes.start + bytes.len(), width, encode, format: None, is_descending: false }
    }
}

const fn width(size: usize, format: u64) -> usize {
    let format = Format::from_bits(format);
    if size < 8 || format.has_digits() && format.digits <= 18 { 8 } else { 16 }
}

/// Writes the value big-endian with its sign bit turned over, which makes the bytes compare as the values do.
fn encode<const SIZE: usize, const FORMAT: u64>(key: &[u8], out: &mut [u8]) {
    let format = const { Format::from_bits(FORMAT) };
    let key: &NumberField<SIZE, FORMAT> = bytemuck::from_bytes(key);
    let value = if format.is_floating() {
        ordered_bits(&key.number())
    } else {
        key.units_at(format.scale, Rounding::Truncation).wide().unwrap_or(0)
    };
    out.copy_from_slice(&value.to_be_bytes()[16 - const { width(SIZE, FORMAT) }..]);
    out[0] ^= 0x80;
}

/// The bits of a floating-point number, as an integer that compares as it does.
fn ordered_bits(number: &Number) -> i128 {
    let bits = number.to_float().to_bits().cast_signed();
    i128::from(bits ^ (bits >> 63 & i64::MAX))
}

/// The format of a type of `KEY AREA`, if its bytes do not compare as its values do.
fn described_format(kind: u8, size: u32) -> Option<Format> {
    let (encoding, digits) = match (kind, size) {
        (2 | 4, 2..=39) => (Encoding::Zoned, size - 1),
        (3 | 5, 1..=38) => (Encoding::Zoned, size),
        (6, 2..=39) => (Encoding::Unpacked, size - 1),
        (9, 1..=19) => (Encoding::Packed, 2 * size - 1),
        (11 | 13 | 14, 1..=8) => (Encoding::Binary, 18),
        (11 | 13 | 14, 9..=16) => (Encoding::WideBinary, 38),
        (15, 4 | 8) => (Encoding::Float, 18),
        _ => return None,
    };
    let sign = SignPlace { leading: matches!(kind, 4 | 5), separate: matches!(kind, 2 | 4) };
    let conventions = Conventions { signs: Signs::Acucobol, ..Conventions::PLAIN };
    Some(Format { encoding, signed: kind != 14, sign, machine_order: kind >= 13, conventions, ..Format::zoned(digits) })
}

#[inline(never)]
fn encode_described(key: &[u8], format: Format, out: &mut [u8]) {
    let number = codec::read(key, format);
    let value = if format.is_floating() {
        ordered_bits(&number)
    } else {
        number.units_at(0, Rounding::Truncation).wide().unwrap_or(0)
    };
    out.copy_from_slice(&(value ^ i128::MIN).to_be_bytes());
}

/// All the keys of a statement.
pub(super) struct Keys {
    keys: Vec<SortKey>,
    pub weights: Option<Box<[u8; 256]>>,
    /// The length of the comparable form.
    pub width: usize,
    /// As long as a record must be to hold every key. A shorter one is padded here.
    padded: Vec<u8>,
}

impl Keys {
    pub fn new(keys: Vec<SortKey>) -> Keys {
        let width = keys.iter().map(|key| key.width).sum();
        let reach = keys.iter().map(|key| key.bytes.end).max().unwrap_or(0);
        Keys { keys, weights: None, width, padded: vec![b' '; reach] }
    }

    /// Writes the comparable form of a record's keys.
    #[inline]
    pub fn encode(&mut self, record: &[u8], mut form: &mut [u8]) {
        let record = if record.len() < self.padded.len() {
            crate::file::records::copy_padded(record, &mut self.padded);
            &self.padded
        } else {
            record
        };
        for key in &self.keys {
            let (part, rest) = form.split_at_mut(key.width);
            let value = &record[key.bytes.clone()];
            match (key.encode, &self.weights) {
                (Some(encode), _) => encode(value, part),
                (None, _) if let Some(format) = key.format => encode_described(value, format, part),
                (None, None) => part.copy_from_slice(value),
                (None, Some(weights)) => {
                    part.iter_mut().zip(value).for_each(|(weight, &byte)| *weight = weights[usize::from(byte)]);
                }
            }
            if key.is_descending {
                part.iter_mut().for_each(|byte| *byte = !*byte);
            }
            form = rest;
        }
    }
}
