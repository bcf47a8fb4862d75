use cobol_rt::prelude::*;

#[record]
struct Seasons {
    #[values("SPR", "SUM", "AUT")]
    name: Table<pic!("X(3)"), 4>,
}

fn main() {
    let _ = Seasons::default();
}
