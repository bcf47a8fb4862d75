//! The statements that work on files.

use super::Checker;
use super::conditions::relation_of;
use super::debugging::Cause;
use super::scope::{Device, Handler, Named, Trigger};
use crate::dialect::FileErrors;
use crate::model::{
    Access, Action, Advancing, Block, Branches, Class, Closing, Condition, Expected, Expr, FileFact, FileId, Host, Io,
    ItemId, Mode, Operation, Organization, Part, Phrase, Place, ProgramId, Relation, Routine, Section, Statement,
};
use crate::syntax::{Node, Rule};

const IGNORES_FILE_ERROR: Routine = Routine::of(Host::Run, "ignores_file_error");
const LEAVES_ERROR_TO_STATUS: Routine = Routine::of(Host::Run, "leaves_error_to_status");

pub(super) fn mode_of(node: &Node<'_>) -> Mode {
    match node.word().as_str() {
        "INPUT" => Mode::Input,
        "OUTPUT" => Mode::Output,
        "I-O" => Mode::InputOutput,
        _ => Mode::Extend,
    }
}

impl Checker<'_> {
    /// An operation with the status and the USE procedures of `file`, and no phrases.
    pub(super) fn io(&self, file: FileId, operation: Operation) -> Io {
        let mut handlers: Vec<(Condition, Block)> = Vec::new();
        let mut modes = Vec::new();
        let is_sort = self.model[file].organization == Organization::Sort;
        'programs: for program in self.model.nesting(self.program) {
            let mut applying: Vec<_> =
                self.scopes[program.0].handlers.iter().filter(|it| it.global || program == self.program).collect();
            applying.sort_by_key(|handler| handler.trigger != Trigger::File(file));
            for handler in applying {
                let run = self.use_procedure(program, handler);
                match handler.trigger {
                    Trigger::File(other) if other == file => {
                        handlers.push((Condition::Constant(true), run));
                        break 'programs;
                    }
                    Trigger::Mode(mode) if !is_sort && !modes.contains(&mode) => {
                        modes.push(mode);
                        handlers.push((Condition::FileMode(file, mode), run));
                    }
                    Trigger::File(_) | Trigger::Mode(_) | Trigger::Transaction => {}
                }
            }
        }
        let status = self.model[file].status.clone();
        let may_stop = match self.model.profile.extensions.file_errors {
            FileErrors::WithoutStatus | FileErrors::Serious => status.is_none(),
            rule => rule == FileErrors::Always,
        };
        let fatal = may_stop && !matches!(handlers.last(), Some((Condition::Constant(true), _)));
        let rules = &self.model.profile.extensions;
        if fatal && (rules.reads("ERRORS_OK") || rules.reads("EOF_ABORTS")) {
            let goes_on: &Routine = if status.is_some() { &LEAVES_ERROR_TO_STATUS } else { &IGNORES_FILE_ERROR };
            handlers.push((goes_on.test([]), Vec::new()));
        }
        Io { file, operation, phrases: Vec::new(), status, success: Vec::new(), expected: None, handlers, fatal }
    }

    pub(super) fn use_procedure(&self, program: ProgramId, handler: &Handler) -> Block {
        if program == self.program {
            [handler.first.clone(), self.perform_for(handler.range, Cause::Use)].concat()
        } else {
            self.just(Action::PerformIn(program, handler.range))
        }
    }

    pub(super) fn plain_io(&self, file: FileId, operation: Operation) -> Statement {
        self.statement(Action::Io(Box::new(self.io(file, operation))))
    }

    /// An operation with the AT END or INVALID KEY phrases of `node`. `first` comes first after a success.
    fn io_with_phrases(&mut self, node: &Node<'_>, file: FileId, operation: Operation, first: Block) -> Statement {
        let phrases = self.lock_phrases(node, file).unwrap_or_default();
        let mut io = Io { success: first, phrases, ..self.io(file, operation) };
        for (expected, yes, no) in [
            (Expected::AtEnd, Rule::at_end, Rule::not_at_end),
            (Expected::InvalidKey, Rule::invalid_key, Rule::not_invalid_key),
        ] {
            if let Some(branches) = self.branches(node, yes, no) {
                io.success.extend(branches.no);
                io.expected = node.child(yes).map(|_| (expected, branches.yes));
            }
        }
        let is_unguarded = io.fatal && io.expected.is_none() && io.handlers.is_empty();
        if is_unguarded && self.model.profile.extensions.file_errors == FileErrors::Serious {
            let in_order = matches!(io.operation, Operation::ReadNext | Operation::ReadPrevious);
            let is_keyed = self.model[file].organization.is_keyed();
            let expected = if in_order { Expected::AtEnd } else { Expected::InvalidKey };
            io.expected = (in_order || is_keyed).then_some((expected, Vec::new()));
        }
        self.statement(Action::Io(Box::new(io)))
    }

    /// A file that a statement other than SORT, RELEASE and RETURN can name.
    pub(super) fn data_file(&mut self, name: &Node<'_>) -> Option<FileId> {
        let file = self.file(name)?;
        self.require(
            self.model[file].organization != Organization::Sort,
            name.span(),
            format!("`{}` is a sort file", name.text()),
        )?;
        self.model[file].records.first().map(|_| file)
    }

    fn keyed_file(&mut self, node: &Node<'_>) -> Option<FileId> {
        let file = self.data_file(node.first())?;
        let keyed = self.model[file].organization.is_keyed();
        self.require(keyed, node.span(), format!("{} needs a relative or indexed file", node.word()))?;
        Some(file)
    }

    pub(super) fn open(&mut self, node: &Node<'_>) -> Option<Block> {
        let (mut mode, mut phrases, mut previous) = (Mode::Input, Vec::new(), Rule::opened_file);
        let blocks = self.each(&node.children, |this, child| {
            if std::mem::replace(&mut previous, child.rule) == Rule::opened_file
                && matches!(child.rule, Rule::open_scope | Rule::open_mode)
            {
                (mode, phrases) = (Mode::InputOutput, Vec::new());
            }
            match child.rule {
                Rule::open_mode => mode = mode_of(child),
                Rule::opened_file => {
                    let file = this.data_file(child.first())?;
                    let reversed = child.has("REVERSED");
                    let sequential = this.model[file].organization == Organization::Sequential;
                    this.require(
                        !reversed || sequential && mode == Mode::Input,
                        child.span(),
                        "REVERSED needs INPUT, and a sequential file",
                    )?;
                    let phrases = this.open_phrases(child, &phrases);
                    let open = Io { phrases, ..this.io(file, Operation::Open { mode, reversed }) };
                    return Some(this.with_linage(file, this.statement(Action::Io(Box::new(open))), true));
                }
                Rule::retry => phrases.push(this.retry(child)?),
                _ => phrases.push(Phrase::Shared(super::locks::sharing_of(child))),
            }
            Some(Vec::new())
        });
        Some(blocks?.concat())
    }

    /// `statement`, after the file is told its page's measures if it has any that it may not know.
    fn with_linage(&self, file: FileId, statement: Statement, opening: bool) -> Block {
        let due = self.model[file].linage.as_ref().is_some_and(|linage| {
            let margins = [&linage.footing, &linage.top, &linage.bottom].into_iter().flatten();
            opening || !margins.chain([&linage.lines]).all(Expr::is_literal)
        });
        due.then(|| self.statement(Action::SetLinage(file))).into_iter().chain([statement]).collect()
    }

    pub(super) fn close(&mut self, node: &Node<'_>) -> Option<Block> {
        self.each(&node.children, |this, closed| {
            let ways = [
                ("REMOVAL", Closing::ReelForRemoval),
                ("REEL", Closing::Reel),
                ("UNIT", Closing::Reel),
                ("LOCK", Closing::Lock),
                ("REWIND", Closing::NoRewind),
            ];
            let closing = ways.into_iter().find(|way| closed.has(way.0)).map(|way| way.1);
            this.data_file(closed.first()).map(|file| this.plain_io(file, Operation::Close(closing)))
        })
    }

    fn store_fact(&self, file: FileId, target: Option<&Place>, fact: FileFact) -> Option<Statement> {
        let mut value = Expr::File(file, fact);
        if fact == FileFact::RecordNumber && self.model[file].counts_from_zero {
            value = Expr::binary(value, crate::model::Operator::Subtract, Expr::integer(1));
        }
        target.map(|target| self.assign(target, value))
    }

    pub(super) fn read(&mut self, node: &Node<'_>) -> Option<Block> {
        let id = if node.rule == Rule::read { self.data_file(node.first())? } else { self.sort_file(node.first())? };
        let file = self.model[id].clone();
        let keyed = file.organization.is_keyed();
        let says_next = node.has_any(&["NEXT", "PREVIOUS", "FIRST", "LAST"]);
        let has_at_end = node.child(Rule::at_end).or(node.child(Rule::not_at_end)).is_some();
        let in_order = says_next || file.access == Access::Sequential || file.access == Access::Dynamic && has_at_end;
        self.require(
            !says_next || file.access != Access::Random,
            node.span(),
            "a file with RANDOM access cannot be read in order",
        )?;
        self.require(keyed || !node.has("PREVIOUS"), node.span(), "READ PREVIOUS needs a relative or indexed file")?;
        self.require(!in_order || node.child(Rule::key).is_none(), node.span(), "a READ in order cannot name a KEY")?;
        let operation = match node.child(Rule::key) {
            _ if node.has("PREVIOUS") => Operation::ReadPrevious,
            _ if in_order => Operation::ReadNext,
            Some(key) if file.organization == Organization::Indexed => {
                Operation::ReadByKey(Some(self.declared_key(id, key.first())?))
            }
            _ => Operation::ReadByKey(file.keys.first().map(|key| key.parts[0])),
        };
        let mut first = Vec::from_iter(self.store_fact(id, file.length.as_ref(), FileFact::RecordLength));
        first.extend(self.store_fact(id, file.relative_key.as_ref().filter(|_| in_order), FileFact::RecordNumber));
        if let Some(target) = self.optional(node, Rule::into, |this, into| this.target(into.first()))? {
            first.push(self.move_record(id, target)?);
        }
        let check = if node.rule == Rule::read { Vec::new() } else { self.sort_check() };
        first.extend(check.clone());
        let (kept, mut read) = (first.len(), self.io_with_phrases(node, id, operation, first));
        if let Action::Io(io) = &mut read.action
            && let Some((_, at_end)) = &mut io.expected
        {
            at_end.splice(..0, check);
        }
        self.extended_read(node, id, read, kept)
    }

    /// READ INTO.
    fn move_record(&mut self, id: FileId, target: Place) -> Option<Statement> {
        self.model[id].layouts.push(target.item);
        let file = &self.model[id];
        let &longest = file.records.iter().rev().max_by_key(|&&record| self.model[record].size)?;
        let place =
            Place { subscripts: vec![Expr::integer(1); self.model.tables_of(longest).len()], ..Place::of(longest) };
        let by_length =
            file.varying && file.organization != Organization::LineSequential && self.model[longest].size == file.most;
        if by_length && self.model.profile.standard != crate::dialect::Standard::Cobol74 {
            let part = Part { start: Expr::integer(1), length: Some(Expr::File(id, FileFact::RecordLength)) };
            return self.move_as(Expr::Field(Place { part: Some(Box::new(part)), ..place }), Class::Group, target);
        }
        if file.records.len() == 1 {
            self.move_to(Expr::Field(place), target)
        } else {
            self.move_as(self.bytes(Expr::Field(place)), Class::Group, target)
        }
    }

    /// The item that a key of the file starts with, given the key's name or that of an item at its start.
    fn declared_key(&mut self, file: FileId, name: &Node<'_>) -> Option<ItemId> {
        let keys = self.model[file].keys.clone();
        if let Some(split) =
            keys.iter().find(|key| key.name == name.word() && self.model[key.parts[0]].label() != key.name)
        {
            return Some(split.parts[0]);
        }
        let item = self.key_item(file, name)?;
        // An indexed file has no keys only if its SELECT entry was refused.
        let is_unknown = keys.is_empty() && self.model[file].organization == Organization::Indexed;
        let starts_key =
            is_unknown || keys.iter().any(|key| self.model[key.parts[0]].offset == self.model[item].offset);
        self.require(starts_key, name.span(), format!("`{}` is not a key of the file", name.text()))?;
        Some(item)
    }

    /// `WRITE FILE` writes the longest record, or as much of a record of variable length as its source has.
    fn record_of_file(&mut self, node: &Node<'_>) -> Option<Place> {
        let file = self.file(node.first().first())?;
        let Some(from) = node.child(Rule::from) else { return self.refuse(node.span(), "FILE needs FROM here") };
        let records = self.model[file].records.iter().copied();
        let record = Place::of(records.max_by_key(|&record| self.model[record].size)?);
        let source = self.text_operand(from.first())?;
        let (file, most) = (&self.model[file], self.model[record.item].size);
        let length = self.length_of(&source).filter(|&length| file.varying && file.length.is_none() && length < most);
        Some(Place { length: length.map(|length| Box::new(Expr::integer(length.max(file.least)))), ..record })
    }

    pub(super) fn write(&mut self, node: &Node<'_>) -> Option<Block> {
        let record = if node.has("FILE") { self.record_of_file(node) } else { self.place(node.first()) }?;
        let (Section::File(id), None, None) =
            (self.model[record.item].section, self.model[record.item].parent, &record.part)
        else {
            return self.refuse(node.first().span(), format!("`{}` is not a record of a file", node.first().text()));
        };
        let file = self.model[id].clone();
        self.require(
            (file.organization == Organization::Sort) == (node.rule == Rule::release),
            node.span(),
            "RELEASE is for sort files, and only for them",
        )?;
        let keyed = file.organization.is_keyed();
        self.require(
            !keyed || node.child(Rule::advancing).is_none(),
            node.span(),
            "only a sequential file can be written with ADVANCING",
        )?;
        let mut block = Vec::new();
        if let Some(source) = self.optional(node, Rule::from, |this, from| this.operand(from.first()))? {
            self.model[id].layouts.extend(source.place().map(|place| place.item));
            block.push(self.move_to(source, self.receiving(record.clone()))?);
        }
        self.model[id].is_printed |= node.child(Rule::advancing).is_some();
        let record =
            if file.length.is_some() || !file.varying { Place { count: None, length: None, ..record } } else { record };
        let mut first = Vec::new();
        let operation = if node.rule == Rule::rewrite {
            Operation::Rewrite(record)
        } else {
            first.extend(self.store_fact(
                id,
                file.relative_key.as_ref().filter(|_| file.access == Access::Sequential),
                FileFact::RecordNumber,
            ));
            let is_printed = self.model.profile.write_after || self.scopes[file.owner.0].print_files.contains(&id);
            let after = is_printed
                && file.organization == Organization::LineSequential
                && node.child(Rule::no_control).is_none();
            let default = after.then(|| Advancing { before: false, lines: Some(Expr::integer(1)) });
            Operation::Write { record, advancing: self.optional(node, Rule::advancing, Self::advancing)?.or(default) }
        };
        if let Some(Branches { yes, no }) = self.branches(node, Rule::page_end, Rule::not_page_end) {
            self.require(file.linage.is_some(), node.span(), "END-OF-PAGE needs a file with LINAGE")?;
            first.push(self.statement(Action::If { arms: vec![(Condition::EndOfPage(id), yes)], otherwise: no }));
        }
        if node.rule == Rule::release {
            first.extend(self.sort_check());
        }
        let mut write = self.io_with_phrases(node, id, operation, first);
        if let (Some(phrase), Action::Io(io)) = (node.child(Rule::no_control), &mut write.action) {
            self.require_vendor(phrase, "this phrase")?;
            self.require(!keyed, phrase.span(), "only a sequential file can be written so")?;
            io.phrases.push(Phrase::Plain(if phrase.has("CONTROL") {
                "without_control"
            } else {
                "without_conversion"
            }));
        }
        block.extend(self.with_linage(id, write, false));
        Some(block)
    }

    pub(super) fn advancing(&mut self, node: &Node<'_>) -> Option<Advancing> {
        let lines = match node.children.first() {
            None => None,
            Some(lines) => match (lines.rule == Rule::identifier).then(|| self.meaning(lines.first())).flatten() {
                Some(Named::Device(Device::Page)) => None,
                Some(Named::Device(Device::NextLine)) => Some(Expr::integer(1)),
                Some(Named::Device(Device::NoSpacing)) => Some(Expr::integer(0)),
                _ => Some(self.numeric(lines)?),
            },
        };
        Some(Advancing { before: node.has("BEFORE"), lines })
    }

    pub(super) fn delete(&mut self, node: &Node<'_>) -> Option<Block> {
        if node.has("FILE") {
            return self.each(&node.children, |this, name| {
                let file = this.data_file(name)?;
                Some(this.statement(Action::Io(Box::new(Io { fatal: false, ..this.io(file, Operation::Remove) }))))
            });
        }
        let file = self.keyed_file(node)?;
        Some(vec![self.io_with_phrases(node, file, Operation::Delete, Vec::new())])
    }

    pub(super) fn start(&mut self, node: &Node<'_>) -> Option<Block> {
        let file = self.keyed_file(node)?;
        self.start_file(node, file)
    }

    pub(super) fn start_file(&mut self, node: &Node<'_>, file: FileId) -> Option<Block> {
        let relation = node.child(Rule::relation).map_or(Relation::Equal, relation_of);
        let relation = if node.child(Rule::not).is_some() { relation.negated() } else { relation };
        self.require(relation != Relation::NotEqual, node.span(), "START cannot look for a key that is not equal")?;
        let key = match (node.child(Rule::qualified_name), self.model[file].organization) {
            (Some(name), Organization::Indexed) => Some(self.declared_key(file, name)?),
            (Some(name), _) => Some(self.integer_item(name)?.item),
            (None, Organization::Indexed) => Some(self.model[file].keys.first()?.parts[0]),
            (None, _) => self.model[file].relative_key.as_ref().map(|key| key.item),
        };
        let operation = match key {
            _ if node.has("FIRST") => Operation::StartFirst,
            _ if node.has("LAST") => Operation::StartLast,
            Some(key) => Operation::Start(relation, key),
            None => return self.refuse(node.span(), "START needs a file with a RELATIVE KEY"),
        };
        let operation = match (operation, node.child(Rule::key_size)) {
            (operation, None) => operation,
            (Operation::Start(relation, key), Some(size)) if self.model[file].organization == Organization::Indexed => {
                let is_split = self.model[file].keys.iter().any(|it| it.parts.len() > 1 && it.parts[0] == key);
                if is_split && self.model[file].collation.is_some() {
                    return self.unsupported(size, "SIZE with a split key that has a collating sequence");
                }
                Operation::StartByPart(relation, key, self.numeric(size.first())?)
            }
            (_, Some(size)) => return self.refuse(size.span(), "SIZE needs a key of an indexed file"),
        };
        Some(vec![self.io_with_phrases(node, file, operation, Vec::new())])
    }
}
