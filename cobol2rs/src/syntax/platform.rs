//! What a vendor's dialect has that is bound to its platform, and what has no translation yet.
//!
//! These are known by their first words, since nothing after those is needed to say why they are refused.

use std::collections::HashSet;

use super::Part;
use crate::diagnostic::Diagnostic;
use crate::source::{Token, TokenKind};

const CONTROLS: &str = "LABEL|ENTRY-FIELD|PUSH-BUTTON|CHECK-BOX|RADIO-BUTTON|SCROLL-BAR|LIST-BOX|COMBO-BOX|FRAME|\
    TAB-CONTROL|BAR|GRID|BITMAP|TREE-VIEW|WEB-BROWSER|ACTIVE-X|STATUS-BAR|DATE-ENTRY|SLIDER|TOOL-BAR|MENU|OBJECT";

/// Features of one kind. In a pattern, `|` parts choices, `_` is any word, `"` a literal, `dll` the name of one and `*` a graphical control.
struct Kind {
    reason: &'static str,
    advice: &'static str,
    /// Before the Procedure Division.
    clauses: &'static [&'static str],
    statements: &'static [&'static str],
}

/// What only some dialects can show on a text terminal.
const WINDOWS: Kind = Kind {
    clauses: &["HANDLE OF WINDOW|SUBWINDOW", "SCREEN CONTROL"],
    statements: &[
        "MODIFY|INQUIRE|DESTROY",
        "DISPLAY|CLOSE WINDOW|SUBWINDOW|FLOATING",
        "DISPLAY INITIAL|STANDARD|INDEPENDENT|MESSAGE",
        "FROM WINDOW",
    ],
    ..KINDS[0]
};

const KINDS: &[Kind] = &[
    Kind {
        reason: "cannot be translated: it belongs to a graphical user interface",
        advice: "keep the logic in a program that takes parameters, and call it from a new front end",
        clauses: &[
            "HANDLE OF FONT|MENU|LAYOUT-MANAGER",
            "HANDLE OF *",
            "USAGE WINDOW",
            "EVENT|CHART STATUS",
            "EVENT PROCEDURE",
            "PIXEL|PIXELS|CLINE|CCOL|EVENT-LIST|AX-EVENT-LIST|FONT|EVENT",
        ],
        statements: &[
            "DISPLAY *",
            "ACCEPT EVENT",
            "ACCEPT _ FROM STANDARD OBJECT",
            "MODIFY|INQUIRE|DESTROY CONTROL",
            "BUILD|SHOW|HIDE",
            "DESTROY ALL",
            "MODIFY|INQUIRE _ VALUE|ENABLED|VISIBLE|PROPERTY|STYLE|ACTION|COLOR",
            "EVENT PROCEDURE",
            "FROM FONT OBJECT",
            "LAYOUT-MANAGER|PIXEL|PIXELS|CLINE|CCOL|EVENT-LIST|AX-EVENT-LIST|FONT",
            "POP-UP MENU",
            "DISPLAY INPUT BOX",
            "ACCEPT INPUT",
            "DISPLAY OUTPUT",
            "ACCEPT _ VALUE",
            "SET EXCEPTION",
            "TO HANDLE OF",
            "FUNCTION GUI",
            "FAC OF",
            "TO CONTAINER",
            "FROM CONTAINER",
            "DELETE _ FROM",
            "EVENT",
        ],
    },
    Kind {
        reason: "cannot be translated: it needs ActiveX, COM or .NET",
        advice: "CALL a program for this work, and write that program in Rust",
        clauses: &["HANDLE OF VARIANT", "HANDLE OF \""],
        statements: &[
            "CREATE",
            "DISPLAY \" NAMESPACE",
            "USE AFTER EXCEPTION ON OBJECT",
            "END-USE",
            "MODIFY|INQUIRE _ _ :",
            "MODIFY|INQUIRE ^",
            "CALL C$EXCEPINFO|C$GETEVENTDATA|C$SETEVENTDATA|C$GETEVENTPARAM|C$SETEVENTPARAM",
        ],
    },
    Kind {
        reason: "cannot be translated: objects rest on the vendor's class library or on Java",
        advice: "CALL a program for this work, and write that program in COBOL or in Rust",
        clauses: &[
            "CLASS-ID|METHOD-ID|INTERFACE-ID|CLASS-CONTROL|OBJECT-STORAGE",
            "OBJECT REFERENCE",
            "USAGE OBJECT|STRING",
            "JSTRING|JPACKED-DECIMAL|OBJECT-HASHTABLE|COMPONENT|GET-PROPERTY|SET-PROPERTY",
            "CLASS _ AS",
            "IS CLASS \"",
            "INITIAL CLASS",
            "INHERITS|IMPLEMENTS|PROPERTY",
            "OBJECT|STRING",
        ],
        statements: &[
            "INVOKE",
            "TRY",
            "METHOD-ID",
            "END CLASS|METHOD|OBJECT|FACTORY",
            "FUNCTION NATIVE",
            "JAVA",
            "SUPER|SELFCLASS",
            "INSTANCE OF",
            "FUNCTION EXCEPTION",
            "TO PROPERTY",
            "DELETE OBJECT",
            "_ : : _",
            "MOVE|TO|USING|RETURNING SELF",
            "IS CLASS",
            "SET \" OF",
            "SET _ TO \" OF",
            "MOVE _ AS",
        ],
    },
    Kind {
        reason: "cannot be translated: it needs the vendor's operating system or server",
        advice: "use a file, or CALL a program that you write in Rust",
        clauses: &[
            "SERVLETIN|SERVLETOUT|SERVLET-IN|SERVLET-OUT|SESSION-IN|SESSION-OUT|SESSIONIN|SESSIONOUT",
            "DATA-AREA|LOCAL-DATA|PIP-DATA|ATTRIBUTE-DATA|OPEN-FEEDBACK|I-O-FEEDBACK|CONTROL-AREA",
            "CONTROL AREA",
            "ORGANIZATION TRANSACTION",
            "ORGANIZATION IS TRANSACTION",
        ],
        statements: &[
            "CALL INTRINSIC",
            "CALL dll",
            "ACQUIRE|DROP",
            "READ|WRITE|REWRITE SUBFILE",
            "NEXT MODIFIED",
            "ROLLING",
            "READ _ NO DATA",
            "UPON|FROM SERVLETIN|SERVLETOUT|SERVLET-IN|SERVLET-OUT|SESSION-IN|SESSION-OUT|SESSIONIN|SESSIONOUT",
            "UPON|FROM DATA-AREA|LOCAL-DATA|PIP-DATA|ATTRIBUTE-DATA|OPEN-FEEDBACK|I-O-FEEDBACK",
            "ACCEPT|DISPLAY _ FOR \"",
            "DISPLAY _ WITH LOCK",
            "OF LIBRARY",
            "MEMORY SIZE",
        ],
    },
    Kind {
        reason: "cannot be translated: it replays the vendor's log of transactions, which is not written",
        advice: "remove the call: the next OPEN completes a COMMIT that a crash has cut short",
        clauses: &[],
        statements: &["CALL C$RECOVER"],
    },
    Kind {
        reason: "cannot be translated: the vendor's manual does not say what it does",
        advice: "write out what the program needs with ACCEPT, MOVE or INITIALIZE",
        clauses: &[],
        statements: &["DISPLAY AND READ", "SET SAME", "SET _ TO INITIALIZED"],
    },
    Kind {
        reason: "cannot be translated: the vendor's manual does not say what such a key is",
        advice: "give the split key a name in place of EXTERNAL",
        clauses: &["EXTERNAL ="],
        statements: &[],
    },
    Kind {
        reason: "cannot be translated: the codes of its operations are in a copybook of the vendor's",
        advice: "use XML PARSE and XML GENERATE, or CALL a program of another name that you write in Rust",
        clauses: &[],
        statements: &["CALL C$XML"],
    },
];

/// The names that a source gives to its items, files and procedures.
pub(super) fn own_names(tokens: &[Token]) -> HashSet<String> {
    let starts = tokens.windows(4).filter(|start| start[0].kind == TokenKind::Period);
    let names = starts.filter_map(|start| match (&start[1], &start[2]) {
        // In a screen entry, a literal or a position follows the type of a control.
        (_, name)
            if is_one_of(name, CONTROLS)
                && (matches!(start[3].kind, TokenKind::Text(_)) || is_one_of(&start[3], "LINE|COL|COLUMN|USING")) =>
        {
            None
        }
        (level, name) if level.kind == TokenKind::Number || is_one_of(level, "FD|SD|SELECT") => Some(name),
        (name, end) if end.kind == TokenKind::Period || end.text == "SECTION" => Some(name).filter(|_| {
            !name.text.ends_with("-ID") && !is_one_of(name, "CLASS-CONTROL|OBJECT-STORAGE|FIGURATIVE-CONSTANTS")
        }),
        _ => None,
    });
    names.filter(|name| name.kind == TokenKind::Name).map(|name| name.text.to_ascii_uppercase()).collect()
}

fn is_one_of(token: &Token, choices: &str) -> bool {
    choices.split('|').any(|choice| match &token.kind {
        TokenKind::Text(text) => choice.contains('$') && text.eq_ignore_ascii_case(choice.as_bytes()),
        _ => token.text.eq_ignore_ascii_case(choice),
    })
}

/// An error for the first such feature in an entry or a sentence.
pub(super) fn refusal(
    tokens: &[Token],
    part: Part,
    own_names: &HashSet<String>,
    has_windows: bool,
) -> Option<Diagnostic> {
    let fits = |token: &Token, pattern: &str| match pattern {
        "_" => true,
        "dll" => {
            matches!(&token.kind, TokenKind::Text(name) if name.trim_ascii().to_ascii_lowercase().ends_with(b".dll"))
        }
        "\"" => matches!(token.kind, TokenKind::Text(_)),
        _ => {
            is_one_of(token, if pattern == "*" { CONTROLS } else { pattern })
                && !own_names.contains(&token.text.to_ascii_uppercase())
        }
    };
    let end = tokens.iter().position(|token| token.kind == TokenKind::Keyword && token.text == "NOTE");
    (0..end.unwrap_or(tokens.len())).find_map(|at| {
        let rest = &tokens[at..];
        let (kind, length) = if part == Part::Screen
            && (1..=2).contains(&at)
            && fits(&rest[0], "*")
            && !(at == 1 && rest.get(1).is_some_and(|next| is_one_of(next, "PIC|PICTURE")))
        {
            (&KINDS[0], 1)
        } else if part == Part::Screen && fits(&rest[0], "OBJECT") {
            // Further on in an entry, it stands for TO.
            return None;
        } else if part == Part::Repository && rest[0].text == "CLASS" {
            (&KINDS[2], 1)
        } else {
            KINDS.iter().chain((!has_windows).then_some(&WINDOWS)).find_map(|kind| {
                let patterns = if part == Part::Procedure { kind.statements } else { kind.clauses };
                let matches = |pattern: &&&str| {
                    pattern.split(' ').enumerate().all(|(at, word)| rest.get(at).is_some_and(|token| fits(token, word)))
                };
                Some((kind, patterns.iter().find(matches)?.split(' ').count()))
            })?
        };
        let mut words: Vec<&str> = rest[..length].iter().map(|token| &*token.text).collect();
        words.splice(..0, matches!(rest[0].kind, TokenKind::Exec(_)).then_some("EXEC"));
        Some(Diagnostic::error(rest[0].span, format!("`{}` {}", words.join(" "), kind.reason)).with_help(kind.advice))
    })
}
