//! The graph of one range, and the search for its regions.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::region::Regions;
use super::{Arm, Edge, Exits, Plan, Target, Unit};
use crate::model::{ParagraphId, Range};

/// How deeply regions may call each other, which bounds the stack that one PERFORM takes.
const MAX_DEPTH: usize = 16;

/// The most calls that a jump to a dead end is written out as.
const MAX_DEAD_END: usize = 3;

/// The most paragraphs that are written into one region. Each may add a level of blocks, which takes stack in rustc.
const MAX_INLINED: usize = 128;

#[derive(Default)]
pub(super) struct Node {
    /// `None` for a paragraph whose jumps are not structured yet.
    pub unit: Option<Unit>,
    pub edges: BTreeMap<Edge, Target>,
    pub sources: BTreeSet<ParagraphId>,
    /// Its place in reverse postorder.
    rank: usize,
}

pub(super) struct Graph<'a> {
    exits: &'a [Exits],
    range: Range,
    entry: Target,
    pub nodes: HashMap<ParagraphId, Node>,
    order: Vec<ParagraphId>,
}

impl Node {
    fn successors(&self) -> impl Iterator<Item = ParagraphId> {
        self.edges.values().filter_map(|target| if let Target::Paragraph(id) = *target { Some(id) } else { None })
    }

    pub(super) fn onward(&self) -> Option<Target> {
        self.edges.get(&Edge::Onward).copied()
    }
}

impl<'a> Graph<'a> {
    pub(super) fn new(exits: &'a [Exits], range: Range) -> Self {
        let mut graph = Self { exits, range, entry: Target::Return, nodes: HashMap::new(), order: Vec::new() };
        graph.entry = graph.past_empty(Target::Paragraph(range.first));
        graph.explore();
        graph
    }

    /// Where control goes from the end of a paragraph, or by its last statement.
    fn after(&self, id: ParagraphId) -> Option<Target> {
        let exits = &self.exits[id];
        let next = if id == self.range.last { Target::Return } else { Target::Paragraph(id + 1) };
        exits.last_jump.map(Target::Paragraph).or(exits.completes.then_some(next))
    }

    fn past_empty(&self, mut target: Target) -> Target {
        let mut passed = BTreeSet::new();
        while let Target::Paragraph(id) = target
            && self.exits[id].is_empty
            && passed.insert(id)
        {
            target = self.after(id).unwrap_or(target);
        }
        target
    }

    fn explore(&mut self) {
        let Target::Paragraph(entry) = self.entry else { return };
        let mut stack = vec![(entry, false)];
        while let Some((id, finished)) = stack.pop() {
            if finished {
                self.order.push(id);
            } else if !self.nodes.contains_key(&id) {
                let jumps = self.exits[id].jumps.iter().map(|&target| (Edge::GoTo(target), Target::Paragraph(target)));
                let edges = jumps.chain(self.after(id).map(|target| (Edge::Onward, target)));
                let edges = edges.map(|(edge, target)| (edge, self.past_empty(target))).collect();
                let unit = self.exits[id].is_plain().then_some(Unit::Paragraph(id));
                let node = Node { unit, edges, sources: BTreeSet::new(), rank: 0 };
                stack.push((id, true));
                stack.extend(node.successors().collect::<BTreeSet<_>>().into_iter().map(|next| (next, false)));
                self.nodes.insert(id, node);
            }
        }
        self.order.reverse();
        for (rank, id) in self.order.clone().into_iter().enumerate() {
            self.node_mut(id).rank = rank;
            for next in self.nodes[&id].successors().collect::<Vec<_>>() {
                self.node_mut(next).sources.insert(id);
            }
        }
    }

    fn node_mut(&mut self, id: ParagraphId) -> &mut Node {
        self.nodes.entry(id).or_default()
    }

    pub(super) fn is_backward(&self, from: ParagraphId, to: ParagraphId) -> bool {
        self.nodes[&to].rank <= self.nodes[&from].rank
    }

    /// The nodes from which control comes back to `head` without passing it. It is `None` if the loop has another way in,
    /// or is too large for a region, which is found without a walk through all of it.
    ///
    /// Walking back along another way in leads to the entry, and so to a node that ranks before `head`.
    pub(super) fn loop_at(&self, head: ParagraphId) -> Option<BTreeSet<ParagraphId>> {
        let returns = self.nodes[&head].sources.iter().copied().filter(|&source| self.is_backward(source, head));
        let (mut pending, mut inlined) = (Vec::from_iter(returns), 0);
        let mut members = BTreeSet::from_iter((!pending.is_empty()).then_some(head));
        while let Some(id) = pending.pop() {
            if members.insert(id) {
                inlined += usize::from(self.nodes[&id].unit.is_none());
                if inlined > MAX_INLINED || self.nodes[&id].rank < self.nodes[&head].rank {
                    return None;
                }
                pending.extend(&self.nodes[&id].sources);
            }
        }
        Some(members)
    }

    /// The few calls after which the run or the program has ended, if `target` leads to no more than that.
    pub(super) fn dead_end(&self, target: Target) -> Option<Vec<Unit>> {
        let (mut calls, mut next) = (Vec::new(), Some(target));
        while let Some(target) = next {
            let Target::Paragraph(id) = target else { return None };
            calls.push(self.nodes[&id].unit.filter(|_| calls.len() < MAX_DEAD_END)?);
            next = self.nodes[&id].onward();
        }
        Some(calls)
    }

    /// The smallest region that starts at `head`, and where control goes on from it.
    fn grow(&self, head: ParagraphId) -> Option<(BTreeSet<ParagraphId>, Option<Target>)> {
        let mut members = BTreeSet::new();
        let (mut frontier, mut dead_ends) = (BTreeSet::new(), BTreeSet::new());
        let key = |target: Target| {
            (if let Target::Paragraph(id) = target { self.nodes[&id].rank } else { usize::MAX }, target)
        };
        let (mut next, mut inlined) = (head, 0);
        loop {
            let mut added = self.loop_at(next)?;
            added.insert(next);
            inlined += added.iter().filter(|id| self.nodes[id].unit.is_none()).count();
            if inlined > MAX_INLINED {
                return None;
            }
            members.extend(&added);
            for &id in &added {
                self.loop_at(id)?;
                frontier.remove(&key(Target::Paragraph(id)));
                let outside = self.nodes[&id]
                    .edges
                    .values()
                    .filter(|target| !matches!(target, Target::Paragraph(id) if members.contains(id)));
                for &target in outside {
                    if self.dead_end(target).is_some() {
                        dead_ends.insert(target)
                    } else {
                        frontier.insert(key(target))
                    };
                }
            }
            if frontier.len() <= 1 {
                let following = dead_ends.range(Target::Paragraph(head)..).next().or(dead_ends.first());
                return Some((members, frontier.first().map(|only| only.1).or(following.copied())));
            }
            let is_enclosed = |id: &ParagraphId| {
                !self.is_backward(head, *id)
                    && self.nodes[id]
                        .sources
                        .iter()
                        .all(|&source| members.contains(&source) || self.is_backward(source, *id))
            };
            next = frontier
                .iter()
                .filter_map(|it| if let Target::Paragraph(id) = it.1 { Some(id) } else { None })
                .find(is_enclosed)?;
        }
    }

    /// Replaces the region at `head` with one node, if it needs to be one and can.
    fn collapse(
        &mut self,
        head: ParagraphId,
        shared: &BTreeSet<ParagraphId>,
        max_depth: usize,
        regions: &mut Regions,
    ) -> Option<()> {
        let node = self.nodes.get(&head)?;
        if node.unit.is_some() && !node.sources.iter().any(|&source| self.is_backward(source, head)) {
            return Some(());
        }
        let (members, onward) = self.grow(head)?;
        if !members.is_disjoint(shared)
            || members.iter().filter_map(|id| self.nodes[id].unit).any(|unit| regions.depth(unit) >= max_depth)
        {
            return None;
        }
        let unit = regions.add(self.structure(head, &members, onward));
        for &member in &members {
            for next in self.nodes[&member].successors().collect::<Vec<_>>() {
                self.node_mut(next).sources.remove(&member);
            }
        }
        for member in members.into_iter().filter(|&member| member != head) {
            self.nodes.remove(&member);
        }
        let node = self.node_mut(head);
        (node.unit, node.edges) = (Some(unit), onward.into_iter().map(|target| (Edge::Onward, target)).collect());
        if let Some(Target::Paragraph(next)) = onward {
            self.node_mut(next).sources.insert(head);
        }
        Some(())
    }

    /// `shared` are the paragraphs that must not be written into a region.
    pub(super) fn plan(mut self, shared: &BTreeSet<ParagraphId>, structured: bool, regions: &mut Regions) -> Plan {
        if !structured {
            let only = self.order.first().map(|id| &self.nodes[id]).filter(|node| node.successors().next().is_none());
            return match only.and_then(|node| node.unit) {
                Some(unit) => Plan::Chain(vec![unit]),
                None if self.order.is_empty() => Plan::Chain(Vec::new()),
                None => self.dispatch("`--set control-flow=general` asks for it"),
            };
        }
        for head in self.order.clone().into_iter().rev() {
            self.collapse(head, shared, MAX_DEPTH, regions);
        }
        let (mut units, mut next) = (Vec::new(), Some(self.entry));
        while let Some(Target::Paragraph(id)) = next {
            if self.collapse(id, shared, usize::MAX, regions).is_none() {
                let is_shared = self.nodes.keys().any(|id| shared.contains(id));
                return self.dispatch(if is_shared {
                    "ranges that end in different places share a GO TO"
                } else if self.nodes.values().filter(|node| node.unit.is_none()).count() > MAX_INLINED {
                    "GO TO joins too many paragraphs for one method"
                } else {
                    "GO TO enters a loop in more than one place"
                });
            }
            units.extend(self.nodes[&id].unit);
            next = self.nodes[&id].onward();
        }
        Plan::Chain(units)
    }

    fn dispatch(&self, reason: &'static str) -> Plan {
        let entry = if let Target::Paragraph(entry) = self.entry { entry } else { self.range.first };
        let (mut arms, mut pending) = (BTreeMap::new(), vec![entry]);
        while let Some(id) = pending.pop() {
            if arms.contains_key(&id) {
                continue;
            }
            let arm = match self.nodes.get(&id) {
                Some(node) => {
                    pending.extend(self.exits[id].jumps.iter().filter(|_| node.unit.is_none()));
                    Arm { unit: Some(node.unit.unwrap_or(Unit::Paragraph(id))), onward: node.onward() }
                }
                None => Arm { unit: None, onward: Some(self.past_empty(Target::Paragraph(id))) },
            };
            if let Some(Target::Paragraph(next)) = arm.onward {
                pending.push(next);
            }
            arms.insert(id, arm);
        }
        Plan::Dispatch { entry, arms, reason }
    }
}
