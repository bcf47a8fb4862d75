//! Programs and their paragraphs.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Action, Block, EntryPoint, FileId, ItemId, Model, Parameter, ProgramId, walk};
use crate::source::{Comment, Span};

/// The index of a paragraph in its program.
pub type ParagraphId = usize;

/// What a PERFORM runs: from the start of one paragraph until control falls off the end of another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Range {
    pub first: ParagraphId,
    pub last: ParagraphId,
}

#[derive(Clone, Debug, Default)]
pub struct Paragraph {
    pub name: String,
    pub span: Span,
    pub comments: Vec<Comment>,
    /// A section header counts as a paragraph, of the sentences before its first real one. This is then its last.
    pub section_end: Option<ParagraphId>,
    /// The header of the section that it is in.
    pub section: Option<ParagraphId>,
    pub body: Block,
    /// Where its GO TO can lead if ALTER names it: first where it does at the start, if anywhere.
    pub alterations: Vec<Option<ParagraphId>>,
    /// Whether the translator made it, and not the author.
    pub implicit: bool,
}

impl Paragraph {
    /// Whether the author would count it. A section's header counts only if it has statements of its own.
    pub fn is_written(&self) -> bool {
        !self.implicit && (self.section_end.is_none() || self.has_statements())
    }

    /// Whether it is the statements that stand before the first paragraph.
    pub fn is_opening(&self) -> bool {
        self.implicit && self.name == "BEGIN"
    }

    pub fn has_statements(&self) -> bool {
        self.body.iter().any(|it| !matches!(it.action, Action::Comments(_) | Action::Probe(..)))
    }
}

/// For COBOL names in upper case, the names that the user wants the Rust ones made from.
#[derive(Clone, Debug, Default)]
pub struct Aliases(pub BTreeMap<String, String>);

impl Aliases {
    pub fn of<'a>(&'a self, name: &'a str) -> &'a str {
        if self.0.is_empty() { name } else { self.0.get(&name.to_ascii_uppercase()).map_or(name, String::as_str) }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The name of its source file.
    pub source: String,
    pub name: String,
    /// The name before AS, by which a REPOSITORY knows it.
    pub own_name: String,
    pub span: Span,
    pub comments: Vec<Comment>,
    pub last_comments: Vec<Comment>,
    pub parent: Option<ProgramId>,
    pub initial: bool,
    pub common: bool,
    pub recursive: bool,
    /// Whether each level of a recursion has its own storage and files.
    pub has_levels: bool,
    pub has_short_return_code: bool,
    /// Whether CANCEL leaves it alone.
    pub resident: bool,
    /// Whether it has a USE AT PROGRAM START or END procedure.
    pub has_stage: bool,
    /// Whether it has one for the end.
    pub has_ending: bool,
    pub starts_threads: bool,
    pub is_function: bool,
    /// Whether only its interface is among the sources, so that the user must write it in Rust.
    pub is_prototype: bool,
    /// Whether it belongs to another source of the codebase, and is here only to be called.
    pub is_imported: bool,
    pub aliases: Arc<Aliases>,
    /// The records that own storage.
    pub areas: Vec<ItemId>,
    pub files: Vec<FileId>,
    pub parameters: Vec<Parameter>,
    /// The RETURNING item.
    pub result: Option<ItemId>,
    pub entries: Vec<EntryPoint>,
    pub paragraphs: Vec<Paragraph>,
    /// The procedure, without its declaratives.
    pub main: Range,
}

impl Program {
    /// The paragraphs that the user writes in Rust.
    pub fn replaced_paragraphs(&self) -> Vec<ParagraphId> {
        let mut found = Vec::new();
        for paragraph in &self.paragraphs {
            walk(&paragraph.body, &mut |statement| {
                if let Action::Replaced(id) = statement.action {
                    found.push(id);
                }
            });
        }
        found
    }
}

impl Model {
    /// Whether the dialect forbids the use of this parameter when its argument is shorter.
    pub fn needs_whole_argument(&self, area: ItemId) -> bool {
        self.profile.extensions.checks_arguments && !self[area].any_length && self.variable_table(area).is_none()
    }

    pub fn program_ids(&self) -> impl Iterator<Item = ProgramId> + use<> {
        (0..self.programs.len()).map(ProgramId)
    }

    pub fn has_threads(&self) -> bool {
        self.programs.iter().any(|program| program.starts_threads)
    }

    /// The programs that are not imported.
    pub fn own_programs(&self) -> impl Iterator<Item = ProgramId> {
        self.program_ids().filter(|&id| !self[id].is_imported)
    }

    /// The program, the one that contains it, and so on outwards.
    pub fn nesting(&self, program: ProgramId) -> impl Iterator<Item = ProgramId> {
        std::iter::successors(Some(program), |&program| self[program].parent)
    }

    /// The ranges of `program` that the programs within it perform.
    pub fn performed_from_within(&self, program: ProgramId) -> Vec<Range> {
        let inner = self.program_ids().filter(|&inner| self.nesting(inner).skip(1).any(|outer| outer == program));
        let mut ranges = Vec::new();
        for paragraph in inner.flat_map(|inner| &self[inner].paragraphs) {
            walk(&paragraph.body, &mut |statement| match statement.action {
                Action::PerformIn(outer, range) if outer == program => ranges.push(range),
                _ => {}
            });
        }
        ranges
    }

    /// The programs that `caller` can call, the nearest first.
    pub fn callable_from(&self, caller: ProgramId) -> Vec<ProgramId> {
        let scopes = self.nesting(caller).map(Some).chain([None]);
        let within = |scope: Option<ProgramId>| {
            let visible =
                move |&id: &ProgramId| scope.is_none() || scope == Some(caller) || self[id].common || id == caller;
            self.program_ids().filter(move |&id| self[id].parent == scope).filter(visible)
        };
        scopes.flat_map(within).collect()
    }
}
