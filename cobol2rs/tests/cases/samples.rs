//! Builds and runs each folder of `samples/` that has an `expected/`. The others are crates, with tests of their own.
//!
//! `NAME/NAME.cob` is the main program, and any other `.cob` file a subprogram. `options.txt` holds any options of the
//! translation. The run starts in a copy of `input/`,
//! with the words of `arguments.txt` and the variables of `environment.txt`.
//! `expected/` holds `stdout.txt` and the files that the run must write.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use libtest_mimic::Trial;

use crate::in_workspace;
use crate::support::{Outcome, cobol2rs, compare, entries, executable_in, kept_folder, read, stem, succeed};

pub fn trials() -> Vec<Trial> {
    let mut trials: Vec<_> = Sample::all()
        .into_iter()
        .map(|sample| Trial::test(format!("samples::{}", sample.name()), move || sample.check()))
        .collect();
    trials.push(Trial::test("samples::billing_runs_from_the_root", billing_runs_from_the_root));
    trials.push(Trial::test("samples::a_moved_crate_builds_and_runs", a_moved_crate_builds_and_runs));
    trials
}

pub struct Sample(PathBuf);

impl Sample {
    pub fn all() -> Vec<Self> {
        let folders = entries(&in_workspace("samples")).into_iter();
        folders.filter(|folder| folder.join("expected").is_dir()).map(Self).collect()
    }

    pub fn name(&self) -> &str {
        stem(&self.0)
    }

    /// The command line's `verb` on the sources, which are named as from the sample's folder.
    pub fn command(&self, verb: &str, output: &Path) -> Command {
        let mut sources = entries(&self.0);
        sources.retain(|path| path.extension().is_some_and(|extension| extension == "cob"));
        sources.sort_by_key(|path| stem(path) != self.name());
        let mut command = cobol2rs(&self.0);
        command.arg(verb).args(fs::read_to_string(self.0.join("options.txt")).unwrap_or_default().split_whitespace());
        command.args(sources.iter().filter_map(|path| path.file_name())).arg("-o").arg(output);
        command
    }

    fn check(&self) -> Outcome {
        let scratch = tempfile::tempdir()?;
        let executable = executable_in(scratch.path());
        succeed(&mut self.command("build", &executable))?;
        self.check_run(&executable)
    }

    fn check_run(&self, executable: &Path) -> Outcome {
        let folder = tempfile::tempdir()?;
        for input in entries(&self.0.join("input")) {
            fs::copy(&input, folder.path().join(input.file_name().unwrap()))?;
        }
        let arguments = fs::read_to_string(self.0.join("arguments.txt")).unwrap_or_default();
        let variables = fs::read_to_string(self.0.join("environment.txt")).unwrap_or_default();
        let variables = variables.lines().filter_map(|line| line.split_once('='));
        let output =
            succeed(Command::new(executable).args(arguments.split_whitespace()).envs(variables).current_dir(&folder))?;
        compare("standard error", b"", &output.stderr)?;
        compare("standard output", &read(&self.0.join("expected/stdout.txt"))?, &output.stdout)?;
        for expected in entries(&self.0.join("expected")).iter().filter(|path| !path.ends_with("stdout.txt")) {
            let name = expected.file_name().unwrap();
            compare(&name.to_string_lossy(), &read(expected)?, &read(&folder.path().join(name))?)?;
        }
        Ok(())
    }
}

/// The README's first command.
fn billing_runs_from_the_root() -> Outcome {
    let output = succeed(cobol2rs(&in_workspace(".")).args(["run", "samples/billing/billing.cob"]))?;
    compare("standard output", &read(&in_workspace("samples/billing/expected/stdout.txt"))?, &output.stdout)
}

fn a_moved_crate_builds_and_runs() -> Outcome {
    let (sample, scratch) = (Sample(in_workspace("samples/billing")), tempfile::tempdir()?);
    let (written, moved) = (scratch.path().join("deep/written"), scratch.path().join("moved"));
    succeed(&mut sample.command("translate", &written))?;
    fs::rename(written, &moved)?;

    let forbids_unsafe =
        |file| fs::read_to_string(moved.join(file)).is_ok_and(|text| text.contains("#![forbid(unsafe_code)]"));
    if !forbids_unsafe("src/lib.rs")
        && !fs::read_to_string(moved.join("Cargo.toml"))?.contains(r#"unsafe_code = "forbid""#)
    {
        return Err("the crate does not forbid `unsafe`".into());
    }
    let target = kept_folder("moved");
    let mut cargo = Command::new(env!("CARGO"));
    let output = succeed(cargo.args(["build", "--quiet"]).current_dir(&moved).env("CARGO_TARGET_DIR", &target))?;
    compare("what cargo says", b"", &output.stderr)?;
    sample.check_run(&target.join("debug/billing").with_extension(std::env::consts::EXE_EXTENSION))
}
