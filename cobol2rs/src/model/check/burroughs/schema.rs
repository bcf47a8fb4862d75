//! The DATA-BASE SECTION: the schema that its DB entry has brought in, and the structures that the program invokes.

use crate::model::check::Checker;
use crate::model::check::scope::words_of;
use crate::model::{Block, Condition, Expr, Host, ItemId, Routine};
use crate::syntax::{Entry, Node, Part, Rule};

pub(super) const fn method(name: &'static str) -> Routine {
    Routine::of(Host::Part("data_base"), name).needing("indexed")
}

const DECLARE_DATA_SET: Routine = method("declare_data_set");
const DECLARE_SET: Routine = method("declare_set");
const DECLARE_MASTER: Routine = method("declare_master");
const DECLARE_KEY: Routine = method("declare_key");
const DECLARE_DUPLICATES: Routine = method("declare_duplicates");
const DECLARE_AUDITED: Routine = method("declare_audited");

/// One invocation of a data set, a set or a subset.
#[derive(Clone)]
pub(super) struct Path {
    /// The name by which the program knows it, and then those that may qualify that.
    pub names: Vec<String>,
    /// Its name in the schema.
    pub structure: String,
    /// The path of its data set, which for a data set is itself.
    pub data_set: usize,
    pub record: ItemId,
    pub is_restart: bool,
    pub is_manual: bool,
    pub keys: Vec<ItemId>,
    pub condition: Option<Condition>,
}

#[derive(Default)]
pub(in crate::model::check) struct DataBase {
    pub(super) name: Option<String>,
    pub(super) paths: Vec<Path>,
    pub(super) is_being_read: bool,
    /// Whether the program looks at DMSTATUS, and so may deal with an exception after the statement.
    pub(super) is_watched: bool,
}

impl DataBase {
    /// The masters of a record area and its data base, which may qualify the names in it.
    pub(in crate::model::check) fn around(&self, record: ItemId) -> impl Iterator<Item = &String> {
        let path = self.paths.iter().find(|path| path.record == record);
        path.into_iter().flat_map(|path| path.names[1..].iter().chain(&self.name))
    }

    /// The name of a path at run time.
    pub(super) fn label(&self, path: usize) -> Expr {
        let names = &self.paths[path].names;
        let is_alone = self.paths.iter().filter(|other| other.names[0] == names[0]).count() == 1;
        Expr::text(&if is_alone { names[0].clone() } else { names.join(" OF ") })
    }
}

struct Schema<'e, 'a> {
    /// Each with the entries of its items.
    data_sets: Vec<(&'e Node<'a>, Vec<&'e Entry<'a>>)>,
    sets: Vec<&'e Node<'a>>,
}

fn name_of(node: &Node<'_>, index: usize) -> String {
    node.all(Rule::name).nth(index).or(node.child(Rule::name)).map(Node::word).unwrap_or_default()
}

fn master_of(node: &Node<'_>) -> Option<String> {
    node.child(Rule::master).map(|master| master.first().word())
}

fn is_manual(set: &Node<'_>) -> bool {
    set.word() == "SUBSET" && set.child(Rule::condition).is_none()
}

/// A digest of entries, by which a data base knows the schema that it was made with.
fn version<'n, 'a: 'n>(nodes: impl IntoIterator<Item = &'n Node<'a>>) -> Expr {
    let bytes = nodes.into_iter().flat_map(|node| node.tokens).flat_map(|token| token.text.bytes().chain([b' ']));
    let digest = bytes
        .fold(0x811C_9DC5u32, |digest, byte| (digest ^ u32::from(byte.to_ascii_uppercase())).wrapping_mul(0x0100_0193));
    Expr::text(&format!("{digest:08X}"))
}

impl Checker<'_> {
    pub(in crate::model::check) fn data_base_section(
        &mut self,
        entries: &[&Entry<'_>],
        procedure: &[&Entry<'_>],
    ) -> Option<()> {
        let (first, rest) = entries.split_first()?;
        self.require(
            first.node.rule == Rule::data_base,
            first.node.span(),
            "the DATA-BASE SECTION must start with DB",
        )?;
        let name = name_of(&first.node, 1);
        let is_same = self.scopes.iter().all(|scope| scope.data_base.name.as_ref().is_none_or(|other| *other == name));
        self.require(is_same, first.node.span(), "more than one data base in a run unit is not supported yet")?;
        let is_watched = procedure.iter().flat_map(|entry| entry.node.tokens).any(|token| token.text == "DMSTATUS");
        self.scope_mut().data_base = DataBase { name: Some(name), is_watched, is_being_read: true, paths: Vec::new() };
        let schema = self.read_schema(rest);
        let mut declarations: Vec<(usize, &'static Routine, Vec<Expr>)> = Vec::new();
        let mut masters = Vec::new();
        for invoke in rest.iter().map(|entry| &entry.node).filter(|node| node.rule == Rule::invoke) {
            let wanted = name_of(invoke, 1);
            match schema.data_sets.iter().position(|it| name_of(it.0, 0) == wanted && master_of(it.0).is_none()) {
                Some(index) => self.invoke_data_set(&schema, index, invoke, None, &mut declarations, &mut masters),
                None => {
                    self.error(invoke.span(), format!("the schema has no data set `{wanted}` at its outermost level"))
                }
            }
        }
        self.scope_mut().data_base.is_being_read = false;
        for set in &schema.sets {
            let paths = self.scope().data_base.paths.clone();
            let of =
                |name: String| masters.iter().filter(|it| paths[it.0].structure == name).copied().collect::<Vec<_>>();
            let (members, owners) = (of(name_of(set, 1)), master_of(set).map(of));
            let places = match owners {
                Some(owners) => owners.iter().map(|owner| (members.first().map(|it| it.0), Some(owner.0))).collect(),
                None => members.iter().map(|&(member, master)| (Some(member), master)).collect::<Vec<_>>(),
            };
            for (member, master) in places {
                let Some(member) = member else {
                    self.error(set.span(), format!("this subset needs `{}` to be invoked", name_of(set, 1)));
                    continue;
                };
                self.invoke_set(set, member, master, &mut declarations);
            }
        }
        let base = &self.scope().data_base;
        let is_audited = schema.data_sets.iter().any(|it| it.0.tokens[2].text.eq_ignore_ascii_case("RESTART"));
        let mut block = Block::from_iter(is_audited.then(|| self.statement(DECLARE_AUDITED.action([]))));
        for (path, routine, arguments) in declarations {
            // A number stands for the name of that path, which is only known now.
            let is_path = routine.name != DECLARE_KEY.name;
            let arguments = arguments
                .into_iter()
                .map(|it| it.whole().filter(|_| is_path).map_or(it, |path| base.label(path as usize)));
            block.push(
                self.statement(routine.action([base.label(path)].into_iter().chain(arguments).collect::<Vec<_>>())),
            );
        }
        self.scope_mut().prologue.extend(block);
        Some(())
    }

    fn read_schema<'e, 'a>(&mut self, entries: &[&'e Entry<'a>]) -> Schema<'e, 'a> {
        let (mut schema, mut is_in_data_set) = (Schema { data_sets: Vec::new(), sets: Vec::new() }, false);
        for &entry in entries {
            let node = &entry.node;
            let has = |name: String| schema.data_sets.iter().any(|it| name_of(it.0, 0) == name);
            let is_new = || !has(name_of(node, 0)) && schema.sets.iter().all(|set| name_of(set, 0) != name_of(node, 0));
            let problem = match node.rule {
                Rule::data_base => Some("a program has only one DB entry"),
                Rule::data_entry if !is_in_data_set || matches!(node.text().parse(), Ok(1 | 77)) => {
                    Some("this item lies in no data set")
                }
                Rule::data_set | Rule::invoke if node.text().parse() != Ok(1) => Some("a data set is at level 01"),
                Rule::data_set | Rule::data_base_set if !is_new() => {
                    Some("the schema already has a structure of this name")
                }
                _ if master_of(node).is_some_and(|master| !has(master)) => {
                    Some("its master must be a data set that stands before this")
                }
                Rule::data_base_set if !has(name_of(node, 1)) => Some("its data set must stand before this"),
                Rule::data_base_set if !is_manual(node) && master_of(node).is_some() => {
                    Some("only a manual subset can have IN")
                }
                Rule::data_base_set if node.word() == "SET" && node.child(Rule::condition).is_some() => {
                    Some("only a SUBSET can have WHERE")
                }
                _ => None,
            };
            match (problem, node.rule, schema.data_sets.last_mut()) {
                (Some(problem), ..) => self.error(node.span(), problem),
                (_, Rule::data_entry, Some(last)) => last.1.push(entry),
                (_, Rule::data_set, _) => schema.data_sets.push((node, Vec::new())),
                (_, Rule::data_base_set, _) => schema.sets.push(node),
                _ => {}
            }
            is_in_data_set = node.rule == Rule::data_set || is_in_data_set && node.rule == Rule::data_entry;
        }
        schema
    }

    /// Makes the record area of a data set, named by `entry`, and those of the data sets embedded in it.
    fn invoke_data_set<'a>(
        &mut self,
        schema: &Schema<'_, 'a>,
        index: usize,
        entry: &Node<'a>,
        master: Option<usize>,
        declarations: &mut Vec<(usize, &'static Routine, Vec<Expr>)>,
        masters: &mut Vec<(usize, Option<usize>)>,
    ) {
        let ((node, items), record) = (&schema.data_sets[index], ItemId(self.model.items.len()));
        let head = Node { rule: Rule::data_entry, children: entry.children[..2].to_vec(), ..entry.clone() };
        let entries = std::iter::once(head).chain(items.iter().map(|item| item.node.clone()));
        let entries: Vec<Entry<'a>> = entries.map(|node| Entry { part: Part::WorkingStorage, node }).collect();
        self.data_division(&entries.iter().collect::<Vec<_>>());
        if self.model.items.len() == record.0 {
            return;
        }
        for item in self.model.subtree(record) {
            let is_bare =
                self.model.ancestry(item).all(|it| self.model[it].value.is_none() && !self.model[it].is_view());
            if is_bare && self.model[item].description().is_some() {
                self.model[item].value = Some(Expr::All(vec![0xFF]));
            }
        }
        let (structure, paths) = (name_of(node, 0), &mut self.scope_mut().data_base.paths);
        let names =
            [vec![name_of(entry, 0)], master.map(|master| paths[master].names.clone()).unwrap_or_default()].concat();
        let (path, is_restart) = (paths.len(), node.tokens[2].text.eq_ignore_ascii_case("RESTART"));
        paths.push(Path {
            names,
            structure: structure.clone(),
            data_set: path,
            record,
            is_restart,
            is_manual: false,
            keys: Vec::new(),
            condition: None,
        });
        let sets = schema.sets.iter().copied().filter(|set| name_of(set, 1) == structure && !is_manual(set));
        let version = version(items.iter().map(|item| &item.node).chain([*node]).chain(sets));
        declarations.push((path, &DECLARE_DATA_SET, vec![Expr::text(&structure), version]));
        declarations.extend(master.map(|master| (path, &DECLARE_MASTER, vec![Expr::integer(master as u64)])));
        masters.push((path, master));
        for (index, embedded) in
            schema.data_sets.iter().enumerate().filter(|it| master_of(it.1.0).as_ref() == Some(&structure))
        {
            self.invoke_data_set(schema, index, embedded.0, Some(path), declarations, masters);
        }
    }

    fn invoke_set(
        &mut self,
        set: &Node<'_>,
        member: usize,
        master: Option<usize>,
        declarations: &mut Vec<(usize, &'static Routine, Vec<Expr>)>,
    ) -> Option<()> {
        let paths = &self.scope().data_base.paths;
        let (path, data_set) = (paths.len(), paths[member].clone());
        let owner = paths[master.filter(|_| master_of(set).is_some()).unwrap_or(member)].names.clone();
        let keys = self.each(set.all(Rule::set_key), |this, key| {
            let item = this.item_within(key.first(), &[data_set.record], "the data set")?;
            this.require(this.model.tables_of(item).is_empty(), key.span(), "a key cannot lie in a table")
                .map(|()| item)
        })?;
        let condition =
            self.optional(set, Rule::condition, |this, condition| this.condition_within(condition, data_set.record))?;
        let kind = if is_manual(set) { "MANUAL".into() } else { set.word() };
        let arguments =
            vec![Expr::text(&name_of(set, 0)), version([set]), Expr::text(&kind), Expr::integer(member as u64)];
        declarations.push((path, &DECLARE_SET, arguments));
        declarations.extend(master.map(|master| (path, &DECLARE_MASTER, vec![Expr::integer(master as u64)])));
        for (&item, key) in keys.iter().zip(set.all(Rule::set_key)) {
            let size = if self.model.is_number(&Expr::field(item)) { 0 } else { self.model[item].size };
            let direction = key.child(Rule::direction).map_or("ASCENDING".into(), Node::word);
            declarations.push((
                path,
                &DECLARE_KEY,
                vec![Expr::text(self.model[item].label()), Expr::integer(size), Expr::text(&direction)],
            ));
        }
        declarations.extend(set.has("DUPLICATES").then(|| (path, &DECLARE_DUPLICATES, Vec::new())));
        let (names, structure) = ([vec![name_of(set, 0)], owner].concat(), name_of(set, 0));
        self.scope_mut().data_base.paths.push(Path {
            names,
            structure,
            is_restart: false,
            is_manual: is_manual(set),
            keys,
            condition,
            ..data_set
        });
        Some(())
    }

    /// A condition whose names are those of one record area, whatever else has the same names.
    fn condition_within(&mut self, node: &Node<'_>, record: ItemId) -> Option<Condition> {
        self.scope_mut().preferred = Some(record);
        let condition = self.condition(node);
        self.scope_mut().preferred = None;
        condition
    }

    /// The paths that a name with its qualifiers may stand for.
    pub(super) fn paths_named(&self, name: &Node<'_>) -> Vec<usize> {
        let base = &self.scope().data_base;
        let mut words = words_of(name);
        words.pop_if(|last| name.tokens.len() > 1 && Some(&*last) == base.name.as_ref());
        let fits = |path: &Path| path.names[0] == words[0] && words[1..].iter().all(|word| path.names.contains(word));
        (0..base.paths.len()).filter(|&path| fits(&base.paths[path])).collect()
    }
}
