//! Text that stays text in XML and HTML.

/// Appends `text`, with a reference for each `&`, `<`, `>` and `"`, and for the character `also`.
pub(crate) fn escape(text: &[u8], also: u8, out: &mut Vec<u8>) {
    for &byte in text {
        match byte {
            b'&' => out.extend(b"&amp;"),
            b'<' => out.extend(b"&lt;"),
            b'>' => out.extend(b"&gt;"),
            b'"' => out.extend(b"&quot;"),
            _ if byte == also => out.extend(format!("&#{byte};").bytes()),
            _ => out.push(byte),
        }
    }
}
