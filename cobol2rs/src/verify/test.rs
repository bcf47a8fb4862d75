//! A scenario as a test of the workspace.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use cobol_rt::scenario::Step;

use super::baseline::BASELINE;
use super::{Error, Prepared, Result};
use crate::project::{self, Overwrite};

pub fn write(prepared: &Prepared, folder: &Path, overwrite: Overwrite) -> Result<()> {
    let (baseline, mut files) = (prepared.scratch.join(BASELINE), BTreeMap::new());
    for entry in walkdir::WalkDir::new(&baseline).into_iter().flatten().filter(|entry| entry.file_type().is_file()) {
        files.insert(project::relative(entry.path(), &baseline), fs::read(entry.path())?);
    }
    project::write_test(source(prepared), files, folder, overwrite).map_err(|cause| match cause {
        project::Error::Occupied { folder, paths } => {
            Error::new(format!("{} is kept as it is, for your edits to {}", folder.display(), paths.join(", ")))
                .with_help("`--force` writes it anew")
        }
        other => Error::new(other),
    })
}

fn source(Prepared { name, scenario, .. }: &Prepared) -> String {
    let inputs = scenario.inputs.iter().map(|name| format!(".input({name:?})"));
    let calls: Vec<Vec<String>> = scenario.steps.iter().map(step_calls).collect();
    let is_common = |call: &&String| !call.starts_with(".argument") && calls.iter().all(|it| it.contains(call));
    let common: String = calls.iter().take(1).flatten().filter(is_common).cloned().collect();
    let steps = scenario.steps.iter().zip(&calls).map(|(step, calls)| {
        let own: String = calls.iter().filter(|call| !is_common(call)).cloned().collect();
        format!(".step(step({:?}, {:?}){own})", step.name, step.binary)
    });
    let compared = scenario.compared.iter().map(|name| format!(".compare({name:?})"));
    let absent = scenario.absent.iter().map(|name| format!(".absent({name:?})"));
    let calls: String = inputs.chain(steps).chain(compared).chain(absent).map(|it| format!("        {it}\n")).collect();
    format!(
        r#"//! The scenario `{name}`. `expected/` has the original's records, one to a line.

use cobol_rt::scenario::{{Scenario, Step}};

#[test]
fn gives_the_results_of_the_original() {{
    let step = |name, binary| Step::new(name, binary){common};
    Scenario::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/{name}"))
{calls}        .assert_same(env!("CARGO"), env!("CARGO_TARGET_TMPDIR"));
}}
"#
    )
}

fn step_calls(step: &Step) -> Vec<String> {
    let mut calls = Vec::from_iter(step.arguments.iter().map(|argument| format!(".argument({argument:?})")));
    calls.extend(step.clock.iter().map(|time| format!(".clock({time:?})")));
    calls.extend(step.variables.iter().map(|(name, value)| format!(".variable({name:?}, {value:?})")));
    calls.extend(step.assignments.iter().map(|(name, file)| format!(".assign({name:?}, {file:?})")));
    calls.extend(step.stdin.iter().map(|file| format!(".stdin({file:?})")));
    calls.extend((step.timeout != Step::TIMEOUT).then(|| format!(".timeout({})", step.timeout)));
    calls.extend((step.status != 0).then(|| format!(".returns({})", step.status)));
    calls
}
