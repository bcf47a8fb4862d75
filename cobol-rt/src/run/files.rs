//! Where files meet the run unit and its records.

use std::collections::VecDeque;
use std::ffi::{OsStr, OsString};
use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::process::Command;
use std::sync::Arc;

use super::console::Terminal;
use super::{Run, Stop};

use crate::file::{File, FileSystem, Host, Mode, Session, Stream};

struct SortEnded;

impl Run {
    /// Replaces the place where files are kept.
    #[must_use]
    pub fn with_files(mut self, files: impl FileSystem + 'static) -> Self {
        self.file_system = Arc::new(files);
        self
    }

    /// The status of the last file statement that failed, as `C$RERR` and `USE ... GIVING` have it.
    pub fn last_file_failure(&self) -> crate::TextBuf {
        crate::file::last_failure().as_bytes().into()
    }

    /// Runs an input or output procedure, which [`end_sort`](Self::end_sort) can leave from any depth.
    ///
    /// # Errors
    /// What the procedure stops with.
    pub fn sort_procedure(&mut self, body: impl FnOnce(&mut Self) -> Result<(), Stop>) -> Result<(), Stop> {
        catch_unwind(AssertUnwindSafe(|| body(self)))
            .unwrap_or_else(|payload| if payload.is::<SortEnded>() { Ok(()) } else { resume_unwind(payload) })
    }

    /// Leaves the running [`sort_procedure`](Self::sort_procedure), as `SORT-RETURN` can ask.
    pub fn end_sort(&self) {
        resume_unwind(Box::new(SortEnded));
    }

    /// `UNLOCK ALL`, and `COMMIT` without transactions: [flushes](File::flush) every file. A failure shows at its CLOSE.
    pub fn flush_files(&self) {
        self.files.iter().for_each(|file| drop(file.flush()));
    }
}

impl Host for Run {
    fn variable(&self, name: &str) -> Option<OsString> {
        self.environment.variable(name)
    }

    fn machine(&self) -> crate::Machine {
        self.machine
    }

    fn file_system(&self) -> Arc<dyn FileSystem> {
        Arc::clone(&self.file_system)
    }

    fn opened(&mut self, file: &File) {
        self.files.retain(File::is_in_use);
        self.files.push(file.clone());
        super::signals::opened(file);
    }

    fn files(&self) -> &[File] {
        &self.files
    }

    fn session(&self) -> Session {
        self.transactions.session.clone()
    }

    fn command(&self, program: &OsStr) -> Command {
        let mut command = Command::new(program);
        self.environment.pass_to(&mut command);
        if let Some((_, folder)) = &self.library.folder {
            command.current_dir(folder);
        }
        command
    }

    fn console_file(&mut self, _: Mode) -> Box<dyn Stream> {
        Box::new(ConsoleStream { terminal: self.terminal.clone(), line: VecDeque::new(), is_for_errors: false })
    }

    fn error_file(&self) -> Box<dyn Stream> {
        Box::new(ConsoleStream { terminal: self.terminal.clone(), line: VecDeque::new(), is_for_errors: true })
    }
}

struct ConsoleStream {
    terminal: Terminal,
    /// What is left of the last line read.
    line: VecDeque<u8>,
    is_for_errors: bool,
}

impl Read for ConsoleStream {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        if self.line.is_empty() {
            let mut line = Vec::new();
            self.terminal.read_line(&mut line)?;
            self.line = line.into();
        }
        self.line.read(bytes)
    }
}

impl Write for ConsoleStream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_for_errors {
            self.terminal.write_error(&bytes, b"");
        } else {
            self.terminal.write(&bytes, b"");
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.terminal.flush();
        Ok(())
    }
}
