//! EXEC SQL. Each statement becomes calls on a `cobol_rt::sql::Statement`, and the tests that WHENEVER asks for.

/// A method of the statement in hand.
macro_rules! method {
    ($name:literal $(, $change:ident)?) => {
        (const { &Routine::of(STATEMENT, $name)$(.$change())? })
    };
}

/// A function that makes the statement in hand.
macro_rules! constructor {
    ($name:literal $(, $change:ident)?) => {
        (const { &Routine::of(Host::New("sql"), concat!("sql::Statement::", $name)).needing("sql")$(.$change())? })
    };
}

mod hosts;
mod statements;
mod words;

use std::collections::{HashMap, HashSet};

use cobol_picture::Usage;

use self::words::{current_of, find, is, take, take_name, words_in};
use super::Checker;
use super::scope::Named;
use crate::model::{Action, Block, Condition, Expr, Host, ItemId, Relation, Routine};
use crate::source::{EmbeddedWord as Word, Span, TokenKind};
use crate::syntax::{Entry, Node};

const STATEMENT: Host = Host::Local("sql");
const SQLCA_SIZE: u32 = 136;
/// What WHENEVER can ask about.
const OUTCOMES: [&str; 3] = ["SQLERROR", "NOT FOUND", "SQLWARNING"];

#[derive(Clone)]
struct Cursor {
    is_held: bool,
    /// A query, or the name of a prepared statement.
    source: Vec<Word>,
}

/// What WHENEVER asks for.
#[derive(Clone)]
enum Reaction {
    GoTo(Word),
    Perform(Word),
    Stop,
}

/// What the statements so far, in the order of the text, have declared.
#[derive(Default)]
pub(super) struct Declarations {
    cursors: HashMap<String, Cursor>,
    /// The cursors that some statement has `WHERE CURRENT OF`.
    changed: HashSet<String>,
    /// For each of [`OUTCOMES`].
    reactions: [Option<Reaction>; 3],
    /// The places of the entries at level 49.
    level_49: HashSet<Span>,
}

impl Checker<'_> {
    /// Notes what a statement must know of the text that comes after it, or that the model does not keep.
    pub(super) fn survey_sql(&mut self, entries: &[Entry<'_>]) {
        let sql = &mut self.scope_mut().sql;
        for node in entries.iter().map(|entry| &entry.node) {
            if node.text() == "49" {
                sql.level_49.insert(node.span());
            }
            for token in node.tokens {
                if let TokenKind::Exec(words) = &token.kind {
                    sql.changed.extend(current_of(words).map(|found| found.1));
                }
            }
        }
    }

    fn sql_words<'a>(&mut self, node: &Node<'a>) -> Option<&'a [Word]> {
        let Some(words) = words_in(node) else { return self.unsupported(node, &format!("EXEC {}", node.word())) };
        let Some(last) = words.last() else { return self.refuse(node.span(), "this EXEC SQL has no statement") };
        self.require(last.text != "/*", last.span, "this comment has no `*/`")?;
        Some(words)
    }

    /// An EXEC block in the Data Division.
    pub(super) fn exec_declaration(&mut self, node: &Node<'_>) -> Option<()> {
        let words = self.sql_words(node)?;
        let is_declaration = self.sql_declaration(words)?;
        self.require(is_declaration, words[0].span, "this SQL statement belongs in the PROCEDURE DIVISION")
    }

    pub(super) fn exec(&mut self, node: &Node<'_>) -> Option<Block> {
        let words = self.sql_words(node)?;
        if self.sql_declaration(words)? {
            return Some(Vec::new());
        }
        let (statement, outcome) = (self.sql_statement(words), self.sql_outcome());
        Some([statement?, outcome?, self.sql_reactions()?].concat())
    }

    /// Obeys a statement that does nothing at run time, and says whether it was one.
    fn sql_declaration(&mut self, words: &[Word]) -> Option<bool> {
        let mut rest = words;
        if take(&mut rest, "WHENEVER") {
            self.whenever(rest)?;
        } else if take(&mut rest, "DECLARE") {
            match find(rest, "CURSOR") {
                Some(_) => self.declare_cursor(rest)?,
                None if take(&mut rest, "GLOBAL TEMPORARY") => {
                    return self.sql_unsupported(&words[..4.min(words.len())]);
                }
                // These are for a precompiler, to check other statements against.
                None if ["TABLE", "STATEMENT", "VARIABLE"].iter().any(|word| find(rest, word).is_some()) => {}
                None => return self.sql_unsupported(&words[..1]),
            }
        } else {
            return Some(take(&mut rest, "BEGIN DECLARE SECTION") || take(&mut rest, "END DECLARE SECTION"));
        }
        Some(true)
    }

    fn sql_unsupported<T>(&mut self, words: &[Word]) -> Option<T> {
        let text = words.iter().map(|word| word.text.to_ascii_uppercase()).collect::<Vec<_>>().join(" ");
        self.refuse(
            words.first().map_or(self.span, |word| word.span),
            format!("{text} is not supported yet in EXEC SQL"),
        )
    }

    /// `Some` if no words are left.
    fn sql_end(&mut self, rest: &[Word]) -> Option<()> {
        if rest.is_empty() { Some(()) } else { self.sql_unsupported(&rest[..1]) }
    }

    fn sql_name(&mut self, rest: &mut &[Word]) -> Option<String> {
        let span = rest.first().map_or(self.span, |word| word.span);
        take_name(rest).or_else(|| self.refuse(span, "the name of a cursor or a statement is missing here"))
    }

    fn declare_cursor(&mut self, mut rest: &[Word]) -> Option<()> {
        let (span, name) = (rest[0].span, self.sql_name(&mut rest)?);
        let end = find(rest, "FOR").filter(|&at| at + 1 < rest.len());
        let end = end.or_else(|| self.refuse(span, "a cursor needs FOR and a query"))?;
        let (mut options, is_held) = (&rest[..end], find(&rest[..end], "WITH HOLD").is_some());
        let cursor = Cursor { is_held, source: rest[end + 1..].to_vec() };
        let is_new = self.scope_mut().sql.cursors.insert(name.clone(), cursor).is_none();
        self.require(is_new, span, format!("there is already a cursor `{name}`"))?;
        let known =
            ["NO SCROLL", "CURSOR", "WITH HOLD", "WITHOUT HOLD", "WITHOUT RETURN", "WITHOUT ROWSET POSITIONING"];
        while known.iter().any(|phrase| take(&mut options, phrase)) {}
        if options.is_empty() { Some(()) } else { self.sql_unsupported(options) }
    }

    fn whenever(&mut self, mut rest: &[Word]) -> Option<()> {
        let outcome = OUTCOMES.iter().position(|phrase| take(&mut rest, phrase));
        let outcome = outcome.or_else(|| self.refuse(self.span, "WHENEVER needs SQLERROR, SQLWARNING or NOT FOUND"))?;
        let goes = take(&mut rest, "GO TO") || take(&mut rest, "GOTO");
        let performs = !goes && (take(&mut rest, "DO PERFORM") || take(&mut rest, "PERFORM"));
        take(&mut rest, ":");
        self.scope_mut().sql.reactions[outcome] = match rest {
            [name] if goes => Some(Reaction::GoTo(name.clone())),
            [name] if performs => Some(Reaction::Perform(name.clone())),
            [word] if is(word, "STOP") => Some(Reaction::Stop),
            [word] if is(word, "CONTINUE") => None,
            _ => return self.refuse(self.span, "WHENEVER needs CONTINUE, or GO TO and the name of a paragraph"),
        };
        Some(())
    }

    fn sql_item(&self, name: &str) -> Option<ItemId> {
        match self.meanings(&[name.into()])[..] {
            [Named::Item(item)] if self.model.tables_of(item).is_empty() => Some(item),
            _ => None,
        }
    }

    /// Stores the outcome in the SQLCA, or else in SQLCODE and SQLSTATE.
    fn sql_outcome(&mut self) -> Option<Block> {
        if let Some(sqlca) = self.sql_item("SQLCA").filter(|&sqlca| self.model[sqlca].size == SQLCA_SIZE) {
            let code = self.model.subtree(sqlca).into_iter().find_map(|id| match self.model[id].usage() {
                Some(Usage::Binary { machine_order, .. }) => Some(machine_order),
                _ => None,
            });
            let report = if code == Some(false) { method!("report_big_endian") } else { method!("report") };
            return Some(self.just(Action::Fill(report, self.place_of(sqlca))));
        }
        let mut block = Vec::new();
        for (name, routine) in [("SQLCODE", method!("code", integer)), ("SQLSTATE", method!("state"))] {
            if let Some(item) = self.sql_item(name) {
                block.push(self.move_to(routine.value([]), self.place_of(item))?);
            }
        }
        if block.is_empty() && !self.is_lost("SQLCA") {
            self.lose("SQLCA".into());
            return self
                .refuse(self.span, "a program with SQL needs `EXEC SQL INCLUDE SQLCA END-EXEC`, or an item SQLCODE");
        }
        Some(block)
    }

    fn sql_reactions(&mut self) -> Option<Block> {
        let code = |relation, value: i32| {
            Condition::compare(method!("code", integer).value([]), relation, Expr::integer(value))
        };
        let tests = [code(Relation::Less, 0), code(Relation::Equal, 100), method!("has_warning").test([])];
        let mut arms = Vec::new();
        for (index, test) in tests.into_iter().enumerate() {
            // A name that is wrong is reported once.
            let Some(reaction) = self.scope_mut().sql.reactions[index].take() else { continue };
            let body = match &reaction {
                Reaction::GoTo(name) => {
                    let target = self.as_cobol(&[name], Self::procedure_named)?;
                    self.just(Action::GoTo(target))
                }
                Reaction::Perform(name) => {
                    let range = self.as_cobol(&[name], Self::range)?;
                    self.perform_range(range)
                }
                Reaction::Stop => {
                    let rollback = constructor!("new").action([Expr::text("ROLLBACK")]);
                    [rollback, method!("execute", with_run).action([]), Action::StopRun]
                        .map(|it| self.statement(it))
                        .into()
                }
            };
            self.scope_mut().sql.reactions[index] = Some(reaction);
            arms.push((test, body));
        }
        Some(if arms.is_empty() { Vec::new() } else { self.just(Action::If { arms, otherwise: Vec::new() }) })
    }
}
