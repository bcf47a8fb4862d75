//! Programs, and how one calls another.

use std::any::{Any, TypeId};

use super::{Argument, Arguments, OMITTED, Run, Stop};
use crate::{Alphanumeric, Characters, Field, Text, pic};

/// The data of a program. [`#[program]`](crate::program) implements it.
pub trait Storage: Send + Sized + 'static {
    /// The `PROGRAM-ID`.
    const NAME: &'static str;

    /// Whether each `CALL` finds the program as new.
    #[doc(hidden)]
    const INITIAL: bool;

    /// Whether the program can be entered while it is active. It then keeps its records in the run unit.
    #[doc(hidden)]
    const REENTRANT: bool;

    /// The program as it is before its first call.
    fn new(run: &mut Run) -> Self;

    /// Puts the program and its run unit back as they were when new, so that nothing of one use reaches the next.
    fn reset(&mut self, run: &mut Run) {
        run.reset();
        *self = Self::new(run);
    }

    #[doc(hidden)]
    fn cancel_contained(run: &mut Run);
}

/// A program that `CALL` can reach.
pub trait Program: Storage {
    /// How many records the program takes.
    const PARAMETERS: usize = 0;

    /// Runs the program on the arguments of a `CALL`.
    ///
    /// # Errors
    /// [`Stop::Run`] after `STOP RUN`, and [`Stop::Fault`] after a run-time error.
    fn enter(&mut self, run: &mut Run, arguments: Arguments<'_, '_>) -> Result<(), Stop>;
}

/// A program that a `CALL` by identifier may name.
#[derive(Clone, Copy)]
pub struct Callable {
    name: &'static str,
    call: fn(&mut Run, &mut [Argument<'_>]) -> Result<(), Stop>,
    cancel: fn(&mut Run),
}

impl Callable {
    /// The entry for `P`.
    pub const fn of<P: Program>() -> Self {
        Self { name: P::NAME, call: Run::call::<P>, cancel: Run::cancel::<P> }
    }
}

type Routine = Box<dyn FnMut(&mut Run, Arguments<'_, '_>) -> Result<(), Stop> + Send>;

#[derive(Default)]
pub(super) struct Programs {
    loaded: Vec<Loaded>,
    /// What the host has put in place of programs. One that is running has been taken out.
    provided: Vec<(String, Option<Routine>)>,
}

struct Loaded {
    id: TypeId,
    /// `None` while it is lent out, and before its first call.
    instance: Option<Box<dyn Any + Send>>,
    active: u32,
    return_code: pic!(index),
}

impl Programs {
    pub(super) fn clear(&mut self) {
        self.loaded.clear();
    }

    #[inline]
    fn slot(&mut self, id: TypeId) -> usize {
        self.loaded.iter().position(|loaded| loaded.id == id).unwrap_or_else(|| {
            self.loaded.push(Loaded { id, instance: None, active: 0, return_code: Field::initial() });
            self.loaded.len() - 1
        })
    }

    #[inline]
    fn provider(&self, name: &str) -> Option<usize> {
        self.provided.iter().position(|provided| provided.0 == name)
    }
}

fn program_name(name: &impl Characters) -> String {
    Text::new(name.characters()).text().trim_matches([' ', '\0']).into()
}

fn find(name: &str, programs: &[Callable]) -> Option<Callable> {
    programs.iter().find(|program| program.name == name).copied()
}

impl Run {
    /// Makes `routine` answer every `CALL` of `name`, whether or not a translated program has that name.
    ///
    /// ```
    /// use cobol_rt::prelude::*;
    ///
    /// let mut run = Run::new();
    /// run.provide("DOUBLE", |run, mut arguments| {
    ///     let amount: &mut pic!("9(3)") = arguments.take(run);
    ///     *amount *= 2;
    ///     Ok(())
    /// });
    /// let mut amount = <pic!("9(3)")>::default();
    /// amount.set(21);
    /// run.call_named("DOUBLE", &[], &mut [by_reference(amount.as_text_mut())]).unwrap();
    /// assert!(amount == 42);
    /// ```
    pub fn provide(
        &mut self,
        name: &str,
        routine: impl FnMut(&mut Run, Arguments<'_, '_>) -> Result<(), Stop> + Send + 'static,
    ) {
        match self.programs.provider(name) {
            Some(index) => self.programs.provided[index].1 = Some(Box::new(routine)),
            None => self.programs.provided.push((name.into(), Some(Box::new(routine)))),
        }
    }

    /// `CALL` of a program that is known by its type.
    ///
    /// # Errors
    /// What the program stops with, or a fault if it is active already and is not recursive.
    #[track_caller]
    pub fn call<P: Program>(&mut self, arguments: &mut [Argument<'_>]) -> Result<(), Stop> {
        self.check_stack()?;
        if let Some(index) = self.programs.provider(P::NAME) {
            return self.call_provided(index, arguments);
        }
        let slot = self.programs.slot(TypeId::of::<P>());
        let loaded = &mut self.programs.loaded[slot];
        if loaded.active > 0 && !P::REENTRANT {
            return Err(already_active(P::NAME));
        }
        loaded.active += 1;
        self.return_code = loaded.return_code;
        let kept = loaded.instance.take().and_then(|instance| instance.downcast().ok());
        let mut program: Box<P> = kept.unwrap_or_else(|| self.load());
        let mut spare = Vec::new();
        if P::PARAMETERS > arguments.len() {
            spare.resize_with(P::PARAMETERS - arguments.len(), || OMITTED);
        }
        let outcome = program.enter(self, Arguments::new(arguments, &mut spare));
        arguments.iter_mut().for_each(|argument| argument.settle(&mut self.arena));
        let loaded = &mut self.programs.loaded[slot];
        loaded.instance = Some(program);
        loaded.return_code = self.return_code;
        loaded.active -= 1;
        if P::INITIAL {
            self.cancel::<P>();
        }
        outcome
    }

    /// Out of line, so that the stack frame of a call does not hold a whole program.
    #[inline(never)]
    fn load<P: Program>(&mut self) -> Box<P> {
        Box::new(P::new(self))
    }

    #[track_caller]
    fn call_provided(&mut self, index: usize, arguments: &mut [Argument<'_>]) -> Result<(), Stop> {
        let (name, routine) = &mut self.programs.provided[index];
        let Some(mut routine) = routine.take() else { return Err(already_active(name)) };
        self.return_code.reset();
        let outcome = self.enter(|run| routine(run, Arguments::new(arguments, &mut [])));
        arguments.iter_mut().for_each(|argument| argument.settle(&mut self.arena));
        self.programs.provided[index].1.get_or_insert(routine);
        outcome
    }

    /// `CALL` of a name that is only known as the program runs: one of `programs`, or one that the host provides.
    ///
    /// # Errors
    /// What the program stops with, or a fault that names it if there is none.
    #[track_caller]
    pub fn call_named(
        &mut self,
        name: impl Alphanumeric,
        programs: &[Callable],
        arguments: &mut [Argument<'_>],
    ) -> Result<(), Stop> {
        let name = program_name(&name);
        match (self.programs.provider(&name), find(&name, programs)) {
            (Some(index), _) => self.call_provided(index, arguments),
            (None, Some(program)) => (program.call)(self, arguments),
            (None, None) => Err(Stop::fault(format!("CALL of {name:?}, which is not among the programs"))),
        }
    }

    /// Whether [`call_named`](Self::call_named) would find `name`: the opposite of `ON EXCEPTION`.
    pub fn can_call(&self, name: impl Alphanumeric, programs: &[Callable]) -> bool {
        let name = program_name(&name);
        self.programs.provider(&name).is_some() || find(&name, programs).is_some()
    }

    /// `CANCEL`: closes the program's files, and lets its next call find it as new. An active program stays.
    pub fn cancel<P: Program>(&mut self) {
        let slot = self.programs.slot(TypeId::of::<P>());
        let loaded = &mut self.programs.loaded[slot];
        if loaded.active == 0 {
            (loaded.instance, loaded.return_code) = (None, Field::initial());
            self.arena.release(loaded.id);
            self.files.retain(|file| !file.is_last_handle());
            P::cancel_contained(self);
        }
    }

    /// `CANCEL` of a name that is only known as the program runs.
    pub fn cancel_named(&mut self, name: impl Alphanumeric, programs: &[Callable]) {
        if let Some(program) = find(&program_name(&name), programs) {
            (program.cancel)(self);
        }
    }
}

#[cold]
#[track_caller]
fn already_active(name: &str) -> Stop {
    Stop::fault(format!("CALL of {name}, which is active and is not RECURSIVE"))
}
