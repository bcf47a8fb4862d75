//! The module in which the user writes the programs that are called but are not among the sources.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::crate_root::Module;
use super::names::{self, Namer, snake};
use super::shapes::{Home, Struct};
use super::{Context, literals, print, records};
use crate::model::{Destination, Expr, Foreign, Passed, Place, Shape};

pub const ADVICE: &str = "To supply it, write this body and take `missing` out of the attribute of the struct.";

/// The body of a program that has yet to be written.
pub fn unwritten(name: &str) -> TokenStream {
    let message = format!("{name} has not been written");
    quote!(Err(Stop::fault(#message)))
}

impl Context<'_> {
    pub fn foreign_module(&self) -> Option<Module> {
        let programs: Vec<_> = self.model.foreign.iter().enumerate().map(|(at, it)| self.foreign(at, it)).collect();
        let blank = print::blank();
        let tokens = quote! {
            #![doc = " The programs that are called but were not among the sources, to be written in Rust."]
            #![doc = ""]
            #![doc = " A CALL does not find one while it is marked `missing`. Its fields last from call to call, and"]
            #![doc = " `run.return_code` is its result."]
            #blank use cobol_rt::prelude::*; #(#blank #programs)*
        };
        (!programs.is_empty()).then(|| Module { path: "foreign".into(), tokens })
    }

    fn foreign(&self, index: usize, Foreign { name, calls }: &Foreign) -> TokenStream {
        let count = calls.iter().map(|call| call.1.len()).max().unwrap_or(0);
        let (mut namer, mut names, mut types) = (Namer::reserving(names::LOCALS), Vec::new(), Vec::new());
        for position in 0..count {
            let values: Vec<&Expr> = calls.iter().filter_map(|call| call.1.get(position)?.operand()).collect();
            let item = values.iter().find_map(|value| value.place()).map(|place| &self.model[place.item]);
            let wish = item.map_or(format!("argument_{}", position + 1), |item| snake(item.label()));
            names.push(namer.choose(&[wish.clone(), format!("{wish}_item")]));
            let arguments = calls.iter().filter_map(|call| call.1.get(position));
            let mut all: Vec<TokenStream> = arguments.filter_map(|argument| self.argument_type(argument)).collect();
            all.dedup_by_key(|ty| ty.to_string());
            types.push(match &all[..] {
                [only] => only.clone(),
                [_, ..] if values.iter().all(|value| self.model.is_number(value)) => quote!(AnyNumber),
                _ => quote!(Text),
            });
        }
        let (ty, blank) = (&self.shapes.destinations[&Destination::Foreign(index)], print::blank());
        let place = calls.first().map(|call| format!(", first called at {}", self.line_of(call.0)));
        let doc = print::doc(&format!("{}{}", print::quoted(name), place.unwrap_or_default()));
        let (advice, body, name) = (print::doc(ADVICE), unwritten(name), name.replace(char::is_control, " "));
        let lint = (count > 5).then(|| quote!(#[allow(clippy::too_many_arguments)]));
        let unused = names.iter().map(|name| format_ident!("_{name}"));
        let arguments = if count == 0 { quote!(_) } else { quote!(mut arguments) };
        let count = (count > 0).then(|| literals::integer(count as u64)).into_iter();
        quote! {
            #doc #[program(#name, missing)] pub struct #ty {} #blank
            impl #ty {
                #advice #lint
                pub fn call(&mut self, _run: &mut Run #(, #unused: &mut #types)*) -> Result<(), Stop> { #body }
            } #blank
            impl Program for #ty {
                #(const PARAMETERS: usize = #count; #blank)*
                fn enter(&mut self, run: &mut Run, #arguments: Arguments) -> Result<(), Stop> {
                    #(let #names = arguments.take(run);)*
                    run.enter(|run| self.call(run #(, #names)*))
                }
            }
        }
    }

    fn argument_type(&self, argument: &Passed) -> Option<TokenStream> {
        let (id, item) = match argument {
            Passed::Omitted => return None,
            Passed::Address(_) => return Some(quote!(Text)),
            Passed::Reference(Expr::Field(Place { item, part: None, .. })) => (*item, &self.model[*item]),
            Passed::Reference(value) | Passed::Content(value) => match value {
                Expr::Field(Place { item, part: None, count: None, length: None, .. }) => (*item, &self.model[*item]),
                _ if self.model.is_number(value) => return Some(quote!(AnyNumber)),
                _ => return Some(quote!(Text)),
            },
        };
        Some(
            match (
                &item.shape,
                self.shapes.homes.get(&self.model.area_of(id)),
                self.shapes.types.get(&Struct::Group(id)),
            ) {
                _ if item.any_length => records::any_length(item),
                (Shape::Elementary(description), ..) => records::picture(description, false),
                (_, Some(Home::Copybook(module)), Some(name)) => quote!(crate::copybooks::#module::#name),
                (_, Some(Home::Program(owner)), Some(name)) => {
                    let module = &self.shapes.modules[owner.0];
                    quote!(crate::#module::#name)
                }
                _ => quote!(Text),
            },
        )
    }
}
