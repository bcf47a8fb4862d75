//! Macros that declare COBOL records.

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
