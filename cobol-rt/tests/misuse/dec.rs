use cobol_rt::prelude::*;

const WORD: cobol_rt::Constant = dec!(ten);
const EXPONENT: cobol_rt::Constant = dec!(1.5e3);
const TOO_LONG: cobol_rt::Constant = dec!(1234567890123456789012345678901234567.89);

fn main() {}
