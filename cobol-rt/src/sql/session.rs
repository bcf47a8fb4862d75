//! A run unit's connection, cursors and prepared statements.

use std::any::Any;
use std::collections::HashMap;

use super::tokens::{Parsed, Token, Written, find};
use super::{Cursor, Database, Error, Value, database, error};
use crate::Run;

const VARIABLE: &str = "COB_SQL_URL";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Closed,
    BetweenRows,
    OnRow,
    AtEnd,
}

#[derive(Default)]
pub(crate) struct Session {
    database: Option<Box<dyn Database>>,
    /// Whether the host gave the database, which the program then cannot replace.
    is_given: bool,
    cursors: Vec<(String, Cursor, Position)>,
    prepared: HashMap<String, String>,
}

impl Run {
    /// Runs embedded SQL on `database`, and not on the one that `COB_SQL_URL` names.
    #[must_use]
    pub fn with_database(mut self, database: impl Database) -> Self {
        self.sql = Session { database: Some(Box::new(database)), is_given: true, ..Session::default() };
        self
    }

    /// Gives back the database, if it is a `D`. Its cursors are closed, and its transaction is left as it is.
    pub fn take_database<D: Database>(&mut self) -> Option<D> {
        if !(self.sql.database.as_deref()? as &dyn Any).is::<D>() {
            return None;
        }
        self.sql.close_cursors(|_| true);
        let database: Box<dyn Any> = std::mem::take(&mut self.sql).database?;
        database.downcast().ok().map(|database| *database)
    }

    /// The session, which is connected first if it is not yet.
    pub(super) fn connected(&mut self) -> Result<&mut Session, Error> {
        if self.sql.database.is_none() {
            self.connect("", None)?;
        }
        Ok(&mut self.sql)
    }

    pub(super) fn connect(&mut self, name: &str, user: Option<(&str, &str)>) -> Result<(), Error> {
        if self.sql.is_given {
            return Ok(());
        }
        let own = format!("{VARIABLE}_{}", name.to_ascii_uppercase());
        let url = self.environment(&own).or_else(|| self.environment(VARIABLE));
        let url = url.ok_or_else(|| error::NO_SERVER.with(format!("{VARIABLE} is not set")))?;
        self.sql.finish()?;
        self.sql.database = Some(database::connect(String::from_utf8_lossy(url.as_ref()).trim(), user)?);
        Ok(())
    }
}

impl Session {
    /// Commits, as Db2 does at the normal end of a program, and lets go of a connection that is the run's own.
    pub(crate) fn finish(&mut self) -> Result<(), Error> {
        self.close_cursors(|_| true);
        let outcome = self.end_transaction(true);
        self.prepared.clear();
        self.database.take_if(|_| !self.is_given);
        outcome
    }

    /// Rolls back, as Db2 does when a program abends.
    pub(crate) fn abandon(&mut self) {
        // If that fails the connection is gone, and the changes with it.
        let _ = self.end_transaction(false);
    }

    fn end_transaction(&mut self, commits: bool) -> Result<(), Error> {
        self.close_cursors(|cursor| !commits || !cursor.is_held);
        for (_, _, position) in self.cursors.iter_mut().filter(|cursor| cursor.2 == Position::OnRow) {
            *position = Position::BetweenRows;
        }
        let Some(database) = &mut self.database else { return Ok(()) };
        if commits { database.commit() } else { database.rollback() }
    }

    fn close_cursors(&mut self, closes: impl Fn(Cursor) -> bool) {
        for (_, cursor, position) in self.cursors.iter_mut().filter(|it| it.2 != Position::Closed && closes(it.1)) {
            *position = Position::Closed;
            // Whatever fails here fails again when the transaction ends.
            let _ = self.database.as_mut().map(|database| database.close(*cursor));
        }
    }

    pub(super) fn database(&mut self) -> Result<&mut dyn Database, Error> {
        self.database.as_deref_mut().ok_or_else(|| error::NO_SERVER.with("there is no connection"))
    }

    pub(super) fn execute(&mut self, sql: &str, parameters: &[Value]) -> Result<u64, Error> {
        let mut words = sql.split_ascii_whitespace().filter(|word| !word.eq_ignore_ascii_case("WORK"));
        let verb = words.next().unwrap_or_default();
        let is_any = |verbs: &[&str]| verbs.iter().any(|known| verb.eq_ignore_ascii_case(known));
        if is_any(&["COMMIT", "ROLLBACK"]) && words.next().is_none() {
            return self.end_transaction(is_any(&["COMMIT"])).map(|()| 0);
        }
        let changes_rows = is_any(&["INSERT", "UPDATE", "DELETE"]);
        match self.database()?.execute(sql, parameters)? {
            0 if changes_rows => Err(error::NO_ROW.with("")),
            count => Ok(if changes_rows || is_any(&["MERGE"]) { count } else { 0 }),
        }
    }

    /// Runs a statement that may end in `WHERE CURRENT OF`, for a program whose cursors' names start with `program`.
    pub(super) fn execute_dynamic(&mut self, program: &str, sql: &str, parameters: &[Value]) -> Result<u64, Error> {
        let tokens = Parsed::as_written(sql)?.tokens;
        match find(&tokens, &["WHERE", "CURRENT", "OF"]) {
            Some(at) => {
                let name: String = tokens[at + 3..].iter().map(Token::text).collect();
                let change = Written::with_markers(&tokens[..at]);
                self.execute_at(&format!("{program}.{name}"), &change, parameters)
            }
            None => self.execute(&Written::with_markers(&tokens), parameters),
        }
    }

    pub(super) fn prepare(&mut self, name: &str, sql: String) -> Result<(), Error> {
        self.prepared.remove(name);
        let tokens = Parsed::as_written(&sql)?.tokens;
        let end = find(&tokens, &["WHERE", "CURRENT", "OF"]).unwrap_or(tokens.len());
        self.database()?.prepare(&Written::with_markers(&tokens[..end]))?;
        self.prepared.insert(name.into(), sql);
        Ok(())
    }

    pub(super) fn prepared(&self, name: &str) -> Option<String> {
        self.prepared.get(name).cloned()
    }

    /// The cursor of this name, if it is open.
    fn open_cursor(&self, name: &str) -> Option<(Cursor, Position)> {
        let found = self.cursors.iter().find(|cursor| cursor.2 != Position::Closed && cursor.0 == name);
        found.map(|&(_, cursor, position)| (cursor, position))
    }

    pub(super) fn open(&mut self, name: &str, is_held: bool, sql: &str, parameters: &[Value]) -> Result<(), Error> {
        if self.open_cursor(name).is_some() {
            return Err(error::ALREADY_OPEN.with(format!("{name} is already open")));
        }
        let number = self.cursors.iter().position(|cursor| cursor.0 == name).unwrap_or(self.cursors.len());
        let cursor = Cursor { number, is_held };
        self.database()?.open(cursor, sql, parameters)?;
        self.cursors.splice(number..self.cursors.len().min(number + 1), [(name.into(), cursor, Position::BetweenRows)]);
        Ok(())
    }

    pub(super) fn fetch(&mut self, name: &str) -> Result<Vec<Value>, Error> {
        let (cursor, position) = self.open_cursor(name).ok_or_else(|| error::NOT_OPEN.with(not_open(name)))?;
        let row = if position == Position::AtEnd { Ok(None) } else { self.database()?.fetch(cursor) };
        match row {
            Ok(Some(_)) => self.cursors[cursor.number].2 = Position::OnRow,
            Ok(None) => self.cursors[cursor.number].2 = Position::AtEnd,
            Err(_) => self.close_cursors(|open| open == cursor),
        }
        row?.ok_or_else(|| error::NO_ROW.with(""))
    }

    pub(super) fn close(&mut self, name: &str) -> Result<(), Error> {
        let (cursor, _) = self.open_cursor(name).ok_or_else(|| error::NOT_OPEN.with(not_open(name)))?;
        self.cursors[cursor.number].2 = Position::Closed;
        self.database()?.close(cursor)
    }

    pub(super) fn execute_at(&mut self, name: &str, sql: &str, parameters: &[Value]) -> Result<u64, Error> {
        let (cursor, position) = self.open_cursor(name).ok_or_else(|| error::CLOSED_FOR_UPDATE.with(not_open(name)))?;
        if position != Position::OnRow || self.database()?.execute_at(cursor, sql, parameters)? == 0 {
            return Err(error::NOT_ON_ROW.with(format!("{name} is not on a row")));
        }
        if sql.trim_start().get(..6).is_some_and(|verb| verb.eq_ignore_ascii_case("DELETE")) {
            self.cursors[cursor.number].2 = Position::BetweenRows;
        }
        Ok(1)
    }
}

fn not_open(name: &str) -> String {
    format!("{name} is not open")
}
