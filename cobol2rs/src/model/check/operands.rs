//! Literals, references to data, and arithmetic expressions.

use cobol_picture::{Category, MAX_DIGITS, Usage};

use super::Checker;
use super::scope::{Named, words_of};
use crate::dialect::Standard;
use crate::model::{Class, Decimal, Expr, FileFact, ItemId, Operator, Part, Place};
use crate::source::Span;
use crate::syntax::{Node, Rule};

/// The most operands of one expression. Each nests the Rust one level deeper.
const MAX_PIECES: usize = 1_000;

/// Constants that are made of constants can double at each step.
const MAX_JOINED: usize = 65_535;

impl Checker<'_> {
    pub(super) fn operand(&mut self, node: &Node<'_>) -> Option<Expr> {
        match node.rule {
            Rule::number => self.number(node.text(), node.span()),
            Rule::text => Some(Expr::Text(node.bytes().into())),
            Rule::figurative => Some(self.figurative(node)),
            Rule::repeated => match self.constant(node.first())? {
                Expr::Text(text) => Some(Expr::All(text)),
                Expr::Number(number) => Some(Expr::All(number.digits().into())),
                other => Some(other),
            },
            Rule::joined => self.joined(node),
            Rule::function => self.function(node),
            Rule::attribute | Rule::offset_of | Rule::dm_status => self.b1000_operand(node),
            Rule::record_position => self.record_position(node),
            Rule::length_of if let Some(length) = self.whole_table_length(node.first()) => Some(length),
            Rule::length_of => self.length(node.first()).map(|length| self.greatest_length(length)),
            Rule::offset => self.offset(node),
            Rule::entry_name => self.address_of_program(node),
            Rule::address_of if node.first().rule == Rule::entry_name => self.operand(node.first()),
            Rule::address_of => self.place(node.first()).map(Expr::AddressOf),
            Rule::arithmetic => self.expression(&node.children),
            _ if self.hashtable(node).is_some() => self.hashtable_entry(node),
            _ => self.identifier(node),
        }
    }

    pub(super) fn number(&mut self, text: &str, span: Span) -> Option<Expr> {
        if let Some((digits, exponent)) = text.split_once('E') {
            let (digits, exponent) = self.within_float_range(digits, exponent, span);
            return self.scaled_number(digits, exponent, span);
        }
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let width = text.bytes().filter(u8::is_ascii_digit).count() as u32;
        self.require(width <= MAX_DIGITS, span, format!("a number may have at most {MAX_DIGITS} digits"))?;
        let Ok(units) = format!("{whole}{fraction}").parse() else { return self.refuse(span, "this is not a number") };
        Some(Expr::Number(Decimal { units, scale: fraction.len() as u32, width, signed: text.starts_with(['+', '-']) }))
    }

    /// A floating-point literal that has too many digits to be written out.
    fn scaled_number(&mut self, digits: &str, exponent: &str, span: Span) -> Option<Expr> {
        let places = self.number(exponent.trim_start_matches('-'), span)?;
        let operator = if exponent.starts_with('-') { Operator::Divide } else { Operator::Multiply };
        let power = Expr::binary(Expr::integer(10), Operator::Power, places);
        Some(Expr::binary(self.number(digits, span)?, operator, power))
    }

    fn figurative(&self, node: &Node<'_>) -> Expr {
        Expr::All(vec![match node.word().trim_end_matches('S') {
            "SPACE" => b' ',
            "QUOTE" if node.tokens[0].directed.quote_is_apostrophe => b'\'',
            "QUOTE" => b'"',
            "LOW-VALUE" => self.extreme_characters().0,
            "HIGH-VALUE" => self.extreme_characters().1,
            "NULL" => return Expr::Null,
            _ => return Expr::Zero,
        }])
    }

    fn literal_text(&mut self, node: &Node<'_>) -> Option<Vec<u8>> {
        match self.constant(node)? {
            Expr::Text(text) | Expr::All(text) => Some(text),
            Expr::Zero => Some(vec![b'0']),
            _ => self.refuse(node.span(), "only alphanumeric literals can be joined"),
        }
    }

    /// `LENGTH OF`, for which an item in a table needs no subscripts.
    pub(super) fn length(&mut self, node: &Node<'_>) -> Option<Expr> {
        let value = match self.meaning(node.first()) {
            Some(Named::Item(item)) if node.rule == Rule::identifier && node.children.len() == 1 => {
                let subscripts = vec![Expr::integer(1); self.model.tables_of(item).len()];
                Expr::Field(self.placed(item, subscripts))
            }
            _ => self.operand(node)?,
        };
        Some(match self.bytes(value) {
            Expr::Text(text) | Expr::All(text) => Expr::integer(text.len() as u64),
            // The item may have no storage yet, as when its length says how much to allocate.
            Expr::Field(place) | Expr::Bytes(place)
                if place.is_fixed()
                    && self.model[place.item].section == crate::model::Section::Linkage
                    && !self.model[place.item].any_length
                    && self.model[place.item].category() != Some(Category::National) =>
            {
                Expr::integer(self.model[place.item].size)
            }
            text => Expr::Length(Box::new(text)),
        })
    }

    /// An identifier, or just a qualified name.
    fn identifier(&mut self, node: &Node<'_>) -> Option<Expr> {
        let name = if node.rule == Rule::identifier { node.first() } else { node };
        let words = words_of(name);
        if self.meanings(&words).is_empty() {
            if words[0] == "LINAGE-COUNTER" {
                return self.linage_counter(name, words.get(1));
            }
            if let Some(value) = self.read_only_register(&words[0], node.tokens[0].directed) {
                let Some(part) = node.child(Rule::parentheses) else { return Some(value) };
                return Some(Expr::PartOf(Box::new(value), Box::new(self.part(part, None)?)));
            }
            if self.is_bare_function(&words[0]) || self.declared_function(&words[0]).is_some() {
                return self.function(node);
            }
        }
        match self.resolve(name)? {
            Named::Constant(value) if node.child(Rule::parentheses).is_none() => Some(value),
            Named::Item(item) | Named::Alias(item) | Named::Index(item, _) => {
                self.modified(item, node).map(|place| Expr::Field(self.within_record(place, node)))
            }
            other => self.mistaken(name, &other, "a data item"),
        }
    }

    fn linage_counter(&mut self, node: &Node<'_>, qualifier: Option<&String>) -> Option<Expr> {
        let files = self.model.nesting(self.program).flat_map(|program| &self.model[program].files).copied();
        let visible = files.filter(|&file| self.model[file].owner == self.program || self.model[file].global);
        let named = visible.filter(|&file| {
            self.model[file].linage.is_some() && qualifier.is_none_or(|name| *name == self.model[file].name)
        });
        match named.collect::<Vec<_>>()[..] {
            [file] => Some(Expr::File(file, FileFact::LinageCounter)),
            _ => self.refuse(node.span(), "LINAGE-COUNTER must belong to exactly one file with LINAGE"),
        }
    }

    /// An item without subscripts, at its current length.
    pub(super) fn place_of(&self, item: ItemId) -> Place {
        self.placed(item, Vec::new())
    }

    /// NEXT or START OF.
    fn offset(&mut self, node: &Node<'_>) -> Option<Expr> {
        match (self.scope().next_offset, node.child(Rule::qualified_name)) {
            (None, _) => self.refuse(node.span(), format!("{} can only stand in the VALUE of level 78", node.word())),
            (Some(next), None) => Some(Expr::integer(next)),
            (_, Some(name)) => self.item(name).map(|item| Expr::integer(self.offset_so_far(item))),
        }
    }

    /// `item` with the subscripts and reference modification that `node` has.
    pub(super) fn modified(&mut self, item: ItemId, node: &Node<'_>) -> Option<Place> {
        let mut lists: Vec<&Node<'_>> = node.all(Rule::parentheses).collect();
        let part = lists.pop_if(|last| last.has(":"));
        self.require(
            lists.len() <= 1 && !lists.iter().any(|list| list.has(":")),
            node.span(),
            "there are too many parentheses after this name",
        )?;
        let (tables, given) = (self.model.tables_of(item), lists.first().map_or(&[][..], |list| &list.children));
        if given.len() != tables.len() {
            let count = |count: usize| {
                ["no subscript".into(), "1 subscript".into(), format!("{count} subscripts")][count.min(2)].clone()
            };
            return self.refuse(
                node.span(),
                format!("`{}` takes {}, but has {}", node.text(), count(tables.len()), count(given.len())),
            );
        }
        let mut tables = tables.into_iter();
        let subscripts = self.each(given, |this, subscript| this.subscript(subscript, tables.next()?))?;
        let size = Some(self.model[item].size).filter(|_| !self.model[item].any_length);
        let part = part.map_or(Some(None), |part| self.part(part, size).map(|part| Some(Box::new(part))))?;
        let subscripts = self.within_counts(item, subscripts);
        Some(Place { part: self.in_bytes(item, part), ..self.placed(item, subscripts) })
    }

    fn subscript(&mut self, node: &Node<'_>, table: ItemId) -> Option<Expr> {
        if node.rule != Rule::arithmetic {
            return self.every_element(node, table);
        }
        let subscript = self.numeric(node).map(|value| self.rounded_if_floating(value))?;
        self.enforce_integer(node, "a subscript");
        let most = self.model[table].occurs.as_ref()?.most;
        if let Some(value) = subscript.whole().filter(|value| !(1..=most.into()).contains(value)) {
            self.warn(node.span(), format!("the subscript {value} is outside 1 to {most}"));
        }
        Some(subscript)
    }

    pub(super) fn part(&mut self, node: &Node<'_>, size: Option<u32>) -> Option<Part> {
        let starts: Vec<&Node<'_>> = node.children.iter().filter(|child| child.rule != Rule::part_length).collect();
        self.require(
            matches!(starts[..], [only] if only.rule == Rule::arithmetic),
            node.span(),
            "one position must stand before the colon",
        )?;
        let start = self.numeric(starts[0]).map(|value| self.rounded_if_floating(value))?;
        let length = self.optional(node, Rule::part_length, |this, length| this.numeric(length.first()))?;
        let length = length.map(|value| self.part_length(value, node));
        for bound in starts
            .iter()
            .copied()
            .chain(node.all(Rule::part_length).map(Node::first))
            .filter(|it| it.first().rule == Rule::number)
        {
            self.enforce_integer(bound, "a position or a length");
        }
        if let Some(size) = size.filter(|_| self.model.profile.extensions.clamps_parts) {
            return Some(self.clamped(start, length, size));
        }
        let (first, count) = (start.whole().unwrap_or(1), length.as_ref().and_then(Expr::whole).unwrap_or(1));
        self.require(first >= 1 && count >= 1, node.span(), "a position and a length must each be at least 1")?;
        if let Some(size) = size.filter(|&size| first.saturating_add(count) - 1 > size.into()) {
            return self.refuse(node.span(), format!("this part does not lie within the item's {size} bytes"));
        }
        Some(Part { start, length })
    }

    pub(super) fn place(&mut self, node: &Node<'_>) -> Option<Place> {
        match self.operand(node)? {
            Expr::Field(place) if place.call.is_none() => Some(place),
            _ => self.refuse(node.span(), format!("`{}` is not a data item that can be changed", node.shown())),
        }
    }

    /// A place that takes a value.
    pub(super) fn target(&mut self, node: &Node<'_>) -> Option<Place> {
        self.place(node).map(|place| self.receiving(place))
    }

    /// A group that holds its own count receives at its greatest length.
    pub(super) fn receiving(&self, mut place: Place) -> Place {
        let table = self.model.variable_table(place.item).and_then(|(table, _)| self.model[table].occurs.as_ref());
        if table.is_some_and(|occurs| occurs.is_unbounded) {
            return place;
        }
        let standard = self.model.profile.standard;
        let is_within =
            |count: ItemId| standard != Standard::Cobol74 && self.model.ancestry(count).any(|it| it == place.item);
        place.count.take_if(|count| is_within(*count));
        place.length.take_if(|length| length.any(|value| value.place().is_some_and(|count| is_within(count.item))));
        place
    }

    /// An item that a clause names, which can have no subscripts.
    pub(super) fn whole_item(&mut self, name: &Node<'_>) -> Option<Place> {
        let item = self.item(name)?;
        self.require(
            self.model.tables_of(item).is_empty(),
            name.span(),
            format!("`{}` cannot be used here, as it lies in a table", name.text()),
        )?;
        Some(Place::of(item))
    }

    pub(super) fn integer_item(&mut self, name: &Node<'_>) -> Option<Place> {
        let place = self.whole_item(name)?;
        self.require_integer(place, name)
    }

    /// A place that counts: a pointer into text, a tally or an index.
    pub(super) fn counter(&mut self, node: &Node<'_>) -> Option<Place> {
        let place = self.place(node)?;
        self.require_integer(place, node)
    }

    fn require_integer(&mut self, place: Place, node: &Node<'_>) -> Option<Place> {
        let numeric = self.model.class_of_place(&place) == Class::NUMERIC;
        self.require(numeric, node.span(), format!("`{}` must be a numeric item", node.text()))?;
        Some(place)
    }

    pub(super) fn numeric(&mut self, node: &Node<'_>) -> Option<Expr> {
        let value = self.operand(node)?;
        self.require_numeric(value, node)
    }

    fn require_numeric(&mut self, value: Expr, node: &Node<'_>) -> Option<Expr> {
        match value {
            Expr::Zero => Some(Expr::integer(0)),
            _ if self.model.class_of(&value) == Class::NUMERIC => Some(value),
            _ if self.model.is_number(&value) && self.model.profile.extensions.pointers_are_numbers => Some(value),
            _ => self.refuse(node.span(), format!("`{}` is not numeric", node.shown())),
        }
    }

    /// A value as the text verbs see it: the bytes of an item, or the digits of any other number.
    pub(super) fn bytes(&self, value: Expr) -> Expr {
        match value {
            Expr::Field(_) if self.is_half_bytes(&value) => self.digits(value),
            Expr::Field(place) if self.model.is_number(&Expr::Field(place.clone())) => Expr::Bytes(place),
            Expr::Null => Expr::All(vec![0]),
            other => self.digits(other),
        }
    }

    /// A value as an alphanumeric item would take it: a number without its sign.
    pub(super) fn digits(&self, value: Expr) -> Expr {
        match value {
            Expr::Number(number) => Expr::Text(number.digits().into()),
            Expr::Zero => Expr::All(vec![b'0']),
            number if self.model.is_number(&number) => Expr::Digits(Box::new(number)),
            text => text,
        }
    }

    pub(super) fn text_operand(&mut self, node: &Node<'_>) -> Option<Expr> {
        self.operand(node).map(|value| self.bytes(value))
    }

    /// Whether the place holds characters, as STRING, UNSTRING and INSPECT need.
    pub(super) fn is_display(&self, place: &Place) -> bool {
        let item = &self.model[place.item];
        item.category() != Some(Category::National)
            && (place.part.is_some()
                || item.category() != Some(Category::Numeric)
                || item.usage() == Some(Usage::Display))
    }

    /// Sorts out the flat pieces of an expression. One operand alone may be of any class.
    pub(super) fn expression(&mut self, pieces: &[Node<'_>]) -> Option<Expr> {
        let mut rest = pieces;
        let value = self.leading_expression(&mut rest)?;
        match rest.first() {
            Some(extra) => self.refuse(extra.span(), format!("unexpected `{}`", extra.text())),
            None => Some(value),
        }
    }

    /// Takes the longest expression that `rest` starts with.
    pub(super) fn leading_expression(&mut self, rest: &mut &[Node<'_>]) -> Option<Expr> {
        let length = rest
            .iter()
            .take_while(|piece| !matches!(piece.rule, Rule::and | Rule::or | Rule::relation))
            .take(2 * MAX_PIECES)
            .count();
        self.require(
            length < 2 * MAX_PIECES,
            rest.first().map_or(self.span, Node::span),
            format!("an expression may have at most {MAX_PIECES} operands"),
        )?;
        self.operation(rest, 0)
    }

    fn joined(&mut self, node: &Node<'_>) -> Option<Expr> {
        let mut text = Vec::new();
        for part in &node.children {
            text.extend(self.literal_text(part)?);
            let message = format!("literals joined by `&` may come to at most {MAX_JOINED} bytes");
            self.require(text.len() <= MAX_JOINED, node.span(), message)?;
        }
        Some(Expr::Text(text))
    }

    fn operation(&mut self, rest: &mut &[Node<'_>], least: u8) -> Option<Expr> {
        let first = rest.first();
        let mut left = self.factor(rest)?;
        while let [next, after @ ..] = *rest {
            let (operator, level) = match (next.rule, next.text()) {
                (Rule::operator | Rule::sign, "+") => (Some(Operator::Add), 4),
                (Rule::operator | Rule::sign, "-") => (Some(Operator::Subtract), 4),
                (Rule::operator, "*") => (Some(Operator::Multiply), 5),
                (Rule::operator, "/") => (Some(Operator::Divide), 5),
                (Rule::operator, "**") => (Some(Operator::Power), 6),
                (Rule::operator, "B-OR") => (None, 0),
                (Rule::operator, "B-XOR") => (None, 1),
                (Rule::operator, "B-AND") => (None, 2),
                (Rule::operator, _) => (None, 3),
                _ => break,
            };
            let level = if self.scope().next_offset.is_some() { 0 } else { level };
            if level < least {
                break;
            }
            *rest = after;
            let right = self.operation(rest, level + 1)?;
            let (before, right) = (self.require_numeric(left, first?)?, self.require_numeric(right, after.first()?)?);
            left = match operator {
                Some(operator) => Expr::binary(before, operator, right),
                None => self.bitwise(next, before, right)?,
            };
        }
        Some(left)
    }

    fn factor(&mut self, rest: &mut &[Node<'_>]) -> Option<Expr> {
        let Some((piece, after)) = rest.split_first() else { return self.refuse(self.span, "an operand is missing") };
        *rest = after;
        match (piece.rule, piece.text()) {
            (Rule::sign | Rule::operator, sign @ ("+" | "-")) => {
                let value = self.factor(rest)?;
                Some(match self.require_numeric(value, after.first()?)? {
                    value if sign == "+" => value,
                    Expr::Number(number) => Expr::Number(Decimal { units: -number.units, signed: true, ..number }),
                    Expr::Negated(value) => *value,
                    value => Expr::Negated(Box::new(value)),
                })
            }
            (Rule::sign, "B-NOT") => {
                let value = self.factor(rest)?;
                let value = self.require_numeric(value, after.first()?)?;
                self.bitwise(piece, value, Expr::Zero)
            }
            (Rule::open, _) => {
                let value = self.operation(rest, 0)?;
                self.close_parenthesis(rest, piece)?;
                Some(value)
            }
            (Rule::operator | Rule::close | Rule::and | Rule::or | Rule::not | Rule::relation | Rule::class, word) => {
                self.refuse(piece.span(), format!("an operand must stand before `{word}`"))
            }
            _ => self.operand(piece),
        }
    }

    pub(super) fn close_parenthesis(&mut self, rest: &mut &[Node<'_>], open: &Node<'_>) -> Option<()> {
        match rest.split_off_first() {
            Some(close) if close.rule == Rule::close => Some(()),
            Some(other) => self.refuse(other.span(), format!("unexpected `{}`", other.text())),
            None => self.refuse(open.span(), "this parenthesis is not closed"),
        }
    }
}
