//! Brings a new translation into a workspace that people have edited, as git merges a branch.
//!
//! The workspace keeps a copy of what was last generated, which is the common ancestor of their files and the new ones.

use std::collections::BTreeSet;
use std::path::Path;
use std::{fs, io};

use similar::TextMerge;
use walkdir::WalkDir;

use super::error::{Error, WithPath};
use super::folder::{self, Change};
use super::{Files, Overwrite, relative};

/// The folder of that copy. Its files have the extension [`COPY`], so that no tool takes them for Rust.
pub(super) const BASE: &str = ".cobol2rs-base";
const COPY: &str = ".base";
const FORMAT: &str = "FORMAT";
const FORMAT_TEXT: &str = "version 1\nWhat cobol2rs last generated, which it needs to tell your edits from its own. Commit it; do not edit it.\n";

const OURS: &str = "your edits";
const THEIRS: &str = "new translation";

/// What a merge has done, by paths within the workspace.
#[derive(Debug, Default)]
pub struct Merged {
    /// The files that are new or have changed.
    pub written: Vec<String>,
    /// Those of them that have both the user's edits and the changes.
    pub combined: Vec<String>,
    /// The files that have conflict markers.
    pub conflicted: Vec<String>,
    pub notes: Vec<String>,
}

pub(super) fn write(files: Files, folder: &Path, overwrite: Overwrite) -> Result<Merged, Error> {
    let mut copies: Files = files.iter().map(|(path, text)| (copy_of(path), text.clone())).collect();
    copies.insert(format!("{BASE}/{FORMAT}"), FORMAT_TEXT.into());
    if folder.symlink_metadata().is_err() {
        let written = files.keys().cloned().collect();
        copies.extend(files);
        return folder::create(&copies, folder).map(|()| Merged { written, ..Merged::default() });
    }
    let base = read_base(folder, overwrite)?;
    let (mut merged, mut changes, mut unresolved) = (Merged::default(), Vec::<Change>::new(), Vec::new());
    for path in files.keys().chain(base.keys()).collect::<BTreeSet<_>>() {
        let found = read_if_there(&folder.join(path))?;
        let (ours, base, new) = (found.as_deref().map(unix_lines), base.get(path), files.get(path));
        let is_conflicted = ours.as_deref().is_some_and(has_markers);
        let text = match (ours.as_ref(), base, new) {
            (ours, base, None) => {
                if ours.is_some() && ours != base {
                    merged.notes.push(format!("{path} is no longer generated, and is kept for your edits"));
                } else {
                    changes.extend(ours.map(|_| (path.clone(), None)));
                    changes.push((copy_of(path), None));
                }
                continue;
            }
            (ours, base, new) if base == new || ours == new => {
                merged.conflicted.extend(is_conflicted.then(|| path.clone()));
                continue;
            }
            (None, base, Some(new)) => {
                merged.notes.extend(base.map(|_| format!("{path} was deleted, and is back because it has changed")));
                new.clone()
            }
            (ours, base, Some(new)) if ours == base => new.clone(),
            // Cargo has changed it, and brings it up to date by itself.
            _ if path == "Cargo.lock" => continue,
            _ if is_conflicted => {
                unresolved.push(path.clone());
                continue;
            }
            (Some(ours), base, Some(new)) => {
                let (text, has_conflicts) = three_way(base.map_or(&[], Vec::as_slice), ours, new);
                if has_conflicts { &mut merged.conflicted } else { &mut merged.combined }.push(path.clone());
                text
            }
        };
        let has_returns = found.is_some_and(|found| found.windows(2).any(|pair| pair == b"\r\n"));
        merged.written.push(path.clone());
        changes.push((path.clone(), Some(if has_returns { windows_lines(&text) } else { text })));
    }
    if !unresolved.is_empty() {
        return Err(Error::Unresolved { folder: folder.to_owned(), paths: unresolved });
    }
    // The copy goes last. After a crash, the next merge then finds the changes made already, and loses none.
    changes.sort_by_key(|change| change.0.starts_with(BASE));
    let is_stale =
        |(path, text): &(String, Vec<u8>)| fs::read(folder.join(path)).map_or(true, |it| unix_lines(&it) != *text);
    changes.extend(copies.into_iter().filter(is_stale).map(|(path, text)| (path, Some(text))));
    folder::update(changes, folder)?;
    Ok(merged)
}

fn copy_of(path: &str) -> String {
    format!("{BASE}/{path}{COPY}")
}

fn read_if_there(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        outcome => outcome.map(Some).with_path("read", path),
    }
}

fn read_base(folder: &Path, overwrite: Overwrite) -> Result<Files, Error> {
    let root = folder.join(BASE);
    let Some(format) = read_if_there(&root.join(FORMAT))? else {
        let is_empty =
            fs::read_dir(folder).with_path("read", folder)?.flatten().all(|entry| entry.file_name() == ".git");
        let is_free = is_empty || overwrite == Overwrite::Anything;
        return if is_free { Ok(Files::new()) } else { Err(Error::NoWorkspace(folder.to_owned())) };
    };
    if !unix_lines(&format).starts_with(b"version 1\n") {
        return Err(Error::Project { path: root, message: "another version of cobol2rs wrote this".into() });
    }
    let mut base = Files::new();
    for entry in WalkDir::new(&root) {
        let entry = entry.with_path("read", &root)?;
        let path = relative(entry.path(), &root);
        if let Some(path) = path.strip_suffix(COPY).filter(|_| entry.file_type().is_file()) {
            base.insert(path.into(), unix_lines(&fs::read(entry.path()).with_path("read", entry.path())?));
        }
    }
    Ok(base)
}

/// The merged text, and whether it has conflicts.
fn three_way(base: &[u8], ours: &[u8], new: &[u8]) -> (Vec<u8>, bool) {
    let (mut merge, mut text) = (TextMerge::from_lines(base, ours, new), Vec::new());
    merge.labels("last translation", OURS, THEIRS);
    merge.to_writer(&mut text).expect("a vector takes all that is written to it");
    (text, merge.is_conflicted())
}

fn has_markers(text: &[u8]) -> bool {
    let has = |marker: &[u8]| text.split(|&byte| byte == b'\n').any(|line| line.starts_with(marker));
    has(b"<<<<<<< ") && has(b">>>>>>> ")
}

/// Editors and git on Windows change all line ends, which is no edit.
fn unix_lines(text: &[u8]) -> Vec<u8> {
    let lines = text.split_inclusive(|&byte| byte == b'\n');
    lines
        .flat_map(|line| line.strip_suffix(b"\r\n").map_or([line, b""], |start| [start, b"\n"]))
        .collect::<Vec<_>>()
        .concat()
}

fn windows_lines(text: &[u8]) -> Vec<u8> {
    text.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..])
}
