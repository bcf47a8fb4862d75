//! STRING, UNSTRING and INSPECT.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::{Code, Rust, Test};
use super::literals;
use super::names::ident;
use super::paths::{Data, Form, Use};
use super::writer::Writer;
use crate::model::{Class, Expr, Place, Scan, ScanKind, Stringing, Unstringing};

/// The call that makes a statement work on national characters, if its subject has them.
fn national(subject: Class) -> Option<TokenStream> {
    (subject == Class::NATIONAL).then(|| quote!(.national()))
}

impl Writer<'_> {
    pub fn string(&mut self, string: &Stringing) -> Vec<Code> {
        let target = self.text_at(&string.target, false, Use::Change);
        let pointer = string.pointer.as_ref().map(|pointer| self.number(&Expr::Field(pointer.clone())));
        let start = pointer.map_or(quote!(string()), |pointer| quote!(string_at(#pointer)));
        let national = national(self.model.class_of_place(&string.target));
        let mut chain = target.dot(quote!(#start #national));
        for (value, delimiter) in &string.parts {
            let (value, delimiter) =
                (self.text(value).argument(), delimiter.as_ref().map(|delimiter| self.text(delimiter).argument()));
            chain =
                chain.dot(delimiter.map_or(quote!(push(#value)), |delimiter| quote!(push_until(#value, #delimiter))));
        }
        let (mut codes, overflowed) = match (&string.pointer, &string.overflow) {
            (None, None) => return self.line(quote!(#chain;)),
            (None, Some(_)) => (Vec::new(), chain.dot(quote!(overflowed()))),
            (Some(_), None) => (self.line(quote!(let pointer = #chain.pointer();)), chain),
            (Some(_), Some(_)) => {
                (self.line(quote!(let (pointer, overflowed) = #chain.finish();)), Rust::atom(quote!(overflowed)))
            }
        };
        codes.extend(string.pointer.iter().flat_map(|pointer| self.assign(pointer, &quote!(pointer))));
        if let Some(branches) = &string.overflow {
            codes.extend(self.branching(Test { has_effect: true, ..Test::of(overflowed) }, branches));
        }
        codes
    }

    /// Text that stays borrowed after its statement, which a temporary cannot.
    fn lasting_text(&mut self, value: &Expr) -> Data {
        let text = self.text(value);
        let is_temporary = text.form == Form::Owned
            || matches!(value, Expr::PartOf(..))
            || matches!(value, Expr::All(pattern) if literals::figurative(pattern).into_iter().count() > 1);
        if is_temporary && !self.conflicts(value) { self.text_copy(value) } else { text }
    }

    pub fn unstring(&mut self, unstring: &Unstringing) -> Vec<Code> {
        let receivers =
            unstring.pieces.iter().flat_map(|piece| &piece.0).flat_map(|statement| statement.parts().places);
        receivers.chain(&unstring.pointer).chain(&unstring.tally).for_each(|place| self.hold(place.item));
        let source = self.lasting_text(&unstring.source);
        let delimiters = unstring.delimiters.iter().map(|(delimiter, repeats)| {
            let (kind, delimiter) =
                (ident(if *repeats { "all" } else { "one" }), self.lasting_text(delimiter).reference());
            quote!(Delimiter::#kind(#delimiter))
        });
        let delimiters: Vec<TokenStream> = delimiters.collect();
        let start = unstring
            .pointer
            .as_ref()
            .map(|pointer| self.released(|this| this.number(&Expr::Field(pointer.clone()))))
            .into_iter();
        let national = national(self.model.class_of(&unstring.source));
        let pieces = source.dot(quote!(unstring([#(#delimiters),*]) #national #(.starting_at(#start))*));
        let mut codes = self.line(quote!(let mut pieces = #pieces;));
        for (moves, length) in &unstring.pieces {
            let next = length.as_ref().map(|length| self.number(length)).map_or(quote!(next()), |length| {
                if unstring.is_counted { quote!(next_for(#length)) } else { quote!(next_of(#length)) }
            });
            codes.extend(self.settle());
            codes.push(Code::branch(
                Test::pattern(quote!(let Some(piece) = pieces.#next)),
                self.block(moves),
                Vec::new(),
            ));
        }
        codes.extend(unstring.pointer.iter().flat_map(|pointer| self.assign(pointer, &quote!(pieces.pointer()))));
        codes.extend(unstring.tally.iter().flat_map(|tally| self.add_to(tally, &quote!(pieces.tally()))));
        codes.extend(
            unstring
                .overflow
                .iter()
                .flat_map(|branches| self.branching(Test::of(Rust::atom(quote!(pieces.overflowed()))), branches)),
        );
        codes
    }

    fn add_to(&mut self, counter: &Place, amount: &TokenStream) -> Vec<Code> {
        let counter = self.numeric_target(counter).value();
        self.line(quote!(#counter += #amount;))
    }

    fn scan(&mut self, scan: &Scan, subject: Class) -> TokenStream {
        let kind = ident(match scan.kind {
            ScanKind::Characters => "characters",
            ScanKind::All => "all",
            ScanKind::Leading => "leading",
            ScanKind::Trailing => "trailing",
            ScanKind::First => "first",
        });
        let mut operand = |value: &Expr| self.text(value).reference();
        let (pattern, by) =
            (scan.pattern.as_ref().map(&mut operand), scan.replacement.as_ref().map(&mut operand).into_iter());
        let (sides, limits): (Vec<_>, Vec<_>) = scan
            .limits
            .iter()
            .map(|(before, limit)| (ident(if *before { "before" } else { "after" }), operand(limit)))
            .unzip();
        let national = national(subject);
        quote!(Scan::#kind(#pattern) #(.by(#by))* #(.#sides(#limits))* #national)
    }

    pub fn tally(&mut self, subject: &Expr, counts: &[(Place, Scan)]) -> Vec<Code> {
        let class = self.model.class_of(subject);
        if let [(counter, scan)] = counts {
            let counter = self.numeric_target(counter).value();
            let (subject, scan) = (self.text(subject), self.scan(scan, class));
            let count = subject.dot(quote!(tally(#scan)));
            return self.line(quote!(#counter += #count;));
        }
        let scans: Vec<TokenStream> = counts.iter().map(|count| self.scan(&count.1, class)).collect();
        let tally = self.text(subject).dot(quote!(tally_each([#(#scans),*])));
        let mut codes = self.line(quote!(let counts = #tally;));
        for (index, (counter, _)) in counts.iter().enumerate() {
            let index = Literal::usize_unsuffixed(index);
            codes.extend(self.add_to(counter, &quote!(counts[#index])));
        }
        codes
    }

    /// Calls a method that changes the characters of `subject`. Those of a signed number are its digits.
    fn inspect(&mut self, subject: &Place, call: impl FnOnce(&mut Self) -> TokenStream) -> Vec<Code> {
        let signed = self.model[subject.item].description().is_some_and(|description| description.picture.signed);
        let statement = if signed && self.model.class_of_place(subject) == Class::NUMERIC {
            let (target, call) = (self.target(subject), call(self));
            target.dot(quote!(change_digits(|digits| digits.#call)))
        } else {
            let (target, call) = (self.text_at(subject, false, Use::Change), call(self));
            target.dot(call)
        };
        self.line(quote!(#statement;))
    }

    pub fn replace(&mut self, subject: &Place, scans: &[Scan]) -> Vec<Code> {
        let class = self.model.class_of_place(subject);
        self.inspect(subject, |this| {
            let scans = scans.iter().map(|scan| this.scan(scan, class));
            quote!(replace([#(#scans),*]))
        })
    }

    pub fn convert(&mut self, subject: &Place, from: &Expr, to: &Expr, limits: &Scan) -> Vec<Code> {
        self.inspect(subject, |this| {
            if this.model.class_of_place(subject) == Class::NATIONAL {
                let (limits, from, to) = (this.scan(limits, Class::TEXT), this.text(from), this.text(to));
                let (from, to) = (from.argument(), to.argument());
                return quote!(convert_national(#limits, #from, #to));
            }
            let mut characters = |value: &Expr| match value {
                Expr::Text(text) | Expr::All(text) => literals::byte_string(text),
                _ => this.text(value).dot(quote!(characters())).tokens,
            };
            let (old, new) = (characters(from), characters(to));
            let table = if from.is_literal() && to.is_literal() {
                quote!(&const { Conversion::new(#old, #new) })
            } else {
                quote!(&Conversion::new(#old, #new))
            };
            let limits = (!limits.limits.is_empty()).then(|| this.scan(limits, Class::TEXT));
            limits.map_or(quote!(convert(#table)), |limits| quote!(convert_within(#limits, #table)))
        })
    }
}
