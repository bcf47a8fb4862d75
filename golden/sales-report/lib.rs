//! `SALES-REPORT`, translated from COBOL.
#![forbid(unsafe_code)]

pub mod sales_report;

pub use sales_report::SalesReport;
