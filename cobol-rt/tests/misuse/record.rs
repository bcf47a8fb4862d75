use cobol_rt::prelude::*;

#[record]
struct Generic<T> {
    item: T,
}

#[record]
struct Unnamed(pic!("X"));

#[record]
enum Choice {
    Yes,
}

#[record]
struct Empty {}

#[record(packed)]
struct UnknownOption {
    item: pic!("X"),
}

#[record]
struct ValueWithEquals {
    #[value = "A"]
    item: pic!("X"),
}

#[record(native)]
struct RedefinedNative {
    amount: pic!("9(3)"),
    #[redefines(amount)]
    digits: pic!("X(3)"),
}

fn main() {}
