//! PICTURE strings and item sizes.

/// This crate's manifest and `src` folder, which cobol2rs copies into the crates that it writes.
#[cfg(feature = "source")]
#[doc(hidden)]
pub static SOURCE: (&str, include_dir::Dir<'_>) =
    (include_str!("../Cargo.toml"), include_dir::include_dir!("$CARGO_MANIFEST_DIR/src"));
