//! Diagnostics as they are shown, which takes the source text that they point into.

mod json;
mod text;
