//! Rules for the operands and phrases of statements.

use cobol_picture::Usage;

use crate::model::check::Checker;
use crate::model::check::scope::Named;
use crate::model::{Access, Block, Class, Expr, FileId, Section};
use crate::syntax::{Node, Rule};

impl Checker<'_> {
    /// `lowered` is what the statement has become.
    pub(in crate::model::check) fn enforce_statement(&mut self, node: &Node<'_>, lowered: &Block) {
        match node.rule {
            Rule::move_statement => self.warn_of_move(node, lowered),
            Rule::string | Rule::unstring => {
                self.enforce_text_phrases(node);
                self.warn_of_text_overlap(lowered);
            }
            Rule::inspect => self.enforce_text_phrases(node),
            Rule::perform => node.all(Rule::times).for_each(|times| self.enforce_integer(times.first(), "the count")),
            Rule::if_statement if node.children.len() == 1 => self.breach(node.span(), "this IF has no statement"),
            Rule::evaluate => self.enforce_evaluate(node),
            Rule::search if node.first().child(Rule::parentheses).is_some() => {
                self.breach(node.first().span(), "the table that SEARCH names cannot have subscripts");
            }
            Rule::display => self.warn_of_repeats(&node.children, &[Rule::upon, Rule::no_advancing]),
            Rule::call => self.enforce_call(node),
            Rule::return_statement if node.child(Rule::at_end).or(node.child(Rule::not_at_end)).is_none() => {
                self.breach(node.span(), "RETURN needs AT END");
            }
            Rule::read | Rule::write | Rule::rewrite | Rule::start => self.enforce_file_statement(node),
            _ => {}
        }
        self.enforce_direction(node);
    }

    /// The phrases of STRING, UNSTRING and INSPECT, at any depth.
    fn enforce_text_phrases(&mut self, node: &Node<'_>) {
        for phrase in &node.children {
            match phrase.rule {
                Rule::pointer => self.enforce_integer(phrase.first(), "the POINTER"),
                Rule::count_in => self.enforce_integer(phrase.first(), "the COUNT"),
                Rule::string_part => phrase.operands().for_each(|operand| self.enforce_display(operand)),
                Rule::pattern | Rule::replaced_by | Rule::characters | Rule::converting => {
                    phrase.operands().for_each(|operand| self.enforce_characters(operand));
                    self.enforce_replacement(phrase);
                    self.enforce_text_phrases(phrase);
                }

                Rule::unstring_target | Rule::tally | Rule::replacing => self.enforce_text_phrases(phrase),
                _ => {}
            }
        }
    }

    fn enforce_display(&mut self, operand: &Node<'_>) {
        let Some(item) = self.named_item(operand) else { return };
        if self.model.is_number(&Expr::field(item)) && self.model[item].usage() != Some(Usage::Display) {
            self.breach(operand.span(), format!("`{}` must be in DISPLAY usage", operand.text()));
        }
    }

    fn enforce_characters(&mut self, operand: &Node<'_>) {
        if operand.rule == Rule::number {
            self.breach(operand.span(), format!("INSPECT works on characters, so this must be \"{}\"", operand.text()));
        }
        self.enforce_display(operand);
    }

    /// CHARACTERS and a figurative constant each stand for one character.
    fn enforce_replacement(&mut self, phrase: &Node<'_>) {
        let is_single = phrase.rule == Rule::characters || phrase.first().rule == Rule::figurative;
        let by = phrase.child(Rule::replaced_by).map(Node::first).or_else(|| phrase.operands().nth(1));
        let is_long = |by: &&Node<'_>| match self.named_item(by) {
            Some(item) => phrase.rule != Rule::characters && self.model[item].size > 1,
            None => by.rule == Rule::text && by.bytes().len() > 1 && by.text().starts_with(['"', '\'']),
        };
        if let Some(by) = by.filter(|_| is_single).filter(is_long) {
            self.breach(by.span(), "this replaces one character, so it must be one character long");
        }
    }

    fn enforce_evaluate(&mut self, node: &Node<'_>) {
        let is_cut_short =
            node.child(Rule::case).is_none() && !node.has("END-EVALUATE") && node.child(Rule::other_case).is_none();
        // What is left of an EVALUATE whose first WHEN has an error has been reported.
        if node.child(Rule::case).is_none() && !(is_cut_short && self.diagnostics.iter().any(|it| it.is_error())) {
            self.breach(node.span(), "this EVALUATE needs a WHEN with a value or a condition");
        }
        for selection in node.all(Rule::case).flat_map(|case| case.all(Rule::selection)) {
            for (subject, object) in node.all(Rule::subject).zip(&selection.children) {
                let is_value = matches!(&subject.first().children[..], [only] if self.named_item(only).is_some());
                if let (true, [only]) = (is_value, &object.first().children[..])
                    && only.rule == Rule::identifier
                    && matches!(self.meaning(only.first()), Some(Named::Condition(_)))
                {
                    self.breach(
                        only.span(),
                        format!("`{}` is a condition name, so it needs EVALUATE TRUE", only.text()),
                    );
                }
            }
        }
    }

    fn enforce_call(&mut self, node: &Node<'_>) {
        let mut by_reference = true;
        for argument in node.all(Rule::argument) {
            by_reference = argument.child(Rule::passing).map_or(by_reference, |passing| passing.has("REFERENCE"));
            let named = argument.child(Rule::identifier).and_then(|operand| self.meaning(operand.first()));
            if matches!(named, Some(Named::File(_))) && !by_reference {
                self.breach(argument.span(), "a file can only be passed BY REFERENCE");
            }
        }
        if let Some(again) = node.all(Rule::exception).nth(1).or(node.all(Rule::not_exception).nth(1)) {
            self.error(again.span(), "the CALL has this phrase twice");
        }
    }

    /// The file that a statement names, itself or by a record.
    fn file_named(&self, node: &Node<'_>) -> Option<FileId> {
        let name = if node.first().rule == Rule::identifier { node.first().first() } else { node.first() };
        match (self.named_item(name).map(|item| self.model[item].section), self.meaning(name)) {
            (Some(Section::File(file)), _) | (_, Some(Named::File(file))) => Some(file),
            _ => None,
        }
    }

    fn enforce_file_statement(&mut self, node: &Node<'_>) {
        node.all(Rule::advancing)
            .flat_map(Node::operands)
            .filter(|lines| lines.rule == Rule::number)
            .for_each(|lines| self.enforce_integer(lines, "the number of lines"));
        let Some(file) = self.file_named(node) else { return };
        let (organization, access) = (self.model[file].organization, self.model[file].access);
        let is_keyed = organization.is_keyed();
        if let Some(phrase) = node
            .child(Rule::invalid_key)
            .or(node.child(Rule::not_invalid_key))
            .filter(|_| !is_keyed && self.model[file].relative_key.is_none())
        {
            self.breach(phrase.span(), "INVALID KEY needs a relative or indexed file");
        }
        if node.has("FILE") && self.scope().report_files.contains(&file) {
            self.error(node.span(), format!("a report's file is written by GENERATE, not by {} FILE", node.word()));
        }
        if node.rule == Rule::start && access == Access::Random {
            self.breach(node.span(), "START needs a file with SEQUENTIAL or DYNAMIC access");
        }
    }

    /// DISPLAY writes, and ACCEPT reads.
    fn enforce_direction(&mut self, node: &Node<'_>) {
        let (phrase, wrong, message): (_, &[&str], _) = match node.rule {
            Rule::display => (Rule::upon, &["SYSIN", "SYSIPT", "STDIN"], "is not an output device"),
            Rule::accept => {
                (Rule::accept_source, &["SYSOUT", "SYSLIST", "SYSLST", "STDOUT", "PRINTER"], "is not an input device")
            }
            _ => return,
        };
        let Some(name) = node.child(phrase).and_then(|phrase| phrase.child(Rule::name)) else { return };
        if wrong.contains(&self.device_name(name).as_str()) {
            self.breach(name.span(), format!("`{}` {message}", name.text()));
        }
    }

    /// Reports a comparison of a pointer with something that is not one.
    pub(in crate::model::check) fn enforce_comparable(&mut self, left: &Expr, right: &Expr) {
        let is_pointer = |value: &Expr| self.model.class_of(value) == Class::Pointer;
        if is_pointer(left) != is_pointer(right) && *left != Expr::Null && *right != Expr::Null {
            self.breach(self.span, "a pointer can only be compared with a pointer or NULL");
        }
    }
}
