//! What files need from the run unit.

use std::ffi::{OsStr, OsString};
use std::io::{self, Read, Write};
use std::process::Command;
use std::sync::{Arc, Mutex};

use super::system::Storage;
use super::{File, FileSystem, Mode, Session};
use crate::mutex::acquire;

/// The surroundings in which a file is opened.
pub trait Host {
    /// The value of an environment variable.
    fn variable(&self, name: &str) -> Option<OsString>;

    /// The rules of the machine that the program was written for.
    fn machine(&self) -> crate::Machine {
        crate::Machine::default()
    }

    /// Where files are kept.
    fn file_system(&self) -> Arc<dyn FileSystem>;

    /// Notes a file that has been opened and is not among the [`files`](Host::files), to close it when the run ends.
    fn opened(&mut self, file: &File);

    /// The files given to [`opened`](Host::opened). Those that are closed by now may be left out.
    ///
    /// OPEN looks here for other FDs that have the same file open.
    fn files(&self) -> &[File];

    /// What the files of the run unit share. Without one session for all, each OPEN connects to any server anew.
    fn session(&self) -> Session {
        Session::default()
    }

    /// A command that starts in these surroundings.
    fn command(&self, program: &OsStr) -> Command {
        Command::new(program)
    }

    /// Standard input for [`Mode::Input`], or else standard output.
    fn console_file(&mut self, mode: Mode) -> Box<dyn Stream>;

    /// Standard error. Without one, what is written to it is lost.
    fn error_file(&self) -> Box<dyn Stream> {
        Box::new(io::empty())
    }
}

/// The console as a file sees it. It is read a byte at a time and never flushed, so it should do its own buffering.
pub trait Stream: Read + Write + Send {}

impl<T: Read + Write + Send> Stream for T {}

/// A stream as storage, in which offsets mean nothing.
pub(super) struct Console(pub Mutex<Box<dyn Stream>>);

impl Storage for Console {
    fn size(&self) -> io::Result<u64> {
        Ok(0)
    }

    fn set_size(&self, _: u64) -> io::Result<()> {
        Ok(())
    }

    /// Stops at the end of a line, to leave the next for ACCEPT.
    fn read_at(&self, _: u64, bytes: &mut [u8]) -> io::Result<usize> {
        let mut stream = acquire(&self.0);
        for (count, byte) in bytes.iter_mut().enumerate() {
            match stream.read_exact(std::slice::from_mut(byte)) {
                Ok(()) if *byte == b'\n' => return Ok(count + 1),
                Ok(()) => {}
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return Ok(count),
                Err(error) => return Err(error),
            }
        }
        Ok(bytes.len())
    }

    fn write_at(&self, _: u64, bytes: &[u8]) -> io::Result<()> {
        acquire(&self.0).write_all(bytes)
    }
}
