//! The copybook `STOCKTRN.cpy`.

use cobol_rt::prelude::*;

// A STOCK TRANSACTION. TR-CODE SAYS WHICH LAYOUT TR-BODY HAS.
/// `STOCK-TRANSACTION`, STOCKTRN.cpy:2
#[record]
pub struct StockTransaction {
    pub tr_code: pic!("X"),
    pub tr_part_no: pic!("X(6)"),
    pub tr_date: pic!("9(8)"),
    pub tr_body: pic!("X(30)"),
    #[redefines(tr_body)]
    pub tr_details: TrDetails,
    #[redefines(tr_body)]
    pub tr_movement: TrMovement,
}

impl StockTransaction {
    pub fn is_tr_add(&self) -> bool {
        self.tr_code == "A"
    }

    pub fn is_tr_change(&self) -> bool {
        self.tr_code == "C"
    }

    pub fn is_tr_delete(&self) -> bool {
        self.tr_code == "D"
    }

    pub fn is_tr_receipt(&self) -> bool {
        self.tr_code == "R"
    }

    pub fn is_tr_issue(&self) -> bool {
        self.tr_code == "I"
    }

    pub fn is_tr_code_valid(&self) -> bool {
        matches!(&*self.tr_code.trimmed(), "A" | "C" | "D" | "R" | "I")
    }
}

#[record]
pub struct TrDetails {
    pub tr_supplier: pic!("X(4)"),
    pub tr_description: pic!("X(20)"),
    pub tr_reorder_level: pic!("9(5)"),
    pub tr_state: pic!("X"),
}

#[record]
pub struct TrMovement {
    pub tr_quantity: pic!("9(5)"),
    pub tr_unit_cost: pic!("9(5)V99"),
    _filler: pic!("X(18)"),
}
