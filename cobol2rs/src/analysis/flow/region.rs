//! Puts the members of a region in an order in which every jump is forward, or back to the start of a loop.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::graph::Graph;
use super::{Edge, Jump, Target, Unit};
use crate::model::ParagraphId;

/// A place that jumps can lead to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub paragraph: ParagraphId,
    /// What it calls. Without that, the paragraph's statements are written here.
    pub unit: Option<Unit>,
    pub jumps: BTreeMap<Edge, Jump>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    Step(Step),
    /// A jump from within to its first step repeats it.
    Loop(Vec<Element>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Region {
    pub head: ParagraphId,
    pub elements: Vec<Element>,
}

impl Element {
    pub fn steps(&self) -> Vec<&Step> {
        match self {
            Self::Step(step) => vec![step],
            Self::Loop(elements) => elements.iter().flat_map(Self::steps).collect(),
        }
    }
}

impl Region {
    fn steps(&self) -> impl Iterator<Item = &Step> {
        self.elements.iter().flat_map(Element::steps)
    }

    pub fn inlined(&self) -> impl Iterator<Item = ParagraphId> {
        self.steps().filter(|step| step.unit.is_none()).map(|step| step.paragraph)
    }

    pub fn calls(&self) -> impl Iterator<Item = Unit> {
        self.steps().flat_map(|step| step.jumps.values().flat_map(|jump| &jump.calls).chain(&step.unit)).copied()
    }
}

/// Every region found, each once.
#[derive(Default)]
pub(super) struct Regions {
    pub list: Vec<Region>,
    ids: HashMap<Region, usize>,
    depths: Vec<usize>,
}

impl Regions {
    pub(super) fn add(&mut self, region: Region) -> Unit {
        if let Some(&id) = self.ids.get(&region) {
            return Unit::Region(id);
        }
        self.depths.push(1 + region.calls().map(|unit| self.depth(unit)).max().unwrap_or(0));
        self.ids.insert(region.clone(), self.list.len());
        self.list.push(region);
        Unit::Region(self.list.len() - 1)
    }

    pub(super) fn depth(&self, unit: Unit) -> usize {
        if let Unit::Region(id) = unit { self.depths[id] } else { 0 }
    }
}

impl Graph<'_> {
    pub(super) fn structure(
        &self,
        head: ParagraphId,
        members: &BTreeSet<ParagraphId>,
        onward: Option<Target>,
    ) -> Region {
        // A unit is called where the jump to it is, if only one paragraph leads to it or it is the last thing done.
        let is_step = |id: ParagraphId| {
            let node = &self.nodes[&id];
            let ways_in = node
                .sources
                .iter()
                .flat_map(|source| self.nodes[source].edges.values())
                .filter(|&&target| target == Target::Paragraph(id));
            id == head || node.unit.is_none() || ways_in.count() > 1 && (node.onward() != onward || onward.is_none())
        };
        let jump = |target: Target| {
            let (mut calls, mut next) = (Vec::new(), Some(target));
            loop {
                let then = match next {
                    Some(Target::Paragraph(id)) if members.contains(&id) && !is_step(id) => {
                        calls.extend(self.nodes[&id].unit);
                        next = self.nodes[&id].onward();
                        continue;
                    }
                    Some(Target::Paragraph(id)) if members.contains(&id) => next,
                    Some(_) if next == onward => Some(Target::Return),
                    outside => {
                        calls.extend(outside.and_then(|target| self.dead_end(target)).unwrap_or_default());
                        None
                    }
                };
                return Jump { calls, then };
            }
        };
        let step = |&id: &ParagraphId| {
            let jumps = self.nodes[&id].edges.iter().map(|(&edge, &target)| (edge, jump(target))).collect();
            (id, Step { paragraph: id, unit: self.nodes[&id].unit, jumps })
        };
        let steps = members.iter().filter(|&&id| is_step(id)).map(step).collect();
        Region { head, elements: self.arrange(steps, None) }
    }

    /// Sorts steps topologically, in source order where there is a choice, with each loop in one piece.
    fn arrange(&self, mut steps: BTreeMap<ParagraphId, Step>, within: Option<ParagraphId>) -> Vec<Element> {
        let mut loops: Vec<(ParagraphId, BTreeSet<ParagraphId>)> = steps
            .keys()
            .filter(|&&id| Some(id) != within)
            .map(|&id| (id, self.loop_at(id).unwrap_or_default()))
            .collect();
        loops.sort_by_key(|it| std::cmp::Reverse(it.1.len()));
        let mut elements = BTreeMap::new();
        for (head, members) in loops {
            if !members.is_empty() && steps.contains_key(&head) {
                let inner = members.iter().filter_map(|member| steps.remove_entry(member)).collect();
                elements.insert(head, Element::Loop(self.arrange(inner, Some(head))));
            }
        }
        elements.extend(steps.into_iter().map(|(id, step)| (id, Element::Step(step))));
        let successors = |(&id, element): (&ParagraphId, &Element)| {
            let targets =
                element.steps().into_iter().flat_map(|step| step.jumps.values()).filter_map(|jump| match jump.then {
                    Some(Target::Paragraph(next))
                        if next != id && Some(next) != within && elements.contains_key(&next) =>
                    {
                        Some(next)
                    }
                    _ => None,
                });
            (id, targets.collect::<BTreeSet<_>>())
        };
        let successors: BTreeMap<_, _> = elements.iter().map(successors).collect();
        let mut waiting: HashMap<ParagraphId, usize> = HashMap::new();
        successors.values().flatten().for_each(|&next| *waiting.entry(next).or_default() += 1);
        let mut ready: BTreeSet<ParagraphId> =
            elements.keys().copied().filter(|id| !waiting.contains_key(id)).collect();
        let mut ordered = Vec::new();
        while let Some(id) = ready.pop_first() {
            ordered.extend(elements.remove(&id));
            for &next in &successors[&id] {
                ready.extend((*waiting.entry(next).and_modify(|count| *count -= 1).or_default() == 0).then_some(next));
            }
        }
        ordered
    }
}
