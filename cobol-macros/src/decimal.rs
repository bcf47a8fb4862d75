//! `dec!`.

use cobol_picture::MAX_DIGITS;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Error;

pub(crate) fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let text: String = input.to_string().chars().filter(|&c| c != '_' && !c.is_whitespace()).collect();
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let units = format!("{whole}{fraction}").parse::<i128>().ok().filter(|_| !fraction.starts_with(['+', '-']));
    let Some(units) = units.filter(|units| units.unsigned_abs() < 10u128.pow(MAX_DIGITS)) else {
        return Err(Error::new_spanned(input, format!("expected a decimal number of at most {MAX_DIGITS} digits")));
    };
    let scale = fraction.len() as i32;
    Ok(quote!(::cobol_rt::Constant::new(#units, #scale)))
}
