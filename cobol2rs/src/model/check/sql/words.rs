//! Reading the words of an SQL statement. Only what the program must act on is parsed; the database checks the rest.

use crate::source::{EmbeddedWord as Word, TokenKind};
use crate::syntax::Node;

/// The words of an EXEC block, if it is SQL.
pub(super) fn words_in<'a>(node: &Node<'a>) -> Option<&'a [Word]> {
    match &node.tokens[0].kind {
        TokenKind::Exec(words) if node.text() == "SQL" => {
            Some(words.split_last().filter(|it| it.0.text == ";").map_or(words, |it| it.1))
        }
        _ => None,
    }
}

pub(super) fn is(word: &Word, text: &str) -> bool {
    word.text.eq_ignore_ascii_case(text)
}

/// Takes the words of `phrase` from the start of `rest`, if they are all there.
pub(super) fn take(rest: &mut &[Word], phrase: &str) -> bool {
    let mut after = *rest;
    let is_there = phrase.split(' ').all(|text| after.split_off_first().is_some_and(|word| is(word, text)));
    if is_there {
        *rest = after;
    }
    is_there
}

/// Where `phrase` first stands outside parentheses, other than as the name of a host variable.
pub(super) fn find(words: &[Word], phrase: &str) -> Option<usize> {
    let mut depth = 0;
    (0..words.len()).find(|&at| {
        let is_there = depth == 0 && take(&mut &words[at..], phrase) && (at == 0 || words[at - 1].text != ":");
        depth += i32::from(words[at].text == "(") - i32::from(words[at].text == ")");
        is_there
    })
}

/// Takes the name of a cursor or a statement, in upper case.
pub(super) fn take_name(rest: &mut &[Word]) -> Option<String> {
    let mut name = rest.split_off_first().filter(|word| word.text != ":")?.text.clone();
    while let Some((word, after)) = rest.split_first().filter(|it| it.0.touches) {
        name += &word.text;
        *rest = after;
    }
    Some(name.to_ascii_uppercase())
}

/// The cursor of `WHERE CURRENT OF`, and where that phrase starts.
pub(super) fn current_of(words: &[Word]) -> Option<(usize, String)> {
    let at = find(words, "WHERE CURRENT OF")?;
    Some((at, take_name(&mut &words[at + 3..])?))
}

/// Words that the translator adds to a statement, at the place of `near`.
pub(super) fn made(text: &str, near: &Word) -> Vec<Word> {
    text.split(' ').map(|text| Word { text: text.into(), span: near.span, touches: false }).collect()
}
