//! What the files of one run unit have in common: above all, its transaction.

use std::path::Path;
use std::sync::{Arc, Mutex, Weak};

use super::{Holder, Member};
use crate::file::Status;
use crate::file::error::{Attempt, Failure};
#[cfg(all(feature = "indexed", feature = "postgres"))]
use crate::file::indexed::server::Server;
use crate::mutex::acquire;

/// What the files of a run unit share: its transaction, and any connection to a server. Clones are the same session.
#[derive(Clone, Default)]
pub struct Session(Arc<Mutex<Shared>>);

#[derive(Default)]
struct Shared {
    members: Vec<Weak<Member>>,
    /// The FDs that have a part in the transaction, if one has been started.
    transaction: Option<Vec<Arc<Holder>>>,
    #[cfg(all(feature = "indexed", feature = "postgres"))]
    server: Option<Arc<Server>>,
}

impl Session {
    pub(crate) fn start(&self) -> Result<(), (Status, String)> {
        match &mut acquire(&self.0).transaction {
            Some(_) => Err((Status::ALREADY_OPEN, "a transaction has been started already".into())),
            none => {
                *none = Some(Vec::new());
                Ok(())
            }
        }
    }

    /// Ends any transaction. One that cannot be committed is rolled back.
    pub(crate) fn end(&self, commits: bool) -> Result<(), (Status, String)> {
        let holders = acquire(&self.0).transaction.take().unwrap_or_default();
        let mut changed: Vec<&Member> = holders.iter().map(|it| &*it.member).collect();
        changed.retain(|member| member.work.has_changes());
        changed.sort_by_key(|member| &member.path);
        changed.dedup_by_key(|member| &member.path);
        let outcome = if commits { Member::commit(&changed) } else { Ok(()) };
        changed.iter().for_each(|member| member.work.discard());
        for holder in &holders {
            let mut locks = holder.locks();
            (locks.is_enlisted, locks.was_rolled_back) = (false, !commits || outcome.is_err());
            let is_parked = locks.is_parked;
            drop(locks);
            holder.unlock();
            if is_parked {
                // If this fails, the journal keeps the changes.
                let _ = holder.member.fold();
            }
        }
        outcome.map_err(|failure| (failure.status, failure.to_string()))
    }

    /// Gives an FD a part in the transaction, if there is one.
    pub(super) fn enlist(&self, holder: &Arc<Holder>) {
        if let Some(holders) = &mut acquire(&self.0).transaction
            && !std::mem::replace(&mut holder.locks().is_enlisted, true)
        {
            holders.push(holder.clone());
        }
    }

    /// Refuses a change that could not be committed in one step with those made so far.
    pub(super) fn check_change(&self, member: &Member) -> Attempt<()> {
        let shared = acquire(&self.0);
        let mut others = shared.transaction.iter().flatten().map(|holder| &holder.member);
        if others.any(|other| !other.can_commit_with(member) && other.work.has_changes()) {
            let cause = "one transaction cannot change files both on a server and elsewhere";
            return Err(Failure::because(Status::PERMANENT_ERROR, cause));
        }
        Ok(())
    }

    /// The locks of a file whose CLOSE waits for the end of the transaction.
    pub(in crate::file) fn parked(&self, path: &Path) -> Option<Arc<Holder>> {
        let shared = acquire(&self.0);
        shared.transaction.iter().flatten().find(|it| it.member.path == path && it.locks().is_parked).cloned()
    }

    pub(super) fn member(&self, path: &Path, make: impl FnOnce() -> Attempt<Member>) -> Attempt<Arc<Member>> {
        let known = acquire(&self.0).members.iter().filter_map(Weak::upgrade).find(|member| member.path == path);
        known.map(Ok).unwrap_or_else(|| {
            let member = Arc::new(make()?);
            let members = &mut acquire(&self.0).members;
            members.retain(|member| member.strong_count() > 0);
            members.push(Arc::downgrade(&member));
            Ok(member)
        })
    }

    /// The connection is kept for later OPENs, and made anew once it is lost.
    #[cfg(all(feature = "indexed", feature = "postgres"))]
    pub(in crate::file) fn server(&self, url: &str) -> Attempt<Arc<Server>> {
        let known = &mut acquire(&self.0).server;
        match known {
            Some(server) if server.serves(url) => Ok(server.clone()),
            _ => Ok(known.insert(Arc::new(Server::connect(url)?)).clone()),
        }
    }
}
