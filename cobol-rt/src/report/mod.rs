//! The paper of a Report Writer report: its state, its counters, and the blank lines that place a line on a page.
//!
//! What a report says is not here. Groups, controls and sums are ordinary code, which builds each [`Line`] and gives
//! it to a [`Report`].

mod line;
mod output;
mod page;
mod paging;

pub use line::Line;
pub use output::Output;
pub use page::{Page, Spacing};

use crate::{Field, Numeric, Stop, Store, pic, record};

/// How far a report has got. It is plain data, so programs share it as they do any record.
#[record]
pub struct Report {
    /// `LINE-COUNTER`: the last line that has been written on this page.
    pub line_counter: pic!("9(6)"),
    /// `PAGE-COUNTER`.
    pub page_counter: pic!("9(6)"),
    /// 0 in a report without pages.
    limit: pic!("9(4)"),
    first_detail: pic!("9(4)"),
    last_detail: pic!("9(4)"),
    footing: pic!("9(4)"),
    body_end: pic!("9(4)"),
    is_gnucobol: pic!("9"),
    active: pic!("9"),
    begun: pic!("9"),
    body_printed: pic!("9"),
    break_level: pic!("9(4)"),
    /// The line that `NEXT GROUP` named and the page had passed, for the next page to start after.
    saved_line: pic!("9(4)"),
}

impl Report {
    /// Whether the report is between `INITIATE` and `TERMINATE`.
    pub fn is_active(&self) -> bool {
        self.active == 1
    }

    /// `INITIATE`: starts at the top of page 1.
    pub fn initiate(&mut self, page: Page) {
        self.initialize();
        self.page_counter.set(1);
        self.limit.set(i64::from(page.limit));
        self.first_detail.set(i64::from(page.first_detail));
        self.last_detail.set(i64::from(page.last_detail));
        self.footing.set(i64::from(page.footing.unwrap_or(page.last_detail)));
        self.body_end.set(i64::from(page.body_end));
        self.is_gnucobol.set(i64::from(page.is_gnucobol));
        self.active.set(1);
    }

    /// Starts a `GENERATE`, and tells whether it is the first, which counts as a break at level 0.
    ///
    /// # Errors
    /// If the report, which the message calls `name`, is not active.
    #[track_caller]
    pub fn begin(&mut self, name: &str) -> Result<bool, Stop> {
        self.require_active("GENERATE", name)?;
        let is_first = self.begun == 0;
        self.begun.set(1);
        Ok(is_first)
    }

    /// Starts a `TERMINATE`, which counts as a break at level 0. It tells whether there has been a `GENERATE`, and so
    /// whether the footings are due.
    ///
    /// # Errors
    /// If the report, which the message calls `name`, is not active.
    #[track_caller]
    pub fn terminate(&mut self, name: &str) -> Result<bool, Stop> {
        self.require_active("TERMINATE", name)?;
        self.active.set(0);
        self.start_break(0);
        if self.begun == 1 && self.is_gnucobol == 1 && self.limit > 0 && self.line_counter > 0 {
            self.line_counter -= 1;
        }
        Ok(self.begun == 1)
    }

    /// Notes the highest level of a control break: 0 is `FINAL`, and 1 the first item that `CONTROL` names.
    pub fn start_break(&mut self, level: u16) {
        self.break_level.set(i64::from(level));
    }

    /// Whether the last break was at `level` or a higher one.
    pub fn breaks_at(&self, level: u16) -> bool {
        self.break_level.int() <= i64::from(level)
    }

    #[track_caller]
    fn require_active(&self, verb: &str, name: &str) -> Result<(), Stop> {
        if self.is_active() {
            return Ok(());
        }
        Err(Stop::fault(format!("{verb} of the report {name}, which has not been initiated")))
    }
}
