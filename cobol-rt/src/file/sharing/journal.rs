//! `NAME.cobol2rs-journal`: changes that are published, and not yet in the file.
//!
//! After a line of text come frames: a length, a checksum and a body. The body has the path of a marker or none, and
//! then changes. A transaction over several files ends each journal with a frame that names one marker, and is
//! committed by making that. Whoever next has a journal to itself seals such a frame with an empty one, or cuts it off.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::arbiter::{digest, random};
use crate::file::error::{Attempt, Failure};
use crate::file::names::suffixed;
use crate::file::system::read_exactly;
use crate::file::{FileSystem, Lock, Opening, Status, Storage, os_string};

const HEADER: &[u8] = b"cobol2rs journal, format version 1\n";
/// In place of the length of a value: the key is removed.
const REMOVED: u32 = u32::MAX;

/// The number of a table, a key, and the new value or none.
pub(in crate::file) type Change<'a> = (usize, &'a [u8], Option<&'a [u8]>);

/// One file's part in a transaction.
#[derive(Clone)]
pub(super) struct Vote {
    /// There is none if no other file has a part.
    pub marker: Option<PathBuf>,
    pub index: u32,
    pub count: u32,
}

pub(in crate::file) struct Journal {
    system: Arc<dyn FileSystem>,
    file: PathBuf,
    path: PathBuf,
    is_writable: bool,
    storage: Option<Arc<dyn Storage>>,
    /// The end of what has been read, and of what has been added since.
    read: u64,
    written: u64,
    /// The vote of the last frame read, if it won.
    unsealed: Option<Vote>,
    /// Set for the next frame, if that ends a transaction.
    pub(super) vote: Option<Vote>,
}

impl Journal {
    pub(super) fn new(system: Arc<dyn FileSystem>, file: &Path, is_writable: bool) -> Journal {
        let (file, path) = (file.to_owned(), journal_of(file));
        Journal { system, file, path, is_writable, storage: None, read: 0, written: 0, unsealed: None, vote: None }
    }

    pub fn exists(&self) -> bool {
        self.storage.is_some()
    }

    #[cfg(feature = "indexed")]
    pub fn size(&self) -> u64 {
        self.read
    }

    /// Makes the next reading start over, with whatever file then has the name.
    pub fn forget(&mut self) {
        (self.storage, self.read, self.written, self.unsealed) = (None, 0, 0, None);
    }

    /// Goes through the committed changes since the last reading. With the latch to itself, it also mends the end.
    pub fn read(&mut self, latch: Lock, mut apply: impl FnMut(Change<'_>)) -> Attempt<()> {
        if self.storage.is_none() {
            self.storage = self.open(&self.path, self.is_writable)?;
        }
        let Some(storage) = self.storage.clone() else { return Ok(()) };
        let size = storage.size()?;
        let mut bytes = vec![0; size.checked_sub(self.read).ok_or_else(damaged)? as usize];
        read_exactly(&*storage, self.read, &mut bytes)?;
        let mut rest = &bytes[..];
        if self.read == 0 {
            match rest.strip_prefix(HEADER) {
                Some(frames) => rest = frames,
                // A crash can leave part of the first write, or zeros in its place.
                None if HEADER.starts_with(rest) || rest.iter().take(HEADER.len()).all(|&byte| byte == 0) => {}
                None => return Err(Failure::because(Status::CONFLICT, "its journal is in another format")),
            }
        }
        while let Some((mut body, after)) = frame(rest) {
            let vote = self.vote_in(&mut body).ok_or_else(damaged)?;
            if let Some(marker) = &vote.marker
                && frame(after).is_none()
                && self.open(marker, false)?.is_none()
            {
                break;
            }
            while !body.is_empty() {
                apply(change(&mut body).ok_or_else(damaged)?);
            }
            (rest, self.read, self.unsealed) =
                (after, size - after.len() as u64, vote.marker.is_some().then_some(vote));
        }
        self.written = self.read;
        if latch == Lock::Exclusive {
            if self.read < size {
                storage.set_size(self.read)?;
                storage.sync()?;
            }
            self.seal(&*storage)?;
        }
        Ok(())
    }

    /// Adds a frame, which the next reading finds. The caller has the latch to itself, and has read all before it.
    pub fn append<'a>(&mut self, changes: impl Iterator<Item = Change<'a>>) -> Attempt<()> {
        let vote = self.vote.take();
        let Vote { marker, index, count } = vote.clone().unwrap_or(Vote { marker: None, index: 0, count: 0 });
        // A folder that is moved after a crash then still finds its marker.
        let marker = marker.as_deref().map(|marker| marker.strip_prefix(self.folder()).unwrap_or(marker));
        let mut body = [index.to_le_bytes(), count.to_le_bytes()].concat();
        put(&mut body, marker.map(|marker| marker.as_os_str().as_encoded_bytes()));
        for (table, key, value) in changes {
            body.extend((table as u32).to_le_bytes());
            put(&mut body, Some(key));
            put(&mut body, value);
        }
        let storage = match &self.storage {
            Some(storage) => storage.clone(),
            None => self.storage.insert(self.make(&self.path)?).clone(),
        };
        let header = if self.written == 0 { HEADER } else { &[] };
        let bytes = [header, &(body.len() as u64).to_le_bytes(), &digest(&[&body]).to_le_bytes(), &body].concat();
        let done = storage.write_at(self.written, &bytes).and_then(|()| vote.map_or(Ok(()), |_| storage.sync()));
        done.inspect_err(|_| drop(storage.set_size(self.written)))?;
        self.written += bytes.len() as u64;
        Ok(())
    }

    /// Removes the journal, once the file holds all its changes. It is emptied first, so no power cut brings it back.
    pub fn retire(&mut self) -> Attempt<()> {
        if let Some(storage) = self.storage.take() {
            self.forget();
            storage.set_size(0)?;
            storage.sync()?;
            self.system.remove(&self.path)?;
        }
        Ok(())
    }

    pub(super) fn new_marker(&self) -> PathBuf {
        suffixed(&self.file, &format!(".cobol2rs-commit-{:016x}", random()))
    }

    /// Makes a file that is as open to others as the data.
    pub(super) fn make(&self, path: &Path) -> Attempt<Arc<dyn Storage>> {
        let storage = self.system.open(path, Opening { read: true, write: true, create: true })?;
        self.system.establish(path, &self.file);
        Ok(storage)
    }

    /// Makes the last frame stand without its marker. That has a byte for each file, and goes once all are set.
    fn seal(&mut self, storage: &dyn Storage) -> Attempt<()> {
        let Some(Vote { marker: Some(marker), index, count }) = self.unsealed.clone() else { return Ok(()) };
        self.append(std::iter::empty())?;
        storage.sync()?;
        (self.read, self.unsealed) = (self.written, None);
        let mut sealed = vec![0; count as usize];
        // A marker that stays does no harm.
        if let Ok(Some(marks)) = self.open(&marker, true)
            && marks.write_at(index.into(), &[1]).and_then(|()| read_exactly(&*marks, 0, &mut sealed)).is_ok()
            && !sealed.contains(&0)
        {
            let _ = self.system.remove(&marker);
        }
        Ok(())
    }

    fn open(&self, path: &Path, write: bool) -> Attempt<Option<Arc<dyn Storage>>> {
        match self.system.open(path, Opening { read: true, write, create: false }) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            other => Ok(Some(other?)),
        }
    }

    fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(Path::new(""))
    }

    fn vote_in(&self, body: &mut &[u8]) -> Option<Vote> {
        let (index, count) = (number(body)?, number(body)?);
        Some(Vote { index, count, marker: take(body)?.map(|marker| self.folder().join(os_string(marker))) })
    }
}

/// Where the journal of a file lies, if it has one.
pub fn journal_of(file: &Path) -> PathBuf {
    suffixed(file, ".cobol2rs-journal")
}

fn damaged() -> Failure {
    Failure::because(Status::PERMANENT_ERROR, "its journal is damaged")
}

/// The body of a whole frame, and what follows it.
fn frame(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (checksum, rest) = rest.split_first_chunk()?;
    let (body, rest) = rest.split_at_checked(u64::from_le_bytes(*length).try_into().ok()?)?;
    (digest(&[body]).to_le_bytes() == *checksum).then_some((body, rest))
}

fn change<'a>(body: &mut &'a [u8]) -> Option<Change<'a>> {
    Some((number(body)? as usize, take(body)??, take(body)?))
}

fn number(body: &mut &[u8]) -> Option<u32> {
    Some(u32::from_le_bytes(body.split_off(..4)?.try_into().ok()?))
}

fn take<'a>(body: &mut &'a [u8]) -> Option<Option<&'a [u8]>> {
    match number(body)? {
        REMOVED => Some(None),
        length => body.split_off(..length as usize).map(Some),
    }
}

fn put(body: &mut Vec<u8>, bytes: Option<&[u8]>) {
    body.extend(bytes.map_or(REMOVED, |bytes| bytes.len() as u32).to_le_bytes());
    body.extend_from_slice(bytes.unwrap_or_default());
}
