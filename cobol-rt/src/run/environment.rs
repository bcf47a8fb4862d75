//! Environment variables, command-line arguments and switches.

use std::collections::BTreeMap;
use std::ffi::OsString;

use super::Run;
use crate::{Alphanumeric, Characters, Numeric, Text, TextBuf};

#[derive(Default)]
pub(super) struct Environment {
    /// The variables that the host gave in place of the process's.
    given: Option<BTreeMap<String, OsString>>,
    /// The variables that count only where no other has the name.
    defaults: BTreeMap<String, OsString>,
    arguments: Vec<Vec<u8>>,
    /// What the next new run unit will have for `CHAINING`, and what this one has if it is such a unit.
    pub(super) passed_on: Vec<Vec<u8>>,
    chained: Option<Vec<Vec<u8>>>,
    changes: Changes,
}

/// What programs have done to their environment. The process's own never changes.
#[derive(Default)]
struct Changes {
    variables: BTreeMap<String, OsString>,
    removed: std::collections::BTreeSet<String>,
    switches: BTreeMap<u32, bool>,
    command_line: Option<Vec<u8>>,
    /// Each value that `KEYSTROKE` or `KEYBOARD` has been given.
    keystrokes: Vec<String>,
    next_argument: usize,
    selected_variable: TextBuf,
}

impl Environment {
    pub(super) fn reset(&mut self) {
        self.changes = Changes::default();
    }

    /// Gives what [`end_unit`](Self::end_unit) puts back.
    pub(super) fn begin_unit(&mut self) -> Option<Vec<Vec<u8>>> {
        self.chained.replace(std::mem::take(&mut self.passed_on))
    }

    pub(super) fn end_unit(&mut self, chained: Option<Vec<Vec<u8>>>) {
        self.chained = chained;
    }

    /// Those of the process, or those that this run unit was started with.
    fn arguments(&self) -> &[Vec<u8>] {
        self.chained.as_ref().unwrap_or(&self.arguments)
    }

    /// Gives a child process the variables of this run unit.
    pub(super) fn pass_to(&self, command: &mut std::process::Command) {
        if let Some(given) = &self.given {
            command.env_clear().envs(given);
        }
        for name in &self.changes.removed {
            command.env_remove(name);
        }
        command.envs(&self.changes.variables);
    }

    pub(super) fn variable(&self, name: &str) -> Option<OsString> {
        self.changes
            .variables
            .get(name)
            .cloned()
            .or_else(|| self.inherited(name).filter(|_| !self.changes.removed.contains(name)))
    }

    fn inherited(&self, name: &str) -> Option<OsString> {
        let value = match &self.given {
            Some(given) => given.get(name).cloned(),
            None => std::env::var_os(name),
        };
        value.or_else(|| self.defaults.get(name).cloned())
    }
}

fn trimmed(text: &impl Characters) -> String {
    Text::new(text.characters()).trimmed().into_owned()
}

impl Run {
    /// Replaces the environment variables.
    #[must_use]
    pub fn with_variables<K: Into<String>, V: Into<OsString>>(
        mut self,
        variables: impl IntoIterator<Item = (K, V)>,
    ) -> Self {
        self.environment.given = Some(variables.into_iter().map(|(name, value)| (name.into(), value.into())).collect());
        self
    }

    /// Gives the path of the file that is assigned to `name`, for a run whose environment gives none.
    #[must_use]
    pub fn with_file(mut self, name: &str, path: impl Into<OsString>) -> Self {
        self.environment.defaults.insert(name.into(), path.into());
        self
    }

    /// Sets the command-line arguments, without the name of the program.
    #[must_use]
    pub fn with_arguments(mut self, arguments: impl IntoIterator<Item = impl Into<Vec<u8>>>) -> Self {
        self.environment.arguments = arguments.into_iter().map(Into::into).collect();
        self
    }

    /// `ACCEPT FROM COMMAND-LINE`: the arguments, with a space between each two.
    pub fn command_line(&self) -> TextBuf {
        self.environment.changes.command_line.clone().unwrap_or_else(|| self.environment.arguments().join(&b' ')).into()
    }

    /// `DISPLAY UPON COMMAND-LINE`.
    pub fn set_command_line(&mut self, line: impl Alphanumeric) {
        self.environment.changes.command_line = Some(line.characters().to_vec());
    }

    /// `ACCEPT FROM ARGUMENT-NUMBER`.
    pub fn argument_count(&self) -> usize {
        self.environment.arguments().len()
    }

    /// One argument of the command line, counting from 1: what `CHAINING` receives.
    pub fn argument(&self, number: usize) -> Option<TextBuf> {
        self.environment.arguments().get(number.checked_sub(1)?).cloned().map(TextBuf::from)
    }

    /// `DISPLAY UPON ARGUMENT-NUMBER`: chooses the next argument, counting from 1, and tells whether it exists.
    pub fn select_argument(&mut self, number: impl Numeric) -> bool {
        let index = usize::try_from(number.int().saturating_sub(1)).ok().filter(|&index| index < self.argument_count());
        index.inspect(|&index| self.environment.changes.next_argument = index).is_some()
    }

    /// `ACCEPT FROM ARGUMENT-VALUE`.
    pub fn next_argument(&mut self) -> Option<TextBuf> {
        let argument = self.environment.arguments().get(self.environment.changes.next_argument)?.clone();
        self.environment.changes.next_argument += 1;
        Some(argument.into())
    }

    /// `ACCEPT FROM ENVIRONMENT`.
    pub fn environment(&self, name: impl Alphanumeric) -> Option<TextBuf> {
        self.environment.variable(&trimmed(&name)).map(|value| value.into_encoded_bytes().into())
    }

    /// `SET ENVIRONMENT`. Only this run unit sees the change.
    pub fn set_environment(&mut self, name: impl Alphanumeric, value: impl Alphanumeric) {
        let (name, value, changes) = (trimmed(&name), trimmed(&value), &mut self.environment.changes);
        if name == "KEYSTROKE" || name == "KEYBOARD" {
            changes.keystrokes.retain(|earlier| *earlier != value);
            changes.keystrokes.push(value.clone());
        }
        changes.variables.insert(name, value.into());
    }

    /// `SET ENVIRONMENT ... TO NULL`.
    pub fn remove_environment(&mut self, name: impl Alphanumeric) {
        self.environment.changes.variables.remove(&trimmed(&name));
        self.environment.changes.removed.insert(trimmed(&name));
    }

    /// Makes each argument `name=value` a variable. `/A` to `/Z`, `/1` to `/9` and `s1=true` turn a switch on.
    pub fn take_settings_from_arguments(&mut self) {
        for argument in self.environment.arguments().to_vec() {
            match (&argument[..], String::from_utf8_lossy(&argument).split_once('=')) {
                ([b'/', digit @ b'1'..=b'9'], _) => self.set_switch((digit & 15).into(), true),
                ([b'/', letter], _) if letter.is_ascii_alphabetic() => self.set_switch((letter & 31).into(), true),
                (_, Some((name, value))) if !name.is_empty() => {
                    self.set_environment(name, value);
                    if let Some(number @ 1..=26) = name.strip_prefix(['s', 'S']).and_then(|it| it.parse().ok()) {
                        self.set_switch(number, self.is_set(name));
                    }
                }
                _ => {}
            }
        }
    }

    /// `FUNCTION PARAMETER`: an argument of the command line, counting from 0.
    pub fn argument_from_zero(&self, number: impl Numeric) -> TextBuf {
        let argument = usize::try_from(number.int()).ok().and_then(|index| self.environment.arguments().get(index));
        argument.cloned().unwrap_or_default().into()
    }

    /// `FUNCTION ARGUMENT`: a variable, the number of `parameters`, or one such as `parameter00`.
    pub fn named_argument(&self, name: impl Alphanumeric) -> TextBuf {
        match trimmed(&name).strip_prefix("parameter") {
            Some("s") => self.argument_count().to_string().into(),
            Some(digits) if let Ok(number) = digits.parse::<i64>() => self.argument_from_zero(number),
            _ => self.environment(name).unwrap_or_default(),
        }
    }

    /// `DISPLAY UPON ENVIRONMENT-NAME`.
    pub fn select_variable(&mut self, name: impl Alphanumeric) {
        self.environment.changes.selected_variable = name.characters().into();
    }

    /// The name that was last displayed upon `ENVIRONMENT-NAME`.
    pub fn selected_variable(&self) -> TextBuf {
        self.environment.changes.selected_variable.clone()
    }

    /// `ACCEPT FROM USER NAME`.
    pub fn user_name(&self) -> TextBuf {
        ["USER", "LOGNAME", "USERNAME"].into_iter().find_map(|name| self.environment(name)).unwrap_or_default()
    }

    /// The name of the terminal, without `/dev/`. Only Linux tells.
    fn station(&self) -> String {
        let path = std::fs::read_link("/proc/self/fd/0").unwrap_or_default();
        path.strip_prefix("/dev").map(|name| name.to_string_lossy().into_owned()).unwrap_or_default()
    }

    /// `ACCEPT FROM LINE NUMBER`: the variable that has the terminal's name, or else the digits in that name.
    pub fn station_number(&self) -> i64 {
        let name = self.station().to_ascii_uppercase().replace('-', "_");
        let text = self.environment(name.as_str()).unwrap_or(name.into());
        text.iter().filter(|byte| byte.is_ascii_digit()).fold(0, |sum, digit| (sum * 10 + i64::from(digit & 15)) % 1000)
    }

    /// `ACCEPT FROM SYSTEM-INFO`: the system, the user, the terminal, and what the runtime can do.
    pub fn system_info(&self) -> TextBuf {
        let (system, user) = (if cfg!(windows) { "WIN/NT" } else { "Unix" }, self.user_name());
        let user = if user.is_empty() { "USER".into() } else { String::from_utf8_lossy(&user) };
        format!("{system:10}{user:12.12}{:12.12}YYYY080103N{:20}Y", self.station(), "").into()
    }

    /// Whether a switch is on. At the start, `COB_SWITCH_n` says.
    pub fn switch(&self, number: u32) -> bool {
        let changed = self.environment.changes.switches.get(&number).copied();
        changed.unwrap_or_else(|| self.is_set(&format!("COB_SWITCH_{number}")))
    }

    /// `SET ... TO ON` or `OFF`.
    pub fn set_switch(&mut self, number: u32, on: bool) {
        self.environment.changes.switches.insert(number, on);
    }

    /// Whether `USE FOR DEBUGGING` procedures run, which `COB_SET_DEBUG` says.
    pub fn is_debugging(&self) -> bool {
        self.is_set("COB_SET_DEBUG")
    }

    /// The settings of `KEYSTROKE`, which add up: the one that the run started with, and then the program's.
    #[cfg(feature = "screen")]
    pub(crate) fn keystrokes(&self) -> Vec<String> {
        let first = ["KEYBOARD", "KEYSTROKE"].into_iter().filter_map(|name| self.environment.inherited(name));
        first
            .map(|first| first.to_string_lossy().into_owned())
            .chain(self.environment.changes.keystrokes.iter().cloned())
            .collect()
    }

    /// Whether a variable that counts as on until it is set has been turned off.
    pub(crate) fn is_off(&self, name: &str) -> bool {
        self.is_one_of(name, &["0", "OFF", "N", "NO", "FALSE"])
    }

    pub(crate) fn is_set(&self, name: &str) -> bool {
        self.is_one_of(name, &["1", "ON", "Y", "YES", "TRUE"])
    }
}
