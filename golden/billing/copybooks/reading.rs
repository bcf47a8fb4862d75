//! The copybook `READING.cpy`.

use cobol_rt::prelude::*;

// One line of the meter reading file, which is in district order.
/// `METER-READING`, READING.cpy:2
#[record]
pub struct MeterReading {
    pub district: pic!("X(8)"),
    pub account_number: pic!("9(6)"),
    pub premises: pic!("X(20)"),
    pub tariff: pic!("X"),
    // The dials show cubic metres.
    pub previous_dial: pic!("9(5)"),
    pub current_dial: pic!("9(5)"),
    pub arrears: pic!("S9(5)V99", sign_leading, sign_separate),
}

impl MeterReading {
    pub fn is_household(&self) -> bool {
        self.tariff == "H"
    }

    pub fn is_business(&self) -> bool {
        self.tariff == "B"
    }

    pub fn is_known_tariff(&self) -> bool {
        self.tariff == "H" || self.tariff == "B"
    }
}
