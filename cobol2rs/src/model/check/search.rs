//! SEARCH and SEARCH ALL.

use super::Checker;
use crate::model::{Action, Block, Branches, Comparison, Condition, Expr, ItemId, LoopHead, Operator, Place, Relation};
use crate::syntax::{Node, Rule};

impl Checker<'_> {
    /// The table, its indexes, and the number of its elements.
    pub(super) fn searched(&mut self, node: &Node<'_>) -> Option<(ItemId, Vec<ItemId>, Expr)> {
        let name = node.first();
        let table = self.item(name.first())?;
        let indexes = self.model[table].occurs.as_ref().map(|occurs| occurs.indexes.clone()).unwrap_or_default();
        self.require(!indexes.is_empty(), name.span(), format!("`{}` is not a table with INDEXED BY", name.text()))?;
        let outer = vec![Expr::integer(1); self.model.tables_of(table).len() - 1];
        Some((table, indexes, self.element_count(&Place { subscripts: outer, ..Place::of(table) })))
    }

    pub(super) fn search(&mut self, node: &Node<'_>) -> Option<Block> {
        let (_, indexes, count) = self.searched(node)?;
        let varying = node.all(Rule::identifier).nth(1).map_or(Some(None), |it| self.counter(it).map(Some))?;
        let (index, other) = match varying {
            Some(own) if indexes.contains(&own.item) => (own, None),
            other => (Place::of(indexes[0]), other),
        };
        let label = self.label("search");
        let past_end = Condition::compare(Expr::Field(index.clone()), Relation::Greater, count);
        let mut arms = vec![Some((past_end, self.body(node.child(Rule::at_end))))];
        for case in node.all(Rule::search_case) {
            let (condition, body) = (self.condition(case.first()), self.body(Some(case)));
            arms.push(condition.map(|condition| (condition, body)));
        }
        let mut arms: Vec<(Condition, Block)> = arms.into_iter().collect::<Option<_>>()?;
        arms.iter_mut().for_each(|arm| arm.1.push(self.statement(Action::Leave(label))));
        let mut body: Block =
            arms.into_iter().map(|arm| self.statement(Action::If { arms: vec![arm], otherwise: Vec::new() })).collect();
        body.extend(
            std::iter::once(index).chain(other).map(|counter| self.update(&counter, Operator::Add, Expr::integer(1))),
        );
        Some(self.just(Action::Loop { label, head: LoopHead::Forever, body }))
    }

    pub(super) fn search_all(&mut self, node: &Node<'_>) -> Option<Block> {
        let (table, indexes, count) = self.searched(node)?;
        let order = self.model[table].occurs.as_ref()?.keys.clone();
        self.require(
            !order.is_empty(),
            node.first().span(),
            "SEARCH ALL needs a table with an ASCENDING or DESCENDING KEY",
        )?;
        let case = node.child(Rule::search_case)?;
        let is_plain = node.all(Rule::search_case).count() == 1 && !node.has("VARYING");
        self.require(is_plain, node.span(), "SEARCH ALL takes one WHEN, and no VARYING")?;
        let no = self.body(node.child(Rule::at_end));
        let (condition, yes) = (self.condition(case.first()), self.body(Some(case)));
        let tests = match condition? {
            Condition::And(tests) => tests,
            test => vec![test],
        };
        let mut keys = Vec::new();
        for test in tests {
            let Some(key) = self.key_test(test, &order) else {
                return self.refuse(
                    case.first().span(),
                    "SEARCH ALL can only test keys of the table for equality, joined by AND",
                );
            };
            keys.push(key);
        }
        keys.sort_by_key(|key| key.0);
        let keys = keys.into_iter().map(|(rank, comparison)| (comparison, order[rank].1)).collect();
        Some(self.just(Action::BinarySearch { count, index: Place::of(indexes[0]), keys, found: Branches { yes, no } }))
    }

    /// The rank of the key that `test` is about, and its comparison with the key on the left.
    fn key_test(&mut self, test: Condition, order: &[(ItemId, bool)]) -> Option<(usize, Comparison)> {
        let test = match test {
            Condition::Named(id, place) => self.condition_test(id, &place)?,
            other => other,
        };
        let Condition::Compare(Relation::Equal, mut comparison) = test else { return None };
        let rank = |side: &Expr| {
            let item = if let Expr::Digits(number) = side { number.place()?.item } else { side.place()?.item };
            order.iter().position(|key| self.model.ancestry(item).any(|it| it == key.0))
        };
        if rank(&comparison.left).is_none() {
            std::mem::swap(&mut comparison.left, &mut comparison.right);
        }
        Some((rank(&comparison.left)?, *comparison))
    }
}
