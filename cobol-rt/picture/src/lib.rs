//! PICTURE strings and item sizes.
