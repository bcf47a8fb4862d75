//! The changes to one table that are not yet committed.

use std::collections::{BTreeMap, HashMap};
use std::ops::Bound;

use super::store::{Change, Changes};
use crate::file::records::Direction;

#[derive(Default)]
pub(super) struct Pending {
    /// The keys and values, one after another.
    bytes: Vec<u8>,
    /// Hashing is faster, so changes are put in order only once a search needs that. Until then `ordered` is `None`.
    unordered: HashMap<Handle, Place>,
    ordered: Option<BTreeMap<Handle, Place>>,
}

/// A key that mostly compares without following a pointer. All the keys of a table have one length.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Handle([u64; 2], Option<Box<[u8]>>);

impl Handle {
    fn new(key: &[u8]) -> Handle {
        let mut words = [[0; 8]; 2];
        let (head, tail) = key.split_at(key.len().min(size_of_val(&words)));
        words.as_flattened_mut()[..head.len()].copy_from_slice(head);
        Handle(words.map(u64::from_be_bytes), (!tail.is_empty()).then(|| tail.into()))
    }
}

/// Where a change lies: its key, and then its value.
#[derive(Clone, Copy)]
struct Place {
    start: u32,
    key: u32,
    value: Option<u32>,
}

impl Place {
    fn within(self, bytes: &[u8]) -> Change<'_> {
        let (key, rest) = bytes[self.start as usize..].split_at(self.key as usize);
        (key, self.value.map(|length| &rest[..length as usize]))
    }
}

impl Pending {
    pub fn get(&self, key: &[u8]) -> Option<Change<'_>> {
        let place = match &self.ordered {
            Some(ordered) => ordered.get(&Handle::new(key)),
            None => self.unordered.get(&Handle::new(key)),
        };
        place.map(|place| place.within(&self.bytes))
    }

    pub fn put(&mut self, key: &[u8], value: Option<&[u8]>) {
        let start = self.bytes.len() as u32;
        let place = Place { start, key: key.len() as u32, value: value.map(|value| value.len() as u32) };
        self.bytes.extend_from_slice(key);
        self.bytes.extend_from_slice(value.unwrap_or_default());
        match &mut self.ordered {
            Some(ordered) => ordered.insert(Handle::new(key), place),
            None => self.unordered.insert(Handle::new(key), place),
        };
    }

    /// The changes in a direction from a bound.
    pub fn scan(&mut self, from: Bound<&[u8]>, direction: Direction) -> impl Iterator<Item = Change<'_>> + use<'_> {
        let ordered = self.ordered.get_or_insert_with(|| std::mem::take(&mut self.unordered).into_iter().collect());
        let (mut range, bytes) = (ordered.range(direction.range(from.map(Handle::new))), &self.bytes);
        std::iter::from_fn(move || direction.step(&mut range).map(|(_, place)| place.within(bytes)))
    }

    pub fn all(&mut self) -> Changes<'_> {
        Box::new(self.scan(Bound::Unbounded, Direction::Forward))
    }
}
