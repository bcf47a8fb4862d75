//! Finds the lock file from which those of generated crates are derived: the package's own, or else the workspace's.

use std::env;
use std::path::PathBuf;

fn main() {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets CARGO_MANIFEST_DIR"));
    let lock = if package.join("Cargo.lock").is_file() { "/Cargo.lock" } else { "/../Cargo.lock" };
    println!("cargo::rustc-env=LOCK_FILE={lock}");
    println!("cargo::rerun-if-changed=build.rs");
}
