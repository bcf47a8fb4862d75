//! The machine that the programs of a run unit were written for.

use super::{Program, Run, Stop, by_reference};
use crate::file::{File, Host, Mode};
use crate::{Alphanumeric, Charset, Text, TextBuf};

/// The longest PARM that z/OS passes.
const LONGEST_PARM: usize = 32_760;

/// The rules of a run unit that come from the machine which its programs ran on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Machine {
    /// The character set of memory. Record files are in it, while the console and lines of text are in UTF-8.
    pub charset: Charset,
    /// Whether the keys of an indexed file belong to the file, and a file that seems to be in another form is refused.
    pub is_mainframe: bool,
    /// The statuses for a file that is in use and for a record that is locked, if they are not 61 and 51.
    pub conflict_statuses: Option<(u8, u8)>,
    /// Whether a READ that takes no lock also heeds none.
    pub reads_past_locks: bool,
}

impl Run {
    /// Sets the rules of the machine. A program whose [`#[program]`](crate::program) names any does so as it is made.
    #[doc(hidden)]
    pub fn set_machine(&mut self, machine: Machine) {
        self.machine = machine;
        self.terminal.set_charset(machine.charset);
    }

    /// The bytes that the original machine had for some text.
    pub fn codes_of(&self, text: impl Alphanumeric) -> TextBuf {
        let mut bytes = text.characters().to_vec();
        self.machine.charset.encode(&mut bytes);
        bytes.into()
    }

    /// The text that some bytes of the original machine stand for.
    pub fn characters_of(&self, codes: impl Alphanumeric) -> TextBuf {
        let mut bytes = codes.characters().to_vec();
        self.machine.charset.decode(&mut bytes);
        bytes.into()
    }

    /// `DISPLAY ... UPON SYSPUNCH`: adds a line to the file that `DD_SYSPUNCH` or `COB_DISPLAY_PUNCH_FILE` names.
    /// Tells whether it could, and leaves a warning if not.
    pub fn punch(&mut self, card: impl Alphanumeric) -> bool {
        let file = self.punch.get_or_insert_with(|| File::line_sequential("SYSPUNCH", LONGEST_PARM)).clone();
        let name = ["DD_SYSPUNCH", "COB_DISPLAY_PUNCH_FILE"].into_iter().find(|name| self.variable(name).is_some());
        let outcome = match name {
            None => Err("DISPLAY UPON SYSPUNCH is skipped, as DD_SYSPUNCH names no file".to_string()),
            Some(name) => {
                let opened = if file.is_open() { Ok(()) } else { file.open(self, Mode::Output, name).map(drop) };
                opened.and_then(|()| file.write(card.characters())).map_err(|error| error.to_string())
            }
        };
        outcome.map_err(super::invalid::remark).is_ok()
    }

    /// `DISPLAY ... UPON PRINTER`, where that is a file: adds text to the one that is assigned to `PRINTER`.
    /// Tells whether it could, and leaves a warning if not.
    pub fn print(&mut self, text: impl Alphanumeric) -> bool {
        let new = || File::line_sequential("PRINTER", LONGEST_PARM).optional().keeping_spaces();
        let file = self.printer.get_or_insert_with(new).clone();
        let opened = if file.is_open() { Ok(()) } else { file.open(self, Mode::Extend, "PRINTER").map(drop) };
        let mut pieces = text.characters().chunks(LONGEST_PARM);
        let outcome = opened.and_then(|()| pieces.try_for_each(|piece| file.without_control().write(piece).map(drop)));
        outcome.and_then(|()| file.flush()).map_err(|error| super::invalid::remark(error.to_string())).is_ok()
    }

    /// Calls `P` as a job step: with the command line after its length, in a big-endian halfword.
    pub(super) fn call_with_parm<P: Program>(&mut self) -> Result<(), Stop> {
        let (charset, line) = (P::MACHINE.unwrap_or_default().charset, self.command_line());
        let text = charset.from_utf8(&line);
        if text.len() > LONGEST_PARM {
            return Err(Stop::fault(format!("a PARM may have at most {LONGEST_PARM} characters")));
        }
        let mut parm = [&(text.len() as u16).to_be_bytes().map(|code| charset.held(code)), &*text].concat();
        parm.resize(2 + LONGEST_PARM, b' ');
        self.call::<P>(&mut [by_reference(Text::new_mut(&mut parm))])
    }

    /// The text of an item in UTF-8, without what pads it.
    pub(crate) fn string_of(&self, text: &impl Alphanumeric) -> String {
        String::from_utf8_lossy(&self.charset().to_utf8(text.characters())).trim_end_matches([' ', '\0']).into()
    }

    pub(crate) fn charset(&self) -> Charset {
        self.machine.charset
    }
}
