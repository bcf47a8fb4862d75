//! SUM clauses: their counters, and when each operand is added.

use std::collections::HashMap;

use cobol_picture::{MAX_DIGITS, Usage};

use super::{Checker, Kind, Level, Moment, Report, Sum};
use crate::dialect::Checks;
use crate::model::check::pictures::Inherited;
use crate::model::{Action, Block, Expr, ItemId, Local, LocalKind, Operator, Place};
use crate::syntax::{Node, Rule};

/// The counter of each entry with a SUM clause, by the entry's first word.
pub(super) type Counters = HashMap<usize, ItemId>;

impl Checker<'_> {
    /// Declares all the counters before it reads any operand, as one may name a counter that comes later.
    pub(super) fn sum_counters(&mut self, report: &mut Report, groups: &[&[&Node<'_>]]) -> Option<Counters> {
        let (mut counters, mut clauses) = (Counters::new(), Vec::new());
        for (group, entries) in groups.iter().enumerate() {
            let mut holder = None;
            for (entry, clause) in entries.iter().filter_map(|entry| Some((entry, entry.child(Rule::sum_clause)?))) {
                self.span = entry.span();
                let Kind::ControlFooting(level) = report.groups[group].kind else {
                    return self.refuse(clause.span(), "only a CONTROL FOOTING can have SUM");
                };
                let reset = self.optional(clause, Rule::reset, |this, it| this.control_level(report, it))?;
                let reset = reset.unwrap_or(level);
                self.require(
                    reset <= level,
                    clause.span(),
                    "RESET cannot name a lower control than that of its group",
                )?;
                let name = &report.groups[group].name;
                let holder = *holder.get_or_insert_with(|| self.add_group(Some(report.record), name, false));
                let counter = self.sum_counter(holder, entry, clause)?;
                counters.insert(entry.start, counter);
                report.sums.push(Sum { counter, group, reset, addends: Vec::new() });
                clauses.push(clause);
            }
        }
        for (index, clause) in clauses.into_iter().enumerate() {
            let addends =
                self.each(clause.all(Rule::sum_phrase), |this, phrase| this.addends(report, index, phrase))?;
            report.sums[index].addends = addends.concat();
        }
        Some(counters)
    }

    /// A counter is signed, and has the digits of the field that shows it.
    fn sum_counter(&mut self, holder: ItemId, entry: &Node<'_>, clause: &Node<'_>) -> Option<ItemId> {
        let picture = self.describe(entry, Inherited::default())?.picture;
        let digits = if picture.digits == 0 { picture.size } else { picture.digits };
        let fraction = picture.scale.max(0).unsigned_abs().min(MAX_DIGITS);
        let whole = digits.saturating_add_signed(-picture.scale).min(MAX_DIGITS - fraction);
        let part = |prefix, count| if count > 0 { format!("{prefix}9({count})") } else { String::new() };
        let picture = format!("S{}{}", part("", whole), part("V", fraction));
        match entry.child(Rule::name) {
            Some(name) => self.add_field(holder, Some(name.word()), &picture),
            None => {
                let name = self.free_name(holder, &clause.first().first().word());
                Some(self.add_hidden(holder, &name, Self::implicit_description(&picture, Usage::Display)?))
            }
        }
    }

    fn addends(&mut self, report: &Report, sum: usize, phrase: &Node<'_>) -> Option<Vec<(Expr, Moment)>> {
        let details = self.each(phrase.all(Rule::qualified_name), |this, name| {
            let is_it = |group: &super::Group| group.kind == Kind::Detail && group.name == name.word();
            let message = format!("`{}` is not a detail of this report", name.text());
            report.groups.iter().position(is_it).or_else(|| this.refuse(name.span(), message))
        })?;
        let level = |sum: &Sum| match report.groups[sum.group].kind {
            Kind::ControlFooting(level) => level,
            _ => super::FINAL,
        };
        self.each(phrase.all(Rule::identifier), |this, operand| {
            let value = this.numeric(operand)?;
            let Some(other) = report.sums.iter().find(|other| value == Expr::field(other.counter)) else {
                return Some((value, Moment::Generate(details.clone())));
            };
            this.require(details.is_empty(), operand.span(), "UPON cannot stand with a sum counter")?;
            let message = "SUM cannot name a counter of a higher footing";
            this.require(level(other) >= level(&report.sums[sum]), operand.span(), message)?;
            Some((value, Moment::Footing(other.group)))
        })
    }

    fn additions<'r>(&self, sums: impl Iterator<Item = &'r Sum>, is_due: impl Fn(&Moment) -> bool) -> Block {
        let addends = sums.flat_map(|sum| sum.addends.iter().map(move |addend| (sum.counter, addend)));
        let due = addends.filter(|(_, (_, moment))| is_due(moment));
        let add = |(counter, (value, _)): (ItemId, &(Expr, Moment))| {
            if self.model.profile.checks != Checks::All {
                return vec![self.update(&Place::of(counter), Operator::Add, value.clone())];
            }
            // The compiler does not check what it sums, and an operand that is a local is not checked.
            let addend = Local { name: "value".into(), kind: LocalKind::Number };
            vec![
                self.statement(Action::Let(addend.clone(), value.clone())),
                self.update(&Place::of(counter), Operator::Add, Expr::Local(addend)),
            ]
        };
        due.flat_map(add).collect()
    }

    /// What a GENERATE of `detail` adds, or one of the report itself.
    pub(super) fn subtotals(&self, report: &Report, detail: Option<usize>) -> Block {
        self.additions(report.sums.iter(), |moment| match moment {
            Moment::Generate(upon) => upon.is_empty() || detail.is_none_or(|detail| upon.contains(&detail)),
            Moment::Footing(_) => false,
        })
    }

    /// Adds the counters of a footing to others of its own, and then to those of higher footings.
    pub(super) fn crossfoot_and_roll(&self, report: &Report, group: usize) -> Block {
        let (own, higher): (Vec<&Sum>, _) = report.sums.iter().partition(|sum| sum.group == group);
        self.additions(own.into_iter().chain(higher), |moment| *moment == Moment::Footing(group))
    }

    /// Makes the counters items of the report's record itself, where they keep their offsets.
    pub(super) fn flatten_sums(&mut self, report: &Report) {
        for child in std::mem::take(&mut self.model[report.record].children) {
            let counters = std::mem::take(&mut self.model[child].children);
            if counters.is_empty() {
                self.model[report.record].children.push(child);
            }
            for counter in counters {
                let name = self.model[counter].label();
                if self.free_name(report.record, name) != name {
                    self.model[counter].name = Some(format!("{}-{name}", self.model[child].label()));
                }
                self.model[counter].parent = Some(report.record);
                self.model[report.record].children.push(counter);
            }
        }
    }

    pub(super) fn reset_sums(&self, report: &Report, level: Level) -> Block {
        report.sums.iter().filter(|sum| sum.reset == level).map(|sum| self.set_to(sum.counter, 0)).collect()
    }
}
