//! Handing the run unit from thread to thread. Only its holder can reach the list of threads, which lies in it.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Sender, channel};
use std::time::{Duration, Instant};

use crate::run::fault::raise;
use crate::{Fault, Run, Stop};

const STACK: usize = 16 << 20;
const FIRST: i64 = 1;
const USUAL_PRIORITY: u32 = 100;

/// What a stopped thread unwinds with. The entry of each program takes it for a `STOP RUN`.
pub(in crate::run) struct Halt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Bound,
    Independent,
    Session,
}

#[derive(Default)]
pub(super) struct Thread {
    pub handle: i64,
    /// The thread that this one has last started, heard from or been started by.
    pub last: i64,
    pub mail: VecDeque<(i64, Vec<u8>)>,
    /// The threads that have ended since it last asked.
    pub ended: VecDeque<i64>,
    pub priority: u32,
    pub locks: u32,
    pub held: Vec<Vec<u8>>,
    pub awaited: Option<Vec<u8>>,
    pub is_stopped: bool,
    /// Of the first thread: whether it only waits for the others to end.
    pub has_ended: bool,
    is_independent: bool,
    /// Where it waits for the run unit.
    turn: Option<Sender<Run>>,
    /// If it waits for something: the progress at which it last looked, and when it gives up.
    blocked: Option<(u64, Option<Instant>)>,
}

pub(in crate::run) struct Threads {
    /// In the order of their turns. The first is running.
    pub(super) list: VecDeque<Thread>,
    pub(super) newest: i64,
    /// The messages for any thread that none has waited for yet, each with its sender.
    pub(super) unclaimed: VecDeque<(i64, Vec<u8>)>,
    /// The rounds that are left of this turn.
    pub(super) share: u32,
    /// Counts the times that a thread may have changed something.
    progress: u64,
    /// Whether the first thread has been stopped alone, so that the others go on.
    lingers: bool,
    fault: Option<Box<Fault>>,
}

impl Default for Threads {
    fn default() -> Self {
        let list = [Thread { handle: FIRST, priority: USUAL_PRIORITY, ..Thread::default() }].into();
        let unclaimed = VecDeque::new();
        Self { list, newest: FIRST, unclaimed, share: USUAL_PRIORITY, progress: 0, lingers: false, fault: None }
    }
}

type Outcome = std::thread::Result<Result<(), Stop>>;

/// Whether a program has ended by an error. To be stopped by another thread is none.
pub(in crate::run) fn has_failed(outcome: &Outcome) -> bool {
    match outcome {
        Ok(outcome) => matches!(outcome, Err(Stop::Fault(_))),
        Err(payload) => !payload.is::<Halt>(),
    }
}

impl Threads {
    #[inline]
    pub(in crate::run) fn have_started(&self) -> bool {
        self.newest != FIRST || self.lingers
    }

    pub(super) fn current(&self) -> &Thread {
        &self.list[0]
    }

    pub(super) fn current_mut(&mut self) -> &mut Thread {
        &mut self.list[0]
    }

    pub(super) fn find(&mut self, handle: i64) -> Option<&mut Thread> {
        self.list.iter_mut().find(|thread| thread.handle == handle)
    }

    pub(super) fn stop(&mut self, handle: i64) {
        self.lingers |= handle == FIRST;
        if let Some(thread) = self.find(handle) {
            thread.is_stopped = true;
        }
    }

    pub(super) fn stop_others(&mut self) {
        self.list.iter_mut().skip(1).for_each(|thread| thread.is_stopped = true);
    }

    /// Puts first the next thread that may get on, after sleeping if none can yet. Fails if none ever will.
    fn choose(&mut self, may_switch: bool) -> bool {
        let count = if may_switch { self.list.len() } else { 1 };
        loop {
            let now = Instant::now();
            let can_run = |thread: &Thread| {
                let is_due =
                    |(seen, end): (u64, Option<Instant>)| seen != self.progress || end.is_some_and(|it| it <= now);
                thread.is_stopped || thread.blocked.is_none_or(is_due)
            };
            if let Some(index) = (1..=count).map(|index| index % count).find(|&index| can_run(&self.list[index])) {
                self.list.rotate_left(index);
                self.share = self.current().priority;
                return true;
            }
            let Some(end) = self.list.iter().take(count).filter_map(|thread| thread.blocked?.1).min() else {
                return false;
            };
            std::thread::sleep(end - now);
        }
    }
}

#[track_caller]
pub(super) fn spawn(run: &mut Run, kind: Kind, body: impl FnOnce(&mut Run) -> Result<(), Stop> + Send + 'static) {
    let ((turn, turns), handle) = (channel::<Run>(), super::next_handle(run));
    let owner = if kind == Kind::Independent { run.arena.owner } else { run.arena.new_owner() };
    let work = move || {
        let Ok(mut run) = turns.recv() else { return };
        run.programs.exchange(Default::default());
        (run.depth, run.has_main, run.arena.owner) = (1, false, owner);
        (run.stack_top, run.stack_budget) = (crate::run::stack_address(), STACK - (STACK >> 3));
        let outcome = catch_unwind(AssertUnwindSafe(|| run.enter(body)));
        let (threads, outcome) =
            (&mut run.threads, outcome.unwrap_or_else(|_| Err(Stop::fault("a thread has panicked"))));
        match outcome {
            Err(Stop::Fault(fault)) => {
                threads.fault.get_or_insert(fault);
                threads.stop_others();
            }
            Err(Stop::Run) if kind == Kind::Bound && !threads.current().is_stopped => threads.stop_others(),
            _ => {}
        }
        threads.list.pop_front();
        for thread in &mut threads.list {
            thread.ended.truncate(1_000);
            thread.ended.push_back(handle);
        }
        threads.progress += 1;
        threads.list.rotate_right(1);
        threads.choose(true);
        if let Some(next) = threads.current_mut().turn.take() {
            // The first thread outlives the others, and waits for this.
            let _ = next.send(run);
        }
    };
    if let Err(error) = std::thread::Builder::new().stack_size(STACK).spawn(work) {
        raise(format!("no thread can be started: {error}"), None);
    }
    let (threads, is_independent) = (&mut run.threads, kind != Kind::Bound);
    let last = threads.current().handle;
    (threads.newest, threads.current_mut().last) = (handle, handle);
    threads.list.insert(
        1,
        Thread { handle, last, priority: USUAL_PRIORITY, is_independent, turn: Some(turn), ..Thread::default() },
    );
    run.give_way();
}

impl Run {
    /// Lets the next thread that can run do so, and returns when this one has its turn again.
    fn hand_on(&mut self) -> bool {
        let (own, (turn, turns)) = (self.threads.current().handle, channel());
        let may_switch = self.threads.current().locks == 0;
        if !self.threads.choose(may_switch) {
            return false;
        }
        let Some(next) = self.threads.current_mut().turn.take() else { return true };
        self.threads.find(own).into_iter().for_each(|thread| thread.turn = Some(turn.clone()));
        let calls = self.programs.exchange(Default::default());
        let kept = (self.depth, self.has_main, self.stack_top, self.stack_budget, self.arena.owner);
        drop(turn);
        let sent = next.send(std::mem::take(self));
        match sent.map_or_else(|unsent| Ok(unsent.0), |()| turns.recv()) {
            Ok(run) => *self = run,
            // The host has dropped the run unit.
            Err(_) => resume_unwind(Box::new(Halt)),
        }
        self.programs.exchange(calls);
        (self.depth, self.has_main, self.stack_top, self.stack_budget, self.arena.owner) = kept;
        true
    }

    /// Unwinds if the running thread has been stopped. The first one carries the fault of any other.
    fn heed_stop(&mut self) {
        if self.threads.current().is_stopped {
            self.threads.current_mut().blocked = None;
            let is_first = self.threads.current().handle == FIRST;
            match self.threads.fault.take_if(|_| is_first) {
                Some(fault) => resume_unwind(fault),
                None => resume_unwind(Box::new(Halt)),
            }
        }
    }

    #[inline(never)]
    pub(super) fn give_way(&mut self) {
        self.threads.progress += 1;
        self.hand_on();
        self.heed_stop();
    }

    /// Lets other threads run until `holds` or until `end`, and tells whether it holds.
    #[track_caller]
    pub(super) fn wait_until(&mut self, end: Option<Instant>, holds: impl Fn(&Threads) -> bool) -> bool {
        self.threads.progress += 1;
        self.terminal.flush();
        while !holds(&self.threads) && end.is_none_or(|end| Instant::now() < end) {
            self.threads.current_mut().blocked = Some((self.threads.progress, end));
            let goes_on = self.hand_on();
            self.threads.current_mut().blocked = None;
            if !goes_on {
                raise("every thread is waiting for another".into(), None);
            }
            self.heed_stop();
        }
        holds(&self.threads)
    }

    /// Sleeps, while other threads run.
    pub(crate) fn pause(&mut self, time: Duration) {
        let year = Duration::from_secs(365 * 86_400);
        self.wait_until(Some(Instant::now() + time.min(year)), |_| false);
    }

    #[cfg(feature = "screen")]
    pub(crate) fn has_other_threads(&self) -> bool {
        self.threads.list.len() > 1
    }

    /// When the first thread has left its program with `outcome`: waits for those that outlive it, and stops the others.
    #[cold]
    pub(in crate::run) fn outlast_threads(&mut self, outcome: Outcome) -> Outcome {
        let has_failed = has_failed(&outcome);
        let lingers = self.threads.lingers;
        for thread in self.threads.list.iter_mut().skip(1) {
            thread.is_stopped |= has_failed || !(lingers || thread.is_independent);
        }
        self.threads.current_mut().locks = 0;
        self.threads.progress += 1;
        while self.threads.list.len() > 1 {
            let progress = self.threads.progress;
            let first = self.threads.current_mut();
            (first.is_stopped, first.has_ended, first.blocked) = (false, true, Some((progress, None)));
            if !self.hand_on() {
                self.threads.stop_others();
                self.threads.fault.get_or_insert(Box::new(Fault::new("every thread is waiting for another".into())));
            }
        }
        let fault = std::mem::take(&mut self.threads).fault.filter(|_| !has_failed);
        fault.map_or(outcome, |fault| Ok(Err(Stop::Fault(fault))))
    }
}
