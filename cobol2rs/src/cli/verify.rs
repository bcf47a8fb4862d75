//! `cobol2rs verify`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use cobol2rs::diagnostic::count;
use cobol2rs::project::{FILE_NAME, Overwrite, Project};
use cobol2rs::verify::{Prepared, Verifier};

use super::Failure;
use super::codebase;
use super::output::show;
use super::report::MessageFormat;

const SCENARIO: &str = r#"  [scenarios.month-end]
  clock = "2025/07/01 06:00:00"
  recorded = "recorded"    # the old system's files; or: command = ["old-build/{program}"]
  steps = [{ program = "POST" }, { program = "ACCRUE", arguments = ["202506"] }]
  files.TELLER = { input = "data/teller.txt" }
  files.ACCOUNTS = { ignore = ["LAST-CHANGED"], hide = ["HOLDER"] }"#;

const EXAMPLES: &str = "\
Examples:
  cobol2rs verify
  cobol2rs verify cobol --scenario month-end --release --no-coverage

Exit status: 0 if all results are the same, 1 if any differs, 2 for any other failure.";

#[derive(clap::Args)]
#[command(after_help = format!("A scenario in the project file:\n{SCENARIO}\n\n{EXAMPLES}"))]
pub struct Command {
    /// A codebase's folder or project file
    #[arg(value_name = "PROJECT", default_value = FILE_NAME)]
    project: PathBuf,
    /// Run this scenario, and not all of them
    #[arg(short, long = "scenario", value_name = "NAME")]
    scenarios: Vec<String>,
    /// The folder of the workspace, unless the project file names it
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Optimise the programs
    #[arg(long)]
    release: bool,
    /// Do not look for paragraphs that are never reached, which takes a second build and run
    #[arg(long)]
    no_coverage: bool,
    /// Write a scenario's test even if it has been edited
    #[arg(long)]
    force: bool,
}

pub fn carry_out(command: &Command, report: MessageFormat) -> Result<ExitCode, Failure> {
    if !command.project.exists() || !Project::is_at(&command.project) {
        let path = command.project.display();
        return Err(Failure::Other(format!(
            "there is no project file or folder {path}\nhelp: `cobol2rs init` writes one"
        )));
    }
    let project = Project::open(&command.project)?;
    if project.scenarios().is_empty() {
        let place = project.place().display();
        return Err(Failure::Other(format!(
            "{place} has no scenarios\nhelp: add one like this to {FILE_NAME}:\n{SCENARIO}"
        )));
    }
    let folder = command.output.clone().or_else(|| project.output()).ok_or_else(|| {
        Failure::Other("no workspace is named\nhelp: give `-o DIR`, or `output` in the project file".into())
    })?;
    let mut codebase = codebase::load(&project, report)?;
    let verifier = Verifier::new(&project, &mut codebase, &folder, command.release, &report.progress())?;
    let mut names = if command.scenarios.is_empty() {
        project.scenarios().keys().collect()
    } else {
        Vec::from_iter(&command.scenarios)
    };
    names.sort();
    names.dedup();
    let scenarios = names.iter().map(|name| verifier.prepare(name)).collect::<Result<Vec<_>, _>>()?;
    report.note(&format!("building {}", folder.display()));
    let binaries = verifier.build(&scenarios)?;

    let (mut different, mut skipped) = (Vec::new(), 0);
    for scenario in &scenarios {
        let verdict = scenario.check(&binaries)?;
        let uncompared =
            verdict.uncompared.iter().map(|name| format!("  skipped    {name}: no result of the original is known\n"));
        show(&format!("scenario {}\n{}{}", scenario.name, verdict.report, String::from_iter(uncompared)))?;
        skipped += verdict.uncompared.len();
        scenario.notes.iter().for_each(|note| report.note(note));
        different.extend((!verdict.report.is_same()).then(|| scenario.name.clone()));
        write_test(&verifier, scenario, command.force, report);
    }
    if !command.no_coverage {
        report.note("building a copy that tells which paragraphs run");
        match verifier.coverage(&scenarios) {
            Ok(coverage) => show(&coverage.to_string())?,
            Err(cause) => report.warning(&format!(
                "cannot tell which paragraphs are reached: {cause}\nhelp: if the COBOL has changed, translate it again"
            )),
        }
    }
    let all = count(scenarios.len(), "scenario");
    for scenario in scenarios {
        match different.contains(&scenario.name) {
            true => {
                report.note(&format!("the files of {} are in {}", scenario.name, nearby(scenario.scratch()).display()))
            }
            false => scenario.remove()?,
        }
    }
    let but = if skipped > 0 { format!("; {} skipped", count(skipped, "file")) } else { String::new() };
    if different.is_empty() {
        return show(&format!("the results are the same in {all}{but}\n")).map(|()| ExitCode::SUCCESS);
    }
    show(&format!("the results DIFFER in {} of {all}: {}{but}\n", different.len(), different.join(", ")))?;
    Ok(ExitCode::from(1))
}

/// A test that cannot be written takes nothing from the verdict.
fn write_test(verifier: &Verifier<'_>, scenario: &Prepared, force: bool, report: MessageFormat) {
    match verifier.write_test(scenario, if force { Overwrite::Anything } else { Overwrite::Unedited }) {
        Ok(Some(folder)) => {
            let caution = if scenario.has_secrets() { "; its data has the hidden values too" } else { "" };
            report.note(&format!("{} is this scenario as a test{caution}", folder.display()));
        }
        Ok(None) => {}
        Err(cause) => report.warning(&cause.to_string()),
    }
}

fn nearby(path: &Path) -> &Path {
    std::env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok()).unwrap_or(path)
}
