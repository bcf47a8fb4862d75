//! Cuts a source at its periods, parses each piece by the rule for its place, and sorts the pieces into programs.
//!
//! pest stops at its first error, so parsing piece by piece is also how one run finds them all.

use std::collections::HashSet;

use super::explain::Surroundings;
use super::parse::Marked;
use super::{Node, Rule, pieces, recover, screen_words};
use crate::diagnostic::{Diagnostic, nearest};
use crate::source::{Span, Token, TokenKind};

const MAX_NESTED_PROGRAMS: usize = 64;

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
    DataBase,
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
    /// The places of the data entries that may look wrong only because a piece beside them could not be parsed.
    pub doubtful: Vec<Span>,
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
    /// The names that have been used outside the Procedure Division.
    declared: HashSet<String>,
    /// Whether the header of the record that is being read could not be parsed.
    is_headless: bool,
    /// In a vendor's dialect, the names that the source defines.
    own_names: Option<HashSet<String>>,
    /// In a dialect that has screens, the names of the items so far.
    items: Option<HashSet<String>>,
    has_windows: bool,
    /// The level of the GRAPHICAL screen entry that is being read.
    graphical: Option<u32>,
    diagnostics: &'d mut Vec<Diagnostic>,
}

/// The programs in `tokens`, each before those that it contains.
pub fn outline<'a>(
    tokens: &'a [Token],
    profile: &crate::dialect::Profile,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<ProgramText<'a>> {
    let mut reader = Reader {
        programs: Vec::new(),
        open: Vec::new(),
        part: Part::Identification,
        next_start: None,
        is_function: false,
        declared: HashSet::new(),
        is_headless: false,
        items: profile.has_screens().then(HashSet::new),
        graphical: None,
        has_windows: profile.screens.has_windows,
        own_names: profile.extensions.enabled.then(|| super::platform::own_names(tokens)),
        diagnostics,
    };
    let (mut start, mut previous) = (0, 0);
    for index in 0..=tokens.len() {
        let period = tokens.get(index).filter(|token| token.kind == TokenKind::Period);
        let at_period = period.is_some() || index == tokens.len();
        let piece = &tokens[start..index];
        if !piece.is_empty() {
            if !at_period {
                let missing = pieces::missing_period(piece, &tokens[index..], reader.part, &reader.declared);
                let Some(diagnostic) = missing else { continue };
                reader.diagnostics.extend(diagnostic);
            }
            reader.read(piece, start, Surroundings { previous: &tokens[previous..start], period });
            (previous, start) = (start, index);
        }
        start += usize::from(at_period);
    }
    reader.finish(tokens)
}

/// The first words of the headers, and the parts that they start.
const HEADERS: [(&str, Part); 25] = [
    ("IDENTIFICATION", Part::Identification),
    ("ID", Part::Identification),
    ("PROGRAM-ID", Part::ProgramId),
    ("FUNCTION-ID", Part::ProgramId),
    ("ENVIRONMENT", Part::Environment),
    ("CONFIGURATION", Part::Environment),
    ("INPUT-OUTPUT", Part::Environment),
    ("SOURCE-COMPUTER", Part::Computer),
    ("OBJECT-COMPUTER", Part::Computer),
    ("SPECIAL-NAMES", Part::SpecialNames),
    ("FIGURATIVE-CONSTANTS", Part::SpecialNames),
    ("REPOSITORY", Part::Repository),
    ("FILE-CONTROL", Part::FileControl),
    ("I-O-CONTROL", Part::IoControl),
    ("DATA", Part::Data),
    ("FILE", Part::File),
    ("DATA-BASE", Part::DataBase),
    ("WORKING-STORAGE", Part::WorkingStorage),
    ("SHARED-STORAGE", Part::WorkingStorage),
    ("LOCAL-STORAGE", Part::LocalStorage),
    ("LINKAGE", Part::Linkage),
    ("COMMUNICATION", Part::Communication),
    ("REPORT", Part::Report),
    ("SCREEN", Part::Screen),
    ("PROCEDURE", Part::Procedure),
];

/// Whether an entry is at level 78 or 88.
fn is_constant(entry: &[Token]) -> bool {
    matches!(&*entry[0].text, "78" | "88")
}

fn part_of(word: &str) -> Option<Part> {
    HEADERS.iter().find(|header| header.0 == word).map(|header| header.1)
}

impl<'a> Reader<'a, '_> {
    fn read(&mut self, tokens: &'a [Token], start: usize, around: Surroundings<'_>) {
        if self.part == Part::Screen && self.is_graphical(tokens) {
            return;
        }
        let mut marked = Marked::new(tokens, start);
        match &mut self.items {
            Some(items) if self.part == Part::Procedure || self.part == Part::Screen && !is_constant(tokens) => {
                let places = screen_words::find(tokens, self.part, items);
                if self.part == Part::Screen && !places.contains(&1) {
                    screen_words::note_names(tokens, items);
                }
                marked = marked.reserving(&places);
            }
            Some(items) => screen_words::note_names(tokens, items),
            None => {}
        }
        if self.part != Part::Procedure {
            let names = tokens.iter().filter(|token| token.kind == TokenKind::Name);
            self.declared.extend(names.map(|token| token.text.to_ascii_uppercase()));
        }
        if let Some(own_names) = &self.own_names {
            if let Some(error) = super::platform::refusal(tokens, self.part, own_names, self.has_windows) {
                self.diagnostics.push(error);
                self.doubt(&tokens[0]);
                return self.lose(tokens);
            }
            // The headers of these parts may be left out.
            self.part = match marked.word(0) {
                "SELECT" => self.part.max(Part::FileControl),
                "FD" | "SD" => self.part.max(Part::File),
                "#" if self.part < Part::File && self.part != Part::ProgramId && tokens.len() > 1 => {
                    Part::WorkingStorage
                }
                _ => self.part,
            };
        }
        if let Some(error) = marked.check_depth() {
            self.diagnostics.push(error);
            return self.lose(tokens);
        }
        if let Some(mut nodes) = marked.parse(Rule::header) {
            return nodes.pop().into_iter().for_each(|node| self.header(node));
        }
        let nodes = match marked.parse(self.rule(tokens)).filter(|_| marked.word(1) != "DIVISION") {
            Some(nodes) => Some(nodes),
            None => self.recover(marked, around),
        };
        match nodes {
            Some(nodes) => nodes.into_iter().for_each(|node| self.add(node)),
            None => self.lose(tokens),
        }
    }

    /// Whether a screen entry is one that a text terminal leaves out. A whole screen stays, empty.
    fn is_graphical(&mut self, entry: &[Token]) -> bool {
        let Some(level) = entry[0].text.parse().ok().filter(|&level| level != 78) else { return false };
        let is_name = self.items.as_ref().is_none_or(|items| items.contains("GRAPHICAL"));
        let says_so = !is_name && entry.iter().any(|token| token.text.eq_ignore_ascii_case("GRAPHICAL"));
        self.graphical = self.graphical.filter(|&outer| outer < level).or(says_so.then_some(level));
        self.graphical.is_some() && level > 1
    }

    /// Reports a piece that does not parse, and gives what can be saved of it.
    fn recover(&mut self, marked: Marked<'a>, around: Surroundings<'_>) -> Option<Vec<Node<'a>>> {
        let header = self.meant_header(&marked);
        // Without a PROGRAM-ID, the rest of the text would give one error a line.
        let is_quiet = self.open.is_empty() && self.diagnostics.iter().any(Diagnostic::is_error);
        let rule =
            if header.is_some() || marked.word(1) == "DIVISION" { Rule::header } else { self.rule(marked.tokens) };
        self.part = header.unwrap_or(self.part);
        if is_quiet {
            return None;
        }
        if rule == Rule::procedure_entry {
            self.lose(&marked.tokens[..1]);
            return recover::sentence(marked, around, self.diagnostics);
        }
        if header.is_none()
            && !self.open.is_empty()
            && let Some(nodes) = self.after_missing_header(&marked)
        {
            return Some(nodes);
        }
        let stop = marked.stop(rule)?;
        self.diagnostics.push(marked.explain(rule, &stop, around).diagnostic);
        self.doubt(&marked.tokens[0]);
        None
    }

    /// The part that the words were meant to start, if they look like a header.
    fn meant_header(&self, marked: &Marked<'_>) -> Option<Part> {
        let first = marked.word(0).trim_start_matches('@');
        let is_short = marked.tokens.len() <= 2 && self.part != Part::Procedure;
        if !is_short && marked.word(1) != "DIVISION" && first != "PROCEDURE" {
            return part_of(first).filter(|_| marked.word(1) == "SECTION");
        }
        part_of(first).or_else(|| part_of(nearest(first, HEADERS.iter().map(|header| header.0))?))
    }

    /// Parses a piece that belongs in a later part, and goes on as if that part's header had been written.
    fn after_missing_header(&mut self, marked: &Marked<'a>) -> Option<Vec<Node<'a>>> {
        let (part, rule, header) = match marked.word(0) {
            "SELECT" => (Part::FileControl, Rule::file_control_entry, "FILE-CONTROL"),
            "FD" | "SD" => (Part::File, Rule::data_division_entry, "FILE SECTION"),
            "#" => (Part::WorkingStorage, Rule::data_division_entry, "WORKING-STORAGE SECTION"),
            _ if marked.starts_statement(0) => (Part::Procedure, Rule::procedure_entry, "PROCEDURE DIVISION"),
            _ => return None,
        };
        let nodes = marked.parse(rule).filter(|_| self.part < part)?;
        self.part = part;
        let message = format!("the header `{header}.` is missing before this");
        self.diagnostics.push(Diagnostic::error(marked.tokens[0].span, message));
        Some(nodes)
    }

    /// Notes that a data entry which starts with `first` is lost, so that those around it will not fit together.
    fn doubt(&mut self, first: &Token) {
        let Some(&index) = self.open.last().filter(|_| self.part > Part::Data) else { return };
        let program = &mut self.programs[index];
        program.doubtful.extend(program.entries.last().map(|entry| entry.node.span()));
        self.is_headless |= first.kind != TokenKind::Number || first.text.parse() == Ok(1);
    }

    fn rule(&self, tokens: &[Token]) -> Rule {
        match self.part {
            Part::Identification => Rule::identification_entry,
            Part::Environment | Part::Data => Rule::header,
            Part::Screen if is_constant(tokens) => Rule::data_division_entry,
            Part::Screen => Rule::screen_section_entry,
            Part::ProgramId => Rule::program_id_entry,
            Part::Computer => Rule::computer_entry,
            Part::SpecialNames => Rule::special_names_entry,
            Part::Repository => Rule::repository_entry,
            Part::FileControl => Rule::file_control_entry,
            Part::IoControl => Rule::i_o_control_entry,
            Part::Report => Rule::report_section_entry,
            Part::DataBase => Rule::data_base_entry,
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
        let Some(part) = part_of(&node.word()) else { return self.end_program(&node) };
        let division = |part: Part| {
            [Part::Environment, Part::Data, Part::Procedure].iter().filter(|&&first| part >= first).count()
        };
        self.is_function = node.word() == "FUNCTION-ID";
        if part > Part::ProgramId
            && (division(part) < division(self.part)
                || self.part == Part::Procedure
                || part > Part::Data
                    && part <= self.part
                    && self.part != Part::Communication
                    && self.own_names.is_none())
        {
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
            if self.open.len() == MAX_NESTED_PROGRAMS {
                let message = format!("programs may nest at most {MAX_NESTED_PROGRAMS} deep; is END PROGRAM missing?");
                self.diagnostics.push(Diagnostic::error(node.span(), message));
            }
            let parent = parent.filter(|_| self.open.len() < MAX_NESTED_PROGRAMS);
            self.open.push(self.programs.len());
            self.programs.push(ProgramText {
                start,
                end: node.end(),
                id: node,
                is_function: self.is_function,
                parent,
                entries: Vec::new(),
                lost_names: Vec::new(),
                doubtful: Vec::new(),
            });
            self.part = Part::Identification;
        } else if let Some(&index) = self.open.last() {
            let has_level = self.part < Part::Procedure && node.tokens[0].kind == TokenKind::Number;
            if self.is_headless && has_level {
                self.programs[index].doubtful.push(node.span());
            }
            self.is_headless &= has_level && node.text().parse() != Ok(1);
            self.programs[index].end = node.end();
            self.programs[index].entries.push(Entry { part: self.part, node });
        } else if !self.diagnostics.iter().any(Diagnostic::is_error) {
            self.diagnostics.push(Diagnostic::error(node.span(), "a PROGRAM-ID must come before this"));
        }
    }

    fn end_program(&mut self, node: &Node<'a>) {
        let name = node.first();
        self.part = Part::Identification;
        let ended = self.open.pop().map(|index| &self.programs[index]);
        if let Some(ended) = ended.filter(|ended| ended.is_function != node.has("FUNCTION")) {
            let message =
                if ended.is_function { "a function ends with END FUNCTION" } else { "a program ends with END PROGRAM" };
            self.diagnostics
                .push(Diagnostic::error(node.span(), message).with_related(ended.id.span(), "it starts here"));
        }
        match ended.map(|ended| &ended.id) {
            Some(id) if id.bytes().trim_ascii().eq_ignore_ascii_case(name.bytes().trim_ascii()) => {}
            Some(id) => {
                let message = format!("END PROGRAM names `{}`, but the program is `{}`", name.text(), id.text());
                self.diagnostics
                    .push(Diagnostic::error(name.span(), message).with_related(id.span(), "it starts here"));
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
        if let (&[only], Some(last)) = (&self.open[..], tokens.last())
            && self.programs[only].is_function
        {
            let end = Span { line: last.span.line + 1, column: 1, width: 0, ..last.span };
            let error = Diagnostic::error(end, "the source ends without END FUNCTION");
            self.diagnostics.push(error.with_related(self.programs[only].id.span(), "the function starts here"));
        }
        if let ([], Some(last), false) =
            (&self.programs[..], tokens.last(), self.diagnostics.iter().any(Diagnostic::is_error))
        {
            self.diagnostics.push(Diagnostic::error(last.span, "the source has no PROGRAM-ID"));
        }
        self.programs
    }
}
