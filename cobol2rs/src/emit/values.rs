//! Numeric and alphanumeric expressions.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::code::{Binding, Rust};
use super::literals;
use super::names::ident;
use super::paths::{Data, Form, Use};
use super::shapes::Holding;
use super::writer::{Writer, changes_run};
use crate::dialect::Checks;
use crate::model::intrinsics::Intrinsic;
use crate::model::{Argument, Expr, FileFact, Host, Listed, LocalKind, Operator, PiecePart, Routine};

/// A text larger than this is copied to the heap, and not to the stack.
const LARGEST_COPY: u32 = 1024;

/// What Rust type a number has, as far as operators care.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// An integer literal.
    Literal,
    /// `usize` or `i64`, which can only stand on the right of an operator.
    Integer,
    /// A field or a literal of the runtime, which is `Copy`.
    Field,
    /// A `Number` or a `Quotient` that has just been worked out.
    Result,
    /// A variable that holds one, and is needed again.
    Kept,
}

struct Numeric {
    rust: Rust,
    kind: Kind,
}

impl Numeric {
    fn new(kind: Kind, tokens: TokenStream) -> Self {
        Self { rust: Rust::atom(tokens), kind }
    }

    /// As one of the runtime's types, which have every operator.
    fn of_runtime(self) -> Rust {
        let rust = &self.rust;
        match self.kind {
            Kind::Literal => Rust::atom(quote!(dec!(#rust))),
            Kind::Integer => rust.dot(quote!(number())),
            Kind::Kept => rust.dot(quote!(clone())),
            Kind::Field | Kind::Result => self.rust,
        }
    }
}

/// Whether the value is a fraction that may have no end as a decimal, so that cutting it can show.
fn is_inexact(value: &Expr) -> bool {
    let terminates = |divisor: &Expr| {
        let Expr::Number(number) = divisor else { return false };
        let mut rest = number.units.unsigned_abs();
        for factor in [2, 5] {
            while rest > 1 && rest.is_multiple_of(factor) {
                rest /= factor;
            }
        }
        rest == 1
    };
    match value {
        Expr::Binary(left, Operator::Divide, right) => is_inexact(left) || !terminates(right),
        Expr::Binary(left, Operator::Add | Operator::Subtract, right) => is_inexact(left) != is_inexact(right),
        Expr::Negated(value) => is_inexact(value),
        Expr::Local(local) => local.kind == LocalKind::Quotient,
        _ => false,
    }
}

fn call_of(routine: &Routine, arguments: &[TokenStream]) -> TokenStream {
    let path = routine.name.split("::").map(ident);
    let call = quote!(#(#path)::*(#(#arguments),*));
    match routine.host {
        Host::New(variable) => {
            let variable = ident(variable);
            quote!(let mut #variable = #call)
        }
        Host::Value(variable) => {
            let variable = ident(variable);
            quote!(let #variable = #call)
        }
        Host::Local(variable) => {
            let variable = ident(variable);
            quote!(#variable.#call)
        }
        Host::Part(part) => {
            let part = ident(part);
            quote!(run.#part.#call)
        }
        Host::Free => call,
        Host::Run | Host::Method => quote!(run.#call),
    }
}

impl Writer<'_> {
    /// A number, for a parameter that is `impl Numeric`.
    pub fn number(&mut self, value: &Expr) -> TokenStream {
        let number = self.guarded(value);
        if number.kind == Kind::Kept { number.rust.prefixed(quote!(&)).tokens } else { number.rust.tokens }
    }

    /// A number, for the left of a comparison or as the receiver of a method.
    pub fn runtime_number(&mut self, value: &Expr) -> Rust {
        let number = self.guarded(value);
        if number.kind == Kind::Kept { number.rust } else { number.of_runtime() }
    }

    /// A number, for the right of a comparison.
    pub fn compared_number(&mut self, value: &Expr) -> Rust {
        self.guarded(value).rust
    }

    /// A number, for a parameter that is an `i64`.
    pub fn int(&mut self, value: &Expr) -> TokenStream {
        match self.guarded(value) {
            Numeric { rust, kind: Kind::Literal } => rust.tokens,
            Numeric { rust, kind: Kind::Kept } => quote!(#rust.clone().int()),
            Numeric { rust, .. } => rust.dot(quote!(int())).tokens,
        }
    }

    /// A number, as a `Number`.
    pub fn owned_number(&mut self, value: &Expr) -> TokenStream {
        match self.guarded(value) {
            number if matches!(value, Expr::Function(..)) && number.kind == Kind::Result => number.rust.tokens,
            number if number.kind == Kind::Integer => number.of_runtime().tokens,
            number => number.of_runtime().dot(quote!(number())).tokens,
        }
    }

    fn guarded(&mut self, value: &Expr) -> Numeric {
        if !self.conflicts(value) {
            return self.numeric(value);
        }
        let Numeric { rust, kind } = self.released(|this| this.numeric(value));
        Numeric { rust: self.hoist(value, rust.tokens), kind }
    }

    fn numeric(&mut self, value: &Expr) -> Numeric {
        match value {
            Expr::Field(place) => Numeric { rust: self.path(place, None, Use::Read).value(), kind: Kind::Field },
            Expr::Number(number) => match literals::small_integer(*number) {
                Some(tokens) => Numeric {
                    rust: Rust::new(if number.units < 0 { Binding::Prefix } else { Binding::Atom }, tokens),
                    kind: Kind::Literal,
                },
                None => Numeric::new(Kind::Field, literals::decimal(*number)),
            },
            Expr::DeEdited(place) => {
                Numeric { rust: self.path(place, None, Use::Read).dot(quote!(value())), kind: Kind::Result }
            }
            Expr::Binary(left, operator, right) => self.binary(left, *operator, right),
            Expr::Negated(value) => {
                Numeric { rust: self.operand(value, false).of_runtime().prefixed(quote!(-)), kind: Kind::Result }
            }
            Expr::Length(text) => Numeric { rust: self.unguarded_text(text).dot(quote!(len())), kind: Kind::Integer },
            Expr::Capacity(table) => {
                Numeric { rust: self.path(table, None, Use::Read).dot(quote!(capacity())), kind: Kind::Integer }
            }
            Expr::AddressOf(place) => {
                let handle = self.handle(place.item);
                let is_whole =
                    self.model[place.item].offset == 0 && place.subscripts.is_empty() && place.part.is_none();
                let part = (!is_whole).then(|| self.text_at(place, false, Use::Read).reference());
                Numeric::new(
                    Kind::Integer,
                    part.map_or(quote!(#handle.address()), |part| quote!(run.address_of(#handle, #part))),
                )
            }
            Expr::AddressOfProgram(callee) => Numeric::new(Kind::Integer, self.program_address(callee)),
            Expr::Function(intrinsic, arguments) => Numeric::new(Kind::Result, self.function(intrinsic, arguments)),
            Expr::Routine(routine, arguments) => Numeric::new(Kind::Integer, self.routine(routine, arguments)),
            Expr::File(file, FileFact::Handle) => {
                let file = self.file(*file);
                Numeric::new(Kind::Integer, quote!(&#file))
            }
            Expr::File(file, fact) => {
                let method = ident(match fact {
                    FileFact::RecordLength => "record_length",
                    FileFact::RecordNumber => "record_number",
                    FileFact::LinageCounter | FileFact::Handle => "linage_counter",
                });
                let file = self.file(*file);
                Numeric::new(Kind::Integer, quote!(#file.#method()))
            }
            Expr::Piece(_) => Numeric::new(Kind::Integer, quote!(piece.text.len())),
            Expr::Local(local) => {
                let name = self.local(local);
                Numeric::new(if local.kind == LocalKind::Integer { Kind::Integer } else { Kind::Kept }, quote!(#name))
            }
            _ => Numeric::new(Kind::Literal, quote!(0)),
        }
    }

    /// The handle of the shared record that `item` lies in.
    pub fn handle(&mut self, item: crate::model::ItemId) -> TokenStream {
        let name = self.variable(self.model.area_of(item));
        quote!(self.#name)
    }

    fn operand(&mut self, value: &Expr, cut: bool) -> Numeric {
        let operand = if changes_run(value) { self.guarded(value) } else { self.numeric(value) };
        match value {
            Expr::Local(_) if cut => Numeric { rust: operand.of_runtime().dot(quote!(number())), kind: Kind::Result },
            _ if cut => Numeric { rust: operand.rust.dot(quote!(cut())), kind: Kind::Result },
            Expr::Field(_) if self.model.profile.checks == Checks::All => {
                Numeric { rust: operand.rust.dot(quote!(checked())), kind: Kind::Field }
            }
            _ => operand,
        }
    }

    /// A quotient stays exact where cutting it 38 places on, as the compiler did, cannot change what is stored.
    fn binary(&mut self, left: &Expr, operator: Operator, right: &Expr) -> Numeric {
        let is_cut = |value| is_inexact(value) && !self.model.profile.extensions.exact_quotients;
        let (inexact_left, inexact_right) = (is_cut(left), is_cut(right));
        let (symbol, binding, cuts) = match operator {
            Operator::Add => (quote!(+), Binding::Sum, [inexact_left && inexact_right; 2]),
            Operator::Subtract => (quote!(-), Binding::Sum, [inexact_left && inexact_right; 2]),
            Operator::Multiply => (quote!(*), Binding::Product, [inexact_left, inexact_right]),
            Operator::Divide => (quote!(/), Binding::Product, [false, inexact_right]),
            Operator::Power => {
                let (base, exponent) = (self.operand(left, false).of_runtime(), self.operand(right, false));
                let exponent = if exponent.kind == Kind::Kept { exponent.of_runtime() } else { exponent.rust };
                let is_strict = self.model.profile.standard == crate::dialect::Standard::Cobol74
                    && right.whole().is_none_or(|whole| whole <= 0);
                let method = if is_strict { quote!(strict_pow) } else { quote!(pow) };
                return Numeric { rust: base.dot(quote!(#method(#exponent))), kind: Kind::Result };
            }
        };
        let (left, right) = (self.operand(left, cuts[0]), self.operand(right, cuts[1]));
        let is_plain = |number: &Numeric| matches!(number.kind, Kind::Literal | Kind::Integer);
        let left = if left.kind == Kind::Literal && !is_plain(&right) { left.rust } else { left.of_runtime() };
        let right = if right.kind == Kind::Kept { right.of_runtime() } else { right.rust };
        let (left, right) =
            (left.at(binding), right.at(if binding == Binding::Sum { Binding::Product } else { Binding::Prefix }));
        Numeric { rust: Rust::new(binding, quote!(#left #symbol #right)), kind: Kind::Result }
    }

    /// Some text, which is copied first if the statement holds what it lies in.
    pub fn text(&mut self, value: &Expr) -> Data {
        if self.conflicts(value) { self.text_copy(value) } else { self.unguarded_text(value) }
    }

    /// A variable that holds some text, and borrows nothing.
    pub fn text_copy(&mut self, value: &Expr) -> Data {
        let copy = self.released(|this| this.owned_text(value));
        Data { rust: self.hoist(value, copy), form: Form::Place }
    }

    pub fn owned_text(&mut self, value: &Expr) -> TokenStream {
        let data = self.unguarded_text(value);
        let is_small = value
            .place()
            .is_some_and(|place| self.model[place.item].size <= LARGEST_COPY && !self.model[place.item].any_length);
        match data.form {
            Form::Owned | Form::Literal | Form::Figurative => data.rust.tokens,
            Form::Place | Form::Parameter if is_small && value.place().is_some_and(|place| place.length.is_none()) => {
                data.value().tokens
            }
            _ => data.dot(quote!(copied())).tokens,
        }
    }

    fn unguarded_text(&mut self, value: &Expr) -> Data {
        let width = |value: &Expr| {
            if let Expr::Function(intrinsic, _) = value { intrinsic.width().map(literals::integer) } else { None }
        };
        match value {
            Expr::Field(place) | Expr::Bytes(place) => self.text_at(place, false, Use::Read),
            Expr::Text(text) => Data::new(Form::Literal, literals::text(text)),
            Expr::All(pattern) => Data::new(Form::Figurative, literals::figurative(pattern)),
            Expr::Digits(number) | Expr::Shown { value: number, .. } if let Some(width) = width(number) => {
                let number = self.number(number);
                Data::new(Form::Owned, quote!(function::padded(#number, #width)))
            }
            Expr::Digits(number) if let Expr::Field(place) = &**number => {
                self.path(place, None, Use::Read).then(Form::Owned, quote!(digits()))
            }
            Expr::Digits(number) => {
                let number = self.number(number);
                Data::new(Form::Owned, quote!(function::digits(#number)))
            }
            Expr::Shown { value, decimal_comma } => {
                let number = self.number(value);
                Data::new(Form::Owned, quote!(function::shown(#number, #decimal_comma)))
            }
            Expr::Function(intrinsic, arguments) => Data::new(Form::Owned, self.function(intrinsic, arguments)),
            Expr::PartOf(text, part) => {
                let text = self.unguarded_text(text);
                self.part_of(&text, part, Use::Read)
            }
            Expr::Routine(routine, arguments) => Data::new(Form::Owned, self.routine(routine, arguments)),
            Expr::Piece(PiecePart::Delimiter) => Data::new(Form::Reference, quote!(piece.delimiter)),
            Expr::Piece(_) => Data::new(Form::Reference, quote!(piece.text)),
            Expr::Local(local) => {
                let name = self.local(local);
                Data::new(Form::Place, quote!(#name))
            }
            _ => Data::new(Form::Figurative, quote!(ZEROS)),
        }
    }

    /// A number or some text, whichever it is.
    pub fn value(&mut self, value: &Expr) -> TokenStream {
        if self.model.is_number(value) { self.number(value) } else { self.text(value).argument() }
    }

    pub fn routine(&mut self, routine: &Routine, arguments: &[Expr]) -> TokenStream {
        self.findings.features.extend(routine.feature);
        if let (Host::Method, [Expr::Routine(inner, first), rest @ ..]) = (routine.host, arguments) {
            let (receiver, name) = (self.routine(inner, first), ident(routine.name));
            let rest: Vec<TokenStream> = rest.iter().map(|argument| self.value(argument)).collect();
            return quote!(#receiver.#name(#(#rest),*));
        }
        let is_apart = !routine.takes_run && matches!(routine.host, Host::Local("form") | Host::Free);
        let arguments = arguments.iter().map(|it| if is_apart { self.value(it) } else { self.argument_of_run(it) });
        let arguments: Vec<TokenStream> = routine.takes_run.then(|| quote!(run)).into_iter().chain(arguments).collect();
        call_of(routine, &arguments)
    }

    /// A call of a routine that stores in `place`.
    pub fn fill(&mut self, routine: &Routine, place: &crate::model::Place) -> TokenStream {
        call_of(routine, &[self.target(place).reference_mut()])
    }

    /// An argument of a method that may change the run unit, and so cannot be given a reference into it.
    pub fn argument_of_run(&mut self, value: &Expr) -> TokenStream {
        let lies_in_run = value.place().is_some_and(|place| self.holding(place.item) == Holding::Shared);
        if lies_in_run && !self.model.is_number(value) {
            self.text(value).dot(quote!(copied())).tokens
        } else {
            self.value(value)
        }
    }

    fn function(&mut self, intrinsic: &Intrinsic, arguments: &[Argument]) -> TokenStream {
        self.findings.features.extend(intrinsic.feature);
        let collates = matches!(arguments.first(), Some(Argument::Alphabet(_)));
        let name = format_ident!("{}{}", intrinsic.rust, if collates { "_in" } else { "" });
        let arguments = arguments.iter().map(|argument| self.argument(argument));
        let arguments: Vec<TokenStream> =
            intrinsic.takes_run.then(|| quote!(run)).into_iter().chain(arguments).collect();
        quote!(function::#name(#(#arguments),*))
    }

    fn argument(&mut self, argument: &Argument) -> TokenStream {
        match argument {
            Argument::One(value) => self.value(value),
            Argument::Optional(value) => {
                value.as_ref().map(|value| self.element(value)).map_or(quote!(None), |value| quote!(Some(#value)))
            }
            Argument::List(list) => self.list(list),
            Argument::Flag(flag) => quote!(#flag),
            Argument::Byte(byte) => literals::byte(*byte),
            Argument::Alphabet(alphabet) => Rust::atom(self.alphabet(*alphabet)).prefixed(quote!(&)).tokens,
        }
    }

    /// A `Number` or a `&[u8]`.
    fn element(&mut self, value: &Expr) -> TokenStream {
        if self.model.is_number(value) {
            self.owned_number(value)
        } else {
            self.text(value).rust.dot(quote!(characters())).tokens
        }
    }

    fn list(&mut self, list: &[Listed]) -> TokenStream {
        let runs = list.chunk_by(|a, b| a.counters.is_empty() && b.counters.is_empty()).map(|run| {
            let values: Vec<TokenStream> = run.iter().map(|listed| self.element(&listed.value)).collect();
            let Some(((innermost, count), outer)) = run[0].counters.split_last() else { return quote!([#(#values),*]) };
            let (counter, count, value) = (self.local(innermost), self.int(count), &values[0]);
            outer.iter().rev().fold(quote!((1..=#count).map(|#counter| #value)), |inner, (counter, count)| {
                let (counter, count) = (self.local(counter), self.int(count));
                quote!((1..=#count).flat_map(|#counter| #inner.collect::<Vec<_>>()))
            })
        });
        runs.reduce(|first, next| quote!(std::iter::chain(#first, #next))).unwrap_or_default()
    }
}
