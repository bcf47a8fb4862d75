//! Replaces text words, for the REPLACING phrase and the REPLACE statement.
//!
//! New text takes the place in the source of the text that it replaces, and is not searched again by the same rules.

use std::collections::HashMap;

use super::literal::unquote;
use super::position::Position;
use super::scanner::Context;
use super::statement::{ReplaceStatement, Statement};
use super::word::{Word, WordKind, is_quote};
use crate::diagnostic::Diagnostic;

pub(super) enum Pattern<'a> {
    /// One or more significant words.
    Whole(Vec<Word<'a>>),
    Leading(&'a [u8]),
    Trailing(&'a [u8]),
}

pub(super) struct Rule<'a> {
    pub pattern: Pattern<'a>,
    pub new: Vec<Word<'a>>,
}

/// The rules of one statement. The first that matches is used.
pub(super) struct Rules<'a> {
    rules: Vec<Rule<'a>>,
    /// The rules for whole words, by the [`key`] of their first word.
    whole: HashMap<Vec<u8>, Vec<usize>>,
    partial: Vec<usize>,
}

impl<'a> Rules<'a> {
    pub fn new(rules: Vec<Rule<'a>>) -> Self {
        let mut whole: HashMap<_, Vec<_>> = HashMap::new();
        let mut partial = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            match &rule.pattern {
                Pattern::Whole(words) => whole.entry(key(&words[0])).or_default().push(index),
                Pattern::Leading(_) | Pattern::Trailing(_) => partial.push(index),
            }
        }
        Self { rules, whole, partial }
    }

    /// The first rule that matches the start of `words`, and how many of them it covers.
    fn find(&self, words: &[Word<'a>], comparisons: &mut usize) -> Option<(&Rule<'a>, usize)> {
        *comparisons += 1;
        let whole = self.whole.get(&key(&words[0])).map_or(&[][..], Vec::as_slice);
        let first_match = |indexes: &[usize]| {
            indexes.iter().find_map(|&index| Some((index, self.rules[index].pattern.covers(words, comparisons)?)))
        };
        let (index, length) = [whole, &self.partial].into_iter().filter_map(first_match).min()?;
        Some((&self.rules[index], length))
    }
}

/// What is compared of a word: a name in any letter case, or a literal in either kind of quotes.
fn key(word: &Word<'_>) -> Vec<u8> {
    match word.text.first() {
        Some(&first) if is_quote(first) => [&b"\""[..], &unquote(word.text).0].concat(),
        _ => word.text.to_ascii_uppercase(),
    }
}

impl Pattern<'_> {
    fn covers(&self, words: &[Word<'_>], comparisons: &mut usize) -> Option<usize> {
        *comparisons += 1;
        let text = words[0].text;
        let (part, found) = match self {
            Self::Leading(part) => (part, text.get(..part.len())?),
            Self::Trailing(part) => (part, &text[text.len().checked_sub(part.len())?..]),
            Self::Whole(pattern) => {
                let rest = words.iter().enumerate().skip(1).inspect(|_| *comparisons += 1);
                let mut rest = rest.filter(|(_, word)| word.is_significant());
                return pattern[1..].iter().try_fold(1, |_, wanted| {
                    let (index, word) = rest.next()?;
                    let same = match word.kind {
                        WordKind::Literal => key(word) == key(wanted),
                        _ => word.text.eq_ignore_ascii_case(wanted.text),
                    };
                    same.then_some(index + 1)
                });
            }
        };
        (words[0].kind == WordKind::Plain && found.eq_ignore_ascii_case(part)).then_some(1)
    }
}

impl<'a> Rule<'a> {
    /// Writes what replaces the words `old`.
    fn write(&self, old: &[Word<'a>], out: &mut Vec<Word<'a>>) {
        let site = old[0];
        let (before, after) = match self.pattern {
            Pattern::Whole(_) => (&[][..], &[][..]),
            Pattern::Leading(part) => (&[][..], &site.text[part.len()..]),
            Pattern::Trailing(part) => (&site.text[..site.text.len() - part.len()], &[][..]),
        };
        let kept =
            |text: &'a [u8]| (!text.is_empty()).then_some(Word { text, touches: true, in_area_a: false, ..site });
        let first = self.new.iter().position(|word| !word.is_comment());
        let new = self.new.iter().enumerate().map(|(index, word)| Word {
            span: site.span,
            touches: word.touches || Some(index) == first,
            in_area_a: word.in_area_a && Some(index) != first,
            dormant: word.dormant || site.dormant,
            is_new: true,
            ..*word
        });

        out.extend(old.iter().filter(|word| word.is_comment()));
        let start = out.len();
        out.extend(kept(before).into_iter().chain(new).chain(kept(after)));
        if let Some(first) = out[start..].iter_mut().find(|word| !word.is_comment()) {
            (first.touches, first.in_area_a) = (site.touches, site.in_area_a);
        }
    }
}

/// Writes `words` to `out`, replaced by the rules of `stack`, of which the last have priority.
pub(super) fn apply<'a>(
    stack: &[Rules<'a>],
    mut words: &[Word<'a>],
    out: &mut Vec<Word<'a>>,
    context: &mut Context<'a>,
) -> Result<(), Diagnostic> {
    // Deleted text may have been all that parted its neighbours.
    let mut is_parted = false;
    while let Some(&word) = words.first() {
        let mut comparisons = 0;
        let mut applicable = stack.iter().rev().take_while(|_| word.is_significant() && !word.is_new);
        let found = applicable.find_map(|rules| rules.find(words, &mut comparisons));
        context.budget.add_comparisons(comparisons, word.span)?;
        let start = out.len();
        if let Some((rule, length)) = found {
            context.budget.add_words(rule.new.len().saturating_sub(length), word.span)?;
            context.budget.add_bytes(rule.new.iter().map(|new| new.text.len()).sum(), word.span)?;
            rule.write(&words[..length], out);
            words = &words[length..];
        } else {
            out.push(word);
            words = &words[1..];
        }
        match out[start..].iter_mut().find(|word| !word.is_comment()) {
            Some(first) => first.touches &= !std::mem::take(&mut is_parted),
            None => is_parted |= !word.touches,
        }
    }
    Ok(())
}

/// Carries out the REPLACE statements among `words`, which hold no COPY statements any more.
pub(super) fn obey_statements<'a>(
    mut words: Vec<Word<'a>>,
    context: &mut Context<'a>,
) -> Result<Vec<Word<'a>>, Diagnostic> {
    if !words.iter().any(|word| word.is("REPLACE")) {
        return Ok(words);
    }
    words.iter_mut().for_each(|word| word.is_new = false);
    let mut out = Vec::with_capacity(words.len());
    let mut stack = Vec::new();
    let mut position = Position::default();
    let (mut start, mut next) = (0, 0);
    while let Some(&word) = words.get(next) {
        next += 1;
        if !word.is_live() {
            continue;
        }
        position.advance(word.text);
        if !word.is("REPLACE") || position.in_exec {
            continue;
        }
        apply(&stack, &words[start..next - 1], &mut out, context)?;
        let mut statement = Statement::new(word);
        let length = words[next..].iter().take_while(|&&word| statement.push(word)).count();
        next = words.len().min(next + length + 1);
        start = next;
        match statement.parse_replace(&context.definitions.profile.extensions) {
            Ok(ReplaceStatement::Only(rules)) => stack = vec![rules],
            Ok(ReplaceStatement::Also(rules)) => stack.push(rules),
            Ok(ReplaceStatement::LastOff) => drop(stack.pop()),
            Ok(ReplaceStatement::Off) => stack.clear(),
            Err(error) => context.diagnostics.push(error),
        }
    }
    apply(&stack, &words[start..], &mut out, context)?;
    Ok(out)
}
