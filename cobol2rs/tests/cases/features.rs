//! The book's support table. Each line of `features.txt` is put into a small program and checked, and the table says
//! what came of that. The functions and routines are those of the tables that the translator works from.

use std::fmt::Write;

use cobol2rs::dialect::Profile;
use cobol2rs::pipeline::{Options, analyse_text};
use libtest_mimic::Trial;

use crate::in_workspace;
use crate::support::{Outcome, snapshot};

const PROGRAM: &str = "\
>>SOURCE FORMAT FREE
PROGRAM-ID. p. ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL.
SELECT f ASSIGN 'f' INDEXED ACCESS DYNAMIC RECORD KEY k. SELECT w ASSIGN 'w'. SELECT o ASSIGN 'o'. SELECT q ASSIGN 'q' {file}.
DATA DIVISION. FILE SECTION. FD f. 01 r. 05 k PIC X. SD w. 01 s PIC X. FD o REPORT rep. FD q. 01 u PIC X.
WORKING-STORAGE SECTION. 01 n PIC 9. 01 x PIC X(9). 01 ptr POINTER. 01 g. 05 t PIC X OCCURS 2 ASCENDING t INDEXED i. 05 e PIC 9 OCCURS 2.
{data}
COMMUNICATION SECTION. CD inbox INPUT. CD outbox OUTPUT.
REPORT SECTION. RD rep. 01 d TYPE DETAIL LINE PLUS 1. 05 COLUMN 1 PIC X VALUE 'd'.
{section}
PROCEDURE DIVISION. a. GO TO b. b. {statement}.
";

pub fn trials() -> Vec<Trial> {
    vec![Trial::test("book::support", check)]
}

/// What the table says of a feature. A refusal must be one of the feature, and not a fault of its example.
fn verdict(slot: &str, dialect: &str, example: &str) -> Outcome<String> {
    let mut text = PROGRAM.replace(&format!("{{{slot}}}"), example).replace("{statement}", "CONTINUE");
    for empty in ["{file}", "{data}", "{section}"] {
        text = text.replace(empty, "");
    }
    let analysed = analyse_text("p.cob", &text, &Options { profile: Profile::named(dialect)?, ..Options::default() });
    match analysed.diagnostics.iter().find(|diagnostic| diagnostic.is_error()).map(|error| &error.message) {
        None => Ok("yes".into()),
        Some(message) if message.contains("not supported") || message.contains("cannot be translated") => {
            Ok("refused".into())
        }
        Some(message) => Err(format!("the example `{example}` is faulty: {message}").into()),
    }
}

fn listed<'n>(names: impl IntoIterator<Item = &'n str>) -> String {
    let names: Vec<&str> = names.into_iter().collect();
    names.chunks(5).map(|line| format!("`{}`", line.join("`, `"))).collect::<Vec<_>>().join(",\n")
}

fn check() -> Outcome {
    let mut page = String::from("# Support table\n\n<!-- Written by the test `book::support`. -->\n");
    page += "\nWhat [Burroughs](burroughs.md) adds to COBOL-74 is on its own page.\n";
    let mut slot = "";
    for line in include_str!("features.txt").lines().filter(|line| !line.is_empty()) {
        match line.split(" | ").collect::<Vec<_>>()[..] {
            [title, own] if title.starts_with("##") => {
                slot = own;
                write!(page, "\n{title}\n\n| what | translated |\n| --- | --- |\n")?;
            }
            [name, example] => writeln!(page, "| {name} | {} |", verdict(slot, "gnucobol", example)?)?,
            [name, example, dialect] => {
                writeln!(page, "| {name} (`{dialect}`) | {} |", verdict(slot, dialect, example)?)?
            }
            _ => return Err(format!("cannot read the line `{line}`").into()),
        }
    }
    writeln!(page, "\n## Intrinsic functions\n\n{}", listed(cobol2rs::function_names()))?;
    writeln!(page, "\n## Routines\n\n{}", listed(cobol_rt::__tools::ROUTINES.iter().map(|routine| routine.name)))?;
    snapshot(&in_workspace("book/src/support.md"), page.as_bytes())
}
