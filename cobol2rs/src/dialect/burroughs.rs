//! Burroughs B 1000 COBOL74.

use cobol_picture::{Charset, Conventions, InvalidData, Signs};

use super::reserved::COBOL_74;
use super::{Profile, ReportLayout, ReservedWords, SourceRules, Standard};

/// Names of attributes, of devices and of exceptions have their meaning only in their place.
const WORDS: &str = "\
    ACTUAL ATTRIBUTE AUDIT AVAILABLE BEGIN-TRANSACTION CHANGE CREATE CRUNCH CURRENT DATA-BASE DB DMSTATUS
    END-TRANSACTION FALSE FIND FREE INQUIRY INSERT INVOKE NO-AUDIT ODT-INPUT-PRESENT OFFER OFFSET PRIOR PURGE READ-OK
    RECREATE REMOVE SAVE SEEK STACK STORE SYSTEM TAG-KEY TAG-SEARCH TRUE UPDATE VIA WAIT WRITE-OK ZIPSB";

impl Profile {
    pub(super) fn burroughs() -> Self {
        Self {
            standard: Standard::Cobol74,
            conventions: Conventions {
                charset: Charset::EbcdicB1000,
                signs: Signs::Lax,
                invalid: InvalidData::Stop,
                ..Conventions::PLAIN
            },
            has_half_bytes: true,
            is_b1000: true,
            default_byte: Some(0),
            strict: false,
            justifies_cut_digits: true,
            assumes_recursion: false,
            report_layout: ReportLayout::Standard,
            reserved: ReservedWords::from_lists(&[COBOL_74, WORDS]),
            source: SourceRules { has_cards: true, ..SourceRules::default() },
            ..Self::default()
        }
    }
}
