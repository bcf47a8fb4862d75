//! The SQL statements that do something at run time.

use super::words::{current_of, find, is, made, take};
use super::{Checker, Cursor, STATEMENT};
use crate::model::{Action, Block, Expr, Host, Routine};
use crate::source::EmbeddedWord as Word;

impl Checker<'_> {
    pub(super) fn sql_statement(&mut self, words: &[Word]) -> Option<Block> {
        let mut rest = &words[1..];
        let execute = method!("execute", with_run).action([]);
        match &*words[0].text.to_ascii_uppercase() {
            "SELECT" | "WITH" | "VALUES" => self.select_into(words),
            "SET" if rest.first().is_some_and(|word| is(word, ":") || is(word, "(")) => self.set_host_variables(words),
            "UPDATE" | "DELETE" if let Some((at, name)) = current_of(words) => {
                let (name, _) = self.cursor(&name, &words[at + 3])?;
                self.run_sql(&words[..at], method!("execute_at", with_run).action([name]))
            }
            "COMMIT" | "ROLLBACK" if find(rest, "TO").is_none() => {
                take(&mut rest, "WORK");
                let releases = take(&mut rest, "RELEASE");
                self.sql_end(rest)?;
                let disconnect = self.just(constructor!("disconnect", with_run).action([]));
                match (releases, is(&words[0], "COMMIT")) {
                    (false, _) => self.run_sql(&words[..1], execute),
                    // Disconnecting commits.
                    (true, true) => Some(disconnect),
                    (true, false) => Some([self.run_sql(&words[..1], execute)?, disconnect].concat()),
                }
            }
            "INSERT" | "UPDATE" | "DELETE" | "MERGE" | "CREATE" | "ALTER" | "DROP" | "LOCK" | "GRANT" | "REVOKE"
            | "TRUNCATE" | "COMMENT" | "SAVEPOINT" | "ROLLBACK" => self.run_sql(words, execute),
            "RELEASE" if find(rest, "SAVEPOINT").is_some() => self.run_sql(words, execute),
            "OPEN" => self.open_cursor(rest),
            "FETCH" => self.fetch_cursor(rest),
            "CLOSE" => {
                let (name, _) = self.take_cursor(&mut rest)?;
                self.sql_end(rest)?;
                Some(self.just(constructor!("close", with_run).action([name])))
            }
            "PREPARE" => {
                let name = self.sql_name(&mut rest)?;
                if !take(&mut rest, "FROM") {
                    self.sql_end(rest)?;
                }
                self.run_dynamic(rest, method!("prepare", with_run).action([self.in_program(&name)]))
            }
            "EXECUTE" => {
                let execute = method!("execute_in", with_run).action([Expr::text(&self.model[self.program].name)]);
                if take(&mut rest, "IMMEDIATE") {
                    return self.run_dynamic(rest, execute);
                }
                let name = self.sql_name(&mut rest)?;
                self.run_prepared(&name, rest, execute)
            }
            "CONNECT" if !take(&mut rest, "RESET") => self.connect(rest),
            "CONNECT" | "DISCONNECT" => Some(self.just(constructor!("disconnect", with_run).action([]))),
            "SET" | "GET" => self.sql_unsupported(&words[..2.min(words.len())]),
            _ => self.sql_unsupported(&words[..1]),
        }
    }

    /// The name of a cursor or a prepared statement, as the run unit knows it.
    fn in_program(&self, name: &str) -> Expr {
        Expr::text(&format!("{}.{name}", self.model[self.program].name))
    }

    fn cursor(&mut self, name: &str, word: &Word) -> Option<(Expr, Cursor)> {
        match self.scope().sql.cursors.get(name) {
            Some(cursor) => Some((self.in_program(name), cursor.clone())),
            None => self.refuse(word.span, format!("the cursor `{name}` is not declared before this")),
        }
    }

    fn take_cursor(&mut self, rest: &mut &[Word]) -> Option<(Expr, Cursor)> {
        let (first, name) = (rest.first(), self.sql_name(rest)?);
        self.cursor(&name, first?)
    }

    fn run_sql(&mut self, words: &[Word], run: Action) -> Option<Block> {
        let (text, values) = self.sql_text(words)?;
        Some([self.just(constructor!("new").action([Expr::text(&text)])), self.bind(values), self.just(run)].concat())
    }

    fn run_dynamic(&mut self, mut rest: &[Word], run: Action) -> Option<Block> {
        let text = self.host_text(&mut rest)?;
        self.sql_end(rest)?;
        Some([self.just(constructor!("dynamic", with_run).action([text])), self.just(run)].concat())
    }

    /// Runs a prepared statement with the values of a USING phrase.
    fn run_prepared(&mut self, name: &str, mut rest: &[Word], run: Action) -> Option<Block> {
        if let Some(at) = find(rest, "DESCRIPTOR") {
            return self.sql_unsupported(&rest[..=at]);
        }
        let values = if take(&mut rest, "USING") { self.host_list(&mut rest)? } else { Vec::new() };
        self.sql_end(rest)?;
        let prepared = constructor!("prepared", with_run).action([self.in_program(name)]);
        Some([self.just(prepared), self.bind(values), self.just(run)].concat())
    }

    fn select_into(&mut self, words: &[Word]) -> Option<Block> {
        let into = find(words, "INTO").or_else(|| self.refuse(words[0].span, "a query needs INTO, or a cursor"))?;
        let mut rest = &words[into + 1..];
        let targets = self.host_list(&mut rest)?;
        let start = match is(&words[0], "VALUES") {
            true => [&made("SELECT", &words[0]), &*without_parentheses(&words[1..into])].concat(),
            false => words[..into].to_vec(),
        };
        let select = self.run_sql(&[&start, rest].concat(), method!("select", with_run).action([]))?;
        Some([select, self.read_into(targets)].concat())
    }

    /// `SET :a = x, :b = y` and `SET (:a, :b) = (x, y)`, as the query that gives their values.
    fn set_host_variables(&mut self, words: &[Word]) -> Option<Block> {
        let (mut rest, mut query, mut targets) = (&words[1..], made("SELECT", &words[0]), Vec::new());
        loop {
            let is_list = take(&mut rest, "(");
            targets.extend(if is_list { self.host_list(&mut rest)? } else { self.host_variables(&mut rest)? });
            let has_value = take(&mut rest, if is_list { ") =" } else { "=" }) && !rest.is_empty();
            self.require(has_value, words[0].span, "SET needs `=` and a value after each host variable")?;
            let value = rest.split_off(..find(rest, ",").unwrap_or(rest.len()))?;
            query.extend(if is_list { without_parentheses(value) } else { value.to_vec() });
            match rest.split_off_first() {
                Some(comma) => query.push(comma.clone()),
                None => break,
            }
        }
        Some([self.run_sql(&query, method!("select", with_run).action([]))?, self.read_into(targets)].concat())
    }

    fn open_cursor(&mut self, mut rest: &[Word]) -> Option<Block> {
        let is_changed = super::take_name(&mut &*rest).is_some_and(|name| self.scope().sql.changed.contains(&name));
        let (name, Cursor { is_held, mut source }) = self.take_cursor(&mut rest)?;
        let open = if is_held { method!("open_with_hold", with_run) } else { method!("open", with_run) }.action([name]);
        if source[1..].iter().all(|word| word.touches) {
            let statement = self.sql_name(&mut &source[..])?;
            return self.run_prepared(&statement, rest, open);
        }
        self.sql_end(rest)?;
        if is_changed && find(&source, "FOR UPDATE").is_none() {
            source.extend(made("FOR UPDATE", &source[0]));
        }
        self.run_sql(&source, open)
    }

    fn fetch_cursor(&mut self, mut rest: &[Word]) -> Option<Block> {
        let end = find(rest, "INTO").unwrap_or(rest.len());
        if let Some(from) = find(&rest[..end], "FROM").filter(|&from| from > 1 || from == 1 && !is(&rest[0], "NEXT")) {
            return self.sql_unsupported(&rest[..from]);
        }
        take(&mut rest, "NEXT");
        take(&mut rest, "FROM");
        let (name, _) = self.take_cursor(&mut rest)?;
        let targets = if take(&mut rest, "INTO") { self.host_list(&mut rest)? } else { Vec::new() };
        self.sql_end(rest)?;
        Some([self.just(constructor!("fetch", with_run).action([name])), self.read_into(targets)].concat())
    }

    /// `CONNECT TO name USER user USING password`, or `CONNECT user IDENTIFIED BY password USING name`.
    fn connect(&mut self, mut rest: &[Word]) -> Option<Block> {
        let (mut name, mut user, mut password) = (None, None, None);
        let after = |this: &mut Self, rest: &mut &[Word], phrase: &str, slot: &mut Option<Expr>| {
            if phrase.is_empty() || take(rest, phrase) {
                *slot = Some(this.host_text(rest)?);
            }
            Some(())
        };
        if find(rest, "IDENTIFIED BY").is_some() {
            after(self, &mut rest, "", &mut user)?;
            after(self, &mut rest, "IDENTIFIED BY", &mut password)?;
            after(self, &mut rest, "USING", &mut name)?;
        } else {
            after(self, &mut rest, "TO", &mut name)?;
            after(self, &mut rest, "USER", &mut user)?;
            after(self, &mut rest, "USING", &mut password)?;
        }
        self.sql_end(rest)?;
        let arguments = [name, user, password].map(|text| text.unwrap_or(Expr::text("")));
        Some(self.just(constructor!("connect", with_run).action(arguments)))
    }
}

/// A list of values without the parentheses around it, if it has them.
fn without_parentheses(words: &[Word]) -> Vec<Word> {
    match words {
        [open, inner @ .., _] if is(open, "(") && find(inner, ")").is_none() && !inner.is_empty() => {
            let mut inner = inner.to_vec();
            inner[0].touches = false;
            // A query gives the columns itself.
            if is(&inner[0], "SELECT") { [&made("* FROM", open), words, &made("RESULT", open)].concat() } else { inner }
        }
        _ => words.to_vec(),
    }
}
