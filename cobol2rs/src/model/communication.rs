//! The statements of the communication module.

use super::{Advancing, Branches, Expr, Local, Place};

/// What a CD is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
    InputOutput,
}

#[derive(Clone, Debug)]
pub struct Communication {
    /// The record of the CD, whose bytes the runtime reads and writes.
    pub area: Place,
    pub direction: Direction,
    pub exchange: Exchange,
}

#[derive(Clone, Debug)]
pub enum Exchange {
    /// What FOR INITIAL does when the program starts.
    Start,
    Count,
    Purge,
    Switch {
        enable: bool,
        terminal: bool,
        key: Option<Expr>,
    },
    Send {
        text: Expr,
        ending: Ending,
        advancing: Option<Advancing>,
    },
    /// Takes at most as many characters as `room` has. The branch `yes` has them in `text`.
    Receive {
        segment: bool,
        room: Expr,
        text: Local,
        found: Branches,
    },
}

/// What the text of a SEND ends.
#[derive(Clone, Debug)]
pub enum Ending {
    None,
    Segment,
    Message,
    Group,
    /// One of the others, by its number as text.
    Digit(Expr),
}
