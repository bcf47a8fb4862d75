//! Calls of the runtime that the later stages need to know nothing particular about.

use super::{Action, Condition, Expr};

/// Whose method a routine is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    Run,
    /// The field of the run unit that has this name.
    Part(&'static str),
    /// An object that the statement has made, in the variable of this name.
    Local(&'static str),
    /// The routine, whose name is a path, makes the object for the variable of this name.
    New(&'static str),
    /// The same for an object that is never changed.
    Value(&'static str),
    /// Nobody's: its name is a path.
    Free,
    /// That of its first argument.
    Method,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives {
    /// Text, a truth value or nothing: its use says which.
    Other,
    Integer,
    Pointer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Routine {
    pub host: Host,
    pub name: &'static str,
    pub gives: Gives,
    /// Whether the run unit goes before its arguments.
    pub takes_run: bool,
    /// Whether taking its value or testing it also changes the run unit.
    pub changes_run: bool,
    /// The cargo feature of the runtime that it needs.
    pub feature: Option<&'static str>,
}

impl Routine {
    pub const fn of(host: Host, name: &'static str) -> Self {
        Self { host, name, gives: Gives::Other, takes_run: false, changes_run: false, feature: None }
    }

    #[must_use]
    pub const fn integer(self) -> Self {
        Self { gives: Gives::Integer, ..self }
    }

    #[must_use]
    pub const fn pointer(self) -> Self {
        Self { gives: Gives::Pointer, ..self }
    }

    #[must_use]
    pub const fn needing(self, feature: &'static str) -> Self {
        Self { feature: Some(feature), ..self }
    }

    #[must_use]
    pub const fn with_run(self) -> Self {
        Self { takes_run: true, ..self }
    }

    #[must_use]
    pub const fn changing_run(self) -> Self {
        Self { changes_run: true, ..self }
    }

    pub fn action(&'static self, arguments: impl Into<Vec<Expr>>) -> Action {
        Action::Routine(self, arguments.into())
    }

    pub fn value(&'static self, arguments: impl Into<Vec<Expr>>) -> Expr {
        Expr::Routine(self, arguments.into())
    }

    pub fn test(&'static self, arguments: impl Into<Vec<Expr>>) -> Condition {
        Condition::Routine(self, arguments.into())
    }
}
