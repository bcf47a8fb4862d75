//! What the names of a program mean.

use std::collections::{HashMap, HashSet};

use cobol_picture::Notation;

use super::Checker;
use crate::diagnostic::Diagnostic;
pub(super) use crate::diagnostic::nearest;
use crate::model::{AlphabetId, Block, ConditionId, Direction, Expr, FileId, ItemId, Mode, Range};
use crate::syntax::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Device {
    Console,
    ErrorStream,
    Punch,
    /// The console, unless the dialect has a file for it.
    Printer,
    /// Advancing by it starts a page.
    Page,
    /// Advancing by it moves no line.
    NoSpacing,
    /// Advancing by it moves one line.
    NextLine,
    Switch(u32),
    CommandLine,
    ArgumentNumber,
    ArgumentValue,
    EnvironmentName,
    EnvironmentValue,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Named {
    Item(ItemId),
    /// Level 66 without THROUGH.
    Alias(ItemId),
    /// An index, with its table.
    Index(ItemId, ItemId),
    Condition(ConditionId),
    File(FileId),
    Constant(Expr),
    Device(Device),
    SwitchStatus(u32, bool),
    /// `None` is the native order.
    Alphabet(Option<AlphabetId>),
    Class(Vec<(u8, u8)>),
    /// The number of a CALL-CONVENTION.
    Convention(u32),
    /// An entry of a screen that has no storage.
    Screen,
}

/// What a USE AFTER ERROR procedure is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trigger {
    Transaction,
    File(FileId),
    Mode(Mode),
}

#[derive(Clone, Debug)]
pub(super) struct Handler {
    /// What GIVING stands for.
    pub first: Block,
    pub trigger: Trigger,
    pub range: Range,
    pub global: bool,
}

#[derive(Default)]
pub(super) struct Scope {
    names: HashMap<String, Vec<Named>>,
    /// Names whose definitions were refused.
    lost: HashSet<String>,
    /// The device behind each mnemonic name.
    pub mnemonics: HashMap<String, String>,

    /// The files whose FD has a REPORT clause.
    pub report_files: Vec<FileId>,
    /// The files that are assigned to a printer, where that makes a WRITE advance first.
    pub print_files: Vec<FileId>,
    /// The format of each date or time that has its own.
    pub date_formats: HashMap<ItemId, Vec<u8>>,
    /// What the program does each time that it returns.
    pub epilogue: Block,
    pub names_sort_return: bool,
    /// Whether a statement stores in SORT-RETURN.
    pub can_end_sorts: bool,
    /// Whether a statement names XML-NTEXT.
    pub has_national_xml: bool,
    pub notation: Notation,
    pub collation: Option<AlphabetId>,
    /// The intrinsic functions that need no word FUNCTION; `ALL` stands for all.
    pub bare_functions: HashSet<String>,
    /// The user-defined functions of the REPOSITORY.
    pub functions: HashMap<String, crate::model::ProgramId>,
    pub handlers: Vec<Handler>,
    /// What the program does each time that it is entered.
    pub prologue: Block,
    /// The record whose names hide all others of the same spelling.
    pub preferred: Option<ItemId>,
    pub data_base: super::burroughs::DataBase,
    /// What runs the procedures of USE AT PROGRAM END.
    pub ending: Block,
    /// The hashtables, each with whether it is of numbers.
    pub hashtables: HashMap<ItemId, bool>,
    /// The items that have a Java usage, each with whether it is JBOOLEAN.
    pub primitives: HashMap<ItemId, bool>,
    /// The group whose name still qualifies each of those that has become a record of its own.
    pub former_groups: HashMap<ItemId, ItemId>,
    /// The rules that directives have set by the end of the program.
    pub directed: crate::source::Directed,
    /// What a directive has chosen to fill storage with.
    pub default_byte: Option<u8>,
    /// Where an item without a SIGN clause keeps its sign.
    pub sign: cobol_picture::SignPlace,
    /// WITH DEBUGGING MODE, here or in a program that contains this one.
    pub debugging_mode: bool,
    /// What ROUNDED means without a mode, if the OPTIONS paragraph says.
    pub rounding: Option<crate::model::Rounding>,
    /// The item that READY TRACE sets.
    pub tracing: Option<ItemId>,
    /// While level 78 is checked: the offset that NEXT stands for. Operators then apply from left to right.
    pub next_offset: Option<u32>,
    /// The record of each CD.
    pub descriptions: Vec<(ItemId, Direction)>,
    pub reports: Vec<super::report::Report>,
    pub screens: super::screens::Screens,
    pub forms: super::vendor::Forms,
    /// What parts the folders in the names of files, if a clause says.
    pub file_character: Option<Vec<u8>>,
    pub thread_handles: Vec<ItemId>,
    pub sql: super::sql::Declarations,
}

impl Scope {
    pub(super) fn new(parent: Option<&Self>, lost: &[String]) -> Self {
        let mut scope = Self { lost: lost.iter().cloned().collect(), ..Self::default() };
        if let Some(parent) = parent {
            (scope.notation, scope.collation) = (parent.notation, parent.collation);
            (scope.debugging_mode, scope.rounding) = (parent.debugging_mode, parent.rounding);
            scope.bare_functions.clone_from(&parent.bare_functions);
            scope.functions.clone_from(&parent.functions);
            scope.lost.extend(parent.lost.iter().cloned());
        }
        scope
    }
}

/// The words of a qualified name, from the name itself outwards.
pub(super) fn words_of(node: &Node<'_>) -> Vec<String> {
    if node.children.is_empty() { vec![node.word()] } else { node.children.iter().map(Node::word).collect() }
}

impl Checker<'_> {
    pub(super) fn scope(&self) -> &Scope {
        &self.scopes[self.program.0]
    }

    pub(super) fn scope_mut(&mut self) -> &mut Scope {
        &mut self.scopes[self.program.0]
    }

    pub(super) fn define(&mut self, name: String, named: Named) {
        self.scope_mut().names.entry(name).or_default().push(named);
    }

    /// Notes that the definition of `name` was refused, so that its uses are not reported too.
    pub(super) fn lose(&mut self, name: String) {
        self.scope_mut().lost.insert(name);
    }

    pub(super) fn is_lost(&self, name: &str) -> bool {
        self.scope().lost.contains(name)
    }

    /// All that a qualified name can mean, in the nearest program where it means anything.
    pub(super) fn meanings(&self, words: &[String]) -> Vec<Named> {
        let within = |program: crate::model::ProgramId| {
            let named = self.scopes[program.0].names.get(&words[0]).into_iter().flatten();
            let visible = named.filter(|named| program == self.program || self.is_global(named));
            visible.filter(|named| self.is_within(named, &words[1..])).cloned().collect::<Vec<_>>()
        };
        let mut found =
            self.model.nesting(self.program).map(within).find(|found| !found.is_empty()).unwrap_or_default();
        let is_preferred = |named: &Named| match *named {
            Named::Item(item) => Some(self.model.record_of(item)) == self.scope().preferred,
            Named::Condition(condition) => {
                Some(self.model.record_of(self.model[condition].item)) == self.scope().preferred
            }
            _ => false,
        };
        if self.scope().preferred.is_some() && found.iter().any(is_preferred) {
            found.retain(is_preferred);
        }
        found
    }

    /// What a name means, if that is one thing. It reports nothing.
    pub(super) fn meaning(&self, node: &Node<'_>) -> Option<Named> {
        let mut meanings = self.meanings(&words_of(node));
        meanings.pop().filter(|_| meanings.is_empty())
    }

    pub(super) fn resolve(&mut self, node: &Node<'_>) -> Option<Named> {
        let words = words_of(node);
        let mut meanings = self.meanings(&words);

        match meanings.len() {
            1 => meanings.pop(),
            0 if words.iter().any(|word| self.is_lost(word)) => None,
            0 => self.register(&words).map(Named::Item).or_else(|| {
                let scopes = self.model.nesting(self.program).map(|program| &self.scopes[program.0]);
                let known = scopes.flat_map(|scope| scope.names.keys()).map(String::as_str);
                self.diagnostics.push(self.unknown(node, &words, known));
                None
            }),
            _ => {
                self.diagnostics.push(self.ambiguous(node, &words, &meanings));
                None
            }
        }
    }

    pub(super) fn item(&mut self, node: &Node<'_>) -> Option<ItemId> {
        match self.resolve(node)? {
            Named::Item(item) | Named::Alias(item) | Named::Index(item, _) => Some(item),
            other => self.mistaken(node, &other, "a data item"),
        }
    }

    pub(super) fn file(&mut self, node: &Node<'_>) -> Option<FileId> {
        match self.resolve(node)? {
            Named::File(file) => Some(file),
            other => self.mistaken(node, &other, "a file"),
        }
    }

    pub(super) fn alphabet(&mut self, node: &Node<'_>) -> Option<Option<AlphabetId>> {
        if self.meaning(node).is_none() {
            match node.word().as_str() {
                "ASCII" => return Some(None),
                "EBCDIC" => return Some(Some(self.add_alphabet("EBCDIC".into(), crate::model::Order::Ebcdic))),
                _ => {}
            }
        }
        match self.resolve(node)? {
            Named::Alphabet(alphabet) => Some(alphabet),
            other => self.mistaken(node, &other, "an alphabet"),
        }
    }

    fn is_global(&self, named: &Named) -> bool {
        let global = |item| self.model[self.model.record_of(item)].global;
        match *named {
            Named::Item(item) | Named::Alias(item) | Named::Index(_, item) => global(item),
            Named::Condition(condition) => global(self.model[condition].item),
            Named::File(file) => self.model[file].global,
            _ => true,
        }
    }

    fn is_within(&self, named: &Named, qualifiers: &[String]) -> bool {
        let group_of = |&item: &ItemId| {
            let former = || self.scopes[self.model[item].owner.0].former_groups.get(&item).copied();
            self.model[item].parent.or_else(former)
        };
        let innermost = match *named {
            _ if qualifiers.is_empty() => return true,
            Named::Item(item) => group_of(&item).ok_or(item),
            Named::Alias(item) => Ok(self.model.record_of(item)),
            Named::Index(_, table) => Ok(table),
            Named::Condition(condition) => Ok(self.model[condition].item),
            _ => return false,
        };
        let groups = std::iter::successors(innermost.ok(), group_of);
        let file = match self.model[innermost.unwrap_or_else(|record| record)].section {
            crate::model::Section::File(file) => Some(&self.model[file].name),
            _ => None,
        };
        let masters = self.scope().data_base.around(self.model.record_of(innermost.unwrap_or_else(|record| record)));
        let mut names = groups.filter_map(|group| self.model[group].name.as_ref()).chain(file).chain(masters);
        qualifiers.iter().all(|qualifier| names.any(|name| name == qualifier))
    }
}

pub(super) fn undefined(node: &Node<'_>, written: &str, suggestion: Option<&str>) -> Diagnostic {
    let error = Diagnostic::error(node.span(), format!("`{written}` is not defined"));
    match suggestion {
        Some(name) => error.with_help(format!("did you mean `{name}`?")),
        None => error,
    }
}
