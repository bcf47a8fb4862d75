//! Threads and their messages.
//!
//! Threads take turns: one has the run unit, and hands it on when it waits, ends, or has gone round its loops often
//! enough. So they share storage without locks, and a statement is never cut in two.

mod messages;
mod turns;

use std::panic::resume_unwind;
use std::time::{Duration, Instant};

pub use messages::{Message, any, last, receive, send, send_to_all, wait};
pub(super) use turns::{Halt, Threads, has_failed};
use turns::{Kind, spawn};

use super::{Run, Stop, Storage};
use crate::{Alphanumeric, Numeric};

/// What a thread runs: a method of its program.
pub type Body<P> = fn(&mut P, &mut Run) -> Result<(), Stop>;

/// Starts a thread on the storage of `program`, and gives it the first turn. The programs that it calls are its own
/// copies, and `STOP RUN` in any thread ends it.
#[track_caller]
pub fn start<P: Storage>(run: &mut Run, program: &P, body: Body<P>) {
    let mut program = program.for_thread(run);
    spawn(run, Kind::Bound, move |run| body(&mut program, run));
}

/// Like [`start`], but it shares the programs that it calls too, and `STOP RUN` ends only the thread that says it.
#[track_caller]
pub fn start_independent<P: Storage>(run: &mut Run, program: &P, body: Body<P>) {
    let mut program = program.for_thread(run);
    spawn(run, Kind::Independent, move |run| body(&mut program, run));
}

/// Like [`start_independent`], but the thread has new storage and files, in `program` and in all others.
#[track_caller]
pub fn start_session<P: Storage>(run: &mut Run, _program: &P, body: Body<P>) {
    spawn(run, Kind::Session, move |run| body(&mut P::new(run), run));
}

/// The handle of the running thread.
pub fn current(run: &Run) -> i64 {
    run.threads.current().handle
}

/// The handle that the next thread will have.
pub fn next_handle(run: &Run) -> i64 {
    run.threads.newest + 1
}

/// Lets the other threads run, if this one has had its share.
#[inline]
#[track_caller]
pub fn take_turns(run: &mut Run) {
    run.threads.share = run.threads.share.saturating_sub(1);
    if run.threads.share == 0 {
        run.give_way();
    }
}

/// Sets how many rounds of a loop a thread has in each turn. It starts with 100.
pub fn set_priority(run: &mut Run, thread: impl Numeric, priority: impl Numeric) {
    if let Some(thread) = run.threads.find(thread.int()) {
        thread.priority = priority.int().clamp(1, 32_767) as u32;
    }
}

/// `STOP THREAD`. The run goes on until the other threads have ended.
pub fn stop(run: &mut Run, thread: impl Numeric) {
    let handle = thread.int();
    run.threads.stop(handle);
    if handle == current(run) {
        resume_unwind(Box::new(Halt));
    }
}

/// `STOP ALL RUN`: ends every other thread.
pub fn stop_others(run: &mut Run) {
    run.threads.stop_others();
}

/// `LOCK THREAD`: no other thread runs until [`unlock`] has been called as often.
pub fn lock(run: &mut Run) {
    run.threads.current_mut().locks += 1;
}

/// `UNLOCK THREAD`.
pub fn unlock(run: &mut Run) {
    let thread = run.threads.current_mut();
    thread.locks = thread.locks.saturating_sub(1);
}

/// Waits until no other thread holds the lock with this name, and takes it.
#[track_caller]
pub fn acquire(run: &mut Run, name: impl Alphanumeric) {
    let (name, own) = (name.characters().to_vec(), current(run));
    run.wait_until(None, |threads| !threads.list.iter().any(|it| it.handle != own && it.held.contains(&name)));
    run.threads.current_mut().held.push(name);
}

/// Gives up the lock that was acquired last.
pub fn release(run: &mut Run) {
    run.threads.current_mut().held.pop();
}

/// `LOCK WAIT`: waits until another thread calls [`notify`] with this name.
#[track_caller]
pub fn await_notice(run: &mut Run, name: impl Alphanumeric) {
    run.threads.current_mut().awaited = Some(name.characters().into());
    run.wait_until(None, |threads| threads.current().awaited.is_none());
}

/// `UNLOCK WAIT`.
pub fn notify(run: &mut Run, name: impl Alphanumeric) {
    for thread in &mut run.threads.list {
        thread.awaited.take_if(|awaited| awaited == name.characters());
    }
}

/// The time of a `PERFORM TIMEOUT`.
pub struct Timer(Option<Instant>);

impl Timer {
    /// One that runs out after so many seconds.
    pub fn new(seconds: impl Numeric) -> Self {
        let milliseconds = (seconds.number() * 1000).int().try_into().unwrap_or(0);
        Self(Instant::now().checked_add(Duration::from_millis(milliseconds)))
    }

    /// Whether time is left.
    pub fn is_running(&mut self) -> bool {
        self.0.is_none_or(|end| Instant::now() < end)
    }
}
