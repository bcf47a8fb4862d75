//! CALL, CANCEL and program pointers.

use cobol_picture::{Category, Description, Notation, Picture, Usage};
use cobol_rt::__tools::ROUTINES;

use super::Checker;
use super::scope::Named;
use crate::diagnostic::Diagnostic;
use crate::model::intrinsics::helpers::UPPER_CASE;
use crate::model::{
    Action, Argument, Block, Branches, Callee, Class, Condition, Destination, Expr, Foreign, Local, LocalKind, Passed,
    Place, Relation, Returning, Section, Transfer,
};
use crate::syntax::{Node, Rule};

/// The bit of a CALL-CONVENTION that leaves RETURN-CODE alone.
const KEEPS_RETURN_CODE: u32 = 4;

/// The name that a literal stands for.
pub(super) fn program_name(literal: &[u8]) -> String {
    cobol_rt::__tools::program_name(&literal)
}

impl Checker<'_> {
    pub(super) fn define_convention(&mut self, node: &Node<'_>) -> Option<()> {
        let number = self.count(node.first())?;
        self.define(node.child(Rule::name)?.word(), Named::Convention(number));
        Some(())
    }

    /// The number of the convention that a statement or a header names. Most only concern machine code.
    pub(super) fn convention(&mut self, node: &Node<'_>) -> Option<u32> {
        let Some(name) = node.child(Rule::convention).map(Node::first) else { return Some(0) };
        if self.meaning(name).is_none() && ["STATIC", "STDCALL", "EXTERN", "C", "PASCAL"].contains(&&*name.word()) {
            return Some(0);
        }
        match self.resolve(name)? {
            Named::Convention(number) => Some(number),
            _ => self.refuse(name.span(), format!("`{}` is not a CALL-CONVENTION", name.text())),
        }
    }

    fn callee(&mut self, node: &Node<'_>) -> Option<Callee> {
        let name = self.operand(node).map(|name| self.mapped_program(self.code_file(name)))?;
        self.callee_named(node, name)
    }

    pub(super) fn callee_named(&mut self, node: &Node<'_>, name: Expr) -> Option<Callee> {
        let mut destinations = self.model.destinations_from(self.program);
        if matches!(name, Expr::Field(_)) && self.model.class_of(&name) == Class::Pointer {
            return Some(Callee::Pointer(name));
        }
        self.require(
            !self.model.is_number(&name) && !matches!(name, Expr::All(_)),
            node.span(),
            "the name of a program must be alphanumeric",
        )?;
        let Expr::Text(text) = &name else {
            destinations.retain(|&it| it != Destination::Program(self.program) || self.model[self.program].recursive);
            if let Some(name) = self.program_like(&name, &destinations) {
                return Some(Callee::Named(name, destinations));
            }
            let is_upper = |&it: &Destination| !self.model.name_of(it).contains(|it: char| it.is_ascii_lowercase());
            let folds = self.model.profile.extensions.enabled
                && destinations.iter().all(is_upper)
                && !self.surroundings.is_some_and(|it| it.has_lower_case_names);
            let name = if folds { Expr::Function(&UPPER_CASE, vec![Argument::One(name)]) } else { name };
            return Some(Callee::Named(name, destinations));
        };
        let name = program_name(text);
        self.require(!name.is_empty(), node.span(), "the name of a program cannot be blank")?;
        let known = destinations.into_iter().find(|&it| self.model.name_of(it) == name);
        let known = known.map(Callee::Known).or_else(|| self.loose_callee(&name));
        let elsewhere = self.named_elsewhere(&name);
        let routine =
            || ROUTINES.iter().find(|routine| routine.name == name && elsewhere.is_none()).map(Callee::Library);
        Some(known.or_else(routine).unwrap_or_else(|| {
            let name = elsewhere.map_or(name, String::from);
            let index = self.model.foreign.iter().position(|foreign| foreign.name == name).unwrap_or_else(|| {
                self.model.foreign.push(Foreign { name, calls: Vec::new(), unguarded: Vec::new() });
                self.model.foreign.len() - 1
            });
            Callee::Known(Destination::Foreign(index))
        }))
    }

    /// `ENTRY name` and `ADDRESS OF PROGRAM name`.
    pub(super) fn address_of_program(&mut self, node: &Node<'_>) -> Option<Expr> {
        match self.callee(node.first())? {
            Callee::Pointer(_) => self.refuse(node.span(), "the name of a program must be alphanumeric"),
            callee => Some(Expr::AddressOfProgram(Box::new(callee))),
        }
    }

    pub(super) fn call(&mut self, node: &Node<'_>) -> Option<Block> {
        let exception = self.branches(node, Rule::exception, Rule::not_exception);
        let overflow = node.child(Rule::overflow).map(|phrase| self.body(Some(phrase)));
        let Branches { yes: missing, no: after } = exception.unwrap_or_default();
        let is_guarded = overflow.is_some() || node.child(Rule::exception).is_some();
        let (name, convention) = (node.operands().next()?, self.convention(node)?);
        let callee = self.callee(name)?;
        let mut block = Vec::new();
        let mut arguments = self.call_arguments(node, &mut block)?;
        for (argument, written) in arguments.iter_mut().zip(node.all(Rule::argument)) {
            // A program gets only the digits of a fraction, but a routine can tell its value.
            if let (Callee::Library(_), Some(number)) =
                (&callee, written.child(Rule::number).filter(|it| it.text().contains('.')))
            {
                *argument = Passed::Content(self.operand(number)?);
            }
        }
        self.note_call(&callee, name, &arguments, is_guarded)?;
        let (returning, store) = match node.child(Rule::returning) {
            Some(phrase) => self.receiver(phrase)?,
            None if convention & KEEPS_RETURN_CODE != 0 => (Returning::Nowhere, Vec::new()),
            None => (Returning::ReturnCode, Vec::new()),
        };
        let call = Action::Call { callee: callee.clone(), arguments, returning };
        if is_guarded && self.model.profile.extensions.assertions && node.child(Rule::in_thread).is_none() {
            let failed = overflow.clone().unwrap_or(missing.clone());
            block.extend(self.catching_assertions(call, failed, [store, after].concat()));
        } else {
            block.push(self.statement(call));
            block.extend(store);
            block = self.in_thread(node, |_| Some(block))?;
            block.extend(after);
        }
        let mut missing = missing;
        if !is_guarded {
            let is_known = !matches!(callee, Callee::Named(..) | Callee::Known(Destination::Foreign(_)));
            if is_known || !self.model.profile.extensions.survives_missing_programs {
                return Some(block);
            }
            let items = vec![Expr::text("cannot find the program "), self.text_operand(name)?];
            missing = self.just(Action::Display { items, to_error: true, advancing: true });
        }
        let exists = match callee {
            Callee::Known(it) => Condition::CanCall(Expr::text(self.model.name_of(it)), vec![it]),
            Callee::Named(name, destinations) => Condition::CanCall(name, destinations),
            Callee::Library(routine) => Condition::CanCall(Expr::text(routine.name), Vec::new()),
            Callee::Pointer(pointer) => Condition::compare(pointer, Relation::NotEqual, Expr::Null),
        };
        Some(self.just(Action::If { arms: vec![(exists, block)], otherwise: overflow.unwrap_or(missing) }))
    }

    /// The USING phrase. `block` gets what must come before the call.
    pub(super) fn call_arguments(&mut self, node: &Node<'_>, block: &mut Block) -> Option<Vec<Passed>> {
        let mut passing = None;
        self.each(node.all(Rule::argument), |this, argument| {
            passing = argument.child(Rule::passing).or(passing);
            let is = |word| passing.is_some_and(|passing| passing.has(word));
            this.value_size(argument, is("VALUE"))?;
            if let Some(literal) = argument.child(Rule::sized_literal) {
                return this.sized_literal(literal, block);
            }
            let Some(operand) = argument.operands().next() else {
                this.require(
                    this.model.profile.extensions.enabled || !is("CONTENT") && !is("VALUE"),
                    argument.span(),
                    "only BY REFERENCE can be OMITTED",
                )?;
                return Some(Passed::Omitted);
            };
            this.passed(operand, is("CONTENT"), is("VALUE") || argument.has("\\"), block)
        })
    }

    /// Checks what can be known of a call before it runs.
    pub(super) fn note_call(
        &mut self,
        callee: &Callee,
        name: &Node<'_>,
        arguments: &[Passed],
        is_guarded: bool,
    ) -> Option<()> {
        match *callee {
            Callee::Library(routine) if arguments.len() < routine.least => {
                let error = Diagnostic::error(name.span(), format!("`{}` needs more arguments", routine.name));
                self.diagnostics.push(error.with_help(format!("it takes: {}", routine.usage)));
                return None;
            }
            Callee::Known(Destination::Program(program)) if program == self.program => {
                let own = &mut self.model.programs[program.0];
                if self.model.profile.assumes_recursion && !own.recursive && !own.initial {
                    own.recursive = true;
                    self.warn(name.span(), "the program calls itself, so it is taken to be RECURSIVE");
                }
            }
            Callee::Known(Destination::Foreign(index)) => {
                self.model.foreign[index].calls.push((self.span, arguments.to_vec()));
                if !is_guarded && !self.model.profile.extensions.survives_missing_programs {
                    self.warn_of_foreign(index, name);
                }
            }
            _ => {}
        }
        Some(())
    }

    fn warn_of_foreign(&mut self, index: usize, node: &Node<'_>) {
        self.model.foreign[index].unguarded.push(node.span());
        // In a codebase, it is not known yet whether another source has the program.
        if self.surroundings.is_none() {
            let destinations = self.model.destinations_from(self.program);
            let known = destinations.iter().map(|&it| self.model.name_of(it));
            self.diagnostics.push(self.model.foreign[index].warning(node.span(), known, "foreign.rs"));
        }
    }

    /// Checks a SIZE phrase. It changes nothing, as a value is moved to the PICTURE of its parameter.
    pub(super) fn value_size(&mut self, node: &Node<'_>, by_value: bool) -> Option<()> {
        let Some(phrase) = node.child(Rule::value_size) else { return Some(()) };
        self.require(by_value, phrase.span(), "only BY VALUE can have a SIZE")?;
        let is_valid = phrase.child(Rule::number).is_none_or(|size| ["1", "2", "4", "8"].contains(&size.text()));
        self.require(is_valid, phrase.span(), "a SIZE must be 1, 2, 4 or 8")
    }

    /// Where RETURNING puts the result, and the statement that takes it on from there.
    fn receiver(&mut self, phrase: &Node<'_>) -> Option<(Returning, Block)> {
        let Some(node) = phrase.children.first().filter(|node| !matches!(&*node.word(), "NULL" | "NULLS")) else {
            return Some((Returning::Nowhere, Vec::new()));
        };
        let local = |kind| Local { name: "value".into(), kind };
        if node.rule == Rule::address_of {
            let (record, local) = (self.based_record(node.first())?, local(LocalKind::Number));
            let store = self.just(Action::SetAddress { record, pointer: Expr::Local(local.clone()) });
            return Some((Returning::Local(local), store));
        }
        let target = self.target(node)?;
        let local = local(match self.model.class_of_place(&target) {
            Class::Pointer | Class::Elementary(Category::Numeric | Category::NumericEdited) => LocalKind::Number,
            _ => LocalKind::Text,
        });
        let store = self.just(Action::Move { source: Expr::Local(local.clone()), target, transfer: Transfer::Plain });
        Some((Returning::Local(local), store))
    }

    /// Whether a called program can be given the place itself.
    pub(super) fn is_passable(&self, place: &Place) -> bool {
        place.call.is_none() && self.model[place.item].section != Section::ReturnCode
    }

    fn passed(&mut self, node: &Node<'_>, by_content: bool, by_value: bool, block: &mut Block) -> Option<Passed> {
        if let Some(Named::File(file)) = (node.rule == Rule::identifier).then(|| self.meaning(node.first())).flatten() {
            if self.model.profile.extensions.heeds_devices {
                let error = Diagnostic::error(
                    node.span(),
                    "a file as an argument cannot be translated: it stands for its system handle",
                );
                self.diagnostics.push(error.with_help("pass the file's name, or its record"));
                return None;
            }
            return Some(Passed::Reference(Expr::field(*self.model[file].records.first()?)));
        }
        let value = self.operand(node)?;
        let is_pointer = self.model.class_of(&value) == Class::Pointer;
        Some(match value {
            Expr::Field(place) if !by_content && !by_value && self.is_passable(&place) => {
                Passed::Reference(Expr::Field(place))
            }
            Expr::Null if !by_content => Passed::Omitted,
            pointer if by_value && is_pointer => Passed::Address(pointer),
            Expr::Zero if by_value => Passed::Content(Expr::integer(0)),
            Expr::Zero => Passed::Content(self.bytes(Expr::Zero)),
            value if by_value || matches!(value, Expr::Field(_)) || !self.model.is_number(&value) => {
                Passed::Content(value)
            }
            Expr::Number(number) if number.scale > 0 => Passed::Content(Expr::Text(number.digits().into())),
            value if !is_pointer && self.model.profile.passes_machine_integers => Passed::Content(value),
            value => {
                let description = if is_pointer {
                    Description::without_picture(Usage::Pointer)?
                } else {
                    let picture =
                        if value.whole().is_none_or(|whole| i32::try_from(whole).is_ok()) { "S9(9)" } else { "S9(18)" };
                    Self::implicit_description(
                        picture,
                        self.binary_usage(&Picture::parse(picture, Notation::default()).ok()?),
                    )?
                };
                let copy = Place::of(self.add_implicit("ARGUMENT", description, None));
                block.push(self.assign(&copy, value));
                Passed::Content(Expr::Field(copy))
            }
        })
    }

    pub(super) fn cancel(&mut self, node: &Node<'_>) -> Option<Block> {
        let blocks = self.each(&node.children, |this, name| {
            if name.rule == Rule::identifier && name.word() == "SELF" && this.meaning(name.first()).is_none() {
                return this.cancel_self(name);
            }
            match this.callee(name)? {
                Callee::Pointer(_) => this.refuse(name.span(), "CANCEL needs the name of a program"),
                Callee::Library(_) => Some(Vec::new()),
                callee => this.cancel_callee(callee),
            }
        });
        Some(blocks?.concat())
    }
}
