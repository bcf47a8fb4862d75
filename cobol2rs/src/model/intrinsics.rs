//! The intrinsic functions that the runtime's `function` module computes, and how each is called.

use Parameter::{Currency, DecimalComma, Number, Numbers, OptionalNumber, OptionalText, Text, Texts};

/// A parameter of the Rust function.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Parameter {
    /// `impl Numeric`.
    Number,
    /// `impl Alphanumeric`.
    Text,
    /// `Option<Number>`.
    OptionalNumber,
    /// `Option<&[u8]>`.
    OptionalText,
    /// All the remaining arguments, one or more, as `impl IntoIterator<Item = Number>`.
    Numbers,
    /// All the remaining arguments, one or more, as `impl IntoIterator<Item = &[u8]>`.
    Texts,
    /// No COBOL argument: a `bool` that says whether the decimal point is a comma.
    DecimalComma,
    /// No COBOL argument: the program's currency sign, as a `u8`.
    Currency,
}

/// What the Rust function returns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Returns {
    /// `TextBuf`.
    Text,
    /// `Number`. DISPLAY takes it through `function::shown`, and a MOVE to text through `function::digits`,
    /// unless it has a [`width`](Intrinsic::width).
    Number,
}

/// One way of calling an intrinsic function.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Intrinsic {
    /// The COBOL name, followed by the keyword among its arguments if there is one.
    pub name: &'static str,
    /// The name in the runtime's `function` module.
    pub rust: &'static str,
    /// The parameters, in order.
    pub parameters: &'static [Parameter],
    /// The kind of result.
    pub returns: Returns,
    /// Whether the run unit comes before the parameters.
    pub takes_run: bool,
    /// Whether the result is an integer of at most ten digits, whatever the arguments are.
    pub is_counting: bool,
    /// The cargo feature of the runtime that it needs.
    pub feature: Option<&'static str>,
}

impl Intrinsic {
    /// The digits of a numeric result that always has as many. `function::padded` gives its characters.
    pub fn width(&self) -> Option<u8> {
        match self.name {
            "DATE-OF-INTEGER" => Some(8),
            "DAY-OF-INTEGER" => Some(7),
            _ => None,
        }
    }

    /// Whether it compares texts. Under a PROGRAM COLLATING SEQUENCE, its Rust name then ends in `_in`, and the
    /// `&Alphabet` comes before the parameters.
    pub fn collates(&self) -> bool {
        self.parameters == [Texts] && matches!(self.name, "MAX" | "MIN" | "ORD-MAX" | "ORD-MIN")
    }

    const fn with_run(self) -> Self {
        Self { takes_run: true, ..self }
    }

    const fn with_clock(self) -> Self {
        Self { feature: Some("clock"), ..self.with_run() }
    }
}

const fn number(name: &'static str, rust: &'static str, parameters: &'static [Parameter]) -> Intrinsic {
    Intrinsic { name, rust, parameters, returns: Returns::Number, takes_run: false, is_counting: false, feature: None }
}

const fn counting(name: &'static str, rust: &'static str, parameters: &'static [Parameter]) -> Intrinsic {
    Intrinsic { is_counting: true, ..number(name, rust, parameters) }
}

const fn text(name: &'static str, rust: &'static str, parameters: &'static [Parameter]) -> Intrinsic {
    Intrinsic { returns: Returns::Text, ..number(name, rust, parameters) }
}

/// What the vendors' dialects add.
pub mod vendor {
    use super::Parameter::{Currency, DecimalComma, Number, Text, Texts};
    use super::{Intrinsic, number, text};

    pub const FUNCTIONS: &[Intrinsic] = &[
        number("ATAN2", "atan2", &[Number, Number]),
        text("EXTRACT-DATE-TIME", "extract_date_time", &[Text, Text]),
        text("SOUNDEX", "soundex", &[Text]),
        text("STANDARD-COMPARE", "standard_compare", &[Text, Text]),
        text("URL-DECODE", "url_decode", &[Text]),
        text("URL-ENCODE", "url_encode", &[Text]),
    ];

    /// The operators on bits.
    pub const BITWISE: &[Intrinsic] = &[
        number("B-AND", "bit_and", &[Number, Number]),
        number("B-NOT", "bit_not", &[Number, Number]),
        number("B-OR", "bit_or", &[Number, Number]),
        number("B-SHIFT-L", "shift_left", &[Number, Number]),
        number("B-SHIFT-LC", "rotate_left", &[Number, Number, Number]),
        number("B-SHIFT-R", "shift_right", &[Number, Number]),
        number("B-SHIFT-RC", "rotate_right", &[Number, Number, Number]),
        number("B-XOR", "bit_xor", &[Number, Number]),
    ];

    pub const EDITED_NATIONAL: Intrinsic = text("", "edited_national", &[Text, Text]);
    pub const IN_FORMAT: Intrinsic = text("", "extract_date_time", &[Text, Text]);
    pub const OUT_OF_FORMAT: Intrinsic = text("", "read_date_time", &[Text, Text]);
    pub const PROGRAM_LIKE: Intrinsic = text("", "program_like", &[Text, Texts]);
    pub const WITH_SLASHES: Intrinsic = text("", "with_slashes", &[Text, Text]);
    pub const DATE_IN_LOCALE: Intrinsic = text("", "date_in_locale", &[Text, Text]);
    pub const TIME_IN_LOCALE: Intrinsic = text("", "time_in_locale", &[Text, Text]);
    pub const NATIONAL_CHARACTER: Intrinsic = text("", "national_character", &[Number]);
    pub const ADD_DURATION: Intrinsic = text("", "add_duration", &[Text, Text, Number]);
    pub const AS_LONG_AS: Intrinsic = text("", "as_long_as", &[Text, Text]);
    pub const AT_LEAST_ONE: Intrinsic = number("", "at_least_one", &[Number]);
    pub const CLAMPED_LENGTH: Intrinsic = number("", "clamped_length", &[Number, Number, Number]);
    pub const CLAMPED_START: Intrinsic = number("", "clamped_start", &[Number, Number]);
    pub const CONVERSION_FAULTS: Intrinsic = number("", "conversion_faults", &[Text, DecimalComma, Currency]);
    pub const CONVERTED: Intrinsic = number("", "converted", &[Text, DecimalComma, Currency]);
    pub const CONVERT_DATE_TIME: Intrinsic = text("", "convert_date_time", &[Text, Text]);
    pub const DATE_TIME_PART: Intrinsic = number("", "date_time_part", &[Text, Text]);
    pub const FIND_DURATION: Intrinsic = number("", "find_duration", &[Text, Text, Text]);
    pub const NOT_EMPTY: Intrinsic = number("", "not_empty", &[Number]);
    pub const REPORTED_START: Intrinsic = number("", "reported_start", &[Number, Number, Number]).with_run();
    pub const REPORTED_NUMBER: Intrinsic = number("", "reported_number", &[Number]).with_run();
    pub const READ_IN_LOCALE: Intrinsic = text("", "read_in_locale", &[Text, Text]);
    pub const CONVERT_FORMATTED: Intrinsic = text("", "convert_formatted", &[Text, Text, Text]).with_clock();
    pub const SIGNIFICANT: Intrinsic = number("", "significant", &[Number, Number]);
    pub const DOUBLE_SUM: Intrinsic = number("", "double_sum", &[Number, Number]);
    pub const DOUBLE_DIFFERENCE: Intrinsic = number("", "double_difference", &[Number, Number]);
    pub const DOUBLE_PRODUCT: Intrinsic = number("", "double_product", &[Number, Number]);
    pub const DOUBLE_QUOTIENT: Intrinsic = number("", "double_quotient", &[Number, Number]);
    pub const DOUBLE_POWER: Intrinsic = number("", "double_power", &[Number, Number]);
    pub const SHOWN_AS_DOUBLE: Intrinsic = text("", "shown_as_double", &[Number]);
    pub const SHOWN_BARELY: Intrinsic = text("", "shown_barely", &[Number]);
    pub const SHOWN_PLAINLY: Intrinsic = text("", "shown_plainly", &[Number]);
    pub const VARIABLE_NAME: Intrinsic = text("", "variable_name", &[Text]);
    pub const WITHOUT_SPACES: Intrinsic = text("", "trim_trailing", &[Text]);
}

/// Functions of the runtime that the translator calls of its own accord. COBOL cannot call those without a name.
pub mod helpers {
    use super::Parameter::{DecimalComma, Number, Numbers, Text, Texts};
    use super::{Intrinsic, number, text};

    pub const BLANKED: Intrinsic = text("", "blanked", &[Text]);
    pub const CONCATENATE: Intrinsic = text("", "concatenate", &[Texts]);
    pub const FULLWORD: Intrinsic = text("", "fullword", &[Number]);
    pub const OVERPUNCHED: Intrinsic = text("", "overpunched", &[Number]);
    pub const STORED: Intrinsic = text("", "stored", &[Number]);
    pub const CUT: Intrinsic = number("", "cut", &[Number, Number]);
    pub const CUT_BOTH: Intrinsic = number("", "cut_both", &[Number, Number, Number]);
    pub const FLOAT: Intrinsic = number("", "float", &[Number, Number]);
    pub const TO_FLOAT: Intrinsic = number("", "to_float", &[Number, Number]);
    pub const DISPLAY_OF: Intrinsic = text("DISPLAY-OF", "display_of", &[Text]);
    pub const DISPLAYED: Intrinsic = text("", "displayed", &[Number]);
    pub const NUMVAL: Intrinsic = number("NUMVAL", "numval", &[Text, DecimalComma]);
    pub const NATIONAL_OF: Intrinsic = text("NATIONAL-OF", "national_of", &[Text]);
    pub const UPPER_CASE: Intrinsic = text("UPPER-CASE", "upper_case", &[Text]);
    pub const SHOWN_ABS: Intrinsic = text("", "shown_abs", &[Number]);
    pub const SHOWN_AMONG: Intrinsic = text("", "shown_among", &[Number, Numbers, Texts, DecimalComma]);
    pub const SUBSCRIPT_WITHIN: Intrinsic = number("", "subscript_within", &[Number, Number, Number, Number]);
    pub const UNEDITED: Intrinsic = text("", "unedited", &[Number]);
}

/// In order of name. Of those that share a name, the first whose parameters fit is meant.
pub const INTRINSICS: &[Intrinsic] = &[
    number("ABS", "abs", &[Number]),
    number("ACOS", "acos", &[Number]),
    number("ANNUITY", "annuity", &[Number, Number]),
    number("ASIN", "asin", &[Number]),
    number("ATAN", "atan", &[Number]),
    text("BIT-OF", "bit_of", &[Text]),
    text("BIT-TO-CHAR", "bit_to_char", &[Text]),
    text("CHAR", "char", &[Number]),
    number("COMBINED-DATETIME", "combined_datetime", &[Number, Number]),
    text("CONCAT", "concatenate", &[Texts]),
    text("CONCATENATE", "concatenate", &[Texts]),
    number("CONTENT-LENGTH", "content_length", &[Number]).with_run(),
    text("CONTENT-OF", "content_of", &[Number, OptionalNumber]).with_run(),
    number("COS", "cos", &[Number]),
    text("CURRENT-DATE", "current_date", &[]).with_clock(),
    counting("DATE-OF-INTEGER", "date_of_integer", &[Number]),
    counting("DATE-TO-YYYYMMDD", "date_to_yyyymmdd", &[Number, OptionalNumber, OptionalNumber]).with_clock(),
    counting("DAY-OF-INTEGER", "day_of_integer", &[Number]),
    counting("DAY-TO-YYYYDDD", "day_to_yyyyddd", &[Number, OptionalNumber, OptionalNumber]).with_clock(),
    helpers::DISPLAY_OF,
    number("E", "e", &[]),
    text("EXCEPTION-FILE", "exception_file", &[]).with_run(),
    text("EXCEPTION-LOCATION", "exception_location", &[]).with_run(),
    text("EXCEPTION-STATEMENT", "exception_statement", &[]).with_run(),
    text("EXCEPTION-STATUS", "exception_status", &[]).with_run(),
    number("EXP", "exp", &[Number]),
    number("EXP10", "exp10", &[Number]),
    number("FACTORIAL", "factorial", &[Number]),
    text("FORMATTED-CURRENT-DATE", "formatted_current_date", &[Text, DecimalComma]).with_clock(),
    text("FORMATTED-DATE", "formatted_date", &[Text, Number]),
    text("FORMATTED-DATETIME", "formatted_datetime", &[Text, Number, Number, OptionalNumber, DecimalComma]),
    text("FORMATTED-TIME", "formatted_time", &[Text, Number, OptionalNumber, DecimalComma]),
    number("FRACTION-PART", "fraction_part", &[Number]),
    text("HEX-OF", "hex_of", &[Text]),
    text("HEX-TO-CHAR", "hex_to_char", &[Text]),
    number("INTEGER", "integer", &[Number]),
    counting("INTEGER-OF-DATE", "integer_of_date", &[Number]),
    counting("INTEGER-OF-DAY", "integer_of_day", &[Number]),
    counting("INTEGER-OF-FORMATTED-DATE", "integer_of_formatted_date", &[Text, Text, DecimalComma]),
    number("INTEGER-PART", "integer_part", &[Number]),
    text("LOCALE-COMPARE", "locale_compare", &[Text, Text]),
    text("LOCALE-DATE", "locale_date", &[Number]),
    text("LOCALE-TIME", "locale_time", &[Number]),
    text("LOCALE-TIME-FROM-SECONDS", "locale_time_from_seconds", &[Number]),
    text("LOCALE-TIME-FROM-SECS", "locale_time_from_seconds", &[Number]),
    number("LOG", "log", &[Number]),
    number("LOG10", "log10", &[Number]),
    text("LOWER-CASE", "lower_case", &[Text]),
    number("MAX", "max", &[Numbers]),
    text("MAX", "max_text", &[Texts]),
    number("MEAN", "mean", &[Numbers]),
    number("MEDIAN", "median", &[Numbers]),
    number("MIDRANGE", "midrange", &[Numbers]),
    number("MIN", "min", &[Numbers]),
    text("MIN", "min_text", &[Texts]),
    number("MOD", "modulo", &[Number, Number]),
    text("MODULE-PATH", "module_path", &[]),
    helpers::NATIONAL_OF,
    helpers::NUMVAL,
    number("NUMVAL-C", "numval_c", &[Text, OptionalText, DecimalComma, Currency]),
    number("NUMVAL-F", "numval_f", &[Text, DecimalComma]),
    counting("ORD", "ord", &[Text]),
    counting("ORD-MAX", "ord_max", &[Numbers]),
    counting("ORD-MAX", "ord_max_text", &[Texts]),
    counting("ORD-MIN", "ord_min", &[Numbers]),
    counting("ORD-MIN", "ord_min_text", &[Texts]),
    number("PI", "pi", &[]),
    number("PRESENT-VALUE", "present_value", &[Number, Numbers]),
    number("RANDOM", "random", &[OptionalNumber]).with_run(),
    number("RANGE", "range", &[Numbers]),
    number("REM", "rem", &[Number, Number]),
    text("REVERSE", "reverse", &[Text]),
    number("SECONDS-FROM-FORMATTED-TIME", "seconds_from_formatted_time", &[Text, Text, DecimalComma]),
    number("SECONDS-PAST-MIDNIGHT", "seconds_past_midnight", &[]).with_clock(),
    counting("SIGN", "sign", &[Number]),
    number("SIN", "sin", &[Number]),
    number("SQRT", "sqrt", &[Number]),
    number("STANDARD-DEVIATION", "standard_deviation", &[Numbers]),
    counting("STORED-CHAR-LENGTH", "stored_char_length", &[Text]),
    text("SUBSTITUTE", "substitute", &[Text, Texts]),
    text("SUBSTITUTE-CASE", "substitute_case", &[Text, Texts]),
    number("SUM", "sum", &[Numbers]),
    number("TAN", "tan", &[Number]),
    counting("TEST-DATE-YYYYMMDD", "test_date_yyyymmdd", &[Number]),
    counting("TEST-DAY-YYYYDDD", "test_day_yyyyddd", &[Number]),
    counting("TEST-FORMATTED-DATETIME", "test_formatted_datetime", &[Text, Text, DecimalComma]),
    counting("TEST-NUMVAL", "test_numval", &[Text, DecimalComma]),
    counting("TEST-NUMVAL-C", "test_numval_c", &[Text, OptionalText, DecimalComma, Currency]),
    counting("TEST-NUMVAL-F", "test_numval_f", &[Text, DecimalComma]),
    text("TRIM", "trim", &[Text]),
    text("TRIM LEADING", "trim_leading", &[Text]),
    text("TRIM TRAILING", "trim_trailing", &[Text]),
    helpers::UPPER_CASE,
    number("VARIANCE", "variance", &[Numbers]),
    counting("YEAR-TO-YYYY", "year_to_yyyy", &[Number, OptionalNumber, OptionalNumber]).with_clock(),
];
