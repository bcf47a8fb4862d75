//! Folds the modules of a crate into one file, which works under any parent module.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

use super::crate_root::Module;

/// The `tokens` of the module at `path`, with the modules that it declares written out, and `super` for `crate`.
pub fn inline(tokens: TokenStream, path: &[String], modules: &[Module]) -> TokenStream {
    let (tokens, mut out) = (Vec::from_iter(tokens), TokenStream::new());
    let mut rest = &tokens[..];
    while let [first, after @ ..] = rest {
        rest = after;
        match (first, after) {
            (TokenTree::Ident(word), [TokenTree::Ident(name), TokenTree::Punct(_), after @ ..]) if word == "mod" => {
                let path = [path, &[name.to_string()]].concat();
                let module = modules.iter().find(|module| module.path == path.join("/"));
                let body = module.map(|module| inline(module.tokens.clone(), &path, modules));
                out.extend(quote!(mod #name { #body }));
                rest = after;
            }
            (TokenTree::Ident(word), [TokenTree::Punct(_), ..]) if word == "crate" => {
                let steps = path.iter().map(|_| quote!(super));
                out.extend(quote!(#(#steps)::*));
            }
            (TokenTree::Group(group), _) => {
                out.extend([TokenTree::from(Group::new(group.delimiter(), inline(group.stream(), path, modules)))]);
            }
            _ => out.extend([first.clone()]),
        }
    }
    out
}
