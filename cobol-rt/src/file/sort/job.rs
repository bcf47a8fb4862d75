//! One SORT or MERGE statement, from its first record to its last.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::batch::Batch;
use super::key::Keys;
use super::runs::{Merge, Runs};
use crate::file::description::Lengths;
use crate::file::error::{Attempt, Failure};
use crate::file::names::setting;
use crate::file::{FileSystem, Host, Status};

const DEFAULT_BUDGET: usize = 256 << 20;
const LEAST_BUDGET: usize = 64 << 10;

pub(super) struct Job {
    pub keys: Keys,
    batch: Batch,
    phase: Phase,
    budget: usize,
    system: Arc<dyn FileSystem>,
    /// Where the work file goes.
    pub folder: Arc<Path>,
}

enum Phase {
    Taking(Option<Runs>),
    /// All the records fit in memory, and so many have been returned.
    Returning(usize),
    Merging(Merge),
}

impl Job {
    pub fn new(host: &impl Host, lengths: Lengths, keys: Keys) -> Attempt<Job> {
        let budget = match setting(host, "COB_SORT_MEMORY") {
            None => DEFAULT_BUDGET,
            Some(text) => text.to_str().and_then(parse_size).ok_or_else(|| {
                let cause = format!("COB_SORT_MEMORY is {text:?}, and not a size such as 256M");
                Failure::because(Status::PERMANENT_ERROR, cause)
            })?,
        };
        let folder = ["TMPDIR", "TMP", "TEMP"].into_iter().find_map(|name| setting(host, name));
        Ok(Job {
            batch: Batch::new(lengths, keys.width),
            keys,
            phase: Phase::Taking(None),
            budget: budget.max(LEAST_BUDGET),
            system: host.file_system(),
            folder: folder.map_or_else(std::env::temp_dir, PathBuf::from).into(),
        })
    }

    #[inline]
    pub fn is_taking(&self) -> bool {
        matches!(self.phase, Phase::Taking(_))
    }

    #[inline]
    pub fn push(&mut self, record: &[u8]) -> Attempt<()> {
        if self.batch.fills(self.budget) {
            let runs = self.spill()?;
            self.phase = Phase::Taking(Some(runs));
        }
        self.batch.push(record, &mut self.keys);
        Ok(())
    }

    /// Ends the input, if it has not ended.
    #[inline]
    pub fn finish(&mut self, lengths: Lengths) -> Attempt<()> {
        match self.phase {
            Phase::Taking(None) => {
                self.batch.sort();
                self.phase = Phase::Returning(0);
            }
            Phase::Taking(Some(_)) => {
                let runs = self.spill()?;
                self.batch = Batch::new(lengths, 0);
                self.phase = Phase::Merging(runs.merge(self.keys.width, self.budget)?);
            }
            Phase::Returning(_) | Phase::Merging(_) => {}
        }
        Ok(())
    }

    /// The next record in order, once the input has ended.
    #[inline]
    pub fn next(&mut self) -> Attempt<Option<&[u8]>> {
        match &mut self.phase {
            Phase::Returning(count) if *count < self.batch.len() => {
                self.batch.look_ahead(*count);
                *count += 1;
                Ok(Some(self.batch.get(*count - 1).1))
            }
            Phase::Merging(merge) => merge.next(),
            Phase::Taking(_) | Phase::Returning(_) => Ok(None),
        }
    }

    /// Moves the records in memory to the work file.
    fn spill(&mut self) -> Attempt<Runs> {
        let mut runs = match std::mem::replace(&mut self.phase, Phase::Taking(None)) {
            Phase::Taking(Some(runs)) => runs,
            _ => Runs::new(self.system.work_file(&self.folder).map_err(|error| match Failure::from(error) {
                failure if failure.status == Status::FULL => failure,
                failure => failure.with_status(Status::PERMANENT_ERROR),
            })?),
        };
        self.batch.sort();
        runs.add(&self.batch)?;
        self.batch.clear();
        Ok(runs)
    }
}

/// Reads a number of bytes, with an optional K, M or G.
fn parse_size(text: &str) -> Option<usize> {
    let text = text.trim();
    let (digits, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let power = ["", "K", "M", "G"].iter().position(|name| name.eq_ignore_ascii_case(unit.trim_start()))?;
    Some(digits.parse::<usize>().ok()?.saturating_mul(1 << (10 * power)))
}
