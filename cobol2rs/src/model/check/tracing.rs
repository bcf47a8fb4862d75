//! EXHIBIT, READY TRACE and RESET TRACE.

use crate::model::Argument;
use crate::model::intrinsics::helpers::BLANKED;
use cobol_picture::Usage;

use super::Checker;
use crate::model::{Action, Block, Condition, Expr, ItemId, Place, Relation};
use crate::syntax::Node;

impl Checker<'_> {
    pub(super) fn exhibit(&mut self, node: &Node<'_>) -> Option<Block> {
        if node.has("CHANGED") {
            return self.exhibit_changed(node);
        }
        let shown = self.each(node.operands(), |this, operand| {
            let value = this.displayed(operand)?;
            let name = (!value.is_literal()).then(|| Expr::text(&format!("{} = ", operand.text())));
            Some(name.into_iter().chain([value]).collect::<Vec<_>>())
        })?;
        Some(self.just(Action::Display { items: shown.join(&Expr::text(" ")), to_error: false, advancing: true }))
    }

    /// Shows each item only if it differs from the last time. Without NAMED, spaces keep the place of one that does not.
    fn exhibit_changed(&mut self, node: &Node<'_>) -> Option<Block> {
        let digit = Self::implicit_description("9", Usage::Display)?;
        let [is_seen, is_started] =
            ["EXHIBITED", "EXHIBITING"].map(|name| self.add_implicit(name, digit.clone(), None));
        let is = |flag, value| Condition::compare(Expr::field(flag), Relation::Equal, Expr::integer(value));
        let show = |this: &Self, items| this.just(Action::Display { items, to_error: false, advancing: false });
        let mut block = vec![self.set_to(is_started, 0)];
        for operand in node.operands() {
            let value = self.displayed(operand)?;
            let gap = self.only_if(is(is_started, 1), show(self, vec![Expr::text(" ")]));
            let shown =
                |this: &Self, items| [gap.clone(), show(this, items), vec![this.set_to(is_started, 1)]].concat();
            let Expr::Field(place) = self.operand(operand)? else {
                block.extend(shown(self, vec![value]));
                continue;
            };
            let text = Self::implicit_description(&format!("X({})", self.model[place.item].size), Usage::Display)?;
            let (last, bytes) =
                (Place::of(self.add_implicit("LAST-EXHIBITED", text, None)), self.bytes(Expr::Field(place)));
            let differs = self.relation(Expr::Field(last.clone()), Relation::NotEqual, bytes.clone())?;
            let (mut changed, otherwise) = if node.has("NAMED") {
                (shown(self, vec![Expr::text(&format!("{} = ", operand.text())), value]), Vec::new())
            } else {
                (
                    shown(self, vec![value.clone()]),
                    shown(self, vec![Expr::Function(&BLANKED, vec![Argument::One(value)])]),
                )
            };
            changed.push(self.move_to(bytes, last)?);
            let arms = vec![(Condition::any([is(is_seen, 0), differs]), changed)];
            block.push(self.statement(Action::If { arms, otherwise }));
        }
        let end = self.just(Action::Display { items: vec![Expr::text("")], to_error: false, advancing: true });
        block.extend(self.only_if(is(is_started, 1), end));
        block.push(self.set_to(is_seen, 1));
        Some(block)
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
