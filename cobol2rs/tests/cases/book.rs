//! In `book/src/generated-rust.md`, each `rust` block is what the `cobol` block before it translates to.
//!
//! A block of data entries shows its records. A block of paragraphs can use all the entries before it, and shows its
//! methods. A block with divisions stands alone, and shows both, with the program's struct.

use std::fs;

use libtest_mimic::Trial;

use crate::in_workspace;
use crate::support::{Outcome, cobol2rs, snapshot, succeed};

const HEAD: &str = "IDENTIFICATION DIVISION. PROGRAM-ID. EXAMPLE.\n";
const STORAGE: &str = "DATA DIVISION. WORKING-STORAGE SECTION.\n";

pub fn trials() -> Vec<Trial> {
    vec![Trial::test("book::generated_rust", check)]
}

fn check() -> Outcome {
    let path = in_workspace("book/src/generated-rust.md");
    let (mut entries, mut rust) = (String::new(), String::new());
    let mut parts: Vec<String> = fs::read_to_string(&path)?.split("```").map(Into::into).collect();
    for block in parts.iter_mut().skip(1).step_by(2) {
        match block.strip_prefix("cobol\n") {
            Some(cobol) => rust = shown(cobol, &mut entries)?,
            None => *block = format!("rust\n{rust}\n"),
        }
    }
    snapshot(&path, parts.join("```").as_bytes())
}

fn shown(cobol: &str, entries: &mut String) -> Outcome<String> {
    let is_program = |item: &String| item.starts_with("#[program");
    let items = if cobol.contains("DIVISION") {
        items(cobol)?
    } else if cobol.starts_with("01") {
        entries.push_str(cobol);
        let items = items(&format!("{STORAGE}{cobol}PROCEDURE DIVISION.\n"))?;
        items.into_iter().take_while(|item| !is_program(item)).collect()
    } else {
        let items = items(&format!("{STORAGE}{entries}PROCEDURE DIVISION.\n{cobol}"))?;
        let start = items.iter().position(is_program).ok_or("the module has no program")?;
        let enums = items[..start].iter().filter(|item| item.contains("pub enum"));
        enums.chain(&items[start + 1..]).cloned().collect()
    };
    Ok(items.join("\n\n"))
}

/// The items of the program's module, without doc comments and imports, and with its methods in place of its `impl`s.
fn items(program: &str) -> Outcome<Vec<String>> {
    let scratch = tempfile::tempdir()?;
    fs::write(scratch.path().join("example.cob"), format!("{HEAD}{program}"))?;
    let arguments = ["translate", "example.cob", "--format", "free", "-o", "out", "--runtime"];
    succeed(cobol2rs(scratch.path()).args(arguments).arg(in_workspace("cobol-rt")))?;
    let module = fs::read_to_string(scratch.path().join("out/src/example.rs"))?;
    let is_shown = |line: &&str| !["///", "//!", "use "].iter().any(|start| line.trim_start().starts_with(start));
    let mut items = Vec::new();
    for item in split(module.lines().filter(is_shown)) {
        if let Some(body) = item.strip_prefix("impl Example {\n") {
            let methods =
                split(body.trim_end_matches('}').lines().map(|line| line.strip_prefix("    ").unwrap_or(line)));
            items.extend(methods.into_iter().filter(|method| !is_plain_entry(method)));
        } else if !item.starts_with("impl Program") {
            items.push(item);
        }
    }
    Ok(items)
}

/// Whether `method` is a `call` that takes no records and leads straight to one paragraph.
fn is_plain_entry(method: &str) -> bool {
    method.starts_with("pub fn call(&mut self, run: &mut Run)") && method.matches("self.").count() <= 1
}

/// Splits after each brace that closes at the margin.
fn split<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let lines: Vec<&str> = lines.collect();
    let items = lines.split_inclusive(|line| !line.starts_with(' ') && line.ends_with('}'));
    items.map(|item| item.join("\n").trim().to_owned()).filter(|item| !item.is_empty()).collect()
}
