//! Sort keys, and their form as bytes that compare in the wanted order.

use std::ops::Range;

/// A key of a SORT or MERGE statement: ascending, unless it is made [`descending`](SortKey::descending).
#[derive(Clone, Debug)]
pub struct SortKey {
    bytes: Range<usize>,
    width: usize,
    encode: Option<Encode>,
    is_descending: bool,
}

type Encode = fn(&[u8], &mut [u8]);

impl SortKey {
    /// A key that compares byte by byte, in the collating sequence.
    pub fn text(bytes: Range<usize>) -> SortKey {
        let width = bytes.len();
        SortKey::new(bytes, width, None)
    }

    /// A numeric key. `encode` gets its bytes, and writes `width` bytes that compare as the numbers do.
    pub fn encoded(bytes: Range<usize>, width: usize, encode: fn(&[u8], &mut [u8])) -> SortKey {
        SortKey::new(bytes, width, Some(encode))
    }

    /// `DESCENDING`.
    #[must_use]
    pub fn descending(self) -> SortKey {
        SortKey { is_descending: true, ..self }
    }

    fn new(bytes: Range<usize>, width: usize, encode: Option<Encode>) -> SortKey {
        SortKey { bytes: bytes.start..bytes.start + bytes.len(), width, encode, is_descending: false }
    }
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
