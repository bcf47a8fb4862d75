//! The directives that change a rule: `$SET`, `>>TURN` and `>>COBOL-WORDS`.

use super::Format;
use super::condition::Value;
use super::definitions::{Definitions, Meaning};
use super::word::{Word, WordKind, is_word_byte};
use crate::dialect::LetterCase;

/// Options that shape only a listing, or only how strictly the source is checked.
const HARMLESS: &[&str] = &["LISTING", "LIST", "PAGE", "FORM", "XREF", "LISTWIDTH", "AREACHECK"];

/// Carries out one directive. An `Err` from any method says what is wrong with it.
pub(super) struct Options<'o, 'p> {
    pub definitions: &'o mut Definitions<'p>,
    /// The format that the directive asks for.
    pub format: Option<Format>,
    pub warnings: Vec<String>,
}

impl Options<'_, '_> {
    /// Options, each with any number of values in quotes or in parentheses.
    pub fn set(&mut self, mut words: &[Word<'_>]) -> Result<(), String> {
        while let Some(option) = words.split_off_first() {
            if option.is("CONSTANT") {
                self.constants(&mut words)?;
                continue;
            }
            if !option.text.iter().copied().all(is_word_byte) {
                return Err(format!("expected the name of an option, but found `{}`", option.to_text()));
            }
            let values = std::iter::from_fn(|| take_value(&mut words)).map(|value| unquoted(&value));
            self.option(&option.to_upper(), &values.collect::<Vec<_>>())?;
            self.definitions.set_flag(&option.to_upper());
        }
        Ok(())
    }

    fn constants(&mut self, words: &mut &[Word<'_>]) -> Result<(), String> {
        let usage = "`CONSTANT` takes a name and a literal";
        let name = words.split_off_first().filter(|name| name.kind == WordKind::Plain).ok_or(usage)?;
        let value = take_value(words).or_else(|| words.split_off_first().copied()).ok_or(usage)?;
        self.definitions.set_constant(name, Value::of_literal(&value).ok_or(usage)?);
        match words {
            [_, value, ..] if value.kind == WordKind::Plain && Value::of_literal(value).is_some() => {
                self.constants(words)
            }
            _ => Ok(()),
        }
    }

    fn option(&mut self, name: &str, values: &[String]) -> Result<(), String> {
        let takes = |valid: &str| Err(format!("`{name}` takes {valid}"));
        let values: Vec<&str> = values.iter().map(String::as_str).collect();
        let definitions = &mut *self.definitions;
        match (name.replace('-', "").as_str(), &values[..]) {
            ("SOURCEFORMAT", [format]) => self.format = Some(format_named(format)?),
            ("SOURCEFORMAT", _) => return takes("a format, as in `SOURCEFORMAT\"FREE\"`"),
            ("FOLDCOPYNAME", ["UPPER"]) => definitions.fold_copy = Some(LetterCase::Upper),
            ("FOLDCOPYNAME", ["LOWER"]) => definitions.fold_copy = Some(LetterCase::Lower),
            ("FOLDCOPYNAME", _) => return takes("`\"UPPER\"` or `\"LOWER\"`"),
            ("NOFOLDCOPYNAME", []) => definitions.fold_copy = None,
            ("COMP1", [kind @ ("BINARY" | "FLOAT")]) => {
                let usage = if *kind == "BINARY" { "BINARY-SHORT" } else { "COMP-1" };
                for word in ["COMP-1", "COMPUTATIONAL-1"] {
                    definitions.set_meaning(word, Meaning::Synonym(usage.into()));
                }
            }
            ("COMP1", _) => return takes("`\"BINARY\"` or `\"FLOAT\"`"),
            ("ASSIGN", [kind @ ("EXTERNAL" | "DYNAMIC")]) => {
                definitions.change_rules(|rules| rules.external_assign = Some(*kind == "EXTERNAL"));
            }
            ("ASSIGN", _) => return takes("`\"EXTERNAL\"` or `\"DYNAMIC\"`"),
            ("DPCINDATA", [within @ ("ALL" | "XML" | "JSON" | "NONE")]) => definitions.change_rules(|rules| {
                rules.decimal_comma_in_xml = Some(matches!(*within, "ALL" | "XML"));
                rules.decimal_comma_in_json = Some(matches!(*within, "ALL" | "JSON"));
            }),
            ("NODPCINDATA", []) => return self.option("DPC-IN-DATA", &["NONE".into()]),
            ("DPCINDATA", _) => return takes("`\"ALL\"`, `\"XML\"`, `\"JSON\"` or `\"NONE\"`"),
            (bound @ ("BOUND" | "NOBOUND"), []) => self.check_ranges("EC-BOUND-SUBSCRIPT", bound == "BOUND"),
            ("NOSSRANGE", []) => {
                definitions.change_rules(|rules| rules.refuses_empty_parts = false);
                self.check_ranges("EC-BOUND", false);
            }
            ("SSRANGE", [] | ["2" | "3"]) => {
                definitions.change_rules(|rules| rules.refuses_empty_parts = values == ["2"]);
                self.check_ranges("EC-BOUND", true);
            }
            ("SSRANGE", ["1"]) => {
                definitions.change_rules(|rules| rules.refuses_empty_parts = true);
                self.check_ranges("EC-BOUND-SUBSCRIPT", true);
                self.check_ranges("EC-BOUND-REF-MOD", false);
            }
            ("SSRANGE", _) => return takes("`\"1\"`, `\"2\"` or `\"3\"`"),
            ("ADDRSV", [_, ..]) => values.iter().try_for_each(|word| self.mean(word, Meaning::Reserved))?,
            ("REMOVE", [_, ..]) => values.iter().try_for_each(|word| self.mean(word, Meaning::Free))?,
            ("ADDRSV" | "REMOVE", []) => return takes("words in quotes"),
            (kind @ ("ADDSYN" | "MAKESYN" | "OVERRIDE"), [_, _, ..]) if values.len().is_multiple_of(2) => {
                values.as_chunks().0.iter().try_for_each(|[old, new]| self.synonym(kind, old, new))?;
            }
            ("ADDSYN" | "MAKESYN" | "OVERRIDE", _) => return takes("two words in quotes, with `=` between them"),
            (name, _) if HARMLESS.contains(&name.strip_prefix("NO").unwrap_or(name)) => {}
            (plain, _) => match self.vendor_option(plain, &values) {
                Some(outcome) => outcome?,
                None => self.warnings.push(format!("the option `{name}` is ignored")),
            },
        }
        Ok(())
    }

    /// `{exception [file...]}... CHECKING {ON [WITH LOCATION] | OFF}`
    pub fn turn(&mut self, words: &[Word<'_>]) -> Result<(), String> {
        let words: Vec<String> = words.iter().map(|word| word.to_upper()).collect();
        let words: Vec<&str> = words.iter().map(String::as_str).filter(|&word| word != "WITH").collect();
        let (names, on) = match &words[..] {
            [names @ .., "CHECKING", "OFF"] => (names, false),
            [names @ .., "CHECKING"] | [names @ .., "CHECKING", "ON" | "LOCATION"] => (names, true),
            [names @ .., "CHECKING", "ON", "LOCATION"] => (names, true),
            _ => return Err("`>>TURN` takes the names of exceptions, and `CHECKING ON` or `CHECKING OFF`".into()),
        };
        let mut takes_files = false;
        for name in names {
            if name.starts_with("EC-") {
                takes_files = name.starts_with("EC-I-O");
            } else if !takes_files {
                return Err(format!("`{name}` is not the name of an exception"));
            }
            self.check_ranges(name, on);
            if matches!(*name, "EC-ALL" | "EC-DATA" | "EC-DATA-INCOMPATIBLE")
                && on != (self.definitions.profile.checks == crate::dialect::Checks::All)
            {
                self.warnings.push("only `--set checks` decides whether numeric items are checked for digits".into());
            }
        }
        Ok(())
    }

    /// `EQUATE a WITH b`, `SUBSTITUTE a BY b`, `UNDEFINE a` or `RESERVE a`.
    pub fn cobol_words(&mut self, words: &[Word<'_>]) -> Result<(), String> {
        let words: Vec<String> = words.iter().map(unquoted).collect();
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["EQUATE", old, "WITH", new] => self.synonym("ADDSYN", old, new),
            ["SUBSTITUTE", old, "BY", new] => self.synonym("OVERRIDE", old, new),
            ["UNDEFINE", word] => self.mean(word, Meaning::Free),
            ["RESERVE", word] => self.mean(word, Meaning::Reserved),
            _ => {
                Err("`>>COBOL-WORDS` takes `EQUATE a WITH b`, `SUBSTITUTE a BY b`, `UNDEFINE a` or `RESERVE a`".into())
            }
        }
    }

    fn check_ranges(&mut self, exception: &str, on: bool) {
        let covers = |name| ["EC-ALL", "EC-BOUND", name].contains(&exception);
        self.definitions.change_rules(|rules| {
            if covers("EC-BOUND-SUBSCRIPT") {
                rules.unchecked_subscripts = !on;
            }
            if covers("EC-BOUND-REF-MOD") {
                rules.unchecked_parts = !on;
            }
        });
    }

    /// Lets `new` mean `old`. Only MAKESYN may take a reserved word for that, and OVERRIDE frees the old one.
    fn synonym(&mut self, kind: &str, old: &str, new: &str) -> Result<(), String> {
        if kind != "MAKESYN" && self.definitions.profile.reserved.contains(new) {
            return Err(format!("`{new}` is a reserved word already; only MAKESYN can change its meaning"));
        }
        if kind == "OVERRIDE" {
            self.mean(old, Meaning::Free)?;
        }
        self.mean(new, Meaning::Synonym(old.into()))
    }

    pub fn mean(&mut self, word: &str, meaning: Meaning) -> Result<(), String> {
        if word.is_empty() || !word.bytes().all(is_word_byte) {
            return Err(format!("`{word}` is not a COBOL word"));
        }
        self.definitions.set_meaning(word, meaning);
        Ok(())
    }
}

pub(super) fn format_named(name: &str) -> Result<Format, String> {
    let format = name.parse().ok().filter(|&format| format != Format::Auto);
    format.ok_or_else(|| format!("`{name}` is not a source format: use {}", Format::NAMES.to_ascii_uppercase()))
}

/// A word or the inside of a literal, in upper case.
pub(super) fn unquoted(word: &Word<'_>) -> String {
    word.to_upper().trim_matches(['"', '\'']).trim().to_owned()
}

/// A literal or a word in parentheses, which may follow `=`.
fn take_value<'a>(words: &mut &[Word<'a>]) -> Option<Word<'a>> {
    let value;
    (value, *words) = match &words[usize::from(words.first()?.is("="))..] {
        [open, value, close, rest @ ..] if open.is("(") && close.is(")") => (*value, rest),
        [value, rest @ ..] if value.kind == WordKind::Literal => (*value, rest),
        _ => return None,
    };
    Some(value)
}
