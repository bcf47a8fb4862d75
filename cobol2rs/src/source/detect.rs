//! Tells a file's reference format and tab stops from its lines.
//!
//! Most lines read the same in every format. The others vote, so that one stray line gives an error on that line and
//! does not change how the whole file is read.

use super::continuation::strip_comment;
use super::encoding::{Lines, expand_tabs};
use super::format::{Format, INDICATOR, Layout, Line, LineKind, MARGIN, first_word, is_options_line};
use crate::dialect::SourceRules;

const CARD_WIDTH: usize = 80;
const NARROW_TABS: usize = 4;

/// Words with which lines of code often start, and which are neither labels nor data names.
const OPENERS: &str = "ACCEPT ADD CALL CLOSE COMPUTE COPY DATA DELETE DISPLAY DIVIDE ELSE END END-IF ENVIRONMENT EXIT \
    FD FILE GO GOBACK ID IDENTIFICATION IF MOVE OPEN PERFORM PROCEDURE PROGRAM-ID READ SD SELECT SET STOP STRING WHEN \
    WORKING-STORAGE WRITE";

/// The layout of `text`. A `wanted` format other than `Auto` is kept; `around` is that of the file that copies it.
pub(super) fn layout(text: &[u8], wanted: Format, around: Option<Format>, rules: &SourceRules) -> Layout {
    if wanted != Format::Auto {
        return Layout::new(around.unwrap_or(wanted), rules);
    }
    let mut layout = Layout::new(Format::Fixed, rules);
    let votes = Votes::count(text, layout.tab_width, rules);
    if votes.free > votes.columns || (around == Some(Format::Free) && votes.columns + votes.margin == 0) {
        return Layout::new(Format::Free, rules);
    }
    if votes.no_margin <= votes.margin || rules.text_column.is_some() {
        return layout;
    }
    if rules.tab_width.is_none() && text.contains(&b'\t') {
        let narrow = Votes::count(text, NARROW_TABS, rules);
        if narrow.no_margin == 0 && narrow.free <= votes.free && narrow.margin <= votes.margin {
            layout.tab_width = NARROW_TABS;
            return layout;
        }
    }
    (layout.format, layout.margin) = (Format::Variable, None);
    layout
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
    fn count(text: &[u8], tab_width: usize, rules: &SourceRules) -> Self {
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
            let is_remark = rules.first_column_comments && matches!(line, [b'*' | b'/', ..]);
            if parts.kind == LineKind::Directive || is_remark || is_options_line(line) {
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
        let indent = line.len() - text.len();
        if indent > INDICATOR || text.is_empty() {
            return;
        }
        let word = first_word(text);
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let is_code = match digits {
            _ if parts.kind == LineKind::BadIndicator => true,
            0 if parts.kind == LineKind::Blank && text.ends_with(b".") => true,
            // A level number, unless what follows shows it to be a short sequence number.
            1 | 2 if text.get(digits) == Some(&b' ') => {
                let rest = text[digits..].trim_ascii_start();
                !(is_opener(first_word(rest)) || matches!(rest, [] | [b'0'..=b'9' | b'*', ..]))
            }
            // A word that runs through column 7 may happen to put a D or a hyphen there.
            _ => is_opener(word) || (indent + digits < INDICATOR && indent + word.len() > INDICATOR + 1),
        };
        if is_code {
            self.free += 1;
        } else if digits > 0 || !matches!(parts.kind, LineKind::Code | LineKind::Blank) {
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

fn is_opener(word: &[u8]) -> bool {
    word.first().is_some_and(u8::is_ascii_alphabetic)
        && OPENERS.as_bytes().split(|&byte| byte == b' ').any(|opener| word.eq_ignore_ascii_case(opener))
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

/// Like [`layout`], for a dialect that may judge each file alone, or prefer terminal format.
pub(super) fn extended_layout(
    text: &[u8],
    wanted: Format,
    around: Option<Format>,
    rules: &SourceRules,
    extensions: &crate::dialect::Extensions,
) -> Layout {
    let (wanted, around) = match around {
        Some(Format::Free | Format::Terminal) if extensions.format_per_file => (Format::Auto, Some(Format::Free)),
        Some(_) if extensions.format_per_file => (Format::Auto, around),
        _ => (wanted, around),
    };
    let found = layout(text, wanted, around, rules);
    let is_terminal = extensions.terminal_format && wanted == Format::Auto && found.format == Format::Free;
    if is_terminal { Layout::new(Format::Terminal, rules) } else { found }
}
