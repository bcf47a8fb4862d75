//! What a `CALL` needs to know of a type, to pass it or to receive it.

use cobol_picture::Format;

use crate::field::Layout;
use crate::{AnyNumber, Field, Text};

/// What can be an argument or a parameter: any [`Field`], [`Text`] for `ANY LENGTH`, or [`AnyNumber`].
pub trait Item {
    /// `None` if the argument decides.
    #[doc(hidden)]
    const SIZE: Option<usize>;

    #[doc(hidden)]
    const FORMAT: Option<Format> = None;

    #[doc(hidden)]
    const IS_ANY_NUMERIC: bool = false;

    #[doc(hidden)]
    #[inline]
    fn item_format(&self) -> Option<Format> {
        Self::FORMAT
    }

    #[doc(hidden)]
    fn item_text(&self) -> &Text;

    #[doc(hidden)]
    fn item_text_mut(&mut self) -> &mut Text;

    #[doc(hidden)]
    fn view(bytes: &[u8]) -> &Self;

    #[doc(hidden)]
    fn view_mut(bytes: &mut [u8]) -> &mut Self;
}

/// The format of a number, also of one that is the field `value` of a struct of its own.
const fn format_in(layout: &Layout, size: usize) -> Option<Format> {
    match layout {
        Layout::Number(format) => Some(*format),
        Layout::Record { members: [only], .. } if only.size == size && matches!(only.name.as_bytes(), b"value") => {
            format_in(only.layout, size)
        }
        _ => None,
    }
}

impl<T: Field> Item for T {
    const SIZE: Option<usize> = Some(size_of::<T>());
    const FORMAT: Option<Format> = format_in(&T::LAYOUT, size_of::<T>());

    #[inline]
    fn item_text(&self) -> &Text {
        self.as_text()
    }

    #[inline]
    fn item_text_mut(&mut self) -> &mut Text {
        self.as_text_mut()
    }

    #[inline]
    fn view(bytes: &[u8]) -> &Self {
        bytemuck::from_bytes(bytes)
    }

    #[inline]
    fn view_mut(bytes: &mut [u8]) -> &mut Self {
        bytemuck::from_bytes_mut(bytes)
    }
}

impl Item for Text {
    const SIZE: Option<usize> = None;

    #[inline]
    fn item_text(&self) -> &Text {
        self
    }

    #[inline]
    fn item_text_mut(&mut self) -> &mut Text {
        self
    }

    #[inline]
    fn view(bytes: &[u8]) -> &Self {
        Self::new(bytes)
    }

    #[inline]
    fn view_mut(bytes: &mut [u8]) -> &mut Self {
        Self::new_mut(bytes)
    }
}

impl Item for AnyNumber {
    const SIZE: Option<usize> = Some(size_of::<Self>());
    const IS_ANY_NUMERIC: bool = true;

    fn item_format(&self) -> Option<Format> {
        Some(self.format())
    }

    fn item_text(&self) -> &Text {
        self.as_text()
    }

    fn item_text_mut(&mut self) -> &mut Text {
        self.as_text_mut()
    }

    fn view(bytes: &[u8]) -> &Self {
        bytemuck::from_bytes(bytes)
    }

    fn view_mut(bytes: &mut [u8]) -> &mut Self {
        bytemuck::from_bytes_mut(bytes)
    }
}
