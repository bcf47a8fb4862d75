//! `pic!`.

use cobol_picture::{
    Category, Conventions, Description, Encoding, Format, Notation, Picture, SignPlace, Usage, binary_size,
};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Ident, LitChar, LitInt, LitStr, Token};

#[derive(Default)]
struct Options {
    usage: Option<Usage>,
    bytes: Option<u32>,
    machine_order: bool,
    untruncated: bool,
    sign: SignPlace,
    justified: bool,
    native: bool,
    blank_when_zero: bool,
    notation: Notation,
    conventions: Conventions,
}

/// With `native`, a zoned or packed number is held as a machine integer, as the option of that name also says.
pub(crate) fn expand(input: TokenStream, native: bool) -> syn::Result<TokenStream> {
    let (mut description, says_native) = parse.parse2(input)?;
    if (native || says_native) && matches!(description.usage, Usage::Binary { .. }) {
        description.conventions = Conventions::PLAIN;
    }
    let format = description.format();
    if !(native || says_native)
        || description.category() != Category::Numeric
        || !format.has_digits()
        || format.digits > 18
    {
        return Ok(field_type(&description));
    }
    let bits =
        Format { encoding: Encoding::Native, machine_order: true, conventions: Conventions::PLAIN, ..format }.to_bits();
    let size = binary_size(format.digits) as usize;
    Ok(quote!(::cobol_rt::NumberField<#size, #bits>))
}

fn parse(input: ParseStream<'_>) -> syn::Result<(Description, bool)> {
    if input.peek(Ident) {
        let word: Ident = input.parse()?;
        let usage = match word.to_string().as_str() {
            "index" => Usage::Index,
            "pointer" => Usage::Pointer,
            "comp_1" => Usage::Float { bytes: 4 },
            "comp_2" => Usage::Float { bytes: 8 },
            "float_decimal_16" => Usage::DecimalFloat { bytes: 8 },
            "float_decimal_34" => Usage::DecimalFloat { bytes: 16 },
            _ => Usage::Display,
        };
        let expected = "expected a PICTURE in quotes, or `index`, `pointer`, `comp_1` or `comp_2`";
        let description = Description::without_picture(usage).ok_or_else(|| Error::new(word.span(), expected))?;
        let mut conventions = Conventions::PLAIN;
        while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            let word: Ident = input.parse()?;
            if !conventions.set_option(&word.to_string()) {
                return Err(Error::new(word.span(), format!("`{word}` is not an option of this usage")));
            }
        }
        return Ok((Description { conventions, ..description }, false));
    }
    let text: LitStr = input.parse()?;
    if let Some(description) = Description::external_float(&text.value()) {
        return Ok((description, false));
    }
    let mut options = Options::default();
    while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
        options.parse_one(input)?;
    }
    let native = options.native;
    options
        .describe(&text.value())
        .map(|description| (description, native))
        .map_err(|problem| Error::new(text.span(), problem))
}

impl Options {
    fn parse_one(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        let word: Ident = input.parse()?;
        let mut set_usage = |usage| match self.usage.replace(usage) {
            Some(_) => Err(Error::new(word.span(), "an item has only one usage")),
            None => Ok(()),
        };
        let character = || {
            input.parse::<Token![=]>()?;
            let literal: LitChar = input.parse()?;
            Notation::byte_of(literal.value())
                .ok_or_else(|| Error::new(literal.span(), "expected a character of one byte"))
        };
        match word.to_string().as_str() {
            "packed" => set_usage(Usage::Packed)?,
            "national" => set_usage(Usage::National)?,
            "unpacked" => set_usage(Usage::Unpacked)?,
            "comp_6" => set_usage(Usage::PackedUnsigned)?,
            "half_bytes" => set_usage(Usage::HalfBytes { mid_byte: false })?,
            "half_bytes_mid" => set_usage(Usage::HalfBytes { mid_byte: true })?,
            "inserts_any" => self.notation.inserts_any = true,
            "binary" => set_usage(Usage::Binary { bytes: 0, machine_order: false, truncated: true })?,
            "comp_5" => set_usage(Usage::Binary { bytes: 0, machine_order: true, truncated: false })?,
            "bytes" => {
                input.parse::<Token![=]>()?;
                self.bytes = Some(input.parse::<LitInt>()?.base10_parse()?);
            }
            "machine_order" => self.machine_order = true,
            "untruncated" => self.untruncated = true,
            "sign_leading" => self.sign.leading = true,
            "sign_separate" => self.sign.separate = true,
            "native" => self.native = true,
            "justified" => self.justified = true,
            "blank_when_zero" => self.blank_when_zero = true,
            "decimal_comma" => self.notation.decimal_comma = true,
            "point" => self.notation.other_marks = Some([character()?, self.notation.marks()[1]]),
            "comma" => self.notation.other_marks = Some([self.notation.marks()[0], character()?]),
            "currency" => {
                self.notation.currency = character()?;
                self.notation.currency_symbol = self.notation.currency;
            }
            "currency_symbol" => self.notation.currency_symbol = character()?,
            other if self.conventions.set_option(other) => {}
            _ => return Err(Error::new(word.span(), format!("`{word}` is not an option of `pic!`"))),
        }
        Ok(())
    }

    fn describe(self, text: &str) -> Result<Description, String> {
        let picture = Picture::parse(text, self.notation).map_err(|problem| format!("invalid PICTURE: {problem}"))?;
        let usage = match self.usage.unwrap_or(Usage::Display) {
            Usage::Binary { machine_order, truncated, .. } => Usage::Binary {
                bytes: self.bytes.unwrap_or(binary_size(picture.digits)),
                machine_order: machine_order || self.machine_order,
                truncated: truncated && !self.untruncated,
            },
            _ if self.bytes.is_some() || self.machine_order || self.untruncated => {
                return Err("`bytes`, `machine_order` and `untruncated` need `binary` or `comp_5`".into());
            }
            usage => usage,
        };
        let Self { sign, justified, blank_when_zero, conventions, .. } = self;
        let description = Description { picture, usage, sign, justified, blank_when_zero, conventions };
        description.check()?;
        Ok(description)
    }
}

fn field_type(description: &Description) -> TokenStream {
    let size = Literal::u32_unsuffixed(description.size());
    match description.category() {
        Category::Alphabetic | Category::Alphanumeric if description.justified => {
            quote!(::cobol_rt::JustifiedField<#size>)
        }
        Category::Alphabetic | Category::Alphanumeric => quote!(::cobol_rt::TextField<#size>),
        Category::National => quote!(::cobol_rt::NationalField<#size>),
        Category::AlphanumericEdited => {
            let mask = mask(description);
            quote!(::cobol_rt::EditedText<#size, #mask>)
        }
        Category::Numeric => {
            let format = description.format().to_bits();
            quote!(::cobol_rt::NumberField<#size, #format>)
        }
        Category::NumericEdited => {
            let (editing, mask) = (description.editing().to_bits(), mask(description));
            quote!(::cobol_rt::EditedField<#size, #editing, #mask>)
        }
    }
}

fn mask(description: &Description) -> TokenStream {
    description.mask().chunks(4).rev().fold(quote!(::cobol_rt::__private::End), |rest, runs| {
        let four = runs.iter().rev().fold(0u128, |four, &run| four << 32 | u128::from(run));
        quote!(::cobol_rt::__private::Runs<#four, #rest>)
    })
}
