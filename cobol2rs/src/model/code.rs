//! Statements, as few and as plain as will say all that COBOL's do.

use super::{
    AlphabetId, Callee, Communication, Comparison, Condition, ConditionId, Expr, FileId, ItemId, Local, ParagraphId,
    Passed, Place, Printed, Printing, ProgramId, Range, Relation, ReportStep, Returning, Routine,
};
use crate::source::{Comment, Span};

pub type Block = Vec<Statement>;

#[derive(Clone, Debug)]
pub struct Statement {
    pub span: Span,
    pub action: Action,
}

/// Names a block or a loop within one paragraph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub id: usize,
    pub purpose: &'static str,
}

#[derive(Clone, Debug)]
pub enum Action {
    Comments(Vec<Comment>),
    Move {
        source: Expr,
        target: Place,
        transfer: Transfer,
    },
    Initialize(Place),
    /// Gives a record the contents that it has at the start.
    Reset(Place),
    SetCondition {
        condition: ConditionId,
        place: Place,
        value: bool,
    },
    Let(Local, Expr),
    Arithmetic {
        stores: Vec<Store>,
        size_error: Option<Branches>,
    },
    Divide(Box<Division>),
    If {
        arms: Vec<(Condition, Block)>,
        otherwise: Block,
    },
    Labelled(Label, Block),
    Loop {
        label: Label,
        head: LoopHead,
        body: Block,
    },
    /// Goes to the end of the block or loop.
    Leave(Label),
    BinarySearch {
        count: Expr,
        index: Place,
        keys: Vec<(Comparison, bool)>,
        found: Branches,
    },
    Perform(Range),
    /// The PERFORM of an input or output procedure, which SORT-RETURN can end.
    SortProcedure(Block),
    /// Runs a GLOBAL USE procedure of a program that contains this one.
    PerformIn(ProgramId, Range),
    /// Starts a thread, with this routine, that runs a range.
    Spawn(&'static Routine, Range),
    GoTo(ParagraphId),
    /// The GO TO of a paragraph that ALTER names.
    GoToAltered(ParagraphId),
    Alter {
        paragraph: ParagraphId,
        target: Option<ParagraphId>,
    },
    /// Runs the Rust that the user has put in place of a paragraph.
    Replaced(ParagraphId),
    /// Notes that a run has come to a paragraph, by the number of its source and its own among that source's.
    Probe(usize, usize),
    StopRun,
    Goback,
    /// EXIT PROGRAM in a program that may be the main one, where it does nothing.
    ExitProgram,
    Display {
        items: Vec<Expr>,
        to_error: bool,
        advancing: bool,
    },
    Routine(&'static Routine, Vec<Expr>),
    /// Lends an item to a routine that stores in it.
    Fill(&'static Routine, Place),
    /// Asks the run unit for text that may not exist. The branch `yes` has it in the local.
    Fetch {
        value: Expr,
        local: Local,
        found: Branches,
    },
    SetSwitch(u32, bool),
    String(Box<Stringing>),
    Unstring(Box<Unstringing>),
    Tally {
        subject: Expr,
        counts: Vec<(Place, Scan)>,
    },
    Replace {
        subject: Place,
        scans: Vec<Scan>,
    },
    Convert {
        subject: Place,
        from: Expr,
        to: Expr,
        limits: Box<Scan>,
    },
    Call {
        callee: Callee,
        arguments: Vec<Passed>,
        returning: Returning,
    },
    Cancel(Callee),
    SetAddress {
        record: ItemId,
        pointer: Expr,
    },
    Allocate(ItemId),
    Io(Box<Io>),
    BeginSort {
        /// Whether the output is the numbers of the records, and not the records.
        gives_numbers: bool,
        file: FileId,
        keys: Vec<(ItemId, bool)>,
        /// KEY AREA: the table that describes the keys, in place of those.
        described: Option<Expr>,
        alphabet: Option<AlphabetId>,
    },
    EndSort(FileId),
    SortTable {
        table: Place,
        count: Expr,
        keys: Vec<(ItemId, bool)>,
        alphabet: Option<AlphabetId>,
    },
    SetLinage(FileId),
    Communicate(Box<Communication>),
    /// Builds a line of a report, for the statement after it to print.
    Compose(Vec<Printed>),
    Report(Place, ReportStep),
}

/// How a MOVE stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transfer {
    /// A number to a numeric item or text to an alphanumeric one, by the rules of the receiver.
    Plain,
    /// Text that is read as a number.
    Parsed,
    /// Text, whatever the receiver is.
    Bytes,
    /// A group, whose low half-bytes become the digits of an item of half-bytes.
    LowHalves,
    /// Text in UTF-8, for a national item.
    National,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Truncation,
    NearestAwayFromZero,
    NearestEven,
    NearestTowardZero,
    AwayFromZero,
    TowardGreater,
    TowardLesser,
    Prohibited,
}

#[derive(Clone, Debug)]
pub struct Store {
    pub target: Place,
    pub value: Expr,
    pub rounding: Rounding,
}

/// DIVIDE with REMAINDER.
#[derive(Clone, Debug)]
pub struct Division {
    pub dividend: Expr,
    pub divisor: Expr,
    pub quotient: Place,
    pub rounding: Rounding,
    pub remainder: Place,
    pub size_error: Option<Branches>,
}

/// A phrase such as ON SIZE ERROR, and its opposite.
#[derive(Clone, Debug, Default)]
pub struct Branches {
    pub yes: Block,
    pub no: Block,
}

#[derive(Clone, Debug)]
pub enum LoopHead {
    Forever,
    While(Condition),
    /// A number of times that is fixed when the loop starts. The local counts from 1.
    Times(Option<Local>, Expr),
}

#[derive(Clone, Debug)]
pub struct Stringing {
    /// Each with its delimiter.
    pub parts: Vec<(Expr, Option<Expr>)>,
    pub target: Place,
    pub pointer: Option<Place>,
    pub overflow: Option<Branches>,
}

#[derive(Clone, Debug)]
pub struct Unstringing {
    pub source: Expr,
    /// Each with whether it may repeat.
    pub delimiters: Vec<(Expr, bool)>,
    /// Whether a length that is out of range is an overflow.
    pub is_counted: bool,
    /// What is done with each piece, and its length where there are no delimiters.
    pub pieces: Vec<(Block, Option<Expr>)>,
    pub pointer: Option<Place>,
    pub tally: Option<Place>,
    pub overflow: Option<Branches>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScanKind {
    Characters,
    All,
    Leading,
    Trailing,
    First,
}

/// One phrase of an INSPECT.
#[derive(Clone, Debug)]
pub struct Scan {
    pub kind: ScanKind,
    pub pattern: Option<Expr>,
    pub replacement: Option<Expr>,
    /// BEFORE and AFTER as they were written, each with whether it is BEFORE.
    pub limits: Vec<(bool, Expr)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Input,
    Output,
    InputOutput,
    Extend,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closing {
    Lock,
    NoRewind,
    Reel,
    ReelForRemoval,
    Save,
    Crunch,
    Release,
    Purge,
}

#[derive(Clone, Debug)]
pub struct Advancing {
    pub before: bool,
    /// `None` for a page.
    pub lines: Option<Expr>,
}

#[derive(Clone, Debug)]
pub enum Operation {
    Open {
        mode: Mode,
        reversed: bool,
    },
    Close(Option<Closing>),
    Flush,
    Unlock,
    LockAll,
    Remove,
    ReadNext,
    ReadPrevious,
    /// By the key that starts with this item, or else by the relative key.
    ReadByKey(Option<ItemId>),
    Write {
        record: Place,
        advancing: Option<Advancing>,
    },
    Rewrite(Place),
    Delete,
    Start(Relation, ItemId),
    /// By so many of the key's first bytes.
    StartByPart(Relation, ItemId, Expr),
    StartFirst,
    StartLast,
    /// Fails if the KEY AREA of a sort has described no key.
    RequireKeys,
    /// SORT USING: the records of this file go to the sort file.
    TakeFrom(FileId),
    GiveTo(Vec<FileId>),
    Print(Printing),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    AtEnd,
    InvalidKey,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    AllOther,
    ReadOnly,
    NoOther,
    Exclusive,
}

/// What a file is told before an operation.
#[derive(Clone, Debug)]
pub enum Phrase {
    /// The method for a phrase such as NO WAIT.
    Plain(&'static str),
    /// The method for a time to wait, and its argument.
    Timed(&'static str, Expr),
    Shared(Sharing),
}

/// One operation on a file, and what follows each kind of outcome.
#[derive(Clone, Debug)]
pub struct Io {
    pub file: FileId,
    pub operation: Operation,
    pub phrases: Vec<Phrase>,
    pub status: Option<Place>,
    pub success: Block,
    pub expected: Option<(Expected, Block)>,
    /// After any other failure: the first of these whose condition holds.
    pub handlers: Vec<(Condition, Block)>,
    /// Whether the run ends if none does.
    pub fatal: bool,
}
