//! Collating sequences.

use std::cmp::Ordering;

use super::Alphanumeric;

/// An order of the characters other than that of their codes: an `ALPHABET` clause.
///
/// ```
/// use cobol_rt::prelude::*;
///
/// const BACKWARDS: Alphabet = Alphabet::new(b"CBA");
/// assert!(BACKWARDS.compare("A", "C").is_gt());
/// assert!(Alphabet::EBCDIC.compare("Z", "1").is_lt());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Alphabet {
    weights: [u8; 256],
}

impl Alphabet {
    /// The order that the characters have in EBCDIC.
    pub const EBCDIC: Self = Self { weights: cobol_picture::EBCDIC };

    /// The order of the bytes in a character set.
    pub const fn of(charset: crate::Charset) -> Self {
        Self { weights: *charset.codes() }
    }

    /// The given characters come first, in that order, and then the others in the order of their codes.
    pub const fn new(first: &[u8]) -> Self {
        let (mut weights, mut placed) = ([0; 256], [false; 256]);
        let (mut at, mut next) = (0, 0usize);
        while at < first.len() + 256 {
            let code = if at < first.len() { first[at] as usize } else { at - first.len() };
            if !placed[code] {
                (weights[code], placed[code]) = (next as u8, true);
                next += 1;
            }
            at += 1;
        }
        Self { weights }
    }

    /// `ALSO`: puts `other` in the same place as `character`.
    #[must_use]
    pub const fn also(mut self, character: u8, other: u8) -> Self {
        let vacated = self.weights[other as usize];
        self.weights[other as usize] = self.weights[character as usize];
        let mut code = 0;
        while code < 256 {
            self.weights[code] -= (self.weights[code] > vacated) as u8;
            code += 1;
        }
        self
    }

    /// The place of each character, counting from 0.
    pub const fn weights(&self) -> &[u8; 256] {
        &self.weights
    }

    /// Compares two texts in this order, with the shorter padded with spaces.
    pub fn compare<A: Alphanumeric, B: Alphanumeric>(&self, a: A, b: B) -> Ordering {
        self.order((a.characters(), A::REPEATS), (b.characters(), B::REPEATS))
    }

    fn order(&self, a: (&[u8], bool), b: (&[u8], bool)) -> Ordering {
        if !a.1
            && !b.1
            && let Some((&a, &b)) = a.0.iter().zip(b.0).find(|(a, b)| a != b)
            && let order @ (Ordering::Less | Ordering::Greater) =
                self.weights[usize::from(a)].cmp(&self.weights[usize::from(b)])
        {
            return order;
        }
        let length = |(text, repeats): (&[u8], bool)| if repeats { 1 } else { text.len() };
        let weight = |(text, repeats): (&[u8], bool), at: usize| {
            let at = if repeats { at % text.len().max(1) } else { at };
            self.weights[usize::from(text.get(at).copied().unwrap_or(b' '))]
        };
        let places = 0..length(a).max(length(b));
        places.map(|at| weight(a, at).cmp(&weight(b, at))).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}
