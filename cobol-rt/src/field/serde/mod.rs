//! `Serialize` and `Deserialize` for any item, from its [`Layout`].

mod input;
mod output;

use std::fmt;

use serde_core::de::DeserializeSeed;
use serde_core::{Deserializer, Serialize, Serializer};

use super::{Field, Layout};

/// The body of every item's `Serialize`.
pub fn serialize<T: Field, S: Serializer>(item: &T, serializer: S) -> Result<S::Ok, S::Error> {
    output::Item { layout: T::LAYOUT, bytes: bytemuck::bytes_of(item), path: Path::Whole }.serialize(serializer)
}

/// The body of every item's `Deserialize`.
pub fn deserialize<'de, T: Field, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    let mut item = T::initial();
    let bytes = bytemuck::bytes_of_mut(&mut item);
    input::Item { layout: T::LAYOUT, bytes, path: Path::Whole }.deserialize(deserializer)?;
    Ok(item)
}

/// The way from the outermost item to a part of it, for errors. Subscripts count from 1, as a table's do.
#[derive(Clone, Copy)]
enum Path<'a> {
    Whole,
    Member(&'a Path<'a>, &'a str),
    Element(&'a Path<'a>, usize),
}

impl Path<'_> {
    fn spelt(self) -> String {
        match self {
            Self::Whole => String::new(),
            Self::Member(Self::Whole, name) => name.into(),
            Self::Member(outer, name) => format!("{}.{name}", outer.spelt()),
            Self::Element(outer, subscript) => format!("{}[{subscript}]", outer.spelt()),
        }
    }
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole => f.write_str("the item"),
            _ => write!(f, "`{}`", self.spelt()),
        }
    }
}

/// Implements serde's traits. It is the runtime's feature that decides on them, and not one of the calling crate.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde {
    ([$($parameters:tt)*] $field:ty) => {
        impl<$($parameters)*> $crate::__private::Serialize for $field {
            fn serialize<__S: $crate::__private::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::__private::serialize(self, serializer)
            }
        }

        impl<'de, $($parameters)*> $crate::__private::Deserialize<'de> for $field {
            fn deserialize<__D: $crate::__private::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::__private::deserialize(deserializer)
            }
        }
    };
}
