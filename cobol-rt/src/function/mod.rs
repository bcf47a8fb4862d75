//! The intrinsic functions, and the steps that statements apply to their operands.
//!
//! An intrinsic function has its COBOL name in snake case, but for [`modulo`]. An argument that it is not defined for
//! gives zero, or spaces, as in GnuCOBOL. The standard's functions use no floating point: an irrational result has 96
//! significant digits.
//!
//! ```
//! use cobol_rt::prelude::*;
//!
//! let due = function::integer_of_date(2024_02_15) + 30;
//! assert!(function::date_of_integer(due) == 2024_03_16);
//! assert!(function::upper_case(function::trim("  net ")) == "NET");
//! assert!(function::sqrt(dec!(6.25)) == dec!(2.5));
//! ```

mod arithmetic;
mod bits;
pub(crate) mod calendar;
mod checks;
mod date_escapes;
mod dates;
mod durations;
mod elementary;
mod formats;
mod formatted;
mod locale;
mod names;
mod national;
mod numval;
mod precision;
mod random;
mod showing;
mod state;
mod statistics;
mod text;

pub use arithmetic::*;
pub use bits::*;
pub use checks::*;
pub use date_escapes::*;
pub use dates::*;
pub use durations::*;
pub use elementary::*;
pub use formatted::*;
pub use locale::*;
pub use names::*;
pub use national::*;
pub use numval::*;
pub use precision::*;
pub(crate) use random::Generator;
pub use random::random;
pub use showing::*;
pub use state::*;
pub use statistics::*;
pub use text::*;

use crate::Number;

#[cfg_attr(not(debug_assertions), inline(always))]
const fn whole(value: i64) -> Number {
    Number::new(value, 0)
}

fn or_zero(number: Number) -> Number {
    if number.partial_cmp(&0).is_some() { number } else { undefined() }
}

/// The result for an argument that a function is not defined for.
#[cold]
fn undefined() -> Number {
    crate::run::exceptions::note("EC-ARGUMENT-FUNCTION");
    whole(0)
}

/// Like [`undefined`], for a function that gives text.
#[cold]
fn blank(length: usize) -> crate::TextBuf {
    undefined();
    " ".repeat(length).into()
}
