//! The rules for reading source text, whose values are not a fixed list.

use std::ops::RangeInclusive;

use super::Profile;

/// The names that [`Profile::set_source_rule`] knows.
pub(super) const NAMES: &str = "tab-width, text-column, not-reserved, fold-copy, mfcomment";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LetterCase {
    Upper,
    Lower,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SourceRules {
    /// The distance between tab stops. Without it, each file is judged by its lines.
    pub tab_width: Option<usize>,
    /// The last column of code in fixed format, if it is not 72.
    pub text_column: Option<usize>,
    /// The case in which the name of a copybook is looked for first.
    pub fold_copy: Option<LetterCase>,
    /// Whether `*` or `/` in column 1 starts a comment in the formats that have a sequence area.
    pub first_column_comments: bool,
    /// Whether the text is a Burroughs deck: with `$` cards, `@C1@` literals, and titles and ranges in COPY.
    pub has_cards: bool,
}

impl Profile {
    /// Changes a rule of the source text, or gives `None` if `name` is not one.
    pub(super) fn set_source_rule(&mut self, name: &str, value: &str) -> Option<Result<(), String>> {
        let invalid = |valid: &str| format!("`{value}` is not a value of `{name}`; its values are {valid}");
        let number = |range: RangeInclusive<usize>| {
            let number = value.parse().ok().filter(|number| range.contains(number));
            number.ok_or_else(|| invalid(&format!("{} to {}", range.start(), range.end())))
        };
        let rules = &mut self.source;
        match (name.to_ascii_lowercase().as_str(), value.to_ascii_lowercase().as_str()) {
            ("tab-width", _) => return Some(number(1..=12).map(|width| rules.tab_width = Some(width))),
            ("text-column", _) => return Some(number(72..=255).map(|column| rules.text_column = Some(column))),
            ("fold-copy", "upper") => rules.fold_copy = Some(LetterCase::Upper),
            ("fold-copy", "lower") => rules.fold_copy = Some(LetterCase::Lower),
            ("fold-copy", "no") => rules.fold_copy = None,
            ("fold-copy", _) => return Some(Err(invalid("no, upper, lower"))),
            ("mfcomment", answer @ ("yes" | "no")) => rules.first_column_comments = answer == "yes",
            ("mfcomment", _) => return Some(Err(invalid("yes, no"))),
            ("not-reserved", "") => return Some(Err(invalid("words, with commas between them"))),
            ("not-reserved", words) => {
                words.split(',').for_each(|word| self.reserved.remove(&word.trim().to_ascii_uppercase()));
            }
            _ => return None,
        }
        Some(Ok(()))
    }
}
