//! Results, which go to standard output.

use std::io::{self, BufWriter, Write};

use super::Failure;

/// Tells whether anyone still reads. A reader that has seen enough, such as `head`, is no failure.
pub fn unless_closed(outcome: io::Result<()>) -> Result<bool, Failure> {
    match outcome {
        Ok(()) => Ok(true),
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(cause) => Err(Failure::Other(format!("cannot write to standard output: {cause}"))),
    }
}

pub fn write(contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout());
    unless_closed(contents(&mut out).and_then(|()| out.flush())).map(drop)
}

pub fn show(text: &str) -> Result<(), Failure> {
    write(|out| out.write_all(text.as_bytes()))
}
