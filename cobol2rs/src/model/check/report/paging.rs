//! Moving the paper: to a line, past a group, and to the next page.

use super::{Checker, Group, Kind, Line, Page, Report, Spacing};
use crate::dialect::ReportLayout;
use crate::model::{Block, Motion, Operation, Place, Printing, ReportTest, Statement};

impl Report {
    /// The line up to which a page is filled to leave no room for another body group.
    pub(super) fn body_end(&self, page: Page) -> u32 {
        let footing = self.group_of(Kind::PageFooting).and_then(|at| self.groups[at].lines.first());
        match footing.map(|line| line.spacing) {
            Some(Spacing::At(line)) => page.footing.min(line - 1),
            Some(_) => page.footing,
            None => page.limit,
        }
    }
}

impl Checker<'_> {
    /// The line at which a page that has run out ends.
    pub(super) fn page_end(&self, page: Page) -> u32 {
        page.limit - u32::from(self.model.profile.report_layout == ReportLayout::GnuCobol)
    }

    /// Like any operation on the report's file, this sets its status and runs its USE procedures.
    pub(super) fn move_paper(&self, report: &Report, motion: Motion) -> Statement {
        let printing = Printing { report: Place::of(report.paper), code: report.code.clone(), motion };
        self.plain_io(report.file, Operation::Print(printing))
    }

    /// Writes blank lines until `line` is the last that is written, unless the paper is past it.
    pub(super) fn skip_to(&self, report: &Report, line: u32) -> Block {
        Vec::from_iter((line > 0).then(|| self.move_paper(report, Motion::SkipTo(line))))
    }

    /// Moves to the region of the page that takes `lines`, which are printed together. `turn` starts the next page.
    pub(super) fn place_lines(&self, report: &Report, kind: Kind, lines: &[Line], turn: &Block) -> Block {
        let Some(page) = report.page else { return Vec::new() };
        let is_relative = matches!(lines[0].spacing, Spacing::Plus(_) | Spacing::NextPage(None));
        match kind {
            _ if kind.is_body() => self.place_body(report, page, kind, lines, turn),
            Kind::ReportHeading | Kind::PageHeading if is_relative => self.skip_to(report, page.heading - 1),
            Kind::PageFooting if is_relative => self.skip_to(report, page.footing),
            _ => Vec::new(),
        }
    }

    fn place_body(&self, report: &Report, page: Page, kind: Kind, lines: &[Line], turn: &Block) -> Block {
        let is_footing =
            matches!(kind, Kind::ControlFooting(_)) && self.model.profile.report_layout == ReportLayout::Standard;
        let depth = lines.iter().map(|line| if let Spacing::Plus(count) = line.spacing { count } else { 0 });
        let depth = depth.fold(0, u32::saturating_add);
        let (is_full, close) = match lines[0].spacing {
            Spacing::Plus(_) if is_footing => (ReportTest::LacksFootingRoom(depth), 0),
            Spacing::Plus(_) => (ReportTest::LacksRoom(depth), 0),
            Spacing::At(line) => (ReportTest::HasPassed(line), report.body_end(page)),
            Spacing::NextPage(_) => (ReportTest::HasBody, report.body_end(page)),
        };
        self.only_if(report.test(is_full), [self.skip_to(report, close), turn.clone()].concat())
    }

    /// NEXT GROUP.
    pub(super) fn next_group(&self, report: &Report, group: &Group) -> Option<Statement> {
        let spacing = match group.next_group? {
            Spacing::NextPage(_) => Spacing::NextPage(None),
            spacing => spacing,
        };
        let motion = match (group.kind, spacing) {
            (Kind::ControlFooting(level), _) => Motion::AfterFooting(level as u32, spacing),
            (Kind::ControlHeading(_) | Kind::Detail, _) => Motion::NextGroup(spacing),
            (_, Spacing::NextPage(_)) => Motion::NewPage(report.page?.limit),
            (_, Spacing::Plus(count)) => Motion::Skip(count),
            (_, Spacing::At(line)) => Motion::SkipTo(line),
        };
        Some(self.move_paper(report, motion))
    }
}
