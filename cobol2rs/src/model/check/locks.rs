//! Sharing files: the clauses and phrases about locks, and transactions.

use super::Checker;
use super::scope::{Named, Trigger};
use crate::dialect::{Locking, Transactions};
use crate::model::{Action, Block, FileId, Host, Io, Locks, Mode, Operation, Phrase, Routine, Sharing};
use crate::syntax::{Node, Rule};

const FLUSH_FILES: Routine = Routine::of(Host::Run, "flush_files");
const START: Routine = Routine::of(Host::Run, "start_transaction");
const COMMIT: Routine = Routine::of(Host::Run, "commit_transaction");
const ROLLBACK: Routine = Routine::of(Host::Run, "rollback_transaction");
const HAS_FAILED: Routine = Routine::of(Host::Run, "has_transaction_failed");
const REQUIRE: Routine = Routine::of(Host::Run, "require_transaction");
pub(super) const STATUS: Routine = Routine::of(Host::Run, "transaction_status");

/// What SHARING, ALLOWING, SHARED, EXCLUSIVE or MASS-UPDATE says.
pub(super) fn sharing_of(node: &Node<'_>) -> Sharing {
    match () {
        () if node.has_any(&["ALL", "WRITERS", "UPDATERS", "SHARED"]) => Sharing::AllOther,
        () if node.has_any(&["ONLY", "READERS"]) => Sharing::ReadOnly,
        () if node.has("EXCLUSIVE") => Sharing::Exclusive,
        () => Sharing::NoOther,
    }
}

impl Checker<'_> {
    pub(super) fn complete_locks(&mut self, file: FileId, select: &Node<'_>) -> Option<()> {
        let (rules, clause) = (self.model.profile.extensions.locks, select.child(Rule::lock_mode));
        let says = |word| clause.is_some_and(|clause| clause.has(word));
        let is_keyed = self.model[file].organization.is_keyed();
        let mode = match clause {
            None => rules.implied.filter(|_| is_keyed),
            Some(_) if says("EXCLUSIVE") => None,
            Some(_) => Some(if says("MANUAL") { Locking::Manual } else { Locking::Automatic }),
        };
        let sharing = says("EXCLUSIVE").then_some(Sharing::Exclusive).or(select.child(Rule::sharing).map(sharing_of));
        let has_rollback = says("ROLLBACK") && rules.transactions == Transactions::Kept;
        let are_multiple = says("MULTIPLE") || has_rollback || clause.is_none() && is_keyed && rules.implies_multiple;
        self.model[file].locks = Locks { sharing, mode, are_multiple, has_rollback };
        let clause = clause.filter(|_| says("ROLLBACK"))?;
        if rules.transactions == Transactions::Refused {
            self.warn(clause.span(), "ROLLBACK undoes nothing in this dialect without `--set transactions=yes`");
        }
        self.require(is_keyed || !has_rollback, clause.span(), "only a relative or indexed file can be rolled back")
    }

    /// APPLY LOCK-HOLDING.
    pub(super) fn hold_locks(&mut self, clause: &Node<'_>) {
        for file in self.each(&clause.children, Self::file).unwrap_or_default() {
            self.model[file].locks.are_multiple = true;
        }
    }

    /// The phrases of one file in an OPEN, given those before its name. Of two of a kind, the later one counts.
    pub(super) fn open_phrases(&self, opened: &Node<'_>, before: &[Phrase]) -> Vec<Phrase> {
        let own = opened.all(Rule::allowing).next_back().map(sharing_of);
        let own = own.or(opened.has("LOCK").then_some(Sharing::Exclusive));
        let all: Vec<Phrase> = before.iter().cloned().chain(own.map(Phrase::Shared)).collect();
        let last = |shares| all.iter().rfind(|phrase| matches!(phrase, Phrase::Shared(_)) == shares).cloned();
        last(true).into_iter().chain(last(false)).collect()
    }

    pub(super) fn retry(&mut self, node: &Node<'_>) -> Option<Phrase> {
        Some(match node.children.first() {
            None => Phrase::Plain("waiting"),
            Some(time) => Phrase::Timed(
                if node.has("TIMES") { "retrying" } else { "waiting_for" },
                self.expression(&time.children)?,
            ),
        })
    }

    /// The phrases of a statement on a record. A file that is locked anywhere is shared, unless it says otherwise.
    pub(super) fn lock_phrases(&mut self, node: &Node<'_>, file: FileId) -> Option<Vec<Phrase>> {
        let said: Vec<&Node<'_>> = node.all(Rule::locking).filter(|it| it.child(Rule::no_wait).is_none()).collect();
        let says = |words: &[&str]| said.iter().any(|phrase| phrase.has_any(words));
        let locks = self.model[file].locks;
        let method = match () {
            () if self.model.profile.is_b1000 => None,
            () if self.model.profile.extensions.locks.needs_mode && locks.mode.is_none() => {
                (node.rule == Rule::read && locks.sharing.is_some()).then_some("ignoring_lock")
            }
            () if says(&["IGNORE", "IGNORING"]) => Some("ignoring_lock"),
            () if says(&["NO", "ALLOWING"]) => Some("with_no_lock"),
            () if said.is_empty() => None,
            () => {
                self.model[file].locks.mode.get_or_insert(Locking::Manual);
                Some("with_lock")
            }
        };
        let triggers = [Trigger::File(file), Trigger::Mode(Mode::InputOutput)];
        let waits = self.model.profile.extensions.locks.waits_unless_handled
            && node.rule == Rule::read
            && locks.mode.is_some()
            && !self.scope().handlers.iter().any(|handler| triggers.contains(&handler.trigger));
        let wait = self.optional(node, Rule::retry, Self::retry)?;
        let wait = wait.or((waits || says(&["WAIT"])).then_some(Phrase::Plain("waiting")));
        Some(method.map(Phrase::Plain).into_iter().chain(wait).collect())
    }

    pub(super) fn unlock(&mut self, node: &Node<'_>) -> Option<Block> {
        let Some(name) = node.children.first() else { return Some(self.just(FLUSH_FILES.action([]))) };
        let needs_open = self.model.profile.extensions.locks.unlock_needs_open;
        let operation = if needs_open { Operation::Unlock } else { Operation::Flush };
        self.data_file(name).map(|file| vec![self.plain_io(file, operation)])
    }

    /// EXCLUSIVE and UN-EXCLUSIVE.
    pub(super) fn lock_file(&mut self, node: &Node<'_>) -> Option<Block> {
        if node.has("UN-EXCLUSIVE") {
            return self.unlock(node);
        }
        let file = self.data_file(node.first())?;
        let phrases = Vec::from_iter((!node.has("CONDITIONALLY")).then_some(Phrase::Plain("waiting")));
        Some(self.just(Action::Io(Box::new(Io { phrases, ..self.io(file, Operation::LockAll) }))))
    }

    pub(super) fn require_transactions(&mut self, node: &Node<'_>) -> Option<()> {
        let has_any = self.model.profile.extensions.locks.transactions != Transactions::Refused;
        self.require(has_any, node.span(), "a transaction needs the dialect `acu`, or `--set transactions=yes`")
    }

    /// START TRANSACTION, COMMIT and ROLLBACK.
    pub(super) fn transaction(&mut self, node: &Node<'_>) -> Option<Block> {
        if let Some(name) = node.children.first() {
            self.require_vendor(node, "COMMIT of one file")?;
            return self.data_file(name).map(|file| vec![self.plain_io(file, Operation::Flush)]);
        }
        if let (true, [Named::File(file)]) = (node.has("START"), &self.meanings(&["TRANSACTION".into()])[..]) {
            return self.start_file(node, *file);
        }
        if node.rule == Rule::transaction {
            self.require_transactions(node)?;
        }
        let routine = match self.model.profile.extensions.locks.transactions {
            Transactions::Kept if node.has("START") => &START,
            Transactions::Kept if node.has("COMMIT") => &COMMIT,
            Transactions::Kept => &ROLLBACK,
            _ if node.rule == Rule::transaction => return Some(Vec::new()),
            _ => return Some(self.just(FLUSH_FILES.action([]))),
        };
        let handler = self.model.nesting(self.program).find_map(|program| {
            let mut handlers = self.scopes[program.0].handlers.iter();
            let handler =
                handlers.find(|it| it.trigger == Trigger::Transaction && (it.global || program == self.program))?;
            Some(self.use_procedure(program, handler))
        });
        let check = match handler {
            Some(handler) => self.only_if(HAS_FAILED.test([]), handler),
            None => self.just(REQUIRE.action([])),
        };
        Some([self.just(routine.action([])), check].concat())
    }
}
