//! `RECEIVE`, `ACCEPT MESSAGE COUNT`, and the start of a program `FOR INITIAL INPUT`.

use super::area::{Item, Status};
use super::queues::is_within;
use super::{Cd, End, Exchange, Message, Refusal};
use crate::{Run, TextBuf};

/// The most that `TEXT LENGTH` can count.
const MAX_LENGTH: usize = 9999;

/// How far a `RECEIVE` goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// To the end of the message, with its segments joined.
    Message,
    /// To the end of the segment.
    Segment,
}

/// `RECEIVE`: at most `room` characters of the next message or segment. The rest stays for the next `RECEIVE`.
///
/// `None` is `NO DATA`, or an unknown queue, and then only the status key changes. The statement stores the text at the
/// left of its receiving item, and leaves the rest of that as it is.
pub fn receive(run: &mut Run, mut cd: Cd<'_>, unit: Unit, room: usize) -> Option<TextBuf> {
    let next = cd.queue().and_then(|queue| next_message(&mut run.exchange, &queue));
    cd.set_status(next.as_ref().map_or_else(|&refusal| refusal.into(), |_| Status::Done));
    let (queue, mut message) = next.ok()??;
    let (text, end) = take(&mut message, unit, room.min(MAX_LENGTH));
    cd.set(Item::Terminal, &message.source);
    cd.set_queue(&queue);
    cd.set_moment(*message.completed.get_or_insert_with(|| run.now()));
    cd.set_number(Item::TextLength, text.len());
    cd.set_number(Item::EndKey, end as usize);
    if !message.segments.is_empty() {
        run.exchange.incoming.insert(queue, message);
    }
    Some(text.into())
}

fn next_message(exchange: &mut Exchange, queue: &str) -> Result<Option<(String, Message)>, Refusal> {
    match exchange.incoming.keys().find(|name| is_within(name, queue)).cloned() {
        Some(begun) => Ok(exchange.incoming.remove_entry(&begun)),
        None => exchange.queues.receive(queue),
    }
}

/// Takes text from the front of a message, and tells what it ended with.
fn take(message: &mut Message, unit: Unit, room: usize) -> (Vec<u8>, End) {
    let (mut text, mut finished, mut end) = (Vec::new(), 0, End::None);
    for segment in &mut message.segments {
        let length = segment.text.len().min(room - text.len());
        text.extend(segment.text.drain(..length));
        if !segment.text.is_empty() {
            break;
        }
        finished += 1;
        if unit == Unit::Segment {
            end = End::Segment;
            break;
        }
    }
    message.segments.drain(..finished);
    if message.segments.is_empty() {
        end = if message.ends_group { End::Group } else { End::Message };
    }
    (text, end)
}

/// `ACCEPT MESSAGE COUNT`: the whole messages that wait in the queue and its sub-queues.
pub fn count(run: &mut Run, mut cd: Cd<'_>) {
    match cd.queue().and_then(|queue| run.exchange.queues.count(&queue)) {
        Ok(count) => {
            cd.set_number(Item::MessageCount, count);
            cd.set_status(Status::Done);
        }
        Err(refusal) => cd.set_status(refusal.into()),
    }
}

/// `FOR INITIAL INPUT` or `I-O`: names the queue or terminal whose message started the program, or else stores spaces.
pub fn start(run: &mut Run, mut cd: Cd<'_>) {
    cd.set_queue(&run.exchange.queues.initial().unwrap_or_default());
}
