//! Literals. Whatever a user wrote stays text, as `proc_macro2` does the quoting.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::model::Decimal;

pub fn integer(value: impl Into<i128>) -> TokenStream {
    number_text(&value.into().to_string())
}

/// A number as written in Rust, with long runs of digits in threes.
fn number_text(text: &str) -> TokenStream {
    let (sign, digits) = text.strip_prefix('-').map_or((None, text), |digits| (Some(quote!(-)), digits));
    let whole = digits.find('.').unwrap_or(digits.len());
    let mut grouped = String::new();
    for (index, digit) in digits.chars().enumerate() {
        grouped.extend((whole > 5 && (1..whole).contains(&index) && (whole - index).is_multiple_of(3)).then_some('_'));
        grouped.push(digit);
    }
    let literal = grouped.parse::<Literal>().ok();
    quote!(#sign #literal)
}

/// The number as a plain Rust literal, if it is one that needs no type.
pub fn small_integer(number: Decimal) -> Option<TokenStream> {
    (number.scale == 0 && number.units.unsigned_abs() <= i32::MAX.unsigned_abs().into()).then(|| integer(number.units))
}

pub fn decimal(number: Decimal) -> TokenStream {
    let text = number_text(&number.to_string());
    quote!(dec!(#text))
}

/// A string if the bytes are readable text, or else a byte string.
pub fn text(bytes: &[u8]) -> TokenStream {
    match std::str::from_utf8(bytes) {
        Ok(text) if !text.contains(char::is_control) => Literal::string(text).into_token_stream(),
        _ => byte_string(bytes),
    }
}

pub fn byte_string(bytes: &[u8]) -> TokenStream {
    Literal::byte_string(bytes).into_token_stream()
}

pub fn byte(value: u8) -> TokenStream {
    Literal::byte_character(value).into_token_stream()
}

pub fn figurative(pattern: &[u8]) -> TokenStream {
    match pattern {
        b" " => quote!(SPACES),
        b"0" => quote!(ZEROS),
        b"\"" => quote!(QUOTES),
        b"\0" => quote!(LOW_VALUES),
        b"\xFF" => quote!(HIGH_VALUES),
        _ => {
            let pattern = text(pattern);
            quote!(all(#pattern))
        }
    }
}
