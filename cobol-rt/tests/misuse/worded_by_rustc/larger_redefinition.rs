use cobol_rt::prelude::*;

#[record]
struct Order {
    quantity: pic!("9(3)"),
    #[redefines(quantity)]
    digits: pic!("X(4)"),
}

fn main() {
    Order::default().digits();
}
