//! Keeps a program that lacks some of its text from being blamed for what follows from that.

use super::{Part, ProgramText};
use crate::source::{SourceMap, Span, Token, TokenKind};

/// How the names start that the preprocessors of CICS and DL/I declare.
const SUPPLIED: [(&str, &[&str]); 2] = [("CICS", &["DFH", "EIB"]), ("DLI", &["DIB"])];

/// A missing copybook may declare any name, and may hold the rest of the entry before it.
pub fn allow_for_gaps(programs: &mut [ProgramText<'_>], tokens: &[Token], map: &SourceMap) {
    let own = tokens.first().map(|token| map.outermost(token.span.file));
    let gaps: Vec<Span> =
        map.missing_copybooks().iter().map(|it| it.0).filter(|&gap| Some(map.outermost(gap.file)) == own).collect();
    for program in programs {
        let words = tokens.get(program.start..program.end).unwrap_or_default();
        let blocks = || words.iter().filter(|word| matches!(word.kind, TokenKind::Exec(_)));
        let supplied = SUPPLIED.iter().filter(|it| blocks().any(|block| block.text.eq_ignore_ascii_case(it.0)));
        let starts: Vec<&str> = supplied.flat_map(|it| it.1.iter().copied()).chain(gaps.first().map(|_| "")).collect();
        if starts.is_empty() {
            continue;
        }
        let names = words.iter().filter(|word| word.kind == TokenKind::Name).map(|word| word.text.to_ascii_uppercase());
        program.lost_names.extend(names.filter(|name| starts.iter().any(|start| name.starts_with(start))));
        for gap in &gaps {
            let is_before = |span: Span| span.file == gap.file && span.line <= gap.line;
            let before = program.entries.iter().rfind(|entry| is_before(entry.node.span()));
            program
                .doubtful
                .extend(before.filter(|entry| entry.part != Part::Procedure).map(|entry| entry.node.span()));
        }
    }
}
