//! The records that copybooks define.

pub mod dateparm;
pub mod loanrec;
