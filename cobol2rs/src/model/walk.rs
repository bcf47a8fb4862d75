//! Going through statements and expressions.

use super::{
    Action, Argument, Block, Branches, Communication, Condition, Ending, Exchange, Expr, Label, LoopHead, Operation,
    Part, Passed, Place, Scan, Statement,
};

impl Part {
    fn operands(&self) -> impl Iterator<Item = &Expr> {
        std::iter::once(&self.start).chain(&self.length)
    }
}

impl Place {
    /// The expressions that choose the element and the part, and the arguments of a function.
    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        let arguments = self.call.iter().flat_map(|call| &call.arguments).filter_map(Passed::operand);
        let varying = self.slide.iter().chain(&self.length).map(|value| &**value);
        self.subscripts.iter().chain(self.part.iter().flat_map(|part| part.operands())).chain(varying).chain(arguments)
    }
}

impl Expr {
    /// The data that the expression itself names.
    pub fn place(&self) -> Option<&Place> {
        match self {
            Self::Field(place)
            | Self::Bytes(place)
            | Self::DeEdited(place)
            | Self::Capacity(place)
            | Self::AddressOf(place) => Some(place),
            _ => None,
        }
    }

    /// Visits the expression and all that is in it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        let inner: Vec<&Expr> = match self {
            Self::Digits(value) | Self::Shown { value, .. } | Self::Negated(value) | Self::Length(value) => vec![value],
            Self::Binary(left, _, right) => vec![left, right],
            Self::PartOf(text, part) => std::iter::once(&**text).chain(part.operands()).collect(),
            Self::Routine(_, arguments) => arguments.iter().collect(),
            Self::AddressOfProgram(callee) => callee.operand().into_iter().collect(),
            Self::Function(_, arguments) => arguments.iter().flat_map(Argument::operands).collect(),
            other => other.place().into_iter().flat_map(Place::operands).collect(),
        };
        inner.into_iter().for_each(|expr| expr.walk(visit));
    }

    pub fn any(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |expr| found = found || test(expr));
        found
    }
}

impl Argument {
    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Self::One(value) => vec![value],
            Self::Optional(value) => value.iter().collect(),
            Self::List(list) => {
                list.iter().flat_map(|it| it.counters.iter().map(|counter| &counter.1).chain([&it.value])).collect()
            }
            Self::Flag(_) | Self::Byte(_) | Self::Alphabet(_) => Vec::new(),
        }
    }
}

impl Condition {
    /// The conditions in it that are not made of others.
    pub fn simple(&self) -> Vec<&Self> {
        match self {
            Self::Not(inner) => inner.simple(),
            Self::And(parts) | Self::Or(parts) => parts.iter().flat_map(Self::simple).collect(),
            _ => vec![self],
        }
    }
}

/// What one statement names, leaving out the statements within it.
#[derive(Default)]
pub struct Parts<'a> {
    pub values: Vec<&'a Expr>,
    /// The places that it may change, and those of condition names.
    pub places: Vec<&'a Place>,
    pub conditions: Vec<&'a Condition>,
    pub blocks: Vec<&'a Block>,
}

impl<'a> Parts<'a> {
    fn branches(&mut self, branches: impl IntoIterator<Item = &'a Branches>) {
        self.blocks.extend(branches.into_iter().flat_map(|branches| [&branches.yes, &branches.no]));
    }

    fn arms(&mut self, arms: &'a [(Condition, Block)]) {
        for (condition, block) in arms {
            self.condition(condition);
            self.blocks.push(block);
        }
    }

    fn condition(&mut self, condition: &'a Condition) {
        for simple in condition.simple() {
            self.conditions.push(simple);
            match simple {
                Condition::Compare(_, comparison) => self.values.extend([&comparison.left, &comparison.right]),
                Condition::Class(value, _) | Condition::CanCall(value, _) => self.values.push(value),
                Condition::Named(_, place) | Condition::Report(place, _) => self.places.push(place),
                Condition::Routine(_, values) => self.values.extend(values),
                _ => {}
            }
        }
    }

    fn scan(&mut self, scan: &'a Scan) {
        self.values
            .extend(scan.pattern.iter().chain(&scan.replacement).chain(scan.limits.iter().map(|limit| &limit.1)));
    }

    fn communication(&mut self, communication: &'a Communication) {
        self.places.push(&communication.area);
        match &communication.exchange {
            Exchange::Start | Exchange::Count | Exchange::Purge => {}
            Exchange::Switch { key, .. } => self.values.extend(key),
            Exchange::Send { text, ending, advancing } => {
                self.values.extend(advancing.iter().flat_map(|advancing| &advancing.lines).chain([text]));
                if let Ending::Digit(digit) = ending {
                    self.values.push(digit);
                }
            }
            Exchange::Receive { room, found, .. } => {
                self.values.push(room);
                self.branches([found]);
            }
        }
    }

    /// Visits every expression, at any depth.
    pub fn walk(&self, visit: &mut impl FnMut(&'a Expr)) {
        let operands = self.places.iter().flat_map(|place| place.operands());
        self.values.iter().copied().chain(operands).for_each(|value| value.walk(visit));
    }

    /// Every place that is named, at any depth.
    pub fn all_places(&self) -> Vec<&'a Place> {
        let mut places = self.places.clone();
        self.walk(&mut |expr| places.extend(expr.place()));
        places
    }
}

impl Statement {
    pub fn parts(&self) -> Parts<'_> {
        let mut parts = Parts::default();
        match &self.action {
            Action::Move { source, target, .. } => {
                parts.values.push(source);
                parts.places.push(target);
            }
            Action::Report(place, _)
            | Action::Initialize(place)
            | Action::Reset(place)
            | Action::Fill(_, place)
            | Action::SetCondition { place, .. } => parts.places.push(place),
            Action::Let(_, value) | Action::SetAddress { pointer: value, .. } => parts.values.push(value),
            Action::Arithmetic { stores, size_error } => {
                parts.values.extend(stores.iter().map(|store| &store.value));
                parts.places.extend(stores.iter().map(|store| &store.target));
                parts.branches(size_error);
            }
            Action::Divide(division) => {
                parts.values.extend([&division.dividend, &division.divisor]);
                parts.places.extend([&division.quotient, &division.remainder]);
                parts.branches(&division.size_error);
            }
            Action::If { arms, otherwise } => {
                parts.arms(arms);
                parts.blocks.push(otherwise);
            }
            Action::Labelled(_, body) | Action::SortProcedure(body) => parts.blocks.push(body),
            Action::Loop { head, body, .. } => {
                match head {
                    LoopHead::Forever => {}
                    LoopHead::While(condition) => parts.condition(condition),
                    LoopHead::Times(_, count) => parts.values.push(count),
                }
                parts.blocks.push(body);
            }
            Action::BinarySearch { count, index, keys, found } => {
                parts.values.extend(keys.iter().flat_map(|key| [&key.0.left, &key.0.right]).chain([count]));
                parts.places.push(index);
                parts.branches([found]);
            }
            Action::Display { items: values, .. } | Action::Routine(_, values) => parts.values.extend(values),
            Action::Fetch { value, found, .. } => {
                parts.values.push(value);
                parts.branches([found]);
            }
            Action::String(string) => {
                parts.values.extend(string.parts.iter().flat_map(|(value, delimiter)| delimiter.iter().chain([value])));
                parts.places.extend(string.pointer.iter().chain([&string.target]));
                parts.branches(&string.overflow);
            }
            Action::Unstring(unstring) => {
                parts.values.extend(unstring.delimiters.iter().map(|delimiter| &delimiter.0).chain([&unstring.source]));
                parts.values.extend(unstring.pieces.iter().flat_map(|piece| &piece.1));
                parts.places.extend(unstring.pointer.iter().chain(&unstring.tally));
                parts.blocks.extend(unstring.pieces.iter().map(|piece| &piece.0));
                parts.branches(&unstring.overflow);
            }
            Action::Tally { subject, counts } => {
                parts.values.push(subject);
                for (counter, scan) in counts {
                    parts.places.push(counter);
                    parts.scan(scan);
                }
            }
            Action::Replace { subject, scans } => {
                parts.places.push(subject);
                scans.iter().for_each(|scan| parts.scan(scan));
            }
            Action::Convert { subject, from, to, limits } => {
                parts.places.push(subject);
                parts.values.extend([from, to]);
                parts.scan(limits);
            }
            Action::Call { callee, arguments, .. } => {
                parts.values.extend(callee.operand());
                for argument in arguments {
                    match argument.reference() {
                        Some(place) => parts.places.push(place),
                        None => parts.values.extend(argument.operand()),
                    }
                }
            }
            Action::Cancel(callee) => parts.values.extend(callee.operand()),
            Action::Io(io) => {
                if let Operation::Write { record, .. } | Operation::Rewrite(record) = &io.operation {
                    parts.places.push(record);
                }
                if let Operation::Write { advancing: Some(advancing), .. } = &io.operation {
                    parts.values.extend(&advancing.lines);
                }
                if let Operation::StartByPart(_, _, size) = &io.operation {
                    parts.values.push(size);
                }
                if let Operation::Print(printing) = &io.operation {
                    parts.places.push(&printing.report);
                    parts.values.extend(&printing.code);
                }
                for phrase in &io.phrases {
                    if let super::Phrase::Timed(_, time) = phrase {
                        parts.values.push(time);
                    }
                }
                parts.places.extend(&io.status);
                parts.blocks.extend(io.expected.iter().map(|expected| &expected.1).chain([&io.success]));
                parts.arms(&io.handlers);
            }
            Action::BeginSort { described, .. } => parts.values.extend(described),
            Action::SortTable { table, count, .. } => {
                parts.places.push(table);
                parts.values.push(count);
            }
            Action::Communicate(communication) => parts.communication(communication),
            Action::Compose(fields) => {
                for field in fields {
                    parts.condition(&field.present);
                    parts.values.push(&field.value);
                }
            }
            Action::Comments(_)
            | Action::Leave(_)
            | Action::Perform(_)
            | Action::PerformIn(..)
            | Action::Spawn(..)
            | Action::GoTo(_)
            | Action::GoToAltered(_)
            | Action::Alter { .. }
            | Action::StopRun
            | Action::Goback
            | Action::Replaced(_)
            | Action::Probe(..)
            | Action::ExitProgram
            | Action::SetSwitch(..)
            | Action::Allocate(_)
            | Action::EndSort(_)
            | Action::SetLinage(_) => {}
        }
        parts
    }
}

impl Label {
    /// Whether the block has a statement that leaves by this label, even one that cannot be reached.
    pub fn is_left_in(self, block: &[Statement]) -> bool {
        let mut found = false;
        walk(block, &mut |statement| found |= matches!(statement.action, Action::Leave(left) if left == self));
        found
    }
}

/// Visits every statement of `block`, at any depth.
pub fn walk<'a>(block: &'a [Statement], visit: &mut impl FnMut(&'a Statement)) {
    for statement in block {
        visit(statement);
        statement.parts().blocks.into_iter().for_each(|block| walk(block, visit));
    }
}
