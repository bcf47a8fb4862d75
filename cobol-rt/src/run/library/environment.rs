//! The callable services of IBM's Language Environment.

use cobol_picture::{Conventions, Encoding, Format};

use super::Call;
use super::date_pictures::{self, DAYS, Failure, MILLISECONDS_PER_DAY, lilian};
use crate::field::codec::{self, How};
use crate::function::calendar::{self, SECONDS_PER_DAY};
use crate::run::fault::raise;
use crate::{Number, Numeric, Text};

pub(super) fn abend(call: &mut Call) -> i64 {
    raise(format!("the program ended itself with abend code U{:04}", call.int(0) & 0xFFF), None)
}

pub(super) fn days(call: &mut Call) -> i64 {
    let (this_year, ..) = calendar::date(call.run.now().day);
    let day = date_pictures::read(string(call, 0), picture(call, b"MM/DD/YY"), this_year);
    call.set_int(2, day.unwrap_or(0));
    feed_back(call, 3, day.err())
}

pub(super) fn date(call: &mut Call) -> i64 {
    let day = Some(call.int(0)).filter(|day| DAYS.contains(day)).ok_or(Failure::Lilian);
    let text = day.and_then(|day| date_pictures::write(day * MILLISECONDS_PER_DAY, picture(call, b"MM/DD/YY")));
    deliver(call, text)
}

pub(super) fn timestamp(call: &mut Call) -> i64 {
    let seconds = codec::read(call.first(0, 8).to_vec().as_slice(), seconds_format(call));
    let seconds = if call.arguments[0].format().is_some() { call.number(0) } else { seconds };
    // Floating point cannot hold most thousandths, so the nearest one is meant.
    let time = Some((seconds * 1_000 + Number::new(5, 1)).int());
    let time = time.filter(|time| DAYS.contains(&(time / MILLISECONDS_PER_DAY))).ok_or(Failure::Seconds);
    let text = time.and_then(|time| date_pictures::write(time, picture(call, b"MM/DD/YY ZH:MI:SS AP")));
    deliver(call, text)
}

pub(super) fn local_time(call: &mut Call) -> i64 {
    let time = give_time(call, false);
    let text = date_pictures::write(time, b"YYYYMMDDHHMISS999").unwrap_or_default();
    Text::new_mut(call.first(2, text.len())).set(&text[..]);
    feed_back(call, 3, None)
}

pub(super) fn universal_time(call: &mut Call) -> i64 {
    give_time(call, true);
    feed_back(call, 2, None)
}

/// Stores the day and the seconds, and gives the milliseconds.
fn give_time(call: &mut Call, is_universal: bool) -> i64 {
    let now = call.run.now();
    let second = lilian(now.day) * SECONDS_PER_DAY + now.second - if is_universal { 60 * now.offset } else { 0 };
    let time = second * 1_000 + now.nanosecond / 1_000_000;
    call.set_int(0, time / MILLISECONDS_PER_DAY);
    let (format, size) = match call.arguments.get(1).and_then(super::Argument::format) {
        Some(format) => (format, call.bytes(1).len()),
        None => (seconds_format(call), 8),
    };
    let how = How { rounding: crate::Rounding::Prohibited, ..How::MOVE };
    codec::store(call.first(1, size), format, Number::new(time, 3), if format.is_floating() { how } else { How::MOVE });
    time
}

/// `COMP-2`, for an argument that has no format of its own.
fn seconds_format(call: &Call) -> Format {
    let conventions = Conventions { charset: call.charset(), ..Conventions::PLAIN };
    Format { encoding: Encoding::Float, conventions, ..Format::zoned(0) }
}

/// Text that follows its length, which is a halfword.
fn string<'c>(call: &'c Call, index: usize) -> &'c [u8] {
    let Some((length, text)) = call.bytes(index).split_first_chunk() else { return &[] };
    let length = i16::from_be_bytes(length.map(|byte| call.charset().code(byte)));
    &text[..usize::try_from(length).unwrap_or(0).min(text.len())]
}

/// A blank picture stands for that of the United States.
fn picture<'c>(call: &'c Call, usual: &'c [u8]) -> &'c [u8] {
    Some(string(call, 1).trim_ascii_end()).filter(|picture| !picture.is_empty()).unwrap_or(usual)
}

fn deliver(call: &mut Call, text: Result<Vec<u8>, Failure>) -> i64 {
    let room = call.bytes(2).len().min(80);
    Text::new_mut(call.first(2, room)).set(text.as_deref().unwrap_or(b" "));
    feed_back(call, 3, text.err())
}

/// Stores the feedback code. Where there is no room for one, a failure ends the run.
fn feed_back(call: &mut Call, index: usize, failure: Option<Failure>) -> i64 {
    let mut token = [0; 12];
    if let Some(failure) = failure {
        if call.bytes(index).is_empty() {
            raise(format!("CEE{}S, {}", failure as u16, failure.meaning()), None);
        }
        let [high, low] = (failure as u16).to_be_bytes();
        // Severity 3, the message's number, flags, and "CEE" in EBCDIC, as programs test for it in hexadecimal.
        token[..8].copy_from_slice(&[0, 3, high, low, 0x59, 0xC3, 0xC5, 0xC5]);
    }
    call.charset().decode(&mut token);
    call.bytes_mut(index).iter_mut().zip(token).for_each(|(byte, new)| *byte = new);
    0
}
