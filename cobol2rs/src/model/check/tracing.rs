//! EXHIBIT, READY TRACE and RESET TRACE.

use cobol_picture::Usage;

use super::Checker;
use crate::model::{Action, Block, Condition, Expr, ItemId, Place, Relation};
use crate::syntax::Node;

impl Checker<'_> {
    pub(super) fn exhibit(&mut self, node: &Node<'_>) -> Option<Block> {
        if node.has("CHANGED") {
            return self.unsupported(node, "EXHIBIT CHANGED");
        }
        let shown = self.each(node.operands(), |this, operand| {
            let value = this.displayed(operand)?;
            let name = (!value.is_literal()).then(|| Expr::text(&format!("{} = ", operand.text())));
            Some(name.into_iter().chain([value]).collect::<Vec<_>>())
        })?;
        Some(self.just(Action::Display { items: shown.join(&Expr::text(" ")), to_error: false, advancing: true }))
    }

    pub(super) fn trace(&mut self, node: &Node<'_>) -> Option<Block> {
        if !self.model.profile.trace {
            self.warn(node.span(), format!("{} TRACE does nothing without `--set trace=yes`", node.word()));
            return Some(Vec::new());
        }
        let tracing = self.tracing()?;
        Some(vec![self.set_to(tracing, node.has("READY").into())])
    }

    fn tracing(&mut self) -> Option<ItemId> {
        if self.scope().tracing.is_none() {
            let item = self.add_implicit("TRACING", Self::implicit_description("9", Usage::Display)?, None);
            self.scope_mut().tracing = Some(item);
        }
        self.scope().tracing
    }

    /// Makes each paragraph show its name while the trace is on, in a program that can turn it on.
    pub(super) fn trace_paragraphs(&mut self) {
        let Some(tracing) = self.scope().tracing else { return };
        let is_on = Condition::compare(Expr::Field(Place::of(tracing)), Relation::Equal, Expr::integer(1));
        let mut paragraphs = std::mem::take(&mut self.model[self.program].paragraphs);
        for paragraph in paragraphs.iter_mut().filter(|paragraph| !paragraph.implicit) {
            let show = Action::Display { items: vec![Expr::text(&paragraph.name)], to_error: true, advancing: true };
            self.span = paragraph.span;
            paragraph.body.splice(..0, self.only_if(is_on.clone(), self.just(show)));
        }
        self.model[self.program].paragraphs = paragraphs;
    }
}
