//! The keys of an indexed file.

use std::fmt;
use std::ops::Range;

/// A RECORD KEY or ALTERNATE RECORD KEY: some bytes of the record, compared as they are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Key {
    parts: Vec<Range<usize>>,
    pub(super) has_duplicates: bool,
    pub(super) suppressed: Option<u8>,
}

impl Key {
    /// The key at these bytes of the record, counted from 0.
    pub fn new(bytes: Range<usize>) -> Key {
        Key { parts: vec![bytes], has_duplicates: false, suppressed: None }
    }

    /// Adds a part to a split key.
    #[must_use]
    pub fn then(mut self, bytes: Range<usize>) -> Key {
        self.parts.push(bytes);
        self
    }

    /// `WITH DUPLICATES`, for an alternate key. Records that share a value are read in the order that they got it.
    #[must_use]
    pub fn with_duplicates(self) -> Key {
        Key { has_duplicates: true, ..self }
    }

    /// `SUPPRESS WHEN ALL`, for an alternate key: a record whose key is all this byte is not found by the key.
    #[must_use]
    pub fn suppress_when(self, byte: u8) -> Key {
        Key { suppressed: Some(byte), ..self }
    }

    /// The reverse of `Display`.
    pub(super) fn parse(text: &str) -> Option<Key> {
        let (text, suppressed) = match text.split_once(" suppressed when all X'") {
            Some((text, byte)) => (text, Some(u8::from_str_radix(byte.strip_suffix('\'')?, 16).ok()?)),
            None => (text, None),
        };
        let parts = text.trim_end_matches(" with duplicates").strip_prefix("bytes ")?.split(" then ").map(|part| {
            let (first, last) = part.split_once('-')?;
            Some(first.parse::<usize>().ok()?.checked_sub(1)?..last.parse().ok()?)
        });
        Some(Key {
            parts: parts.collect::<Option<_>>()?,
            has_duplicates: text.ends_with(" with duplicates"),
            suppressed,
        })
    }

    pub(super) fn first_part(&self) -> &Range<usize> {
        &self.parts[0]
    }

    pub(super) fn length(&self) -> usize {
        self.parts.iter().map(Range::len).sum()
    }

    pub(super) fn lies_within(&self, length: usize) -> bool {
        self.parts.iter().all(|part| part.start < part.end && part.end <= length)
    }

    /// Gets the key's value from a record, which counts as padded with spaces.
    pub(super) fn extract(&self, record: &[u8], value: &mut Vec<u8>) {
        value.clear();
        for part in &self.parts {
            let end = value.len() + part.len();
            value.extend_from_slice(record.get(part.start..part.end.min(record.len())).unwrap_or_default());
            value.resize(end, b' ');
        }
    }

    pub(super) fn is_suppressed(&self, value: &[u8]) -> bool {
        self.suppressed.is_some_and(|suppressed| value.iter().all(|&byte| byte == suppressed))
    }
}

/// The key as a file's header records it, with bytes counted from 1.
impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, part) in self.parts.iter().enumerate() {
            let word = if index == 0 { "bytes" } else { " then" };
            write!(formatter, "{word} {}-{}", part.start.saturating_add(1), part.end)?;
        }
        if self.has_duplicates {
            write!(formatter, " with duplicates")?;
        }
        self.suppressed.map_or(Ok(()), |byte| write!(formatter, " suppressed when all X'{byte:02X}'"))
    }
}
