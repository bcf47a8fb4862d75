//! Conditions, the abbreviated ones too.

use cobol_picture::{Category, Usage};

use super::Checker;
use super::scope::Named;
use crate::dialect::Standard;
use crate::model::{AlphabetId, Class, ClassTest, Comparison, Condition, Expr, Host, Relation, Routine};
use crate::syntax::{Node, Rule};

const SWITCH: Routine = Routine::of(Host::Run, "switch");

/// A long condition takes stack in rustc, as a long expression does.
const MAX_TESTS: usize = 1_000;

/// The pieces that are left of a condition, and what an abbreviation stands for.
struct Reading<'n, 'a> {
    rest: &'n [Node<'a>],
    subject: Option<Expr>,
    relation: Option<Relation>,
}

impl<'n, 'a> Reading<'n, 'a> {
    fn take(&mut self, rule: Rule) -> Option<&'n Node<'a>> {
        self.rest.first().filter(|next| next.rule == rule)?;
        self.rest.split_off_first()
    }
}

pub(super) fn relation_of(node: &Node<'_>) -> Relation {
    match (node.word().as_str(), node.has("OR")) {
        ("GREATER" | ">", false) => Relation::Greater,
        ("LESS" | "<", false) => Relation::Less,
        ("GREATER" | ">=", _) => Relation::GreaterOrEqual,
        ("LESS" | "<=", _) => Relation::LessOrEqual,
        ("<>" | "UNEQUAL", _) => Relation::NotEqual,
        _ => Relation::Equal,
    }
}

impl Checker<'_> {
    pub(super) fn condition(&mut self, node: &Node<'_>) -> Option<Condition> {
        self.whole_condition(node, Reading { rest: &node.children, subject: None, relation: None })
    }

    /// The object of a WHEN, which continues the subject of its EVALUATE.
    pub(super) fn condition_on(&mut self, node: &Node<'_>, subject: &Expr) -> Option<Condition> {
        self.whole_condition(
            node,
            Reading { rest: &node.children, subject: Some(subject.clone()), relation: Some(Relation::Equal) },
        )
    }

    fn whole_condition(&mut self, node: &Node<'_>, mut reading: Reading<'_, '_>) -> Option<Condition> {
        let joints = reading.rest.iter().filter(|piece| matches!(piece.rule, Rule::and | Rule::or)).count();
        self.require(joints < MAX_TESTS, node.span(), format!("a condition may have at most {MAX_TESTS} tests"))?;
        if let Some(colon) = node.tokens.iter().find(|token| token.directed.osvs && token.text == ":") {
            self.warn(colon.span, "under OSVS, a condition cannot have reference modification");
        }
        let statement = std::mem::replace(&mut self.span, node.span());
        let condition = self.alternatives(&mut reading);
        self.span = statement;
        match reading.rest.first().filter(|_| condition.is_some()) {
            Some(extra) => self.refuse(extra.span(), format!("unexpected `{}` in a condition", extra.text())),
            None => condition,
        }
    }

    /// Whether the pieces are only an expression.
    pub(super) fn is_expression(&self, pieces: &[Node<'_>]) -> bool {
        let is_operand =
            |piece: &Node<'_>| !matches!(piece.rule, Rule::operator | Rule::sign | Rule::open | Rule::close);
        let sign_test =
            pieces.windows(2).any(|pair| (is_operand(&pair[0]) || pair[0].rule == Rule::close) && is_operand(&pair[1]));
        !sign_test
            && !pieces.iter().any(|piece| {
                matches!(piece.rule, Rule::relation | Rule::class | Rule::and | Rule::or | Rule::not)
                    || super::burroughs::is_test(piece)
                    || self.truth_name(piece).is_some()
            })
    }

    /// What the piece means, if it is a name that only a condition can hold.
    fn truth_name(&self, piece: &Node<'_>) -> Option<Named> {
        let named = (piece.rule == Rule::identifier).then(|| self.meaning(piece.first()))?;
        named.filter(|named| matches!(named, Named::Condition(_) | Named::SwitchStatus(..) | Named::Class(_)))
    }

    fn alternatives(&mut self, reading: &mut Reading<'_, '_>) -> Option<Condition> {
        let mut any = Vec::new();
        loop {
            let mut all = vec![self.negation(reading)?];
            while reading.take(Rule::and).is_some() {
                all.push(self.negation(reading)?);
            }
            any.push(Condition::all(all));
            if reading.take(Rule::or).is_none() {
                return Some(Condition::any(any));
            }
        }
    }

    fn negation(&mut self, reading: &mut Reading<'_, '_>) -> Option<Condition> {
        let mut negated = false;
        while reading.rest.get(1).is_none_or(|next| next.rule != Rule::relation) && reading.take(Rule::not).is_some() {
            negated = !negated;
        }
        let condition = self.simple_condition(reading)?;
        Some(if negated { condition.negated() } else { condition })
    }

    /// Whether the pieces start with a parenthesis that holds more than an expression.
    fn starts_group(&self, pieces: &[Node<'_>]) -> bool {
        let mut depth = 0;
        let inside = pieces.iter().take_while(|piece| {
            depth += i32::from(piece.rule == Rule::open) - i32::from(piece.rule == Rule::close);
            depth > 0
        });
        !self.is_expression(&pieces[..inside.count()])
    }

    fn group(&mut self, reading: &mut Reading<'_, '_>) -> Option<Condition> {
        let open = reading.take(Rule::open)?;
        let condition = self.alternatives(reading)?;
        self.close_parenthesis(&mut reading.rest, open)?;
        Some(condition)
    }

    fn simple_condition(&mut self, reading: &mut Reading<'_, '_>) -> Option<Condition> {
        let Some(first) = reading.rest.first() else { return self.refuse(self.span, "the condition is not complete") };
        if self.starts_group(reading.rest) {
            return self.group(reading);
        }
        if super::burroughs::is_test(first) {
            reading.take(first.rule);
            return self.b1000_test(first);
        }
        let starts_test = match self.truth_name(first) {
            Some(Named::Condition(id)) => {
                reading.take(Rule::identifier);
                let place = self.modified(self.model[id].item, first)?;
                let is_plain = place.is_fixed();
                return if is_plain { Some(Condition::Named(id, place)) } else { self.condition_test(id, &place) };
            }
            Some(Named::SwitchStatus(number, on)) => {
                reading.take(Rule::identifier);
                let is_on = SWITCH.test([Expr::integer(number)]);
                return Some(if on { is_on } else { is_on.negated() });
            }
            class => class.is_some() || matches!(first.rule, Rule::relation | Rule::not | Rule::class),
        };
        if !starts_test {
            let value = self.leading_expression(&mut reading.rest)?;
            if reading.rest.first().is_none_or(|next| matches!(next.rule, Rule::and | Rule::or | Rule::close)) {
                return match (reading.subject.clone(), reading.relation) {
                    (Some(subject), Some(relation)) => {
                        let value = self.beside(first, value, &subject);
                        self.relation(subject, relation, value)
                    }
                    _ => self.refuse(first.span(), format!("`{}` is not a condition", first.shown())),
                };
            }
            self.require(
                !first.text().starts_with('@'),
                first.span(),
                "a hexadecimal literal must stand after the relation",
            )?;
            reading.subject = Some(value);
        }
        let Some(subject) = reading.subject.clone() else {
            return self.refuse(first.span(), format!("a subject must stand before `{}`", first.text()));
        };
        self.test(subject, reading)
    }

    /// What follows the subject: a relation with its object, a class or a sign.
    fn test(&mut self, subject: Expr, reading: &mut Reading<'_, '_>) -> Option<Condition> {
        let negated = reading.take(Rule::not).is_some();
        if let Some(relation) = reading.take(Rule::relation).map(relation_of) {
            let relation = if negated { relation.negated() } else { relation };
            reading.relation = Some(relation);
            if self.starts_group(reading.rest) {
                return self.group(reading);
            }
            let first = reading.rest.first();
            let object = self.leading_expression(&mut reading.rest)?;
            let object = self.beside(first?, object, &subject);
            return self.relation(subject, relation, object);
        }
        let Some(word) = reading.rest.split_off_first() else {
            return self.refuse(self.span, "the condition is not complete");
        };
        let old = self.model.profile.standard == Standard::Cobol74;
        let condition = match (word.rule, word.word().as_str(), self.truth_name(word)) {
            (_, _, Some(Named::Class(ranges))) => self.class_test(subject, ClassTest::Listed(ranges), word)?,
            (Rule::figurative, "ZERO" | "ZEROS" | "ZEROES", _) => {
                self.relation(subject, Relation::Equal, Expr::Zero)?
            }
            (Rule::class, "POSITIVE", _) => self.relation(subject, Relation::Greater, Expr::Zero)?,
            (Rule::class, "NEGATIVE", _) => self.relation(subject, Relation::Less, Expr::Zero)?,
            (Rule::class, "OMITTED", _) => match subject {
                Expr::Field(place) => Condition::compare(Expr::AddressOf(place), Relation::Equal, Expr::Null),
                _ => return self.refuse(word.span(), "only a parameter can be OMITTED"),
            },
            (Rule::class, "NUMERIC", _) => self.class_test(subject, ClassTest::Numeric, word)?,
            (Rule::class, "ALPHABETIC", _) if !old => self.class_test(subject, ClassTest::Alphabetic, word)?,
            (Rule::class, "ALPHABETIC-LOWER", _) => self.class_test(subject, ClassTest::LowerCase, word)?,
            (Rule::class, ..) => self.class_test(subject, ClassTest::UpperCase, word)?,
            (Rule::identifier, ..) if self.meaning(word.first()).is_none() => {
                return self.resolve(word.first()).and(None);
            }
            _ => return self.refuse(word.span(), format!("unexpected `{}` in a condition", word.text())),
        };
        Some(if negated { condition.negated() } else { condition })
    }

    fn class_test(&mut self, subject: Expr, test: ClassTest, word: &Node<'_>) -> Option<Condition> {
        let is_item = matches!(subject, Expr::Field(_));
        let is_text = !self.model.is_number(&subject) && !matches!(subject, Expr::All(_));
        self.require(is_item || is_text, word.span(), "only a data item or text can have its class tested")?;
        let subject = if test == ClassTest::Numeric { subject } else { self.bytes(subject) };
        Some(Condition::Class(subject, test))
    }

    pub(super) fn relation(&mut self, left: Expr, relation: Relation, right: Expr) -> Option<Condition> {
        self.enforce_comparable(&left, &right);
        Some(Condition::Compare(relation, Box::new(self.comparison(left, right, self.scope().collation)?)))
    }

    /// Makes both sides numbers or both text.
    pub(super) fn comparison(&mut self, left: Expr, right: Expr, alphabet: Option<AlphabetId>) -> Option<Comparison> {
        if self.model.is_number(&left) && self.model.is_number(&right) {
            let (left, right) = self.comparands(left, right);
            return Some(Comparison { left, right, alphabet: None });
        }
        let (left, right) = (self.narrowed(left), self.narrowed(right));
        let (left, right) = (self.comparable(&left, &right)?, self.comparable(&right, &left)?);
        Some(Comparison { left, right, alphabet })
    }

    /// One side of a comparison of text.
    fn comparable(&mut self, value: &Expr, other: &Expr) -> Option<Expr> {
        Some(match value {
            Expr::Binary(..) | Expr::Negated(_) => {
                return self.refuse(self.span, "an arithmetic expression can only be compared with a number");
            }
            Expr::Null => Expr::All(vec![0]),
            Expr::All(pattern) if pattern[..] == [0] && self.is_half_bytes(other) => Expr::All(vec![b'0']),
            _ if self.is_half_bytes(value) => self.digits(value.clone()),
            Expr::Field(place) if self.model.class_of(value) == Class::Elementary(Category::Numeric) => {
                let description = self.model[place.item].description()?;
                let is_digits = description.usage == Usage::Display
                    && !description.picture.signed
                    && description.picture.scale >= 0;
                let by_bytes =
                    is_digits || matches!(other, Expr::All(pattern) if !pattern.iter().all(u8::is_ascii_digit));
                if by_bytes { Expr::Bytes(place.clone()) } else { self.digits(value.clone()) }
            }
            _ => self.bytes(value.clone()),
        })
    }
}
