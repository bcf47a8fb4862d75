//! DISPLAY and ACCEPT.

use crate::model::intrinsics::helpers::{CONCATENATE, FULLWORD, OVERPUNCHED, STORED};

use cobol_picture::Category;

use super::Checker;
use super::scope::{Device, Named};
use super::special_names::system_device;
use crate::model::intrinsics::helpers::{DISPLAYED, SHOWN_ABS, SHOWN_AMONG, UNEDITED};
use crate::model::{
    Action, Argument, Block, Branches, Class, Condition, Expr, Host, Listed, Local, LocalKind, Place, Relation, Routine,
};
use crate::syntax::{Node, Rule};

pub(super) const ACCEPT: Routine = Routine::of(Host::Run, "accept");
const ACCEPT_UP_TO: Routine = Routine::of(Host::Run, "accept_up_to");
const COMMAND_LINE: Routine = Routine::of(Host::Run, "command_line");
const SET_COMMAND_LINE: Routine = Routine::of(Host::Run, "set_command_line");
pub(super) const ARGUMENT_COUNT: Routine = Routine::of(Host::Run, "argument_count").integer();
const SELECT_ARGUMENT: Routine = Routine::of(Host::Run, "select_argument").changing_run();
const NEXT_ARGUMENT: Routine = Routine::of(Host::Run, "next_argument").changing_run();
pub(super) const ENVIRONMENT: Routine = Routine::of(Host::Run, "environment");
pub(super) const SET_ENVIRONMENT: Routine = Routine::of(Host::Run, "set_environment");
const SELECT_VARIABLE: Routine = Routine::of(Host::Run, "select_variable");
const SELECTED_VARIABLE: Routine = Routine::of(Host::Run, "selected_variable");
const DATE: Routine = Routine::of(Host::Run, "accept_date").needing("clock");
const FULL_DATE: Routine = Routine::of(Host::Run, "accept_date_yyyymmdd").needing("clock");
const DAY: Routine = Routine::of(Host::Run, "accept_day").needing("clock");
const FULL_DAY: Routine = Routine::of(Host::Run, "accept_day_yyyyddd").needing("clock");
const DAY_OF_WEEK: Routine = Routine::of(Host::Run, "accept_day_of_week").needing("clock");
const TIME: Routine = Routine::of(Host::Run, "accept_time").needing("clock");
const MICROSECOND_TIME: Routine = Routine::of(Host::Run, "accept_microsecond_time").needing("clock");
const YEAR: Routine = Routine::of(Host::Run, "accept_year").needing("clock");
const USER_NAME: Routine = Routine::of(Host::Run, "user_name");
const SYSTEM_INFO: Routine = Routine::of(Host::Run, "system_info");
const PUNCH: Routine = Routine::of(Host::Run, "punch").changing_run();
const PRINT: Routine = Routine::of(Host::Run, "print").changing_run();
const WAIT: Routine = Routine::of(Host::Run, "wait");

/// What DISPLAY shows for a function whose result keeps the PICTURE of an argument.
fn shown_as_argument(value: &Expr, name: &str, arguments: &[Argument], decimal_comma: bool) -> Option<Expr> {
    match (name, arguments) {
        ("ABS", [Argument::One(Expr::Field(_))]) => Some(Expr::Function(&SHOWN_ABS, arguments.into())),
        ("MAX" | "MIN" | "MEDIAN", [Argument::List(list)]) => {
            let shown = |listed: &Listed| {
                let value = match &listed.value {
                    Expr::Field(_) => Expr::Function(&DISPLAYED, vec![Argument::One(listed.value.clone())]),
                    Expr::Number(number) if !decimal_comma => Expr::text(&number.to_string()),
                    _ => return None,
                };
                listed.counters.is_empty().then_some(Listed { counters: Vec::new(), value })
            };
            let texts = Argument::List(list.iter().map(shown).collect::<Option<_>>()?);
            let arguments =
                vec![Argument::One(value.clone()), arguments[0].clone(), texts, Argument::Flag(decimal_comma)];
            Some(Expr::Function(&SHOWN_AMONG, arguments))
        }
        _ => None,
    }
}

impl Checker<'_> {
    fn device(&mut self, name: &Node<'_>) -> Option<Device> {
        match (self.meaning(name), system_device(&name.word())) {
            (Some(Named::Device(device)), _) | (_, Some(device)) => Some(device),
            _ if self.is_lost(&name.word()) => None,
            _ => self.refuse(name.span(), format!("`{}` is not the name of a device", name.text())),
        }
    }

    /// The system's name for a device, which the source may give by a mnemonic.
    pub(super) fn device_name(&self, name: &Node<'_>) -> String {
        let word = name.word();
        let device = self.model.nesting(self.program).find_map(|program| self.scopes[program.0].mnemonics.get(&word));
        device.cloned().unwrap_or(word)
    }

    /// A value as DISPLAY shows it.
    pub(super) fn displayed(&mut self, node: &Node<'_>) -> Option<Expr> {
        let decimal_comma = self.scope().notation.decimal_comma;
        Some(match self.operand(node)? {
            value if let Some(shown) = self.shown_by_vendor(node, &value) => shown,
            Expr::Number(number) => {
                let (mut digits, sign) = (
                    number.digits(),
                    if number.units < 0 {
                        "-"
                    } else if number.signed {
                        "+"
                    } else {
                        ""
                    },
                );
                if number.scale > 0 {
                    digits.insert(
                        digits.len().saturating_sub(number.scale as usize),
                        if decimal_comma { ',' } else { '.' },
                    );
                }
                Expr::text(&format!("{sign}{digits}"))
            }
            Expr::Zero => Expr::text("0"),
            Expr::Null => Expr::text("0x0000000000000000"),
            Expr::All(text) => Expr::Text(text),
            Expr::Length(text) if let Some(length) = self.length_of(&text) => Expr::text(&length.to_string()),
            value @ Expr::Length(_) if self.model.profile.is_mainframe && self.is_shown_as_stored(&value) => {
                Expr::Function(&FULLWORD, vec![Argument::One(value)])
            }
            value if self.model.class_of(&value) == Class::NATIONAL => self.narrowed(value),
            value @ Expr::Field(_) if self.is_shown_as_stored(&value) => {
                let helper = match &self.model.profile {
                    profile if profile.overpunched_display => &OVERPUNCHED,
                    profile
                        if profile.is_mainframe
                            && value.place().is_some_and(|it| self.model[it.item].label() != "TALLY") =>
                    {
                        &STORED
                    }
                    _ => &UNEDITED,
                };
                Expr::Function(helper, vec![Argument::One(value)])
            }
            value @ Expr::Field(_) => value,
            ref value @ Expr::Function(intrinsic, ref arguments)
                if let Some(shown) = shown_as_argument(value, intrinsic.name, arguments, decimal_comma)
                    .filter(|_| self.model.is_number(value)) =>
            {
                shown
            }
            value if self.model.is_number(&value) => Expr::Shown { value: Box::new(value), decimal_comma },
            text => text,
        })
    }

    /// Whether DISPLAY shows all the digits that a numeric item can hold, and no decimal point.
    fn is_shown_as_stored(&self, value: &Expr) -> bool {
        let profile = &self.model.profile;
        self.model.class_of(value) == Class::NUMERIC
            && (!(profile.pretty_display && (profile.binary_truncate || profile.extensions.enabled))
                || profile.overpunched_display)
    }

    /// Does `block`, which cannot fail, and so then what NOT ON EXCEPTION says.
    pub(super) fn without_exception(&mut self, node: &Node<'_>, mut block: Block) -> Block {
        if let Some(Branches { yes, no }) = self.branches(node, Rule::exception, Rule::not_exception) {
            block.extend(if yes.is_empty() {
                no
            } else {
                self.just(Action::If { arms: vec![(Condition::Constant(false), yes)], otherwise: no })
            });
        }
        block
    }

    pub(super) fn display(&mut self, node: &Node<'_>) -> Option<Block> {
        if let Some(upon) = node.child(Rule::upon).filter(|upon| upon.has("ON")) {
            self.require_vendor(upon, "ON for UPON")?;
        }
        let device =
            self.optional(node, Rule::upon, |this, upon| this.device(upon.first()))?.unwrap_or(Device::Console);
        let mut before = Vec::new();
        let action = match device {
            Device::Punch => return self.display_to_file(node, &PUNCH, None),
            Device::Printer if self.model.profile.extensions.prints_to_file => {
                let end = node.child(Rule::no_advancing).is_none().then(|| Expr::text("\n"));
                return self.display_to_file(node, &PRINT, end);
            }
            Device::Console | Device::Printer | Device::ErrorStream => {
                let mut items = self.each(node.operands(), |this, it| this.displayed_or_truth(it, &mut before))?;
                self.trim_line(node, &mut items);
                Action::Display {
                    items,
                    to_error: device == Device::ErrorStream,
                    advancing: node.child(Rule::no_advancing).is_none(),
                }
            }
            _ if node.operands().count() > 1 => {
                return self.refuse(node.span(), "only one value can be displayed upon this device");
            }
            Device::ArgumentNumber => {
                let exists = SELECT_ARGUMENT.test([self.numeric(node.first())?]);
                let Branches { yes, no } =
                    self.branches(node, Rule::exception, Rule::not_exception).unwrap_or_default();
                return Some(self.just(Action::If { arms: vec![(exists, no)], otherwise: yes }));
            }
            Device::CommandLine => SET_COMMAND_LINE.action([self.text_operand(node.first())?]),
            Device::EnvironmentName => SELECT_VARIABLE.action([self.variable_name(node.first())?]),
            Device::EnvironmentValue => {
                SET_ENVIRONMENT.action([SELECTED_VARIABLE.value([]), self.text_operand(node.first())?])
            }
            _ => return self.refuse(node.span(), "nothing can be displayed upon this device"),
        };
        Some(self.without_exception(node, [before, self.just(action)].concat()))
    }

    /// DISPLAY upon a device that is a file, by a `routine` that tells whether it could. `end` follows the operands.
    fn display_to_file(&mut self, node: &Node<'_>, routine: &'static Routine, end: Option<Expr>) -> Option<Block> {
        let mut block = Vec::new();
        let items = self.each(node.operands(), |this, it| this.displayed_or_truth(it, &mut block))?;
        let items = items.into_iter().chain(end).map(|item| Listed {
            counters: Vec::new(),
            value: if self.model.is_number(&item) {
                Expr::Function(&DISPLAYED, vec![Argument::One(item)])
            } else {
                item
            },
        });
        let text = Expr::Function(&CONCATENATE, vec![Argument::List(items.collect())]);
        let action = match self.branches(node, Rule::exception, Rule::not_exception) {
            Some(Branches { yes, no }) => Action::If { arms: vec![(routine.test([text]), no)], otherwise: yes },
            None => routine.action([text]),
        };
        block.push(self.statement(action));
        Some(block)
    }

    /// The same as [`displayed`](Self::displayed), but in a vendor's dialect a condition name or a JBOOLEAN is `T` or `F`.
    fn displayed_or_truth(&mut self, node: &Node<'_>, before: &mut Block) -> Option<Expr> {
        let is_name = node.rule == Rule::identifier && self.model.profile.extensions.enabled;
        let holds = match is_name.then(|| self.meaning(node.first())).flatten() {
            Some(Named::Condition(id)) => Condition::Named(id, self.modified(self.model[id].item, node)?),
            Some(Named::Item(item)) if self.is_java_boolean(item) => {
                Condition::compare(self.operand(node)?, Relation::NotEqual, Expr::integer(0))
            }
            _ => return self.displayed(node),
        };
        let description = Self::implicit_description("X", cobol_picture::Usage::Display)?;
        let shown = Place::of(self.add_implicit(&format!("{}-SHOWN", node.word()), description, None));
        let store = |letter| vec![self.put_text(Expr::text(letter), shown.clone())];
        before.push(self.statement(Action::If { arms: vec![(holds, store("T"))], otherwise: store("F") }));
        Some(Expr::Field(shown))
    }

    /// CONTINUE, which may say how long to wait first.
    pub(super) fn continue_statement(&mut self, node: &Node<'_>) -> Option<Block> {
        let seconds = self.optional(node, Rule::arithmetic, Self::numeric)?;
        Some(seconds.map_or(Vec::new(), |seconds| self.just(WAIT.action([seconds]))))
    }

    pub(super) fn set_environment(&mut self, node: &Node<'_>) -> Option<Block> {
        let (operands, mut block) = (node.operands().collect::<Vec<_>>(), Vec::new());
        for [name, value] in operands.as_chunks().0 {
            if self.model.profile.extensions.enabled && matches!(&*value.word(), "NULL" | "NULLS") {
                let name = self.variable_name(name)?;
                block.push(self.statement(super::vendor::REMOVE_VARIABLE.action([name])));
                continue;
            }
            let arguments = vec![self.variable_name(name)?, self.text_operand(value)?];
            block.push(self.statement(SET_ENVIRONMENT.action(arguments)));
        }
        Some(self.without_exception(node, block))
    }

    pub(super) fn accept(&mut self, node: &Node<'_>) -> Option<Block> {
        let is_plain = node.child(Rule::until).or(node.child(Rule::at_end)).is_none();
        self.require(is_plain, node.span(), "only an ACCEPT on a screen can have UNTIL or AT END")?;
        if node.has("COUNT") {
            return self.accept_count(node);
        }
        if node.has("OMITTED") {
            return Some(self.without_exception(node, self.just(ACCEPT.action([]))));
        }
        let target = self.target(node.first())?;
        if [Rule::free_input, Rule::input_error, Rule::not_input_error].into_iter().any(|it| node.child(it).is_some()) {
            return self.accept_free(node, target);
        }
        if let Some(function) = node.child(Rule::accept_source).and_then(|source| source.child(Rule::function)) {
            self.require_vendor(function, "ACCEPT FROM a function")?;
            let store = self.operand(function).and_then(|value| self.move_to(value, target))?;
            return Some(self.without_exception(node, vec![store]));
        }
        let (routine, arguments) =
            node.child(Rule::accept_source).map_or(Some((&ACCEPT, Vec::new())), |source| self.accept_source(source))?;
        let value = Expr::Routine(routine, arguments);
        if [NEXT_ARGUMENT, ENVIRONMENT].contains(routine) {
            return self.accept_optional(node, value, target);
        }
        let keeps_the_end =
            self.model[target.item].description().is_some_and(|it| it.picture.digits > 0 || it.justified);
        let value = match () {
            () if *routine == ACCEPT && keeps_the_end && self.is_display(&target) => {
                ACCEPT_UP_TO.value([Expr::Length(Box::new(self.bytes(Expr::Field(target.clone()))))])
            }
            () if self.model.class_of_place(&target) == Class::Elementary(Category::Alphabetic) => self.digits(value),
            () => value,
        };
        let store = vec![self.move_to(value, target)?];
        Some(self.without_exception(node, store))
    }

    fn accept_source(&mut self, node: &Node<'_>) -> Option<(&'static Routine, Vec<Expr>)> {
        let long = node.tokens.len() > 1;
        let routine = match node.word().as_str() {
            "DATE" if long => &FULL_DATE,
            "DATE" => &DATE,
            "DAY" if long => &FULL_DAY,
            "DAY" => &DAY,
            "DAY-OF-WEEK" if self.meaning(node).is_none() => &DAY_OF_WEEK,
            "TIME" => &TIME,
            word if let Some(routine) = self.b1000_clock(word) => routine,
            "MICROSECOND-TIME" => &MICROSECOND_TIME,
            "USER" if long => &USER_NAME,
            "ENVIRONMENT" | "CONFIGURATION" => {
                return Some((&ENVIRONMENT, vec![self.variable_name(node.first())?]));
            }
            "THREAD" if node.child(Rule::name).is_none() => super::vendor::CURRENT_THREAD,
            "SYSTEM-INFO" if self.model.profile.extensions.enabled => &SYSTEM_INFO,
            "CENTURY-DATE" if self.model.profile.extensions.enabled => &FULL_DATE,
            "CENTURY-DAY" if self.model.profile.extensions.enabled => &FULL_DAY,
            "YEAR" if self.model.profile.extensions.enabled => &YEAR,
            _ => match self.device(node.first())? {
                Device::Console | Device::Printer => &ACCEPT,
                Device::CommandLine => &COMMAND_LINE,
                Device::ArgumentNumber => &ARGUMENT_COUNT,
                Device::ArgumentValue => &NEXT_ARGUMENT,
                Device::EnvironmentValue => {
                    return Some((&ENVIRONMENT, vec![SELECTED_VARIABLE.value([])]));
                }
                _ => return self.refuse(node.span(), "nothing can be accepted from this device"),
            },
        };
        Some((routine, Vec::new()))
    }

    /// An ACCEPT of what may not exist. A missing variable reads as spaces, and a missing argument changes nothing.
    pub(super) fn accept_optional(&mut self, node: &Node<'_>, value: Expr, target: Place) -> Option<Block> {
        let local = Local { name: "value".into(), kind: LocalKind::Text };
        let exception = self.branches(node, Rule::exception, Rule::not_exception).unwrap_or_default();
        let mut found = Branches { yes: exception.no, no: exception.yes };
        found.yes.insert(0, self.move_to(Expr::Local(local.clone()), target.clone())?);
        if matches!(value, Expr::Routine(routine, _) if *routine == ENVIRONMENT) {
            found.no.insert(0, self.move_to(Expr::text(" "), target)?);
        }
        Some(self.just(Action::Fetch { value, local, found }))
    }
}
