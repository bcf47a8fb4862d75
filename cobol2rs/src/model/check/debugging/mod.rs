//! USE FOR DEBUGGING: what is watched, and how a debugging section is called.
//!
//! Each call is lowered to a test of the run-time switch, moves that fill DEBUG-ITEM, and a PERFORM.

mod procedures;
mod statements;

use std::collections::BTreeMap;

use cobol_picture::{SignPlace, Usage};

use super::Checker;
use super::scope::{Named, words_of};
use crate::model::{Action, Block, Expr, FileId, Host, ItemId, ParagraphId, Place, Range, Routine, Shape};
use crate::syntax::{Entry, Node, Rule};

const IS_DEBUGGING: Routine = Routine::of(Host::Run, "is_debugging");

pub(super) use procedures::Cause;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Subject {
    Procedure(ParagraphId),
    /// A data item, or the record of a CD.
    Item(ItemId),
    File(FileId),
}

#[derive(Clone, Copy)]
struct Watch {
    section: Range,
    /// Whether a statement that only reads the item counts too.
    all_references: bool,
}

/// DEBUG-ITEM and its fields.
#[derive(Clone, Copy)]
struct Register {
    whole: ItemId,
    line: ItemId,
    name: ItemId,
    subscripts: [ItemId; 3],
    contents: ItemId,
}

#[derive(Default)]
pub(super) struct Debugging {
    watches: BTreeMap<Subject, Watch>,
    sections: Vec<Range>,
    register: Option<Register>,
    /// The line and the cause of the last transfer of control, if any procedure is watched.
    transfer: Option<(ItemId, ItemId)>,
}

/// The entries without the debugging sections, which are as comments unless the program has DEBUGGING MODE.
pub(super) fn without_debugging<'n, 'a>(entries: &[&'n Entry<'a>]) -> Vec<&'n Entry<'a>> {
    let sections = entries.chunk_by(|_, next| !matches!(next.node.rule, Rule::section_header | Rule::declaratives));
    let kept = sections.filter(|section| section.get(1).is_none_or(|entry| entry.node.rule != Rule::use_debugging));
    kept.flatten().copied().collect()
}

impl Checker<'_> {
    /// Reads the USE FOR DEBUGGING statements, and declares DEBUG-ITEM if there are any.
    pub(super) fn declare_debugging(&mut self, entries: &[&Entry<'_>], owners: &[ParagraphId]) -> Option<()> {
        let mut uses = Vec::new();
        for (entry, &owner) in entries.iter().zip(owners).filter(|(entry, _)| entry.node.rule == Rule::use_debugging) {
            uses.extend(self.declarative(&entry.node, owner).map(|section| (&entry.node, section)));
        }
        self.span = uses.first()?.0.span();
        self.procedure.debugging.sections = uses.iter().map(|it| it.1).collect();
        for (node, section) in uses {
            self.each(&node.children, |this, target| this.watch(target, section));
        }
        self.procedure.debugging.register = self.declare_debug_item();
        if self.procedure.debugging.watches.keys().any(|subject| matches!(subject, Subject::Procedure(_))) {
            let mut add = |name, picture| {
                Self::implicit_description(picture, Usage::Display).map(|it| self.add_implicit(name, it, None))
            };
            self.procedure.debugging.transfer = add("TRANSFER-LINE", "X(6)").zip(add("TRANSFER-CAUSE", "X(13)"));
        }
        Some(())
    }

    fn watch(&mut self, target: &Node<'_>, section: Range) -> Option<()> {
        let all_references = target.has("ALL");
        let subjects = match target.children.first() {
            None => {
                let paragraphs = self.model[self.program].paragraphs.iter().enumerate();
                let watched = paragraphs.filter(|(id, paragraph)| !paragraph.implicit && !self.is_debugging_code(*id));
                watched.map(|(id, _)| Subject::Procedure(id)).collect()
            }
            Some(name) => vec![self.debugging_subject(name, all_references)?],
        };
        for subject in subjects {
            let earlier = self.procedure.debugging.watches.insert(subject, Watch { section, all_references });
            self.require(earlier.is_none(), target.span(), "a USE FOR DEBUGGING already covers this")?;
        }
        Some(())
    }

    fn debugging_subject(&mut self, name: &Node<'_>, must_be_data: bool) -> Option<Subject> {
        if self.meanings(&words_of(name)).is_empty() && !must_be_data {
            let id = self.procedure_named(name)?;
            self.require(!self.is_debugging_code(id), name.span(), "a debugging section cannot itself be watched")?;
            return Some(Subject::Procedure(id));
        }
        match self.resolve(name)? {
            Named::Item(item) | Named::Alias(item) | Named::Index(item, _) => Some(Subject::Item(item)),
            Named::File(file) if !must_be_data => Some(Subject::File(file)),
            _ => self.refuse(name.span(), format!("`{}` cannot be watched in this way", name.text())),
        }
    }

    fn is_debugging_code(&self, paragraph: ParagraphId) -> bool {
        self.procedure.debugging.sections.iter().any(|section| (section.first..=section.last).contains(&paragraph))
    }

    /// DEBUG-CONTENTS has room for a procedure's name, and for the largest item or record that is watched.
    fn declare_debug_item(&mut self) -> Option<Register> {
        let sizes = self.procedure.debugging.watches.keys().map(|subject| match *subject {
            Subject::Procedure(_) => 0,
            Subject::Item(item) => self.model[item].size,
            Subject::File(file) => self.model[file].most,
        });
        let room = sizes.fold(30, u32::max);
        let whole = self.add_group(None, "DEBUG-ITEM", true);
        let mut add = |name: &str, picture: &str| {
            let field = self.add_field(whole, Some(name.into()), picture)?;
            if let Shape::Elementary(description) = &mut self.model[field].shape
                && description.picture.signed
            {
                description.sign = SignPlace { leading: true, separate: true };
                self.model[field].size += 1;
            }
            self.add_field(whole, None, "X").map(|_| field)
        };
        let (line, name) = (add("DEBUG-LINE", "X(6)")?, add("DEBUG-NAME", "X(30)")?);
        let subscripts = [add("DEBUG-SUB-1", "S9(4)")?, add("DEBUG-SUB-2", "S9(4)")?, add("DEBUG-SUB-3", "S9(4)")?];
        let contents = self.add_field(whole, Some("DEBUG-CONTENTS".into()), &format!("X({room})"))?;
        self.lay_out(whole, &[]);
        Some(Register { whole, line, name, subscripts, contents })
    }

    /// The line of the statement, as DEBUG-LINE shows it.
    fn debug_line(&self) -> Expr {
        let line = self.span.line;
        Expr::text(&if self.model.profile.is_b1000 { format!("{line:06}") } else { format!("{line:6}") })
    }

    /// Runs the debugging section of `subject`, if it has one and debugging is on.
    fn debug_call(
        &self,
        subject: Subject,
        line: Expr,
        name: &str,
        subscripts: &[Expr],
        contents: Option<Expr>,
    ) -> Block {
        let debugging = &self.procedure.debugging;
        let (Some(watch), Some(register)) = (debugging.watches.get(&subject), debugging.register) else {
            return Vec::new();
        };
        let texts = [(register.whole, Expr::spaces()), (register.line, line), (register.name, Expr::text(name))];
        let texts = texts.into_iter().chain(contents.map(|contents| (register.contents, contents)));
        let mut body: Block = texts.map(|(item, text)| self.put_text(text, Place::of(item))).collect();
        let subscripts = register.subscripts.into_iter().zip(subscripts);
        body.extend(subscripts.map(|(item, value)| self.assign(&Place::of(item), value.clone())));
        body.push(self.statement(Action::Perform(watch.section)));
        self.only_if(IS_DEBUGGING.test([]), body)
    }
}
