//! Macros that declare COBOL records.
