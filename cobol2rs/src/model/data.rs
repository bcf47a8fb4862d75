//! Data items and files.

use cobol_picture::{Category, Description, Usage};

use super::{Condition, ConditionId, Expr, FileId, ItemId, Model, Place, ProgramId, Statement};
use crate::source::{Comment, Span};

/// Where a record's storage comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Working,
    Local,
    File(FileId),
    /// LINKAGE or BASED: it has what a caller or a pointer gives it.
    Linkage,
    /// The RETURN-CODE register, which the run unit holds.
    ReturnCode,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    Group,
    Elementary(Description),
    /// Level 66 with THROUGH. Without it, the name is only another name for the item.
    Renames {
        first: ItemId,
        last: ItemId,
    },
}

#[derive(Clone, Debug)]
pub struct Occurs {
    pub least: u32,
    pub most: u32,
    pub depending: Option<ItemId>,
    /// `UNBOUNDED`: the translator has chosen `most`.
    pub is_unbounded: bool,
    /// Each with whether it ascends.
    pub keys: Vec<(ItemId, bool)>,
    pub indexes: Vec<ItemId>,
}

impl Occurs {
    /// A table of so many elements, without keys or indexes.
    pub fn times(most: u32) -> Self {
        Self { least: most, most, depending: None, is_unbounded: false, keys: Vec::new(), indexes: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Packed {
    /// In half-bytes.
    pub at: u32,
    /// Whether the author gave it storage of its own, and no REDEFINES.
    pub is_own: bool,
}

#[derive(Clone, Debug)]
pub struct Item {
    /// In upper case; `None` for a FILLER.
    pub name: Option<String>,
    pub span: Span,
    /// The name in the letter case that the author wrote.
    pub spelling: String,
    pub comments: Vec<Comment>,
    pub owner: ProgramId,
    pub section: Section,
    pub parent: Option<ItemId>,
    pub children: Vec<ItemId>,
    pub shape: Shape,
    pub occurs: Option<Occurs>,
    /// `PICTURE L`: the item that says how many of its characters are in use.
    pub length: Option<ItemId>,
    /// Of a record that owns storage: whether items in it move with the length of a table.
    pub slides: bool,
    /// The item whose storage this one shares. The records of one file redefine the first.
    pub redefines: Option<ItemId>,
    /// Where an item of half-bytes lies in the item that it redefines, if it shares bytes with its neighbours.
    pub packed: Option<Packed>,
    /// Of a record: the other records that redefine it.
    pub overlays: Vec<ItemId>,
    pub value: Option<Expr>,
    pub conditions: Vec<ConditionId>,
    /// From the start of the record, with every subscript at 1.
    pub offset: u32,
    /// Of one occurrence.
    pub size: u32,
    /// Of a record: the size of the storage, which a longer overlay or a RECORD clause may add to.
    pub area_size: u32,
    pub external: Option<String>,
    pub global: bool,
    /// ANY LENGTH or ANY NUMERIC: the argument decides its size.
    pub any_length: bool,
    /// Whether the translator made it, and not the author.
    pub implicit: bool,
}

impl Item {
    /// Whether it is a RETURN-CODE of two bytes.
    pub fn is_short_return_code(&self) -> bool {
        self.section == Section::ReturnCode && self.size == 2
    }

    pub fn description(&self) -> Option<&Description> {
        match &self.shape {
            Shape::Elementary(description) => Some(description),
            Shape::Group | Shape::Renames { .. } => None,
        }
    }

    pub fn category(&self) -> Option<Category> {
        self.description().map(Description::category)
    }

    pub fn usage(&self) -> Option<Usage> {
        self.description().map(|description| description.usage)
    }

    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or("FILLER")
    }

    /// Whether the item only gives another view of storage that others take up.
    pub fn is_view(&self) -> bool {
        self.redefines.is_some() || matches!(self.shape, Shape::Renames { .. })
    }

    /// Whether it is a table whose elements start or end within a byte.
    pub fn is_half_table(&self) -> bool {
        self.occurs.is_some() && self.packed.is_some() && self.description().is_some_and(|it| it.half_bytes().is_some())
    }

    /// The size of all occurrences.
    pub fn extent(&self) -> u32 {
        if let Some((packed, (width, occurs))) =
            self.packed.zip(self.description().and_then(Description::half_bytes).zip(self.occurs.as_ref()))
            && self.is_half_table()
        {
            return width.saturating_mul(occurs.most).saturating_add(packed.at % 2).div_ceil(2);
        }
        self.size.saturating_mul(self.occurs.as_ref().map_or(1, |occurs| occurs.most))
    }
}

/// Level 88.
#[derive(Clone, Debug)]
pub struct ConditionName {
    pub name: String,
    pub span: Span,
    pub comments: Vec<Comment>,
    pub item: ItemId,
    /// Single values and ranges.
    pub values: Vec<(Expr, Option<Expr>)>,
    pub false_value: Option<Expr>,
    /// The test, of the item without subscripts.
    pub test: Condition,
    /// What `SET ... TO TRUE` and `TO FALSE` do to that item, if the program has such a statement.
    pub setters: [Option<Statement>; 2],
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Order {
    Ebcdic,
    /// These characters come first. Those in one list share a place.
    Listed(Vec<Vec<u8>>),
}

#[derive(Clone, Debug)]
pub struct Alphabet {
    pub name: String,
    pub owner: ProgramId,
    pub order: Order,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Organization {
    Sequential,
    LineSequential,
    Relative,
    Indexed,
    Sort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Sequential,
    Random,
    Dynamic,
}

#[derive(Clone, Debug)]
pub struct Key {
    pub name: String,
    pub parts: Vec<ItemId>,
    pub duplicates: bool,
    pub suppress: Option<u8>,
}

#[derive(Clone, Debug)]
pub struct Linage {
    pub lines: Expr,
    pub footing: Option<Expr>,
    pub top: Option<Expr>,
    pub bottom: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct File {
    pub name: String,
    /// Its SELECT.
    pub span: Span,
    pub comments: Vec<Comment>,
    pub owner: ProgramId,
    pub organization: Organization,
    pub access: Access,
    pub optional: bool,
    /// Whether lines are written with their trailing spaces.
    pub keeps_spaces: bool,
    /// `None` for the console.
    pub assigned: Option<Expr>,
    pub records: Vec<ItemId>,
    /// The sizes of the shortest and the longest record.
    pub least: u32,
    pub most: u32,
    pub varying: bool,
    /// Whether any WRITE has ADVANCING.
    pub is_printed: bool,
    /// The items that statements read records into, or write them from.
    pub layouts: Vec<ItemId>,
    pub length: Option<Place>,
    pub status: Option<Place>,
    pub relative_key: Option<Place>,
    /// Whether that key is 0 for the first record.
    pub counts_from_zero: bool,
    /// The primary key, and then the alternates.
    pub keys: Vec<Key>,
    /// The order of the keys, if it is not that of their bytes.
    pub collation: Option<super::AlphabetId>,
    /// Whether OPEN must look for prefixes in the name.
    pub has_protocols: bool,
    pub linage: Option<Linage>,
    pub locks: Locks,
    /// The first values of its attributes, where files have any.
    pub attributes: Vec<(String, String)>,
    /// The attributes that an item gives anew at each OPEN.
    pub variable_attributes: Vec<(String, Expr)>,
    pub external: Option<String>,
    pub global: bool,
}

/// The SHARING and LOCK MODE clauses.
#[derive(Clone, Copy, Debug, Default)]
pub struct Locks {
    pub sharing: Option<super::Sharing>,
    pub mode: Option<crate::dialect::Locking>,
    pub are_multiple: bool,
    pub has_rollback: bool,
}

impl Organization {
    pub fn is_keyed(self) -> bool {
        matches!(self, Self::Relative | Self::Indexed)
    }
}

impl Alphabet {
    /// Whether characters that differ can compare as equal.
    pub fn changes_equality(&self) -> bool {
        matches!(&self.order, Order::Listed(places) if places.iter().any(|place| place.len() > 1))
    }
}

impl File {
    /// Whether the keys are stored beside each record, as an index cannot take them from it.
    pub fn has_indirect_keys(&self) -> bool {
        Self::needs_indirect_keys(self.collation.is_some(), self.keys.iter().map(|key| key.duplicates))
    }

    /// The same, of any file whose keys, from the primary one on, allow these duplicates.
    pub fn needs_indirect_keys(is_collated: bool, mut duplicates: impl Iterator<Item = bool>) -> bool {
        is_collated || duplicates.next() == Some(true)
    }

    /// The number of the record that a value of the relative key stands for.
    pub fn record_number(&self, key: Expr) -> Expr {
        if self.counts_from_zero { Expr::binary(key, super::Operator::Add, Expr::integer(1)) } else { key }
    }

    /// The items that statements on the file use without naming them.
    pub fn items(&self) -> impl Iterator<Item = ItemId> {
        let margins = self.linage.iter().flat_map(|linage| {
            [&linage.footing, &linage.top, &linage.bottom].into_iter().flatten().chain([&linage.lines])
        });
        let places = margins.chain(&self.assigned).filter_map(Expr::place);
        let places = places.chain([&self.length, &self.status, &self.relative_key].into_iter().flatten());
        places.map(|place| place.item).chain(self.records.first().copied())
    }
}

impl Model {
    /// The item, its group, and so on up to its record.
    pub fn ancestry(&self, item: ItemId) -> impl Iterator<Item = ItemId> {
        std::iter::successors(Some(item), |&item| self[item].parent)
    }

    /// The item at level 01 or 77 that `item` is, or is part of.
    pub fn record_of(&self, item: ItemId) -> ItemId {
        self.ancestry(item).last().unwrap_or(item)
    }

    /// The record that owns the storage which `item` lies in.
    pub fn area_of(&self, item: ItemId) -> ItemId {
        let record = self.record_of(item);
        self[record].redefines.unwrap_or(record)
    }

    /// The tables that `item` is or lies in, outermost first.
    pub fn tables_of(&self, item: ItemId) -> Vec<ItemId> {
        let mut tables: Vec<ItemId> = self.ancestry(item).filter(|&it| self[it].occurs.is_some()).collect();
        tables.reverse();
        tables
    }

    /// The item and all that lies below it, in order.
    pub fn subtree(&self, item: ItemId) -> Vec<ItemId> {
        let below = self[item].children.iter().flat_map(|&child| self.subtree(child));
        std::iter::once(item).chain(below).collect()
    }

    /// The `OCCURS DEPENDING` table that a group ends with, and its count.
    pub fn variable_table(&self, group: ItemId) -> Option<(ItemId, ItemId)> {
        let &last = self[group].children.iter().rfind(|&&child| !self[child].is_view())?;
        match &self[last].occurs {
            Some(occurs) => occurs.depending.map(|count| (last, count)),
            None => self.variable_table(last),
        }
    }

    /// Whether the two items can share a byte.
    pub fn overlap(&self, a: ItemId, b: ItemId) -> bool {
        let span = |item| {
            let outer = &self[self.tables_of(item).first().copied().unwrap_or(item)];
            outer.offset..outer.offset + outer.extent()
        };
        let (first, second) = (span(a), span(b));
        self.area_of(a) == self.area_of(b) && first.start < second.end && second.start < first.end
    }
}
