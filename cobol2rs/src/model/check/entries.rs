//! ENTRY and GO TO ENTRY.
//!
//! An ENTRY that starts a sentence cuts its paragraph in two, so that it is the start of a paragraph. Any other is
//! reached from the start of its paragraph, with a hidden item that tells the statements before it to stand aside.

use std::collections::HashMap;

use cobol_picture::Usage;

use super::Checker;
use super::calls::program_name;
use crate::model::{
    Action, Block, Condition, EntryPoint, Expr, ItemId, Label, LoopHead, ParagraphId, ProgramId, Range, Relation,
    Statement, walk,
};
use crate::source::Span;
use crate::syntax::{Node, ProgramText, Rule};

/// The purpose of the empty block that marks an ENTRY within a sentence, until [`Checker::resumable`] replaces it.
const MARK: &str = "entry";

struct Site {
    name: String,
    span: Span,
    /// The index of the first word of the statement.
    start: usize,
    is_for_go_to: bool,
    paragraph: ParagraphId,
    starts_paragraph: bool,
    /// The paragraph that leads to it for a GO TO, if that is not its own.
    approach: Option<ParagraphId>,
}

#[derive(Default)]
pub(super) struct Entries {
    sites: Vec<Site>,
    /// The parts so far of the paragraph that is being cut.
    parts: Vec<ParagraphId>,
    /// For each part of a paragraph but the last: the last.
    last_parts: HashMap<ParagraphId, ParagraphId>,
    /// The item that holds the number of the ENTRY that is being looked for, or zero.
    sought: Option<ItemId>,
}

impl Entries {
    pub(super) fn last_part(&self, paragraph: ParagraphId) -> Option<ParagraphId> {
        self.last_parts.get(&paragraph).copied()
    }
}

fn entries_in<'n, 'a>(node: &'n Node<'a>, found: &mut Vec<&'n Node<'a>>) {
    match node.rule {
        Rule::entry => found.push(node),
        _ => node.children.iter().for_each(|child| entries_in(child, found)),
    }
}

fn name_of(entry: &Node<'_>) -> String {
    program_name(entry.child(Rule::text).unwrap_or(entry).bytes())
}

/// The numbers of the marks in a block, which follow each other.
fn marks(block: &[Statement]) -> Option<(usize, usize)> {
    let mut found = None;
    walk(block, &mut |statement| {
        if let Action::Labelled(Label { id, purpose: MARK }, _) = statement.action {
            found = Some(found.map_or((id, id), |(first, last): (usize, usize)| (first.min(id), last.max(id))));
        }
    });
    found
}

impl Checker<'_> {
    /// Notes the entries of the program that was declared last, so that any program can call them.
    pub(super) fn declare_entries(&mut self, text: &ProgramText<'_>) {
        let (program, mut nodes) = (ProgramId(self.model.programs.len() - 1), Vec::new());
        text.entries.iter().for_each(|entry| entries_in(&entry.node, &mut nodes));
        for node in nodes.into_iter().filter(|node| !node.has("GO")) {
            let (name, span) = (name_of(node), node.span());
            if text.parent.is_some() || text.is_function {
                self.error(span, "only an outermost program can have an ENTRY");
            } else if self.model.destinations_from(program).into_iter().any(|it| self.model.name_of(it) == name) {
                self.error(span, format!("there is already a program or an entry `{name}`"));
            } else {
                let entry = EntryPoint { name, span, parameters: Vec::new(), range: Range::default() };
                self.model[program].entries.push(entry);
            }
        }
    }

    /// Notes the entries of a sentence, and starts a paragraph if the sentence starts with one.
    pub(super) fn place_entries(&mut self, sentence: &Node<'_>, section: Option<ParagraphId>) {
        let mut nodes = Vec::new();
        entries_in(sentence, &mut nodes);
        for node in nodes {
            let (name, starts_paragraph) = (name_of(node), node.start == sentence.start);
            let mut paragraph = self.model[self.program].paragraphs.len() - 1;
            if starts_paragraph {
                self.procedure.entries.parts.push(paragraph);
                paragraph = self.add_paragraph(name.clone(), true, section);
            }
            let (span, start, is_for_go_to) = (node.span(), node.start, node.has("GO"));
            let sites = &mut self.procedure.entries.sites;
            let is_repeated = is_for_go_to && sites.iter().any(|site| site.is_for_go_to && site.name == name);
            sites.push(Site { name, span, start, is_for_go_to, paragraph, starts_paragraph, approach: None });
            self.require(!is_repeated, span, "there is already an ENTRY FOR GO TO with this name");
        }
    }

    /// Closes a paragraph that was cut. EXIT PARAGRAPH is then a GO TO, which needs an empty part at the end.
    pub(super) fn end_parts(&mut self, section: Option<ParagraphId>, needs_exit: bool) {
        let mut parts = std::mem::take(&mut self.procedure.entries.parts);
        let Some(&first) = parts.first() else { return };
        let mut last = self.model[self.program].paragraphs.len() - 1;
        if needs_exit {
            parts.push(last);
            last =
                self.add_paragraph(format!("{}-END", self.model[self.program].paragraphs[first].name), true, section);
        }
        self.procedure.entries.last_parts.extend(parts.into_iter().map(|part| (part, last)));
    }

    pub(super) fn entry(&mut self, node: &Node<'_>) -> Option<Block> {
        let number = self.procedure.entries.sites.iter().position(|site| site.start == node.start)? + 1;
        let is_declarative = self.procedure.current < self.model[self.program].main.first;
        self.require(!is_declarative, node.span(), "an ENTRY cannot stand in the DECLARATIVES")?;
        self.convention(node)?;
        let (parameters, span) = (self.parameters(node)?, node.span());
        if let Some(entry) =
            self.model[self.program].entries.iter_mut().find(|it| it.span == span && it.name == name_of(node))
        {
            entry.parameters = parameters;
        }
        let is_plain = self.procedure.entries.sites[number - 1].starts_paragraph;
        Some(if is_plain {
            Vec::new()
        } else {
            self.just(Action::Labelled(Label { id: number, purpose: MARK }, Vec::new()))
        })
    }

    pub(super) fn go_to_entry(&mut self, node: &Node<'_>) -> Option<Block> {
        let targets = self.each(node.all(Rule::text), |this, literal| {
            let name = program_name(literal.bytes());
            let sites = &this.procedure.entries.sites;
            let Some(index) = sites.iter().position(|site| site.is_for_go_to && site.name == name) else {
                return this.refuse(literal.span(), format!("there is no ENTRY FOR GO TO `{name}`"));
            };
            let Site { approach, starts_paragraph, paragraph, .. } = sites[index];
            let known = approach.or(starts_paragraph.then_some(paragraph));
            let approach = known.or_else(|| this.approach(index, Vec::new()));
            this.procedure.entries.sites[index].approach = approach;
            approach
        })?;
        self.go_to_one_of(node, targets)
    }

    /// Adds a paragraph that does `body` and then goes to an ENTRY.
    fn approach(&mut self, index: usize, mut body: Block) -> Option<ParagraphId> {
        let site = &self.procedure.entries.sites[index];
        let (name, span, target) = (format!("ENTER-{}", site.name), site.span, site.paragraph);
        if !site.starts_paragraph {
            let sought = self.sought()?;
            body.push(self.set_to(sought, index as u32 + 1));
        }
        body.push(self.statement(Action::GoTo(target)));
        let id = self.add_paragraph(name, true, None);
        let paragraph = &mut self.model[self.program].paragraphs[id];
        (paragraph.span, paragraph.body) = (span, body);
        Some(id)
    }

    /// Gives each entry its range, which starts with what the program does whenever it is entered.
    pub(super) fn complete_entries(&mut self, prologue: &Block) {
        for index in 0..self.procedure.entries.sites.len() {
            let site = &self.procedure.entries.sites[index];
            let position = self.model[self.program].entries.iter().position(|entry| entry.name == site.name);
            if let Some(position) = position.filter(|_| !site.is_for_go_to)
                && let Some(first) = self.approach(index, prologue.clone())
            {
                let program = &mut self.model[self.program];
                program.entries[position].range = Range { first, last: program.main.last };
            }
        }
        self.complete_parameters();
    }

    fn sought(&mut self) -> Option<ItemId> {
        if self.procedure.entries.sought.is_none() {
            let description = Self::implicit_description("9(6)", Usage::Display)?;
            self.procedure.entries.sought = Some(self.add_implicit("SOUGHT-ENTRY", description, None));
        }
        self.procedure.entries.sought
    }

    /// Makes the statements before each marked ENTRY stand aside while it is being looked for.
    pub(super) fn resumable(&mut self, mut block: Block) -> Block {
        if self.procedure.entries.sites.is_empty() {
            return block;
        }
        let has_marks = |statement: &Statement| marks(std::slice::from_ref(statement)).is_some();
        let Some(last) = block.iter().rposition(has_marks) else { return block };
        let Some(sought) = self.sought() else { return block };
        let (rest, mut result, mut skipped) = (block.split_off(last + 1), Vec::new(), Vec::new());
        for statement in block {
            // What follows may need a local, so it is worked out in any case.
            if has_marks(&statement) || matches!(statement.action, Action::Let(..)) {
                result.extend(self.only_if(is(sought, Relation::Equal, 0), std::mem::take(&mut skipped)));
                result.extend(self.entered(statement, sought));
            } else {
                skipped.push(statement);
            }
        }
        result.extend(rest);
        result
    }

    /// A statement that lets the search for an ENTRY in.
    fn entered(&mut self, Statement { span, action }: Statement, sought: ItemId) -> Block {
        let lies_in = |block: &Block| {
            marks(block).map_or(Condition::Constant(false), |(first, last)| {
                Condition::all([is(sought, Relation::GreaterOrEqual, first), is(sought, Relation::LessOrEqual, last)])
            })
        };
        let either = |block: &Block, condition| {
            Condition::any([lies_in(block), Condition::all([is(sought, Relation::Equal, 0), condition])])
        };
        let action = match action {
            Action::Labelled(Label { id, purpose: MARK }, _) => {
                return self.only_if(is(sought, Relation::Equal, id), vec![self.set_to(sought, 0)]);
            }
            Action::Labelled(label, body) => Action::Labelled(label, self.resumable(body)),
            Action::If { arms, otherwise } => {
                let arms =
                    arms.into_iter().chain([(Condition::Constant(true), otherwise)]).filter_map(|(test, body)| {
                        let is_needless = body.is_empty() && test == Condition::Constant(true);
                        (!is_needless).then(|| (either(&body, test), self.resumable(body)))
                    });
                Action::If { arms: arms.collect(), otherwise: Vec::new() }
            }
            Action::Loop { label, head, body } => {
                let guard = either(&body, Condition::Constant(true));
                let head = match head {
                    LoopHead::While(condition) => LoopHead::While(either(&body, condition)),
                    LoopHead::Times(_, count) if count.whole().is_none_or(|count| count < 1) => {
                        self.error(span, "a PERFORM with an ENTRY in it needs a literal number of TIMES");
                        LoopHead::Forever
                    }
                    head => head,
                };
                let body = self.resumable(body);
                return self.only_if(guard, vec![Statement { span, action: Action::Loop { label, head, body } }]);
            }
            action @ Action::Let(..) => action,
            action => {
                self.error(span, "an ENTRY cannot stand in a phrase of this statement");
                action
            }
        };
        vec![Statement { span, action }]
    }
}

fn is(sought: ItemId, relation: Relation, number: usize) -> Condition {
    Condition::compare(Expr::field(sought), relation, Expr::integer(number as u64))
}
