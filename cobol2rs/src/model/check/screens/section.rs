//! The Screen Section.

use cobol_picture::{Category, Description, Usage};

use super::super::Checker;
use super::super::pictures::Inherited;
use super::super::scope::{Named, words_of};
use super::options::{Phrase, line_and_column, method};
use super::{Coordinate, Entry, Source};
use crate::model::{Class, Expr, ItemId, Occurs, Place, ProgramId, Section, Shape};
use crate::syntax::{Node, Rule};

/// The most fields that one entry may stand for. Each is written out.
const MOST_OCCURRENCES: u32 = 2_000;

/// What is known of the entries so far.
#[derive(Default)]
struct Reading<'n, 'a> {
    /// The entries that the next may belong to, each with its level.
    open: Vec<(u32, usize, Inherited<'n, 'a>)>,
    /// The record that has the storage of the screen at level 01.
    record: Option<ItemId>,
}

impl Checker<'_> {
    /// Reads the entries, once the paragraphs that they may name are declared.
    pub(in super::super) fn screen_section(
        &mut self,
        entries: &[&crate::syntax::Entry<'_>],
        procedure: &[&crate::syntax::Entry<'_>],
    ) {
        if entries.is_empty() {
            return;
        }
        let mut reading = Reading::default();
        for (index, node) in entries.iter().map(|entry| &entry.node).enumerate() {
            self.span = node.span();
            let name = |node: &Node<'_>| node.child(Rule::name).map(Node::word);
            let is_twin = |other: &Node<'_>| other.level() == 1 && other.has("CHARACTER") && name(other) == name(node);
            if node.has("GRAPHICAL") && entries.iter().any(|other| is_twin(&other.node) && !other.node.has("GRAPHICAL"))
            {
                continue;
            }
            let next = entries[index + 1..].iter().map(|entry| entry.node.level()).find(|&level| level < 50);
            if self.screen_entry(node, next.is_some_and(|next| next > node.level()), &mut reading).is_none() {
                node.child(Rule::name).into_iter().for_each(|name| self.lose(name.word()));
            }
        }
        reading.record.into_iter().for_each(|record| self.lay_out(record, &[]));
        self.complete_conditions();
        procedure.iter().for_each(|entry| _ = self.make_switchable(&entry.node));
    }

    fn screen_entry<'n, 'a>(
        &mut self,
        node: &'n Node<'a>,
        is_group: bool,
        reading: &mut Reading<'n, 'a>,
    ) -> Option<()> {
        let level = node.level();
        if matches!(level, 78 | 88) {
            return self.screen_constant(node, reading);
        }
        self.require((1..=49).contains(&level), node.span(), "a screen entry has a level from 01 to 49")?;
        reading.open.retain(|group| group.0 < level);
        if level == 1 {
            reading.record.take().into_iter().for_each(|record| self.lay_out(record, &[]));
        }
        self.require(level == 1 || !reading.open.is_empty(), node.span(), "a screen must start at level 01")?;
        let (parent, inherited) = reading.open.last().map_or((None, Inherited::default()), |it| (Some(it.1), it.2));
        let index = self.scope().screens.entries.len();
        let entry = Entry {
            name: node.child(Rule::name).map(Node::word),
            span: node.span(),
            parent,
            is_group,
            is_global: node.child(Rule::global).is_some(),
            occurs: None,
            line: None,
            column: None,
            phrases: Vec::new(),
            procedures: [None; 3],
            storage: None,
            from: None,
            to: None,
            width: Expr::integer(0),
        };
        self.scope_mut().screens.entries.push(entry.clone());
        reading.open.push((level, index, inherited.with(node)));
        let entry = self.described_entry(entry, node, reading)?;
        if let Some(name) = entry.name.clone().filter(|_| entry.storage.is_none()) {
            self.define(name, Named::Screen);
        }
        self.scope_mut().screens.entries[index] = entry;
        Some(())
    }

    /// Levels 78 and 88.
    fn screen_constant(&mut self, node: &Node<'_>, reading: &Reading<'_, '_>) -> Option<()> {
        let Some(name) = node.child(Rule::name) else { return self.refuse(node.span(), "this entry needs a name") };
        if node.level() == 78 {
            return self.define_constant(name, node);
        }
        match reading.open.last().and_then(|last| self.scope().screens.entries[last.1].storage) {
            Some(item) => self.define_condition(name, node, item),
            None => self.refuse(node.span(), "level 88 must follow a screen entry that has a name and a PICTURE"),
        }
    }

    fn described_entry(&mut self, mut entry: Entry, node: &Node<'_>, reading: &mut Reading<'_, '_>) -> Option<Entry> {
        entry.occurs = self.optional(node, Rule::screen_occurs, |this, clause| this.count(clause.first()))?;
        let outer = reading.open.iter().filter_map(|open| self.scope().screens.entries[open.1].occurs);
        let counts: Vec<u32> = outer.chain(entry.occurs).collect();
        let total = counts.iter().fold(1u32, |product, &count| product.saturating_mul(count));
        if !(1..=MOST_OCCURRENCES).contains(&total) {
            return self.refuse(node.span(), format!("a screen entry can occur from 1 to {MOST_OCCURRENCES} times"));
        }
        entry.phrases = self.screen_phrases(node, counts.len())?;
        entry.phrases.extend(node.child(Rule::justified).map(|_| Phrase::plain(method!("justified"))));
        for place in node.all(Rule::screen_place) {
            let amount = self.optional(place, Rule::arithmetic, Self::numeric)?;
            let coordinate = match (amount, place.child(Rule::relative).map(Node::word).as_deref()) {
                (amount, Some("-" | "MINUS")) => Coordinate::Minus(amount.unwrap_or(Expr::integer(1))),
                (Some(Expr::Number(number)), None) if number.signed => Coordinate::Plus(Expr::Number(number)),
                (Some(amount), None) => Coordinate::At(amount),
                (amount, _) => Coordinate::Plus(amount.unwrap_or(Expr::integer(1))),
            };
            *(if place.has_any(&["LINE", "ROW"]) { &mut entry.line } else { &mut entry.column }) = Some(coordinate);
        }
        for clause in node.all(Rule::screen_procedure) {
            let kind = ["BEFORE", "AFTER", "EXCEPTION"].iter().position(|word| clause.has(word))?;
            let range = self.optional(clause, Rule::procedure_range, Self::range)?;
            entry.procedures[kind] = range.filter(|_| !self.screen_rules().ignores_extras);
        }
        if let Some(position) = node.child(Rule::screen_location).map(Node::first) {
            let Ok(number) = position.text().parse() else {
                return self.refuse(position.span(), "in a screen entry, AT needs an integer");
            };
            let halves = line_and_column(number, position.text().len());
            (entry.line, entry.column) = halves.map(|half| Some(Coordinate::At(half))).into();
        }
        if let Some(phrase) = node.child(Rule::screen_key).or(node.child(Rule::screen_handle)) {
            return self.refuse(phrase.span(), "only a statement can have this phrase");
        }
        let mut content = [Rule::picture_clause, Rule::screen_value, Rule::screen_item].into_iter();
        if let Some(clause) = content.find_map(|rule| node.child(rule)) {
            self.require(!entry.is_group, clause.span(), "a group cannot have this clause")?;
            self.screen_content(&mut entry, node, &counts, reading)?;
        }
        if let Some((size, 0)) = entry.phrases.iter().rfind(|it| it.is("size")).and_then(|it| it.argument.clone()) {
            entry.width = size;
        }
        Some(entry)
    }

    /// What an elementary entry shows, and where its input goes.
    fn screen_content(
        &mut self,
        entry: &mut Entry,
        node: &Node<'_>,
        counts: &[u32],
        reading: &mut Reading<'_, '_>,
    ) -> Option<()> {
        for clause in node.all(Rule::screen_item).chain(node.all(Rule::screen_value)) {
            let source = self.screen_operand(clause.first(), counts.len())?;
            if clause.has_any(&["TO", "OBJECT", "USING"]) {
                let is_item = matches!(&source.0, Expr::Field(place) if place.call.is_none());
                self.require(is_item, clause.span(), "the input of a screen needs a data item")?;
                entry.to = Some(source.clone());
            }
            if !clause.has_any(&["TO", "OBJECT"]) && (entry.from.is_none() || clause.rule == Rule::screen_item) {
                entry.from = Some(source);
            }
        }
        let item = entry.from.as_ref().or(entry.to.as_ref()).map(|source| source.0.clone());
        let own = item.as_ref().and_then(Expr::place).filter(|place| place.part.is_none());
        let own = own.and_then(|place| self.model[place.item].description().cloned());
        let description = match (node.child(Rule::picture_clause), item.clone()) {
            (Some(clause), _) => {
                let description = self.describe(node, reading.open.last()?.2)?;
                let is_display = description.usage == Usage::Display && description.category() != Category::National;
                self.require(is_display, clause.span(), "a screen entry must hold characters")?;
                description
            }
            (None, Some(value))
                if !self.model.is_number(&value)
                    && own.as_ref().is_none_or(|it| it.category() != Category::NumericEdited)
                    || value.is_literal() =>
            {
                let text = if value.is_literal() {
                    self.displayed(node.child(Rule::screen_value).or(node.child(Rule::screen_item))?.first())?
                } else {
                    value
                };
                let text = self.narrowed(text);
                entry.width = match &text {
                    Expr::Text(text) => Expr::integer(String::from_utf8_lossy(text).chars().count() as u32),
                    _ => self.length_of(&text).map_or(Expr::Length(Box::new(text.clone())), Expr::integer),
                };
                entry.from.iter_mut().for_each(|from| from.0 = text.clone());
                return Some(());
            }
            (None, _) => match own.as_ref().filter(|it| it.picture.digits > 0 && !it.format().is_floating()) {
                Some(own) if own.usage == Usage::Display => own.clone(),
                Some(own) => Description { conventions: own.conventions, ..Description::new(own.picture.clone()) },
                None => return self.refuse(node.span(), "this screen entry needs a PICTURE"),
            },
        };
        entry.width = Expr::integer(description.size());
        let is_direct = own.as_ref() == Some(&description) && entry.name.is_none();
        if !is_direct || entry.to.is_some() && (description.picture.digits > 0 || entry.from.is_none()) {
            let label =
                item.as_ref().and_then(Expr::place).map_or("FIELD", |place| self.model[place.item].label()).to_string();
            entry.storage = Some(self.add_screen_storage(entry, &label, description, counts, reading));
            self.check_screen_moves(entry)?;
        }
        Some(())
    }

    /// Reports at the entry a MOVE that cannot be, so that no statement has to.
    fn check_screen_moves(&mut self, entry: &Entry) -> Option<()> {
        let own = Place::of(entry.storage?);
        if let Some((from, _)) = entry.from.clone() {
            self.move_to(from, own.clone())?;
        }
        if let Some((Expr::Field(to), _)) = entry.to.clone() {
            self.move_to(Expr::Field(own), to)?;
        }
        Some(())
    }

    fn add_screen_storage(
        &mut self,
        entry: &Entry,
        label: &str,
        description: Description,
        counts: &[u32],
        reading: &mut Reading<'_, '_>,
    ) -> ItemId {
        let root = &self.scope().screens.entries[reading.open[0].1];
        let (name, is_global) = (root.name.clone().unwrap_or("SCREEN-FIELDS".into()), root.is_global);
        let record = *reading.record.get_or_insert_with(|| {
            let record = self.add_group(None, &name, false);
            self.model.screens.push(record);
            self.model[record].global = is_global;
            record
        });
        let mut group = record;
        for &count in &counts[..counts.len().saturating_sub(1)] {
            group = self.add_group(Some(group), &format!("{label}-ROWS"), false);
            self.model[group].occurs = Some(Occurs::times(count));
        }
        let item = self.add_item(entry.name.clone(), Shape::Elementary(description), Section::Working, Some(group));
        self.model[item].name.get_or_insert(label.into());
        self.model[item].occurs = counts.last().map(|&count| Occurs::times(count));
        item
    }

    /// An operand that may leave its subscripts to the tables of the screen. It has 1 for each.
    pub(super) fn screen_operand(&mut self, node: &Node<'_>, depth: usize) -> Option<Source> {
        let is_bare = node.rule == Rule::identifier && node.children.len() == 1;
        if let Some(Named::Item(item)) = self.meaning(node.first()).filter(|_| is_bare)
            && let lacking @ 1.. = self.model.tables_of(item).len()
            && lacking <= depth
        {
            return Some((Expr::Field(self.placed(item, vec![Expr::integer(1); lacking])), lacking));
        }
        let value = self.operand(node)?;
        self.require(self.model.class_of(&value) != Class::Pointer, node.span(), "a screen cannot show a pointer")?;
        Some((value, 0))
    }

    /// The program and the entry that an operand names, if it is a screen.
    pub(super) fn screen_named(&self, node: &Node<'_>) -> Option<(ProgramId, usize)> {
        let name = if node.rule == Rule::identifier { node.first() } else { node };
        if name.rule != Rule::qualified_name
            || self.model.nesting(self.program).all(|it| self.scopes[it.0].screens.entries.is_empty())
        {
            return None;
        }
        let words = words_of(name);
        self.model.nesting(self.program).find_map(|program| {
            let entries = &self.scopes[program.0].screens.entries;
            let is_it = |&index: &usize| {
                let mut around =
                    std::iter::successors(Some(&entries[index]), |entry| entry.parent.map(|it| &entries[it]));
                let is_visible = program == self.program || around.clone().any(|entry| entry.is_global);
                is_visible
                    && entries[index].name.as_ref() == words.first()
                    && words.iter().all(|word| around.any(|entry| entry.name.as_ref() == Some(word)))
            };
            let found: Vec<usize> = (0..entries.len()).filter(is_it).collect();
            (found.len() == 1).then(|| (program, found[0]))
        })
    }
}
