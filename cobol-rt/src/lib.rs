//! The runtime of translated programs.
