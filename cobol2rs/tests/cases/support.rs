//! Running commands, and comparing what they give.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use libtest_mimic::Failed;
use similar::TextDiff;

pub type Outcome<T = ()> = Result<T, Failed>;

/// The entries of `folder`, in order.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

pub fn stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

pub fn read(path: &Path) -> Outcome<Vec<u8>> {
    fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()).into())
}

/// Fails with the difference, unless `actual` is `expected`.
pub fn compare(what: &str, expected: &[u8], actual: &[u8]) -> Outcome {
    if expected == actual {
        return Ok(());
    }
    let [expected, actual] = [expected, actual].map(String::from_utf8_lossy);
    let difference = TextDiff::from_lines(&*expected, &*actual);
    Err(format!("{what} differs:\n{}", difference.unified_diff().header("expected", "actual")).into())
}

/// Whether snapshots are to be written instead of checked.
pub fn is_refreshing() -> bool {
    env::var_os("COBOL2RS_REFRESH").is_some_and(|value| !value.is_empty())
}

/// Checks that the file at `path` holds `actual`, or refreshes it.
pub fn snapshot(path: &Path, actual: &[u8]) -> Outcome {
    if is_refreshing() {
        fs::create_dir_all(path.parent().unwrap())?;
        return Ok(fs::write(path, actual)?);
    }
    compare(&path.display().to_string(), &fs::read(path).unwrap_or_default(), actual).map_err(|failure| {
        format!("{}\nIf that is intended, run again with COBOL2RS_REFRESH=1.", failure.message().unwrap_or("")).into()
    })
}

/// A folder that is kept between runs, so that the runtime is compiled once.
pub fn kept_folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// The command line, to be run in `folder`.
pub fn cobol2rs(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cobol2rs"));
    command.current_dir(folder).env("COBOL2RS_CACHE", kept_folder("cache")).env_remove("CARGO_TARGET_DIR");
    command
}

/// Runs `command`, and fails with its messages unless it succeeds.
pub fn succeed(command: &mut Command) -> Outcome<Output> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(format!("{command:?}: {}\n{}", output.status, String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(output)
}

/// Where to build a program in `folder`.
pub fn executable_in(folder: &Path) -> PathBuf {
    folder.join("program").with_extension(env::consts::EXE_EXTENSION)
}
