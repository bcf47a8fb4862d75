//! The last pass over Rust that people will read, so that `cargo fmt --check` finds nothing to do.

use std::fs::{self, File};
use std::io;
use std::process::Command;

use super::Files;
use super::runtime::EDITION;

/// The `rustfmt.toml` of a generated crate. COBOL's names are long, and rustfmt's usual limits would spread most
/// statements over three lines.
pub(super) const STYLE: &str = "max_width = 120\nuse_small_heuristics = \"Max\"\n";

/// Formats the files in that style. The error is a note for the user, as the files are valid anyway.
pub(super) fn format(files: &mut Files) -> Result<(), String> {
    files.iter_mut().filter(|(path, _)| path.ends_with(".rs")).try_for_each(|(path, text)| {
        *text = formatted(text).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => {
                "rustfmt was not found, so long lines are not in its style; `rustup component add rustfmt` installs it"
                    .into()
            }
            _ => format!("rustfmt failed on {path}, so long lines are not in its style: {error}"),
        })?;
        Ok(())
    })
}

fn formatted(text: &[u8]) -> io::Result<Vec<u8>> {
    let scratch = tempfile::tempdir()?;
    let (input, configuration) = (scratch.path().join("input.rs"), scratch.path().join("rustfmt.toml"));
    fs::write(&input, text)?;
    fs::write(&configuration, STYLE)?;
    let mut command = Command::new("rustfmt");
    let output =
        command.args(["--edition", EDITION, "--config-path"]).arg(configuration).stdin(File::open(input)?).output()?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let errors = String::from_utf8_lossy(&output.stderr);
    Err(io::Error::other(errors.lines().find(|line| !line.is_empty()).unwrap_or("it gave no reason")))
}
