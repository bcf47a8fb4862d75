//! What happens when a native record is used as bytes.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use super::Field;
use crate::text::Text;

/// What a native record derefs to. Going on to [`Text`] fails the build at that line, with a message that says what to
/// do, where rustc would only report mismatched types.
#[repr(transparent)]
pub struct Native<T>([u8; 0], PhantomData<T>);

impl<T> Native<T> {
    /// It has no size, so nothing is leaked.
    pub fn marker<'a>() -> &'a mut Self {
        Box::leak(Box::new(Self([], PhantomData)))
    }
}

impl<T: Field> Deref for Native<T> {
    type Target = Text;

    fn deref(&self) -> &Text {
        const { T::LAYOUT.check(1, false) };
        Text::new(&self.0)
    }
}

impl<T: Field> DerefMut for Native<T> {
    fn deref_mut(&mut self) -> &mut Text {
        const { T::LAYOUT.check(1, false) };
        Text::new_mut(&mut self.0)
    }
}

/// Makes a native record deref to [`Native`].
#[doc(hidden)]
#[macro_export]
macro_rules! __native {
    ($record:ty) => {
        impl ::core::ops::Deref for $record {
            type Target = $crate::__private::Native<Self>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                $crate::__private::Native::marker()
            }
        }

        impl ::core::ops::DerefMut for $record {
            #[inline]
            fn deref_mut(&mut self) -> &mut Self::Target {
                $crate::__private::Native::marker()
            }
        }
    };
}
