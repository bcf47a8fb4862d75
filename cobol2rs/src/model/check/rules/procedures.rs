//! Rules for the header of the Procedure Division, its sections and its paragraphs.

use std::collections::HashMap;

use crate::diagnostic::Diagnostic;
use crate::model::check::Checker;
use crate::model::check::scope::Named;
use crate::model::{Action, ItemId, walk};
use crate::syntax::{Node, Rule};

impl Checker<'_> {
    pub(super) fn enforce_procedures(&mut self, entries: &[&Node<'_>]) {
        let parameters = entries.first().into_iter().flat_map(|header| header.all(Rule::parameter));
        for name in parameters.filter_map(|parameter| parameter.child(Rule::name)) {
            if self.named_item(name).is_some_and(|item| self.model[item].redefines.is_some()) {
                self.breach(name.span(), format!("`{}` has REDEFINES, so it cannot be a parameter", name.text()));
            }
        }
        self.enforce_procedure_names(entries);
        self.enforce_declaratives(entries);
        self.warn_of_area_a(entries);
    }

    fn enforce_procedure_names(&mut self, entries: &[&Node<'_>]) {
        let mut first_uses: HashMap<String, &Node<'_>> = HashMap::new();
        for &header in entries.iter().filter(|it| matches!(it.rule, Rule::section_header | Rule::paragraph_header)) {
            let (name, span) = (header.word(), header.first().span());
            let mut meanings = self.meanings(std::slice::from_ref(&name));
            let is_own = |item: ItemId| self.model[item].owner == self.program;
            meanings.retain(|named| match *named {
                Named::Item(item) => is_own(item) && !self.model[item].implicit,
                Named::Alias(item) | Named::Index(item, _) => is_own(item),
                Named::Condition(condition) => is_own(self.model[condition].item),
                Named::File(file) => self.model[file].owner == self.program,
                _ => false,
            });
            let first = *first_uses.entry(name.clone()).or_insert(header);
            if let Some(named) = meanings.first() {
                let error = Diagnostic::error(span, format!("`{name}` already names {}", named.kind()));
                self.report_breach(self.with_definitions(error, &meanings));
            } else if first.rule != header.rule {
                let error = Diagnostic::error(span, format!("`{name}` names both a section and a paragraph"));
                self.report_breach(error.with_related(first.first().span(), "first here"));
            }
        }
    }

    fn enforce_declaratives(&mut self, entries: &[&Node<'_>]) {
        let (mut open, mut is_global) = (None, false);
        for (index, entry) in entries.iter().enumerate() {
            match entry.rule {
                Rule::declaratives if entry.has("END") => {
                    let is_open = open.take().is_some() || self.diagnostics.iter().any(Diagnostic::is_error);
                    self.require(is_open, entry.span(), "there are no DECLARATIVES to end");
                    is_global = false;
                }
                Rule::declaratives => {
                    self.require(
                        index <= 1,
                        entry.span(),
                        "the DECLARATIVES must come first in the Procedure Division",
                    );
                    open = Some(entry);
                }
                Rule::use_after_error | Rule::use_reporting | Rule::section_header => is_global = entry.has("GLOBAL"),
                Rule::sentence if is_global => {
                    for pair in
                        entry.tokens.windows(2).filter(|pair| pair[0].text == "EXIT" && pair[1].text == "PROGRAM")
                    {
                        self.breach(pair[0].span, "EXIT PROGRAM cannot stand in a GLOBAL USE procedure");
                    }
                }
                _ => {}
            }
        }
        if let Some(entry) = open {
            self.error(entry.span(), "these DECLARATIVES have no END DECLARATIVES");
        }
        let program = &self.model[self.program];
        let mut entering = Vec::new();
        for paragraph in program.paragraphs.iter().skip(program.main.first).filter(|_| program.main.first > 0) {
            walk(&paragraph.body, &mut |statement| {
                if matches!(statement.action, Action::GoTo(target) if target < program.main.first && !program.paragraphs[target].implicit)
                {
                    entering.push(statement.span);
                }
            });
        }
        entering.into_iter().for_each(|span| self.breach(span, "GO TO cannot lead into the DECLARATIVES"));
    }

    /// Once for a program, as some are written that way throughout.
    fn warn_of_area_a(&mut self, entries: &[&Node<'_>]) {
        let mut words = entries.iter().filter(|entry| entry.rule == Rule::sentence).flat_map(|entry| entry.tokens);
        if let Some(word) = words.find(|word| word.in_area_a) {
            let warning = Diagnostic::warning(word.span, "this code starts in area A, which is for headers");
            let help = match words.filter(|word| word.in_area_a).count() {
                0 => "statements start in column 12 or later".into(),
                more => format!("statements start in column 12 or later; the program has {} such lines", more + 1),
            };
            self.diagnostics.push(warning.with_help(help));
        }
    }
}
