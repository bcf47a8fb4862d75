//! Turns jumps between paragraphs into calls, returns, loops and labelled blocks.
//!
//! At the end of a paragraph only the innermost PERFORM is tested, so each performed range is a function of its own:
//! it runs from its first paragraph until control falls off its last. Each range is a graph of paragraphs.
//!
//! - A **plain** paragraph has no GO TO, or only one as its last statement. It is a method, whatever comes next.
//! - A **region** is a set of paragraphs with one way in and one way on. It is one method, in which the other
//!   paragraphs' jumps are structured. It then counts as plain, so regions are found from the inside out.
//! - A range whose graph comes down to a chain is a list of calls. Any other needs a **dispatcher**.
//!
//! No paragraph is written twice: one that two ranges would structure differently goes to their dispatchers.

mod exits;
mod graph;
mod reach;
mod region;

use std::collections::{BTreeMap, BTreeSet, HashMap};

pub use exits::{Exits, reachable};
use graph::Graph;
pub use reach::unreachable_paragraphs;
pub use region::{Element, Region, Step};

use crate::dialect::ControlFlow;
use crate::model::{Action, Model, ParagraphId, ProgramId, Range, walk};

/// What can be called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Unit {
    Paragraph(ParagraphId),
    Region(usize),
}

/// Where control goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Target {
    Paragraph(ParagraphId),
    /// Out of the method.
    Return,
}

/// A way out of a paragraph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Edge {
    GoTo(ParagraphId),
    /// Off its end, or on from a unit.
    Onward,
}

/// Some calls, and where control then goes if they return.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Jump {
    pub calls: Vec<Unit>,
    pub then: Option<Target>,
}

/// What a dispatcher does on reaching a paragraph.
#[derive(Clone, Debug)]
pub struct Arm {
    /// `None` for an empty paragraph.
    pub unit: Option<Unit>,
    /// Where control goes unless the paragraph says otherwise.
    pub onward: Option<Target>,
}

#[derive(Clone, Debug)]
pub enum Plan {
    Chain(Vec<Unit>),
    Dispatch { entry: ParagraphId, arms: BTreeMap<ParagraphId, Arm>, reason: &'static str },
}

#[derive(Default)]
pub struct Flow {
    pub exits: Vec<Exits>,
    pub regions: Vec<Region>,
    pub plans: BTreeMap<Range, Plan>,
    /// The region that each paragraph with jumps is written in. Any other such paragraph returns where to go.
    pub homes: HashMap<ParagraphId, usize>,
}

impl Flow {
    pub fn of(model: &Model, program: ProgramId) -> Self {
        let exits: Vec<Exits> = model[program]
            .paragraphs
            .iter()
            .map(|paragraph| Exits::of(paragraph, &model[program].paragraphs))
            .collect();
        let ranges = ranges(model, program);
        let structured = model.profile.control_flow == ControlFlow::Auto;
        let mut shared = BTreeSet::new();
        loop {
            let mut regions = region::Regions::default();
            let plan = |&range: &Range| (range, Graph::new(&exits, range).plan(&shared, structured, &mut regions));
            let plans = ranges.iter().map(plan).collect();
            let mut flow = Self { exits: Vec::new(), regions: regions.list, plans, homes: HashMap::new() };
            let conflicts = flow.find_homes(&exits);
            if conflicts.is_empty() {
                return Self { exits, ..flow };
            }
            shared.extend(conflicts);
        }
    }

    /// Finds where each paragraph with jumps is written, and gives those for which there are two places.
    fn find_homes(&mut self, exits: &[Exits]) -> BTreeSet<ParagraphId> {
        let mut pending: Vec<Unit> = self.plans.values().flat_map(Plan::units).collect();
        let mut seen = BTreeSet::new();
        let mut conflicts = BTreeSet::new();
        while let Some(unit) = pending.pop() {
            if let (true, Unit::Region(id)) = (seen.insert(unit), unit) {
                pending.extend(self.regions[id].calls());
                conflicts
                    .extend(self.regions[id].inlined().filter(|&paragraph| self.homes.insert(paragraph, id).is_some()));
            }
        }
        let dispatched = self
            .homes
            .keys()
            .filter(|&&paragraph| !exits[paragraph].is_plain() && seen.contains(&Unit::Paragraph(paragraph)));
        conflicts.extend(dispatched);
        conflicts
    }

    /// The paragraphs that a dispatcher names, each with the reason.
    pub fn dispatched(&self) -> BTreeMap<ParagraphId, &'static str> {
        let arms = self.plans.values().filter_map(|plan| match plan {
            Plan::Dispatch { arms, reason, .. } => Some(arms.keys().map(move |&paragraph| (paragraph, *reason))),
            Plan::Chain(_) => None,
        });
        arms.flatten().collect()
    }
}

impl Plan {
    pub fn units(&self) -> Vec<Unit> {
        match self {
            Self::Chain(units) => units.clone(),
            Self::Dispatch { arms, .. } => arms.values().filter_map(|arm| arm.unit).collect(),
        }
    }
}

fn ranges(model: &Model, program: ProgramId) -> BTreeSet<Range> {
    let mut ranges = BTreeSet::from([model[program].main]);
    ranges.extend(model[program].entries.iter().map(|entry| entry.range));
    ranges.extend(model.performed_from_within(program));
    for paragraph in &model[program].paragraphs {
        walk(&paragraph.body, &mut |statement| {
            if let Action::Perform(range) | Action::Spawn(_, range) = statement.action {
                ranges.insert(range);
            }
        });
    }
    ranges
}
