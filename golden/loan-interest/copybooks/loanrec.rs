//! The copybook `LOANREC.cpy`.

use cobol_rt::prelude::*;

// A LOAN. THE USER OF THIS BOOK REPLACES :P: WITH A PREFIX.
/// `IN-LOAN`, LOANREC.cpy:2
#[record]
pub struct InLoan {
    pub in_branch: pic!("9(2)"),
    pub in_product: pic!("X(3)"),
    pub in_loan_no: pic!("9(7)"),
    pub in_state: pic!("X"),
    pub in_principal: pic!("9(7)V99"),
    pub in_margin: pic!("S9V999", sign_leading, sign_separate),
    pub in_accrued_to: pic!("9(8)"),
}

impl InLoan {
    pub fn is_in_performing(&self) -> bool {
        self.in_state == "P"
    }

    pub fn is_in_in_arrears(&self) -> bool {
        self.in_state == "A"
    }

    pub fn is_in_closed(&self) -> bool {
        self.in_state == "C"
    }
}

// A LOAN. THE USER OF THIS BOOK REPLACES :P: WITH A PREFIX.
/// `SR-LOAN`, LOANREC.cpy:2
#[record]
pub struct SrLoan {
    pub sr_branch: pic!("9(2)"),
    pub sr_product: pic!("X(3)"),
    pub sr_loan_no: pic!("9(7)"),
    pub sr_state: pic!("X"),
    pub sr_principal: pic!("9(7)V99"),
    pub sr_margin: pic!("S9V999", sign_leading, sign_separate),
    pub sr_accrued_to: pic!("9(8)"),
}

impl SrLoan {
    pub fn is_sr_performing(&self) -> bool {
        self.sr_state == "P"
    }

    pub fn is_sr_in_arrears(&self) -> bool {
        self.sr_state == "A"
    }

    pub fn is_sr_closed(&self) -> bool {
        self.sr_state == "C"
    }
}
