//! Macros that declare COBOL records and programs as Rust structs. Use them through `cobol-rt`.

#![forbid(unsafe_code)]

mod attributes;
mod decimal;
mod picture;
mod program;
mod record;

use proc_macro::TokenStream;

fn finish(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// The type of an elementary item: `pic!("S9(5)V99", packed)`.
///
/// The PICTURE string may be followed by:
///
/// | option | meaning |
/// | --- | --- |
/// | `packed` | `COMP-3` |
/// | `comp_6` | packed, with no sign |
/// | `binary` | `COMP`: big-endian, and cut to the PICTURE |
/// | `comp_5` | binary in the machine's byte order, and cut to its bytes |
/// | `national` | a UTF-16 character for each digit |
/// | `unpacked` | a byte of 0 to 9 for each digit, and one more for a sign |
/// | `half_bytes`, `half_bytes_mid` | a half-byte for each digit; the second starts in the low half of a byte |
/// | `bytes = N`, `machine_order`, `untruncated` | change those rules of a binary item |
/// | `sign_leading`, `sign_separate` | the `SIGN` clause |
/// | `justified`, `blank_when_zero` | those clauses |
/// | `ebcdic_037`, `_273`, `_500`, `_1047`, `_1140`, `_b1000` | the item lies in EBCDIC memory: see `Charset` |
/// | `ebcdic_signs`, `preferred_signs` | the signs `{`, `}` and `A` to `R`; with the second, an F sign is not `NUMERIC` |
/// | `acucobol_signs`, `vax_signs`, `mbp_signs`, `realia_signs`, `lax_signs` | the signs of those compilers; the last is Burroughs' |
/// | `size_error_by_picture` | a binary item that is cut to its bytes has a size error by its PICTURE |
/// | `checked`, `warned` | arithmetic on invalid digits is a fault, or gives a warning |
/// | `native` | held as a machine integer: see [`macro@record`] |
/// | `decimal_comma`, `currency = 'C'`, `currency_symbol = 'S'` | what `SPECIAL-NAMES` says |
/// | `point = 'P'`, `comma = 'C'` | other characters for the decimal point and the comma |
/// | `inserts_any` | any character that is no symbol is inserted, as `0` is |
///
/// `index`, `pointer`, `comp_1`, `comp_2`, `float_decimal_16` and `float_decimal_34` take no PICTURE: `pic!(index)`.
/// `comp_1` and `comp_2` may be followed by `big_endian_float`, or by `hex_float` for IBM's form, which EBCDIC implies.
/// A PICTURE such as `"+9.999E+99"` is external floating point.
#[proc_macro]
pub fn pic(input: TokenStream) -> TokenStream {
    finish(picture::expand(input.into(), false))
}

/// An exact numeric literal of up to 38 digits: `dec!(-0.0625)`.
#[proc_macro]
pub fn dec(input: TokenStream) -> TokenStream {
    finish(decimal::expand(input.into()))
}

/// Makes a struct a COBOL group: its fields lie one after another, with nothing between them.
///
/// Its fields are [`pic!`] types, tables and other records. One whose name starts with `_` is a `FILLER`.
///
/// | on a field | meaning |
/// | --- | --- |
/// | `#[value(...)]` | its `VALUE`; on a table, that of each element |
/// | `#[values(...)]` | on a table, the `VALUE` of each element in turn |
/// | `#[depending]` | the table is `OCCURS DEPENDING ON`, so no field may follow it |
/// | `#[redefines(other)]` | it takes no room, and becomes the methods `name()` and `name_mut()`, which see `other` |
/// | `#[redefines(other..)]` | likewise, but they may also see the fields after `other` |
/// | `#[redefines(other + N)]` | likewise, but they see `other` from its byte at offset `N` |
/// | `#[redefines]` | likewise, but they see the whole record |
/// | `#[renames(&self.first, &self.last)]` | likewise, but they see the text from `first` to the end of `last` |
///
/// `#[record(value = ...)]` is a `VALUE` of the whole group. `#[record(native)]` holds numbers as machine integers,
/// which is faster; such a record has no COBOL bytes, so it cannot be moved whole, redefined, passed or written.
/// The options of [`pic!`] for code pages, signs and checks may stand here, for all the struct's own fields.
#[proc_macro_attribute]
pub fn record(options: TokenStream, item: TokenStream) -> TokenStream {
    finish(record::expand(options.into(), item.into()))
}

/// Makes a struct the storage of a program: `#[program("PAYROLL")]`.
///
/// | after the name | meaning |
/// | --- | --- |
/// | `initial` | each `CALL` finds it as new |
/// | `reentrant` | it can be entered while it is active |
/// | `levels` | each level of a recursion has its own storage |
/// | `nested`, `contains(...)` | another program contains it; these programs are nested in it |
/// | `missing` | it has yet to be written, so `CALL` does not find it |
/// | `parm` | as a main program, it gets the command line as a z/OS job step gets its PARM |
/// | `short_return_code` | `RETURN-CODE` has 2 bytes |
/// | a code page, such as `ebcdic_037` | that of its run unit's memory and record files |
/// | `mainframe` | the keys of an indexed file belong to the file, and a file in another form is refused |
/// | `conflict_statuses(93, 99)` | the statuses of a file in use and of a locked record, in place of 61 and 51 |
/// | `reads_past_locks` | a `READ` that takes no lock also heeds none |
///
/// A field is a record or a [`pic!`] type, which may be in a `Box` or `Shared`.
///
/// | on a field | meaning |
/// | --- | --- |
/// | `#[value(...)]` | its `VALUE` |
/// | `#[init(...)]` | it is not a data item, such as a file, and starts as this expression |
/// | `#[linkage]` | a `Shared` record that has no storage until it is given some |
/// | `#[external("NAME")]` | all programs that use this name share it |
/// | `#[global]` | the programs nested in this one share it |
/// | `#[global(Outer.field)]` | it is that field of a program that contains this one |
#[proc_macro_attribute]
pub fn program(options: TokenStream, item: TokenStream) -> TokenStream {
    finish(program::expand(options.into(), item.into()))
}

/// This crate's manifest and `src` folder, which cobol2rs copies into the crates that it writes.
#[cfg(feature = "source")]
#[doc(hidden)]
#[proc_macro]
pub fn source(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
    fn folder(dir: &include_dir::Dir<'_>) -> proc_macro2::TokenStream {
        let folders = dir.dirs().map(folder);
        let paths = dir.files().map(|file| file.path().to_string_lossy());
        let texts = dir.files().map(|file| proc_macro2::Literal::byte_string(file.contents()));
        quote::quote!(include_dir::Dir::new("", &[
            #(include_dir::DirEntry::Dir(#folders),)*
            #(include_dir::DirEntry::File(include_dir::File::new(#paths, #texts)),)*
        ]))
    }
    let (manifest, src) =
        (include_str!("../Cargo.toml"), folder(&include_dir::include_dir!("$CARGO_MANIFEST_DIR/src")));
    quote::quote!((#manifest, #src)).into()
}
