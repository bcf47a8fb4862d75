//! One `EXEC SQL`: its host variables, its row and its outcome.

use std::borrow::Cow;

use super::value::number_in;
use super::{Error, Session, Value, error};
use crate::field::codec::{self, How};

use crate::{Alphanumeric, Charset, Item, Numeric, Run};

/// What the column that was read last leaves for its indicator variable.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Indicator {
    #[default]
    NotRead,
    Null,
    OutOfRange,
    /// The length of a text that was cut, or else zero.
    Length(usize),
}

/// One execution of an SQL statement. Bind its parameters, run it, read its columns, and report its outcome.
///
/// After a failure the later steps do nothing, so only the outcome needs to be tested. The name of a cursor or of a
/// prepared statement is that of its program, a period, and its own.
#[derive(Default)]
pub struct Statement {
    text: Cow<'static, str>,
    parameters: Vec<Value>,
    columns: std::vec::IntoIter<Value>,
    charset: Charset,
    indicator: Indicator,
    /// How long the text that was read last is in its host variable.
    length: Option<usize>,
    is_cut: bool,
    is_out_of_range: bool,
    count: u64,
    error: Option<Error>,
}

impl Statement {
    /// A statement with a `?` for each host variable.
    pub fn new(text: &'static str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// The statement that was prepared under this name.
    pub fn prepared(run: &Run, name: &str) -> Self {
        match run.sql.prepared(name) {
            Some(text) => Self { text: text.into(), ..Self::default() },
            None => {
                Self { error: Some(error::NOT_PREPARED.with(format!("{name} is not prepared"))), ..Self::default() }
            }
        }
    }

    /// A statement whose text the program has put together.
    pub fn dynamic(run: &Run, text: impl Alphanumeric) -> Self {
        Self { text: run.string_of(&text).into(), ..Self::default() }
    }

    /// `CONNECT`. An empty name or user stands for that of `COB_SQL_URL`.
    pub fn connect(
        run: &mut Run,
        name: impl Alphanumeric,
        user: impl Alphanumeric,
        password: impl Alphanumeric,
    ) -> Self {
        let (name, user, password) = (run.string_of(&name), run.string_of(&user), run.string_of(&password));
        let outcome = run.connect(&name, (!user.is_empty()).then_some((&user, &password)));
        Self { error: outcome.err(), ..Self::default() }
    }

    /// `DISCONNECT`, which commits.
    pub fn disconnect(run: &mut Run) -> Self {
        Self { error: run.sql.finish().err(), ..Self::default() }
    }

    /// `FETCH`.
    pub fn fetch(run: &mut Run, cursor: &str) -> Self {
        let mut statement = Self { charset: run.charset(), ..Self::default() };
        match run.sql.fetch(cursor) {
            Ok(row) => (statement.columns, statement.count) = (row.into_iter(), 1),
            Err(error) => statement.error = Some(error),
        }
        statement
    }

    /// `CLOSE`.
    pub fn close(run: &mut Run, cursor: &str) -> Self {
        Self { error: run.sql.close(cursor).err(), ..Self::default() }
    }

    /// Gives the next parameter a number.
    pub fn bind_number<T: Numeric>(&mut self, number: T) {
        self.parameters.push(Value::Number(match T::STORED {
            Some((_, format)) if format.is_floating() => codec::read_shortest(number.stored_bytes(), format),
            _ => number.number(),
        }));
    }

    /// Gives the next parameter a text.
    pub fn bind_text(&mut self, text: impl Alphanumeric) {
        self.parameters.push(Value::Text(text.characters().into()));
    }

    /// Gives the next parameter a VARCHAR.
    pub fn bind_varying(&mut self, text: impl Alphanumeric, length: impl Numeric) {
        match usize::try_from(length.int()).ok().and_then(|length| text.characters().get(..length)) {
            Some(text) => self.bind_text(text),
            None => {
                self.parameters.push(Value::Text(Vec::new()));
                self.fail(bad_length(self.parameters.len()));
            }
        }
    }

    /// Makes the last parameter NULL if its indicator variable is negative.
    pub fn bind_indicator(&mut self, indicator: impl Numeric) {
        if let Some(last) = self.parameters.last_mut().filter(|_| indicator.int() < 0) {
            *last = Value::Null;
            // The length of a VARCHAR that is NULL does not matter.
            self.error.take_if(|error| *error == bad_length(self.parameters.len()));
        }
    }

    /// Runs a statement that gives no rows.
    pub fn execute(&mut self, run: &mut Run) {
        self.count = self.attempt(run, Session::execute);
    }

    /// Runs a prepared or dynamic statement, which may name a cursor of `program`.
    pub fn execute_in(&mut self, run: &mut Run, program: &str) {
        self.count = self.attempt(run, |session, sql, values| session.execute_dynamic(program, sql, values));
    }

    /// Runs an `UPDATE` or `DELETE` `WHERE CURRENT OF` the cursor.
    pub fn execute_at(&mut self, run: &mut Run, cursor: &str) {
        self.count = self.attempt(run, |session, sql, values| session.execute_at(cursor, sql, values));
    }

    /// `PREPARE`.
    pub fn prepare(&mut self, run: &mut Run, name: &str) {
        self.attempt(run, |session, sql, _| session.prepare(name, sql.into()));
    }

    /// `SELECT INTO`: runs a query that must give one row.
    pub fn select(&mut self, run: &mut Run) {
        let row = self.attempt(run, |session, sql, values| {
            let mut rows = session.database()?.select(sql, values)?;
            match rows.pop() {
                None => Err(error::NO_ROW.with("")),
                Some(_) if !rows.is_empty() => Err(error::MANY_ROWS.with("the query gives more than one row")),
                Some(row) => Ok(row),
            }
        });
        (self.count, self.columns) = (u64::from(!row.is_empty()), row.into_iter());
    }

    /// `OPEN`.
    pub fn open(&mut self, run: &mut Run, cursor: &str) {
        self.open_cursor(run, cursor, false);
    }

    /// `OPEN` of a cursor `WITH HOLD`.
    pub fn open_with_hold(&mut self, run: &mut Run, cursor: &str) {
        self.open_cursor(run, cursor, true);
    }

    fn open_cursor(&mut self, run: &mut Run, cursor: &str, is_held: bool) {
        if let Some(error) = self.error.as_mut().filter(|error| error.code == error::NOT_PREPARED.0) {
            *error = error::CURSOR_NOT_PREPARED.with(&error.message);
        }
        self.attempt(run, |session, sql, values| session.open(cursor, is_held, sql, values));
    }

    fn attempt<T: Default>(
        &mut self,
        run: &mut Run,
        action: impl FnOnce(&mut Session, &str, &[Value]) -> Result<T, Error>,
    ) -> T {
        self.charset = run.charset();
        if self.error.is_some() {
            return T::default();
        }
        for parameter in &mut self.parameters {
            if let Value::Text(text) = parameter
                && let Cow::Owned(converted) = self.charset.to_utf8(text)
            {
                *text = converted;
            }
        }
        run.connected().and_then(|session| action(session, &self.text, &self.parameters)).unwrap_or_else(|error| {
            self.error = Some(error);
            T::default()
        })
    }

    fn fail(&mut self, error: Error) {
        self.error.get_or_insert(error);
    }

    /// Fails if the column that was read last needed an indicator variable, and had none.
    fn settle(&mut self) {
        self.length = None;
        match std::mem::take(&mut self.indicator) {
            Indicator::Null => self.fail(error::NO_INDICATOR.with("a NULL needs an indicator variable")),
            Indicator::OutOfRange => self.fail(error::OUT_OF_RANGE.with("a number does not fit its host variable")),
            Indicator::NotRead | Indicator::Length(_) => {}
        }
    }

    /// Stores the next column. Text is padded or cut. A NULL, or a number that does not fit, leaves `item` as it is.
    pub fn read<T: Item + ?Sized>(&mut self, item: &mut T) {
        self.read_varying(item);
        if let Some(length) = self.length {
            bytes_of(item)[length..].fill(b' ');
        }
    }

    /// Like [`read`](Self::read), but without padding: the text of a VARCHAR.
    pub fn read_varying<T: Item + ?Sized>(&mut self, item: &mut T) {
        self.settle();
        if self.error.is_some() {
            return;
        }
        let (number, format) = match (self.columns.next(), item.item_format()) {
            (None, _) => return self.fail(error::COLUMN_COUNT.with("there are more host variables than columns")),
            (Some(Value::Null), _) => return self.indicator = Indicator::Null,
            (Some(Value::Text(text)), None) => return self.store_text(&text, bytes_of(item)),
            (Some(Value::Number(number)), None) => {
                return self.store_text(number.to_string().as_bytes(), bytes_of(item));
            }
            (Some(Value::Number(number)), Some(format)) => (number, format),
            (Some(Value::Text(text)), Some(format)) => match number_in(&text) {
                Some(number) => (number, format),
                None => return self.fail(error::WRONG_TYPE.with("text cannot be stored in a numeric host variable")),
            },
        };

        let fits = (format.signed || format.is_floating() || !number.units.is_negative())
            && codec::store(bytes_of(item), format, number, How::CHECKED);
        self.indicator = if fits { Indicator::Length(0) } else { Indicator::OutOfRange };
    }

    fn store_text(&mut self, text: &[u8], target: &mut [u8]) {
        let text = self.charset.from_utf8(text);
        let length = text.len().min(target.len());
        target[..length].copy_from_slice(&text[..length]);
        let is_cut = text[length..].iter().any(|&byte| byte != b' ');
        self.is_cut |= is_cut;
        (self.length, self.indicator) = (Some(length), Indicator::Length(if is_cut { text.len() } else { 0 }));
    }

    /// Stores the length of the VARCHAR that was read last.
    pub fn read_length<T: Item>(&mut self, item: &mut T) {
        if let Some(length) = self.length {
            store_integer(item, length as i64);
        }
    }

    /// Stores the indicator of the column that was read last: -1 for NULL, -2 for a number that did not fit, the
    /// length of a text that was cut, and otherwise 0.
    pub fn read_indicator<T: Item>(&mut self, item: &mut T) {
        self.is_out_of_range |= self.indicator == Indicator::OutOfRange;
        match std::mem::take(&mut self.indicator) {
            Indicator::NotRead => {}
            Indicator::Null => store_integer(item, -1),
            Indicator::OutOfRange => store_integer(item, -2),
            Indicator::Length(length) => store_integer(item, length as i64),
        }
    }

    fn outcome(&mut self) -> (i32, &'static str) {
        self.settle();
        match &self.error {
            Some(error) => (error.code, error.state),
            None if self.is_out_of_range => (304, "01515"),
            None if self.is_cut => (0, "01004"),
            None if self.columns.len() > 0 => (0, "01503"),
            None => (0, "00000"),
        }
    }

    /// `SQLCODE`: negative for an error, 100 if there is no row, and otherwise 0 or a warning.
    pub fn code(&mut self) -> i32 {
        self.outcome().0
    }

    /// `SQLSTATE`.
    pub fn state(&mut self) -> &'static str {
        self.outcome().1
    }

    /// Whether there is a warning, as `WHENEVER SQLWARNING` asks.
    pub fn has_warning(&mut self) -> bool {
        self.state().starts_with("01")
    }

    /// Fills in an SQLCA whose numbers are `COMP-5`.
    pub fn report<T: Item>(&mut self, sqlca: &mut T) {
        self.fill(bytes_of(sqlca), cfg!(target_endian = "big"));
    }

    /// Fills in an SQLCA whose numbers have their high byte first.
    pub fn report_big_endian<T: Item>(&mut self, sqlca: &mut T) {
        self.fill(bytes_of(sqlca), true);
    }

    fn fill(&mut self, sqlca: &mut [u8], is_big_endian: bool) {
        let (code, state) = self.outcome();
        let message = self.error.as_ref().map(|error| self.charset.from_utf8(error.message.as_bytes()));
        let message = message.as_deref().unwrap_or_default();
        let message = &message[..message.len().min(70)];
        let mut area = [b' '; 136];
        area[96..120].fill(0);
        let count = if code < 0 { 0 } else { self.count.try_into().unwrap_or(i32::MAX) };
        for (place, number) in [(8..12, 136), (12..16, code), (16..18, message.len() as i32), (104..108, count)] {
            let bytes = &mut area[place];
            bytes.copy_from_slice(&number.to_le_bytes()[..bytes.len()]);
            if is_big_endian {
                bytes.reverse();
            }
            self.charset.decode(bytes);
        }
        area[..5].copy_from_slice(b"SQLCA");
        area[18..18 + message.len()].copy_from_slice(message);
        for (place, is_set) in [(121, self.is_cut), (123, self.error.is_none() && self.columns.len() > 0)] {
            if is_set {
                (area[120], area[place]) = (b'W', b'W');
            }
        }
        area[131..].iter_mut().zip(state.bytes()).for_each(|(byte, new)| *byte = new);
        let length = sqlca.len().min(area.len());
        sqlca[..length].copy_from_slice(&area[..length]);
    }
}

fn bytes_of<T: Item + ?Sized>(item: &mut T) -> &mut [u8] {
    item.item_text_mut().as_mut()
}

fn store_integer<T: Item>(item: &mut T, value: i64) {
    if let Some(format) = item.item_format() {
        codec::store(bytes_of(item), format, value.number(), How::MOVE);
    }
}

fn bad_length(position: usize) -> Error {
    error::BAD_LENGTH.with(format!("host variable {position} has a wrong length"))
}
