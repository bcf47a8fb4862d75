//! What migrating a codebase takes. The types here are the JSON format, field for field.
//!
//! ```no_run
//! use cobol2rs::{assess::Assessment, codebase::Codebase, project::Project};
//!
//! let project = Project::open("payroll".as_ref())?;
//! let assessment = Assessment::of(&Codebase::load(project.plan()?, &|_| {})?, project.root());
//! for blocker in &assessment.blockers {
//!     println!("{} programs: {}", blocker.programs.len(), blocker.message);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod calls;
mod files;
mod html;
mod program;
mod summary;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::Serialize;

use crate::codebase::{Codebase, on_all_cores};
use crate::project::relative;
pub use calls::{Call, CallKind, Callee, UnknownCall};
pub use files::FileUse;
pub use html::HTML_OPENING;
pub use program::{Message, Paragraph, Place, Program, Size};

/// How the JSON starts.
pub const JSON_OPENING: &str = r#"{"format": "cobol2rs-assessment""#;

/// Lists that are not of programs are ranked: the entry that concerns most comes first.
#[derive(Debug, Serialize)]
pub struct Assessment {
    format: &'static str,
    version: u32,
    /// The name of the codebase's folder.
    pub name: String,
    pub totals: Totals,
    pub blockers: Vec<Blocker>,
    pub missing_copybooks: Vec<Missing>,
    pub missing_callees: Vec<Missing>,
    pub exec_commands: Vec<Command>,
    pub files: Vec<File>,
    /// One for each source, in the order of the codebase's.
    pub programs: Vec<Program>,
    #[serde(skip)]
    root: PathBuf,
}

#[derive(Debug, Serialize)]
pub struct Totals {
    pub programs: usize,
    pub translated_programs: usize,
    pub size: Size,
    pub translated_size: Size,
    pub entry_points: usize,
    pub copybooks: usize,
    pub warnings: usize,
    pub unreachable_paragraphs: usize,
}

/// One error message, wherever it is given.
#[derive(Debug, Serialize)]
pub struct Blocker {
    pub message: String,
    pub occurrences: usize,
    pub programs: Vec<String>,
    /// How many of the programs have no other.
    pub only_blocker_of: usize,
}

#[derive(Debug, Serialize)]
pub struct Missing {
    pub name: String,
    /// Those that name it.
    pub programs: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct Command {
    /// Such as `CICS SEND MAP`.
    pub command: String,
    pub count: usize,
    pub programs: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct File {
    pub name: String,
    pub readers: Vec<String>,
    pub writers: Vec<String>,
}

/// What the findings of each source are made from.
struct Context<'a> {
    codebase: &'a Codebase,
    root: &'a Path,
    /// A name for each source that no other has.
    names: Vec<String>,
}

impl Assessment {
    /// Paths are given from `root` on.
    pub fn of(codebase: &Codebase, root: &Path) -> Self {
        let context = Context { codebase, root, names: distinct_names(codebase, root) };
        let programs: Vec<Program> = on_all_cores(|| {
            (0..codebase.sources().len()).into_par_iter().map(|index| context.program(index)).collect()
        });
        let folder = Path::new(".").join(root).canonicalize().unwrap_or_default();
        let missing_callees = |program: &Program| {
            let missing = program.calls.iter().filter(|call| call.callee == Callee::Missing);
            missing.map(|call| call.name.clone()).collect()
        };
        Self {
            format: "cobol2rs-assessment",
            version: 1,
            name: folder.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            totals: Totals::of(&programs),
            blockers: blockers(&programs),
            missing_copybooks: missing(&programs, |program| program.missing_copybooks.clone()),
            missing_callees: missing(&programs, missing_callees),
            exec_commands: commands(&programs),
            files: files(&programs),
            programs,
            root: root.to_owned(),
        }
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer_pretty(&mut *out, self)?;
        writeln!(out)
    }
}

impl Totals {
    fn of(programs: &[Program]) -> Self {
        let translated = || programs.iter().filter(|program| program.translates);
        Self {
            programs: programs.len(),
            translated_programs: translated().count(),
            size: programs.iter().map(|program| program.size).sum(),
            translated_size: translated().map(|program| program.size).sum(),
            entry_points: programs.iter().filter(|program| program.is_entry_point).count(),
            copybooks: BTreeSet::from_iter(programs.iter().flat_map(|program| &program.copybooks)).len(),
            warnings: programs.iter().map(|program| program.warnings.len()).sum(),
            unreachable_paragraphs: programs.iter().flat_map(|it| &it.unreachable_paragraphs).map(Vec::len).sum(),
        }
    }
}

fn distinct_names(codebase: &Codebase, root: &Path) -> Vec<String> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    codebase.sources().iter().for_each(|source| *counts.entry(&source.name).or_default() += 1);
    let names = codebase.sources().iter().map(|source| match counts[&*source.name] {
        1 => source.name.clone(),
        _ => format!("{} ({})", source.name, relative(&source.path, root)),
    });
    names.collect()
}

/// For each key, in order, the programs that have it.
fn group<'a, K: Ord>(
    programs: &'a [Program],
    keys: impl Fn(&'a Program) -> BTreeSet<K>,
) -> BTreeMap<K, Vec<&'a Program>> {
    let mut groups: BTreeMap<K, Vec<&Program>> = BTreeMap::new();
    for program in programs {
        keys(program).into_iter().for_each(|key| groups.entry(key).or_default().push(program));
    }
    groups
}

fn names<'a>(programs: impl IntoIterator<Item = &'a &'a Program>) -> Vec<String> {
    programs.into_iter().map(|program| program.name.clone()).collect()
}

/// Sorts by `weight`, the heaviest first.
fn ranked<T, W: Ord>(all: impl Iterator<Item = T>, weight: impl Fn(&T) -> W) -> Vec<T> {
    let mut all: Vec<T> = all.collect();
    all.sort_by_key(|it| Reverse(weight(it)));
    all
}

fn blockers(programs: &[Program]) -> Vec<Blocker> {
    let mut occurrences: HashMap<&str, usize> = HashMap::new();
    programs.iter().flat_map(|it| &it.errors).for_each(|error| *occurrences.entry(&error.message).or_default() += 1);
    let groups = group(programs, |program| program.errors.iter().map(|error| &*error.message).collect());
    let blockers = groups.into_iter().map(|(message, held)| Blocker {
        message: message.into(),
        occurrences: occurrences[message],
        programs: names(&held),
        only_blocker_of: held.iter().filter(|it| it.errors.iter().all(|error| error.message == message)).count(),
    });
    ranked(blockers, |it| (it.programs.len(), it.only_blocker_of, it.occurrences))
}

fn missing(programs: &[Program], keys: impl Fn(&Program) -> BTreeSet<String>) -> Vec<Missing> {
    let missing = group(programs, keys).into_iter().map(|(name, users)| Missing { name, programs: names(&users) });
    ranked(missing, |it| it.programs.len())
}

fn commands(programs: &[Program]) -> Vec<Command> {
    let groups = group(programs, |program| program.exec_commands.keys().collect());
    let commands = groups.into_iter().map(|(command, users)| Command {
        command: command.clone(),
        count: users.iter().map(|program| program.exec_commands[command]).sum(),
        programs: names(&users),
    });
    ranked(commands, |it| it.count)
}

fn files(programs: &[Program]) -> Vec<File> {
    let files = group(programs, |program| program.files.keys().collect()).into_iter().map(|(name, users)| File {
        name: name.clone(),
        readers: names(users.iter().filter(|program| program.files[name].reads)),
        writers: names(users.iter().filter(|program| program.files[name].writes)),
    });
    ranked(files, |it| it.readers.len() + it.writers.len())
}
