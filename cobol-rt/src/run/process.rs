//! Running a program as a whole process.

use std::io::Write;
use std::process::ExitCode;
use std::thread;

use super::{Fault, Program, Run, Stop};
use crate::Numeric;

/// The stack of the program's thread. Pages that are never touched cost nothing.
const STACK: usize = 256 << 20;

/// The COBOL statement that a stretch of Rust lines came from.
#[doc(hidden)]
pub struct Origin {
    pub rust_file: &'static str,
    pub rust_line: u32,
    pub place: &'static str,
    /// The items whose ranges the statement checks, each with its bound. A bound of zero matches any fault.
    pub items: &'static [(&'static str, usize)],
}

/// Runs `P` as a main program with the process's arguments, and gives its exit status.
/// A run-time error is reported on standard error, and gives status 1.
pub fn main<P: Program>() -> ExitCode {
    mapped_main::<P>(&[])
}

/// Like [`main`], but errors name their place in the COBOL.
pub fn mapped_main<P: Program>(origins: &'static [Origin]) -> ExitCode {
    start(|run| run.call::<P>(&mut []), origins)
}

fn start(program: fn(&mut Run) -> Result<(), Stop>, origins: &'static [Origin]) -> ExitCode {
    let body = move |stack: usize| {
        let arguments = std::env::args_os().skip(1).map(std::ffi::OsString::into_encoded_bytes);
        let mut run = Run::new().with_arguments(arguments).with_stack(stack);
        run.has_main = true;
        let mut status = None;
        for outcome in [program(&mut run), run.finish()] {
            if let Err(Stop::Fault(fault)) = outcome {
                // With standard error gone, the status is all that is left to say.
                let _ = writeln!(std::io::stderr(), "error: {}", describe(&fault, origins));
                status = Some(ExitCode::FAILURE);
            }
        }
        status.unwrap_or(ExitCode::from(run.return_code.int() as u8))
    };
    match thread::Builder::new().stack_size(STACK).spawn(move || body(STACK - (STACK >> 3))) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => body(super::DEFAULT_STACK),
    }
}

fn describe(fault: &Fault, origins: &[Origin]) -> String {
    let (file, line) = (fault.location().file().replace('\\', "/"), fault.location().line());
    let Some(origin) = origins.iter().rfind(|origin| file.ends_with(origin.rust_file) && origin.rust_line <= line)
    else {
        return if origins.is_empty() { fault.to_string() } else { fault.message().into() };
    };
    let items = origin.items.iter().filter(|item| fault.bound.unwrap_or(0) == item.1);
    let names: Vec<&str> = items.map(|item| item.0).collect();
    let subject = if names.is_empty() { String::new() } else { format!("{}: ", names.join(" or ")) };
    format!("{}: {subject}{}", origin.place, fault.message())
}
