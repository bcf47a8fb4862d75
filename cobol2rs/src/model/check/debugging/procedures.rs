//! Watched procedures. Whatever transfers control notes its line and its cause, which the procedure then reports.

use super::{Checker, Subject};
use crate::model::{Action, Block, Expr, ParagraphId, Place, Range};

/// Why control reaches a procedure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::model::check) enum Cause {
    Start,
    FallThrough,
    GoTo,
    Perform,
    Use,
    SortInput,
    SortOutput,
    MergeOutput,
}

impl Cause {
    fn contents(self) -> Expr {
        Expr::text(match self {
            Self::GoTo => return Expr::spaces(),
            Self::Start => "START PROGRAM",
            Self::FallThrough => "FALL THROUGH",
            Self::Perform => "PERFORM LOOP",
            Self::Use => "USE PROCEDURE",
            Self::SortInput => "SORT INPUT",
            Self::SortOutput => "SORT OUTPUT",
            Self::MergeOutput => "MERGE OUTPUT",
        })
    }
}

impl Checker<'_> {
    fn is_watched(&self, paragraph: ParagraphId) -> bool {
        self.procedure.debugging.watches.contains_key(&Subject::Procedure(paragraph))
    }

    pub(super) fn note_transfer(&self, cause: Cause) -> Block {
        let Some((line_item, cause_item)) = self.procedure.debugging.transfer else { return Vec::new() };
        let line =
            if cause == Cause::Start && !self.model.profile.is_b1000 { Expr::spaces() } else { self.debug_line() };
        vec![self.put_text(line, Place::of(line_item)), self.put_text(cause.contents(), Place::of(cause_item))]
    }

    /// Runs a range of the author's once.
    pub(in crate::model::check) fn perform_for(&self, range: Range, cause: Cause) -> Block {
        let note = if self.is_watched(range.first) { self.note_transfer(cause) } else { Vec::new() };
        [note, self.perform_range(range)].concat()
    }

    /// Makes each watched procedure call its debugging section, and the one before it note that it falls through.
    pub(in crate::model::check) fn watch_procedures(&mut self) {
        let Some((line, cause)) = self.procedure.debugging.transfer else { return };
        let start = self.model[self.program].main.first;
        // Going backwards, a paragraph still ends with the author's last statement when that is looked at.
        for id in (1..self.model[self.program].paragraphs.len()).rev() {
            if !self.is_watched(id) {
                continue;
            }
            let paragraphs = &self.model[self.program].paragraphs;
            let (watched, before) = (&paragraphs[id], &paragraphs[id - 1]);
            self.span = watched.span;
            let call = self.debug_call(
                Subject::Procedure(id),
                Expr::field(line),
                &watched.name,
                &[],
                Some(Expr::field(cause)),
            );
            let last = before.body.last();
            let mut later = paragraphs[id..]
                .iter()
                .filter(|_| last.is_none() && self.model.profile.is_b1000)
                .flat_map(|it| &it.body)
                .filter(|it| !paragraphs.iter().any(|header| header.span == it.span));
            let next = later.find(|it| !matches!(it.action, Action::Comments(_)));
            self.span = last.or(next).map_or(before.span, |last| last.span);
            let note = match last.map(|last| &last.action) {
                Some(Action::GoTo(_) | Action::GoToAltered(_) | Action::StopRun | Action::Goback) => Vec::new(),
                None if id - 1 == start => self.note_transfer(Cause::Start),
                _ => self.note_transfer(Cause::FallThrough),
            };
            let paragraphs = &mut self.model[self.program].paragraphs;
            paragraphs[id].body.splice(..0, call);
            paragraphs[id - 1].body.extend(note);
        }
    }
}
