//! The conditions of `>>IF` and `$IF`.

use std::cmp::Ordering;

use super::definitions::Definitions;
use super::encoding::decode_text;
use super::word::{Word, WordKind, is_one_of, is_quote};
use super::{TokenKind, literal};

/// The value of a compile-time name: the kind and text of a literal's token.
#[derive(Clone, Debug)]
pub(super) struct Value {
    pub kind: TokenKind,
    pub text: String,
}

impl Value {
    /// A value from the command line, where text needs no quotes.
    pub fn parse(written: &[u8]) -> Self {
        let text = decode_text(written).into_owned();
        let kind = match written.first() {
            Some(&first) if is_quote(first) => TokenKind::Text(literal::unquote(written).0),
            _ if units(&text).is_some() => TokenKind::Number,
            _ => TokenKind::Text(written.to_vec()),
        };
        Self { kind: if kind == TokenKind::Text(Vec::new()) { TokenKind::Text(vec![b' ']) } else { kind }, text }
    }

    pub fn of_literal(word: &Word<'_>) -> Option<Self> {
        if word.kind != WordKind::Literal {
            return Some(Self::parse(word.text)).filter(|value| value.kind == TokenKind::Number);
        }
        let mut faults = Vec::new();
        let (kind, text) = literal::read(word, &mut faults);
        faults.iter().all(|fault| !fault.is_error()).then_some(Self { kind, text })
    }

    fn compare(&self, other: &Self) -> Option<Ordering> {
        match (&self.kind, &other.kind) {
            (TokenKind::Number, TokenKind::Number) => Some(units(&self.text)?.cmp(&units(&other.text)?)),
            (TokenKind::Text(left), TokenKind::Text(right)) => Some(left.cmp(right)),
            _ => None,
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.compare(other) == Some(Ordering::Equal)
    }
}

/// A number in units of 10^-18.
fn units(text: &str) -> Option<i128> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let is_number =
        text.ends_with(|last: char| last.is_ascii_digit()) && fraction.bytes().all(|it| it.is_ascii_digit());
    format!("{whole}{fraction:0<18.18}").parse().ok().filter(|_| is_number)
}

/// Tests joined by AND and OR.
pub(super) fn evaluate(
    words: &[Word<'_>],
    definitions: &Definitions<'_>,
    warnings: &mut Vec<String>,
) -> Result<bool, String> {
    let mut any = false;
    let mut rest = Some(words);
    while let Some(words) = rest {
        let or = words.windows(2).position(|pair| pair[0].is("OR") && !pair[1].is("EQUAL"));
        rest = or.map(|or| &words[or + 1..]);
        let mut all = true;
        for words in words[..or.unwrap_or(words.len())].split(|word| word.is("AND")) {
            all &= test(words, definitions, warnings)?;
        }
        any |= all;
    }
    Ok(any)
}

/// `name [IS] [NOT] {DEFINED | SET}`, or a comparison of two names or literals. A name with no value compares as false.
fn test(words: &[Word<'_>], definitions: &Definitions<'_>, warnings: &mut Vec<String>) -> Result<bool, String> {
    let unknown = || "a directive can test only `name DEFINED`, `flag SET` or a comparison".to_owned();
    let [left, middle @ .., right] = words else { return Err("the condition is incomplete".into()) };
    let mut relation: Vec<_> = middle.iter().filter(|word| !is_one_of(word.text, &["IS", "THAN", "TO"])).collect();
    let negated = relation.first().is_some_and(|word| word.is("NOT"));
    relation.drain(..usize::from(negated));
    if relation.is_empty() && right.is("SET") {
        let flag = definitions.flag(&left.to_upper());
        warnings.extend(flag.is_none().then(|| format!("there is no flag `{}`, so it is not set", left.to_text())));
        return Ok(flag.unwrap_or(false) != negated);
    }
    if relation.is_empty() {
        return if right.is("DEFINED") { Ok(definitions.get(left).is_some() != negated) } else { Err(unknown()) };
    }

    let relation: Vec<_> = relation.iter().map(|word| word.to_text().to_ascii_uppercase()).collect();
    let holds = match relation.join(" ").as_str() {
        "=" | "EQUAL" | "EQUALS" => Ordering::is_eq,
        "<>" => Ordering::is_ne,
        "<" | "LESS" => Ordering::is_lt,
        ">" | "GREATER" => Ordering::is_gt,
        "<=" | "LESS OR EQUAL" => Ordering::is_le,
        ">=" | "GREATER OR EQUAL" => Ordering::is_ge,
        _ => return Err(unknown()),
    };
    let value = |word| Value::of_literal(word).or_else(|| definitions.get(word).cloned());
    let order = value(left).zip(value(right)).and_then(|(left, right)| left.compare(&right));
    Ok(order.is_some_and(holds) != negated)
}
