//! The shape of an item as data, for code that handles any record.

use std::fmt;

use cobol_picture::{Encoding, Format};

use super::{Field, codec};
use crate::text::Text;

#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Layout {
    Text,
    Justified,
    National,
    Number(Format),
    Table { element: &'static Layout, count: usize },
    Record { name: &'static str, native: bool, members: &'static [Member] },
}

#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Member {
    pub name: &'static str,
    pub size: usize,
    pub layout: &'static Layout,
}

#[doc(hidden)]
impl Member {
    pub const fn of<T: Field>(name: &'static str) -> Self {
        Self { name, size: size_of::<T>(), layout: &T::LAYOUT }
    }

    fn is_filler(&self) -> bool {
        self.name.starts_with('_')
    }
}

/// The named members of a record, each with its range of the record's bytes.
pub(crate) fn named(members: &[Member]) -> impl Iterator<Item = (&Member, std::ops::Range<usize>)> {
    let placed = members.iter().scan(0, |end, member| {
        *end += member.size;
        Some((member, *end - member.size..*end))
    });
    placed.filter(|(member, _)| !member.is_filler())
}

impl Layout {
    /// Fails, as the program compiles, if an item has padding, or holds native numbers where COBOL's bytes are due.
    pub const fn check(&self, alignment: usize, native: bool) {
        assert!(alignment == 1, "a record can only hold `pic!` types, tables and other records");
        assert!(native || !self.is_native(), "this needs COBOL's bytes: remove `native` from the `#[record]`");
    }

    const fn is_native(&self) -> bool {
        match *self {
            Self::Text | Self::Justified | Self::National => false,
            Self::Number(format) => matches!(format.encoding, Encoding::Native),
            Self::Table { element, .. } => element.is_native(),
            Self::Record { native, mut members, .. } => {
                while let [first, rest @ ..] = members {
                    if first.layout.is_native() {
                        return true;
                    }
                    members = rest;
                }
                native
            }
        }
    }

    /// Prints the values that `bytes` hold.
    ///
    /// # Errors
    /// Those of the formatter.
    pub fn debug(&self, bytes: &[u8], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Text | Self::Justified => fmt::Debug::fmt(Text::new(bytes), f),
            Self::National => fmt::Debug::fmt(&super::national::decoded(bytes), f),
            Self::Number(format) if codec::is_valid(bytes, format) => {
                fmt::Debug::fmt(&codec::read_shortest(bytes, format), f)
            }
            Self::Number(_) => write!(f, "Invalid({:?})", Text::new(bytes)),
            Self::Table { element, count } => {
                let elements = bytes.chunks(bytes.len() / count);
                f.debug_list().entries(elements.map(|bytes| fmt::from_fn(|f| element.debug(bytes, f)))).finish()
            }
            Self::Record { name, members, .. } => {
                let mut record = f.debug_struct(name);
                for (member, range) in named(members) {
                    record.field(member.name, &fmt::from_fn(|f| member.layout.debug(&bytes[range.clone()], f)));
                }
                record.finish()
            }
        }
    }
}
