//! The methods of a program: their names, and what each must be given and can return.

use std::collections::{BTreeSet, HashMap};

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::code::{Code, Jump, MethodId, diverges, has_jump, walk};
use super::links::Mark;
use super::names::{Namer, ident, procedure_names};
use super::print::quoted;
use super::render::Renderer;
use super::{Context, print};
use crate::analysis::flow::{Flow, Plan, Unit};
use crate::model::{Paragraph, ParagraphId, Program, Range};
use crate::source::Comment;

/// The most paragraphs of a dispatcher that is left whole. rustc's time grows faster than a function's length.
pub const LONGEST_DISPATCHER: usize = 600;

/// The most paragraphs of each part of a longer one.
const DISPATCHER_PART: usize = 150;

/// What a method runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Subject {
    Range(Range),
    /// The arms of a range's long dispatcher, from the first of these paragraphs to the last.
    Arms(Range, ParagraphId, ParagraphId),
    Unit(Unit),
}

pub struct Method {
    pub subject: Subject,
    /// The paragraph that it starts with.
    pub first: ParagraphId,
    pub name: Ident,
    pub title: String,
    mark: Option<Mark>,
    pub comments: Vec<Comment>,
    pub body: Vec<Code>,
    pub fallible: bool,
    pub returns: Returns,
    /// Whether a nested program calls it, or a thread runs it.
    pub is_exported: bool,
    pub is_reachable: bool,
    /// Whether it must not be inlined.
    pub is_apart: bool,
    /// Of `run` and the LINKAGE records, those that it needs.
    pub parameters: Vec<(Ident, TokenStream)>,
}

/// What a method gives back when it succeeds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Returns {
    Nothing,
    /// Where it jumps to, if it does.
    OptionalParagraph,
    /// Where it jumps to, which it always does.
    Paragraph,
}

#[derive(Default)]
pub struct Methods {
    pub list: Vec<Method>,
    ids: HashMap<Subject, MethodId>,
}

/// What a body uses.
#[derive(Default)]
pub struct Needs {
    pub calls: BTreeSet<MethodId>,
    pub variables: BTreeSet<usize>,
    pub fallible: bool,
}

impl Subject {
    /// The methods that the dispatcher of a range is cut into, if it has one that is too long.
    pub fn parts_of(range: Range, plan: &Plan) -> Vec<Self> {
        match plan {
            Plan::Dispatch { arms, .. } if arms.len() > LONGEST_DISPATCHER => {
                let paragraphs = Vec::from_iter(arms.keys().copied());
                paragraphs
                    .chunks(DISPATCHER_PART)
                    .map(|part| Self::Arms(range, part[0], part[part.len() - 1]))
                    .collect()
            }
            Plan::Dispatch { .. } | Plan::Chain(_) => Vec::new(),
        }
    }
}

impl Needs {
    /// `variables` are the names to look for.
    pub fn of(body: &[Code], variables: &[(Ident, TokenStream)]) -> Self {
        let mut needs = Self::default();
        walk(body, &mut |code| match code {
            Code::Line(tokens) | Code::Loop { head: Some(tokens), .. } => needs.scan(tokens, variables),
            Code::If { arms, .. } => arms.iter().for_each(|arm| needs.scan(&arm.0.yes.tokens, variables)),
            Code::Match { subject, arms } => {
                arms.iter().map(|arm| &arm.0).chain([subject]).for_each(|tokens| needs.scan(tokens, variables))
            }
            Code::Stop(_) => needs.fallible = true,
            Code::SortProcedure(_) => needs.scan(&quote!(run?), variables),
            Code::Call(id) | Code::Dispatch(id, _) => drop(needs.calls.insert(*id)),
            _ => {}
        });
        needs
    }

    fn scan(&mut self, tokens: &TokenStream, variables: &[(Ident, TokenStream)]) {
        let mut after_dot = false;
        for token in tokens.clone() {
            match &token {
                TokenTree::Group(group) => self.scan(&group.stream(), variables),
                TokenTree::Ident(name) if !after_dot => {
                    self.variables.extend(variables.iter().position(|variable| variable.0 == *name))
                }
                TokenTree::Punct(mark) => self.fallible |= mark.as_char() == '?',
                TokenTree::Ident(_) | TokenTree::Literal(_) => {}
            }
            // In `..name` the second dot follows the first, and the name is no field.
            after_dot = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '.' && !after_dot);
        }
    }
}

impl Methods {
    /// Decides which methods there are, and names them. Their bodies are still empty.
    pub fn of(
        context: &Context<'_>,
        program: &Program,
        flow: &Flow,
        exported: &BTreeSet<Range>,
        namer: &mut Namer,
    ) -> Self {
        let paragraphs = &program.paragraphs;
        let mut units: BTreeSet<Unit> = flow.plans.values().flat_map(Plan::units).collect();
        let mut pending: Vec<Unit> = units.iter().copied().collect();
        while let Some(unit) = pending.pop() {
            if let Unit::Region(id) = unit {
                pending.extend(flow.regions[id].calls().filter(|&called| units.insert(called)));
            }
        }
        let stands_alone =
            |id: &ParagraphId| !paragraphs[*id].implicit && !flow.exits[*id].is_empty && !flow.homes.contains_key(id);
        units.extend((0..paragraphs.len()).filter(stands_alone).map(Unit::Paragraph));
        let is_short = |plan: &Plan| matches!(plan, Plan::Chain(units) if units.len() <= 1);
        let ranges = flow
            .plans
            .iter()
            .filter(|(range, plan)| exported.contains(range) || !program.starts_with(**range) && !is_short(plan));
        let ranges = ranges.map(|(&range, _)| (range.first, Subject::Range(range)));
        let parts = flow
            .plans
            .iter()
            .flat_map(|(&range, plan)| Subject::parts_of(range, plan).into_iter().map(move |part| (range.first, part)));
        let head = |unit: Unit| match unit {
            Unit::Paragraph(id) => id,
            Unit::Region(id) => flow.regions[id].head,
        };
        let mut subjects: Vec<(ParagraphId, Subject)> =
            units.iter().map(|&unit| (head(unit), Subject::Unit(unit))).chain(ranges).chain(parts).collect();
        subjects
            .sort_by_key(|&(first, subject)| (first, matches!(subject, Subject::Unit(Unit::Paragraph(_))), subject));
        let titles: Vec<Title> =
            subjects.iter().map(|&(first, subject)| Title::of(program, flow, first, subject)).collect();
        let mut wanted: HashMap<&str, usize> = HashMap::new();
        titles.iter().for_each(|title| *wanted.entry(&title.names.0).or_default() += 1);
        let mut methods = Self::default();
        for ((first, subject), title) in subjects.into_iter().zip(&titles) {
            let wishes = [title.names.0.clone(), title.names.1.clone()];
            methods.ids.insert(subject, methods.list.len());
            methods.list.push(Method {
                subject,
                first,
                name: namer.choose(&wishes[usize::from(wanted[&*title.names.0] > 1)..]),
                title: format!("{}, {}", title.text, context.line_of(paragraphs[title.paragraph].span)),
                mark: context.mark(paragraphs[title.paragraph].span),
                comments: Vec::new(),
                body: Vec::new(),
                fallible: matches!(subject, Subject::Range(range) if exported.contains(&range)),
                returns: match subject {
                    Subject::Unit(Unit::Paragraph(id)) if flow.exits[id].is_plain() => Returns::Nothing,
                    Subject::Unit(Unit::Paragraph(id)) if flow.exits[id].completes => Returns::OptionalParagraph,
                    Subject::Unit(Unit::Paragraph(_)) | Subject::Arms(..) => Returns::Paragraph,
                    Subject::Unit(Unit::Region(_)) | Subject::Range(_) => Returns::Nothing,
                },
                is_exported: matches!(subject, Subject::Range(range) if exported.contains(&range)),
                is_reachable: false,
                is_apart: false,
                parameters: Vec::new(),
            });
        }
        methods
    }

    pub fn id(&self, subject: Subject) -> Option<MethodId> {
        self.ids.get(&subject).copied()
    }

    /// Works out what each method takes and returns, from its body and those of the methods that it calls.
    /// `variables` starts with `run`, and `entry` is what the body of the program needs.
    pub fn complete(&mut self, variables: &[(Ident, TokenStream)], entry: &mut Needs) {
        let mut needs: Vec<Needs> = self.list.iter().map(|method| Needs::of(&method.body, variables)).collect();
        let mut callers = vec![Vec::new(); needs.len()];
        needs.iter().enumerate().for_each(|(id, it)| it.calls.iter().for_each(|&callee| callers[callee].push(id)));
        for id in recursive(&needs, &callers) {
            self.list[id].body.insert(0, Code::Line(quote!(run.check_stack()?;)));
            needs[id].fallible = true;
            needs[id].variables.insert(0);
        }
        for (method, needs) in self.list.iter().zip(&mut needs).filter(|it| it.0.is_exported) {
            needs.fallible = method.fallible;
            needs.variables.insert(0);
        }
        let mut pending: Vec<MethodId> = (0..needs.len()).collect();
        while let Some(id) = pending.pop() {
            let (fallible, used) = (needs[id].fallible, needs[id].variables.clone());
            for &caller in &callers[id] {
                if fallible && !needs[caller].fallible || !used.is_subset(&needs[caller].variables) {
                    needs[caller].fallible |= fallible;
                    needs[caller].variables.extend(&used);
                    pending.push(caller);
                }
            }
        }
        entry.variables.extend(entry.calls.iter().flat_map(|&id| &needs[id].variables));
        let exported = (0..needs.len()).filter(|&id| self.list[id].is_exported);
        let mut pending: Vec<MethodId> = entry.calls.iter().copied().chain(exported).collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut self.list[id].is_reachable, true) {
                pending.extend(&needs[id].calls);
            }
        }
        for (method, needs) in self.list.iter_mut().zip(needs) {
            method.fallible = needs.fallible;
            if method.returns == Returns::Paragraph
                && (!diverges(&method.body) || has_jump(&method.body, &Jump::Return))
            {
                method.returns = Returns::OptionalParagraph;
            }
            method.parameters = needs.variables.into_iter().map(|index| variables[index].clone()).collect();
        }
    }
}

/// The methods that lie on a cycle of calls, or between two.
fn recursive(needs: &[Needs], callers: &[Vec<MethodId>]) -> BTreeSet<MethodId> {
    let mut left: BTreeSet<MethodId> = (0..needs.len()).collect();
    let mut pending: Vec<MethodId> = left.iter().copied().collect();
    while let Some(id) = pending.pop() {
        let is_loose = !needs[id].calls.iter().any(|callee| left.contains(callee))
            || !callers[id].iter().any(|caller| left.contains(caller));
        if is_loose && left.remove(&id) {
            pending.extend(needs[id].calls.iter().chain(&callers[id]).filter(|other| left.contains(other)));
        }
    }
    left
}

/// What a method is called, in Rust and in its doc comment.
struct Title {
    /// Without number prefixes, and with them.
    names: (String, String),
    text: String,
    paragraph: ParagraphId,
}

impl Title {
    fn of(program: &Program, flow: &Flow, first: ParagraphId, subject: Subject) -> Self {
        let paragraphs = &program.paragraphs;
        let names = |id: ParagraphId| procedure_names(program.aliases.of(&paragraphs[id].name));
        let title = |paragraph: ParagraphId, suffix: &str, note: &str| {
            let (short, whole) = names(paragraph);
            let section = paragraphs[paragraph].section.filter(|&header| header != paragraph && short == whole);
            let whole = section.map_or(whole, |header| format!("{}_{short}", names(header).0));
            let kind = if paragraphs[paragraph].section_end.is_some() { " SECTION" } else { "" };
            let text = match &paragraphs[paragraph] {
                paragraph if paragraph.is_opening() => "The statements before the first paragraph".into(),
                Paragraph { name, .. } => quoted(&format!("{name}{kind}")),
            };
            Self { names: (short + suffix, whole + suffix), text: text + note, paragraph }
        };
        let section = paragraphs[first].section.and_then(|header| {
            Some((header, flow.plans.get(&Range { first: header, last: paragraphs[header].section_end? })?))
        });
        match subject {
            Subject::Range(range) if paragraphs[first].section_end == Some(range.last) || range.last == first => {
                title(first, "", "")
            }
            Subject::Range(range) => {
                let last = (first..=range.last)
                    .rfind(|&id| !flow.exits[id].is_empty)
                    .filter(|&last| last != first)
                    .unwrap_or(range.last);
                let note = format!(" through {}", quoted(&paragraphs[range.last].name));
                title(first, &format!("_through_{}", names(last).0), &note)
            }
            Subject::Arms(_, first, last) => {
                let Self { names: (_, whole), text, .. } = title(first, "", "");
                let name = format!("dispatch_from_{whole}");
                let text = format!("The dispatcher from {text} to {}", quoted(&paragraphs[last].name));
                Self { names: (name.clone(), name), text, paragraph: first }
            }
            Subject::Unit(unit) => match section {
                Some((header, Plan::Chain(units))) if units[..] == [unit] => title(header, "", ""),
                _ if matches!(unit, Unit::Region(_)) && flow.exits[first].is_plain() => {
                    title(first, "_loop", " and the loop that it starts")
                }
                Some((header, _)) if header == first => title(first, "_start", ", up to its first paragraph"),
                _ => title(first, "", ""),
            },
        }
    }
}

impl Method {
    pub fn call(&self) -> TokenStream {
        let (name, arguments) = (&self.name, self.parameters.iter().map(|parameter| &parameter.0));
        let next = matches!(self.subject, Subject::Arms(..)).then(|| ident("next"));
        let arguments = arguments.chain(&next);
        quote!(self.#name(#(#arguments),*))
    }

    pub fn tokens(&self, methods: &[Method]) -> TokenStream {
        let body = Renderer::new(methods, self.fallible, self.returns).tail(&self.body);
        let value = match self.returns {
            Returns::Nothing => quote!(()),
            Returns::OptionalParagraph => quote!(Option<Paragraph>),
            Returns::Paragraph => quote!(Paragraph),
        };
        let result = if self.fallible {
            Some(quote!(-> Result<#value, Stop>))
        } else {
            (self.returns != Returns::Nothing).then(|| quote!(-> #value))
        };
        let mut lints =
            Vec::from_iter((!self.is_reachable).then(|| quote!(dead_code, reason = "no statement leads here")));
        let name = self.name.to_string();
        let next = matches!(self.subject, Subject::Arms(..)).then(|| match self.body.last() {
            Some(Code::Loop { .. }) => quote!(, mut next: Paragraph),
            _ => quote!(, next: Paragraph),
        });
        if self.parameters.len() + usize::from(next.is_some()) > 6 {
            lints.push(quote!(clippy::too_many_arguments));
        }
        if ["to_", "into_", "from_"].iter().any(|prefix| name.starts_with(prefix)) {
            lints.push(quote!(clippy::wrong_self_convention));
        }
        if self.is_exported {
            lints.push(quote!(unused_variables));
        }
        let (comments, doc, name) = (print::attributes(&self.comments), print::doc(&self.title), ident(&name));
        let (names, types): (Vec<_>, Vec<_>) = self.parameters.iter().cloned().unzip();
        let visibility = self.is_exported.then(|| quote!(pub(crate)));
        let mark = self.mark;
        let inlining = self.is_apart.then(|| quote!(#[inline(never)]));
        quote! {
            #comments
            #mark
            #doc
            #(#[allow(#lints)])*
            #inlining
            #visibility fn #name(&mut self #(, #names: #types)* #next) #result { #body }
        }
    }
}
