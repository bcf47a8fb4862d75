//! Bytes to words: encoding, reference format, directives, COPY and REPLACE.

mod token;

pub use token::{Comment, FileId, Span, Token, TokenKind};
