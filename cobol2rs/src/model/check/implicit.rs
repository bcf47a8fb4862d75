//! Records and statements that the translator makes, for the modules that it lowers to plain COBOL.

use cobol_picture::{Description, Usage};

use super::Checker;
use crate::model::{Action, Block, Condition, Expr, ItemId, Place, Section, Shape, Statement, Transfer};

impl Checker<'_> {
    /// Adds a group to `parent`, or else a record. The program's text can name it if `visible`.
    pub(super) fn add_group(&mut self, parent: Option<ItemId>, name: &str, visible: bool) -> ItemId {
        let group = self.add_item(visible.then(|| name.into()), Shape::Group, Section::Working, parent);
        self.model[group].name = Some(name.into());
        self.model[self.program].areas.extend(parent.is_none().then_some(group));
        group
    }

    /// Adds an item that the program's text can name, or else a FILLER. `picture` must be valid.
    pub(super) fn add_field(&mut self, group: ItemId, name: Option<String>, picture: &str) -> Option<ItemId> {
        let description = Self::implicit_description(picture, Usage::Display)?;
        Some(self.add_item(name, Shape::Elementary(description), Section::Working, Some(group)))
    }

    /// Adds an item that the program's text cannot name.
    pub(super) fn add_hidden(&mut self, group: ItemId, name: &str, description: Description) -> ItemId {
        let item = self.add_item(None, Shape::Elementary(description), Section::Working, Some(group));
        self.model[item].name = Some(name.into());
        item
    }

    pub(super) fn set_to(&self, item: ItemId, value: u32) -> Statement {
        self.assign(&Place::of(item), Expr::integer(value))
    }

    /// Stores text in a group or an alphanumeric item.
    pub(super) fn put_text(&self, source: Expr, target: Place) -> Statement {
        self.statement(Action::Move { source, target, transfer: Transfer::Plain })
    }

    /// `body`, to be run only if the condition holds.
    pub(super) fn only_if(&self, condition: Condition, body: Block) -> Block {
        if body.is_empty() || condition == Condition::Constant(true) {
            return body;
        }
        self.just(Action::If { arms: vec![(condition, body)], otherwise: Vec::new() })
    }
}
