//! Text words: the units that COPY and REPLACE compare.
//!
//! They are cut finer than tokens, and each remembers whether it touches the one before. So `:TAG:-NAME` and `X(5)`
//! are four words each, of which some can be replaced before they are joined again.

use super::Span;
use super::encoding::decode_text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WordKind {
    /// A name, a number or any single character that is none of the kinds below.
    Plain,
    /// A literal in quotes, with its prefix. It lacks the closing quote if its line does.
    Literal,
    /// A period that ends a sentence.
    Period,
    /// A comma or semicolon.
    Comma,
    /// `==`
    PseudoText,
    CommentLine,
    TrailingComment,
    BlankLine,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Word<'a> {
    pub kind: WordKind,
    pub text: &'a [u8],
    pub span: Span,
    /// Whether no space parts it from the word before.
    pub touches: bool,
    pub in_area_a: bool,
    /// Whether it is on a debugging line that is not compiled. Such a word still takes part in matching.
    pub dormant: bool,
    /// Whether a REPLACING phrase wrote it. The phrases of enclosing COPY statements leave such a word alone.
    pub is_new: bool,
    /// How many changes the directives before it have made.
    pub changes: u32,
}

impl<'a> Word<'a> {
    pub fn new(kind: WordKind, text: &'a [u8], span: Span) -> Self {
        Self { kind, text, span, touches: false, in_area_a: false, dormant: false, is_new: false, changes: 0 }
    }

    pub fn is(&self, text: &str) -> bool {
        self.kind == WordKind::Plain && self.text.eq_ignore_ascii_case(text.as_bytes())
    }

    pub fn is_comment(&self) -> bool {
        matches!(self.kind, WordKind::CommentLine | WordKind::TrailingComment | WordKind::BlankLine)
    }

    /// Whether it counts when texts are compared.
    pub fn is_significant(&self) -> bool {
        !self.is_comment() && self.kind != WordKind::Comma
    }

    /// Whether it is program text that is compiled.
    pub fn is_live(&self) -> bool {
        self.is_significant() && !self.dormant
    }

    pub fn to_text(self) -> String {
        decode_text(self.text).into_owned()
    }

    pub fn to_upper(self) -> String {
        decode_text(self.text).to_ascii_uppercase()
    }
}

pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | 0x80..)
}

pub(super) fn is_quote(byte: u8) -> bool {
    matches!(byte, b'"' | b'\'')
}

pub(super) fn is_one_of(word: &[u8], choices: &[&str]) -> bool {
    choices.iter().any(|choice| word.eq_ignore_ascii_case(choice.as_bytes()))
}

/// The text words of a line, each with its kind and offset.
pub(super) fn split(line: &[u8]) -> impl Iterator<Item = (WordKind, usize, &[u8])> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + line[end..].iter().position(|byte| !byte.is_ascii_whitespace())?;
        let (kind, length) = measure(&line[start..], start == end && start > 0);
        end = start + length;
        Some((kind, start, &line[start..end]))
    })
}

fn measure(text: &[u8], touches: bool) -> (WordKind, usize) {
    match text {
        [b'"' | b'\'', ..] => (WordKind::Literal, quoted_length(text)),
        // In `==>===`, the first `=` belongs to the text.
        [b'=', b'=', b'=', rest @ ..] if touches && rest.first() != Some(&b'=') => (WordKind::Plain, 1),
        [b'=', b'=', ..] => (WordKind::PseudoText, 2),
        [b'.'] | [b'.', b' ' | b'\x0c', ..] | [b'.', b'=', b'=', ..] => (WordKind::Period, 1),
        [b',' | b';', ..] => (WordKind::Comma, 1),
        [b'*', b'*', ..] | [b'<', b'>', ..] => (WordKind::Plain, 2),
        [b'<' | b'>', b'=', rest @ ..] if rest.first() != Some(&b'=') => (WordKind::Plain, 2),
        [b'+' | b'.', b'0'..=b'9', ..] | [b'+', b'.', b'0'..=b'9', ..] => {
            (WordKind::Plain, 1 + word_length(&text[1..]))
        }
        [first, ..] if is_word_byte(*first) => {
            let (word, rest) = text.split_at(word_length(text));
            let prefixes = ["X", "Z", "H", "N", "NX", "NC", "B", "BX", "G", "L", "U", "UX"];
            if rest.first().copied().is_some_and(is_quote) && is_one_of(word, &prefixes) {
                (WordKind::Literal, word.len() + quoted_length(rest))
            } else {
                (WordKind::Plain, word.len())
            }
        }
        _ => (WordKind::Plain, 1),
    }
}

/// The length of a name, or of a number with its decimal point.
fn word_length(text: &[u8]) -> usize {
    let mut is_number = true;
    let ends_word = |(index, &byte): (usize, &u8)| {
        let is_point = matches!(byte, b'.' | b',') && is_number && text.get(index + 1).is_some_and(u8::is_ascii_digit);
        is_number &= is_point || byte.is_ascii_digit() || (index == 0 && byte == b'-');
        !is_point && !is_word_byte(byte)
    };
    text.iter().enumerate().position(ends_word).unwrap_or(text.len())
}

fn quoted_length(text: &[u8]) -> usize {
    let mut end = 1;
    while let Some(offset) = memchr::memchr(text[0], &text[end..]) {
        end += offset + 1;
        if text.get(end) != Some(&text[0]) {
            return end;
        }
        end += 1;
    }
    text.len()
}
