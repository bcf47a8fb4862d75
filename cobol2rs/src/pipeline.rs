//! The stages, run one after another.

use std::io;
use std::path::{Path, PathBuf};

use crate::analysis::Analysis;
use crate::diagnostic::Diagnostic;
use crate::dialect::Profile;
use crate::model::{self, Model, Surroundings};
use crate::source::{self, SourceMap, Words};
use crate::translation::{Purpose, Translation};
use crate::{emit, syntax};

/// The stages recurse as deeply as the COBOL nests, so a thread that runs them needs this much stack.
pub const STACK_SIZE: usize = 256 << 20;

/// How to read and translate the sources.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub profile: Profile,
    pub source: source::Settings,
}

/// Sources that have been read and checked.
pub struct Analysed {
    pub map: SourceMap,
    pub diagnostics: Vec<Diagnostic>,
    pub(crate) model: Model,
    /// For a source of a codebase.
    pub(crate) inventory: syntax::Inventory,
}

/// Sources that have been read, and are to be checked together.
#[derive(Default)]
pub(crate) struct Reading<'a> {
    map: SourceMap,
    diagnostics: Vec<Diagnostic>,
    files: Vec<(Words, &'a Profile)>,
}

/// Reads and checks the files. The first program of the first is the main one.
/// If one asks for EBCDIC, all are read in it.
///
/// # Errors
/// The path that cannot be read, and why. What is wrong with the COBOL is in the diagnostics.
pub fn analyse(sources: &[PathBuf], options: &Options) -> Result<Analysed, (PathBuf, io::Error)> {
    let mut reading = Reading::default();
    for path in sources {
        reading.read(path, options)?;
    }
    let mut in_ebcdic = options.clone();
    if reading.diagnostics.iter().any(|it| it.message == source::NEEDS_EBCDIC)
        && in_ebcdic.profile.set("charset", "ebcdic-037").is_ok()
    {
        return analyse(sources, &in_ebcdic);
    }
    Ok(reading.check(&options.profile, None))
}

/// Like [`analyse`], for one source that is in memory.
pub fn analyse_text(name: &str, text: &str, options: &Options) -> Analysed {
    let (mut map, mut diagnostics) = (SourceMap::default(), Vec::new());
    let words = source::read_text(name, text.as_bytes(), &options.source, &options.profile, &mut map, &mut diagnostics);
    check(vec![words], options, map, diagnostics)
}

pub(crate) fn check(words: Vec<Words>, options: &Options, map: SourceMap, diagnostics: Vec<Diagnostic>) -> Analysed {
    let files = words.into_iter().map(|words| (words, &options.profile)).collect();
    Reading { map, diagnostics, files }.check(&options.profile, None)
}

impl<'a> Reading<'a> {
    pub fn read(&mut self, path: &Path, options: &'a Options) -> Result<&Words, (PathBuf, io::Error)> {
        let words = source::read(path, &options.source, &options.profile, &mut self.map, &mut self.diagnostics)
            .map_err(|error| (path.to_owned(), error))?;
        self.files.push((words, &options.profile));
        Ok(&self.files[self.files.len() - 1].0)
    }

    /// With `surroundings`, the first source is one of a codebase, and the others only lend it their functions.
    pub fn check(self, profile: &Profile, surroundings: Option<&Surroundings>) -> Analysed {
        let Self { map, mut diagnostics, mut files } = self;

        let name_of = |words: &Words| {
            let name = words.tokens.first().and_then(|token| map.path(map.outermost(token.span.file)).file_name());
            name.unwrap_or_default().to_string_lossy().into_owned()
        };
        for (words, profile) in &mut files {
            if profile.extensions.enabled {
                let name = name_of(words);
                syntax::write_out(&mut words.tokens, &name, &profile.extensions);
            }
            syntax::empty_procedures(&mut words.tokens, surroundings.map_or(&[], |it| &it.replaced), &mut diagnostics);
            syntax::expand_types(&mut words.tokens, &mut diagnostics);
        }
        let mut sources: Vec<model::Source<'_>> = (files.iter().enumerate())
            .map(|(index, (words, profile))| model::Source {
                name: name_of(words),
                words,
                programs: syntax::outline(&words.tokens, profile, &mut diagnostics),
                profile,
                is_imported: index > 0 && surroundings.is_some(),
            })
            .collect();
        for source in &mut sources {
            syntax::allow_for_gaps(&mut source.programs, &source.words.tokens, &map);
        }
        let own = sources.first().filter(|_| surroundings.is_some());
        let inventory = own.map(|it| syntax::Inventory::of(&it.words.tokens, &it.programs)).unwrap_or_default();
        model::drop_fulfilled_prototypes(&mut sources, surroundings.map_or(&[], |it| &it.names));
        let model = model::check(&sources, profile, surroundings, &mut diagnostics);
        files.iter().for_each(|(words, _)| source::steer_warnings(&words.tokens, &mut diagnostics));
        diagnostics.retain(|it| surroundings.is_none() || it.is_error() || map.outermost(it.span.file).0 == 0);
        let mut analysed = Analysed { map, diagnostics, model, inventory };
        analysed.sort_diagnostics();
        analysed
    }
}

impl Analysed {
    /// Puts the diagnostics in the order of the text, each once.
    pub(crate) fn sort_diagnostics(&mut self) {
        self.diagnostics.sort_by_cached_key(|diagnostic| {
            let mut chain: Vec<_> =
                std::iter::once(diagnostic.span).chain(self.map.copies(diagnostic.span.file)).collect();
            chain.reverse();
            chain
        });
        self.diagnostics.dedup();
    }

    pub fn is_refused(&self) -> bool {
        self.model.programs.is_empty() || self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Whether the first program can run on its own, which one that takes parameters cannot.
    pub fn has_main_program(&self) -> bool {
        self.model.has_main_program()
    }

    /// The Rust, unless the sources are refused.
    pub fn translate(&self, purpose: Purpose) -> Option<Translation> {
        (!self.is_refused())
            .then(|| emit::translate(&self.model, &Analysis::of(&self.model, &self.map), &self.map, purpose))
    }
}
