//! Bytes to words: encoding, reference format, directives, COPY and REPLACE.
//!
//! The text passes through these steps:
//!
//! 1. `encoding` gives the bytes of a file, and `detect` its reference format.
//! 2. `scanner` reads its lines (`format`), obeys directives (`directive`, `options`), joins continued lines
//!    (`continuation`) and splits them into text words (`word`).
//! 3. `copy` puts the words of each copybook (`library`) in place, and `replace` applies REPLACING and REPLACE. Both
//!    kinds of statement are parsed by `statement`.
//! 4. `tokenize` joins the text words that touch, and reads them as the tokens of the language. `vocabulary` tells
//!    it what the directives before a word (`definitions`) have made of it.

mod cards;
mod cbl;
mod condition;
mod continuation;
mod copy;
mod definitions;
mod detect;
mod directive;
mod embedded;
mod encoding;
mod format;
mod library;
mod limits;
mod literal;
mod map;
mod options;
mod position;
mod radix;
mod remarks;
mod replace;
mod scanner;
mod statement;
mod survey;
mod token;
mod tokenize;
mod vendor_options;
mod vocabulary;
mod word;

use std::io;
use std::path::{Path, PathBuf};

use bumpalo::Bump;

pub use cards::steer_warnings;
pub(crate) use encoding::{decode_file, decode_text};
pub use format::Format;
pub use library::Listings;
pub use map::SourceMap;
pub(crate) use position::DECIMAL_MARKS;
pub use survey::{FileKind, Survey};
pub use token::{Comment, Directed, EmbeddedWord, Token, TokenKind};
pub(crate) use vendor_options::NEEDS_EBCDIC;

use crate::diagnostic::{Diagnostic, Severity};
pub use crate::diagnostic::{FileId, Span};
use crate::dialect::Profile;

/// How to read source text.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub format: Format,
    /// Searched after the source's own folder, and before those in `COBCPY` and `COB_COPY_DIR`.
    pub copy_folders: Vec<PathBuf>,
    /// Names and values for conditional compilation.
    pub defines: Vec<(String, String)>,
    /// What the folders held when they were first looked in. Clones share it.
    pub listings: Listings,
}

/// One source file with its copybooks, ready to parse.
#[derive(Clone, Debug, Default)]
pub struct Words {
    pub tokens: Vec<Token>,
    /// The comments after the last token.
    pub last_comments: Vec<Comment>,
}

/// Reads a source file. Only a failure to read `path` itself is an `Err`; all else is a diagnostic.
///
/// There are no tokens only if an error says why.
pub fn read(
    path: &Path,
    settings: &Settings,
    profile: &Profile,
    map: &mut SourceMap,
    diagnostics: &mut Vec<Diagnostic>,
) -> io::Result<Words> {
    Ok(read_bytes(path, library::read_file(path)?, settings, profile, map, diagnostics))
}

/// Reads `text` as if it were the file `name`.
pub fn read_text(
    name: &str,
    text: &[u8],
    settings: &Settings,
    profile: &Profile,
    map: &mut SourceMap,
    diagnostics: &mut Vec<Diagnostic>,
) -> Words {
    read_bytes(Path::new(name), text.to_vec(), settings, profile, map, diagnostics)
}

fn read_bytes(
    path: &Path,
    bytes: Vec<u8>,
    settings: &Settings,
    profile: &Profile,
    map: &mut SourceMap,
    diagnostics: &mut Vec<Diagnostic>,
) -> Words {
    let arena = Bump::new();
    let start = Span { file: map.next_id(), line: 1, column: 1, width: 1 };
    let known = diagnostics.len();
    let words = match copy::expand(&arena, path, bytes, settings, profile, map, diagnostics) {
        Ok((words, changes)) => {
            tokenize::tokenize(&words, vocabulary::Vocabulary::new(profile, &changes, &words), profile, diagnostics)
        }
        Err(fatal) => {
            diagnostics.push(fatal);
            return Words::default();
        }
    };
    if words.tokens.is_empty() && diagnostics[known..].iter().all(|found| found.severity != Severity::Error) {
        let empty = Diagnostic::error(start, "the file holds no COBOL");
        diagnostics.push(empty.with_help("it is empty, or has only comments"));
    }
    words
}
