//! The runtime of Rust programs that cobol2rs translated from COBOL.
//!
//! A record is a struct marked [`#[record]`](record), whose fields have [`pic!`] types. It has exactly the bytes that
//! it had in COBOL. A program is a struct marked [`#[program]`](program), and runs in a [`Run`].
//!
//! ```
//! use cobol_rt::prelude::*;
//!
//! #[record]
//! struct Invoice {
//!     customer: pic!("X(8)"),
//!     #[value(dec!(19.99))]
//!     price: pic!("S9(5)V99", packed),
//!     total: pic!("$$,$$9.99"),
//! }
//!
//! let mut invoice = Invoice::default();
//! invoice.customer.set("ACME");
//! invoice.total.set_rounded(invoice.price * 100 / 3);
//! assert!(invoice.total == "  $666.33");
//! assert_eq!(size_of::<Invoice>(), 21);
//! ```
//!
//! With the cargo feature `serde`, every record, table and field is `Serialize` and `Deserialize`.

#![warn(missing_docs)]

extern crate self as cobol_rt;

pub mod communication;
mod field;
pub mod file;
pub mod function;
pub mod markup;
mod mutex;
mod number;
pub mod report;
mod run;
#[cfg(feature = "scenario")]
pub mod scenario;
#[cfg(feature = "screen")]
pub mod screen;
#[cfg(test)]
mod seeded;
#[cfg(feature = "sql")]
pub mod sql;
mod text;

pub use cobol_macros::{dec, pic, program, record};
pub use cobol_picture::Charset;
pub use field::{
    AnyNumber, BinarySearch, Digits, EditedField, EditedText, Field, HalfElement, HalfTable, JustifiedField,
    NationalField, NumberField, SizeError, Store, Table, TextField,
};
pub use number::{Constant, Number, Numeric, Quotient, Rounding, Term};
pub(crate) use run::Machine;
pub use run::{
    Argument, Arguments, Callable, Clock, Console, EntryPoint, Fault, FixedClock, Item, MemoryConsole, Moment, OMITTED,
    Parameter, Program, Returned, Run, Shared, Stop, Storage, UserFunction, by_content, by_handle, by_reference,
    by_value, library, main, main_with, thread, web,
};
pub use rust_decimal::Decimal;
pub use text::{
    All, Alphabet, Alphanumeric, Characters, Conversion, Delimiter, HIGH_VALUES, LOW_VALUES, Piece, QUOTES, SPACES,
    Scan, Show, Stringing, Text, TextBuf, Unstringing, ZEROS, all,
};

/// All that translated code uses.
pub mod prelude {
    pub use std::cmp::Ordering;

    #[cfg(feature = "indexed")]
    pub use crate::file::Key;
    pub use crate::file::{Access, Advance, Closing, File, Linage, Locking, Mode, Relation, Sharing};
    #[cfg(feature = "sort")]
    pub use crate::file::{Sort, SortKey};
    #[cfg(feature = "screen")]
    pub use crate::screen;
    #[cfg(feature = "sql")]
    pub use crate::sql;
    pub use crate::{
        Alphabet, Alphanumeric, AnyNumber, Arguments, BinarySearch, Callable, Characters, Charset, Conversion,
        Delimiter, EntryPoint, Field, HIGH_VALUES, HalfTable, LOW_VALUES, Number, Numeric, OMITTED, Program, QUOTES,
        Rounding, Run, SPACES, Scan, Shared, Stop, Storage, Store, Table, Text, UserFunction, ZEROS, all, by_content,
        by_handle, by_reference, by_value, communication, dec, function, library, markup, pic, program, record, thread,
        web,
    };
}

/// What the translator and its commands use. It may change in any version.
#[doc(hidden)]
pub mod __tools {
    pub use crate::field::described::{is_sound, read, read_shortest, store};
    pub use crate::file::attributes::{Changes, Values, described as attribute};
    pub use crate::file::form::{Mistake, doubt};
    pub use crate::file::host::{Host, Stream};
    #[cfg(feature = "indexed")]
    pub use crate::file::indexed::survey::survey;
    pub use crate::file::protocols::Protocol;
    pub use crate::file::sharing::{Session, journal_of};
    pub use crate::run::Machine;
    pub use crate::run::calls::program_name;
    pub use crate::run::library::catalog::{ROUTINES, Routine};
    pub use crate::text::without_trailing_spaces;

    /// Whether indexed files can be kept on a server.
    pub const HAS_POSTGRES: bool = cfg!(feature = "postgres");
}

/// What the expansions of the macros use. It may change in any version.
#[doc(hidden)]
pub mod __private {
    pub use bytemuck::{Pod, Zeroable, bytes_of, bytes_of_mut};
    #[cfg(feature = "serde")]
    pub use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

    #[cfg(feature = "serde")]
    pub use crate::field::serde::{deserialize, serialize};
    pub use crate::field::{End, Layout, Member, Native, Runs, size_of_member, span, view, view_mut};
    pub use crate::run::{Key, Machine, mapped_main};
}

/// This crate's manifest and `src` folder, which cobol2rs copies into the crates that it writes.
#[cfg(feature = "source")]
#[doc(hidden)]
pub static SOURCE: (&str, include_dir::Dir<'_>) =
    (include_str!("../Cargo.toml"), include_dir::include_dir!("$CARGO_MANIFEST_DIR/src"));
