//! Each `tests/refusals/NAME.txt` is COBOL that must be refused, then a line of dashes, then the messages about it.
//! To add one, write the COBOL and refresh.

use std::fs;
use std::path::Path;

use cobol2rs::pipeline::{self, Options};
use libtest_mimic::Trial;

use crate::in_workspace;
use crate::support::{Outcome, entries, snapshot, stem};

const DIVIDER: &str = "----------------------------------------\n";

pub fn trials() -> Vec<Trial> {
    let files = entries(&in_workspace("cobol2rs/tests/refusals")).into_iter();
    files.map(|path| Trial::test(format!("refusals::{}", stem(&path)), move || check(&path))).collect()
}

fn check(path: &Path) -> Outcome {
    let text = fs::read_to_string(path)?;
    let cobol = text.split_once(DIVIDER).map_or(&*text, |(cobol, _)| cobol);
    let analysed = pipeline::analyse_text("program.cob", cobol, &Options::default());
    if !analysed.is_refused() {
        return Err("the program was accepted".into());
    }
    let messages: Vec<_> = analysed.diagnostics.iter().map(|it| it.render(&analysed.map, false)).collect();
    snapshot(path, format!("{cobol}{DIVIDER}{}", messages.join("\n")).as_bytes())
}
