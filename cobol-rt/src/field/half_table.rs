//! Tables whose elements start or end within a byte.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::{bytes_of, bytes_of_mut};
use cobol_picture::Format;

use super::half_bytes::{get, put};
use super::{Field, Layout, plain_bytes};
use crate::Numeric;
use crate::run::fault::out_of_range;

/// A table of `half_bytes` numbers with no gaps between them, in `SIZE` bytes. With `MID`, it starts in the low half of
/// its first byte. An element has no address, so it is read as a copy, and changed through a guard.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct HalfTable<T, const COUNT: usize, const SIZE: usize, const MID: bool = false>([u8; SIZE], PhantomData<T>);

plain_bytes!([T: Field, const COUNT: usize, const SIZE: usize, const MID: bool] HalfTable<T, COUNT, SIZE, MID>);

/// An element of a [`HalfTable`], which goes back into the table when this is dropped.
pub struct HalfElement<'a, T: Field> {
    value: T,
    table: &'a mut [u8],
    start: usize,
}

const fn format_of(layout: &Layout) -> Format {
    match layout {
        Layout::Number(format) => *format,
        Layout::Record { members: [only], .. } => format_of(only.layout),
        _ => panic!("the elements of a `HalfTable` are numbers"),
    }
}

const fn width<T: Field>() -> usize {
    let format = format_of(&T::LAYOUT);
    format.digits as usize + format.signed as usize
}

fn copy<T: Field>(source: &[u8], from: usize, target: &mut [u8], to: usize) {
    let charset = const { format_of(&T::LAYOUT).conventions.charset };
    (0..const { width::<T>() }).for_each(|at| put(target, to + at, get(source, from + at, charset), charset));
}

impl<T: Field, const COUNT: usize, const SIZE: usize, const MID: bool> HalfTable<T, COUNT, SIZE, MID> {
    /// The number of elements that the table has room for.
    pub const fn capacity(&self) -> usize {
        COUNT
    }

    /// A copy of an element. Subscripts count from 1, and one out of range is a [`Fault`](crate::Fault).
    #[track_caller]
    pub fn at(&self, subscript: impl Numeric) -> T {
        let mut value = T::zeroed();
        copy::<T>(&self.0, Self::start(subscript.int()), bytes_of_mut(&mut value), 0);
        value
    }

    /// An element, to be changed.
    #[track_caller]
    pub fn at_mut(&mut self, subscript: impl Numeric) -> HalfElement<'_, T> {
        let subscript = subscript.int();
        HalfElement { value: self.at(subscript), start: Self::start(subscript), table: &mut self.0 }
    }

    #[track_caller]
    fn start(subscript: i64) -> usize {
        const { assert!(SIZE == (MID as usize + COUNT * width::<T>()).div_ceil(2), "the size does not suit the count") };
        if !(1..=COUNT as i64).contains(&subscript) {
            out_of_range("subscript", subscript, 1, COUNT);
        }
        usize::from(MID) + (subscript as usize - 1) * width::<T>()
    }
}

impl<T: Field, const COUNT: usize, const SIZE: usize, const MID: bool> Field for HalfTable<T, COUNT, SIZE, MID> {
    const LAYOUT: Layout = Layout::Text;

    fn initialize(&mut self) {
        (1..=COUNT).for_each(|subscript| self.at_mut(subscript).initialize());
    }
}

impl<T: Field> Deref for HalfElement<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Field> DerefMut for HalfElement<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

impl<T: Field> Drop for HalfElement<'_, T> {
    fn drop(&mut self) {
        copy::<T>(bytes_of(&self.value), 0, self.table, self.start);
    }
}
