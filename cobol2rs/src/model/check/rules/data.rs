//! Rules for data description entries.

use std::collections::HashMap;

use cobol_picture::Usage;

use crate::diagnostic::Diagnostic;
use crate::model::check::Checker;
use crate::model::check::scope::Named;
use crate::model::{Class, Expr, ItemId, Shape};
use crate::source::Span;
use crate::syntax::{Entry, Node, Part, Rule};

impl Checker<'_> {
    pub(super) fn enforce_data(&mut self, entries: &[Entry<'_>]) {
        let own =
            (0..self.model.items.len()).rev().map(ItemId).take_while(|&item| self.model[item].owner == self.program);
        let items: HashMap<Span, ItemId> =
            own.filter(|&item| !self.model[item].implicit).map(|item| (self.model[item].span, item)).collect();
        let mut levels: HashMap<ItemId, &Node<'_>> = HashMap::new();
        let mut subject = None;
        for Entry { part, node } in entries.iter().filter(|entry| entry.node.rule == Rule::data_entry) {
            if node.text() == "88" {
                subject.inspect(|&item| self.enforce_condition_values(node, item));
                continue;
            }
            if let Some(clause) = node.child(Rule::constant).filter(|_| !matches!(node.text(), "1" | "01" | "78")) {
                self.breach(clause.span(), "only level 01 can have CONSTANT");
            }
            subject = items.get(&node.span()).copied();
            let Some(item) = subject else { continue };
            levels.insert(item, node.first());
            self.enforce_placement(node, *part);
            self.enforce_occurs(node);
            self.enforce_value(node, item);
            self.enforce_binary_digits(node, item);
            if let Some((clause, base)) = node.child(Rule::redefines).zip(self.model[item].redefines) {
                self.enforce_redefines(clause, item, base, levels.get(&base).map(|level| (*level, node.first())));
            }
            if let Shape::Renames { first, last } = self.model[item].shape {
                self.enforce_renames(node, first, last);
            }
        }
    }

    fn enforce_placement(&mut self, entry: &Node<'_>, part: Part) {
        if let Some(clause) = entry.child(Rule::external).filter(|_| part != Part::WorkingStorage) {
            self.breach(clause.span(), "only an item in WORKING-STORAGE, or a whole file, can be EXTERNAL");
        }
        if part == Part::File && entry.text() == "77" {
            self.breach(entry.first().span(), "level 77 cannot stand in the FILE SECTION");
        }
        let Some(name) = entry.child(Rule::name) else { return };
        if self
            .meanings(&[name.word()])
            .first()
            .is_some_and(|named| matches!(named, Named::Constant(_) | Named::Device(_)))
        {
            self.breach(name.span(), format!("`{}` is already the name of a constant or a device", name.text()));
        }
    }

    fn enforce_occurs(&mut self, entry: &Node<'_>) {
        let Some(clause) = entry.child(Rule::occurs) else { return };
        let counts: Vec<&Node<'_>> = clause.all(Rule::number).collect();
        if let Some(signed) = counts.iter().find(|count| count.text().starts_with('+')) {
            self.breach(signed.span(), "the number of occurrences cannot have a sign");
        }
        let [least, most] = counts[..] else { return };
        if clause.child(Rule::depending).is_none() {
            self.warn(clause.span(), format!("without DEPENDING, the table always has {} elements", most.text()));
        } else if least.text().parse::<u32>() == most.text().parse() {
            self.breach(most.span(), "the greatest number of occurrences must be above the least");
        }
    }

    fn enforce_binary_digits(&mut self, entry: &Node<'_>, item: ItemId) {
        const MOST: u32 = 18;
        let Some((clause, description)) = entry.child(Rule::picture_clause).zip(self.model[item].description()) else {
            return;
        };
        let is_binary = entry.child(Rule::usage).is_some_and(|usage| {
            usage.first().has_any(&[
                "BINARY",
                "COMP",
                "COMPUTATIONAL",
                "COMP-4",
                "COMPUTATIONAL-4",
                "COMP-5",
                "COMPUTATIONAL-5",
            ])
        });
        let has_digits = clause.tokens.last().is_some_and(|picture| !picture.text.contains(['X', 'x']));
        if is_binary && has_digits && description.picture.digits > MOST && !self.model.profile.extensions.enabled {
            self.breach(clause.span(), format!("a binary item may have at most {MOST} digits"));
        }
    }

    fn enforce_value(&mut self, entry: &Node<'_>, item: ItemId) {
        let Some((clause, description)) = entry.child(Rule::value).zip(self.model[item].description()) else { return };
        if self.model.class_of(&Expr::field(item)) != Class::NUMERIC {
            return;
        }
        let (label, is_signed) = (self.model[item].label(), description.picture.signed);
        let message = match &self.model[item].value {
            _ if clause.tokens.last().is_some_and(|word| matches!(&*word.text, "SPACE" | "SPACES")) => {
                format!("`{label}` is numeric, so its VALUE cannot be SPACE")
            }
            Some(Expr::Number(number))
                if number.signed
                    && !is_signed
                    && entry.child(Rule::picture_clause).is_some()
                    && clause.tokens.last().is_some_and(|word| word.text.starts_with(['+', '-'])) =>
            {
                format!("`{label}` has no S in its PICTURE, so its VALUE cannot have a sign")
            }
            _ => return,
        };
        self.breach(clause.span(), message);
    }

    fn enforce_condition_values(&mut self, entry: &Node<'_>, item: ItemId) {
        if self.model.class_of(&Expr::field(item)) != Class::NUMERIC {
            return;
        }
        let ranges = entry.all(Rule::value).flat_map(|clause| &clause.children);
        let is_text = |value: &&Node<'_>| match value.rule {
            Rule::text => !value.text().starts_with('@'),
            Rule::figurative => !value.word().starts_with("ZERO") && !value.word().starts_with("NULL"),
            _ => false,
        };
        if let Some(value) = ranges.map(|range| range.first().first()).find(is_text) {
            let message = format!("`{}` is numeric, and this value of its condition is not", self.model[item].label());
            self.breach(value.span(), message);
        }
    }

    /// `levels` has the level numbers of `base` and of `item`.
    fn enforce_redefines(
        &mut self,
        clause: &Node<'_>,
        item: ItemId,
        base: ItemId,
        levels: Option<(&Node<'_>, &Node<'_>)>,
    ) {
        if let Some((first, second)) =
            levels.filter(|(first, second)| first.text().parse::<u8>() != second.text().parse())
        {
            let error =
                Diagnostic::error(second.span(), "an item must have the level number of the one that it redefines");
            self.report_breach(error.with_related(first.span(), "that is this one"));
        }
        let depends = |item: ItemId| self.model[item].occurs.as_ref().is_some_and(|occurs| occurs.depending.is_some());
        let varies = |it: ItemId| it == item && depends(it) || self.model.variable_table(it).is_some();
        if let Some(variable) = [item, base].into_iter().find(|&it| varies(it)) {
            let label = self.model[variable].label();
            self.breach(clause.span(), format!("REDEFINES needs a fixed length, and that of `{label}` varies"));
        }
    }

    fn enforce_renames(&mut self, entry: &Node<'_>, first: ItemId, last: ItemId) {
        let end = self.model.subtree(last).into_iter().max().unwrap_or(last);
        let problem = (first.0..=end.0).map(|id| &self.model[ItemId(id)]).find_map(|item| match &item.occurs {
            Some(occurs) if occurs.depending.is_some() => Some((item, "a table with DEPENDING")),
            _ => (item.usage() == Some(Usage::Pointer)).then_some((item, "a pointer")),
        });
        if let Some((item, what)) = problem {
            let error = Diagnostic::error(entry.span(), format!("RENAMES cannot take in {what}"));
            self.report_breach(error.with_related(item.span, "this is one"));
        }
    }
}
