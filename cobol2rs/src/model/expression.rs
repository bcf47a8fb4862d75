//! Values and conditions.

use std::fmt;

use cobol_picture::{Category, Usage};

use super::intrinsics::{Intrinsic, Returns};
use super::{
    AlphabetId, Callee, ConditionId, Destination, FileId, Gives, Invocation, ItemId, Mode, Model, ReportTest, Routine,
};

/// A numeric literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub units: i128,
    pub scale: u32,
    /// How many digits were written.
    pub width: u32,
    /// Whether a sign was written.
    pub signed: bool,
}

impl Decimal {
    pub fn integer(units: impl Into<i128>) -> Self {
        let units: i128 = units.into();
        Self { units, scale: 0, width: units.unsigned_abs().checked_ilog10().unwrap_or(0) + 1, signed: units < 0 }
    }

    /// The value, if it is a whole number.
    pub fn whole(self) -> Option<i128> {
        let unit = 10i128.pow(self.scale);
        (self.units % unit == 0).then_some(self.units / unit)
    }

    /// The digits as written, without sign or point.
    pub fn digits(self) -> String {
        format!("{:01$}", self.units.unsigned_abs(), self.width as usize)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = format!("{:01$}", self.units.unsigned_abs(), self.scale as usize + 1);
        let (whole, fraction) = digits.split_at(digits.len() - self.scale as usize);
        write!(f, "{}{whole}{}{fraction}", if self.units < 0 { "-" } else { "" }, if self.scale > 0 { "." } else { "" })
    }
}

/// Reference modification.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub start: Expr,
    pub length: Option<Expr>,
}

/// A reference to data.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub item: ItemId,
    /// Where one is missing, the place is the whole table.
    pub subscripts: Vec<Expr>,
    /// The item that says how long a group of variable length is. Without it, the group has its greatest length.
    pub count: Option<ItemId>,
    /// The bytes by which the item lies nearer the start of its record, as the tables before it are not full.
    pub slide: Option<Box<Expr>>,
    /// The current length, where one count does not give it.
    pub length: Option<Box<Expr>>,
    pub part: Option<Box<Part>>,
    /// The call of the function whose RETURNING item this is.
    pub call: Option<Box<Invocation>>,
}

impl Place {
    pub fn of(item: ItemId) -> Self {
        Self { item, subscripts: Vec::new(), count: None, slide: None, length: None, part: None, call: None }
    }

    /// Whether it is all of its item, where the item's description puts it.
    pub fn is_fixed(&self) -> bool {
        self.count.is_none() && self.slide.is_none() && self.length.is_none() && self.part.is_none()
    }

    /// Another item, in the same table element.
    pub fn with_item(&self, item: ItemId) -> Self {
        Self { subscripts: self.subscripts.clone(), call: self.call.clone(), ..Self::of(item) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    One(Expr),
    Optional(Option<Expr>),
    List(Vec<Listed>),
    Flag(bool),
    Byte(u8),
    Alphabet(AlphabetId),
}

/// An element of a list of arguments. With the subscript ALL, it stands once for each value of its counters.
#[derive(Clone, Debug, PartialEq)]
pub struct Listed {
    pub counters: Vec<(Local, Expr)>,
    pub value: Expr,
}

/// A value that a statement keeps while it runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Local {
    pub name: String,
    pub kind: LocalKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    Integer,
    Number,
    Quotient,
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileFact {
    RecordLength,
    RecordNumber,
    LinageCounter,
    /// The file itself, as an argument of a routine.
    Handle,
}

/// A part of the piece that UNSTRING has just cut off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PiecePart {
    Text,
    Delimiter,
    Length,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Field(Place),
    /// An item's bytes, whatever they stand for.
    Bytes(Place),
    Number(Decimal),
    Text(Vec<u8>),
    /// Characters that repeat: a figurative constant other than ZERO.
    All(Vec<u8>),
    Zero,
    Null,
    /// The digits of a number, as text.
    Digits(Box<Expr>),
    /// What DISPLAY shows for a number that is not a field.
    Shown {
        value: Box<Expr>,
        decimal_comma: bool,
    },
    /// The number that a numeric edited item shows.
    DeEdited(Place),
    Binary(Box<Expr>, Operator, Box<Expr>),
    Negated(Box<Expr>),
    /// The number of bytes of some text.
    Length(Box<Expr>),
    /// The number of elements that a table has room for.
    Capacity(Place),
    AddressOf(Place),
    /// A program pointer.
    AddressOfProgram(Box<Callee>),
    Function(&'static Intrinsic, Vec<Argument>),
    /// Reference modification of a function.
    PartOf(Box<Expr>, Box<Part>),
    Routine(&'static Routine, Vec<Expr>),
    File(FileId, FileFact),
    Piece(PiecePart),
    Local(Local),
}

/// What a value counts as in MOVE and in comparisons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Group,
    Elementary(Category),
    Pointer,
}

impl Class {
    pub const NUMERIC: Self = Self::Elementary(Category::Numeric);
    pub const NATIONAL: Self = Self::Elementary(Category::National);
    pub const TEXT: Self = Self::Elementary(Category::Alphanumeric);
}

impl Expr {
    pub fn integer(value: impl Into<i128>) -> Self {
        Self::Number(Decimal::integer(value))
    }

    pub fn field(item: ItemId) -> Self {
        Self::Field(Place::of(item))
    }

    pub fn text(text: &str) -> Self {
        Self::Text(text.into())
    }

    pub fn spaces() -> Self {
        Self::All(vec![b' '])
    }

    pub fn binary(left: Self, operator: Operator, right: Self) -> Self {
        Self::Binary(Box::new(left), operator, Box::new(right))
    }

    pub fn is_literal(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Text(_) | Self::All(_) | Self::Zero | Self::Null)
    }

    /// Whether the value is a fraction that has not been divided out.
    pub fn is_quotient(&self) -> bool {
        match self {
            Self::Binary(_, Operator::Divide, _) => true,
            Self::Binary(_, Operator::Power, _) => false,
            Self::Binary(left, _, right) => left.is_quotient() || right.is_quotient(),
            Self::Negated(value) => value.is_quotient(),
            Self::Local(local) => local.kind == LocalKind::Quotient,
            _ => false,
        }
    }

    /// The value of an integer literal.
    pub fn whole(&self) -> Option<i128> {
        match self {
            Self::Number(number) => number.whole(),
            Self::Zero => Some(0),
            _ => None,
        }
    }
}

impl Model {
    pub fn class_of_place(&self, place: &Place) -> Class {
        let item = &self[place.item];
        match item.category() {
            Some(Category::National) => Class::NATIONAL,
            _ if place.part.is_some() => Class::TEXT,
            _ if item.usage() == Some(Usage::Pointer) => Class::Pointer,
            category => category.map_or(Class::Group, Class::Elementary),
        }
    }

    pub fn class_of(&self, expr: &Expr) -> Class {
        let numeric = match expr {
            Expr::Field(place) => return self.class_of_place(place),
            Expr::Null | Expr::AddressOf(_) | Expr::AddressOfProgram(_) => return Class::Pointer,
            Expr::Routine(routine, _) if routine.gives == Gives::Pointer => return Class::Pointer,
            Expr::Bytes(_) | Expr::Text(_) | Expr::All(_) | Expr::Digits(_) | Expr::Shown { .. } | Expr::PartOf(..) => {
                false
            }
            Expr::Number(_) | Expr::Zero | Expr::DeEdited(_) | Expr::Binary(..) | Expr::Negated(_) => true,
            Expr::Length(_) | Expr::Capacity(_) | Expr::File(..) => true,
            Expr::Function(intrinsic, _) if intrinsic.name == "NATIONAL-OF" => return Class::NATIONAL,
            Expr::Function(intrinsic, _) => intrinsic.returns == Returns::Number,
            Expr::Routine(routine, _) => routine.gives == Gives::Integer,
            Expr::Piece(part) => *part == PiecePart::Length,
            Expr::Local(local) => local.kind != LocalKind::Text,
        };
        if numeric { Class::NUMERIC } else { Class::TEXT }
    }

    /// Whether the value is held as a number, as a pointer also is.
    pub fn is_number(&self, expr: &Expr) -> bool {
        matches!(self.class_of(expr), Class::NUMERIC | Class::Pointer)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Relation {
    #[must_use]
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// The relation with its sides exchanged.
    #[must_use]
    pub fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
        }
    }
}

/// Two values that are both numbers or both text.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub left: Expr,
    pub right: Expr,
    pub alphabet: Option<AlphabetId>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ClassTest {
    Numeric,
    Alphabetic,
    UpperCase,
    LowerCase,
    /// The ranges of a class from SPECIAL-NAMES.
    Listed(Vec<(u8, u8)>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    Constant(bool),
    Compare(Relation, Box<Comparison>),
    Class(Expr, ClassTest),
    Named(ConditionId, Place),
    Routine(&'static Routine, Vec<Expr>),
    /// Whether a CALL of the name would find one of these programs, or one that the host provides.
    CanCall(Expr, Vec<Destination>),
    FileMode(FileId, Mode),
    EndOfPage(FileId),
    Report(Place, ReportTest),
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
}

impl Condition {
    /// A comparison of two numbers.
    pub fn compare(left: Expr, relation: Relation, right: Expr) -> Self {
        Self::Compare(relation, Box::new(Comparison { left, right, alphabet: None }))
    }

    #[must_use]
    pub fn negated(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Compare(relation, comparison) => Self::Compare(relation.negated(), comparison),
            Self::Not(condition) => *condition,
            Self::And(all) => Self::Or(all.into_iter().map(Self::negated).collect()),
            Self::Or(any) => Self::And(any.into_iter().map(Self::negated).collect()),
            other => Self::Not(Box::new(other)),
        }
    }

    pub fn all(conditions: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(conditions, true)
    }

    pub fn any(conditions: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(conditions, false)
    }

    fn joined(conditions: impl IntoIterator<Item = Self>, and: bool) -> Self {
        let mut parts = Vec::new();
        for condition in conditions {
            match condition {
                Self::Constant(value) if value == and => {}
                Self::And(inner) if and => parts.extend(inner),
                Self::Or(inner) if !and => parts.extend(inner),
                other => parts.push(other),
            }
        }
        match parts.len() {
            0 => Self::Constant(and),
            1 => parts.remove(0),
            _ if and => Self::And(parts),
            _ => Self::Or(parts),
        }
    }
}
