//! A diagnostic as the user sees it: the message, then the source line with the place marked.

use unicode_width::UnicodeWidthStr;

use crate::diagnostic::Diagnostic;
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
        let style = if self.is_error() { RED } else { YELLOW };
        let mut marks: Vec<_> = self.related.iter().map(|(span, label)| (*span, Some(label))).collect();
        marks.push((self.span, None));
        marks.sort_by_key(|(span, _)| (span.file != self.span.file, *span));
        let width = marks.iter().map(|(span, _)| span.line.to_string().len()).max().unwrap_or(1);
        let (margin, bar) = (" ".repeat(width), paint(BLUE, "|"));

        let mut lines = vec![
            format!("{}: {}", paint(style, self.label()), paint(BOLD, &harmless(&self.message))),
            format!("{margin}{} {}", paint(BLUE, "-->"), place(map, self.span)),
        ];
        let mut shown: Option<Span> = None;
        for (span, label) in marks {
            let Some(line) = map.line(span.file, span.line) else { continue };
            let previous = shown.replace(span).filter(|it| it.file == span.file).map(|it| it.line);
            match previous {
                None if span.file == self.span.file => lines.push(format!("{margin} {bar}")),
                None => lines.push(format!("{margin}{} {}\n{margin} {bar}", paint(BLUE, ":::"), place(map, span))),
                Some(previous) if span.line > previous + 1 => lines.push(paint(BLUE, "...")),
                Some(_) => {}
            }
            let [before, marked, after] = excerpt(&line, span);
            if previous != Some(span.line) || line.len() > CONTEXT {
                let number = paint(BLUE, &format!("{:width$}", span.line));
                lines.push(format!("{number} {bar} {before}{marked}{after}").trim_end().to_owned());
            }
            let under = match label {
                Some(label) => paint(BLUE, &format!("{} {}", "-".repeat(marked.width().max(1)), harmless(label))),
                None => paint(style, &"^".repeat(marked.width().max(1))),
            };
            lines.push(format!("{margin} {bar} {}{under}", " ".repeat(before.width())));
        }
        let footer = |label, text: &str| format!("{margin} {} {}: {text}", paint(BLUE, "="), paint(BOLD, label));
        lines.extend(self.help.iter().map(|help| footer("help", &harmless(help))));
        lines.extend(map.copies(self.span.file).map(|copy| footer("note", &format!("copied at {}", place(map, copy)))));
        lines.join("\n") + "\n"
    }

    /// The place and the message alone, on one line with no newline.
    pub fn render_short(&self, map: &SourceMap) -> String {
        format!("{}: {}: {}", place(map, self.span), self.label(), harmless(&self.message))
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
