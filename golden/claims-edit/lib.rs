//! `CLMEDIT`, translated from COBOL.
#![forbid(unsafe_code)]

pub mod clmedit;
pub mod copybooks;

pub use clmedit::Clmedit;
