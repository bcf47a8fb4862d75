//! Gets the original's results by running the user's commands on scratch copies.

use std::path::{self, Path};
use std::process::Command;
use std::{env, fs};

use cobol_rt::scenario::Step;

use super::files::{File, copy};
use super::plan::{Plan, leads_away};
use super::{Error, Result, error};
use crate::data::Format;

/// The extension of an indexed file's records, on their way into the original's file or out of it.
pub const UNLOADED: &str = "unloaded";

/// Runs all steps in `folder`, and gives their exit statuses.
pub fn run(plan: &Plan<'_>, folder: &Path) -> Result<Vec<u8>> {
    for file in &plan.files {
        put(plan, file, folder).map_err(|cause| cause.at(format!("file {}", file.name)))?;
    }
    let mut statuses = Vec::new();
    for planned in &plan.steps {
        let mut step = planned.step.clone();
        step.assignments.extend(planned.plain_names.iter().map(|name| (name.clone(), name.clone())));
        let command =
            planned.command.unwrap_or_default().iter().map(|word| word.replace("{program}", &planned.program));
        statuses.push(execute(plan, &step, command, folder).map_err(|cause| cause.at(format!("step {}", step.name)))?);
    }
    for file in plan.files.iter().filter(|file| folder.join(&file.name).exists()) {
        if let Some(command) = &file.table.unload {
            transfer(plan, file, "unload", command, folder).map_err(|cause| cause.at(format!("file {}", file.name)))?;
        }
    }
    Ok(statuses)
}

/// The original gets an input as it is, unless that is in a form which only cobol2rs reads.
fn put(plan: &Plan<'_>, file: &File<'_>, folder: &Path) -> Result<()> {
    let Some(input) = file.table.input.as_deref().map(|path| plan.project.resolve(path)) else { return Ok(()) };
    let form = file.form_of(&input, file.table.input_form.as_deref())?;
    match (&file.table.load, &file.definition) {
        (Some(command), Some(definition)) => {
            let records = folder.join(format!("{}.{UNLOADED}", file.name));
            file.convert(&input, &form, &records, definition.sequential_format())?;
            transfer(plan, file, "load", command, folder)?;
            Ok(fs::remove_file(records)?)
        }
        _ if file.format() == Format::Indexed => Err(error!("the original needs this indexed file in its own format")
            .with_help("give `load`, a command that makes OLDFILE from the sequential file UNLOADED")),
        _ if form.format.is_some_and(|it| it.is_exchange() || it == Format::Unload) => {
            file.convert(&input, &form, &folder.join(&file.name), file.format())
        }
        _ => copy(&input, &folder.join(&file.name)),
    }
}

/// Runs a command that loads or unloads `file`.
fn transfer(plan: &Plan<'_>, file: &File<'_>, key: &str, command: &[String], folder: &Path) -> Result<()> {
    let step = Step::new(&format!(".{key}"), "").assign("OLDFILE", &file.name);
    let step = step.assign("UNLOADED", &format!("{}.{UNLOADED}", file.name));
    match execute(plan, &step, command.iter().cloned(), folder)? {
        0 => Ok(()),
        status => {
            let said = step.last_words(folder).map(|words| format!(": {words}")).unwrap_or_default();
            Err(error!("the `{key}` command ends with the status {status}{said}"))
        }
    }
}

fn execute(plan: &Plan<'_>, step: &Step, words: impl Iterator<Item = String>, folder: &Path) -> Result<u8> {
    let root = path::absolute(Path::new(".").join(plan.project.root()))?;
    let mut words = words.map(|word| word.replace("{project}", &root.to_string_lossy()));
    let program = words.next().ok_or_else(|| error!("the command is empty"))?;
    let mut command = Command::new(if program.contains(['/', '\\']) { root.join(program) } else { program.into() });
    for (name, _) in env::vars_os().filter(|it| it.0.to_str().is_some_and(leads_away)) {
        command.env_remove(name);
    }
    let ending = step.run(command.args(words), folder).map_err(Error::new)?;
    ending.map_err(|how| error!("the original {how}"))
}
