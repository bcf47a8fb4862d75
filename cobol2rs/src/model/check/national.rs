//! National text. It is stored in UTF-16, and is moved, compared and shown as UTF-8.

use cobol_picture::{Category, Usage};

use super::Checker;
use crate::model::intrinsics::helpers::{DISPLAY_OF, NATIONAL_OF};
use crate::model::intrinsics::vendor::EDITED_NATIONAL;
use crate::model::{Argument, Class, Expr, ItemId, Operator, Part, Place};
use crate::syntax::{Node, Rule};

fn encoded(text: &[u8]) -> Vec<u8> {
    cobol_rt::function::national_of(text).to_vec()
}

/// The bytes of a national literal.
pub(super) fn literal_bytes(node: &Node<'_>) -> Option<Vec<u8>> {
    (node.rule == Rule::text && node.word().starts_with('N')).then(|| encoded(node.bytes()))
}

/// Text in UTF-8 as UTF-16.
pub(super) fn widened(text: Expr) -> Expr {
    Expr::Function(&NATIONAL_OF, vec![Argument::One(text)])
}

/// Text in UTF-16 as UTF-8.
pub(super) fn as_utf8(text: Expr) -> Expr {
    Expr::Function(&DISPLAY_OF, vec![Argument::One(text)])
}

/// The VALUE of a national item of `size` bytes.
pub(super) fn stored(value: &Expr, size: u32) -> Expr {
    match value {
        Expr::Text(text) => {
            Expr::Text(encoded(text).into_iter().chain(b"\0 ".iter().copied().cycle()).take(size as usize).collect())
        }
        Expr::All(pattern) if pattern != &[0xFF] => Expr::All(encoded(pattern)),
        other => other.clone(),
    }
}

impl Checker<'_> {
    /// National text as UTF-8. Any other value stays as it is.
    pub(super) fn narrowed(&self, value: Expr) -> Expr {
        match self.model.class_of(&value) {
            Class::NATIONAL => as_utf8(value),
            _ => value,
        }
    }

    /// An operand of a STRING, UNSTRING or INSPECT, in the characters of the `subject` that the statement works on.
    pub(super) fn operand_beside(&mut self, node: &Node<'_>, subject: Class) -> Option<Expr> {
        let value = self.text_operand(node)?;
        if subject != Class::NATIONAL || self.model.class_of(&value) == Class::NATIONAL {
            return Some(value);
        }
        match value {
            Expr::All(pattern) if pattern == [0xFF] => Some(Expr::All(vec![0xFF; 2])),
            Expr::All(pattern) => Some(Expr::All(encoded(&pattern))),
            Expr::Bytes(ref place) if self.model[place.item].usage() == Some(Usage::National) => Some(value),
            text => Some(widened(text)),
        }
    }

    /// The bytes of an operand of `operand_beside`, if they are known.
    pub(super) fn size_of_operand(&self, operand: &Expr) -> Option<u32> {
        match operand {
            Expr::Function(function, arguments) if function.name == "NATIONAL-OF" => match &arguments[..] {
                [Argument::One(Expr::Text(text))] => encoded(text).len().try_into().ok(),
                _ => None,
            },
            _ => self.length_of(operand),
        }
    }

    /// Text in UTF-8, with what the PICTURE of a national item inserts.
    pub(super) fn edited_national(&self, text: Expr, target: &Place) -> Expr {
        let description = self.model[target.item].description().filter(|_| target.part.is_none());
        let Some(mask) = description.and_then(|it| it.picture.national_mask()) else { return text };
        let text = if let Expr::All(pattern) = text { Expr::Text(pattern.repeat(mask.len())) } else { text };
        Expr::Function(&EDITED_NATIONAL, vec![Argument::One(text), Argument::One(Expr::Text(mask))])
    }

    /// Reference modification counts characters, and a national one takes two bytes.
    pub(super) fn in_bytes(&self, item: ItemId, part: Option<Box<Part>>) -> Option<Box<Part>> {
        if self.model[item].category() != Some(Category::National) {
            return part;
        }
        let folded = |value: Expr| self.fold(&value).map_or(value, Expr::integer);
        let doubled = |value: Expr| Expr::binary(value, Operator::Multiply, Expr::integer(2));
        let Part { start, length } = *part?;
        let start = folded(Expr::binary(doubled(start), Operator::Subtract, Expr::integer(1)));
        Some(Box::new(Part { start, length: length.map(doubled).map(folded) }))
    }
}
