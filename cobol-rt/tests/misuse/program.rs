use cobol_rt::prelude::*;

#[program("FIRST", recursive)]
struct UnknownOption {}

#[program(SECOND)]
struct UnquotedName {}

#[program("THIRD")]
struct NotShared {
    #[external("TOTAL")]
    total: pic!("9(3)"),
}

fn main() {}
