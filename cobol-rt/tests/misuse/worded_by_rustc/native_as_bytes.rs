use cobol_rt::prelude::*;

#[record(native)]
struct Totals {
    amount: pic!("9(3)"),
}

#[record]
struct Filed {
    totals: Totals,
}

fn main() {}
