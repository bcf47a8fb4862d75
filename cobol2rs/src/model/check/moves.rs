//! MOVE, and all that moves as it does.

use cobol_picture::{Category, Usage};

use super::Checker;
use crate::model::{Action, Block, Class, Decimal, Expr, ItemId, Local, LocalKind, Place, Shape, Statement, Transfer};
use crate::syntax::{Node, Rule};

/// Whether the value is ALL with a literal, which fills the whole of an edited item, as the named constants do not.
/// Any number of spaces counts as SPACE.
fn is_repeated_literal(value: &Expr) -> bool {
    matches!(value, Expr::All(pattern) if !matches!(pattern[..], [b'0' | b'"' | 0 | 0xFF]) && pattern.iter().any(|&it| it != b' '))
}

impl Checker<'_> {
    pub(super) fn move_statement(&mut self, node: &Node<'_>) -> Option<Block> {
        if node.operands().skip(1).any(|target| self.hashtable(target).is_some()) {
            return self.move_to_entries(node);
        }
        let source = self.operand(node.first());
        let targets = self.each(node.operands().skip(1), Self::target)?;
        let source = source?;
        if let Some(phrase) = node.child(Rule::conversion) {
            return self.move_converted(phrase, source, targets);
        }
        if node.has_any(&["CORRESPONDING", "CORR"]) {
            let pairs =
                targets.iter().map(|target| self.corresponding(&source, target, node)).collect::<Option<Vec<_>>>()?;
            return pairs.concat().into_iter().map(|(from, to)| self.move_to(Expr::Field(from), to)).collect();
        }
        if node.first().text().starts_with('@') {
            return targets
                .into_iter()
                .map(|target| {
                    let value = self.beside(node.first(), source.clone(), &Expr::Field(target.clone()));
                    self.move_to(value, target)
                })
                .collect();
        }
        if let Expr::All(pattern) = &source
            && node.first().rule == Rule::repeated
            && node.first().first().rule == Rule::text
            && !is_repeated_literal(&source)
        {
            // The value is that of a named constant, which would be edited.
            let moved = |target: Place| {
                let is_edited = self.model.class_of_place(&target) == Class::Elementary(Category::AlphanumericEdited);
                if is_edited && pattern.iter().any(|&byte| byte != b' ') {
                    Some(self.statement(Action::Move { source: source.clone(), target, transfer: Transfer::Bytes }))
                } else {
                    self.move_to(source.clone(), target)
                }
            };
            return targets.into_iter().map(moved).collect();
        }
        if let Expr::Number(number) = source {
            let numeric: Vec<&Place> =
                targets.iter().filter(|target| self.model.class_of_place(target) == Class::NUMERIC).collect();
            numeric
                .into_iter()
                .for_each(|target| self.warn_if_cut(number, target.item, node.child(Rule::number).unwrap_or(node)));
        }
        self.move_to_all(source, targets)
    }

    /// Moves one value to several places. It is found once, before any of them changes.
    pub(super) fn move_to_all(&mut self, source: Expr, targets: Vec<Place>) -> Option<Block> {
        let mut block = Vec::new();
        let earlier = &targets[..targets.len().saturating_sub(1)];
        let source = match source {
            Expr::Field(place) if place.call.is_none() => Expr::Field(self.pinned(place, earlier, &mut block)),
            other if earlier.is_empty() || other.is_literal() => other,
            other => self.bound(other, "value", &mut block),
        };
        for target in targets {
            block.push(self.move_to(source.clone(), target)?);
        }
        Some(block)
    }

    /// Whether storing in `targets` can change `value`.
    pub(super) fn depends_on(&self, value: &Expr, targets: &[Place]) -> bool {
        let may_alias = |a: ItemId, b: ItemId| {
            self.model.overlap(a, b)
                || [a, b].iter().any(|&it| self.model[it].section == crate::model::Section::Linkage)
        };
        value.any(|expr| {
            expr.place().is_some_and(|place| targets.iter().any(|target| may_alias(place.item, target.item)))
        })
    }

    /// Works out now those subscripts of `place` that storing in `targets` would change.
    fn pinned(&mut self, mut place: Place, targets: &[Place], block: &mut Block) -> Place {
        let part = place.part.iter_mut().flat_map(|part| std::iter::once(&mut part.start).chain(&mut part.length));
        for (index, operand) in place.subscripts.iter_mut().chain(part).enumerate() {
            if self.depends_on(operand, targets) {
                let local = Local { name: format!("at{}", "_next".repeat(index)), kind: LocalKind::Integer };
                block.push(self.statement(Action::Let(local.clone(), std::mem::replace(operand, Expr::Local(local)))));
            }
        }
        place
    }

    /// Works out `value` now, and gives the local that has it.
    pub(super) fn bound(&mut self, value: Expr, name: &str, block: &mut Block) -> Expr {
        let kind = match () {
            () if !self.model.is_number(&value) => LocalKind::Text,
            () if value.is_quotient() => LocalKind::Quotient,
            () => LocalKind::Number,
        };
        let local = Local { name: name.into(), kind };
        block.push(self.statement(Action::Let(local.clone(), value)));
        Expr::Local(local)
    }

    /// The pairs of items that CORRESPONDING takes.
    pub(super) fn corresponding(
        &mut self,
        source: &Expr,
        target: &Place,
        node: &Node<'_>,
    ) -> Option<Vec<(Place, Place)>> {
        let is_group = |place: &Place| self.model[place.item].shape == Shape::Group && place.part.is_none();
        let Some(source) = source.place().filter(|source| is_group(source) && is_group(target)) else {
            return self.refuse(node.span(), "CORRESPONDING needs two groups");
        };
        let pairs = self.matching(source.item, target.item);
        if pairs.is_empty() {
            self.warn(node.span(), "no items of these groups correspond");
        }
        let whole =
            |item, group: &Place| Place { count: None, length: None, ..self.placed(item, group.subscripts.clone()) };
        Some(pairs.into_iter().map(|(from, to)| (whole(from, source), whole(to, target))).collect())
    }

    fn matching(&self, source: ItemId, target: ItemId) -> Vec<(ItemId, ItemId)> {
        let members = |group: ItemId| {
            self.model[group].children.iter().copied().filter(|&child| {
                let item = &self.model[child];
                item.name.is_some()
                    && (!item.is_view() || item.packed.is_some_and(|it| it.is_own))
                    && !self.holds_half_bytes(child)
                    && item.occurs.is_none()
                    && !matches!(item.usage(), Some(Usage::Index | Usage::Pointer))
            })
        };
        let pairs = members(source).flat_map(|from| {
            members(target).filter(move |&to| self.model[to].name == self.model[from].name).map(move |to| (from, to))
        });
        let both_groups =
            |from: ItemId, to: ItemId| self.model[from].shape == Shape::Group && self.model[to].shape == Shape::Group;
        pairs
            .flat_map(|(from, to)| if both_groups(from, to) { self.matching(from, to) } else { vec![(from, to)] })
            .collect()
    }

    pub(super) fn move_to(&mut self, source: Expr, target: Place) -> Option<Statement> {
        let from = self.model.class_of(&source);
        self.move_as(source, from, target)
    }

    /// A move in which the source counts as being of class `from`.
    pub(super) fn move_as(&mut self, source: Expr, from: Class, target: Place) -> Option<Statement> {
        use Category::{Alphabetic, AlphanumericEdited, Numeric, NumericEdited};
        let to = self.model.class_of_place(&target);
        let takes_numbers = matches!(to, Class::Elementary(Numeric | NumericEdited));
        let (source, transfer) = match (from, to) {
            (Class::Pointer, Class::Pointer) => (source, Transfer::Plain),
            (Class::Pointer, Class::NUMERIC) | (Class::NUMERIC, Class::Pointer)
                if self.model.profile.extensions.pointers_are_numbers && source != Expr::Null =>
            {
                (source, Transfer::Plain)
            }
            _ if let Some(moved) = self.to_half_bytes(&source, from, &target) => moved,
            (Class::Group, Class::NATIONAL) => (source, Transfer::Bytes),
            (_, Class::NATIONAL) => {
                (self.edited_national(self.digits(self.narrowed(source)), &target), Transfer::National)
            }
            (Class::NATIONAL, Class::Elementary(_)) => return self.move_to(self.narrowed(source), target),
            _ if source == Expr::Null && takes_numbers => (Expr::integer(0), Transfer::Plain),
            (Class::Group, Class::Elementary(AlphanumericEdited | Numeric | NumericEdited) | Class::Pointer) => {
                (source, Transfer::Bytes)
            }
            (_, Class::Elementary(AlphanumericEdited)) if is_repeated_literal(&source) => (source, Transfer::Bytes),
            (_, Class::Elementary(NumericEdited))
                if let (true, Expr::All(pattern)) = (is_repeated_literal(&source), &source) =>
            {
                let text = pattern.iter().copied().cycle().take(self.model[target.item].size as usize).collect();
                self.as_number(Expr::Text(text), &target)?
            }
            (_, Class::Group) | (Class::Group, _) => (self.bytes(source), Transfer::Plain),
            (Class::Pointer, _) if source == Expr::Null => (self.bytes(source), Transfer::Plain),
            (Class::Pointer, _) | (_, Class::Pointer) => {
                return self.cannot_move("a pointer can only be moved to or from a pointer");
            }
            (Class::Elementary(Alphabetic | AlphanumericEdited), _) if takes_numbers => {
                return self.cannot_move("an alphabetic or alphanumeric edited item cannot be moved to a numeric one");
            }
            (Class::Elementary(Numeric | NumericEdited), Class::Elementary(Alphabetic)) => {
                return self.cannot_move("a number cannot be moved to an alphabetic item");
            }
            _ if takes_numbers && self.is_rounded_move(&source, &target) => {
                let stores = vec![crate::model::Store {
                    target,
                    value: source,
                    rounding: crate::model::Rounding::NearestAwayFromZero,
                }];
                return Some(self.statement(Action::Arithmetic { stores, size_error: None }));
            }
            _ if takes_numbers => self.as_number(source, &target)?,
            _ if self.has_fraction(&source) && !self.model.profile.extensions.enabled => {
                return self.cannot_move("a number with decimal places cannot be moved to an alphanumeric item");
            }
            _ if self.loses_justification(&source, &target) => (self.bytes(source), Transfer::Bytes),
            _ => (self.digits(source), Transfer::Plain),
        };
        let source = self.smeared(source, &target);
        Some(self.statement(Action::Move { source, target, transfer }))
    }

    fn cannot_move<T>(&mut self, message: &str) -> Option<T> {
        self.refuse(self.span, message)
    }

    fn loses_justification(&self, source: &Expr, target: &Place) -> bool {
        let Expr::Field(source @ Place { part: None, .. }) = source else { return false };
        let Some((from, to)) = self.model[source.item].description().zip(self.model[target.item].description()) else {
            return false;
        };
        let is_plain_digits = from.category() == Category::Numeric
            && from.usage == Usage::Display
            && !from.picture.signed
            && from.picture.scale == 0;
        !self.model.profile.justifies_cut_digits
            && to.justified
            && target.part.is_none()
            && is_plain_digits
            && from.size() > to.size()
    }

    fn has_fraction(&self, value: &Expr) -> bool {
        match value {
            Expr::Field(place) if self.model.class_of(value) == Class::NUMERIC => {
                self.model[place.item].description().is_some_and(|description| description.picture.scale > 0)
            }
            _ => false,
        }
    }

    fn as_number(&mut self, source: Expr, target: &Place) -> Option<(Expr, Transfer)> {
        let format = self.model[target.item].description()?.format();
        let all_digits = |text: &[u8]| text.len() <= 38 && text.iter().all(u8::is_ascii_digit);
        let number = |digits: &mut dyn Iterator<Item = &u8>, scale: u32| {
            let units = digits.fold(0i128, |units, digit| units * 10 + i128::from(digit - b'0'));
            (Expr::Number(Decimal { scale, ..Decimal::integer(units) }), Transfer::Plain)
        };
        Some(match source {
            Expr::Zero => (Expr::integer(0), Transfer::Plain),
            Expr::Text(text) if all_digits(&text) => number(&mut text.iter(), 0),
            Expr::All(pattern) if all_digits(&pattern) => {
                let places = format.scale.clamp(0, format.digits.cast_signed()).unsigned_abs();
                let (digits, scale) =
                    if pattern.len() == 1 { (format.digits, places) } else { (format.digits - places, 0) };
                number(&mut pattern.iter().cycle().take(digits as usize), scale)
            }
            Expr::All(_)
                if self.model.profile.extensions.figuratives_are_zero
                    && self.model.class_of_place(target) == Class::NUMERIC =>
            {
                (Expr::integer(0), Transfer::Plain)
            }
            Expr::All(_) => (source, Transfer::Bytes),
            Expr::Field(place) if self.model.class_of_place(&place) == Class::Elementary(Category::NumericEdited) => {
                (Expr::DeEdited(place), Transfer::Plain)
            }
            _ if self.model.is_number(&source) => (source, Transfer::Plain),
            _ => (source, Transfer::Parsed),
        })
    }
}
