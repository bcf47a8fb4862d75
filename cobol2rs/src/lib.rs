//! Translates COBOL to Rust.

mod analysis;
pub mod diagnostic;
pub mod dialect;
mod emit;
mod model;
pub mod pipeline;
pub mod project;
pub mod source;
mod syntax;
pub mod translation;
