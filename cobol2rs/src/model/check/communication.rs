//! Communication descriptions, and the statements that name them.

use super::Checker;
use super::scope::Named;
use crate::model::{
    Action, Block, Branches, Communication, Direction, Ending, Exchange, Expr, ItemId, Local, LocalKind, Place,
    Stringing,
};
use crate::syntax::{Entry, Node, Rule};

/// A field of a CD's record: a word that only its clause has, and its PICTURE.
type Field = (&'static str, &'static str);

const INPUT: &[Field] = &[
    ("QUEUE", "X(12)"),
    ("SUB-QUEUE-1", "X(12)"),
    ("SUB-QUEUE-2", "X(12)"),
    ("SUB-QUEUE-3", "X(12)"),
    ("DATE", "9(6)"),
    ("TIME", "9(8)"),
    ("SOURCE", "X(12)"),
    ("LENGTH", "9(4)"),
    ("END", "X"),
    ("STATUS", "XX"),
    ("COUNT", "9(6)"),
];
const INPUT_OUTPUT: &[Field] =
    &[("DATE", "9(6)"), ("TIME", "9(8)"), ("TERMINAL", "X(12)"), ("LENGTH", "9(4)"), ("END", "X"), ("STATUS", "XX")];
const OUTPUT: &[Field] = &[("COUNT", "9(4)"), ("LENGTH", "9(4)"), ("STATUS", "XX")];
/// What follows those of [`OUTPUT`], for each destination.
const DESTINATION: &[Field] = &[("ERROR", "X"), ("DESTINATION", "X(12)")];

/// The word by which a clause is known. Two clauses besides that of the destination itself start with DESTINATION.
fn word_of(clause: &Node<'_>) -> Option<&'static str> {
    let fields = [INPUT, INPUT_OUTPUT, DESTINATION].into_iter().flatten();
    std::iter::once("TABLE").chain(fields.map(|field| field.0)).find(|word| clause.has(word))
}

impl Checker<'_> {
    /// Declares the CDs, once the records that follow them are laid out.
    pub(super) fn communication_section(&mut self, entries: &[&Entry<'_>]) {
        let mut has_initial = false;
        for run in entries.chunk_by(|_, next| next.node.rule != Rule::communication_description) {
            let node = &run[0].node;
            self.span = node.span();
            if node.rule != Rule::communication_description {
                self.error(node.span(), "a record in the COMMUNICATION SECTION needs a CD before it");
            } else if node.has("INITIAL") && std::mem::replace(&mut has_initial, true) {
                self.error(node.span(), "a program can have only one CD with INITIAL");
            }
            if node.rule == Rule::communication_description && self.declare_cd(node, &run[1..]).is_none() {
                node.tokens.iter().for_each(|token| self.lose(token.text.to_ascii_uppercase()));
            }
        }
    }

    fn declare_cd(&mut self, node: &Node<'_>, records: &[&Entry<'_>]) -> Option<()> {
        let (direction, fields) = match () {
            () if node.has("INPUT") => (Direction::Input, INPUT),
            () if node.has("OUTPUT") => (Direction::Output, OUTPUT),
            () => (Direction::InputOutput, INPUT_OUTPUT),
        };
        self.check_cd_clauses(node, direction, fields)?;
        let area = self.add_group(None, &node.first().word(), true);
        self.model[area].comments = self.comments.of(node);
        self.add_cd_fields(area, node, fields)?;
        if direction == Direction::Output {
            self.add_destinations(area, node)?;
        }
        self.lay_out(area, &[]);
        self.share_cd_area(area, records);
        self.scope_mut().descriptions.push((area, direction));
        if node.has("INITIAL") {
            let start = self.communicate((area, direction), Exchange::Start);
            self.scope_mut().prologue.extend(start);
        }
        Some(())
    }

    fn check_cd_clauses(&mut self, node: &Node<'_>, direction: Direction, fields: &[Field]) -> Option<()> {
        let is_output = direction == Direction::Output;
        self.require(!is_output || !node.has("INITIAL"), node.span(), "a CD for OUTPUT cannot be INITIAL")?;
        let listed = node.children[1..].iter().filter(|child| child.rule != Rule::cd_field).count();
        self.require(
            listed == 0 || !is_output && listed <= fields.len(),
            node.span(),
            "this CD lists more names than it can have without clauses",
        )?;
        let mut seen = Vec::new();
        self.each(node.all(Rule::cd_field), |this, clause| {
            let word = word_of(clause)?;
            let belongs = fields.iter().any(|field| field.0 == word)
                || is_output && (word == "TABLE" || DESTINATION.iter().any(|field| field.0 == word));
            this.require(belongs, clause.span(), "this kind of CD cannot have this clause")?;
            this.require(!seen.contains(&word), clause.span(), "the entry has this clause twice")?;
            seen.push(word);
            Some(())
        })
        .map(drop)
    }

    /// Each field has the name that its clause gives, or that stands at its place in the list.
    fn add_cd_fields(&mut self, group: ItemId, node: &Node<'_>, fields: &[Field]) -> Option<()> {
        for (index, &(word, picture)) in fields.iter().enumerate() {
            let clause = node.all(Rule::cd_field).find(|clause| word_of(clause) == Some(word));
            let name = clause.map(Node::first).or(node.children.get(index + 1).filter(|it| it.rule == Rule::name));
            self.add_field(group, name.map(Node::word), picture)?;
        }
        Some(())
    }

    fn add_destinations(&mut self, area: ItemId, node: &Node<'_>) -> Option<()> {
        let Some(clause) = node.all(Rule::cd_field).find(|clause| clause.has("TABLE")) else {
            return self.add_cd_fields(area, node, DESTINATION);
        };
        let table = self.add_group(Some(area), "DESTINATIONS", false);
        self.model[table].occurs = self.occurs(table, clause);
        self.add_cd_fields(table, node, DESTINATION)
    }

    /// Makes the CD's own record and those after it share the storage of the first of those, which gives the values.
    fn share_cd_area(&mut self, area: ItemId, entries: &[&Entry<'_>]) {
        let mut records: Vec<ItemId> = Vec::new();
        for entry in entries {
            let is_taken = |record: ItemId| {
                records.contains(&record)
                    || self.scope().descriptions.iter().any(|cd| self.model.area_of(cd.0) == record)
            };
            let mut areas = self.model[self.program].areas.iter().copied();
            let is_its =
                |&record: &ItemId| !self.model[record].implicit && self.model[record].span == entry.node.span();
            let record = areas.find(|record| is_its(record) && !is_taken(*record));
            records.extend(record);
        }
        records.push(area);
        self.join_areas(records[0], &records[1..]);
    }

    fn cd(&mut self, name: &Node<'_>, allowed: &[Direction]) -> Option<(ItemId, Direction)> {
        let named = self.resolve(name)?;
        let Some(&cd) = self.scope().descriptions.iter().find(|cd| named == Named::Item(cd.0)) else {
            return self.refuse(name.span(), format!("`{}` is not a CD", name.text()));
        };
        self.require(allowed.contains(&cd.1), name.span(), "this statement needs a CD of another kind")?;
        Some(cd)
    }

    fn communicate(&self, (area, direction): (ItemId, Direction), exchange: Exchange) -> Block {
        self.just(Action::Communicate(Box::new(Communication { area: Place::of(area), direction, exchange })))
    }

    pub(super) fn send(&mut self, node: &Node<'_>) -> Option<Block> {
        let cd = self.cd(node.first(), &[Direction::Output, Direction::InputOutput])?;
        let text = self.optional(node, Rule::from, |this, from| this.text_operand(from.first()))?;
        let ending = match node.child(Rule::end_indicator) {
            None if text.is_none() => return self.refuse(node.span(), "SEND needs FROM or WITH"),
            None => Ending::None,
            Some(phrase) if phrase.has("ESI") => Ending::Segment,
            Some(phrase) if phrase.has("EMI") => Ending::Message,
            Some(phrase) if phrase.has("EGI") => Ending::Group,
            Some(phrase) => Ending::Digit(self.numeric(phrase.first()).map(|digit| self.digits(digit))?),
        };
        if node.has("REPLACING") {
            self.warn(node.span(), "REPLACING LINE has no effect, as a queue has no line to replace");
        }
        let advancing = self.optional(node, Rule::advancing, Self::advancing)?;
        Some(self.communicate(cd, Exchange::Send { text: text.unwrap_or(Expr::text("")), ending, advancing }))
    }

    pub(super) fn receive(&mut self, node: &Node<'_>) -> Option<Block> {
        let cd = self.cd(node.first(), &[Direction::Input, Direction::InputOutput]);
        let target = self.target(node.child(Rule::into)?.first());
        let (no, yes) = (self.body(node.child(Rule::no_data)), self.body(node.child(Rule::with_data)));
        let (cd, target) = (cd?, target?);
        self.require(self.is_display(&target), node.span(), "RECEIVE needs an item that holds characters")?;
        let room = self.bytes(Expr::Field(target.clone()));
        let text = Local { name: "text".into(), kind: LocalKind::Text };
        let store = Stringing { parts: vec![(Expr::Local(text.clone()), None)], target, pointer: None, overflow: None };
        let found = Branches { yes: [self.just(Action::String(Box::new(store))), yes].concat(), no };
        Some(self.communicate(cd, Exchange::Receive { segment: node.has("SEGMENT"), room, text, found }))
    }

    /// ENABLE and DISABLE.
    pub(super) fn enable(&mut self, node: &Node<'_>) -> Option<Block> {
        let direction = match () {
            () if node.has("INPUT") => Direction::Input,
            () if node.has("OUTPUT") => Direction::Output,
            () => Direction::InputOutput,
        };
        let cd = self.cd(node.first(), &[direction])?;
        let key = self.each(node.operands(), Self::text_operand)?.pop();
        Some(self.communicate(cd, Exchange::Switch { enable: node.has("ENABLE"), terminal: node.has("TERMINAL"), key }))
    }

    pub(super) fn purge(&mut self, node: &Node<'_>) -> Option<Block> {
        let cd = self.cd(node.first(), &[Direction::Output, Direction::InputOutput])?;
        Some(self.communicate(cd, Exchange::Purge))
    }

    pub(super) fn accept_count(&mut self, node: &Node<'_>) -> Option<Block> {
        let is_bare = node.children.len() == 1 && node.first().children.len() == 1;
        self.require(is_bare, node.span(), "ACCEPT MESSAGE COUNT takes only the name of a CD")?;
        let cd = self.cd(node.first().first(), &[Direction::Input])?;
        Some(self.communicate(cd, Exchange::Count))
    }
}
