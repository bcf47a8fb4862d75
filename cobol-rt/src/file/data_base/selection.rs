//! FIND and LOCK.

use std::cmp::Ordering;
use std::ops::Bound;

use super::schema::{Hold, ID, Kind, Path, padded};
use super::update::Stored;
use super::{Category, DataBase, Done, require};
use crate::file::records::Direction;

impl DataBase {
    /// `FIND`: reads into `data_set` the record that is the `FIRST`, `LAST`, `NEXT`, `PRIOR` or `CURRENT` of `path`.
    pub fn find(&mut self, data_set: &str, which: &str, path: &str) {
        let done = self.select(data_set, which, path, Hold::Free);
        self.conclude(done);
    }

    /// `LOCK`: the same, and the record may then be stored.
    pub fn lock(&mut self, data_set: &str, which: &str, path: &str) {
        let done = self.select(data_set, which, path, Hold::Locked);
        self.conclude(done);
    }

    /// What the places of a path start with, under the current record of its master.
    pub(super) fn scope(&self, path: &Path) -> Done<Vec<u8>> {
        let Some(master) = path.master else { return Ok(path.prefix(&[0; ID])) };
        let master = self.path(master)?;
        let place = self.current(master)?.filter(|_| master.hold != Hold::Created).ok_or(Category::NoRecord)?;
        self.opened()?.get(place)?.ok_or(Category::NoRecord)?;
        Ok(path.prefix(&place[place.len() - ID..]))
    }

    /// The place of a path, unless its master has moved on.
    pub(super) fn current<'a>(&self, path: &'a Path) -> Done<Option<&'a [u8]>> {
        let scope = self.scope(path)?;
        Ok(path.current.as_deref().filter(|place| place.starts_with(&scope)))
    }

    pub(super) fn select(&mut self, data_set: &str, which: &str, name: &str, hold: Hold) -> Done {
        self.with_path(data_set, Path::free);
        let (space, path) = (self.opened()?, self.path(name)?);
        let (place, value) = self.locate(path, which)?.ok_or(Category::NotFound)?;
        let lost = if path.kind == Kind::Manual { Category::NotFound } else { Category::IntegrityError };
        let (record_place, stored) = match path.kind {
            Kind::DataSet => (place.clone(), value),
            _ => (value.clone(), space.get(&value)?.ok_or(lost)?),
        };
        let is_held = |other: &Path| other.hold == Hold::Locked && other.current.as_ref() == Some(&record_place);
        require(hold == Hold::Free || !self.paths.values().any(is_held), Category::Deadlock)?;
        self.record = Stored::read(&stored)?.record;
        self.with_path(name, |path| path.current = Some(place));
        self.with_path(data_set, |path| (path.current, path.hold) = (Some(record_place), hold));
        Ok(())
    }

    fn locate(&self, path: &Path, which: &str) -> Done<Option<(Vec<u8>, Vec<u8>)>> {
        let (space, mut prefix, current) = (self.opened()?, self.scope(path)?, self.current(path)?);
        if which == "CURRENT" {
            let Some(place) = current else { return Ok(None) };
            return Ok(space.get(place)?.map(|value| (place.to_vec(), value)));
        }
        // Leading items that must be equal narrow the search, and a lower bound on the next says where it starts.
        let start_of_key = prefix.len();
        let test = |item: &str, relations: &[&str]| {
            self.given.tests.iter().find(|it| it.0 == item && relations.contains(&it.1))
        };
        let mut start = Vec::new();
        for item in &path.keys {
            let Some((_, _, value)) = test(item.name, &["="]) else {
                let bound = test(item.name, if item.descends { &["<", "<="] } else { &[">", ">="] });
                start = bound.map(|it| item.encode(&it.2)).unwrap_or_default();
                break;
            };
            prefix.extend(item.encode(value));
        }
        let direction = if matches!(which, "LAST" | "PRIOR") { Direction::Backward } else { Direction::Forward };
        if direction == Direction::Backward {
            start = vec![0xFF; path.keys.iter().map(|item| item.size).sum::<usize>() + ID + 1];
        }
        let start = [&prefix[..], &start].concat();
        let mut from = match current.filter(|place| {
            matches!(which, "NEXT" | "PRIOR") && (**place >= *start) == (direction == Direction::Forward)
        }) {
            Some(place) => Bound::Excluded(place.to_vec()),
            None => Bound::Included(start),
        };
        while let Some((place, value)) =
            space.seek(from.as_ref().map(Vec::as_slice), direction)?.filter(|it| it.0.starts_with(&prefix))
        {
            if self.passes(path, &place[start_of_key..]) {
                return Ok(Some((place, value)));
            }
            from = Bound::Excluded(place);
        }
        Ok(None)
    }

    fn passes(&self, path: &Path, mut key: &[u8]) -> bool {
        path.keys.iter().all(|item| {
            let stored = item.encode(key.split_off(..item.size).unwrap_or_default());
            self.given.tests.iter().filter(|test| test.0 == item.name).all(|(_, relation, value)| {
                let length = value.len().max(item.size);
                relation.contains(match padded(&stored).take(length).cmp(padded(value).take(length)) {
                    Ordering::Less => '<',
                    Ordering::Equal => '=',
                    Ordering::Greater => '>',
                })
            })
        })
    }
}
