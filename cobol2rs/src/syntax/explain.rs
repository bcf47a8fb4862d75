//! Says in COBOL's terms why the grammar stopped.

use std::sync::LazyLock;

use super::Rule;
use super::parse::{Marked, Stop, attempt};
use crate::diagnostic::{Diagnostic, nearest};
use crate::source::{Token, TokenKind};

/// How many names before the place of an error may be the misspelt word that caused it.
const SUSPECTS: usize = 5;

/// A mark that the grammar never accepts.
const IMPOSSIBLE: &str = "~";

/// The marked words that start a statement.
static VERBS: LazyLock<Vec<String>> = LazyLock::new(|| attempt(Rule::statements, IMPOSSIBLE).unwrap_or_default().1);

/// The marked words that start an operand or an expression.
static OPERAND_STARTS: LazyLock<Vec<String>> =
    LazyLock::new(|| attempt(Rule::arithmetic, IMPOSSIBLE).unwrap_or_default().1);

/// The words that start a statement.
pub(crate) fn verbs() -> impl Iterator<Item = &'static str> {
    VERBS.iter().map(|verb| verb.trim_start_matches('@'))
}

/// The statement that a word such as ELSE or END-READ belongs to.
pub(super) fn owner(word: &str) -> Option<&str> {
    match word {
        "ELSE" => Some("IF"),
        "WHEN" => Some("EVALUATE"),
        _ => word.strip_prefix("END-").filter(|verb| verbs().any(|known| known == *verb)),
    }
}

/// What stands around the words that are being parsed.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings<'a> {
    /// The sentence before, with its period.
    pub previous: &'a [Token],
    pub period: Option<&'a Token>,
}

pub(super) struct Fault {
    pub diagnostic: Diagnostic,
    /// The word to blame.
    pub index: usize,
    /// The word that was meant there.
    pub meant: Option<String>,
}

impl Marked<'_> {
    pub(super) fn starts_statement(&self, index: usize) -> bool {
        match (self.word(index.wrapping_sub(1)), self.word(index)) {
            ("EXIT", "PERFORM") | ("UNTIL", "EXIT") => false,
            (_, "NEXT") => self.word(index + 1) == "SENTENCE",
            (_, word) => word == "!" || VERBS.iter().any(|verb| verb == word),
        }
    }

    pub(super) fn explain(&self, rule: Rule, stop: &Stop, around: Surroundings<'_>) -> Fault {
        let fault = |(index, diagnostic)| Fault { diagnostic, index, meant: None };
        self.misspelling(rule, stop).unwrap_or_else(|| {
            let advice = (rule == Rule::procedure_entry).then(|| self.statement_advice(stop, around)).flatten();
            fault(advice.unwrap_or_else(|| (stop.index, self.unexpected(stop, around))))
        })
    }

    /// A name that is nearly a word of the language, and with which the grammar gets further.
    fn misspelling(&self, rule: Rule, stop: &Stop) -> Option<Fault> {
        let near = (0..=stop.index).rev().take(3 * SUSPECTS);
        near.filter(|&index| self.word(index).starts_with('@')).take(SUSPECTS).find_map(|index| {
            let written = &self.word(index)[1..];
            let there = self.with(index..index + 1, IMPOSSIBLE).stop(rule).filter(|there| there.index == index)?;
            let mut words = there.expected.iter().map(|word| word.trim_start_matches('@'));
            let slip = |word: &&str| word.len() > 1 && written.len() > 1 && strsim::osa_distance(word, written) == 1;
            let meant = nearest(written, words.clone()).or_else(|| words.find(slip).filter(|_| index == stop.index))?;
            let marked = there.expected.iter().find(|word| word.trim_start_matches('@') == meant)?;
            let further = self.with(index..index + 1, marked).stop(rule).is_none_or(|next| next.index > stop.index);
            let token = &self.tokens[index];
            let message = if rule == Rule::procedure_entry && VERBS.contains(marked) {
                format!("`{}` is not a verb", token.text)
            } else {
                format!("unexpected `{}`", token.text)
            };
            let diagnostic = Diagnostic::error(token.span, message).with_help(format!("did you mean `{meant}`?"));
            further.then(|| Fault { diagnostic, index, meant: Some(meant.into()) })
        })
    }

    fn statement_advice(&self, stop: &Stop, around: Surroundings<'_>) -> Option<(usize, Diagnostic)> {
        let first = &self.tokens[0];
        if stop.index <= 1 && first.kind == TokenKind::Name {
            let error = Diagnostic::error(first.span, format!("`{}` is not a verb", first.text));
            return Some((0, error.with_help("if it names a paragraph, a period must follow it")));
        }
        let (word, is_complete) = (self.word(stop.index), stop.expects("MOVE"));
        if is_complete && (word.is_empty() || owner(word).is_some()) && stop.expects("END-PERFORM") {
            let perform = self.unended_perform(stop.index).filter(|_| !self.has_later("END-PERFORM", stop.index));
            if let Some(index) = perform {
                let error = Diagnostic::error(self.tokens[index].span, "this PERFORM has no END-PERFORM");
                let end = self.tokens.get(stop.index).or(around.period);
                return Some((
                    index,
                    end.into_iter().fold(error, |it, end| it.with_related(end.span, "it must end before this")),
                ));
            }
        }
        let verb = owner(word).filter(|_| is_complete)?;
        if word == "WHEN" && (0..stop.index).any(|index| self.word(index) == "OTHER") {
            let error = Diagnostic::error(self.tokens[stop.index].span, "this WHEN belongs to no EVALUATE");
            return Some((stop.index, error.with_help("WHEN OTHER must be the last case")));
        }
        let mut error = Diagnostic::error(self.tokens[stop.index].span, format!("this {word} belongs to no {verb}"));
        let count = |word: &str| around.previous.iter().filter(|token| token.text == word).count();
        if let Some(period) = around.previous.last().filter(|_| count(verb) > count(&format!("END-{verb}"))) {
            error = error.with_related(period.span, format!("this period ends the {verb}"));
        }
        Some((stop.index, error))
    }

    /// Whether the words from `from` on close more PERFORMs than they open.
    fn has_later(&self, terminator: &str, from: usize) -> bool {
        let rest = from..self.tokens.len();
        rest.clone().filter(|&at| self.word(at) == terminator).count()
            > rest.filter(|&at| self.is_inline_perform(at)).count()
    }

    fn is_inline_perform(&self, index: usize) -> bool {
        let next = self.word(index + 1);
        let names_paragraph = next.starts_with(['@', '#']) && next != "@FOREVER" && self.word(index + 2) != "TIMES";
        self.word(index) == "PERFORM" && self.starts_statement(index) && !names_paragraph
    }

    /// The innermost inline PERFORM that is still open at the word `end`.
    fn unended_perform(&self, end: usize) -> Option<usize> {
        let mut open = Vec::new();
        for index in 0..end {
            if self.is_inline_perform(index) {
                open.push(index);
            } else if self.word(index) == "END-PERFORM" {
                open.pop();
            }
        }
        open.pop()
    }

    fn unexpected(&self, stop: &Stop, around: Surroundings<'_>) -> Diagnostic {
        let wanted = wanted(stop);
        let before = &self.tokens[stop.index.saturating_sub(1)];
        let missing = format!("something is missing after `{}`", before.text);
        let Some(token) = self.tokens.get(stop.index) else {
            let error = match around.period.filter(|period| period.span.line != before.span.line) {
                Some(period) => Diagnostic::error(period.span, missing).with_related(before.span, "after this"),
                None => Diagnostic::error(before.span, missing),
            };
            return Diagnostic { help: wanted, ..error };
        };
        let is_cut_short = stop.index > 0 && !stop.expects("MOVE") && token.span.line != before.span.line;
        if is_cut_short
            && self.word(0) != "#"
            && (self.starts_statement(stop.index) || owner(self.word(stop.index)).is_some())
        {
            return Diagnostic {
                help: wanted,
                ..Diagnostic::error(token.span, missing).with_related(before.span, "after this")
            };
        }
        let error = Diagnostic::error(token.span, format!("unexpected `{}`", token.text));
        let is_reserved = token.kind == TokenKind::Keyword && stop.expects("@");
        let help = match wanted {
            Some(wanted) if is_reserved => Some(format!("{wanted}; `{}` is a reserved word", token.text)),
            None if is_reserved => Some(format!("`{}` is a reserved word, so it cannot be a name", token.text)),
            None if token.in_area_a && stop.index > 0 => Some("a period may be missing before it".into()),
            wanted => wanted,
        };
        Diagnostic { help, ..error }
    }
}

/// What could stand at the place, if that can be said briefly.
fn wanted(stop: &Stop) -> Option<String> {
    const CONTINUATIONS: [&str; 4] = ["OF", "IN", "(", "&"];
    let (takes_operand, takes_statement) = (stop.expects("FUNCTION") && stop.expects("ZERO"), stop.expects("MOVE"));
    let follows_name = stop.expects("OF") && stop.expects("IN");
    let is_implied = |word: &&String| {
        takes_operand && OPERAND_STARTS.contains(word)
            || takes_statement && VERBS.contains(word)
            || (follows_name || *word == "&") && CONTINUATIONS.contains(&word.as_str())
    };
    let mut choices: Vec<String> =
        stop.expected.iter().filter(|word| !is_implied(word)).map(|word| describe(word)).collect();
    choices.sort();
    choices.dedup();
    choices.extend(
        takes_operand.then(|| "an operand".into()).into_iter().chain(takes_statement.then(|| "a statement".into())),
    );
    match choices.split_last()? {
        (only, []) => Some(format!("expected {only}")),
        (last, others) => (others.len() < 8).then(|| format!("expected {} or {last}", others.join(", "))),
    }
}

fn describe(marked: &str) -> String {
    match marked {
        "@" => "a name".into(),
        "#" => "a number".into(),
        "%" => "a PICTURE string".into(),
        _ if marked.starts_with('\'') => "a literal".into(),
        word => format!("`{}`", word.trim_start_matches(['@', ','])),
    }
}
