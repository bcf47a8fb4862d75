//! Moving the paper: to a line, past a group, and to the next page.
//!
//! LINE-COUNTER is the last line that has been written, so the paper only ever moves by writing blank lines.

use super::{Checker, Group, Kind, Line, Page, Report, Spacing, is, is_set};
use crate::dialect::ReportLayout;
use crate::model::check::implicit::part_of;
use crate::model::{Action, Block, Condition, Expr, ItemId, LoopHead, Operation, Operator, Place, Relation, Statement};

/// The items and paragraphs by which one report is written.
pub(super) struct Paper<'r> {
    pub report: &'r Report,
    /// The file's record, and the part of it that follows the CODE.
    pub record: ItemId,
    pub margin: u32,
    pub write: Statement,
    /// The line that `skip` writes blank lines up to.
    skip_to: ItemId,
    skip: Statement,
    /// Whether a body group has been printed on this page.
    pub has_body: Option<ItemId>,
    /// The highest level of the control break that is being handled.
    pub break_level: ItemId,
    pub layout: ReportLayout,
}

impl Paper<'_> {
    /// The part of the file's record that takes a line.
    pub(super) fn text(&self) -> Place {
        if self.margin == 0 { Place::of(self.record) } else { part_of(self.record, self.margin + 1, None) }
    }

    fn counter(&self) -> Expr {
        Expr::field(self.report.line_counter)
    }

    /// The line at which a page that has run out ends.
    pub(super) fn page_end(&self, page: Page) -> u32 {
        page.limit - u32::from(self.layout == ReportLayout::GnuCobol)
    }
}

impl Checker<'_> {
    pub(super) fn paper<'r>(&mut self, report: &'r Report) -> Option<Paper<'r>> {
        let record = self.print_record(report)?;
        let margin = report.code.as_ref().and_then(|code| self.length_of(code)).unwrap_or(0);
        let mut write =
            Vec::from_iter(report.code.clone().map(|code| self.put_text(code, part_of(record, 1, Some(margin)))));
        write.push(self.plain_io(report.file, Operation::Write { record: Place::of(record), advancing: None }));
        let write = self.routine(format!("{}-WRITE-LINE", report.name), write)?;
        let skip_to = self.add_state(report, "SKIP-TO", "9(6)")?;
        let short = Condition::compare(Expr::field(report.line_counter), Relation::Less, Expr::field(skip_to));
        let body = vec![self.put_text(Expr::spaces(), Place::of(record)), write.clone(), self.count_line(report)];
        let label = self.label("skip");
        let skip = self.just(Action::Loop { label, head: LoopHead::While(short), body });
        Some(Paper {
            report,
            record,
            margin,
            write,
            skip_to,
            skip: self.routine(format!("{}-SKIP-LINES", report.name), skip)?,
            has_body: report.page.and_then(|_| self.add_state(report, "PAGE-HAS-BODY", "9")),
            break_level: self.add_state(report, "BREAK-LEVEL", "9(4)")?,
            layout: self.model.profile.report_layout,
        })
    }

    pub(super) fn count_line(&self, report: &Report) -> Statement {
        self.update(&Place::of(report.line_counter), Operator::Add, Expr::integer(1))
    }

    /// Writes blank lines until `line` is the last that is written, unless the paper is past it.
    pub(super) fn skip_to(&self, paper: &Paper<'_>, line: u32) -> Block {
        if line == 0 { Vec::new() } else { vec![self.set_to(paper.skip_to, line), paper.skip.clone()] }
    }

    fn skip_by(&self, paper: &Paper<'_>, count: u32) -> Block {
        if count == 0 {
            return Vec::new();
        }
        let value = Expr::binary(paper.counter(), Operator::Add, Expr::integer(count));
        vec![self.compute(&Place::of(paper.skip_to), value), paper.skip.clone()]
    }

    /// Ends the page at `end`, and starts one that is still empty.
    pub(super) fn new_page(&self, paper: &Paper<'_>, end: u32) -> Block {
        let report = paper.report;
        let mut block = self.skip_to(paper, end);
        block.push(self.set_to(report.line_counter, 0));
        block.push(self.update(&Place::of(report.page_counter), Operator::Add, Expr::integer(1)));
        block
    }

    /// Moves to just above a line that follows another of its group.
    pub(super) fn space(&self, paper: &Paper<'_>, spacing: Spacing) -> Block {
        match spacing {
            Spacing::At(line) | Spacing::NextPage(Some(line)) => self.skip_to(paper, line - 1),
            Spacing::Plus(count) => self.skip_by(paper, count - 1),
            Spacing::NextPage(None) => Vec::new(),
        }
    }

    /// Moves to just above the first of `lines`, which are printed together. `turn` starts the next page.
    pub(super) fn place_lines(&self, paper: &Paper<'_>, kind: Kind, lines: &[Line], turn: &Block) -> Block {
        let spacing = lines[0].spacing;
        let Some(page) = paper.report.page else { return self.space(paper, spacing) };
        let is_relative = matches!(spacing, Spacing::Plus(_) | Spacing::NextPage(None));
        let region = match kind {
            _ if kind.is_body() => return self.place_body(paper, page, kind, lines, turn),
            Kind::ReportHeading | Kind::PageHeading if is_relative => page.heading - 1,
            Kind::PageFooting if is_relative => page.footing,
            _ => 0,
        };
        [self.skip_to(paper, region), self.space(paper, spacing)].concat()
    }

    fn place_body(&self, paper: &Paper<'_>, page: Page, kind: Kind, lines: &[Line], turn: &Block) -> Block {
        let (counter, spacing) = (paper.report.line_counter, lines[0].spacing);
        let is_footing = matches!(kind, Kind::ControlFooting(_)) && paper.layout == ReportLayout::Standard;
        let last = if is_footing { page.footing } else { page.last_detail };
        let depth = lines.iter().map(|line| if let Spacing::Plus(count) = line.spacing { count } else { 0 });
        let (is_full, turn) = match spacing {
            Spacing::Plus(_) => {
                let room = last.checked_sub(depth.fold(0, u32::saturating_add));
                (room.map_or(Condition::Constant(true), |room| is(counter, Relation::Greater, room)), turn.clone())
            }
            Spacing::At(line) => {
                (is(counter, Relation::GreaterOrEqual, line), [self.close_page(paper, page), turn.clone()].concat())
            }
            Spacing::NextPage(_) => (Condition::Constant(true), [self.close_page(paper, page), turn.clone()].concat()),
        };
        let mut block = self.only_if(Condition::all(paper.has_body.map(is_set).into_iter().chain([is_full])), turn);
        let top = self.skip_to(paper, page.first_detail - 1);
        block.extend(match spacing {
            Spacing::Plus(count @ 2..) => {
                let mut is_first = vec![is(counter, Relation::Less, page.first_detail)];
                if paper.layout == ReportLayout::Standard {
                    is_first.extend(paper.has_body.map(|flag| is_set(flag).negated()));
                }
                self.just(Action::If {
                    arms: vec![(Condition::any(is_first), top)],
                    otherwise: self.skip_by(paper, count - 1),
                })
            }
            Spacing::Plus(_) | Spacing::NextPage(None) => top,
            Spacing::At(_) | Spacing::NextPage(Some(_)) => self.space(paper, spacing),
        });
        block.extend(paper.has_body.map(|flag| self.set_to(flag, 1)));
        block
    }

    /// Leaves no room on the page for another body group.
    fn close_page(&self, paper: &Paper<'_>, page: Page) -> Block {
        let footing = paper.report.group_of(Kind::PageFooting).and_then(|at| paper.report.groups[at].lines.first());
        let end = match footing.map(|line| line.spacing) {
            Some(Spacing::At(line)) => page.footing.min(line - 1),
            Some(_) => page.footing,
            None => page.limit,
        };
        self.skip_to(paper, end)
    }

    /// NEXT GROUP. `saved` takes a line that has been passed, for the next page to start at.
    pub(super) fn next_group(&self, paper: &Paper<'_>, group: &Group, saved: Option<ItemId>) -> Block {
        let (Some(spacing), counter) = (group.next_group, paper.report.line_counter) else { return Vec::new() };
        let Some(page) = paper.report.page else {
            return if let Spacing::Plus(count) = spacing { self.skip_by(paper, count) } else { Vec::new() };
        };
        let (near, far, is_near) = match spacing {
            Spacing::NextPage(_) if group.kind.is_body() => return self.close_page(paper, page),
            Spacing::NextPage(_) => return self.new_page(paper, page.limit),
            Spacing::Plus(count) => {
                let end = if group.kind.is_body() { page.footing } else { page.limit };
                (
                    self.skip_by(paper, count),
                    self.skip_to(paper, end),
                    is(counter, Relation::Less, end.saturating_sub(count)),
                )
            }
            Spacing::At(line) => {
                let Some(saved) = saved.filter(|_| group.kind.is_body()) else { return self.skip_to(paper, line) };
                let later = [vec![self.set_to(saved, line)], self.close_page(paper, page)].concat();
                (self.skip_to(paper, line), later, is(counter, Relation::Less, line))
            }
        };
        self.just(Action::If { arms: vec![(is_near, near)], otherwise: far })
    }

    /// Moves to the line that NEXT GROUP saved, if any.
    pub(super) fn resume_at(&self, paper: &Paper<'_>, saved: ItemId) -> Block {
        vec![self.assign(&Place::of(paper.skip_to), Expr::field(saved)), paper.skip.clone(), self.set_to(saved, 0)]
    }
}
