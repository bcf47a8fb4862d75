//! Alphanumeric fields.

use std::fmt;

use super::{Field, Layout, plain_bytes};
use crate::__alphanumeric as alphanumeric;
use crate::text::Alphanumeric;

/// An alphabetic or alphanumeric field. Write its type with [`pic!`](crate::pic).
///
/// [`Text`](crate::Text), which it derefs to, has its methods.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct TextField<const SIZE: usize>([u8; SIZE]);

plain_bytes!([const SIZE: usize] TextField<SIZE>);
alphanumeric!([const SIZE: usize] TextField<SIZE>);

impl<const SIZE: usize> Field for TextField<SIZE> {
    const LAYOUT: Layout = Layout::Text;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn initialize(&mut self) {
        self.0.fill(b' ');
    }
}

impl<const SIZE: usize> fmt::Display for TextField<SIZE> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&**self, f)
    }
}

/// A field that is `JUSTIFIED RIGHT`. Write its type with [`pic!`](crate::pic).
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct JustifiedField<const SIZE: usize>([u8; SIZE]);

plain_bytes!([const SIZE: usize] JustifiedField<SIZE>);
alphanumeric!([const SIZE: usize] JustifiedField<SIZE>);

impl<const SIZE: usize> JustifiedField<SIZE> {
    /// Cuts or pads `text` on the left, as `MOVE` does, and stores it.
    pub fn set<T: Alphanumeric>(&mut self, text: T) {
        let length = if T::REPEATS { SIZE } else { text.characters().len().min(SIZE) };
        let (padding, rest) = self.0.split_at_mut(SIZE - length);
        padding.fill(b' ');
        if T::REPEATS {
            crate::Text::new_mut(rest).set(text);
        } else {
            rest.copy_from_slice(&text.characters()[text.characters().len() - length..]);
        }
    }
}

impl<const SIZE: usize> Field for JustifiedField<SIZE> {
    const LAYOUT: Layout = Layout::Justified;

    fn initialize(&mut self) {
        self.0.fill(b' ');
    }
}
