//! CRT STATUS, CURSOR and SCREEN CONTROL, and the phrases that follow an ACCEPT.

use cobol_picture::Usage;

use super::super::Checker;
use super::super::scope::Named;
use super::options::{Phrase, Placed, method};
use super::statements::has_screen_phrase;
use super::{Screens, screen};
use crate::model::{Action, Block, Branches, Class, Expr, ItemId, Place, Transfer};
use crate::syntax::{Entry, Node, Rule};

impl Checker<'_> {
    /// Notes the items that SPECIAL-NAMES or their own entries give a meaning, once the data is declared.
    pub(in super::super) fn declare_screen_items(&mut self, entries: &[Entry<'_>]) {
        // The console ends its lines, so it cannot share a screen with statements that start theirs.
        self.scope_mut().screens.is_console |=
            self.screen_rules().starts_lines && entries.iter().any(|entry| has_screen_phrase(&entry.node));
        for node in entries.iter().map(|entry| &entry.node) {
            match (node.rule, node.child(Rule::special_item), node.child(Rule::name)) {
                (Rule::screen_names, ..) if node.has("CONSOLE") => self.scope_mut().screens.is_console = true,
                (Rule::screen_names, ..) => drop(self.declare_screen_item(node, node.first())),
                (Rule::data_entry, Some(clause), Some(name)) => drop(self.declare_screen_item(clause, name)),
                _ => {}
            }
        }
    }

    fn declare_screen_item(&mut self, clause: &Node<'_>, name: &Node<'_>) -> Option<()> {
        self.require_screens(clause)?;
        let place = self.whole_item(name)?;
        let (item, is_numeric) = (&self.model[place.item], self.model.class_of_place(&place) == Class::NUMERIC);
        let digits = item.description().filter(|_| is_numeric).map_or(item.size, |it| it.picture.digits);
        let numbers = item
            .children
            .iter()
            .filter(|&&it| !self.model[it].is_view())
            .take_while(|&&it| self.model.is_number(&Expr::field(it)));
        let (holds, rule) = match () {
            () if clause.has("CURSOR") => (matches!(digits, 4 | 6), "a CURSOR item must have 4 or 6 digits"),
            () if clause.has("CRT") => {
                (is_numeric || matches!(digits, 3 | 4), "a CRT STATUS item must be numeric, or have 3 or 4 characters")
            }
            () => (numbers.count() >= 2, "a SCREEN CONTROL item must be a group that starts with two numbers"),
        };
        self.require(holds, name.span(), rule)?;
        let screens = &mut self.scope_mut().screens;
        *(if clause.has("CURSOR") {
            &mut screens.cursor
        } else if clause.has("CRT") {
            &mut screens.status
        } else {
            &mut screens.control
        }) = Some(place);
        Some(())
    }

    /// Declares the register COB-CRT-STATUS, which an ACCEPT sets where there is no CRT STATUS.
    pub(in super::super) fn declare_crt_status(&mut self, procedure: &[&Entry<'_>]) -> Option<ItemId> {
        const NAME: &str = "COB-CRT-STATUS";
        let is_named =
            procedure.iter().flat_map(|entry| entry.node.tokens).any(|word| word.text.eq_ignore_ascii_case(NAME));
        if !is_named || !self.model.profile.has_screens() || !self.meanings(&[NAME.into()]).is_empty() {
            return None;
        }
        let item = self.add_implicit(NAME, Self::implicit_description("9(4)", Usage::Display)?, None);
        self.define(NAME.into(), Named::Item(item));
        self.scope_mut().screens.status.get_or_insert(Place::of(item));
        Some(item)
    }

    /// Such an item of this program, or of one that contains it.
    pub(super) fn special_item(&self, of: fn(&Screens) -> &Option<Place>) -> Option<Place> {
        self.model.nesting(self.program).find_map(|program| of(&self.scopes[program.0].screens).clone())
    }

    pub(super) fn is_console_a_screen(&self) -> bool {
        self.model.nesting(self.program).any(|program| self.scopes[program.0].screens.is_console)
    }

    /// The code of the last key, as the dialect has it.
    pub(super) fn key_code(&self) -> Expr {
        if self.screen_rules().has_key_codes {
            screen!("key_code", integer).value([])
        } else {
            screen!("status").value([])
        }
    }

    /// Sets CRT STATUS and CURSOR.
    pub(super) fn screen_outcome(&mut self) -> Option<Block> {
        let mut block = Vec::new();
        if let Some(target) = self.special_item(|screens| &screens.status) {
            block.push(match self.model.class_of_place(&target) {
                Class::NUMERIC => self.move_to(self.key_code(), target)?,
                _ if self.model[target.item].size == 4 => self.move_to(screen!("status").value([]), target)?,
                _ => {
                    let escape = Expr::integer(if self.screen_rules().has_key_codes { 27 } else { 0 });
                    self.statement(Action::Move {
                        source: screen!("status_keys").value([escape]),
                        target,
                        transfer: Transfer::Bytes,
                    })
                }
            });
        }
        if let Some(target) = self.special_item(|screens| &screens.cursor) {
            let item = &self.model[target.item];
            let digits = item.description().map(|it| it.picture.digits).filter(|&it| it > 0).unwrap_or(item.size);
            block.push(self.move_to(screen!("cursor").value([Expr::integer(digits)]), target)?);
        }
        Some(block)
    }

    /// What an ACCEPT is told of the keys that end it, and of where it starts.
    pub(super) fn ending_phrases(&self, node: &Node<'_>, placed: &Placed) -> Vec<Phrase> {
        let rules = self.screen_rules();
        let asks =
            [Rule::exception, Rule::key_exception, Rule::screen_key].into_iter().any(|it| node.child(it).is_some());
        let has_keys = asks || !rules.keys_need_phrase;
        let flags = [
            (has_keys, method!("function_keys")),
            (has_keys && (rules.has_key_codes || rules.has_command_constants && asks), method!("other_keys")),
            (rules.has_key_codes, method!("tab_ends")),
        ];
        let own = ["before_time", "timeout", "allowing_messages", "offset", "upon", "advancing"];
        let own = placed.phrases.iter().filter(|phrase| own.contains(&phrase.method.name)).cloned();
        let cursor = self.special_item(|screens| &screens.cursor);
        let cursor = cursor.map(|cursor| Phrase::with(method!("cursor"), self.digits(Expr::Field(cursor))));
        flags.into_iter().filter(|flag| flag.0).map(|flag| Phrase::plain(flag.1)).chain(own).chain(cursor).collect()
    }

    /// The KEY phrase, and then ON EXCEPTION or AT END with its opposite.
    pub(super) fn after_accept(&mut self, node: &Node<'_>) -> Option<Block> {
        let keyed =
            node.all(Rule::screen_key).chain(node.all(Rule::key_exception)).filter_map(|it| it.child(Rule::identifier));
        let mut block =
            self.each(keyed, |this, name| this.counter(name).and_then(|target| this.move_to(this.key_code(), target)))?;
        let Branches { yes, no } = self.branches(node, Rule::exception, Rule::not_exception).unwrap_or_default();
        let escape = self.branches(node, Rule::key_exception, Rule::not_escape).unwrap_or_default();
        let end = self.branches(node, Rule::at_end, Rule::not_at_end).unwrap_or_default();
        let choices = [
            (screen!("is_exception"), [yes, escape.yes].concat(), [no, escape.no].concat()),
            (screen!("is_at_end"), end.yes, end.no),
        ];
        for (test, yes, otherwise) in choices.into_iter().filter(|it| !it.1.is_empty() || !it.2.is_empty()) {
            block.push(self.statement(Action::If { arms: vec![(test.test([]), yes)], otherwise }));
        }
        Some(block)
    }
}
