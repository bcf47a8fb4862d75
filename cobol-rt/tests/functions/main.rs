//! The intrinsic functions, exponentiation and the clock.

mod dates;
mod numbers;
mod text;

/// Asserts that each expression is a number with the value of the decimal after it.
macro_rules! values {
    ($($expression:expr => $expected:literal,)*) => {$(
        let value = $expression.to_string();
        let value = if value.contains('.') { value.trim_end_matches('0').trim_end_matches('.') } else { &value };
        assert_eq!(value, $expected, "{}", stringify!($expression));
    )*};
}

/// Asserts that each expression has exactly the characters after it.
macro_rules! texts {
    ($($expression:expr => $expected:literal,)*) => {$(
        assert_eq!(String::from_utf8_lossy(&$expression), $expected, "{}", stringify!($expression));
    )*};
}

use {texts, values};
