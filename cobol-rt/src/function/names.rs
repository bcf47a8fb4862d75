//! The names of variables, files and programs, as the vendors' dialects respell them.

use crate::{Alphanumeric, TextBuf};

/// The name of a configuration variable, as the environment has it: in upper case, and with `_` for `-`.
pub fn variable_name(name: impl Alphanumeric) -> TextBuf {
    let name = name.characters().trim_ascii_end().iter();
    name.map(|&byte| if byte == b'-' { b'_' } else { byte.to_ascii_uppercase() }).collect::<Vec<_>>().into()
}

/// The name of a file, with a slash for each `separator`.
pub fn with_slashes(name: impl Alphanumeric, separator: impl Alphanumeric) -> TextBuf {
    let separator = separator.characters().first().copied();
    Vec::from_iter(name.characters().iter().map(|&byte| if Some(byte) == separator { b'/' } else { byte })).into()
}

/// The first of `names` that differs from `name` only in case and in `_` for `-`, or else `name` in upper case.
pub fn program_like<'a>(name: impl Alphanumeric, names: impl IntoIterator<Item = &'a [u8]>) -> TextBuf {
    let (name, wanted) = (name.characters(), variable_name(name.characters().trim_ascii()));
    let found = names.into_iter().find(|&other| variable_name(other)[..] == wanted[..]);
    found.map_or_else(|| name.to_ascii_uppercase(), <[u8]>::to_vec).into()
}
