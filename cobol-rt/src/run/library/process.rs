//! The routines that ask about the call, and those that reach the process.

use std::process::ExitStatus;
use std::time::Duration;

use super::Call;
use crate::file::{Host, os_string};
use crate::run::endings::Exit;
use crate::{Numeric, Text};

pub(super) fn argument_count(call: &mut Call) -> i64 {
    call.set_int(0, call.run.parameter_count() as i64);
    0
}

pub(super) fn argument_size(call: &mut Call) -> i64 {
    let index = call.length(0).checked_sub(1);
    index.and_then(|index| call.run.programs.argument_sizes().get(index)).map_or(0, |&size| size as i64)
}

/// The status, and a secondary code that is always zero.
pub(super) fn file_failure(call: &mut Call) -> i64 {
    let status = [&call.run.last_file_failure()[..], b"00"].concat();
    Text::new_mut(call.bytes_mut(0)).set(&status[..]);
    0
}

/// A signal ends the process without these procedures, so its number is always zero.
pub(super) fn exit_info(call: &mut Call) -> i64 {
    let code = call.run.return_code.int();
    let status = call.run.endings.status.unwrap_or(code);
    let (message, reason, status) = match &call.run.endings.exit {
        Exit::Return => (String::new(), 1, status),
        Exit::StopRun => (String::new(), 3, status),
        Exit::Error(message) => (message.clone(), 6, 1),
    };
    Text::new_mut(call.bytes_mut(0)).set(message.as_str());
    (1..).zip([reason, status, 0]).for_each(|(index, value)| call.set_int(index, value));
    code
}

pub(super) fn called_by(call: &mut Call) -> i64 {
    let caller = call.run.programs.caller();
    Text::new_mut(call.bytes_mut(0)).set(caller.unwrap_or_default());
    caller.is_some().into()
}

/// `unit` is the nanoseconds that the argument counts in.
pub(super) fn sleep(call: &mut Call, unit: i32) -> i64 {
    call.run.pause(Duration::from_nanos(u64::try_from((call.number(0) * unit).int()).unwrap_or(0)));
    0
}

/// The program pointer that the second argument is, or starts with.
fn procedure(call: &Call) -> Option<i64> {
    let is_by_value = call.bytes(1).is_empty();
    let pointer = if is_by_value { call.int(1) } else { i64::from_ne_bytes(*call.bytes(1).first_chunk()?) };
    (pointer != 0).then_some(pointer)
}

pub(super) fn error_procedure(call: &mut Call) -> i64 {
    let (Some(procedure), installs) = (procedure(call), call.int(0) == 0) else { return -1 };
    let procedures = &mut call.run.pointers.error_procedures;
    if !installs {
        procedures.retain(|&other| other != procedure);
    } else if !procedures.contains(&procedure) {
        procedures.push(procedure);
    }
    0
}

pub(super) fn exit_procedure(call: &mut Call) -> i64 {
    const USUAL_PRIORITY: u8 = 64;
    let Some(procedure) = procedure(call) else { return -1 };
    let (action, given) = (call.int(0), call.bytes(1).get(8).copied().filter(|&priority| priority <= 127));
    let priority = given.filter(|_| action == 3).unwrap_or(USUAL_PRIORITY);
    let procedures = &mut call.run.pointers.exit_procedures;
    match (action, procedures.iter().position(|other| other.0 == procedure)) {
        (0 | 3, Some(index)) if procedures[index].1 == priority => return -1,
        (0 | 3, index) => {
            index.map(|index| procedures.remove(index));
            procedures.push((procedure, priority));
        }
        (1, Some(index)) => drop(procedures.remove(index)),
        (2, Some(index)) => {
            let priority = procedures[index].1;
            call.first(1, 9)[8] = priority;
        }
        _ => return -1,
    }
    0
}

/// Runs a command in the shell, with the variables and the folder of the run unit but the process's own console.
pub(super) fn system(call: &mut Call) -> i64 {
    let line = call.bytes(0).split(|&byte| byte == 0).next().unwrap_or_default().trim_ascii_end();
    if line.is_empty() {
        return 1;
    }
    let (shell, option) = if cfg!(windows) { ("cmd", "/C") } else { ("/bin/sh", "-c") };
    let mut command = call.run.command(shell.as_ref());
    command.arg(option).arg(os_string(line));

    call.run.release_terminal();
    command.status().map_or(-1, raw_status).into()
}

#[cfg(unix)]
fn raw_status(status: ExitStatus) -> i32 {
    std::os::unix::process::ExitStatusExt::into_raw(status)
}

#[cfg(not(unix))]
fn raw_status(status: ExitStatus) -> i32 {
    status.code().unwrap_or(-1)
}

/// `X"91"`: 11 sets the switches 0 to 7, 12 reads them, and 16 counts the arguments.
pub(super) fn by_number(call: &mut Call) -> i64 {
    let function = call.int(1);
    match function {
        11 => {
            for (number, state) in (0..).zip(call.first(2, 8).to_vec()).filter(|switch| switch.1 <= 1) {
                call.run.set_switch(number, state == 1);
            }
        }
        12 => {
            let states: Vec<u8> = (0..8).map(|number| call.run.switch(number).into()).collect();
            call.first(2, 8).copy_from_slice(&states);
        }
        16 if call.arguments.get(2).is_some_and(|count| count.format().is_some()) => {
            call.set_int(2, call.run.parameter_count() as i64);
        }
        16 => call.first(2, 1)[0] = call.run.parameter_count() as u8,
        _ => {}
    }
    call.set_int(0, (!matches!(function, 11 | 12 | 16)).into());
    0
}
