//! The record area of a communication description, and the fields in it.

use std::ops::Range;

use super::Refusal;
use crate::{Moment, Text};

/// The record area of a `CD`. A field that lies beyond its end reads as blank, and is not written.
#[derive(Debug)]
pub enum Cd<'a> {
    /// `FOR INPUT`: 87 bytes.
    Input(&'a mut [u8]),
    /// `FOR OUTPUT`: 10 bytes, and 13 for each destination.
    Output(&'a mut [u8]),
    /// `FOR I-O`: 33 bytes.
    InputOutput(&'a mut [u8]),
}

#[derive(Clone, Copy)]
pub(super) enum Item {
    /// The queue at level 0, and then its three sub-queues.
    Queue(usize),
    Date,
    Time,
    /// `SYMBOLIC SOURCE`, or `SYMBOLIC TERMINAL`.
    Terminal,
    TextLength,
    EndKey,
    Status,
    MessageCount,
    DestinationCount,
    ErrorKey(usize),
    Destination(usize),
}

const LEVELS: usize = 4;
const OUTPUT_HEADER: usize = 10;
const OUTPUT_ENTRY: usize = 13;

/// The values of `STATUS KEY`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Done = 0,
    Disabled = 10,
    Unchanged = 15,
    Unknown = 20,
    UnknownSource = 21,
    BadDestinationCount = 30,
    BadPassword = 40,
    BadTextLength = 50,
    NothingToSend = 60,
    Full = 65,
    NothingToPurge = 70,
    Several = 80,
}

impl Status {
    fn error_key(self) -> usize {
        match self {
            Self::Unknown => 1,
            Self::Disabled => 2,
            Self::NothingToPurge => 4,
            Self::Unchanged => 5,
            Self::Full => 6,
            _ => 0,
        }
    }
}

impl From<Refusal> for Status {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Unknown => Self::Unknown,
            Refusal::Unchanged => Self::Unchanged,
            Refusal::Password => Self::BadPassword,
            Refusal::Full => Self::Full,
        }
    }
}

impl Cd<'_> {
    fn place(&self, item: Item) -> Option<Range<usize>> {
        let (start, length) = match (self, item) {
            (Self::Input(_), Item::Queue(level)) => (12 * level, 12),
            (Self::Input(_), Item::Date) => (48, 6),
            (Self::Input(_), Item::Time) => (54, 8),
            (Self::Input(_), Item::Terminal) => (62, 12),
            (Self::Input(_), Item::TextLength) => (74, 4),
            (Self::Input(_), Item::EndKey) => (78, 1),
            (Self::Input(_), Item::Status) => (79, 2),
            (Self::Input(_), Item::MessageCount) => (81, 6),
            (Self::Output(_), Item::DestinationCount) => (0, 4),
            (Self::Output(_), Item::TextLength) => (4, 4),
            (Self::Output(_), Item::Status) => (8, 2),
            (Self::Output(_), Item::ErrorKey(index)) => (OUTPUT_HEADER + OUTPUT_ENTRY * index, 1),
            (Self::Output(_), Item::Destination(index)) => (OUTPUT_HEADER + OUTPUT_ENTRY * index + 1, 12),
            (Self::InputOutput(_), Item::Date) => (0, 6),
            (Self::InputOutput(_), Item::Time) => (6, 8),
            (Self::InputOutput(_), Item::Terminal) => (14, 12),
            (Self::InputOutput(_), Item::TextLength) => (26, 4),
            (Self::InputOutput(_), Item::EndKey) => (30, 1),
            (Self::InputOutput(_), Item::Status) => (31, 2),
            _ => return None,
        };
        Some(start..start + length)
    }

    fn get(&self, item: Item) -> &[u8] {
        let (Self::Input(area) | Self::Output(area) | Self::InputOutput(area)) = self;
        self.place(item).and_then(|place| area.get(place)).unwrap_or_default()
    }

    fn get_mut(&mut self, item: Item) -> &mut [u8] {
        let place = self.place(item);
        let (Self::Input(area) | Self::Output(area) | Self::InputOutput(area)) = self;
        place.and_then(|place| area.get_mut(place)).unwrap_or_default()
    }

    pub(super) fn name(&self, item: Item) -> String {
        String::from_utf8_lossy(self.get(item)).trim_end_matches([' ', '\0']).to_owned()
    }

    /// `None` unless the field holds digits only.
    pub(super) fn number(&self, item: Item) -> Option<usize> {
        let step = |value: usize, digit: &u8| digit.is_ascii_digit().then(|| value * 10 + usize::from(digit - b'0'));
        self.get(item).iter().try_fold(0, step)
    }

    pub(super) fn set(&mut self, item: Item, text: &str) {
        Text::new_mut(self.get_mut(item)).set(text);
    }

    /// A value too large for the field becomes all nines.
    pub(super) fn set_number(&mut self, item: Item, value: usize) {
        let width = self.get(item).len();
        self.set(item, &format!("{:0width$}", value.min(10usize.pow(width as u32) - 1)));
    }

    pub(super) fn set_status(&mut self, status: Status) {
        self.set_number(Item::Status, status as usize);
    }

    pub(super) fn set_moment(&mut self, moment: Moment) {
        self.set(Item::Date, &moment.date_digits()[2..]);
        self.set(Item::Time, &moment.time_digits());
    }

    /// The full name of the queue to receive from, which is the terminal's in an I-O description.
    ///
    /// # Errors
    /// If there is none, or a level is named below one that is blank.
    pub(super) fn queue(&self) -> Result<String, Refusal> {
        let mut levels: Vec<_> = match self {
            Self::InputOutput(_) => vec![self.name(Item::Terminal)],
            _ => (0..LEVELS).map(|level| self.name(Item::Queue(level))).collect(),
        };
        while levels.pop_if(|name| name.is_empty()).is_some() {}
        if levels.is_empty() || levels.iter().any(String::is_empty) {
            Err(Refusal::Unknown)
        } else {
            Ok(levels.join("."))
        }
    }

    pub(super) fn set_queue(&mut self, name: &str) {
        if let Self::InputOutput(_) = self {
            return self.set(Item::Terminal, name);
        }
        let mut names = name.splitn(LEVELS, '.');
        for level in 0..LEVELS {
            self.set(Item::Queue(level), names.next().unwrap_or_default());
        }
    }

    /// Acts on each destination, and sets its error key and the status that sums them up.
    pub(super) fn for_destinations(&mut self, mut act: impl FnMut(String) -> Status) {
        let names: Vec<_> = match &*self {
            Self::Output(area) => {
                let room = area.len().saturating_sub(OUTPUT_HEADER) / OUTPUT_ENTRY;
                let count = self.number(Item::DestinationCount).filter(|&count| count <= room).unwrap_or(0);
                (0..count).map(|index| self.name(Item::Destination(index))).collect()
            }
            Self::InputOutput(_) => vec![self.name(Item::Terminal)],
            Self::Input(_) => Vec::new(),
        };
        let mut overall = if names.is_empty() { Status::BadDestinationCount } else { Status::Done };
        for (index, name) in names.into_iter().enumerate() {
            let status = act(name);
            self.set_number(Item::ErrorKey(index), status.error_key());
            if status != Status::Done {
                overall = if overall == Status::Done || overall == status { status } else { Status::Several };
            }
        }
        self.set_status(overall);
    }
}
