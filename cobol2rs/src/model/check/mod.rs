//! Builds the model from the syntax, and says what is wrong.
//!
//! A method that returns `None` has reported why, so its caller only passes that on.

mod arithmetic;
mod burroughs;
mod calls;
mod comments;
mod communication;
mod conditions;
mod console;
mod control;
mod debugging;
mod directed;
mod divisors;
mod entries;
mod exceptions;
mod files;
mod functions;
mod implicit;
mod initialize;
mod io;
mod items;
mod layout;
mod locks;
mod machine;
mod markup;
mod moves;
mod national;
mod occurs;
mod open_exits;
mod operands;
mod parameters;
mod pictures;
mod precision;
mod procedure;
mod registers;
mod report;
mod rules;
mod scope;
mod screens;
mod search;
mod set;
mod sort;
mod special_names;
mod sql;
mod statements;
mod surroundings;
mod text;
mod tracing;
mod user_functions;
mod values;
mod varying;
mod vendor;

pub use exceptions::asks_for_exceptions;
pub use surroundings::Surroundings;
pub use user_functions::drop_fulfilled_prototypes;
pub use vendor::named_variables;

use super::{Action, Block, Model, Program, ProgramId, Statement};
use crate::diagnostic::Diagnostic;
use crate::dialect::Profile;
use crate::source::{Span, Words};
use crate::syntax::{Entry, Node, Part, ProgramText, Rule};

pub use functions::function_names;

/// One source file, parsed.
pub struct Source<'a> {
    /// The file's name, without its folder.
    pub name: String,
    pub words: &'a Words,
    pub programs: Vec<ProgramText<'a>>,
    pub profile: &'a Profile,
    /// Whether it is here only for the functions that it defines.
    pub is_imported: bool,
}

struct Checker<'d> {
    model: Model,
    diagnostics: &'d mut Vec<Diagnostic>,
    surroundings: Option<&'d Surroundings>,
    /// One for each program, in the same order.
    scopes: Vec<scope::Scope>,
    program: ProgramId,
    comments: comments::Comments<'d>,
    procedure: procedure::Context,
    /// Whether some program asks for the last exception, so that all of them must keep track of it.
    tracks_exceptions: bool,
    /// The statements that have been left out as refused.
    left_out: Vec<Span>,
    /// The place of the statement or entry that is being checked.
    span: Span,
}

/// `surroundings` are given for a source that is one of a codebase.
pub fn check<'d>(
    sources: &'d [Source<'d>],
    profile: &Profile,
    surroundings: Option<&'d Surroundings>,
    diagnostics: &'d mut Vec<Diagnostic>,
) -> Model {
    let mut profile = profile.clone();
    let named = sources.iter().flat_map(|source| named_variables(&source.words.tokens, &profile)).collect::<Vec<_>>();
    profile.extensions.read_variables.extend(named.iter().chain(surroundings.into_iter().flat_map(|it| &it.variables)));
    let mut checker = Checker {
        model: Model { profile: profile.clone(), ..Model::default() },
        diagnostics,
        surroundings,
        scopes: Vec::new(),
        program: ProgramId(0),
        comments: comments::Comments::default(),
        procedure: procedure::Context::default(),
        tracks_exceptions: surroundings.is_some_and(|it| it.tracks_exceptions)
            || sources.iter().any(|source| asks_for_exceptions(&source.words.tokens)),
        left_out: Vec::new(),
        span: Span::default(),
    };
    for source in sources {
        let first = checker.model.programs.len();
        source.programs.iter().for_each(|text| checker.declare_program(text, first));
        checker.model.programs[first..].iter_mut().for_each(|program| program.is_imported = source.is_imported);
    }
    let texts: Vec<_> =
        sources.iter().flat_map(|source| source.programs.iter().map(move |text| (source, text))).collect();
    checker.note_lifecycles(&texts.iter().map(|it| it.1).collect::<Vec<_>>());
    let reported = checker.diagnostics.len();
    checker.import_programs();
    checker.scopes.resize_with(checker.model.programs.len(), Default::default);
    // What a function returns must be known before any use of it is checked.
    let mut functions = std::collections::HashMap::new();
    for (index, &(source, text)) in texts.iter().enumerate().filter(|it| it.1.1.is_function) {
        checker.model.profile.clone_from(source.profile);
        checker.check_data(ProgramId(index), source, text);
        functions.insert(index, (std::mem::take(&mut checker.comments), std::mem::take(&mut checker.procedure)));
    }
    checker.model.profile = profile;
    for (index, (source, text)) in texts.into_iter().enumerate().filter(|it| !it.1.0.is_imported) {
        match functions.remove(&index) {
            Some(state) => (checker.program, (checker.comments, checker.procedure)) = (ProgramId(index), state),
            None => checker.check_data(ProgramId(index), source, text),
        }
        checker.check_procedure(text);
        checker.enforce_program(text);
        if source.programs.last().is_some_and(|last| std::ptr::eq(last, text)) {
            let rest = checker.comments.until(source.words.tokens.len());
            checker.model.programs[index].last_comments = [rest, source.words.last_comments.clone()].concat();
        }
    }
    checker.finish_reports();
    checker.complete_for_codebase();
    checker.fill_storage();
    checker.model.note_omissions();
    let doubtful = sources.iter().flat_map(|source| &source.programs).flat_map(|text| &text.doubtful);
    checker.drop_doubtful(reported, &doubtful.copied().collect::<Vec<_>>());
    checker.account_for_left_out();
    checker.model.programs.iter_mut().for_each(super::Program::split_long_paragraphs);
    checker.model
}

impl<'d> Checker<'d> {
    fn declare_program(&mut self, text: &ProgramText<'_>, first: usize) {
        let id = &text.id;
        let name =
            String::from_utf8_lossy(id.children.iter().rfind(|it| it.rule != Rule::denied).unwrap_or(id).bytes())
                .trim()
                .to_string();
        let parent = text.parent.map(|parent| ProgramId(first + parent));
        if self.model.programs.iter().any(|other| other.name == name && other.parent == parent) {
            self.error(id.first().span(), format!("there is already a program `{name}`"));
        }
        if id.has("COMMON") && parent.is_none() {
            self.error(id.span(), "only a nested program can be COMMON");
        }
        if parent.is_some_and(|parent| text.is_function || self.model[parent].is_function) {
            self.error(id.span(), "a function can neither contain a program nor lie in one");
        }

        let (initial, common, recursive) =
            (id.has("INITIAL"), id.has("COMMON"), id.has("RECURSIVE") || text.is_function);
        self.model.programs.push(Program {
            name,
            own_name: String::from_utf8_lossy(id.bytes()).trim().into(),
            span: id.span(),
            parent,
            initial,
            common,
            recursive,
            is_function: text.is_function,
            is_prototype: id.has("PROTOTYPE"),
            ..Program::default()
        });
        self.declare_entries(text);
    }

    /// Checks all that comes before the statements of a program.
    fn check_data(&mut self, program: ProgramId, source: &'d Source<'d>, text: &ProgramText<'_>) {
        (self.program, self.comments) = (program, comments::Comments::new(&source.words.tokens, text.start));
        self.model[program].source.clone_from(&source.name);
        let parent = self.model[self.program].parent.map(|parent| &self.scopes[parent.0]);
        self.scopes[program.0] = scope::Scope::new(parent, &text.lost_names);
        self.scope_mut().directed = text
            .entries
            .last()
            .map_or(&text.id, |entry| &entry.node)
            .tokens
            .first()
            .map(|it| it.directed)
            .unwrap_or_default();
        self.procedure = procedure::Context::default();
        self.span = text.id.span();
        let within = |from: Part, to: Part| -> Vec<&Entry<'_>> {
            text.entries.iter().filter(|it| (from..=to).contains(&it.part)).collect()
        };
        let heading = text.entries.first().map_or(text.end, |entry| entry.node.start);
        self.model[self.program].comments = self.comments.until(heading);
        self.options(&within(Part::Identification, Part::Identification));
        self.configuration(&within(Part::Computer, Part::Repository));
        let selects = within(Part::FileControl, Part::IoControl);
        let mut data = within(Part::File, Part::Communication);
        data.retain(|entry| entry.part != Part::DataBase);
        self.scope_mut().default_byte = data.last().and_then(|entry| entry.node.tokens[0].directed.default_byte);
        self.survey_sql(&text.entries);
        self.scope_mut().notation.inserts_any = self.model.profile.has_half_bytes;
        let first_item = self.model.items.len();
        self.declare_files(&selects);
        self.data_division(&data);
        self.data_base_section(&within(Part::DataBase, Part::DataBase), &within(Part::Procedure, Part::Procedure));
        self.communication_section(&within(Part::Communication, Part::Communication));
        self.complete_files(&selects, &data, &text.entries);
        self.check_half_bytes();
        self.complete_conditions();
        self.report_section(&within(Part::Report, Part::Report), &data);
        self.declare_screen_items(&text.entries);
        self.declare_forms(&data, first_item);
        self.interface(text);
        self.heed_arguments();
    }

    fn check_procedure(&mut self, text: &ProgramText<'_>) {
        self.span = text.id.span();
        let procedure: Vec<&Entry<'_>> = text.entries.iter().filter(|it| it.part == Part::Procedure).collect();

        let debugging_mode = self.scope().debugging_mode;
        let screens: Vec<&Entry<'_>> = text.entries.iter().filter(|it| it.part == Part::Screen).collect();
        self.procedure_division(
            &if debugging_mode { procedure } else { debugging::without_debugging(&procedure) },
            &screens,
        );
        self.trace_paragraphs();
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(span, message));
    }

    fn warn(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::warning(span, message));
    }

    fn refuse<T>(&mut self, span: Span, message: impl Into<String>) -> Option<T> {
        self.error(span, message);
        None
    }

    fn unsupported<T>(&mut self, node: &Node<'_>, what: &str) -> Option<T> {
        self.refuse(node.span(), format!("{what} is not supported yet"))
    }

    /// `Some` if the rule holds.
    fn require(&mut self, holds: bool, span: Span, message: impl Into<String>) -> Option<()> {
        if holds { Some(()) } else { self.refuse(span, message) }
    }

    /// Checks each node, also after one has failed, so that all their errors are reported.
    fn each<'n, 'a: 'n, T>(
        &mut self,
        nodes: impl IntoIterator<Item = &'n Node<'a>>,
        mut check: impl FnMut(&mut Self, &'n Node<'a>) -> Option<T>,
    ) -> Option<Vec<T>> {
        let checked: Vec<Option<T>> = nodes.into_iter().map(|node| check(self, node)).collect();
        checked.into_iter().collect()
    }

    /// Checks the child of `node` with the given rule. The outer `Option` says whether that went well.
    fn optional<'a, T>(
        &mut self,
        node: &Node<'a>,
        rule: Rule,
        check: impl FnOnce(&mut Self, &Node<'a>) -> Option<T>,
    ) -> Option<Option<T>> {
        node.child(rule).map_or(Some(None), |child| check(self, child).map(Some))
    }

    fn statement(&self, action: Action) -> Statement {
        Statement { span: self.span, action }
    }

    /// A block of one statement.
    fn just(&self, action: Action) -> Block {
        vec![self.statement(action)]
    }
}
