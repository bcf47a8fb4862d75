//! What `#[record]` and `#[program]` share: their struct, and the attributes on its fields.

use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Field, Fields, Meta, Type};

/// Parses a struct with named fields, and takes them out of it.
pub(crate) fn named_fields(item: TokenStream) -> syn::Result<(DeriveInput, Vec<Field>)> {
    let mut input: DeriveInput = syn::parse2(item)?;
    if !input.generics.params.is_empty() {
        return Err(Error::new_spanned(&input.generics, "COBOL data cannot be generic"));
    }
    let fields = match &mut input.data {
        Data::Struct(data) => std::mem::replace(&mut data.fields, Fields::Unit),
        Data::Enum(_) | Data::Union(_) => Fields::Unit,
    };
    match fields {
        Fields::Named(fields) => Ok((input, fields.named.into_iter().collect())),
        _ => Err(Error::new(input.ident.span(), "expected a struct with named fields")),
    }
}

/// Removes the attribute `name`, and gives what it has in parentheses.
pub(crate) fn take(attributes: &mut Vec<Attribute>, name: &str) -> syn::Result<Option<TokenStream>> {
    let Some(index) = attributes.iter().position(|attribute| attribute.path().is_ident(name)) else { return Ok(None) };
    match attributes.remove(index).meta {
        Meta::Path(_) => Ok(Some(TokenStream::new())),
        Meta::List(list) => Ok(Some(list.tokens)),
        Meta::NameValue(pair) => Err(Error::new_spanned(pair, format!("expected `#[{name}(...)]`"))),
    }
}

/// The first type argument of `ty`, if it is written `wrapper<...>`.
pub(crate) fn inside<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let Type::Path(path) = ty else { return None };
    let segment = path.path.segments.last().filter(|segment| segment.ident == wrapper)?;
    let syn::PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
    match arguments.args.first()? {
        syn::GenericArgument::Type(inner) => Some(inner),
        _ => None,
    }
}

/// The statement that gives `target`, a `&mut` to an item of type `ty`, its VALUE.
/// Text is stored as it is, whatever editing or justification the item has.
pub(crate) fn set_value(target: &TokenStream, ty: Option<&Type>, value: &TokenStream) -> TokenStream {
    if ty.and_then(|ty| inside(ty, "Table")).is_some() {
        let set = set_value(&quote!(element), None, value);
        return quote!(for element in ::cobol_rt::Table::iter_mut(#target) { #set });
    }
    let is_number = match value.clone().into_iter().next() {
        Some(TokenTree::Literal(literal)) => literal.to_string().starts_with(|c: char| c.is_ascii_digit()),
        Some(TokenTree::Ident(word)) => word == "dec",
        Some(TokenTree::Punct(sign)) => sign.as_char() == '-',
        _ => false,
    };
    if is_number {
        quote_spanned!(value.span()=> ::cobol_rt::Store::set(#target, #value);)
    } else {
        quote_spanned!(value.span()=> ::cobol_rt::Text::set(::cobol_rt::Field::as_text_mut(#target), #value);)
    }
}
