//! `XML PARSE`.

use xmlparser::{ElementEnd, Token, Tokenizer};

use crate::{Alphanumeric, TextBuf};

/// `XML-CODE` for a document that is not well formed.
const MALFORMED: i64 = 1;

/// The events of an XML document, as `XML-EVENT` names them. It reads no DTD, and so no other file.
#[derive(Debug)]
pub struct XmlReader {
    events: std::vec::IntoIter<(&'static str, String)>,
    current: (&'static str, String),
}

impl XmlReader {
    /// Reads `text`, which is UTF-8. Where it stops being XML, the last event is `EXCEPTION`.
    pub fn new(text: impl Alphanumeric) -> Self {
        let mut events = vec![("START-OF-DOCUMENT", String::new())];
        let outcome = str::from_utf8(text.characters()).ok().and_then(|text| read(text, &mut events));
        events.push((outcome.map_or("EXCEPTION", |()| "END-OF-DOCUMENT"), String::new()));
        Self { events: events.into_iter(), current: ("", String::new()) }
    }

    /// Goes to the next event, if there is one.
    pub fn advance(&mut self) -> bool {
        self.events.next().map(|event| self.current = event).is_some()
    }

    /// `XML-EVENT`.
    pub fn event(&self) -> TextBuf {
        self.current.0.into()
    }

    /// `XML-TEXT`, with its references replaced.
    pub fn text(&self) -> TextBuf {
        self.current.1.as_str().into()
    }

    /// `XML-CODE`: 1 for the event `EXCEPTION`, and else zero.
    pub fn code(&self) -> i64 {
        if self.current.0 == "EXCEPTION" { MALFORMED } else { 0 }
    }
}

fn read(text: &str, events: &mut Vec<(&'static str, String)>) -> Option<()> {
    let qualified =
        |prefix: &str, local: &str| if prefix.is_empty() { local.into() } else { format!("{prefix}:{local}") };
    let (mut open, mut has_root): (Vec<String>, bool) = (Vec::new(), false);
    for token in Tokenizer::from(text) {
        let mut event = |name: &'static str, text: &str| events.push((name, text.into()));
        match token.ok()? {
            Token::Declaration { version, encoding, standalone, .. } => {
                event("VERSION-INFORMATION", &version);
                encoding.inspect(|encoding| event("ENCODING-DECLARATION", encoding));
                standalone.inspect(|&yes| event("STANDALONE-DECLARATION", if yes { "yes" } else { "no" }));
            }
            Token::ProcessingInstruction { target, content, .. } => {
                event("PROCESSING-INSTRUCTION-TARGET", &target);
                event("PROCESSING-INSTRUCTION-DATA", content.as_deref().unwrap_or(""));
            }
            Token::Comment { text, .. } => event("COMMENT", &text),
            Token::DtdStart { name, .. } | Token::EmptyDtd { name, .. } => event("DOCUMENT-TYPE-DECLARATION", &name),
            Token::EntityDeclaration { .. }
            | Token::DtdEnd { .. }
            | Token::ElementEnd { end: ElementEnd::Open, .. } => {}
            Token::ElementStart { prefix, local, .. } => {
                has_root = true;
                open.push(qualified(&prefix, &local));
                event("START-OF-ELEMENT", open.last()?);
            }
            Token::Attribute { prefix, local, value, .. } => {
                event("ATTRIBUTE-NAME", &qualified(&prefix, &local));
                event("ATTRIBUTE-CHARACTERS", &unescaped(&value)?);
            }
            Token::ElementEnd { end: ElementEnd::Close(prefix, local), .. } => {
                event("END-OF-ELEMENT", &open.pop().filter(|name| *name == qualified(&prefix, &local))?);
            }
            Token::ElementEnd { end: ElementEnd::Empty, .. } => event("END-OF-ELEMENT", &open.pop()?),
            Token::Text { text } => event("CONTENT-CHARACTERS", &unescaped(&text)?),
            Token::Cdata { text, .. } => {
                event("START-OF-CDATA-SECTION", "");
                event("CONTENT-CHARACTERS", &text);
                event("END-OF-CDATA-SECTION", "");
            }
        }
    }
    (has_root && open.is_empty()).then_some(())
}

fn unescaped(text: &str) -> Option<String> {
    let mut pieces = text.split('&');
    let mut plain = pieces.next()?.to_string();
    for piece in pieces {
        let (reference, rest) = piece.split_once(';')?;
        plain.push(match reference {
            "amp" => '&',
            "lt" => '<',
            "gt" => '>',
            "quot" => '"',
            "apos" => '\'',
            _ => match reference.strip_prefix("#x") {
                Some(hexadecimal) => char::from_u32(u32::from_str_radix(hexadecimal, 16).ok()?)?,
                None => char::from_u32(reference.strip_prefix('#')?.parse().ok()?)?,
            },
        });
        plain += rest;
    }
    Some(plain)
}
