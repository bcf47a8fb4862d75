//! Micro Focus, ACUCOBOL-GT and Elastic COBOL.

use cobol_picture::{Conventions, Signs};

use super::reserved::{COBOL_74, COBOL_85, COMMON_EXTENSIONS, GNUCOBOL_EXTENSIONS, IBM_EXTENSIONS};
use super::{
    BinarySize, Digits, Extensions, FileErrors, LockRules, Locking, Profile, ReservedWords, ScreenRules, SourceRules,
    Transactions, VariableTables,
};

/// The words that all three add.
const WORDS: &str = "BINARY-REV COMP-D COMP-S COMP-X-REV COMP-1-REV COMP-2-REV COMP-3-A END-MOVE EXAMINE UNEQUAL \
    COMP-1-MVS COMP-2-MVS B-AND B-OR B-XOR B-NOT B-SHIFT-L B-SHIFT-R B-SHIFT-LC B-SHIFT-RC";

/// Each entry is a meaning, and then the words that have it.
const SYNONYMS: &[&str] = &[
    "GREATER EXCEEDS",
    "ELSE OTHERWISE",
    "B-XOR B-EXOR",
    "B-SHIFT-L B-LEFT",
    "B-SHIFT-R B-RIGHT",
    "NATIONAL DISPLAY-1",
    "COMP-D COMPUTATIONAL-D",
    "COMP-S COMPUTATIONAL-S",
];
const C_FLOATS: &[&str] = &["FLOAT-SHORT FLOAT", "FLOAT-LONG DOUBLE"];

/// What COMP-1 and COMP-2 mean to ACUCOBOL-GT, and under its name to Elastic COBOL.
pub const ACUCOBOL_USAGES: &[&str] =
    &["BINARY COMP COMPUTATIONAL", "COMP-S COMP-1 COMPUTATIONAL-1", "COMP-D COMP-2 COMPUTATIONAL-2"];

/// What COMP means to RM/COBOL.
pub(super) const RM_USAGES: &[&str] = &["COMP-D COMP COMPUTATIONAL"];

/// What else Elastic COBOL changes to be like ACUCOBOL-GT.
pub const SHORT_LONGS: &[&str] = &["SIGNED-INT SIGNED-LONG", "UNSIGNED-INT UNSIGNED-LONG"];

/// The usages that Elastic COBOL changes to be like Micro Focus.
pub const MICRO_FOCUS_USAGES: &[&str] = &["BINARY COMP COMPUTATIONAL", "COMP-X COMP-5 COMPUTATIONAL-5"];

const ELASTIC_SYNONYMS: &[&str] = &[
    "COMP-3 COMP COMPUTATIONAL COMP-P COMPUTATIONAL-P COMP-3-M COMPUTATIONAL-3-M PACKED-DECIMAL-I PACKED-DECIMAL-E \
     PACKED-DECIMAL-H PACKED-DECIMAL-M",
    "COMP-3-A COMPUTATIONAL-3-A PACKED-DECIMAL-A",
    "BINARY COMP-5 COMPUTATIONAL-5 BINARY-M COMP-M COMPUTATIONAL-M COMP-A COMPUTATIONAL-A COMP-B COMPUTATIONAL-B \
     COMP-4-M COMPUTATIONAL-4-M",
    "COMP-X COMP_X COMPUTATIONAL_X COMP-N COMPUTATIONAL-N COMP-5-M COMPUTATIONAL-5-M",
    "COMP-X-REV COMPUTATIONAL-X-REV",
    "COMP-1-MVS COMPUTATIONAL-1-MVS COMP-1-E COMPUTATIONAL-1-E",
    "COMP-1-REV COMPUTATIONAL-1-REV COMP-1-M COMPUTATIONAL-1-M",
    "COMP-2-MVS COMPUTATIONAL-2-MVS COMP-2-E COMPUTATIONAL-2-E",
    "COMP-2-REV COMPUTATIONAL-2-REV COMP-2-M COMPUTATIONAL-2-M",
    "COMP-S COMP-1-A COMPUTATIONAL-1-A",
    "COMP-D COMP-2-A COMPUTATIONAL-2-A",
    "SIGNED-INT SQLIND",
    "JBOOLEAN BIT",
    "NATIONAL KANJI",
    "DISPLAY DISPLAY-WS",
    "LOCAL-STORAGE BASED-STORAGE",
    "PREVIOUS PRIOR",
    "BYTE-LENGTH LENGTH-AN",
    "ALLOCATED-OCCURRENCES ALLOCATED-OCCURANCES",
];

pub const HEXADECIMAL_TEXT: Digits = Digits::Bytes(2, 16);

const ACUCOBOL_LITERALS: &[(&str, Digits)] = &[
    ("X\"", HEXADECIMAL_TEXT),
    ("H\"", HEXADECIMAL_TEXT),
    ("B#", Digits::Number(2)),
    ("O#", Digits::Number(8)),
    ("%", Digits::Number(8)),
    ("X#", Digits::Number(16)),
    ("H#", Digits::Number(16)),
];

const ELASTIC_LITERALS: &[(&str, Digits)] = &[
    ("I\"", Digits::Bytes(8, 2)),
    ("O\"", Digits::Bytes(3, 8)),
    ("%", Digits::Bytes(3, 8)),
    ("D\"", Digits::Bytes(3, 10)),
    ("T\"", Digits::Text),
    ("G\"", Digits::National),
    ("B#", Digits::Number(2)),
    ("I#", Digits::Number(2)),
    ("Q\"", Digits::Number(8)),
    ("Q#", Digits::Number(8)),
    ("O#", Digits::Number(8)),
    ("C\"", Digits::Number(10)),
    ("C#", Digits::Number(10)),
    ("D#", Digits::Number(10)),
    ("X#", Digits::Number(16)),
    ("H#", Digits::Number(16)),
];

/// Each word of such lists, with its meaning.
pub fn synonyms(lists: &[&[&'static str]]) -> Vec<(&'static str, &'static str)> {
    let entries = lists.iter().copied().flatten().filter_map(|entry| entry.split_once(' '));
    entries.flat_map(|(meaning, words)| words.split(' ').map(move |word| (word, meaning))).collect()
}

impl Profile {
    /// What the three have in common.
    fn vendor(words: &'static str, extensions: Extensions) -> Self {
        let lists = [COBOL_74, COBOL_85, COMMON_EXTENSIONS, IBM_EXTENSIONS, GNUCOBOL_EXTENSIONS, WORDS, words];
        Self {
            strict: false,
            larger_redefines: true,
            variable_tables: VariableTables::Fixed,
            default_byte: Some(b' '),
            reserved: ReservedWords::from_lists(&lists),
            extensions: Extensions { enabled: true, ..extensions },
            ..Self::default()
        }
    }

    pub(super) fn micro_focus() -> Self {
        let extensions = Extensions {
            synonyms: synonyms(&[SYNONYMS]),
            literals: ACUCOBOL_LITERALS.iter().filter(|it| !["H\"", "%"].contains(&it.0)).copied().collect(),
            sync_limit: Some(1),
            size_error_by_picture: true,
            limits_floats: true,
            has_short_codes: true,
            figuratives_are_zero: true,
            file_errors: FileErrors::Serious,
            ..Extensions::default()
        };
        Self {
            binary_size: BinarySize::Fewest,
            binary_truncate: false,
            assumes_recursion: false,
            source: SourceRules { first_column_comments: true, ..SourceRules::default() },
            screens: ScreenRules { has_command_constants: true, ..ScreenRules::default() },
            ..Self::vendor("CHAIN END-CHAIN NOTE", extensions)
        }
    }

    pub(super) fn acucobol() -> Self {
        let extensions = Extensions {
            synonyms: synonyms(&[SYNONYMS, C_FLOATS, &ACUCOBOL_USAGES[1..], &["PREVIOUS BACKWARD"]]),
            literals: ACUCOBOL_LITERALS.into(),
            bar_comments: true,
            dollar_comments: true,
            format_per_file: true,
            terminal_format: true,
            folds_underscores: true,
            sync_limit: Some(8),
            aligns_groups: true,
            comp_5_truncate: true,
            clamps_parts: true,
            unset_indexes: true,
            measures_whole_tables: true,
            first_position: 1,
            raw_display: true,
            displays_cannot_fail: true,
            folds_variables: true,
            file_errors: FileErrors::Always,
            locks: LockRules {
                implied: Some(Locking::Automatic),
                statuses: Some((93, 99)),
                reads_past: true,
                unlock_needs_open: true,
                transactions: Transactions::Kept,
                ..LockRules::default()
            },
            heeds_devices: true,
            least_sort_record: 6,
            has_forms: true,
            checks_replacements: true,
            file_values: Some(false),
            numbers_xml_errors: true,
            takes_any_currency: true,
            ends_sort_by_any_code: true,
            counts_actual_keys_from_zero: true,
            pointers_are_numbers: true,
            variables: &["A_CHECKDIV", "EOF_ABORTS", "ERRORS_OK", "FILE_STATUS_CODES", "RECURSION", "WARNINGS"],
            has_recursion_levels: true,
            checks_arguments: true,
            has_literal_entries: true,
            significant_digits: Some(20),
            mutual_recursion: true,
            ..Extensions::default()
        };
        Self {
            binary_size: BinarySize::Words { least: 2 },
            conventions: Conventions { signs: Signs::Acucobol, ..Conventions::PLAIN },
            screens: ScreenRules {
                has_key_codes: true,
                keys_need_phrase: true,
                accepts_only_fields: true,
                advances: true,
                hides_secure: true,
                has_windows: true,
                ..ScreenRules::default()
            },
            ..Self::vendor("CHAIN DESTROY END-CHAIN END-WAIT INQUIRE MODIFY THREAD WAIT", extensions)
        }
    }

    pub(super) fn elastic() -> Self {
        let extensions = Extensions {
            synonyms: synonyms(&[SYNONYMS, C_FLOATS, ELASTIC_SYNONYMS]),
            literals: ELASTIC_LITERALS.into(),
            bar_comments: true,
            block_comments: true,
            format_per_file: true,
            spaced_replacing: true,
            implies_pictures: true,
            sync_limit: Some(1),
            comp_x_truncate: true,
            big_endian_machine: true,
            java_display: true,
            file_errors: FileErrors::Never,
            locks: LockRules {
                needs_mode: true,
                statuses: Some((93, 99)),
                most: Some(1000),
                unlock_needs_open: true,
                transactions: Transactions::Ignored,
                ..LockRules::default()
            },
            file_protocols: true,
            reads_ebcdic: true,
            exact_quotients: true,
            file_values: Some(true),
            folds_letters: true,
            loose_program_names: true,
            independent_threads: true,
            ignores_resources: true,
            has_setting_arguments: true,
            mutual_recursion: true,
            survives_missing_programs: true,
            error_status: Some(10),
            ignores_cancel_all: true,
            variables: &["CODE_MAPPING", "CODE_SUFFIX"],
            prints_to_file: true,
            has_sticky_exits: true,
            ..Extensions::default()
        };
        Self {
            binary_size: BinarySize::Halfwords,
            default_byte: Some(0),
            screens: ScreenRules {
                has_key_codes: true,
                accepts_only_fields: true,
                ignores_extras: true,
                usual_lines: Some(25),
                ..ScreenRules::default()
            },
            ..Self::vendor(
                "ASSERT END-SESSION END-THREAD END-WAIT EXCLUSIVE NOTE SEEK SESSION SHARED-STORAGE THREAD UN-EXCLUSIVE WAIT \
                 JBOOLEAN JBYTE JCHAR JDOUBLE JFLOAT JINT JLONG JSHORT",
                extensions,
            )
        }
    }

    /// ACUCOBOL-GT's mode for RM/COBOL.
    pub(super) fn follow_rm_cobol(&mut self) {
        self.read_usages_as(RM_USAGES);
        let Self { extensions, screens, .. } = self;
        extensions.sync_limit = Some(2);
        extensions.implies_text_files = true;
        extensions.printers_keep_names = true;
        extensions.locks.waits_unless_handled = true;
        screens.starts_lines = true;
        screens.implies_auto_and_bell = true;
        screens.converts_to_left = true;
    }

    /// ACUCOBOL-GT's mode for ICOBOL.
    pub(super) fn follow_icobol(&mut self) {
        let Self { extensions, screens, .. } = self;
        extensions.sync_limit = Some(1);
        extensions.implies_duplicates = true;
        extensions.shares_same_areas = true;
        extensions.locks.implied = Some(Locking::Manual);
        extensions.locks.implies_multiple = true;
        screens.counts_from_next_column = true;
        screens.has_short_key_codes = true;
    }

    /// Elastic COBOL's `-Dca`.
    pub(super) fn read_as_acucobol(&mut self) {
        self.read_usages_as(&[ACUCOBOL_USAGES, SHORT_LONGS].concat());
        self.extensions.literals.push(("H\"", HEXADECIMAL_TEXT));
    }

    /// Gives usage words the meanings of a list.
    pub(super) fn read_usages_as(&mut self, list: &[&'static str]) {
        self.extensions.synonyms.extend(synonyms(&[list]));
    }

    /// Whether a program that defines `word` may have it as a name, though the dialect gives it a meaning.
    pub fn yields(&self, word: &str) -> bool {
        let is_in = |list: &str| list.split_ascii_whitespace().any(|it| it == word);
        let has_meaning = self.reserved.contains(word) || self.extensions.synonyms.iter().any(|it| it.0 == word);
        let is_usage = ["COMP", "BINARY", "PACKED-"].iter().any(|start| word.starts_with(start));
        self.extensions.enabled
            && has_meaning
            && !is_usage
            && ![COBOL_74, COBOL_85, COMMON_EXTENSIONS].into_iter().any(is_in)
    }
}
