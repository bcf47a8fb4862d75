//! The COBOL subprogram `TRANSFER`, as a function that works within its caller's transaction.

include!(concat!(env!("OUT_DIR"), "/transfer.rs"));

use crate::transfer::transfer::{Request, Transfer};
use cobol_rt::Decimal;
use cobol_rt::prelude::*;

/// Moves `amount` between two accounts on the database of `run`, and gives the SQLCODE that stopped it, or 0.
///
/// # Errors
/// After a run-time error in the COBOL.
pub fn pay(run: &mut Run, payer: i32, payee: i32, amount: Decimal) -> Result<i64, Stop> {
    let mut request = Request::default();
    request.payer.set(payer);
    request.payee.set(payee);
    request.amount.set(amount);
    run.call::<Transfer>(&mut [by_reference(&mut request)])?;
    Ok(request.outcome.int())
}
