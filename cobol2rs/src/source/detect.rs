//! Tells a file's reference format and tab stops from its lines.
//!
//! Most lines read the same in every format. The others vote, so that one stray line gives an error on that line and
//! does not change how the whole file is read.

use super::continuation::strip_comment;
use super::encoding::{Lines, expand_tabs};
use super::format::{Format, INDICATOR, Line, LineKind, MARGIN, first_word, is_options_line};
use super::word::is_one_of;

const CARD_WIDTH: usize = 80;
const USUAL_TABS: usize = 8;
const NARROW_TABS: usize = 4;

/// Words short enough to fit in the sequence area, with which a line of free format often starts.
const SHORT_WORDS: &[&str] = &[
    "ID", "DATA", "FILE", "FD", "SD", "SELECT", "COPY", "IF", "ELSE", "END", "END-IF", "MOVE", "ADD", "SET", "GO",
    "CALL", "OPEN", "READ", "WRITE", "CLOSE", "STOP", "EXIT", "GOBACK", "WHEN", "ACCEPT", "STRING", "DIVIDE",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub format: Format,
    pub tab_width: usize,
}

/// The layout of `text`. A `wanted` format other than `Auto` is kept; `around` is that of the file that copies it.
pub(super) fn layout(text: &[u8], wanted: Format, around: Option<Format>) -> Layout {
    let usual = |format| Layout { format, tab_width: USUAL_TABS };
    if wanted != Format::Auto {
        return usual(around.unwrap_or(wanted));
    }
    let votes = Votes::count(text, USUAL_TABS);
    if votes.free > votes.columns || (around == Some(Format::Free) && votes.columns + votes.margin == 0) {
        return usual(Format::Free);
    }
    if votes.no_margin <= votes.margin {
        return usual(Format::Fixed);
    }
    if text.contains(&b'\t') {
        let narrow = Votes::count(text, NARROW_TABS);
        if narrow.no_margin == 0 && narrow.free <= votes.free && narrow.margin <= votes.margin {
            return Layout { format: Format::Fixed, tab_width: NARROW_TABS };
        }
    }
    usual(Format::Variable)
}

#[derive(Default)]
struct Votes {
    /// Lines with code in the first seven columns.
    free: usize,
    /// Lines with a sequence number or an indicator.
    columns: usize,
    /// Lines whose text after column 72 is a label or a remark.
    margin: usize,
    /// Lines whose code goes on after column 72.
    no_margin: usize,
}

impl Votes {
    fn count(text: &[u8], tab_width: usize) -> Self {
        let mut votes = Self::default();
        // A long line votes once it is known whether the next one continues it.
        let mut runs_on = None;
        for line in Lines(text) {
            let line = expand_tabs(line, tab_width);
            let line = line.trim_ascii_end();
            let parts = Format::Variable.split(line);
            if parts.kind == LineKind::Directive && sets_format(parts.text) {
                break;
            }
            if parts.kind == LineKind::Directive || is_options_line(line) {
                continue;
            }
            votes.add_left_side(line, parts);
            if matches!(parts.kind, LineKind::Code | LineKind::Debugging | LineKind::Continuation) {
                votes.add_right_side(runs_on.map(|runs_on| runs_on && parts.kind != LineKind::Continuation));
                runs_on = runs_past_margin(line, parts);
            }
        }
        votes.add_right_side(runs_on);
        votes
    }

    fn add_left_side(&mut self, line: &[u8], parts: Line<'_>) {
        let text = line.trim_ascii_start();
        if text.starts_with(b"*>") || text.starts_with(b">>") {
            return;
        }
        let word = first_word(text);
        let starts_early = line.len() - text.len() < INDICATOR && !text.is_empty();
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let is_level = matches!(digits, 1 | 2) && digits == word.len() && parts.kind == LineKind::Code;
        // In `ELSE` or `PROCEDURE`, a word runs through column 7 and may happen to put a D or a hyphen there.
        let crosses_indicator =
            starts_early && digits < INDICATOR && line.len() - text.len() + word.len() > INDICATOR + 1;
        if parts.kind == LineKind::BadIndicator
            || crosses_indicator
            || starts_early && (is_level || is_one_of(word, SHORT_WORDS))
        {
            self.free += 1;
        } else if (starts_early && digits > 2) || !matches!(parts.kind, LineKind::Code | LineKind::Blank) {
            self.columns += 1;
        }
    }

    fn add_right_side(&mut self, runs_on: Option<bool>) {
        match runs_on {
            Some(true) => self.no_margin += 1,
            Some(false) => self.margin += 1,
            None => {}
        }
    }
}

fn sets_format(directive: &[u8]) -> bool {
    directive.windows(6).any(|part| part.eq_ignore_ascii_case(b"SOURCE"))
}

/// Whether the text after column 72 looks like code, if there is any.
fn runs_past_margin(line: &[u8], parts: Line<'_>) -> Option<bool> {
    if line.len() <= MARGIN {
        return None;
    }
    let code = strip_comment(parts.text, &mut None).0.trim_ascii_end();
    let inside = (MARGIN + 1).saturating_sub(parts.column);
    let (inside, outside) = code.split_at_checked(inside).filter(|(_, outside)| !outside.is_empty())?;
    let mut quote = None;
    strip_comment(inside, &mut quote);
    let is_label = line.len() == CARD_WIDTH && !outside.ends_with(b".") && !outside.ends_with(b"\"");
    let stands_apart = inside.is_empty() || inside.ends_with(b"  ") || outside.starts_with(b"  ");
    let is_remark = inside.trim_ascii_end().ends_with(b".") && !outside[0].is_ascii_digit();
    let is_tag = stands_apart && line.len() <= CARD_WIDTH && !outside.ends_with(b".");
    Some(quote.is_some() || !(is_label || is_remark || is_tag))
}
