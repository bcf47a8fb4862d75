//! The PostgreSQL back end.
//!
//! A failure there ends the transaction, and in Db2 it does not. So each statement runs after a savepoint.

mod connection;
mod rewrite;
mod values;

use std::collections::HashMap;
use std::sync::Arc;

use postgres::fallible_iterator::FallibleIterator;
use postgres::types::Type;
use postgres::{Client, Row};

use self::rewrite::Rewritten;
use self::values::{Parameter, row_of, type_of};
use super::tokens::check_count;
use super::{Cursor, Database, Error, Value, error};

const STATEMENTS_KEPT: usize = 512;
const BATCH_ROWS: usize = 2000;
/// The first batch is short, since many programs want only a row or two.
const FIRST_BATCH_ROWS: usize = 50;
/// What tells one version of a row from all others.
const ROW_VERSION: &str = "concat_ws(' ', ctid, xmin, tableoid)";

/// What a statement is prepared for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Execute,
    Select,
    Open(Cursor),
    ExecuteAt(Cursor),
}

struct Prepared {
    purpose: Purpose,
    types: Vec<Type>,
    rewritten: Rewritten,
    statement: postgres::Statement,
}

struct OpenCursor {
    is_for_update: bool,
    rows: std::vec::IntoIter<Row>,
    /// How many rows to ask for next, which is none after the last.
    batch: usize,
    /// The statement that fetches a batch of some size.
    fetch: Option<(usize, postgres::Statement)>,
    /// The server cannot hold a cursor FOR UPDATE, so such a cursor finds its row again by [`ROW_VERSION`].
    version: Option<Value>,
}

/// The savepoint that a statement which fails goes back to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Guard {
    None,
    Current,
    /// There are changes since, which must not be undone.
    Stale,
}

/// A database on a PostgreSQL server.
pub struct Postgres {
    client: Client,
    is_lent: bool,
    in_transaction: bool,
    guard: Guard,
    prepared: HashMap<String, Vec<Arc<Prepared>>>,
    cursors: HashMap<usize, OpenCursor>,
}

impl Postgres {
    /// Connects to `postgres://user:password@host:port/database?sslmode=...`.
    ///
    /// # Errors
    /// If the URL is wrong, or the server cannot be reached or refuses.
    pub fn connect(url: &str) -> Result<Self, Error> {
        Self::connect_as(url, None)
    }

    pub(super) fn connect_as(url: &str, user: Option<(&str, &str)>) -> Result<Self, Error> {
        Ok(Self::new(connection::connect(url, user)?, false))
    }

    /// Works within the transaction that the host has begun on `client`, with `BEGIN`. A program's `ROLLBACK` undoes
    /// only the program's changes, and its `COMMIT` leaves the last word to the host.
    pub fn lent(client: Client) -> Self {
        Self::new(client, true)
    }

    /// The connection, with the changes that the program has not rolled back.
    pub fn into_client(mut self) -> Client {
        if self.is_lent {
            // If the connection is lost, the host's own commit says so.
            let _ = self.commit();
        }
        self.client
    }

    fn new(client: Client, is_lent: bool) -> Self {
        let (prepared, cursors) = Default::default();
        Self { client, is_lent, in_transaction: false, guard: Guard::None, prepared, cursors }
    }

    /// Runs `action` in the transaction, and undoes no more than its own work if it fails.
    fn guarded<T>(&mut self, action: impl FnOnce(&mut Client) -> Result<T, postgres::Error>) -> Result<T, Error> {
        let start = match (self.in_transaction, self.guard) {
            (false, _) if self.is_lent => Some("SAVEPOINT cobol_work; SAVEPOINT cobol_statement"),
            (false, _) => Some("BEGIN; SAVEPOINT cobol_statement"),
            (true, Guard::None) => Some("SAVEPOINT cobol_statement"),
            (true, Guard::Stale) => Some("RELEASE cobol_statement; SAVEPOINT cobol_statement"),
            (true, Guard::Current) => None,
        };
        start.map_or(Ok(()), |start| self.client.batch_execute(start))?;
        (self.in_transaction, self.guard) = (true, Guard::Current);
        action(&mut self.client).map_err(|failure| {
            // This fails only if the connection is lost, which the next statement reports.
            let _ = self.client.batch_execute("ROLLBACK TO cobol_statement");
            failure.into()
        })
    }

    fn end(&mut self, own: &str, lent: &str) -> Result<(), Error> {
        if !std::mem::take(&mut self.in_transaction) {
            return Ok(());
        }
        Ok(self.client.batch_execute(if self.is_lent { lent } else { own })?)
    }

    fn prepared(&mut self, sql: &str, purpose: Purpose, parameters: &[Value]) -> Result<Arc<Prepared>, Error> {
        let fits = |known: &&Arc<Prepared>| {
            known.purpose == purpose && parameters.iter().map(type_of).eq(known.types.iter().cloned())
        };
        if let Some(known) = self.prepared.get(sql).into_iter().flatten().find(fits) {
            return Ok(Arc::clone(known));
        }
        let (rewritten, types) = (Rewritten::new(sql, purpose)?, Vec::from_iter(parameters.iter().map(type_of)));
        check_count(rewritten.keeps_blanks.len(), parameters.len())?;
        let statement = self.guarded(|client| client.prepare_typed(&rewritten.text, &types))?;
        let new = Arc::new(Prepared { purpose, types, rewritten, statement });
        if self.prepared.len() == STATEMENTS_KEPT {
            self.prepared.clear();
        }
        self.prepared.entry(sql.into()).or_default().push(Arc::clone(&new));
        Ok(new)
    }

    /// Runs a statement, and gives its first two rows and how many it changed.
    fn run(&mut self, prepared: &Prepared, parameters: &[Value]) -> Result<(Vec<Vec<Value>>, u64), Error> {
        let Rewritten { verb, keeps_blanks, is_for_update, .. } = &prepared.rewritten;
        let bound = parameters.iter().zip(keeps_blanks).map(|(value, &keeps_blanks)| Parameter { value, keeps_blanks });
        let outcome = self.guarded(|client| {
            let mut rows = client.query_raw(&prepared.statement, bound)?;
            let first: Vec<Row> = rows.by_ref().take(2).collect()?;
            if first.len() == 2 {
                rows.by_ref().count()?;
            }
            Ok((first, rows.rows_affected().unwrap_or(0)))
        });
        let (rows, count) = outcome.map_err(|failure| match failure {
            _ if failure.code == error::NO_PARENT.0 && verb == "DELETE" => error::HAS_CHILDREN.with(failure.message),
            other => other,
        })?;
        match &**verb {
            "SELECT" if prepared.purpose == Purpose::Select && !is_for_update => {}
            // Ours now lies under the program's savepoint, or has gone with it.
            "SAVEPOINT" | "RELEASE" | "ROLLBACK" => self.guard = Guard::None,
            _ => self.guard = Guard::Stale,
        }
        if matches!(&**verb, "CREATE" | "ALTER" | "DROP") {
            self.prepared.clear();
        }
        Ok((rows.iter().map(row_of).collect::<Result<_, _>>()?, count))
    }

    fn fetch_batch(&mut self, cursor: Cursor, open: &mut OpenCursor) -> Result<(), Error> {
        let size = open.batch;
        let rows = self.guarded(|client| {
            let (_, fetch) = match &mut open.fetch {
                Some(known) if known.0 == size => known,
                other => other.insert((size, client.prepare(&format!("FETCH {size} FROM cobol_{}", cursor.number))?)),
            };
            client.query(fetch, &[])
        })?;
        if open.is_for_update {
            self.guard = Guard::Stale;
        }
        open.batch = match size {
            _ if rows.len() < size => 0,
            1 => 1,
            _ => BATCH_ROWS,
        };
        open.rows = rows.into_iter();
        Ok(())
    }
}

impl Database for Postgres {
    fn prepare(&mut self, sql: &str) -> Result<(), Error> {
        let text = Rewritten::new(sql, Purpose::Execute)?.text;
        self.guarded(|client| client.prepare(&text)).map(drop)
    }

    fn execute(&mut self, sql: &str, parameters: &[Value]) -> Result<u64, Error> {
        let prepared = self.prepared(sql, Purpose::Execute, parameters)?;
        Ok(self.run(&prepared, parameters)?.1)
    }

    fn select(&mut self, sql: &str, parameters: &[Value]) -> Result<Vec<Vec<Value>>, Error> {
        let prepared = self.prepared(sql, Purpose::Select, parameters)?;
        Ok(self.run(&prepared, parameters)?.0)
    }

    fn open(&mut self, cursor: Cursor, sql: &str, parameters: &[Value]) -> Result<(), Error> {
        let prepared = self.prepared(sql, Purpose::Open(cursor), parameters)?;
        self.run(&prepared, parameters)?;
        let is_for_update = prepared.rewritten.is_for_update;
        let batch = if is_for_update && !cursor.is_held { 1 } else { FIRST_BATCH_ROWS };
        let open = OpenCursor { is_for_update, rows: Default::default(), batch, fetch: None, version: None };
        self.cursors.insert(cursor.number, open);
        Ok(())
    }

    fn fetch(&mut self, cursor: Cursor) -> Result<Option<Vec<Value>>, Error> {
        if self.cursors.get(&cursor.number).is_some_and(|open| open.rows.len() == 0 && open.batch > 0)
            && let Some(mut open) = self.cursors.remove(&cursor.number)
        {
            self.fetch_batch(cursor, &mut open)?;
            self.cursors.insert(cursor.number, open);
        }
        let Some(open) = self.cursors.get_mut(&cursor.number) else { return Ok(None) };
        let mut row = open.rows.next().as_ref().map(row_of).transpose()?;
        open.version = row.as_mut().filter(|_| open.is_for_update && cursor.is_held).and_then(Vec::pop);
        Ok(row)
    }

    fn execute_at(&mut self, cursor: Cursor, sql: &str, parameters: &[Value]) -> Result<u64, Error> {
        let open = self.cursors.get(&cursor.number).filter(|open| open.is_for_update);
        let open = open.ok_or_else(|| error::READ_ONLY_CURSOR.with("the cursor is not FOR UPDATE"))?;
        let parameters = [parameters, open.version.as_slice()].concat();
        let prepared = self.prepared(sql, Purpose::ExecuteAt(cursor), &parameters)?;
        let (mut rows, count) = self.run(&prepared, &parameters)?;
        if let Some((open, mut row)) = self.cursors.get_mut(&cursor.number).zip(rows.pop()) {
            open.version = row.pop();
        }
        Ok(count)
    }

    fn close(&mut self, cursor: Cursor) -> Result<(), Error> {
        self.cursors.remove(&cursor.number);
        self.guarded(|client| client.batch_execute(&format!("CLOSE cobol_{}", cursor.number)))
    }

    fn commit(&mut self) -> Result<(), Error> {
        self.end("COMMIT", "RELEASE cobol_work")
    }

    fn rollback(&mut self) -> Result<(), Error> {
        self.end("ROLLBACK", "ROLLBACK TO cobol_work; RELEASE cobol_work")
    }
}

impl From<postgres::Error> for Error {
    fn from(failure: postgres::Error) -> Self {
        let Some(refusal) = failure.as_db_error() else {
            let cause = std::error::Error::source(&failure);
            return error::NO_SERVER.with(cause.map_or_else(|| failure.to_string(), ToString::to_string));
        };
        let code = match refusal.code().code() {
            "21000" => error::MANY_ROWS,
            "22001" => error::TOO_LONG,
            "22003" => error::NUMBER_TOO_LARGE,
            "22007" | "22008" => error::BAD_DATE,
            "22012" => error::DIVISION_BY_ZERO,
            "22P02" => error::NOT_A_NUMBER,
            "23502" => error::NULL_VALUE,
            "23001" | "23503" => error::NO_PARENT,
            "23505" => error::DUPLICATE,
            "23514" => error::CHECK,
            "24000" => error::NOT_ON_ROW,
            "34000" => error::NOT_OPEN,
            "3B001" => error::NO_SAVEPOINT,
            "40001" | "40P01" | "55P03" | "57014" => error::CONTENTION,
            "25006" | "42501" => error::NO_PRIVILEGE,
            "42601" if refusal.message().starts_with("INSERT has more") => error::COLUMN_COUNT,
            "42702" => error::AMBIGUOUS,
            "42703" => error::NO_COLUMN,
            "3F000" | "42704" | "42P01" => error::NO_OBJECT,
            "42710" | "42P07" => error::EXISTS,
            "42883" => error::NO_FUNCTION,
            state => match state.get(..2).unwrap_or_default() {
                "08" | "3D" | "57" => error::NO_SERVER,
                "28" => error::NOT_AUTHORIZED,
                "0A" | "42" => error::SYNTAX,
                "53" => error::UNAVAILABLE,
                "54" => error::TOO_COMPLEX,
                _ => error::SYSTEM,
            },
        };
        code.with(refusal.message())
    }
}
