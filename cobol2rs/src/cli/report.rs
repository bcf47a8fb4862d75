//! What the command prints. All of it goes to standard error, which leaves standard output to a program that is run.

use std::env;
use std::io::{self, BufWriter, IsTerminal, Write};

use cobol2rs::diagnostic::{Diagnostic, Severity};
use cobol2rs::source::SourceMap;

/// Of errors, and of warnings. More than this come only from a file that is not COBOL.
const MOST_SHOWN: usize = 1000;

pub fn diagnostics(diagnostics: &[Diagnostic], map: &SourceMap) {
    let colour = io::stderr().is_terminal() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let (mut errors, mut warnings) = (0, 0);
    let mut out = BufWriter::new(io::stderr());
    for diagnostic in diagnostics {
        let count = match diagnostic.severity {
            Severity::Error => &mut errors,
            Severity::Warning => &mut warnings,
        };
        *count += 1;
        if *count <= MOST_SHOWN {
            let _ = writeln!(out, "{}", diagnostic.render(map, colour));
        }
    }
    drop(out);
    for (count, kind) in [(errors, "errors"), (warnings, "warnings")] {
        if count > MOST_SHOWN {
            note(&format!("only the first {MOST_SHOWN} of {count} {kind} are shown"));
        }
    }
}

pub fn error(message: &str) {
    line("error", message);
}

pub fn note(message: &str) {
    line("note", message);
}

pub fn first_build() {
    if io::stderr().is_terminal() {
        note("compiling the runtime, which later builds will reuse");
    }
}

/// Unlike `eprintln!`, this does not panic when standard error is closed.
fn line(label: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{label}: {message}");
}
