//! The routines that change bytes and bits.

use super::Call;

pub(super) fn combine(call: &mut Call, operation: fn(u8, u8) -> u8) -> i64 {
    let (length, charset) = (call.length(2), call.charset());
    let source = call.first(0, length).to_vec();
    call.first(1, length)
        .iter_mut()
        .zip(source)
        .for_each(|(byte, other)| *byte = charset.held(operation(charset.code(other), charset.code(*byte))));
    0
}

pub(super) fn invert(call: &mut Call) -> i64 {
    let (length, charset) = (call.length(1), call.charset());
    call.first(0, length).iter_mut().for_each(|byte| *byte = charset.held(!charset.code(*byte)));
    0
}

pub(super) fn change(call: &mut Call, operation: fn(&u8) -> u8) -> i64 {
    let length = call.length(1);
    call.first(0, length).iter_mut().for_each(|byte| *byte = operation(byte));
    0
}

pub(super) fn justify(call: &mut Call) -> i64 {
    let side = call.bytes(1).first().copied();
    let text = call.bytes_mut(0);
    let before = text.iter().take_while(|&&byte| byte == b' ').count();
    let after = text[before..].iter().rev().take_while(|&&byte| byte == b' ').count();
    text.rotate_left(before);
    text.rotate_right(match side {
        Some(b'L') => 0,
        Some(b'C') => (before + after) / 2,
        _ => before + after,
    });
    0
}

pub(super) fn printable(call: &mut Call) -> i64 {
    let replacement = call.bytes(1).first().copied().unwrap_or(b'.');
    call.bytes_mut(0).iter_mut().filter(|byte| !matches!(byte, b' '..=b'~')).for_each(|byte| *byte = replacement);
    0
}

pub(super) fn pack_bits(call: &mut Call) -> i64 {
    let charset = call.charset();
    call.first(0, 1)[0] =
        charset.held(call.first(1, 8).iter().fold(0, |bits, &byte| bits << 1 | charset.code(byte) & 1));
    0
}

pub(super) fn unpack_bits(call: &mut Call) -> i64 {
    let bits = call.charset().code(call.first(0, 1)[0]);
    call.first(1, 8).iter_mut().rev().zip(0..).for_each(|(byte, place)| *byte = bits >> place & 1);
    0
}
