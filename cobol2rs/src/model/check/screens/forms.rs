//! DISPLAY and ACCEPT of a screen: its entries are laid out, and written as one call each.

use super::super::Checker;
use super::options::{Phrase, Placed, here, method, options, sum};
use super::{Coordinate, Entry, Source, screen};
use crate::model::{Action, Block, Class, Condition, Expr, Host, LoopHead, Operator, Place, ProgramId, Range, Routine};
use crate::source::Span;

/// A method of the variable `form`.
macro_rules! form {
    ($name:literal $(, $change:ident)?) => {
        (const { &crate::model::Routine::of(crate::model::Host::Local("form"), $name)$(.$change())? })
    };
}
pub(super) use form;

pub(super) const NEW_FORM: Routine = Routine::of(Host::New("form"), "screen::Form::new").needing("screen");

/// One occurrence of an entry, at its place.
struct Field {
    span: Span,
    line: Expr,
    column: Expr,
    phrases: Vec<Phrase>,
    procedures: [Option<Range>; 3],
    storage: Option<Place>,
    from: Option<Expr>,
    to: Option<Place>,
    /// Whether it lies in the entry that the statement names.
    is_wanted: bool,
}

struct Layout<'e> {
    entries: &'e [Entry],
    wanted: usize,
    origin: (Expr, Expr),
    /// The line of the last field, and its last column.
    last: (Expr, Expr),
    /// What is added to a relative column.
    gap: u8,
    subscripts: Vec<Expr>,
    fields: Vec<Field>,
}

impl Coordinate {
    fn after(&self, last: &Expr) -> Expr {
        match self {
            Self::At(place) => place.clone(),
            Self::Plus(step) => sum(last.clone(), step.clone()),
            Self::Minus(step) if let Some(whole) = step.whole() => sum(last.clone(), Expr::integer(-whole)),
            Self::Minus(step) => Expr::binary(last.clone(), Operator::Subtract, step.clone()),
        }
    }
}

impl Layout<'_> {
    fn element(&self, (value, lacking): &Source) -> Expr {
        let mut value = value.clone();
        if let (Expr::Field(place), 1..) = (&mut value, lacking) {
            place.subscripts = self.subscripts[self.subscripts.len() - lacking..].into();
        }
        value
    }

    fn add(&mut self, index: usize, outer: &[Phrase], mut procedures: [Option<Range>; 3], is_wanted: bool) {
        let (entries, is_wanted) = (self.entries, is_wanted || index == self.wanted);
        let entry = &entries[index];
        (0..3).for_each(|kind| procedures[kind] = entry.procedures[kind].or(procedures[kind]));
        for occurrence in 1..=entry.occurs.unwrap_or(1) {
            self.subscripts.extend(entry.occurs.map(|_| Expr::integer(occurrence)));
            let line = entry.line.as_ref().map_or(self.last.0.clone(), |line| line.after(&self.last.0));
            let column = match &entry.column {
                Some(column) if entry.parent.is_none() => column.after(&self.last.1),
                Some(column) => column.after(&sum(self.last.1.clone(), Expr::integer(self.gap))),
                None if entry.line.is_some() => Expr::integer(1),
                None => sum(self.last.1.clone(), Expr::integer(1)),
            };
            self.last = (line.clone(), sum(sum(column.clone(), entry.width.clone()), Expr::integer(-1)));
            let own = entry.phrases.iter().map(|phrase| Phrase {
                argument: phrase.argument.as_ref().map(|it| (self.element(it), 0)),
                ..phrase.clone()
            });
            let phrases: Vec<Phrase> = outer.iter().cloned().chain(own).collect();
            let to = entry.to.as_ref().and_then(|to| self.element(to).place().cloned());
            self.fields.push(Field {
                span: entry.span,
                line: sum(line, self.origin.0.clone()),
                column: sum(column, self.origin.1.clone()),
                phrases: phrases.iter().filter(|it| !(entry.is_group && it.is("size"))).cloned().collect(),
                procedures,
                storage: entry.storage.map(|item| Place { subscripts: self.subscripts.clone(), ..Place::of(item) }),
                from: entry.from.as_ref().map(|from| self.element(from)),
                to,
                is_wanted,
            });
            let lasting: Vec<Phrase> = phrases.into_iter().filter(|phrase| !phrase.is_once()).collect();
            let inside = (index + 1..entries.len()).take_while(|&next| entries[next].parent >= Some(index));
            for child in inside.filter(|&next| entries[next].parent == Some(index)) {
                self.add(child, &lasting, procedures, is_wanted);
            }
            self.subscripts.truncate(self.subscripts.len() - usize::from(entry.occurs.is_some()));
        }
    }
}

impl Checker<'_> {
    /// The fields of the whole screen that an entry lies in, since places and numbers depend on all that comes before.
    fn fields_around(&self, (program, wanted): (ProgramId, usize), origin: (Expr, Expr)) -> Vec<Field> {
        let entries = &self.scopes[program.0].screens.entries;
        let root = std::iter::successors(Some(wanted), |&index| entries[index].parent).last().unwrap_or(wanted);
        let last = (Expr::integer(1), Expr::integer(0));
        let gap = self.screen_rules().counts_from_next_column.into();
        let mut layout = Layout { entries, wanted, origin, last, gap, subscripts: Vec::new(), fields: Vec::new() };
        layout.add(root, &[], [None; 3], false);
        layout.fields
    }

    /// Shows a screen, or accepts it with the phrases in `accepting`. Without a position or a window, it is a paragraph.
    pub(super) fn whole_screen(
        &mut self,
        screen: (ProgramId, usize),
        placed: &Placed,
        accepting: Option<&[Phrase]>,
    ) -> Option<Block> {
        let before = |place: &Option<Expr>| {
            place.clone().filter(|it| it.whole() != Some(0)).map_or(Expr::integer(0), |it| sum(it, Expr::integer(-1)))
        };
        let mut origin = (before(&placed.line), before(&placed.column));
        if let Some((digits, _)) = placed.phrases.iter().find(|it| it.is("position")).and_then(|it| it.argument.clone())
        {
            let half = |routine: &'static Routine| routine.value([digits.clone()]);
            origin = (
                half(const { &Routine::of(Host::Free, "screen::lines_before").integer() }),
                half(const { &Routine::of(Host::Free, "screen::columns_before").integer() }),
            );
        }
        let upon: Vec<Phrase> = placed.phrases.iter().filter(|phrase| phrase.is("upon")).cloned().collect();
        let is_plain = !placed.has_position() && upon.is_empty() && screen.0 == self.program;
        let told = accepting.map(here);
        let known = self.scope().screens.lowered.iter().find(|it| is_plain && it.0 == screen.1 && it.1 == told);
        if let Some(&(_, _, range)) = known {
            return Some(self.just(Action::Perform(range)));
        }
        let (fields, outer) = (self.fields_around(screen, origin), self.span);
        let body = match told.clone() {
            Some(told) => self.accept_fields(&fields, told),
            None => self.display_fields(fields.iter(), &upon),
        };
        self.span = outer;
        if !is_plain {
            return body;
        }
        let entry = &self.scope().screens.entries[screen.1];
        let name = format!("{}-{}", if told.is_some() { "ACCEPT" } else { "DISPLAY" }, entry.name.as_deref()?);
        self.span = entry.span;
        let range = self.add_routine(name, body?);
        self.span = outer;
        self.scope_mut().screens.lowered.push((screen.1, told, range));
        Some(self.just(Action::Perform(range)))
    }

    /// Fills the storage of a field, and gives what it shows.
    fn loaded(&mut self, field: &Field, block: &mut Block) -> Option<Expr> {
        self.span = field.span;
        let Some(storage) = field.storage.clone() else {
            return Some(field.from.clone().or(field.to.clone().map(Expr::Field)).unwrap_or(Expr::text("")));
        };
        match &field.from {
            Some(from) => block.push(self.move_to(from.clone(), storage.clone())?),
            None if field.to.is_some() => block.push(self.statement(Action::Initialize(storage.clone()))),
            None => {}
        }
        Some(Expr::Field(storage))
    }

    fn display_fields<'f>(&mut self, fields: impl Iterator<Item = &'f Field>, upon: &[Phrase]) -> Option<Block> {
        let mut block = Vec::new();
        for field in fields.filter(|field| field.is_wanted) {
            let is_empty = field.storage.is_none() && field.from.is_none() && field.to.is_none();
            if is_empty && !field.phrases.iter().any(|phrase| phrase.is_once() || phrase.is("size")) {
                continue;
            }
            let value = self.loaded(field, &mut block)?;
            let value =
                if field.storage.is_none() && field.from.is_none() { Expr::text("") } else { self.bytes(value) };
            let mut phrases: Vec<Phrase> =
                field.phrases.iter().filter(|it| !it.is_for_input()).chain(upon).cloned().collect();
            phrases.retain(|phrase| field.to.is_some() || !phrase.is("secure") && !phrase.is("no_echo"));
            if let Some(to) = field.to.clone().filter(|_| field.storage.is_none() && field.from.is_none()) {
                phrases.insert(0, Phrase::with(method!("size"), Expr::Length(Box::new(Expr::Field(to)))));
            }
            let place = options(field.line.clone(), field.column.clone(), &phrases);
            block.push(self.statement(screen!("display").action([place, value])));
        }
        Some(block)
    }

    pub(super) fn takes_numbers(&self, place: &Place) -> bool {
        matches!(
            self.model.class_of_place(place),
            Class::NUMERIC | Class::Elementary(cobol_picture::Category::NumericEdited)
        )
    }

    /// The calls that give a field to the form and that take its value back, by way of `storage` if there is any.
    pub(super) fn form_field(
        &mut self,
        number: usize,
        options: Expr,
        shown: Expr,
        storage: Option<Place>,
        target: Place,
    ) -> Option<(Action, Block)> {
        let (number, mut store) = ([Expr::integer(number as u32)], Vec::new());
        if storage.as_ref().is_some_and(|storage| self.takes_numbers(storage)) {
            let value = form!("number", integer).value(number);
            store.push(self.move_to(value.clone(), storage.clone()?)?);
            store.push(self.move_to(if self.takes_numbers(&target) { value } else { Expr::Field(storage?) }, target)?);
            return Some((form!("add_number").action([options, shown]), store));
        }
        let mut value = form!("text").value(number);
        if let Some(storage) = storage {
            store.push(self.statement(Action::Move {
                source: value,
                target: storage.clone(),
                transfer: crate::model::Transfer::Bytes,
            }));
            value = Expr::Field(storage);
        }
        store.push(self.move_to(value, target)?);
        Some((form!("add_text").action([options, self.bytes(shown)]), store))
    }

    fn accept_fields(&mut self, fields: &[Field], told: Expr) -> Option<Block> {
        let mut block = Vec::new();
        if !self.screen_rules().accepts_only_fields {
            block = self.display_fields(fields.iter().filter(|field| field.to.is_none()), &[])?;
        }
        let is_interruptible = told.any(|it| matches!(it, Expr::Routine(it, _) if it.name == "allowing_messages"));
        let inputs = || fields.iter().filter(|field| field.to.is_some());
        let skipped = inputs().take_while(|field| !field.is_wanted).count() as i128;
        let (mut give, mut store, mut procedures) = (Vec::new(), Vec::new(), Vec::<(Condition, Range)>::new());
        for (number, field) in (1..).zip(inputs().filter(|field| field.is_wanted)) {
            let shown = self.loaded(field, &mut give)?;
            let mut phrases = vec![Phrase::with(method!("prompt"), Expr::text("_"))];
            phrases.extend(
                field.phrases.iter().filter(|it| !it.is_once() || !self.screen_rules().accepts_only_fields).cloned(),
            );
            phrases.extend(field.from.is_some().then(|| Phrase::plain(method!("update"))));
            let is_number = field.storage.as_ref().is_some_and(|storage| self.takes_numbers(storage));
            phrases.extend(
                (is_number && self.scope().notation.decimal_comma).then(|| Phrase::plain(method!("decimal_comma"))),
            );
            let kinds = [
                (method!("before_procedure"), form!("is_before")),
                (method!("after_procedure"), form!("is_after")),
                (method!("exception_procedure"), form!("is_exception_in")),
            ];
            for ((flag, test), range) in kinds.into_iter().zip(field.procedures).filter_map(|it| Some((it.0, it.1?))) {
                phrases.push(Phrase::plain(flag));
                let is_due = test.test([Expr::integer(number as u32)]);
                match procedures.iter_mut().find(|known| known.1 == range) {
                    Some(known) => known.0 = Condition::any([known.0.clone(), is_due]),
                    None => procedures.push((is_due, range)),
                }
            }
            let place = options(field.line.clone(), field.column.clone(), &phrases);
            let (add, take) = self.form_field(number, place, shown, field.storage.clone(), field.to.clone()?)?;
            give.push(self.statement(add));
            store.extend(take);
        }
        if is_interruptible {
            store = self.only_if(form!("is_interrupted").test([]).negated(), store);
        }
        block.push(self.statement(NEW_FORM.action([told])));
        let (steer, report) = self.screen_control(skipped)?;
        block.extend(steer.clone());
        let run = if procedures.is_empty() { form!("accept", with_run) } else { form!("advance", with_run) };
        let mut body = [give, self.just(run.action([])), store, self.screen_outcome()?, report].concat();
        if procedures.is_empty() {
            return Some([block, body].concat());
        }
        let label = self.label("form");
        body.extend(self.only_if(form!("is_done").test([]), self.just(Action::Leave(label))));
        let arms = procedures.into_iter().map(|(is_due, range)| (is_due, self.perform_range(range))).collect();
        body.push(self.statement(Action::If { arms, otherwise: Vec::new() }));
        block.push(self.statement(Action::Loop { label, head: LoopHead::Forever, body: [body, steer].concat() }));
        Some(block)
    }

    /// What lets SCREEN CONTROL steer the form, and what tells it the field. `skipped` fields of the screen come first.
    fn screen_control(&mut self, skipped: i128) -> Option<(Block, Block)> {
        let Some(group) = self.special_item(|screens| &screens.control) else { return Some(Default::default()) };
        let items = self.model[group.item].children.iter().filter(|&&item| !self.model[item].is_view());
        let &[action, value, ..] = &items.copied().collect::<Vec<_>>()[..] else { return None };
        let mut steer = self.just(form!("control").action([Expr::field(action), Expr::field(value)]));
        if skipped > 0 {
            steer.insert(0, self.statement(form!("number_from").action([Expr::integer(skipped + 1)])));
        }
        let field = sum(form!("field", integer).value([]), Expr::integer(skipped));
        Some((steer, vec![self.set_to(action, 0), self.move_to(field, Place::of(value))?]))
    }
}
