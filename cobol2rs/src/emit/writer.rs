//! What writing a module's statements keeps track of.
//!
//! There is one borrow rule. A statement first says what it borrows to change, with [`Writer::hold`]. Any operand
//! that would need the same is then read into a `let` before the statement.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::code::{Code, Rust};
use super::methods::Methods;
use super::names::{self, Namer, snake};
use super::outside::COPYBOOKS;
use super::procedure::Position;
use super::shapes::{Holding, Home, Struct};
use super::{Context, Findings};
use crate::analysis::Borrow;
use crate::model::{AlphabetId, Destination, Expr, FileId, ItemId, Local, Model, ProgramId};

/// What the paths to items start from.
#[derive(Clone)]
pub enum Base {
    Program,
    /// A struct within a record, which this variable refers to.
    Struct(Struct, Ident),
}

#[derive(PartialEq)]
enum Held {
    Run,
    Item(Borrow),
}

pub struct Writer<'a> {
    pub context: &'a Context<'a>,
    pub model: &'a Model,
    pub findings: &'a mut Findings,
    pub program: ProgramId,
    pub methods: &'a Methods,
    pub base: Base,
    pub position: Position<'a>,
    /// The `use` lines that the module needs, by their text.
    pub imports: BTreeMap<String, TokenStream>,
    /// The records and files of outer programs that this one uses.
    pub outer_areas: BTreeMap<ItemId, Ident>,
    pub outer_files: BTreeMap<FileId, Ident>,
    pub fields: Namer,
    /// The programs that a CALL by identifier can reach.
    pub callable: BTreeSet<Destination>,
    held: Vec<Held>,
    lets: Vec<(Ident, TokenStream)>,
    locals: Namer,
}

impl<'a> Writer<'a> {
    pub fn new(context: &'a Context<'a>, program: ProgramId, methods: &'a Methods, findings: &'a mut Findings) -> Self {
        let mut locals = Namer::reserving(names::LOCALS);
        let borrowed = context.model[program].received().map(|area| &context.shapes.variables[&area]);
        borrowed.for_each(|name| drop(locals.take(name.to_string())));
        Self {
            context,
            model: context.model,
            findings,
            program,
            methods,
            base: Base::Program,
            position: Position::default(),
            imports: BTreeMap::new(),
            outer_areas: BTreeMap::new(),
            outer_files: BTreeMap::new(),
            fields: context.shapes.namers[program.0].fields.clone(),
            callable: BTreeSet::new(),
            held: Vec::new(),
            lets: Vec::new(),
            locals,
        }
    }

    pub fn holding(&self, item: ItemId) -> Holding {
        self.context.shapes.holdings.get(&self.model.area_of(item)).copied().unwrap_or(Holding::Register)
    }

    pub fn may_lack_storage(&self, item: ItemId) -> bool {
        self.model[item].section == crate::model::Section::Linkage && self.holding(item) == Holding::Shared
    }

    fn held_for(&self, item: ItemId) -> Held {
        match self.holding(item) {
            Holding::Shared | Holding::Register => Held::Run,
            Holding::Inline | Holding::Boxed | Holding::Borrowed => Held::Item(Borrow::of(self.model, item)),
        }
    }

    /// Notes that the statement borrows `item` to change it.
    pub fn hold(&mut self, item: ItemId) {
        self.held.push(self.held_for(item));
    }

    /// Notes that the statement borrows the run unit to change it.
    pub fn hold_run(&mut self) {
        self.held.push(Held::Run);
    }

    /// Whether working out `value` needs something that the statement holds.
    pub fn conflicts(&self, value: &Expr) -> bool {
        let is_held = |wanted: Held| {
            self.held.iter().any(|held| match (held, &wanted) {
                (Held::Item(held), Held::Item(wanted)) => held.overlaps(wanted),
                _ => *held == wanted,
            })
        };
        value.any(|expr| match expr {
            _ if changes_run(expr) => true,
            Expr::Routine(..) => is_held(Held::Run),
            Expr::Function(intrinsic, _) => intrinsic.takes_run && is_held(Held::Run),
            _ => expr.place().filter(|place| place.call.is_none()).is_some_and(|place| {
                std::iter::once(place.item).chain(place.count).any(|item| is_held(self.held_for(item)))
            }),
        })
    }

    /// Runs `write` as if nothing were held, for what goes into a `let`.
    pub fn released<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let held = std::mem::take(&mut self.held);
        let written = write(self);
        self.held = held;
        written
    }

    /// Puts `tokens`, which is the Rust for `value`, into a `let` before the statement.
    pub fn hoist(&mut self, value: &Expr, tokens: TokenStream) -> Rust {
        let wish = match value {
            Expr::Function(intrinsic, _) => intrinsic.rust.into(),
            Expr::Digits(number) if let Some(place) = number.place() => snake(self.model[place.item].label()),
            _ => value.place().map_or("result".into(), |place| snake(self.model[place.item].label())),
        };
        self.hoist_as(wish, tokens)
    }

    /// Puts `tokens` into a `let` before the statement, which has the name `wish` if that is free.
    pub fn hoist_as(&mut self, wish: String, tokens: TokenStream) -> Rust {
        let mut namer = self.locals.clone();
        self.lets.iter().for_each(|earlier| drop(namer.take(earlier.0.to_string())));
        let name = namer.choose(&[wish.clone(), format!("{wish}_copy")]);
        self.lets.push((name.clone(), tokens));
        Rust::atom(quote!(#name))
    }

    /// Ends a statement's borrows, and gives the `let`s that must come before it.
    pub fn settle(&mut self) -> Vec<Code> {
        self.held.clear();
        self.lets.drain(..).map(|(name, value)| Code::Line(quote!(let #name = #value;))).collect()
    }

    /// A statement with its `let`s.
    pub fn line(&mut self, tokens: TokenStream) -> Vec<Code> {
        let mut codes = self.settle();
        codes.push(Code::Line(tokens));
        codes
    }

    pub fn has_lets(&self) -> bool {
        !self.lets.is_empty()
    }

    /// An expression with its `let`s, which then need a block.
    pub fn enclosed(&mut self, value: Rust) -> Rust {
        let (names, values): (Vec<_>, Vec<_>) = self.lets.drain(..).unzip();
        if names.is_empty() { value } else { Rust::atom(quote!({ #(let #names = #values;)* #value })) }
    }

    pub fn local(&self, local: &Local) -> Ident {
        let taken =
            |name: &str| self.model[self.program].received().any(|area| self.context.shapes.variables[&area] == name);
        names::ident(&if taken(&local.name) { format!("{}_local", local.name) } else { local.name.clone() })
    }

    pub fn import(&mut self, path: TokenStream) {
        self.imports.insert(path.to_string(), quote!(use #path;));
    }

    /// The name of a program's struct, which is imported if it is another's.
    pub fn program_type(&mut self, program: ProgramId) -> Ident {
        let name = self.context.shapes.types[&Struct::Program(program)].clone();
        if program != self.program && !self.import_from_outside(Destination::Program(program), &name) {
            let module = self.context.module_of(program);
            self.import(quote!(#module::#name));
        }
        name
    }

    /// The name of a struct of the record `area`, as the program's module can write it.
    pub fn record_type(&mut self, area: ItemId, kind: Struct) -> TokenStream {
        if self.model.reports.contains(&area) {
            self.import(quote!(cobol_rt::report::*));
            return quote!(Report);
        }
        let shapes = &self.context.shapes;
        let name = &shapes.types[&kind];
        match &shapes.homes[&area] {
            _ if matches!(self.base, Base::Struct(..)) => {}
            Home::Copybook(module) => {
                let copybooks = self.context.other_crate(COPYBOOKS, self.findings);
                if shapes.qualified.contains(&kind) {
                    return quote!(#copybooks::#module::#name);
                }
                self.import(quote!(#copybooks::#module::#name));
            }
            Home::Program(owner) if *owner == self.program => {}
            Home::Program(owner) => {
                let module = self.context.module_of(*owner);
                return quote!(#module::#name);
            }
        }
        quote!(#name)
    }

    pub fn alphabet(&mut self, alphabet: AlphabetId) -> TokenStream {
        let (name, owner) = (&self.context.shapes.alphabets[&alphabet], self.model[alphabet].owner);
        let module = self.context.module_of(owner);
        if owner == self.program { quote!(#name) } else { quote!(#module::#name) }
    }

    /// The field or parameter that holds a record.
    pub fn variable(&mut self, area: ItemId) -> Ident {
        let name = &self.context.shapes.variables[&area];
        if self.model[area].owner == self.program {
            return name.clone();
        }
        self.outer_areas.entry(area).or_insert_with(|| self.fields.take(name.to_string())).clone()
    }

    pub fn file(&mut self, file: FileId) -> TokenStream {
        let mut name = &self.context.shapes.files[&file];
        if self.model[file].owner != self.program {
            name = self.outer_files.entry(file).or_insert_with(|| self.fields.take(name.to_string()));
        }
        quote!(self.#name)
    }
}

/// Whether the expression itself needs `&mut Run`.
pub fn changes_run(expr: &Expr) -> bool {
    match expr {
        Expr::Function(intrinsic, _) => intrinsic.name == "RANDOM",
        Expr::AddressOfProgram(_) => true,
        Expr::Routine(routine, _) => routine.changes_run,
        _ => false,
    }
}
