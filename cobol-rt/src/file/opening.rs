//! OPEN and DELETE FILE: finding a file, and settling with others that have it open.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::buffer::{Buffer, Keeping};
use super::description::{Description, Organization};
use super::error::{Attempt, Failure};
use super::form::Form;
use super::host::Console;
use super::names::{os_string, path_of, plain_name, setting};
use super::recoded::Recoded;
use super::records::{Absent, Records};
use super::relative::Relative;
use super::sequential::Sequential;
use super::state::{Open, State};
use super::{File, FileSystem, Host, Lock, Mode, Opening, Outcome, Status, Storage};

/// A run unit's hold on a file. All the FDs that have the file open share it, so they do not lock each other out.
#[derive(Clone)]
pub(super) struct Claim {
    pub path: PathBuf,
    pub holder: Arc<dyn Storage>,
}

/// A file about to be opened.
pub(super) struct Target {
    pub system: Arc<dyn FileSystem>,
    pub path: PathBuf,
    /// The path as the file system resolves it.
    pub resolved: PathBuf,
    /// The claim of other FDs that have the file open.
    claim: Option<Claim>,
    #[cfg(feature = "indexed")]
    pub tables: Option<super::indexed::SharedTables>,
}

impl Target {
    /// Finds the file, and makes the other FDs that have it open give up their private buffers.
    fn find(host: &impl Host, path: PathBuf, opener: &File) -> Target {
        let system = host.file_system();
        let mut target = Target {
            resolved: system.resolve(&path),
            system,
            path,
            claim: None,
            #[cfg(feature = "indexed")]
            tables: None,
        };
        for other in host.files().iter().filter(|&other| other != opener) {
            if let Some(open) = &mut other.state().open
                && open.claim.as_ref().is_some_and(|claim| claim.path == target.resolved)
            {
                target.claim = open.claim.clone();
                #[cfg(feature = "indexed")]
                if let Some(tables) = open.records.tables() {
                    target.tables = Some(tables);
                }
                if let Some(buffer) = open.records.buffer() {
                    buffer.keeping = Keeping::Shared;
                    // The buffer remembers a failure, and reports it to its own FD.
                    let _ = buffer.settle();
                }
            }
        }
        target
    }

    /// Opens and locks the file, without changing it.
    pub fn open(&self, opening: Opening) -> Attempt<(Arc<dyn Storage>, Claim)> {
        let storage = self.system.open(&self.path, opening)?;
        let claim = match &self.claim {
            Some(claim) => claim.clone(),
            None => Claim { path: self.resolved.clone(), holder: storage.clone() },
        };
        if opening.write {
            lock(&*claim.holder, Lock::Exclusive)?;
        } else if self.claim.is_none() {
            lock(&*claim.holder, Lock::Shared)?;
        }
        Ok((storage, claim))
    }
}

pub(super) fn lock(storage: &dyn Storage, lock: Lock) -> Attempt<()> {
    if storage.try_lock(lock)? { Ok(()) } else { Err(Status::IN_USE.into()) }
}

impl File {
    /// `OPEN`. The assigned name may be padded with spaces, and is looked up in the environment before it is a path.
    pub fn open(&self, host: &mut impl Host, mode: Mode, assigned: impl AsRef<[u8]>) -> Outcome {
        self.connect(host, mode, |host| self.open_assigned(host, mode, assigned.as_ref()))
    }

    /// `OPEN INPUT ... REVERSED`, of a sequential file with records of one length: READ gives the last one first.
    pub fn open_reversed(&self, host: &mut impl Host, assigned: impl AsRef<[u8]>) -> Outcome {
        self.connect(host, Mode::Input, |host| {
            let (mut open, status) = self.open_assigned(host, Mode::Input, assigned.as_ref())?;
            if status != Status::ABSENT {
                open.records.reverse()?;
            }
            Ok((open, status))
        })
    }

    /// `OPEN` of a sequential file that is assigned to KEYBOARD or DISPLAY.
    pub fn open_console(&self, host: &mut impl Host, mode: Mode) -> Outcome {
        self.connect(host, mode, |host| {
            if mode == Mode::InputOutput || !has_no_keys(&self.state().description) {
                return Err(Failure::because(Status::DENIED, "the console is only read or written, in order"));
            }
            let mut buffer = Buffer::new(Arc::new(Console(Mutex::new(host.console_file(mode)))))?;
            buffer.keeping = Keeping::Console;
            let description = &self.state().description;
            let records = Sequential::new(description, mode, buffer, &Form::of_console(host, description))?;
            Ok((Open::new(mode, Box::new(records), None), Status::SUCCESS))
        })
    }

    /// `DELETE FILE`.
    pub fn remove(&self, host: &mut impl Host, assigned: impl AsRef<[u8]>) -> Outcome {
        let is_free = self.state().check_closed();
        let attempt = is_free.and_then(|()| {
            let target = self.find(host, assigned.as_ref())?;
            target.system.remove(&target.path)?;
            Ok(Status::SUCCESS)
        });
        self.state().conclude(attempt)
    }

    fn open_assigned(&self, host: &mut impl Host, mode: Mode, assigned: &[u8]) -> Attempt<(Open, Status)> {
        if self.state().attributes.is_some() {
            return self.open_by_attributes(host, mode);
        }
        self.open_target(host, mode, self.find(host, assigned)?, assigned, mode == Mode::Output)
    }

    pub(super) fn open_path(
        &self,
        host: &impl Host,
        mode: Mode,
        path: PathBuf,
        assigned: &[u8],
        create: bool,
    ) -> Attempt<(Open, Status)> {
        self.state().path = Some(Arc::from(&*path));
        self.open_target(host, mode, Target::find(host, path, self), assigned, create)
    }

    fn open_target(
        &self,
        host: &impl Host,
        mode: Mode,
        target: Target,
        assigned: &[u8],
        create: bool,
    ) -> Attempt<(Open, Status)> {
        let description = &self.state().description;
        let form = &Form::of(host, description, assigned)?;
        let is_optional =
            description.is_optional && (!description.is_cobol74 || (mode == Mode::Input && has_no_keys(description)));
        match attach(description, &target, mode, create, form) {
            Ok(open) => Ok((open, Status::SUCCESS)),
            Err(failure) if failure.status != Status::NOT_FOUND => Err(failure),
            Err(failure) if mode == Mode::Output => Err(no_folder(failure)),
            Err(failure) if !is_optional => Err(failure),
            Err(_) if mode == Mode::Input => Ok((Open::new(mode, Box::new(Absent), None), Status::ABSENT)),
            Err(_) => Ok((attach(description, &target, mode, true, form).map_err(no_folder)?, Status::ABSENT)),
        }
    }

    fn find(&self, host: &impl Host, assigned: &[u8]) -> Attempt<Target> {
        let is_mapped = self.state().description.is_mapped;
        let path =
            if is_mapped { path_of(host, assigned) } else { plain_name(assigned).map(|name| os_string(name).into()) };
        self.state().flushes = setting(host, "COB_SYNC")
            .is_some_and(|value| value.as_encoded_bytes().first().is_some_and(|first| b"1YyTtPp".contains(first)));
        self.state().path = path.as_deref().ok().map(Arc::<Path>::from);
        Ok(Target::find(host, path?, self))
    }

    fn connect<H: Host>(
        &self,
        host: &mut H,
        mode: Mode,
        action: impl FnOnce(&mut H) -> Attempt<(Open, Status)>,
    ) -> Outcome {
        let is_ready = self.state().prepare(mode);
        let attempt = is_ready.and_then(|()| action(host)).map(|(open, status)| {
            self.state().open = Some(open);
            if !host.files().contains(self) {
                host.opened(self);
            }
            status
        });
        self.state().conclude(attempt)
    }
}

impl State {
    fn check_closed(&self) -> Attempt<()> {
        match self.open {
            Some(_) => Err(Status::ALREADY_OPEN.into()),
            None if self.is_locked => Err(Status::CLOSED_WITH_LOCK.into()),
            None => Ok(()),
        }
    }

    fn prepare(&mut self, mode: Mode) -> Attempt<()> {
        if self.open.is_none() {
            self.last_mode = Some(mode);
        }
        self.check_closed()?;
        self.path = None;
        self.description.linage.map_or(Ok(()), |linage| linage.check())
    }
}

fn has_no_keys(description: &Description) -> bool {
    matches!(description.organization, Organization::Sequential | Organization::LineSequential)
}

/// A file that is to be made can only be "not found" for want of its folder, and that is not status 35.
fn no_folder(failure: Failure) -> Failure {
    if failure.status == Status::NOT_FOUND { failure.with_status(Status::PERMANENT_ERROR) } else { failure }
}

fn attach(description: &Description, target: &Target, mode: Mode, create: bool, form: &Form) -> Attempt<Open> {
    let mut open = attach_records(description, target, mode, create, form)?;
    let is_fixed = form.framing == super::form::Framing::Fixed;
    let least = if is_fixed { description.lengths.most } else { description.lengths.least };
    open.records = Recoded::around(open.records, form.charset, least);
    open.is_watched = form.machine != crate::Machine::default();
    Ok(open)
}

fn attach_records(description: &Description, target: &Target, mode: Mode, create: bool, form: &Form) -> Attempt<Open> {
    #[cfg(feature = "indexed")]
    if description.organization == Organization::Indexed {
        return super::indexed::open(description, target, mode, create, form);
    }
    let is_relative = description.organization == Organization::Relative;
    let read = is_relative || matches!(mode, Mode::Input | Mode::InputOutput);
    let (storage, claim) = target.open(Opening { read, write: mode != Mode::Input, create })?;
    if mode == Mode::Output && storage.size()? > 0 {
        storage.set_size(0)?;
    }
    if read && !is_relative {
        form.check(description, &*storage)?;
    }
    let mut buffer = Buffer::new(storage)?;
    if target.claim.is_some() {
        buffer.keeping = Keeping::Shared;
    }
    let records: Box<dyn Records> = match is_relative {
        true => Box::new(Relative::new(description, mode, buffer)?),
        false => Box::new(Sequential::new(description, mode, buffer, form)?),
    };
    Ok(Open::new(mode, records, Some(claim)))
}
