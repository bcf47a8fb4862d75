//! What can only be checked once all the sources are known.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use rayon::prelude::*;

use super::directory::ways_in;
use super::{Codebase, Error, Source, Whereabouts, graph, on_all_cores};
use crate::diagnostic::{Diagnostic, nearest};
use crate::model::{Action, Callee, Destination, EntryPoint, Model, Program, Surroundings, walk};
use crate::source::Span;

impl Codebase {
    pub(super) fn link(&mut self) -> Result<(), Error> {
        self.entry_points = self.find_entry_points()?;
        self.check_again()?;
        self.report_duplicates();
        self.refuse_users_of_lost_functions();
        self.note_recursion();
        self.note_omissions();
        self.warn_of_missing_programs();
        self.check_replaced_paragraphs()
    }

    /// For each source, the other sources whose functions it names, each with the place.
    pub(crate) fn lenders(&self, index: usize) -> impl Iterator<Item = (usize, Span)> {
        let mentioned = self.sources[index].mentions.functions.iter();
        let defines = move |name: &str| {
            let mut functions = self.sources[index].own_programs().filter(|it| it.is_function && !it.is_prototype);
            functions.any(|it| it.own_name.eq_ignore_ascii_case(name) || it.name.eq_ignore_ascii_case(name))
        };
        let found =
            mentioned.filter(move |it| !defines(&it.0)).filter_map(|it| Some((self.directory.function(&it.0)?, it.1)));
        found.filter(move |it| it.0 != index)
    }

    fn function_graph(&self) -> Vec<Vec<usize>> {
        (0..self.sources.len()).map(|index| self.lenders(index).map(|it| it.0).collect()).collect()
    }

    /// For each source, those that it names in a CALL or uses a function of.
    pub(super) fn call_graph(&self) -> Vec<Vec<usize>> {
        let mut edges = self.function_graph();
        for (source, edges) in self.sources.iter().zip(&mut edges) {
            edges.extend(source.callees().filter_map(|name| self.directory.source_of(self.spelling(source, name))));
        }
        edges
    }

    /// The name of the program that `source` means by `name`.
    pub(crate) fn spelling<'a>(&'a self, source: &Source, name: &'a str) -> &'a str {
        self.directory.spelling(name).filter(|_| source.model().profile.extensions.enabled).map_or(name, String::as_str)
    }

    fn find_entry_points(&self) -> Result<Vec<String>, Error> {
        let Some(listed) = &self.plan.entry_points else {
            let callees = self.sources.iter().flat_map(|it| it.callees().map(move |name| self.spelling(it, name)));
            let called: HashSet<&str> = callees.collect();
            let can_run = |it: &&Source| it.model().has_main_program() || it.model().programs.is_empty();
            let names = self.sources.iter().filter(can_run).map(|it| &*it.name).filter(|name| !called.contains(name));
            return Ok(BTreeSet::from_iter(names).into_iter().map(String::from).collect());
        };
        let mut names = BTreeSet::new();
        for wanted in listed {
            let Some(name) = self.directory.spelling(wanted) else {
                let help = nearest(wanted, self.directory.names()).map(|it| format!("\nhelp: did you mean `{it}`?"));
                return Err(Error::Plan(format!(
                    "the entry point `{wanted}` is not among the sources{}",
                    help.unwrap_or_default()
                )));
            };
            if let Some(source) =
                self.directory.source_of(name).map(|it| &self.sources[it]).filter(|it| !it.is_refused())
            {
                let takes_nothing = source.own_programs().any(|it| it.name == *name && it.parameters.is_empty());
                if !(takes_nothing || source.name == *name && source.model().has_main_program()) {
                    return Err(Error::Plan(format!("`{name}` can only be called, so it cannot be an entry point")));
                }
            }
            names.insert(name.clone());
        }
        Ok(names.into_iter().collect())
    }

    /// Checks once more the few sources whose meaning depends on what is now known of the others.
    fn check_again(&mut self) -> Result<(), Error> {
        let (functions, tracking) = (self.function_graph(), self.tracking());
        let is_entry_point = |name: &String| self.entry_points.binary_search(name).is_ok();
        let outlines = |wanted: &dyn Fn(&Program) -> bool| -> Arc<Vec<Program>> {
            let all = self.sources.iter().flat_map(Source::own_programs);
            let callable = all.filter(|it| it.parent.is_none() && !it.is_function && !it.is_prototype);
            Arc::new(callable.filter(|it| it.has_stage || it.resident || wanted(it)).map(outline).collect())
        };
        let (staged, cancellable) = (outlines(&|_| false), outlines(&|it| !is_entry_point(&it.name)));
        let has_lower_case_names = self.directory.names().any(|name| name.contains(|it: char| it.is_ascii_lowercase()));
        let variables: BTreeSet<&str> = self.sources.iter().flat_map(|it| it.mentions.variables.clone()).collect();
        let again = |(index, source): (usize, &Source)| {
            let is_vendors = source.model().profile.extensions.enabled;
            let prototypes = source.own_programs().filter(|it| it.is_prototype && !it.is_function).map(|it| &*it.name);
            let hidden = source.mentions.routines.iter().copied().chain(prototypes);
            let respelt = source.callees().map(|name| (name, self.spelling(source, name))).filter(|it| it.0 != it.1);
            let names = hidden.filter(|name| self.find(name) != Whereabouts::Missing).chain(respelt.map(|it| it.1));
            let rules = &source.model().profile.extensions;
            let variables = Vec::from_iter(rules.variables.iter().copied().filter(|it| variables.contains(it)));
            let lacks_variables = !variables.iter().all(|it| rules.reads(it));
            let surroundings = Surroundings {
                variables,
                names: names.map(String::from).collect(),
                programs: Arc::clone(if source.mentions.cancels_all { &cancellable } else { &staged }),
                has_lower_case_names,
                tracks_exceptions: tracking[index],
                is_only_called: !is_entry_point(&source.name),
                ..self.plan.surroundings(index)
            };
            let is_due = !functions[index].is_empty()
                || lacks_variables
                || !surroundings.names.is_empty()
                || !surroundings.programs.is_empty()
                || is_vendors && has_lower_case_names && calls_by_name(source)
                || tracking[index] && !source.mentions.asks_for_exceptions;
            is_due.then(|| {
                let reached = graph::reached(&functions, [index]);
                let lenders: Vec<usize> =
                    (0..reached.len()).filter(|&other| reached[other] && other != index).collect();
                Source::load(&self.plan, index, &lenders, surroundings).map(|source| (index, source))
            })
        };
        let checked =
            on_all_cores(|| self.sources.par_iter().enumerate().filter_map(again).collect::<Result<Vec<_>, _>>())?;
        checked.into_iter().for_each(|(index, source)| self.sources[index] = source);
        Ok(())
    }

    /// For each source, whether it can be in one run with a source that asks for the last exception.
    fn tracking(&self) -> Vec<bool> {
        let (count, mut edges) = (self.sources.len(), self.call_graph());
        let asking: Vec<usize> = (0..count).filter(|&it| self.sources[it].mentions.asks_for_exceptions).collect();
        // A call by name goes through one more node, which leads to all.
        let by_name = self.sources.iter().zip(&mut edges).filter(|it| !asking.is_empty() && calls_by_name(it.0));
        by_name.for_each(|(_, edges)| edges.push(count));
        edges.push((0..count).collect());
        let callers = graph::reached(&graph::reversed(&edges), asking);
        graph::reached(&edges, (0..count).filter(|&it| callers[it]))
    }

    /// Whether other sources reach this way into a source by its name, and not another's that has the same.
    pub(super) fn is_first(&self, index: usize, destination: Destination) -> bool {
        self.owner(self.sources[index].model(), destination) == Some(index)
    }

    fn owner(&self, model: &Model, destination: Destination) -> Option<usize> {
        match destination {
            Destination::Program(id) if model[id].is_function => self.directory.function(&model[id].name),
            _ => self.directory.source_of(model.name_of(destination)),
        }
    }

    /// Programs that are linked apart can have entries of one name, as all of IMS's have `DLITCBL`.
    fn report_duplicates(&mut self) {
        let called: HashSet<String> = self.sources.iter().flat_map(Source::callees).map(String::from).collect();
        for index in 0..self.sources.len() {
            let model = self.sources[index].model();
            let duplicate = |destination| {
                let name = model.name_of(destination);
                let place = self.owner(model, destination).map(|it| format!("in {}", self.sources[it].path.display()));
                let place = place.unwrap_or_else(|| "which is replaced".into());
                match destination {
                    Destination::Program(id) => Some(
                        Diagnostic::error(model[id].span, format!("there is already a program `{name}`, {place}"))
                            .with_help("put one of the two under `exclude` in the project file"),
                    ),
                    Destination::Entry(id, at) if called.contains(name) => {
                        let message = format!("other sources call the `{name}` {place}, and not this one");
                        Some(Diagnostic::warning(model[id].entries[at].span, message))
                    }
                    _ => None,
                }
            };
            let found: Vec<_> = ways_in(model).filter(|&it| !self.is_first(index, it)).filter_map(duplicate).collect();
            self.sources[index].report(found);
        }
    }

    /// A function is called by its type, so its crate must be there, and must not depend on that of its user.
    fn refuse_users_of_lost_functions(&mut self) {
        let edges = self.function_graph();
        let components = graph::components(&edges);
        let is_lost =
            |&it: &usize| self.sources[it].is_refused() || edges[it].iter().any(|&to| components[to] == components[it]);
        let lost = graph::reached(&graph::reversed(&edges), (0..edges.len()).filter(is_lost));
        for index in 0..edges.len() {
            let error = self.lenders(index).find(|it| lost[it.0]).map(|(lender, span)| {
                let path = self.sources[lender].path.display();
                if components[lender] == components[index] {
                    Diagnostic::error(span, format!("this function is in {path}, which uses a function of this source"))
                        .with_help("put functions that use each other in one source")
                } else {
                    Diagnostic::error(span, format!("this function is in {path}, which is refused"))
                }
            });
            self.sources[index].report(error);
        }
    }

    /// In some dialects, programs that call each other are RECURSIVE without saying so.
    fn note_recursion(&mut self) {
        let edges = self.call_graph();
        let (components, has_calls_by_name) = (graph::components(&edges), self.sources.iter().any(calls_by_name));
        for (index, source) in self.sources.iter_mut().enumerate() {
            let may_recur = source.model().profile.extensions.reads("RECURSION")
                && has_calls_by_name
                && (calls_by_name(source) || !edges[index].is_empty());
            let model = &mut source.analysed.model;
            if model.profile.extensions.mutual_recursion
                && (may_recur || edges[index].iter().any(|&to| components[to] == components[index]))
            {
                model.programs.iter_mut().for_each(|program| program.recursive |= !program.initial);
            }
        }
    }

    /// Tells each program what the calls by literal from other sources pass to it.
    fn note_omissions(&mut self) {
        let mut calls = Vec::new();
        for source in &self.sources {
            for foreign in &source.model().foreign {
                let name = self.spelling(source, &foreign.name);
                let Some(index) = self.directory.source_of(name) else { continue };
                let model = self.sources[index].model();
                let Some(destination) = ways_in(model).find(|&it| model.name_of(it) == name) else { continue };
                calls
                    .extend(foreign.calls.iter().map(|call| (index, destination, source.model().least_sizes(&call.1))));
            }
        }
        for (index, destination, sizes) in calls {
            self.sources[index].analysed.model.allow_for_call(destination, &sizes, true);
        }
    }

    fn warn_of_missing_programs(&mut self) {
        for source in &mut self.sources {
            let missing =
                source.model().foreign.iter().filter(|it| self.directory.find(&it.name) == Whereabouts::Missing);
            let calls = missing.flat_map(|foreign| foreign.unguarded.iter().map(move |&span| (foreign, span)));
            let warnings: Vec<_> =
                calls.map(|(it, span)| it.warning(span, self.directory.names(), "foreign/")).collect();
            source.report(warnings);
        }
    }

    fn check_replaced_paragraphs(&self) -> Result<(), Error> {
        // A paragraph can seem to be lacking only because its copybook is, or because the procedure could not be read.
        let whole = self.sources.iter().filter(|source| source.analysed.map.missing_copybooks().is_empty());
        for program in whole.flat_map(Source::own_programs).filter(|it| it.paragraphs.len() > 2) {
            let names = || program.paragraphs.iter().filter(|it| !it.implicit).map(|it| &*it.name);
            let mut wanted = self.plan.program(&program.name).replaced.iter();
            if let Some(name) = wanted.find(|wanted| !names().any(|it| it.eq_ignore_ascii_case(wanted))) {
                let help = nearest(name, names()).map(|it| format!("\nhelp: did you mean `{it}`?")).unwrap_or_default();
                return Err(Error::Plan(format!(
                    "`{}` has no paragraph or section `{name}` to replace{help}",
                    program.name
                )));
            }
        }
        Ok(())
    }
}

/// A program without its data and statements.
fn outline(program: &Program) -> Program {
    let entries = program.entries.iter().map(|entry| EntryPoint { parameters: Vec::new(), ..entry.clone() });
    let &Program { resident, has_stage, has_ending, .. } = program;
    let (name, own_name) = (program.name.clone(), program.own_name.clone());
    Program { name, own_name, resident, has_stage, has_ending, entries: entries.collect(), ..Program::default() }
}

/// Whether the source has a CALL whose program is only known as it runs.
fn calls_by_name(source: &Source) -> bool {
    let mut found = false;
    for paragraph in source.own_programs().flat_map(|program| &program.paragraphs) {
        walk(&paragraph.body, &mut |statement| {
            found |= matches!(statement.action, Action::Call { callee: Callee::Named(..) | Callee::Pointer(_), .. });
        });
    }
    found
}
