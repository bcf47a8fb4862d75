//! IBM's intermediate results: each loss of digits is written into the expression.

use cobol_picture::Usage;

use super::Checker;
use crate::dialect::Precision;
use crate::model::intrinsics::Intrinsic;
use crate::model::intrinsics::helpers::{CUT, CUT_BOTH, FLOAT, TO_FLOAT};
use crate::model::{Argument, Decimal, Expr, ItemId, Model, Operator, Place, Rounding};

const FLOATING_FUNCTIONS: &str = "\
    ACOS ANNUITY ASIN ATAN COS E EXP EXP10 LOG LOG10 MEAN MEDIAN MIDRANGE NUMVAL NUMVAL-C NUMVAL-F PI PRESENT-VALUE \
    RANDOM SIN SQRT STANDARD-DEVIATION TAN VARIANCE";

/// The functions whose result is of the same kind as their arguments.
const MIXED_FUNCTIONS: [&str; 6] = ["ABS", "MAX", "MIN", "RANGE", "REM", "SUM"];

/// The hex digits in the fraction of short, long and extended floating point.
const SHORT: i32 = 6;
const LONG: i32 = 14;
const EXTENDED: i32 = 28;

/// The digits before and after the point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Places {
    pub whole: i32,
    pub decimal: i32,
}

fn call(helper: &'static Intrinsic, value: Expr, counts: &[i32]) -> Expr {
    let arguments = std::iter::once(value).chain(counts.iter().map(|&count| Expr::integer(count)));
    Expr::Function(helper, arguments.map(Argument::One).collect())
}

fn arguments_of(arguments: &[Argument]) -> impl Iterator<Item = &Expr> {
    arguments.iter().flat_map(|argument| match argument {
        Argument::One(value) | Argument::Optional(Some(value)) => vec![value],
        Argument::List(list) => list.iter().map(|listed| &listed.value).collect(),
        _ => Vec::new(),
    })
}

/// Whether the value or any of its operands passes the test.
pub(super) fn any_term(value: &Expr, test: &impl Fn(&Expr) -> bool) -> bool {
    test(value)
        || match value {
            Expr::Binary(left, _, right) => any_term(left, test) || any_term(right, test),
            Expr::Negated(value) => any_term(value, test),
            _ => false,
        }
}

/// The bytes of a binary floating-point item.
pub(super) fn float_size(model: &Model, item: ItemId) -> Option<u32> {
    if let Some(Usage::Float { bytes }) = model[item].usage() { Some(bytes) } else { None }
}

pub(super) fn places_of_item(model: &Model, item: ItemId) -> Places {
    let Some(description) = model[item].description() else { return Places { whole: 9, decimal: 0 } };
    let digits = match description.usage {
        Usage::Binary { bytes: bytes @ ..16, truncated: false, .. } => (1u128 << (8 * bytes)).ilog10() + 1,
        _ => description.picture.digits,
    };
    let scale = description.picture.scale;
    Places { whole: (digits.cast_signed() - scale).max(0), decimal: scale.max(0) }
}

pub(super) fn places_of_literal(number: Decimal) -> Places {
    Places { whole: number.width.saturating_sub(number.scale).cast_signed(), decimal: number.scale.cast_signed() }
}

/// The most decimal places that any receiver looks at. One that is rounded looks at one more than it has.
pub(super) fn places_kept(model: &Model, receivers: &[(Place, Rounding)]) -> Option<i32> {
    let kept = |(place, rounding): &(Place, Rounding)| {
        places_of_item(model, place.item).decimal + i32::from(*rounding != Rounding::Truncation)
    };
    receivers.iter().map(kept).max()
}

/// The rules for the expressions of one statement or comparison.
struct Rules<'m> {
    model: &'m Model,
    /// The most digits of a fixed-point result.
    most: i32,
    /// The most decimal places of any receiver, or of any operand but a divisor or an exponent.
    dmax: i32,
}

impl<'m> Rules<'m> {
    fn new(model: &'m Model, precision: Precision, values: &[&Expr], receivers: &[(Place, Rounding)]) -> Self {
        let mut rules = Self { model, most: if precision == Precision::Extend { 31 } else { 30 }, dmax: 0 };
        rules.dmax =
            values.iter().map(|value| rules.most_places(value)).chain(places_kept(model, receivers)).max().unwrap_or(0);
        rules
    }

    fn places_of_operand(&self, value: &Expr) -> Places {
        match value {
            Expr::Field(place) | Expr::DeEdited(place) => places_of_item(self.model, place.item),
            Expr::Number(number) => places_of_literal(*number),
            Expr::Function(function, arguments) if MIXED_FUNCTIONS.contains(&function.name) => {
                let decimal = arguments_of(arguments).map(|value| self.most_places(value)).max().unwrap_or(0);
                Places { whole: self.most - decimal, decimal }
            }
            Expr::Function(function, _)
                if matches!(function.name, "INTEGER" | "INTEGER-PART" | "MOD" | "FACTORIAL") =>
            {
                Places { whole: self.most, decimal: 0 }
            }
            _ => Places { whole: 9, decimal: 0 },
        }
    }

    fn most_places(&self, value: &Expr) -> i32 {
        match value {
            Expr::Binary(value, Operator::Divide | Operator::Power, _) | Expr::Negated(value) => {
                self.most_places(value)
            }
            Expr::Binary(left, _, right) => self.most_places(left).max(self.most_places(right)),
            operand => self.places_of_operand(operand).decimal,
        }
    }

    fn is_floating(&self, value: &Expr) -> bool {
        any_term(value, &|term| match term {
            Expr::Field(place) => float_size(self.model, place.item).is_some(),
            Expr::Function(function, arguments) if MIXED_FUNCTIONS.contains(&function.name) => {
                arguments_of(arguments).any(|value| self.is_floating(value))
            }
            Expr::Function(function, _) => FLOATING_FUNCTIONS.split(' ').any(|name| name == function.name),
            Expr::Binary(_, Operator::Power, exponent) => any_term(exponent, &|term| match term {
                Expr::Binary(_, operator, _) => matches!(operator, Operator::Divide | Operator::Power) && self.dmax > 0,
                operand => self.places_of_operand(operand).decimal > 0,
            }),
            _ => false,
        })
    }

    /// The hex digits with which the values are worked out, if that is in floating point.
    fn float_digits(&self, values: &[&Expr], receivers: &[(Place, Rounding)]) -> Option<i32> {
        let sizes: Vec<_> = receivers.iter().map(|(place, _)| float_size(self.model, place.item)).collect();
        if !values.iter().any(|value| self.is_floating(value)) && sizes.iter().all(Option::is_none) {
            return None;
        }
        let fits = |bytes: u32| {
            let is_wider = |term: &Expr| match term {
                Expr::Binary(_, operator, _) => matches!(operator, Operator::Multiply | Operator::Power),
                Expr::Negated(_) => false,
                Expr::Field(place) => float_size(self.model, place.item).is_none_or(|size| size > bytes),
                _ => true,
            };
            sizes.iter().all(|size| size.is_some_and(|size| size <= bytes))
                && !values.iter().any(|value| any_term(value, &is_wider))
        };
        Some(if fits(4) {
            SHORT
        } else if fits(8) || self.most == 30 {
            LONG
        } else {
            EXTENDED
        })
    }

    fn floating(&self, value: Expr, digits: i32) -> Expr {
        match value {
            Expr::Binary(left, operator, right) => call(
                &FLOAT,
                Expr::binary(self.floating(*left, digits), operator, self.floating(*right, digits)),
                &[digits],
            ),
            Expr::Negated(value) => Expr::Negated(Box::new(self.floating(*value, digits))),
            Expr::Field(ref place) if float_size(self.model, place.item).is_some() => value,
            Expr::Number(number) if number.scale == 0 && number.width < 16 => value,
            Expr::Field(ref place)
                if matches!(places_of_item(self.model, place.item), Places { whole: ..16, decimal: 0 }) =>
            {
                value
            }
            operand => call(&TO_FLOAT, operand, &[digits]),
        }
    }

    /// The places that are carried of those that an operation can give.
    fn carried(&self, Places { whole, decimal }: Places) -> Places {
        let decimal = if decimal <= self.dmax { decimal } else { (self.most - whole).clamp(self.dmax, decimal) };
        Places { whole: whole.min(self.most - decimal), decimal }
    }

    /// The last operation needs no cut, as its receivers keep fewer places than it carries.
    fn fixed(&self, value: Expr, is_stored: bool) -> (Expr, Places) {
        let (left, operator, right) = match value {
            Expr::Binary(left, operator, right) => (*left, operator, *right),
            Expr::Negated(value) => {
                let (value, places) = self.fixed(*value, is_stored);
                return (Expr::Negated(Box::new(value)), places);
            }
            operand => return (operand.clone(), self.places_of_operand(&operand)),
        };
        let ((left, a), (right, b)) = (self.fixed(left, false), self.fixed(right, false));
        let times = right.whole().and_then(|times| i32::try_from(times).ok()).filter(|times| times.abs() < 1_000);
        let (whole, decimal, is_endless) = match (operator, times) {
            (Operator::Add | Operator::Subtract, _) => (a.whole.max(b.whole) + 1, a.decimal.max(b.decimal), false),
            (Operator::Multiply, _) => (a.whole + b.whole, a.decimal + b.decimal, false),
            (Operator::Divide, _) => (a.whole + b.decimal, (a.decimal - b.decimal).max(self.dmax), true),
            (Operator::Power, Some(times @ 0..)) => ((a.whole * times).max(1), a.decimal * times, false),
            (Operator::Power, Some(times)) => (1 - a.decimal * times, self.dmax, true),
            (Operator::Power, None) => (self.most - self.dmax, self.dmax, true),
        };
        let (value, carried) = (Expr::binary(left, operator, right), self.carried(Places { whole, decimal }));
        let value = if is_stored {
            value
        } else if carried.whole < whole {
            call(&CUT_BOTH, value, &[carried.whole, carried.decimal])
        } else if is_endless || carried.decimal < decimal {
            call(&CUT, value, &[carried.decimal])
        } else {
            value
        };
        (value, carried)
    }
}

impl Checker<'_> {
    fn precision(&self) -> Option<Precision> {
        Some(self.procedure.precision.unwrap_or(self.model.profile.precision)).filter(|&it| it != Precision::Exact)
    }

    /// The value of an arithmetic statement. A floating-point result is always rounded.
    pub(super) fn with_precision(&self, value: Expr, receivers: &mut [(Place, Rounding)]) -> Expr {
        let Some(precision) = self.precision() else { return self.with_significant_digits(value, receivers) };
        let rules = Rules::new(&self.model, precision, &[&value], receivers);
        let Some(digits) = rules.float_digits(&[&value], receivers) else { return rules.fixed(value, true).0 };
        for (place, rounding) in receivers {
            if *rounding == Rounding::Truncation && float_size(&self.model, place.item).is_none() {
                *rounding = Rounding::NearestAwayFromZero;
            }
        }
        rules.floating(value, digits)
    }

    /// Whether a MOVE rounds, as it does from floating point to fixed point.
    pub(super) fn is_rounded_move(&self, source: &Expr, target: &Place) -> bool {
        let is_float = |place: &Place| float_size(&self.model, place.item).is_some();
        self.precision().is_some() && matches!(source, Expr::Field(place) if is_float(place)) && !is_float(target)
    }

    /// The two sides of a comparison of numbers.
    pub(super) fn comparands(&self, left: Expr, right: Expr) -> (Expr, Expr) {
        let Some(precision) = self.precision() else {
            return (self.with_significant_digits(left, &[]), self.with_significant_digits(right, &[]));
        };
        let rules = Rules::new(&self.model, precision, &[&left, &right], &[]);
        match rules.float_digits(&[&left, &right], &[]) {
            Some(digits) => {
                // A hexadecimal item is compared exactly, and not as IEEE items are, within a tolerance.
                let is_exact = self.model.profile.conventions.charset.is_ebcdic();
                let side = |value| match rules.floating(value, digits) {
                    item @ Expr::Field(_) if is_exact => call(&TO_FLOAT, item, &[digits]),
                    other => other,
                };
                (side(left), side(right))
            }
            None => (rules.fixed(left, false).0, rules.fixed(right, false).0),
        }
    }
}
