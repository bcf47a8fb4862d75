//! References to data where a directive has turned range checks off.

use cobol_picture::Category;

use super::Checker;
use crate::model::{Expr, Operator, Part, Place};

use crate::syntax::Node;

impl Checker<'_> {
    /// Where a directive has turned range checks off, text in a table or a part of an item is found by its position
    /// in the record. So it can reach the items that follow, but never leaves the record.
    pub(super) fn within_record(&self, place: Place, node: &Node<'_>) -> Place {
        let (rules, item) = (node.tokens[0].directed, &self.model[place.item]);
        let is_variable = |value: &Expr| !value.is_literal();
        let by_subscript = rules.unchecked_subscripts && place.subscripts.iter().any(is_variable);
        let by_part = rules.unchecked_parts && place.part.as_ref().is_some_and(|part| part.length.is_some());
        if !by_subscript && !by_part {
            return place;
        }
        let (record, tables) = (self.model.record_of(place.item), self.model.tables_of(place.item));
        let is_text = item.description().is_some_and(|it| it.category() == Category::Alphanumeric && !it.justified);
        let has_keys =
            tables.iter().filter_map(|&table| self.model[table].occurs.as_ref()).any(|it| !it.keys.is_empty());
        let is_open_ended = place.part.as_ref().is_some_and(|part| part.length.is_none());
        if !is_text && place.part.is_none() || has_keys || is_open_ended || self.model[record].occurs.is_some() {
            return place;
        }
        let (start, length) = place.part.clone().map_or((Expr::integer(1), None), |part| (part.start, part.length));
        let start = match start.whole() {
            Some(start) => Expr::integer(start + i128::from(item.offset)),
            None => Expr::binary(start, Operator::Add, Expr::integer(item.offset)),
        };
        let start = self.past_elements(start, &place);
        let length = length.unwrap_or(Expr::integer(item.size));
        Place { part: Some(Box::new(Part { start, length: Some(length) })), ..Place::of(record) }
    }

    /// `start`, moved on by the bytes of the table elements that come before `place`.
    pub(super) fn past_elements(&self, start: Expr, place: &Place) -> Expr {
        place.subscripts.iter().zip(self.model.tables_of(place.item)).fold(start, |start, (subscript, table)| {
            let before = Expr::binary(subscript.clone(), Operator::Subtract, Expr::integer(1));
            let skipped = Expr::binary(before, Operator::Multiply, Expr::integer(self.model[table].size));
            Expr::binary(start, Operator::Add, skipped)
        })
    }
}
