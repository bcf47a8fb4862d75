//! The run unit: what the programs of one run share.

mod arguments;
mod b1000;
pub(crate) mod calls;
mod clock;
mod console;
mod endings;
mod environment;
pub(crate) mod exceptions;
pub(crate) mod fault;
mod files;
mod hashtables;
pub(crate) mod invalid;
mod item;
pub mod library;
mod machine;
pub(crate) mod memory;
mod parameters;
mod pointers;
mod process;
mod programs;
pub(crate) mod signals;
mod storage;
pub mod thread;
mod transactions;
mod units;
mod variables;
pub mod web;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

pub use arguments::{Argument, OMITTED, by_content, by_handle, by_reference, by_value};
pub use clock::{Clock, FixedClock, Moment};
pub use console::{Console, MemoryConsole};
pub use fault::{Fault, Stop};
pub use item::Item;
pub use machine::Machine;
pub use parameters::{Arguments, Parameter, Returned};
pub use process::{main, main_with, mapped_main};
pub use programs::{Callable, EntryPoint, Program, Storage, UserFunction};
pub use storage::{Key, Shared};

use crate::communication::Exchange;
use crate::file::{Disk, File, FileSystem};
use crate::function::Generator;
use crate::{Field, pic};

/// The stack that nested calls may use on a thread that the runtime did not start. Rust gives a thread 2 MiB.
const DEFAULT_STACK: usize = 1 << 20;

/// A run unit: the console, environment, files, called programs and shared storage of one run.
///
/// Run units are independent of each other, and each can be sent to another thread.
///
/// ```
/// use cobol_rt::{MemoryConsole, Run};
///
/// let console = MemoryConsole::with_input("Ann\n");
/// let mut run = Run::new().with_console(console.clone());
/// let name = run.accept();
/// run.display(("Hello, ", &name));
/// run.finish().unwrap();
/// assert_eq!(console.output(), b"Hello, Ann\n");
/// ```
pub struct Run {
    /// `RETURN-CODE`: that of the program that is running, or of the last one that ran.
    pub return_code: pic!(index),
    /// The DMSII data base.
    #[cfg(feature = "indexed")]
    pub data_base: crate::file::DataBase,
    terminal: console::Terminal,
    #[cfg(feature = "screen")]
    pub(crate) screen: crate::screen::Session,
    threads: thread::Threads,
    web: web::State,
    environment: environment::Environment,
    arena: storage::Arena,
    programs: calls::Programs,
    pointers: pointers::Pointers,
    endings: endings::Endings,
    hashtables: Vec<hashtables::Hashtable>,
    library: library::State,
    file_system: Arc<dyn FileSystem>,
    files: Vec<File>,
    transactions: transactions::Transactions,
    clock: Box<dyn Clock>,
    exceptions: exceptions::Exceptions,
    pub(crate) random: Generator,
    pub(crate) exchange: Exchange,
    #[cfg(feature = "sql")]
    pub(crate) sql: crate::sql::Session,
    /// The number of programs that have been entered and not left.
    depth: usize,
    /// Whether the outermost program is a main program, which nothing called.
    has_main: bool,
    machine: Machine,
    punch: Option<File>,
    printer: Option<File>,
    events: Vec<b1000::Event>,
    /// The map from Rust lines to COBOL places, if there is one.
    origins: &'static str,
    stack_top: usize,
    stack_budget: usize,
    deadline: Option<Instant>,
    ticks: u8,
}

impl Default for Run {
    fn default() -> Self {
        Self::new()
    }
}

impl Run {
    /// A run unit on the process's own console, environment variables and files, with no command-line arguments.
    pub fn new() -> Self {
        Self {
            return_code: Field::initial(),
            terminal: console::Terminal::standard(),
            #[cfg(feature = "screen")]
            screen: Default::default(),
            threads: Default::default(),
            web: Default::default(),
            environment: environment::Environment::default(),
            arena: storage::Arena::default(),
            programs: calls::Programs::default(),
            pointers: pointers::Pointers::default(),
            endings: Default::default(),
            hashtables: Vec::new(),
            library: library::State::default(),
            file_system: Arc::new(Disk),
            files: Vec::new(),
            transactions: Default::default(),
            clock: Box::new(clock::SystemClock::default()),
            exceptions: exceptions::Exceptions::default(),
            random: Generator::default(),
            exchange: Exchange::default(),
            #[cfg(feature = "sql")]
            sql: crate::sql::Session::default(),
            depth: 0,
            has_main: false,
            machine: Machine::default(),
            punch: None,
            printer: None,
            events: Vec::new(),
            #[cfg(feature = "indexed")]
            data_base: Default::default(),
            origins: "",
            stack_top: 0,
            stack_budget: DEFAULT_STACK,
            deadline: None,
            ticks: 0,
        }
    }

    /// Sets how many bytes of stack recursion may use before it is a [`Fault`]. The default is 1 MiB.
    #[must_use]
    pub fn with_stack(mut self, bytes: usize) -> Self {
        self.stack_budget = bytes;
        self
    }

    /// Sets the time after which [`check_deadline`](Self::check_deadline) fails.
    /// Programs call that in their loops if they were translated with `--set deadline=yes`.
    pub fn set_deadline(&mut self, deadline: Option<Instant>) {
        self.deadline = deadline;
    }

    /// Lets a loop be ended from outside.
    ///
    /// # Errors
    /// Soon after the deadline has passed.
    #[inline]
    #[track_caller]
    pub fn check_deadline(&mut self) -> Result<(), Stop> {
        self.ticks = self.ticks.wrapping_add(1);
        match self.deadline {
            Some(deadline) if self.ticks == 0 && Instant::now() >= deadline => Err(Fault::timed_out().into()),
            _ => Ok(()),
        }
    }

    /// Keeps a recursion from overflowing the stack.
    ///
    /// # Errors
    /// If the recursion has used all the stack that it may.
    #[inline]
    #[track_caller]
    pub fn check_stack(&self) -> Result<(), Stop> {
        if self.depth > 0 && self.stack_top.abs_diff(stack_address()) > self.stack_budget {
            return Err(Stop::fault("PERFORM or CALL is nested too deeply"));
        }
        Ok(())
    }

    /// Runs the body of a program. A `GOBACK` in it becomes `Ok`, and a range check that fails becomes an error.
    ///
    /// # Errors
    /// [`Stop::Run`] after `STOP RUN`, and [`Stop::Fault`] after a run-time error.
    #[inline]
    pub fn enter(&mut self, body: impl FnOnce(&mut Self) -> Result<(), Stop>) -> Result<(), Stop> {
        if self.depth == 0 {
            self.stack_top = stack_address();
            invalid::forget_last_read();
            crate::file::forget_failure();
        }
        self.depth += 1;
        let mut outcome = catch_unwind(AssertUnwindSafe(|| body(self)));
        self.depth -= 1;
        if self.depth == 0 {
            if self.threads.have_started() {
                outcome = self.outlast_threads(outcome);
            }
            self.release_terminal();
            self.show_warnings();
            if thread::has_failed(&outcome) {
                self.rollback_transaction();
                #[cfg(feature = "sql")]
                self.sql.abandon();
            }
        }
        match outcome {
            Ok(Ok(()) | Err(Stop::Goback)) => Ok(()),
            Ok(stopped) => stopped,
            Err(payload) if payload.is::<thread::Halt>() => Err(Stop::Run),
            Err(payload) => Err(Stop::unwound(payload)),
        }
    }

    /// `EXIT PROGRAM`, which does nothing in a main program.
    ///
    /// # Errors
    /// [`Stop::Goback`], if the program was called.
    pub fn exit_program(&self) -> Result<(), Stop> {
        if self.has_main && self.depth == 1 { Ok(()) } else { Err(Stop::Goback) }
    }

    /// Commits any transaction and any SQL, closes the files that are still open, and writes out the console.
    ///
    /// # Errors
    /// The first failure to write.
    pub fn finish(&mut self) -> Result<(), Stop> {
        let committed = self.end_last_transaction();
        let closed = self.close_files();
        #[cfg(feature = "indexed")]
        {
            self.data_base = Default::default();
        }
        self.release_terminal();
        #[cfg(feature = "sql")]
        self.sql.finish().map_err(|error| Stop::fault(format!("the final COMMIT failed: {error}")))?;
        committed?;
        closed?;
        self.terminal.take_failure().map_or(Ok(()), |error| Err(Stop::fault(format!("DISPLAY failed: {error}"))))
    }

    fn close_files(&mut self) -> Result<(), Stop> {
        let closings: Vec<_> = self.files.drain(..).filter(File::is_in_use).map(|file| file.close_at_end()).collect();
        closings.into_iter().try_for_each(|closing| Ok(closing.map(drop)?))
    }

    /// Writes out the console, and leaves the terminal as it was before any screen.
    fn release_terminal(&self) {
        self.terminal.flush();
        #[cfg(feature = "screen")]
        self.screen.release();
    }

    /// Forgets all that programs have left here: called programs, shared storage, open files, switches and the
    /// variables that they set. What the host set up stays. Programs made before must be [reset](Storage::reset).
    pub fn reset(&mut self) {
        // A file that cannot be closed is no concern of the next user.
        let _ = self.finish();
        self.programs.clear();
        self.pointers = pointers::Pointers::default();
        self.endings = Default::default();
        self.hashtables.clear();
        self.reset_library();
        self.arena = storage::Arena::default();
        self.environment.reset();
        self.random = Generator::default();
        self.exchange.reset();
        self.events.clear();
        self.web = Default::default();
        #[cfg(feature = "screen")]
        self.screen.reset();
        self.exceptions = exceptions::Exceptions::default();
        self.return_code.reset();
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        self.release_terminal();
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}
