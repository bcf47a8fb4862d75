//! `CBL_GC_GETOPT`: the options of the command line, one for each call, by the GNU conventions.

use super::Call;
use crate::run::fault::raise;
use crate::run::storage::Address;
use crate::{Text, TextBuf};

/// An element of the table of long options: a name, whether it takes a value, a pointer, and what to give for it.
const LONG_OPTION: usize = 25 + 1 + 8 + 4;

#[derive(Default)]
pub(super) struct Scanner {
    /// How many arguments have been taken.
    taken: usize,
    /// What is left of a group such as `-abc`.
    group: Vec<u8>,
    is_done: bool,
}

enum Found {
    End,
    /// What to give for the option, and its value.
    Option(Vec<u8>, Option<Vec<u8>>),
    /// A long option that has stored its mark through a pointer.
    Flag(Option<Vec<u8>>),
    /// With the complaint.
    Invalid(String),
    NoValue(String),
}

pub(super) fn next(call: &mut Call) -> i64 {
    if !call.bytes(1).len().is_multiple_of(LONG_OPTION) {
        raise(format!("each long option must take {LONG_OPTION} bytes"), None);
    }
    let short = call.bytes(0).trim_ascii_end().to_vec();
    let (order, letters) = short.split_at(usize::from(matches!(short.first(), Some(b'-' | b'+'))));
    let is_quiet = letters.starts_with(b":");
    let (mark, value, code) = match scan(call, order, letters) {
        Found::End => (vec![0xFF; 4], None, -1),
        Found::Option(mark, value) => (mark, value, 3),
        Found::Flag(value) => (Vec::new(), value, 0),
        Found::NoValue(_) if is_quiet => (b":".to_vec(), None, b':'.into()),
        Found::Invalid(complaint) | Found::NoValue(complaint) => {
            if !is_quiet {
                call.run.display_error(complaint);
            }
            (b"?".to_vec(), None, b'?'.into())
        }
    };
    Text::new_mut(call.bytes_mut(4)).set(&mark[..]);
    let Some(value) = value else { return code };
    Text::new_mut(call.bytes_mut(5)).set(&value[..]);
    if value.len() > call.bytes(5).len() { 2 } else { code }
}

fn take(call: &mut Call) -> Option<Vec<u8>> {
    let argument = call.run.argument(call.run.library.options.taken + 1)?;
    call.run.library.options.taken += 1;
    Some(argument.to_vec())
}

/// `order` says what becomes of an argument that is no option: `-` gives it, `+` stops at it, and nothing skips it.
fn scan(call: &mut Call, order: &[u8], letters: &[u8]) -> Found {
    while call.run.library.options.group.is_empty() {
        let Some(argument) = take(call).filter(|_| !call.run.library.options.is_done) else { return Found::End };
        match (&argument[..], order) {
            (b"--", _) => call.run.library.options.is_done = true,
            ([b'-', b'-', name @ ..], _) => return long(call, name).unwrap_or_else(|| unknown(&argument)),
            ([b'-', group @ ..], _) if !group.is_empty() => {
                let is_letter = letters.contains(&group[0]);
                if call.int(3) != 0 && (group.len() > 1 || !is_letter) {
                    match long(call, group) {
                        Some(found) => return found,
                        None if !is_letter => return unknown(&argument),
                        None => {}
                    }
                }
                call.run.library.options.group = group.to_vec();
            }
            (_, b"-") => return Found::Option(vec![1], Some(argument)),
            (_, b"+") => call.run.library.options.is_done = true,
            _ => {}
        }
    }
    short(call, letters)
}

fn unknown(argument: &[u8]) -> Found {
    Found::Invalid(format!("unrecognized option '{}'", Text::new(argument)))
}

fn short(call: &mut Call, letters: &[u8]) -> Found {
    let group = &mut call.run.library.options.group;
    let letter = group.remove(0);
    let Some(at) = letters.iter().position(|&known| known == letter && known != b':') else {
        return Found::Invalid(format!("invalid option -- '{}'", char::from(letter)));
    };
    let value = match letters[at + 1..] {
        [b':', ..] if !group.is_empty() => Some(std::mem::take(group)),
        [b':', b':', ..] => None,
        [b':', ..] => match take(call) {
            None => return Found::NoValue(format!("option requires an argument -- '{}'", char::from(letter))),
            value => value,
        },
        _ => None,
    };
    Found::Option(vec![letter], value)
}

/// `None` if no long option starts with the name.
fn long(call: &mut Call, argument: &[u8]) -> Option<Found> {
    let mut parts = argument.splitn(2, |&byte| byte == b'=');
    let (name, value) = (parts.next()?, parts.next().map(<[u8]>::to_vec));
    let table = call.bytes(1).to_vec();
    let options = || table.as_chunks::<LONG_OPTION>().0.iter().zip(0..).filter(|it| it.0[..25].starts_with(name));
    let exact = options().find(|option| option.0[..25].trim_ascii_end() == name);
    let shown = TextBuf::from(name).to_string();
    if exact.is_none() && options().count() > 1 {
        return Some(Found::Invalid(format!("option '--{shown}' is ambiguous")));
    }
    let (option, index) = exact.or(options().next())?;
    let value = match (option[25], value) {
        (b'1', None) => match take(call) {
            None => return Some(Found::NoValue(format!("option '--{shown}' requires an argument"))),
            value => value,
        },
        (b'0', Some(_)) => return Some(Found::Invalid(format!("option '--{shown}' doesn't allow an argument"))),
        (_, value) => value,
    };
    call.set_int(2, index);
    let (pointer, mark) = option[26..].split_first_chunk()?;
    let address = Address::held_by(i64::from_ne_bytes(*pointer));
    if address.region == 0 {
        return Some(Found::Option(mark.to_vec(), value));
    }
    let room = call.run.arena.room_at(address).clamp(1, mark.len());
    call.run.arena.bytes_mut(address, room).copy_from_slice(&mark[..room]);
    Some(Found::Flag(value))
}
