//! Lines that start with `>>` or `$`: the source format and conditional compilation.

use super::continuation::strip_comment;
use super::definitions::Definitions;
use super::encoding::decode_text;
use super::options::{Options, format_named, unquoted};
use super::word::{self, Word, WordKind, is_one_of};
use super::{Format, Span, condition};
use crate::diagnostic::Diagnostic;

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

/// The conditionals that are open in one file.
#[derive(Default)]
pub(super) struct Directives {
    open: Vec<Conditional>,
}

impl Directives {
    pub fn is_skipping(&self) -> bool {
        self.open.last().is_some_and(|conditional| conditional.branch != Branch::Taken)
    }

    /// Carries out a directive, and gives the format that it asks for.
    pub fn obey(
        &mut self,
        line: &[u8],
        span: Span,
        definitions: &mut Definitions<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Format> {
        let marker = if line.starts_with(b"$") { "$" } else { ">>" };
        let text = strip_comment(&line[marker.len()..], &mut None).0.trim_ascii();
        let words = word::split(text).map(|(kind, _, text)| Word::new(kind, text, span));
        let words: Vec<_> = words.filter(|word| !matches!(word.kind, WordKind::Comma | WordKind::Period)).collect();
        let (name, operands) = words.split_first()?;
        if definitions.profile.extensions.dollar_comments && line.starts_with(b"$ ") {
            return None;
        }
        let mut options = Options { definitions, format: None, warnings: Vec::new() };
        let takes = |choices: &[&str]| match operands {
            [] => Ok(()),
            [only] if is_one_of(only.text, choices) => Ok(()),
            _ => Err(format!("`{marker}{}` takes `{}`", name.to_upper(), choices.join("` or `"))),
        };
        let outcome = match name.to_upper().as_str() {
            "IF" => {
                let branch = if self.is_skipping() { Branch::Done } else { Branch::Waiting };
                self.open.push(Conditional { span, branch, has_else: false });
                self.next_branch(Some(operands), &mut options)
            }
            "ELIF" | "ELSE-IF" => self.next_branch(Some(operands), &mut options),
            "ELSE" => self.next_branch(None, &mut options),
            "END-IF" | "ENDIF" | "END" => {
                self.open.pop().map(drop).ok_or_else(|| format!("no `{marker}IF` is open here"))
            }
            _ if self.is_skipping() => Ok(()),
            "DEFINE" => options.definitions.define(operands),
            "SOURCE" => match operands.iter().find(|word| !word.is("FORMAT") && !word.is("IS")) {
                Some(format) => format_named(&unquoted(format)).map(|format| options.format = Some(format)),
                None => Err("`>>SOURCE` takes a format, such as `FIXED` or `FREE`".into()),
            },
            "SET" => options.set(operands),
            "TURN" => options.turn(operands),
            "COBOL-WORDS" => options.cobol_words(operands),
            "LISTING" => takes(&["ON", "OFF"]),
            // All calls are made in one way, whichever of these a program asks for.
            "CALL-CONVENTION" => takes(&["COBOL", "EXTERN", "STDCALL", "STATIC"]),
            "PAGE" | "REGION" | "END-REGION" => Ok(()),
            "DISPLAY" => {
                let message = decode_text(text[name.text.len()..].trim_ascii());
                options.warnings.push(format!("the source says: {}", message.trim_matches(['"', '\''])));
                Ok(())
            }
            upper => {
                let rest = decode_text(text.get(name.text.len()..).unwrap_or_default().trim_ascii());
                options.vendor_directive(upper, &rest).unwrap_or_else(|| {
                    options.warnings.push(format!("the directive `{marker}{upper}` is ignored"));
                    Ok(())
                })
            }
        };
        diagnostics.extend(options.warnings.into_iter().map(|message| Diagnostic::warning(span, message)));
        diagnostics.extend(outcome.err().map(|message| Diagnostic::error(span, message)));
        options.format
    }

    /// Reports what is still open at the end of the file.
    pub fn finish(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let unclosed = |open: Conditional| Diagnostic::error(open.span, "this conditional has no `>>END-IF` or `$END`");
        diagnostics.extend(self.open.drain(..).map(unclosed));
    }

    fn next_branch(&mut self, condition: Option<&[Word<'_>]>, options: &mut Options<'_, '_>) -> Result<(), String> {
        let open = self.open.last_mut().ok_or("no conditional is open here")?;
        if std::mem::replace(&mut open.has_else, condition.is_none()) {
            return Err("this conditional has had its `ELSE` already".into());
        }
        if std::mem::replace(&mut open.branch, Branch::Done) == Branch::Waiting {
            let holds = condition
                .map_or(Ok(true), |words| condition::evaluate(words, options.definitions, &mut options.warnings))?;
            open.branch = if holds { Branch::Taken } else { Branch::Waiting };
        }
        Ok(())
    }
}
