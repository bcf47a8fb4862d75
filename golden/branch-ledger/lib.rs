//! `BRANCH-LEDGER`, translated from COBOL.
#![forbid(unsafe_code)]

pub mod branch_ledger;

pub use branch_ledger::BranchLedger;
