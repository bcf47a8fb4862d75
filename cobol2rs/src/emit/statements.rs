//! Statements: the control flow within a paragraph here, and each other kind in its own module.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::{self, Code, Jump, Rust, Test};
use super::names::ident;
use super::paths::Use;
use super::shapes::Struct;
use super::writer::{Base, Writer};
use super::{Origin, literals};
use crate::analysis::flow::{Edge, reachable};
use crate::model::{
    Action, AlphabetId, Block, Branches, Comparison, Condition, Expr, ItemId, Label, Local, LocalKind, LoopHead, Place,
    Shape, Statement,
};
use crate::source::Span;
use crate::translation::Purpose;

impl Writer<'_> {
    pub fn block(&mut self, block: &[Statement]) -> Vec<Code> {
        let live = reachable(block);
        let comments = block[live.len()..].iter().filter(|statement| matches!(statement.action, Action::Comments(_)));
        live.iter().chain(comments).flat_map(|statement| self.statement(statement)).collect()
    }

    /// An `if` on a statement that has just been written, after that statement's `let`s.
    pub fn branching(&mut self, test: Test, branches: &Branches) -> Vec<Code> {
        let mut codes = self.settle();
        codes.push(Code::branch(test, self.block(&branches.yes), self.block(&branches.no)));
        codes
    }

    /// Marks where the Rust for `statement` starts, in a crate whose errors are to name the COBOL.
    fn origin(&mut self, statement: &Statement, span: Span) -> Option<Code> {
        if self.context.purpose != Purpose::Execute || matches!(statement.action, Action::Comments(_)) {
            return None;
        }
        let model = self.model;
        let checks = |place: &Place| {
            let (item, name) = (&model[place.item], model[place.item].label());
            let tables = model
                .tables_of(place.item)
                .into_iter()
                .chain(place.count.and(model.variable_table(place.item)).map(|it| it.0));
            let bounds = tables.filter_map(|table| model[table].occurs.as_ref().map(|occurs| occurs.most));

            bounds
                .chain(place.part.as_ref().map(|_| item.size))
                .chain(self.may_lack_storage(place.item).then_some(0))
                .map(|bound| (name.into(), bound))
                .collect::<Vec<_>>()
        };
        let items = statement.parts().all_places().into_iter().flat_map(checks).collect();
        self.findings.origins.push(Origin { span, items });
        Some(Code::Origin(self.findings.origins.len() - 1))
    }

    pub fn statement(&mut self, statement: &Statement) -> Vec<Code> {
        let mut codes = Vec::from_iter(self.origin(statement, statement.span));
        codes.extend(match &statement.action {
            Action::Comments(comments) => {
                Vec::from_iter((!comments.is_empty()).then(|| Code::Comments(comments.clone())))
            }
            Action::Move { source, target, transfer } => self.move_statement(source, target, *transfer),
            Action::Initialize(place) => self.on_target(place, None, &quote!(initialize())),
            Action::Reset(place) => self.on_target(place, None, &quote!(reset())),
            Action::SetCondition { condition, place, value } => {
                let names = &self.context.shapes.conditions[condition];
                let setter = &names.setters[usize::from(!value)];
                self.on_target(place, Some(names.host), &quote!(#setter()))
            }
            Action::Let(local, value) => self.binding(local, value),
            Action::Arithmetic { stores, size_error } => self.arithmetic(stores, size_error.as_ref()),
            Action::Divide(division) => self.division(division),
            Action::If { arms, otherwise } => self.choice(statement, arms, otherwise),
            Action::Labelled(label, body) => vec![Code::Block(self.label(*label), self.block(body))],
            Action::Loop { label, head, body } => self.repetition(*label, head, body),
            Action::Leave(label) => vec![Code::Jump(Jump::Break(self.label(*label)))],
            Action::BinarySearch { count, index, keys, found } => self.binary_search(count, index, keys, found),
            Action::Perform(range) => self.perform(*range),
            Action::SortProcedure(body) => vec![Code::SortProcedure(self.block(body))],
            Action::PerformIn(program, range) => self.perform_in(*program, *range),
            Action::Spawn(routine, range) => self.spawn(routine, *range),
            Action::GoTo(target) => self.leave_paragraph(Edge::GoTo(*target)),
            Action::GoToAltered(paragraph) => self.go_to_altered(*paragraph),
            Action::Alter { paragraph, target } => self.alter(*paragraph, *target),
            Action::Replaced(paragraph) => self.call_replacement(*paragraph),
            Action::Probe(source, paragraph) => self.line(quote!({
                static REACHED: std::sync::Once = std::sync::Once::new();
                REACHED.call_once(|| cobol_rt::scenario::tools::reach(#source, #paragraph));
            })),
            Action::StopRun => vec![Code::Stop(quote!(Stop::Run))],
            Action::Goback => vec![Code::Stop(quote!(Stop::Goback))],
            Action::ExitProgram => self.line(quote!(run.exit_program()?;)),
            Action::Display { items, to_error, advancing } => self.display(items, *to_error, *advancing),
            Action::Routine(routine, arguments) => {
                let call = self.routine(routine, arguments);
                self.line(quote!(#call;))
            }
            Action::Fill(routine, place) => {
                let call = self.fill(routine, place);
                self.line(quote!(#call;))
            }
            Action::Fetch { value, local, found } => {
                let (name, value) = (self.local(local), self.owned_text(value));
                self.branching(Test::pattern(quote!(let Some(#name) = #value)), found)
            }
            Action::SetSwitch(number, on) => {
                let number = literals::integer(*number);
                self.line(quote!(run.set_switch(#number, #on);))
            }
            Action::String(string) => self.string(string),
            Action::Unstring(unstring) => self.unstring(unstring),
            Action::Tally { subject, counts } => self.tally(subject, counts),
            Action::Replace { subject, scans } => self.replace(subject, scans),
            Action::Convert { subject, from, to, limits } => self.convert(subject, from, to, limits),
            Action::Call { callee, arguments, returning } => self.call(callee, arguments, returning),
            Action::Cancel(callee) => self.cancel(callee),
            Action::SetAddress { record, pointer } => {
                let handle = self.handle(*record);
                let value = (*pointer != Expr::Null)
                    .then(|| self.number(pointer))
                    .map_or(quote!(Shared::NULL), |pointer| quote!(run.record_at(#pointer)));
                self.line(quote!(#handle = #value;))
            }
            Action::Allocate(record) => {
                let handle = self.handle(*record);
                self.line(quote!(#handle = run.allocate_record();))
            }
            Action::Io(io) => self.io(io),
            Action::BeginSort { gives_numbers, file, keys, described, alphabet } => {
                self.begin_sort(*file, keys, described.as_ref(), *alphabet, *gives_numbers)
            }
            Action::EndSort(file) => {
                let file = self.file(*file);
                self.line(quote!(#file.end();))
            }
            Action::SortTable { table, count, keys, alphabet } => self.sort_table(table, count, keys, *alphabet),
            Action::SetLinage(file) => self.set_linage(*file),
            Action::Compose(fields) => self.compose(fields),
            Action::Report(report, step) => self.report_step(report, step),
            Action::Communicate(communication) => self.communicate(communication),
        });
        if !codes.iter().all(Code::is_trivia) {
            codes.splice(..0, self.context.mark(statement.span).map(Code::Mark));
        }
        codes
    }

    fn on_target(&mut self, place: &Place, stop: Option<Struct>, call: &TokenStream) -> Vec<Code> {
        self.hold(place.item);
        let call = self.path(place, stop, Use::Change).dot(call.clone());
        self.line(quote!(#call;))
    }

    fn binding(&mut self, local: &Local, value: &Expr) -> Vec<Code> {
        let value = match local.kind {
            LocalKind::Integer => self.int(value),
            LocalKind::Text => self.owned_text(value),
            LocalKind::Number | LocalKind::Quotient if matches!(value, Expr::Binary(..) | Expr::Negated(_)) => {
                self.number(value)
            }
            LocalKind::Number | LocalKind::Quotient => self.owned_number(value),
        };
        let name = self.local(local);
        self.line(quote!(let #name = #value;))
    }

    fn label(&self, label: Label) -> code::Label {
        code::Label { name: label.purpose.into(), id: (label.id, 0) }
    }

    fn choice(&mut self, statement: &Statement, arms: &[(Condition, Block)], otherwise: &Block) -> Vec<Code> {
        let conditions: Vec<&Condition> = arms.iter().map(|arm| &arm.0).collect();
        if let Some((subject, patterns)) = (arms.len() > 1).then(|| self.patterns(&conditions)).flatten() {
            let blocks = arms.iter().map(|arm| &arm.1).chain([otherwise]);
            let arms = patterns
                .into_iter()
                .chain([quote!(_)])
                .zip(blocks)
                .map(|(pattern, block)| (pattern, self.block(block)))
                .collect();
            return vec![Code::Match { subject, arms }];
        }
        let mut written: Vec<(Test, Vec<Code>)> = Vec::new();
        for (condition, block) in arms {
            // The line of an `else if` follows the branch before it.
            if let Some(earlier) = written.last_mut() {
                earlier.1.extend(self.origin(statement, block.first().unwrap_or(statement).span));
            }
            written.push((self.test(condition), self.block(block)));
        }
        vec![Code::If { arms: written, otherwise: self.block(otherwise) }]
    }

    fn repetition(&mut self, label: Label, head: &LoopHead, body: &Block) -> Vec<Code> {
        let head = match head {
            LoopHead::Forever => None,
            LoopHead::While(condition) => Some(self.test(condition).yes).map(|test| quote!(while #test)),
            LoopHead::Times(counter, count) => {
                let count = self.int(count);
                Some(
                    counter
                        .as_ref()
                        .map(|counter| self.local(counter))
                        .map_or(quote!(for _ in 0..#count), |name| quote!(for #name in 1..=#count)),
                )
            }
        };
        let mut codes = self.settle();
        let body = self.block(body);
        codes.push(self.looping(self.label(label), head, body));
        codes
    }

    /// A loop, which looks at the deadline if the profile asks for that, and lets any other threads run.
    pub fn looping(&self, label: code::Label, head: Option<TokenStream>, mut body: Vec<Code>) -> Code {
        body.splice(..0, self.model.profile.deadline.then(|| Code::Line(quote!(run.check_deadline()?;))));
        body.splice(..0, self.model.has_threads().then(|| Code::Line(quote!(thread::take_turns(run);))));
        Code::Loop { label, head, body }
    }

    fn binary_search(
        &mut self,
        count: &Expr,
        index: &Place,
        keys: &[(Comparison, bool)],
        found: &Branches,
    ) -> Vec<Code> {
        let count = self.number(count);
        let mut codes = self.line(quote!(let mut search = BinarySearch::new(#count);));
        let mut body = self.assign(index, &quote!(middle));
        let orders: Vec<TokenStream> =
            keys.iter().map(|(key, ascending)| self.order(key, *ascending, |_| {})).collect();
        body.extend(self.line(quote!(search.narrow([#(#orders),*]);)));
        let label = code::Label { name: "search".into(), id: (0, 0) };
        codes.push(Code::Loop { label, head: Some(quote!(while let Some(middle) = search.probe())), body });
        codes.extend(self.branching(Test::of(Rust::atom(quote!(search.is_found()))), found));
        codes
    }

    fn sort_table(
        &mut self,
        table: &Place,
        count: &Expr,
        keys: &[(ItemId, bool)],
        alphabet: Option<AlphabetId>,
    ) -> Vec<Code> {
        let (target, count) = (self.target(table), self.number(count));
        let mut codes = self.settle();
        let element = if self.model[table.item].shape == Shape::Group {
            Struct::Group(table.item)
        } else {
            Struct::Element(table.item)
        };
        let orders = keys.iter().map(|&(key, ascending)| {
            self.base = Base::Struct(element, ident("a"));
            let comparison = Comparison { left: Expr::field(key), right: Expr::field(key), alphabet };
            self.order(&comparison, ascending, |this| this.base = Base::Struct(element, ident("b")))
        });
        let orders: Vec<TokenStream> = orders.collect();
        self.base = Base::Program;
        let sort = target.dot(quote!(sort_first(#count, |a, b| [#(#orders),*])));
        codes.push(Code::Line(quote!(#sort;)));
        codes
    }

    fn display(&mut self, items: &[Expr], to_error: bool, advancing: bool) -> Vec<Code> {
        const LONGEST_TUPLE: usize = 12;
        let mut items: Vec<TokenStream> = items.iter().map(|item| self.value(item)).collect();
        while items.len() > 1 {
            items = items
                .chunks(LONGEST_TUPLE)
                .map(|items| if let [only] = items { only.clone() } else { quote!((#(#items),*)) })
                .collect();
        }
        let method =
            ident(&format!("display{}{}", if to_error { "_error" } else { "" }, if advancing { "" } else { "_part" }));
        self.line(quote!(run.#method(#(#items)*);))
    }
}
