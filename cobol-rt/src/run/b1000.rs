//! What the statements of Burroughs B 1000 COBOL ask of the run unit.

use super::{Run, fault};
use crate::file::File;
use crate::function::calendar;
use crate::{Alphanumeric, Numeric, TextBuf};

/// Something that a `WAIT` waits for.
pub(super) enum Event {
    Seconds(crate::Number),
    Operator,
    Known(bool),
}

impl Run {
    /// `ACCEPT ... FROM TODAYS-DATE`: MMDDYY.
    pub fn todays_date(&self) -> TextBuf {
        let date = self.now().date_digits();
        format!("{}{}", &date[4..8], &date[2..4]).into()
    }

    /// `ACCEPT ... FROM TODAYS-NAME`: the day of the week, in capitals.
    pub fn todays_name(&self) -> TextBuf {
        let name = calendar::name(calendar::WEEKDAYS, calendar::weekday(self.now().day) % 7);
        format!("{:9}", name.to_ascii_uppercase()).into()
    }

    /// `ACCEPT ... FROM TIMER`: the tenths of a second since midnight, in ten digits.
    pub fn timer(&self) -> TextBuf {
        let now = self.now();
        format!("{:010}", now.second * 10 + now.nanosecond / 100_000_000).into()
    }

    /// `STRING text FOR count`: at most that many characters.
    pub fn first_characters(&self, text: impl Alphanumeric, count: impl Numeric) -> TextBuf {
        let text = text.characters();
        text[..count.int().clamp(0, text.len() as i64) as usize].to_vec().into()
    }

    /// The title of a code file, without its ` ON family`.
    pub fn code_file(&self, title: impl Alphanumeric) -> TextBuf {
        let title = title.characters();
        title[..memchr::memmem::find(title, b" ON ").unwrap_or(title.len())].to_vec().into()
    }

    /// Ends the run if `divisor` is zero, as a division with no `SIZE ERROR` does.
    #[track_caller]
    pub fn require_divisor(&self, divisor: impl Numeric) {
        if divisor.number() == 0 {
            fault::raise("division by zero".into(), None);
        }
    }

    /// Adds a time to the events of the next [`wait_for_event`](Self::wait_for_event).
    pub fn await_seconds(&mut self, seconds: impl Numeric) {
        self.events.push(Event::Seconds(seconds.number()));
    }

    /// Adds `ODT-INPUT-PRESENT`. It comes true if nothing else can, and the `ACCEPT` after it does the waiting.
    pub fn await_operator(&mut self) {
        self.events.push(Event::Operator);
    }

    /// Adds `READ-OK`. Subfile 0 stands for any.
    pub fn await_record(&mut self, file: &File, subfile: impl Numeric) {
        self.events.push(Event::Known(file.is_ready(false, subfile.int())));
    }

    /// Adds `WRITE-OK`. Subfile 0 stands for any.
    pub fn await_room(&mut self, file: &File, subfile: impl Numeric) {
        self.events.push(Event::Known(file.is_ready(true, subfile.int())));
    }

    /// Adds an event of a port, given the value of its attribute.
    pub fn await_attribute(&mut self, value: impl Alphanumeric) {
        self.events.push(Event::Known(value.characters() == b"TRUE"));
    }

    /// `CHANGE ATTRIBUTE YOURNAME` of one subfile of a port.
    pub fn change_your_name(&self, file: &File, subfile: impl Numeric, name: impl Alphanumeric) {
        file.change_your_name(subfile.int(), &self.string_of(&name));
    }

    /// `WAIT`: the number of the first event that is true, looking from number `start` and round again.
    #[track_caller]
    pub fn wait_for_event(&mut self, start: impl Numeric) -> i64 {
        let (events, start) = (std::mem::take(&mut self.events), start.int());
        if !(1..=events.len() as i64).contains(&start) {
            fault::out_of_range("WAIT USING", start, 1, events.len());
        }
        let in_turn = events.iter().zip(1..).cycle().skip(start as usize - 1).take(events.len());
        let delay = |event: &Event| match event {
            Event::Known(true) => Some(0),
            Event::Seconds(seconds) => Some(u8::from(*seconds > 0)),
            Event::Operator => Some(2),
            Event::Known(false) => None,
        };
        match in_turn.filter(|(event, _)| delay(event).is_some()).min_by_key(|(event, _)| delay(event)) {
            Some((Event::Seconds(seconds), number)) if *seconds > 0 => {
                self.wait(seconds);
                number
            }
            Some((_, number)) => number,
            None => {
                fault::raise("this WAIT would never end: nothing else runs that could make an event true".into(), None)
            }
        }
    }

    /// `ATTRIBUTE name OF file`, for one that is text or a mnemonic. Subfile 0 stands for the whole file.
    pub fn attribute(&self, file: &File, name: &str, subfile: impl Numeric) -> TextBuf {
        self.machine.charset.from_utf8(file.attribute(self, name, subfile.int()).as_bytes()).to_vec().into()
    }

    /// `ATTRIBUTE name OF file`, for one that is a number.
    pub fn numeric_attribute(&self, file: &File, name: &str, subfile: impl Numeric) -> i64 {
        file.attribute(self, name, subfile.int()).parse().unwrap_or(0)
    }

    /// `CHANGE ATTRIBUTE`. A change that cannot be made is ignored, and sets `ATTERR`.
    pub fn change_attribute(&self, file: &File, name: &str, value: impl Alphanumeric) {
        file.change_attribute(name, &self.string_of(&value));
    }

    /// `CHANGE ATTRIBUTE`, for one that is a number.
    pub fn change_numeric_attribute(&self, file: &File, name: &str, value: impl Numeric) {
        file.change_attribute(name, &value.int().to_string());
    }

    /// Says how the next `SORT` or `MERGE` closes its `USING` or `GIVING` file: `SAVE`, `LOCK`, `CRUNCH`, `RELEASE` or `PURGE`.
    pub fn close_after_sort(&self, file: &File, role: &str, how: &str) {
        file.set_sort_closing(role == "GIVING", how);
    }

    /// What a MOVE of `text` gives a receiver that starts `distance` bytes into it, on a machine that moves three
    /// bytes at a time from the left.
    pub fn smeared(&self, text: impl Alphanumeric, distance: impl Numeric) -> TextBuf {
        let mut moved = text.characters().to_vec();
        if let Ok(distance @ 1..) = usize::try_from(distance.int()) {
            for index in (distance..moved.len()).filter(|index| index % 3 < distance) {
                moved[index] = moved[index - distance];
            }
        }
        moved.into()
    }

    /// `SEEK`: the next `READ` in order gives the record of this number.
    pub fn seek(&self, file: &File, number: impl Numeric) {
        file.seek(number.int());
    }
}
