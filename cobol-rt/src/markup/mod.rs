//! `JSON GENERATE`, `XML GENERATE`, `JSON PARSE` and `XML PARSE`.
//!
//! ```
//! use cobol_rt::prelude::*;
//!
//! let mut document = markup::Document::new();
//! document.open("order");
//! document.text("item", "Nuts & bolts  ");
//! document.number("price", dec!(2.50));
//! document.close();
//! assert!(document.json() == r#"{"order":{"item":"Nuts & bolts","price":2.50}}"#);
//! assert!(document.xml() == "<order><item>Nuts &amp; bolts</item><price>2.50</price></order>");
//! ```

mod document;
mod escaping;
#[cfg(feature = "json")]
mod json_reader;
mod writing;
#[cfg(feature = "xml")]
mod xml_reader;

pub use document::Document;
pub(crate) use escaping::escape;
#[cfg(feature = "json")]
pub use json_reader::{JsonReader, Member};
#[cfg(feature = "xml")]
pub use xml_reader::XmlReader;
