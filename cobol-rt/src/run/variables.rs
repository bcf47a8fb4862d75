//! The variables by which the vendors' runtimes decide, as a program runs, what an error does and what a CALL finds.

use super::{Run, fault, invalid};
use crate::file::{Outcome, StatusCodes, last_failure};
use crate::{Alphanumeric, Numeric, TextBuf};

impl Run {
    pub(super) fn is_one_of(&self, name: &str, values: &[&str]) -> bool {
        let value = self.environment.variable(name).unwrap_or_default();
        values.iter().any(|it| value.eq_ignore_ascii_case(it))
    }

    /// The outcome of a file statement, in the set of statuses that `FILE_STATUS_CODES` names.
    pub fn with_status_codes(&self, outcome: Outcome) -> Outcome {
        match self.environment.variable("FILE_STATUS_CODES").and_then(|name| StatusCodes::named(name.to_str()?)) {
            Some(codes) => codes.recode(outcome),
            None => outcome,
        }
    }

    /// Whether `ERRORS_OK` or `EOF_ABORTS` lets the run go on after the file statement that has just failed.
    pub fn ignores_file_error(&self) -> bool {
        self.is_set("ERRORS_OK") || last_failure().as_bytes().starts_with(b"1") && self.is_off("EOF_ABORTS")
    }

    /// The same for a file that has a `FILE STATUS`, for which `ERRORS_OK` has a value of its own.
    pub fn leaves_error_to_status(&self) -> bool {
        self.ignores_file_error() || self.is_one_of("ERRORS_OK", &["2", "FILESTATUS"])
    }

    /// Whether `divisor` is zero, and `A_CHECKDIV` asks for zero as the result. It can also ask for a run-time error.
    #[track_caller]
    pub fn divides_to_zero(&self, divisor: impl Numeric) -> bool {
        if divisor.number() != 0 {
            return false;
        }
        if self.is_one_of("A_CHECKDIV", &["1", "ABEND"]) {
            self.require_divisor(0);
        }
        self.is_one_of("A_CHECKDIV", &["2", "ZERO"])
    }

    /// The name of a program after the variables `CODE-MAPPING` and `CODE-SUFFIX` have had their say.
    pub fn mapped_program(&self, name: impl Alphanumeric) -> TextBuf {
        let name = name.characters().trim_ascii();
        let mut name =
            self.environment(name).filter(|_| self.is_set("CODE-MAPPING")).map_or(name.to_vec(), |it| it.to_vec());
        if !name.iter().any(|byte| b".$".contains(byte)) {
            name.extend_from_slice(&self.environment("CODE-SUFFIX").unwrap_or_default());
        }
        name.into()
    }

    /// The spelling `declared` of an `ENTRY` if `LITERAL_ENTRY` is off, and else the name as a `CALL` has it.
    pub fn entry_name(&self, written: impl Alphanumeric, declared: impl Alphanumeric) -> TextBuf {
        if self.is_off("LITERAL_ENTRY") { declared.characters() } else { written.characters() }.into()
    }

    /// Gives the warning or the error that `WARNINGS` asks for, and tells whether it asks for any.
    #[cold]
    #[track_caller]
    pub(crate) fn report(&self, message: String) -> bool {
        if self.is_one_of("WARNINGS", &["3"]) {
            fault::raise(message, None);
        }
        let warns = self.is_set("WARNINGS") || self.is_one_of("WARNINGS", &["2"]);
        if warns {
            invalid::remark(message);
        }
        warns
    }
}
