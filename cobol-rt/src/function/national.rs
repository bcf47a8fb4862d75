//! Functions of national text.

use crate::field::national;
use crate::{Alphanumeric, Numeric, TextBuf};

/// `NATIONAL-OF`: UTF-8 as UTF-16. A byte that is not UTF-8 counts as Latin-1.
pub fn national_of(text: impl Alphanumeric) -> TextBuf {
    national::encoded(text.characters()).into()
}

/// `DISPLAY-OF`: UTF-16 as UTF-8.
pub fn display_of(text: impl Alphanumeric) -> TextBuf {
    national::decoded(text.characters()).into()
}

/// `CHAR-NATIONAL`, in UTF-8: the character with this place, from 1.
pub fn national_character(ordinal: impl Numeric) -> TextBuf {
    let character = u16::try_from(ordinal.int().saturating_sub(1)).ok().and_then(|code| char::from_u32(code.into()));
    character.unwrap_or(' ').to_string().into()
}

/// Text in UTF-8 as a national-edited item shows it. `mask` has `N` for each of its characters.
pub fn edited_national(text: impl Alphanumeric, mask: impl Alphanumeric) -> TextBuf {
    let text = String::from_utf8_lossy(text.characters());
    let mut characters = text.chars();
    let place = |&symbol: &u8| if symbol == b'N' { characters.next().unwrap_or(' ') } else { symbol.into() };
    mask.characters().iter().map(place).collect::<String>().into()
}
