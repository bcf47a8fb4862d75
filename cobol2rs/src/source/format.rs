//! Reference formats: which columns of a line hold what.

use std::str::FromStr;

use super::word::{is_one_of, is_word_byte};
use crate::dialect::SourceRules;

/// The offset of the indicator in a line of fixed or variable format.
pub(super) const INDICATOR: usize = 6;
/// The last column of code in fixed format.
pub(super) const MARGIN: usize = 72;
pub(super) const USUAL_TABS: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// Fixed, variable or free, whichever each file looks like.
    #[default]
    Auto,
    /// A sequence area, an indicator in column 7, and code in columns 8 to 72.
    Fixed,
    /// Code in any column.
    Free,
    /// Fixed format with code up to column 250.
    Variable,
    /// Fixed format with code up to column 255.
    Xcard,
    /// An optional indicator in column 1, and code in any column.
    Terminal,
    /// Terminal format in which any `D` in column 1 marks a debugging line.
    Crt,
    /// Terminal format without continuation lines, in which `D` and a space mark a debugging line.
    Xopen,
    /// An indicator in column 1, and code in columns 2 to 255.
    Cobolx,
}

/// How the lines of a file are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub format: Format,
    pub tab_width: usize,
    /// The last column of code, if there is one.
    pub margin: Option<usize>,
    first_column_comments: bool,
}

impl Layout {
    pub fn new(format: Format, rules: &SourceRules) -> Self {
        let margin = match format {
            Format::Auto | Format::Fixed => Some(rules.text_column.unwrap_or(MARGIN)),
            Format::Variable => Some(250),
            Format::Xcard | Format::Xopen | Format::Cobolx => Some(255),
            Format::Terminal | Format::Crt => Some(320),
            Format::Free => None,
        };
        let tab_width = rules.tab_width.unwrap_or(USUAL_TABS);
        Self { format, tab_width, margin, first_column_comments: rules.first_column_comments }
    }

    /// Like [`split`](Self::split), with the indicators that a dialect adds.
    pub fn split_extended<'a>(self, line: &'a [u8], rules: &crate::dialect::Extensions) -> Line<'a> {
        let (parts, is_free) = (self.split(line), self.format == Format::Free);
        let is_directive = |name| super::vendor_options::NAMES.split(' ').any(|known| is_one_of(name, &[known]));
        match (line, parts.text) {
            _ if !rules.enabled => parts,
            ([b'-', b'I', b'N', b'C', b' ', ..], _) => unmarked(line, 0, LineKind::Code),
            _ if parts.kind != LineKind::Code => parts,
            (_, [b'$', name @ ..]) if is_directive(first_word(name)) => Line { kind: LineKind::Directive, ..parts },
            ([b'D' | b'd', b' ', ..], _) if is_free && rules.block_comments => unmarked(line, 1, LineKind::Debugging),
            ([b'*' | b'/', text @ ..], _) if is_free && self.first_column_comments => {
                Line { kind: LineKind::Comment, text, column: 2 }
            }
            _ => parts,
        }
    }

    /// Takes apart a line whose tabs have been expanded.
    pub fn split(self, line: &[u8]) -> Line<'_> {
        match &line[..line.len().min(self.margin.unwrap_or(usize::MAX))] {
            [b'*' | b'/', text @ ..] if self.first_column_comments && self.format.has_sequence_area() => {
                Line { kind: LineKind::Comment, text, column: 2 }
            }
            line => self.format.split(line),
        }
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name.to_ascii_lowercase().as_str() {
            "auto" => Ok(Self::Auto),
            "fixed" | "cobol85" => Ok(Self::Fixed),
            "free" => Ok(Self::Free),
            "variable" => Ok(Self::Variable),
            "terminal" => Ok(Self::Terminal),
            "xcard" => Ok(Self::Xcard),
            "crt" => Ok(Self::Crt),
            "xopen" => Ok(Self::Xopen),
            "cobolx" => Ok(Self::Cobolx),
            _ => Err(format!("unknown format `{name}`; the formats are auto, {}", Self::NAMES)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineKind {
    Blank,
    Comment,
    /// Its text starts with `>>` or `$`.
    Directive,
    Code,
    Debugging,
    Continuation,
    /// Column 7 holds something that is no indicator.
    BadIndicator,
}

/// The part of a physical line that counts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    pub kind: LineKind,
    /// But for a comment, this starts at the first character that is not a space.
    pub text: &'a [u8],
    pub column: usize,
}

impl Format {
    pub(super) const NAMES: &str = "fixed, free, variable, terminal, cobol85, xcard, crt, xopen, cobolx";

    pub(super) fn has_sequence_area(self) -> bool {
        matches!(self, Self::Auto | Self::Fixed | Self::Variable | Self::Xcard)
    }

    /// The last column of area A, or 0 if there is no such area.
    pub(super) fn area_a_end(self) -> usize {
        match self {
            Self::Auto | Self::Fixed | Self::Variable | Self::Xcard => 11,
            Self::Terminal | Self::Cobolx => 4,
            Self::Free | Self::Crt | Self::Xopen => 0,
        }
    }

    /// Takes apart a line that has been cut at the margin.
    pub(super) fn split(self, line: &[u8]) -> Line<'_> {
        let whole = unmarked(line, 0, LineKind::Code);
        if self == Self::Free {
            return whole;
        }
        let at = if self.has_sequence_area() { INDICATOR } else { 0 };
        // A directive or a floating comment is understood even where it starts in the sequence area.
        let is_marked = !matches!(whole.kind, LineKind::Code | LineKind::Blank);
        if is_marked && (whole.kind == LineKind::Directive || !matches!(line.get(at), Some(b' ' | b'-'))) {
            return whole;
        }
        match line.get(at..).unwrap_or_default() {
            [] => Line { kind: LineKind::Blank, text: &[], column: 1 },
            [b' ' | b'\x0c', ..] | [b'*' | b'>', b'>', ..] => unmarked(line, at, LineKind::Code),
            [b'*' | b'/', text @ ..] => Line { kind: LineKind::Comment, text, column: at + 2 },
            [b'-', ..] if self != Self::Xopen => unmarked(line, at + 1, LineKind::Continuation),
            text @ [b'$', ..] => Line { kind: LineKind::Directive, text, column: at + 1 },
            [b'\\', b'D' | b'd', ..] if self == Self::Terminal => unmarked(line, 2, LineKind::Debugging),
            [b'D' | b'd', b' ', ..] if self == Self::Xopen => unmarked(line, 1, LineKind::Debugging),
            _ if matches!(self, Self::Terminal | Self::Xopen) => whole,
            [b'D' | b'd', ..] => unmarked(line, at + 1, LineKind::Debugging),
            _ if self == Self::Crt => whole,
            text => Line { kind: LineKind::BadIndicator, text, column: at + 1 },
        }
    }
}

/// The line from offset `start`, which is of the given `kind` unless a floating indicator says otherwise.
fn unmarked(line: &[u8], start: usize, kind: LineKind) -> Line<'_> {
    let text = line[start..].trim_ascii_start();
    let (kind, text) = match text {
        [] => (LineKind::Blank, text),
        [b'*', b'>', comment @ ..] => (LineKind::Comment, comment),
        _ if kind != LineKind::Code => (kind, text),
        [b'>', b'>', b'D' | b'd'] => (LineKind::Blank, &[][..]),
        [b'>', b'>', b'D' | b'd', b' ', code @ ..] => (LineKind::Debugging, code.trim_ascii_start()),
        [b'>', b'>', ..] => (LineKind::Directive, text),
        // Any other `$` starts a PICTURE string.
        [b'$', name @ ..]
            if is_one_of(
                first_word(name),
                &["SET", "IF", "ELIF", "ELSE", "END", "END-IF", "DISPLAY", "REGION", "END-REGION"],
            ) =>
        {
            (LineKind::Directive, text)
        }
        _ => (kind, text),
    };
    Line { kind, text, column: line.len() - text.len() + 1 }
}

/// The letters, digits and hyphens that `text` starts with.
pub(super) fn first_word(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|&&byte| is_word_byte(byte)).count()]
}

/// Whether the line gives options to IBM's compiler. It may start in any column, or after a sequence number.
pub(super) fn is_options_line(line: &[u8]) -> bool {
    let digits = line.iter().take(INDICATOR).take_while(|byte| byte.is_ascii_digit()).count();
    is_one_of(first_word(line[digits..].trim_ascii_start()), &["CBL", "PROCESS"])
}
