//! `#[program]`.

use cobol_picture::Charset;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Error, Field, Ident, LitStr, Path, Token};

use crate::attributes::{inside, named_fields, set_value, take};

struct Options {
    name: LitStr,
    initial: bool,
    reentrant: bool,
    levels: bool,
    short_return_code: bool,
    nested: bool,
    missing: bool,
    mainframe: bool,
    /// The statuses of a sharing conflict and of a locked record.
    conflicts: Option<(u8, u8)>,
    reads_past_locks: bool,
    parm: bool,
    charset: Charset,
    contained: Punctuated<Path, Token![,]>,
}

pub(crate) fn expand(options: TokenStream, item: TokenStream) -> syn::Result<TokenStream> {
    let Options {
        name,
        initial,
        reentrant,
        levels,
        short_return_code,
        nested,
        missing,
        mainframe,
        conflicts,
        reads_past_locks,
        parm,
        charset,
        contained,
    } = parse_options.parse2(options)?;
    let (input, mut fields) = named_fields(item)?;
    let is_linkage = |field: &&Field| field.attrs.iter().any(|attribute| attribute.path().is_ident("linkage"));
    let received: Vec<_> = fields.iter().filter(is_linkage).map(|field| field.ident.clone()).collect();
    let for_thread = (reentrant && !received.is_empty()).then(|| {
        quote!(fn for_thread(&self, run: &mut ::cobol_rt::Run) -> Self {
            let mut program = <Self as ::cobol_rt::Storage>::new(run);
            #(program.#received = self.#received;)*
            program
        })
    });
    let values = fields.iter_mut().map(|field| first_value(field, reentrant)).collect::<syn::Result<Vec<_>>>()?;
    let (program, visibility, attributes) = (&input.ident, &input.vis, &input.attrs);
    let names = fields.iter().map(|field| &field.ident);
    let contained = contained.iter();
    let machine = (mainframe || charset.is_ebcdic() || conflicts.is_some() || reads_past_locks).then(|| {
        let conflicts = match conflicts {
            Some((file, record)) => quote!(::core::option::Option::Some((#file, #record))),
            None => quote!(::core::option::Option::None),
        };
        let charset = quote::format_ident!("{}", format!("{charset:?}"));
        quote!(const MACHINE: ::core::option::Option<::cobol_rt::__private::Machine> = ::core::option::Option::Some(
            ::cobol_rt::__private::Machine {
                charset: ::cobol_rt::Charset::#charset,
                is_mainframe: #mainframe,
                conflict_statuses: #conflicts,
                reads_past_locks: #reads_past_locks,
            }
        );)
    });
    let set_machine = machine.is_some().then(|| quote!(_run.set_machine(Self::MACHINE.unwrap_or_default());));
    Ok(quote! {
        #(#attributes)*
        #visibility struct #program { #(#fields),* }

        impl ::cobol_rt::Storage for #program {
            const NAME: &'static str = #name;
            const INITIAL: bool = #initial;
            const REENTRANT: bool = #reentrant;
            const LEVELS: bool = #levels;
            const SHORT_RETURN_CODE: bool = #short_return_code;
            const NESTED: bool = #nested;
            const MISSING: bool = #missing;
            const PARM: bool = #parm;
            #machine

            fn new(_run: &mut ::cobol_rt::Run) -> Self {
                #set_machine
                Self { #(#names: #values),* }
            }

            #for_thread

            fn cancel_contained(_run: &mut ::cobol_rt::Run) {
                #(_run.unload::<#contained>();)*
            }
        }
    })
}

fn parse_options(input: ParseStream<'_>) -> syn::Result<Options> {
    let mut options = Options {
        name: input.parse()?,
        initial: false,
        reentrant: false,
        levels: false,
        short_return_code: false,
        nested: false,
        missing: false,
        mainframe: false,
        conflicts: None,
        reads_past_locks: false,
        parm: false,
        charset: Charset::Ascii,
        contained: Punctuated::new(),
    };
    while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
        let word: Ident = input.parse()?;
        match word.to_string().as_str() {
            "initial" => options.initial = true,
            "reentrant" => options.reentrant = true,
            "levels" => options.levels = true,
            "short_return_code" => options.short_return_code = true,
            "nested" => options.nested = true,
            "missing" => options.missing = true,
            "mainframe" => options.mainframe = true,
            "reads_past_locks" => options.reads_past_locks = true,
            "conflict_statuses" => {
                let list;
                syn::parenthesized!(list in input);
                let file = list.parse::<syn::LitInt>()?.base10_parse()?;
                list.parse::<Token![,]>()?;
                options.conflicts = Some((file, list.parse::<syn::LitInt>()?.base10_parse()?));
            }
            "parm" => options.parm = true,
            other if let Ok(charset) = Charset::named(&other.replace('_', "-")) => options.charset = charset,
            "contains" => {
                let list;
                syn::parenthesized!(list in input);
                options.contained = Punctuated::parse_terminated(&list)?;
            }
            _ => {
                return Err(Error::new(
                    word.span(),
                    format!("`{word}` is not an option of `#[program]`, such as `initial` or `reentrant`"),
                ));
            }
        }
    }
    Ok(options)
}

/// A field that is one of an outer program's: it takes what that program keeps in the run unit.
fn outer_field(field: &Field, path: TokenStream) -> syn::Result<TokenStream> {
    let parse =
        |input: ParseStream<'_>| Ok((input.parse::<Path>()?, input.parse::<Token![.]>()?, input.parse::<Ident>()?));
    let (program, _, name) = parse.parse2(path)?;
    let (text, kept) = (
        name.to_string(),
        if inside(&field.ty, "Shared").is_some() { quote!(kept_record) } else { quote!(kept_value) },
    );
    Ok(quote_spanned! {name.span()=>
        match _run.#kept(::cobol_rt::__private::Key::of::<#program>(#text)) {
            ::core::option::Option::Some(kept) => kept,
            ::core::option::Option::None => <#program as ::cobol_rt::Storage>::new(_run).#name,
        }
    })
}

fn first_value(field: &mut Field, reentrant: bool) -> syn::Result<TokenStream> {
    let text = field.ident.as_ref().map(Ident::to_string);
    let own = quote!(::cobol_rt::__private::Key::of::<Self>(#text));
    let key = match (take(&mut field.attrs, "external")?, take(&mut field.attrs, "global")?) {
        (Some(name), _) => Some(quote!(::cobol_rt::__private::Key::external(#name))),
        (None, Some(path)) if !path.is_empty() => return outer_field(field, path),
        (None, global) => global.map(|_| own.clone()),
    };
    if let Some(first) = take(&mut field.attrs, "init")? {
        let is_file = matches!(&field.ty, syn::Type::Path(path) if path.path.is_ident("File"));
        let key = key.or((reentrant && is_file).then_some(own));
        return Ok(key.map_or(first.clone(), |key| quote!(_run.keyed_value(#key, #first))));
    }
    if take(&mut field.attrs, "linkage")?.is_some() {
        return Ok(quote!(::cobol_rt::Shared::NULL));
    }
    let value = take(&mut field.attrs, "value")?;
    let (shared, boxed) = (inside(&field.ty, "Shared"), inside(&field.ty, "Box"));
    let ty = shared.or(boxed).unwrap_or(&field.ty);
    let set = |target| value.as_ref().map(|value| set_value(&target, Some(ty), value));
    if shared.is_some() {
        let (key, set) = (key.unwrap_or(own), set(quote!(_item)));
        return Ok(quote!(_run.keyed_record::<#ty>(#key, |_item| { #set })));
    }
    if key.is_some() {
        return Err(Error::new(field.ty.span(), "a record that programs share must be `Shared<...>`"));
    }
    let (make, target) = match boxed {
        Some(_) => (quote_spanned!(ty.span()=> <#ty as ::cobol_rt::Field>::boxed()), quote!(&mut *item)),
        None => (quote_spanned!(ty.span()=> <#ty as ::cobol_rt::Field>::initial()), quote!(&mut item)),
    };
    Ok(set(target).map_or(make.clone(), |set| quote!({ let mut item = #make; #set item })))
}
