//! Finding a file, and settling with others that have it open.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::buffer::Keeping;
use super::error::Attempt;
use super::names::setting;
use super::sharing::{Arbiter, DiskArbiter, Member, Terms, journal_of};
use super::{File, FileSystem, Host, Mode, Opening, Session, Sharing, Status, Storage};

/// A hold on a file. FDs of one run unit that state no terms share one, so they do not lock each other out.
#[derive(Clone)]
pub(super) struct Claim {
    pub path: PathBuf,
    pub arbiter: Arc<dyn Arbiter>,
    pub terms: Terms,
}

/// A file about to be opened.
pub(super) struct Target {
    pub system: Arc<dyn FileSystem>,
    #[cfg(all(feature = "indexed", feature = "postgres"))]
    pub server: Option<Arc<super::indexed::server::Server>>,
    pub path: PathBuf,
    /// The one path that stands for all the ways to name it.
    pub resolved: PathBuf,
    pub session: Session,
    pub longest_wait: Option<Duration>,
    pub reads_past_locks: bool,
    pub terms: Terms,
    pub is_managed: bool,
    can_be_shared: bool,
    /// The claims of other FDs that have the file open, each with whether it is managed.
    others: Vec<(Claim, bool)>,
    #[cfg(feature = "indexed")]
    pub tables: Option<super::indexed::SharedTables>,
}

impl Target {
    pub fn on_disk(host: &impl Host, path: PathBuf, opener: &File) -> Target {
        let system = host.file_system();
        let can_be_shared = system.has_range_locks() && system.can_replace(&path);
        Target { can_be_shared, ..Target::new(host, system.resolve(&path), path, opener) }
    }

    #[cfg(all(feature = "indexed", feature = "postgres"))]
    pub fn on_server(host: &impl Host, path: PathBuf, opener: &File, url: &str) -> Attempt<Target> {
        let resolved = format!("postgres:{}", super::indexed::server::name_of(&path)?);
        let target = Target::new(host, resolved.into(), path, opener);
        Ok(Target { server: Some(target.session.server(url)?), ..target })
    }

    #[cfg(all(feature = "indexed", not(feature = "postgres")))]
    pub fn on_server(_: &impl Host, _: PathBuf, _: &File, _: &str) -> Attempt<Target> {
        let cause = "COB_FILE_URL is set, but the program was built without `--set file-server=yes`";
        Err(super::error::Failure::because(Status::PERMANENT_ERROR, cause))
    }

    /// Makes the other FDs that have the file open give up their private buffers.
    fn new(host: &impl Host, resolved: PathBuf, path: PathBuf, opener: &File) -> Target {
        let mut target = Target {
            system: host.file_system(),
            #[cfg(all(feature = "indexed", feature = "postgres"))]
            server: None,
            path,
            resolved,
            session: host.session(),
            longest_wait: longest_wait(host),
            reads_past_locks: host.machine().reads_past_locks,
            terms: Terms::usual(true),
            is_managed: false,
            can_be_shared: true,
            others: Vec::new(),
            #[cfg(feature = "indexed")]
            tables: None,
        };
        for other in host.files().iter().filter(|&other| other != opener) {
            if let Some(open) = &mut other.state().open
                && let Some(claim) = open.claim.as_ref().filter(|claim| claim.path == target.resolved)
            {
                target.others.push((claim.clone(), open.holder.is_some()));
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

    /// Whether the run unit has the file open.
    pub fn is_open(&self) -> bool {
        !self.others.is_empty() || self.session.parked(&self.resolved).is_some()
    }

    /// The claim of the other FDs that have the file open, and do not manage it.
    fn common_claim(&self) -> Option<&Claim> {
        self.others.iter().find(|other| !other.1).map(|other| &other.0)
    }

    /// Decides on the terms, and checks them against those of the run unit's other FDs.
    pub fn settle(&mut self, mode: Mode, sharing: Option<Sharing>, has_rollback: bool) -> Attempt<()> {
        let joins = self.others.iter().any(|other| other.1).then_some(Sharing::AllOther);
        let terms = Terms::new(mode, sharing.or(joins));
        (self.terms, self.is_managed) = (terms, true);
        if self.session.parked(&self.resolved).is_some() {
            return Ok(());
        }
        let has_transactions = has_rollback && terms.writes;
        let conflicts = |(Claim { terms: theirs, .. }, is_managed): &(Claim, bool)| {
            (*is_managed || theirs.is_stated) && !theirs.allows(terms)
                || (*is_managed || terms.is_stated) && !terms.allows(*theirs)
                || !is_managed && has_transactions
        };
        if self.others.iter().any(conflicts) {
            return Err(Status::IN_USE.into());
        }
        if terms.is_concurrent() && (!self.can_be_shared || self.common_claim().is_some()) {
            self.terms = Terms::usual(terms.writes);
        }
        self.is_managed = self.terms.is_concurrent() || has_transactions;
        Ok(())
    }

    /// Opens and claims the file, without changing it.
    pub fn open(&self, opening: Opening) -> Attempt<(Arc<dyn Storage>, Claim)> {
        let storage = self.system.open(&self.path, opening)?;
        Ok((storage.clone(), self.claim(Arc::new(DiskArbiter(storage)))?))
    }

    pub fn claim(&self, arbiter: Arc<dyn Arbiter>) -> Attempt<Claim> {
        let common = self.common_claim();
        let arbiter = common.map_or(arbiter, |claim| claim.arbiter.clone());
        if (common.is_none() || !self.terms.allows_readers) && !arbiter.admit(self.terms)? {
            return Err(Status::IN_USE.into());
        }
        Ok(Claim { path: self.resolved.clone(), arbiter, terms: self.terms })
    }

    /// Applies any journal that a program has left by dying. The file has been claimed.
    pub fn recover(&self, member: impl FnOnce() -> Attempt<Member>) -> Attempt<()> {
        if self.system.facts(&journal_of(&self.resolved)).is_ok() { member()?.fold() } else { Ok(()) }
    }

    /// `DELETE FILE`.
    pub fn remove(&self) -> Attempt<()> {
        #[cfg(all(feature = "indexed", feature = "postgres"))]
        if let Some(server) = &self.server {
            return server.remove_file(self);
        }
        // Another program's journal would be lost, or reach the next file of this name.

        let is_guarded = self.common_claim().is_none() && self.system.can_replace(&self.path);
        let _claim = match is_guarded.then(|| self.open(Opening::READING)) {
            Some(Err(failure)) if failure.status == Status::IN_USE => return Err(failure),
            other => other,
        };
        self.system.remove(&self.path)?;
        let _ = self.system.remove(&journal_of(&self.resolved));
        Ok(())
    }
}

/// The value of `COB_LOCK_WAIT`, if it is a number of seconds.
pub(super) fn longest_wait(host: &impl Host) -> Option<Duration> {
    Duration::try_from_secs_f64(setting(host, "COB_LOCK_WAIT")?.to_str()?.trim().parse().ok()?).ok()
}
