//! Writes a crate to the user's folder without losing the user's work.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;
use xxhash_rust::xxh3::xxh3_128;

use super::error::{Error, WithPath};
use super::{Files, create_parent, relative, scratch_in, write_files};

/// Lists the files that were written, with their hashes, so that the next translation can tell which were edited.
pub(super) const RECORD: &str = ".cobol2rs";
const RECORD_HEADER: &str =
    "# What cobol2rs wrote here. It overwrites a file unasked only while its hash is the same.\n";

/// How many paths an error names.
const PATHS_SHOWN: usize = 5;

/// What may be overwritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overwrite {
    /// Only a folder that holds nothing but an earlier translation, unedited.
    Unedited,
    /// Any file that the new translation has.
    Anything,
}

/// Returns the files of an earlier translation that this one does not have. They are never deleted.
pub(super) fn write(mut files: Files, folder: &Path, overwrite: Overwrite) -> Result<Vec<String>, Error> {
    let record = fs::read_to_string(folder.join(RECORD)).unwrap_or_default();
    let entries = record.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(' '));
    let mut hashes: BTreeMap<String, String> = entries.map(|(hash, path)| (path.into(), hash.into())).collect();
    if overwrite == Overwrite::Unedited && folder.exists() {
        check_unedited(folder, &files, &hashes)?;
    }

    hashes.retain(|path, _| !files.contains_key(path) && folder.join(path).exists());
    let left_over = hashes.keys().cloned().collect();
    hashes.extend(files.iter().map(|(path, contents)| (path.clone(), hash(contents))));
    let lines: String = hashes.iter().map(|(path, hash)| format!("{hash} {path}\n")).collect();
    files.insert(RECORD.into(), format!("{RECORD_HEADER}{lines}").into());

    if folder.exists() {
        files.retain(|path, contents| fs::read(folder.join(path)).ok().as_ref() != Some(contents));
        update(files.into_iter().map(|(path, contents)| (path, Some(contents))).collect(), folder)?;
    } else {
        create(&files, folder)?;
    }
    Ok(left_over)
}

fn hash(contents: &[u8]) -> String {
    format!("{:032x}", xxh3_128(contents))
}

fn check_unedited(folder: &Path, files: &Files, hashes: &BTreeMap<String, String>) -> Result<(), Error> {
    // Cargo and git write these; they are no sign that a translation was edited.
    let is_by_product = |path: &Path| {
        !hashes.is_empty() && [RECORD, "Cargo.lock", "target"].iter().any(|name| path == folder.join(name))
            || path == folder.join(".git")
    };
    let mut paths = Vec::new();
    for entry in WalkDir::new(folder)
        .min_depth(1)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| !is_by_product(entry.path()))
    {
        let entry = entry.with_path("read", folder)?;
        let path = relative(entry.path(), folder);
        let is_ours = entry.file_type().is_file() && (files.contains_key(&path) || hashes.contains_key(&path)) && {
            let contents = fs::read(entry.path()).with_path("read", entry.path())?;
            files.get(&path) == Some(&contents) || hashes.get(&path) == Some(&hash(&contents))
        };
        if is_ours || entry.file_type().is_dir() {
            continue;
        }
        if paths.len() == PATHS_SHOWN {
            paths.push("and more".into());
            break;
        }
        paths.push(path);
    }
    if paths.is_empty() { Ok(()) } else { Err(Error::Occupied { folder: folder.to_owned(), paths }) }
}

/// Writes a folder that does not exist, in one step.
pub(super) fn create(files: &Files, folder: &Path) -> Result<(), Error> {
    let scratch = scratch_in(create_parent(folder)?)?;
    let staged = scratch.path().join("new");
    write_files(files, &staged)?;
    fs::rename(staged, folder).with_path("create", folder)
}

/// A file's path and its new contents, or `None` to delete it.
pub(super) type Change = (String, Option<Vec<u8>>);

/// Changes a folder that exists, in the order given. All is written aside first, and if one move fails the others are
/// undone.
pub(super) fn update(changes: Vec<Change>, folder: &Path) -> Result<(), Error> {
    let paths: Vec<String> = changes.iter().map(|change| change.0.clone()).collect();
    let files: Files = changes.into_iter().filter_map(|(path, contents)| Some((path, contents?))).collect();
    let scratch = scratch_in(folder)?;
    let (new, old) = (scratch.path().join("new"), scratch.path().join("old"));
    write_files(&files, &new)?;

    let mut moves: Vec<(PathBuf, PathBuf)> = Vec::new();
    for path in &paths {
        // A folder in a file's place stays, and makes the second move fail.
        if folder.join(path).symlink_metadata().is_ok_and(|found| !found.is_dir()) {
            moves.push((folder.join(path), old.join(path)));
        }
        moves.extend(files.contains_key(path).then(|| (new.join(path), folder.join(path))));
    }
    for (done, (from, to)) in moves.iter().enumerate() {
        if let Err(error) = create_parent(to).and_then(|_| fs::rename(from, to).with_path("write", to)) {
            if moves[..done].iter().rev().filter(|(from, to)| fs::rename(to, from).is_err()).count() > 0 {
                // It may hold the only copy of a user's file.
                let _ = scratch.keep();
            }
            return Err(error);
        }
    }
    for path in paths.iter().filter(|path| !files.contains_key(*path)) {
        // Only an empty folder can be removed.
        let mut outer = Path::new(path).ancestors().skip(1).filter(|it| !it.as_os_str().is_empty());
        outer.find(|it| fs::remove_dir(folder.join(it)).is_err());
    }
    Ok(())
}
