//! Translates COBOL to Rust.

pub mod diagnostic;
pub mod dialect;
pub mod source;
pub mod translation;
