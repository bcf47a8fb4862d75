//! Carries out a command, and turns its outcome into an exit status.

mod arguments;
mod assess;
mod codebase;
mod data;
mod output;
mod report;
mod verify;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{self, ExitCode, ExitStatus};
use std::thread;

use clap::{CommandFactory, Parser};
use cobol2rs::pipeline::{self, Analysed, STACK_SIZE};
use cobol2rs::project::{self, BuildOptions, Executable, Overwrite, Runtime};
use cobol2rs::translation::{Purpose, Translation};

use arguments::{Arguments, Command, Input};
use codebase::Destination;
use report::MessageFormat;

enum Failure {
    /// The COBOL has errors, which have been shown.
    Refused,
    Other(String),
}

impl From<project::Error> for Failure {
    fn from(error: project::Error) -> Self {
        Self::Other(error.to_string())
    }
}

impl From<cobol2rs::codebase::Error> for Failure {
    fn from(error: cobol2rs::codebase::Error) -> Self {
        Self::Other(error.to_string())
    }
}

pub fn main() -> ExitCode {
    let Arguments { command, message_format: report } = Arguments::parse();
    let outcome = match thread::Builder::new()
        .stack_size(STACK_SIZE)
        .spawn(move || carry_out(command, report))
        .map(|worker| worker.join())
    {
        Ok(Ok(outcome)) => outcome,
        Ok(Err(_)) => Err(Failure::Other("internal fault; please report this with the COBOL source".into())),
        Err(error) => Err(Failure::Other(format!("cannot start a thread: {error}"))),
    };
    match outcome {
        Ok(status) => status,
        Err(Failure::Refused) => ExitCode::from(1),
        Err(Failure::Other(message)) => {
            report.error(&message);
            ExitCode::from(2)
        }
    }
}

fn carry_out(command: Command, report: MessageFormat) -> Result<ExitCode, Failure> {
    match command {
        Command::Data(command) => return data::carry_out(*command, report),
        Command::Verify(command) => return verify::carry_out(&command, report),
        Command::Completions { shell } => completions(shell)?,
        Command::Init { folder, dialect } => codebase::init(&folder, dialect.as_deref(), report)?,
        Command::Assess(command) => assess::carry_out(&command, report)?,
        Command::Check { input } => match input.project()? {
            Some(project) => drop(codebase::check(&project, false, report)?),
            None => drop(analyse(&input, report)?),
        },
        Command::Translate { input, output, keep_going, force, runtime } => {
            let runtime = runtime.as_deref().map_or(Runtime::Carried, Runtime::from);
            let overwrite = if force { Overwrite::Anything } else { Overwrite::Unedited };
            let destination = Destination { folder: output, runtime, overwrite };
            match input.project()? {
                Some(project) => codebase::translate(&project, destination, keep_going, report)?,
                None if keep_going => return Err(only_for_codebases("--keep-going")),
                None => translate(&input, destination, report)?,
            }
        }
        Command::Build { input, output, entry, release, target } => {
            let (translation, sources) = executable(&input, entry.as_deref(), report)?;
            project::check_destination(&output, sources.iter().map(PathBuf::as_path))?;
            build(&translation, release, target)?.install(&output)?;
        }
        Command::Run { input, entry, release, arguments } => {
            let built = build(&executable(&input, entry.as_deref(), report)?.0, release, None)?;
            return run(built, &arguments);
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn analyse(input: &Input, report: MessageFormat) -> Result<Analysed, Failure> {
    let analysed = pipeline::analyse(&input.sources, &input.options().map_err(Failure::Other)?)
        .map_err(|(path, error)| Failure::Other(format!("cannot read {}: {error}", path.display())))?;
    report.diagnostics(&analysed.diagnostics, &analysed.map);
    if analysed.is_refused() { Err(Failure::Refused) } else { Ok(analysed) }
}

fn only_for_codebases(flag: &str) -> Failure {
    Failure::Other(format!("`{flag}` needs a folder or a project file, and not a list of sources"))
}

fn translate(input: &Input, to: Destination, report: MessageFormat) -> Result<(), Failure> {
    let folder = to.folder.ok_or_else(|| Failure::Other("name the folder for the crate with `-o DIR`".into()))?;
    let translation = analyse(input, report)?.translate(Purpose::Maintain).ok_or(Failure::Refused)?;
    let notes = project::write(&translation, &folder, &to.runtime, to.overwrite)?;
    translation.notes.iter().chain(&notes).for_each(|note| report.note(note));
    Ok(())
}

/// The crate for `build` or `run`, and the files that it is made from.
fn executable(
    input: &Input,
    entry: Option<&str>,
    report: MessageFormat,
) -> Result<(Translation, Vec<PathBuf>), Failure> {
    let analysed = match input.project()? {
        Some(project) => return codebase::executable(&project, entry, report),
        None if entry.is_some() => return Err(only_for_codebases("--entry")),
        None => analyse(input, report)?,
    };
    if !analysed.has_main_program() {
        return Err(Failure::Other(
            "the first program can only be called, so there is nothing to run\n\
             help: name the main program's source first, or use `translate` to make a library"
                .into(),
        ));
    }
    let translation = analysed.translate(Purpose::Execute).ok_or(Failure::Refused)?;
    Ok((translation, analysed.map.paths().map(PathBuf::from).collect()))
}

fn build(translation: &Translation, release: bool, target: Option<String>) -> Result<Executable, Failure> {
    Ok(project::build(
        translation,
        &BuildOptions { release, target, cache: None, on_first_build: Some(report::first_build) },
    )?)
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "cobol2rs", &mut script);
    output::write(|out| out.write_all(&script))
}

fn run(executable: Executable, arguments: &[OsString]) -> Result<ExitCode, Failure> {
    let failure = |error| Failure::Other(format!("cannot run the program: {error}"));
    // Becoming the program lets signals reach it.
    #[cfg(target_os = "linux")]
    if std::path::Path::new("/proc/self/fd").is_dir() {
        use std::os::fd::AsRawFd;
        use std::os::unix::process::CommandExt;

        let opened = std::fs::File::open(executable.path()).map_err(failure)?;
        let mut command = process::Command::new(format!("/proc/self/fd/{}", opened.as_raw_fd()));
        command.arg0(executable.path()).args(arguments);
        drop(executable);
        return Err(failure(command.exec()));
    }
    let mut child = process::Command::new(executable.path()).args(arguments).spawn().map_err(failure)?;
    // Where a running program can be deleted, doing so now leaves nothing behind even after Ctrl-C.
    let _kept = (!cfg!(unix)).then_some(executable);
    Ok(exit_code(child.wait().map_err(failure)?))
}

/// The status that a shell would report.
fn exit_code(status: ExitStatus) -> ExitCode {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return ExitCode::from(128 + signal as u8);
    }
    ExitCode::from(status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(u8::MAX))
}
