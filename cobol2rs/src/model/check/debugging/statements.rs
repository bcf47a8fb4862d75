//! The calls of debugging sections that a statement makes, by naming a watched item, file or CD, or by ALTER.

use super::{Cause, Checker, Subject};
use crate::model::check::scope::{Named, words_of};
use crate::model::{Action, Block, Exchange, Expr, ItemId, LoopHead, Operation, Place, Statement, walk};
use crate::syntax::{Node, Rule};

/// A watched item that a statement names, and the name as it is written there.
type Reference = (ItemId, String);

/// The blocks of a statement that follow its stores, and may never come back.
fn outcomes(action: &mut Action) -> Vec<&mut Block> {
    let branches = match action {
        Action::Arithmetic { size_error, .. } => size_error,
        Action::Divide(division) => &mut division.size_error,
        Action::String(string) => &mut string.overflow,
        Action::Unstring(unstring) => &mut unstring.overflow,
        Action::Io(io) => {
            let reads = matches!(io.operation, Operation::ReadNext | Operation::ReadPrevious | Operation::ReadByKey(_));
            return reads.then_some(&mut io.success).into_iter().collect();
        }
        Action::Communicate(communication) => {
            let Exchange::Receive { found, .. } = &mut communication.exchange else { return Vec::new() };
            return vec![&mut found.yes];
        }
        _ => return Vec::new(),
    };
    branches.iter_mut().flat_map(|branches| [&mut branches.yes, &mut branches.no]).collect()
}

impl Checker<'_> {
    /// `block`, which is what `node` was lowered to, with the calls that it must make.
    pub(in crate::model::check) fn watched(&self, node: &Node<'_>, block: Block) -> Block {
        if self.procedure.debugging.watches.is_empty() || self.is_debugging_code(self.procedure.current) {
            return block;
        }
        let mut references = Vec::new();
        self.find_references(node, &mut references);
        if node.child(Rule::varying).or(node.child(Rule::until)).is_some() {
            return self.watch_loop(block, &references);
        }
        let calls = self.item_calls(node, &block, &references);
        let mut block: Block = block.into_iter().flat_map(|statement| self.watch_statement(statement)).collect();
        let at = match node.rule {
            Rule::go_to => return [calls, self.note_transfer(Cause::GoTo), block].concat(),
            Rule::if_statement | Rule::evaluate | Rule::search | Rule::stop | Rule::goback | Rule::exit => 0,
            Rule::write | Rule::rewrite | Rule::release => {
                block.iter().position(|statement| matches!(statement.action, Action::Io(_))).unwrap_or(0)
            }
            _ => block.len(),
        };
        let mut outcomes = block.last_mut().map(|last| outcomes(&mut last.action)).unwrap_or_default();
        for outcome in &mut outcomes {
            let own = outcome.iter().take_while(|statement| statement.span == self.span).count();
            outcome.splice(own..own, calls.clone());
        }
        if outcomes.is_empty() {
            block.splice(at..at, calls);
        }
        block
    }

    fn find_references(&self, node: &Node<'_>, found: &mut Vec<Reference>) {
        for child in node.children.iter().filter(|child| !matches!(child.rule, Rule::statements | Rule::procedure_name))
        {
            if !matches!(child.rule, Rule::qualified_name | Rule::name) {
                self.find_references(child, found);
            } else if let Some(Named::Item(item) | Named::Alias(item) | Named::Index(item, _)) = self.meaning(child)
                && self.procedure.debugging.watches.contains_key(&Subject::Item(item))
                && found.iter().all(|other| other.0 != item)
            {
                found.push((item, words_of(child).join(" OF ")));
            }
        }
    }

    /// One call for each item that the statement changes, or only names if ALL REFERENCES are watched.
    fn item_calls(&self, node: &Node<'_>, block: &Block, references: &[Reference]) -> Block {
        let (mut changed, mut named) = (Vec::new(), Vec::new());
        walk(block, &mut |statement| {
            if statement.span == self.span {
                let parts = statement.parts();
                named.extend(parts.all_places());
                changed.extend(if parts.conditions.is_empty() { parts.places } else { Vec::new() });
                if let Action::Io(io) = &statement.action
                    && let Operation::Write { record, .. } | Operation::Rewrite(record) = &io.operation
                {
                    changed.push(record);
                }
            }
        });
        let call = |reference: &Reference| {
            let all = self.procedure.debugging.watches[&Subject::Item(reference.0)].all_references;
            let counts = all || node.rule == Rule::call;
            let mut places = changed.iter().chain(named.iter().filter(|_| counts));
            let place = places.find(|place| place.item == reference.0);
            place.map(|place| self.item_call(place, &reference.1))
        };
        references.iter().filter_map(call).flatten().collect()
    }

    fn item_call(&self, place: &Place, name: &str) -> Block {
        let is_element = place.subscripts.len() == self.model.tables_of(place.item).len();
        let contents = is_element.then(|| self.bytes(Expr::Field(Place { part: None, ..place.clone() })));
        self.debug_call(Subject::Item(place.item), self.debug_line(), name, &place.subscripts, contents)
    }

    /// The statement, with the call for its file or for the paragraph that it alters.
    fn watch_statement(&self, mut statement: Statement) -> Block {
        let call = |subject, name, contents| self.debug_call(subject, self.debug_line(), name, &[], contents);
        let after = match &mut statement.action {
            &mut Action::Alter { paragraph, target: Some(target) } => {
                let paragraphs = &self.model[self.program].paragraphs;
                let contents = Expr::text(&paragraphs[target].name);
                call(Subject::Procedure(paragraph), &paragraphs[paragraph].name, Some(contents))
            }
            Action::Io(io) => {
                let (subject, file) = (Subject::File(io.file), &self.model[io.file]);
                match io.operation {
                    Operation::ReadNext | Operation::ReadPrevious | Operation::ReadByKey(_) => {
                        let records = file.records.iter().filter(|&&record| self.model[record].occurs.is_none());
                        let longest = records.max_by_key(|&&record| self.model[record].size);
                        let contents = longest.map(|&record| self.bytes(Expr::field(record)));
                        io.success.splice(..0, call(subject, &file.name, contents));
                        Vec::new()
                    }
                    Operation::Write { .. } | Operation::Rewrite(_) | Operation::TakeFrom(_) | Operation::GiveTo(_) => {
                        Vec::new()
                    }
                    _ => call(subject, &file.name, None),
                }
            }
            _ => Vec::new(),
        };
        [vec![statement], after].concat()
    }

    /// PERFORM VARYING or UNTIL: an item counts each time that it is set or stepped, and each time that it is tested.
    fn watch_loop(&self, block: Block, references: &[Reference]) -> Block {
        let calls = |places: Vec<&Place>| -> Block {
            let call = |(item, name): &Reference| {
                places.iter().find(|place| place.item == *item).map(|place| self.item_call(place, name))
            };
            references.iter().filter_map(call).flatten().collect()
        };
        let mut watched = Vec::new();
        for statement in block {
            if statement.span != self.span || references.is_empty() {
                watched.push(statement);
                continue;
            }
            let (tested, set) = (calls(statement.parts().all_places()), calls(statement.parts().places));
            watched.extend(match statement.action {
                Action::Loop { label, head, body } => {
                    let mut body = self.watch_loop(body, references);
                    if let LoopHead::While(condition) = head {
                        let leave = self.only_if(condition.negated(), self.just(Action::Leave(label)));
                        body = [tested, leave, body].concat();
                    }
                    self.just(Action::Loop { label, head: LoopHead::Forever, body })
                }
                Action::If { .. } => [tested, vec![statement]].concat(),
                _ => [vec![statement], set].concat(),
            });
        }
        watched
    }
}
