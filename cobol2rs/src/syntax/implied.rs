//! Writes out what the vendors' dialects let a program leave out or abbreviate.

use crate::dialect::Extensions;
use crate::source::{Token, TokenKind};

fn made(like: &Token, kind: TokenKind, text: &str) -> Token {
    Token { kind, text: text.into(), comments: Vec::new(), ..like.clone() }
}

/// Gives a source without a PROGRAM-ID the name of its file, data entries their standard form, and an inline
/// PERFORM that a period or a WHEN ends its END-PERFORM.
pub fn write_out(tokens: &mut Vec<Token>, file_name: &str, rules: &Extensions) {
    let is = |token: &Token, word: &str| token.text.eq_ignore_ascii_case(word);
    respell(tokens);
    let is_named = tokens.iter().any(|token| ["PROGRAM-ID", "FUNCTION-ID", "CLASS-ID"].iter().any(|id| is(token, id)));
    if let Some(first) = tokens.first().cloned().filter(|_| !is_named) {
        let name = file_name.split('.').next().unwrap_or_default().to_ascii_uppercase();
        let has_header = (is(&first, "IDENTIFICATION") || is(&first, "ID")) && tokens.len() > 2;
        let (at, period) = (if has_header { 3 } else { 0 }, made(&first, TokenKind::Period, "."));
        let name = made(&first, TokenKind::Text(name.clone().into()), &name);
        tokens.splice(at..at, [made(&first, TokenKind::Keyword, "PROGRAM-ID"), period.clone(), name, period]);
    }
    let (mut index, mut constants) = (2, std::collections::HashMap::new());
    while tokens.get(index).is_some_and(|token| !is(token, "PROCEDURE")) {
        if let [period, level, name, rest @ ..] = &tokens[index - 1..]
            && period.kind == TokenKind::Period
        {
            let value = rest.iter().find(|token| !is(token, "VALUE") && !is(token, "IS"));
            if let Some(value) = value.filter(|value| level.text == "78" && value.kind == TokenKind::Number) {
                constants.insert(name.text.to_ascii_uppercase(), value.text.clone());
            }
            // A constant may stand for a level number.
            if let Some(value) =
                constants.get(&level.text.to_ascii_uppercase()).filter(|_| level.kind == TokenKind::Name)
            {
                tokens[index] = Token { kind: TokenKind::Number, text: value.clone(), ..level.clone() };
            }
        }
        let is_level =
            |at: usize| tokens[at].kind == TokenKind::Number && at > 0 && tokens[at - 1].kind == TokenKind::Period;
        if is_level(index) && tokens[index].text.len() > 2 {
            tokens[index].text = format!("{:0>2}", tokens[index].text.trim_start_matches('0'));
        } else if is(&tokens[index], "LIKE") && is_level(index - 2) {
            let like = &tokens[index];
            let same_as = [made(like, TokenKind::Keyword, "SAME"), made(like, TokenKind::Name, "AS")];
            tokens.splice(index..=index, same_as);
        }
        index += 1;
    }
    if tokens.iter().any(|token| token.kind == TokenKind::Keyword && token.text == "SESSION") {
        share_with_sessions(tokens, file_name);
    }
    gather_select_clauses(tokens);
    close_performs(tokens);
    if rules.displays_cannot_fail {
        close_displays(tokens);
    }
}

/// Gives the usual spelling to words that Elastic COBOL has another for.
fn respell(tokens: &mut Vec<Token>) {
    let mut read: Vec<Token> = Vec::with_capacity(tokens.len());
    for token in tokens.drain(..) {
        let is = |token: &Token, word: &str| token.kind == TokenKind::Keyword && token.text == word;
        let ends = |token: &Token| token.kind == TokenKind::Period;
        match &mut read[..] {
            // The header may be `PROGRAM.` or `PROGRAM IDENTIFICATION.`
            [before @ .., last] if is(last, "PROGRAM") && before.last().is_none_or(ends) => {
                if ends(&token) || is(&token, "IDENTIFICATION") {
                    last.text = "PROGRAM-ID".into();
                }
                if is(&token, "IDENTIFICATION") {
                    continue;
                }
            }
            // The attributes of a program may follow its period.
            [.., header, _, _, period] if is(header, "PROGRAM-ID") && ends(period) && is(&token, "IS") => {
                _ = read.pop()
            }
            [.., last] if is(last, "PROCEDURE") && is(&token, "POINTER") => _ = read.pop(),
            _ => {}
        }
        read.push(token);
    }
    *tokens = read;
}

/// Ends each DISPLAY before an EXCEPTION phrase, which then belongs to a statement around it.
fn close_displays(tokens: &mut Vec<Token>) {
    const CAN_FAIL: [&str; 3] = ["ENVIRONMENT-NAME", "ENVIRONMENT-VALUE", "ARGUMENT-NUMBER"];
    let (mut is_open, mut ends) = (false, Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        match (&token.kind, &*token.text) {
            (TokenKind::Keyword, "DISPLAY") => is_open = true,
            (TokenKind::Keyword, "EXCEPTION")
                if is_open && tokens.get(at + 1).is_some_and(|it| it.text != "PROCEDURE") =>
            {
                ends.push(at - tokens[..at].iter().rev().take_while(|it| matches!(&*it.text, "ON" | "NOT")).count());
                is_open = false;
            }
            (TokenKind::Keyword, word) if is_open => {
                is_open = !word.starts_with("END-") && !super::explain::verbs().any(|verb| verb == word);
            }
            (TokenKind::Name, word) => is_open &= !CAN_FAIL.iter().any(|device| device.eq_ignore_ascii_case(word)),
            (TokenKind::Period, _) => is_open = false,
            _ => {}
        }
    }
    for at in ends.into_iter().rev() {
        tokens.insert(at, made(&tokens[at], TokenKind::Keyword, "END-DISPLAY"));
    }
}

/// Moves the clauses of a SELECT entry that stand in an FD to that entry.
fn gather_select_clauses(tokens: &mut Vec<Token>) {
    let starts =
        |tokens: &[Token], at: usize, word: &str| tokens[at].text == word && tokens[at].kind == TokenKind::Keyword;
    let end_of = |tokens: &[Token], from: usize| (from..tokens.len()).find(|&at| tokens[at].kind == TokenKind::Period);
    for description in 0..tokens.len() {
        let Some(end) = starts(tokens, description, "FD").then(|| end_of(tokens, description)).flatten() else {
            continue;
        };
        let names_it = |at: usize| tokens[at].text.eq_ignore_ascii_case(&tokens[description + 1].text);
        let is_its = |&at: &usize| {
            starts(tokens, at, "SELECT")
                && (at + 1..description).find(|&it| tokens[it].kind == TokenKind::Name).is_some_and(names_it)
        };
        let Some(entry_end) = (0..description).find(is_its).and_then(|select| end_of(tokens, select)) else { continue };
        let (mut moved, mut kept, mut is_moved) = (Vec::new(), Vec::new(), false);
        for [token, next] in tokens[description..=end].array_windows() {
            is_moved = match (&*token.text.to_ascii_uppercase(), &*next.text) {
                ("ORGANIZATION" | "ACCESS" | "ASSIGN" | "ALTERNATE" | "STATUS" | "RELATIVE" | "LOCK", _) => true,
                ("FILE", "STATUS") | ("RECORD", "KEY" | "SEQUENTIAL") => true,
                ("RECORD" | "BLOCK" | "LABEL" | "VALUE" | "DATA" | "LINAGE" | "RECORDING" | "CODE-SET", _) => false,
                ("EXTERNAL" | "GLOBAL", _) | ("IS", "EXTERNAL" | "GLOBAL") => false,
                _ => is_moved,
            };
            if is_moved { &mut moved } else { &mut kept }.push(token.clone());
        }
        if entry_end < description && !moved.is_empty() {
            tokens.splice(description..end, kept);
            tokens.splice(entry_end..entry_end, moved);
        }
    }
}

fn close_performs(tokens: &mut Vec<Token>) {
    let keyword = |tokens: &[Token], at: usize| {
        tokens.get(at).filter(|it| it.kind == TokenKind::Keyword).map(|it| it.text.clone())
    };
    // For each statement that is open, whether it is a PERFORM, or else one that has a WHEN.
    let (mut open, mut ends) = (Vec::<bool>::new(), Vec::new());
    for (at, token) in tokens.iter().enumerate().skip(1) {
        match (&token.kind, &*token.text) {
            (TokenKind::Period, _) => ends.extend(open.drain(..).filter(|&is_perform| is_perform).map(|_| at)),
            (TokenKind::Keyword, "END-PERFORM") => open.truncate(open.iter().rposition(|&it| it).unwrap_or(open.len())),
            (TokenKind::Keyword, "END-EVALUATE" | "END-SEARCH" | "END-XML" | "END-JSON") => {
                open.pop_if(|it| !*it);
            }
            (TokenKind::Keyword, "EVALUATE" | "SEARCH" | "XML" | "JSON") => open.push(false),
            (TokenKind::Keyword, "WHEN") if open.contains(&false) => {
                ends.extend(std::iter::from_fn(|| open.pop_if(|it| *it)).map(|_| at));
            }
            (TokenKind::Keyword, "PERFORM") if !["EXIT", "OF", "TEST"].contains(&&*tokens[at - 1].text) => {
                let has_condition =
                    matches!(keyword(tokens, at + 1).as_deref(), Some("UNTIL" | "VARYING" | "WITH" | "TEST"));
                let is_counted = keyword(tokens, at + 2).as_deref() == Some("TIMES");
                let is_closed_later = || {
                    keyword(tokens, at + 1).is_some()
                        || tokens.get(at + 1).is_some_and(|it| it.text.eq_ignore_ascii_case("FOREVER"))
                };
                if has_condition || is_counted || is_closed_later() && has_end(tokens, at) {
                    open.push(true);
                }
            }
            _ => {}
        }
    }
    for at in ends.into_iter().rev() {
        tokens.insert(at, made(&tokens[at], TokenKind::Keyword, "END-PERFORM"));
    }
}

/// Whether the PERFORM at `at`, which goes on with a reserved word, has statements of its own.
fn has_end(tokens: &[Token], at: usize) -> bool {
    let mut after = tokens[at + 1..].iter().skip_while(|token| matches!(&*token.text, "IN" | "OF" | "THREAD"));
    after.next().is_some_and(|token| {
        token.kind != TokenKind::Name
            || ["FOREVER", "HANDLE", "TIMEOUT"].iter().any(|it| token.text.eq_ignore_ascii_case(it))
    })
}

/// Makes the records of a SHARED-STORAGE SECTION EXTERNAL, which is how sessions come to share them.
fn share_with_sessions(tokens: &mut Vec<Token>, file_name: &str) {
    let (mut is_shared, mut at) = (false, 0);
    while let Some([period, first, second]) = tokens[at..].first_chunk() {
        if period.kind == TokenKind::Period && matches!(&*second.text, "SECTION" | "DIVISION") {
            is_shared = first.text == "SHARED-STORAGE";
        }
        let is_record = period.kind == TokenKind::Period
            && matches!(first.text.parse(), Ok(1 | 77))
            && second.kind == TokenKind::Name;
        let mut clauses = tokens[at + 3..].iter().take_while(|token| token.kind != TokenKind::Period);
        if is_shared && is_record && !clauses.any(|token| matches!(&*token.text, "REDEFINES" | "EXTERNAL")) {
            let name = format!("{} of {file_name}", second.text.to_ascii_uppercase());
            let words = [
                (TokenKind::Keyword, "EXTERNAL"),
                (TokenKind::Keyword, "BY"),
                (TokenKind::Text(name.clone().into()), &*name),
            ];
            let clause = words.map(|(kind, text)| made(second, kind, text));
            tokens.splice(at + 3..at + 3, clause);
        }
        at += 1;
    }
}
