//! Parsing one entry or sentence.

use pest::Parser;
use pest::iterators::Pairs;

use super::{Grammar, Node, Rule};
use crate::diagnostic::Diagnostic;
use crate::source::{Token, TokenKind};

/// How deeply statements or parentheses may nest. Each level takes stack in every later stage, and in rustc.
const MAX_NESTING: usize = 256;

/// The verbs that a misspelt word is compared with.
const VERBS: &str = "\
    ACCEPT ADD CALL CLOSE COMPUTE CONTINUE DELETE DISPLAY DIVIDE EVALUATE EXIT GOBACK INITIALIZE INSPECT MOVE MULTIPLY \
    OPEN PERFORM READ RELEASE RETURN REWRITE SEARCH SET SORT START STOP STRING SUBTRACT UNSTRING WRITE";

/// Words as the grammar reads them: see `words.pest`.
pub(super) struct Marked<'a> {
    tokens: &'a [Token],
    /// The index of the first word in its source.
    start: usize,
    text: String,
    /// Where each word starts in `text`.
    offsets: Vec<usize>,
}

impl<'a> Marked<'a> {
    pub(super) fn new(tokens: &'a [Token], start: usize) -> Self {
        let (mut text, mut offsets) = (String::new(), Vec::with_capacity(tokens.len()));
        for token in tokens {
            offsets.push(text.len());
            let (mark, word) = match token.kind {
                TokenKind::Symbol if token.after_comma && ["(", "+", "-"].contains(&&*token.text) => {
                    (",", &*token.text)
                }
                TokenKind::Keyword | TokenKind::Symbol | TokenKind::Period => ("", &*token.text),
                TokenKind::Name => ("@", &*token.text),
                TokenKind::Number => ("#", ""),
                TokenKind::Text(_) => ("'", ""),
                TokenKind::Picture => ("%", ""),
                TokenKind::Exec => ("!", ""),
            };
            text.extend([mark, word, " "]);
        }
        text.make_ascii_uppercase();
        Self { tokens, start, text, offsets }
    }

    pub(super) fn try_parse(&self, rule: Rule) -> Option<Vec<Node<'a>>> {
        Grammar::parse(rule, &self.text).ok().map(|pairs| self.nodes(pairs))
    }

    pub(super) fn parse(&self, rule: Rule) -> Result<Vec<Node<'a>>, Diagnostic> {
        if let Some(token) = too_deep(self.tokens) {
            return Err(Diagnostic::error(token.span, format!("this is nested more than {MAX_NESTING} levels deep")));
        }
        self.try_parse(rule).ok_or_else(|| self.explain(rule))
    }

    fn nodes(&self, pairs: Pairs<'_, Rule>) -> Vec<Node<'a>> {
        let covering = pairs.filter(|pair| !pair.as_str().is_empty());
        let nodes = covering.map(|pair| {
            let (from, to) = (self.index_at(pair.as_span().start()), self.index_at(pair.as_span().end()));
            let (rule, tokens) = (pair.as_rule(), &self.tokens[from..to]);
            Node { rule, start: self.start + from, tokens, children: self.nodes(pair.into_inner()) }
        });
        nodes.collect()
    }

    fn index_at(&self, offset: usize) -> usize {
        self.offsets.partition_point(|&start| start < offset)
    }

    /// A better message for the commonest slips, given that the grammar stopped at the word `index`.
    fn advice(&self, rule: Rule, index: usize) -> Option<Diagnostic> {
        let (first, stop) = (&self.tokens[0], self.tokens.get(index));
        let count = |word: &str| self.tokens.iter().filter(|token| token.text == word).count();
        let starts_line = index > 0 && stop.is_some_and(|token| token.span.line != self.tokens[index - 1].span.line);
        if rule == Rule::data_division_entry && starts_line && stop?.kind == TokenKind::Number {
            return Some(Diagnostic::error(self.tokens[index - 1].span, "a period is missing after this"));
        }
        if rule != Rule::procedure_entry {
            return None;
        }
        if index == 1 && first.kind == TokenKind::Name {
            let error = Diagnostic::error(first.span, format!("`{}` is not a verb", first.text));
            let verbs = VERBS
                .split_whitespace()
                .filter(|verb| strsim::osa_distance(verb, &first.text.to_ascii_uppercase()) == 1);
            return Some(error.with_help(
                verbs.min().map_or("if it names a paragraph, a period must follow it".into(), |verb| {
                    format!("did you mean `{verb}`?")
                }),
            ));
        }
        let is_inline = |pair: &&[Token]| pair[0].text == "PERFORM" && pair[1].kind == TokenKind::Keyword;
        let mut unended = self.tokens.windows(2).filter(is_inline).skip(count("END-PERFORM"));
        unended
            .next()
            .filter(|_| stop.is_none())
            .map(|pair| Diagnostic::error(pair[0].span, "this PERFORM has no END-PERFORM"))
    }

    /// Parses again, more slowly, to learn how far the grammar got and what it would have taken there.
    fn explain(&self, rule: Rule) -> Diagnostic {
        pest::set_error_detail(true);
        let attempts = Grammar::parse(rule, &self.text).err().and_then(|error| error.parse_attempts());
        let offset = attempts.as_ref().map_or(0, |attempts| attempts.max_position);
        let mut expected: Vec<String> =
            attempts.iter().flat_map(|it| it.expected_tokens()).map(|it| describe(&it.to_string())).collect();
        expected.sort();
        expected.dedup();
        let index = self.index_at(offset + 1).saturating_sub(usize::from(offset < self.text.len()));
        let error = match self.tokens.get(index) {
            Some(token) if token.kind == TokenKind::Keyword && expected.iter().any(|it| it == "a name") => {
                Diagnostic::error(token.span, format!("unexpected reserved word `{}`", token.text))
            }
            Some(token) => Diagnostic::error(token.span, format!("unexpected `{}`", token.text)),
            None => {
                let last = &self.tokens[self.tokens.len() - 1];
                Diagnostic::error(last.span, format!("something is missing after `{}`", last.text))
            }
        };
        if let Some(advice) = self.advice(rule, index) {
            return advice;
        }
        match expected.split_last() {
            Some((only, [])) => error.with_help(format!("expected {only}")),
            Some((last, others)) if others.len() < 8 => {
                error.with_help(format!("expected {} or {last}", others.join(", ")))
            }
            _ if self.tokens.get(index).is_some_and(|token| token.in_area_a) => {
                error.with_help("a period may be missing before it")
            }
            _ => error,
        }
    }
}

fn describe(marked: &str) -> String {
    match marked.trim() {
        "@" => "a name".into(),
        "#" => "a number".into(),
        "'" => "a literal".into(),
        "%" => "a PICTURE string".into(),
        word => format!("`{}`", word.trim_start_matches(['@', ','])),
    }
}

/// The word at which nesting passes the limit. `ELSE IF` does not nest, as later stages see it as one statement.
fn too_deep(tokens: &[Token]) -> Option<&Token> {
    const MAX_BRANCHES: usize = 20_000;
    let word = |index: Option<usize>| {
        let token = index.and_then(|index| tokens.get(index));
        token.filter(|token| matches!(token.kind, TokenKind::Keyword | TokenKind::Symbol)).map(|token| &*token.text)
    };
    let (mut depth, mut branches) = (0usize, 0usize);
    tokens.iter().enumerate().find_map(|(index, token)| {
        let before = word(index.checked_sub(1));
        let is_inline = word(Some(index + 1)).is_some() || word(Some(index + 2)) == Some("TIMES");
        match word(Some(index))? {
            "IF" if before == Some("ELSE") => branches += 1,
            "ERROR" | "OVERFLOW" | "EXCEPTION" | "END" | "INVALID" => branches += 1,
            "PERFORM" if is_inline && before != Some("EXIT") => depth += 1,
            "IF" | "EVALUATE" | "SEARCH" | "(" => depth += 1,
            "END-IF" | "END-EVALUATE" | "END-SEARCH" | "END-PERFORM" | ")" => depth = depth.saturating_sub(1),
            _ => {}
        }
        (depth > MAX_NESTING || branches > MAX_BRANCHES).then_some(token)
    })
}
