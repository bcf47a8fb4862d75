//! Warnings about statements that lose a part of a literal, or change what they are reading.

use std::ops::Range;

use cobol_picture::Category;

use crate::diagnostic::Diagnostic;
use crate::model::check::Checker;
use crate::model::{Action, Block, Class, Expr, Place};
use crate::source::Span;
use crate::syntax::{Node, Rule};

impl Checker<'_> {
    pub(super) fn warn_of_move(&mut self, node: &Node<'_>, lowered: &Block) {
        for statement in lowered {
            let Action::Move { source, target, .. } = &statement.action else { continue };
            let label = self.model[target.item].label();
            let class = self.model.class_of_place(target);
            let room =
                self.bytes_of(target).map_or(usize::MAX, |bytes| usize::try_from(bytes.end - bytes.start).unwrap_or(0));
            match source {
                Expr::Text(_) if node.first().rule == Rule::number && node.first().text().contains('.') => {
                    self.warn(
                        node.first().span(),
                        format!("`{label}` is not numeric, so the decimal point is dropped"),
                    );
                }
                Expr::Text(text)
                    if matches!(class, Class::TEXT | Class::Group | Class::Elementary(Category::Alphabetic)) =>
                {
                    let is_justified =
                        target.part.is_none() && self.model[target.item].description().is_some_and(|it| it.justified);
                    let kept = if is_justified { text.trim_ascii_start() } else { text.trim_ascii_end() };
                    if kept.len() > room && node.first().rule != Rule::function {
                        let message = format!(
                            "this takes {} bytes, and is cut to the {room} that `{label}` receives",
                            kept.len()
                        );
                        self.warn(node.first().span(), message);
                    }
                }
                Expr::All(fill) if fill == b" " && class == Class::NUMERIC => {
                    self.warn(node.first().span(), format!("`{label}` is numeric, and spaces are not a number"));
                }
                _ => {
                    let read = match source {
                        Expr::Digits(number) => number.place(),
                        other => other.place(),
                    };
                    if let Some(source) = read.filter(|source| {
                        self.bytes_of(source).map(|it| it.start) != self.bytes_of(target).map(|it| it.start)
                    }) {
                        self.warn_if_overlapping(source, target, statement.span);
                    }
                }
            }
        }
    }

    pub(super) fn warn_of_text_overlap(&mut self, lowered: &Block) {
        for statement in lowered {
            match &statement.action {
                Action::String(string) => {
                    // Appending to an item, with itself as the first part, copies each byte onto itself.
                    let skipped = usize::from(
                        string.pointer.is_none() && string.parts[0].0.place().is_some_and(|it| *it == string.target),
                    );
                    for source in string.parts.iter().skip(skipped).filter_map(|part| part.0.place()) {
                        self.warn_if_overlapping(source, &string.target, statement.span);
                    }
                }
                Action::Unstring(unstring) => {
                    let moves = unstring.pieces.iter().flat_map(|piece| &piece.0);
                    for target in moves.flat_map(|step| step.parts().places) {
                        unstring
                            .source
                            .place()
                            .inspect(|source| self.warn_if_overlapping(source, target, statement.span));
                    }
                }
                _ => {}
            }
        }
    }

    fn warn_if_overlapping(&mut self, source: &Place, target: &Place, span: Span) {
        let Some((from, to)) = self.bytes_of(source).zip(self.bytes_of(target)) else { return };
        if self.model.area_of(source.item) == self.model.area_of(target.item)
            && from.start < to.end
            && to.start < from.end
        {
            let (source, target) = (self.model[source.item].label(), self.model[target.item].label());
            let message = if source == target {
                format!("this reads and changes the same bytes of `{source}`")
            } else {
                format!("`{source}` and `{target}` overlap")
            };
            let help = "compilers differ in the result; copy the source to another item first";
            self.diagnostics.push(Diagnostic::warning(span, message).with_help(help));
        }
    }

    /// The bytes of its record that a place takes, if they are known before the program runs.
    fn bytes_of(&self, place: &Place) -> Option<Range<i64>> {
        let known = |value: &Expr| self.fold(value).and_then(|value| i32::try_from(value).ok()).map(i64::from);
        let item = &self.model[place.item];
        let mut start = i64::from(item.offset);
        for (table, subscript) in self.model.tables_of(place.item).into_iter().zip(&place.subscripts) {
            start = start.checked_add((known(subscript)? - 1).checked_mul(self.model[table].size.into())?)?;
        }
        let end = start.checked_add(item.size.into())?;
        let Some(part) = &place.part else { return Some(start..end) };
        let start = start.checked_add(known(&part.start)? - 1)?;
        Some(start..part.length.as_ref().map_or(Some(end), |length| start.checked_add(known(length)?))?)
    }
}
