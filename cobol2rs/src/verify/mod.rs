//! Shows that a workspace gives the results of the original on the project's scenarios.
//!
//! Each scenario becomes a folder of inputs and expected records, which `cobol_rt::scenario` checks the workspace
//! against. The test that is written for it is that folder and the same calls, so the two cannot disagree.

mod baseline;
mod coverage;
mod files;
mod masks;
mod original;
mod plan;
mod test;

use std::collections::BTreeMap;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use cobol_rt::scenario::Scenario;
pub use cobol_rt::scenario::tools::Report;
use cobol_rt::scenario::tools::{self, Binaries};

use crate::codebase::{Codebase, Watcher};
use crate::data::error;
use crate::diagnostic::nearest;
use crate::project::{self, Overwrite, Project};
use crate::translation::{Role, SCENARIOS, Workspace};
pub use coverage::Coverage;
use plan::Plan;

pub use crate::data::{Error, Result};

/// A workspace, and the scenarios that it is to run.
pub struct Verifier<'a> {
    project: &'a Project,
    codebase: &'a Codebase,
    /// The codebase's translation, with probes.
    probed: Workspace,
    folder: &'a Path,
    /// Cargo's target folder, which has ours too.
    target: PathBuf,
    release: bool,
}

/// A scenario that is ready to run: the original's results are known.
pub struct Prepared {
    pub name: String,
    /// What the user should know of it, a line each.
    pub notes: Vec<String>,
    scenario: Scenario,
    /// The files that the run may leave without a remark.
    known: Vec<String>,
    is_test: bool,
    has_secrets: bool,
    scratch: PathBuf,
}

/// What a run has shown.
pub struct Verdict {
    pub report: Report,
    /// The files that the translation wrote and that are not compared.
    pub uncompared: Vec<String>,
}

impl<'a> Verifier<'a> {
    /// `folder` has the workspace that `translate` wrote for `codebase`, with any edits.
    pub fn new(
        project: &'a Project,
        codebase: &'a mut Codebase,
        folder: &'a Path,
        release: bool,
        watcher: Watcher<'_>,
    ) -> Result<Self> {
        project::check_workspace(folder).map_err(Error::new)?;
        let given = env::var_os("CARGO_TARGET_DIR").filter(|path| !path.is_empty());
        let target = path::absolute(given.map_or_else(|| folder.join("target"), PathBuf::from))?;
        codebase.add_probes();
        Ok(Self { project, probed: codebase.translate(watcher), codebase, folder, target, release })
    }

    /// Checks the scenario `name`, and gets the original's results.
    pub fn prepare(&self, name: &str) -> Result<Prepared> {
        let all = self.project.scenarios();
        let Some(table) = all.get(name) else {
            let names = Vec::from_iter(all.keys().map(String::as_str));
            return Err(error!("there is no scenario `{name}`; there are: {}", names.join(", ")));
        };
        let within = |cause: Error| cause.at(format!("{}: in [scenarios.{name}]", self.project.place().display()));
        let plan = Plan::of(name, table, self).map_err(within)?;
        let scratch = self.scratch().join("scenarios").join(name);
        remove(&scratch)?;
        let mut notes = Vec::new();
        let scenario = baseline::write(&plan, &scratch, &mut notes).map_err(within)?;
        Ok(Prepared {
            name: name.into(),
            notes,
            known: plan.files.iter().filter(|it| it.is_accounted_for(&scenario)).map(|it| it.name.clone()).collect(),
            scenario,
            is_test: table.test != Some(false),
            has_secrets: plan.files.iter().any(|file| !file.masks.hidden.is_empty()),
            scratch,
        })
    }

    /// Has cargo build what the scenarios run.
    pub fn build(&self, scenarios: &[Prepared]) -> Result<Binaries> {
        let steps = scenarios.iter().flat_map(|it| &it.scenario.steps);
        tools::build(self.cargo(self.folder), steps.map(|step| &*step.binary), self.release).map_err(Error::new)
    }

    /// Writes a scenario into the workspace as a test. Returns its folder, unless it is not to have one.
    pub fn write_test(&self, prepared: &Prepared, overwrite: Overwrite) -> Result<Option<PathBuf>> {
        let folder = self.folder.join(SCENARIOS).join("tests").join(&prepared.name);
        prepared.is_test.then(|| test::write(prepared, &folder, overwrite).map(|()| folder)).transpose()
    }

    /// Runs the scenarios once more, on a translation whose paragraphs say when they run.
    pub fn coverage(&self, scenarios: &[Prepared]) -> Result<Coverage> {
        coverage::measure(self, scenarios)
    }

    /// Where the runs take place.
    fn scratch(&self) -> PathBuf {
        let own = self.folder.join("target").join("cobol2rs-verify");
        path::absolute(&own).unwrap_or(own)
    }

    fn cargo(&self, folder: &Path) -> Command {
        let mut cargo = Command::new("cargo");
        cargo.current_dir(Path::new(".").join(folder)).env("CARGO_TARGET_DIR", &self.target);
        cargo
    }

    /// An entry point as the COBOL spells it, and the name of its binary.
    fn entry_point(&self, program: &str) -> Result<(&str, &str)> {
        let binaries = self.probed.members.iter().filter_map(|member| match &member.role {
            Role::EntryPoint { program, executable } => {
                Some((program.to_ascii_uppercase(), (&**program, &**executable)))
            }
            _ => None,
        });
        let (binaries, wanted) = (BTreeMap::from_iter(binaries), program.to_ascii_uppercase());
        binaries.get(&wanted).copied().ok_or_else(|| {
            if self.codebase.entry_points().iter().any(|it| it.eq_ignore_ascii_case(program)) {
                return error!("`{program}` is refused").with_help("`cobol2rs check` says why");
            }
            let near = nearest(&wanted, binaries.keys().map(String::as_str));
            let help = near
                .map_or("add it to `entry-points`, and translate again".into(), |it| format!("did you mean `{it}`?"));
            error!("`{program}` is not an entry point").with_help(help)
        })
    }
}

impl Prepared {
    /// Runs the translation, and compares its results.
    pub fn check(&self, binaries: &Binaries) -> Result<Verdict> {
        let folder = self.scratch.join("translation");
        let report = self.scenario.check(binaries, &folder).map_err(Error::new)?;
        Ok(Verdict { report, uncompared: strangers(&folder, &self.known) })
    }

    /// Whether some of its fields are hidden in reports.
    pub fn has_secrets(&self) -> bool {
        self.has_secrets
    }

    /// The folder of its runs, which stays until it is [removed](Self::remove).
    pub fn scratch(&self) -> &Path {
        &self.scratch
    }

    pub fn remove(self) -> Result<()> {
        remove(&self.scratch)
    }
}

fn remove(folder: &Path) -> Result<()> {
    match fs::remove_dir_all(folder) {
        Err(cause) if cause.kind() != std::io::ErrorKind::NotFound => Err(Error::new(cause).at(folder.display())),
        _ => Ok(()),
    }
}

/// The files in `folder` that hold something, and that are not `known` or a side file of one that is.
fn strangers(folder: &Path, known: &[String]) -> Vec<String> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    let files = entries.filter(|entry| entry.metadata().is_ok_and(|it| it.is_file() && it.len() > 0));
    let names = files.map(|entry| project::relative(entry.path(), folder));
    let is_known = |name: &str| {
        let stem = name.rsplit_once('.').map_or(name, |it| it.0);
        known.iter().map(|it| it.trim_start_matches("./")).any(|it| it == name || it == stem)
    };
    names.filter(|name| !name.starts_with('.') && !is_known(name)).collect()
}
