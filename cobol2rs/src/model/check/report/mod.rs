//! Report Writer, lowered to records, counters and paragraphs.
//!
//! `description`, `lines` and `sums` read the Report Section into the types below. Once the USE procedures are known,
//! `paging`, `printing` and `breaks` turn each report into paragraphs, which `statements` then performs.

mod breaks;
mod description;
mod lines;
mod paging;
mod printing;
mod statements;
mod sums;

use cobol_picture::Usage;

use super::Checker;
use crate::model::{Action, Block, Condition, Expr, FileId, ItemId, Range, Relation, Statement};
use crate::source::Span;

/// A place in the hierarchy of controls: 0 is FINAL, and 1 the first item that CONTROL names.
type Level = usize;

const FINAL: Level = 0;

/// The greatest line or column number.
const MAX_POSITION: u32 = 9_999;

#[derive(Clone)]
pub(super) struct Report {
    name: String,
    span: Span,
    /// Holds the counters and the state, and has the report's name.
    record: ItemId,
    line_counter: ItemId,
    page_counter: ItemId,
    file: FileId,
    code: Option<Expr>,
    page: Option<Page>,
    controls: Vec<ItemId>,
    groups: Vec<Group>,
    sums: Vec<Sum>,
    /// Set by SUPPRESS, in a report that has one.
    suppressed: Option<ItemId>,
    /// What the statements perform, once the report is lowered.
    entries: Option<Entries>,
}

/// The lines at which the regions of a page start or end.
#[derive(Clone, Copy)]
struct Page {
    heading: u32,
    first_detail: u32,
    last_detail: u32,
    footing: u32,
    limit: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    ReportHeading,
    PageHeading,
    ControlHeading(Level),
    Detail,
    ControlFooting(Level),
    PageFooting,
    ReportFooting,
}

impl Kind {
    /// Whether the group goes between the page's heading and its footing.
    fn is_body(self) -> bool {
        matches!(self, Self::ControlHeading(_) | Self::Detail | Self::ControlFooting(_))
    }
}

#[derive(Clone)]
struct Group {
    /// As written, or else made from the group's type.
    name: String,
    span: Span,
    kind: Kind,
    lines: Vec<Line>,
    next_group: Option<Spacing>,
    indicators: Vec<Indicator>,
    /// USE BEFORE REPORTING.
    before: Option<Range>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Spacing {
    At(u32),
    Plus(u32),
    /// With the line on that page, if one is given.
    NextPage(Option<u32>),
}

#[derive(Clone)]
struct Line {
    spacing: Spacing,
    present: Condition,
    /// The text of the line, unless it is blank but for its overlays.
    image: Option<ItemId>,
    /// The moves of SOURCE and SUM.
    fill: Block,
    overlays: Vec<Overlay>,
    /// The last column that is taken.
    width: u32,
}

/// A field that is laid over its line, as it is not always present or shares columns with another.
#[derive(Clone)]
struct Overlay {
    item: ItemId,
    column: u32,
    present: Condition,
}

/// A flag for GROUP INDICATE or PRESENT AFTER: what sets it. Printing its group clears it.
#[derive(Clone, Copy)]
struct Indicator {
    flag: ItemId,
    /// A break at this level or a higher one.
    level: Level,
    new_page: bool,
}

#[derive(Clone)]
struct Sum {
    counter: ItemId,
    group: usize,
    reset: Level,
    addends: Vec<(Expr, Moment)>,
}

/// When an operand of SUM is added.
#[derive(Clone, PartialEq, Eq)]
enum Moment {
    /// At a GENERATE of one of these groups, or of any if there are none.
    Generate(Vec<usize>),
    /// When this footing, which the operand is a counter of, is due.
    Footing(usize),
}

#[derive(Clone)]
struct Entries {
    initiate: Range,
    terminate: Range,
    /// GENERATE of the report itself.
    summary: Range,
    /// GENERATE of each group that is a detail.
    details: Vec<Option<Range>>,
}

impl Report {
    fn group_of(&self, kind: Kind) -> Option<usize> {
        self.groups.iter().position(|group| group.kind == kind)
    }

    fn indicators(&self) -> impl Iterator<Item = &Indicator> {
        self.groups.iter().flat_map(|group| &group.indicators)
    }
}

fn is(item: ItemId, relation: Relation, value: u32) -> Condition {
    Condition::compare(Expr::field(item), relation, Expr::integer(value))
}

fn is_set(flag: ItemId) -> Condition {
    is(flag, Relation::Equal, 1)
}

impl Checker<'_> {
    /// Adds a flag or a counter of the translator's own to the report's record.
    fn add_state(&mut self, report: &Report, name: &str, picture: &str) -> Option<ItemId> {
        Self::implicit_description(picture, Usage::Display).map(|it| self.add_hidden(report.record, name, it))
    }

    /// Makes a paragraph of `body`. It lies past the end of the program, so control cannot fall into it.
    fn add_routine(&mut self, name: String, body: Block) -> Range {
        let id = self.add_paragraph(name, true, None);
        self.model[self.program].paragraphs[id].body = body;
        Range { first: id, last: id }
    }

    /// Makes a paragraph of `body` unless that is empty, and gives what runs it.
    fn routine(&mut self, name: String, body: Block) -> Option<Statement> {
        let range = (!body.is_empty()).then(|| self.add_routine(name, body))?;
        Some(self.statement(Action::Perform(range)))
    }
}
