//! What a program holds: its struct, the enums of its jumps, and its constants.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::shapes::{Holding, Struct};
use super::writer::Writer;
use super::{literals, print};
use crate::model::{FileId, ItemId, Order, ProgramId, Section};
use cobol_picture::Conventions;

const LONGEST_ATTRIBUTE: usize = 90;

impl Writer<'_> {
    /// The struct of the program, and the enums of its jumps.
    pub fn storage(&mut self) -> TokenStream {
        let (model, id, program) = (self.model, self.program, &self.model[self.program]);
        let files: Vec<FileId> = program.files.iter().chain(self.outer_files.keys()).copied().collect();
        let mut functions = Vec::new();
        let mut fields: Vec<TokenStream> =
            files.into_iter().map(|file| self.file_field(file, &mut functions)).collect();
        let areas: Vec<ItemId> = program.areas.iter().chain(self.outer_areas.keys()).copied().collect();
        fields.extend(areas.into_iter().filter_map(|area| {
            let mark = self.context.mark(model[area].span).filter(|_| !model[area].implicit);
            self.record_field(area).map(|field| quote!(#mark #field))
        }));
        let (mut enums, blank) = (Vec::new(), print::blank());
        for (&paragraph, (field, ty, variants)) in &self.position.alterable {
            let (first, doc) = (
                &variants[0],
                print::doc(&format!(
                    "Where the GO TO of {} leads.",
                    print::quoted(&program.paragraphs[paragraph].name)
                )),
            );
            fields.push(quote!(#[init(#ty::#first)] pub #field: #ty));
            enums.push(quote!(#doc #[derive(Clone, Copy, Debug)] pub enum #ty { #(#variants),* }));
        }
        if !self.position.variants.is_empty() {
            let (doc, variants) =
                (print::doc("The paragraphs whose jumps could not be structured."), self.position.variants.values());
            let debug = self.position.has_debug().then(|| quote!(, Debug));
            enums.push(quote!(#doc #[derive(Clone, Copy #debug)] pub enum Paragraph { #(#variants),* }));
        }
        let mut options = vec![literals::text(program.name.replace(char::is_control, " ").as_bytes())];
        let charset = Conventions { charset: model.profile.conventions.charset, ..Conventions::PLAIN };
        options.extend(super::records::convention_options(charset));
        options.extend(model.profile.is_mainframe.then(|| quote!(mainframe)));
        if model.files.iter().any(|file| file.organization != crate::model::Organization::Sort) {
            let rules = model.profile.extensions.locks;
            let statuses = rules.statuses.map(|(file, record)| [file, record].map(literals::integer));
            options.extend(statuses.map(|[file, record]| quote!(conflict_statuses(#file, #record))));
            options.extend(rules.reads_past.then(|| quote!(reads_past_locks)));
        }
        options.extend((id == model.main_program() && model.takes_parm()).then(|| quote!(parm)));
        options.extend(program.initial.then(|| quote!(initial)));
        options.extend(program.parent.map(|_| quote!(nested)));
        options.extend(program.is_prototype.then(|| quote!(missing)));
        let is_reentrant = self.context.analysis.sharing.reentrant.contains(&id);
        options.extend(is_reentrant.then(|| quote!(reentrant)));
        options.extend((is_reentrant && program.has_levels).then(|| quote!(levels)));
        options.extend(program.has_short_return_code.then(|| quote!(short_return_code)));
        let contained: Vec<Ident> = model
            .program_ids()
            .filter(|&inner| model[inner].parent == Some(id))
            .map(|inner| self.program_type(inner))
            .collect();
        options.extend((!contained.is_empty()).then(|| quote!(contains(#(#contained),*))));
        let (name, doc) = (
            self.program_type(id),
            print::doc(&format!("{}, {}", print::quoted(&program.name), self.context.line_of(program.span))),
        );
        let mark = self.context.mark(program.span);
        quote!(#(#enums #blank)* #mark #doc #[program(#(#options),*)] pub struct #name { #(#fields),* } #(#blank #functions)*)
    }

    /// How a field says that other programs share it: by an EXTERNAL name, or as a GLOBAL of `owner`.
    fn sharing(&mut self, external: Option<&String>, owner: ProgramId, field: &Ident) -> Option<TokenStream> {
        let outer =
            (owner != self.program).then(|| self.program_type(owner)).map(|outer| quote!(#[global(#outer.#field)]));
        external.map(|name| quote!(#[external(#name)])).or(outer)
    }

    /// A description that is too long for an attribute goes to `functions`.
    fn file_field(&mut self, id: FileId, functions: &mut Vec<TokenStream>) -> TokenStream {
        let (file, own_name) = (&self.model[id], &self.context.shapes.files[&id]);
        let is_own = file.owner == self.program;
        let name = if is_own { own_name.clone() } else { self.outer_files[&id].clone() };
        let lent = (is_own && self.context.analysis.sharing.files.contains(&id)).then(|| quote!(#[global]));
        let sharing = self.sharing(file.external.as_ref(), file.owner, own_name).or(lent);
        if !is_own && file.external.is_none() {
            return quote!(#sharing pub #name: File);
        }
        let (comments, (ty, description)) =
            (print::attributes(if is_own { &file.comments } else { &[] }), self.file_description(id));
        let (function, mark) = (format_ident!("describe_{name}"), self.context.mark(file.span));
        if description.to_string().len() <= LONGEST_ATTRIBUTE {
            return quote!(#comments #mark #sharing #[init(#description)] pub #name: #ty);
        }
        functions.push(quote!(#mark fn #function() -> #ty { #description }));
        quote!(#comments #mark #sharing #[init(#function())] pub #name: #ty)
    }

    fn record_field(&mut self, area: ItemId) -> Option<TokenStream> {
        let (item, shapes) = (&self.model[area], &self.context.shapes);
        let (name, ty, is_wrapped) = (self.variable(area), self.area_type(area), shapes.is_wrapped(self.model, area));
        let ty = match self.holding(area) {
            Holding::Borrowed | Holding::Register => return None,
            Holding::Inline => ty,
            Holding::Boxed => quote!(Box<#ty>),
            Holding::Shared => quote!(Shared<#ty>),
        };
        let attribute = match (self.sharing(item.external.as_ref(), item.owner, &shapes.variables[&area]), item.section)
        {
            (Some(sharing), _) if item.external.is_some() && self.model.profile.extensions.enabled && !is_wrapped => {
                let value = self.value_attribute(area);
                Some(quote!(#sharing #value))
            }
            (Some(sharing), _) => Some(sharing),
            (None, Section::Linkage | Section::Local) if self.holding(area) == Holding::Shared => {
                Some(quote!(#[linkage]))
            }
            (None, Section::File(_))
                if self.model.profile.extensions.file_values == Some(true)
                    && self.model.subtree(area).into_iter().any(|it| self.model[it].value.is_some()) =>
            {
                self.value_attribute(area).filter(|_| !is_wrapped)
            }
            (None, Section::File(_)) => (item.value.is_none()
                && self
                    .model
                    .subtree(area)
                    .into_iter()
                    .any(|it| self.model[it].description().is_some_and(|it| it.picture.digits > 0)))
            .then(|| quote!(#[value(SPACES)])),
            (None, _) => self.value_attribute(area).filter(|_| !is_wrapped),
        };
        let has_struct = is_wrapped
            || shapes.types.contains_key(&Struct::Group(area)) && !self.model.reports.contains(&area)
            || shapes.types.contains_key(&Struct::Element(area));
        let comments = print::attributes(if has_struct || item.owner != self.program { &[] } else { &item.comments });
        Some(quote!(#comments #attribute pub #name: #ty))
    }

    pub fn constants(&mut self) -> TokenStream {
        let mut tokens = TokenStream::new();
        for (index, alphabet) in self.model.alphabets.iter().enumerate().filter(|it| it.1.owner == self.program) {
            let value = match &alphabet.order {
                Order::Ebcdic
                    if let charset = self.model.profile.conventions.charset
                        && charset.is_ebcdic() =>
                {
                    let charset = format_ident!("{}", format!("{charset:?}"));
                    quote!(Alphabet::of(Charset::#charset))
                }
                Order::Ebcdic => quote!(Alphabet::EBCDIC),
                Order::Listed(places) => {
                    let listed = literals::byte_string(&places.concat());
                    let equals = places.iter().flat_map(|place| {
                        place[1..].iter().map(|&other| (literals::byte(place[0]), literals::byte(other)))
                    });
                    let (first, other): (Vec<_>, Vec<_>) = equals.unzip();
                    quote!(Alphabet::new(#listed) #(.also(#first, #other))*)
                }
            };
            let name = &self.context.shapes.alphabets[&crate::model::AlphabetId(index)];
            tokens.extend(quote!(pub const #name: Alphabet = #value;));
        }
        if !self.callable.is_empty() {
            let reachable = self
                .model
                .destinations_from(self.program)
                .into_iter()
                .filter(|program| self.callable.contains(program));
            let (doc, list) = (
                print::doc("The programs that a CALL by identifier can reach."),
                self.callable_list(&reachable.collect::<Vec<_>>()),
            );
            tokens.extend(quote!(#doc const CALLABLE: &[Callable] = #list;));
        }
        tokens
    }
}
