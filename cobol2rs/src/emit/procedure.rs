//! The bodies of methods: paragraphs, regions, chains and dispatchers.

use std::collections::{BTreeMap, HashMap};
use std::ops::RangeBounds;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::code::{self, Code, Label};
use super::methods::{LONGEST_DISPATCHER, Returns, Subject};
use super::names::{Namer, camel, procedure_names};
use super::writer::Writer;
use crate::analysis::flow::{Arm, Edge, Element, Flow, Jump, Plan, Step, Target, Unit, reachable};
use crate::model::{Action, ParagraphId, ProgramId, Range};
use crate::source::Comment;

/// Where in the procedure the statements that are being written stand.
#[derive(Default)]
pub struct Position<'a> {
    /// Within a region: what each way out of the paragraph becomes.
    jumps: Option<&'a BTreeMap<Edge, Jump>>,
    /// The first paragraphs of the loops around it.
    loops: Vec<ParagraphId>,
    /// The variants of the program's `Paragraph` enum.
    pub variants: BTreeMap<ParagraphId, Ident>,
    /// For each paragraph that ALTER names: its field, its enum, and a variant for each of its targets.
    pub alterable: BTreeMap<ParagraphId, (Ident, Ident, Vec<Ident>)>,
}

impl Position<'_> {
    /// Whether `Paragraph` derives `Debug`. For that, rustc takes memory as the square of the number of variants.
    pub fn has_debug(&self) -> bool {
        self.variants.len() <= LONGEST_DISPATCHER
    }
}

impl<'a> Writer<'a> {
    fn flow(&self) -> &'a Flow {
        &self.context.analysis.flows[self.program.0]
    }

    /// Names the enums that dispatchers and ALTER need.
    pub fn name_paragraphs(&mut self) {
        let (flow, paragraphs) = (self.flow(), &self.model[self.program].paragraphs);
        let variant = |namer: &mut Namer, id: ParagraphId| namer.take(camel(&procedure_names(&paragraphs[id].name).1));
        let returned =
            self.methods.list.iter().filter(|method| matches!(method.subject, Subject::Unit(Unit::Paragraph(_))));
        let returned = returned.flat_map(|method| &flow.exits[method.first].jumps);
        let named: std::collections::BTreeSet<ParagraphId> =
            flow.dispatched().into_keys().chain(returned.copied()).collect();
        let mut namer = Namer::reserving("Self");
        self.position.variants = named.into_iter().map(|id| (id, variant(&mut namer, id))).collect();
        let mut types = self.context.shapes.namers[self.program.0].types.clone();
        for (id, paragraph) in paragraphs.iter().enumerate().filter(|it| !it.1.alterations.is_empty()) {
            let (name, mut namer) =
                (format!("{}_target", procedure_names(&paragraph.name).1), Namer::reserving("Self Nowhere"));
            let variants = paragraph
                .alterations
                .iter()
                .map(|target| target.map_or(format_ident!("Nowhere"), |target| variant(&mut namer, target)));
            self.position
                .alterable
                .insert(id, (self.fields.take(name.clone()), types.take(camel(&name)), variants.collect()));
        }
    }

    pub fn body(&mut self, subject: Subject) -> Vec<Code> {
        match subject {
            Subject::Range(range) => self.plan(range),
            Subject::Arms(range, first, last) => self.dispatcher_part(range, first, last),
            Subject::Unit(Unit::Region(id)) => {
                let region = &self.flow().regions[id];
                self.elements(&region.elements, region.head)
            }
            Subject::Unit(Unit::Paragraph(id)) => {
                let body = &self.model[self.program].paragraphs[id].body;
                let (live, rest) = body.split_at(reachable(body).len());
                let live = &live[..live.len() - usize::from(self.flow().exits[id].last_jump.is_some())];
                let comments: Vec<_> =
                    rest.iter().filter(|statement| matches!(statement.action, Action::Comments(_))).cloned().collect();
                [self.block(live), self.block(&comments)].concat()
            }
        }
    }

    fn call_unit(&self, unit: Unit) -> Option<Code> {
        self.methods.id(Subject::Unit(unit)).map(Code::Call)
    }

    pub fn plan(&mut self, range: Range) -> Vec<Code> {
        match &self.flow().plans[&range] {
            Plan::Chain(units) => units.iter().filter_map(|&unit| self.call_unit(unit)).collect(),
            Plan::Dispatch { entry, .. } => self.dispatcher(range, *entry),
        }
    }

    pub fn perform(&mut self, range: Range) -> Vec<Code> {
        match self.methods.id(Subject::Range(range)) {
            Some(method) => vec![Code::Call(method)],
            None => self.plan(range),
        }
    }

    pub fn perform_in(&mut self, program: ProgramId, range: Range) -> Vec<Code> {
        let (outer, name) = (self.program_type(program), self.context.exported_name(program, range));
        self.line(quote!(#outer::new(run).#name(run)?;))
    }

    pub fn spawn(&mut self, routine: &crate::model::Routine, range: Range) -> Vec<Code> {
        let path = routine.name.split("::").map(super::names::ident);
        let name = self.context.exported_name(self.program, range);
        self.line(quote!(#(#path)::*(run, self, Self::#name);))
    }

    fn variant(&self, id: ParagraphId) -> TokenStream {
        let name = &self.position.variants[&id];
        quote!(Paragraph::#name)
    }

    /// The arms of a range's dispatcher for some of its paragraphs.
    fn arms(&self, range: Range, within: impl RangeBounds<ParagraphId>) -> Vec<(TokenStream, Vec<Code>)> {
        let Plan::Dispatch { arms, .. } = &self.flow().plans[&range] else { return Vec::new() };
        let arm = |(&id, arm): (&ParagraphId, &Arm)| {
            let onward = Vec::from_iter(arm.onward.map(|target| match target {
                Target::Paragraph(next) => {
                    let next = self.variant(next);
                    Code::Line(quote!(next = #next;))
                }
                Target::Return => Code::Jump(code::Jump::Return),
            }));
            let body = match arm.unit.and_then(|unit| self.methods.id(Subject::Unit(unit))) {
                Some(method) if self.methods.list[method].returns != Returns::Nothing => {
                    vec![Code::Dispatch(method, onward)]
                }
                method => method.map(Code::Call).into_iter().chain(onward).collect(),
            };
            (self.variant(id), body)
        };
        arms.range(within).map(arm).collect()
    }

    fn dispatcher(&self, range: Range, entry: ParagraphId) -> Vec<Code> {
        let mut arms = self.arms(range, ..);
        let is_whole = arms.len() == self.position.variants.len();
        let to_part = |part: Subject| {
            let Subject::Arms(_, first, last) = part else { return None };
            let patterns = self.arms(range, first..=last).into_iter().map(|arm| arm.0);
            let call = Code::Dispatch(self.methods.id(part)?, vec![Code::Jump(code::Jump::Return)]);
            Some((quote!(#(#patterns)|*), vec![call]))
        };
        let parts = Subject::parts_of(range, &self.flow().plans[&range]);
        if !parts.is_empty() {
            arms = parts.into_iter().filter_map(to_part).collect();
        }
        if !is_whole {
            let name = if self.position.has_debug() { "{next:?}" } else { "the paragraph" };
            let message = format!("{name} is not in this range");
            arms.push((quote!(_), vec![Code::Line(quote!(unreachable!(#message);))]));
        }
        let (first, body) = (self.variant(entry), vec![Code::Match { subject: quote!(next), arms }]);
        vec![Code::Line(quote!(let mut next = #first;)), self.looping(self.paragraph_label(entry, 2), None, body)]
    }

    /// Runs paragraphs until the range ends, or the next one is in another part.
    fn dispatcher_part(&self, range: Range, first: ParagraphId, last: ParagraphId) -> Vec<Code> {
        let mut arms = self.arms(range, first..=last);
        let goes_on = arms.iter().flat_map(|arm| &arm.1).any(|code| matches!(code, Code::Line(_) | Code::Dispatch(..)));
        arms.push((quote!(_), vec![Code::GoTo(quote!(next))]));
        let body = vec![Code::Match { subject: quote!(next), arms }];
        if goes_on { vec![self.looping(self.paragraph_label(first, 2), None, body)] } else { body }
    }

    /// The label of the block that ends before a paragraph (kind 1), or of the loop that starts with it (kind 2).
    fn paragraph_label(&self, id: ParagraphId, kind: usize) -> Label {
        let name = Namer::default().take(procedure_names(&self.model[self.program].paragraphs[id].name).0);
        Label { name: name.to_string(), id: (id, kind) }
    }

    /// Each element that is jumped to follows a block, which reaches back to the first jump.
    fn elements(&mut self, elements: &'a [Element], head: ParagraphId) -> Vec<Code> {
        let mut first_jumps: HashMap<ParagraphId, usize> = HashMap::new();
        // What has been written, each piece with the index after its last element.
        let mut pieces: Vec<(usize, Vec<Code>)> = Vec::new();
        for (index, element) in elements.iter().enumerate() {
            let steps = element.steps();
            let start = steps[0].paragraph;
            if let Some(&from) = first_jumps.get(&start) {
                let body =
                    pieces.drain(pieces.partition_point(|piece| piece.0 <= from)..).flat_map(|piece| piece.1).collect();
                pieces.push((index, vec![Code::Block(self.paragraph_label(start, 1), body)]));
            }
            for jump in steps.iter().flat_map(|step| step.jumps.values()) {
                if let Some(Target::Paragraph(target)) = jump.then {
                    first_jumps.entry(target).or_insert(index);
                }
            }
            let codes = match element {
                Element::Step(step) => self.step(step, head),
                Element::Loop(inner) => {
                    self.position.loops.push(start);
                    let body = self.elements(inner, head);
                    self.position.loops.pop();
                    vec![self.looping(self.paragraph_label(start, 2), None, body)]
                }
            };
            pieces.push((index + 1, codes));
        }
        pieces.into_iter().flat_map(|piece| piece.1).collect()
    }

    fn step(&mut self, step: &'a Step, head: ParagraphId) -> Vec<Code> {
        let paragraph = &self.model[self.program].paragraphs[step.paragraph];
        self.position.jumps = Some(&step.jumps);
        let mut codes = match step.unit {
            Some(unit) => Vec::from_iter(self.call_unit(unit)),
            None if step.paragraph == head => self.block(&paragraph.body),
            None => {
                let title = [Comment::Blank, Comment::Line(paragraph.name.clone())];
                [
                    vec![Code::Comments(title.into()), Code::Comments(paragraph.comments.clone())],
                    Vec::from_iter(self.context.mark(paragraph.span).map(Code::Mark)),
                    self.block(&paragraph.body),
                ]
                .concat()
            }
        };
        codes.extend(if step.jumps.contains_key(&Edge::Onward) {
            self.leave_paragraph(Edge::Onward)
        } else {
            vec![Code::Jump(code::Jump::Return)]
        });
        self.position.jumps = None;
        codes
    }

    pub fn leave_paragraph(&mut self, edge: Edge) -> Vec<Code> {
        let Some(jump) = self.position.jumps.and_then(|jumps| jumps.get(&edge)) else {
            return Vec::from_iter(if let Edge::GoTo(target) = edge {
                Some(Code::GoTo(self.variant(target)))
            } else {
                None
            });
        };
        let then = match jump.then {
            Some(Target::Paragraph(target)) if self.position.loops.contains(&target) => {
                code::Jump::Continue(self.paragraph_label(target, 2))
            }
            Some(Target::Paragraph(target)) => code::Jump::Break(self.paragraph_label(target, 1)),
            Some(Target::Return) | None => code::Jump::Return,
        };
        jump.calls.iter().filter_map(|&unit| self.call_unit(unit)).chain([Code::Jump(then)]).collect()
    }

    pub fn go_to_altered(&mut self, id: ParagraphId) -> Vec<Code> {
        let (field, ty, variants) = self.position.alterable[&id].clone();
        let paragraph = &self.model[self.program].paragraphs[id];
        let message = format!("no ALTER has said where the GO TO of {} leads", paragraph.name);
        let arm = |(variant, target): (Ident, &Option<ParagraphId>)| {
            (
                quote!(#ty::#variant),
                target.map_or_else(
                    || vec![Code::Stop(quote!(Stop::fault(#message)))],
                    |target| self.leave_paragraph(Edge::GoTo(target)),
                ),
            )
        };
        vec![Code::Match {
            subject: quote!(self.#field),
            arms: variants.into_iter().zip(&paragraph.alterations).map(arm).collect(),
        }]
    }

    pub fn alter(&mut self, id: ParagraphId, target: Option<ParagraphId>) -> Vec<Code> {
        let (field, ty, variants) = &self.position.alterable[&id];
        let alterations = self.model[self.program].paragraphs[id].alterations.iter();
        let variant = variants.iter().zip(alterations).find(|it| *it.1 == target).map(|it| it.0);
        vec![Code::Line(quote!(self.#field = #ty::#variant;))]
    }
}
