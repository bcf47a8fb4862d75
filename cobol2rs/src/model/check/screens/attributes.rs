//! SET ATTRIBUTE, which changes how a screen entry is shown.

use cobol_picture::Usage;

use super::super::Checker;
use super::options::Phrase;
use crate::model::{Block, Expr};
use crate::syntax::{Node, Rule};

impl Checker<'_> {
    /// Gives each attribute that a SET in `node` names an item that says whether it holds.
    pub(super) fn make_switchable(&mut self, node: &Node<'_>) -> Option<()> {
        if node.rule != Rule::set_attribute {
            node.children.iter().for_each(|child| _ = self.make_switchable(child));
            return Some(());
        }
        let (_, index) = self.screen_named(node.first()).filter(|found| found.0 == self.program)?;
        for setting in &node.children[1..] {
            for mut phrase in self.phrases_set_by(setting)? {
                let entry = &self.scope().screens.entries[index];
                let mut old = entry.phrases.iter().filter(|old| old.method == phrase.method).peekable();
                let is_on = old.peek().is_some() && phrase.argument.is_none();
                if old.any(|old| old.switch.is_some()) {
                    continue;
                }
                let attribute = phrase.method.name.to_ascii_uppercase().replace('_', "-");
                let mut name = format!("{}-{attribute}", entry.name.as_deref()?);
                if let Some(color) = &mut phrase.argument {
                    color.0 = self.attribute_item(&name, "99", false)?;
                    name += "-IS-SET";
                }
                phrase.switch = Some(self.attribute_item(&name, "9", is_on)?);
                let phrases = &mut self.scope_mut().screens.entries[index].phrases;
                phrases.retain(|old| old.method != phrase.method || phrase.is_set_color());
                phrases.push(phrase);
            }
        }
        Some(())
    }

    fn attribute_item(&mut self, name: &str, picture: &str, is_on: bool) -> Option<Expr> {
        let description = Self::implicit_description(picture, Usage::Display)?;
        Some(Expr::field(self.add_implicit(name, description, Some(Expr::integer(u8::from(is_on))))))
    }

    fn phrases_set_by(&mut self, setting: &Node<'_>) -> Option<Vec<Phrase>> {
        self.screen_phrase(if setting.rule == Rule::color_setting { setting } else { setting.first() }, 0)
    }

    pub(in super::super) fn set_attribute(&mut self, node: &Node<'_>) -> Option<Block> {
        let Some((_, index)) = self.screen_named(node.first()).filter(|found| found.0 == self.program) else {
            return self.refuse(
                node.first().span(),
                format!("`{}` is not an entry of this program's screens", node.first().text()),
            );
        };
        let mut block = Vec::new();
        for setting in &node.children[1..] {
            for phrase in self.phrases_set_by(setting)? {
                let phrases = &self.scope().screens.entries[index].phrases;
                let own = phrases.iter().rfind(|own| own.method == phrase.method)?.clone();
                if let Some(((color, _), (item, _))) = phrase.argument.zip(own.argument) {
                    block.push(self.move_to(color, item.place()?.clone())?);
                }
                block.push(self.set_to(own.switch?.place()?.item, (!setting.has("OFF")).into()));
            }
        }
        Some(block)
    }
}
