//! Web forms, for a program that runs behind CGI. A value that is put into a page stays text.

use std::path::PathBuf;

use super::Run;
use crate::file::Opening;
use crate::{Alphanumeric, Numeric, Show, TextBuf, function, markup};

#[derive(Default)]
pub(super) struct State {
    /// The variables of the request, once it has been read.
    variables: Option<Vec<(Vec<u8>, Vec<u8>)>>,
    has_header: bool,
}

fn variables(run: &mut Run) -> &[(Vec<u8>, Vec<u8>)] {
    if run.web.variables.is_none() {
        let mut query = run.environment("QUERY_STRING").unwrap_or_default().to_vec();
        let method = run.environment("REQUEST_METHOD");
        if method.as_ref().map_or(query.is_empty(), |method| method.eq_ignore_ascii_case(b"POST")) {
            let length = run.environment.variable("CONTENT_LENGTH").and_then(|it| it.to_str()?.trim().parse().ok());
            // Input that cannot be read has no variables.
            let body = run.terminal.read_bytes(length.unwrap_or(usize::MAX)).unwrap_or_default();
            query = [body.trim_ascii_end(), b"&", &query].concat();
        }
        let decoded = |text: &[u8]| run.charset().from_utf8(&function::url_decode(text)).into_owned();
        let pairs = query.split(|&byte| byte == b'&').filter(|pair| !pair.is_empty()).map(|pair| {
            let mut halves = pair.splitn(2, |&byte| byte == b'=');
            (decoded(halves.next().unwrap_or_default()), decoded(halves.next().unwrap_or_default()))
        });
        run.web.variables = Some(pairs.collect());
    }
    run.web.variables.as_deref().unwrap_or_default()
}

/// The value that a variable of the request has the `occurrence`th time, counting from 1. A name that is not there is
/// tried in any case. A missing value is empty, or `None` if `CGI_CLEAR_MISSING_VALUES` is off.
pub fn variable(run: &mut Run, name: impl Alphanumeric, occurrence: impl Numeric) -> Option<TextBuf> {
    let (name, clears) = (name.characters().trim_ascii_end(), !run.is_off("CGI_CLEAR_MISSING_VALUES"));
    let all = variables(run);
    let is_exact = all.iter().any(|it| it.0 == name);
    let mut named = all.iter().filter(|it| if is_exact { it.0 == name } else { it.0.eq_ignore_ascii_case(name) });
    let value = usize::try_from(occurrence.int() - 1).ok().and_then(|index| named.nth(index));
    value.map(|it| it.1.clone().into()).or(clears.then(TextBuf::default))
}

/// What `DISPLAY` shows for a value, without its trailing spaces, as HTML.
pub fn escaped(value: impl Show) -> TextBuf {
    let (mut text, mut html) = (Vec::new(), Vec::new());
    value.show(&mut text);
    markup::escape(text.trim_ascii_end(), b'\'', &mut html);
    html.into()
}

/// The named values of a form, for `DISPLAY`.
#[derive(Default)]
pub struct Page(Vec<(Vec<u8>, TextBuf)>);

fn send_header(run: &mut Run, header: impl Show) {
    if !std::mem::replace(&mut run.web.has_header, true) {
        run.display((header, "\n"));
    }
}

fn template(run: &Run, name: &[u8]) -> Option<Vec<u8>> {
    let name = String::from_utf8_lossy(name);
    let prefixes = run.environment.variable("HTML_TEMPLATE_PREFIX").unwrap_or(".".into());
    let folders: Vec<PathBuf> = prefixes.to_string_lossy().split_whitespace().map(PathBuf::from).collect();
    let names = [".html", ".htm", ""].map(|suffix| format!("{name}{suffix}"));
    let paths = folders.iter().flat_map(|folder| names.iter().map(|name| folder.join(name)));
    paths.map(|path| path.strip_prefix(".").map_or(path.clone(), PathBuf::from)).find_map(|path| {
        let file = run.file_system.open(&path, Opening::READING).ok()?;
        let mut bytes = vec![0; usize::try_from(file.size().ok()?).ok()?];
        let count = file.read_at(0, &mut bytes).ok()?;
        Some(run.charset().from_utf8(&bytes[..count]).into_owned())
    })
}

impl Page {
    /// One without values.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a value.
    pub fn add(&mut self, name: impl Alphanumeric, value: impl Show) {
        self.0.push((name.characters().trim_ascii_end().into(), escaped(value)));
    }

    /// Shows each name with its value.
    pub fn list(&mut self, run: &mut Run) {
        send_header(run, "Content-Type: text/html");
        self.0.iter().for_each(|(name, value)| run.display((escaped(&name[..]), " = ", value, "<br>")));
    }

    /// Shows the template file with each `%%name%%` filled in. A URL in its place sends the browser there.
    pub fn display(&mut self, run: &mut Run, file: impl Alphanumeric) {
        let file = file.characters().trim_ascii();
        if memchr::memmem::find(file, b"://").is_some() {
            let url: Vec<u8> = file.iter().copied().filter(|byte| !byte.is_ascii_control()).collect();
            return send_header(run, ("Location: ", &url[..]));
        }
        send_header(run, "Content-Type: text/html");
        let Some(text) = template(run, file) else {
            return run.display(("Can't open HTML template \"", escaped(file), "\""));
        };
        let mut rest = &text[..];
        while let Some(start) = memchr::memmem::find(rest, b"%%") {
            let inner = &rest[start + 2..];
            let name = memchr::memmem::find(inner, b"%%").map(|end| &inner[..end]);
            let value = name.and_then(|name| self.0.iter().find(|it| it.0.eq_ignore_ascii_case(name)));
            match value {
                Some((name, value)) => {
                    run.display_part((&rest[..start], value));
                    rest = &inner[name.len() + 2..];
                }
                None => {
                    run.display_part(&rest[..=start]);
                    rest = &rest[start + 1..];
                }
            }
        }
        run.display_part(rest);
    }
}
