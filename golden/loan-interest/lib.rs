//! `LNACCRUE`, translated from COBOL.
#![forbid(unsafe_code)]

pub mod copybooks;
pub mod daycount;
pub mod lnaccrue;

pub use daycount::Daycount;
pub use lnaccrue::Lnaccrue;
