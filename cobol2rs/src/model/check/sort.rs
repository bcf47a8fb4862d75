//! SORT and MERGE, of files and of tables.

use super::Checker;
use super::debugging::Cause;
use super::scope::Named;
use crate::model::{
    Action, AlphabetId, Block, Condition, Expr, FileId, Io, ItemId, Operation, Organization, Place, Statement,
};
use crate::syntax::{Node, Rule};

impl Checker<'_> {
    pub(super) fn sort_file(&mut self, name: &Node<'_>) -> Option<FileId> {
        let file = self.file(name)?;
        self.require(
            self.model[file].organization == Organization::Sort,
            name.span(),
            format!("`{}` is not a sort file", name.text()),
        )?;
        self.model[file].records.first().map(|_| file)
    }

    /// The keys that `node` lists, each with whether it ascends. A phrase with no name stands for `whole`.
    fn sort_keys(
        &mut self,
        node: &Node<'_>,
        whole: ItemId,
        mut key: impl FnMut(&mut Self, &Node<'_>) -> Option<ItemId>,
    ) -> Option<Vec<(ItemId, bool)>> {
        let lists = self.each(node.all(Rule::sort_keys), |this, phrase| {
            let mut items = this.each(phrase.all(Rule::qualified_name), &mut key)?;
            items.extend(items.is_empty().then_some(whole));
            Some(items.into_iter().map(|item| (item, phrase.first().has("ASCENDING"))).collect::<Vec<_>>())
        });
        Some(lists?.concat())
    }

    pub(super) fn sort(&mut self, node: &Node<'_>) -> Option<Block> {
        let alphabet = self
            .optional(node, Rule::collating_sequence, |this, it| this.alphabet(it.first()))?
            .unwrap_or(self.scope().collation);
        let name = node.child(Rule::identifier)?.first();
        if let Named::Item(table) = self.resolve(name)? {
            return self.sort_table(node, table, alphabet);
        }
        let file = self.sort_file(name)?;
        let keys = self.sort_keys(node, self.model[file].records[0], |this, key| this.key_item(file, key))?;
        let described = self.optional(node, Rule::key_area, |this, area| {
            this.require_vendor(area, "KEY AREA")?;
            this.require(keys.is_empty(), area.span(), "KEY AREA cannot stand with other keys")?;
            this.text_operand(area.first())
        })?;
        self.require(!keys.is_empty() || described.is_some(), node.span(), format!("{} needs a key", node.word()))?;
        let gives_numbers = node.all(Rule::sort_option).any(|option| option.has("TAG-KEY"));
        let has_procedure = node.child(Rule::input_procedure).or(node.child(Rule::output_procedure)).is_some();
        self.require(!(gives_numbers && has_procedure), node.span(), "TAG-KEY needs USING and GIVING")?;
        let mut block = Vec::from_iter(self.sort_return().map(|register| self.assign(&register, Expr::integer(0))));
        let may_lack_keys = described.is_some();
        block.push(self.statement(Action::BeginSort { gives_numbers, file, keys, described, alphabet }));
        let steps = self.sort_steps(node, file)?;
        if may_lack_keys {
            block.push(self.sort_step(Io { success: steps, ..self.io(file, Operation::RequireKeys) }));
        } else {
            block.extend(steps);
        }
        Some(block)
    }

    /// The input, the output and the end of a sort that has begun.
    fn sort_steps(&mut self, node: &Node<'_>, file: FileId) -> Option<Block> {
        let mut block = Vec::new();
        match (node.child(Rule::input_procedure), node.child(Rule::using_files)) {
            (Some(procedure), _) if node.has("SORT") => block.extend(
                self.range(procedure.first())
                    .map(|range| self.sort_procedure(self.perform_for(range, Cause::SortInput)))?,
            ),
            (_, Some(using)) => {
                let inputs = self.each(using.all(Rule::name), Self::data_file)?;
                block.extend(inputs.into_iter().map(|input| self.transfer(file, input, Operation::TakeFrom(input))));
            }
            _ => return self.refuse(node.span(), "SORT needs USING or an INPUT PROCEDURE, and MERGE needs USING"),
        }
        let output = match (node.child(Rule::output_procedure), node.child(Rule::giving_files)) {
            (Some(procedure), _) => {
                let cause = if node.has("SORT") { Cause::SortOutput } else { Cause::MergeOutput };
                self.range(procedure.first()).map(|range| self.sort_procedure(self.perform_for(range, cause)))?
            }
            (_, Some(giving)) => {
                let outputs = self.each(giving.all(Rule::name), Self::data_file)?;
                vec![self.transfer(file, outputs[0], Operation::GiveTo(outputs))]
            }
            _ => return self.refuse(node.span(), format!("{} needs GIVING or an OUTPUT PROCEDURE", node.word())),
        };
        let goes_on = self.is_sort_ended().map_or(Condition::Constant(true), Condition::negated);
        block.extend(self.only_if(goes_on, output));
        block.push(self.statement(Action::EndSort(file)));
        if let Some(status) = self.model[file].status.clone().filter(|_| self.model.profile.extensions.enabled) {
            block.push(self.move_to(Expr::text("00"), status)?);
        }
        Some(block)
    }

    /// USING or GIVING, whose failure counts as one of the `other` file.
    fn transfer(&mut self, sort: FileId, other: FileId, operation: Operation) -> Statement {
        self.sort_step(Io { file: sort, ..self.io(other, operation) })
    }

    fn sort_table(&mut self, node: &Node<'_>, table: ItemId, alphabet: Option<AlphabetId>) -> Option<Block> {
        let name = node.first();
        let Some(occurs) = self.model[table].occurs.clone() else {
            return self.refuse(name.span(), format!("`{}` is neither a sort file nor a table", name.text()));
        };
        let for_files = [Rule::input_procedure, Rule::using_files, Rule::output_procedure, Rule::giving_files];
        self.require(
            node.has("SORT") && for_files.iter().all(|&rule| node.child(rule).is_none()),
            node.span(),
            "a table is sorted in place, with no input or output",
        )?;
        let depth = self.model.tables_of(table).len();
        let mut keys = self.sort_keys(node, table, |this, name| {
            let key = this.item_within(name, &[table], "the table")?;
            this.require(this.model.tables_of(key).len() == depth, name.span(), "a key cannot lie in an inner table")?;
            Some(key)
        })?;
        keys.extend(if keys.is_empty() { occurs.keys } else { Vec::new() });
        self.require(!keys.is_empty(), node.span(), "this table has no KEY, so SORT must name one")?;
        let given = name.child(Rule::parentheses).map_or(&[][..], |list| &list.children);
        self.require(given.len() + 1 >= depth, name.span(), "the tables around this one need subscripts")?;
        let subscripts: Vec<Expr> = self.each(&given[..depth - 1], Self::numeric)?;
        let table = Place { subscripts, ..Place::of(table) };
        Some(self.just(Action::SortTable { count: self.element_count(&table), table, keys, alphabet }))
    }
}
