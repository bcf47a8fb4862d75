//! The module of one program: how it is put together, its entry and its methods.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::code::Code;
use super::crate_root::Module;
use super::methods::{Methods, Needs, Returns, Subject};
use super::names::ident;
use super::render::Renderer;
use super::shapes::{Home, Struct};
use super::tidy::tidy;
use super::writer::Writer;
use super::{Context, Findings, print};
use crate::analysis::flow::Unit;
use crate::model::{Action, ProgramId, Range, walk};
use crate::source::Comment;

/// With more items than this, a program's records get a module of their own.
const MOST_ITEMS_INLINE: usize = 120;

impl Context<'_> {
    /// The ranges of `program` that the programs in it perform, or that its threads run.
    fn exported(&self, program: ProgramId) -> BTreeSet<Range> {
        let mut ranges = BTreeSet::from_iter(self.model.performed_from_within(program));
        for paragraph in self.model[program].paragraphs.iter().filter(|_| self.model[program].starts_threads) {
            walk(&paragraph.body, &mut |statement| {
                ranges.extend(if let Action::Spawn(_, range) = statement.action { Some(range) } else { None });
            });
        }
        ranges
    }

    fn methods(&self, program: ProgramId) -> Methods {
        let mut namer = self.shapes.namers[program.0].methods.clone();
        Methods::of(self, &self.model[program], &self.analysis.flows[program.0], &self.exported(program), &mut namer)
    }

    pub fn exported_name(&self, program: ProgramId, range: Range) -> Option<Ident> {
        let methods = self.methods(program);
        methods.id(Subject::Range(range)).map(|id| methods.list[id].name.clone())
    }

    pub fn program_modules(&self, id: ProgramId, findings: &mut Findings) -> Vec<Module> {
        let (program, skeleton) = (&self.model[id], self.methods(id));
        let mut writer = Writer::new(self, id, &skeleton, findings);
        let own = program
            .areas
            .iter()
            .filter(|area| self.shapes.homes[area] == Home::Program(id) && !self.model.reports.contains(area));
        let item_count: usize = own.clone().map(|&area| self.model.subtree(area).len() - 1).sum();
        let mut records: TokenStream = own.map(|&area| writer.structs(area)).collect();
        let procedure = writer.procedure(self.methods(id));
        let replaced = writer.replaced_module();
        let (storage, constants) = (writer.storage(), writer.constants());
        let (imports, path, blank) = (writer.imports.values(), self.shapes.modules[id.0].to_string(), print::blank());
        let mut modules = Vec::new();
        let mut data = None;
        if item_count > MOST_ITEMS_INLINE {
            let title = format!(" The records of {}.", print::quoted(&program.name));
            let alphabets = (!self.model.alphabets.is_empty()).then(|| {
                quote!(
                    #[allow(unused_imports)]
                    use super::*;
                )
            });
            let records = std::mem::take(&mut records);
            modules.push(Module {
                path: format!("{path}/data"),
                tokens: quote!(#![doc = #title] #blank use cobol_rt::prelude::*; #alphabets #records),
            });
            data = Some((
                quote!(
                    mod data;
                ),
                quote!(
                    pub use self::data::*;
                ),
            ));
        }
        let kind = if program.is_function { "function" } else { "program" };
        let title = format!(" The {kind} {}, from {}.", print::quoted(&program.name), self.file_name(program.span));
        let (comments, last_comments) = (print::comments(&program.comments), print::comments(&program.last_comments));
        let (data, export) = data.unzip();
        let replacements = replaced.is_some().then(|| {
            quote!(
                mod replaced;
            )
        });
        let declaration = (data.is_some() || replaced.is_some()).then(|| quote!(#data #replacements #blank));
        modules.extend(replaced);
        let tokens = quote! {
            #![doc = #title] #blank #comments #blank
            #declaration use cobol_rt::prelude::*; #blank #export #(#imports)* #blank
            #constants #records #blank #storage #blank #procedure #blank #last_comments
        };
        modules.insert(0, Module { path, tokens });
        modules
    }
}

impl Writer<'_> {
    /// The `impl` blocks of the program.
    fn procedure(&mut self, mut methods: Methods) -> TokenStream {
        let (model, program, shapes) = (self.model, &self.model[self.program], &self.context.shapes);
        self.name_paragraphs();
        for method in &mut methods.list {
            method.body = tidy(self.body(method.subject));
        }
        let ranges = std::iter::once(program.main).chain(program.entries.iter().map(|entry| entry.range));
        let bodies: Vec<Vec<Code>> = ranges.map(|range| tidy(self.plan(range))).collect();
        if let [main] = &bodies[..] {
            self.drop_last_goback(main, &mut methods);
        }
        self.place_comments(&mut methods);
        super::inlining::keep_apart(&mut methods.list, &bodies);
        let borrowed = self
            .borrowed()
            .into_iter()
            .map(|area| (self.variable(area), self.area_type(area)))
            .map(|(name, ty)| (name, quote!(&mut #ty)));
        let variables: Vec<(Ident, TokenStream)> =
            std::iter::once((ident("run"), quote!(&mut Run))).chain(borrowed).collect();
        let mut needs = Needs::of(&bodies.concat(), &variables);
        methods.complete(&variables, &mut needs);
        let (mut calls, mut impls, blank) = (Vec::new(), Vec::new(), print::blank());
        for (index, body) in bodies.iter().enumerate() {
            let needs = Needs::of(body, &variables);
            let direct = needs.variables.iter().map(|&index| &variables[index]);
            let used = direct.chain(needs.calls.iter().flat_map(|&id| &methods.list[id].parameters));
            let used: BTreeSet<String> = used.map(|variable| variable.0.to_string()).collect();
            let body = Renderer::new(&methods.list, true, Returns::Nothing).tail(body);
            let (call, implementation) = self.way_in(index.checked_sub(1), &body, &used);
            calls.push(if index == 0 { call } else { quote!(#blank #call) });
            impls.push(implementation);
        }
        let conditions = program.areas.iter().flat_map(|&area| &model[area].conditions).copied();
        let conditions = self.condition_methods(
            &conditions.filter(|id| matches!(shapes.conditions[id].host, Struct::Program(_))).collect::<Vec<_>>(),
        );
        let name = self.program_type(self.program);
        let bodies = methods.list.iter().map(|method| method.tokens(&methods.list));
        quote!(impl #name { #(#calls)* #conditions #(#blank #bodies)* } #(#blank #impls)*)
    }

    /// A GOBACK that ends the last method of the program is only a return, if nothing else calls that method.
    fn drop_last_goback(&self, main: &[Code], methods: &mut Methods) {
        let Some(&Code::Call(last)) = main.last() else { return };
        if methods.list.iter().any(|method| Needs::of(&method.body, &[]).calls.contains(&last)) {
            return;
        }
        fn replace(body: &mut [Code]) {
            for code in body {
                match code {
                    Code::Stop(stop) if stop.to_string() == quote!(Stop::Goback).to_string() => {
                        *code = Code::Jump(super::code::Jump::Return)
                    }
                    _ => code.blocks_mut().into_iter().for_each(|block| replace(block)),
                }
            }
        }
        let body = &mut methods.list[last].body;
        replace(body);
        *body = tidy(std::mem::take(body));
    }

    /// Gives each method the comments of its paragraph, and of the empty ones before it.
    fn place_comments(&self, methods: &mut Methods) {
        let flow = &self.context.analysis.flows[self.program.0];
        for (id, paragraph) in self.model[self.program].paragraphs.iter().enumerate() {
            let is_inlined = flow.homes.get(&id).is_some_and(|&region| flow.regions[region].head != id);
            let mut comments = if is_inlined { Vec::new() } else { paragraph.comments.clone() };
            for statement in paragraph.body.iter().filter(|_| flow.exits[id].is_empty) {
                if let Action::Comments(more) = &statement.action {
                    comments.extend(more.iter().cloned());
                }
            }
            let next =
                methods.list.partition_point(|method| method.first < id).min(methods.list.len().saturating_sub(1));
            let own = methods.id(Subject::Unit(Unit::Paragraph(id))).filter(|_| paragraph.section_end.is_none());
            if let Some(method) = methods.list.get_mut(own.unwrap_or(next)) {
                method.comments.extend(comments.into_iter().filter(|comment| *comment != Comment::Blank));
            }
        }
    }
}
