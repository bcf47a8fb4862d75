//! ACUCOBOL-GT's windows, lines, boxes and message boxes, in their character form.

use super::super::Checker;
use super::options::{Phrase, Placed, here, method, title_place};
use super::screen;
use crate::diagnostic::Diagnostic;
use crate::model::intrinsics::helpers::CONCATENATE;
use crate::model::intrinsics::vendor::SHOWN_PLAINLY;
use crate::model::{Action, Argument, Block, Branches, Condition, Expr, Listed, Local, LocalKind};
use crate::syntax::{Node, Rule};

impl Checker<'_> {
    pub(super) fn require_windows(&mut self, node: &Node<'_>) -> Option<()> {
        if !self.screen_rules().has_windows {
            let error = Diagnostic::error(
                node.span(),
                format!("`{}` cannot be translated: this dialect has no text windows", node.shown()),
            );
            self.diagnostics.push(error.with_help("show the text with DISPLAY AT, or use the dialect `acu`"));
            return None;
        }
        Some(())
    }

    fn handle_in(&mut self, name: &Node<'_>) -> Option<Expr> {
        match self.screen_named(name) {
            Some(_) => self.refuse(name.span(), "a text screen has no handle, and this statement is for windows"),
            None => self.place(name).map(Expr::Field),
        }
    }

    /// Does what `value` stands for, and keeps it if the statement has a HANDLE, POP-UP or GIVING phrase.
    fn kept(&mut self, node: &Node<'_>, value: Expr) -> Option<Block> {
        let (Some(phrase), Expr::Routine(..)) = (node.child(Rule::screen_handle), &value) else {
            let Expr::Routine(routine, arguments) = value else { return None };
            return Some(self.just(Action::Routine(routine, arguments)));
        };
        let (target, local) = (self.target(phrase.first())?, Local { name: "value".into(), kind: LocalKind::Integer });
        Some(vec![self.statement(Action::Let(local.clone(), value)), self.move_to(Expr::Local(local), target)?])
    }

    pub(super) fn drawing(&mut self, node: &Node<'_>) -> Option<Block> {
        self.require_windows(node)?;
        let mut placed = self.placed_by(node)?;
        let placed_freely = |placed: &Placed| {
            let zero = || Expr::integer(0);
            super::options::options(
                placed.line.clone().unwrap_or_else(zero),
                placed.column.clone().unwrap_or_else(zero),
                &placed.phrases,
            )
        };
        let value = match &*node.word() {
            "BOX" => screen!("draw_box").value([placed.options()]),
            "LINE" => {
                self.require(
                    placed.has("size") != placed.has("lines"),
                    node.span(),
                    "a line needs either SIZE or LINES",
                )?;
                screen!("draw_line").value([placed.options()])
            }
            "SCREEN" => return self.refuse(node.span(), "DISPLAY SCREEN SIZE must stand alone"),
            "MESSAGE" => self.message_box(node, &placed)?,
            "FLOATING" | "INDEPENDENT" => screen!("float_window", integer).value([placed_freely(&placed)]),
            "INITIAL" | "STANDARD" => {
                // The terminal is the main window, and has the size that it has.
                placed
                    .phrases
                    .retain(|phrase| !["size", "lines", "position", "boxed", "shadow"].contains(&phrase.method.name));
                placed.add(method!("blank_screen"));
                let clear = self.just(screen!("open_window").action([here(&placed.phrases)]));
                let keep = node
                    .child(Rule::screen_handle)
                    .map(|_| self.kept(node, screen!("current_window", integer).value([])));
                return Some([clear, keep.unwrap_or(Some(Vec::new()))?].concat());
            }
            _ => {
                placed.phrases.extend(node.child(Rule::screen_handle).map(|_| Phrase::plain(method!("pop_up"))));
                screen!("open_window", integer).value([placed.options()])
            }
        };
        let has_value = !matches!(&*node.word(), "BOX" | "LINE");
        self.require(
            has_value || node.child(Rule::screen_handle).is_none(),
            node.span(),
            "a line or a box has no handle",
        )?;
        self.kept(node, value)
    }

    fn message_box(&mut self, node: &Node<'_>, placed: &Placed) -> Option<Expr> {
        let parts = self.each(node.operands(), |this, operand| {
            let value = this.operand(operand)?;
            let value = if this.model.is_number(&value) {
                Expr::Function(&SHOWN_PLAINLY, vec![Argument::One(value)])
            } else {
                this.displayed(operand)?
            };
            Some(Listed { counters: Vec::new(), value })
        })?;
        let text = if let [only] = &parts[..] {
            only.value.clone()
        } else {
            Expr::Function(&CONCATENATE, vec![Argument::List(parts)])
        };
        let kind = self
            .each(node.all(Rule::screen_amount).filter(|it| it.has("TYPE")), |this, it| this.screen_amount(it, 0))?
            .pop();
        let usual = self.each(node.all(Rule::screen_default).flat_map(Node::operands), Self::numeric)?.pop();
        let (kind, usual) = (kind.map_or(Expr::integer(1), |kind| kind.0), usual.unwrap_or(Expr::integer(1)));
        Some(screen!("message_box", integer).value([placed.options(), text, kind, usual]))
    }

    /// Runs ON EXCEPTION unless `succeeds`, which does the work.
    fn attempted(&mut self, node: &Node<'_>, succeeds: Condition) -> Option<Block> {
        let branches = self.branches(node, Rule::exception, Rule::not_exception);
        Some(self.just(match (branches, succeeds) {
            (Some(Branches { yes, no }), succeeds) => Action::If { arms: vec![(succeeds, no)], otherwise: yes },
            (None, Condition::Routine(routine, arguments)) => Action::Routine(routine, arguments),
            (None, _) => return None,
        }))
    }

    pub(super) fn resize_screen(&mut self, node: &Node<'_>, part: &Node<'_>) -> Option<Block> {
        self.require_screens(node)?;
        let Some(size) = part.child(Rule::screen_amount) else {
            return self.refuse(part.span(), "SCREEN SIZE needs a number");
        };
        let resize =
            if size.has("LINES") { screen!("set_lines", changing_run) } else { screen!("resize", changing_run) };
        let (amount, _) = self.screen_amount(size, 0)?;
        self.attempted(node, resize.test([amount]))
    }

    pub(super) fn window_title(&mut self, node: &Node<'_>) -> Option<Block> {
        self.require_windows(node)?;
        let mut phrases =
            [vec![Phrase::with(method!("title"), self.text_operand(node.first())?)], title_place(node)].concat();
        if !node.has_any(&["FLOATING", "GLOBAL"]) {
            return Some(self.just(screen!("set_title").action([here(&phrases)])));
        }
        let window = if node.has("GLOBAL") { Expr::text("1") } else { self.handle_in(node.children.last()?)? };
        phrases.push(Phrase::with(method!("upon"), window));
        Some(self.just(screen!("modify_window").action([here(&phrases)])))
    }

    /// CLOSE WINDOW, DESTROY and SET WINDOW.
    pub(in super::super) fn window_statement(&mut self, node: &Node<'_>) -> Option<Block> {
        self.require_windows(node)?;
        let actions = self.each(&node.children, |this, name| {
            let handle = this.handle_in(name)?;
            Some(match node.rule {
                _ if node.rule == Rule::destroy && this.is_thread_handle(&handle) => {
                    super::super::vendor::stop_thread(handle)
                }
                Rule::set_window => {
                    screen!("select_window").action([handle, Expr::integer(u8::from(!node.has("OUTPUT")))])
                }
                _ if node.has("NO") => screen!("forget_window").action([handle]),
                _ => screen!("close_window").action([handle]),
            })
        })?;
        Some(actions.into_iter().map(|action| self.statement(action)).collect())
    }

    /// MODIFY and INQUIRE.
    pub(in super::super) fn modify_window(&mut self, node: &Node<'_>) -> Option<Block> {
        self.require_windows(node)?;
        let upon =
            self.optional(node, Rule::identifier, Self::handle_in)?.map(|handle| Phrase::with(method!("upon"), handle));
        let is_phrase = |it: &&Node<'_>| !matches!(it.rule, Rule::identifier | Rule::exception | Rule::not_exception);
        let mut asked = Vec::new();
        for phrase in node.children.iter().filter(is_phrase) {
            asked.push((
                phrase,
                match phrase.rule {
                    Rule::screen_title => screen!("window_title"),
                    Rule::screen_place if phrase.has("LINE") => screen!("window_line", integer),
                    Rule::screen_place | Rule::screen_location => screen!("window_column", integer),
                    Rule::screen_amount if phrase.has("LINES") => screen!("window_lines", integer),
                    Rule::screen_amount if phrase.has("SIZE") => screen!("window_size", integer),
                    _ => {
                        return self.refuse(
                            phrase.span(),
                            "a text window has only a position, a size and a title to ask for or to change",
                        );
                    }
                },
            ));
        }
        if node.word() == "MODIFY" {
            let Placed { line, column, mut phrases } = self.placed_by(node)?;
            phrases.extend(upon);
            let options =
                super::options::options(line.unwrap_or(Expr::integer(0)), column.unwrap_or(Expr::integer(0)), &phrases);
            return self.attempted(node, screen!("modify_window", changing_run).test([options]));
        }
        let window = here(upon.as_slice());
        let stores = asked.into_iter().map(|(phrase, routine)| {
            let target = self.target(phrase.children.last().unwrap_or(phrase))?;
            self.move_to(routine.value([window.clone()]), target)
        });
        let block = stores.collect::<Option<Block>>()?;
        Some(self.without_exception(node, block))
    }
}
