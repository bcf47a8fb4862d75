//! Bounds on the work that a source may cause. Each is far above what real code needs.

use super::Span;
use crate::diagnostic::Diagnostic;

/// The bytes of a source, with all that COPY and REPLACE add to it.
pub(super) const MAX_BYTES: usize = 256 << 20;
const MAX_WORDS: usize = 10_000_000;
const MAX_COPIES: usize = 50_000;
const MAX_COMPARISONS: usize = 100_000_000;
pub(super) const MAX_COPY_DEPTH: usize = 50;

/// What one source has used so far. An `Err` from any method ends the reading of that source.
#[derive(Default)]
pub(super) struct Budget {
    bytes: usize,
    words: usize,
    copies: usize,
    comparisons: usize,
}

impl Budget {
    pub fn add_bytes(&mut self, count: usize, span: Span) -> Result<(), Diagnostic> {
        spend(&mut self.bytes, count, MAX_BYTES, "bytes", span)
    }

    pub fn add_words(&mut self, count: usize, span: Span) -> Result<(), Diagnostic> {
        spend(&mut self.words, count, MAX_WORDS, "words", span)
    }

    pub fn add_copy(&mut self, span: Span) -> Result<(), Diagnostic> {
        spend(&mut self.copies, 1, MAX_COPIES, "COPY statements", span)
    }

    pub fn add_comparisons(&mut self, count: usize, span: Span) -> Result<(), Diagnostic> {
        spend(&mut self.comparisons, count, MAX_COMPARISONS, "comparisons of text to replace", span)
    }
}

fn spend(used: &mut usize, count: usize, limit: usize, unit: &str, span: Span) -> Result<(), Diagnostic> {
    *used += count;
    if *used <= limit {
        return Ok(());
    }
    let error = Diagnostic::error(span, format!("the source is too large: it comes to more than {limit} {unit}"));
    Err(error.with_help("the limit includes all that COPY and REPLACE add, each time they add it"))
}
