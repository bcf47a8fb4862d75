//! What Rust borrows to reach an item.

use crate::model::{ItemId, Model};

/// The fields from a record down to the one that is borrowed whole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Borrow {
    path: Vec<ItemId>,
    /// Whether the item is that field itself, and is not reached through a subscript or a view.
    pub is_direct: bool,
}

impl Borrow {
    pub fn of(model: &Model, item: ItemId) -> Self {
        if model[model.area_of(item)].slides {
            return Self { path: vec![model.area_of(item)], is_direct: false };
        }
        let mut items: Vec<ItemId> = model.ancestry(item).collect();
        items.reverse();
        let mut path = Vec::new();
        for item in items {
            if model[item].is_view() {
                path.extend(path.is_empty().then(|| model.area_of(item)));
                return Self { path, is_direct: false };
            }
            path.push(item);
            if model[item].occurs.is_some() {
                return Self { path, is_direct: false };
            }
        }
        Self { path, is_direct: true }
    }

    pub fn area(&self) -> ItemId {
        self.path[0]
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.path.iter().zip(&other.path).all(|(a, b)| a == b)
    }
}
