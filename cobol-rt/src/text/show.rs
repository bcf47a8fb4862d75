//! What can be displayed.

use super::Alphanumeric;

/// What `DISPLAY` takes: a field, text, or a tuple of them.
pub trait Show {
    /// Appends the characters that are displayed.
    fn show(&self, line: &mut Vec<u8>);
}

impl<T: Alphanumeric> Show for T {
    #[inline]
    fn show(&self, line: &mut Vec<u8>) {
        line.extend_from_slice(self.characters());
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Show, $($rest: Show),*> Show for ($first, $($rest,)*) {
            #[allow(non_snake_case, reason = "the type parameters also name the parts")]
            fn show(&self, line: &mut Vec<u8>) {
                let ($first, $($rest,)*) = self;
                $first.show(line);
                $($rest.show(line);)*
            }
        }

        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L);
