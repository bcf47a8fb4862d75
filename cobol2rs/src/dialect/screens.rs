//! The rules in which the dialects' text screens differ.

/// The default is GnuCOBOL's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ScreenRules {
    /// Whether a status is the code of its key, and every key that has one can end an ACCEPT.
    pub has_key_codes: bool,
    /// Whether only an ACCEPT that has an EXCEPTION or a KEY phrase can be ended by an exception key.
    pub keys_need_phrase: bool,
    /// Whether an ACCEPT of a screen shows only its input fields, and goes through them in the order of their entries.
    pub accepts_only_fields: bool,
    /// Whether a DISPLAY or an ACCEPT without a position ends its line.
    pub advances: bool,
    /// Whether an ACCEPT of one item implies UPDATE.
    pub updates: bool,
    /// Whether SECURE shows nothing, and not asterisks.
    pub hides_secure: bool,
    /// Whether DISPLAY SPACES erases, LOW-VALUES only moves the cursor, and `ALL X"01"`, `02` and `07` are commands.
    pub has_command_constants: bool,
    /// Whether the phrases that come from ACUCOBOL-GT are read and have no effect.
    pub ignores_extras: bool,
    pub has_windows: bool,
    /// Whether a DISPLAY or an ACCEPT of items starts a line, and does not end one.
    pub starts_lines: bool,
    /// Whether an ACCEPT of one item implies AUTO and BELL.
    pub implies_auto_and_bell: bool,
    /// Whether DISPLAY WITH CONVERSION puts a number at the left.
    pub converts_to_left: bool,
    /// Whether a relative COLUMN counts from the column after the last entry, and not from its last.
    pub counts_from_next_column: bool,
    /// Whether ESCAPE KEY is a number of two digits.
    pub has_short_key_codes: bool,
    /// The lines of a screen that has no terminal, if not 24.
    pub usual_lines: Option<u8>,
}

impl super::Profile {
    pub fn has_screens(&self) -> bool {
        self.reserved.contains("SCREEN")
    }
}
