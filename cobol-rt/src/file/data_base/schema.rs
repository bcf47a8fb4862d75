//! What a program says of the structures that it invokes, and the keys that it gives.

use std::collections::HashMap;

use super::{Category, DataBase, Done, Exception};
use crate::file::indexed::space::Space;
use crate::{Alphanumeric, Charset, Numeric, Rounding};

/// The bytes of a record's number.
pub(super) const ID: usize = 8;
/// The bytes of a numeric key, which has 18 decimal places.
const NUMBER: usize = 16;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    DataSet,
    Set,
    Subset,
    Manual,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Hold {
    #[default]
    Free,
    Locked,
    Created,
}

pub(super) struct KeyItem {
    pub name: &'static str,
    pub size: usize,
    pub descends: bool,
}

/// One invocation of a data set, a set or a subset.
#[derive(Default)]
pub(super) struct Path {
    pub kind: Kind,
    structure: &'static str,
    version: &'static str,
    pub master: Option<&'static str>,
    pub data_set: &'static str,
    pub keys: Vec<KeyItem>,
    pub has_duplicates: bool,
    /// The place of the current record or entry.
    pub current: Option<Vec<u8>>,
    pub hold: Hold,
}

#[derive(Default)]
pub(super) struct Given {
    pub keys: HashMap<&'static str, Vec<u8>>,
    pub subsets: Vec<&'static str>,
    /// An item of the key, a relation and a value.
    pub tests: Vec<(&'static str, &'static str, Vec<u8>)>,
}

impl Path {
    pub fn free(&mut self) {
        self.hold = Hold::Free;
    }

    pub fn forget(&mut self) {
        (self.current, self.hold) = (None, Hold::Free);
    }

    /// What the places of its records or entries start with, under the master of that number.
    pub fn prefix(&self, master: &[u8]) -> Vec<u8> {
        [if self.kind == Kind::DataSet { b"R" } else { b"S" }, self.structure.as_bytes(), b"\0", master].concat()
    }

    /// Checks that the data base was made with the same description of the structure.
    pub fn verify(&self, space: &Space, is_writable: bool) -> Done {
        let key = [b"V", self.structure.as_bytes()].concat();
        match space.get(&key)? {
            Some(version) if version != self.version.as_bytes() => {
                return Err(Exception(
                    Category::VersionError,
                    Some(format!("the schema of {} has changed", self.structure)),
                ));
            }
            None if is_writable => space.put(&key, Some(self.version.as_bytes())),
            _ => {}
        }
        Ok(())
    }

    /// The key that has been given, as bytes that sort in the set's order.
    pub fn key(&self, given: &Given) -> Vec<u8> {
        self.keys.iter().flat_map(|item| item.encode(given.keys.get(item.name).map_or(&[], Vec::as_slice))).collect()
    }
}

impl KeyItem {
    pub fn encode(&self, value: &[u8]) -> Vec<u8> {
        let flip = if self.descends { 0xFF } else { 0 };
        padded(value).take(self.size).map(|byte| byte ^ flip).collect()
    }
}

/// Text with endless spaces after it.
pub(super) fn padded(value: &[u8]) -> impl Iterator<Item = u8> {
    value.iter().copied().chain(std::iter::repeat(Charset::EbcdicB1000.code(b' ')))
}

fn text(value: impl Alphanumeric) -> Vec<u8> {
    value.characters().iter().map(|&byte| Charset::EbcdicB1000.code(byte)).collect()
}

fn number(value: impl Numeric) -> Vec<u8> {
    let units = value.units_at(18, Rounding::Truncation).wide().unwrap_or(i128::MAX);
    (units ^ i128::MIN).to_be_bytes().into()
}

impl DataBase {
    fn declare(&mut self, name: &'static str, path: Path) {
        let is_known =
            self.paths.get(name).is_some_and(|old| (old.structure, old.version) == (path.structure, path.version));
        if is_known {
            return;
        }
        if let Some(Err(exception)) = self.space.as_ref().map(|space| path.verify(space, self.is_writable)) {
            crate::run::fault::raise(
                format!("the open data base cannot be used: {}", exception.1.unwrap_or_default()),
                None,
            );
        }
        self.paths.insert(name, path);
    }

    pub(super) fn path(&self, name: &str) -> Done<&Path> {
        Ok(self.paths.get(name).ok_or(Category::OpenError)?)
    }

    pub(super) fn with_path(&mut self, name: &str, change: impl FnOnce(&mut Path)) {
        self.paths.get_mut(name).map(change);
    }

    /// `01 name INVOKE structure`. The version changes whenever the schema's description does.
    pub fn declare_data_set(&mut self, name: &'static str, structure: &'static str, version: &'static str) {
        self.declare(name, Path { structure, version, data_set: name, ..Path::default() });
    }

    /// A set of `data_set`. Its `kind` is `SET`, `SUBSET` or `MANUAL`.
    pub fn declare_set(
        &mut self,
        name: &'static str,
        structure: &'static str,
        version: &'static str,
        kind: &str,
        data_set: &'static str,
    ) {
        let kind = match kind {
            "SET" => Kind::Set,
            "SUBSET" => Kind::Subset,
            _ => Kind::Manual,
        };
        self.declare(name, Path { kind, structure, version, data_set, ..Path::default() });
    }

    /// Says that each record of `master` has a structure `name` of its own.
    pub fn declare_master(&mut self, name: &str, master: &'static str) {
        self.with_path(name, |path| path.master = Some(master));
    }

    /// Adds an item to the key of a set: text of `size` characters, or with 0 a number.
    pub fn declare_key(&mut self, set: &str, name: &'static str, size: usize, direction: &str) {
        let item = KeyItem { name, size: if size == 0 { NUMBER } else { size }, descends: direction == "DESCENDING" };
        self.with_path(set, |path| {
            if path.keys.iter().all(|known| known.name != name) {
                path.keys.push(item);
            }
        });
    }

    /// Lets the records of a set share a key.
    pub fn declare_duplicates(&mut self, set: &str) {
        self.with_path(set, |path| path.has_duplicates = true);
    }

    /// Says that the schema has a restart data set.
    pub fn declare_audited(&mut self) {
        self.is_audited = true;
    }

    /// Gives the next [`store`](Self::store) or [`insert`](Self::insert) an item that is a key.
    pub fn text_key(&mut self, item: &'static str, value: impl Alphanumeric) {
        self.given.keys.insert(item, text(value));
    }

    /// The same, for a number.
    pub fn number_key(&mut self, item: &'static str, value: impl Numeric) {
        self.given.keys.insert(item, number(value));
    }

    /// Tells the next [`store`](Self::store) that the record meets the condition of an automatic subset.
    pub fn qualify(&mut self, subset: &'static str) {
        self.given.subsets.push(subset);
    }

    /// Adds a test to the key condition of the next [`find`](Self::find). The relation is one of `= <> < <= > >=`.
    pub fn at_text(&mut self, item: &'static str, relation: &'static str, value: impl Alphanumeric) {
        self.given.tests.push((item, relation, text(value)));
    }

    /// The same, for a number.
    pub fn at_number(&mut self, item: &'static str, relation: &'static str, value: impl Numeric) {
        self.given.tests.push((item, relation, number(value)));
    }
}
