//! Files and sorts, used as translated programs use them.
#![cfg(all(feature = "indexed", feature = "sort"))]

mod damage;
mod indexed;
mod killing;
mod opening;
mod printing;
mod relative;
mod sequential;
mod sorting;
mod support;
