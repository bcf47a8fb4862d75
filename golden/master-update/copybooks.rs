//! The records that copybooks define.

pub mod stockrec;
pub mod stocktrn;
