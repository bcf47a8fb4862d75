//! Rules for the arguments of intrinsic functions.

use cobol_rt::function::{formatted_date, formatted_datetime, formatted_time};

use crate::diagnostic::Diagnostic;
use crate::model::check::Checker;
use crate::model::intrinsics::{Intrinsic, Parameter};
use crate::model::{Expr, Listed};
use crate::syntax::Node;

impl Checker<'_> {
    /// Refuses arguments that fit none of the ways of calling a function.
    pub(in crate::model::check) fn unsuitable<T>(
        &mut self,
        name: &Node<'_>,
        ways: &[&Intrinsic],
        given: usize,
    ) -> Option<T> {
        let least = ways.iter().map(|way| arity(way).0).min()?;
        let most = ways.iter().map(|way| arity(way).1).max()?;
        let message = match (least, most) {
            _ if (least..=most).contains(&given) => format!("these arguments do not suit FUNCTION {}", name.word()),
            _ => {
                let count = match (least, most) {
                    (0, 0) => "no argument".into(),
                    (1, 1) => "1 argument".into(),
                    (_, usize::MAX) => format!("{least} or more arguments"),
                    _ if least == most => format!("{least} arguments"),
                    _ => format!("{least} to {most} arguments"),
                };
                format!("FUNCTION {} takes {count}, but has {given}", name.word())
            }
        };
        self.refuse(name.span(), message)
    }

    pub(in crate::model::check) fn enforce_arguments(
        &mut self,
        name: &Node<'_>,
        nodes: &[Node<'_>],
        values: &[Listed],
    ) {
        let word = name.word();
        if word.starts_with("SUBSTITUTE")
            && values.len().is_multiple_of(2)
            && values.iter().all(|it| it.counters.is_empty())
        {
            self.error(name.span(), format!("after its text, FUNCTION {word} takes pairs of an old and a new part"));
        }
        let (Some(node), Some(Listed { value: Expr::Text(format), .. })) = (nodes.first(), values.first()) else {
            return;
        };
        let (format, comma) = (&format[..], self.scope().notation.decimal_comma);
        // The runtime gives spaces for a format that it does not know.
        let is_written = |text: &[u8]| !text.trim_ascii().is_empty();
        let date = || is_written(&formatted_date(format, 2));
        let time = || is_written(&formatted_time(format, 1, None, comma));
        let both = || is_written(&formatted_datetime(format, 2, 1, None, comma));
        let (fits, example) = match &*word {
            "FORMATTED-DATE" => (date(), "YYYY-MM-DD"),
            "FORMATTED-TIME" => (time(), "hh:mm:ss"),
            "FORMATTED-DATETIME" | "FORMATTED-CURRENT-DATE" => (both(), "YYYY-MM-DDThh:mm:ss"),
            "INTEGER-OF-FORMATTED-DATE" => (date() || both(), "YYYY-MM-DD"),
            "SECONDS-FROM-FORMATTED-TIME" => (time() || both(), "hh:mm:ss"),
            "TEST-FORMATTED-DATETIME" => (date() || time() || both(), "YYYY-MM-DD"),
            _ => return,
        };
        if !fits {
            let error = Diagnostic::error(node.span(), format!("this is not a format that FUNCTION {word} takes"));
            self.report_breach(error.with_help(format!("the formats are those of ISO 8601, such as \"{example}\"")));
        }
    }
}

/// The least and the greatest number of arguments.
fn arity(intrinsic: &Intrinsic) -> (usize, usize) {
    intrinsic.parameters.iter().fold((0, 0), |(least, most), parameter| match parameter {
        Parameter::Number | Parameter::Text => (least + 1, most.saturating_add(1)),
        Parameter::OptionalNumber | Parameter::OptionalText => (least, most.saturating_add(1)),
        Parameter::Numbers | Parameter::Texts => (least + 1, usize::MAX),
        Parameter::DecimalComma | Parameter::Currency => (least, most),
    })
}
