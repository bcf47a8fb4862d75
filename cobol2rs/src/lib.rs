//! Translates COBOL to Rust.

pub mod diagnostic;
pub mod dialect;
pub mod pipeline;
pub mod project;
pub mod source;
pub mod translation;
