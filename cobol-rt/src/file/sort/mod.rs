//! SORT and MERGE.

mod batch;
mod job;
mod key;
mod runs;
mod spill;

use std::fmt;
use std::sync::Arc;

pub use key::SortKey;

use super::description::Lengths;
use super::error::{Attempt, Failure};
use super::records::copy_padded;
use super::{File, FileError, Host, Mode, Outcome, Status};
use job::Job;
use key::Keys;

/// The bytes of a record number of eight digits.
const TAG_SIZE: usize = 4;

/// An SD: the work file of SORT and MERGE statements.
///
/// A statement is [`begin`](Sort::begin), its input, its output, and [`end`](Sort::end). Records with equal keys keep
/// their order, so a MERGE is a sort of its input files, taken in turn.
///
/// If the work file fails, its space is freed at once, and every later step of the statement gives the same error.
pub struct Sort {
    name: Arc<str>,
    lengths: Lengths,
    /// `None` between statements.
    job: Option<Result<Job, FileError>>,
    record_length: usize,
    /// In a sort that gives record numbers, the last one used.
    tag: Option<u32>,
}

impl Sort {
    /// `name` is the COBOL name, for messages, and `length` is that of the largest record.
    pub fn new(name: &str, length: usize) -> Sort {
        Sort { name: name.into(), lengths: Lengths::fixed(length), job: None, record_length: 0, tag: None }
    }

    /// Lets records be as short as `least`.
    #[must_use]
    pub fn varying_from(self, least: usize) -> Sort {
        Sort { lengths: self.lengths.varying_from(least), ..self }
    }

    /// Begins a statement with its keys, the most significant first.
    pub fn begin(&mut self, host: &impl Host, keys: impl IntoIterator<Item = SortKey>) {
        self.start(host, keys.into_iter().collect(), None);
    }

    /// `TAG-KEY`: begins a statement that gives the number of each input record, from 1, as a B 1000 `9(8) COMP`.
    pub fn begin_with_tags(&mut self, host: &impl Host, keys: impl IntoIterator<Item = SortKey>) {
        self.start(host, keys.into_iter().collect(), Some(0));
    }

    fn start(&mut self, host: &impl Host, keys: Vec<SortKey>, tag: Option<u32>) {
        self.tag = tag;
        let job = Job::new(host, self.sorted_lengths(), Keys::new(keys));
        self.job = Some(job.map_err(|failure| FileError::new(&self.name, None, failure)));
    }

    /// Ends a statement whose `KEY AREA` has [described](SortKey::described) no key, with status 94.
    pub fn require_keys(&mut self) -> Outcome {
        if self.step(Status::NOT_OPEN_TO_WRITE, |job| Ok(job.keys.width > 0))? {
            return Ok(Status::SUCCESS);
        }
        self.end();
        let failure = Failure::because(Status::PERMANENT_ERROR, "the KEY AREA describes no key");
        Err(FileError::new(&self.name, None, failure).seen_as(Status::QUEUE_EMPTY))
    }

    /// The lengths of the records as they are sorted. A tag follows its record.
    fn sorted_lengths(&self) -> Lengths {
        if self.tag.is_some() { Lengths::fixed(self.lengths.most + TAG_SIZE) } else { self.lengths }
    }

    fn release_tagged(&mut self, record: &[u8], tag: u32) -> Outcome {
        let mut tagged = vec![0; self.lengths.most];
        copy_padded(record, &mut tagged);
        let pairs = [1_000_000, 10_000, 100, 1].map(|unit| (tag / unit % 100) as u8);
        tagged.extend(pairs.map(|pair| cobol_picture::Charset::EbcdicB1000.held(pair / 10 * 16 + pair % 10)));
        self.tag = Some(tag);
        self.release(&tagged)
    }

    /// `COLLATING SEQUENCE`: the rank of each byte in the text keys. Call it after `begin`, before any input.
    pub fn collate(&mut self, weights: &[u8; 256]) {
        if let Some(Ok(job)) = &mut self.job {
            job.keys.weights = Some(Box::new(*weights));
        }
    }

    /// `RELEASE`. The record is padded with spaces or cut to a length that the SD allows.
    pub fn release(&mut self, record: &[u8]) -> Outcome {
        if !matches!(&self.job, Some(Ok(job)) if job.is_taking()) {
            return Err(self.refusal(Status::NOT_OPEN_TO_WRITE));
        }
        self.step(Status::NOT_OPEN_TO_WRITE, |job| job.push(record))?;
        self.record_length = self.lengths.fit(record.len());
        Ok(Status::SUCCESS)
    }

    /// `RELEASE` of a record whose length is in a DEPENDING ON item.
    pub fn release_length(&mut self, area: &[u8], length: i64) -> Outcome {
        self.release(&area[..length.clamp(0, area.len() as i64) as usize])
    }

    /// `USING`: opens a file, releases all its records and closes it.
    pub fn take_from(&mut self, host: &mut impl Host, file: &File, assigned: impl AsRef<[u8]>) -> Outcome {
        file.open(host, Mode::Input, assigned)?;
        let mut area = vec![0; file.state().description.lengths.most];
        let taken = loop {
            let read = {
                let mut state = file.state();
                state.read(&mut area, super::records::Direction::Forward).map(|_| state.record_length)
            };
            let released = read.and_then(|length| match self.tag {
                Some(last) => self.release_tagged(&area[..length], last.wrapping_add(1)),
                None => self.release(&area[..length]),
            });
            match released {
                Ok(_) => {}
                Err(error) if *error.status() == Status::AT_END => break Ok(Status::SUCCESS),
                Err(error) => break Err(error),
            }
        };
        close_after(taken, file)
    }

    /// `GIVING`: writes the sorted records to each file, given with its assigned name, and closes them.
    ///
    /// No file is opened until the records are in order, so one of them may be an input too. Records are padded with
    /// spaces or cut to fit each file.
    pub fn give_to(&mut self, host: &mut impl Host, files: &[(&File, &[u8])]) -> Outcome {
        self.step(Status::NOT_OPEN_TO_READ, Job::finish)?;
        let mut outputs = Vec::new();
        let opened = files.iter().try_for_each(|&(file, assigned)| {
            file.open(host, Mode::Output, assigned)?;
            let description = &file.state().description;
            outputs.push((file, description.lengths));
            Ok(())
        });
        let given = opened.and_then(|()| self.write_all(&outputs));
        self.end();
        outputs.iter().fold(given, |outcome, (file, _)| close_after(outcome, file))
    }

    fn write_all(&mut self, outputs: &[(&File, Lengths)]) -> Outcome {
        let mut padded = Vec::new();
        let start = if self.tag.is_some() { self.lengths.most } else { 0 };
        let mut write = |record: &[u8]| {
            let record = &record[start..];
            outputs.iter().try_for_each(|(file, lengths)| {
                let length = lengths.fit(record.len());
                let record = record.get(..length).unwrap_or_else(|| {
                    padded.resize(length, b' ');
                    copy_padded(record, &mut padded);
                    &padded
                });
                file.write(record).map(drop)
            })
        };
        while let Some(written) = self.step(Status::NOT_OPEN_TO_READ, |job| Ok(job.next()?.map(&mut write)))? {
            written?;
        }
        Ok(Status::SUCCESS)
    }

    /// `RETURN`: copies the next record in order to the area, padded with spaces. Status 10 says that there is none.
    pub fn next(&mut self, area: &mut [u8]) -> Outcome {
        let room = self.lengths.most.min(area.len());
        let length = self.step(Status::NOT_OPEN_TO_READ, |job| {
            job.finish()?;
            Ok(job.next()?.inspect(|record| copy_padded(record, &mut area[..room])).map(<[u8]>::len))
        })?;
        self.record_length = length.ok_or_else(|| self.refusal(Status::AT_END))?;
        Ok(Status::SUCCESS)
    }

    /// The length of the record last released or returned.
    pub fn record_length(&self) -> usize {
        self.record_length
    }

    /// Ends the statement, and frees its memory and work file. Dropping the `Sort` does so too.
    pub fn end(&mut self) {
        self.job = None;
    }

    /// Runs a step of the statement under way. If there is none, that gives the status `idle`.
    #[inline]
    fn step<T>(&mut self, idle: Status, action: impl FnOnce(&mut Job) -> Attempt<T>) -> Result<T, FileError> {
        if let Some(Ok(job)) = &mut self.job {
            match action(job) {
                Ok(value) => return Ok(value),
                Err(failure) => self.job = Some(Err(FileError::new(&self.name, Some(&job.folder), failure))),
            }
        }
        Err(self.refusal(idle))
    }

    /// The error that ended the statement, or else one with this status.
    fn refusal(&self, status: Status) -> FileError {
        match &self.job {
            Some(Err(error)) => error.clone(),
            _ => FileError::new(&self.name, None, status.into()),
        }
    }
}

/// Closes a file and gives the first error. The file still knows its mode then, for the choice of a USE procedure.
fn close_after(outcome: Outcome, file: &File) -> Outcome {
    let outcome = outcome.and(file.close());
    file.state().has_failed = outcome.is_err();
    outcome
}

impl fmt::Debug for Sort {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Sort").field("name", &self.name).finish_non_exhaustive()
    }
}
