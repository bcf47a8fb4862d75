//! Goes on after an error in a sentence, which may be a whole paragraph long.
//!
//! The statement with the error is blanked out and the sentence is parsed again, until what is left parses. The model
//! then checks the other statements as usual.

use std::ops::Range;

use super::explain::{Surroundings, owner};
use super::parse::Marked;
use super::{Node, Rule};
use crate::diagnostic::Diagnostic;

/// How many words are parsed again for one sentence, over all attempts.
const BUDGET: usize = 200_000;

/// The mark of a word that has been blanked out.
const BLANK: &str = "?";

/// Words that start a conditional phrase, which is left over when its statement is blanked out.
const PHRASES: [&str; 10] =
    ["NOT", "ON", "AT", "END", "INVALID", "SIZE", "OVERFLOW", "EXCEPTION", "END-OF-PAGE", "EOP"];

/// Reports the errors of a sentence that does not parse, and gives what can be saved of it.
pub(super) fn sentence<'a>(
    mut marked: Marked<'a>,
    around: Surroundings<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<Node<'a>>> {
    let rule = Rule::procedure_entry;
    // The verbs whose ELSE, WHEN or terminator may be left over.
    let mut broken: Vec<String> = Vec::new();
    for _ in 0..=BUDGET / marked.tokens.len() {
        let Some(stop) = marked.stop(rule) else { return marked.parse(rule) };
        let word = marked.word(stop.index);
        let is_left_over = !broken.is_empty()
            && (owner(word).is_some_and(|verb| broken.iter().any(|it| it == verb))
                || PHRASES.contains(&word) && stop.expects("MOVE")
                || owner(word).is_none()
                    && !word.is_empty()
                    && marked.word(stop.index.wrapping_sub(1)) == BLANK
                    && !word.starts_with('@'));
        let range = if is_left_over {
            marked.statement_from(stop.index)
        } else {
            let fault = marked.explain(rule, &stop, around);
            let meant = fault.meant.as_deref().map(|meant| owner(meant).unwrap_or(meant));
            let is_known = marked.word(fault.index) == "PERFORM" && broken.iter().any(|it| it == "END-PERFORM");
            diagnostics.extend((!is_known).then_some(fault.diagnostic));
            broken.extend(meant.into_iter().chain(fault.meant.as_deref()).map(String::from));
            let stands_alone = fault.index != stop.index && fault.meant.is_none()
                || fault.index == stop.index && stop.expects("MOVE") && owner(word).is_some()
                || fault.meant.as_deref().is_some_and(|meant| super::verbs().any(|verb| verb == meant));
            let range =
                marked.statement_from(if stands_alone { fault.index } else { marked.statement_before(fault.index) });
            // A verb in the middle of a line was probably meant as a name.
            let line = |index: usize| marked.tokens[index].span.line;
            let is_name = range.end == stop.index
                && marked.starts_statement(stop.index)
                && line(stop.index) == line(stop.index - 1);
            range.start..if is_name { marked.statement_from(stop.index).end } else { range.end }
        };
        if range.clone().all(|index| marked.word(index) == BLANK) || marked.word(0) == "USE" {
            return None;
        }
        let verb = marked.word(range.start);
        let verb = if verb.starts_with("END-") { verb } else { owner(verb).unwrap_or(verb) };
        broken.push(verb.trim_start_matches('@').into());
        match verb {
            "SEARCH" => broken.push("EVALUATE".into()),
            "EVALUATE" => broken.push("SEARCH".into()),
            _ => {}
        }
        marked = if verb == "PERFORM" { marked.without_exits() } else { marked }.with(range, BLANK);
    }
    None
}

impl Marked<'_> {
    fn is_boundary(&self, index: usize) -> bool {
        self.starts_statement(index) || owner(self.word(index)).is_some()
    }

    /// Where the statement or the WHEN starts that the grammar was in when it reached the word `index`.
    fn statement_before(&self, index: usize) -> usize {
        let start = (0..index).rev().find(|&at| self.is_boundary(at) || self.word(at) == BLANK);
        let is_over = |at: usize| !self.starts_statement(at) && self.word(at) != "WHEN";
        start.map_or(0, |at| at + usize::from(is_over(at) && at + 1 < self.tokens.len()))
    }

    fn statement_from(&self, start: usize) -> Range<usize> {
        start..(start + 1..self.tokens.len()).find(|&at| self.is_boundary(at)).unwrap_or(self.tokens.len())
    }

    /// Blanks out each EXIT PERFORM, as its loop may be the one that is gone.
    fn without_exits(&self) -> Self {
        let exits = (0..self.tokens.len()).filter(|&at| self.word(at) == "EXIT" && self.word(at + 1) == "PERFORM");
        exits.fold(self.clone(), |marked, at| marked.with(self.statement_from(at), BLANK))
    }
}
