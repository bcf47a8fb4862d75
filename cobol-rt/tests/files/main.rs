//! Files and sorts, used as translated programs use them.
#![cfg(all(feature = "indexed", feature = "sort"))]

mod channels;
mod damage;
mod folders;
mod indexed;
mod killing;
mod locking;
mod opening;
mod printing;
mod relative;
mod sequential;
mod sorting;
mod stores;
mod support;
mod transactions;
