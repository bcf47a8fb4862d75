//! The text of a statement as a tree of tokens, without the clauses that only Db2 knows.

use std::fmt;

use super::{Error, error};

const DEEPEST: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// A keyword, or a name with its qualifiers. It is in upper case outside double quotes.
    Word(String),
    Number(String),
    /// A literal with its quotes, or an operator.
    Symbol(String),
    /// A `?`, with how many come before it.
    Parameter(usize),
    /// What stands in parentheses.
    Group(Vec<Token>),
}

impl Token {
    pub fn text(&self) -> &str {
        match self {
            Self::Word(text) | Self::Number(text) | Self::Symbol(text) => text,
            Self::Parameter(_) | Self::Group(_) => "",
        }
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.contains(&self.text())
    }
}

/// Shows tokens as text, with what a function gives for the number of each parameter, from 1.
pub(super) struct Written<'a>(&'a [Token], fn(usize) -> String);

impl<'a> Written<'a> {
    /// As Db2 takes it.
    pub fn with_markers(tokens: &'a [Token]) -> String {
        Self(tokens, |_| "?".into()).to_string()
    }

    pub fn for_sqlite(tokens: &'a [Token]) -> String {
        Self(tokens, |number| format!("?{number}")).to_string()
    }

    pub fn for_postgres(tokens: &'a [Token]) -> String {
        Self(tokens, |number| format!("${number}")).to_string()
    }
}

impl fmt::Display for Written<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, token) in self.0.iter().enumerate() {
            f.write_str(if index > 0 { " " } else { "" })?;
            match token {
                Token::Parameter(index) => f.write_str(&self.1(index + 1))?,
                Token::Group(inner) => write!(f, "({})", Written(inner, self.1))?,
                other => f.write_str(other.text())?,
            }
        }
        Ok(())
    }
}

pub(super) struct Parsed {
    pub tokens: Vec<Token>,
    pub parameters: usize,
    /// Whether it had `FOR UPDATE`.
    pub is_for_update: bool,
}

impl Parsed {
    pub fn new(sql: &str) -> Result<Self, Error> {
        let mut parsed = Self::as_written(sql)?;
        let tokens = &mut parsed.tokens;
        let is_hint = |at: &[Token]| {
            let second = |words: &[&str]| at.get(1).is_some_and(|word| word.is_any(words));
            match at[0].text() {
                "WITH" => second(&["UR", "CS", "RS", "RR"]) && at.get(2).is_none_or(|next| next.text() != "AS"),
                "FOR" => second(&["UPDATE", "READ", "FETCH"]),
                "OPTIMIZE" => second(&["FOR"]),
                "QUERYNO" => matches!(at.get(1), Some(Token::Number(_))),
                _ => false,
            }
        };
        if let Some(start) = (1..tokens.len()).find(|&at| is_hint(&tokens[at..])) {
            let hints = tokens.split_off(start);
            parsed.is_for_update = find(&hints, &["FOR", "UPDATE"]).is_some();
            if let Some(first) = find(&hints, &["FETCH", "FIRST"]) {
                let end = find(&hints[first..], &["ONLY"]).map_or(hints.len(), |only| first + only + 1);
                tokens.extend_from_slice(&hints[first..end]);
            }
        }
        standardize(tokens)?;
        Ok(parsed)
    }

    pub fn as_written(sql: &str) -> Result<Self, Error> {
        let (mut outer, mut tokens, mut parameters) = (Vec::new(), Vec::new(), 0);
        let mut rest = sql.trim_end().trim_end_matches(';').trim_start();
        while let Some(first) = rest.chars().next() {
            let mut length = first.len_utf8();
            match first {
                _ if rest.starts_with("--") => length = rest.find('\n').unwrap_or(rest.len()),
                _ if rest.starts_with("/*") => length = rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
                '(' if outer.len() == DEEPEST => {
                    return Err(error::TOO_COMPLEX.with("parentheses are nested too deeply"));
                }
                '(' => outer.push(std::mem::take(&mut tokens)),
                ')' => {
                    let around = outer.pop().ok_or_else(|| error::SYNTAX.with("a `)` has no `(`"))?;
                    let inner = std::mem::replace(&mut tokens, around);
                    tokens.push(Token::Group(inner));
                }
                '?' => {
                    tokens.push(Token::Parameter(parameters));
                    parameters += 1;
                }
                ';' => return Err(error::SYNTAX.with("a `;` cannot stand within a statement")),
                _ => {
                    let token;
                    (token, length) = token_at(rest, first)?;
                    tokens.push(token);
                }
            }
            rest = rest[length..].trim_start();
        }
        match (outer.is_empty(), tokens.is_empty()) {
            (false, _) => Err(error::SYNTAX.with("a `(` has no `)`")),
            (_, true) => Err(error::SYNTAX.with("the statement is empty")),
            _ => Ok(Self { tokens, parameters, is_for_update: false }),
        }
    }

    pub fn verb(&self) -> &str {
        self.tokens.first().map_or("", Token::text)
    }

    /// Makes a query give one more column, after its own.
    pub fn add_column(&mut self, column: &str) {
        if let Some(from) = find(&self.tokens, &["FROM"]) {
            self.tokens.insert(from, Token::Symbol(format!(", {column}")));
        }
    }
}

/// The token that `text` starts with, and its length.
fn token_at(text: &str, first: char) -> Result<(Token, usize), Error> {
    let quoted = |start: usize, quote: char| {
        let mut end = start;
        while text[end..].starts_with(quote) {
            end += 2 + text[end + 1..].find(quote).ok_or_else(|| error::SYNTAX.with("a quote is not closed"))?;
        }
        Ok::<_, Error>(end)
    };
    let run =
        |start: usize, is_in: fn(char) -> bool| text[start..].find(|c| !is_in(c)).map_or(text.len(), |at| start + at);
    let is_letter = |c: char| c.is_alphanumeric() || "_#@$".contains(c);
    let end = match text.as_bytes() {
        [b'\'', ..] => quoted(0, '\'')?,
        [b'X' | b'x', b'\'', ..] => quoted(1, '\'')?,
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let end = match run(0, |c| c.is_ascii_digit() || c == '.') {
                end if matches!(text.as_bytes()[end..], [b'E' | b'e', b'+' | b'-' | b'0'..=b'9', ..]) => {
                    run(end + 2, |c| c.is_ascii_digit())
                }
                end => end,
            };
            return Ok((Token::Number(text[..end].into()), end));
        }
        _ if first == '"' || is_letter(first) => {
            let mut name = String::new();
            loop {
                let start = name.len();
                match text[start..].chars().next() {
                    Some('"') => name += &text[start..quoted(start, '"')?],
                    Some(c) if is_letter(c) => name += &text[start..run(start, is_letter)].to_ascii_uppercase(),
                    Some(c) if c == '.' || c == '*' && name.ends_with('.') => name.push(c),
                    _ => return Ok((Token::Word(name), start)),
                }
            }
        }
        [b'<' | b'>' | b'!', b'=', ..] | [b'<', b'>', ..] | [b'|', b'|', ..] | [b':', b':', ..] => 2,
        [b'^', b'=', ..] | [0xC2, 0xAC, b'=', ..] => return Ok((Token::Symbol("<>".into()), first.len_utf8() + 1)),
        _ => first.len_utf8(),
    };
    Ok((Token::Symbol(text[..end].into()), end))
}

/// Where `words` first follow each other.
pub(super) fn find(tokens: &[Token], words: &[&str]) -> Option<usize> {
    tokens.windows(words.len()).position(|window| window.iter().map(Token::text).eq(words.iter().copied()))
}

/// Puts the standard's words in the place of Db2's.
fn standardize(tokens: &mut Vec<Token>) -> Result<(), Error> {
    const UNITS: [&str; 7] = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "MICROSECOND"];
    let word = |text: &str| Token::Word(text.into());
    let mut at = 0;
    while at < tokens.len() {
        let text = |offset: usize| tokens.get(at + offset).map_or("", Token::text);
        let is_call = matches!(tokens.get(at + 1), Some(Token::Group(_)));
        let (length, new) = match (text(0), text(1)) {
            ("CURRENT", what @ ("DATE" | "TIME" | "TIMESTAMP")) => (2, vec![word(&format!("CURRENT_{what}"))]),
            ("SYSIBM.SYSDUMMY1", _) => (1, vec![Token::Symbol("(SELECT 'Y' AS IBMREQD) SYSDUMMY1".into())]),
            ("VALUE", _) if is_call => (1, vec![word("COALESCE")]),
            ("IFNULL", _) if is_call => (1, vec![word("COALESCE")]),
            ("CONCAT", _) if !is_call => (1, vec![Token::Symbol("||".into())]),
            ("WITH", "DEFAULT") => (2, vec![word("DEFAULT")]),
            ("ON", "ROLLBACK") if text(2) == "RETAIN" && !text(3).is_empty() => (4, Vec::new()),
            ("+" | "-", _) if UNITS.contains(&text(2).trim_end_matches('S')) => {
                return Err(error::SYNTAX.with("labelled durations are not supported"));
            }
            _ => {
                if let Token::Group(inner) = &mut tokens[at] {
                    standardize(inner)?;
                }
                at += 1;
                continue;
            }
        };
        tokens.splice(at..at + length, new);
    }
    Ok(())
}

/// Gives each `DEFAULT` without a value, in the definition of a column, that of the column's type.
pub(super) fn complete_defaults(definition: &mut Vec<Token>) {
    let is_bare = |at: usize| definition.get(at + 1).is_none_or(|next| next.is_any(&["NOT", "PRIMARY", "UNIQUE"]));
    let is_action = |at: usize| at > 0 && definition[at - 1].is_any(&["SET", "BY", "DROP"]);
    let Some(at) = find(definition, &["DEFAULT"]).filter(|&at| is_bare(at) && !is_action(at)) else { return };
    let value = definition.iter().skip(1).find_map(|token| match token.text() {
        "CHAR" | "CHARACTER" | "VARCHAR" => Some(Token::Symbol("''".into())),
        kind @ ("DATE" | "TIME" | "TIMESTAMP") => Some(Token::Word(format!("CURRENT_{kind}"))),
        _ => None,
    });
    definition.insert(at + 1, value.unwrap_or(Token::Number("0".into())));
}

/// Changes the definition of each column, if the statement is `CREATE TABLE` or `ALTER TABLE ... ADD`.
pub(super) fn change_columns(tokens: &mut Vec<Token>, change: impl Fn(&mut Vec<Token>)) {
    let Some(table) = find(tokens, &["TABLE"]) else { return };
    if tokens[0].is_any(&["ALTER"])
        && let Some(add) = find(tokens, &["ADD"])
    {
        let mut column = tokens.split_off(find(tokens, &["ADD", "COLUMN"]).map_or(add + 1, |at| at + 2));
        change(&mut column);
        tokens.extend(column);
    } else if tokens[0].is_any(&["CREATE"])
        && let Some(at) = (table..tokens.len()).find(|&at| matches!(tokens[at], Token::Group(_)))
        && find(&tokens[..at], &["AS"]).is_none()
    {
        // Neither back end has Db2's databases and table spaces.
        if tokens.get(at + 1).is_some_and(|next| next.is_any(&["IN"])) {
            tokens.truncate(at + 1);
        }
        if let Token::Group(list) = &mut tokens[at] {
            let mut columns: Vec<Vec<Token>> = list.split(|token| token.is_any(&[","])).map(Vec::from).collect();
            columns.iter_mut().for_each(change);
            *list = columns.join(&Token::Symbol(",".into()));
        }
    }
}

pub(super) fn check_count(wanted: usize, given: usize) -> Result<(), Error> {
    if wanted == given {
        return Ok(());
    }
    Err(error::PARAMETER_COUNT.with(format!("the statement takes {wanted} values, not {given}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_star_that_opens_a_comment_does_not_close_it() {
        let parsed = Parsed::as_written("SELECT /*/ 1, */ 2 /**/ + ?").unwrap();
        assert_eq!(Written::with_markers(&parsed.tokens), "SELECT 2 + ?");
    }
}
