//! Which records more than one name can reach, and so must live in the run unit.

use std::collections::{HashMap, HashSet};

use super::Borrow;
use crate::dialect::StorageForm;
use crate::model::{
    Action, Expr, FileId, ItemId, Model, Operation, Passed, Place, ProgramId, Section, Statement, walk,
};

#[derive(Default)]
pub struct Sharing {
    pub areas: HashSet<ItemId>,
    /// The files that a program other than their own uses.
    pub files: HashSet<FileId>,
    /// The programs that can be entered while they are active.
    pub reentrant: HashSet<ProgramId>,
    /// Each argument with the parameters that it is passed to, and the other way round.
    links: HashMap<ItemId, Vec<ItemId>>,
}

impl Sharing {
    pub fn of(model: &Model) -> Self {
        let mut sharing = Self::default();
        for program in model.program_ids() {
            sharing.reentrant.extend(model[program].recursive.then_some(program));
            for paragraph in &model[program].paragraphs {
                walk(&paragraph.body, &mut |statement| sharing.note(model, program, statement));
            }
        }
        for program in model.program_ids() {
            let general = model.profile.storage == StorageForm::General;
            let reentrant = sharing.reentrant.contains(&program);
            sharing.areas.extend(model[program].areas.iter().filter(|area| match model[**area].section {
                Section::Linkage => {
                    general || !model[program].parameters.contains(area) || reentrant && !model[program].recursive
                }
                Section::Local => general,
                _ => general || reentrant || model[**area].external.is_some(),
            }));
        }
        let mut pending: Vec<ItemId> = sharing.areas.iter().copied().collect();
        while let Some(area) = pending.pop() {
            let linked = sharing.links.get(&area).into_iter().flatten();
            pending.extend(linked.filter(|&&other| sharing.areas.insert(other)));
        }
        sharing.areas.retain(|&area| model[area].section != Section::ReturnCode);
        sharing
    }

    fn note(&mut self, model: &Model, program: ProgramId, statement: &Statement) {
        let parts = statement.parts();
        let mut items: Vec<ItemId> = parts.all_places().into_iter().flat_map(items_of).collect();
        let mut files = Vec::new();
        parts.walk(&mut |expr| match expr {
            Expr::AddressOf(place) => drop(self.areas.insert(model.area_of(place.item))),
            Expr::File(file, _) => files.push(*file),
            _ => {}
        });
        match &statement.action {
            Action::Call { callee, arguments } => self.note_call(model, callee.candidates(), arguments),
            Action::SetAddress { record, .. } | Action::Allocate(record) => drop(self.areas.insert(*record)),
            Action::PerformIn(outer, _) => drop(self.reentrant.insert(*outer)),
            Action::Io(io) => {
                files.push(io.file);
                match &io.operation {
                    Operation::TakeFrom(input) => files.push(*input),
                    Operation::GiveTo(outputs) => files.extend(outputs),
                    Operation::Start(_, key) => items.push(*key),
                    _ => {}
                }
            }
            _ => {}
        }
        for file in files.into_iter().filter(|&file| model[file].owner != program) {
            self.files.insert(file);
            items.extend(model[file].items());
        }
        self.areas
            .extend(items.into_iter().filter(|&item| model[item].owner != program).map(|item| model.area_of(item)));
    }

    fn note_call(&mut self, model: &Model, callees: &[ProgramId], arguments: &[Passed]) {
        let mut borrows: Vec<Borrow> = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            let Passed::Reference(place) = argument else { continue };
            let borrow = Borrow::of(model, place.item);
            if borrows.iter().any(|earlier| earlier.overlaps(&borrow)) {
                self.areas.insert(borrow.area());
            }
            for &parameter in callees.iter().filter_map(|&callee| model[callee].parameters.get(position)) {
                self.links.entry(borrow.area()).or_default().push(parameter);
                self.links.entry(parameter).or_default().push(borrow.area());
            }
            borrows.push(borrow);
        }
    }
}

fn items_of(place: &Place) -> impl Iterator<Item = ItemId> {
    std::iter::once(place.item).chain(place.count)
}
