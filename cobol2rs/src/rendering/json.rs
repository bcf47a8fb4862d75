//! A diagnostic as an editor or a CI job reads it.

use serde_json::{Value, json};

use crate::diagnostic::Diagnostic;
use crate::source::{SourceMap, Span};

impl Diagnostic {
    /// One JSON object, on one line.
    pub fn to_json(&self, map: &SourceMap) -> String {
        let related = self.related.iter().map(|(span, label)| json!({ "message": label, "place": place(map, *span) }));
        let object = json!({
            "severity": self.label(),
            "message": self.message,
            "place": place(map, self.span),
            "help": self.help,
            "related": related.collect::<Vec<_>>(),
            "copied_at": map.copies(self.span.file).map(|copy| place(map, copy)).collect::<Vec<_>>(),
            "rendered": self.render(map, false),
        });
        object.to_string()
    }
}

fn place(map: &SourceMap, span: Span) -> Value {
    json!({
        "file": map.path(span.file).to_string_lossy(),
        "line": span.line,
        "column": span.column,
        "end_column": span.column.saturating_add(span.width),
    })
}
