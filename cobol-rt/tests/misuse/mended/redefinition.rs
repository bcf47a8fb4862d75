use cobol_rt::prelude::*;

#[record]
struct Order {
    quantity: pic!("9(3)"),
    #[redefines(quantity)]
    digits: pic!("X(3)"),
}

fn main() {
    assert!(*Order::default().digits() == "000");
}
