//! Offsets and sizes. The slack bytes of SYNCHRONIZED become fillers, so that a record is only its items.

use cobol_picture::{MAX_SIZE, Usage};

use super::Checker;
use crate::model::{ItemId, Shape};

/// The room of an UNBOUNDED table.
const UNBOUNDED_SIZE: u32 = 16 << 20;

impl Checker<'_> {
    pub(super) fn lay_out(&mut self, record: ItemId, synchronized: &[ItemId]) {
        self.place_item(record, 0, synchronized);
        let area = self.model[record].redefines.unwrap_or(record);
        self.model[area].area_size = self.model[area].area_size.max(self.model[record].extent());
    }

    /// Gives the item and those in it their places, and returns the alignment that they need.
    fn place_item(&mut self, item: ItemId, offset: u32, synchronized: &[ItemId]) -> u32 {
        self.pack_half_bytes(item, synchronized);
        self.model[item].offset = offset;
        let (mut end, mut alignment) = (offset, self.alignment(item, synchronized));
        for child in std::mem::take(&mut self.model[item].children) {
            let base = self.model[child].redefines;
            if base.is_none() {
                end += self.add_slack(item, end, end.next_multiple_of(self.alignment(child, synchronized)) - end);
            }
            self.model[item].children.push(child);
            alignment = alignment.max(self.place_item(
                child,
                base.map_or(end, |base| self.model[base].offset + self.model[child].packed.map_or(0, |it| it.at / 2)),
                synchronized,
            ));
            match base {
                None => end = (end + self.model[child].extent()).min(MAX_SIZE + 1),
                Some(base) if self.model.profile.larger_redefines => {
                    let reach = self.model[base].offset.saturating_add(self.model[child].extent()).min(MAX_SIZE + 1);
                    end += self.add_slack(item, end, reach.saturating_sub(end));
                }
                Some(base) if self.model[child].extent() > self.model[base].extent() => {
                    let (child, base) = (&self.model[child], &self.model[base]);
                    let message = format!(
                        "`{}` takes {} bytes, but `{}`, which it redefines, has only {}",
                        child.label(),
                        child.extent(),
                        base.label(),
                        base.extent()
                    );
                    self.error(child.span, message);
                }
                Some(_) => {}
            }
        }
        if self.model[item].shape == Shape::Group {
            let size = end - offset;
            let is_table = self.model[item].occurs.as_ref().is_some_and(|occurs| occurs.most > 1);
            self.model[item].size =
                size + if is_table { self.add_slack(item, end, size.next_multiple_of(alignment) - size) } else { 0 };
        }
        let size = self.model[item].size.max(1);
        if let Some(occurs) = self.model[item].occurs.as_mut().filter(|occurs| occurs.is_unbounded) {
            occurs.most = (UNBOUNDED_SIZE / size).max(occurs.least).max(1);
        }
        if self.model[item].extent() > MAX_SIZE {
            self.error(self.model[item].span, format!("an item may take at most {MAX_SIZE} bytes"));
            self.model[item].size = 1;
            self.model[item]
                .occurs
                .iter_mut()
                .for_each(|occurs| (occurs.least, occurs.most) = (1, occurs.most.min(MAX_SIZE)));
        }
        alignment
    }

    fn alignment(&self, item: ItemId, synchronized: &[ItemId]) -> u32 {
        let is_word = matches!(
            self.model[item].usage(),
            Some(Usage::Binary { .. } | Usage::Index | Usage::Float { .. } | Usage::Pointer)
        );
        let size = self.model[item].size;
        let rules = &self.model.profile.extensions;
        let limit = rules.sync_limit.map_or(size, |limit| if limit == 1 { 8 } else { limit });
        let inner = self.model[item].children.iter().filter(|_| rules.aligns_groups && !synchronized.is_empty());
        if is_word && size.is_power_of_two() && synchronized.contains(&item) {
            size.min(limit)
        } else {
            inner.map(|&child| self.alignment(child, synchronized)).max().unwrap_or(1)
        }
    }

    fn add_slack(&mut self, group: ItemId, offset: u32, size: u32) -> u32 {
        if let Some(description) = Self::implicit_description(&format!("X({size})"), Usage::Display) {
            let slack = self.add_item(None, Shape::Elementary(description), self.model[group].section, Some(group));
            self.model[slack].offset = offset;
        }
        size
    }

    /// The size of one occurrence of an item whose record is still being read.
    pub(super) fn size_so_far(&self, item: ItemId) -> u32 {
        self.extent_of(&self.model[item].children).max(self.model[item].size)
    }

    /// The offset of an item whose record is still being read.
    pub(super) fn offset_so_far(&self, item: ItemId) -> u32 {
        let Some(group) = self.model[item].parent.filter(|&group| self.model[group].size == 0) else {
            return self.model[item].offset;
        };
        let (items, base) = (&self.model[group].children, self.model[item].redefines.unwrap_or(item));
        let before = self.extent_of(&items[..items.iter().position(|&it| it == base).unwrap_or(0)]);
        self.offset_so_far(group).saturating_add(before)
    }

    fn extent_of(&self, items: &[ItemId]) -> u32 {
        let count = |item: ItemId| self.model[item].occurs.as_ref().map_or(1, |occurs| occurs.most);
        let stored = items.iter().filter(|&&item| !self.model[item].is_view());
        stored
            .map(|&item| self.size_so_far(item).saturating_mul(count(item)))
            .fold(0, u32::saturating_add)
            .min(MAX_SIZE)
    }
}
