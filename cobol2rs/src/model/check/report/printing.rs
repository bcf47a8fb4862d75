//! A paragraph that prints each report group, and one that turns the page.

use super::{Checker, Group, Kind, Level, Line, Report, Spacing, is_set};
use crate::model::check::debugging::Cause;
use crate::model::{Action, Block, Condition, Expr, ItemId, Motion, Place, Statement, walk};

/// What prints each group of a report, unless that takes no statement.
pub(super) type Printers = Vec<Option<Statement>>;

/// The moves that give the controls the values from before a break, and those after it.
pub(super) struct Swaps {
    pub old: Block,
    pub new: Block,
}

impl Checker<'_> {
    pub(super) fn printers(&mut self, report: &Report, swaps: &Swaps) -> Printers {
        let mut printers: Printers = vec![None; report.groups.len()];
        for (at, group) in report.groups.iter().enumerate().filter(|(_, group)| !group.kind.is_body()) {
            printers[at] = self.printer(report, group, &Vec::new());
        }
        let turn = Vec::from_iter(self.page_turner(report, &printers));
        let repeated = self.repeated_headings(report);
        // A page's own footing and heading see the new controls, also between two control footings.
        let footing_turn = if !report.controls.is_empty() && self.may_see(&turn, &report.controls) {
            let body = [swaps.new.clone(), turn.clone(), swaps.old.clone()].concat();
            Vec::from_iter(self.routine(format!("{}-TURN-PAGE-IN-BREAK", report.name), body))
        } else {
            turn.clone()
        };
        for (at, group) in report.groups.iter().enumerate().filter(|(_, group)| group.kind.is_body()) {
            let is_footing = matches!(group.kind, Kind::ControlFooting(_));
            let is_above = |level: Level| match group.kind {
                Kind::ControlHeading(own) => level < own,
                Kind::ControlFooting(own) => level <= own,
                _ => true,
            };
            let mut turn = if is_footing { footing_turn.clone() } else { turn.clone() };
            turn.extend(repeated.iter().filter(|heading| is_above(heading.0)).map(|heading| heading.1.clone()));
            printers[at] = self.printer(report, group, &turn);
        }
        printers
    }

    /// What prints each control heading that has OR PAGE at the top of a page, from the highest level down.
    fn repeated_headings(&mut self, report: &Report) -> Vec<(Level, Statement)> {
        let printer = |level| {
            let group =
                Some(&report.groups[report.group_of(Kind::ControlHeading(level))?]).filter(|it| it.on_each_page)?;
            let again = Group { name: format!("{}-AGAIN", group.name), ..group.clone() };
            Some((level, self.printer(report, &again, &Vec::new())?))
        };
        (0..=report.controls.len()).filter_map(printer).collect()
    }

    /// Whether running `block` can depend on any of `items`. A procedure of the author's is taken to.
    fn may_see(&self, block: &[Statement], items: &[ItemId]) -> bool {
        let places: Vec<Place> = items.iter().copied().map(Place::of).collect();
        let is_seen = |item: ItemId| self.depends_on(&Expr::field(item), &places);
        let mut sees = false;
        walk(block, &mut |statement| {
            let named = statement.parts().all_places();
            sees |= named.iter().flat_map(|place| place.count.into_iter().chain([place.item])).any(is_seen);
            sees |= match statement.action {
                Action::Perform(range) => {
                    let paragraph = self.model[self.program].paragraphs.get(range.first);
                    let own = paragraph.filter(|it| it.implicit && range.first == range.last && !it.body.is_empty());
                    own.is_none_or(|paragraph| self.may_see(&paragraph.body, items))
                }
                Action::PerformIn(..) => true,
                _ => false,
            };
        });
        sees
    }

    fn page_turner(&mut self, report: &Report, printers: &Printers) -> Option<Statement> {
        self.span = report.span;
        let print = |kind| report.group_of(kind).and_then(|at| printers[at].clone());
        let saves = |group: &Group| group.kind.is_body() && matches!(group.next_group, Some(Spacing::At(_)));
        let mut body = Vec::from_iter(print(Kind::PageFooting));
        body.push(self.move_paper(report, Motion::NewPage(self.page_end(report.page?))));
        body.extend(report.indicators().filter(|it| it.new_page).map(|it| self.set_to(it.flag, 1)));
        body.extend(print(Kind::PageHeading));
        body.extend(report.groups.iter().any(saves).then(|| self.move_paper(report, Motion::Resume)));
        self.routine(format!("{}-TURN-PAGE", report.name), body)
    }

    fn printer(&mut self, report: &Report, group: &Group, turn: &Block) -> Option<Statement> {
        self.span = group.span;
        let mut body = Vec::new();
        // Lines that are present under the same condition are kept on one page.
        for (index, run) in group.lines.chunk_by(|a, b| a.present == b.present).enumerate() {
            let is_placed = index == 0 || group.kind.is_body();
            let mut block = if is_placed { self.place_lines(report, group.kind, run, turn) } else { Vec::new() };
            let starts_body = group.kind.is_body() && report.page.is_some();
            block.extend(self.print_line(report, &run[0], starts_body));
            block.extend(run[1..].iter().flat_map(|line| self.print_line(report, line, false)));
            body.extend(self.only_if(run[0].present.clone(), block));
        }
        body.extend(group.indicators.iter().map(|indicator| self.set_to(indicator.flag, 0)));
        body.extend(self.next_group(report, group));
        if let Some(before) = group.before {
            let flag = report.suppressed;
            let printed = self.only_if(Condition::all(flag.map(|flag| is_set(flag).negated())), body);
            let clear = Vec::from_iter(flag.map(|flag| self.set_to(flag, 0)));
            body = [clear, self.perform_for(before, Cause::Use), printed].concat();
        }
        self.routine(format!("PRINT-{}", group.name), body)
    }

    /// A line that can show its own number is counted before it is filled.
    fn print_line(&self, report: &Report, line: &Line, starts_body: bool) -> Block {
        let (mut block, spacing) = (line.fill.clone(), line.spacing);
        block.push(self.statement(Action::Compose(line.fields.clone())));
        if self.may_see(&block, &[report.line_counter]) {
            block.insert(0, self.move_paper(report, Motion::Advance { spacing, starts_body }));
            block.push(self.move_paper(report, Motion::Write));
        } else {
            block.push(self.move_paper(report, Motion::Print { spacing, starts_body }));
        }
        block
    }
}
