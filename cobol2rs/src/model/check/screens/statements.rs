//! DISPLAY and ACCEPT on a screen.

use cobol_picture::{Category, Description, Picture, Usage};

use super::super::Checker;
use super::super::scope::Named;
use super::forms::{NEW_FORM, form};
use super::options::{Phrase, Placed, here, method, says};
use super::screen;
use crate::model::{Action, Block, Class, Expr, Host, LoopHead, Place, Routine};
use crate::syntax::{Node, Rule};

const CONVERTED: Routine = Routine::of(Host::Free, "screen::converted");

/// The phrases that make a DISPLAY or an ACCEPT one for the screen.
const PHRASES: [Rule; 17] = [
    Rule::screen_place,
    Rule::screen_location,
    Rule::screen_erase,
    Rule::screen_title,
    Rule::screen_amount,
    Rule::screen_key,
    Rule::screen_control,
    Rule::screen_prompt,
    Rule::screen_default,
    Rule::screen_scroll,
    Rule::screen_side,
    Rule::screen_handle,
    Rule::screen_messages,
    Rule::screen_flag,
    Rule::screen_source,
    Rule::key_exception,
    Rule::not_escape,
];

/// Whether an entry or a sentence has a phrase for the screen anywhere.
pub(super) fn has_screen_phrase(node: &Node<'_>) -> bool {
    PHRASES.contains(&node.rule) || node.children.iter().any(has_screen_phrase)
}

impl Checker<'_> {
    /// Whether a DISPLAY or an ACCEPT that may be for the console is for the screen.
    pub(in super::super) fn is_for_screen(&self, node: &Node<'_>) -> bool {
        let upon = node.child(Rule::upon).map(Node::first);
        let names_screen = upon.is_some_and(|name| {
            self.is_window_handle(name) || self.meaning(name).is_none() && matches!(&*name.word(), "CRT" | "CRT-UNDER")
        });
        let has_device = upon.is_some() || node.child(Rule::accept_source).is_some() || node.has("COUNT");
        let takes_keys =
            node.rule == Rule::accept && self.screen_rules().keys_need_phrase && node.child(Rule::exception).is_some();
        names_screen
            || node.children.iter().any(|child| PHRASES.contains(&child.rule))
            || !has_device
                && (takes_keys
                    || self.is_console_a_screen()
                    || node.operands().any(|it| self.screen_named(it).is_some()))
    }

    pub(super) fn is_window_handle(&self, name: &Node<'_>) -> bool {
        self.screen_rules().has_windows && matches!(self.meaning(name), Some(Named::Item(_)))
    }

    pub(in super::super) fn require_screen(&mut self, device: &Node<'_>) -> Option<()> {
        let is_screen = matches!(&*self.device_name(device), "CRT" | "CONSOLE");
        self.require(is_screen, device.span(), "this device is not a screen")
    }

    pub(in super::super) fn screen_display(&mut self, node: &Node<'_>) -> Option<Block> {
        if node.rule == Rule::display {
            return self.show_items(node, true, true).map(|block| self.without_exception(node, block));
        }
        let parts: Vec<&Node<'_>> =
            node.children.iter().filter(|it| !matches!(it.rule, Rule::exception | Rule::not_exception)).collect();
        if let [only] = parts[..]
            && only.rule == Rule::drawing
            && only.word() == "SCREEN"
        {
            return self.resize_screen(node, only);
        }
        let blocks = self.each(parts.iter().copied(), |this, part| match part.rule {
            Rule::drawing => this.drawing(part),
            Rule::window_title => this.window_title(part),
            _ => this.show_items(part, parts[0].start == part.start, parts[parts.len() - 1].start == part.start),
        })?;
        Some(self.without_exception(node, blocks.concat()))
    }

    /// Some items, and the phrases after them. In ACUCOBOL-GT those are for the last, and else the items are one text.
    fn show_items(&mut self, node: &Node<'_>, opens: bool, is_last: bool) -> Option<Block> {
        let (mut placed, rules) = (self.placed_by(node)?, self.screen_rules());
        placed.phrases.retain(|phrase| !phrase.is_for_input());
        match node.child(Rule::upon).map(Node::first).filter(|name| !self.is_window_handle(name)) {
            Some(name) if name.word() == "CRT-UNDER" => placed.add(method!("underline")),
            Some(name) => self.require_screen(name)?,
            None => {}
        }
        let is_line = !placed.has_position()
            && node.child(Rule::no_advancing).is_none()
            && !placed.phrases.iter().any(Phrase::is_once);
        let operands: Vec<&Node<'_>> = node.operands().collect();
        if is_last
            && is_line
            && !rules.starts_lines
            && (rules.advances || node.rule == Rule::display)
            && !operands.iter().any(|it| self.screen_named(it).is_some())
        {
            placed.add(method!("advancing"));
        }
        let stays = node.child(Rule::no_advancing).is_some();
        if operands.is_empty() {
            self.place_at_start(&mut placed, opens, stays);
            return Some(self.just(screen!("restyle").action([placed.options()])));
        }
        let (converts, mut block) = (says(node, &["CONVERT", "CONVERSION"]), Vec::new());
        for (index, operand) in operands.iter().enumerate() {
            let (is_first, is_final) = (index == 0, index + 1 == operands.len());
            let has_place = if rules.advances { is_final } else { is_first };
            let keeps = |phrase: &&Phrase| match phrase.method.name {
                "advancing" => is_final,
                "upon" => true,
                name => {
                    has_place
                        || !rules.advances
                            && !phrase.is_once()
                            && !["position", "scroll_up", "scroll_down"].contains(&name)
                }
            };
            let phrases = placed.phrases.iter().filter(keeps).cloned().collect();
            let (line, column) = if has_place { (placed.line.clone(), placed.column.clone()) } else { (None, None) };
            let mut own = Placed { line, column, phrases };
            block.extend(match self.screen_named(operand) {
                Some(screen) => self.whole_screen(screen, &own, None)?,
                None => {
                    self.place_at_start(&mut own, opens && is_first, stays && has_place);
                    let value = self.shown_on_screen(operand, &mut own, converts)?;
                    self.just(screen!("display").action([own.options(), value]))
                }
            });
        }
        Some(block)
    }

    /// The place of an item where a statement starts a line: its first item is at the left of the next line, unless it
    /// `stays` on this one, and the others follow.
    fn place_at_start(&self, placed: &mut Placed, is_first: bool, stays: bool) {
        if !self.screen_rules().starts_lines || placed.has("position") {
            return;
        }
        let column = placed.column.get_or_insert(Expr::integer(u8::from(is_first)));
        let has_line = placed.line.as_ref().and_then(Expr::whole).is_some_and(|line| line > 0);
        if !stays && !has_line && column.whole() != Some(0) {
            placed.add(method!("next_line"));
        }
    }

    /// Puts a converted number at the left of its `width`, if the dialect does.
    fn justify_converted(&self, placed: &mut Placed, width: Expr) {
        if self.screen_rules().converts_to_left && !["left", "right", "centered"].iter().any(|side| placed.has(side)) {
            placed.phrases.insert(0, Phrase::with(method!("size"), width));
            placed.add(method!("left"));
        }
    }

    pub(super) fn shown_on_screen(&mut self, node: &Node<'_>, placed: &mut Placed, converts: bool) -> Option<Expr> {
        let is_constant = matches!(node.rule, Rule::figurative | Rule::repeated);
        let value =
            if is_constant || converts && node.rule == Rule::identifier { Some(self.operand(node)?) } else { None };
        match value {
            Some(Expr::All(text))
                if self.screen_rules().has_command_constants
                    && !placed.has("size")
                    && let [code @ (0 | 1 | 2 | 7 | b' ')] = text[..] =>
            {
                let commands = [
                    (1, method!("erase_line")),
                    (2, method!("blank_screen")),
                    (7, method!("bell")),
                    (b' ', method!("erase_screen")),
                ];
                placed.phrases.extend(commands.into_iter().filter(|it| it.0 == code).map(|it| Phrase::plain(it.1)));
                return Some(Expr::text(""));
            }
            Some(Expr::All(text)) if placed.has("size") && text != b" " => placed.add(method!("repeated")),
            Some(Expr::Field(place)) if self.model.class_of_place(&place) == Class::NUMERIC => {
                let description = self.model[place.item].description()?;
                if !description.format().is_floating() {
                    let Picture { digits, scale, signed, .. } = description.picture;
                    let width = Expr::integer(
                        digits + u32::from(scale > 0) + u32::from(signed) + (-scale).max(0).unsigned_abs(),
                    );
                    let point = Expr::text(if self.scope().notation.decimal_comma { "," } else { "." });
                    self.justify_converted(placed, width.clone());
                    return Some(CONVERTED.value([Expr::Field(place), width, point]));
                }
            }
            Some(Expr::Field(place)) if self.takes_numbers(&place) => {
                self.justify_converted(placed, Expr::integer(self.model[place.item].size));
            }
            _ => {}
        }
        self.displayed(node)
    }

    pub(in super::super) fn screen_accept(&mut self, node: &Node<'_>) -> Option<Block> {
        if let Some(source) = node.child(Rule::screen_source).filter(|source| source.word() != "CRT") {
            return self.accept_fact(node, source);
        }
        let (mut placed, name) = (self.placed_by(node)?, node.child(Rule::identifier));
        let block = match name.and_then(|name| self.screen_named(name)) {
            Some(screen) => {
                let mut told = self.ending_phrases(node, &placed);
                told.extend((!self.screen_rules().accepts_only_fields).then(|| Phrase::plain(method!("by_position"))));
                self.whole_screen(screen, &placed, Some(&told))?
            }
            None => {
                let (rules, stays) = (self.screen_rules(), node.child(Rule::no_advancing).is_some());
                if !placed.has_position() && !stays && !rules.starts_lines {
                    placed.add(method!("advancing"));
                }
                self.place_at_start(&mut placed, true, stays);
                if rules.implies_auto_and_bell {
                    let is_quiet = node.all(Rule::screen_flag).any(|it| it.has("NO") && it.has_any(&["BELL", "BEEP"]));
                    let implied = [(!says(node, &["TAB"]), method!("auto")), (!is_quiet, method!("bell"))];
                    placed.phrases.extend(implied.into_iter().filter(|it| it.0).map(|it| Phrase::plain(it.1)));
                }
                [self.accept_item(node, name, placed)?, self.screen_outcome()?].concat()
            }
        };
        let mut body = [block, self.after_accept(node)?].concat();
        let Some(until) = node.child(Rule::until) else { return Some(body) };
        let (label, is_done) = (self.label("accept"), self.condition(until.first())?);
        body.extend(self.only_if(is_done, self.just(Action::Leave(label))));
        Some(self.just(Action::Loop { label, head: LoopHead::Forever, body }))
    }

    fn accept_item(&mut self, node: &Node<'_>, name: Option<&Node<'_>>, mut placed: Placed) -> Option<Block> {
        let (rules, told) = (self.screen_rules(), self.ending_phrases(node, &placed));
        let Some(name) = name else {
            placed.phrases.extend(told);
            return Some(self.just(screen!("accept").action([placed.options(), Expr::text("")])));
        };
        let target = self.target(name)?;
        self.require(self.model.class_of_place(&target) != Class::Pointer, name.span(), "a pointer cannot be typed")?;
        let default = node.child(Rule::screen_default).filter(|_| !rules.ignores_extras);
        let given = self.each(default.into_iter().flat_map(Node::operands), Self::operand)?.pop();
        if default.is_some() || rules.updates && !node.all(Rule::screen_flag).any(|it| it.has("NO") && it.has("UPDATE"))
        {
            placed.add(method!("update"));
        }
        if !rules.accepts_only_fields && !placed.has("prompt") {
            placed.phrases.push(Phrase::with(method!("prompt"), Expr::text("_")));
        }
        let offset =
            node.all(Rule::screen_amount).find(|it| it.word() == "CURSOR").and_then(|it| it.child(Rule::arithmetic));
        let offset = self.each(offset, Self::numeric)?.pop().and_then(|offset| offset.place().cloned());
        let (mut block, storage) = (Vec::new(), self.entry_field(&target)?);
        let mut shown = given.clone().unwrap_or(Expr::Field(target.clone()));
        if let Some(storage) = &storage {
            if placed.has("update") {
                block.push(self.move_to(shown, storage.clone())?);
            }
            shown = Expr::Field(storage.clone());
            placed.phrases.extend(self.scope().notation.decimal_comma.then(|| Phrase::plain(method!("decimal_comma"))));
        } else {
            shown = self.narrowed(shown);
            if given.is_some() && !placed.has("size") {
                placed.phrases.push(Phrase::with(method!("size"), self.length(name)?));
            }
        }
        if storage.is_none() && offset.is_none() && !placed.has("allowing_messages") {
            placed.phrases.extend(told);
            let mut typed = screen!("accept").value([placed.options(), self.bytes(shown)]);
            if self.model[target.item].description().is_some_and(|it| it.justified) {
                typed = Expr::Function(
                    &crate::model::intrinsics::vendor::WITHOUT_SPACES,
                    vec![crate::model::Argument::One(typed)],
                );
            }
            let typed = self.bound(typed, "typed", &mut block);
            block.push(self.move_to(typed, target)?);
            return Some(block);
        }
        let is_interruptible = placed.has("allowing_messages");
        placed.phrases.retain(|phrase| !told.contains(phrase));
        let (add, mut store) = self.form_field(1, placed.options(), shown, storage, target)?;
        store.drain(..store.len() - 1);
        if is_interruptible {
            store = self.only_if(form!("is_interrupted").test([]).negated(), store);
        }
        block.extend(
            [NEW_FORM.action([here(&told)]), add, form!("accept", with_run).action([])].map(|it| self.statement(it)),
        );
        block.extend(store);
        if let Some(offset) = offset {
            block.push(self.move_to(form!("offset", integer).value([]), offset)?);
        }
        Some(block)
    }

    /// The hidden item through which a number is typed: the target's PICTURE, with a place for its sign and its point.
    fn entry_field(&mut self, target: &Place) -> Option<Option<Place>> {
        let Some(own) = self.model[target.item].description().filter(|_| self.takes_numbers(target)) else {
            return Some(None);
        };
        let Picture { digits, scale, signed, notation, .. } = own.picture;
        let (whole, fraction) = match own.format().is_floating() {
            true => (9, 6),
            false => ((digits.cast_signed() - scale).max(0).unsigned_abs(), scale.max(0).unsigned_abs()),
        };
        let description = if own.category() == Category::NumericEdited {
            own.clone()
        } else {
            let point = if notation.decimal_comma || self.scope().notation.decimal_comma { "," } else { "." };
            let lead = match (self.screen_rules().has_key_codes, signed) {
                (true, true) => "-".repeat(whole.max(1) as usize) + if whole > 0 { "9" } else { "" },
                (true, false) => "Z".repeat(whole.saturating_sub(1) as usize) + if whole > 0 { "9" } else { "" },
                (false, _) => "-".repeat(signed.into()) + &"9".repeat(whole as usize),
            };
            let text = if fraction > 0 { format!("{lead}{point}9({fraction})") } else { lead };
            match Picture::parse(&text, self.scope().notation) {
                Ok(picture) => Description::new(picture),
                Err(_) => return self.refuse(self.span, "this item has too many digits to be typed"),
            }
        };
        if let Some(known) = self.scope().screens.fields.iter().find(|known| known.0 == description) {
            return Some(Some(Place::of(known.1)));
        }
        let item = self.add_implicit(&format!("{}-FIELD", self.model[target.item].label()), description.clone(), None);
        self.model.screens.push(item);
        self.scope_mut().screens.fields.push((description, item));
        Some(Some(Place::of(item)))
    }

    /// An ACCEPT that asks the screen, and not its user.
    fn accept_fact(&mut self, node: &Node<'_>, source: &Node<'_>) -> Option<Block> {
        let mut placed = self.placed_by(node)?;
        let Some(name) = node.child(Rule::identifier) else {
            return self.refuse(node.span(), "this ACCEPT needs an item");
        };
        let mut block = Vec::new();
        let value = match &*source.word() {
            _ if source.has("LINES") => screen!("lines", integer).value([]),
            "COLUMNS" | "COLS" => screen!("columns", integer).value([]),
            "SCREEN" if source.has("SIZE") => screen!("columns", integer).value([]),
            "SCREEN" => {
                if !placed.has("size") {
                    placed.phrases.push(Phrase::with(method!("size"), self.length(name)?));
                }
                screen!("read").value([placed.options()])
            }
            "LINE" if self.screen_rules().has_windows => {
                const { &Routine::of(Host::Run, "station_number").integer() }.value([])
            }
            "LINE" | "EXTERNAL" if source.has("LINE") => screen!("line", integer).value([]),
            "COLUMN" | "EXTERNAL" => screen!("column", integer).value([]),
            "ESCAPE" if self.screen_rules().has_short_key_codes => {
                let code = self.add_implicit("ESCAPE-KEY", Self::implicit_description("99", Usage::Display)?, None);
                block.push(self.move_to(self.key_code(), Place::of(code))?);
                Expr::field(code)
            }
            "ESCAPE" | "KEY" => self.key_code(),
            "INPUT" => screen!("has_input", integer).value([]),
            "WINDOW" => self.require_windows(source).map(|()| screen!("current_window", integer).value([]))?,
            _ => screen!("terminal_info").value([]),
        };
        block.push(self.target(name).and_then(|target| self.move_to(value, target))?);
        Some(self.without_exception(node, block))
    }
}
