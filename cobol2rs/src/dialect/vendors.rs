//! Micro Focus, ACUCOBOL-GT and Elastic COBOL.

use super::reserved::{COBOL_74, COBOL_85, COMMON_EXTENSIONS, GNUCOBOL_EXTENSIONS, IBM_EXTENSIONS};
use super::{BinarySize, Profile, ReservedWords, VariableTables};

impl Profile {
    /// What the three have in common.
    fn vendor(words: &'static str) -> Self {
        let lists = [COBOL_74, COBOL_85, COMMON_EXTENSIONS, IBM_EXTENSIONS, GNUCOBOL_EXTENSIONS, words];
        Self {
            strict: false,
            variable_tables: VariableTables::Fixed,
            reserved: ReservedWords::from_lists(&lists),
            ..Self::default()
        }
    }

    pub(super) fn micro_focus() -> Self {
        Self { binary_size: BinarySize::Fewest, binary_truncate: false, ..Self::vendor("") }
    }

    pub(super) fn acucobol() -> Self {
        Self { binary_size: BinarySize::Halfwords, default_byte: Some(b' '), ..Self::vendor("") }
    }

    pub(super) fn elastic() -> Self {
        Self { binary_size: BinarySize::Halfwords, default_byte: Some(0), ..Self::vendor("") }
    }
}
