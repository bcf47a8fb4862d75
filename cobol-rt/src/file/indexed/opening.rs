//! Opening and making indexed files.

use std::path::Path;
use std::sync::{Arc, Mutex};

use super::Key;
use super::embedded::Embedded;
use super::header::Header;
use super::pages::Pages;
use super::tables::Tables;
use super::{Indexed, SharedTables};
use crate::file::description::Description;
use crate::file::error::{Attempt, Failure};
use crate::file::form::Form;
use crate::file::opening::{Claim, Target, lock};
use crate::file::state::Open;
use crate::file::system::acquire;
use crate::file::{Lock, Mode, Opening, Status, Storage};

pub fn open(description: &Description, target: &Target, mode: Mode, is_new: bool, form: &Form) -> Attempt<Open> {
    let mut description = description.clone();
    for key in &mut description.keys {
        key.suppressed = key.suppressed.map(|byte| form.charset.code(byte));
    }
    if form.machine.is_mainframe
        && let Some(keys) = keys_of_file(target, &description.keys)
    {
        description.keys = keys;
    }
    let description = &description;
    let (header, keys) = (Header::of(description, form.charset)?, description.keys.len());
    if let Some(shared) = &target.tables {
        header.compare(&acquire(shared).header)?;
    }
    let is_writable = mode != Mode::Input;
    let old = target.open(Opening { read: true, write: is_writable, create: false });
    let (tables, claim) = match old {
        Err(failure) if !is_new || failure.status != Status::NOT_FOUND => return Err(failure),
        // The old file stays locked until the new one is in its place.
        _ if is_new => create(target, header, keys)?,
        old => {
            let (storage, claim) = old?;
            match &target.tables {
                Some(shared) if !is_writable || acquire(shared).is_writable => (shared.clone(), claim),
                _ => (share(target, load(storage, header, keys, is_writable)?), claim),
            }
        }
    };
    Ok(Open::new(mode, Box::new(Indexed::new(description, mode, tables)?), Some(claim)))
}

/// All the keys that the file has, if the program declares its primary key and any of the others.
fn keys_of_file(target: &Target, declared: &[Key]) -> Option<Vec<Key>> {
    let storage = target.system.open(&target.path, Opening { read: true, write: false, create: false }).ok()?;
    let keys = Header::keys_in(&*storage)?;
    (keys.first() == declared.first() && declared.iter().all(|key| keys.contains(key))).then_some(keys)
}

fn load(storage: Arc<dyn Storage>, header: Header, keys: usize, is_writable: bool) -> Attempt<Tables> {
    header.check(&*storage)?;
    let store = Embedded::open(Pages::new(storage, header.size(), is_writable), Tables::count(keys))?;
    Tables::new(Box::new(store), header, keys, is_writable)
}

/// Makes the file under another name, so that any old one stays sound until the new one is.
fn create(target: &Target, header: Header, keys: usize) -> Attempt<(SharedTables, Claim)> {
    let mut draft = target.resolved.clone().into_os_string();
    draft.push(".cobol2rs-new");
    let draft = Path::new(&draft);
    let storage = target.system.open(draft, Opening { read: true, write: true, create: true })?;
    lock(&*storage, Lock::Exclusive)?;
    let build = || {
        storage.set_size(0)?;
        header.write(&*storage)?;
        let store = Embedded::create(Pages::new(storage.clone(), header.size(), true), Tables::count(keys))?;
        let tables = Tables::new(Box::new(store), header, keys, true)?;
        target.system.rename(draft, &target.resolved)?;
        Ok(tables)
    };
    let tables = build().inspect_err(|_: &Failure| drop(target.system.remove(draft)))?;
    Ok((share(target, tables), Claim { path: target.resolved.clone(), holder: storage }))
}

/// Hands newly opened tables to any other FDs that have the file open.
fn share(target: &Target, tables: Tables) -> SharedTables {
    match &target.tables {
        Some(shared) => {
            *acquire(shared) = tables;
            shared.clone()
        }
        None => Arc::new(Mutex::new(tables)),
    }
}
