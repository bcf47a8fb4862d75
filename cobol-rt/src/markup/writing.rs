//! The text of a document.

use super::document::{Element, Kind, Placement};

pub(super) fn json(root: &Element) -> Vec<u8> {
    let mut out = Vec::new();
    if root.name.is_empty() {
        json_value(root, &mut out);
    } else {
        json_value(&Element { children: vec![root.clone()], ..Element::default() }, &mut out);
    }
    out
}

fn json_value(element: &Element, out: &mut Vec<u8>) {
    let brackets = match element.kind {
        Kind::Number => return out.extend(&element.value),
        Kind::Text => return json_string(&element.value, out),
        Kind::Group => b"{}",
        Kind::List => b"[]",
    };
    out.push(brackets[0]);
    for (index, child) in element.children.iter().enumerate() {
        out.extend((index > 0).then_some(b','));
        if element.kind == Kind::Group {
            json_string(&child.name, out);
            out.push(b':');
        }
        json_value(child, out);
    }
    out.push(brackets[1]);
}

fn json_string(text: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    for &byte in text {
        match byte {
            b'"' | b'\\' => out.extend([b'\\', byte]),
            b'\n' | b'\r' | b'\t' => out.extend(byte.escape_ascii()),
            ..b' ' => out.extend(format!("\\u{byte:04x}").bytes()),
            _ => out.push(byte),
        }
    }
    out.push(b'"');
}

pub(super) fn xml(root: &Element, has_declaration: bool, uri: &[u8], prefix: &[u8]) -> Vec<u8> {
    let prefix = if uri.is_empty() { &[] } else { prefix };
    let mut writer = Xml { out: Vec::new(), prefix };
    if has_declaration {
        writer.out.extend(b"<?xml version=\"1.0\"?>\n");
    }
    writer.element(root, uri);
    writer.out
}

fn is_illegal(value: &[u8]) -> bool {
    value.iter().any(|&byte| byte < b' ' && !b"\t\n\r".contains(&byte))
}

pub(super) fn needs_hexadecimal(element: &Element) -> bool {
    is_illegal(&element.value) || element.children.iter().any(needs_hexadecimal)
}

struct Xml<'a> {
    out: Vec<u8>,
    prefix: &'a [u8],
}

impl Xml<'_> {
    fn element(&mut self, element: &Element, uri: &[u8]) {
        if element.kind == Kind::List {
            return element.children.iter().for_each(|child| self.element(child, uri));
        }
        self.out.push(b'<');
        self.tag(element);
        if !uri.is_empty() {
            self.out.extend(if self.prefix.is_empty() { &b" xmlns"[..] } else { b" xmlns:" });
            self.escaped(self.prefix);
            self.out.extend(b"=\"");
            self.escaped(uri);
            self.out.push(b'"');
        }
        let (attributes, contents): (Vec<_>, Vec<_>) =
            element.children.iter().partition(|child| child.placement == Placement::Attribute);
        for attribute in attributes {
            self.out.push(b' ');
            self.name(attribute);
            self.out.extend(b"=\"");
            self.value(&attribute.value);
            self.out.push(b'"');
        }
        if contents.is_empty() && element.value.is_empty() {
            return self.out.extend(b"/>");
        }
        self.out.push(b'>');
        self.value(&element.value);
        for child in contents {
            if child.placement == Placement::Content { self.value(&child.value) } else { self.element(child, b"") }
        }
        self.out.extend(b"</");
        self.tag(element);
        self.out.push(b'>');
    }

    fn tag(&mut self, element: &Element) {
        self.escaped(self.prefix);
        self.out.extend((!self.prefix.is_empty()).then_some(b':'));
        self.name(element);
    }

    fn name(&mut self, element: &Element) {
        if is_illegal(&element.value) {
            self.out.extend(b"hex.");
        } else if element.name.first().is_some_and(u8::is_ascii_digit) {
            self.out.push(b'_');
        }
        self.escaped(&element.name);
    }

    fn value(&mut self, value: &[u8]) {
        if is_illegal(value) {
            self.out.extend(value.iter().flat_map(|byte| format!("{byte:02x}").into_bytes()));
        } else {
            self.escaped(value);
        }
    }

    fn escaped(&mut self, text: &[u8]) {
        super::escape(text, b'\r', &mut self.out);
    }
}
