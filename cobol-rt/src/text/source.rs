//! What can be sent to an alphanumeric item.

use std::cmp::Ordering;
use std::ops::Deref;

use super::Text;

/// Anything made of characters: an alphanumeric field, a record, a string, bytes, or a figurative constant.
pub trait Characters {
    /// Whether the characters repeat to fill whatever they are moved to or compared with.
    #[doc(hidden)]
    const REPEATS: bool = false;

    /// The characters, once.
    fn characters(&self) -> &[u8];
}

impl<T: Characters + ?Sized> Characters for &T {
    const REPEATS: bool = T::REPEATS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn characters(&self) -> &[u8] {
        T::characters(self)
    }
}

/// [`Characters`] as an argument: a reference to any, a figurative constant, or text that was just worked out.
///
/// A field is passed by reference, so that a large record is never copied by accident.
#[diagnostic::on_unimplemented(note = "a native record has no COBOL bytes: remove `native` from its `#[record]`")]
pub trait Alphanumeric: Characters {}

impl<T: Characters + ?Sized> Alphanumeric for &T {}
impl<T: Alphanumeric> Alphanumeric for All<T> {}
impl Alphanumeric for String {}
impl Alphanumeric for TextBuf {}
impl Alphanumeric for crate::Digits {}

macro_rules! bytes {
    ($([$($parameters:tt)*] $source:ty,)*) => {$(
        impl<$($parameters)*> Characters for $source {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn characters(&self) -> &[u8] {
                self.as_ref()
            }
        }
    )*};
}

bytes! {
    [] str,
    [] String,
    [] [u8],
    [] Text,
    [] TextBuf,
    [const SIZE: usize] [u8; SIZE],
}

impl<T: Characters + crate::Field> Characters for Box<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn characters(&self) -> &[u8] {
        T::characters(self)
    }
}

impl AsRef<[u8]> for Text {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn as_ref(&self) -> &[u8] {
        self
    }
}

/// A figurative constant: characters that repeat to any length.
#[derive(Clone, Copy, Debug)]
pub struct All<T>(T);

/// `ALL "..."`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn all<T: Alphanumeric>(pattern: T) -> All<T> {
    All(pattern)
}

/// `SPACES`.
pub const SPACES: All<&[u8; 1]> = all(b" ");
/// `ZEROS`, as characters.
pub const ZEROS: All<&[u8; 1]> = all(b"0");
/// `QUOTES`.
pub const QUOTES: All<&[u8; 1]> = all(b"\"");
/// `HIGH-VALUES`.
pub const HIGH_VALUES: All<&[u8; 1]> = all(b"\xFF");
/// `LOW-VALUES`.
pub const LOW_VALUES: All<&[u8; 1]> = all(b"\0");

impl<T: Alphanumeric> Characters for All<T> {
    const REPEATS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn characters(&self) -> &[u8] {
        self.0.characters()
    }
}

/// [`Text`] that belongs to no field: what a function returns, or `ACCEPT` reads.
#[derive(Clone, Debug, Default)]
pub struct TextBuf(Vec<u8>);

impl<T: Into<Vec<u8>>> From<T> for TextBuf {
    fn from(bytes: T) -> Self {
        Self(bytes.into())
    }
}

impl Deref for TextBuf {
    type Target = Text;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref(&self) -> &Text {
        Text::new(&self.0)
    }
}

impl<T: Characters + ?Sized> PartialEq<T> for TextBuf {
    fn eq(&self, other: &T) -> bool {
        **self == *other
    }
}

impl<T: Characters + ?Sized> PartialOrd<T> for TextBuf {
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        (**self).partial_cmp(other)
    }
}
