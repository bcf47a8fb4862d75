//! Data description entries: from a list with level numbers to records.

use cobol_picture::Description;

use super::Checker;
use super::pictures::Inherited;
use super::scope::Named;
use crate::diagnostic::Diagnostic;
use crate::model::{Expr, Item, ItemId, Section, Shape};
use crate::syntax::{Entry, Node, Part, Rule};

/// The groups that the next entry may belong to, outermost first.
type Open<'n, 'a> = Vec<(u32, ItemId, Inherited<'n, 'a>)>;

/// What is known of the entries so far.
#[derive(Default)]
struct Reading<'n, 'a> {
    open: Open<'n, 'a>,
    /// The last entry at levels 01 to 49 or 77, unless it was refused.
    last: Option<ItemId>,
    /// The last record, until its layout is done.
    record: Option<ItemId>,
    /// The record that level 66 belongs to, or that the next may redefine.
    last_record: Option<ItemId>,
    synchronized: Vec<ItemId>,
    tables: Vec<(ItemId, &'n Node<'a>)>,
    /// The items with `PICTURE L`.
    lengths: Vec<(ItemId, &'n Node<'a>)>,
}

fn level_of(entry: &Node<'_>) -> Option<u32> {
    let level = entry.text().parse().ok().filter(|_| entry.rule == Rule::data_entry && entry.text().len() <= 2);
    level.filter(|level| matches!(level, 1..=49 | 66 | 77 | 78 | 88))
}

impl Checker<'_> {
    pub(super) fn data_division(&mut self, entries: &[&Entry<'_>]) {
        let mut reading = Reading::default();
        let mut file = None;
        for (index, Entry { part, node }) in entries.iter().copied().enumerate() {
            self.span = node.span();
            if node.rule != Rule::data_entry || index > 0 && entries[index - 1].part != *part {
                self.close_record(&mut reading);
                reading.last_record = None;
            }
            let section = match (part, node.rule) {
                (Part::File, Rule::file_description) => {
                    file = self.describe_file(node);
                    continue;
                }
                (Part::File, Rule::data_entry) if index == 0 => {
                    self.refuse(node.span(), "a record in the FILE SECTION needs an FD before it")
                }
                (Part::File, Rule::data_entry) => Some(file.map_or(Section::Working, Section::File)),
                (Part::LocalStorage, Rule::data_entry) => Some(Section::Local),
                (Part::Linkage, Rule::data_entry) => Some(Section::Linkage),
                (_, Rule::data_entry) => Some(Section::Working),
                (_, Rule::exec) => {
                    self.exec_declaration(node);
                    continue;
                }
                (Part::Communication, Rule::communication_description) => continue,
                _ => self.refuse(node.span(), format!("{} does not belong in this section", node.word())),
            };
            let levels = entries[index + 1..].iter().map(|entry| level_of(&entry.node));
            let next_level = levels.into_iter().find(|level| !matches!(level, Some(78 | 88))).flatten();
            if section.and_then(|section| self.data_entry(node, section, next_level, &mut reading)).is_none() {
                node.child(Rule::name).into_iter().for_each(|name| self.lose(name.word()));
            }
        }
        self.close_record(&mut reading);
        for (table, clause) in reading.tables {
            self.complete_table(table, clause);
        }
        for (item, clause) in reading.lengths {
            self.model[item].length = self.integer_item(clause.first()).map(|count| count.item);
        }
        for area in self.model[self.program]
            .areas
            .clone()
            .into_iter()
            .filter(|&area| self.model[area].section == Section::Local)
            .collect::<Vec<_>>()
        {
            self.fill_items(self.model.subtree(area));
            let reset = self.first_values(area);
            self.scope_mut().prologue.extend(reset);
        }
    }

    fn close_record(&mut self, reading: &mut Reading<'_, '_>) {
        reading.open.clear();
        if let Some(record) = reading.record.take() {
            self.take_out_primitives(record);
            self.lay_out(record, &std::mem::take(&mut reading.synchronized));
        }
    }

    fn data_entry<'n, 'a>(
        &mut self,
        node: &'n Node<'a>,
        section: Section,
        next_level: Option<u32>,
        reading: &mut Reading<'n, 'a>,
    ) -> Option<()> {
        let Some(level) = level_of(node) else {
            return self.refuse(node.first().span(), format!("`{}` is not a level number", node.text()));
        };
        let clauses = || node.children.iter().filter(|clause| !matches!(clause.rule, Rule::number | Rule::name));
        if let Some(again) =
            clauses().find(|clause| node.child(clause.rule).is_some_and(|first| first.start != clause.start))
        {
            self.error(again.span(), "the entry has this clause twice");
        }
        let is_constant = level == 78 || node.child(Rule::constant).is_some();
        if matches!(level, 1 | 66 | 77) || is_constant && next_level.is_none_or(|next| matches!(next, 1 | 77)) {
            self.close_record(reading);
        }
        let allowed: &[Rule] = match level {
            _ if is_constant => &[Rule::value, Rule::constant, Rule::global],
            66 => &[Rule::renames],
            88 => &[Rule::value, Rule::false_value],
            _ => return self.storage_entry(node, level, section, next_level, reading),
        };
        if let Some(clause) = clauses().find(|clause| !allowed.contains(&clause.rule)) {
            return self.refuse(clause.span(), format!("this clause cannot stand at level {level:02}"));
        }
        let Some(name) = node.child(Rule::name) else {
            return self.refuse(node.span(), format!("level {level} needs a name"));
        };
        match (level, reading.last, reading.last_record) {
            _ if is_constant => {
                let end = |item| self.offset_so_far(item) + self.size_so_far(item);
                let next = (level == 78).then_some(reading.last.map_or(0, end));
                self.scope_mut().next_offset = next;
                let defined = self.define_constant(name, node);
                self.scope_mut().next_offset = None;
                defined
            }
            (88, Some(item), _) => self.define_condition(name, node, item),
            (66, _, Some(record)) => self.define_renaming(name, node, record),
            (88, None, Some(_)) => None,
            _ => self.refuse(node.span(), format!("level {level} must follow the item that it belongs to")),
        }
    }

    fn storage_entry<'n, 'a>(
        &mut self,
        node: &'n Node<'a>,
        level: u32,
        section: Section,
        next_level: Option<u32>,
        reading: &mut Reading<'n, 'a>,
    ) -> Option<()> {
        reading.last = None;
        let mut closed = None;
        while let Some((level, ..)) = reading.open.pop_if(|group| group.0 >= level) {
            closed = Some(level);
        }
        if closed.is_some_and(|closed| closed != level) {
            let report = if self.model.profile.uneven_levels { Diagnostic::warning } else { Diagnostic::error };
            let message = "no item before this one in its group has this level number";
            self.diagnostics.push(report(node.first().span(), message));
        }
        let is_record = matches!(level, 1 | 77);
        self.require(is_record || !reading.open.is_empty(), node.span(), "a record must start at level 01")?;
        let (parent, inherited) =
            reading.open.last().map_or((None, Inherited::default()), |group| (Some(group.1), group.2));
        let inherited = inherited.with(node);
        if let Some(clause) = node.child(Rule::typed) {
            // A type that was found, but does not suit, has had its message.
            if self.diagnostics.iter().any(|known| known.span == clause.tokens[0].span) {
                return None;
            }
            let name = clause.first();
            return self.refuse(name.span(), format!("no type or item `{}` is described before this", name.text()));
        }
        let is_group = next_level.is_some_and(|next| level < next && next <= 49);
        let shape = if is_group { Shape::Group } else { Shape::Elementary(self.describe(node, inherited)?) };
        let section = if node.child(Rule::based).is_some() { Section::Linkage } else { section };
        let section = parent.map_or(section, |parent| self.model[parent].section);
        let item = self.add_item(node.child(Rule::name).map(Node::word), shape, section, parent);
        self.model[item].implicit = false;
        self.model[item].spelling = node.child(Rule::name).map_or("", Node::text).into();
        reading.lengths.extend(node.child(Rule::depending).map(|clause| (item, clause)));
        self.model[item].comments = self.comments.of(node);
        reading.open.push((level, item, inherited));
        reading.last = Some(item);
        let previous = if is_record { reading.last_record.replace(item) } else { self.previous_sibling(item) };
        let base =
            self.optional(node, Rule::redefines, |this, clause| this.redefined(clause.first(), previous)).flatten();
        if is_record {
            reading.record = Some(item);
            self.add_record(item, base, node);
        } else {
            self.model[item].redefines = base;
        }
        if let Some(clause) = node.child(Rule::occurs) {
            self.model[item].occurs = self.occurs(item, clause);
            reading.tables.push((item, clause));
        }
        reading.synchronized.extend(self.is_synchronized(node).then_some(item));
        self.check_placement(node, is_group, is_record);
        self.note_hashtable(item, node);
        self.note_primitive(item, inherited.usage);
        let is_ignored =
            matches!(section, Section::File(_)) && self.model.profile.extensions.file_values == Some(false);
        let format = node.child(Rule::date_format).and_then(|clause| clause.child(Rule::text));
        self.scope_mut().date_formats.extend(format.map(|format| (item, format.bytes().into())));
        self.optional(node, Rule::any_length, |this, clause| this.any_length(item, node, clause));
        self.model[item].value =
            self.optional(node, Rule::value, |this, clause| this.initial_value(item, clause)).flatten();
        self.model[item].value.take_if(|_| is_ignored);
        Some(())
    }

    fn check_placement(&mut self, node: &Node<'_>, is_group: bool, is_record: bool) {
        for clause in &node.children {
            let problem = match clause.rule {
                Rule::picture_clause | Rule::justified | Rule::blank_when_zero if is_group => {
                    "a group cannot have this clause"
                }
                Rule::external | Rule::global | Rule::based if !is_record => "only level 01 or 77 can have this clause",
                Rule::external | Rule::global | Rule::based if node.child(Rule::name).is_none() => {
                    "a FILLER cannot have this clause"
                }
                Rule::external | Rule::based if node.child(Rule::redefines).is_some() => {
                    "this clause cannot stand with REDEFINES"
                }
                Rule::external if node.child(Rule::based).is_some() => "EXTERNAL cannot stand with BASED",
                Rule::global
                    if self.model[self.program]
                        .areas
                        .last()
                        .is_some_and(|&area| matches!(self.model[area].section, Section::Linkage | Section::Local)) =>
                {
                    "GLOBAL outside the FILE and WORKING-STORAGE sections is not supported yet"
                }
                Rule::renames => "only level 66 can have RENAMES",
                Rule::depending if is_group => "DEPENDING needs OCCURS, or a PICTURE that starts with L",
                Rule::false_value => "only level 88 can have FALSE",

                _ => continue,
            };
            self.error(clause.span(), problem);
        }
    }

    /// Adds an item to its group. It counts as implicit, and has no layout yet.
    pub(super) fn add_item(
        &mut self,
        name: Option<String>,
        shape: Shape,
        section: Section,
        parent: Option<ItemId>,
    ) -> ItemId {
        let id = ItemId(self.model.items.len());
        if let Some(name) = &name {
            self.define(name.clone(), Named::Item(id));
        }
        let size = if let Shape::Elementary(description) = &shape { description.size() } else { 0 };
        self.model.items.push(Item {
            spelling: name.clone().unwrap_or_default(),
            length: None,
            slides: false,
            name,
            span: self.span,
            comments: Vec::new(),
            owner: self.program,
            section,
            parent,
            children: Vec::new(),
            shape,
            occurs: None,
            redefines: None,
            packed: None,
            overlays: Vec::new(),
            value: None,
            conditions: Vec::new(),
            offset: 0,
            size,
            area_size: size,
            external: None,
            global: false,
            any_length: false,
            implicit: true,
        });
        if let Some(parent) = parent {
            self.model[parent].children.push(id);
        }
        id
    }

    /// Adds an elementary record that the program's text cannot name.
    pub(super) fn add_implicit(&mut self, name: &str, description: Description, value: Option<Expr>) -> ItemId {
        let description = Description { conventions: self.model.profile.conventions, ..description };
        let item = self.add_item(None, Shape::Elementary(description), Section::Working, None);
        (self.model[item].name, self.model[item].value) = (Some(name.into()), value);
        self.model[self.program].areas.push(item);
        item
    }

    fn add_record(&mut self, record: ItemId, base: Option<ItemId>, node: &Node<'_>) {
        let mut base = base;
        self.model[record].global = node.child(Rule::global).is_some();
        if let Some(clause) = node.child(Rule::external) {
            let name = clause.child(Rule::text).map(|name| String::from_utf8_lossy(name.bytes()).into_owned());
            self.model[record].external = name.or_else(|| self.model[record].name.clone());
        }
        if let Section::File(file) = self.model[record].section {
            base = self.add_file_record(file, record);
        }
        match base {
            Some(base) => {
                self.model[record].redefines = Some(base);
                self.model[base].overlays.push(record);
            }
            None => self.model[self.program].areas.push(record),
        }
    }

    fn previous_sibling(&self, item: ItemId) -> Option<ItemId> {
        self.model[self.model[item].parent?].children.iter().rev().nth(1).copied()
    }

    /// The item that first described the storage which a REDEFINES names.
    fn redefined(&mut self, name: &Node<'_>, previous: Option<ItemId>) -> Option<ItemId> {
        let word = name.word();
        let base = previous.map(|previous| self.model[previous].redefines.unwrap_or(previous));
        let is_named = |item: ItemId| self.model[item].name.as_ref() == Some(&word);
        let same_storage = |other: &Named| matches!(other, Named::Item(other) if self.model[*other].redefines == base);
        match base {
            Some(base) if is_named(base) || word == "FILLER" => Some(base),
            Some(base) if self.meanings(std::slice::from_ref(&word)).iter().any(same_storage) => {
                let message = "REDEFINES must name the item that first described this storage";
                self.require(self.model.profile.indirect_redefines, name.span(), message).map(|()| base)
            }
            _ if self.meanings(std::slice::from_ref(&word)).is_empty() => self.item(name),
            _ => self.refuse(name.span(), format!("REDEFINES must follow `{word}` directly, at the same level")),
        }
    }

    /// Resolves a name that must lie in one of `groups`, and so needs no qualifier to tell it from others.
    pub(super) fn item_within(&mut self, name: &Node<'_>, groups: &[ItemId], what: &str) -> Option<ItemId> {
        let within = |named: Named| match named {
            Named::Item(item) | Named::Alias(item) => {
                self.model.ancestry(item).any(|it| groups.contains(&it)).then_some(item)
            }
            _ => None,
        };
        let found: Vec<ItemId> = self.meanings(&super::scope::words_of(name)).into_iter().filter_map(within).collect();
        if let [item] = found[..] {
            return Some(item);
        }
        self.item(name)?;
        self.refuse(name.span(), format!("`{}` does not lie in {what}", name.text()))
    }

    fn define_renaming(&mut self, name: &Node<'_>, node: &Node<'_>, record: ItemId) -> Option<()> {
        let Some(clause) = node.child(Rule::renames) else { return self.refuse(node.span(), "level 66 needs RENAMES") };
        let ends = self.each(&clause.children, |this, end| {
            let item = this.item_within(end, &[record], "the record before it")?;
            this.require(
                this.model.tables_of(item).is_empty(),
                end.span(),
                "RENAMES cannot name a table, or an item in one",
            )?;
            Some(item)
        })?;
        let &[first, last] = &ends[..] else {
            self.define(name.word(), Named::Alias(ends[0]));
            return Some(());
        };
        let end_of = |item: ItemId| self.model[item].offset + self.model[item].size;
        let (start, end) = (self.model[first].offset, end_of(last));
        let ordered = start <= self.model[last].offset && end_of(first) < end;
        self.require(
            ordered,
            clause.span(),
            "the item after THROUGH must start no earlier than the first, and end after it",
        )?;
        let item =
            self.add_item(Some(name.word()), Shape::Renames { first, last }, self.model[record].section, Some(record));
        let comments = self.comments.of(node);
        let item = &mut self.model[item];
        (item.offset, item.size, item.comments, item.implicit) = (start, end - start, comments, false);
        Some(())
    }
}
