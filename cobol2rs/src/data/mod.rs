//! Data files, read and written field by field as a copybook or a program's FD describes them.
//!
//! [`analyse`] reads the COBOL, and a [`Definition`] is what it says of one file: its [`Layout`], lengths and keys. A
//! [`Reader`] gives the [`Record`]s of a file in any [`Format`], and [`Fields`] gives a record's named [`Value`]s.
//!
//! A record is held as the program would hold it, so that of an EBCDIC file is its image in Latin-1.
//!
//! ```no_run
//! use cobol2rs::data::{self, Definition, Fields, Reader, Selection};
//!
//! let analysed = data::analyse("post.cob".as_ref(), &Default::default())?;
//! let selection = Selection { file: Some("ACCOUNTS".into()), ..Selection::default() };
//! let definition = Definition::of(&analysed, &selection)?;
//! let mut reader = Reader::open("accounts.dat".as_ref(), &definition, definition.usual_format(), Default::default())?;
//! let mut fields = Fields::new(&definition.layout);
//! while let Some(record) = reader.read()? {
//!     for (field, bytes) in fields.of(&record.bytes)? {
//!         println!("{} is {}", field.name, field.value(bytes));
//!     }
//! }
//! # Ok::<(), data::Error>(())
//! ```

mod check;
mod convert;
mod definition;
mod exchange;
mod file;
mod form;
mod layout;
mod sources;
mod unload_program;

use std::fmt::Display;

pub use check::{Finding, Tally};
pub use convert::Converter;
pub use definition::{Definition, Key, Selection};
pub use file::{Leeway, Reader, Record, Writer};
pub use form::{Form, Format};
pub use layout::{Field, Fields, Layout, Rule, Value};
pub use sources::analyse;
pub use unload_program::unload_program;

/// What is wrong, in words for the user. Any advice is on a last line that starts with `help:`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(message: impl Display) -> Self {
        Self(message.to_string())
    }

    /// Says first where it happened.
    #[must_use]
    pub fn at(self, place: impl Display) -> Self {
        Self(format!("{place}: {}", self.0))
    }

    #[must_use]
    pub fn with_help(self, help: impl Display) -> Self {
        Self(format!("{}\nhelp: {help}", self.0))
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::new(error)
    }
}

macro_rules! error {
    ($($message:tt)*) => { $crate::data::Error::new(format!($($message)*)) };
}
pub(crate) use error;
