//! The grammar, and the tree that it gives. This stage knows no Rust.

mod explain;
mod node;
mod outline;
mod parse;
mod pieces;
mod recover;
mod types;

pub(crate) use explain::verbs;
pub use node::Node;
pub use outline::{Entry, Part, ProgramText, outline};
pub use types::expand_types;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/grammar/words.pest"]
#[grammar = "syntax/grammar/identification.pest"]
#[grammar = "syntax/grammar/environment.pest"]
#[grammar = "syntax/grammar/data.pest"]
#[grammar = "syntax/grammar/report.pest"]
#[grammar = "syntax/grammar/procedure.pest"]
#[grammar = "syntax/grammar/markup.pest"]
struct Grammar;
