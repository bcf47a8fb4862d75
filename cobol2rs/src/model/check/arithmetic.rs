//! ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.

use cobol_picture::Category;

use super::Checker;
use crate::model::{Action, Block, Branches, Class, Division, Expr, Operator, Place, Rounding, Statement, Store};
use crate::syntax::{Node, Rule};

type Receiver = (Place, Rounding);

impl Checker<'_> {
    pub(super) fn arithmetic(&mut self, node: &Node<'_>) -> Option<Block> {
        let size_error = self.branches(node, Rule::size_error, Rule::not_size_error);
        let operator = match node.rule {
            Rule::add => Operator::Add,
            Rule::subtract => Operator::Subtract,
            Rule::multiply => Operator::Multiply,
            Rule::divide => Operator::Divide,
            _ => {
                let value = self.numeric(node.child(Rule::arithmetic)?);
                let receivers = self.receivers(node, true)?;
                return Some(self.stores(value?, receivers, None, size_error));
            }
        };
        if node.has_any(&["CORRESPONDING", "CORR"]) {
            return self.update_corresponding(node, operator, size_error);
        }
        let operands = self.each(node.operands(), Self::numeric)?;
        let sum = |operands: Vec<Expr>| operands.into_iter().reduce(|sum, next| Expr::binary(sum, Operator::Add, next));
        self.require(operands.len() <= 1_000, node.span(), "a statement may have at most 1000 operands")?;
        let Some(giving) = node.child(Rule::giving) else {
            let complete = node.child(Rule::receiver).is_some()
                && node.child(Rule::remainder).is_none()
                && !(operator == Operator::Divide && node.has("BY"));
            self.require(complete, node.span(), format!("this {} needs GIVING", node.word()))?;
            let receivers = self.receivers(node, false)?;
            return Some(self.stores(sum(operands)?, receivers, Some(operator), size_error));
        };
        let mut others = self.each(node.all(Rule::receiver), |this, other| {
            this.require(other.child(Rule::rounded).is_none(), other.span(), "only a result can be ROUNDED")?;
            this.numeric(other.first())
        })?;
        self.require(
            operator == Operator::Add || others.len() == 1,
            giving.span(),
            "only one operand can stand before GIVING",
        )?;
        let receivers = self.receivers(giving, true)?;
        let value = match operator {
            Operator::Add => sum([operands, others].concat())?,
            Operator::Subtract => {
                operands.into_iter().fold(others.pop()?, |rest, next| Expr::binary(rest, operator, next))
            }
            _ if node.has("INTO") => Expr::binary(others.pop()?, operator, sum(operands)?),
            _ => Expr::binary(sum(operands)?, operator, others.pop()?),
        };
        let Some(remainder) = node.child(Rule::remainder) else {
            return Some(self.stores(value, receivers, None, size_error));
        };
        let remainder = self.numeric_target(remainder.first(), true)?;
        let (Expr::Binary(dividend, _, divisor), Ok([(quotient, rounding)])) =
            (value, <[Receiver; 1]>::try_from(receivers))
        else {
            return self.refuse(giving.span(), "a DIVIDE with REMAINDER has one quotient");
        };
        Some(self.just(Action::Divide(Box::new(Division {
            dividend: *dividend,
            divisor: *divisor,
            quotient,
            rounding,
            remainder,
            size_error,
        }))))
    }

    fn receivers(&mut self, node: &Node<'_>, may_be_edited: bool) -> Option<Vec<Receiver>> {
        self.each(node.all(Rule::receiver), |this, receiver| {
            Some((this.numeric_target(receiver.first(), may_be_edited)?, this.rounding(receiver)?))
        })
    }

    fn numeric_target(&mut self, node: &Node<'_>, may_be_edited: bool) -> Option<Place> {
        let place = self.place(node)?;
        let class = self.model.class_of_place(&place);
        let is_address = class == Class::Pointer && self.model.profile.extensions.pointers_are_numbers;
        let fits = class == Class::NUMERIC
            || is_address
            || may_be_edited && class == Class::Elementary(Category::NumericEdited);
        self.require(fits, node.span(), format!("`{}` is not numeric", node.text()))?;
        Some(place)
    }

    fn rounding(&mut self, receiver: &Node<'_>) -> Option<Rounding> {
        let Some(rounded) = receiver.child(Rule::rounded) else { return Some(Rounding::Truncation) };
        let default = self.scope().rounding.unwrap_or(Rounding::NearestAwayFromZero);
        rounded.child(Rule::name).map_or(Some(default), |mode| self.rounding_mode(mode))
    }

    /// The OPTIONS paragraph.
    pub(super) fn options(&mut self, entries: &[&crate::syntax::Entry<'_>]) {
        for clause in entries.iter().flat_map(|entry| entry.node.all(Rule::default_rounding)) {
            self.scope_mut().rounding = self.rounding_mode(clause.first());
        }
    }

    fn rounding_mode(&mut self, mode: &Node<'_>) -> Option<Rounding> {
        Some(match mode.word().as_str() {
            "NEAREST-AWAY-FROM-ZERO" => Rounding::NearestAwayFromZero,
            "TRUNCATION" => Rounding::Truncation,
            "NEAREST-EVEN" => Rounding::NearestEven,
            "NEAREST-TOWARD-ZERO" => Rounding::NearestTowardZero,
            "AWAY-FROM-ZERO" => Rounding::AwayFromZero,
            "TOWARD-GREATER" => Rounding::TowardGreater,
            "TOWARD-LESSER" => Rounding::TowardLesser,
            "PROHIBITED" => Rounding::Prohibited,
            other => return self.refuse(mode.span(), format!("`{other}` is not a rounding mode")),
        })
    }

    /// Stores `value` in each receiver, or with `update` combines it with what each has.
    fn stores(
        &mut self,
        value: Expr,
        mut receivers: Vec<Receiver>,
        update: Option<Operator>,
        size_error: Option<Branches>,
    ) -> Block {
        let mut block = Vec::new();
        let mut value = self.with_precision(value, &mut receivers);
        let earlier: Vec<Place> = receivers.iter().rev().skip(1).map(|receiver| receiver.0.clone()).collect();
        let is_cheap = value.is_literal()
            || matches!(value, Expr::Field(Place { call: None, .. })) && !self.depends_on(&value, &earlier);
        if !earlier.is_empty() && !is_cheap {
            value = self.bound(value, "value", &mut block);
        }
        let stores = receivers.into_iter().map(|(target, rounding)| match update {
            Some(operator) => {
                let mut value = Expr::binary(Expr::Field(target.clone()), operator, value.clone());
                if matches!(operator, Operator::Multiply | Operator::Divide) {
                    value = self.with_significant_digits(value, &[(target.clone(), rounding)]);
                }
                Store { value, target, rounding }
            }
            None => Store { value: value.clone(), target, rounding },
        });
        block.extend(self.sparing_primitives(stores.collect(), size_error));
        block
    }

    fn update_corresponding(
        &mut self,
        node: &Node<'_>,
        operator: Operator,
        size_error: Option<Branches>,
    ) -> Option<Block> {
        let [source, receiver] = node
            .children
            .iter()
            .take_while(|child| !matches!(child.rule, Rule::size_error | Rule::not_size_error))
            .collect::<Vec<_>>()[..]
        else {
            return self.refuse(node.span(), "CORRESPONDING needs two groups");
        };
        let (source, target, rounding) =
            (self.operand(source)?, self.place(receiver.first())?, self.rounding(receiver)?);
        let pairs = self.corresponding(&source, &target, node)?.into_iter();
        let numeric = pairs
            .filter(|(from, to)| [from, to].iter().all(|place| self.model.class_of_place(place) == Class::NUMERIC));
        let stores = numeric.map(|(from, to)| Store {
            value: Expr::binary(Expr::Field(to.clone()), operator, Expr::Field(from)),
            target: to,
            rounding,
        });
        Some(self.just(Action::Arithmetic { stores: stores.collect(), size_error }))
    }

    /// `target` becomes itself combined with `amount`.
    pub(super) fn update(&self, target: &Place, operator: Operator, amount: Expr) -> Statement {
        let value = Expr::binary(Expr::Field(target.clone()), operator, amount);
        self.compute(target, value)
    }

    pub(super) fn compute(&self, target: &Place, value: Expr) -> Statement {
        self.statement(Action::Arithmetic {
            stores: vec![Store { target: target.clone(), value, rounding: Rounding::Truncation }],
            size_error: None,
        })
    }

    /// `target`, which is numeric, takes `value`, which is too.
    pub(super) fn assign(&self, target: &Place, value: Expr) -> Statement {
        self.statement(Action::Move { source: value, target: target.clone(), transfer: crate::model::Transfer::Plain })
    }
}
