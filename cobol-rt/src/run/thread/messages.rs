//! `SEND`, `RECEIVE` and `WAIT`.

use std::time::{Duration, Instant};

use super::{Threads, current};
use crate::{Alphanumeric, Numeric, Run, TextBuf};

/// What stands for a handle where any thread will do.
pub fn any() -> i64 {
    -1
}

/// The thread that the running one has last started, heard from or been started by.
pub fn last(run: &Run) -> i64 {
    run.threads.current().last
}

/// The outcome of a `RECEIVE` or a `WAIT`.
#[derive(Default)]
pub struct Message {
    text: Option<Vec<u8>>,
    sender: i64,
    is_late: bool,
}

impl Message {
    /// Whether there is a message.
    pub fn has_arrived(&self) -> bool {
        self.text.is_some()
    }

    /// Whether a thread has sent it, or has ended.
    pub fn has_sender(&self) -> bool {
        self.sender != 0
    }

    /// That thread.
    pub fn sender(&self) -> i64 {
        self.sender
    }

    /// The text.
    pub fn text(&self) -> TextBuf {
        self.text.clone().unwrap_or_default().into()
    }

    /// Its length.
    pub fn size(&self) -> usize {
        self.text.as_ref().map_or(0, Vec::len)
    }

    /// `00`, or `04` if the text is longer than `room`, `10` if no thread can send one, and `99` if time ran out.
    pub fn status(&self, room: impl Numeric) -> TextBuf {
        match &self.text {
            Some(text) if (1..text.len() as i64).contains(&room.int()) => "04",
            Some(_) => "00",
            None if self.is_late => "99",
            None => "10",
        }
        .into()
    }
}

impl Threads {
    fn waiting_from(&self, sender: i64) -> Option<usize> {
        self.current().mail.iter().position(|message| sender == any() || message.0 == sender)
    }

    /// The first message for any thread that the current one may take.
    fn unclaimed_from(&self, sender: i64) -> Option<usize> {
        let own = self.current().handle;
        self.unclaimed.iter().position(|message| message.0 != own && (sender == any() || message.0 == sender))
    }

    fn can_send(&self, sender: i64) -> bool {
        self.list.iter().skip(1).any(|it| !it.has_ended && !it.is_stopped && (sender == any() || it.handle == sender))
    }
}

#[cfg(feature = "screen")]
impl Run {
    pub(crate) fn has_message(&self, sender: i64) -> bool {
        self.threads.waiting_from(sender).is_some()
    }
}

/// Sends a message. It waits while the thread has more unread bytes than `MESSAGE_QUEUE_SIZE`, or else 32,767.
/// One for [`any`] thread goes to the first that waits for it.
#[track_caller]
pub fn send(run: &mut Run, text: impl Alphanumeric, thread: impl Numeric) {
    let (text, handle, own) = (text.characters().to_vec(), thread.int(), current(run));
    let size = run.environment.variable("MESSAGE_QUEUE_SIZE").and_then(|size| size.to_str()?.trim().parse().ok());
    let room = size.unwrap_or(32_767usize).saturating_sub(text.len());
    run.wait_until(None, |threads| {
        let mut others = threads.list.iter().skip(1).filter(|it| !it.has_ended);
        let receiver = others.find(|it| handle == any() || it.handle == handle);
        let mail = receiver.map(|it| if handle == any() { &threads.unclaimed } else { &it.mail });
        mail.is_none_or(|mail| mail.iter().map(|message| message.1.len()).sum::<usize>() <= room)
    });
    if handle == any() {
        run.threads.unclaimed.push_back((own, text));
    } else if let Some(thread) = run.threads.find(handle).filter(|thread| !thread.has_ended) {
        thread.mail.push_back((own, text));
    }
}

/// Sends a message to every other thread, and does not wait. One that has 1,000 unread ones is passed over.
pub fn send_to_all(run: &mut Run, text: impl Alphanumeric) {
    let own = current(run);
    for thread in run.threads.list.iter_mut().skip(1).filter(|thread| thread.mail.len() < 1_000) {
        thread.mail.push_back((own, text.characters().into()));
    }
}

/// Takes the next message from a thread. It waits so many hundredths of a second, or for ever if that is negative.
#[track_caller]
pub fn receive(run: &mut Run, thread: impl Numeric, hundredths: impl Numeric) -> Message {
    let sender = thread.int();
    let message = look(run, sender, hundredths.int(), false);
    run.threads.waiting_from(sender).map(|index| run.threads.current_mut().mail.remove(index));
    message
}

/// Like [`receive`], but it leaves the message, and also returns when the thread ends.
#[track_caller]
pub fn wait(run: &mut Run, thread: impl Numeric, hundredths: impl Numeric) -> Message {
    look(run, thread.int(), hundredths.int(), true)
}

#[track_caller]
fn look(run: &mut Run, sender: i64, hundredths: i64, heeds_endings: bool) -> Message {
    let time = u64::try_from(hundredths).ok().map(|time| Duration::from_millis(time.saturating_mul(10)));
    let wants_ending = heeds_endings && sender == any();
    if hundredths == 0 {
        run.give_way();
    }
    let is_late = !run.wait_until(time.and_then(|time| Instant::now().checked_add(time)), |threads| {
        threads.waiting_from(sender).or(threads.unclaimed_from(sender)).is_some()
            || !threads.can_send(sender)
            || wants_ending && !threads.current().ended.is_empty()
    });
    if let (None, Some(index)) = (run.threads.waiting_from(sender), run.threads.unclaimed_from(sender)) {
        let message = run.threads.unclaimed.remove(index);
        run.threads.current_mut().mail.extend(message);
    }
    let (index, own) = (run.threads.waiting_from(sender), run.threads.current_mut());
    let (sender, text) = match index.map(|index| own.mail[index].clone()) {
        Some((sender, text)) => (sender, Some(text)),
        None if wants_ending => (own.ended.pop_front().unwrap_or(0), None),
        None if is_late || !heeds_endings => (0, None),
        None => {
            own.ended.retain(|&ended| ended != sender);
            (sender, None)
        }
    };
    if sender != 0 {
        own.last = sender;
    }
    Message { text, sender, is_late }
}
