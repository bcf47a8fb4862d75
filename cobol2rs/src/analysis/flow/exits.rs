//! The ways out of one paragraph.

use std::collections::BTreeSet;

use crate::model::{Action, LoopHead, Paragraph, ParagraphId, Statement};

#[derive(Clone, Debug)]
pub struct Exits {
    /// Where its GO TOs lead, unless its only one is its last statement.
    pub jumps: BTreeSet<ParagraphId>,
    /// Where that one leads.
    pub last_jump: Option<ParagraphId>,
    /// Whether control can fall off its end.
    pub completes: bool,
    /// Whether it does nothing but pass control on.
    pub is_empty: bool,
}

impl Exits {
    pub(super) fn of(paragraph: &Paragraph, paragraphs: &[Paragraph]) -> Self {
        let body = reachable(&paragraph.body);
        let mut jumps = Vec::new();
        visit(body, &mut |action| match *action {
            Action::GoTo(target) => jumps.push(target),
            Action::GoToAltered(altered) => jumps.extend(paragraphs[altered].alterations.iter().flatten()),
            _ => {}
        });
        let ends_with_jump = matches!(body.last(), Some(Statement { action: Action::GoTo(_), .. }));
        let last_jump = if ends_with_jump && jumps.len() == 1 { jumps.pop() } else { None };
        let work = body.iter().filter(|statement| !matches!(statement.action, Action::Comments(_))).count();
        Self {
            jumps: jumps.into_iter().collect(),
            last_jump,
            completes: completes(body),
            is_empty: work == usize::from(last_jump.is_some()),
        }
    }

    pub fn is_plain(&self) -> bool {
        self.jumps.is_empty()
    }
}

/// The statements of a block up to the first that control cannot pass.
pub fn reachable(block: &[Statement]) -> &[Statement] {
    block.iter().position(|statement| !passes(statement)).map_or(block, |last| &block[..=last])
}

fn completes(block: &[Statement]) -> bool {
    block.iter().all(passes)
}

fn passes(statement: &Statement) -> bool {
    match &statement.action {
        Action::GoTo(_) | Action::GoToAltered(_) | Action::Leave(_) | Action::StopRun | Action::Goback => false,
        Action::If { arms, otherwise } => completes(otherwise) || arms.iter().any(|arm| completes(&arm.1)),
        Action::Labelled(label, body) => label.is_left_in(body) || completes(body),
        Action::Loop { label, head: LoopHead::Forever, body } => label.is_left_in(body),
        _ => true,
    }
}

/// Shows each statement of a block that control can come to.
pub(super) fn visit(block: &[Statement], see: &mut impl FnMut(&Action)) {
    for statement in reachable(block) {
        see(&statement.action);
        statement.parts().blocks.into_iter().for_each(|block| visit(block, see));
    }
}
