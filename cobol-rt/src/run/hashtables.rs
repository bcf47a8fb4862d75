//! Elastic COBOL's hashtables, whose entries are other names for data items.
//!
//! A hashtable item holds a number that stands for its table. Keys lose their trailing spaces.

use std::collections::HashMap;

use cobol_picture::Format;

use super::Run;
use super::fault::raise;
use super::storage::Address;
use crate::field::codec::{self, How};
use crate::{Alphanumeric, Number, NumberField, Numeric, Text, TextBuf};

pub(super) type Hashtable = HashMap<Vec<u8>, Entry>;

#[derive(Clone)]
pub(super) enum Entry {
    /// A data item: its place, its size, and its format if it is a number.
    Item(Address, usize, Option<Format>),
    /// A value of its own, as DISPLAY shows it.
    Value(Vec<u8>),
}

fn key_of(key: &impl Alphanumeric) -> &[u8] {
    key.characters().trim_ascii_end()
}

fn index_of(table: impl Numeric) -> usize {
    usize::try_from(table.int()).unwrap_or(0).wrapping_sub(1)
}

impl Run {
    /// The number of a hashtable: `table` if that is one, or else that of a new one.
    pub fn hashtable(&mut self, table: impl Numeric) -> usize {
        let index = index_of(table).min(self.hashtables.len());
        if index == self.hashtables.len() {
            self.hashtables.push(Hashtable::new());
        }
        index + 1
    }

    fn bind(&mut self, table: impl Numeric, key: &[u8], entry: Entry) {
        if let Some(table) = self.hashtables.get_mut(index_of(table)) {
            table.insert(key.into(), entry);
        }
    }

    #[track_caller]
    fn entry(&self, table: usize, key: &[u8]) -> Entry {
        match self.hashtables.get(table).and_then(|table| table.get(key)) {
            Some(entry) => entry.clone(),
            None => raise(format!("the hashtable has no key `{}`", key.escape_ascii()), None),
        }
    }

    /// `SET table (key) TO item`, for a numeric item at `address`.
    pub fn link_number<const SIZE: usize, const FORMAT: u64>(
        &mut self,
        table: impl Numeric,
        key: impl Alphanumeric,
        address: impl Numeric,
        _item: NumberField<SIZE, FORMAT>,
    ) {
        self.bind(table, key_of(&key), Entry::Item(Address::held_by(address), SIZE, Some(Format::from_bits(FORMAT))));
    }

    /// `SET table (key) TO item`, for `size` characters at `address`.
    pub fn link_text(
        &mut self,
        table: impl Numeric,
        key: impl Alphanumeric,
        address: impl Numeric,
        size: impl Numeric,
    ) {
        self.bind(table, key_of(&key), Entry::Item(Address::held_by(address), size.int() as usize, None));
    }

    /// `SET table (key) TO VALUE`.
    pub fn set_entry(&mut self, table: impl Numeric, key: impl Alphanumeric, value: impl Alphanumeric) {
        self.bind(table, key_of(&key), Entry::Value(value.characters().into()));
    }

    /// `SET table (key) TO NULL`.
    pub fn remove_entry(&mut self, table: impl Numeric, key: impl Alphanumeric) {
        if let Some(table) = self.hashtables.get_mut(index_of(table)) {
            table.remove(key_of(&key));
        }
    }

    /// `table (key)`, as DISPLAY shows it. A key that is not there is a run-time error.
    #[track_caller]
    pub fn entry_text(&self, table: impl Numeric, key: impl Alphanumeric) -> TextBuf {
        let mut text = Vec::new();
        match self.entry(index_of(table), key_of(&key)) {
            Entry::Value(value) => text = value,
            Entry::Item(address, size, None) => text.extend(self.arena.bytes(address, size)),
            Entry::Item(address, size, Some(format)) => {
                codec::show(self.arena.bytes(address, size), Format { decimal_comma: false, ..format }, &mut text)
            }
        }
        text.into()
    }

    /// `MOVE value TO table (key)`, which changes the item that the entry stands for. A number comes as it is shown.
    #[track_caller]
    pub fn move_to_entry(&mut self, table: impl Numeric, key: impl Alphanumeric, value: impl Alphanumeric) {
        let table = index_of(table);
        match self.entry(table, key_of(&key)) {
            Entry::Value(_) => self.set_entry(table + 1, key, value),
            Entry::Item(address, size, None) => Text::new_mut(self.arena.bytes_mut(address, size)).set(value),
            Entry::Item(address, size, Some(format)) => {
                let number: Number = crate::function::numval(value, false);
                codec::store(self.arena.bytes_mut(address, size), format, number, How::MOVE);
            }
        }
    }
}
