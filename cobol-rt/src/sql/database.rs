//! What embedded SQL needs of a database.

use std::any::Any;

use super::{Error, Value};

/// An open cursor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    /// The same each time that the cursor is opened, and different for each cursor of a run unit.
    pub number: usize,
    /// `WITH HOLD`: it stays open after a commit.
    pub is_held: bool,
}

/// A connection to a database.
///
/// Statements are in Db2's SQL, with a `?` for each parameter. The first one begins a transaction. One that fails
/// changes nothing, and leaves the transaction open. Cursors are closed before the transaction that they belong to ends.
///
/// # Errors
/// Each method fails with the code that Db2 would give.
pub trait Database: Any + Send {
    /// Checks a statement without running it.
    fn prepare(&mut self, sql: &str) -> Result<(), Error>;

    /// Runs a statement, and gives the number of rows that it changed.
    fn execute(&mut self, sql: &str, parameters: &[Value]) -> Result<u64, Error>;

    /// Gives the rows of a query. It need not give more than two.
    fn select(&mut self, sql: &str, parameters: &[Value]) -> Result<Vec<Vec<Value>>, Error>;

    /// Opens a cursor. Its rows can be changed if the query has `FOR UPDATE`.
    fn open(&mut self, cursor: Cursor, sql: &str, parameters: &[Value]) -> Result<(), Error>;

    /// Gives the next row of an open cursor.
    fn fetch(&mut self, cursor: Cursor) -> Result<Option<Vec<Value>>, Error>;

    /// Runs an `UPDATE` or `DELETE`, which has no `WHERE`, on the row that was fetched last.
    fn execute_at(&mut self, cursor: Cursor, sql: &str, parameters: &[Value]) -> Result<u64, Error>;

    /// Closes an open cursor.
    fn close(&mut self, cursor: Cursor) -> Result<(), Error>;

    /// Ends the transaction, if there is one, and keeps its changes.
    fn commit(&mut self) -> Result<(), Error>;

    /// Ends the transaction, if there is one, and undoes its changes.
    fn rollback(&mut self) -> Result<(), Error>;
}

/// Connects to the database at `url`. The user and password of a `CONNECT` take the place of those in it.
#[cfg_attr(not(feature = "postgres"), allow(unused_variables))]
pub(super) fn connect(url: &str, user: Option<(&str, &str)>) -> Result<Box<dyn Database>, Error> {
    match url.split_once(':') {
        #[cfg(feature = "sqlite")]
        Some(("sqlite", path)) => Ok(Box::new(super::Sqlite::open(path.strip_prefix("//").unwrap_or(path))?)),
        #[cfg(feature = "postgres")]
        Some(("postgres" | "postgresql", _)) => Ok(Box::new(super::Postgres::connect_as(url, user)?)),
        // The URL may hold a password, so it is not quoted.
        _ => Err(super::error::NO_SERVER.with("the URL starts with neither `sqlite:` nor `postgres://`")),
    }
}
