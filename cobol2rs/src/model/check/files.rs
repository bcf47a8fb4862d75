//! SELECT entries and file descriptions.

use cobol_picture::{MAX_SIZE, Usage};

use super::Checker;
use super::scope::{Named, words_of};
use crate::model::{Access, Class, Expr, File, FileId, ItemId, Key, Linage, Organization, Section};
use crate::source::TokenKind;
use crate::syntax::{Entry, Node, Rule};

/// Whether a statement names what an ASSIGN names, which then has to be a data item.
fn is_used_later(name: &Node<'_>, entries: &[Entry<'_>]) -> bool {
    let (name, sentences) = (name.word(), entries.iter().filter(|it| it.node.rule == Rule::sentence));
    sentences.flat_map(|it| it.node.tokens).any(|it| it.kind == TokenKind::Name && it.text.eq_ignore_ascii_case(&name))
}

fn of_rule<'n, 'a>(entries: &[&'n Entry<'a>], rule: Rule) -> Vec<&'n Node<'a>> {
    entries.iter().map(|entry| &entry.node).filter(|node| node.rule == rule).collect()
}

impl Checker<'_> {
    pub(super) fn declare_files(&mut self, entries: &[&Entry<'_>]) {
        for select in of_rule(entries, Rule::select) {
            let name = select.first().word();
            if self.model[self.program].files.iter().any(|&file| self.model[file].name == name) {
                self.error(select.first().span(), format!("there is already a file `{name}`"));
                continue;
            }
            let says = |rule, word| select.child(rule).is_some_and(|clause: &Node<'_>| clause.has(word));
            let line_advancing = says(Rule::assign, "ADVANCING");
            let on_console = select.child(Rule::assign).is_some_and(is_console);
            let is_text = self.model.profile.extensions.implies_text_files
                && !says(Rule::organization, "BINARY")
                && !says(Rule::organization, "RECORD");
            let organization = match () {
                () if says(Rule::organization, "INDEXED") => Organization::Indexed,
                () if says(Rule::organization, "RELATIVE") => Organization::Relative,
                () if says(Rule::organization, "LINE") || line_advancing || on_console || is_text => {
                    Organization::LineSequential
                }
                () => Organization::Sequential,
            };
            let access = match () {
                () if says(Rule::access, "RANDOM") => Access::Random,
                () if says(Rule::access, "DYNAMIC") => Access::Dynamic,
                () => Access::Sequential,
            };
            let id = FileId(self.model.files.len());
            self.model.files.push(File {
                name: name.clone(),
                span: select.span(),
                comments: self.comments.of(select),
                owner: self.program,
                organization,
                access,
                optional: (select.has("OPTIONAL") || select.tokens[0].directed.optional_files) && !select.has("NOT"),
                keeps_spaces: false,
                assigned: None,
                records: Vec::new(),
                least: 0,
                most: 0,
                varying: false,
                is_printed: false,
                layouts: Vec::new(),
                length: None,
                status: None,
                relative_key: None,
                counts_from_zero: false,
                keys: Vec::new(),
                collation: None,
                has_protocols: false,
                linage: None,
                locks: Default::default(),
                attributes: Vec::new(),
                variable_attributes: Vec::new(),
                external: None,
                global: false,
            });
            self.model[self.program].files.push(id);
            self.define(name, Named::File(id));
        }
    }

    /// Reads the clauses of an FD that name nothing in the Data Division.
    pub(super) fn describe_file(&mut self, node: &Node<'_>) -> Option<FileId> {
        let id = self.file(node.first())?;
        let is_new = self.model[id].owner == self.program && self.model[id].records.is_empty();
        self.require(is_new, node.span(), format!("`{}` is described twice", node.first().text()))?;
        self.scope_mut().report_files.extend(node.child(Rule::reports).map(|_| id));
        let comments = self.comments.of(node);
        let file = &mut self.model[id];
        file.comments.extend(comments);
        file.global = node.child(Rule::global).is_some();
        file.external = node.child(Rule::external).map(|_| file.name.clone());
        if node.has("SD") {
            file.organization = Organization::Sort;
        }
        Some(id)
    }

    /// Notes a record of a file, and gives the record whose storage it shares.
    pub(super) fn add_file_record(&mut self, file: FileId, record: ItemId) -> Option<ItemId> {
        let first = self.model[file].records.first().copied();
        self.model[file].records.push(record);
        self.model[record].global |= self.model[file].global;
        self.model[record].external = self.model[file].external.as_ref().map(|name| format!("FD {name}"));
        first
    }

    pub(super) fn complete_files(&mut self, selects: &[&Entry<'_>], data: &[&Entry<'_>], all: &[Entry<'_>]) {
        let descriptions = of_rule(data, Rule::file_description);
        for select in of_rule(selects, Rule::select) {
            self.span = select.span();
            let name = select.first().word();
            let Some(&file) = self.model[self.program].files.iter().find(|&&file| self.model[file].name == name) else {
                continue;
            };
            match descriptions.iter().find(|description| description.first().word() == name) {
                Some(description) => {
                    self.measure_records(file, description);
                    self.complete_description(file, description);
                    self.complete_select(file, select, all);
                    self.complete_locks(file, select);
                    self.complete_attributes(file, select, description);
                }
                None if self.is_lost(&name) => {}
                None => self.error(select.span(), format!("the file `{name}` has no FD or SD")),
            }
        }
        for clause in of_rule(selects, Rule::apply).into_iter().filter(|clause| clause.has("LOCK-HOLDING")) {
            self.hold_locks(clause);
        }
        for clause in of_rule(selects, Rule::same_area) {
            let files = self.each(&clause.children, Self::file).unwrap_or_default();
            if clause.has("RECORD")
                || self.model.profile.extensions.shares_same_areas && !clause.has_any(&["SORT", "SORT-MERGE"])
            {
                self.share_area(&files);
            }
        }
    }

    fn measure_records(&mut self, file: FileId, description: &Node<'_>) -> Option<()> {
        let clause = description.child(Rule::record_size);
        let mut bound = |rule| clause.and_then(|clause| clause.child(rule)).and_then(|bound| self.count(bound.first()));
        let (first, last) = (bound(Rule::least), bound(Rule::most));
        let says_varying = clause.is_some_and(|clause| clause.has("VARYING"));
        let declared = last.or(first.filter(|_| !says_varying)).unwrap_or(0);
        self.require(declared <= MAX_SIZE, description.span(), format!("a record may take at most {MAX_SIZE} bytes"))?;
        if self.model[file].records.is_empty() {
            let has_report = description.child(Rule::reports).is_some();
            if !has_report {
                self.error(description.span(), format!("the file `{}` has no record", self.model[file].name));
            }
            let record = Self::implicit_description(
                &format!("X({})", if declared > 0 { declared } else { 132 }),
                Usage::Display,
            )?;
            let record = self.add_implicit(&format!("{}-RECORD", self.model[file].name), record, None);
            self.model[record].section = Section::File(file);
            self.add_file_record(file, record);
        }
        let sizes = |record: &ItemId| {
            let slack = self.model.variable_table(*record).and_then(|(table, _)| {
                self.model[table].occurs.as_ref().map(|occurs| (occurs.most - occurs.least) * self.model[table].size)
            });
            (self.model[*record].extent().saturating_sub(slack.unwrap_or(0)), self.model[*record].extent())
        };
        let records = self.model[file].records.clone();
        let (shortest, longest) =
            (records.iter().map(|it| sizes(it).0).min()?, records.iter().map(|it| sizes(it).1).max()?);
        if declared > 0 && longest > declared {
            self.warn(
                clause?.span(),
                format!("a record of this file takes {longest} bytes, which is more than this says"),
            );
        }
        if first.zip(last).is_some_and(|(first, last)| first > last) {
            self.error(clause?.span(), "the least size of a record is above the greatest");
        }
        let is_sort = self.model[file].organization == Organization::Sort;
        let padded = if is_sort { self.model.profile.extensions.least_sort_record } else { 0 };
        let area = &mut self.model[records[0]];
        area.area_size = area.area_size.max(declared).max(padded);
        let file = &mut self.model[file];
        file.most = longest.max(declared).max(padded);
        file.least = first.filter(|_| says_varying || last.is_some()).unwrap_or(shortest).clamp(padded, file.most);
        file.varying = file.least != file.most || clause.is_some_and(|clause| clause.child(Rule::depending).is_some());
        Some(())
    }

    fn complete_description(&mut self, file: FileId, description: &Node<'_>) -> Option<()> {
        self.name_by_label(file, description)?;
        if let Some(depending) = description.child(Rule::record_size).and_then(|clause| clause.child(Rule::depending)) {
            self.model[file].length = self.integer_item(depending.first());
        }
        if let Some(clause) = description.child(Rule::code_set)
            && !self.model.profile.is_b1000
            && self.alphabet(clause.first())?.is_some()
        {
            return self.unsupported(clause, "a CODE-SET other than the native one");
        }
        if let Some(clause) = description.child(Rule::linage) {
            let printable =
                matches!(self.model[file].organization, Organization::Sequential | Organization::LineSequential);
            self.require(printable, clause.span(), "only a sequential file can have LINAGE")?;
            let lines = self.numeric(clause.first())?;
            let mut margin = |rule| self.optional(clause, rule, |this, margin| this.numeric(margin.first()));
            let (footing, top, bottom) = (margin(Rule::footing)?, margin(Rule::top)?, margin(Rule::bottom)?);
            self.model[file].linage = Some(Linage { lines, footing, top, bottom });
        }
        Some(())
    }

    fn complete_select(&mut self, file: FileId, select: &Node<'_>, all: &[Entry<'_>]) -> Option<()> {
        let (organization, access) = (self.model[file].organization, self.model[file].access);
        match select.child(Rule::assign) {
            Some(assign) if is_console(assign) => {}
            Some(assign) if assign.children.is_empty() && !self.model.profile.extensions.heeds_devices => {
                return self.refuse(assign.span(), "ASSIGN needs a name or a device");
            }
            Some(assign) => {
                if self.model[file].assigned.is_none() {
                    self.model[file].assigned = Some(self.assigned_name(file, assign, all)?);
                }
                self.suit_assignment(file, assign)?;
            }
            None if select.child(Rule::assign_work).is_some() => self.model[file].assigned = Some(Expr::text("SORT")),
            None => self.error(select.span(), "a SELECT entry needs ASSIGN"),
        }
        if let Some(clause) = select.all(Rule::tuning).find(|clause| clause.has("ENCRYPTION")) {
            self.warn(clause.span(), "the file will not be encrypted");
        }
        if let Some(clause) = select.child(Rule::file_status) {
            let status = self.whole_item(clause.first())?;
            let fits = self.model[status.item].size == 2
                && self.model[status.item].usage().is_none_or(|usage| usage == Usage::Display);
            self.require(fits, clause.span(), "a FILE STATUS item must be two characters")?;
            self.model[file].status = Some(status);
        }
        if let Some(clause) = select.child(Rule::collating_sequence)
            && organization == Organization::Indexed
            && let Some(alphabet) = self.alphabet(clause.first())?
        {
            if self.model.profile.conventions.charset.is_ebcdic() {
                return self.unsupported(clause, "a collating sequence for the keys of a file in EBCDIC");
            }
            self.model[file].collation = Some(alphabet);
        }
        let keyed = organization.is_keyed();
        self.require(
            keyed || access == Access::Sequential || select.child(Rule::actual_key).is_some(),
            select.span(),
            "only a relative or indexed file can have RANDOM or DYNAMIC access",
        )?;
        for clause in &select.children {
            let due = match clause.rule {
                Rule::relative_key => Organization::Relative,
                Rule::record_key | Rule::alternate_key => Organization::Indexed,
                _ => continue,
            };
            self.require(organization == due, clause.span(), "a file of this organization cannot have this key")?;
        }
        self.model[file].relative_key =
            self.optional(select, Rule::relative_key, |this, clause| this.integer_item(clause.first()))?;
        if let Some(clause) = select.child(Rule::actual_key).filter(|_| !self.model.profile.is_b1000) {
            self.require_vendor(clause, "ACTUAL KEY")?;
            self.require(organization == Organization::Relative, clause.span(), "ACTUAL KEY needs a relative file")?;
            self.model[file].relative_key = Some(self.integer_item(clause.first())?);
            self.model[file].counts_from_zero = self.model.profile.extensions.counts_actual_keys_from_zero;
        }
        self.model[file].keys = self
            .each(select.all(Rule::record_key).chain(select.all(Rule::alternate_key)), |this, clause| {
                this.key(file, clause)
            })?;
        if let Some(clause) = select.all(Rule::alternate_key).find_map(|key| key.child(Rule::suppress_when))
            && self.model[file].has_indirect_keys()
        {
            return self.unsupported(clause, "SUPPRESS with a collating sequence or a primary key WITH DUPLICATES");
        }
        let lacks = match organization {
            Organization::Indexed if select.child(Rule::record_key).is_none() => "RECORD KEY",
            Organization::Relative if access != Access::Sequential && self.model[file].relative_key.is_none() => {
                "RELATIVE KEY"
            }
            _ => return Some(()),
        };
        self.refuse(select.span(), format!("this file needs a {lacks}"))
    }

    fn assigned_name(&mut self, file: FileId, assign: &Node<'_>, all: &[Entry<'_>]) -> Option<Expr> {
        if let Some(name) = assign.child(Rule::qualified_name) {
            let by_default = name.tokens[0].directed.external_assign.unwrap_or(self.model.profile.external_assign);
            let is_external = assign.has_any(&["EXTERNAL", "ENVIRONMENT"])
                || by_default && !assign.has_any(&["DYNAMIC", "USING", "VARYING"]);
            return match self.meanings(&words_of(name))[..] {
                [Named::Constant(ref value @ Expr::Text(_))] => Some(value.clone()),
                [] if !is_external
                    && !name.has("OF")
                    && (assign.has_any(&["DYNAMIC", "USING", "VARYING"]) || is_used_later(name, all)) =>
                {
                    let description = Self::implicit_description("X(4095)", Usage::Display)?;
                    let item = self.add_implicit(&name.word(), description, Some(Expr::text(name.text())));
                    self.define(name.word(), Named::Item(item));
                    Some(Expr::field(item))
                }
                [Named::Item(_)] if !is_external => self.whole_item(name).map(|place| self.bytes(Expr::Field(place))),
                _ if is_external && self.model.profile.extensions.heeds_devices => {
                    name.text().rsplit('-').next().map(Expr::text)
                }
                _ if self.model.profile.is_mainframe => Some(Expr::text(super::machine::dd_name(name.text()))),
                _ => Some(Expr::text(name.text())),
            };
        }
        Some(
            assign
                .child(Rule::text)
                .map_or_else(|| Expr::text(&self.model[file].name), |text| Expr::Text(text.bytes().into())),
        )
    }

    fn key(&mut self, file: FileId, clause: &Node<'_>) -> Option<Key> {
        let names: Vec<&Node<'_>> = clause.all(Rule::qualified_name).collect();
        let parts = if names.len() > 1 { &names[1..] } else { &names[..] };
        let parts = self.each(parts.iter().copied(), |this, part| this.key_item(file, part))?;
        let suppress = match self.optional(clause, Rule::suppress_when, |this, when| this.operand(when.first()))? {
            Some(Expr::Text(text) | Expr::All(text)) => text.first().copied(),
            other => other.map(|_| b'0'),
        };
        let is_implied = self.model.profile.extensions.implies_duplicates && clause.rule == Rule::alternate_key;
        let duplicates = (clause.has("DUPLICATES") || is_implied) && !clause.has("NO");
        if duplicates && clause.rule == Rule::record_key {
            self.require_vendor(clause, "a primary key WITH DUPLICATES")?;
        }
        Some(Key { name: names[0].word(), parts, duplicates, suppress })
    }

    /// An item by which the records of a file are found or sorted.
    pub(super) fn key_item(&mut self, file: FileId, name: &Node<'_>) -> Option<ItemId> {
        let records = self.model[file].records.clone();
        let item = self.item_within(name, &records, "a record of the file")?;
        self.require(self.model.tables_of(item).is_empty(), name.span(), "a key cannot lie in a table")?;
        self.require(
            self.model.class_of(&Expr::field(item)) != Class::Pointer,
            name.span(),
            "a pointer cannot be a key",
        )?;
        Some(item)
    }

    /// SAME RECORD AREA: all the records come to redefine the first.
    fn share_area(&mut self, files: &[FileId]) {
        let first_records = files.iter().filter_map(|&file| self.model[file].records.first());
        let mut areas: Vec<ItemId> = first_records.map(|&record| self.model.area_of(record)).collect();
        areas.sort();
        areas.dedup();
        if let Some((&base, others)) = areas.split_first() {
            self.join_areas(base, others);
        }
    }

    /// Makes other records, and those that redefine them, redefine `base`.
    pub(super) fn join_areas(&mut self, base: ItemId, others: &[ItemId]) {
        for &other in others {
            let moved = [vec![other], std::mem::take(&mut self.model[other].overlays)].concat();
            moved.iter().for_each(|&record| self.model[record].redefines = Some(base));
            self.model[base].area_size = self.model[base].area_size.max(self.model[other].area_size);
            self.model[base].overlays.extend(moved);
            self.model[self.program].areas.retain(|&area| area != other);
        }
    }
}

fn is_console(assign: &Node<'_>) -> bool {
    matches!(&assign.children[..], [device] if device.rule == Rule::device && device.has_any(&["KEYBOARD", "DISPLAY"]))
}
