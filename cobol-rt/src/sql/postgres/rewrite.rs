//! Db2's SQL to PostgreSQL's.

use super::{Purpose, ROW_VERSION};
use crate::sql::Error;
use crate::sql::tokens::{Parsed, Token, Written, change_columns, complete_defaults, find};
use crate::sql::value::iso_time;

pub(super) struct Rewritten {
    pub text: String,
    pub verb: String,
    pub is_for_update: bool,
    /// For each parameter, whether its trailing blanks matter. PostgreSQL compares a VARCHAR without padding, so
    /// the others go without theirs.
    pub keeps_blanks: Vec<bool>,
}

impl Rewritten {
    pub fn new(sql: &str, purpose: Purpose) -> Result<Self, Error> {
        let mut parsed = Parsed::new(sql)?;
        let (verb, is_for_update) = (parsed.verb().to_string(), parsed.is_for_update);
        let mut keeps_blanks = vec![false; parsed.parameters];
        change_columns(&mut parsed.tokens, complete_defaults);
        rewrite(&mut parsed.tokens, &mut keeps_blanks);
        let lock = if is_for_update { " FOR UPDATE" } else { "" };
        if is_for_update && matches!(purpose, Purpose::Open(cursor) if cursor.is_held) {
            parsed.add_column(ROW_VERSION);
        }
        let text = Written::for_postgres(&parsed.tokens);
        let text = match purpose {
            Purpose::Select
                if verb == "SELECT"
                    && ["FETCH", "LIMIT"].iter().all(|word| find(&parsed.tokens, &[word]).is_none()) =>
            {
                format!("{text} LIMIT 2{lock}")
            }
            Purpose::Execute | Purpose::Select => text + lock,
            Purpose::Open(cursor) if cursor.is_held => {
                format!("DECLARE cobol_{} NO SCROLL CURSOR WITH HOLD FOR {text}", cursor.number)
            }
            Purpose::Open(cursor) => format!("DECLARE cobol_{} NO SCROLL CURSOR FOR {text}{lock}", cursor.number),
            Purpose::ExecuteAt(cursor) if cursor.is_held => {
                keeps_blanks.push(false);
                let version = format!("${}", keeps_blanks.len());
                format!(
                    "{text} WHERE ctid = split_part({version}, ' ', 1)::tid AND {ROW_VERSION} = {version} \
                     RETURNING {ROW_VERSION}"
                )
            }
            Purpose::ExecuteAt(cursor) => format!("{text} WHERE CURRENT OF cobol_{}", cursor.number),
        };
        Ok(Self { text, verb, is_for_update, keeps_blanks })
    }
}

fn rewrite(tokens: &mut [Token], keeps_blanks: &mut [bool]) {
    for at in 0..tokens.len() {
        let neighbours = tokens[..at].last().into_iter().chain(tokens.get(at + 1));
        let is_joined = neighbours.into_iter().any(|next| next.is_any(&["||", "LIKE"]));
        let new = match &mut tokens[at..] {
            [Token::Group(inner), ..] => {
                rewrite(inner, keeps_blanks);
                continue;
            }
            [Token::Parameter(index), ..] => {
                keeps_blanks[*index] = is_joined;
                continue;
            }
            [Token::Word(name), Token::Group(arguments), ..] if let Some((word, new)) = conversion(name, arguments) => {
                *arguments = new;
                word.into()
            }
            [Token::Word(name), ..] => match name.as_str() {
                "CURRENT_DATE" => "statement_timestamp()::date".into(),
                "CURRENT_TIME" => "date_trunc('second', statement_timestamp())::time".into(),
                "CURRENT_TIMESTAMP" => "statement_timestamp()::timestamp".into(),
                _ => continue,
            },
            [Token::Symbol(text), ..]
                if text.len() > 10
                    && let Some(iso) = iso_time(text.trim_matches('\'').as_bytes()) =>
            {
                format!("'{iso}'")
            }
            _ => continue,
        };
        tokens[at] = Token::Symbol(new);
    }
}

/// The standard's name and arguments for a function of Db2's.
fn conversion(name: &str, arguments: &[Token]) -> Option<(&'static str, Vec<Token>)> {
    let parts: Vec<&[Token]> = arguments.split(|token| token.is_any(&[","])).collect();
    let symbol = |text: String| vec![Token::Symbol(text)];
    // The same words, with numbers alone, are the names of types.
    let is_type = parts.len() <= 2 && matches!(parts[0], [Token::Number(_)]);
    Some(match (name, &parts[..]) {
        ("YEAR" | "MONTH" | "DAY", [date]) => ("EXTRACT", [symbol(format!("{name} FROM")), date.to_vec()].concat()),
        ("INTEGER" | "INT", [number]) => (
            "CAST",
            [symbol("trunc".into()), vec![Token::Group(number.to_vec())], symbol("AS INTEGER".into())].concat(),
        ),
        ("TIME" | "TIMESTAMP", [value]) if !is_type => {
            ("CAST", [value.to_vec(), symbol(format!("AS {name}"))].concat())
        }
        ("DECIMAL" | "DEC", [number, size @ ..]) if !is_type => {
            let part = |at: usize, default| size.get(at).and_then(|part| part.first()).map_or(default, Token::text);
            let (digits, scale) = (part(0, "15"), part(1, "0"));
            let cut =
                Token::Group([vec![Token::Group(number.to_vec())], symbol(format!("::numeric, {scale}"))].concat());
            ("CAST", [symbol("trunc".into()), vec![cut], symbol(format!("AS DECIMAL({digits}, {scale})"))].concat())
        }
        _ => return None,
    })
}
