//! The runtime of translated programs.

pub mod file;
