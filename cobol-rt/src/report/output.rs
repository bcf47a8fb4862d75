//! Where a report's lines go.

use crate::Alphanumeric;
use crate::file::{File, Outcome, Status};

/// A report's file, with its `CODE` if it has one. A `&File` will do wherever one is wanted.
#[derive(Debug)]
pub struct Output<'a> {
    file: &'a File,
    code: Vec<u8>,
    /// The first failure, or else the last success.
    outcome: Outcome,
}

impl<'a> Output<'a> {
    /// Starts each line with `code`.
    pub fn coded(file: &'a File, code: impl Alphanumeric) -> Self {
        Self { file, code: code.characters().to_vec(), outcome: Ok(Status::SUCCESS) }
    }

    pub(super) fn write(&mut self, text: &[u8]) {
        // A file may be set to keep the spaces at the end of a record.
        let mut record = [&self.code[..], text].concat();
        record.resize(self.file.longest_record(), b' ');
        let outcome = self.file.write(&record);
        if self.outcome.is_ok() {
            self.outcome = outcome;
        }
    }

    /// Runs `steps`, which go on after a failure so that the counters stay right.
    pub(super) fn with(output: impl Into<Self>, steps: impl FnOnce(&mut Self)) -> Outcome {
        let mut output = output.into();
        steps(&mut output);
        output.outcome
    }
}

impl<'a> From<&'a File> for Output<'a> {
    fn from(file: &'a File) -> Self {
        Self::coded(file, "")
    }
}
