//! Translating from the build script of another crate.

use std::path::{Path, PathBuf};
use std::{env, fmt, fs, panic, thread};

use super::error::WithPath;
use super::file::Rules;
use crate::pipeline::{self, STACK_SIZE};
use crate::translation::Purpose;

/// Nobody can edit the module, and its parent need not use or export all of it.
const ALLOWED: &str = "dead_code, missing_docs, unreachable_pub, unused_imports, clippy::all, clippy::pedantic";

/// Translates COBOL while a crate is built. In `build.rs`:
///
/// ```no_run
/// fn main() -> Result<(), cobol2rs::BuildError> {
///     cobol2rs::Build::new().source("cobol/pricing.cob").set("deadline", "yes").translate("pricing")
/// }
/// ```
///
/// `include!(concat!(env!("OUT_DIR"), "/pricing.rs"));` then declares `pub mod pricing`, in any module of the crate.
/// The crate must depend on the same version of `cobol-rt`.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Build {
    sources: Vec<PathBuf>,
    rules: Rules,
    out_dir: Option<PathBuf>,
}

/// Why [`Build::translate`] failed. `Debug` prints the message as it is, so `main` can return it.
#[derive(thiserror::Error)]
#[error("{0}")]
pub struct BuildError(String);

impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Build {
    /// A build with no sources yet, in the default dialect.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a source file. A relative path starts at the crate's folder.
    pub fn source(mut self, path: impl Into<PathBuf>) -> Self {
        self.sources.push(path.into());
        self
    }

    /// Searches this folder for copybooks, as `-I` does.
    pub fn copy_folder(mut self, path: impl Into<PathBuf>) -> Self {
        self.rules.copy_folders.push(path.into());
        self
    }

    /// Chooses the dialect, as `--dialect` does.
    pub fn dialect(mut self, name: &str) -> Self {
        self.rules.dialect = Some(name.into());
        self
    }

    /// Chooses the reference format, as `--format` does.
    pub fn format(mut self, name: &str) -> Self {
        self.rules.format = Some(name.into());
        self
    }

    /// Defines a name for `>>IF`, as `-D` does.
    pub fn define(mut self, name: &str, value: &str) -> Self {
        self.rules.defines.push((name.into(), value.into()));
        self
    }

    /// Changes one rule of the dialect, as `--set` does.
    pub fn set(mut self, name: &str, value: &str) -> Self {
        self.rules.settings.push((name.into(), value.into()));
        self
    }

    /// Writes to this folder in place of `OUT_DIR`.
    pub fn out_dir(self, path: impl Into<PathBuf>) -> Self {
        Self { out_dir: Some(path.into()), ..self }
    }

    /// Writes `MODULE.rs`, passes warnings on to cargo, and tells it to run again when a source or copybook changes.
    ///
    /// # Errors
    /// The diagnostics, if the COBOL is refused. Also an option that is not valid, or a file that cannot be used.
    pub fn translate(&self, module: &str) -> Result<(), BuildError> {
        let mut instructions = Vec::new();
        let outcome = thread::scope(|scope| {
            let work = || self.write(module, &mut instructions);
            let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
            let worker = worker.map_err(|error| format!("cannot start a thread: {error}"))?;
            worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
        });
        instructions.iter().for_each(|instruction| println!("cargo::{instruction}"));
        outcome.map_err(BuildError)
    }

    fn write(&self, module: &str, instructions: &mut Vec<String>) -> Result<(), String> {
        syn::parse_str::<syn::Ident>(module).map_err(|_| format!("`{module}` cannot be the name of a module"))?;
        if self.sources.is_empty() {
            return Err("there is nothing to translate\nhelp: name a file with `source`".into());
        }
        let folder = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(Into::into));
        let folder = folder.ok_or("OUT_DIR is not set\nhelp: outside a build script, name a folder with `out_dir`")?;
        let analysed = pipeline::analyse(&self.sources, &self.rules.options()?)
            .map_err(|(path, error)| format!("cannot read {}: {error}", path.display()))?;

        instructions.extend(analysed.map.paths().map(|path| format!("rerun-if-changed={}", path.display())));
        instructions.extend(["COBCPY", "COB_COPY_DIR"].map(|name| format!("rerun-if-env-changed={name}")));
        let rendered: String = analysed.diagnostics.iter().map(|it| it.render(&analysed.map, false)).collect();
        let Some(translation) = analysed.translate(Purpose::Embed) else {
            return Err(format!("the COBOL was refused\n{rendered}"));
        };
        let warnings = rendered.lines().map(|line| line.strip_prefix("warning: ").unwrap_or(line));
        instructions.extend(warnings.map(|line| format!("warning={line}")));

        let body: String = translation.files.into_iter().map(|file| file.text).collect();
        let text = format!("#[allow({ALLOWED})]\npub mod {module} {{\n{body}}}\n");
        save(&folder.join(format!("{module}.rs")), &text).map_err(|error| error.to_string())
    }
}

fn save(path: &Path, text: &str) -> Result<(), super::Error> {
    super::create_parent(path)?;
    fs::write(path, text).with_path("write", path)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What a program with these statements gives, and what cargo is told. `$` stands for the folder.
    fn outcome(statements: &str, change: fn(Build) -> Build) -> (Result<String, String>, Vec<String>) {
        let scratch = tempfile::tempdir().unwrap();
        let path = |name| scratch.path().join(name);
        let head = "IDENTIFICATION DIVISION.\nPROGRAM-ID. P.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\nCOPY ITEMS.";
        save(&path("p.cob"), &format!("{head}\nPROCEDURE DIVISION.\n{statements}\n")).unwrap();
        save(&path("books/ITEMS.cpy"), "01 A PIC 9.\n").unwrap();
        let build = Build::new().source(path("p.cob")).copy_folder(path("books")).format("free").out_dir(path("out"));
        let mut instructions = Vec::new();
        let written = change(build).write("p", &mut instructions);
        let shorten = |line: &String| line.replace(scratch.path().to_str().unwrap(), "$").replace('\\', "/");
        (written.map(|()| fs::read_to_string(path("out/p.rs")).unwrap()), instructions.iter().map(shorten).collect())
    }

    #[test]
    fn cargo_watches_sources_and_copybooks() {
        let (text, instructions) =
            outcome("PERFORM UNTIL A = 1 ADD 1 TO A END-PERFORM.", |it| it.set("deadline", "yes"));
        assert!(text.unwrap().contains("check_deadline"));
        assert_eq!(instructions[..2], ["rerun-if-changed=$/books/ITEMS.cpy", "rerun-if-changed=$/p.cob"]);
    }

    #[test]
    fn warnings_are_passed_on() {
        let (text, instructions) = outcome("CALL 'ELSEWHERE'.", |it| it);
        assert!(text.is_ok());
        assert!(instructions.iter().any(|it| it.starts_with("warning=") && it.contains("p.cob:7")), "{instructions:?}");
    }

    #[test]
    fn a_refusal_shows_the_line() {
        let error = outcome("MOVE 1 TO NOWHERE.", |it| it).0.unwrap_err();
        assert!(error.contains("p.cob:7") && error.contains("MOVE 1 TO NOWHERE."), "{error}");
    }

    #[test]
    fn wrong_options_are_errors() {
        assert!(outcome("", |it| it.dialect("klingon")).0.unwrap_err().contains("klingon"));
        assert!(outcome("", |it| it.set("deadline", "soon")).0.unwrap_err().contains("yes, no"));
        assert!(outcome("", |it| it.source("absent.cob")).0.unwrap_err().contains("cannot read absent.cob"));
        assert!(Build::new().translate("price-list").unwrap_err().to_string().contains("name of a module"));
        assert!(Build::new().translate("prices").unwrap_err().to_string().contains("nothing to translate"));
    }
}
