//! Writes out what the vendors' dialects let a program leave out or abbreviate.

use crate::source::{Token, TokenKind};

fn made(like: &Token, kind: TokenKind, text: &str) -> Token {
    Token { kind, text: text.into(), comments: Vec::new(), ..like.clone() }
}

/// Gives a source without a PROGRAM-ID the name of its file, and data entries their standard form.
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
}
