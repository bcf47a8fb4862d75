//! Which records can hold their numbers as machine integers.
//!
//! That takes a record whose bytes nothing looks at, and whose numbers are always valid. A MOVE between like items
//! copies invalid digits and a negative zero, which an integer cannot hold, so such moves tie records together.

use std::collections::{HashMap, HashSet};

use crate::model::Argument;
use crate::model::intrinsics::helpers::{OVERPUNCHED, STORED, UNEDITED};
use cobol_picture::{Category, Encoding, Usage};

use super::Sharing;
use crate::dialect::StorageForm;
use crate::model::{
    Action, Condition, Expr, Item, ItemId, Model, Passed, Place, Section, Shape, Statement, Transfer, walk,
};
use crate::source::SourceMap;

/// Whether the item is held faster as a machine integer.
pub fn is_convertible(item: &Item) -> bool {
    item.description().is_some_and(|it| {
        // In EBCDIC memory, the bytes of a binary item go through the code page.
        let is_recoded = matches!(it.usage, Usage::Binary { .. }) && it.conventions.charset.is_ebcdic();
        is_recoded
            || it.category() == Category::Numeric
                && it.picture.digits <= 18
                && matches!(it.usage, Usage::Display | Usage::Packed | Usage::PackedUnsigned | Usage::HalfBytes { .. })
    })
}

struct Proof<'a> {
    model: &'a Model,
    /// The items that are or hold a convertible number.
    numeric: HashSet<ItemId>,
    bytes: Vec<ItemId>,
    /// For each record, those that must be bytes if it is.
    implied: HashMap<ItemId, Vec<ItemId>>,
}

pub(super) fn records(model: &Model, sharing: &Sharing, pinned: &[ItemId], map: &SourceMap) -> HashSet<ItemId> {
    if model.profile.storage != StorageForm::Auto {
        return HashSet::new();
    }
    let ids = || (0..model.items.len()).map(ItemId);
    let numeric = ids().filter(|&item| is_convertible(&model[item])).flat_map(|item| model.ancestry(item)).collect();
    let mut proof = Proof { model, numeric, bytes: Vec::new(), implied: HashMap::new() };
    ids().for_each(|item| proof.note_declaration(item));
    proof.bytes.extend(sharing.areas.iter().chain(&model.reports).chain(&model.screens).chain(pinned));
    for paragraph in model.programs.iter().flat_map(|program| &program.paragraphs) {
        walk(&paragraph.body, &mut |statement| proof.note(statement));
    }
    for condition in &model.conditions {
        let test = Action::If { arms: vec![(condition.test.clone(), Vec::new())], otherwise: Vec::new() };
        condition
            .setters
            .iter()
            .flatten()
            .chain([&Statement { span: condition.span, action: test }])
            .for_each(|it| proof.note(it));
    }
    for file in &model.files {
        file.assigned.iter().for_each(|name| proof.note_value(name));
    }
    // The users of a copybook share its types.
    let mut first_copy = HashMap::new();
    for &area in model.programs.iter().flat_map(|program| &program.areas).filter(|&&area| !model[area].implicit) {
        let first = *first_copy
            .entry((map.path(model[area].span.file), model[area].span.line, &model[area].name))
            .or_insert(area);
        proof.tie(first, area);
        proof.tie(area, first);
    }
    let mut native: HashSet<ItemId> =
        proof.numeric.iter().copied().filter(|&item| model[item].parent.is_none()).collect();
    while let Some(area) = proof.bytes.pop() {
        native.remove(&area);
        proof.bytes.extend(proof.implied.remove(&area).unwrap_or_default());
    }
    native.retain(|&record| model[record].redefines.is_none());
    native
}

impl Proof<'_> {
    fn tie(&mut self, cause: ItemId, effect: ItemId) {
        self.implied.entry(self.model.area_of(cause)).or_default().push(self.model.area_of(effect));
    }

    fn seen_as_bytes(&mut self, item: ItemId) {
        self.bytes.extend(self.numeric.contains(&item).then(|| self.model.area_of(item)));
    }

    fn note_declaration(&mut self, id: ItemId) {
        let item = &self.model[id];
        if item.is_view() || item.slides || !matches!(item.section, Section::Working | Section::Local) {
            self.bytes.push(self.model.area_of(id));
        }
        if item.value.as_ref().is_some_and(|value| !self.model.is_number(value)) {
            self.seen_as_bytes(id);
        }
    }

    /// An item is passed with its bytes, even where it is copied.
    fn note_arguments(&mut self, arguments: &[Passed]) {
        for argument in arguments {
            if let Some(Expr::Field(place)) = argument.operand() {
                self.seen_as_bytes(place.item);
            }
        }
    }

    fn note_place(&mut self, place: &Place) {
        if place.part.is_some() || self.model[place.item].shape == Shape::Group {
            self.seen_as_bytes(place.item);
        }
    }

    fn note_value(&mut self, value: &Expr) {
        if let Some(call) = value.place().and_then(|place| place.call.as_ref()) {
            self.note_arguments(&call.arguments);
        }
        match value {
            Expr::Bytes(place) => self.seen_as_bytes(place.item),
            Expr::Field(place) => self.note_place(place),
            // Where these show a sign depends on the item's usage.
            Expr::Function(helper, arguments) if [OVERPUNCHED, STORED, UNEDITED].contains(helper) => {
                if let [Argument::One(Expr::Field(place))] = &arguments[..]
                    && self.model[place.item]
                        .description()
                        .is_some_and(|it| it.usage == Usage::Display && it.picture.signed)
                {
                    self.seen_as_bytes(place.item);
                }
            }
            _ => {}
        }
    }

    fn note(&mut self, statement: &Statement) {
        let parts = statement.parts();
        parts.walk(&mut |value| self.note_value(value));
        for condition in &parts.conditions {
            if let Condition::Named(_, place) = condition {
                self.note_place(place);
            }
        }
        match &statement.action {
            Action::Move { source, target, transfer: Transfer::Plain } => self.note_move(source, target),
            Action::Move { target, transfer: Transfer::Bytes | Transfer::LowHalves, .. } => {
                self.seen_as_bytes(target.item)
            }
            // With a mainframe's signs, text is moved as the digits that it is taken for.
            Action::Move { target, transfer: Transfer::Parsed, .. }
                if self.model.profile.conventions.signs != cobol_picture::Signs::Ascii =>
            {
                self.seen_as_bytes(target.item)
            }
            Action::Arithmetic { stores, .. } => {
                stores.iter().for_each(|store| self.note_move(&store.value, &store.target))
            }
            Action::Compose(fields) => {
                for (value, item) in fields.iter().filter_map(|field| Some((&field.value, field.picture?))) {
                    self.note_move(value, &Place::of(item));
                    self.seen_as_bytes(item);
                }
            }
            Action::String(string) => self.seen_as_bytes(string.target.item),
            Action::Fill(_, subject) | Action::Replace { subject, .. } | Action::Convert { subject, .. } => {
                self.seen_as_bytes(subject.item)
            }
            Action::Call { arguments, .. } => self.note_arguments(arguments),
            Action::Io(io) => io.status.iter().for_each(|status| self.seen_as_bytes(status.item)),
            Action::SortTable { keys, .. } => keys.iter().for_each(|key| self.note_place(&Place::of(key.0))),
            Action::Move { .. }
            | Action::Initialize(_)
            | Action::Reset(_)
            | Action::If { .. }
            | Action::Loop { .. } => {}
            _ => parts.places.iter().for_each(|place| self.note_place(place)),
        }
    }

    fn note_move(&mut self, source: &Expr, target: &Place) {
        self.note_place(target);
        let format = |item: ItemId| {
            self.model[item].description().filter(|it| it.category() == Category::Numeric).map(|it| it.format())
        };
        let Expr::Field(source) = source else { return };
        let Some((from, to)) = format(source.item).zip(format(target.item)) else { return };
        if from == to && !matches!(from.encoding, Encoding::Binary | Encoding::WideBinary)
            || from.encoding == Encoding::Zoned && to.encoding == Encoding::Zoned
            || self.model.profile.has_half_bytes && from.has_digits() && to.has_digits()
        {
            match (is_convertible(&self.model[source.item]), is_convertible(&self.model[target.item])) {
                (true, true) => {
                    self.tie(source.item, target.item);
                    if from.signed && to.signed {
                        self.tie(target.item, source.item);
                    }
                }
                _ => [source.item, target.item].into_iter().for_each(|item| self.seen_as_bytes(item)),
            }
        }
    }
}
