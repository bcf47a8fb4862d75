//! Source text goes in; tokens and diagnostics come out.

mod copybooks;
mod diagnostics;
mod directives;
mod formats;
mod replacing;
mod tokens;

use std::fs;

use cobol2rs::diagnostic::Diagnostic;
use cobol2rs::dialect::Profile;
use cobol2rs::source::{self, Format, Settings, SourceMap, Token, TokenKind, Words};

struct Outcome {
    words: Words,
    map: SourceMap,
    diagnostics: Vec<Diagnostic>,
}

impl Outcome {
    /// The tokens with spaces between them, a literal's bytes in brackets and a PICTURE string in braces.
    fn text(&self) -> String {
        let show = |token: &Token| match &token.kind {
            TokenKind::Text(bytes) => format!("[{}]", bytes.escape_ascii()).replace("\\\"", "\"").replace("\\'", "'"),
            TokenKind::Picture => format!("{{{}}}", token.text),
            TokenKind::Exec(_) => format!("<{}>", token.text),
            _ => token.text.clone(),
        };
        self.words.tokens.iter().map(show).collect::<Vec<_>>().join(" ")
    }

    fn messages(&self) -> Vec<String> {
        let show = |found: &Diagnostic| format!("{}:{}: {}", found.span.line, found.span.column, found.message);
        self.diagnostics.iter().map(show).collect()
    }

    #[track_caller]
    fn is(&self, expected: &str) {
        assert_eq!(self.messages(), [""; 0]);
        assert_eq!(self.text(), expected);
    }
}

fn read_with(text: impl AsRef<[u8]>, settings: &Settings, profile: &Profile) -> Outcome {
    let (mut map, mut diagnostics) = (SourceMap::default(), Vec::new());
    let words = source::read_text("main.cob", text.as_ref(), settings, profile, &mut map, &mut diagnostics);
    Outcome { words, map, diagnostics }
}

fn read_as(format: Format, text: impl AsRef<[u8]>) -> Outcome {
    read_with(text, &Settings { format, ..Settings::default() }, &Profile::default())
}

fn detect(text: impl AsRef<[u8]>) -> Outcome {
    read_as(Format::Auto, text)
}

fn free(text: &str) -> Outcome {
    read_as(Format::Free, text)
}

/// Reads the first of `files`, with the folder `books` to search.
fn read_files(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name.as_ref());
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text.as_ref()).unwrap();
    }
    let settings = Settings { copy_folders: vec![folder.path().join("books")], ..Settings::default() };
    let (mut map, mut diagnostics) = (SourceMap::default(), Vec::new());
    let main = folder.path().join(files[0].0.as_ref());
    let words = source::read(&main, &settings, &Profile::default(), &mut map, &mut diagnostics).unwrap();
    Outcome { words, map, diagnostics }
}
