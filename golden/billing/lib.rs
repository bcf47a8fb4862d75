//! `BILLING`, translated from COBOL.
#![forbid(unsafe_code)]

pub mod billing;
pub mod copybooks;

pub use billing::Billing;
