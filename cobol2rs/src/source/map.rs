//! Every file that was read, so that a span can be shown to the user.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::encoding::{Lines, expand_tabs};
use super::{FileId, Span};

/// The text of one file, shared by all its inclusions.
#[derive(Debug)]
pub(super) struct FileText {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    line_starts: OnceLock<Vec<usize>>,
}

impl FileText {
    pub fn new(path: &Path, bytes: Vec<u8>) -> Arc<Self> {
        Arc::new(Self { path: path.to_owned(), bytes, line_starts: OnceLock::new() })
    }

    fn line(&self, number: u32) -> Option<&[u8]> {
        let starts = self
            .line_starts
            .get_or_init(|| Lines(&self.bytes).map(|line| line.as_ptr().addr() - self.bytes.as_ptr().addr()).collect());
        let start = *starts.get((number as usize).checked_sub(1)?)?;
        Lines(&self.bytes[start..]).next()
    }
}

#[derive(Debug)]
pub(super) struct Inclusion {
    pub text: Arc<FileText>,
    pub tab_width: usize,
    pub copied_from: Option<Span>,
    pub is_replaced: bool,
}

/// The files behind the [`FileId`]s of one translation.
#[derive(Debug, Default)]
pub struct SourceMap {
    inclusions: Vec<Inclusion>,
    missing: Vec<(Span, String)>,
}

impl SourceMap {
    /// The path as the user gave it; for a copybook, the folder as the user gave it with the file's name.
    pub fn path(&self, file: FileId) -> &Path {
        self.get(file).map_or(Path::new(""), |inclusion| &inclusion.text.path)
    }

    /// The COPY statement that brought the file in.
    pub fn copied_from(&self, file: FileId) -> Option<Span> {
        self.get(file)?.copied_from
    }

    /// The COPY statements that led to the file, innermost first.
    pub fn copies(&self, file: FileId) -> impl Iterator<Item = Span> {
        std::iter::successors(self.copied_from(file), |copy| self.copied_from(copy.file))
    }

    /// The source that the file is, or was copied into.
    pub fn outermost(&self, file: FileId) -> FileId {
        self.copies(file).last().map_or(file, |copy| copy.file)
    }

    /// Whether the file, or one that copies it, was copied with REPLACING.
    pub fn is_replaced(&self, file: FileId) -> bool {
        self.get(file).is_some_and(|inclusion| inclusion.is_replaced)
    }

    /// The place and the name of each copybook that could not be found.
    pub fn missing_copybooks(&self) -> &[(Span, String)] {
        &self.missing
    }

    pub(super) fn add_missing(&mut self, span: Span, name: String) {
        self.missing.push((span, name));
    }

    /// Each file that was read, once, in sorted order.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.inclusions.iter().map(|inclusion| inclusion.text.path.as_path()).collect::<BTreeSet<_>>().into_iter()
    }

    /// Each inclusion, in the order of reading.
    pub fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.next_id().0).map(FileId)
    }

    /// The lines of a file, with their tabs expanded.
    pub(crate) fn lines(&self, file: FileId) -> impl Iterator<Item = Cow<'_, [u8]>> {
        self.get(file).into_iter().flat_map(|it| Lines(&it.text.bytes).map(|line| expand_tabs(line, it.tab_width)))
    }

    /// A line with its tabs expanded, so that a span's columns count its bytes.
    pub(crate) fn line(&self, file: FileId, number: u32) -> Option<Cow<'_, [u8]>> {
        let inclusion = self.get(file)?;
        Some(expand_tabs(inclusion.text.line(number)?, inclusion.tab_width))
    }

    pub(super) fn next_id(&self) -> FileId {
        FileId(self.inclusions.len() as u32)
    }

    pub(super) fn add(&mut self, inclusion: Inclusion) -> FileId {
        let id = self.next_id();
        self.inclusions.push(inclusion);
        id
    }

    fn get(&self, file: FileId) -> Option<&Inclusion> {
        self.inclusions.get(file.0 as usize)
    }
}
