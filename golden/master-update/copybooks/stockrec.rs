//! The copybook `STOCKREC.cpy`.

use cobol_rt::prelude::*;

// THE STOCK MASTER: ONE RECORD FOR EACH PART.
/// `STOCK-RECORD`, STOCKREC.cpy:2
#[record]
pub struct StockRecord {
    pub sm_part_no: pic!("X(6)"),
    pub sm_supplier: pic!("X(4)"),
    pub sm_description: pic!("X(20)"),
    pub sm_state: pic!("X"),
    pub sm_on_hand: pic!("S9(5)", packed),
    pub sm_reorder_level: pic!("S9(5)", packed),
    pub sm_average_cost: pic!("S9(5)V9(4)", packed),
    pub sm_last_moved: pic!("9(8)"),
    _filler: pic!("X(10)"),
}

impl StockRecord {
    pub fn is_sm_active(&self) -> bool {
        self.sm_state == "A"
    }

    pub fn set_sm_active(&mut self) {
        self.sm_state.set("A");
    }

    pub fn is_sm_frozen(&self) -> bool {
        self.sm_state == "F"
    }
}
