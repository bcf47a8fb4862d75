//! Host variables, structures and indicators.

use cobol_picture::{Category, Usage};

use super::words::{is, take};
use super::{Checker, STATEMENT};
use crate::model::{Action, Block, Expr, ItemId, Part, Place, Routine, Shape};
use crate::source::{EmbeddedWord as Word, Token, TokenKind};
use crate::syntax::{Node, Rule};

/// One value of a statement.
pub(super) struct HostVariable {
    value: Place,
    /// That of a VARCHAR.
    length: Option<Place>,
    indicator: Option<Place>,
}

impl Checker<'_> {
    /// Looks a name up as if it stood in COBOL. Its qualifiers follow it.
    pub(super) fn as_cobol<T>(&mut self, names: &[&Word], look_up: fn(&mut Self, &Node<'_>) -> Option<T>) -> Option<T> {
        let token = |word: &&Word| Token {
            kind: TokenKind::Name,
            text: word.text.clone(),
            span: word.span,
            after_comma: false,
            in_area_a: false,
            directed: Default::default(),
            comments: Vec::new(),
        };
        let tokens: Vec<Token> = names.iter().map(token).collect();
        let children = tokens.chunks(1).map(|tokens| Node { rule: Rule::name, start: 0, tokens, children: Vec::new() });
        look_up(self, &Node { rule: Rule::qualified_name, start: 0, tokens: &tokens, children: children.collect() })
    }

    /// Takes `:name` or `:group.name`.
    fn host_item(&mut self, rest: &mut &[Word]) -> Option<ItemId> {
        let span = rest.first().map_or(self.span, |word| word.span);
        let Some(first) = take(rest, ":").then(|| rest.split_off_first()).flatten() else {
            return self.refuse(span, "a host variable is missing here");
        };
        let mut names = vec![first];
        while let [point, name, after @ ..] = *rest
            && point.text == "."
            && name.touches
        {
            names.insert(0, name);
            *rest = after;
        }
        self.as_cobol(&names, Self::item)
    }

    /// The length and the text of a VARCHAR: a group of two items at level 49.
    fn varchar(&self, group: ItemId) -> Option<(ItemId, ItemId)> {
        let [length, text] = self.model[group].children[..] else { return None };
        let is_text = self.model[text].category() == Some(Category::Alphanumeric);
        (is_text && self.is_whole(length) && self.scope().sql.level_49.contains(&self.model[length].span))
            .then_some((length, text))
    }

    fn is_whole(&self, item: ItemId) -> bool {
        self.model[item].description().is_some_and(|it| it.category() == Category::Numeric && it.picture.scale == 0)
    }

    /// The items of a host structure, or else the item itself.
    fn members(&self, id: ItemId) -> Vec<ItemId> {
        if self.model[id].shape != Shape::Group || self.varchar(id).is_some() {
            return vec![id];
        }
        let named = |child: &&ItemId| !self.model[**child].is_view() && self.model[**child].name.is_some();
        self.model[id].children.iter().filter(named).flat_map(|&child| self.members(child)).collect()
    }

    /// Takes a host variable or structure, with its indicator.
    pub(super) fn host_variables(&mut self, rest: &mut &[Word]) -> Option<Vec<HostVariable>> {
        let span = rest.get(1).map_or(self.span, |word| word.span);
        let item = self.host_item(rest);
        let has_indicator = take(rest, "INDICATOR") || rest.first().is_some_and(|word| is(word, ":"));
        let mut indicators = Vec::new();
        let indicator = if has_indicator { Some(self.host_item(rest)?) } else { None };
        let members = self.members(item?);
        for id in indicator.into_iter().flat_map(|indicator| self.members(indicator)).collect::<Vec<_>>() {
            let count = self.model[id].occurs.as_ref().map(|occurs| occurs.most);
            let is_valid = self.is_whole(id) && self.model.tables_of(id).len() == usize::from(count.is_some());
            self.require(is_valid, span, "an indicator must be an integer, or a table of integers")?;
            match count {
                Some(count) => indicators
                    .extend((1..=count).take(members.len()).map(|at| self.placed(id, vec![Expr::integer(at)]))),
                None => indicators.push(self.place_of(id)),
            }
        }
        self.require(!members.is_empty(), span, "this host structure has no named items")?;
        let (mut indicators, mut variables) = (indicators.into_iter(), Vec::new());
        for id in members {
            let (length, value) = self.varchar(id).map_or((None, id), |(length, text)| (Some(length), text));
            let (item, name) = (&self.model[value], self.model[id].label().to_string());
            let is_plain =
                matches!(item.category(), Some(Category::Numeric | Category::Alphanumeric | Category::Alphabetic));
            let is_valid = is_plain && item.usage() != Some(Usage::Pointer) && item.length.is_none();
            self.require(
                is_valid,
                span,
                format!("`{name}` cannot be a host variable: it is neither a number nor plain text"),
            )?;
            let is_single = self.model.tables_of(value).is_empty();
            self.require(is_single, span, format!("a table as a host variable, like `{name}`, is not supported yet"))?;
            let (value, length) = (self.place_of(value), length.map(|length| self.place_of(length)));
            variables.push(HostVariable { value, length, indicator: indicators.next() });
        }
        Some(variables)
    }

    /// Takes host variables with commas between them.
    pub(super) fn host_list(&mut self, rest: &mut &[Word]) -> Option<Vec<HostVariable>> {
        let mut all = vec![self.host_variables(rest)];
        while take(rest, ",") {
            all.push(self.host_variables(rest));
        }
        Some(all.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// Takes a literal, a name or a host variable that stands for some text.
    pub(super) fn host_text(&mut self, rest: &mut &[Word]) -> Option<Expr> {
        if let Some((word, after)) = rest.split_first().filter(|it| it.0.text != ":") {
            *rest = after;
            let quoted = word.text.strip_prefix('\'').and_then(|text| text.strip_suffix('\''));
            let text = quoted.map_or(word.text.clone(), |text| text.replace("''", "'"));
            return Some(Expr::Text(self.model.profile.conventions.charset.from_utf8(text.as_bytes()).into()));
        }
        let item = self.host_item(rest)?;
        let (length, text) = self.varchar(item).map_or((None, item), |(length, text)| (Some(length), text));
        let is_text = self.model.tables_of(text).is_empty() && !self.model.is_number(&Expr::field(text));
        self.require(is_text, self.span, "this statement needs text that is not in a table")?;
        let part =
            length.map(|length| Part { start: Expr::integer(1), length: Some(Expr::Field(self.place_of(length))) });
        Some(self.narrowed(Expr::Field(Place { part: part.map(Box::new), ..self.place_of(text) })))
    }

    /// The text of a statement with a `?` for each value that it takes, and those values.
    pub(super) fn sql_text(&mut self, mut rest: &[Word]) -> Option<(String, Vec<HostVariable>)> {
        let (mut text, mut values, mut is_sound) = (String::new(), Vec::new(), true);
        while let Some(word) = rest.first() {
            if !word.touches && !text.is_empty() {
                text.push(' ');
            }
            if word.text != ":" {
                is_sound &=
                    self.require(word.text != "?", word.span, "only a prepared statement can have a `?`").is_some();
                text += &word.text;
                rest = &rest[1..];
            } else if let Some(variables) = self.host_variables(&mut rest) {
                text += &vec!["?"; variables.len()].join(", ");
                values.extend(variables);
            } else {
                is_sound = false;
            }
        }
        is_sound.then_some((text, values))
    }

    pub(super) fn bind(&self, variables: Vec<HostVariable>) -> Block {
        let actions = variables.into_iter().flat_map(|HostVariable { value, length, indicator }| {
            let value = Expr::Field(value);
            let bind = match length {
                Some(length) => method!("bind_varying").action([value, Expr::Field(length)]),
                None if self.model.is_number(&value) => method!("bind_number").action([value]),
                None => method!("bind_text").action([value]),
            };
            std::iter::once(bind).chain(indicator.map(|place| method!("bind_indicator").action([Expr::Field(place)])))
        });
        actions.map(|action| self.statement(action)).collect()
    }

    pub(super) fn read_into(&self, variables: Vec<HostVariable>) -> Block {
        let actions = variables.into_iter().flat_map(|HostVariable { value, length, indicator }| {
            let read = if length.is_some() { method!("read_varying") } else { method!("read") };
            [(read, Some(value)), (method!("read_length"), length), (method!("read_indicator"), indicator)]
        });
        actions.filter_map(|(routine, place)| Some(self.statement(Action::Fill(routine, place?)))).collect()
    }
}
