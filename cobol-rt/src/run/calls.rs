//! How one program calls another.

use std::any::{Any, TypeId};

use super::{Argument, Arguments, Callable, EntryPoint, OMITTED, Program, Returned, Run, Stop, Storage, UserFunction};
use super::{by_value, exceptions, library};
use crate::{Alphanumeric, Characters, Field, Store, Text, pic};

type ShortCode = pic!("S9(4)", comp_5, size_error_by_picture);
const LOW_HALF: usize = cfg!(target_endian = "big") as usize;

type Routine = Box<dyn FnMut(&mut Run, Arguments<'_, '_>) -> Result<(), Stop> + Send>;

#[derive(Default)]
pub(super) struct Programs {
    loaded: Vec<Loaded>,
    /// What the host has put in place of programs. One that is running has been taken out.
    provided: Vec<(String, Option<Routine>)>,
    /// What any `CALL` by name can reach.
    linked: &'static [Callable],
    /// The calls that have not returned, outermost first: the name of each program, and where its sizes start.
    frames: Vec<(&'static str, usize)>,
    /// The sizes of their arguments.
    sizes: Vec<usize>,
    /// The `RETURNING` item of the call that returned last.
    result: Option<Argument<'static>>,
    /// The active programs that have cancelled themselves.
    cancelled: Vec<&'static str>,
    /// For each call that catches a failed assertion: how many frames lie around it, and whether it has caught one.
    guards: Vec<(usize, bool)>,
}

/// The programs and the calls of one thread or run unit.
#[derive(Default)]
pub(super) struct Calls(Vec<Loaded>, Vec<(&'static str, usize)>, Vec<usize>);

struct Loaded {
    id: TypeId,
    /// `None` while it is lent out, and before its first call.
    instance: Option<Box<dyn Any + Send>>,
    active: u32,
    return_code: pic!(index),
}

impl Programs {
    pub(super) fn exchange(&mut self, Calls(loaded, frames, sizes): Calls) -> Calls {
        use std::mem::replace;
        Calls(replace(&mut self.loaded, loaded), replace(&mut self.frames, frames), replace(&mut self.sizes, sizes))
    }

    pub(super) fn clear(&mut self) {
        *self = Self { provided: std::mem::take(&mut self.provided), linked: self.linked, ..Self::default() };
    }

    #[inline]
    fn slot(&mut self, id: TypeId) -> usize {
        self.loaded.iter().position(|loaded| loaded.id == id).unwrap_or_else(|| {
            self.loaded.push(Loaded { id, instance: None, active: 0, return_code: Field::initial() });
            self.loaded.len() - 1
        })
    }

    #[inline]
    pub(super) fn provider(&self, name: &str) -> Option<usize> {
        self.provided.iter().position(|provided| provided.0 == name)
    }

    /// The program with this name among the caller's `own`, or else among those that are linked.
    pub(super) fn find(&self, name: &str, own: &[Callable]) -> Option<Callable> {
        own.iter().chain(self.linked).find(|program| program.name == name && !program.is_missing).copied()
    }

    /// The size of each argument of the running program.
    pub(super) fn argument_sizes(&self) -> &[usize] {
        self.frames.last().map_or(&[], |frame| &self.sizes[frame.1..])
    }

    /// The program that called the running one.
    pub(super) fn caller(&self) -> Option<&'static str> {
        self.frames.iter().nth_back(1).map(|frame| frame.0)
    }

    /// Notes what a call gives back, which is `OMITTED` if the program has no `RETURNING` item.
    #[inline]
    pub(super) fn keep(&mut self, result: Argument<'static>) {
        self.result = (!result.is_omitted()).then_some(result);
    }
}

/// The name that the text of a `CALL` stands for, without any folders. A single byte that is no character is a
/// routine's number.
pub fn program_name(name: &impl Characters) -> String {
    match name.characters().trim_ascii() {
        [number @ 0x80..=0xFF] => format!("X\"{number:02X}\""),
        name => {
            let name = Text::new(name).text();
            let path = name.split('\0').next().unwrap_or_default().trim_end();
            path.rsplit(['/', '\\']).next().unwrap_or_default().into()
        }
    }
}

impl Run {
    /// Lets every `CALL` by name reach `programs`, such as the catalog of a translated workspace.
    #[must_use]
    pub fn with_programs(mut self, programs: &'static [Callable]) -> Self {
        self.programs.linked = programs;
        self
    }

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
    /// run.call_named("DOUBLE", &[], &mut [by_reference(&mut amount)]).unwrap();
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

    /// `CALL` of a program or an `ENTRY` that is known by its type.
    ///
    /// # Errors
    /// What the program stops with, or a fault if it is active already and is not recursive.
    #[track_caller]
    pub fn call<E: EntryPoint>(&mut self, arguments: &mut [Argument<'_>]) -> Result<(), Stop> {
        self.check_stack()?;
        if let Some(index) = self.programs.provider(E::ENTRY) {
            return self.call_provided(index, arguments);
        }
        if E::Program::MISSING {
            return Err(not_found(E::ENTRY));
        }
        let slot = self.programs.slot(TypeId::of::<E::Program>());
        if self.programs.loaded[slot].active > 0 && !self.may_reenter::<E::Program>() {
            return Err(already_active(E::Program::NAME));
        }
        let loaded = &mut self.programs.loaded[slot];
        if !E::Program::NESTED {
            self.return_code = loaded.return_code;
        }
        let others = loaded.active as usize;
        let mut program: Box<E::Program> = match loaded.instance.take().and_then(|kept| kept.downcast().ok()) {
            _ if E::Program::LEVELS && others > 0 => self.load_level(others)?,
            Some(kept) => kept,
            None => self.load(others)?,
        };
        self.programs.loaded[slot].active += 1;
        let (mut spare, mut result, first_size) = (Vec::new(), OMITTED, self.programs.sizes.len());
        if E::ARGUMENTS > arguments.len() {
            spare.resize_with(E::ARGUMENTS - arguments.len(), || OMITTED);
        }
        self.programs.frames.push((E::Program::NAME, first_size));
        self.programs.sizes.extend(arguments.iter().map(Argument::size));
        let outcome = E::enter_at(&mut program, self, Arguments::new(arguments, &mut spare, &mut result));
        if E::Program::SHORT_RETURN_CODE {
            let code = *self.short_return_code();
            self.return_code.set(code);
        }
        self.programs.frames.pop();
        self.programs.sizes.truncate(first_size);
        self.settle(arguments, result);
        let loaded = &mut self.programs.loaded[slot];
        loaded.instance = Some(program);
        loaded.return_code = self.return_code;
        loaded.active -= 1;
        if E::Program::INITIAL || self.programs.cancelled.pop_if(|name| *name == E::Program::NAME).is_some() {
            self.unload::<E::Program>();
        }
        outcome.or_else(|stop| self.catch_assertion(stop))
    }

    #[cold]
    fn catch_assertion(&mut self, stop: Stop) -> Result<(), Stop> {
        match (stop, self.programs.guards.last_mut()) {
            (Stop::Fault(fault), Some((depth, has_caught)))
                if fault.is_assertion && *depth == self.programs.frames.len() =>
            {
                *has_caught = true;
                self.display_error(fault.message());
                Ok(())
            }
            (stop, _) => Err(stop),
        }
    }

    /// Makes the next `CALL` return if an `ASSERT` fails within it. [`has_caught_assertion`](Self::has_caught_assertion) must follow that.
    pub fn catch_assertions(&mut self) {
        self.programs.guards.push((self.programs.frames.len(), false));
    }

    /// Whether the `CALL` after [`catch_assertions`](Self::catch_assertions) was ended by an `ASSERT`.
    pub fn has_caught_assertion(&mut self) -> bool {
        self.programs.guards.pop().is_some_and(|guard| guard.1)
    }

    /// `CANCEL SELF`, which takes effect when the running program returns.
    pub fn cancel_self(&mut self) {
        let Programs { cancelled, frames, .. } = &mut self.programs;
        cancelled.extend(frames.last().map(|frame| frame.0).filter(|name| !cancelled.contains(name)));
    }

    #[inline]
    fn settle(&mut self, arguments: &mut [Argument<'_>], mut result: Argument<'static>) {
        arguments.iter_mut().for_each(|argument| argument.settle(&mut self.arena));
        result.settle(&mut self.arena);
        self.programs.keep(result);
    }

    #[track_caller]
    pub(super) fn call_provided(&mut self, index: usize, arguments: &mut [Argument<'_>]) -> Result<(), Stop> {
        let (name, routine) = &mut self.programs.provided[index];
        let Some(mut routine) = routine.take() else { return Err(already_active(name)) };
        self.return_code.reset();
        let mut result = OMITTED;
        let outcome = self.enter(|run| routine(run, Arguments::new(arguments, &mut [], &mut result)));
        self.settle(arguments, result);
        self.programs.provided[index].1.get_or_insert(routine);
        outcome
    }

    /// `CALL` of a name that is only known as the program runs: one that the host provides, one of `programs`, or a
    /// routine of the [`library`].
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
        if let Some(index) = self.programs.provider(&name) {
            return self.call_provided(index, arguments);
        }
        match self.programs.find(&name, programs).map(|program| program.call).or_else(|| library::find(&name)) {
            Some(call) => call(self, arguments),
            None => Err(not_found(&name)),
        }
    }

    /// Whether [`call_named`](Self::call_named) would find `name` and could enter it: the opposite of `ON EXCEPTION`.
    pub fn can_call(&self, name: impl Alphanumeric, programs: &[Callable]) -> bool {
        let name = program_name(&name);
        let exception = match self.programs.find(&name, programs) {
            _ if self.programs.provider(&name).is_some() => return true,
            Some(program) if (program.is_busy)(self) => "EC-PROGRAM-RECURSIVE-CALL",
            None if library::find(&name).is_none() => "EC-PROGRAM-NOT-FOUND",
            _ => return true,
        };
        exceptions::note(exception);
        false
    }

    /// Whether the program is active, and cannot be entered again.
    pub(super) fn is_busy<P: Program>(&self) -> bool {
        !self.may_reenter::<P>() && self.programs.loaded.iter().any(|it| it.id == TypeId::of::<P>() && it.active > 0)
    }

    #[inline]
    fn may_reenter<P: Program>(&self) -> bool {
        P::REENTRANT && !(P::LEVELS && self.is_off("RECURSION"))
    }

    /// Makes an instance of `P` on the storage that it has at this level of its recursion.
    #[track_caller]
    fn load_level<P: Program>(&mut self, level: usize) -> Result<Box<P>, Stop> {
        let is_own = !self.is_set("RECURSION_DATA_GLOBAL");
        self.arena.level = is_own.then_some((TypeId::of::<P>(), level));
        let program = self.load(level);
        self.arena.level = None;
        program
    }

    /// `RETURN-CODE` where it has two bytes: the low half of [`return_code`](Self::return_code).
    pub fn short_return_code(&self) -> &ShortCode {
        &bytemuck::cast_ref::<_, [ShortCode; 2]>(&self.return_code)[LOW_HALF]
    }

    /// The same, to be changed. The other half follows when a program that says `short_return_code` returns.
    pub fn short_return_code_mut(&mut self) -> &mut ShortCode {
        &mut bytemuck::cast_mut::<_, [ShortCode; 2]>(&mut self.return_code)[LOW_HALF]
    }

    /// `CALL ... RETURNING`: makes the call, and gives its result. The caller's `RETURN-CODE` stays as it is.
    ///
    /// # Errors
    /// What the call stops with.
    pub fn returning(&mut self, call: impl FnOnce(&mut Self) -> Result<(), Stop>) -> Result<Returned, Stop> {
        let own = self.return_code;
        call(self)?;
        let code = std::mem::replace(&mut self.return_code, own);
        let result = self.programs.result.take().unwrap_or_else(|| by_value(code));
        Ok(Returned { bytes: result.bytes(&self.arena).to_vec(), format: result.format() })
    }

    /// The value of a user-defined function.
    ///
    /// # Errors
    /// What the function stops with.
    #[track_caller]
    pub fn function<F: UserFunction>(&mut self, arguments: &mut [Argument<'_>]) -> Result<F::Output, Stop> {
        let own = self.return_code;
        self.call::<F>(arguments)?;
        self.return_code = own;
        let result = self.programs.result.take().unwrap_or(OMITTED);
        match bytemuck::try_pod_read_unaligned(result.bytes(&self.arena)) {
            Ok(value) => Ok(value),
            Err(_) => Err(Stop::fault(format!("the function {} gave no result of its own type", F::NAME))),
        }
    }

    /// `NUMBER-OF-CALL-PARAMETERS`. A main program counts the arguments of its command line.
    pub fn parameter_count(&self) -> usize {
        if self.has_main && self.programs.frames.len() == 1 {
            return self.argument_count();
        }
        self.programs.argument_sizes().len()
    }

    /// `CANCEL`: closes the program's files, and lets its next call find it as new.
    ///
    /// # Errors
    /// A fault if the program is active.
    #[track_caller]
    pub fn cancel<P: Program>(&mut self) -> Result<(), Stop> {
        if self.unload::<P>() { Ok(()) } else { Err(Stop::fault(format!("CANCEL of {}, which is active", P::NAME))) }
    }

    /// Cancels a program unless it is active, and tells whether it did.
    #[doc(hidden)]
    pub fn unload<P: Program>(&mut self) -> bool {
        let slot = self.programs.slot(TypeId::of::<P>());
        let loaded = &mut self.programs.loaded[slot];
        if loaded.active > 0 {
            return false;
        }
        (loaded.instance, loaded.return_code) = (None, Field::initial());
        self.arena.release(loaded.id);
        self.files.retain(|file| !file.is_last_handle());
        P::cancel_contained(self);
        true
    }

    /// `CANCEL` of a name that is only known as the program runs. It need not be among `programs`.
    ///
    /// # Errors
    /// A fault if the program is active.
    pub fn cancel_named(&mut self, name: impl Alphanumeric, programs: &[Callable]) -> Result<(), Stop> {
        self.programs.find(&program_name(&name), programs).map_or(Ok(()), |program| (program.cancel)(self))
    }
}

#[cold]
#[track_caller]
fn not_found(name: &str) -> Stop {
    exceptions::note("EC-PROGRAM-NOT-FOUND");
    Stop::fault(format!("CALL of {name:?}, which is not among the programs"))
}

#[cold]
#[track_caller]
fn already_active(name: &str) -> Stop {
    exceptions::note("EC-PROGRAM-RECURSIVE-CALL");
    Stop::fault(format!("CALL of {name}, which is active and is not RECURSIVE"))
}
