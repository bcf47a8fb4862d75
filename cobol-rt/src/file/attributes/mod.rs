//! Files as the Burroughs B 1000 has them: a file is a record of attributes, which the program reads and changes.

mod messages;
mod naming;
mod ports;
mod table;

use std::collections::HashMap;
use std::time::SystemTime;

pub use table::{Changes, Values, described};

use super::state::State;
use super::{Closing, File, Host, Outcome, Status};
use crate::{Moment, Run};

/// A phrase of the next statement on a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phrase {
    Available,
    Locked,
    NoWait,
}

#[derive(Default)]
pub(super) struct Attributes {
    values: HashMap<String, String>,
    has_error: bool,
    phrase: Option<Phrase>,
    /// How a SORT closes the file after reading it, and after writing it.
    sort_closings: [Option<Closing>; 2],
    new_file: Option<naming::NewFile>,
    /// The file that was opened last, under its own name.
    place: Option<naming::Place>,
    is_crunched: bool,
    queue: Option<messages::SharedQueue>,
    port: Option<ports::Port>,
}

impl Attributes {
    fn get(&self, name: &str) -> &str {
        let default = || described(name).map_or("", |(values, _)| values.default_value());
        self.values.get(name).map_or_else(default, String::as_str)
    }

    fn number(&self, name: &str) -> Option<usize> {
        self.values.get(name)?.parse().ok().filter(|&number| number > 0)
    }

    pub fn is_audited(&self) -> bool {
        self.get("AUDITED") == "TRUE"
    }

    /// Whether the file carries messages, and so is read and written in any order.
    pub fn has_messages(&self) -> bool {
        matches!(self.get("KIND"), "QUEUE" | "REMOTE" | "PORT" | "ODT")
    }

    /// Ends a statement, and gives the status that the machine had for a failure.
    pub fn conclude(&mut self, failure: Option<Status>) -> Option<Status> {
        let waits = self.phrase.take() != Some(Phrase::NoWait);
        failure.map(|status| match status {
            Status::BAD_LENGTH => Status::LENGTH_OUT_OF_RANGE,
            Status::UNAVAILABLE => Status::OTHER_ERROR,
            Status::QUEUE_EMPTY | Status::QUEUE_FULL if waits => Status::OTHER_ERROR,
            other => other,
        })
    }
}

impl File {
    /// `VALUE OF name IS value`. A file with any attribute follows the B 1000's rules, and is found by its `TITLE`.
    #[must_use]
    pub fn with_attribute(self, name: &str, value: &str) -> File {
        self.state().attributes.get_or_insert_default().values.insert(name.into(), value.into());
        self
    }

    /// Says that a record of variable length starts with its length, in four digits. Otherwise they are hidden.
    #[must_use]
    pub fn with_own_length(self) -> File {
        self.state().description.has_own_length = true;
        self
    }

    /// `OPEN AVAILABLE`, for the statement that follows.
    pub fn if_available(&self) -> &File {
        self.with_phrase(Phrase::Available)
    }

    /// `WITH NO WAIT`, for the statement that follows.
    pub fn with_no_wait(&self) -> &File {
        self.with_phrase(Phrase::NoWait)
    }

    pub(super) fn with_phrase(&self, phrase: Phrase) -> &File {
        self.state().attributes.iter_mut().for_each(|attributes| attributes.phrase = Some(phrase));
        self
    }

    pub(crate) fn set_sort_closing(&self, is_given: bool, how: &str) {
        let ways = [
            ("LOCK", Closing::Lock),
            ("CRUNCH", Closing::Crunch),
            ("RELEASE", Closing::Release),
            ("PURGE", Closing::Purge),
        ];
        let closing = ways.into_iter().find(|way| way.0 == how).map_or(Closing::Save, |way| way.1);
        self.state()
            .attributes
            .iter_mut()
            .for_each(|attributes| attributes.sort_closings[usize::from(is_given)] = Some(closing));
    }

    pub(crate) fn change_attribute(&self, name: &str, value: &str) {
        let state = &mut *self.state();
        let Some(attributes) = &mut state.attributes else { return };
        let is_allowed = described(name).is_some_and(|(values, changes)| {
            let is_due = changes == Changes::Always || changes == Changes::Closed && state.open.is_none();
            is_due && values.allow(value) && (name != "FRAMESIZE" || value == "8")
        });
        attributes.has_error = !is_allowed;
        if is_allowed {
            attributes.values.insert(name.into(), value.into());
        }
    }

    pub(crate) fn attribute(&self, run: &Run, name: &str, subfile: i64) -> String {
        let state = &mut *self.state();
        let record = state.open.as_ref().map_or(0, |open| open.records.number());
        let size = state.open.as_mut().and_then(|open| open.records.buffer()?.size().ok()).unwrap_or(0);
        let Some(attributes) = &state.attributes else { return String::new() };
        let longest = attributes.number("MAXRECSIZE").unwrap_or(state.description.lengths.most);
        let block = attributes.number("BLOCKSIZE").unwrap_or(longest);
        let flag = |flag: bool| if flag { "TRUE" } else { "FALSE" }.to_string();
        let queue = attributes.queue.as_ref().filter(|_| state.open.is_some());
        match name {
            _ if let Some(value) = attributes.port.as_ref().and_then(|port| port.attribute(name, subfile)) => value,
            "YOURNAME" if let Some(name) = attributes.values.get(&format!("YOURNAME {subfile}")) => name.clone(),
            "ATTERR" => flag(attributes.has_error),
            "OPEN" => flag(state.open.is_some()),
            "RECORD" | "LASTSUBFILE" => record.to_string(),
            "NEXTRECORD" => (record + 1).to_string(),
            "LASTRECORD" => (size / longest as u64).to_string(),
            "BLOCK" => record.unsigned_abs().div_ceil((block / longest).max(1) as u64).to_string(),
            "BLOCKSIZE" | "CURRENTBLOCK" => block.to_string(),
            "MAXRECSIZE" => longest.to_string(),
            "CENSUS" => queue.map_or(0, |queue| messages::census(queue, subfile)).to_string(),
            "MAXCENSUS" if let Some(queue) = queue => messages::capacity(queue).to_string(),
            "CREATIONDATE" => state.changed(run).map_or("0".into(), |time| julian(Moment::new(time, 0))),
            "USEDATE" => julian(run.now()),
            _ if attributes.values.contains_key(name) => attributes.get(name).into(),
            "TITLE" | "INTNAME" => attributes.internal_name(&state.description).into(),
            "MINRECSIZE" => state.description.lengths.least.to_string(),
            "OPTIONAL" => flag(state.description.is_optional),
            "FRAMESIZE" => "8".into(),
            "MAXSTATIONS" | "MAXSUBFILES" | "LASTSTATION" => "1".into(),
            _ => attributes.get(name).into(),
        }
    }

    /// `READ-OK`, or `WRITE-OK`.
    pub(crate) fn is_ready(&self, to_write: bool, subfile: i64) -> bool {
        let state = self.state();
        let queue = state.attributes.as_ref().and_then(|attributes| attributes.queue.as_ref());
        state.open.is_some() && queue.is_none_or(|queue| messages::is_ready(queue, to_write, subfile))
    }

    pub(crate) fn seek(&self, number: i64) {
        self.state().open.iter_mut().for_each(|open| open.seek(number));
    }

    /// Whether the file is open, or is new and has not been given its name yet.
    pub(crate) fn is_in_use(&self) -> bool {
        let state = self.state();
        state.open.is_some() || state.attributes.as_ref().is_some_and(|it| it.new_file.is_some())
    }

    /// Closes the file as the run ends. A new one is saved.
    pub(crate) fn close_at_end(&self) -> Outcome {
        let mut state = self.state();
        let attempt = if state.open.is_some() { state.close(None) } else { Ok(Status::SUCCESS) };
        let attempt = attempt.and_then(|status| state.dispose(Some(Closing::Save)).map(|()| status));
        state.conclude(attempt)
    }
}

impl State {
    /// When the file was last written.
    fn changed(&self, host: &impl Host) -> Option<SystemTime> {
        host.file_system().facts(self.path.as_deref()?).ok()?.modified
    }
}

/// YYDDD.
fn julian(moment: Moment) -> String {
    moment.day_digits().split_off(2)
}
