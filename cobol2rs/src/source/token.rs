//! The words that the source stage hands to the parser.

use super::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A word that the dialect reserves.
    Keyword,
    /// Any other word.
    Name,
    /// A numeric literal. Its text has an optional sign, digits, and `.` as the decimal point. It keeps an exponent
    /// after `E` only if the number has too many digits to be written out.
    Number,
    /// An alphanumeric literal, with the bytes that it stands for.
    Text(Vec<u8>),
    /// The character string of a PICTURE clause.
    Picture,
    /// One of `( ) : + - * / ** = < > <= >= <> &`.
    Symbol,
    /// The separator period.
    Period,
    /// A whole `EXEC ... END-EXEC` block. Its text is the word after EXEC, and it holds the words after that.
    Exec(Vec<EmbeddedWord>),
}

/// A word, literal or single other character of an EXEC block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EmbeddedWord {
    pub text: String,
    pub span: Span,
    /// Whether no space parts it from the word before.
    pub touches: bool,
}

/// What the author wrote between two words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Comment {
    /// A whole line, without its indicator.
    Line(String),
    /// A comment at the end of the line that holds the previous word.
    Trailing(String),
    /// An empty line.
    Blank,
}

/// The rules that directives have set for the words after them. `None` leaves a rule to the dialect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Directed {
    /// Whether a subscript may reach past its table, into the rest of the record.
    pub unchecked_subscripts: bool,
    /// Whether reference modification may reach past its item, into the rest of the record.
    pub unchecked_parts: bool,
    /// Whether reference modification of length 0 is an error.
    pub refuses_empty_parts: bool,
    /// Whether the word after ASSIGN is the file's own name, and not that of a data item.
    pub external_assign: Option<bool>,
    /// Whether DECIMAL-POINT IS COMMA applies to XML GENERATE.
    pub decimal_comma_in_xml: Option<bool>,
    /// Whether DECIMAL-POINT IS COMMA applies to JSON GENERATE.
    pub decimal_comma_in_json: Option<bool>,
    /// Whether BINARY and COMP are cut to their PICTURE: TRUNC.
    pub binary_truncate: Option<bool>,
    /// Whether a warning counts as an error: WARNFATAL.
    pub fatal_warnings: bool,
    /// Whether warnings are left out: WARNSUPR.
    pub hidden_warnings: bool,
    /// Whether words that COBOL-74 lacks get a warning: a FEDLEVEL below 5.
    pub warns_of_extensions: bool,
    /// NUMPROC.
    pub signs: Option<cobol_picture::Signs>,
    /// ARITH.
    pub precision: Option<crate::dialect::Precision>,
    /// Whether QUOTE is an apostrophe: APOST.
    pub quote_is_apostrophe: bool,
    /// Whether binary items take whole words, and SYNCHRONIZED aligns them: IBMCOMP.
    pub word_storage: bool,
    /// What fills storage that has no VALUE: DEFAULTBYTE.
    pub default_byte: Option<u8>,
    /// Whether a file is OPTIONAL unless it says otherwise.
    pub optional_files: bool,
    /// Whether WHEN-COMPILED and conditions follow OS/VS COBOL.
    pub osvs: bool,
    /// Whether the register CURRENT-DATE starts with the day.
    pub day_first: bool,
    /// Whether RETURN-CODE takes two bytes: RTNCODE-SIZE and XOPEN.
    pub short_return_code: Option<bool>,
    /// Whether the end of any running PERFORM ends it: STICKY-PERFORM.
    pub sticky_perform: bool,
    /// Whether `H"41"` is characters: `$ACUCOBOL`.
    pub h_is_text: bool,
}

impl Directed {
    /// The rules before any directive.
    pub(super) fn initial(profile: &crate::dialect::Profile) -> Self {
        let unchecked = profile.checks == crate::dialect::Checks::None;
        Self { unchecked_subscripts: unchecked, unchecked_parts: unchecked, ..Self::default() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    /// As written, but for [`TokenKind::Keyword`], which is in upper case.
    pub text: String,
    pub span: Span,
    /// Whether a separator comma or semicolon stands just before it.
    pub after_comma: bool,
    /// Whether it is the first word of its line and starts in area A of fixed format.
    pub in_area_a: bool,
    pub directed: Directed,
    /// The comments between the previous word and this one.
    pub comments: Vec<Comment>,
}
