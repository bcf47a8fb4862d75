//! Translates COBOL to Rust. [`Build`] does that from a build script.
//!
//! The hidden modules serve the `cobol2rs` command and its tests, and may change in any version.

mod analysis;
#[doc(hidden)]
pub mod assess;
#[doc(hidden)]
pub mod codebase;
#[doc(hidden)]
pub mod data;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod dialect;
mod emit;
mod model;
#[doc(hidden)]
pub mod pipeline;
#[doc(hidden)]
pub mod project;
mod rendering;
#[doc(hidden)]
pub mod source;
mod syntax;
#[doc(hidden)]
pub mod translation;
#[doc(hidden)]
pub mod verify;

#[doc(hidden)]
pub use model::function_names;
#[doc(inline)]
pub use project::build_script::{Build, BuildError};
