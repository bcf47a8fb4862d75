//! The phrases of screens, as calls on the runtime's `Options`.

use super::super::Checker;
use crate::model::{Expr, Host, Operator, Routine};
use crate::syntax::{Node, Rule};

macro_rules! method {
    ($name:literal) => {
        (const { &crate::model::Routine::of(crate::model::Host::Method, $name) })
    };
}
pub(super) use method;

const AT: Routine = Routine::of(Host::Free, "screen::at").needing("screen");
const HERE: Routine = Routine::of(Host::Free, "screen::here").needing("screen");

const COLORS: [&str; 8] = ["BLACK", "BLUE", "GREEN", "CYAN", "RED", "MAGENTA", "BROWN", "WHITE"];

/// The phrases that Elastic COBOL reads and does not heed.
const EXTRAS: &str = "control upper lower left right centered same scroll_up scroll_down zero_fill numeric_fill";

/// The phrases of a group that are done once, and are not passed on to its entries.
const ONCE: [&str; 5] = ["blank_screen", "blank_line", "erase_line", "erase_screen", "bell"];

/// The phrases that say nothing about how text is shown.
const FOR_INPUT: &str = "auto required full update upper lower zero_fill numeric_fill justified prompt enabled";

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Phrase {
    pub method: &'static Routine,
    /// With the number of subscripts that it lacks, in a table of screen entries.
    pub argument: Option<(Expr, usize)>,
    /// The item that says whether it holds, if SET ATTRIBUTE can change that.
    pub switch: Option<Expr>,
}

impl Phrase {
    pub fn plain(method: &'static Routine) -> Self {
        Self { method, argument: None, switch: None }
    }

    pub fn with(method: &'static Routine, argument: Expr) -> Self {
        Self { method, argument: Some((argument, 0)), switch: None }
    }

    pub fn is(&self, name: &str) -> bool {
        self.method.name == name
    }

    /// Whether it is a colour that holds only once SET ATTRIBUTE has given it.
    pub fn is_set_color(&self) -> bool {
        self.switch.is_some() && self.argument.is_some()
    }

    pub fn is_once(&self) -> bool {
        ONCE.contains(&self.method.name)
    }

    pub fn is_for_input(&self) -> bool {
        FOR_INPUT.split(' ').any(|name| self.is(name))
    }
}

/// The options for a place, with `phrases`. Of two that are alike, the later holds.
pub(super) fn options(line: Expr, column: Expr, phrases: &[Phrase]) -> Expr {
    let is_here = line.whole() == Some(0) && column.whole() == Some(0);
    let start = if is_here { HERE.value([]) } else { AT.value([line, column]) };
    let holds = |&(at, phrase): &(usize, &Phrase)| {
        let replaces = |later: &Phrase| later.method == phrase.method && !later.is_set_color();
        phrase.method.name.starts_with("title") || !phrases[at + 1..].iter().any(replaces)
    };
    let add = |options: Expr, phrase: &Phrase| {
        phrase.method.value(Vec::from_iter([options].into_iter().chain(phrase.argument.clone().map(|it| it.0))))
    };
    phrases.iter().enumerate().filter(holds).fold(start, |options, (_, phrase)| match &phrase.switch {
        Some(switch) => method!("and_if").value([options, switch.clone(), add(HERE.value([]), phrase)]),
        None => add(options, phrase),
    })
}

pub(super) fn here(phrases: &[Phrase]) -> Expr {
    options(Expr::integer(0), Expr::integer(0), phrases)
}

/// `left + right`, with the constants in them added up.
pub(super) fn sum(left: Expr, right: Expr) -> Expr {
    let split = |value: Expr| match value {
        _ if let Some(whole) = value.whole() => (None, whole),
        Expr::Binary(rest, Operator::Add, last) if let Some(whole) = last.whole() => (Some(*rest), whole),
        Expr::Binary(rest, Operator::Subtract, last) if let Some(whole) = last.whole() => (Some(*rest), -whole),
        other => (Some(other), 0),
    };
    let ((left, first), (right, second)) = (split(left), split(right));
    let variable = left.into_iter().chain(right).reduce(|left, right| Expr::binary(left, Operator::Add, right));
    match (variable, first.saturating_add(second)) {
        (None, constant) => Expr::integer(constant),
        (Some(variable), 0) => variable,
        (Some(variable), constant @ ..0) => Expr::binary(variable, Operator::Subtract, Expr::integer(-constant)),
        (Some(variable), constant) => Expr::binary(variable, Operator::Add, Expr::integer(constant)),
    }
}

/// The halves of a position that is written with so many digits.
pub(super) fn line_and_column(position: u32, digits: usize) -> [Expr; 2] {
    let unit = if digits > 4 { 1000 } else { 100 };
    [position / unit, position % unit].map(Expr::integer)
}

/// The place and the phrases of a statement.
pub(super) struct Placed {
    pub line: Option<Expr>,
    pub column: Option<Expr>,
    pub phrases: Vec<Phrase>,
}

impl Placed {
    pub fn has(&self, name: &str) -> bool {
        self.phrases.iter().any(|phrase| phrase.is(name))
    }

    pub fn has_position(&self) -> bool {
        self.line.is_some() || self.column.is_some() || self.has("position")
    }

    pub fn add(&mut self, method: &'static Routine) {
        self.phrases.push(Phrase::plain(method));
    }

    /// A line without a column starts at the first.
    pub fn options(&self) -> Expr {
        let column = self.column.clone().unwrap_or(Expr::integer(u8::from(self.line.is_some())));
        options(self.line.clone().unwrap_or(Expr::integer(0)), column, &self.phrases)
    }
}

/// Whether a statement has one of these words as a phrase.
pub(super) fn says(node: &Node<'_>, words: &[&str]) -> bool {
    node.all(Rule::screen_flag).any(|flag| !flag.has("NO") && flag.has_any(words))
}

impl Checker<'_> {
    /// The phrases of a DISPLAY or an ACCEPT.
    pub(super) fn placed_by(&mut self, node: &Node<'_>) -> Option<Placed> {
        self.require_screens(node)?;
        let mut placed = Placed { line: None, column: None, phrases: self.screen_phrases(node, 0)? };
        for place in node.all(Rule::screen_place) {
            let Some(amount) = place.child(Rule::arithmetic).filter(|_| place.child(Rule::relative).is_none()) else {
                return self.refuse(place.span(), "only a screen entry can have a relative position");
            };
            *(if place.has_any(&["LINE", "ROW"]) { &mut placed.line } else { &mut placed.column }) =
                Some(self.numeric(amount)?);
        }
        if let Some(location) = node.child(Rule::screen_location) {
            self.require(!placed.has_position(), location.span(), "AT cannot stand with LINE or COLUMN")?;
            let digits = self.operand(location.first()).map(|value| self.digits(value))?;
            let length = match &digits {
                Expr::Digits(number) => {
                    number.place().and_then(|it| self.model[it.item].description()).map(|it| it.picture.digits)
                }
                text => self.length_of(text),
            };
            let is_short_literal = location.first().rule == Rule::number && length <= Some(6);
            self.require(
                is_short_literal || matches!(length, Some(4 | 6)),
                location.span(),
                "a position must have 4 or 6 digits",
            )?;
            match digits {
                Expr::Text(text) if let Ok(number) = String::from_utf8_lossy(&text).parse::<u32>() => {
                    (placed.line, placed.column) = line_and_column(number, text.len()).map(Some).into();
                }
                digits => placed.phrases.insert(0, Phrase::with(method!("position"), digits)),
            }
        }
        if let Some(upon) = node.child(Rule::upon).filter(|upon| self.is_window_handle(upon.first())) {
            self.require_windows(upon)?;
            placed.phrases.push(Phrase::with(method!("upon"), Expr::Field(self.whole_item(upon.first())?)));
        }
        Some(placed)
    }

    /// The phrases that are not about a place. An operand may lack up to `depth` subscripts.
    pub(super) fn screen_phrases(&mut self, node: &Node<'_>, depth: usize) -> Option<Vec<Phrase>> {
        let mut phrases = self.each(&node.children, |this, phrase| this.screen_phrase(phrase, depth))?.concat();
        if self.screen_rules().ignores_extras {
            phrases.retain(|phrase| !EXTRAS.split(' ').any(|name| phrase.is(name)));
        }
        Some(phrases)
    }

    pub(super) fn screen_phrase(&mut self, node: &Node<'_>, depth: usize) -> Option<Vec<Phrase>> {
        let (plain, word) = (|method| Some(vec![Phrase::plain(method)]), node.word());
        let text = |this: &mut Self, method| Some(vec![Phrase::with(method, this.text_operand(node.first())?)]);
        match node.rule {
            Rule::screen_flag => Some(Vec::from_iter(self.screen_flag(node).map(Phrase::plain))),
            Rule::screen_erase => plain(match (node.has_any(&["LINE", "EOL"]), node.has_any(&["END", "EOL", "EOS"])) {
                (true, true) => method!("erase_line"),
                (true, false) if word == "ERASE" && !self.screen_rules().has_windows => method!("erase_line"),
                (true, false) => method!("blank_line"),
                (false, true) => method!("erase_screen"),
                (false, false) if word == "ERASE" && !self.screen_rules().has_windows => method!("erase_screen"),
                (false, false) => method!("blank_screen"),
            }),
            Rule::screen_side if node.has("LEFT") => plain(method!("left")),
            Rule::screen_side if node.has("RIGHT") => plain(method!("right")),
            Rule::screen_side => plain(method!("centered")),
            Rule::screen_control => text(self, method!("control")),
            Rule::screen_prompt if node.children.is_empty() => {
                Some(vec![Phrase::with(method!("prompt"), Expr::text(if word == "NO" { " " } else { "_" }))])
            }
            Rule::screen_prompt => text(self, method!("prompt")),
            Rule::screen_title => {
                self.require_windows(node)?;
                Some([text(self, method!("title"))?, title_place(node)].concat())
            }
            Rule::screen_scroll => {
                let lines = self.each(node.operands(), Self::numeric)?.pop().unwrap_or(Expr::integer(1));
                Some(vec![Phrase::with(
                    if node.has("DOWN") { method!("scroll_down") } else { method!("scroll_up") },
                    lines,
                )])
            }
            Rule::screen_messages => {
                let sender = self.optional(node, Rule::thread_choice, Self::chosen_thread)?;
                Some(vec![Phrase::with(
                    method!("allowing_messages"),
                    sender.unwrap_or(super::super::vendor::any_thread()),
                )])
            }
            Rule::screen_amount | Rule::color_setting => {
                let method = match &*word {
                    "SIZE" | "PROTECTED" => method!("size"),
                    "LINES" => method!("lines"),
                    "COLOR" | "COLOUR" => method!("color"),
                    "FOREGROUND-COLOR" | "FOREGROUND-COLOUR" => method!("foreground"),
                    "BACKGROUND-COLOR" | "BACKGROUND-COLOUR" => method!("background"),
                    "CURSOR" => method!("offset"),
                    "BEFORE" | "TIME" => method!("before_time"),
                    "TIMEOUT" | "TIME-OUT" => method!("timeout"),
                    "CONTROL" => method!("control_value"),
                    "ENABLED" => method!("enabled"),
                    // The others mean something only on a graphical screen, or to the statement itself.
                    _ => return self.screen_amount(node, depth).map(|_| Vec::new()),
                };
                Some(vec![Phrase { method, argument: Some(self.screen_amount(node, depth)?), switch: None }])
            }
            _ => Some(Vec::new()),
        }
    }

    pub(super) fn screen_amount(&mut self, node: &Node<'_>, depth: usize) -> Option<(Expr, usize)> {
        let Some(amount) = node.child(Rule::arithmetic) else {
            return Some((Expr::integer(u8::from(node.has("TRUE"))), 0));
        };
        let word = amount.word().replace("YELLOW", "BROWN");
        let (name, bright) = word.strip_prefix("BRIGHT-").map_or((&*word, 0), |name| (name, 8));
        match (&amount.children[..], COLORS.iter().position(|color| *color == name)) {
            ([only], Some(color)) if node.word().contains("GROUND") && self.meaning(only.first()).is_none() => {
                Some((Expr::integer(color as u32 + bright), 0))
            }
            ([only], _) if depth > 0 && only.rule == Rule::identifier => {
                let (value, lacking) = self.screen_operand(only, depth)?;
                self.require(self.model.is_number(&value), only.span(), format!("`{}` is not numeric", only.text()))?;
                Some((value, lacking))
            }
            _ => Some((self.numeric(amount)?, 0)),
        }
    }

    /// `None` for a word that is the default, or that a text terminal cannot show.
    fn screen_flag(&self, node: &Node<'_>) -> Option<&'static Routine> {
        Some(match &*node.word() {
            "NO" if node.has("ECHO") => method!("no_echo"),
            "NO" if node.has("SCROLL") => method!("no_scroll"),
            "NO" if node.has("WRAP") => method!("no_wrap"),
            "NO" if node.has_any(&["HIGHLIGHT", "HIGH", "BOLD", "BRIGHT"]) => method!("lowlight"),
            "NO" if node.has_any(&["LOWLIGHT", "LOW", "DIM"]) => method!("highlight"),
            "BELL" | "BEEP" => method!("bell"),
            "HIGHLIGHT" | "HIGH" | "BOLD" | "BRIGHT" => method!("highlight"),
            "LOWLIGHT" | "LOW" | "DIM" => method!("lowlight"),
            "UNDERLINE" | "UNDERLINED" => method!("underline"),
            "OVERLINE" => method!("overline"),
            "BLINK" | "BLINKING" => method!("blink"),
            "REVERSE-VIDEO" | "REVERSE" | "REVERSED" => method!("reverse"),
            "SAME" => method!("same"),
            "AUTO" | "AUTO-SKIP" | "AUTOTERMINATE" | "AUTOMATIC" => method!("auto"),
            "SECURE" if !self.screen_rules().hides_secure => method!("secure"),
            "SECURE" | "NO-ECHO" | "OFF" => method!("no_echo"),
            "REQUIRED" | "EMPTY-CHECK" => method!("required"),
            "FULL" | "LENGTH-CHECK" => method!("full"),
            "UPPER" => method!("upper"),
            "LOWER" => method!("lower"),
            "ZERO-FILL" => method!("zero_fill"),
            "NUMERIC-FILL" => method!("numeric_fill"),
            "RIGHT-JUSTIFY" => method!("justified"),
            "UPDATE" => method!("update"),
            "BOXED" => method!("boxed"),
            "SHADOW" => method!("shadow"),
            _ => return None,
        })
    }
}

pub(super) fn title_place(node: &Node<'_>) -> Vec<Phrase> {
    let places =
        [("BOTTOM", method!("title_below")), ("LEFT", method!("title_left")), ("RIGHT", method!("title_right"))];
    places.into_iter().filter(|place| node.has(place.0)).map(|place| Phrase::plain(place.1)).collect()
}
