//! The records that copybooks define.

pub mod reading;
