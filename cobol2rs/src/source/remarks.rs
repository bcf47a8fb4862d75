//! Comments after `|` and between `/*` and `*/`, rewritten as the `*>` comments that every format has.

use std::borrow::Cow;

use super::word::is_quote;
use crate::dialect::Extensions;

/// What is open at the end of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Nothing,
    Comment,
    /// An EXEC block, whose language has its own use for these characters.
    Exec,
}

/// The text with its code where it was.
pub(super) fn rewritten<'a>(text: &'a [u8], rules: &Extensions) -> Cow<'a, [u8]> {
    if !(rules.bar_comments && text.contains(&b'|') || rules.block_comments && find(text, b"/*").is_some()) {
        return text.into();
    }
    let (mut out, mut open) = (Vec::with_capacity(text.len()), Open::Nothing);
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        open = rewrite(line, open, rules, &mut out);
    }
    out.into()
}

fn find(text: &[u8], part: &[u8]) -> Option<usize> {
    text.windows(part.len()).position(|window| window.eq_ignore_ascii_case(part))
}

fn rewrite(line: &[u8], mut open: Open, rules: &Extensions, out: &mut Vec<u8>) -> Open {
    let has_indicator = line.get(..6).is_some_and(|area| area.iter().all(|byte| matches!(byte, b' ' | b'0'..=b'9')));
    let is_comment = line.first() == Some(&b'*') || has_indicator && matches!(line.get(6), Some(b'*' | b'/'));
    if open == Open::Comment && find(line, b"*/").is_none() {
        out.extend(b"*>".iter().chain(line));
        return open;
    }
    let (mut at, mut quote) = (0, None);
    while let rest @ [byte, ..] = &line[at..] {
        let starts = |word: &[u8]| rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        match (open, quote) {
            (Open::Comment, _) => {
                let length = find(rest, b"*/").map_or(rest.len(), |end| end + 2);
                out.resize(out.len() + length, b' ');
                (at, open) = (at + length, Open::Nothing);
                continue;
            }
            _ if is_comment && at == 0 => break,
            (Open::Exec, _) if starts(b"END-EXEC") => open = Open::Nothing,
            (Open::Exec, _) => {}
            (_, Some(mark)) => quote = quote.filter(|_| *byte != mark),
            _ if is_quote(*byte) => quote = Some(*byte),
            _ if starts(b"*>") => break,
            _ if starts(b"EXEC") && line[..at].last().is_none_or(u8::is_ascii_whitespace) => {
                open = if rest.get(4).is_some_and(u8::is_ascii_whitespace) { Open::Exec } else { open };
            }
            // In the last column of code there is no room for two characters.
            _ if rules.bar_comments && *byte == b'|' => {
                out.extend(if at == 71 { &b" *>"[..] } else { b"*>" });
                at += 1;
                break;
            }
            _ if rules.block_comments && starts(b"/*") => {
                (at, open) = (at + 2, Open::Comment);
                let ends_here = find(&line[at..], b"*/").is_some();
                out.extend(if ends_here { b"  " } else { b"*>" });
                if ends_here {
                    continue;
                }
                break;
            }
            _ => {}
        }
        out.push(*byte);
        at += 1;
    }
    out.extend(&line[at..]);
    open
}
