//! Db2's column types. SQLite takes any value for any column, so each table gets triggers that make the values fit.
//! The triggers are temporary, which leaves the file readable and writable by other tools.

use std::collections::HashSet;

use rusqlite::{Connection, Result};

use crate::sql::tokens::{Token, complete_defaults};

/// SQLite stores a column as text if the name of its type has `TEXT` in it. Plain `DECIMAL` would be a float.
pub(super) const DECIMAL: &str = "DECIMAL_TEXT";

/// Changes the definition of a column to one that SQLite stores and compares as Db2 does.
pub(super) fn define_column(column: &mut Vec<Token>) {
    complete_defaults(column);
    if column.get(2).is_some_and(|word| word.is_any(&["VARYING"])) {
        column.splice(1..3, [Token::Word("VARCHAR".into())]);
    }
    let end = if matches!(column.get(2), Some(Token::Group(_))) { 3 } else { 2 };
    let Some(Token::Word(kind)) = column.get_mut(1) else { return };
    let (name, collation) = match kind.as_str() {
        "DECIMAL" | "DEC" | "NUMERIC" => (DECIMAL, "COLLATE DECIMAL"),
        "CHAR" | "CHARACTER" => ("CHAR", "COLLATE RTRIM"),
        name @ ("VARCHAR" | "DATE" | "TIME" | "TIMESTAMP") => (name, "COLLATE RTRIM"),
        // An INTEGER key would be the row's id, which an UPDATE could then change and a NULL would make up.
        "INTEGER" => ("INT", ""),
        _ => return,
    };
    *kind = name.into();
    column.insert(end, Token::Symbol(collation.into()));
    for token in &mut column[end..] {
        if let Some(now) = super::rewrite::register(token.text()) {
            *token = Token::Symbol(format!("({now})"));
        }
    }
}

/// The names and types of the columns of a table or a view.
fn columns(connection: &Connection, table: &str) -> Result<Vec<(String, String)>> {
    let mut query = connection.prepare_cached("SELECT upper(name), upper(type) FROM pragma_table_info(?)")?;
    query.query_map([table], |row| row.try_into())?.collect()
}

/// Adds the decimal columns of the tables that `tokens` name.
pub(super) fn decimal_columns(connection: &Connection, tokens: &[Token], found: &mut HashSet<String>) {
    for token in tokens {
        match token {
            Token::Group(inner) => decimal_columns(connection, inner, found),
            Token::Word(word) => {
                let columns = columns(connection, word.trim_matches('"')).unwrap_or_default().into_iter();
                found.extend(columns.filter(|column| column.1.starts_with(DECIMAL)).map(|column| column.0));
            }
            _ => {}
        }
    }
}

fn names(connection: &Connection, query: &str) -> Result<Vec<String>> {
    connection.prepare(query)?.query_map([], |row| row.get(0))?.collect()
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

pub(super) fn drop_checks(connection: &Connection) -> Result<()> {
    let triggers = names(connection, "SELECT name FROM sqlite_temp_schema WHERE name GLOB 'db2 *'")?;
    triggers.iter().try_for_each(|name| connection.execute_batch(&format!("DROP TRIGGER temp.{}", quoted(name))))
}

pub(super) fn add_checks(connection: &Connection) -> Result<()> {
    let tables = "SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table' AND NOT wr";
    for table in names(connection, tables)?.iter().filter(|name| !name.starts_with("sqlite_")) {
        let fitted = |(name, kind): &(String, String)| {
            let mut parts = kind.split(['(', ',', ')']).map(str::trim);
            let kind = parts.next()?;
            let mut size = || parts.next().and_then(|size| size.parse::<u16>().ok());
            let name = quoted(name);
            let call = match kind {
                DECIMAL => format!("db2_fit_decimal(NEW.{name}, {}, {})", size().unwrap_or(5), size().unwrap_or(0)),
                "SMALLINT" => format!("db2_fit_integer(NEW.{name}, 16)"),
                "INT" => format!("db2_fit_integer(NEW.{name}, 32)"),
                "BIGINT" => format!("db2_fit_integer(NEW.{name}, 64)"),
                "CHAR" => format!("db2_fit_text(NEW.{name}, {}, TRUE)", size().unwrap_or(1)),
                "VARCHAR" => format!("db2_fit_text(NEW.{name}, {}, FALSE)", size()?),
                "DATE" | "TIME" | "TIMESTAMP" => format!("db2_fit_moment(NEW.{name}, '{kind}')"),
                _ => return None,
            };
            Some((format!("NEW.{name} IS NOT {call} COLLATE BINARY"), format!("{name} = {call}")))
        };
        let (tests, changes): (Vec<_>, Vec<_>) = columns(connection, table)?.iter().filter_map(fitted).unzip();
        for event in ["INSERT", "UPDATE"].iter().filter(|_| !tests.is_empty()) {
            let (name, table) = (quoted(&format!("db2 {event} {table}")), quoted(table));
            connection.execute_batch(&format!(
                "CREATE TEMP TRIGGER IF NOT EXISTS {name} AFTER {event} ON main.{table} WHEN {} \
                 BEGIN UPDATE {table} SET {} WHERE rowid = NEW.rowid; END",
                tests.join(" OR "),
                changes.join(", ")
            ))?;
        }
    }
    Ok(())
}
