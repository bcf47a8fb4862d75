//! Db2's codes.

use std::fmt;

/// Why a statement did not succeed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// `SQLCODE`.
    pub code: i32,
    /// `SQLSTATE`.
    pub state: &'static str,
    /// What goes to `SQLERRMC`, as far as it fits.
    pub message: String,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SQLCODE {}, SQLSTATE {}: {}", self.code, self.state, self.message)
    }
}

impl std::error::Error for Error {}

/// An SQLCODE with its SQLSTATE.
#[derive(Clone, Copy)]
pub(super) struct Code(pub i32, &'static str);

impl Code {
    pub fn with(self, message: impl Into<String>) -> Error {
        Error { code: self.0, state: self.1, message: message.into() }
    }
}

macro_rules! codes {
    ($($name:ident = $code:literal $state:literal,)*) => {$(
        #[cfg_attr(not(all(feature = "sqlite", feature = "postgres")), allow(dead_code))]
        pub(super) const $name: Code = Code($code, $state);
    )*};
}

codes! {
    NO_ROW = 100 "02000",
    TOO_COMPLEX = -101 "54001",
    SYNTAX = -104 "42601",
    COLUMN_COUNT = -117 "42802",
    BAD_DATE = -180 "22007",
    AMBIGUOUS = -203 "42702",
    NO_OBJECT = -204 "42704",
    NO_COLUMN = -206 "42703",
    WRONG_TYPE = -303 "42806",
    OUT_OF_RANGE = -304 "22003",
    NO_INDICATOR = -305 "22002",
    BAD_LENGTH = -311 "22501",
    PARAMETER_COUNT = -313 "07001",
    TOO_LONG = -404 "22001",
    NUMBER_TOO_LARGE = -406 "22003",
    NULL_VALUE = -407 "23502",
    NOT_A_NUMBER = -420 "22018",
    NO_FUNCTION = -440 "42884",
    NOT_OPEN = -501 "24501",
    ALREADY_OPEN = -502 "24502",
    CLOSED_FOR_UPDATE = -507 "24501",
    NOT_ON_ROW = -508 "24504",
    READ_ONLY_CURSOR = -510 "42828",
    CURSOR_NOT_PREPARED = -514 "26501",
    NOT_PREPARED = -518 "07003",
    NO_PARENT = -530 "23503",
    HAS_CHILDREN = -532 "23504",
    CHECK = -545 "23513",
    NO_PRIVILEGE = -551 "42501",
    EXISTS = -601 "42710",
    DIVISION_BY_ZERO = -802 "22012",
    DUPLICATE = -803 "23505",
    MANY_ROWS = -811 "21000",
    NO_SAVEPOINT = -880 "3B001",
    SYSTEM = -901 "58004",
    UNAVAILABLE = -904 "57011",
    CONTENTION = -913 "57033",
    NO_SERVER = -30081 "08001",
    NOT_AUTHORIZED = -30082 "08001",
}
