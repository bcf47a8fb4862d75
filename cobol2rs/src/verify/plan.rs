//! A scenario of the project file, checked against the codebase.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

use cobol_rt::scenario::Step;
use cobol_rt::{FixedClock, Moment, Run, function};

use super::files::{File, Use};
use super::{Result, Verifier, error};
use crate::codebase::Assigned;
use crate::diagnostic::nearest;
use crate::project::{Project, scenario};

/// The clock of a scenario that names none.
const CLOCK: &str = "2025/01/01 12:00:00";

pub struct Plan<'a> {
    pub project: &'a Project,
    /// The folder of the original's results. Without one, each step has a command.
    pub recorded: Option<PathBuf>,
    pub steps: Vec<PlannedStep<'a>>,
    /// What the steps display, and then the other files.
    pub files: Vec<File<'a>>,
}

pub struct PlannedStep<'a> {
    pub step: Step,
    pub program: String,
    pub command: Option<&'a [String]>,
    /// The names that are assigned to the file of the same name. Only the original needs to be told of them.
    pub plain_names: BTreeSet<String>,
}

impl<'a> Plan<'a> {
    pub fn of(name: &str, table: &'a scenario::Scenario, verifier: &'a Verifier<'a>) -> Result<Self> {
        let project = verifier.project;
        let is_word = |it: char| it.is_ascii_alphanumeric() || "-_".contains(it);
        if !name.starts_with(|it: char| it.is_ascii_alphabetic()) || !name.chars().all(is_word) {
            return Err(error!("a scenario's name starts with a letter, and has only letters, digits, `-` and `_`"));
        } else if table.steps.is_empty() {
            return Err(error!("it has no steps").with_help(r#"add `steps = [{ program = "NAME" }]`"#));
        }
        let recorded = table.recorded.as_deref().map(|path| project.resolve(path));
        if let Some(folder) = recorded.as_ref().filter(|it| !it.join(".").is_dir()) {
            return Err(error!("`recorded` names {}, which is not a folder", folder.display()));
        }
        let (mut steps, mut uses) = (Vec::<PlannedStep<'_>>::new(), BTreeMap::<String, Vec<Use>>::new());
        for (index, written) in table.steps.iter().enumerate() {
            let mut planned =
                step(written, table, verifier, &mut uses).map_err(|it| it.at(format!("step {}", index + 1)))?;
            let is_taken = |name: &String| steps.iter().any(|it| it.step.name.eq_ignore_ascii_case(name));
            let name = planned.step.name.clone();
            if written.name.is_some() && is_taken(&name) {
                return Err(error!("two steps are called `{name}`"));
            }
            let mut names = [name.clone()].into_iter().chain((2..).map(|count| format!("{name}-{count}")));
            planned.step.name = names.find(|name| !is_taken(name)).unwrap_or_default();
            steps.push(planned);
        }

        let displays = steps.iter().flat_map(|it| ["stdout", "stderr"].map(|kind| format!("{}.{kind}", it.step.name)));
        let displays: Vec<String> = displays.collect();
        let stdins = steps.iter().filter_map(|it| it.step.stdin.as_ref());
        if let Some(name) = stdins
            .clone()
            .find(|it| !displays.contains(it) && !uses.contains_key(*it) && !table.files.contains_key(*it))
        {
            let help = format!("`stdin` names a file of the scenario, as in `files.CARDS.input = \"{name}\"`");
            return Err(error!("the scenario has no file `{name}`").with_help(help));
        }
        // A program that is called by identifier is not known to belong to a step.
        for name in table.files.keys().filter(|it| !displays.contains(it)) {
            if !uses.contains_key(name) {
                let all = (0..verifier.codebase.sources().len()).flat_map(|source| file_uses(verifier, source));
                uses.insert(name.clone(), all.filter(|it| it.0 == *name).map(|it| it.1).collect());
            }
        }
        let is_idle = |(name, file): &(&String, &scenario::File)| {
            let is_named = displays.contains(name) || stdins.clone().any(|it| it == *name);
            !is_named && uses[*name].is_empty() && file.layout.is_none() && file.compare.is_none()
        };
        if let Some((name, _)) = table.files.iter().find(is_idle) {
            let known = uses.iter().filter(|it| !it.1.is_empty()).map(|it| it.0).chain(&displays);
            let help = nearest(name, known.map(String::as_str)).map_or(
                "if a program makes this name as it runs, give the file `layout` or `compare`".into(),
                |near| format!("did you mean `{near}`?"),
            );
            return Err(error!("no program assigns a file to `{name}`").with_help(help));
        }

        uses.retain(|name, _| !displays.contains(name));
        let displayed = displays.iter().map(|name| (name.clone(), Vec::new()));
        let file = |(name, uses): (String, Vec<Use>)| {
            File::of(&name, displays.contains(&name), &uses, table, verifier)
                .map_err(|it| it.at(format!("file {name}")))
        };
        let files: Vec<File<'_>> = displayed.chain(uses).map(file).collect::<Result<_>>()?;
        super::masks::check_used(table, &files)?;
        Ok(Self { project, recorded, steps, files })
    }
}

fn step<'a>(
    written: &'a scenario::Step,
    table: &'a scenario::Scenario,
    verifier: &Verifier<'_>,
    uses: &mut BTreeMap<String, Vec<Use>>,
) -> Result<PlannedStep<'a>> {
    let (program, binary) = verifier.entry_point(&written.program)?;
    let command = written.command.as_deref().or(table.command.as_deref());
    match (&table.recorded, command) {
        (None, None) => {
            let help = "give `recorded`, a folder of its results, or `command`, which runs it";
            return Err(error!("nothing says what the original gives").with_help(help));
        }
        (Some(_), Some(_)) => return Err(error!("give `recorded` or `command`, and not both")),
        (None, Some(_)) if written.return_code.is_some() => {
            return Err(error!("`return-code` goes with `recorded`; a command gives its own"));
        }
        _ => {}
    }
    let name = written.name.as_deref().unwrap_or(program);
    if name.is_empty() || name.starts_with('.') || name.contains(['/', '\\']) {
        return Err(error!("`{name}` cannot be the start of a file's name").with_help("give the step a plain `name`"));
    }
    let clock = whole_time(written.clock.as_deref().or(table.clock.as_deref()).unwrap_or(CLOCK))?;
    let mut step = Step::new(name, binary).clock(&clock).returns(written.return_code.unwrap_or(0) as u8);
    (step.arguments, step.stdin) = (written.arguments.clone(), written.stdin.clone());
    step.variables = table.environment.clone().into_iter().chain(written.environment.clone()).collect();
    step.timeout = table.timeout.unwrap_or(Step::TIMEOUT);
    if let Some(name) = step.variables.keys().find(|it| leads_away(it)) {
        let help = "a step's `files` lets an assigned name stand for another file of the scenario";
        return Err(error!("`{name}` in `environment` would lead away from the scratch copies").with_help(help));
    }
    for (name, file) in &written.files {
        if name.contains(['/', '=']) || name.starts_with('.') {
            return Err(error!("`{name}` is a path, and only a plain assigned name can stand for another file"));
        }
        step.assignments.insert(name.clone(), file.clone());
        uses.entry(file.clone()).or_default();
    }

    let (codebase, mut plain_names) = (verifier.codebase, BTreeSet::new());
    let needed = codebase.sources_of(program);
    let needed =
        codebase.sources().iter().enumerate().filter(|it| needed.iter().any(|other| std::ptr::eq(*other, it.1)));
    for (name, found) in needed.flat_map(|(source, _)| file_uses(verifier, source)) {
        match written.files.get(&name) {
            Some(file) => uses.entry(file.clone()).or_default().push(found),
            None if is_inside(&name) => {
                if name.contains('/') {
                    step.assignments.insert(name.clone(), name.clone());
                }
                plain_names.insert(name.clone());
                uses.entry(name).or_default().push(found);
            }
            None if found.writes && found.is_literal && !name.starts_with("/dev/") => {
                let help = "assign it to a plain name, and give the path under `[files]`";
                return Err(error!("{program} writes {name}, which lies outside the scratch folder").with_help(help));
            }
            None => {}
        }
    }
    // The binary has these paths in it, and they are those of the real data.
    let plan = codebase.plan();
    for name in plan.common.files.keys().chain(plan.program(program).files.keys()) {
        step.assignments.entry(name.clone()).or_insert_with(|| name.clone());
    }
    Ok(PlannedStep { step, program: program.into(), command, plain_names })
}

/// The files of a source, as far as the text gives their names.
fn file_uses(verifier: &Verifier<'_>, source: usize) -> Vec<(String, Use)> {
    let uses = verifier.codebase.sources()[source].file_uses().filter_map(|(file, assigned, writes)| {
        let is_literal = matches!(assigned, Assigned::Literal(_));
        let (Assigned::Literal(name) | Assigned::Item { value: Some(name), .. }) = assigned else { return None };
        Some((name.trim_start_matches('$').to_owned(), Use { source, file, writes, is_literal }))
    });
    uses.collect()
}

/// Whether a variable says where files are.
pub fn leads_away(name: &str) -> bool {
    name.to_ascii_uppercase().starts_with("DD_") || name == "COB_FILE_PATH"
}

/// Whether a path stays within the folder that it starts from.
pub fn is_inside(name: &str) -> bool {
    let parts = || Path::new(name).components().filter(|part| *part != Component::CurDir);
    parts().next().is_some() && parts().all(|part| matches!(part, Component::Normal(_)))
}

/// With every part, since the real clock would give any that is left out.
fn whole_time(text: &str) -> Result<String> {
    let moment = Moment::parse(text).filter(|_| text.chars().filter(char::is_ascii_digit).count() >= 8);
    let moment = moment.ok_or_else(|| error!("`{text}` is not a time").with_help(format!("write it as `{CLOCK}`")))?;
    let run = Run::new().with_variables::<&str, &str>([]).with_clock(FixedClock(moment));
    let digits = function::current_date(&run).text().into_owned();
    let part = |start: usize, length: usize| &digits[start..start + length];
    let [year, month, day] = [part(0, 4), part(4, 2), part(6, 2)];
    let [hour, minute, second, hundredths] = [8, 10, 12, 14].map(|start| part(start, 2));
    Ok(format!("{year}/{month}/{day} {hour}:{minute}:{second}.{hundredths}{}:{}", part(16, 3), part(19, 2)))
}
