//! A paragraph that prints each report group, and one that turns the page.

use super::paging::Paper;
use super::{Checker, FINAL, Group, Kind, Line, Spacing, is, is_set};
use crate::dialect::ReportLayout;
use crate::model::check::debugging::Cause;
use crate::model::check::implicit::part_of;
use crate::model::{Block, Condition, Expr, ItemId, Relation, Statement};

/// What prints each group of a report, unless that takes no statement.
pub(super) type Printers = Vec<Option<Statement>>;

/// The paragraphs that give the controls the values from before a break, and those after it.
pub(super) struct Swaps {
    pub old: Option<Statement>,
    pub new: Option<Statement>,
}

impl Checker<'_> {
    pub(super) fn printers(&mut self, paper: &Paper<'_>, swaps: &Swaps) -> Printers {
        let report = paper.report;
        let saves = |group: &Group| group.kind.is_body() && matches!(group.next_group, Some(Spacing::At(_)));
        let saved = report.groups.iter().any(saves).then(|| self.add_state(report, "SAVED-LINE", "9(6)")).flatten();
        let mut printers: Printers = vec![None; report.groups.len()];
        for (at, group) in report.groups.iter().enumerate().filter(|(_, group)| !group.kind.is_body()) {
            printers[at] = self.printer(paper, group, &Vec::new(), saved);
        }
        let turn = Vec::from_iter(self.page_turner(paper, &printers, saved));
        // A page's own footing and heading see the new controls, also between two control footings.
        let footing_turn =
            [Vec::from_iter(swaps.new.clone()), turn.clone(), Vec::from_iter(swaps.old.clone())].concat();
        for (at, group) in report.groups.iter().enumerate().filter(|(_, group)| group.kind.is_body()) {
            let is_footing = matches!(group.kind, Kind::ControlFooting(_));
            printers[at] = self.printer(paper, group, if is_footing { &footing_turn } else { &turn }, saved);
        }
        printers
    }

    fn page_turner(&mut self, paper: &Paper<'_>, printers: &Printers, saved: Option<ItemId>) -> Option<Statement> {
        let report = paper.report;
        self.span = report.span;
        let print = |kind| report.group_of(kind).and_then(|at| printers[at].clone());
        let mut body = Vec::from_iter(print(Kind::PageFooting));
        body.extend(self.new_page(paper, paper.page_end(report.page?)));
        body.extend(paper.has_body.map(|flag| self.set_to(flag, 0)));
        body.extend(report.indicators().filter(|it| it.new_page).map(|it| self.set_to(it.flag, 1)));
        body.extend(print(Kind::PageHeading));
        body.extend(saved.into_iter().flat_map(|saved| self.resume_at(paper, saved)));
        self.routine(format!("{}-TURN-PAGE", report.name), body)
    }

    fn printer(&mut self, paper: &Paper<'_>, group: &Group, turn: &Block, saved: Option<ItemId>) -> Option<Statement> {
        self.span = group.span;
        let mut body = Vec::new();
        // Lines that are present under the same condition are kept on one page.
        for (index, run) in group.lines.chunk_by(|a, b| a.present == b.present).enumerate() {
            let mut block = if index == 0 || group.kind.is_body() {
                self.place_lines(paper, group.kind, run, turn)
            } else {
                self.space(paper, run[0].spacing)
            };
            block.extend(self.print_line(paper, &run[0]));
            block.extend(
                run[1..]
                    .iter()
                    .flat_map(|line| [self.space(paper, line.spacing), self.print_line(paper, line)].concat()),
            );
            body.extend(self.only_if(run[0].present.clone(), block));
        }
        body.extend(group.indicators.iter().map(|indicator| self.set_to(indicator.flag, 0)));
        let at_every_level =
            paper.layout == ReportLayout::GnuCobol && !matches!(group.next_group, Some(Spacing::NextPage(_)));
        let applies = match group.kind {
            Kind::ControlFooting(_) if at_every_level => is(paper.break_level, Relation::NotEqual, FINAL as u32),
            Kind::ControlFooting(level) => is(paper.break_level, Relation::Equal, level as u32),
            _ => Condition::Constant(true),
        };
        body.extend(self.only_if(applies, self.next_group(paper, group, saved)));
        if let Some(before) = group.before {
            let flag = paper.report.suppressed;
            let printed = self.only_if(Condition::all(flag.map(|flag| is_set(flag).negated())), body);
            let clear = Vec::from_iter(flag.map(|flag| self.set_to(flag, 0)));
            body = [clear, self.perform_for(before, Cause::Use), printed].concat();
        }
        self.routine(format!("PRINT-{}", group.name), body)
    }

    /// The line is counted before it is filled, so that it can show its own number.
    fn print_line(&self, paper: &Paper<'_>, line: &Line) -> Block {
        let mut block = vec![self.count_line(paper.report)];
        block.extend(line.fill.iter().cloned());
        block.push(self.put_text(line.image.map_or(Expr::spaces(), Expr::field), paper.text()));
        for overlay in &line.overlays {
            let columns = part_of(paper.record, paper.margin + overlay.column, Some(self.model[overlay.item].size));
            let lay = self.put_text(self.bytes(Expr::field(overlay.item)), columns);
            block.extend(self.only_if(overlay.present.clone(), vec![lay]));
        }
        block.push(paper.write.clone());
        block
    }
}
