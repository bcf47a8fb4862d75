//! Opening and making indexed files.

use std::sync::{Arc, Mutex};

use super::embedded::Embedded;
use super::header::Header;
use super::logged::Logged;
use super::pages::Pages;
use super::tables::Tables;
use super::{Indexed, Key};
use crate::file::description::Description;
use crate::file::error::{Attempt, Failure};
use crate::file::form::Form;
use crate::file::names::suffixed;
use crate::file::sharing::{DiskArbiter, Member, Request, Shareable, Terms, Work, journal_of, manage};
use crate::file::state::Open;
use crate::file::target::{Claim, Target};
use crate::file::{Lock, Mode, Opening, Status, Storage};
use crate::mutex::acquire;

/// With `is_new`, a file is made: in place of any old one if it is opened for output, and otherwise if there is none.
pub fn open(description: &Description, target: &Target, mode: Mode, is_new: bool, form: &Form) -> Attempt<Open> {
    #[cfg(feature = "postgres")]
    if let Some(server) = &target.server {
        return server.open(description, target, mode, is_new, form);
    }

    let description = &as_stored(description, form, || {
        Header::within(&*target.system.open(&target.path, Opening::READING).ok()?)?.keys()
    });
    let (header, keys) = (&Header::of(description, form.charset)?, description.keys.len());
    target.check_header(header)?;
    let opening = Opening { write: mode.writes(), ..Opening::READING };
    let member = || {
        Member::on_disk(target, |storage, journal| {
            header.check(&*storage)?;
            let store = Box::new(Logged::new(storage, journal, header.clone(), keys));
            Ok(Work::Tables(Arc::new(Mutex::new(Tables::managed(store, header.clone(), keys)))))
        })
    };
    let take = || match target.open(opening) {
        Err(failure) if !is_new || failure.status != Status::NOT_FOUND => Err(failure),
        Err(_) if mode != Mode::Output && target.is_managed => {
            // Several programs may have found it missing at once.
            Request::briefly().persist(None, || create(target, header, keys, false).map(drop))?;
            target.open(opening)
        }
        // The old file stays locked until the new one is in its place.
        old if is_new && !(target.is_managed && mode != Mode::Output) => {
            create(target, header, keys, old.is_ok())?.ok_or(Status::IN_USE.into())
        }
        old => old,
    };
    if target.is_managed {
        let records = |work: &Work| managed_records(description, mode, header, work);
        return manage(target, description, mode, || Ok(take()?.1), |_| member(), records);
    }
    let (storage, claim) = take()?;
    target.recover(member)?;
    plain(description, target, mode, claim, is_new, || {
        header.check(&*storage)?;
        let store = Embedded::open(Pages::new(storage, header.size(), opening.write), Tables::count(keys))?;
        Ok(Tables::new(Box::new(store), header.clone(), keys, opening.write))
    })
}

/// The description in the file's own terms. A mainframe's program need not declare all the alternate keys.
pub(super) fn as_stored(
    description: &Description,
    form: &Form,
    keys_of_file: impl FnOnce() -> Option<Vec<Key>>,
) -> Description {
    let mut description = description.clone();
    for key in &mut description.keys {
        key.suppressed = key.suppressed.map(|byte| form.charset.code(byte));
    }
    if form.machine.is_mainframe
        && let Some(keys) = keys_of_file()
        && keys.first() == description.keys.first()
        && description.keys.iter().all(|key| keys.contains(key))
    {
        description.keys = keys;
    }
    description
}

/// Opens a file that is not managed, on the tables of any other FDs that have it open. They get any new ones.
pub(super) fn plain(
    description: &Description,
    target: &Target,
    mode: Mode,
    claim: Claim,
    is_new: bool,
    load: impl FnOnce() -> Attempt<Tables>,
) -> Attempt<Open> {
    let tables = match &target.tables {
        Some(shared) => {
            if is_new || mode.writes() && !acquire(shared).is_writable {
                *acquire(shared) = load()?;
            }
            shared.clone()
        }
        None => Arc::new(Mutex::new(load()?)),
    };
    Ok(Open::new(mode, Box::new(Indexed::new(description, mode, tables)?), Some(claim)))
}

pub(super) fn managed_records(
    description: &Description,
    mode: Mode,
    header: &Header,
    work: &Work,
) -> Attempt<Box<dyn Shareable>> {
    let Work::Tables(tables) = work else { return Err(Status::CONFLICT.into()) };
    header.compare(&acquire(tables).header)?;
    Ok(Box::new(Indexed::new(description, mode, tables.clone())?))
}

impl Target {
    pub(super) fn check_header(&self, header: &Header) -> Attempt<()> {
        self.tables.as_ref().map_or(Ok(()), |shared| header.compare(&acquire(shared).header))
    }
}

/// Makes the file under another name, so that any old one stays sound until the new one is.
///
/// It gives nothing if there was no old one, and another program has made one since.
fn create(target: &Target, header: &Header, keys: usize, replaces: bool) -> Attempt<Option<(Arc<dyn Storage>, Claim)>> {
    let draft = &suffixed(&target.resolved, ".cobol2rs-new");
    let storage = target.system.open(draft, Opening { read: true, write: true, create: true })?;
    if !storage.try_lock(Lock::Exclusive)? {
        return Err(Status::IN_USE.into());
    }
    if !replaces && target.system.facts(&target.resolved).is_ok() {
        let _ = target.system.remove(draft);
        return Ok(None);
    }
    let build = || {
        storage.set_size(0)?;
        header.write(&*storage)?;
        Embedded::create(Pages::new(storage.clone(), header.size(), true), Tables::count(keys))?;
        if target.terms.is_concurrent() {
            storage.try_lock(Lock::Shared)?;
        }
        // The changes in an old file's journal must not reach the new one.
        let _ = target.system.remove(&journal_of(&target.resolved));
        Ok(target.system.rename(draft, &target.resolved)?)
    };
    build().inspect_err(|_: &Failure| drop(target.system.remove(draft)))?;
    let arbiter = Arc::new(DiskArbiter(storage.clone()));
    Ok(Some((storage, Claim { path: target.resolved.clone(), arbiter, terms: Terms { writes: true, ..target.terms } })))
}
