//! The copybook `DATEPARM.cpy`.

use cobol_rt::prelude::*;

// THE PARAMETER OF DAYCOUNT. DATES ARE YYYYMMDD.
/// `DAYCOUNT-PARM`, DATEPARM.cpy:2
#[record]
pub struct DaycountParm {
    pub dc_basis: pic!("X"),
    pub dc_from_date: pic!("X(8)"),
    pub dc_to_date: pic!("X(8)"),
    // THE REST IS SET BY DAYCOUNT.
    pub dc_days: pic!("S9(7)", packed),
    pub dc_days_in_year: pic!("S9(3)", packed),
    pub dc_result: pic!("9"),
}

impl DaycountParm {
    pub fn is_dc_actual_365(&self) -> bool {
        self.dc_basis == "A"
    }

    pub fn set_dc_actual_365(&mut self) {
        self.dc_basis.set("A");
    }

    pub fn is_dc_thirty_360(&self) -> bool {
        self.dc_basis == "T"
    }

    pub fn is_dc_ok(&self) -> bool {
        self.dc_result == 0
    }

    pub fn set_dc_ok(&mut self) {
        self.dc_result.set(0);
    }

    pub fn is_dc_bad_date(&self) -> bool {
        self.dc_result == 1
    }

    pub fn set_dc_bad_date(&mut self) {
        self.dc_result.set(1);
    }

    pub fn is_dc_bad_basis(&self) -> bool {
        self.dc_result == 2
    }

    pub fn set_dc_bad_basis(&mut self) {
        self.dc_result.set(2);
    }
}
