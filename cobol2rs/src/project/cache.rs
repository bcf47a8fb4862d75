//! One copy of the runtime's source for each version of it, in a place that never changes, so that cargo compiles it once.
//!
//! `runtime-HASH/` holds the source, the programs that are being built, and by default cargo's target folder. Builds
//! share a lock on `runtime-HASH.lock`, whose time says when the copy was last used.

use std::cmp::Reverse;
use std::env;
use std::fs::{self, File};
use std::path::{self, Path, PathBuf};
use std::time::{Duration, SystemTime};

use etcetera::BaseStrategy;
use xxhash_rust::xxh3::Xxh3;

use super::error::{Error, WithPath};
use super::{SCRATCH_PREFIX, create_parent, folder, runtime, scratch_in};

const PREFIX: &str = "runtime-";
const COPIES_KEPT: usize = 4;
/// No build lasts this long, so what is older was left by one that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(24 * 60 * 60);

/// The copy of this version's runtime. It is not pruned while this value lives.
#[derive(Debug)]
pub(super) struct CachedRuntime {
    pub folder: PathBuf,
    _lock: File,
}

impl CachedRuntime {
    pub fn open(cache: Option<&Path>) -> Result<Self, Error> {
        let cache =
            match cache.map(Into::into).or_else(|| env::var_os("COBOL2RS_CACHE")).filter(|cache| !cache.is_empty()) {
                Some(cache) => path::absolute(&cache).with_path("find", cache.as_ref())?,
                None => etcetera::choose_base_strategy().map_err(|_| Error::NoCache)?.cache_dir().join("cobol2rs"),
            };
        let files = runtime::files();
        let mut hasher = Xxh3::new();
        for (path, contents) in &files {
            hasher.update(format!("{path} {}\n", contents.len()).as_bytes());
            hasher.update(contents);
        }
        let folder = cache.join(format!("{PREFIX}{:016x}", hasher.digest()));

        let lock_path = folder.with_extension("lock");
        create_parent(&lock_path)?;
        let lock = File::create(&lock_path).with_path("write", &lock_path)?;
        // Without locks or times, building still works; the copy is only less safe from pruning.
        let _ = (lock.lock_shared(), lock.set_modified(SystemTime::now()));
        if !folder.exists() {
            // Another build may get there first, which is as good.
            folder::create(&files, &folder).or_else(|error| if folder.exists() { Ok(()) } else { Err(error) })?;
            prune(&cache);
        }
        for place in [&cache, &folder] {
            remove_entries(place, |name, path| name.starts_with(SCRATCH_PREFIX) && is_abandoned(path));
        }
        Ok(Self { folder, _lock: lock })
    }
}

/// Deletes the copies that were used least recently, unless a build is using them.
fn prune(cache: &Path) {
    let is_lock = |name: &str| {
        let hash = name.strip_prefix(PREFIX).and_then(|rest| rest.strip_suffix(".lock"));
        hash.is_some_and(|hash| hash.len() == 16 && hash.bytes().all(|byte| byte.is_ascii_hexdigit()))
    };
    let mut locks: Vec<PathBuf> = entries(cache).filter(|(name, _)| is_lock(name)).map(|(_, path)| path).collect();
    locks.sort_by_cached_key(|lock| Reverse(modified(lock)));
    for path in locks.iter().skip(COPIES_KEPT) {
        if let Ok(lock) = File::open(path)
            && lock.try_lock().is_ok()
            && let Ok(bin) = scratch_in(cache)
        {
            // Moved first, so that no build finds half a copy.
            let _ = (fs::rename(path.with_extension(""), bin.path().join("old")), fs::remove_file(path));
        }
    }
}

/// The names and paths in a folder; none if it cannot be read.
pub(super) fn entries(folder: &Path) -> impl Iterator<Item = (String, PathBuf)> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path()))
}

/// Tidies up as far as it can: what cannot be deleted is no reason to fail a build.
pub(super) fn remove_entries(folder: &Path, is_unwanted: impl Fn(&str, &Path) -> bool) {
    for (_, path) in entries(folder).filter(|(name, path)| is_unwanted(name, path)) {
        let _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path));
    }
}

pub(super) fn is_abandoned(path: &Path) -> bool {
    modified(path).and_then(|time| time.elapsed().ok()).is_some_and(|age| age > ABANDONED_AFTER)
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|metadata| metadata.modified()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pruning_spares_recent_copies_copies_in_use_and_other_files() {
        let cache = tempfile::tempdir().unwrap();
        fs::create_dir(cache.path().join("runtime-notes")).unwrap();
        let locks = [0, 1, 2, 3, 4, 5, 6].map(|number| {
            let folder = cache.path().join(format!("{PREFIX}{number:016x}"));
            fs::create_dir_all(folder.join("target")).unwrap();
            let lock = File::create(folder.with_extension("lock")).unwrap();
            lock.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(1000 * number)).unwrap();
            lock
        });
        locks[1].lock_shared().unwrap();
        prune(cache.path());
        let mut left: Vec<_> = entries(cache.path()).filter(|entry| entry.1.is_dir()).map(|entry| entry.0).collect();
        left.sort();
        assert_eq!(
            left.iter().map(|name| name.trim_start_matches(PREFIX).trim_start_matches('0')).collect::<Vec<_>>(),
            ["1", "3", "4", "5", "6", "notes"]
        );
    }
}
