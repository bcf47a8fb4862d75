//! `#[record]`.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::{Error, Field, GenericArgument, Ident, PathArguments, Type};

use crate::attributes::{named_fields, set_value, take};
use crate::picture;

#[derive(Default)]
struct Options {
    value: Option<TokenStream>,
    native: bool,
    /// The options that go on to each `pic!`.
    conventions: Vec<Ident>,
}

/// A field that takes room in the record.
struct Member {
    field: Field,
    name: Ident,
    /// The statements that give it its first contents.
    reset: TokenStream,
}

pub(crate) fn expand(options: TokenStream, item: TokenStream) -> syn::Result<TokenStream> {
    let options = parse_options(options)?;
    let (input, fields) = named_fields(item)?;
    let (record, visibility, attributes) = (&input.ident, &input.vis, &input.attrs);
    let (mut members, mut views) = (Vec::new(), Vec::new());
    let mut depending: Option<Ident> = None;
    for mut field in fields {
        let name = field.ident.clone().ok_or_else(|| Error::new(field.span(), "expected a named field"))?;
        forward(&mut field.ty, &options.conventions);
        let redefines = take(&mut field.attrs, "redefines")?;
        let renames = take(&mut field.attrs, "renames")?;
        if options.native && (redefines.is_some() || renames.is_some()) {
            return Err(Error::new(name.span(), "a native record has no bytes to see in another way: remove `native`"));
        }
        if let Some(base) = redefines {
            views.push(redefinition(record, &field, &name, &base));
        } else if let Some(ends) = renames {
            views.push(renaming(&field, &name, &ends));
        } else {
            if let Some(table) = &depending {
                let message = format!("`{table}` varies in length, so it must be last: put `{name}` before it");
                return Err(Error::new(name.span(), message));
            }
            depending = take(&mut field.attrs, "depending")?.map(|_| name.clone());
            if options.native {
                make_native(&mut field.ty)?;
            }
            let reset = reset(&mut field, &name)?;
            members.push(Member { field, name, reset });
        }
    }
    if members.is_empty() {
        return Err(Error::new(record.span(), "a record needs a field of its own"));
    }
    let fields = members.iter().map(|member| &member.field);
    let field = implement_field(record, &members, &options);
    let text = if options.native {
        quote!(::cobol_rt::__native!(#record);)
    } else {
        quote!(::cobol_rt::__alphanumeric!([] #record);)
    };
    let views = (!views.is_empty()).then(|| quote!(impl #record { #(#views)* }));
    Ok(quote! {
        #(#attributes)*
        #[derive(Clone, Copy)]
        #[repr(C)]
        #visibility struct #record { #(#fields),* }

        #field
        #text
        #views
    })
}

fn parse_options(tokens: TokenStream) -> syn::Result<Options> {
    let mut options = Options::default();
    let parser = syn::meta::parser(|option| {
        if option.path.is_ident("native") {
            options.native = true;
        } else if option.path.is_ident("value") {
            options.value = Some(option.value()?.parse()?);
        } else if let Some(word) = option.path.get_ident()
            && cobol_picture::Conventions::default().set_option(&word.to_string())
        {
            options.conventions.push(word.clone());
        } else {
            return Err(option
                .error("expected `native`, `value = ...`, or an option of `pic!` for code pages, signs or checks"));
        }
        Ok(())
    });
    parser.parse2(tokens)?;
    Ok(options)
}

fn reset(field: &mut Field, name: &Ident) -> syn::Result<TokenStream> {
    let target = quote!(&mut self.#name);
    if let Some(value) = take(&mut field.attrs, "value")? {
        return Ok(set_value(&target, Some(&field.ty), &value));
    }
    let values: Vec<TokenTree> = take(&mut field.attrs, "values")?.into_iter().flatten().collect();
    let values = values.split(|token| matches!(token, TokenTree::Punct(comma) if comma.as_char() == ','));
    let values: Vec<TokenStream> =
        values.filter(|value| !value.is_empty()).map(|value| value.iter().cloned().collect()).collect();
    let (ty, count) = (&field.ty, values.len());
    let check = (count > 0).then(|| {
        quote_spanned!(name.span()=> const { ::core::assert!(<#ty>::CAPACITY == #count, "there must be a value for each element") };)
    });
    let rows = values.iter().zip(1usize..).map(|(value, row)| set_value(&quote!(#target[#row]), None, value));
    Ok(quote!(#check ::cobol_rt::Field::reset(#target); #(#rows)*))
}

/// The type itself, or that of the elements if it is a table.
fn element(ty: &mut Type) -> Option<&mut Type> {
    match ty {
        Type::Path(path) => {
            let PathArguments::AngleBracketed(list) = &mut path.path.segments.last_mut()?.arguments else {
                return None;
            };
            let GenericArgument::Type(inner) = list.args.first_mut()? else { return None };
            element(inner)
        }
        other => Some(other),
    }
}

/// Adds options to the `pic!` that a type is, or is a table of.
fn forward(ty: &mut Type, options: &[Ident]) {
    if let Some(Type::Macro(call)) = element(ty)
        && call.mac.path.is_ident("pic")
    {
        let tokens = &mut call.mac.tokens;
        let has_comma = matches!(tokens.clone().into_iter().last(), Some(TokenTree::Punct(it)) if it.as_char() == ',');
        tokens.extend(if has_comma { quote!(#(#options),*) } else { quote!(#(, #options)*) });
    }
}

fn make_native(ty: &mut Type) -> syn::Result<()> {
    if let Some(ty) = element(ty)
        && let Type::Macro(call) = ty
        && call.mac.path.is_ident("pic")
    {
        *ty = syn::parse2(picture::expand(call.mac.tokens.clone(), true)?)?;
    }
    Ok(())
}

fn implement_field(record: &Ident, members: &[Member], options: &Options) -> TokenStream {
    let layouts = members.iter().map(|Member { field, name, .. }| {
        let (ty, text) = (&field.ty, name.unraw().to_string());
        quote_spanned!(ty.span()=> ::cobol_rt::__private::Member::of::<#ty>(#text))
    });
    let last = members.last().map(|member| &member.field.ty);
    let named = members.iter().map(|member| &member.name).filter(|name| !name.to_string().starts_with('_'));
    let resets = members.iter().map(|member| member.reset.clone());
    let reset = options.value.as_ref().map_or_else(|| resets.collect(), |value| set_value(&quote!(self), None, value));
    let (title, native) = (record.to_string(), options.native);
    quote! {
        // SAFETY: `LAYOUT` only compiles if every field is `Pod`, and the assertion rules out padding.
        unsafe impl ::cobol_rt::__private::Zeroable for #record {}
        unsafe impl ::cobol_rt::__private::Pod for #record {}
        const _: () = <#record as ::cobol_rt::Field>::LAYOUT.check(::core::mem::align_of::<#record>(), #native);

        impl ::cobol_rt::Field for #record {
            const LAYOUT: ::cobol_rt::__private::Layout =
                ::cobol_rt::__private::Layout::Record { name: #title, native: #native, members: &[#(#layouts),*] };
            const LAST_TABLE: ::core::option::Option<(usize, usize)> = <#last as ::cobol_rt::Field>::LAST_TABLE;

            #[inline]
            fn initialize(&mut self) {
                #(::cobol_rt::Field::initialize(&mut self.#named);)*
            }

            fn reset(&mut self) {
                #reset
            }
        }

        ::cobol_rt::__by_layout!([] #record);
    }
}

fn redefinition(record: &Ident, field: &Field, name: &Ident, base: &TokenStream) -> TokenStream {
    let ty = &field.ty;
    let (offset, room) = if base.is_empty() {
        (quote!(0), quote!(::core::mem::size_of::<#record>()))
    } else if let [path @ .., TokenTree::Punct(plus), skip] = &base.clone().into_iter().collect::<Vec<_>>()[..]
        && plus.as_char() == '+'
    {
        let (offset, size) = extent(record, &path.iter().cloned().collect());
        (quote!(#offset + #skip), quote!(#size - #skip))
    } else if base.to_string().ends_with("..") {
        let tokens: Vec<TokenTree> = base.clone().into_iter().collect();
        let (offset, _) = extent(record, &tokens[..tokens.len() - 2].iter().cloned().collect());
        (offset.clone(), quote!(::core::mem::size_of::<#record>() - #offset))
    } else {
        extent(record, base)
    };
    let message = format!("`{name}` is larger than what it redefines");
    let check =
        quote_spanned!(name.span()=> const { ::core::assert!(::core::mem::size_of::<#ty>() <= #room, #message) };);
    accessors(
        field,
        name,
        &ty.to_token_stream(),
        &quote!(#check ::cobol_rt::__private::view(self, #offset)),
        &quote!(::cobol_rt::__private::view_mut(self, #offset)),
    )
}

fn renaming(field: &Field, name: &Ident, ends: &TokenStream) -> TokenStream {
    // Spanned so that `self` is the one that the ends are written with.
    let this = ends.clone().into_iter().find(|token| matches!(token, TokenTree::Ident(word) if word == "self"));
    let this = this.unwrap_or_else(|| Ident::new("self", name.span()).into());
    let span = quote_spanned!(name.span()=> let span = ::cobol_rt::__private::span(#this, #ends););
    let (visibility, attributes, name_mut) = (&field.vis, &field.attrs, format_ident!("{}_mut", name));
    quote_spanned! {name.span()=>
        #(#attributes)*
        #visibility fn #name(&#this) -> &::cobol_rt::Text {
            #span
            ::cobol_rt::Text::new(&::cobol_rt::__private::bytes_of(#this)[span])
        }

        #(#attributes)*
        #visibility fn #name_mut(&mut #this) -> &mut ::cobol_rt::Text {
            #span
            ::cobol_rt::Text::new_mut(&mut ::cobol_rt::__private::bytes_of_mut(#this)[span])
        }
    }
}

/// The offset and the size of the field at `path`.
fn extent(record: &Ident, path: &TokenStream) -> (TokenStream, TokenStream) {
    (
        quote!(::core::mem::offset_of!(#record, #path)),
        quote!(::cobol_rt::__private::size_of_member(|it: &#record| &it.#path)),
    )
}

fn accessors(field: &Field, name: &Ident, ty: &TokenStream, get: &TokenStream, get_mut: &TokenStream) -> TokenStream {
    let (visibility, attributes, name_mut) = (&field.vis, &field.attrs, format_ident!("{}_mut", name));
    quote! {
        #(#attributes)*
        #[inline]
        #visibility fn #name(&self) -> &#ty { #get }

        #(#attributes)*
        #[inline]
        #visibility fn #name_mut(&mut self) -> &mut #ty { #get_mut }
    }
}
