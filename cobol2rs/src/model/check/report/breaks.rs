//! The paragraphs behind INITIATE, GENERATE and TERMINATE, with the control breaks that they handle.

use cobol_picture::Usage;

use super::paging::Paper;
use super::printing::{Printers, Swaps};
use super::{Checker, Entries, FINAL, Kind, Level, Report, Spacing, is, is_set};
use crate::dialect::ReportLayout;
use crate::model::{Action, Block, Condition, Expr, ItemId, Operator, Place, Relation, Statement, Transfer};

/// A control, and the copies that hold its values before and after a break.
#[derive(Clone, Copy)]
struct Control {
    item: ItemId,
    old: ItemId,
    new: ItemId,
}

struct Driver<'r> {
    paper: Paper<'r>,
    controls: Vec<Control>,
    swaps: Swaps,
    printers: Printers,
    /// Between INITIATE and TERMINATE.
    is_active: ItemId,
    /// After the first GENERATE.
    has_begun: ItemId,
}

impl Driver<'_> {
    fn print(&self, kind: Kind) -> Option<Statement> {
        self.paper.report.group_of(kind).and_then(|at| self.printers[at].clone())
    }

    /// Whether the break that is being handled is one at `level` too.
    fn breaks_at(&self, level: Level) -> Condition {
        if level == self.controls.len() {
            return Condition::Constant(true);
        }
        is(self.paper.break_level, Relation::LessOrEqual, level as u32)
    }
}

impl Checker<'_> {
    /// Turns each report of the program into paragraphs.
    pub(in crate::model::check) fn lower_reports(&mut self) {
        for index in 0..self.scope().reports.len() {
            let report = self.scope().reports[index].clone();
            self.span = report.span;
            self.scope_mut().reports[index].entries = self.lower_report(&report);
            self.lay_out(report.record, &[]);
        }
    }

    fn lower_report(&mut self, report: &Report) -> Option<Entries> {
        let (is_active, has_begun) =
            (self.add_state(report, "IS-ACTIVE", "9")?, self.add_state(report, "HAS-BEGUN", "9")?);
        let paper = self.paper(report)?;
        let controls = report.controls.iter().map(|&item| self.control(report, item)).collect::<Option<Vec<_>>>()?;
        let swaps = self.swaps(report, &controls);
        let printers = self.printers(&paper, &swaps);
        self.span = report.span;
        let driver = Driver { paper, controls, swaps, printers, is_active, has_begun };
        let footings = self.footings(&driver);
        let prepare = self.prepare(&driver, footings.as_ref())?;
        let mut details = Vec::new();
        for (at, group) in report.groups.iter().enumerate() {
            let body =
                [vec![prepare.clone()], self.subtotals(report, Some(at)), Vec::from_iter(driver.printers[at].clone())];
            details.push(
                (group.kind == Kind::Detail)
                    .then(|| self.add_routine(format!("GENERATE-{}", group.name), body.concat())),
            );
        }
        let summary = [vec![prepare], self.subtotals(report, None)].concat();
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

    fn swaps(&mut self, report: &Report, controls: &[Control]) -> Swaps {
        let keep = controls.iter().map(|control| self.copy_control(control.item, control.new));
        let old = keep.chain(controls.iter().map(|control| self.copy_control(control.old, control.item))).collect();
        let new = controls.iter().map(|control| self.copy_control(control.new, control.item)).collect();
        Swaps {
            old: self.routine(format!("{}-USE-OLD-CONTROLS", report.name), old),
            new: self.routine(format!("{}-USE-NEW-CONTROLS", report.name), new),
        }
    }

    /// The control footings, from the lowest up to the level of the break. The final sums stay until INITIATE.
    fn footings(&mut self, driver: &Driver<'_>) -> Option<Statement> {
        let report = driver.paper.report;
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
        let report = driver.paper.report;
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

    fn require_active(&self, driver: &Driver<'_>, verb: &str) -> Block {
        let message = format!("{verb} of the report {}, which has not been initiated", driver.paper.report.name);
        self.only_if(is_set(driver.is_active).negated(), self.just(Action::Fail(message)))
    }

    /// What each GENERATE starts with: the first headings, or a control break if there is one.
    fn prepare(&mut self, driver: &Driver<'_>, footings: Option<&Statement>) -> Option<Statement> {
        let (headings, break_level) = (self.headings(driver), driver.paper.break_level);
        let mut first = vec![self.set_to(driver.has_begun, 1), self.set_to(break_level, FINAL as u32)];
        first.extend(
            [driver.print(Kind::ReportHeading), driver.print(Kind::PageHeading), headings.clone()]
                .into_iter()
                .flatten(),
        );
        let mut arms = vec![(is_set(driver.has_begun).negated(), first)];
        for (level, control) in (1..).zip(&driver.controls) {
            let changed = self.comparison(Expr::field(control.item), Expr::field(control.old), None)?;
            let block =
                std::iter::once(self.set_to(break_level, level)).chain(footings.cloned()).chain(headings.clone());
            arms.push((Condition::Compare(Relation::NotEqual, Box::new(changed)), block.collect()));
        }
        let body = [self.require_active(driver, "GENERATE"), self.just(Action::If { arms, otherwise: Vec::new() })];
        self.routine(format!("{}-CHECK-CONTROLS", driver.paper.report.name), body.concat())
    }

    fn initiation(&self, driver: &Driver<'_>) -> Block {
        let report = driver.paper.report;
        let warning =
            Expr::text(&format!("warning: INITIATE of the report {}, which is active, is ignored", report.name));
        let warn = self.just(Action::Display { items: vec![warning], to_error: true, advancing: true });
        let clear = self.statement(Action::Initialize(Place::of(report.record)));
        let start = vec![clear, self.set_to(report.page_counter, 1), self.set_to(driver.is_active, 1)];
        self.just(Action::If { arms: vec![(is_set(driver.is_active), warn)], otherwise: start })
    }

    fn termination(&self, driver: &Driver<'_>, footings: Option<Statement>) -> Block {
        let (paper, report) = (&driver.paper, driver.paper.report);
        let mut ending = Vec::new();
        if report.page.is_some() && paper.layout == ReportLayout::GnuCobol {
            let back = self.update(&Place::of(report.line_counter), Operator::Subtract, Expr::integer(1));
            ending.extend(self.only_if(is(report.line_counter, Relation::Greater, 0), vec![back]));
        }
        ending.push(self.set_to(paper.break_level, FINAL as u32));
        ending.extend(footings.into_iter().chain(driver.print(Kind::PageFooting)));
        ending.extend(self.last_page(driver));
        let finish = [self.only_if(is_set(driver.has_begun), ending), vec![self.set_to(driver.is_active, 0)]];
        [self.require_active(driver, "TERMINATE"), finish.concat()].concat()
    }

    /// The report footing, and the blank lines that fill the last page.
    fn last_page(&self, driver: &Driver<'_>) -> Block {
        let (paper, report) = (&driver.paper, driver.paper.report);
        let footing = self.with_old_controls(driver, Vec::from_iter(driver.print(Kind::ReportFooting)));
        let Some(page) = report.page else { return footing };
        let first = report.group_of(Kind::ReportFooting).and_then(|at| report.groups[at].lines.first());
        let end = paper.page_end(page);
        let before = match (first.map(|line| line.spacing), paper.layout) {
            (None, _) => Vec::new(),
            (Some(spacing), ReportLayout::GnuCobol) => {
                let is_counted = !matches!(spacing, Spacing::Plus(_)) && report.group_of(Kind::PageFooting).is_none();
                let uncounted = [self.skip_to(paper, end), vec![self.set_to(report.line_counter, 0)]].concat();
                return [if is_counted { self.new_page(paper, end) } else { uncounted }, footing].concat();
            }
            (Some(Spacing::NextPage(_)), ReportLayout::Standard) => self.new_page(paper, end),
            (Some(Spacing::At(line)), ReportLayout::Standard) => {
                self.only_if(is(report.line_counter, Relation::GreaterOrEqual, line), self.new_page(paper, end))
            }
            (Some(Spacing::Plus(_)), ReportLayout::Standard) => self.skip_to(paper, page.footing),
        };
        [before, footing, self.skip_to(paper, end)].concat()
    }
}
