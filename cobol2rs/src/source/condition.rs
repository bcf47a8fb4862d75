//! The conditions of `>>IF` and `$IF`.

use std::cmp::Ordering;

use super::directive::Definitions;
use super::literal;
use super::word::{Word, WordKind, is_one_of, is_quote};

/// The value of a compile-time name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    /// In units of 10^-18.
    Number(i128),
    Text(Vec<u8>),
}

impl Value {
    /// A value from the command line, where text needs no quotes.
    pub fn parse(text: &[u8]) -> Self {
        match text.first() {
            Some(&first) if is_quote(first) => Self::Text(literal::unquote(text).0),
            _ => number(text).unwrap_or_else(|| Self::Text(text.to_vec())),
        }
    }

    pub fn of_literal(word: &Word<'_>) -> Option<Self> {
        if word.kind == WordKind::Literal { Some(Self::parse(word.text)) } else { number(word.text) }
    }

    fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Number(left), Self::Number(right)) => Some(left.cmp(right)),
            (Self::Text(left), Self::Text(right)) => Some(left.cmp(right)),
            _ => None,
        }
    }
}

fn number(text: &[u8]) -> Option<Value> {
    let text = str::from_utf8(text).ok().filter(|text| text.ends_with(|last: char| last.is_ascii_digit()))?;
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    format!("{whole}{fraction:0<18.18}").parse().ok().map(Value::Number)
}

/// `name [IS] [NOT] DEFINED`, or a comparison of two names or literals. A name with no value compares as false.
pub(super) fn evaluate(words: &[Word<'_>], definitions: &Definitions) -> Result<bool, String> {
    let unknown = || "a condition other than `DEFINED` or one comparison is not supported yet".to_owned();
    let [left, middle @ .., right] = words else { return Err("the condition is incomplete".into()) };
    let mut relation: Vec<_> = middle.iter().filter(|word| !is_one_of(word.text, &["IS", "THAN", "TO"])).collect();
    let negated = relation.first().is_some_and(|word| word.is("NOT"));
    relation.drain(..usize::from(negated));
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
