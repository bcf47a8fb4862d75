//! The paragraphs behind INITIATE, GENERATE and TERMINATE, with the control breaks that they handle.

use cobol_picture::Usage;

use super::printing::{Printers, Swaps};
use super::{Checker, Entries, FINAL, Kind, Level, Report, Spacing, is};
use crate::dialect::ReportLayout;
use crate::model::{
    Action, Block, Condition, Expr, ItemId, Motion, Place, Relation, ReportStep, ReportTest, Statement, Transfer,
};

/// A control, and the copies that hold its values before and after a break.
#[derive(Clone, Copy)]
struct Control {
    item: ItemId,
    old: ItemId,
    new: ItemId,
}

struct Driver<'r> {
    report: &'r Report,
    controls: Vec<Control>,
    swaps: Swaps,
    printers: Printers,
}

impl Driver<'_> {
    fn print(&self, kind: Kind) -> Option<Statement> {
        self.report.group_of(kind).and_then(|at| self.printers[at].clone())
    }

    /// Whether the break that is being handled is one at `level` too.
    fn breaks_at(&self, level: Level) -> Condition {
        if level == self.controls.len() {
            return Condition::Constant(true);
        }
        self.report.test(ReportTest::BreaksAt(level as u32))
    }
}

impl Checker<'_> {
    /// Turns each report of the program into paragraphs.
    pub(in crate::model::check) fn lower_reports(&mut self) {
        for index in 0..self.scope().reports.len() {
            let report = self.scope().reports[index].clone();
            self.span = report.span;
            self.scope_mut().reports[index].entries = self.lower_report(&report);
            if !self.model[report.record].children.is_empty() {
                self.lay_out(report.record, &[]);
            }
        }
    }

    fn lower_report(&mut self, report: &Report) -> Option<Entries> {
        let controls = report.controls.iter().map(|&item| self.control(report, item)).collect::<Option<Vec<_>>>()?;
        let swaps = self.swaps(&controls);
        let printers = self.printers(report, &swaps);
        self.span = report.span;
        let driver = Driver { report, controls, swaps, printers };
        let footings = self.footings(&driver);
        let prepare = self.prepare(&driver, footings.as_ref())?;
        let mut details = Vec::new();
        for (at, group) in report.groups.iter().enumerate() {
            let body = [prepare.clone(), self.subtotals(report, Some(at)), Vec::from_iter(driver.printers[at].clone())];
            details.push(
                (group.kind == Kind::Detail)
                    .then(|| self.add_routine(format!("GENERATE-{}", group.name), body.concat())),
            );
        }
        let summary = [prepare, self.subtotals(report, None)].concat();
        let (initiate, terminate) = (self.initiation(&driver), self.termination(&driver, footings));
        Some(Entries {
            initiate: self.add_routine(format!("INITIATE-{}", report.name), initiate),
            terminate: self.add_routine(format!("TERMINATE-{}", report.name), terminate),
            summary: self.add_routine(format!("GENERATE-{}", report.name), summary),
            details,
        })
    }

    /// A number is kept as a number, and anything else as its bytes.
    fn control(&mut self, report: &Report, item: ItemId) -> Option<Control> {
        let description = match self.model[item].description() {
            Some(description) if self.model.is_number(&Expr::field(item)) => description.clone(),
            _ => Self::implicit_description(&format!("X({})", self.model[item].size), Usage::Display)?,
        };
        let mut copy = |age| {
            let name = self.free_name(report.record, &format!("{age}-{}", self.model[item].label()));
            self.add_hidden(report.record, &name, description.clone())
        };
        Some(Control { item, old: copy("OLD"), new: copy("NEW") })
    }

    fn copy_control(&self, from: ItemId, to: ItemId) -> Statement {
        let is_alike = self.model[to].description().is_none_or(|it| Some(it) == self.model[from].description());
        let transfer = if is_alike { Transfer::Plain } else { Transfer::Bytes };
        self.statement(Action::Move { source: Expr::field(from), target: Place::of(to), transfer })
    }

    fn swaps(&self, controls: &[Control]) -> Swaps {
        let keep = controls.iter().map(|control| self.copy_control(control.item, control.new));
        let old = keep.chain(controls.iter().map(|control| self.copy_control(control.old, control.item))).collect();
        let new = controls.iter().map(|control| self.copy_control(control.new, control.item)).collect();
        Swaps { old, new }
    }

    /// The control footings, from the lowest up to the level of the break. The final sums stay until INITIATE.
    fn footings(&mut self, driver: &Driver<'_>) -> Option<Statement> {
        let report = driver.report;
        let mut body = Vec::new();
        for level in (FINAL..=driver.controls.len()).rev() {
            let kind = Kind::ControlFooting(level);
            let mut block = report.group_of(kind).map(|at| self.crossfoot_and_roll(report, at)).unwrap_or_default();
            block.extend(driver.print(kind));
            block.extend(if level == FINAL { Vec::new() } else { self.reset_sums(report, level) });
            body.extend(self.only_if(driver.breaks_at(level), block));
        }
        let body = self.with_old_controls(driver, body);
        self.routine(format!("{}-CONTROL-FOOTINGS", report.name), body)
    }

    fn with_old_controls(&self, driver: &Driver<'_>, body: Block) -> Block {
        if body.is_empty() {
            return body;
        }
        driver.swaps.old.iter().cloned().chain(body).chain(driver.swaps.new.clone()).collect()
    }

    /// The control headings, from the level of the break down.
    fn headings(&mut self, driver: &Driver<'_>) -> Option<Statement> {
        let report = driver.report;
        let mut body: Block =
            driver.controls.iter().map(|control| self.copy_control(control.item, control.old)).collect();
        for level in FINAL..=driver.controls.len() {
            let flags = report.indicators().filter(|it| it.level == level).map(|it| self.set_to(it.flag, 1));
            body.extend(self.only_if(driver.breaks_at(level), flags.collect()));
        }
        for level in FINAL..=driver.controls.len() {
            body.extend(
                self.only_if(driver.breaks_at(level), Vec::from_iter(driver.print(Kind::ControlHeading(level)))),
            );
        }
        self.routine(format!("{}-CONTROL-HEADINGS", report.name), body)
    }

    /// What each GENERATE starts with: the first headings, or a control break if there is one.
    fn prepare(&mut self, driver: &Driver<'_>, footings: Option<&Statement>) -> Option<Block> {
        let (report, headings) = (driver.report, self.headings(driver));
        let first = [driver.print(Kind::ReportHeading), driver.print(Kind::PageHeading), headings.clone()];
        let mut arms =
            vec![(report.test(ReportTest::Begin(report.name.clone())), first.into_iter().flatten().collect())];
        for (level, control) in (1..).zip(&driver.controls) {
            let changed = self.comparison(Expr::field(control.item), Expr::field(control.old), None)?;
            let start = self.statement(Action::Report(Place::of(report.paper), ReportStep::Break(level)));
            let block = std::iter::once(start).chain(footings.cloned()).chain(headings.clone());
            arms.push((Condition::Compare(Relation::NotEqual, Box::new(changed)), block.collect()));
        }
        let body = self.just(Action::If { arms, otherwise: Vec::new() });
        if report.groups.iter().filter(|group| group.kind == Kind::Detail).count() <= 1 {
            return Some(body);
        }
        Some(Vec::from_iter(self.routine(format!("{}-CHECK-CONTROLS", report.name), body)))
    }

    fn initiation(&self, driver: &Driver<'_>) -> Block {
        let report = driver.report;
        let warning =
            Expr::text(&format!("warning: INITIATE of the report {}, which is active, is ignored", report.name));
        let warn = self.just(Action::Display { items: vec![warning], to_error: true, advancing: true });
        let page = report.page.map(|page| (page, report.body_end(page)));
        let mut start = self.just(Action::Report(Place::of(report.paper), ReportStep::Initiate(page)));
        if !self.model[report.record].children.is_empty() {
            start.push(self.statement(Action::Initialize(Place::of(report.record))));
        }
        self.just(Action::If { arms: vec![(report.test(ReportTest::IsActive), warn)], otherwise: start })
    }

    fn termination(&self, driver: &Driver<'_>, footings: Option<Statement>) -> Block {
        let report = driver.report;
        let ending = footings.into_iter().chain(driver.print(Kind::PageFooting)).chain(self.last_page(driver));
        let arms = vec![(report.test(ReportTest::Terminate(report.name.clone())), ending.collect())];
        self.just(Action::If { arms, otherwise: Vec::new() })
    }

    /// The report footing, and the blank lines that fill the last page.
    fn last_page(&self, driver: &Driver<'_>) -> Block {
        let report = driver.report;
        let footing = self.with_old_controls(driver, Vec::from_iter(driver.print(Kind::ReportFooting)));
        let Some(page) = report.page else { return footing };
        let first = report.group_of(Kind::ReportFooting).and_then(|at| report.groups[at].lines.first());
        let end = self.page_end(page);
        let new_page = vec![self.move_paper(report, Motion::NewPage(end))];
        let before = match (first.map(|line| line.spacing), self.model.profile.report_layout) {
            (None, _) => Vec::new(),
            (Some(spacing), ReportLayout::GnuCobol) => {
                let is_counted = !matches!(spacing, Spacing::Plus(_)) && report.group_of(Kind::PageFooting).is_none();
                let uncounted = [self.skip_to(report, end), vec![self.set_to(report.line_counter, 0)]].concat();
                return [if is_counted { new_page } else { uncounted }, footing].concat();
            }
            (Some(Spacing::NextPage(_)), ReportLayout::Standard) => new_page,
            (Some(Spacing::At(line)), ReportLayout::Standard) => {
                self.only_if(is(report.line_counter, Relation::GreaterOrEqual, line), new_page)
            }
            (Some(Spacing::Plus(_)), ReportLayout::Standard) => self.skip_to(report, page.footing),
        };
        [before, footing, self.skip_to(report, end)].concat()
    }
}
