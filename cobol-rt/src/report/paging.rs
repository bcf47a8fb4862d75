//! Moving the paper, which only ever moves by writing blank lines.

use super::{Line, Output, Report, Spacing};
use crate::file::Outcome;
use crate::{Characters, Numeric, Store};

/// The most that `LINE-COUNTER` holds.
const LAST_LINE: i64 = 999_999;

/// Whether a group fits. The first body group of a page always does.
impl Report {
    /// Whether a control heading, a detail or a control footing has been printed on this page.
    pub fn has_body(&self) -> bool {
        self.body_printed == 1
    }

    /// Whether `lines` more would pass `LAST DETAIL`.
    pub fn lacks_room(&self, lines: u32) -> bool {
        self.has_body() && self.line() + i64::from(lines) > self.last_detail.int()
    }

    /// Whether `lines` more would pass `FOOTING`.
    pub fn lacks_footing_room(&self, lines: u32) -> bool {
        self.has_body() && self.line() + i64::from(lines) > self.footing.int()
    }

    /// Whether it is too late for a body group to start at `line`.
    pub fn has_passed(&self, line: u16) -> bool {
        self.has_body() && self.line() >= i64::from(line)
    }
}

/// Writing. Each method gives the outcome of the first write that fails, or else of the last.
impl Report {
    /// Prints a line.
    pub fn print<'a>(&mut self, to: impl Into<Output<'a>>, spacing: Spacing, line: Line) -> Outcome {
        Output::with(to, |to| {
            self.move_to(to, spacing);
            to.write(line.characters());
        })
    }

    /// Prints the first line of a body group, which is never above `FIRST DETAIL` unless it has a line number.
    pub fn print_body<'a>(&mut self, to: impl Into<Output<'a>>, spacing: Spacing, line: Line) -> Outcome {
        Output::with(to, |to| {
            self.move_to_body(to, spacing);
            to.write(line.characters());
        })
    }

    /// The first half of [`print`](Self::print), for a line that shows `LINE-COUNTER`.
    pub fn advance<'a>(&mut self, to: impl Into<Output<'a>>, spacing: Spacing) -> Outcome {
        Output::with(to, |to| self.move_to(to, spacing))
    }

    /// The first half of [`print_body`](Self::print_body), for a line that shows `LINE-COUNTER`.
    pub fn advance_body<'a>(&mut self, to: impl Into<Output<'a>>, spacing: Spacing) -> Outcome {
        Output::with(to, |to| self.move_to_body(to, spacing))
    }

    /// Writes the line that the report has advanced to.
    pub fn write<'a>(&self, to: impl Into<Output<'a>>, line: Line) -> Outcome {
        Output::with(to, |to| to.write(line.characters()))
    }

    /// Writes blank lines until `line` is the last that is written, unless the paper is past it.
    pub fn skip_to<'a>(&mut self, to: impl Into<Output<'a>>, line: u16) -> Outcome {
        Output::with(to, |to| self.fill(to, line.into()))
    }

    /// Writes `count` blank lines, or as many as the page has left.
    pub fn skip<'a>(&mut self, to: impl Into<Output<'a>>, count: u16) -> Outcome {
        Output::with(to, |to| self.fill_within(to, count, self.limit.int()))
    }

    /// Fills the page up to the line `end`, and starts one that is still empty.
    pub fn new_page<'a>(&mut self, to: impl Into<Output<'a>>, end: u16) -> Outcome {
        let outcome = self.skip_to(to, end);
        self.line_counter.set(0);
        self.page_counter += 1;
        self.body_printed.set(0);
        outcome
    }

    /// `NEXT GROUP` of a body group. A line that has been passed is saved for [`resume`](Self::resume).
    pub fn next_group<'a>(&mut self, to: impl Into<Output<'a>>, spacing: Spacing) -> Outcome {
        Output::with(to, |to| match spacing {
            Spacing::Plus(count) => self.fill_within(to, count, self.footing.int()),
            Spacing::At(line) if self.line() < i64::from(line) => self.fill(to, line.into()),
            Spacing::At(line) => {
                self.saved_line.set(i64::from(line));
                self.fill(to, self.body_end.int());
            }
            Spacing::NextPage => self.fill(to, self.body_end.int()),
        })
    }

    /// `NEXT GROUP` of the control footing at `level`, which counts only if that is the highest of the break.
    /// In GnuCOBOL's layout, all but `NEXT PAGE` count at any break below level 0.
    pub fn after_footing<'a>(&mut self, to: impl Into<Output<'a>>, level: u16, spacing: Spacing) -> Outcome {
        let at_every_level = self.is_gnucobol == 1 && spacing != Spacing::NextPage;
        let counts = if at_every_level { self.break_level != 0 } else { self.break_level.int() == i64::from(level) };
        if counts { self.next_group(to, spacing) } else { Output::with(to, |_| {}) }
    }

    /// Moves to the line that `NEXT GROUP` saved on the page before, if any.
    pub fn resume<'a>(&mut self, to: impl Into<Output<'a>>) -> Outcome {
        let line = self.saved_line.int();
        self.saved_line.set(0);
        Output::with(to, |to| self.fill(to, line))
    }

    fn line(&self) -> i64 {
        self.line_counter.int()
    }

    fn fill(&mut self, to: &mut Output<'_>, line: i64) {
        for _ in self.line()..line.min(LAST_LINE) {
            to.write(b"");
            self.line_counter += 1;
        }
    }

    /// Skips `count` lines, but none past `end`, unless that is 0.
    fn fill_within(&mut self, to: &mut Output<'_>, count: u16, end: i64) {
        let line = self.line() + i64::from(count);
        self.fill(to, if end == 0 { line } else { line.min(end) });
    }

    fn move_to(&mut self, to: &mut Output<'_>, spacing: Spacing) {
        let line = match spacing {
            Spacing::At(line) => line.into(),
            Spacing::Plus(count) => self.line() + i64::from(count),
            Spacing::NextPage => 0,
        };
        self.fill(to, line - 1);
        self.line_counter += 1;
    }

    fn move_to_body(&mut self, to: &mut Output<'_>, spacing: Spacing) {
        let top = self.first_detail.int();
        let is_first = self.limit > 0 && (self.line() < top || self.is_gnucobol == 0 && !self.has_body());
        if is_first && !matches!(spacing, Spacing::At(_)) {
            self.fill(to, top - 1);
            self.line_counter += 1;
        } else {
            self.move_to(to, spacing);
        }
        self.body_printed.set(1);
    }
}
