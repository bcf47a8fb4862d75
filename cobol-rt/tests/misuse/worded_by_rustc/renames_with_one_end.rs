use cobol_rt::prelude::*;

#[record]
struct RenamesWithOneEnd {
    first: pic!("X"),
    #[renames(&self.first)]
    whole: Text,
}

fn main() {}
