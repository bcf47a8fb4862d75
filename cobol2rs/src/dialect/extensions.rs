//! The rules in which Micro Focus, ACUCOBOL-GT and Elastic COBOL depart from the other dialects.

/// When an I/O error that no phrase or USE procedure handles ends the run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FileErrors {
    /// Unless the file has a FILE STATUS.
    #[default]
    WithoutStatus,
    /// The same, but never at the end of a file or for an invalid key.
    Serious,
    Always,
    Never,
}

/// Which READ locks its record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locking {
    Manual,
    Automatic,
}

/// What START, COMMIT and ROLLBACK TRANSACTION do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Transactions {
    #[default]
    Refused,
    Ignored,
    Kept,
}

/// How programs share files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LockRules {
    /// The mode of a relative or indexed file that has no LOCK MODE clause.
    pub implied: Option<Locking>,
    /// Whether such a file keeps more than one lock.
    pub implies_multiple: bool,
    /// Whether a READ waits for a locked record, unless a USE procedure applies.
    pub waits_unless_handled: bool,
    /// Whether READ neither takes nor heeds locks in a file that has no lock mode.
    pub needs_mode: bool,
    /// The statuses of a sharing conflict and of a locked record, if not 61 and 51.
    pub statuses: Option<(u8, u8)>,
    /// Whether a READ that takes no lock also heeds none.
    pub reads_past: bool,
    /// How many locks a file may hold.
    pub most: Option<u32>,
    /// Whether UNLOCK of a closed file is an error.
    pub unlock_needs_open: bool,
    pub transactions: Transactions,
}

/// What the digits of a literal with a prefix stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Digits {
    /// A number in this base.
    Number(u32),
    /// Characters, each as this many digits of this base.
    Bytes(usize, u32),
    /// UTF-16, in four hexadecimal digits to a unit.
    National,
    /// Themselves.
    Text,
}

/// The default is that of a dialect with none of these.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Extensions {
    /// Whether the forms that the vendors share are read, and the features of their platforms are known by name.
    pub enabled: bool,
    /// Words, and what each is read as.
    pub synonyms: Vec<(&'static str, &'static str)>,
    /// The starts of literals, such as `H"`, `H#` or `%`.
    pub literals: Vec<(&'static str, Digits)>,
    /// Whether `|` starts a comment.
    pub bar_comments: bool,
    /// Whether `/* ... */` is a comment, and `D ` starts a debugging line of free format.
    pub block_comments: bool,
    /// Whether `$` before an unknown word starts a comment, and `$SET` takes any flag.
    pub dollar_comments: bool,
    /// Whether a copybook's format is told from its own lines, whatever that of the program is.
    pub format_per_file: bool,
    /// Whether a file without sequence numbers is in terminal format, and not in free format.
    pub terminal_format: bool,
    /// Whether `_` in a word equals `-`.
    pub folds_underscores: bool,
    /// Whether case is ignored in letters beyond ASCII too.
    pub folds_letters: bool,
    /// Whether LEADING, TRAILING and INDEPENDENT in REPLACING ask for spaces beside whole words.
    pub spaced_replacing: bool,
    /// Whether an item without a PICTURE takes one from its VALUE.
    pub implies_pictures: bool,
    /// The greatest boundary to which SYNCHRONIZED aligns, if not the item's size.
    pub sync_limit: Option<u32>,
    /// Whether a group is aligned as its items are, and C integers always are.
    pub aligns_groups: bool,
    /// Whether SIZE ERROR goes by the PICTURE for a binary item that is not cut to it.
    pub size_error_by_picture: bool,
    /// Whether COMP-5 is cut to its PICTURE.
    pub comp_5_truncate: bool,
    /// Whether COMP-X with a PICTURE of nines is cut to it.
    pub comp_x_truncate: bool,
    /// Whether C integers and floating-point items are big-endian.
    pub big_endian_machine: bool,
    /// Whether a figurative constant that is no digit is moved to a numeric item as zero.
    pub figuratives_are_zero: bool,
    /// Whether an index starts as the default byte, like other storage, and not as 1.
    pub unset_indexes: bool,
    /// Whether reference modification is brought within its item, and is never an error.
    pub clamps_parts: bool,
    /// Whether `LENGTH OF` a table without a subscript measures all its elements.
    pub measures_whole_tables: bool,
    /// What `RECORD-POSITION OF` gives for the first byte.
    pub first_position: u32,
    /// Whether DISPLAY sends a number's characters as they are, and ends a line on a device without spaces.
    pub raw_display: bool,
    /// Whether the results of floating-point functions are shown as Java shows them.
    pub java_display: bool,
    /// Whether the name of an environment variable is put in upper case, with `_` for `-`.
    pub folds_variables: bool,
    pub file_errors: FileErrors,
    pub locks: LockRules,
    /// Whether the device in ASSIGN decides if a file is text, and if its lines keep their trailing spaces.
    pub heeds_devices: bool,
    /// Whether a sequential file is text, unless it says BINARY or RECORD.
    pub implies_text_files: bool,
    /// Whether a file that is assigned to PRINTER, and to no name, has its own name.
    pub printers_keep_names: bool,
    /// Whether an alternate key has duplicates, unless it says NO DUPLICATES.
    pub implies_duplicates: bool,
    /// Whether SAME AREA means SAME RECORD AREA.
    pub shares_same_areas: bool,
    /// The length to which a sort record is padded.
    pub least_sort_record: u32,
    /// Whether a file's name may start with a protocol, such as `line:`.
    pub file_protocols: bool,
    /// Whether programs that call each other count as RECURSIVE.
    pub mutual_recursion: bool,
    /// Whether a CALL that finds no program says so and carries on.
    pub survives_missing_programs: bool,
    /// Whether CANCEL ALL does nothing.
    pub ignores_cancel_all: bool,
    /// The RETURN-CODE of `ERROR STATUS`, if not 1.
    pub error_status: Option<u8>,
    /// Whether a thread shares the programs that it calls, and outlives a STOP RUN in another.
    pub independent_threads: bool,
    /// Whether EXTERNAL-FORM stands for CGI.
    pub has_forms: bool,
    pub counts_actual_keys_from_zero: bool,
    pub pointers_are_numbers: bool,
    /// Whether COPY RESOURCE does nothing.
    pub ignores_resources: bool,
    /// Whether the arguments `name=value` and `/A` set a variable and a switch.
    pub has_setting_arguments: bool,
    /// Whether ASSERT tests its condition.
    pub assertions: bool,
    /// Whether any letter may be the currency symbol.
    pub takes_any_currency: bool,
    /// Whether any SORT-RETURN but 0 ends a sort, and not only 16.
    pub ends_sort_by_any_code: bool,
    /// Whether a zero divisor without ON SIZE ERROR is a run-time error.
    pub checks_divisors: bool,
    /// Whether `_` matches `-` in the name of a program that an item holds.
    pub loose_program_names: bool,
    /// The variables that can change what a statement does as it runs.
    pub variables: &'static [&'static str],
    /// Those of them that the translated statements read. A source adds each that it has as a literal.
    pub read_variables: Vec<&'static str>,
    /// Whether each level of a recursion has its own storage, unless its program says RECURSIVE.
    pub has_recursion_levels: bool,
    /// Whether the use of a parameter that is longer than its argument is a run-time error.
    pub checks_arguments: bool,
    /// Whether a CALL finds an ENTRY only by its own spelling, unless the variable LITERAL_ENTRY is off.
    pub has_literal_entries: bool,
    /// How many digits an intermediate result keeps, if not all. One with a floating-point operand is then a double.
    pub significant_digits: Option<i32>,
    /// Whether RETURN-CODE and SORT-RETURN take two bytes.
    pub has_short_codes: bool,
    /// Whether DISPLAY has no EXCEPTION phrases, so that one after it is that of a statement around it.
    pub displays_cannot_fail: bool,
    /// Whether the device PRINTER is a file.
    pub prints_to_file: bool,
    /// Whether STICKY-PERFORM leaves the end of each running PERFORM open.
    pub has_sticky_exits: bool,
    /// Whether a floating-point literal is kept from 0.54E-78 to 0.72E+76.
    pub limits_floats: bool,
    /// Whether a replacement of another length than its pattern is a run-time error in INSPECT.
    pub checks_replacements: bool,
    /// Whether a source file may be in EBCDIC.
    pub reads_ebcdic: bool,
    /// Whether a quotient within an expression is never cut.
    pub exact_quotients: bool,
    /// Whether VALUE always takes effect in the File Section, or never.
    pub file_values: Option<bool>,
    /// Whether XML PARSE has the error codes from 101, and no national events.
    pub numbers_xml_errors: bool,
}

impl Extensions {
    /// Whether the translated statements read the variable `name`.
    pub fn reads(&self, name: &str) -> bool {
        self.read_variables.contains(&name)
    }
}
