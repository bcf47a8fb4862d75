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
    let [left, .., right] = words else { return Err("the condition is incomplete".into()) };
    // Each side is a word, and an operator and a word for each further term.
    let is_operator = |word: &Word<'_>| is_one_of(word.text, &["+", "-", "*", "/"]);
    let start = 1 + 2 * words[1..].chunks_exact(2).take_while(|pair| is_operator(&pair[0])).count();
    let end = words.len()
        - 1
        - 2 * words[..words.len() - 1].rchunks_exact(2).take_while(|pair| is_operator(&pair[1])).count();
    let middle = words.get(start..end).ok_or_else(unknown)?;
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
    let sides = value_of(&words[..start], definitions).zip(value_of(&words[end..], definitions));
    let order = sides.and_then(|(left, right)| left.compare(&right));
    Ok(order.is_some_and(holds) != negated)
}

/// The value of a literal or a name, or of integers with operators between them.
pub(super) fn value_of(words: &[Word<'_>], definitions: &Definitions<'_>) -> Option<Value> {
    let value = |word| Value::of_literal(word).or_else(|| definitions.get(word).cloned());
    let (first, rest) = words.split_first()?;
    if rest.is_empty() {
        return value(first);
    }
    let integer = |word| value(word)?.text.parse::<i64>().ok();
    let (mut sum, mut term) = (0i64, integer(first)?);
    for pair in rest.chunks(2) {
        let next = integer(pair.get(1)?)?;
        (sum, term) = match pair[0].text {
            b"+" => (sum.checked_add(term)?, next),
            b"-" => (sum.checked_add(term)?, next.checked_neg()?),
            b"*" => (sum, term.checked_mul(next)?),
            b"/" => (sum, term.checked_div(next)?),
            _ => return None,
        };
    }
    Some(Value::parse(sum.checked_add(term)?.to_string().as_bytes()))
}
