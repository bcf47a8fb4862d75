//! `golden/NAME/` is the `src/` folder that `translate` writes for the sample NAME.

use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::Trial;
use walkdir::WalkDir;

use crate::in_workspace;
use crate::samples::Sample;
use crate::support::{Outcome, entries, is_refreshing, read, snapshot, stem, succeed};

pub fn trials() -> Vec<Trial> {
    let mut trials: Vec<_> = Sample::all()
        .into_iter()
        .map(|sample| Trial::test(format!("golden::{}", sample.name()), move || check(&sample)))
        .collect();
    trials.push(Trial::test("golden::each_folder_has_a_sample", each_folder_has_a_sample));
    trials
}

fn check(sample: &Sample) -> Outcome {
    let scratch = tempfile::tempdir()?;
    succeed(&mut sample.command("translate", scratch.path()))?;
    let (source, golden) = (scratch.path().join("src"), in_workspace("golden").join(sample.name()));
    let written = files_under(&source);
    for path in &written {
        snapshot(&golden.join(path), &read(&source.join(path))?)?;
    }
    let mut orphans = files_under(&golden).into_iter().filter(|path| !written.contains(path));
    orphans.try_for_each(|path| orphan(&golden.join(path)))
}

fn each_folder_has_a_sample() -> Outcome {
    let samples = Sample::all();
    let folders = entries(&in_workspace("golden")).into_iter().filter(|path| path.is_dir());
    folders.filter(|folder| samples.iter().all(|sample| sample.name() != stem(folder))).try_for_each(|it| orphan(&it))
}

/// Fails because of `path`, or deletes it in a refresh.
fn orphan(path: &Path) -> Outcome {
    if !is_refreshing() {
        return Err(format!("no sample translates to {}; COBOL2RS_REFRESH=1 deletes it", path.display()).into());
    }
    Ok(if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }?)
}

/// Paths relative to `folder`.
fn files_under(folder: &Path) -> Vec<PathBuf> {
    let files = WalkDir::new(folder).into_iter().flatten().filter(|entry| entry.file_type().is_file());
    files.map(|entry| entry.path().strip_prefix(folder).unwrap().into()).collect()
}
