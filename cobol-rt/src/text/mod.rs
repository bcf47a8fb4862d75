//! Alphanumeric data, and the statements that work on it.

mod alphabet;
mod inspect;
mod search;
mod show;
mod source;
mod string;
mod unstring;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Deref, DerefMut, Range};

pub use alphabet::Alphabet;
pub use inspect::{Conversion, Scan};
pub use search::without_trailing_spaces;
pub use show::Show;
pub use source::{All, Alphanumeric, Characters, HIGH_VALUES, LOW_VALUES, QUOTES, SPACES, TextBuf, ZEROS, all};
pub use string::Stringing;
pub use unstring::{Delimiter, Piece, Unstringing};

use crate::field::SizeError;
use crate::number::Numeric;
use crate::run::fault::{out_of_range, raise};

/// Characters of a fixed length: what every alphanumeric field, edited field and record derefs to.
///
/// It compares as COBOL does, with the shorter side padded with spaces.
///
/// ```
/// use cobol_rt::prelude::*;
///
/// let mut town = <pic!("X(6)")>::default();
/// town.set("Bath");
/// assert!(town == "Bath");
/// town.part_mut(2, 3).set(all("-"));
/// assert_eq!(town.text(), "B---  ");
/// ```
#[repr(transparent)]
pub struct Text([u8]);

// SAFETY: `Text` is a transparent wrapper of `[u8]`, and adds no invariant.
unsafe impl bytemuck::TransparentWrapper<[u8]> for Text {}

impl Text {
    /// Sees bytes as text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(bytes: &[u8]) -> &Self {
        bytemuck::TransparentWrapper::wrap_ref(bytes)
    }

    /// Sees bytes as text that can be changed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new_mut(bytes: &mut [u8]) -> &mut Self {
        bytemuck::TransparentWrapper::wrap_mut(bytes)
    }

    /// Cuts `text` on the right or pads it with spaces, as `MOVE` does, and stores it.
    /// [`try_set`](Self::try_set) refuses text that is too long.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set<T: Alphanumeric>(&mut self, text: T) {
        if T::REPEATS { self.repeat(text.characters()) } else { self.pad(text.characters()) }
    }

    /// Pads `text` with spaces and stores it: the setter for values that come from outside the program.
    ///
    /// # Errors
    /// If more than spaces would be cut off.
    pub fn try_set(&mut self, text: impl Alphanumeric) -> Result<(), SizeError> {
        if !is_all(text.characters().get(self.len()..).unwrap_or_default(), b' ') {
            return Err(SizeError);
        }
        self.set(text);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pad(&mut self, text: &[u8]) {
        let length = text.len().min(self.len());
        let (head, rest) = self.0.split_at_mut(length);
        head.copy_from_slice(&text[..length]);
        rest.fill(b' ');
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn repeat(&mut self, pattern: &[u8]) {
        match pattern {
            &[byte] => self.0.fill(byte),
            _ => self.0.iter_mut().zip(pattern.iter().cycle()).for_each(|(byte, &next)| *byte = next),
        }
    }

    /// The characters as a string. A byte that is not UTF-8 counts as Latin-1.
    #[inline]
    pub fn text(&self) -> Cow<'_, str> {
        as_string(&self.0)
    }

    /// Like [`text`](Self::text), without the spaces at the end.
    pub fn trimmed(&self) -> Cow<'_, str> {
        as_string(without_trailing_spaces(&self.0))
    }

    /// A copy that borrows nothing, for a statement that also changes the original.
    pub fn copied(&self) -> TextBuf {
        self.0.to_vec().into()
    }

    /// Reference modification: `(start:length)`, counting from 1. Out of range, it is a [`Fault`](crate::Fault).
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn part(&self, start: impl Numeric, length: impl Numeric) -> &Self {
        Self::new(&self.0[self.range(start.int(), Some(length.int()))])
    }

    /// Like [`part`](Self::part), to be changed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn part_mut(&mut self, start: impl Numeric, length: impl Numeric) -> &mut Self {
        let range = self.range(start.int(), Some(length.int()));
        Self::new_mut(&mut self.0[range])
    }

    /// Reference modification to the end: `(start:)`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn rest(&self, start: impl Numeric) -> &Self {
        Self::new(&self.0[self.range(start.int(), None)])
    }

    /// Like [`rest`](Self::rest), to be changed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn rest_mut(&mut self, start: impl Numeric) -> &mut Self {
        let range = self.range(start.int(), None);
        Self::new_mut(&mut self.0[range])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn range(&self, start: i64, length: Option<i64>) -> Range<usize> {
        let size = self.len();
        let offset = start.wrapping_sub(1).cast_unsigned();
        if offset >= size as u64 {
            out_of_range("reference modification at", start, 1, size);
        }
        let offset = offset as usize;
        match length {
            None => offset..size,
            Some(length) if length.cast_unsigned() <= (size - offset) as u64 => offset..offset + length as usize,
            Some(length) => overrun(start, length, size),
        }
    }

    /// Where `part`, which must lie in this text, does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(crate) fn locate<P: ?Sized>(&self, part: &P) -> Range<usize> {
        let start = std::ptr::from_ref(part).addr().wrapping_sub(self.as_ptr().addr());
        if start > self.len() || size_of_val(part) > self.len() - start {
            raise("the item is not a part of the record".into(), None);
        }
        start..start + size_of_val(part)
    }

    /// The class test `NUMERIC`: all digits.
    #[inline]
    pub fn is_numeric(&self) -> bool {
        self.0.iter().all(u8::is_ascii_digit)
    }

    /// The class test `ALPHABETIC`: all letters or spaces.
    pub fn is_alphabetic(&self) -> bool {
        self.is_all(|byte| byte.is_ascii_alphabetic() || byte == b' ')
    }

    /// The class test `ALPHABETIC-UPPER`.
    pub fn is_upper_case(&self) -> bool {
        self.is_all(|byte| byte.is_ascii_uppercase() || byte == b' ')
    }

    /// The class test `ALPHABETIC-LOWER`.
    pub fn is_lower_case(&self) -> bool {
        self.is_all(|byte| byte.is_ascii_lowercase() || byte == b' ')
    }

    /// The test of a class that SPECIAL-NAMES defines: whether every character is one of `class`.
    #[inline]
    pub fn consists_of(&self, class: impl Alphanumeric) -> bool {
        self.is_all(|byte| class.characters().contains(&byte))
    }

    #[inline]
    fn is_all(&self, class: impl Fn(u8) -> bool) -> bool {
        self.0.iter().all(|&byte| class(byte))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn equals(&self, other: &[u8]) -> bool {
        let common = self.len().min(other.len());
        self.0[..common] == other[..common] && is_all(&self.0[common..], b' ') && is_all(&other[common..], b' ')
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn equals_repeated(&self, pattern: &[u8]) -> bool {
        match pattern {
            &[byte] => is_all(&self.0, byte),
            _ => self.order_repeated(pattern).is_eq(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn order(&self, other: &[u8]) -> Ordering {
        let common = self.len().min(other.len());
        let order = if common <= 16 {
            word(&self.0[..common]).cmp(&word(&other[..common]))
        } else {
            self.0[..common].cmp(&other[..common])
        };
        if self.len() == other.len() || order.is_ne() {
            return order;
        }
        Self::new(&self.0[common..])
            .order_repeated(b" ")
            .then(Self::new(&other[common..]).order_repeated(b" ").reverse())
    }

    fn order_repeated(&self, pattern: &[u8]) -> Ordering {
        self.0.iter().cmp(pattern.iter().cycle().take(self.len()))
    }
}

/// Up to 16 bytes as a number that compares as they do.
#[cfg_attr(not(debug_assertions), inline(always))]
fn word(bytes: &[u8]) -> u128 {
    let mut word = [0; 16];
    word[16 - bytes.len()..].copy_from_slice(bytes);
    u128::from_be_bytes(word)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_all(bytes: &[u8], wanted: u8) -> bool {
    let (words, rest) = bytes.as_chunks::<8>();
    words.iter().all(|word| *word == [wanted; 8]) && rest.iter().all(|&byte| byte == wanted)
}

#[cold]
#[track_caller]
fn overrun(start: i64, length: i64, size: usize) -> ! {
    raise(format!("reference modification ({start}:{length}) does not lie within 1 to {size}"), Some(size))
}

impl Deref for Text {
    type Target = [u8];

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl DerefMut for Text {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}

impl<T: Characters + ?Sized> PartialEq<T> for Text {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn eq(&self, other: &T) -> bool {
        if T::REPEATS { self.equals_repeated(other.characters()) } else { self.equals(other.characters()) }
    }
}

impl<T: Characters + ?Sized> PartialOrd<T> for Text {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        Some(if T::REPEATS { self.order_repeated(other.characters()) } else { self.order(other.characters()) })
    }
}

/// A byte that is not UTF-8 counts as Latin-1, which is how EBCDIC memory holds its characters.
fn as_string(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| cobol_picture::characters(bytes).collect(), Cow::Borrowed)
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text())
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match std::str::from_utf8(&self.0) {
            Ok(text) => fmt::Debug::fmt(text, f),
            Err(_) => write!(f, "b\"{}\"", self.0.escape_ascii()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seeded::Seeded;

    #[test]
    fn word_and_vector_searches_agree_with_looking_at_each_character() {
        let (mut random, sparse) = (Seeded::new(13), [&[b'x'; 40][..], b"ab"].concat());
        for _ in 0..10_000 {
            let alphabet = random.pick(&[&b"ab \0"[..], b"           a", &sparse]);
            let (text, other) = (random.text(80, alphabet), random.text(20, alphabet));
            let (pattern, second) = (random.text(2, b"ab "), random.text(2, b"ab"));
            let text = Text::new(&text);

            let padded = |text: &[u8]| [text, &[b' '; 80][text.len()..]].concat();
            let order = padded(text).cmp(&padded(&other));
            assert_eq!((text.partial_cmp(&other[..]), *text == other[..]), (Some(order), order.is_eq()));

            let first =
                |pattern: &[u8]| (0..text.len()).find(|&at| !pattern.is_empty() && text[at..].starts_with(pattern));
            assert_eq!(search::find(text, &pattern), first(&pattern));
            let end = first(&pattern).into_iter().chain(first(&second)).min().unwrap_or(text.len());
            let piece = text.unstring([Delimiter::one(&pattern[..]), Delimiter::one(&second[..])]).next();
            assert_eq!(piece.map_or(0, |piece| piece.text.len()), end);

            for scan in [Scan::all(&pattern[..]).after(&second[..]), Scan::characters().before(&second[..])] {
                assert_eq!([text.tally(scan)], text.tally_each([scan]));
            }

            // A second phrase that never matches makes it go through the text a position at a time.
            let (scan, mut fast, mut plain) = (Scan::all(&pattern[..]).by("ba"), text.to_vec(), text.to_vec());
            let scan = random.pick(&[scan, scan.after(&second[..]), scan.before(&second[..])]);
            Text::new_mut(&mut fast).replace([scan]);
            Text::new_mut(&mut plain).replace([scan, Scan::all("?")]);
            assert_eq!(fast, plain);
        }
    }
}
