//! Cuts a source at its periods, parses each piece by the rule for its place, and sorts the pieces into programs.
//!
//! pest stops at its first error, so parsing piece by piece is also how one run finds them all.

use super::parse::Marked;
use super::{Node, Rule};
use crate::diagnostic::Diagnostic;
use crate::source::{Token, TokenKind};

/// The paragraph, section or division that an entry stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Identification,
    ProgramId,
    Environment,
    Computer,
    SpecialNames,
    Repository,
    FileControl,
    IoControl,
    Data,
    File,
    WorkingStorage,
    LocalStorage,
    Linkage,
    Communication,
    Report,
    Screen,
    Procedure,
}

#[derive(Debug)]
pub struct Entry<'a> {
    pub part: Part,
    pub node: Node<'a>,
}

/// One program, parsed.
#[derive(Debug)]
pub struct ProgramText<'a> {
    /// The index of its first word.
    pub start: usize,
    /// The index after that of its last word, leaving out the programs that it contains.
    pub end: usize,
    pub id: Node<'a>,
    /// Whether that is a FUNCTION-ID.
    pub is_function: bool,
    /// The index of the program that contains it.
    pub parent: Option<usize>,
    pub entries: Vec<Entry<'a>>,
    /// The names in pieces that could not be parsed. A use of one is not reported as undefined.
    pub lost_names: Vec<String>,
}

struct Reader<'a, 'd> {
    programs: Vec<ProgramText<'a>>,
    /// The programs that have not ended, outermost first.
    open: Vec<usize>,
    part: Part,
    /// Where the program starts whose PROGRAM-ID is due.
    next_start: Option<usize>,
    /// Whether it is a function.
    is_function: bool,
    diagnostics: &'d mut Vec<Diagnostic>,
}

/// The programs in `tokens`, each before those that it contains.
pub fn outline<'a>(tokens: &'a [Token], diagnostics: &mut Vec<Diagnostic>) -> Vec<ProgramText<'a>> {
    let mut reader = Reader {
        programs: Vec::new(),
        open: Vec::new(),
        part: Part::Identification,
        next_start: None,
        is_function: false,
        diagnostics,
    };
    let mut start = 0;
    for index in 0..=tokens.len() {
        let at_period = tokens.get(index).is_none_or(|token| token.kind == TokenKind::Period);
        let unended = !at_period && index > start && starts_header(&tokens[index..], &tokens[start..index]);
        if unended && tokens[index - 1].text != "PROGRAM-ID" {
            reader.diagnostics.push(Diagnostic::warning(tokens[index - 1].span, "a period is missing after this"));
        }
        if at_period || unended {
            if index > start {
                reader.read(&tokens[start..index], start);
            }
            start = index + usize::from(at_period);
        }
    }
    reader.finish(tokens)
}

/// Whether `rest` starts with a header that cannot be a part of the piece so far.
fn starts_header(rest: &[Token], piece: &[Token]) -> bool {
    let is = |token: &Token, word: &str| token.kind == TokenKind::Keyword && token.text == word;
    match rest {
        [first, second, ..]
            if is(second, "DIVISION") || is(first, "END") && (is(second, "PROGRAM") || is(second, "FUNCTION")) =>
        {
            true
        }
        _ => matches!(piece, [only] if is(only, "PROGRAM-ID")),
    }
}

impl<'a> Reader<'a, '_> {
    fn read(&mut self, tokens: &'a [Token], start: usize) {
        let marked = Marked::new(tokens, start);
        let is_header = tokens.get(1).is_some_and(|word| {
            word.text == "DIVISION"
                || word.text == "SECTION" && tokens[0].kind == TokenKind::Keyword && tokens[0].text != "EXIT"
        });
        let parsed = if is_header { marked.parse(Rule::header).map(Some) } else { Ok(marked.try_parse(Rule::header)) };
        let parsed = match parsed {
            Ok(Some(mut nodes)) => return nodes.pop().into_iter().for_each(|node| self.header(node)),
            Ok(None) if self.part == Part::Screen => return self.lose(tokens),
            Ok(None) => marked.parse(self.rule()),
            Err(error) => {
                self.part = if tokens[0].text == "PROCEDURE" { Part::Procedure } else { self.part };
                Err(error)
            }
        };
        match parsed {
            Ok(nodes) => nodes.into_iter().for_each(|node| self.add(node)),
            Err(error) => {
                // Without a PROGRAM-ID, the rest of the text would give one error a line.
                if !self.open.is_empty() || !self.diagnostics.iter().any(Diagnostic::is_error) {
                    self.diagnostics.push(error);
                }
                self.lose(tokens);
            }
        }
    }

    fn rule(&self) -> Rule {
        match self.part {
            Part::Identification => Rule::identification_entry,
            Part::Environment | Part::Data | Part::Screen => Rule::header,
            Part::ProgramId => Rule::program_id_entry,
            Part::Computer => Rule::computer_entry,
            Part::SpecialNames => Rule::special_names_entry,
            Part::Repository => Rule::repository_entry,
            Part::FileControl => Rule::file_control_entry,
            Part::IoControl => Rule::i_o_control_entry,
            Part::Report => Rule::report_section_entry,
            Part::Procedure => Rule::procedure_entry,
            Part::File | Part::WorkingStorage | Part::LocalStorage | Part::Linkage | Part::Communication => {
                Rule::data_division_entry
            }
        }
    }

    fn lose(&mut self, tokens: &[Token]) {
        if let Some(&index) = self.open.last() {
            let names = tokens.iter().filter(|token| token.kind == TokenKind::Name);
            self.programs[index].lost_names.extend(names.map(|token| token.text.to_ascii_uppercase()));
        }
    }

    fn header(&mut self, node: Node<'a>) {
        let part = match node.word().as_str() {
            "END" => return self.end_program(&node),
            "IDENTIFICATION" | "ID" => Part::Identification,
            "PROGRAM-ID" | "FUNCTION-ID" => Part::ProgramId,
            "ENVIRONMENT" | "CONFIGURATION" | "INPUT-OUTPUT" => Part::Environment,
            "SOURCE-COMPUTER" | "OBJECT-COMPUTER" => Part::Computer,
            "SPECIAL-NAMES" => Part::SpecialNames,
            "REPOSITORY" => Part::Repository,
            "FILE-CONTROL" => Part::FileControl,
            "I-O-CONTROL" => Part::IoControl,
            "DATA" => Part::Data,
            "FILE" => Part::File,
            "WORKING-STORAGE" => Part::WorkingStorage,
            "LOCAL-STORAGE" => Part::LocalStorage,
            "LINKAGE" => Part::Linkage,
            "COMMUNICATION" => Part::Communication,
            "REPORT" => Part::Report,
            "SCREEN" => Part::Screen,
            _ => Part::Procedure,
        };
        let division = |part: Part| {
            [Part::Environment, Part::Data, Part::Procedure].iter().filter(|&&first| part >= first).count()
        };
        self.is_function = node.word() == "FUNCTION-ID";
        if part == Part::Screen {
            self.diagnostics.push(Diagnostic::error(node.span(), "the SCREEN SECTION is not supported yet"));
        } else if part > Part::ProgramId && (division(part) < division(self.part) || self.part == Part::Procedure) {
            self.diagnostics.push(Diagnostic::error(node.span(), "this header is out of order"));
        }
        if part <= Part::ProgramId {
            self.next_start.get_or_insert(node.start);
        }
        self.part = part;
        if node.rule == Rule::procedure_header {
            self.add(node);
        }
    }

    fn add(&mut self, node: Node<'a>) {
        if node.rule == Rule::program_id {
            let (start, parent) = (self.next_start.take().unwrap_or(node.start), self.open.last().copied());
            self.open.push(self.programs.len());
            self.programs.push(ProgramText {
                start,
                end: node.end(),
                id: node,
                is_function: self.is_function,
                parent,
                entries: Vec::new(),
                lost_names: Vec::new(),
            });
            self.part = Part::Identification;
        } else if let Some(&index) = self.open.last() {
            self.programs[index].end = node.end();
            self.programs[index].entries.push(Entry { part: self.part, node });
        } else if !self.diagnostics.iter().any(Diagnostic::is_error) {
            self.diagnostics.push(Diagnostic::error(node.span(), "a PROGRAM-ID must come before this"));
        }
    }

    fn end_program(&mut self, node: &Node<'a>) {
        let name = node.first();
        self.part = Part::Identification;
        match self.open.pop().map(|index| &self.programs[index].id) {
            Some(id) if id.bytes().trim_ascii().eq_ignore_ascii_case(name.bytes().trim_ascii()) => {}
            Some(id) => {
                let message = format!("END PROGRAM names `{}`, but the program is `{}`", name.text(), id.text());
                self.diagnostics.push(Diagnostic::error(name.span(), message));
            }
            None => self.diagnostics.push(Diagnostic::error(name.span(), "there is no program here to end")),
        }
    }

    fn finish(self, tokens: &[Token]) -> Vec<ProgramText<'a>> {
        if let [_, .., inner] = self.open[..] {
            let id = &self.programs[inner].id;
            self.diagnostics
                .push(Diagnostic::error(id.span(), format!("the nested program `{}` has no END PROGRAM", id.text())));
        }
        if let ([], Some(last), false) =
            (&self.programs[..], tokens.last(), self.diagnostics.iter().any(Diagnostic::is_error))
        {
            self.diagnostics.push(Diagnostic::error(last.span, "the source has no PROGRAM-ID"));
        }
        self.programs
    }
}
