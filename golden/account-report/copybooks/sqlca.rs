//! The copybook `SQLCA`.

use cobol_rt::prelude::*;

/// `SQLCA`, SQLCA:1
#[record]
pub struct Sqlca {
    pub sqlcaid: pic!("X(8)"),
    pub sqlcabc: pic!("S9(9)", comp_5),
    pub sqlcode: pic!("S9(9)", comp_5),
    pub sqlerrm: Sqlerrm,
    pub sqlerrp: pic!("X(8)"),
    pub sqlerrd: Table<pic!("S9(9)", comp_5), 6>,
    pub sqlwarn: Sqlwarn,
    pub sqlext: Sqlext,
}

#[record]
pub struct Sqlerrm {
    pub sqlerrml: pic!("S9(4)", comp_5),
    pub sqlerrmc: pic!("X(70)"),
}

#[record]
pub struct Sqlwarn {
    pub sqlwarn0: pic!("X"),
    pub sqlwarn1: pic!("X"),
    pub sqlwarn2: pic!("X"),
    pub sqlwarn3: pic!("X"),
    pub sqlwarn4: pic!("X"),
    pub sqlwarn5: pic!("X"),
    pub sqlwarn6: pic!("X"),
    pub sqlwarn7: pic!("X"),
}

#[record]
pub struct Sqlext {
    pub sqlwarn8: pic!("X"),
    pub sqlwarn9: pic!("X"),
    pub sqlwarna: pic!("X"),
    pub sqlstate: pic!("X(5)"),
}
