//! SET, ALLOCATE and FREE.

use super::Checker;
use super::scope::{Device, Named};
use crate::model::{Action, Block, Class, Expr, Host, ItemId, Operator, Place, Routine, Section, Statement};
use crate::syntax::{Node, Rule};

const ALLOCATE: Routine = Routine::of(Host::Run, "allocate").pointer().changing_run();
const FREE: Routine = Routine::of(Host::Run, "free");

impl Checker<'_> {
    pub(super) fn set_items(&mut self, node: &Node<'_>) -> Option<Block> {
        if self.hashtable(node.first()).is_some() {
            return self.set_hashtable(node);
        }
        let Some(value) = node.child(Rule::arithmetic).or(node.child(Rule::entry_name)) else {
            let truth = node.has("TRUE");
            return self.each(&node.children, |this, name| this.set_condition(name, truth));
        };
        if node.has("TO") {
            let value = self.operand(value)?;
            let (addresses, items): (Vec<_>, Vec<_>) =
                node.operands().partition(|target| target.rule == Rule::address_of);
            let mut block = self.each(addresses, |this, target| this.set_address(target.first(), value.clone()))?;
            let items = self.each(items, Self::target)?;
            block.extend(self.move_to_all(value, items)?);
            return Some(block);
        }
        let mut block = Vec::new();
        let (mut amount, operator) =
            (self.numeric(value)?, if node.has("UP") { Operator::Add } else { Operator::Subtract });
        let (addresses, items): (Vec<_>, Vec<_>) = node.operands().partition(|target| target.rule == Rule::address_of);
        for address in addresses {
            let record = self.based_record(address.first())?;
            let pointer = Expr::binary(Expr::AddressOf(Place::of(record)), operator, amount.clone());
            block.push(self.statement(Action::SetAddress { record, pointer }));
        }
        let targets = self.each(items, Self::place)?;
        if self.depends_on(&amount, &targets[..targets.len().saturating_sub(1)]) {
            amount = self.bound(amount, "step", &mut block);
        }
        for target in targets {
            self.require(
                self.model.is_number(&Expr::Field(target.clone())),
                node.span(),
                "only an index, a number or a pointer can be set up or down",
            )?;
            block.push(self.update(&target, operator, amount.clone()));
        }
        Some(block)
    }

    fn set_condition(&mut self, node: &Node<'_>, value: bool) -> Option<Statement> {
        let condition = match self.resolve(node.first())? {
            Named::Condition(condition) => condition,
            Named::Item(item) if self.is_java_boolean(item) => {
                return self.place(node).map(|place| self.assign(&place, Expr::integer(u8::from(value))));
            }
            _ => return self.refuse(node.span(), format!("`{}` is not a condition name", node.text())),
        };
        let definition = &self.model[condition];
        let (item, source) = (
            definition.item,
            if value { Some(definition.values[0].0.clone()) } else { definition.false_value.clone() },
        );
        let Some(source) = source else {
            return self.refuse(node.span(), format!("`{}` has no FALSE value", node.text()));
        };
        let place = self.modified(item, node)?;
        if !place.is_fixed() {
            return self.move_to(source, self.receiving(place));
        }
        self.model[condition].setters[usize::from(!value)] = Some(self.move_to(source, Place::of(item))?);
        Some(self.statement(Action::SetCondition { condition, place, value }))
    }

    pub(super) fn set_switches(&mut self, node: &Node<'_>) -> Option<Block> {
        let settings = self.each(&node.children, |this, setting| {
            this.each(&setting.children, |this, name| match this.resolve(name)? {
                Named::Device(Device::Switch(number)) => {
                    Some(this.statement(Action::SetSwitch(number, setting.has("ON"))))
                }
                _ => this.refuse(name.span(), format!("`{}` is not a switch", name.text())),
            })
        });
        Some(settings?.concat())
    }

    /// A record that has no storage of its own.
    pub(super) fn based_record(&mut self, node: &Node<'_>) -> Option<ItemId> {
        let item = self.item(node.first())?;
        let is_based = self.model[item].parent.is_none() && self.model[item].section == Section::Linkage;
        self.require(
            is_based,
            node.span(),
            format!("`{}` is not a LINKAGE or BASED item at level 01 or 77", node.text()),
        )?;
        let area = self.model.area_of(item);
        self.require(
            !self.model[area].any_length,
            node.span(),
            "an item of ANY LENGTH has the address of its argument",
        )?;
        if self.model[area].owner != self.program {
            return self.unsupported(node, "changing the address of another program's GLOBAL item");
        }
        Some(area)
    }

    fn set_address(&mut self, node: &Node<'_>, pointer: Expr) -> Option<Statement> {
        let record = self.based_record(node)?;
        self.require(
            self.model.class_of(&pointer) == Class::Pointer,
            self.span,
            "an address can only be set to a pointer",
        )?;
        Some(self.statement(Action::SetAddress { record, pointer }))
    }

    pub(super) fn allocate(&mut self, node: &Node<'_>) -> Option<Block> {
        let pointer = self.optional(node, Rule::returning, |this, phrase| this.place(phrase.first()))?;
        let Some(size) = node.child(Rule::arithmetic) else {
            let record = self.based_record(node.first())?;
            let store = pointer
                .map_or(Some(None), |pointer| self.move_to(Expr::AddressOf(Place::of(record)), pointer).map(Some))?;
            let value = self.elementary_value(record);
            return Some(self.just(Action::Allocate(record)).into_iter().chain(value).chain(store).collect());
        };
        let Some(pointer) = pointer else { return self.refuse(node.span(), "ALLOCATE of characters needs RETURNING") };
        let fill = match node.child(Rule::initialized).and_then(|phrase| phrase.children.first()) {
            Some(fill) => self.text_operand(fill)?,
            None => Expr::All(vec![0]),
        };
        let address = ALLOCATE.value([self.numeric(size)?, fill]);
        Some(vec![self.move_to(address, pointer)?])
    }

    pub(super) fn free(&mut self, node: &Node<'_>) -> Option<Block> {
        let blocks = self.each(&node.children, |this, operand| {
            let (pointer, clear) = match this.operand(operand)? {
                Expr::Field(place) if this.model.class_of_place(&place) == Class::Pointer => {
                    (Expr::Field(place.clone()), this.move_to(Expr::Null, place)?)
                }
                _ => {
                    let name = if operand.rule == Rule::address_of { operand.first() } else { operand };
                    (Expr::AddressOf(Place::of(this.based_record(name)?)), this.set_address(name, Expr::Null)?)
                }
            };
            Some(vec![this.statement(FREE.action([pointer])), clear])
        });
        Some(blocks?.concat())
    }
}
