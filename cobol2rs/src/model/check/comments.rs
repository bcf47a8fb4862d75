//! Hands each comment to the entry or statement that it stands beside.

use crate::source::{Comment, Token, TokenKind};
use crate::syntax::{Node, Rule};

#[derive(Default)]
pub(super) struct Comments<'a> {
    tokens: &'a [Token],
    /// The first word whose comments have not been handed out.
    next: usize,
    /// The first word whose trailing comments have not: those belong to the line before it.
    next_trailing: usize,
}

impl<'a> Comments<'a> {
    pub(super) fn new(tokens: &'a [Token], start: usize) -> Self {
        Self { tokens, next: start, next_trailing: start }
    }

    /// The comments before and among the words of `node`, up to the first statement within it.
    pub(super) fn of(&mut self, node: &Node<'_>) -> Vec<Comment> {
        let mut comments = self.until(node.start + 1);
        let within = self.until(first_statement(node).unwrap_or(node.end()));
        comments.extend(within.into_iter().filter(|comment| *comment != Comment::Blank));
        comments
    }

    /// The comments that are left before the word at `end`, apart from the lines just above it.
    pub(super) fn until(&mut self, end: usize) -> Vec<Comment> {
        let past_period = self.tokens.get(end).is_some_and(|token| token.kind == TokenKind::Period);
        let trailing_end = (end + 1 + usize::from(past_period)).min(self.tokens.len());
        let mut comments = Vec::new();
        for index in self.next..trailing_end {
            let is_due = |comment: &&Comment| match comment {
                Comment::Trailing(_) => index >= self.next_trailing,
                Comment::Line(_) | Comment::Blank => index < end,
            };
            comments.extend(self.tokens[index].comments.iter().filter(is_due).cloned());
        }
        self.next = self.next.max(end);
        self.next_trailing = self.next_trailing.max(trailing_end);
        comments
    }
}

fn first_statement(node: &Node<'_>) -> Option<usize> {
    let starts_branch = |child: &Node<'_>| matches!(child.rule, Rule::statements | Rule::case | Rule::search_case);
    node.children.iter().find_map(|child| if starts_branch(child) { Some(child.start) } else { first_statement(child) })
}
