//! `ACCOUNT-REPORT`, translated from COBOL.
#![forbid(unsafe_code)]

pub mod account_report;
pub mod copybooks;

pub use account_report::AccountReport;
