//! `DSNTIAR`, which puts an SQLCA into words.

use super::Call;

const TRUNCATED: i64 = 4;
const BAD_LINE_LENGTH: i64 = 8;
const AREA_TOO_SMALL: i64 = 12;

/// The message area is a length of two bytes, and then the lines.
pub(super) fn format_message(call: &mut Call) -> i64 {
    let (charset, width) = (call.run.charset(), call.length(2));
    let integer = |bytes: &[u8], is_big_endian: bool| {
        let mut bytes = bytes.to_vec();
        charset.encode(&mut bytes);
        if !is_big_endian {
            bytes.reverse();
        }
        bytes.iter().fold(0u32, |sum, &byte| sum << 8 | u32::from(byte)).cast_signed()
    };
    let sqlca = call.first(0, 136).to_vec();
    let is_big_endian = integer(&sqlca[8..12], true) == 136;
    let code = integer(&sqlca[12..16], is_big_endian);
    let start = match code {
        0 => "DSNT400I SQLCODE = 000, SUCCESSFUL EXECUTION".into(),
        100 => "DSNT404I SQLCODE = 100, NOT FOUND".into(),
        1.. => format!("DSNT404I SQLCODE = {code}, WARNING"),
        _ => format!("DSNT408I SQLCODE = {code}, ERROR: "),
    };
    let messages = [
        [start.as_bytes(), sqlca[18..88].trim_ascii_end()].concat(),
        [b"DSNT418I SQLSTATE = ", &sqlca[131..], b" SQLSTATE RETURN CODE"].concat(),
    ];
    if !(72..=240).contains(&width) {
        return BAD_LINE_LENGTH;
    }
    // The length may be COMP or COMP-5: it is whichever fills more of the area without passing its end.
    let room = call.bytes(1).len().saturating_sub(2);
    let lengths = [true, false].map(|order| integer(call.first(1, 2), order) as usize);
    let length = lengths.into_iter().filter(|&length| length <= room).max().unwrap_or(0);
    if length < 240 {
        return AREA_TOO_SMALL;
    }
    let area = &mut call.first(1, 2 + length)[2..];
    area.fill(b' ');
    // The first character of a line is for carriage control.
    let mut parts = messages.iter().flat_map(|message| message.chunks(width - 1));
    for (line, part) in area.chunks_exact_mut(width).zip(&mut parts) {
        line[1..=part.len()].copy_from_slice(part);
    }
    if parts.next().is_some() { TRUNCATED } else { 0 }
}
