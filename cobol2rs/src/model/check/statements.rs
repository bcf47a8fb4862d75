//! Hands each statement to the module for its verb.

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::model::{Action, Block, Branches};
use crate::syntax::{Node, Rule};

impl Checker<'_> {
    /// Checks the statements of `node`, leaving out those that are refused.
    pub(super) fn block(&mut self, node: &Node<'_>) -> Block {
        let outer = self.span;
        let mut block = Vec::new();
        for statement in &node.children {
            self.span = statement.span();
            self.procedure.precision = statement.tokens[0].directed.precision;
            block.extend(self.comment(statement));
            let lowered = if self.model.profile.is_b1000 { self.b1000_verb(statement) } else { self.verb(statement) };
            let lowered = lowered.map(|block| self.with_divisors_checked(statement, block));
            let lowered = lowered.inspect(|lowered| self.enforce_statement(statement, lowered));
            self.left_out.extend(lowered.is_none().then(|| statement.span()));
            let lowered = self.with_operands_reported(statement, lowered.unwrap_or_default());
            block.extend(self.tracked(statement, self.watched(statement, lowered)));
        }
        self.span = outer;
        block
    }

    /// Makes sure that a source which has lost a statement is refused, even if nothing has said why.
    pub(super) fn account_for_left_out(&mut self) {
        if !self.diagnostics.iter().any(Diagnostic::is_error) {
            let error = |&span| Diagnostic::error(span, "this statement cannot be translated as it is written");
            self.diagnostics.extend(self.left_out.iter().map(error));
        }
    }

    /// The comments beside `node`, as a statement.
    pub(super) fn comment(&mut self, node: &Node<'_>) -> Option<crate::model::Statement> {
        let comments = self.comments.of(node);
        (!comments.is_empty()).then(|| self.statement(Action::Comments(comments)))
    }

    /// The statements of a phrase, if there is one and it has any.
    pub(super) fn body(&mut self, phrase: Option<&Node<'_>>) -> Block {
        phrase
            .and_then(|phrase| phrase.child(Rule::statements))
            .map(|statements| self.block(statements))
            .unwrap_or_default()
    }

    /// A phrase such as ON SIZE ERROR with its opposite, if the statement has either.
    pub(super) fn branches(&mut self, node: &Node<'_>, yes: Rule, no: Rule) -> Option<Branches> {
        let mut branches = None;
        for phrase in &node.children {
            if phrase.rule == yes {
                branches.get_or_insert_with(Branches::default).yes = self.body(Some(phrase));
            } else if phrase.rule == no {
                branches.get_or_insert_with(Branches::default).no = self.body(Some(phrase.first()));
            }
        }
        branches
    }

    pub(super) fn verb(&mut self, node: &Node<'_>) -> Option<Block> {
        match node.rule {
            Rule::move_statement => self.move_statement(node),
            Rule::table_arithmetic => self.table_arithmetic(node),
            Rule::cancel_all => self.cancel_all(node),
            Rule::assert => self.assert(node),
            // The next SORT starts anew in any case.
            Rule::cancel_sort => self.require_vendor(node, "CANCEL SORT").map(|()| Vec::new()),
            Rule::seek => self.file(node.first()).map(|_| Vec::new()),
            Rule::delete_named => self.delete_named(node),
            Rule::set_prefix => self.set_variable(node),
            Rule::get_environment => self.get_variable(node),
            Rule::display if node.child(Rule::upon_variable).is_some() => self.set_variable(node),
            Rule::note => Some(Vec::new()),
            Rule::initialize => self.initialize(node),
            Rule::set_items => self.set_items(node),
            Rule::set_switches => self.set_switches(node),
            Rule::set_environment => self.set_environment(node),
            Rule::allocate => self.allocate(node),
            Rule::free => self.free(node),
            Rule::add | Rule::subtract | Rule::multiply | Rule::divide | Rule::compute => self.arithmetic(node),
            Rule::if_statement => self.if_statement(node),
            Rule::evaluate => self.evaluate(node),
            Rule::search if node.has("ALL") => self.search_all(node),
            Rule::search => self.search(node),
            Rule::perform => self.in_thread(node, |this| this.perform(node)),
            Rule::go_to => self.go_to(node),
            Rule::go_to_entry => self.go_to_entry(node),
            Rule::entry => self.entry(node),
            Rule::alter => self.alter(node),
            Rule::next_sentence => Some(self.just(Action::Leave(self.procedure.sentence?))),
            Rule::continue_statement => self.continue_statement(node),
            Rule::set_last_exception => Some(self.just(super::exceptions::CLEAR.action([]))),
            Rule::exhibit => self.exhibit(node),
            Rule::trace => self.trace(node),
            Rule::commit | Rule::transaction => self.transaction(node),
            Rule::lock_file => self.lock_file(node),
            Rule::markup_generate => self.generate_markup(node),
            Rule::json_parse => self.parse_json(node),
            Rule::xml_parse => self.parse_xml(node),
            Rule::damaged => Some(Vec::new()),
            Rule::exit => self.exit(node),
            Rule::goback => self.leave_program(node, Action::Goback),
            Rule::stop => self.stop(node),
            Rule::string => self.string(node),
            Rule::unstring => self.unstring(node),
            Rule::inspect => self.inspect(node),
            Rule::transform => self.transform(node),
            Rule::examine => self.examine(node),
            Rule::display if self.form_in(node).is_some() => self.display_form(node),
            Rule::display if self.is_for_screen(node) => self.screen_display(node),
            Rule::screen_display => self.screen_display(node),
            Rule::close_window | Rule::destroy | Rule::set_window => self.window_statement(node),
            Rule::modify => self.modify_window(node),
            Rule::set_attribute => self.set_attribute(node),
            Rule::send_message
            | Rule::receive_message
            | Rule::lock_thread
            | Rule::stop_thread
            | Rule::set_priority
            | Rule::thread_to
            | Rule::set_exit => self.thread_statement(node),
            Rule::one_at_a_time => self.synchronize(node),
            Rule::chain => self.chain(node),
            Rule::exec if node.word().ends_with("HTML") => self.exec_html(node),
            Rule::display => self.display(node),
            Rule::accept => {
                self.optional(node, Rule::from_device, |this, from| this.require_screen(from.first()))?;
                match () {
                    () if self.form_in(node).is_some() => self.accept_form(node),
                    () if self.is_for_screen(node) => self.screen_accept(node),
                    () => self.accept(node),
                }
            }
            Rule::call => self.call(node),
            Rule::cancel => self.cancel(node),
            Rule::open_statement => self.open(node),
            Rule::close_statement => self.close(node),
            Rule::read | Rule::return_statement => self.read(node),
            Rule::write | Rule::rewrite | Rule::release => self.write(node),
            Rule::delete => self.delete(node),
            Rule::start => self.start(node),
            Rule::unlock => self.unlock(node),
            Rule::sort => self.sort(node),
            Rule::initiate | Rule::terminate => self.initiate(node),
            Rule::generate => self.generate(node),
            Rule::suppress => self.suppress(node),
            Rule::send => self.send(node),
            Rule::receive => self.receive(node),
            Rule::enable => self.enable(node),
            Rule::purge => self.purge(node),
            Rule::enter if node.has("COBOL") => Some(Vec::new()),
            Rule::enter => self.refuse(node.span(), "ENTER of another language cannot be translated"),
            Rule::exec => self.exec(node),
            _ => self.unsupported(node, &format!("the {} statement", node.word())),
        }
    }
}
