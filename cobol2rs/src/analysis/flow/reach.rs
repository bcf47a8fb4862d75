//! The paragraphs that no run can come to.

use std::collections::HashSet;

use super::exits::{Exits, visit};
use crate::model::{Action, Model, ParagraphId, ProgramId, Range};

/// Every condition is taken to go both ways, and every PERFORM to return, so a paragraph that is listed never runs.
pub fn unreachable_paragraphs(model: &Model, program: ProgramId) -> Vec<ParagraphId> {
    let paragraphs = &model[program].paragraphs;
    let mut pending = vec![model[program].main];
    pending.extend(model[program].entries.iter().map(|entry| entry.range));
    pending.extend(model.performed_from_within(program));
    let exits: Vec<Exits> = paragraphs.iter().map(|paragraph| Exits::of(paragraph, paragraphs)).collect();
    // Here a range is where control is, and the paragraph at whose end it returns.
    let (mut seen, mut is_reached) = (HashSet::new(), vec![false; paragraphs.len()]);
    while let Some(range @ Range { first: id, last }) = pending.pop() {
        if id >= paragraphs.len() || !seen.insert(range) {
            continue;
        }
        let next = (exits[id].completes && id != last).then_some(id + 1);
        let onward = exits[id].jumps.iter().copied().chain(exits[id].last_jump).chain(next);
        pending.extend(onward.map(|first| Range { first, last }));
        if !std::mem::replace(&mut is_reached[id], true) {
            visit(&paragraphs[id].body, &mut |action| {
                pending.extend(if let Action::Perform(range) | Action::Spawn(_, range) = *action {
                    Some(range)
                } else {
                    None
                })
            });
        }
    }
    (0..paragraphs.len()).filter(|&id| !is_reached[id]).collect()
}
