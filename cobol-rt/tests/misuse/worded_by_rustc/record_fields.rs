use cobol_rt::prelude::*;

#[record]
struct NotCobol {
    count: u8,
}

#[record]
struct RedefinesNothing {
    amount: pic!("9(3)"),
    #[redefines(amont)]
    digits: pic!("X(3)"),
}

fn main() {}
