//! The way from `self` to an item.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::code::Rust;
use super::literals;
use super::names::ident;
use super::shapes::{Holding, Struct, is_wrapped_element};
use super::writer::{Base, Writer};
use crate::model::{Expr, ItemId, Local, LocalKind, Part, Place, Shape};

/// What kind of Rust expression stands for some data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Place,
    /// A place that is a `Box` of the data.
    Boxed,
    Reference,
    /// A variable that is a `&mut`.
    Parameter,
    /// A temporary that derefs to text.
    Owned,
    /// A string or a byte string.
    Literal,
    Figurative,
}

#[derive(Clone, Debug)]
pub struct Data {
    pub rust: Rust,
    pub form: Form,
}

impl Data {
    pub fn new(form: Form, tokens: TokenStream) -> Self {
        Self { rust: Rust::atom(tokens), form }
    }

    /// The data with a method or a field after it.
    pub fn dot(&self, suffix: TokenStream) -> Rust {
        let rust = &self.rust;
        match self.form {
            Form::Literal | Form::Figurative => Rust::atom(quote!(Text::new(#rust.characters()).#suffix)),
            _ => rust.dot(suffix),
        }
    }

    pub fn then(&self, form: Form, suffix: TokenStream) -> Self {
        Self { rust: self.dot(suffix), form }
    }

    /// The data itself: to be copied, compared, or changed with an operator.
    pub fn value(&self) -> Rust {
        let rust = &self.rust;
        match self.form {
            Form::Place => rust.clone(),
            Form::Literal | Form::Figurative => Rust::atom(quote!(Text::new(#rust.characters()))).prefixed(quote!(*)),
            Form::Boxed | Form::Reference | Form::Parameter | Form::Owned => rust.prefixed(quote!(*)),
        }
    }

    /// The right side of a comparison, which may be anything alphanumeric.
    pub fn comparand(&self) -> Rust {
        if self.form == Form::Parameter { self.value() } else { self.rust.clone() }
    }

    /// For a parameter that is `impl Alphanumeric`.
    pub fn argument(&self) -> TokenStream {
        if matches!(self.form, Form::Owned | Form::Figurative) { self.rust.tokens.clone() } else { self.reference() }
    }

    pub fn reference(&self) -> TokenStream {
        match self.form {
            Form::Reference | Form::Literal => self.rust.tokens.clone(),
            Form::Parameter => self.rust.prefixed(quote!(&*)).tokens,
            Form::Place | Form::Boxed | Form::Owned | Form::Figurative => self.rust.prefixed(quote!(&)).tokens,
        }
    }

    pub fn reference_mut(&self) -> TokenStream {
        if matches!(self.form, Form::Reference | Form::Parameter) {
            self.rust.tokens.clone()
        } else {
            self.rust.prefixed(quote!(&mut)).tokens
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Read,
    Change,
}

impl Use {
    /// `name`, or `name_mut`.
    pub fn method(self, name: impl std::fmt::Display) -> Ident {
        format_ident!("{name}{}", if self == Self::Change { "_mut" } else { "" })
    }
}

enum Step {
    Field(Ident),
    View(Ident),
    Subscript,
    /// Of a table whose elements share bytes.
    HalfSubscript,
    /// One of a run of fillers that is written as a table.
    Row(usize),
}

impl Writer<'_> {
    /// The steps from an item's record to it, each with the struct that it leads to, if it does.
    fn steps(&self, item: ItemId) -> Vec<(Step, Option<Struct>)> {
        let (model, shapes) = (self.model, &self.context.shapes);
        let mut items: Vec<ItemId> = model.ancestry(item).collect();
        items.reverse();
        let mut steps = Vec::new();
        for id in items {
            let group = (model[id].shape == Shape::Group).then_some(Struct::Group(id));
            let leads_to = group.filter(|_| model[id].occurs.is_none());
            match (shapes.members.get(&id).cloned(), shapes.rows.get(&id)) {
                (_, Some((first, row))) => {
                    steps.extend([(Step::Field(shapes.members[first].clone()), None), (Step::Row(*row), None)])
                }
                (Some(name), _) if model[id].is_view() => steps.push((Step::View(name), leads_to)),
                (Some(name), _) if model[id].parent.is_some() || shapes.is_wrapped(model, id) => {
                    steps.push((Step::Field(name), leads_to))
                }
                _ => {}
            }
            if model[id].occurs.is_some() {
                steps.push((
                    if model[id].is_half_table() { Step::HalfSubscript } else { Step::Subscript },
                    group.or(Some(Struct::Element(id))),
                ));
            }
            if is_wrapped_element(model, id) {
                steps.push((Step::Field(ident("value")), None));
            }
        }
        steps
    }

    /// The whole of a record's storage.
    pub fn area(&mut self, area: ItemId) -> Data {
        let holding = self.holding(area);
        if holding == Holding::Register {
            return Data::new(Form::Place, quote!(run.return_code));
        }
        let name = self.variable(area);
        match holding {
            Holding::Boxed => Data::new(Form::Boxed, quote!(self.#name)),
            Holding::Shared => Data::new(Form::Place, quote!(run[self.#name])),
            Holding::Borrowed => Data::new(Form::Parameter, quote!(#name)),
            Holding::Inline | Holding::Register => Data::new(Form::Place, quote!(self.#name)),
        }
    }

    /// The way to the item of `place`, or only as far as the struct `stop`. It leaves out the length and the part.
    pub fn path(&mut self, place: &Place, stop: Option<Struct>, how: Use) -> Data {
        if let Some(by) = &place.slide {
            return self.slid(place, by, how);
        }
        let steps = self.steps(place.item);
        let reaching = |goal: Struct| steps.iter().position(|step| step.1 == Some(goal)).map_or(0, |index| index + 1);
        let (mut data, from) = match self.base.clone() {
            _ if matches!(stop, Some(Struct::Program(_))) => return Data::new(Form::Parameter, quote!(self)),
            Base::Program if let Some(call) = &place.call => (self.invoke(call), 0),
            Base::Program if self.model[place.item].is_short_return_code() => {
                let method = how.method("short_return_code");
                (Data::new(Form::Reference, quote!(run.#method())), 0)
            }
            Base::Program => (self.area(self.model.area_of(place.item)), 0),
            Base::Struct(base, variable) => (Data::new(Form::Reference, quote!(#variable)), reaching(base)),
        };
        let mut subscripts = place.subscripts.iter();
        for (step, _) in &steps[from..stop.map_or(steps.len(), reaching)] {
            let subscript = match step {
                Step::Field(name) => {
                    data = data.then(Form::Place, quote!(#name));
                    continue;
                }
                Step::View(name) => {
                    let method = how.method(name);
                    data = data.then(Form::Reference, quote!(#method()));
                    continue;
                }
                Step::HalfSubscript => {
                    let Some(subscript) = subscripts.next() else { break };
                    let (method, subscript) = (how.method("at"), self.number(subscript));
                    data = data.then(
                        if how == Use::Change { Form::Reference } else { Form::Place },
                        quote!(#method(#subscript)),
                    );
                    continue;
                }
                Step::Row(row) => literals::integer(*row as u64),
                Step::Subscript => match subscripts.next() {
                    Some(subscript) => self.number(subscript),
                    None => break,
                },
            };
            let table = &data.rust;
            data = Data::new(Form::Place, quote!(#table[#subscript]));
        }
        data
    }

    /// An item that lies `by` bytes before the place that its description gives it.
    fn slid(&mut self, place: &Place, by: &Expr, how: Use) -> Data {
        let area = self.model.area_of(place.item);
        let (by, method) = (self.number(by), how.method("slid"));
        let bind = |(value, depth): (&Expr, usize)| {
            (self.int(value), Local { name: format!("at_{depth}"), kind: LocalKind::Integer })
        };
        let (values, locals): (Vec<_>, Vec<_>) = place.subscripts.iter().zip(1..).map(bind).unzip();
        let names: Vec<Ident> = locals.iter().map(|local| self.local(local)).collect();
        let unmoved = Place { subscripts: locals.into_iter().map(Expr::Local).collect(), ..Place::of(place.item) };
        let outer = std::mem::replace(&mut self.base, Base::Struct(Struct::Area(area), ident("record")));
        let member = self.path(&unmoved, None, Use::Read).reference();
        self.base = outer;
        let member = if names.is_empty() {
            quote!(|record| #member)
        } else {
            quote!({ #(let #names = #values;)* move |record| #member })
        };
        self.area(area).then(Form::Reference, quote!(#method(#by, #member)))
    }

    /// The item of a place that the statement changes.
    pub fn target(&mut self, place: &Place) -> Data {
        self.hold(place.item);
        self.path(place, None, Use::Change)
    }

    /// A place as text: at its current length, and cut to its part. With `raw`, as nothing but [`cobol_rt::Text`].
    pub fn text_at(&mut self, place: &Place, raw: bool, how: Use) -> Data {
        if how == Use::Change {
            self.hold(place.item);
        }
        let mut data = self.path(place, None, how);
        let is_number = self.model.is_number(&Expr::Field(Place::of(place.item)));
        let is_plain = self.model[place.item].description().is_none_or(|it| {
            !it.justified
                && it.category() != cobol_picture::Category::National
                && it.picture.digits == 0
                && it.category() != cobol_picture::Category::AlphanumericEdited
        });
        if let Some(length) = &place.length {
            let (method, length) = (how.method("leading"), self.number(length));
            data = data.then(Form::Reference, quote!(#method(#length)));
        } else if let Some(count) = place.count {
            let (method, count) = (how.method("occurring"), self.number(&Expr::field(count)));
            data = data.then(Form::Reference, quote!(#method(#count)));
        } else if is_number || raw && !is_plain && place.part.is_none() {
            let method = how.method("as_text");
            data = data.then(Form::Reference, quote!(#method()));
        }
        match &place.part {
            Some(part) => self.part_of(&data, part, how),
            None => data,
        }
    }

    pub fn part_of(&mut self, text: &Data, part: &Part, how: Use) -> Data {
        let (start, length) = (self.number(&part.start), part.length.as_ref().map(|length| self.number(length)));
        let (method, length) = (how.method(if length.is_some() { "part" } else { "rest" }), length.into_iter());
        text.then(Form::Reference, quote!(#method(#start #(, #length)*)))
    }

    /// The storage of a record, as what derefs to its bytes.
    pub fn area_bytes(&mut self, area: ItemId, how: Use) -> TokenStream {
        if how == Use::Change {
            self.hold(area);
        }
        let is_text = self.context.shapes.is_wrapped(self.model, area)
            || self.model[area].occurs.is_none() && !self.model.is_number(&Expr::field(area));
        let (data, method) = (self.area(area), how.method("as_text"));
        match how {
            _ if !is_text => data.dot(quote!(#method())).tokens,
            Use::Change => data.reference_mut(),
            Use::Read => data.reference(),
        }
    }

    /// A closure's worth of path: the type of the record that `item` lies in, and the item from a variable `record`.
    pub fn member_of_area(&mut self, item: ItemId) -> (TokenStream, TokenStream) {
        let area = self.model.area_of(item);
        let ty = self.area_type(area);
        let outer = std::mem::replace(&mut self.base, Base::Struct(Struct::Area(area), ident("record")));
        let subscripts = vec![Expr::integer(1); self.model.tables_of(item).len()];
        let member = self.path(&Place { subscripts, ..Place::of(item) }, None, Use::Read);
        self.base = outer;
        (ty, member.reference())
    }
}
