use cobol_rt::prelude::*;

#[program("OUTER")]
struct Outer {
    #[global]
    total: Shared<pic!("9(3)")>,
}

#[program("INNER")]
struct Inner {
    #[global(Outer.totals)]
    total: Shared<pic!("9(3)")>,
}

fn main() {}
