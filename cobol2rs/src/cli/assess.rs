//! `cobol2rs assess`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cobol2rs::assess::{Assessment, HTML_OPENING, JSON_OPENING};
use cobol2rs::codebase::{Codebase, Plan, SourcePlan};
use cobol2rs::project::{check_report_path, write_report};

use super::arguments::Input;
use super::report::MessageFormat;
use super::{Failure, codebase, output};

const EXAMPLES: &str = "\
Examples:
  cobol2rs assess cobol
  cobol2rs assess cobol --html report.html --json report.json
  cobol2rs assess payroll.cob tax.cob -I copybooks --json -

The exit status is 0 even if programs are refused, as finding those is what this is for.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Command {
    #[command(flatten)]
    input: Input,
    /// Write a report for a browser, with the COBOL beside its Rust; `-` is standard output
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Write all the findings as JSON; `-` is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
}

pub fn carry_out(Command { input, html, json }: &Command, report: MessageFormat) -> Result<(), Failure> {
    let whole = |path: &PathBuf| std::path::absolute(path).ok();
    if html.is_some() && html.as_ref().map(whole) == json.as_ref().map(whole) {
        return Err(Failure::Other("`--html` and `--json` name the same file".into()));
    }
    for (path, opening) in [(html, HTML_OPENING), (json, JSON_OPENING)] {
        path.iter().filter(|path| !is_output(path)).try_for_each(|path| check_report_path(path, opening))?;
    }
    let (codebase, root) = match input.project()? {
        Some(project) => (codebase::load(&project, report)?, project.root().to_owned()),
        None => (Codebase::load(plan(input)?, &report.progress())?, PathBuf::new()),
    };
    let assessment = Assessment::of(&codebase, &root);
    if !html.iter().chain(json).any(|path| is_output(path)) {
        output::show(&assessment.to_string())?;
    }
    if let Some(path) = json {
        write(path, report, |out| assessment.write_json(out))?;
    }
    match html {
        Some(path) => write(path, report, |out| assessment.write_html(&codebase, &report.progress(), out))?,
        None if json.is_none() => report.note("`--html FILE` writes the whole report, and `--json FILE` its data"),
        None => {}
    }
    Ok(())
}

/// A list of source files, as a codebase.
fn plan(input: &Input) -> Result<Plan, Failure> {
    let options = Arc::new(input.options().map_err(Failure::Other)?);
    let source = |path: &PathBuf| SourcePlan {
        path: path.clone(),
        programs: vec![path.file_stem().unwrap_or_default().to_string_lossy().into_owned()],
        options: Arc::clone(&options),
        is_usual: true,
    };
    Ok(Plan { sources: input.sources.iter().map(source).collect(), ..Plan::default() })
}

fn is_output(path: &Path) -> bool {
    path == Path::new("-")
}

fn write(
    path: &Path,
    report: MessageFormat,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    if is_output(path) {
        return output::write(contents);
    }
    write_report(path, contents)?;
    report.note(&format!("wrote {}", path.display()));
    Ok(())
}
