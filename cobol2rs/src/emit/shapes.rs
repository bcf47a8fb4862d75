//! The Rust type and name of every record, field and condition.
//!
//! A group is a struct. An elementary item is a `pic!` type, and is put in a struct of its own only where it needs
//! methods that nothing around it can have: views of it, or its level 88s.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Write;

use proc_macro2::Ident;

use super::names::{self, Namer, camel, snake};
use super::outside::Outside;
use crate::analysis::{Analysis, Sharing};
use crate::model::{AlphabetId, ConditionId, Destination, FileId, ItemId, Model, ProgramId, Section, Shape};
use crate::source::SourceMap;

/// A record larger than this lives on the heap.
const LARGEST_INLINE: u32 = 4096;

/// A generated struct.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Struct {
    Group(ItemId),
    /// Holds a record together with the others that redefine it.
    Area(ItemId),
    /// Holds one element of a table of elementary items.
    Element(ItemId),
    Program(ProgramId),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Home {
    Program(ProgramId),
    Copybook(Ident),
}

/// How a program holds a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holding {
    Inline,
    Boxed,
    Shared,
    /// A `&mut` parameter.
    Borrowed,
    /// A field of the run unit.
    Register,
}

pub struct ConditionNames {
    pub host: Struct,
    pub test: Ident,
    /// For TRUE and for FALSE.
    pub setters: [Ident; 2],
}

/// The names that a program has taken so far.
pub struct Namers {
    pub fields: Namer,
    pub methods: Namer,
    pub types: Namer,
}

#[derive(Default)]
pub struct Shapes {
    pub modules: Vec<Ident>,
    pub types: HashMap<Struct, Ident>,
    /// The name of an item in its group, or that of a record that redefines another.
    pub members: HashMap<ItemId, Ident>,
    /// The field or parameter by which a record's program knows it.
    pub variables: HashMap<ItemId, Ident>,
    pub files: HashMap<FileId, Ident>,
    pub conditions: HashMap<ConditionId, ConditionNames>,
    /// The fillers that are written as a table: for each, the first of its run, and its row.
    pub rows: HashMap<ItemId, (ItemId, usize)>,
    pub alphabets: HashMap<AlphabetId, Ident>,
    /// The types of entries and of foreign programs.
    pub destinations: BTreeMap<Destination, Ident>,
    /// For each program, the method of each of its entries.
    pub entry_methods: Vec<Vec<Ident>>,
    pub holdings: HashMap<ItemId, Holding>,
    pub homes: HashMap<ItemId, Home>,
    /// The records whose types each copybook defines, by the copybook's module.
    pub copybooks: BTreeMap<Ident, Vec<ItemId>>,
    /// One for each program.
    pub namers: Vec<Namers>,
    /// The structs of copybooks whose names something else has, so that they cannot be imported.
    pub qualified: HashSet<Struct>,
    /// For a record that has the types of an earlier one: that one.
    twins: HashMap<ItemId, ItemId>,
}

impl Shapes {
    pub fn of(model: &Model, analysis: &Analysis, map: &SourceMap, outside: Option<&Outside>) -> Self {
        let (mut shapes, mut types) = Self::outline(model, &analysis.sharing, outside);
        let areas = model.programs.iter().flat_map(|program| &program.areas);
        shapes.homes.extend(areas.map(|&area| (area, Home::Program(model[area].owner))));
        match outside {
            Some(outside) => shapes.adopt_copybooks(model, outside, &mut types),
            None => shapes.find_copybooks(model, analysis, map, &mut types),
        }
        for id in model.program_ids() {
            shapes.name_program(model, id, types.clone());
        }
        let mut constants = Namer::reserving(names::CONSTANTS);
        let alphabets = model.alphabets.iter().enumerate();
        shapes.alphabets =
            alphabets.map(|(id, it)| (AlphabetId(id), constants.take(snake(&it.name).to_ascii_uppercase()))).collect();
        shapes
    }

    /// Only the holdings, and the names of programs and entries, with the type names that are taken so far.
    /// Those of the model's own programs do not depend on `outside`.
    pub fn outline(model: &Model, sharing: &Sharing, outside: Option<&Outside>) -> (Self, Namer) {
        let mut shapes = Self::default();
        let (mut types, mut modules) = (Namer::reserving(names::TYPES), Namer::reserving(names::MODULES));
        if !model.reports.is_empty() {
            names::REPORT_TYPES.split_whitespace().for_each(|name| drop(types.take(name.into())));
        }
        for program in &model.programs {
            let name = program.aliases.of(&program.name);
            shapes.modules.push(modules.choose(&[snake(name), snake(&format!("{name}-program"))]));
            shapes.holdings.extend(program.areas.iter().map(|&area| (area, holding(model, sharing, area))));
        }
        let entries =
            model.program_ids().flat_map(|id| (0..model[id].entries.len()).map(move |at| Destination::Entry(id, at)));
        let programs = model.program_ids().map(Destination::Program);
        let mut all: Vec<_> =
            programs.chain(entries).chain((0..model.foreign.len()).map(Destination::Foreign)).collect();
        all.sort_by_key(|&destination| !model.is_own(destination));
        for destination in all {
            let name = match destination {
                Destination::Program(id) | Destination::Entry(id, _) => {
                    model[id].aliases.of(model.name_of(destination))
                }
                Destination::Foreign(_) => model.name_of(destination),
            };
            let kind = if let Destination::Program(_) = destination { "program" } else { "entry" };
            let exported = outside.and_then(|outside| outside.export(destination)).map(|export| export.name.clone());
            let chosen = types.choose(&[exported.unwrap_or_else(|| camel(name)), camel(&format!("{name}-{kind}"))]);
            match destination {
                Destination::Program(id) => shapes.types.insert(Struct::Program(id), chosen),
                _ => shapes.destinations.insert(destination, chosen),
            };
        }
        (shapes, types)
    }

    /// Whether a copybook defines all of a record, and the record has types that can stand without its program.
    pub fn is_from_copybook(&self, model: &Model, map: &SourceMap, area: ItemId) -> bool {
        let (item, file) = (&model[area], model[area].span.file);
        map.copied_from(file).is_some()
            && !item.implicit
            && (item.shape == Shape::Group || self.is_wrapped(model, area))
            && !model.alphabets.iter().any(|alphabet| model.nesting(item.owner).any(|it| it == alphabet.owner))
            && items_of(model, area).iter().all(|&item| model[item].span.file == file || model[item].implicit)
    }

    /// Gives each record that a copybook defines whole a home there, once for all that are alike.
    fn find_copybooks(&mut self, model: &Model, analysis: &Analysis, map: &SourceMap, types: &mut Namer) {
        let (mut namer, mut modules, mut first_alike) = (Namer::default(), HashMap::new(), HashMap::new());
        for &area in model.programs.iter().flat_map(|program| &program.areas) {
            if !self.is_from_copybook(model, map, area) {
                continue;
            }
            let path = map.path(model[area].span.file);
            let module = modules
                .entry(path)
                .or_insert_with(|| namer.take(snake(&path.file_stem().unwrap_or_default().to_string_lossy())));
            self.homes.insert(area, Home::Copybook(module.clone()));
            let signature = (path, analysis.native.contains(&area), self.signature(model, area));
            match *first_alike.entry(signature).or_insert(area) {
                first if first == area => self.copybooks.entry(module.clone()).or_default().push(area),
                first => drop(self.twins.insert(area, first)),
            }
        }
        for area in self.copybooks.values().flatten().copied().collect::<Vec<_>>() {
            self.name_area(model, area, types, &mut Namer::default());
        }
    }

    /// Gives the records of copybooks the homes and names that the workspace has for them.
    fn adopt_copybooks(&mut self, model: &Model, outside: &Outside, types: &mut Namer) {
        let mut claims: HashMap<&str, &str> = HashMap::new();
        for (&area, placed) in &outside.records {
            self.homes.insert(area, Home::Copybook(names::ident(&placed.module)));
            self.name_area(model, area, &mut Namer::default(), &mut Namer::default());
            for (kind, name) in self.structs_of(model, area).into_iter().zip(&placed.types) {
                if types.is_free(name) {
                    types.take(name.clone());
                    claims.insert(name, &placed.module);
                }
                self.qualified.extend((claims.get(&**name) != Some(&&*placed.module)).then_some(kind));
                self.types.insert(kind, names::ident(name));
            }
        }
    }

    /// Names the structs of a record, and gives those names in the order of [`Self::structs_of`].
    pub fn name_structs(&mut self, model: &Model, area: ItemId, types: &mut Namer) -> Vec<String> {
        self.name_area(model, area, types, &mut Namer::default());
        self.structs_of(model, area).iter().map(|kind| self.types[kind].to_string()).collect()
    }

    /// The structs of a record and of those that redefine it.
    pub fn structs_of(&self, model: &Model, area: ItemId) -> Vec<Struct> {
        let inner = items_of(model, area).into_iter().filter_map(|id| match model[id].shape {
            Shape::Group => Some(Struct::Group(id)),
            _ => is_wrapped_element(model, id).then_some(Struct::Element(id)),
        });
        self.is_wrapped(model, area).then_some(Struct::Area(area)).into_iter().chain(inner).collect()
    }

    /// All that the types of a record depend on, but for whether it is native.
    pub fn signature(&self, model: &Model, area: ItemId) -> String {
        let (items, aliases) = (items_of(model, area), &model[model[area].owner].aliases);
        let position = |item: Option<ItemId>| item.map(|item| item.0.wrapping_sub(area.0));
        let mut text = self.is_wrapped(model, area).to_string();
        for item in items.into_iter().map(|id| &model[id]) {
            let condition = |&id: &ConditionId| {
                (aliases.of(&model[id].name), &model[id].values, &model[id].false_value, model.profile.checks)
            };
            let conditions: Vec<_> = item.conditions.iter().map(condition).collect();
            let layout = (item.offset, item.size, item.area_size, item.occurs.as_ref().map(|occurs| occurs.most));
            let (name, places) =
                (item.name.as_ref().map(|it| aliases.of(it)), [item.parent, item.redefines].map(position));
            let _ = write!(text, "{:?}", (name, item.description(), layout, places, &item.value, conditions));
        }
        text
    }

    fn name_program(&mut self, model: &Model, id: ProgramId, mut types: Namer) {
        let (mut fields, mut methods) = (Namer::default(), Namer::reserving(names::PROGRAM_METHODS));
        let mut parameters = Namer::reserving(names::LOCALS);
        let entries = model[id].entries.iter().map(|entry| methods.take(snake(&format!("call-{}", entry.name))));
        self.entry_methods.push(entries.collect());
        for &file in &model[id].files {
            self.files.insert(file, fields.take(snake(model[id].aliases.of(&model[file].name))));
        }
        for &area in &model[id].areas {
            let name = snake(&area_name(model, area));
            let variable = match self.holdings[&area] {
                Holding::Borrowed => parameters.choose(&[name.clone(), format!("{name}_record")]),
                _ => fields.take(name),
            };
            self.variables.insert(area, variable);
            match (self.twins.get(&area), &self.homes[&area]) {
                (Some(&twin), _) => self.copy_names(model, twin, area),
                (None, Home::Program(_)) => self.name_area(model, area, &mut types, &mut methods),
                (None, Home::Copybook(_)) => {}
            }
        }
        self.namers.push(Namers { fields, methods, types });
    }

    fn copy_names(&mut self, model: &Model, from: ItemId, to: ItemId) {
        let pairs: HashMap<ItemId, ItemId> = items_of(model, from).into_iter().zip(items_of(model, to)).collect();
        for (&from, &to) in &pairs {
            for kind in [Struct::Group, Struct::Area, Struct::Element] {
                self.types.extend(self.types.get(&kind(from)).cloned().map(|name| (kind(to), name)));
            }
            self.members.extend(self.members.get(&from).cloned().map(|name| (to, name)));
            self.rows.extend(self.rows.get(&from).map(|&(first, row)| (to, (pairs[&first], row))));
            for (from, &condition) in model[from].conditions.iter().zip(&model[to].conditions) {
                let ConditionNames { test, setters, .. } = &self.conditions[from];
                let names = ConditionNames { host: self.host(model, to), test: test.clone(), setters: setters.clone() };
                self.conditions.insert(condition, names);
            }
        }
    }

    /// The conditions that are the same methods as `condition`, itself among them.
    pub fn alike(&self, model: &Model, condition: ConditionId) -> Vec<ConditionId> {
        let area = model.area_of(model[condition].item);
        let all = |area| items_of(model, area).into_iter().flat_map(|item| model[item].conditions.clone());
        let mut twins: Vec<ItemId> = self.twins.iter().filter(|twin| *twin.1 == area).map(|twin| *twin.0).collect();
        twins.sort();
        let index = twins.first().and_then(|_| all(area).position(|it| it == condition));
        std::iter::once(condition).chain(twins.into_iter().filter_map(|twin| all(twin).nth(index?))).collect()
    }

    fn name_area(&mut self, model: &Model, area: ItemId, types: &mut Namer, program_methods: &mut Namer) {
        let mut methods: HashMap<Struct, Namer> = HashMap::new();
        let mut fields: HashMap<Option<ItemId>, Namer> = HashMap::new();
        let record_methods = || Namer::reserving(names::RECORD_METHODS);
        if self.is_wrapped(model, area) {
            let name = area_name(model, area);
            let wishes = [camel(&name), camel(&format!("{name}-area"))];
            self.types
                .insert(Struct::Area(area), types.choose(&wishes[usize::from(model[area].shape == Shape::Group)..]));
        }
        let items = items_of(model, area);
        for &id in &items {
            let (item, name) = (&model[id], item_name(model, id));
            if item.shape == Shape::Group || is_wrapped_element(model, id) {
                let outer = item.parent.map_or("record".into(), |parent| item_name(model, parent));
                let wishes = [
                    camel(&name),
                    camel(&if item.parent.is_some() { format!("{outer}-{name}") } else { format!("{name}-{outer}") }),
                ];
                self.types.insert(
                    if item.shape == Shape::Group { Struct::Group(id) } else { Struct::Element(id) },
                    types.choose(&wishes),
                );
            }
            self.find_rows(model, id);
            if self.rows.get(&id).is_some_and(|row| row.0 != id) {
                continue;
            }
            let member = if item.is_view() {
                methods.entry(self.holder(model, id)).or_insert_with(record_methods).take_view(&snake(&name))
            } else if item.parent.is_none() {
                names::ident("value")
            } else if item.name.is_none() && item.shape != Shape::Group {
                fields.entry(item.parent).or_default().take(
                    if self.rows.contains_key(&id) {
                        "_rows"
                    } else if item.implicit && item.value.is_none() {
                        "_gap"
                    } else {
                        "_filler"
                    }
                    .into(),
                )
            } else {
                fields.entry(item.parent).or_default().take(snake(&name))
            };
            self.members.insert(id, member);
        }
        for &condition in items.iter().flat_map(|&item| &model[item].conditions) {
            let host = self.host(model, model[condition].item);
            let namer = if let Struct::Program(_) = host {
                &mut *program_methods
            } else {
                methods.entry(host).or_insert_with(record_methods)
            };
            let name = snake(model[model[area].owner].aliases.of(&model[condition].name));
            let stem = name.strip_prefix("is_").unwrap_or(&name);
            let test = namer.take(if name.starts_with("has_") { name.clone() } else { format!("is_{stem}") });
            let setters = ["set", "clear"].map(|verb| namer.take(format!("{verb}_{stem}")));
            self.conditions.insert(condition, ConditionNames { host, test, setters });
        }
    }

    /// Finds the runs of like fillers with values in a group, which are how COBOL writes a table of constants.
    fn find_rows(&mut self, model: &Model, group: ItemId) {
        const SHORTEST_RUN: usize = 3;
        let redefined: Vec<ItemId> = model[group].children.iter().filter_map(|&child| model[child].redefines).collect();
        let is_row = |id: ItemId| {
            let item = &model[id];
            let is_plain =
                item.occurs.is_none() && item.conditions.is_empty() && !item.is_view() && !redefined.contains(&id);
            is_plain && item.name.is_none() && item.value.is_some() && item.description().is_some()
        };
        let continues = |&a: &ItemId, &b: &ItemId| {
            is_row(a) && is_row(b) && model[a].shape == model[b].shape && model[b].comments.is_empty()
        };
        for run in model[group].children.chunk_by(continues).filter(|run| run.len() >= SHORTEST_RUN) {
            self.rows.extend(run.iter().zip(1..).map(|(&filler, row)| (filler, (run[0], row))));
        }
    }

    /// Whether a record is the field `value` of a struct of its own.
    pub fn is_wrapped(&self, model: &Model, area: ItemId) -> bool {
        let item = &model[area];
        let is_struct = item.shape == Shape::Group && item.occurs.is_none();
        let is_own = matches!(self.holdings.get(&area), None | Some(Holding::Inline | Holding::Boxed));
        item.area_size > item.extent()
            || !is_struct
                && (!item.overlays.is_empty() || !item.conditions.is_empty() && item.occurs.is_none() && !is_own)
    }

    /// The struct that an item is a field or a view of.
    pub fn holder(&self, model: &Model, item: ItemId) -> Struct {
        let area = model.area_of(item);
        match model[item].parent {
            Some(parent) => Struct::Group(parent),
            None if self.is_wrapped(model, area) => Struct::Area(area),
            None if area != item => Struct::Group(area),
            None => Struct::Program(model[item].owner),
        }
    }

    /// The struct that has an item's conditions as methods.
    pub fn host(&self, model: &Model, item: ItemId) -> Struct {
        match model[item].shape {
            Shape::Group => Struct::Group(item),
            _ if is_wrapped_element(model, item) => Struct::Element(item),
            _ => self.holder(model, item),
        }
    }
}

pub fn is_wrapped_element(model: &Model, item: ItemId) -> bool {
    model[item].shape != Shape::Group && model[item].occurs.is_some() && !model[item].conditions.is_empty()
}

/// A record, those that redefine it, and all that is in them.
pub fn items_of(model: &Model, area: ItemId) -> Vec<ItemId> {
    std::iter::once(&area).chain(&model[area].overlays).flat_map(|&record| model.subtree(record)).collect()
}

fn holding(model: &Model, sharing: &Sharing, area: ItemId) -> Holding {
    match model[area].section {
        _ if sharing.areas.contains(&area) => Holding::Shared,
        Section::Linkage => Holding::Borrowed,
        _ if model[area].area_size > LARGEST_INLINE => Holding::Boxed,
        _ => Holding::Inline,
    }
}

/// An item's name, or for a FILLER one that says what it holds.
fn item_name(model: &Model, item: ItemId) -> String {
    match (&model[item].name, model[item].redefines) {
        (Some(name), _) => model[model[item].owner].aliases.of(name).into(),
        (None, Some(base)) => format!("{}-parts", item_name(model, base)),
        (None, None) => match model.subtree(item).into_iter().find_map(|inner| model[inner].name.as_ref()) {
            Some(first) => format!("{first}-group"),
            None => "filler".into(),
        },
    }
}

fn area_name(model: &Model, area: ItemId) -> String {
    let condition = model[area].conditions.first().filter(|_| model[area].name.is_none());
    condition.map_or_else(|| item_name(model, area), |&condition| format!("{}-flag", model[condition].name))
}
