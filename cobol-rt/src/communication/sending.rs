//! `SEND` and `PURGE`.

use super::area::{Item, Status};
use super::{Advancing, Cd, Delivery, Exchange, Message, Refusal, Segment};
use crate::{Alphanumeric, Moment, Run};

/// What the text of a `SEND` ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Nothing: more of the segment follows.
    None = 0,
    /// `ESI`: a segment.
    Segment = 1,
    /// `EMI`: a message.
    Message = 2,
    /// `EGI`: a message, and the group that it is in.
    Group = 3,
}

impl End {
    /// `WITH identifier`: 1 is `ESI`, 2 is `EMI` and 3 is `EGI`. Anything else ends nothing.
    pub fn from_digit(digit: impl Alphanumeric) -> Self {
        match digit.characters().first() {
            Some(b'1') => Self::Segment,
            Some(b'2') => Self::Message,
            Some(b'3') => Self::Group,
            _ => Self::None,
        }
    }
}

/// A message that has not ended.
#[derive(Default)]
pub(super) struct Draft {
    segments: Vec<Segment>,
    open: Vec<u8>,
}

/// `SEND`: the first `TEXT LENGTH` characters of `text`, to each destination. Without `FROM`, `text` is empty.
///
/// A destination gets nothing of a message until it has ended. `advancing` counts only where a segment ends.
pub fn send(run: &mut Run, mut cd: Cd<'_>, text: impl Alphanumeric, end: End, advancing: Option<Advancing>) {
    let text = text.characters();
    let length = if text.is_empty() { Some(0) } else { cd.number(Item::TextLength) };
    match length.and_then(|length| text.get(..length)) {
        None => cd.set_status(Status::BadTextLength),
        Some([]) if end == End::None => cd.set_status(Status::NothingToSend),
        Some(text) => {
            let now = run.now();
            cd.for_destinations(|name| match add(&mut run.exchange, name, text, end, advancing, now) {
                Ok(Delivery::Open) => Status::Done,
                Ok(Delivery::Held) => Status::Disabled,
                Err(refusal) => refusal.into(),
            });
        }
    }
}

fn add(
    exchange: &mut Exchange,
    destination: String,
    text: &[u8],
    end: End,
    advancing: Option<Advancing>,
    now: Moment,
) -> Result<Delivery, Refusal> {
    let delivery = exchange.queues.delivery(&destination)?;
    let mut draft = exchange.outgoing.remove(&destination).unwrap_or_default();
    draft.open.extend_from_slice(text);
    // The end of a message that comes alone, straight after the end of a segment, adds no empty segment.
    if end == End::Segment || (end != End::None && (!draft.open.is_empty() || draft.segments.is_empty())) {
        draft.segments.push(Segment { text: std::mem::take(&mut draft.open), advancing });
    }
    if let End::None | End::Segment = end {
        exchange.outgoing.insert(destination, draft);
        return Ok(delivery);
    }
    let ends_group = end == End::Group;
    let message = Message { segments: draft.segments, ends_group, source: String::new(), completed: Some(now) };
    exchange.queues.send(&destination, message)
}

/// `PURGE`: drops what has been sent to each destination of a message that has not ended.
pub fn purge(run: &mut Run, mut cd: Cd<'_>) {
    let exchange = &mut run.exchange;
    cd.for_destinations(|name| match (exchange.queues.delivery(&name), exchange.outgoing.remove(&name)) {
        (Err(refusal), _) => refusal.into(),
        (Ok(_), None) => Status::NothingToPurge,
        (Ok(Delivery::Held), Some(_)) => Status::Disabled,
        (Ok(Delivery::Open), Some(_)) => Status::Done,
    });
}
