//! JSON GENERATE, XML GENERATE, JSON PARSE and XML PARSE: each becomes calls for the items that it covers.

use std::collections::HashMap;

use cobol_picture::{Category, Usage};

use super::Checker;
use super::scope::Named;
use crate::model::{
    Action, Block, Branches, Class, Condition, Expr, Host, ItemId, Local, LocalKind, LoopHead, Place, Relation,
    Routine, Shape,
};
use crate::syntax::{Node, Rule};

const DOCUMENT: Host = Host::Local("document");
const READER: Host = Host::Local("reader");

/// A call of a method of the runtime's `markup` module.
macro_rules! routine {
    ($host:expr, $name:literal $(, $change:ident($($argument:expr)?))?) => {
        (const { &Routine::of($host, $name)$(.$change($($argument)?))? })
    };
}

/// One rule of a SUPPRESS phrase.
#[derive(Default)]
struct Suppressed {
    item: Option<ItemId>,
    numeric: Option<bool>,
    placement: Option<String>,
    /// Without any, the item is always left out.
    values: Vec<Expr>,
}

#[derive(Default)]
struct Phrases {
    is_json: bool,
    attributes: bool,
    names: HashMap<ItemId, Vec<u8>>,
    placements: HashMap<ItemId, String>,
    suppressed: Vec<Suppressed>,
}

impl Checker<'_> {
    fn markup_phrases(&mut self, node: &Node<'_>, root: ItemId) -> Option<Phrases> {
        let member = |this: &mut Self, name: &Node<'_>| this.item_within(name, &[root], "the item of this statement");
        let parts = |rule| node.all(rule).flat_map(|phrase| &phrase.children);
        let names = self.each(parts(Rule::markup_names), |this, it| {
            Some((member(this, it.first())?, it.child(Rule::text).map_or(Vec::new(), |name| name.bytes().into())))
        })?;
        let placements = self.each(parts(Rule::markup_types), |this, it| {
            Some((member(this, it.first())?, it.child(Rule::placement)?.word()))
        })?;
        let suppressed = self.each(parts(Rule::suppression), |this, it| {
            Some(Suppressed {
                item: this.optional(it, Rule::qualified_name, member)?,
                numeric: it.has_any(&["NUMERIC", "NONNUMERIC"]).then(|| it.has("NUMERIC")),
                placement: it.child(Rule::placement).map(Node::word),
                values: this.each(it.all(Rule::when_values).flat_map(|when| &when.children), Self::operand)?,
            })
        })?;
        self.check_encoding(node)?;
        let (is_json, attributes) = (node.has("JSON"), node.child(Rule::attributes).is_some());
        let (names, placements) = (names.into_iter().collect(), placements.into_iter().collect());
        Some(Phrases { is_json, attributes, names, placements, suppressed })
    }

    fn check_encoding(&mut self, node: &Node<'_>) -> Option<()> {
        let Some(phrase) = node.child(Rule::encoding) else { return Some(()) };
        let is_utf8 = self.operand(phrase.first())?.whole() == Some(1208);
        self.require(is_utf8, phrase.span(), "the only ENCODING that is supported is 1208, which is UTF-8")
    }

    fn markup_root(&mut self, node: &Node<'_>) -> Option<Place> {
        let place = self.place(node)?;
        let is_renaming = matches!(self.model[place.item].shape, Shape::Renames { .. });
        self.require(
            place.part.is_none() && !is_renaming,
            node.span(),
            "this must be a whole item, and not of level 66",
        )?;
        Some(place)
    }

    fn markup_name(&self, item: ItemId, phrases: &Phrases) -> Expr {
        Expr::Text(phrases.names.get(&item).cloned().unwrap_or_else(|| self.model[item].spelling.clone().into()))
    }

    /// The items that stand for a group. Those of a FILLER count as the group's own.
    fn markup_members(&self, group: ItemId, phrases: &Phrases) -> Vec<ItemId> {
        let members = self.model[group].children.iter().flat_map(|&id| {
            let item = &self.model[id];
            let is_suppressed = phrases.suppressed.iter().any(|rule| rule.item == Some(id) && rule.values.is_empty());
            match item.name {
                _ if item.is_view() || is_suppressed || item.usage() == Some(Usage::Pointer) => Vec::new(),
                None if item.occurs.is_none() => self.markup_members(id, phrases),
                None => Vec::new(),
                Some(_) => vec![id],
            }
        });
        members.collect()
    }

    /// Runs what `each` gives for every element of a table, and its number.
    pub(super) fn for_elements(
        &mut self,
        table: &Place,
        each: impl FnOnce(&mut Self, Place, Expr) -> Option<Block>,
    ) -> Option<Block> {
        let counter = Self::loop_counter(table.subscripts.len());
        let subscripts = table.subscripts.iter().cloned().chain([Expr::Local(counter.clone())]).collect();
        let body = each(self, self.placed(table.item, subscripts), Expr::Local(counter.clone()))?;
        let (label, head) = (self.label("elements"), LoopHead::Times(Some(counter), self.element_count(table)));
        Some(self.just(Action::Loop { label, head, body }))
    }

    /// Runs ON EXCEPTION unless `code` is zero.
    fn by_code(&mut self, node: &Node<'_>, code: &Place) -> Block {
        let Some(Branches { yes, no }) = self.branches(node, Rule::exception, Rule::not_exception) else {
            return Vec::new();
        };
        let failed = Condition::compare(Expr::Field(code.clone()), Relation::NotEqual, Expr::integer(0));
        self.just(Action::If { arms: vec![(failed, yes)], otherwise: no })
    }

    pub(super) fn generate_markup(&mut self, node: &Node<'_>) -> Option<Block> {
        let (target, root) = (self.target(node.first())?, self.markup_root(&node.children[1])?);
        let is_text = matches!(self.model.class_of_place(&target), Class::TEXT | Class::Group | Class::NATIONAL);
        self.require(is_text, node.first().span(), "a document can only be put in an alphanumeric or national item")?;
        let phrases = self.markup_phrases(node, root.item)?;
        let mut block = self.just(routine!(Host::New("document"), "markup::Document::new").action([]));
        let (directed, (in_xml, in_json)) = (node.tokens[0].directed, self.model.profile.decimal_comma_in);
        let comma = if phrases.is_json {
            directed.decimal_comma_in_json.unwrap_or(in_json)
        } else {
            directed.decimal_comma_in_xml.unwrap_or(in_xml)
        };
        if comma && self.scope().notation.decimal_comma {
            block.extend(self.just(routine!(DOCUMENT, "use_decimal_comma").action([])));
        }
        if node.child(Rule::declaration).is_some() {
            block.extend(self.just(routine!(DOCUMENT, "use_declaration").action([])));
        }
        let mut text_of = |rule| self.optional(node, rule, |this, phrase| this.text_operand(phrase.first()));
        if let (Some(uri), prefix) = (text_of(Rule::namespace)?, text_of(Rule::prefix)?) {
            block
                .extend(self.just(routine!(DOCUMENT, "use_namespace").action([uri, prefix.unwrap_or(Expr::spaces())])));
        }
        block.extend(self.generate_item(root, &phrases, true)?);

        let text = if phrases.is_json { routine!(DOCUMENT, "json") } else { routine!(DOCUMENT, "xml") };
        let text = self.bound(text.value([]), "value", &mut block);
        let length = Expr::Length(Box::new(text.clone()));
        let room = Expr::Length(Box::new(Expr::Field(target.clone())));
        let code = self.special_register(if phrases.is_json { "JSON-CODE" } else { "XML-CODE" })?;
        let (too_long, fits) = match phrases.is_json {
            true => (1, Expr::integer(0)),
            false => (400, routine!(DOCUMENT, "xml_code", integer()).value([])),
        };
        let arms = vec![(
            Condition::compare(length.clone(), Relation::Greater, room),
            vec![self.move_to(Expr::integer(too_long), code.clone())?],
        )];
        let otherwise = vec![self.move_to(fits, code.clone())?];
        block.push(self.move_to(text, target)?);
        block.extend(self.just(Action::If { arms, otherwise }));
        if let Some(count) = self.optional(node, Rule::count_in, |this, phrase| this.counter(phrase.first()))? {
            block.push(self.move_to(length, count)?);
        }
        Some([block, self.by_code(node, &code)].concat())
    }

    fn generate_item(&mut self, place: Place, phrases: &Phrases, is_root: bool) -> Option<Block> {
        let name = self.markup_name(place.item, phrases);
        if self.model[place.item].shape != Shape::Group {
            return self.generate_value(place, name, phrases, is_root);
        }
        let mut block = self.just(routine!(DOCUMENT, "open").action([name]));
        for member in self.markup_members(place.item, phrases) {
            if self.model[member].occurs.is_none() {
                block.extend(self.generate_item(self.placed(member, place.subscripts.clone()), phrases, false)?);
                continue;
            }
            block.extend(self.just(routine!(DOCUMENT, "open_list").action([self.markup_name(member, phrases)])));
            block.extend(
                self.for_elements(&place.with_item(member), |this, it, _| this.generate_item(it, phrases, false))?,
            );
            block.extend(self.just(routine!(DOCUMENT, "close").action([])));
        }
        Some([block, self.just(routine!(DOCUMENT, "close").action([]))].concat())
    }

    fn generate_value(&mut self, place: Place, name: Expr, phrases: &Phrases, is_root: bool) -> Option<Block> {
        let (id, item) = (place.item, &self.model[place.item]);
        let (value, numeric) = (self.narrowed(Expr::Field(place)), item.category() == Some(Category::Numeric));
        let add = match item.description() {
            _ if numeric => routine!(DOCUMENT, "number"),
            Some(description) if description.justified => routine!(DOCUMENT, "justified_text"),
            _ => routine!(DOCUMENT, "text"),
        };
        let mut block = self.just(add.action([name, value.clone()]));
        let default = if phrases.attributes && item.occurs.is_none() && !is_root { "ATTRIBUTE" } else { "ELEMENT" };
        let placement = phrases.placements.get(&id).map_or(default, String::as_str);
        match placement {
            "ATTRIBUTE" => block.extend(self.just(routine!(DOCUMENT, "make_attribute").action([]))),
            "CONTENT" => block.extend(self.just(routine!(DOCUMENT, "make_content").action([]))),
            _ => {}
        }
        let is_general = |rule: &&Suppressed| {
            rule.item.is_none()
                && rule.numeric.is_none_or(|it| it == numeric)
                && rule.placement.as_ref().is_none_or(|it| it == placement)
        };
        let values: Vec<Expr> = match phrases.suppressed.iter().rfind(|rule| rule.item == Some(id)) {
            Some(own) => own.values.clone(),
            None => phrases.suppressed.iter().filter(is_general).flat_map(|rule| rule.values.clone()).collect(),
        };
        let values = values.into_iter().filter(|it| !is_root && (!numeric || *it == Expr::Zero));
        let tests =
            values.map(|it| self.relation(value.clone(), Relation::NotEqual, it)).collect::<Option<Vec<_>>>()?;
        Some(self.only_if(Condition::all(tests), block))
    }

    pub(super) fn parse_json(&mut self, node: &Node<'_>) -> Option<Block> {
        let (text, root) = (self.text_operand(node.first())?, self.markup_root(&node.children[1])?);
        let phrases = self.markup_phrases(node, root.item)?;
        let new = routine!(Host::New("reader"), "markup::JsonReader::new", needing("json"));
        let mut block = self.just(new.action([self.narrowed(text)]));
        let name = self.markup_name(root.item, &phrases);
        block.extend(self.parse_item(root, name, &phrases)?);
        let (code, status) = (self.special_register("JSON-CODE")?, self.special_register("JSON-STATUS")?);
        block.push(self.move_to(routine!(READER, "code", integer()).value([]), code.clone())?);
        block.push(self.move_to(routine!(READER, "status", integer()).value([]), status)?);
        Some([block, self.by_code(node, &code)].concat())
    }

    /// Reads the member that has a name or a number into `place`.
    fn parse_item(&mut self, place: Place, member: Expr, phrases: &Phrases) -> Option<Block> {
        let leave = self.just(routine!(READER, "leave").action([]));
        if self.model[place.item].shape != Shape::Group {
            let local = Local { name: "value".into(), kind: LocalKind::Text };
            let numeric = self.model[place.item].description()?.picture.digits > 0;
            let read = if numeric { routine!(READER, "number") } else { routine!(READER, "text") };
            let value = Expr::Local(local.clone());
            let value = if numeric { Self::number_in(value) } else { value };
            let found = Branches { yes: vec![self.move_to(value, place)?], no: Vec::new() };
            return Some(self.just(Action::Fetch { value: read.value([member]), local, found }));
        }
        let mut body = Vec::new();
        for item in self.markup_members(place.item, phrases) {
            let name = self.markup_name(item, phrases);
            if self.model[item].occurs.is_none() {
                body.extend(self.parse_item(self.placed(item, place.subscripts.clone()), name, phrases)?);
                continue;
            }
            let elements =
                self.for_elements(&place.with_item(item), |this, it, number| this.parse_item(it, number, phrases))?;
            body.extend(self.only_if(routine!(READER, "enter_list").test([name]), [elements, leave.clone()].concat()));
        }
        Some(self.only_if(routine!(READER, "enter").test([member]), [body, leave].concat()))
    }

    fn number_in(text: Expr) -> Expr {
        use crate::model::Argument;
        Expr::Function(&crate::model::intrinsics::helpers::NUMVAL, vec![Argument::One(text), Argument::Flag(false)])
    }

    /// Declares the register XML-TEXT or XML-NTEXT, whose length varies.
    pub(super) fn xml_text(&mut self, name: &str, picture: &str) -> Option<ItemId> {
        let length =
            self.add_implicit(&format!("{name}-LENGTH"), Self::implicit_description("9(9)", Usage::Display)?, None);
        let text = self.add_implicit(name, Self::implicit_description(picture, Usage::Display)?, None);
        self.model[text].length = Some(length);
        self.define(name.into(), Named::Item(text));
        Some(text)
    }

    /// The processing procedure runs once for each event. It ends the parse by setting XML-CODE to -1.
    pub(super) fn parse_xml(&mut self, node: &Node<'_>) -> Option<Block> {
        let document = self.text_operand(node.first())?;
        self.check_encoding(node)?;
        let (code, event) = (self.special_register("XML-CODE")?, self.special_register("XML-EVENT")?);

        let mut body = self.fill_xml_text("XML-TEXT", routine!(READER, "text").value([]))?;
        if self.scope().has_national_xml {
            body.extend(self.fill_xml_text("XML-NTEXT", routine!(READER, "national_text").value([]))?);
        }
        body.push(self.move_to(routine!(READER, "event").value([]), event)?);
        body.push(self.move_to(routine!(READER, "code", integer()).value([]), code.clone())?);
        let range = self.range(node.child(Rule::procedure_range)?)?;
        body.extend(self.just(Action::Perform(range)));
        let label = self.label("events");
        let stops = Condition::compare(Expr::Field(code.clone()), Relation::Equal, Expr::integer(-1));
        body.extend(self.only_if(stops, self.just(Action::Leave(label))));
        let rules = &self.model.profile.extensions;
        let new = match self.model.class_of(&document) {
            _ if !rules.enabled => routine!(Host::New("reader"), "markup::XmlReader::new", needing("xml")),
            _ if rules.numbers_xml_errors => {
                routine!(Host::New("reader"), "markup::XmlReader::of_acucobol", needing("xml"))
            }
            Class::NATIONAL => routine!(Host::New("reader"), "markup::XmlReader::of_national", needing("xml")),
            _ => routine!(Host::New("reader"), "markup::XmlReader::of_micro_focus", needing("xml")),
        };
        let events = Action::Loop { label, head: LoopHead::While(routine!(READER, "advance").test([])), body };
        Some([self.just(new.action([self.narrowed(document)])), self.just(events), self.by_code(node, &code)].concat())
    }

    fn fill_xml_text(&mut self, register: &str, text: Expr) -> Option<Block> {
        let (register, mut block) = (self.special_register(register)?.item, Vec::new());
        let value = self.bound(text, "value", &mut block);
        if let Some(length) = self.model[register].length {
            block.push(self.move_to(Expr::Length(Box::new(value.clone())), Place::of(length))?);
        }
        block.push(self.move_as(value, Class::Group, self.place_of(register))?);
        Some(block)
    }
}
