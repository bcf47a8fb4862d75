//! Conditions, and the chains of them that read better as `match`.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::{Binding, Rust, Test};
use super::literals;
use super::paths::Use;
use super::writer::{Base, Writer};
use crate::model::{ClassTest, Comparison, Condition, Expr, Relation};

/// One value, or a range of them, that a subject is tested for.
#[derive(Clone, PartialEq)]
enum Case {
    Integers(i64, i64),
    Text(String),
}

impl Case {
    fn overlaps(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Integers(first, last), Self::Integers(from, to)) => first <= to && from <= last,
            _ => self == other,
        }
    }

    fn pattern(&self) -> TokenStream {
        match *self {
            Self::Integers(first, last) if first == last => literals::integer(first),
            Self::Integers(first, last) => {
                let (first, last) = (literals::integer(first), literals::integer(last));
                quote!(#first..=#last)
            }
            Self::Text(ref text) => quote!(#text),
        }
    }
}

fn symbol(relation: Relation) -> TokenStream {
    match relation {
        Relation::Equal => quote!(==),
        Relation::NotEqual => quote!(!=),
        Relation::Less => quote!(<),
        Relation::LessOrEqual => quote!(<=),
        Relation::Greater => quote!(>),
        Relation::GreaterOrEqual => quote!(>=),
    }
}

impl Writer<'_> {
    pub fn test(&mut self, condition: &Condition) -> Test {
        let test = match condition {
            Condition::Not(inner) => {
                let test = self.test(inner);
                return test.negated().unwrap_or(test);
            }
            Condition::And(parts) | Condition::Or(parts) => {
                let tests: Vec<Test> = parts.iter().map(|part| self.test(part)).collect();
                return Test::joined(&tests, matches!(condition, Condition::And(_)));
            }
            Condition::Constant(value) => {
                let opposite = !value;
                Test::between(Rust::atom(quote!(#value)), Rust::atom(quote!(#opposite)))
            }
            Condition::Compare(relation, comparison) => self.comparison(*relation, comparison),
            Condition::Class(subject, class) => Test::of(self.class_test(subject, class)),
            Condition::Named(id, place) => {
                let names = &self.context.shapes.conditions[id];
                let name = &names.test;
                Test::of(self.path(place, Some(names.host), Use::Read).dot(quote!(#name())))
            }
            Condition::Routine(routine, arguments) => {
                Test { has_effect: routine.changes_run, ..Test::of(Rust::atom(self.routine(routine, arguments))) }
            }
            Condition::CanCall(name, programs) => {
                let (name, programs) = (self.text(name).argument(), self.callables(programs, name));
                Test::of(Rust::atom(quote!(run.can_call(#name, #programs))))
            }
            Condition::FileMode(file, mode) => {
                let (file, mode) = (self.file(*file), super::files::mode(*mode));
                Test::between(
                    Rust::new(Binding::Comparison, quote!(#file.mode() == Some(#mode))),
                    Rust::new(Binding::Comparison, quote!(#file.mode() != Some(#mode))),
                )
            }
            Condition::Report(report, test) => self.report_test(report, test),
            Condition::EndOfPage(file) => Test::of(Rust::atom(self.file(*file)).dot(quote!(is_at_end_of_page()))),
        };
        if self.has_lets() { Test { has_effect: true, ..Test::of(self.enclosed(test.yes)) } } else { test }
    }

    fn comparison(&mut self, mut relation: Relation, comparison: &Comparison) -> Test {
        let (mut left, mut right) = (&comparison.left, &comparison.right);
        if left.is_literal() && !matches!((left, right), (Expr::Text(_), Expr::All(_))) {
            (left, right, relation) = (right, left, relation.mirrored());
        }
        if let Some(alphabet) = comparison.alphabet.filter(|&it| {
            self.model[it].changes_equality() || !matches!(relation, Relation::Equal | Relation::NotEqual)
        }) {
            let (alphabet, left, right) =
                (self.alphabet(alphabet), self.text(left).argument(), self.text(right).argument());
            let test = |relation| {
                let method = super::names::ident(match relation {
                    Relation::Equal => "is_eq",
                    Relation::NotEqual => "is_ne",
                    Relation::Less => "is_lt",
                    Relation::LessOrEqual => "is_le",
                    Relation::Greater => "is_gt",
                    Relation::GreaterOrEqual => "is_ge",
                });
                Rust::atom(quote!(#alphabet.compare(#left, #right).#method()))
            };
            return Test::between(test(relation), test(relation.negated()));
        }
        let (left, right) = if self.model.is_number(left) {
            (self.runtime_number(left), self.compared_number(right))
        } else {
            (self.text(left).value(), self.text(right).comparand())
        };
        let test = |relation| {
            let symbol = symbol(relation);
            Rust::new(Binding::Comparison, quote!(#left #symbol #right))
        };
        Test::between(test(relation), test(relation.negated()))
    }

    /// The order of the left side to the right, as an `Option<Ordering>`.
    pub fn order(
        &mut self,
        comparison: &Comparison,
        ascending: bool,
        mut between: impl FnMut(&mut Self),
    ) -> TokenStream {
        let order = if self.model.is_number(&comparison.left) {
            let left = self.runtime_number(&comparison.left);
            between(self);
            let right = match (&self.base, &comparison.right) {
                (Base::Struct(..), Expr::Field(key)) => self.path(key, None, Use::Read).reference(),
                (_, value) => self.compared_number(value).prefixed(quote!(&)).tokens,
            };
            left.dot(quote!(partial_cmp(#right))).tokens
        } else {
            let left = self.text(&comparison.left);
            let argument = left.argument();
            between(self);
            let right = self.text(&comparison.right);
            match comparison.alphabet.map(|alphabet| self.alphabet(alphabet)) {
                Some(alphabet) => {
                    let right = right.argument();
                    quote!(Some(#alphabet.compare(#argument, #right)))
                }
                None => {
                    let right = right.reference();
                    left.dot(quote!(partial_cmp(#right))).tokens
                }
            }
        };
        if ascending { order } else { quote!(#order.map(Ordering::reverse)) }
    }

    fn class_test(&mut self, subject: &Expr, class: &ClassTest) -> Rust {
        let subject = match subject {
            Expr::Field(place) if self.model.is_number(subject) => self.path(place, None, Use::Read),
            text => self.text(text),
        };
        subject.dot(match class {
            ClassTest::Numeric => quote!(is_numeric()),
            ClassTest::Alphabetic => quote!(is_alphabetic()),
            ClassTest::UpperCase => quote!(is_upper_case()),
            ClassTest::LowerCase => quote!(is_lower_case()),
            ClassTest::Listed(ranges) => {
                let codes: Vec<u8> = (0..=u8::MAX)
                    .filter(|code| ranges.iter().any(|range| (range.0..=range.1).contains(code)))
                    .collect();
                let class = literals::text(&codes);
                quote!(consists_of(#class))
            }
        })
    }

    /// The subject and a pattern for each condition, if they all test one item for constants that differ.
    pub fn patterns(&mut self, conditions: &[&Condition]) -> Option<(TokenStream, Vec<TokenStream>)> {
        let mut subject = None;
        let mut cases: Vec<Vec<Case>> =
            conditions.iter().map(|condition| self.cases(condition, &mut subject)).collect::<Option<_>>()?;
        let all: Vec<&Case> = cases.iter().flatten().collect();
        if all.iter().enumerate().any(|(index, case)| all[..index].iter().any(|earlier| earlier.overlaps(case))) {
            return None;
        }
        let (subject, is_text) = (subject?, matches!(all.first()?, Case::Text(_)));
        for cases in &mut cases {
            cases.dedup_by(|next, earlier| match (earlier, next) {
                (Case::Integers(_, last), &mut Case::Integers(first, end)) if last.checked_add(1) == Some(first) => {
                    *last = end;
                    true
                }
                _ => false,
            });
        }
        let scrutinee = if is_text {
            self.text(subject).dot(quote!(trimmed())).prefixed(quote!(&*))
        } else {
            self.path(subject.place()?, None, Use::Read).dot(quote!(integer()))
        };
        let patterns = cases.iter().map(|cases| cases.iter().map(Case::pattern)).map(|patterns| quote!(#(#patterns)|*));
        Some((self.enclosed(scrutinee).tokens, patterns.collect()))
    }

    fn cases<'c>(&self, condition: &'c Condition, subject: &mut Option<&'c Expr>) -> Option<Vec<Case>> {
        let mut about = |comparison: &'c Comparison| {
            let is_same = *subject.get_or_insert(&comparison.left) == &comparison.left;
            (is_same && comparison.alphabet.is_none() && comparison.left.place().is_some()).then_some(comparison)
        };
        let integer = |comparison: &Comparison| {
            let Expr::Field(place) = &comparison.left else { return None };
            let is_integer =
                self.model.is_number(&comparison.left) && self.model[place.item].description()?.picture.scale <= 0;
            i32::try_from(comparison.right.whole().filter(|_| is_integer)?).ok().map(i64::from)
        };
        Some(vec![match condition {
            Condition::Or(parts) => {
                return Some(parts.iter().map(|part| self.cases(part, subject)).collect::<Option<Vec<_>>>()?.concat());
            }
            Condition::Compare(Relation::Equal, comparison) => match &about(comparison)?.right {
                Expr::Text(text) if text.is_ascii() => {
                    Case::Text(String::from_utf8_lossy(text).trim_end_matches(' ').into())
                }
                Expr::All(pattern) if pattern == b" " => Case::Text(String::new()),
                _ => integer(comparison).map(|value| Case::Integers(value, value))?,
            },
            Condition::And(ends)
                if let [
                    Condition::Compare(Relation::GreaterOrEqual, first),
                    Condition::Compare(Relation::LessOrEqual, last),
                ] = &ends[..] =>
            {
                let (first, last) = (integer(about(first)?)?, integer(about(last)?)?);
                (first <= last).then_some(Case::Integers(first, last))?
            }
            _ => return None,
        }])
    }

    /// The body of a condition name's method.
    pub fn predicate(&mut self, test: &Condition) -> TokenStream {
        let is_number = |condition: &&Condition| matches!(condition, Condition::Compare(_, comparison) if self.model.is_number(&comparison.left));
        let simple = test.simple();
        let reads_better = simple.len() > 2 || simple.len() == 2 && simple.iter().all(is_number);
        match reads_better.then(|| self.patterns(&[test])).flatten() {
            Some((subject, patterns)) => quote!(matches!(#subject, #(#patterns)*)),
            None => self.test(test).yes.tokens,
        }
    }
}
