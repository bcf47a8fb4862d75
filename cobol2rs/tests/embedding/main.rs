//! Generated Rust in other people's hands: embedded in a service, and edited.
//!
//! `cobol/` has the programs, and `host/` the Rust that is compiled with their translations.

mod edits;
mod foreign;
mod service;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{fs, io};

fn fixture(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/embedding").join(path)
}

fn in_workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join(path)
}

fn kept_folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("embedding").join(name)
}

/// An empty folder. Its path is the same in each run, so that the target folder does not grow.
fn fresh_folder(name: &str) -> PathBuf {
    let folder = kept_folder(name);
    if let Err(error) = fs::remove_dir_all(&folder) {
        assert_eq!(error.kind(), io::ErrorKind::NotFound);
    }
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Translates `cobol/NAME.cob` to a crate that uses the workspace's runtime.
fn translate(name: &str, folder: &Path) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cobol2rs"));
    command.arg("translate").arg(fixture(&format!("cobol/{name}.cob"))).arg("-o").arg(folder);
    succeeded(command.arg("--runtime").arg(in_workspace("cobol-rt")).output().unwrap());
}

/// Makes `folder` a package. All take the runtime in one way, so that it is compiled once.
fn write_manifest(folder: &Path, name: &str, dependencies: &str) {
    let runtime = toml::Value::from(in_workspace("cobol-rt").to_str().unwrap());
    let manifest = format!(
        "[package]\nname = \"{name}\"\nedition = \"2024\"\n\n[dependencies]\n\
         cobol-rt = {{ path = {runtime}, default-features = false, features = [\"indexed\", \"serde\"] }}\n\
         {dependencies}\n[profile.dev]\ndebug = false\nincremental = false\n\n[workspace]\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(in_workspace("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
}

fn cargo(verb: &str, folder: &Path) -> Output {
    let mut command = Command::new(env!("CARGO"));
    command.args([verb, "--quiet", "--offline", "--color=never"]).env("CARGO_TARGET_DIR", kept_folder("target"));
    command.current_dir(folder).output().unwrap()
}

/// The standard output and standard error of a command that must have succeeded.
#[track_caller]
fn succeeded(output: Output) -> [String; 2] {
    let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success(), "{out}{errors}");
    [out, errors]
}
