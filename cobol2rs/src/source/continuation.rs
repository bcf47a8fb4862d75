//! Joins a line and its continuations, and remembers where each part came from.

use super::format::{Layout, Line, MARGIN};
use super::word::is_quote;
use super::{FileId, Span};

/// Splits off a `*>` comment. `quote` is that of the literal which is open, before and after.
pub(super) fn strip_comment<'a>(text: &'a [u8], quote: &mut Option<u8>) -> (&'a [u8], Option<&'a [u8]>) {
    for (index, &byte) in text.iter().enumerate() {
        match *quote {
            Some(open) if byte == open => *quote = None,
            None if is_quote(byte) => *quote = Some(byte),
            None if byte == b'*' && text.get(index + 1) == Some(&b'>') => {
                return (&text[..index], Some(&text[index + 2..]));
            }
            _ => {}
        }
    }
    (text, None)
}

/// Where a part of the joined text starts.
struct Part {
    offset: usize,
    line: u32,
    column: usize,
}

#[derive(Default)]
pub(super) struct JoinedLine<'a> {
    pub text: Vec<u8>,
    /// The `*>` comments at the ends of the lines.
    pub comments: Vec<&'a [u8]>,
    parts: Vec<Part>,
    open_quote: Option<u8>,
}

impl<'a> JoinedLine<'a> {
    pub fn start(&mut self, number: u32, line: Line<'a>) {
        self.text.clear();
        self.comments.clear();
        self.parts.clear();
        self.open_quote = None;
        self.push(number, line, 0);
    }

    /// Adds a line that has `-` as its indicator. Returns false if it lacks the quote that resumes a literal.
    pub fn continue_with(&mut self, number: u32, line: Line<'a>, layout: Layout) -> bool {
        let first = line.text.first().copied();
        let room = layout.margin.unwrap_or(MARGIN).saturating_sub(self.last_column());
        if self.open_quote.is_some() {
            if layout.format.has_sequence_area() {
                self.text.resize(self.text.len() + room, b' ');
            }
            let resumes = first == self.open_quote;
            self.push(number, line, usize::from(resumes));
            return resumes;
        }
        let follows_literal = first.is_some_and(is_quote) && self.text.last().copied() == first;
        // The margin may fall between the two halves of a doubled quote.
        let splits_pair = follows_literal && room == 0 && line.text.get(1).copied() == first;
        if follows_literal && !splits_pair {
            self.text.push(b' ');
        }
        self.push(number, line, usize::from(splits_pair));
        true
    }

    /// The quote of a literal that ends the line in `"-`, the floating continuation indicator.
    pub fn floating_quote(&self) -> Option<u8> {
        match self.text[..] {
            [.., quote, b'-'] if is_quote(quote) && self.open_quote.is_none() => Some(quote),
            _ => None,
        }
    }

    /// Adds the line after a floating continuation indicator, which starts with the same quote.
    pub fn resume_literal(&mut self, number: u32, line: Line<'a>) {
        self.open_quote = self.floating_quote();
        self.text.truncate(self.text.len() - 2);
        self.push(number, line, 1);
    }

    /// The place of `length` bytes from `offset`, as far as they are on one line.
    pub fn span(&self, file: FileId, offset: usize, length: usize) -> Span {
        let index = self.parts.partition_point(|part| part.offset <= offset) - 1;
        let part = &self.parts[index];
        let width = self.parts.get(index + 1).map_or(length, |next| length.min(next.offset - offset));
        Span { file, line: part.line, column: (part.column + offset - part.offset) as u32, width: width as u32 }
    }

    fn push(&mut self, number: u32, line: Line<'a>, skip: usize) {
        let (code, comment) = strip_comment(&line.text[skip..], &mut self.open_quote);
        self.parts.push(Part { offset: self.text.len(), line: number, column: line.column + skip });
        self.text.extend_from_slice(if self.open_quote.is_some() { code } else { code.trim_ascii_end() });
        self.comments.extend(comment);
    }

    fn last_column(&self) -> usize {
        self.parts.last().map_or(0, |part| part.column + (self.text.len() - part.offset) - 1)
    }
}
