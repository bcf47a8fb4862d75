//! A diagnostic as the user sees it: the message, then the source line with the place marked.

use std::iter::successors;

use unicode_width::UnicodeWidthStr;

use super::{Diagnostic, Severity};
use crate::source::{SourceMap, Span, decode_text};

/// How many bytes of a long line are shown on each side of the mark, and under it.
const CONTEXT: usize = 120;

const BOLD: &str = "1";
const RED: &str = "1;31";
const YELLOW: &str = "1;33";
const BLUE: &str = "1;34";

impl Diagnostic {
    /// The text for a terminal or a log. Every line of it ends in a newline.
    pub fn render(&self, map: &SourceMap, colour: bool) -> String {
        let paint = |style: &str, text: &str| if colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.into() };
        let (label, style) = match self.severity {
            Severity::Error => ("error", RED),
            Severity::Warning => ("warning", YELLOW),
        };
        let number = self.span.line.to_string();
        let margin = " ".repeat(number.len());
        let bar = paint(BLUE, "|");

        let mut lines = vec![
            format!("{}: {}", paint(style, label), paint(BOLD, &harmless(&self.message))),
            format!("{margin}{} {}", paint(BLUE, "-->"), place(map, self.span)),
        ];
        if let Some(line) = map.line(self.span.file, self.span.line) {
            let [before, marked, after] = excerpt(&line, self.span);
            let marks = paint(style, &"^".repeat(marked.width().max(1)));
            lines.push(format!("{margin} {bar}"));
            lines.push(format!("{} {bar} {before}{marked}{after}", paint(BLUE, &number)).trim_end().to_owned());
            lines.push(format!("{margin} {bar} {}{marks}", " ".repeat(before.width())));
        }
        let footer = |label, text: &str| format!("{margin} {} {}: {text}", paint(BLUE, "="), paint(BOLD, label));
        lines.extend(self.help.iter().map(|help| footer("help", &harmless(help))));
        let copies = successors(map.copied_from(self.span.file), |copy| map.copied_from(copy.file));
        lines.extend(copies.map(|copy| footer("note", &format!("copied at {}", place(map, copy)))));
        lines.join("\n") + "\n"
    }
}

fn place(map: &SourceMap, span: Span) -> String {
    format!("{}:{}:{}", harmless(&map.path(span.file).to_string_lossy()), span.line, span.column)
}

/// The text before, under and after the mark.
fn excerpt(line: &[u8], span: Span) -> [String; 3] {
    let utf8 = str::from_utf8(line).ok();
    let boundary = |offset: usize| utf8.map_or(offset.min(line.len()), |text| text.floor_char_boundary(offset));
    let start = boundary((span.column as usize).saturating_sub(1));
    let end = boundary(start + (span.width as usize).min(CONTEXT));
    let (first, last) = (boundary(start.saturating_sub(CONTEXT)), boundary(end + CONTEXT));
    let [mut before, marked, mut after] =
        [first..start, start..end, end..last].map(|range| harmless(&decode_text(&line[range])));
    if first > 0 {
        before.insert_str(0, "...");
    }
    if last < line.len() {
        after.push_str("...");
    }
    [before, marked, after]
}

/// Replaces the characters that would command a terminal or reorder what it shows.
fn harmless(text: &str) -> String {
    let commands = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(commands, "\u{fffd}")
}
