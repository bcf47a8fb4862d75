//! The statements of the communication module, each a call of `cobol_rt::communication`.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::{Code, Test};
use super::names::ident;
use super::paths::Use;
use super::shapes::Holding;
use super::writer::Writer;
use crate::model::{Advancing, Communication, Direction, Ending, Exchange, Local, LocalKind};

impl Writer<'_> {
    pub fn communicate(&mut self, Communication { area, direction, exchange }: &Communication) -> Vec<Code> {
        let variable = |name: &str| self.local(&Local { name: name.into(), kind: LocalKind::Text });
        let (copy, received) = (variable("cd"), variable("received"));
        // A record that lies in the run unit cannot be lent together with it, so a copy is.
        let is_copied = self.holding(area.item) == Holding::Shared;
        let mut codes = Vec::new();
        let bytes = if is_copied {
            let bytes = self.text_at(area, true, Use::Read).dot(quote!(to_vec()));
            codes = self.line(quote!(let mut #copy = #bytes;));
            quote!(&mut #copy)
        } else {
            self.text_at(area, true, Use::Change).reference_mut()
        };
        self.hold_run();
        let kind = match direction {
            Direction::Input => quote!(Input),
            Direction::Output => quote!(Output),
            Direction::InputOutput => quote!(InputOutput),
        };
        let (function, arguments) = self.exchange(exchange);
        let function = ident(function);
        let mut call = quote!(communication::#function(run, communication::Cd::#kind(#bytes) #(, #arguments)*));
        if !matches!(exchange, Exchange::Receive { .. }) {
            codes.extend(self.line(quote!(#call;)));
        } else if is_copied {
            codes.extend(self.line(quote!(let #received = #call;)));
            call = quote!(#received);
        }
        if is_copied {
            let store = self.text_at(area, true, Use::Change).dot(quote!(copy_from_slice(&#copy)));
            codes.extend(self.line(quote!(#store;)));
        }
        if let Exchange::Receive { text, found, .. } = exchange {
            let text = self.local(text);
            codes.extend(self.branching(Test::pattern(quote!(let Some(#text) = #call)), found));
        }
        codes
    }

    /// The function to call, and its arguments after the run unit and the CD.
    fn exchange(&mut self, exchange: &Exchange) -> (&'static str, Vec<TokenStream>) {
        match exchange {
            Exchange::Start => ("start", Vec::new()),
            Exchange::Count => ("count", Vec::new()),
            Exchange::Purge => ("purge", Vec::new()),
            Exchange::Switch { enable, terminal, key } => {
                let key = key.as_ref().map(|key| self.text(key).rust.dot(quote!(characters())));
                let key = key.map_or(quote!(None), |key| quote!(Some(#key)));
                (if *enable { "enable" } else { "disable" }, vec![quote!(#terminal), key])
            }
            Exchange::Send { text, ending, advancing } => {
                let advancing = advancing.as_ref().map_or(quote!(None), |advancing| self.device_advance(advancing));
                ("send", vec![self.text(text).argument(), self.ending(ending), advancing])
            }
            Exchange::Receive { segment, room, .. } => {
                let unit = if *segment { quote!(Segment) } else { quote!(Message) };
                ("receive", vec![quote!(communication::Unit::#unit), self.text(room).dot(quote!(len())).tokens])
            }
        }
    }

    fn device_advance(&mut self, advancing: &Advancing) -> TokenStream {
        let (order, advance) = (if advancing.before { quote!(Before) } else { quote!(After) }, self.advance(advancing));
        quote!(Some(communication::Advancing::#order(#advance)))
    }

    fn ending(&mut self, ending: &Ending) -> TokenStream {
        let end = match ending {
            Ending::None => quote!(None),
            Ending::Segment => quote!(Segment),
            Ending::Message => quote!(Message),
            Ending::Group => quote!(Group),
            Ending::Digit(digit) => {
                let digit = self.text(digit).argument();
                quote!(from_digit(#digit))
            }
        };
        quote!(communication::End::#end)
    }
}
