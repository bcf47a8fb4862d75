//! The files that tie the modules into a crate, and what the user is told of it.

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{Namer, ident};
use super::shapes::Struct;
use super::{Context, Findings, embedded, print};

use crate::translation::{Purpose, RustFile, Translation};

/// What a package cannot be called: crates of Rust and of the runtime, and cargo's own folders.
const TAKEN: &str = "\
    alloc build bytemuck cfg_if cobol_macros cobol_picture cobol_rt core deps examples incremental libc memchr \
    proc_macro quote redb serde_core std syn tempfile test";

pub struct Module {
    /// Below `src`, without the extension.
    pub path: String,
    pub tokens: TokenStream,
}

impl Context<'_> {
    pub fn assemble(&self, mut modules: Vec<Module>, mut findings: Findings) -> Translation {
        let first = self.model.main_program();
        let stem = self.shapes.modules[first.0].to_string().trim_end_matches('_').to_string();
        let wishes = [self.shapes.modules[first.0].to_string(), format!("{stem}_program")];
        let name = Namer::reserving(TAKEN).choose(&wishes[usize::from(wishes[0] != stem)..]);
        let (copybooks, blank) = (self.shapes.copybooks.keys(), print::blank());
        if copybooks.len() > 0 {
            modules.push(Module {
                path: "copybooks".into(),
                tokens: quote!(#![doc = " The records that copybooks define."] #blank #(pub mod #copybooks;)*),
            });
        }
        let (mut files, mut origins) = (Vec::new(), Vec::new());
        let inner = if self.purpose == Purpose::Embed { std::mem::take(&mut modules) } else { Vec::new() };
        for Module { path, tokens } in modules {
            let (path, (text, marks)) = (format!("src/{path}.rs"), print::file(tokens));
            origins.extend(marks.into_iter().map(|(line, index)| self.origin(&path, line, &findings.origins[index])));
            files.push(RustFile { path, text });
        }
        let mut add = |path: &str, tokens| files.push(RustFile { path: path.into(), text: print::file(tokens).0 });
        let (root, main) = (self.root(), &self.shapes.types[&Struct::Program(first)]);
        let title = format!(" {}, translated from COBOL.", print::quoted(&self.model[first].name));
        match self.purpose {
            Purpose::Execute => add(
                "src/main.rs",
                quote! {
                    #![allow(warnings)]
                    #root
                    fn main() -> std::process::ExitCode { cobol_rt::__private::mapped_main::<#main>(ORIGINS) }
                    const ORIGINS: &str = concat!(#(#origins),*);
                },
            ),
            Purpose::Embed => add("src/lib.rs", embedded::inline(quote!(#![doc = #title] #root), &[], &inner)),
            Purpose::Maintain => {
                add("src/lib.rs", quote!(#![doc = #title] #root));
                if self.model.has_main_program() {
                    add(
                        "src/main.rs",
                        quote!(#![forbid(unsafe_code)] #blank fn main() -> std::process::ExitCode { cobol_rt::main::<#name::#main>() }),
                    );
                }
            }
        }
        // The database is chosen when the program runs.
        if findings.features.remove("sql") {
            findings.features.extend(["postgres", "sqlite"]);
        }
        Translation { name: name.to_string(), files, features: findings.features, notes: self.notes() }
    }

    fn root(&self) -> TokenStream {
        let mut programs: Vec<_> = self
            .model
            .program_ids()
            .map(|id| (&self.shapes.modules[id.0], &self.shapes.types[&Struct::Program(id)]))
            .collect();
        programs.sort();
        let (mut modules, types): (Vec<_>, Vec<_>) = programs.into_iter().unzip();
        let exports = quote!(#(pub use #modules::#types;)*);
        let (copybooks, blank) = (ident("copybooks"), print::blank());
        modules.extend((!self.shapes.copybooks.is_empty()).then_some(&copybooks));
        let foreign = ident("foreign");
        modules.extend((!self.model.foreign.is_empty()).then_some(&foreign));
        modules.sort();
        quote!(#![forbid(unsafe_code)] #blank #(pub mod #modules;)* #blank #exports)
    }

    /// A line of the table that `mapped_main` reads.
    fn origin(&self, path: &str, line: usize, origin: &super::Origin) -> TokenStream {
        let file = self.map.path(origin.span.file).to_string_lossy().replace(char::is_control, " ");
        let items = origin.items.iter().map(|(name, bound)| format!("\t{bound} {name}"));
        let text = format!(
            "{path}\t{line}\t{file}:{}:{}{}\n",
            origin.span.line,
            origin.span.column,
            items.collect::<String>()
        );
        quote!(#text)
    }

    fn notes(&self) -> Vec<String> {
        let (mut total, mut reasons) = (0, Vec::new());
        for (program, flow) in self.model.programs.iter().zip(&self.analysis.flows) {
            total += program.paragraphs.iter().filter(|paragraph| !paragraph.implicit).count();
            let dispatched = flow
                .dispatched()
                .into_iter()
                .map(|(id, reason)| (&program.paragraphs[id], reason))
                .filter(|it| !it.0.implicit);
            reasons.extend(dispatched.map(|(paragraph, reason)| {
                format!("{}: {} needs a dispatcher: {reason}", self.line_of(paragraph.span), paragraph.name)
            }));
        }
        let share = format!("{} of {total} paragraphs are outside a dispatcher", total - reasons.len());
        reasons.push(share);
        reasons
    }
}
