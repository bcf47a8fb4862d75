//! INITIATE, GENERATE, TERMINATE, SUPPRESS and USE BEFORE REPORTING.

use super::{Checker, Kind, Report};
use crate::model::check::scope::words_of;
use crate::model::{Action, Block, ParagraphId, ProgramId, Range, Statement};
use crate::syntax::{Entry, Node, Rule};

/// A report, or one of its groups.
#[derive(Clone, Copy)]
struct Found {
    program: ProgramId,
    report: usize,
    group: Option<usize>,
}

impl Checker<'_> {
    fn found(&self, found: Found) -> &Report {
        &self.scopes[found.program.0].reports[found.report]
    }

    fn find_in_reports(&mut self, name: &Node<'_>) -> Option<Found> {
        let words = words_of(name);
        let within = |program: ProgramId| {
            let mut found = Vec::new();
            for (index, report) in self.scopes[program.0].reports.iter().enumerate() {
                if program != self.program && !self.model[report.record].global {
                    continue;
                }
                let groups = report.groups.iter().enumerate().filter(|(_, group)| group.name == words[0]);
                let groups = groups.filter(|_| words[1..].iter().all(|word| *word == report.name));
                let itself = (words == [report.name.as_str()]).then_some(None);
                let named = groups.map(|(at, _)| Some(at)).chain(itself);
                found.extend(named.map(|group| Found { program, report: index, group }));
            }
            found
        };
        let found = self.model.nesting(self.program).map(within).find(|found| !found.is_empty()).unwrap_or_default();
        match found[..] {
            [only] => Some(only),
            [] if words.iter().any(|word| self.is_lost(word)) => None,
            [] => self.refuse(name.span(), format!("`{}` is not a report or a report group", words.join(" OF "))),
            _ => self.refuse(name.span(), format!("`{}` names more than one report group", words[0])),
        }
    }

    /// The report whose USE BEFORE REPORTING procedure the statement stands in.
    fn reporting(&self) -> Option<&Report> {
        let holds = |range: Range| (range.first..=range.last).contains(&self.procedure.current);
        self.scope().reports.iter().find(|report| report.groups.iter().filter_map(|group| group.before).any(holds))
    }

    fn run_report(&mut self, node: &Node<'_>, found: Found, range: Range) -> Option<Block> {
        let message = format!("{} cannot stand in a USE BEFORE REPORTING procedure", node.word());
        self.require(self.reporting().is_none(), node.span(), message)?;
        let is_own = found.program == self.program;
        Some(if is_own { self.perform_range(range) } else { self.just(Action::PerformIn(found.program, range)) })
    }

    /// INITIATE and TERMINATE.
    pub(in crate::model::check) fn initiate(&mut self, node: &Node<'_>) -> Option<Block> {
        let blocks = self.each(&node.children, |this, name| {
            let found = this.find_in_reports(name)?;
            this.require(found.group.is_none(), name.span(), format!("`{}` is not a report", name.text()))?;
            let entries = this.found(found).entries.as_ref()?;
            let range = if node.rule == Rule::initiate { entries.initiate } else { entries.terminate };
            let block = this.run_report(node, found, range)?;
            // These are short and seldom repeated, so they read best in place.
            let is_plain = matches!(block[..], [Statement { action: Action::Perform(_), .. }]);
            Some(if is_plain { this.model[this.program].paragraphs[range.first].body.clone() } else { block })
        });
        Some(blocks?.concat())
    }

    pub(in crate::model::check) fn generate(&mut self, node: &Node<'_>) -> Option<Block> {
        let found = self.find_in_reports(node.first())?;
        let report = self.found(found);
        let entries = report.entries.as_ref()?;
        let details = report.groups.iter().filter(|group| group.kind == Kind::Detail).count();
        let range = match found.group.map(|group| entries.details[group]) {
            Some(Some(range)) => range,
            Some(None) => return self.refuse(node.first().span(), "GENERATE needs a DETAIL or a report"),
            None if details <= 1 => entries.summary,
            None => return self.refuse(node.span(), "GENERATE cannot name a report that has more than one DETAIL"),
        };
        self.run_report(node, found, range)
    }

    pub(in crate::model::check) fn suppress(&mut self, node: &Node<'_>) -> Option<Block> {
        match self.reporting().and_then(|report| report.suppressed) {
            Some(flag) => Some(vec![self.set_to(flag, 1)]),
            None => self.refuse(node.span(), "SUPPRESS must stand in a USE BEFORE REPORTING procedure"),
        }
    }

    /// `entries` are those of the whole Procedure Division.
    pub(in crate::model::check) fn use_before_reporting(
        &mut self,
        node: &Node<'_>,
        owner: ParagraphId,
        entries: &[&Entry<'_>],
    ) -> Option<()> {
        let range = self.declarative(node, owner)?;
        let found = self.find_in_reports(node.first())?;
        let Some(group) = found.group else {
            return self.refuse(node.span(), "USE BEFORE REPORTING needs a report group");
        };
        if found.program != self.program {
            return self.unsupported(node, "USE BEFORE REPORTING for a group of a containing program");
        }
        let mut report = self.found(found).clone();
        let earlier = report.groups[group].before.replace(range);
        if report.suppressed.is_none() && crate::model::check::procedure::mentions(entries, "SUPPRESS", None) {
            report.suppressed = self.add_state(&report, "IS-SUPPRESSED", "9");
        }
        self.scope_mut().reports[found.report] = report;
        self.require(earlier.is_none(), node.span(), "this group already has a USE BEFORE REPORTING procedure")
    }
}
