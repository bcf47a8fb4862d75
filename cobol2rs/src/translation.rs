//! What translating gives: the Rust files of one crate, still in memory.

use std::collections::BTreeSet;

/// What the generated crate is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// People will read and edit it: a library, with a small `main.rs` if there is a main program.
    Maintain,
    /// It is built and thrown away: one binary, which maps run-time errors back to the COBOL.
    Execute,
    /// A build script includes it in another crate: one file, which is the body of a module.
    Embed,
}

/// One generated file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RustFile {
    /// Relative to the crate's folder, with `/` between the parts: `src/lib.rs`.
    pub path: String,
    pub text: String,
}

/// The Rust for a set of COBOL sources.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Translation {
    /// The package name, in snake case, taken from the first program.
    pub name: String,
    pub files: Vec<RustFile>,
    /// The cargo features of `cobol-rt` that the files need.
    pub features: BTreeSet<&'static str>,
    /// What the user should know about the result, a line each.
    pub notes: Vec<String>,
}
