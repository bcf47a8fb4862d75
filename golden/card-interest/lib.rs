//! `CARDINT`, translated from COBOL.
#![forbid(unsafe_code)]

pub mod cardint;

pub use cardint::Cardint;
