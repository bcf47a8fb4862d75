//! What an indexed file says of itself, for tools that have no FD.

use super::header::Header;
use crate::Charset;
use crate::file::{Key, Storage};

/// The longest record, the character set and the keys, if the storage holds an indexed file.
pub fn survey(storage: &dyn Storage) -> Option<(usize, Charset, Vec<Key>)> {
    let header = Header::within(storage)?;
    let (length, page) = header.text().lines().nth(1)?.strip_prefix("records of up to ")?.split_once(" bytes")?;
    let charset = page.strip_prefix(" in ").map_or(Ok(Charset::Ascii), Charset::named).ok()?;
    Some((length.parse().ok()?, charset, header.keys()?))
}
