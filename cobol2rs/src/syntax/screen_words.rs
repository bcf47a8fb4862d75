//! The words of screens. They are reserved only in the statements and entries that have them, and never where the
//! source has an item of that name.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::Part;
use crate::source::{Token, TokenKind};

const OF_ENTRIES: &str = "AUTO AUTO-SKIP AUTOTERMINATE BACKGROUND-COLOR BACKGROUND-COLOUR BACKGROUND-HIGH \
    BACKGROUND-LOW BACKGROUND-STANDARD BEEP BELL BLINK BLINKING BOLD CENTERED COL COLOR COLOUR CONVERSION CONVERT ECHO \
    EMPTY-CHECK ENABLED EOL EOS ERASE FOREGROUND-COLOR FOREGROUND-COLOUR FULL GRAPHICAL GRID GRIDLINE HELP-ID HIGH \
    HIGHLIGHT LEFT-JUSTIFY LEFTLINE LENGTH-CHECK LOW LOWER LOWLIGHT MINUS NO-ECHO NUMERIC-FILL OVERLINE POS PROMPT \
    PROTECTED REQUIRED REVERSE REVERSE-VIDEO RIGHT-JUSTIFY SCROLL SECURE SPACE-FILL TAB TRAILING-SIGN UNDERLINE \
    UNDERLINED UPDATE UPPER ZERO-FILL DEFAULT AUTOMATIC BRIGHT CELL CELLS DIM OBJECT VISIBLE";

const OF_STATEMENTS: &str = "ALLOWING AUTO-MINIMIZE AUTO-RESIZE BIND BOX BOXED CURSOR ESCAPE FLOATING HANDLE \
    ICON INDEPENDENT LINK MAX-LINES MAX-SIZE MENU MESSAGES MIN-LINES MIN-SIZE MODAL MODELESS NO-CLOSE POP-UP RESIZABLE \
    SHADOW SUBWINDOW SYSTEM TIME-OUT TIMEOUT TITLE TITLE-BAR USER-COLORS USER-GRAY USER-WHITE WINDOW WRAP \
    ONLY PFKEYS";

/// Notes the names that an entry gives to items and indexes.
pub(super) fn note_names(entry: &[Token], names: &mut HashSet<String>) {
    let indexes = entry.iter().skip_while(|token| token.text != "INDEXED");
    let item = entry.get(1).filter(|_| entry[0].kind == TokenKind::Number);
    let own = item.into_iter().chain(indexes).filter(|token| token.kind == TokenKind::Name);
    names.extend(own.map(|token| token.text.to_ascii_uppercase()));
}

/// The places in an entry or a sentence of the names that are to be read as reserved words.
pub(super) fn find(tokens: &[Token], part: Part, names: &HashSet<String>) -> Vec<usize> {
    static WORDS: LazyLock<[HashSet<&str>; 2]> =
        LazyLock::new(|| [OF_ENTRIES, OF_STATEMENTS].map(|list| list.split_whitespace().collect()));
    let opens = |token: &Token| match token.kind {
        TokenKind::Keyword => matches!(&*token.text, "DISPLAY" | "ACCEPT" | "MODIFY" | "INQUIRE"),
        _ => token.kind == TokenKind::Name && token.text.eq_ignore_ascii_case("ATTRIBUTE"),
    };
    let closes = |token: &Token| {
        token.kind == TokenKind::Keyword
            && token.text != "THREAD"
            && super::verbs().chain(["ELSE", "WHEN"]).any(|word| word == token.text)
    };
    let is_within = |at: usize| {
        let start = tokens[..at].iter().rposition(|token| opens(token) || closes(token));
        let is_set =
            |start: usize| tokens[..start].iter().rfind(|it| closes(it)).is_some_and(|verb| verb.text == "SET");
        start.is_some_and(|start| opens(&tokens[start]) && (tokens[start].kind == TokenKind::Keyword || is_set(start)))
    };
    let is_word = |&at: &usize| {
        let (word, before) = (tokens[at].text.to_ascii_uppercase(), &*tokens[at - 1].text);
        let is_function =
            before == "FUNCTION" || word == "REVERSE" && tokens.get(at + 1).is_some_and(|it| it.text == "(");
        let is_device =
            matches!(before, "UPON" | "FROM") && !matches!(&*word, "WINDOW" | "FLOATING" | "ESCAPE" | "COL" | "POS");
        (WORDS[0].contains(&*word) || part == Part::Procedure && WORDS[1].contains(&*word))
            && !(is_function || is_device || names.contains(&word))
            && (part == Part::Screen || is_within(at))
    };
    let first = if part == Part::Screen { 0 } else { tokens.iter().position(opens).unwrap_or(tokens.len()) };
    (first + 1..tokens.len()).filter(|&at| tokens[at].kind == TokenKind::Name).filter(is_word).collect()
}
