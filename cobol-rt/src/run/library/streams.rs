//! Byte streams: files that are read and written at any offset, through a handle of 4 bytes.

use std::sync::Arc;

use super::Call;
use super::paths::NOT_FOUND;
use crate::file::{Opening, Storage};

const INVALID: i64 = -1;
const AT_END: i64 = 10;
const NOT_WRITTEN: i64 = 30;

/// The flag of a read that asks for the size of the file.
const WANTS_SIZE: i64 = 128;

pub(super) fn open(call: &mut Call, create: bool) -> i64 {
    call.first(4, 4).fill(0xFF);
    // The bits above these ask for 64-bit offsets, which all streams have.
    let (read, write) = match call.int(1) & 0x3F {
        1 => (true, false),
        2 => (false, true),
        3 => (true, true),
        _ => return INVALID,
    };
    let is_new = create || !read;
    let opened =
        call.run.file_system.open(&call.mapped_path(0), Opening { read, write: write || is_new, create: is_new });
    let Some(stream) = opened.ok().filter(|stream| !is_new || stream.set_size(0).is_ok()) else { return NOT_FOUND };
    let streams = &mut call.run.library.streams;
    let index = streams.iter().position(Option::is_none).unwrap_or(streams.len());
    streams.resize(streams.len().max(index + 1), None);
    streams[index] = Some(stream);
    call.first(4, 4).copy_from_slice(&(index as u32 + 1).to_ne_bytes());
    0
}

/// Where the stream is kept whose handle is the first argument.
fn slot<'c>(call: &'c mut Call) -> Option<&'c mut Option<Arc<dyn Storage>>> {
    let handle = u32::from_ne_bytes(*call.bytes(0).first_chunk()?);
    call.run.library.streams.get_mut(handle.checked_sub(1)? as usize)
}

fn stream(call: &mut Call) -> Option<Arc<dyn Storage>> {
    slot(call)?.clone()
}

pub(super) fn read(call: &mut Call) -> i64 {
    let Some(stream) = stream(call) else { return INVALID };
    if call.int(3) & WANTS_SIZE != 0 {
        return stream.size().map(|size| call.set_int(1, size.cast_signed())).map_or(INVALID, |()| 0);
    }
    let (Ok(offset), length) = (u64::try_from(call.int(1)), call.length(2)) else { return INVALID };
    // One byte more than the buffer holds shows whether the read would overrun it.
    let (mut bytes, mut count) = (vec![0; length.min(call.bytes(4).len() + 1)], 0);
    while count < bytes.len() {
        match stream.read_at(offset + count as u64, &mut bytes[count..]) {
            Ok(0) => break,
            Ok(more) => count += more,
            Err(_) => return INVALID,
        }
    }
    call.first(4, count).copy_from_slice(&bytes[..count]);
    if count == 0 && length > 0 { AT_END } else { 0 }
}

pub(super) fn write(call: &mut Call) -> i64 {
    let (Some(stream), Ok(offset), length) = (stream(call), u64::try_from(call.int(1)), call.length(2)) else {
        return INVALID;
    };
    stream.write_at(offset, call.first(4, length)).map_or(NOT_WRITTEN, |()| 0)
}

pub(super) fn flush(call: &mut Call) -> i64 {
    stream(call).map_or(INVALID, |stream| stream.sync().map_or(NOT_WRITTEN, |()| 0))
}

pub(super) fn close(call: &mut Call) -> i64 {
    slot(call).and_then(Option::take).map_or(INVALID, |_| 0)
}
