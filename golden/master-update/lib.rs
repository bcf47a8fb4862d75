//! `STKUPDT`, translated from COBOL.
#![forbid(unsafe_code)]

pub mod copybooks;
pub mod stkupdt;

pub use stkupdt::Stkupdt;
