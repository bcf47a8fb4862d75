//! Tables, which count from 1.

use std::cmp::Ordering;
use std::ops::{Index, IndexMut};

use bytemuck::{bytes_of, bytes_of_mut};

use super::{Field, Layout, plain_bytes};
use crate::number::Numeric;
use crate::run::fault::out_of_range;

/// An item that `OCCURS`. Its subscripts count from 1, and can be anything [`Numeric`].
///
/// A subscript out of range is a [`Fault`](crate::Fault), which the entry of the program returns as an error.
///
/// ```
/// use cobol_rt::prelude::*;
///
/// let mut totals = Table::<pic!("9(3)"), 12>::default();
/// totals[12].set(7);
/// assert_eq!(totals.iter().last().unwrap().int(), 7);
/// ```
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Table<T, const COUNT: usize>([T; COUNT]);

plain_bytes!([T: Field, const COUNT: usize] Table<T, COUNT>);

impl<T: Field, const COUNT: usize> Table<T, COUNT> {
    #[doc(hidden)]
    pub const CAPACITY: usize = COUNT;

    /// The number of elements that the table has room for.
    pub const fn capacity(&self) -> usize {
        COUNT
    }

    /// Every element, in order.
    pub fn iter(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    /// Every element, in order, to be changed.
    pub fn iter_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.0.iter_mut()
    }

    /// `SORT` of the first `count` elements. `keys` compares two of them by each key, the most significant first.
    #[track_caller]
    pub fn sort_first<const KEYS: usize>(
        &mut self,
        count: impl Numeric,
        keys: impl Fn(&T, &T) -> [Option<Ordering>; KEYS],
    ) {
        let length = super::length_with::<Self>(count.int());
        self.0[..length / size_of::<T>()].sort_by(|a, b| first_difference(keys(a, b)));
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn first_difference<const KEYS: usize>(orders: [Option<Ordering>; KEYS]) -> Ordering {
    orders.into_iter().fold(Ordering::Equal, |order, next| order.then(next.unwrap_or(Ordering::Greater)))
}

impl<T: Field, const COUNT: usize> Field for Table<T, COUNT> {
    const LAYOUT: Layout = Layout::Table { element: &T::LAYOUT, count: COUNT };
    const LAST_TABLE: Option<(usize, usize)> = Some((size_of::<T>(), COUNT));

    #[inline]
    fn initialize(&mut self) {
        self.0.iter_mut().for_each(T::initialize);
    }

    fn reset(&mut self) {
        if let [first, rest @ ..] = &mut self.0[..] {
            first.reset();
            rest.iter_mut().for_each(|element| bytes_of_mut(element).copy_from_slice(bytes_of(first)));
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
fn position(subscript: i64, count: usize) -> usize {
    let position = subscript.wrapping_sub(1).cast_unsigned();
    if position >= count as u64 {
        out_of_range("subscript", subscript, 1, count);
    }
    position as usize
}

impl<T, I: Numeric, const COUNT: usize> Index<I> for Table<T, COUNT> {
    type Output = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn index(&self, subscript: I) -> &T {
        &self.0[position(subscript.int(), COUNT)]
    }
}

impl<T, I: Numeric, const COUNT: usize> IndexMut<I> for Table<T, COUNT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn index_mut(&mut self, subscript: I) -> &mut T {
        &mut self.0[position(subscript.int(), COUNT)]
    }
}

/// The state of a `SEARCH ALL`.
///
/// ```
/// use cobol_rt::prelude::*;
///
/// let primes = [2, 3, 5, 7, 11];
/// let mut search = BinarySearch::new(primes.len());
/// while let Some(middle) = search.probe() {
///     search.narrow([primes[middle - 1].partial_cmp(&7)]);
/// }
/// assert!(search.is_found());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct BinarySearch {
    /// The element sought lies strictly between these two.
    below: usize,
    above: usize,
    found: bool,
}

impl BinarySearch {
    /// A search of the elements 1 to `count`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(count: impl Numeric) -> Self {
        Self { below: 0, above: usize::try_from(count.int()).unwrap_or(0) + 1, found: false }
    }

    /// The subscript to look at next, until the search is over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn probe(&self) -> Option<usize> {
        (!self.found && self.below + 1 < self.above).then_some((self.below + self.above) / 2)
    }

    /// Takes the order of the probed element to the one sought, by each key.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn narrow<const KEYS: usize>(&mut self, keys: [Option<Ordering>; KEYS]) {
        let order = first_difference(keys);
        let middle = (self.below + self.above) / 2;
        let less = order.is_lt();
        self.found = order.is_eq();
        self.below = std::hint::select_unpredictable(less, middle, self.below);
        self.above = std::hint::select_unpredictable(less, self.above, middle);
    }

    /// Whether the last element probed is the one sought.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_found(&self) -> bool {
        self.found
    }
}
