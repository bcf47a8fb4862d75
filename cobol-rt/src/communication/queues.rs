//! Messages, and what a message control system must do with them.

use crate::Moment;
use crate::file::Advance;

/// The `ADVANCING` phrase of a `SEND` statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advancing {
    /// The segment is shown, and then the device moves on.
    Before(Advance),
    /// The device moves on, and then the segment is shown.
    After(Advance),
}

/// A part of a message, such as one line on a terminal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Segment {
    /// The characters.
    pub text: Vec<u8>,
    /// Where the sender wants it on a page.
    pub advancing: Option<Advancing>,
}

/// A whole message.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    /// The text, in order.
    pub segments: Vec<Segment>,
    /// Whether it is the last of a group of messages.
    pub ends_group: bool,
    /// The terminal that it came from; empty if there is none.
    pub source: String,
    /// When it was complete. With `None`, the receiver sees the time of its `RECEIVE`.
    pub completed: Option<Moment>,
}

impl Message {
    /// A message of one segment.
    pub fn new(text: impl Into<Vec<u8>>) -> Self {
        Self { segments: vec![Segment { text: text.into(), advancing: None }], ..Self::default() }
    }

    /// The characters of all the segments.
    pub fn text(&self) -> Vec<u8> {
        self.segments.iter().flat_map(|segment| &segment.text).copied().collect()
    }
}

/// What `ENABLE` and `DISABLE` act on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Line {
    /// The way into a queue and its sub-queues, from every source.
    Queue(String),
    /// The way from a terminal to every queue.
    Source(String),
    /// The way to a destination.
    Destination(String),
}

/// What becomes of a message that a destination accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    /// It goes on its way.
    Open,
    /// It is kept until the destination is enabled: status 10.
    Held,
}

/// Why the queues did nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// There is no such queue, destination or source: status 20, or 21 for a source.
    Unknown,
    /// The line is already enabled, or disabled: status 15.
    Unchanged,
    /// The password is wrong: status 40.
    Password,
    /// The destination has no room: status 65.
    Full,
}

/// A message control system.
///
/// Names come without the spaces at their ends. A sub-queue's name follows its queue's after a period, as in
/// `ORDERS.NORTH`, and to name a queue is to name all its sub-queues too.
pub trait Queues: Send {
    /// What would become of a message for `destination`. It is asked when a program sends part of one.
    ///
    /// # Errors
    /// If the destination is unknown.
    fn delivery(&self, destination: &str) -> Result<Delivery, Refusal>;

    /// Accepts a message.
    ///
    /// # Errors
    /// If the destination is unknown or full.
    fn send(&mut self, destination: &str, message: Message) -> Result<Delivery, Refusal>;

    /// Takes the next message, with the full name of the queue that it was in. With `None` the program has no data.
    ///
    /// # Errors
    /// If the queue is unknown.
    fn receive(&mut self, queue: &str) -> Result<Option<(String, Message)>, Refusal>;

    /// The number of messages that can be received.
    ///
    /// # Errors
    /// If the queue is unknown.
    fn count(&self, queue: &str) -> Result<usize, Refusal>;

    /// Enables or disables a line. `key` is the statement's password.
    ///
    /// # Errors
    /// If the line is unknown or already in that state, or the password is wrong.
    fn switch(&mut self, line: Line, enabled: bool, key: Option<&[u8]>) -> Result<(), Refusal>;

    /// The queue whose message the program was started for, if there is one.
    fn initial(&self) -> Option<String> {
        None
    }

    /// Called by [`Run::reset`](crate::Run::reset).
    fn reset(&mut self) {}
}

/// Whether `name` is `queue` or one of its sub-queues.
pub(super) fn is_within(name: &str, queue: &str) -> bool {
    name.strip_prefix(queue).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
