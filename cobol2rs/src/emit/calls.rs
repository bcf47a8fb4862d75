//! CALL and CANCEL.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::Code;
use super::paths::Use;
use super::shapes::Holding;
use super::writer::Writer;
use crate::model::{Callee, Expr, Passed, Place, ProgramId};

impl Writer<'_> {
    /// The programs that `name` may turn out to be, as a slice of `Callable`.
    pub fn callables(&mut self, programs: &[ProgramId], name: &Expr) -> TokenStream {
        if !name.is_literal() && !programs.is_empty() {
            self.callable.extend(programs);
            return quote!(CALLABLE);
        }
        self.callable_list(programs)
    }

    pub fn callable_list(&mut self, programs: &[ProgramId]) -> TokenStream {
        let types = programs.iter().map(|&program| self.program_type(program));
        quote!(&[#(Callable::of::<#types>()),*])
    }

    pub fn call(&mut self, callee: &Callee, arguments: &[Passed]) -> Vec<Code> {
        for argument in arguments {
            if let Passed::Reference(place) = argument
                && self.holding(place.item) != Holding::Shared
            {
                self.hold(place.item);
            }
        }
        let arguments: Vec<TokenStream> = arguments.iter().map(|argument| self.passed(argument)).collect();
        let call = match callee {
            Callee::Program(program) => {
                let program = self.program_type(*program);
                quote!(call::<#program>(&mut [#(#arguments),*]))
            }
            Callee::Named(name, programs) => {
                self.hold_run();
                let (programs, name) = (self.callables(programs, name), self.text(name).argument());
                quote!(call_named(#name, #programs, &mut [#(#arguments),*]))
            }
        };
        self.line(quote!(run.#call?;))
    }

    fn passed(&mut self, argument: &Passed) -> TokenStream {
        match argument {
            Passed::Omitted => quote!(OMITTED),
            Passed::Content(value) => {
                let value = self.text(value).argument();
                quote!(by_content(#value))
            }
            Passed::Reference(place) if self.holding(place.item) == Holding::Shared => self.passed_shared(place),
            Passed::Reference(place) => {
                let item = self.text_at(place, false, Use::Change).reference_mut();
                quote!(by_reference(#item))
            }
        }
    }

    fn passed_shared(&mut self, place: &Place) -> TokenStream {
        let (handle, item) = (self.handle(place.item), &self.model[place.item]);
        if item.parent.is_none()
            && item.size == self.model[self.model.area_of(place.item)].area_size
            && place.part.is_none()
        {
            return quote!(by_handle(#handle));
        }
        let part = self.text_at(place, false, Use::Read).reference();
        quote!(run.by_part(#handle, #part))
    }

    pub fn cancel(&mut self, callee: &Callee) -> Vec<Code> {
        let call = match callee {
            Callee::Program(program) => {
                let program = self.program_type(*program);
                quote!(cancel::<#program>())
            }
            Callee::Named(name, programs) => {
                let (programs, name) = (self.callables(programs, name), self.argument_of_run(name));
                quote!(cancel_named(#name, #programs))
            }
        };
        self.line(quote!(run.#call;))
    }
}
