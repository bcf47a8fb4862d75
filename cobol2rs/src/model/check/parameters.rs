//! What a program receives: USING, RETURNING and CHAINING, and items of ANY LENGTH.

use cobol_picture::{Category, Description, Usage};

use super::Checker;
use super::scope::Named;
use crate::model::{
    Action, Branches, Expr, Host, ItemId, Local, LocalKind, Parameter, Passing, Place, Routine, Section, Shape,
    Transfer,
};
use crate::syntax::{Node, ProgramText, Rule};

const ARGUMENT: Routine = Routine::of(Host::Run, "argument");
const PARAMETER_COUNT: Routine = Routine::of(Host::Run, "parameter_count").integer();

impl Checker<'_> {
    /// Checks the header of the Procedure Division.
    pub(super) fn interface(&mut self, text: &ProgramText<'_>) -> Option<()> {
        let header = text.entries.iter().map(|entry| &entry.node).find(|node| node.rule == Rule::procedure_header);
        let result = header.and_then(|header| header.child(Rule::returning)?.children.first());
        self.require(result.is_some() || !text.is_function, text.id.span(), "a function needs a RETURNING item")?;
        let header = header?;
        self.span = header.span();
        self.convention(header);
        // With LINKAGE items, CHAINING is another word for USING.
        let first = header.child(Rule::chaining).and_then(|list| self.meaning(list.first().child(Rule::name)?));
        let is_using = self.model.profile.extensions.enabled
            && matches!(first, Some(Named::Item(item)) if self.model[item].section == Section::Linkage);
        if !is_using {
            self.optional(header, Rule::chaining, Self::chaining);
        }
        self.model[self.program].parameters =
            self.parameters(header.child(Rule::chaining).filter(|_| is_using).unwrap_or(header))?;
        let name = result?;
        self.require(
            name.rule == Rule::identifier && name.tokens.len() == 1,
            name.span(),
            "RETURNING needs a name here",
        )?;
        let item = self.item(name.first())?;
        let is_copied = self.model.profile.extensions.enabled
            && self.model[item].section != Section::Linkage
            && self.model.tables_of(item).is_empty()
            && !text.is_function;
        let area = if is_copied { self.returned_copy(item) } else { self.linkage_record(name.first()) }?;
        let is_parameter = self.model[self.program].received().any(|other| other == area);
        self.require(!is_parameter, name.span(), "the RETURNING item cannot also be a parameter")?;
        self.require(!self.model[area].any_length, name.span(), "the RETURNING item cannot have ANY LENGTH")?;
        self.require(self.model[area].occurs.is_none(), name.span(), "the RETURNING item cannot have OCCURS")?;
        self.model[self.program].result = Some(area);
        Some(())
    }

    fn linkage_record(&mut self, name: &Node<'_>) -> Option<ItemId> {
        let id = self.item(name)?;
        let item = &self.model[id];
        let is_linkage = item.parent.is_none() && item.section == Section::Linkage && item.owner == self.program;
        self.require(is_linkage, name.span(), format!("`{}` is not a LINKAGE item at level 01 or 77", name.text()))?;
        Some(self.model.area_of(id))
    }

    /// The USING phrase of a header or of an ENTRY.
    pub(super) fn parameters(&mut self, node: &Node<'_>) -> Option<Vec<Parameter>> {
        let (mut areas, mut by_value) = (Vec::new(), false);
        self.each(node.all(Rule::parameter), |this, parameter| {
            if let Some(passing) = parameter.child(Rule::passing) {
                by_value = !passing.has("REFERENCE");
                this.require(
                    !passing.has("CONTENT") || this.model.profile.extensions.enabled,
                    passing.span(),
                    "a parameter is BY REFERENCE or BY VALUE",
                )?;
            }
            this.value_size(parameter, by_value)?;
            let name = parameter.child(Rule::name)?;
            let area = this.linkage_record(name)?;
            this.require(!areas.contains(&area), name.span(), format!("`{}` is a parameter twice", name.text()))?;
            areas.push(area);
            let passing = match (by_value, parameter.has("OPTIONAL")) {
                (true, true) => return this.refuse(parameter.span(), "only BY REFERENCE can be OPTIONAL"),
                (true, false) => Passing::Value,
                (false, true) => Passing::Optional,
                (false, false) => Passing::Reference,
            };
            Some(Parameter { area, passing })
        })
    }

    /// Each item takes the bytes of an argument of the command line, if there is one for it.
    fn chaining(&mut self, node: &Node<'_>) -> Option<()> {
        let program = &self.model[self.program];
        self.require(
            program.parent.is_none() && !program.is_function,
            node.span(),
            "only a main program can have CHAINING",
        )?;
        let items = self.each(&node.children, |this, parameter| {
            let name = parameter.child(Rule::name)?;
            let item = this.whole_item(name)?.item;
            this.require(
                this.model[item].parent.is_none() && this.model[item].section == Section::Working,
                name.span(),
                format!("`{}` is not a WORKING-STORAGE item at level 01 or 77", name.text()),
            )?;
            Some(item)
        })?;
        for (position, item) in (1u32..).zip(items) {
            let local = Local { name: "value".into(), kind: LocalKind::Text };
            let (source, target) = (Expr::Local(local.clone()), Place::of(item));
            let yes = self.just(Action::Move { source, target, transfer: Transfer::Bytes });
            let value = ARGUMENT.value([Expr::integer(position)]);
            let fetch = self.statement(Action::Fetch { value, local, found: Branches { yes, no: Vec::new() } });
            self.scope_mut().prologue.push(fetch);
        }
        Some(())
    }

    /// Declares the register NUMBER-OF-CALL-PARAMETERS, which each call sets anew.
    pub(super) fn parameter_count(&mut self) -> Option<ItemId> {
        const NAME: &str = "NUMBER-OF-CALL-PARAMETERS";
        let item = self.add_implicit(NAME, Description::without_picture(Usage::Index)?, None);
        self.model[item].section = Section::Local;
        self.define(NAME.into(), Named::Item(item));
        let count = self.assign(&Place::of(item), PARAMETER_COUNT.value([]));
        self.scope_mut().prologue.push(count);
        Some(item)
    }

    /// ANY LENGTH and ANY NUMERIC.
    pub(super) fn any_length(&mut self, id: ItemId, entry: &Node<'_>, clause: &Node<'_>) -> Option<()> {
        let item = &self.model[id];
        let is_numeric = item.category() == Some(Category::Numeric);
        let others = [Rule::number, Rule::name, Rule::picture_clause, Rule::any_length];
        let problem = match () {
            () if item.parent.is_some() || item.section != Section::Linkage || item.shape == Shape::Group => {
                "only an elementary LINKAGE item at level 01 or 77 can have this clause"
            }
            () if entry.children.iter().any(|other| !others.contains(&other.rule)) => {
                "this clause can only stand with a PICTURE"
            }
            () if clause.has("NUMERIC") && !is_numeric => "ANY NUMERIC needs PICTURE 9",
            () if clause.has("LENGTH")
                && !matches!(item.category(), Some(Category::Alphanumeric | Category::Alphabetic)) =>
            {
                "ANY LENGTH needs PICTURE X"
            }
            () => {
                if is_numeric {
                    self.model[id].shape = Shape::Elementary(Self::implicit_description("S9(38)", Usage::Display)?);
                }
                self.model[id].any_length = true;
                return Some(());
            }
        };
        self.refuse(clause.span(), problem)
    }

    /// Checks the items of ANY LENGTH, once all the ways into the program are known.
    pub(super) fn complete_parameters(&mut self) {
        for area in self.model[self.program].areas.clone() {
            let item = &self.model[area];
            let problem = match () {
                () if !item.any_length => continue,
                () if !item.overlays.is_empty() || !item.conditions.is_empty() => {
                    "an item of ANY LENGTH can have neither a level 88 nor a REDEFINES"
                }
                () if !self.model[self.program].received().any(|other| other == area) => {
                    "an item of ANY LENGTH must be a parameter"
                }
                () => continue,
            };
            self.error(item.span, problem);
        }
    }
}
