//! The records that copybooks define.

pub mod sqlca;
