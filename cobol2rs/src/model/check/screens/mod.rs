//! Text screens, lowered to calls of the runtime's `screen` module.
//!
//! `section` reads the Screen Section into entries, and `forms` turns one into a paragraph that shows or accepts it.
//! `statements` has the DISPLAY and ACCEPT of single items, and `windows` what ACUCOBOL-GT adds. All share `options`.

mod attributes;
mod forms;
mod options;
mod section;
mod statements;
mod status;
mod windows;

use super::Checker;
use crate::dialect::ScreenRules;
use crate::model::{Expr, ItemId, Place, Range};
use crate::source::Span;
use crate::syntax::Node;

/// A function of the runtime's `screen` module that takes the run unit.
macro_rules! screen {
    ($name:literal $(, $change:ident)?) => {
        (const {
            &crate::model::Routine::of(crate::model::Host::Free, concat!("screen::", $name)).needing("screen").with_run()$(.$change())?
        })
    };
}
use screen;

/// What a program has declared for its screens.
#[derive(Default)]
pub(super) struct Screens {
    entries: Vec<Entry>,
    /// The paragraphs made so far: the entry, what its ACCEPT is told if it is one, and the range.
    lowered: Vec<(usize, Option<Expr>, Range)>,
    status: Option<Place>,
    cursor: Option<Place>,
    control: Option<Place>,
    /// `CONSOLE IS CRT`
    is_console: bool,
    is_used: bool,
    /// The hidden items through which single items are shown and typed, by their PICTUREs.
    fields: Vec<(cobol_picture::Description, ItemId)>,
}

#[derive(Clone)]
enum Coordinate {
    At(Expr),
    Plus(Expr),
    Minus(Expr),
}

/// An item that a clause names, and how many of the entry's subscripts it takes.
type Source = (Expr, usize);

#[derive(Clone)]
struct Entry {
    name: Option<String>,
    span: Span,
    parent: Option<usize>,
    is_group: bool,
    is_global: bool,
    occurs: Option<u32>,
    line: Option<Coordinate>,
    column: Option<Coordinate>,
    /// Its own phrases. Those that last are also those of the entries in it.
    phrases: Vec<options::Phrase>,
    /// BEFORE, AFTER and EXCEPTION.
    procedures: [Option<Range>; 3],
    /// Its own storage, where it has a PICTURE that the item has not, or a name.
    storage: Option<ItemId>,
    from: Option<Source>,
    to: Option<Source>,
    /// The columns that it takes.
    width: Expr,
}

impl Checker<'_> {
    fn screen_rules(&self) -> ScreenRules {
        self.model.profile.screens
    }

    fn require_screens(&mut self, node: &Node<'_>) -> Option<()> {
        let is_first = !std::mem::replace(&mut self.scope_mut().screens.is_used, true);
        if let Some(lines) = self.screen_rules().usual_lines.filter(|_| is_first) {
            let set = self.statement(screen!("set_usual_lines").action([Expr::integer(lines)]));
            self.scope_mut().prologue.insert(0, set);
        }
        let message = "a screen needs the dialect `gnucobol`, `mf`, `acu` or `elastic`";
        self.require(self.model.profile.has_screens(), node.span(), message)
    }
}
