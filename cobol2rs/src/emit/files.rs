//! Files: their descriptions, and the statements that work on them.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::code::{Code, Rust, Test};
use super::literals;
use super::names::{ident, variant};
use super::paths::Use;
use super::shapes::Holding;
use super::writer::Writer;
use crate::analysis::Borrow;
use crate::dialect::Standard;
use crate::model::{
    Access, Advancing, AlphabetId, Condition, Expected, Expr, FileId, Io, ItemId, Mode, Operation, Organization,
    Phrase, Place, Sharing,
};

pub fn mode(mode: Mode) -> TokenStream {
    let mode = variant(mode);
    quote!(Mode::#mode)
}

fn sharing(how: Sharing) -> TokenStream {
    let how = variant(how);
    quote!(Sharing::#how)
}

impl Writer<'_> {
    /// The type of a file's field, and the expression that makes it.
    pub fn file_description(&mut self, id: FileId) -> (TokenStream, TokenStream) {
        let file = &self.model[id];
        let (ty, constructor, feature) = match file.organization {
            Organization::Sequential => ("File", "sequential", None),
            Organization::LineSequential => ("File", "line_sequential", None),
            Organization::Relative => ("File", "relative", None),
            Organization::Indexed => ("File", "indexed", Some("indexed")),
            Organization::Sort => ("Sort", "new", Some("sort")),
        };
        self.findings.features.extend(feature);
        let is_served = self.model.profile.file_server && file.organization == Organization::Indexed;
        self.findings.features.extend(is_served.then_some("sql"));
        let (ty, constructor, name) = (ident(ty), ident(constructor), &file.name);
        let area = self.model.area_of(file.records[0]);
        let length = if self.model[area].area_size == file.most {
            let record = self.area_type(area);
            quote!(size_of::<#record>())
        } else {
            literals::integer(file.most)
        };
        let mut steps = Vec::from_iter(
            file.varying.then(|| literals::integer(file.least)).map(|least| quote!(varying_from(#least))),
        );
        if file.organization != Organization::Sort {
            steps.extend(file.optional.then(|| quote!(optional())));
            let keeps_spaces = file.keeps_spaces && file.organization == Organization::LineSequential;
            steps.extend(keeps_spaces.then(|| quote!(keeping_spaces())));
            steps.extend((!self.model.profile.maps_file_names).then(|| quote!(unmapped())));
            let access = variant(file.access);
            steps.extend((file.access != Access::Sequential).then(|| quote!(access(Access::#access))));
            steps.extend(self.lock_steps(id));
            let digits = file
                .relative_key
                .as_ref()
                .and_then(|key| self.model[key.item].description())
                .map(|key| literals::integer(key.picture.digits));
            steps.extend(digits.map(|digits| quote!(relative_key_digits(#digits))));
            steps.extend((self.model.profile.standard == Standard::Cobol74).then(|| quote!(cobol74())));
            let (model, is_ebcdic) = (self.model, self.model.profile.conventions.charset.is_ebcdic());
            steps.extend((is_ebcdic && file.is_printed).then(|| quote!(printed())));
            let mut items = file.records.iter().chain(&file.layouts).flat_map(|&record| model.subtree(record));
            let is_binary =
                items.any(|item| model[item].usage().is_some_and(|usage| usage != cobol_picture::Usage::Display));
            steps
                .extend((is_binary && (is_ebcdic || model.profile.is_mainframe)).then(|| quote!(with_binary_fields())));
        }
        steps.extend(file.attributes.iter().map(|(name, value)| quote!(with_attribute(#name, #value))));
        steps.extend((!file.attributes.is_empty() && file.length.is_some()).then(|| quote!(with_own_length())));
        steps.extend(file.has_protocols.then(|| quote!(with_protocols())));
        steps.extend(file.collation.map(|it| self.alphabet(it)).map(|it| quote!(collated(#it.weights()))));
        for key in &file.keys {
            let parts: Vec<TokenStream> = key.parts.iter().map(|&part| self.key_range(part)).collect();
            if file.has_indirect_keys() {
                let duplicates = key.duplicates;
                steps.push(quote!(indirect_key([#(#parts),*], #duplicates)));
                continue;
            }
            let (first, rest) = (&parts[0], &parts[1..]);
            let (duplicates, suppress) =
                (key.duplicates.then(|| quote!(.with_duplicates())), key.suppress.map(literals::byte).into_iter());
            steps.push(quote!(key(Key::new(#first) #(.then(#rest))* #duplicates #(.suppress_when(#suppress))*)));
        }
        (quote!(#ty), quote!(#ty::#constructor(#name, #length) #(.#steps)*))
    }

    fn key_range(&mut self, key: ItemId) -> TokenStream {
        let (record, member) = self.member_of_area(key);
        let is_path = !record.to_string().contains(['!', '<']);
        if is_path {
            quote!(#record::range_of(|record| #member))
        } else {
            quote!(<#record>::range_of(|record| #member))
        }
    }

    pub fn begin_sort(
        &mut self,
        file: FileId,
        keys: &[(ItemId, bool)],
        described: Option<&Expr>,
        alphabet: Option<AlphabetId>,
        gives_numbers: bool,
    ) -> Vec<Code> {
        let keys = keys.iter().map(|&(key, ascending)| {
            let direction = (!ascending).then(|| quote!(.descending()));
            if self.model.is_number(&Expr::field(key)) {
                let (record, member) = self.member_of_area(key);
                return quote!(SortKey::number(|record: &#record| #member) #direction);
            }
            let range = self.key_range(key);
            quote!(SortKey::text(#range) #direction)
        });
        let keys: Vec<TokenStream> = keys.collect();
        let keys = match described.map(|table| self.argument_of_run(table)) {
            Some(table) => quote!(SortKey::described(#table)),
            None => quote!([#(#keys),*]),
        };
        let file = self.file(file);
        let begin = if gives_numbers { quote!(begin_with_tags) } else { quote!(begin) };
        let mut codes = self.line(quote!(#file.#begin(run, #keys);));
        codes.extend(
            alphabet
                .map(|alphabet| self.alphabet(alphabet))
                .map(|alphabet| Code::Line(quote!(#file.collate(#alphabet.weights());))),
        );
        codes
    }

    pub fn set_linage(&mut self, id: FileId) -> Vec<Code> {
        let Some(linage) = &self.model[id].linage else { return Vec::new() };
        let (file, lines) = (self.file(id), self.int(&linage.lines));
        let footing = linage
            .footing
            .as_ref()
            .map(|footing| self.int(footing))
            .map_or(quote!(None), |footing| quote!(Some(#footing)));
        let [top, bottom] =
            [&linage.top, &linage.bottom].map(|margin| margin.as_ref().map_or(quote!(0), |margin| self.int(margin)));
        self.line(quote!(#file.set_linage(Linage { lines: #lines, footing: #footing, top: #top, bottom: #bottom });))
    }

    /// The name that a file is assigned to, for a call that also takes the run unit.
    fn assigned(&mut self, file: FileId, as_bytes: bool) -> TokenStream {
        self.hold_run();
        match &self.model[file].assigned {
            Some(Expr::Text(name)) if as_bytes => literals::byte_string(name),
            Some(Expr::Text(name)) => literals::text(name),
            // A name that was not passed is blank, which is an error of the file and not of the run.
            Some(name @ Expr::Field(place)) if self.may_lack_storage(place.item) => {
                let (handle, copy) =
                    (self.handle(place.item), self.released(|this| this.text(name)).dot(quote!(copied())));
                let copy = quote!(if #handle.is_null() { Text::new(b"").copied() } else { #copy });
                self.hoist(name, copy).dot(quote!(characters())).tokens
            }
            Some(name) => self.text(name).dot(quote!(characters())).tokens,
            None => quote!(b"/dev/stdout"),
        }
    }

    fn operation(&mut self, id: FileId, operation: &Operation, phrases: &[Phrase]) -> Rust {
        let file = &self.model[id];
        let area = self.model.area_of(file.records[0]);
        let number = file
            .relative_key
            .clone()
            .filter(|_| file.access != Access::Sequential)
            .map(|key| file.record_number(Expr::Field(key)));
        let call = match operation {
            Operation::Open { mode: how, .. } if file.assigned.is_none() => {
                let mode = mode(*how);
                quote!(open_console(run, #mode))
            }
            Operation::Open { mode: how, reversed } => {
                let (mode, name) = (mode(*how), self.assigned(id, false));
                if *reversed { quote!(open_reversed(run, #name)) } else { quote!(open(run, #mode, #name)) }
            }
            Operation::Close(how) => how.map(variant).map_or(quote!(close()), |how| quote!(close_with(Closing::#how))),
            Operation::Print(printing) => return self.printing(id, printing),
            Operation::Flush => quote!(flush()),
            Operation::Unlock => quote!(unlock()),
            Operation::RequireKeys => quote!(require_keys()),
            Operation::LockAll => quote!(lock_all()),
            Operation::Remove => {
                let name = self.assigned(id, false);
                quote!(remove(run, #name))
            }
            Operation::ReadNext | Operation::ReadPrevious | Operation::ReadByKey(_) => {
                let area = self.area_bytes(area, Use::Change);
                match operation {
                    Operation::ReadByKey(Some(key)) => {
                        Some(self.key_range(*key)).map(|key| quote!(read_by_key(#area, #key)))
                    }
                    Operation::ReadByKey(None) => {
                        number.map(|number| self.int(&number)).map(|number| quote!(read_at(#area, #number)))
                    }
                    Operation::ReadPrevious => Some(quote!(read_previous(#area))),
                    _ => (file.organization == Organization::Sort).then(|| quote!(next(#area))),
                }
                .unwrap_or(quote!(read(#area)))
            }
            Operation::Write { record, advancing } => self.write(id, "write", record, advancing.as_ref(), number),
            Operation::Rewrite(record) => self.write(id, "rewrite", record, None, number),
            Operation::Delete => match number.map(|number| self.int(&number)) {
                Some(number) => quote!(delete_at(#number)),
                None => {
                    let area = self.area_bytes(area, Use::Read);
                    quote!(delete(#area))
                }
            },
            Operation::Start(relation, key) => {
                let relation = variant(relation);
                if file.organization == Organization::Relative {
                    let number = self.int(&file.record_number(Expr::field(*key)));
                    quote!(start_at(Relation::#relation, #number))
                } else {
                    let (area, key) = (self.area_bytes(area, Use::Read), self.key_range(*key));
                    quote!(start(#area, Relation::#relation, #key))
                }
            }
            Operation::StartByPart(relation, key, size) => {
                let (relation, size) = (variant(relation), self.int(size));
                let area = self.area_bytes(area, Use::Read);
                match file.keys.iter().find(|it| it.parts.len() > 1 && it.parts[0] == *key) {
                    Some(split) => {
                        let parts = split.parts.iter().map(|&part| self.key_range(part));
                        quote!(start_by_parts(#area, Relation::#relation, &[#(#parts),*], #size))
                    }
                    None => {
                        let key = self.key_range(*key);
                        quote!(start_by_part(#area, Relation::#relation, #key, #size))
                    }
                }
            }
            Operation::StartFirst => quote!(start_first()),
            Operation::StartLast => quote!(start_last()),
            Operation::TakeFrom(input) => {
                let (name, input) = (self.assigned(*input, false), self.file(*input));
                quote!(take_from(run, &#input, #name))
            }
            Operation::GiveTo(outputs) => {
                let (files, names): (Vec<_>, Vec<_>) =
                    outputs.iter().map(|&output| (self.file(output), self.assigned(output, true))).unzip();
                quote!(give_to(run, &[#((&#files, #names)),*]))
            }
        };
        let phrases: Vec<TokenStream> = phrases.iter().map(|phrase| self.phrase(phrase)).collect();
        Rust::atom(self.file(id)).dot(quote!(#(#phrases.)* #call))
    }

    fn phrase(&mut self, phrase: &Phrase) -> TokenStream {
        let (method, argument) = match phrase {
            Phrase::Plain(method) => (ident(method), None),
            Phrase::Timed(method, time) => (ident(method), Some(self.runtime_number(time).tokens)),
            Phrase::Shared(how) => (ident("shared_with"), Some(sharing(*how))),
        };
        quote!(#method(#argument))
    }

    fn lock_steps(&self, id: FileId) -> impl Iterator<Item = TokenStream> + use<> {
        let locks = self.model[id].locks;
        let most = self.model.profile.extensions.locks.most.filter(|_| locks.are_multiple);
        let steps = [
            locks.sharing.map(sharing).map(|how| quote!(sharing(#how))),
            locks.mode.map(variant).map(|mode| quote!(locking(Locking::#mode))),
            locks.are_multiple.then(|| quote!(multiple_locks())),
            most.map(literals::integer).map(|most| quote!(lock_limit(#most))),
            locks.has_rollback.then(|| quote!(with_rollback())),
        ];
        steps.into_iter().flatten()
    }

    fn write(
        &mut self,
        id: FileId,
        verb: &str,
        record: &Place,
        advancing: Option<&Advancing>,
        number: Option<Expr>,
    ) -> TokenStream {
        let file = &self.model[id];
        let length = file.length.clone().map(|length| self.int(&Expr::Field(length)));
        let record = match length {
            Some(_) => self.area_bytes(self.model.area_of(record.item), Use::Read),
            None => self.text_at(record, false, Use::Read).reference(),
        };
        if file.organization == Organization::Sort {
            return length.map_or(quote!(release(#record)), |length| quote!(release_length(#record, #length)));
        }
        let (suffix, extra) = match (advancing, number) {
            (Some(advancing), _) => {
                (if advancing.before { "_before" } else { "_after" }, Some(self.advance(advancing)))
            }
            (None, Some(number)) => ("_at", Some(self.int(&number))),
            (None, None) => ("", None),
        };
        let (method, length, extra) = (format_ident!("{verb}{suffix}"), length.into_iter(), extra.into_iter());
        quote!(#(sized(#length).)* #method(#record #(, #extra)*))
    }

    pub fn advance(&mut self, advancing: &Advancing) -> TokenStream {
        advancing
            .lines
            .as_ref()
            .map(|lines| self.int(lines))
            .map_or(quote!(Advance::Page), |lines| quote!(Advance::Lines(#lines)))
    }

    pub fn io(&mut self, io: &Io) -> Vec<Code> {
        let mut outcome = self.operation(io.file, &io.operation, &io.phrases);
        let mut codes = Vec::new();
        if self.model.profile.extensions.reads("FILE_STATUS_CODES") {
            codes = self.line(quote!(let outcome = #outcome;));
            outcome = Rust::atom(quote!(run.with_status_codes(outcome)));
        }
        codes.extend(self.conclusion(io, outcome));
        codes
    }

    /// What is done with the outcome of an operation.
    fn conclusion(&mut self, io: &Io, mut outcome: Rust) -> Vec<Code> {
        let is_unhandled = io.expected.is_none() && io.handlers.is_empty();
        if is_unhandled && !io.fatal && io.status.is_none() && io.success.is_empty() {
            return self.line(quote!(let _ = #outcome;));
        }
        let mut codes = Vec::new();
        if let Some(status) = &io.status {
            if is_unhandled && !io.fatal && io.success.is_empty() && self.is_apart(status, io) {
                let store = self.text_at(status, true, Use::Change).dot(quote!(set(#outcome)));
                return self.line(quote!(#store;));
            }
            codes = self.line(quote!(let outcome = #outcome;));
            outcome = Rust::atom(quote!(outcome));
            let store = self.text_at(status, true, Use::Change).dot(quote!(set(&outcome)));
            codes.extend(self.line(quote!(#store;)));
        }
        if is_unhandled && io.fatal {
            return [codes, self.line(quote!(#outcome?;)), self.block(&io.success)].concat();
        }
        codes.extend(self.settle());
        codes.push(self.outcomes(io, &outcome));
        codes
    }

    /// Whether the status item can stay borrowed while the operation runs, so that both fit one statement.
    fn is_apart(&self, status: &Place, io: &Io) -> bool {
        let area = self.model.area_of(status.item);
        if matches!(&io.operation, Operation::Write { record, .. } | Operation::Rewrite(record) if record.length.is_some())
        {
            return false;
        }
        if io.phrases.iter().any(|phrase| matches!(phrase, Phrase::Timed(_, time) if !time.is_literal())) {
            return false;
        }
        let mut used: Vec<ItemId> = self.model[io.file].items().collect();
        match &io.operation {
            Operation::Write { record, advancing } => {
                used.extend(record.count);
                let lines = advancing.iter().flat_map(|advancing| &advancing.lines);
                lines.for_each(|lines| lines.walk(&mut |expr| used.extend(expr.place().map(|place| place.item))));
            }
            Operation::Rewrite(record) => used.extend(record.count),
            Operation::Start(_, key) => used.push(*key),
            Operation::TakeFrom(_) | Operation::GiveTo(_) | Operation::StartByPart(..) => return false,
            _ => {}
        }
        let is_alone = used.into_iter().filter(|&item| self.model.area_of(item) == area).count() == 1;
        is_alone && self.holding(status.item) != Holding::Shared && Borrow::of(self.model, status.item).is_direct
    }

    fn outcomes(&mut self, io: &Io, outcome: &Rust) -> Code {
        let success = self.block(&io.success);
        let mut failures = Vec::new();
        if let Some((expected, block)) = &io.expected {
            let test = ident(if *expected == Expected::AtEnd { "is_at_end" } else { "is_invalid_key" });
            failures.push((quote!(Err(error) if error.#test()), self.block(block)));
        }
        let mut last = if io.fatal {
            (quote!(Err(error)), vec![Code::Stop(quote!(error.into()))])
        } else {
            (quote!(Err(_)), Vec::new())
        };
        for (condition, block) in &io.handlers {
            match (condition, self.test(condition).yes, self.block(block)) {
                (Condition::Constant(_), _, handler) => last = (quote!(Err(_)), handler),
                (_, test, handler) => failures.push((quote!(Err(_) if #test), handler)),
            }
        }
        if failures.is_empty() && !io.fatal {
            let test = Test::between(outcome.dot(quote!(is_ok())), outcome.dot(quote!(is_err())));
            return Code::branch(Test { has_effect: io.status.is_none(), ..test }, success, last.1);
        }
        let arms = std::iter::once((quote!(Ok(_)), success)).chain(failures).chain([last]).collect();
        Code::Match { subject: outcome.tokens.clone(), arms }
    }
}
