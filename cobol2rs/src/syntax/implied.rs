//! Writes out what the vendors' dialects let a program leave out or abbreviate.

use crate::source::{Token, TokenKind};

fn made(like: &Token, kind: TokenKind, text: &str) -> Token {
    Token { kind, text: text.into(), comments: Vec::new(), ..like.clone() }
}

/// Gives a source without a PROGRAM-ID the name of its file, data entries their standard form, and an inline
/// PERFORM that a period ends its END-PERFORM.
pub fn write_out(tokens: &mut Vec<Token>, file_name: &str) {
    let is = |token: &Token, word: &str| token.text.eq_ignore_ascii_case(word);
    let is_named = tokens.iter().any(|token| ["PROGRAM-ID", "FUNCTION-ID", "CLASS-ID"].iter().any(|id| is(token, id)));
    if let Some(first) = tokens.first().cloned().filter(|_| !is_named) {
        let name = file_name.split('.').next().unwrap_or_default().to_ascii_uppercase();
        let has_header = (is(&first, "IDENTIFICATION") || is(&first, "ID")) && tokens.len() > 2;
        let (at, period) = (if has_header { 3 } else { 0 }, made(&first, TokenKind::Period, "."));
        let name = made(&first, TokenKind::Text(name.clone().into()), &name);
        tokens.splice(at..at, [made(&first, TokenKind::Keyword, "PROGRAM-ID"), period.clone(), name, period]);
    }
    let mut index = 2;
    while tokens.get(index).is_some_and(|token| !is(token, "PROCEDURE")) {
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
    close_performs(tokens);
}

fn close_performs(tokens: &mut Vec<Token>) {
    let keyword = |tokens: &[Token], at: usize| {
        tokens.get(at).filter(|it| it.kind == TokenKind::Keyword).map(|it| it.text.clone())
    };
    let (mut open, mut ends) = (0usize, Vec::new());
    for (at, token) in tokens.iter().enumerate().skip(1) {
        match (&token.kind, &*token.text) {
            (TokenKind::Period, _) => ends.extend(std::iter::repeat_n(at, std::mem::take(&mut open))),
            (TokenKind::Keyword, "END-PERFORM") => open = open.saturating_sub(1),
            (TokenKind::Keyword, "PERFORM") if !["EXIT", "OF", "TEST"].contains(&&*tokens[at - 1].text) => {
                let has_condition =
                    matches!(keyword(tokens, at + 1).as_deref(), Some("UNTIL" | "VARYING" | "WITH" | "TEST"));
                open += usize::from(has_condition || keyword(tokens, at + 2).as_deref() == Some("TIMES"));
            }
            _ => {}
        }
    }
    for at in ends.into_iter().rev() {
        tokens.insert(at, made(&tokens[at], TokenKind::Keyword, "END-PERFORM"));
    }
}
