//! Lines that start with `>>` or `$`: the source format and conditional compilation.

use std::collections::HashMap;

use super::Span;
use super::condition::{self, Value};
use super::continuation::strip_comment;
use super::format::Format;
use super::word::{self, Word, WordKind, is_one_of};
use crate::diagnostic::Diagnostic;

/// Directives and `$SET` options that shape only a listing.
const LISTING: &[&str] = &["LISTING", "LIST", "NOLIST", "PAGE", "FORM", "NOFORM", "XREF", "NOXREF", "LISTWIDTH"];

/// The names that `-D` and `>>DEFINE` have given a value, in upper case.
pub(super) struct Definitions {
    parameters: HashMap<String, Value>,
    current: HashMap<String, Value>,
}

impl Definitions {
    pub fn new(defines: &[(String, String)]) -> Self {
        let parameter = |(name, value): &(String, String)| (name.to_ascii_uppercase(), Value::parse(value.as_bytes()));
        let parameters: HashMap<_, _> = defines.iter().map(parameter).collect();
        Self { current: parameters.clone(), parameters }
    }

    pub fn get(&self, name: &Word<'_>) -> Option<&Value> {
        self.current.get(&name.to_text().to_ascii_uppercase())
    }

    /// `name [AS] {literal | PARAMETER | OFF} [OVERRIDE]`
    fn define(&mut self, words: &[Word<'_>]) -> Result<(), String> {
        let (overrides, words) = match words {
            [words @ .., last] if last.is("OVERRIDE") => (true, words),
            _ => (false, words),
        };
        let (name, value) = match words {
            [first, _, _, ..] if first.is("CONSTANT") => return Err("`>>DEFINE CONSTANT` is not supported yet".into()),
            [name, between, value] if between.is("AS") => (name, value),
            [name, value] => (name, value),
            _ => return Err("`>>DEFINE` takes a name, `AS`, and a literal, `PARAMETER` or `OFF`".into()),
        };
        let name = name.to_text().to_ascii_uppercase();
        let value = if value.is("OFF") {
            None
        } else if value.is("PARAMETER") {
            self.parameters.get(&name).cloned()
        } else {
            Some(Value::of_literal(value).ok_or_else(|| format!("`{}` is not a literal", value.to_text()))?)
        };
        match value {
            None => self.current.remove(&name),
            Some(value) if overrides || self.current.get(&name).is_none_or(|old| *old == value) => {
                self.current.insert(name, value)
            }
            Some(_) => return Err(format!("`{name}` already has another value; add `OVERRIDE` to change it")),
        };
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    /// No branch has been taken so far.
    Waiting,
    /// An earlier branch was taken, or the whole `>>IF` is skipped.
    Done,
}

struct Conditional {
    span: Span,
    branch: Branch,
    has_else: bool,
}

/// What the directives of one file have set.
pub(super) struct Directives {
    pub format: Format,
    open: Vec<Conditional>,
}

impl Directives {
    pub fn new(format: Format) -> Self {
        Self { format, open: Vec::new() }
    }

    pub fn is_skipping(&self) -> bool {
        self.open.last().is_some_and(|conditional| conditional.branch != Branch::Taken)
    }

    pub fn obey(&mut self, line: &[u8], span: Span, definitions: &mut Definitions, diagnostics: &mut Vec<Diagnostic>) {
        let marker = if line.starts_with(b"$") { "$" } else { ">>" };
        let text = strip_comment(&line[marker.len()..], &mut None).0;
        let words = word::split(text).map(|(kind, _, text)| Word::new(kind, text, span));
        let words: Vec<_> = words.filter(|word| !matches!(word.kind, WordKind::Comma | WordKind::Period)).collect();
        let Some((name, operands)) = words.split_first() else { return };
        let outcome = match name.to_text().to_ascii_uppercase().as_str() {
            "IF" => {
                let branch = if self.is_skipping() { Branch::Done } else { Branch::Waiting };
                self.open.push(Conditional { span, branch, has_else: false });
                self.next_branch(Some(operands), definitions)
            }
            "ELIF" | "ELSE-IF" => self.next_branch(Some(operands), definitions),
            "ELSE" => self.next_branch(None, definitions),
            "END-IF" | "END" => self.open.pop().map(drop).ok_or_else(|| format!("no `{marker}IF` is open here")),
            _ if self.is_skipping() => Ok(()),
            "DEFINE" => definitions.define(operands),
            "SOURCE" => match operands.iter().find(|word| !word.is("FORMAT") && !word.is("IS")) {
                Some(format) => self.set_format(format),
                None => Err("`>>SOURCE` takes `FIXED`, `FREE`, `VARIABLE` or `TERMINAL`".into()),
            },
            "SET" => self.set_options(marker, operands),
            _ if is_one_of(name.text, LISTING) => Ok(()),
            name => Err(format!("the directive `{marker}{name}` is not supported yet")),
        };
        diagnostics.extend(outcome.err().map(|message| Diagnostic::error(span, message)));
    }

    /// Reports what is still open at the end of the file.
    pub fn finish(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let unclosed = |open: Conditional| Diagnostic::error(open.span, "this conditional has no `>>END-IF` or `$END`");
        diagnostics.extend(self.open.drain(..).map(unclosed));
    }

    fn next_branch(&mut self, condition: Option<&[Word<'_>]>, definitions: &Definitions) -> Result<(), String> {
        let open = self.open.last_mut().ok_or("no conditional is open here")?;
        if std::mem::replace(&mut open.has_else, condition.is_none()) {
            return Err("this conditional has had its `ELSE` already".into());
        }
        if std::mem::replace(&mut open.branch, Branch::Done) == Branch::Waiting {
            let holds = condition.map_or(Ok(true), |words| condition::evaluate(words, definitions))?;
            open.branch = if holds { Branch::Taken } else { Branch::Waiting };
        }
        Ok(())
    }

    /// Options, each of which may have a value in quotes or in parentheses.
    fn set_options(&mut self, marker: &str, mut words: &[Word<'_>]) -> Result<(), String> {
        while let [option, rest @ ..] = words {
            let value;
            (value, words) = match rest {
                [open, value, close, rest @ ..] if open.is("(") && close.is(")") => (Some(value), rest),
                [value, rest @ ..] if value.kind == WordKind::Literal => (Some(value), rest),
                _ => (None, rest),
            };
            if is_one_of(option.text, &["SOURCEFORMAT", "SOURCE-FORMAT"]) {
                self.set_format(value.ok_or("`SOURCEFORMAT` takes a value, as in `SOURCEFORMAT\"FREE\"`")?)?;
            } else if !is_one_of(option.text, LISTING) {
                return Err(format!("the directive `{marker}SET {}` is not supported yet", option.to_text()));
            }
        }
        Ok(())
    }

    fn set_format(&mut self, name: &Word<'_>) -> Result<(), String> {
        let name = name.to_text();
        let name = name.trim_matches(['"', '\'']);
        self.format = match name.parse() {
            Ok(format) if format != Format::Auto => format,
            _ if is_one_of(name.as_bytes(), &["COBOL85", "COBOLX", "XOPEN", "XCARD", "CRT"]) => {
                return Err(format!("the source format `{name}` is not supported yet"));
            }
            _ => return Err(format!("`{name}` is not a source format: use FIXED, FREE, VARIABLE or TERMINAL")),
        };
        Ok(())
    }
}
