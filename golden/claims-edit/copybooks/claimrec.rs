//! The copybook `CLAIMREC.cpy`.

use cobol_rt::prelude::*;

// A CLAIM THAT HAS PASSED THE EDIT, AS THE PAYMENT RUN READS IT.
/// `CLAIM-RECORD`, CLAIMREC.cpy:2
#[record]
pub struct ClaimRecord {
    pub cl_claim_no: pic!("9(6)"),
    pub cl_policy_no: ClPolicyNo,
    pub cl_loss_date: ClLossDate,
    pub cl_peril: pic!("X(4)"),
    pub cl_claimed: pic!("9(6)V99"),
    pub cl_payable: pic!("9(6)V99"),
    pub cl_route: pic!("X"),
    pub cl_claimant: pic!("X(24)"),
}

impl ClaimRecord {
    pub fn is_cl_pay_now(&self) -> bool {
        self.cl_route == "P"
    }

    pub fn set_cl_pay_now(&mut self) {
        self.cl_route.set("P");
    }

    pub fn is_cl_needs_assessor(&self) -> bool {
        self.cl_route == "A"
    }

    pub fn set_cl_needs_assessor(&mut self) {
        self.cl_route.set("A");
    }

    pub fn is_cl_nothing_due(&self) -> bool {
        self.cl_route == "N"
    }

    pub fn set_cl_nothing_due(&mut self) {
        self.cl_route.set("N");
    }
}

#[record]
pub struct ClPolicyNo {
    pub cl_plan: pic!("X"),
    pub cl_policy_digits: pic!("X(7)"),
}

impl ClPolicyNo {
    pub fn is_cl_basic_plan(&self) -> bool {
        self.cl_plan == "B"
    }

    pub fn is_cl_full_plan(&self) -> bool {
        self.cl_plan == "F"
    }
}

#[record]
pub struct ClLossDate {
    pub cl_loss_year: pic!("9(4)"),
    pub cl_loss_month: pic!("99"),
    pub cl_loss_day: pic!("99"),
}
