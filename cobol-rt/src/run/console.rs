//! DISPLAY and ACCEPT.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard};

use super::{Run, signals};

use crate::mutex::acquire;
use crate::{Charset, Show, TextBuf};

/// Output is passed on once this much of it is waiting.
const BUFFER: usize = 64 << 10;

/// Where `DISPLAY` writes and `ACCEPT` reads.
pub trait Console: Send {
    /// Writes to standard output.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Writes to standard error.
    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Appends the next line of input, with its line feed. At the end it appends nothing.
    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()>;

    /// Appends input until `bytes` has `length` of it, or to its end. It may append more.
    fn read_up_to(&mut self, bytes: &mut Vec<u8>, length: usize) -> io::Result<()> {
        loop {
            let before = bytes.len();
            if before >= length || self.read_line(bytes).map(|()| bytes.len() == before)? {
                return Ok(());
            }
        }
    }

    /// Whether someone is watching, so that each line must be written at once.
    fn is_interactive(&self) -> bool {
        false
    }
}

struct Standard;

impl Console for Standard {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut out = io::stdout().lock();
        out.write_all(bytes).and_then(|()| out.flush())
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        io::stderr().write_all(bytes)
    }

    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        signals::awaiting_input(|| io::stdin().lock().read_until(b'\n', line).map(drop))
    }

    fn read_up_to(&mut self, bytes: &mut Vec<u8>, length: usize) -> io::Result<()> {
        signals::awaiting_input(|| io::stdin().take(length as u64).read_to_end(bytes).map(drop))
    }

    fn is_interactive(&self) -> bool {
        io::stdout().is_terminal()
    }
}

/// A console in memory. Its clones share their contents, so keep one to read what a program displayed.
#[derive(Clone, Debug, Default)]
pub struct MemoryConsole(Arc<Mutex<Streams>>);

#[derive(Debug, Default)]
struct Streams {
    input: VecDeque<u8>,
    output: Vec<u8>,
    errors: Vec<u8>,
}

impl MemoryConsole {
    /// A console from which `ACCEPT` reads `input`.
    pub fn with_input(input: impl Into<Vec<u8>>) -> Self {
        Self(Arc::new(Mutex::new(Streams { input: input.into().into(), ..Streams::default() })))
    }

    /// Takes what has been displayed since the last time.
    pub fn output(&self) -> Vec<u8> {
        std::mem::take(&mut acquire(&self.0).output)
    }

    /// Takes what has been displayed on standard error since the last time.
    pub fn errors(&self) -> Vec<u8> {
        std::mem::take(&mut acquire(&self.0).errors)
    }
}

impl Console for MemoryConsole {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        acquire(&self.0).output.write_all(bytes)
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        acquire(&self.0).errors.write_all(bytes)
    }

    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        acquire(&self.0).input.read_until(b'\n', line).map(drop)
    }
}

/// A console with the output that waits for it. Files assigned to the console hold clones, and so keep the order.
#[derive(Clone)]
pub(super) struct Terminal(Arc<Mutex<Buffered>>);

struct Buffered {
    console: Box<dyn Console>,
    waiting: Vec<u8>,
    interactive: bool,
    /// Whether it is the process's own.
    #[cfg(feature = "screen")]
    is_standard: bool,
    charset: Charset,
    failure: Option<io::Error>,
}

impl Buffered {
    fn flush(&mut self) {
        if !self.waiting.is_empty() {
            let written = self.console.write(&self.charset.to_utf8(&self.waiting));
            self.note(written);
            self.waiting.clear();
        }
    }

    fn note(&mut self, outcome: io::Result<()>) {
        self.failure = self.failure.take().or(outcome.err());
    }
}

impl Terminal {
    pub(super) fn standard() -> Self {
        let terminal = Self::new(Box::new(Standard));
        #[cfg(feature = "screen")]
        {
            acquire(&terminal.0).is_standard = true;
        }
        terminal
    }

    fn new(console: Box<dyn Console>) -> Self {
        let interactive = console.is_interactive();
        Self(Arc::new(Mutex::new(Buffered {
            console,
            waiting: Vec::new(),
            interactive,
            #[cfg(feature = "screen")]
            is_standard: false,
            charset: Charset::Ascii,
            failure: None,
        })))
    }

    pub(super) fn flush(&self) {
        if let Some(buffered) = signals::lock_unless_stuck(&self.0) {
            Self::pass_on(buffered);
        }
    }

    fn pass_on(mut buffered: MutexGuard<'_, Buffered>) {
        buffered.flush();
        if buffered.failure.as_ref().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
            drop(buffered);
            signals::pipe_closed();
        }
    }

    /// While the result lives, nothing more can be displayed.
    pub(super) fn flush_for_good(&self) -> impl Sized {
        signals::lock_unless_stuck(&self.0).map(|mut buffered| {
            buffered.flush();
            buffered
        })
    }

    pub(super) fn take_failure(&self) -> Option<io::Error> {
        acquire(&self.0).failure.take()
    }

    pub(super) fn write(&self, items: &dyn Show, ending: &[u8]) {
        let Some(mut buffered) = signals::lock_unless_stuck(&self.0) else { return };
        items.show(&mut buffered.waiting);
        buffered.waiting.extend_from_slice(ending);
        if buffered.interactive || buffered.waiting.len() >= BUFFER {
            Self::pass_on(buffered);
        }
    }

    pub(super) fn write_error(&self, items: &dyn Show, ending: &[u8]) {
        let mut buffered = acquire(&self.0);
        buffered.flush();
        let mut line = Vec::new();
        items.show(&mut line);
        line.extend_from_slice(ending);
        let line = buffered.charset.to_utf8(&line);
        let written = buffered.console.write_error(&line);
        buffered.note(written);
    }

    pub(super) fn read_line(&self, line: &mut Vec<u8>) -> io::Result<()> {
        let mut buffered = acquire(&self.0);
        buffered.flush();
        let start = line.len();
        let read = buffered.console.read_line(line);
        if let std::borrow::Cow::Owned(held) = buffered.charset.from_utf8(&line[start..]) {
            line.splice(start.., held);
        }
        read
    }

    /// At most `length` bytes of input, as they are.
    pub(super) fn read_bytes(&self, length: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        acquire(&self.0).console.read_up_to(&mut bytes, length)?;
        bytes.truncate(length);
        Ok(bytes)
    }

    pub(super) fn set_charset(&self, charset: Charset) {
        let mut buffered = acquire(&self.0);
        if buffered.charset != charset {
            buffered.flush();
            buffered.charset = charset;
        }
    }

    /// Writes a message of the runtime's own, which is UTF-8 already.
    pub(super) fn warn(&self, message: &str) {
        let mut buffered = acquire(&self.0);
        let written = buffered.console.write_error(format!("warning: {message}\n").as_bytes());
        buffered.note(written);
    }
}

#[cfg(feature = "screen")]
impl Run {
    pub(crate) fn flush_console(&self) {
        self.terminal.flush();
    }

    pub(crate) fn has_own_console(&self) -> bool {
        acquire(&self.terminal.0).is_standard
    }

    /// Puts another console around the one that there is.
    pub(crate) fn wrap_console(&self, wrap: impl FnOnce(Box<dyn Console>) -> Box<dyn Console>) {
        let mut buffered = acquire(&self.terminal.0);
        buffered.console = wrap(std::mem::replace(&mut buffered.console, Box::new(Standard)));
        buffered.interactive = buffered.console.is_interactive();
    }
}

impl Run {
    /// Replaces the console.
    #[must_use]
    pub fn with_console(mut self, console: impl Console + 'static) -> Self {
        self.terminal = Terminal::new(Box::new(console));
        self.terminal.set_charset(self.machine.charset);
        self
    }

    /// `DISPLAY`: shows `items`, one value or a tuple of up to twelve, as a line.
    pub fn display(&self, items: impl Show) {
        self.terminal.write(&items, b"\n");
    }

    /// `DISPLAY ... WITH NO ADVANCING`.
    pub fn display_part(&self, items: impl Show) {
        self.terminal.write(&items, b"");
    }

    /// `DISPLAY ... UPON SYSERR`.
    pub fn display_error(&self, items: impl Show) {
        self.terminal.write_error(&items, b"\n");
    }

    /// `DISPLAY ... UPON SYSERR WITH NO ADVANCING`.
    pub fn display_error_part(&self, items: impl Show) {
        self.terminal.write_error(&items, b"");
    }

    /// `ACCEPT`: the next line of input, without its ending. After the last line it is empty.
    pub fn accept(&self) -> TextBuf {
        let mut line = Vec::new();
        // Input that cannot be read has ended, as far as COBOL can tell.
        let _ = self.terminal.read_line(&mut line);
        for ending in [b'\n', b'\r'] {
            line.pop_if(|last| *last == ending);
        }
        line.into()
    }

    /// Like [`accept`](Self::accept), but it drops what follows the first `length` characters.
    pub fn accept_up_to(&self, length: usize) -> TextBuf {
        let line = self.accept();
        line[..length.min(line.len())].into()
    }
}
