//! The Procedure Division: its sections and paragraphs, and the statements that name them.

use std::collections::HashMap;

use cobol_picture::Usage;

use super::Checker;
use super::io::mode_of;
use super::scope::{Handler, Trigger, nearest, undefined, words_of};
use crate::model::{
    Action, Block, Condition, Expr, ItemId, Label, Local, Paragraph, ParagraphId, Place, Range, Relation,
};
use crate::syntax::{Entry, Node, Rule};

/// Sections from this priority on are independent segments.
const INDEPENDENT: u32 = 50;

#[derive(Default)]
pub(super) struct Context {
    names: HashMap<String, Vec<ParagraphId>>,
    pub current: ParagraphId,
    labels: usize,
    /// The inline PERFORMs around the statement: the label of each, and that of its body.
    pub loops: Vec<(Label, Label)>,
    pub sentence: Option<Label>,
    pub paragraph: Option<Label>,

    /// Whether the paragraph in hand is SYNCHRONIZED, and so holds a lock.
    pub is_synchronized: bool,
    /// Where its first sentence starts.
    pub first_word: Option<usize>,
    pub open_exits: Option<super::open_exits::OpenExits>,
    /// What a `CBL` line says of the statement in hand.
    pub precision: Option<crate::dialect::Precision>,
    /// Within an argument of a function: the counters that the subscript ALL has given it.
    pub counters: Option<Vec<(Local, Expr)>>,
    /// The priority of each section.
    priorities: HashMap<ParagraphId, u32>,
    /// The item that holds the priority of the running segment, if entering one can undo an ALTER.
    segment: Option<ItemId>,
    pub debugging: super::debugging::Debugging,
    pub entries: super::entries::Entries,
}

pub(super) fn mentions(entries: &[&Entry<'_>], first: &str, second: Option<&str>) -> bool {
    let is_there = |entry: &&Entry<'_>| {
        let words = entry.node.tokens;
        (0..words.len()).any(|at| {
            words[at].text == first
                && second
                    .is_none_or(|second| words.get(at + 1).is_some_and(|next| next.text.eq_ignore_ascii_case(second)))
        })
    };
    entries.iter().any(is_there)
}

impl Checker<'_> {
    fn paragraphs(&mut self) -> &mut Vec<Paragraph> {
        &mut self.model[self.program].paragraphs
    }

    pub(super) fn label(&mut self, purpose: &'static str) -> Label {
        self.procedure.labels += 1;
        Label { id: self.procedure.labels, purpose }
    }

    pub(super) fn procedure_division(&mut self, entries: &[&Entry<'_>], screens: &[&Entry<'_>]) {
        self.note_sort_return(entries);
        let mut words = entries.iter().flat_map(|entry| entry.node.tokens);
        self.scope_mut().has_national_xml = words.any(|word| word.text.eq_ignore_ascii_case("XML-NTEXT"));
        entries
            .iter()
            .filter(|entry| entry.node.rule == Rule::procedure_header)
            .for_each(|header| self.declare_contracts(&header.node));
        let owners = self.declare_paragraphs(entries);
        self.declare_crt_status(entries);
        self.screen_section(screens, entries);
        if mentions(entries, "ALTER", None)
            && self.procedure.priorities.values().any(|&priority| priority >= INDEPENDENT)
        {
            let description = Self::implicit_description("99", Usage::Display);
            self.procedure.segment =
                description.map(|description| self.add_implicit("CURRENT-SEGMENT", description, None));
        }
        for (entry, &owner) in entries.iter().zip(&owners) {
            self.span = entry.node.span();
            match entry.node.rule {
                Rule::use_after_error => self.use_after_error(&entry.node, owner),
                Rule::use_reporting => self.use_before_reporting(&entry.node, owner, entries),
                _ => None,
            };
        }
        self.declare_debugging(entries, &owners);
        self.declare_lifecycle(entries, &owners);
        self.lower_reports();
        let mut rest = entries;
        for run in owners.chunk_by(|a, b| a == b) {
            self.fill_paragraph(run[0], rest.split_off(..run.len()).unwrap_or_default());
        }
        self.complete_alterations();
        self.complete_open_exits();
        self.watch_procedures();
        self.track_segments();
        let (first, prologue) = (self.model[self.program].main.first, std::mem::take(&mut self.scope_mut().prologue));
        self.complete_entries(&prologue);
        self.paragraphs()[first].body.splice(..0, prologue);
    }

    /// Makes the paragraphs, still empty, and gives the one that each entry belongs to.
    fn declare_paragraphs(&mut self, entries: &[&Entry<'_>]) -> Vec<ParagraphId> {
        let exits_sections = mentions(entries, "EXIT", Some("SECTION"));
        let mut section = None;
        let mut owners = Vec::new();
        let exits_paragraphs = mentions(entries, "EXIT", Some("PARAGRAPH"));
        self.span = entries.first().map_or(self.span, |header| header.node.span());
        self.add_paragraph("BEGIN".into(), true, None);
        for node in entries.iter().map(|entry| &entry.node) {
            self.span = node.span();
            if node.rule != Rule::sentence {
                self.end_parts(section, exits_paragraphs);
            }
            if matches!(node.rule, Rule::section_header | Rule::declaratives) {
                self.end_section(section.take(), exits_sections);
            }
            match node.rule {
                Rule::section_header => {
                    let id = self.paragraphs().len();
                    section = Some(id);
                    self.add_paragraph(node.word(), false, section);
                    let priority = node.children.get(1).and_then(|number| self.count(number));
                    self.procedure.priorities.insert(id, priority.unwrap_or(0));
                    if self.procedure.names[&node.word()]
                        .iter()
                        .any(|&other| other != id && self.procedure.priorities.contains_key(&other))
                    {
                        self.error(node.span(), format!("there is already a section `{}`", node.word()));
                    }
                }
                Rule::paragraph_header => drop(self.add_paragraph(node.word(), false, section)),
                Rule::sentence => self.place_entries(node, section),
                Rule::declaratives if node.has("END") => {
                    self.model[self.program].main.first = self.add_paragraph("BEGIN".into(), true, None)
                }
                _ => {}
            }
            owners.push(self.paragraphs().len() - 1);
        }
        self.end_parts(section, exits_paragraphs);
        self.end_section(section, exits_sections);
        let epilogue = self.scope().epilogue.clone();
        if !epilogue.is_empty() {
            let id = self.add_paragraph("ON-RETURN".into(), true, None);
            self.paragraphs()[id].body = epilogue;
        }
        // Control that falls off the last paragraph with a PERFORM still active leaves the program.
        let end = self.add_paragraph("END-OF-PROGRAM".into(), true, None);
        self.model[self.program].paragraphs[end].body = self.just(Action::Goback);
        self.model[self.program].main.last = end - 1;
        owners
    }

    pub(super) fn add_paragraph(&mut self, name: String, implicit: bool, section: Option<ParagraphId>) -> ParagraphId {
        let (id, span) = (self.paragraphs().len(), self.span);
        if !implicit {
            self.procedure.names.entry(name.clone()).or_default().push(id);
        }
        self.paragraphs().push(Paragraph { name, span, section, implicit, ..Paragraph::default() });
        id
    }

    /// Closes a section. EXIT SECTION is a GO TO, which needs an empty paragraph at the end.
    fn end_section(&mut self, section: Option<ParagraphId>, needs_exit: bool) {
        let Some(header) = section else { return };
        if needs_exit {
            let name = format!("{}-END", self.paragraphs()[header].name);
            self.add_paragraph(name, true, section);
        }
        self.paragraphs()[header].section_end = Some(self.paragraphs().len() - 1);
    }

    fn fill_paragraph(&mut self, id: ParagraphId, entries: &[&Entry<'_>]) {
        let label = self.label("paragraph");
        (self.procedure.current, self.procedure.paragraph) = (id, Some(label));
        self.procedure.first_word = entries.iter().find(|it| it.node.rule == Rule::sentence).map(|it| it.node.start);
        let mut body = Vec::new();
        for node in entries.iter().map(|entry| &entry.node) {
            self.span = node.span();
            if node.rule == Rule::sentence {
                let label = self.label("sentence");
                self.procedure.sentence = Some(label);
                let statements = self.block(node);
                body.extend(self.labelled(label, statements));
            } else {
                let comments = self.comments.of(node);
                self.paragraphs()[id].comments.extend(comments);
            }
        }
        body.extend(self.replacement(id));
        let body = [self.labelled(label, body), self.leaving_paragraph(None)].concat();
        self.procedure.is_synchronized = false;
        self.paragraphs()[id].body = self.resumable(body);
    }

    /// `body`, in a block with `label` if anything leaves by that.
    pub(super) fn labelled(&self, label: Label, body: Block) -> Block {
        if label.is_left_in(&body) { self.just(Action::Labelled(label, body)) } else { body }
    }

    /// The range of the declarative section that a USE statement stands in.
    pub(super) fn declarative(&mut self, node: &Node<'_>, owner: ParagraphId) -> Option<Range> {
        let program = &self.model[self.program];
        match program.paragraphs[owner].section_end.filter(|_| owner < program.main.first) {
            Some(last) => Some(Range { first: owner, last }),
            None => self.refuse(node.span(), "USE must follow the header of a section in the DECLARATIVES"),
        }
    }

    fn use_after_error(&mut self, node: &Node<'_>, owner: ParagraphId) -> Option<()> {
        let range = self.declarative(node, owner)?;
        let triggers = match node.child(Rule::open_mode) {
            Some(mode) => vec![Trigger::Mode(mode_of(mode))],
            None if node.children.is_empty() => match self.meanings(&["TRANSACTION".into()])[..] {
                [super::scope::Named::File(file)] => vec![Trigger::File(file)],
                _ => self.require_transactions(node).map(|()| vec![Trigger::Transaction])?,
            },
            None => self.each(node.all(Rule::name), Self::file)?.into_iter().map(Trigger::File).collect(),
        };
        let global = node.has("GLOBAL");
        let first = self
            .optional(node, Rule::use_giving, |this, phrase| this.use_giving(phrase, &triggers))?
            .unwrap_or_default();
        self.scope_mut().handlers.extend(triggers.into_iter().map(|trigger| Handler {
            first: first.clone(),
            trigger,
            range,
            global,
        }));
        Some(())
    }

    pub(super) fn procedure_named(&mut self, node: &Node<'_>) -> Option<ParagraphId> {
        let words = words_of(node);
        let paragraphs = &self.model[self.program].paragraphs;
        let in_section = |id: ParagraphId, name: &String| {
            paragraphs[id].section.is_some_and(|header| paragraphs[header].name == *name)
        };
        let named = self.procedure.names.get(&words[0]).into_iter().flatten().copied();
        let mut found: Vec<ParagraphId> =
            named.filter(|&id| words.get(1).is_none_or(|section| in_section(id, section))).collect();
        if found.len() > 1 {
            found.retain(|&id| paragraphs[id].section == paragraphs[self.procedure.current].section);
            found.resize(if found.len() == 1 { 1 } else { 2 }, 0);
        }
        match found[..] {
            [id] => Some(id),
            [] if self.is_lost(&words[0]) => None,
            [] if let Some(named) = self.meaning(node) => self.mistaken(node, &named, "a paragraph or a section"),
            [] => {
                let suggestion = nearest(&words[0], self.procedure.names.keys().map(String::as_str));
                self.diagnostics.push(undefined(node, &words.join(" OF "), suggestion));
                None
            }
            _ => self.refuse(node.span(), format!("`{}` names more than one paragraph", words[0])),
        }
    }

    pub(super) fn range(&mut self, node: &Node<'_>) -> Option<Range> {
        let ends = self.each(&node.children, Self::procedure_named)?;
        let last = *ends.last()?;
        let end = self.paragraphs()[last].section_end.or(self.procedure.entries.last_part(last));
        Some(Range { first: ends[0], last: end.unwrap_or(last) })
    }

    /// Runs a range once.
    pub(super) fn perform_range(&self, range: Range) -> Block {
        let back = self
            .procedure
            .segment
            .map(|segment| self.assign(&Place::of(segment), self.priority(self.procedure.current)));
        self.just(Action::Perform(range)).into_iter().chain(back).collect()
    }

    pub(super) fn go_to(&mut self, node: &Node<'_>) -> Option<Block> {
        let targets = self.each(node.all(Rule::procedure_name), Self::procedure_named)?;
        self.go_to_one_of(node, targets)
    }

    pub(super) fn go_to_one_of(&mut self, node: &Node<'_>, targets: Vec<ParagraphId>) -> Option<Block> {
        let Some(selector) = node.child(Rule::identifier) else {
            self.require(targets.len() <= 1, node.span(), "a GO TO with several names needs DEPENDING ON")?;
            let jump = targets.first().map_or(Action::GoToAltered(self.procedure.current), |&it| Action::GoTo(it));
            return Some(self.leaving_paragraph(Some(jump)));
        };
        let selector = Expr::Field(self.counter(selector)?);
        let arms = (1u32..).zip(targets).map(|(number, target)| {
            (
                Condition::compare(selector.clone(), Relation::Equal, Expr::integer(number)),
                self.leaving_paragraph(Some(Action::GoTo(target))),
            )
        });
        Some(self.just(Action::If { arms: arms.collect(), otherwise: Vec::new() }))
    }

    pub(super) fn alter(&mut self, node: &Node<'_>) -> Option<Block> {
        self.require(!self.model[self.program].recursive, node.span(), "a RECURSIVE program cannot use ALTER")?;
        let names = self.each(&node.children, Self::procedure_named)?;
        let mut block = Vec::new();
        for &[paragraph, target] in names.as_chunks().0 {
            self.paragraphs()[paragraph].alterations.push(Some(target));
            block.push(self.statement(Action::Alter { paragraph, target: Some(target) }));
        }
        Some(block)
    }

    /// Turns the GO TO of each paragraph that ALTER names into one that can change.
    fn complete_alterations(&mut self) {
        let mut errors = Vec::new();
        for (id, paragraph) in self.paragraphs().iter_mut().enumerate() {
            let mut bare = false;
            crate::model::walk(&paragraph.body, &mut |statement| {
                bare |= matches!(statement.action, Action::GoToAltered(_))
            });
            let first = match paragraph.body.last_mut().map(|last| &mut last.action) {
                _ if paragraph.alterations.is_empty() && !bare => continue,
                Some(Action::GoToAltered(_)) => None,
                Some(action @ &mut Action::GoTo(target)) => {
                    *action = Action::GoToAltered(id);
                    Some(target)
                }
                _ => {
                    errors.push((
                        paragraph.span,
                        format!("`{}` must be a single GO TO, as ALTER is to change it", paragraph.name),
                    ));
                    continue;
                }
            };
            let mut others = std::mem::replace(&mut paragraph.alterations, vec![first]);
            others.sort_unstable();
            others.dedup();
            paragraph.alterations.extend(others.into_iter().filter(|&other| other != first));
        }
        errors.into_iter().for_each(|(span, message)| self.error(span, message));
    }

    fn priority(&self, paragraph: ParagraphId) -> Expr {
        let section = self.model[self.program].paragraphs[paragraph].section;
        Expr::integer(section.map_or(0, |header| self.procedure.priorities[&header]))
    }

    /// Makes each paragraph note its segment. Entering an independent one from another undoes its ALTERs.
    fn track_segments(&mut self) {
        let Some(segment) = self.procedure.segment.map(Place::of) else { return };
        let count = self.paragraphs().len();
        let altered: Vec<ParagraphId> =
            (0..count).filter(|&id| !self.paragraphs()[id].alterations.is_empty()).collect();
        for id in 0..count - 1 {
            let priority = self.priority(id);
            let undone = altered
                .iter()
                .filter(|&&other| self.priority(other) == priority && priority.whole() >= Some(INDEPENDENT.into()));
            let undo = undone.map(|&paragraph| Action::Alter {
                paragraph,
                target: self.model[self.program].paragraphs[paragraph].alterations[0],
            });
            let undo: Block = undo.map(|action| self.statement(action)).collect();
            let entering = Condition::compare(Expr::Field(segment.clone()), Relation::NotEqual, priority.clone());
            let reset = (!undo.is_empty())
                .then(|| self.statement(Action::If { arms: vec![(entering, undo)], otherwise: Vec::new() }));
            let note = self.assign(&segment, priority);
            self.paragraphs()[id].body.splice(..0, reset.into_iter().chain([note]));
        }
    }
}
