//! Db2's SQL to SQLite's.
//!
//! SQLite computes in floating point, so arithmetic becomes calls of exact functions. Their decimal results are text,
//! which compares and sorts as a number only under the collation DECIMAL, so each decimal expression is given that.

use std::collections::HashSet;

use rusqlite::Connection;

use super::schema;
use crate::sql::tokens::{Token, Written, change_columns, find};
use crate::sql::{Error, error};

/// How many operators and CASEs an expression may nest.
const DEEPEST: usize = 200;

/// The words that can stand next to an operand without being one.
const KEYWORDS: &[&str] = &[
    "ALL",
    "AND",
    "AS",
    "ASC",
    "BETWEEN",
    "BY",
    "DEFAULT",
    "DESC",
    "DISTINCT",
    "ELSE",
    "END",
    "ESCAPE",
    "EXCEPT",
    "EXISTS",
    "FROM",
    "GROUP",
    "HAVING",
    "IN",
    "INTERSECT",
    "IS",
    "JOIN",
    "LIKE",
    "LIMIT",
    "NOT",
    "OFFSET",
    "ON",
    "OR",
    "ORDER",
    "RETURNING",
    "SELECT",
    "SET",
    "THEN",
    "UNION",
    "USING",
    "VALUES",
    "WHEN",
    "WHERE",
];
const COMPARISONS: &[&str] = &["=", "<>", "!=", "<", "<=", ">", ">=", "BETWEEN", "IN"];

/// What SQLite has for one of Db2's special registers.
pub(super) fn register(name: &str) -> Option<&'static str> {
    match name {
        "CURRENT_DATE" => Some("date('now', 'localtime')"),
        "CURRENT_TIME" => Some("strftime('%H.%M.%S', 'now', 'localtime')"),
        "CURRENT_TIMESTAMP" => Some("strftime('%Y-%m-%d-%H.%M.%f000', 'now', 'localtime')"),
        _ => None,
    }
}

/// Rewrites a statement. `decimals` says which of its parameters are decimal.
pub(super) fn statement(
    connection: &Connection,
    mut tokens: Vec<Token>,
    decimals: &[bool],
) -> Result<Vec<Token>, Error> {
    let start = match tokens.first().map_or("", Token::text) {
        "CREATE" | "ALTER" => {
            change_columns(&mut tokens, schema::define_column);
            find(&tokens, &["AS"]).filter(|_| find(&tokens, &["TRIGGER"]).is_none()).map_or(tokens.len(), |at| at + 1)
        }
        // A transaction that writes holds the whole database.
        "LOCK" => {
            return Ok(vec![Token::Symbol(format!(
                "DELETE FROM {} WHERE FALSE",
                tokens.get(2).map_or("", Token::text)
            ))]);
        }
        _ => 0,
    };
    let query = tokens.split_off(start);
    let mut rewriter = Rewriter { parameters: decimals, columns: HashSet::new(), depth: 0 };
    schema::decimal_columns(connection, &query, &mut rewriter.columns);
    // The first pass learns the names that `AS` gives to decimals, which may be used before they are given.
    rewriter.list(&query)?;
    tokens.push(Token::Symbol(rewriter.list(&query)?.text));
    Ok(tokens)
}

#[derive(Default)]
struct Term {
    text: String,
    is_decimal: bool,
}

impl Term {
    fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_decimal: false }
    }

    /// A value that is worked out, and so has no collation of its own.
    fn computed(text: String, is_decimal: bool) -> Self {
        Self { text: if is_decimal { format!("(CAST({text} AS TEXT) COLLATE DECIMAL)") } else { text }, is_decimal }
    }
}

struct Rewriter<'a> {
    parameters: &'a [bool],
    /// The names of decimal columns.
    columns: HashSet<String>,
    depth: usize,
}

fn starts_operand(rest: &[Token]) -> bool {
    match rest {
        [word @ Token::Word(_), ..] => !word.is_any(KEYWORDS),
        [Token::Symbol(sign), rest @ ..] if sign == "-" || sign == "+" => {
            rest.first().is_some_and(|next| !next.is_any(&["-", "+"])) && starts_operand(rest)
        }
        [Token::Symbol(text), ..] => text.ends_with('\''),
        rest => !rest.is_empty(),
    }
}

impl Rewriter<'_> {
    /// Rewrites the expressions among `tokens`. The result is decimal if a value that it can stand for is.
    fn list(&mut self, tokens: &[Token]) -> Result<Term, Error> {
        let (mut rest, mut parts) = (tokens, Vec::new());
        let (mut is_decimal, mut is_value, mut last_is_decimal) = (false, true, false);
        while let Some(first) = rest.first() {
            let before = tokens[..tokens.len() - rest.len()].last();
            if let [fetch, _, limit @ ..] = rest
                && fetch.is_any(&["FETCH"])
                && let Some(only) = find(limit, &["ONLY"])
            {
                parts.push(format!("LIMIT {}", if only > 1 { Written::for_sqlite(&limit[..1]) } else { "1".into() }));
                rest = &limit[only + 1..];
            } else if starts_operand(rest) {
                let is_named = before.is_some_and(|before| before.is_any(&["AS"]));
                let is_list = before.is_some_and(|before| before.is_any(&["IN"]));
                if is_named && last_is_decimal {
                    self.columns.insert(first.text().into());
                }
                let mut term = self.sum(&mut rest)?;
                let is_compared = before.into_iter().chain(rest.first()).any(|next| next.is_any(COMPARISONS));
                // A subquery loses the collation of its column.
                if term.is_decimal && is_compared && !is_list && term.text.starts_with("(SELECT") {
                    term = Term::computed(term.text, true);
                }
                (is_decimal, last_is_decimal) = (is_decimal || term.is_decimal && is_value, term.is_decimal);
                parts.push(term.text);
            } else {
                match first.text() {
                    "FROM" | "WHEN" => is_value = false,
                    "THEN" | "ELSE" | "SELECT" => is_value = true,
                    _ => {}
                }
                parts.push(first.text().into());
                rest = &rest[1..];
            }
        }
        Ok(Term { text: parts.join(" "), is_decimal })
    }

    fn sum(&mut self, rest: &mut &[Token]) -> Result<Term, Error> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(error::TOO_COMPLEX.with("an expression is nested too deeply"));
        }
        let product = |this: &mut Self, rest: &mut &[Token]| {
            this.chain(rest, [("*", "db2_multiply"), ("/", "db2_divide")], Self::operand)
        };
        let sum = self.chain(rest, [("+", "db2_add"), ("-", "db2_subtract")], product);
        self.depth -= 1;
        sum
    }

    fn chain(
        &mut self,
        rest: &mut &[Token],
        operators: [(&str, &str); 2],
        operand: fn(&mut Self, &mut &[Token]) -> Result<Term, Error>,
    ) -> Result<Term, Error> {
        let mut left = operand(self, rest)?;
        while let Some((next, after)) = rest.split_first()
            && let Some((_, function)) = operators.iter().find(|operator| operator.0 == next.text())
            && starts_operand(after)
        {
            *rest = after;
            let right = operand(self, rest)?;
            left = Term::computed(
                format!("{function}({}, {})", left.text, right.text),
                left.is_decimal || right.is_decimal,
            );
        }
        Ok(left)
    }

    fn operand(&mut self, rest: &mut &[Token]) -> Result<Term, Error> {
        let Some(first) = rest.split_off_first() else { return Ok(Term::default()) };
        Ok(match (first, *rest) {
            (Token::Symbol(sign), _) if sign == "+" => self.operand(rest)?,
            (Token::Symbol(sign), _) if sign == "-" => {
                let term = self.operand(rest)?;
                Term::computed(format!("db2_subtract(0, {})", term.text), term.is_decimal)
            }
            (Token::Number(digits), _) if digits.parse::<i64>().is_err() && !digits.contains(['E', 'e']) => {
                Term::computed(format!("'{digits}'"), true)
            }
            (Token::Parameter(index), _) => {
                Term::computed(format!("?{}", index + 1), self.parameters.get(*index) == Some(&true))
            }
            (Token::Group(inner), _) => {
                let inner = self.list(inner)?;
                Term { text: format!("({})", inner.text), ..inner }
            }
            (Token::Word(word), tokens) if word == "CASE" => {
                let mut open = 1;
                let end = tokens.iter().position(|token| {
                    open += i32::from(token.is_any(&["CASE"])) - i32::from(token.is_any(&["END"]));
                    open == 0
                });
                let end = end.ok_or_else(|| error::SYNTAX.with("a CASE has no END"))?;
                *rest = &tokens[end + 1..];
                let arms = find(tokens, &["WHEN"]).unwrap_or(0).min(end);
                let (subject, arms) = (self.list(&tokens[..arms])?, self.list(&tokens[arms..end])?);
                Term::computed(format!("CASE {} {} END", subject.text, arms.text), arms.is_decimal)
            }
            (Token::Word(name), [Token::Group(arguments), after @ ..]) => {
                *rest = after;
                match after.first().filter(|next| next.is_any(&["OVER"])) {
                    Some(_) => Term::plain(format!("{name}({})", self.list(arguments)?.text)),
                    None => self.call(name, arguments)?,
                }
            }
            (Token::Word(name), _) if let Some(now) = register(name) => Term::plain(now),
            (Token::Word(name), _) => {
                let column = name.rsplit('.').next().unwrap_or(name).trim_matches('"');
                Term { text: name.clone(), is_decimal: self.columns.contains(column) }
            }
            (other, _) => Term::plain(other.text()),
        })
    }

    fn call(&mut self, name: &str, arguments: &[Token]) -> Result<Term, Error> {
        if let ("CAST", Some(at)) = (name, find(arguments, &["AS"]))
            && let [kind, size @ ..] = &arguments[at + 1..]
            && kind.is_any(&["DECIMAL", "DEC", "NUMERIC"])
        {
            let size = if let [Token::Group(size)] = size { &size[..] } else { &[Token::Number("5".into())] };
            return self.call("DECIMAL", &[&arguments[..at], &[Token::Symbol(",".into())], size].concat());
        }
        let count = arguments.split(|token| token.is_any(&[","])).count();
        let Term { text, is_decimal } = self.list(arguments)?;
        Ok(match name {
            "SUM" | "AVG" | "ABS" | "MOD" => Term::computed(format!("db2_{name}({text})"), is_decimal),
            "ROUND" => Term::computed(format!("db2_round({text}{})", if count == 1 { ", 0" } else { "" }), is_decimal),
            "MIN" | "MAX" | "COALESCE" | "NULLIF" => Term::computed(format!("{name}({text})"), is_decimal),
            "DECIMAL" | "DEC" => {
                Term::computed(format!("db2_fit_decimal({text}{})", [", 15, 0", ", 0", ""][count.min(3) - 1]), true)
            }
            "INTEGER" | "INT" => Term::plain(format!("db2_fit_integer({text}, 32)")),
            "DATE" | "TIME" | "TIMESTAMP" if count == 1 => Term::plain(format!("db2_fit_moment({text}, '{name}')")),
            "YEAR" | "MONTH" | "DAY" => {
                let part = if name == "YEAR" {
                    "1, 4"
                } else if name == "MONTH" {
                    "6, 2"
                } else {
                    "9, 2"
                };
                Term::plain(format!("CAST(substr({text}, {part}) AS INT)"))
            }
            _ => Term::plain(format!("{name}({text})")),
        })
    }
}
