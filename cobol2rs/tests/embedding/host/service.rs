//! What a host can rely on. It is compiled as a crate of its own.

use std::thread;

use cobol_rt::file::MemoryFiles;
use cobol_rt::prelude::*;
use cobol_rt::{Decimal, FixedClock, MemoryConsole, Moment};
use greeter::Greeter;
use ledger::Ledger;
use ledger::copybooks::posting::Posting;

mod deep {
    pub mod inside {
        include!("outer.rs");
    }

    include!("large.rs");
}

fn new_ledger() -> (Ledger, Run, MemoryFiles) {
    let files = MemoryFiles::new();
    let mut run = Run::new().with_files(files.clone());
    (Ledger::new(&mut run), run, files)
}

fn posting(payee: &str, slot: u32, cents: i64) -> Posting {
    let mut posting = Posting::default();
    posting.payee.try_set(payee).unwrap();
    posting.slot.try_set_exact(slot).unwrap();
    posting.amount.try_set_exact(Decimal::new(cents, 2)).unwrap();
    posting
}

fn balance_after(ledger: &mut Ledger, run: &mut Run, cents: i64) -> String {
    let mut posting = posting("ANY", 1, cents);
    ledger.call(run, &mut posting).unwrap();
    posting.balance.decimal().unwrap().to_string()
}

#[test]
fn two_crates_share_a_run_unit_whose_surroundings_are_all_replaced() {
    let (console, files) = (MemoryConsole::with_input("ANN\n"), MemoryFiles::new());
    files.put("notices.txt", "CLOSED\n");
    let mut run = Run::new()
        .with_console(console.clone())
        .with_clock(FixedClock(Moment::parse("1999/12/31").unwrap()))
        .with_variables([("BRANCH", "NORTH")])
        .with_files(files.clone());
    run.provide("TICKETS", |run, mut arguments| {
        let ticket: &mut pic!("999") = arguments.take(run);
        *ticket += 1;
        run.call::<Ledger>(&mut [by_reference(&mut posting("TICKET", 1, 100))])
    });
    Greeter::new(&mut run).call(&mut run).unwrap();
    run.finish().unwrap();
    assert_eq!(console.output(), b"ANN 19991231 NORTH CLOSED 021\n");
    assert_eq!(files.get("journal.txt").unwrap(), b"TICKET\n");
}

#[test]
fn checked_setters_refuse_and_change_nothing() {
    let mut posting = posting("ANN", 1, 150);
    assert!(posting.payee.try_set("ANNABEL").is_err());
    assert!(posting.slot.try_set_exact(-1).is_err());
    assert!(posting.amount.try_set_exact(1000).is_err());
    assert!(posting.amount.try_set_exact(Decimal::new(1, 3)).is_err());
    assert_eq!(format!("{posting:?}"), r#"Posting { payee: "ANN   ", slot: 1, amount: 1.50, balance: 0.00 }"#);
}

#[test]
fn records_are_serde_types() {
    let (mut ledger, mut run, _) = new_ledger();
    let mut posting = serde_json::from_str(r#"{"payee":"ANN","slot":2,"amount":-0.1}"#).unwrap();
    ledger.call(&mut run, &mut posting).unwrap();
    let json = serde_json::to_string(&ledger.counts).unwrap();
    assert_eq!(json, r#"{"begun":"1","ended":"1","slot_total":["0.00","-0.10"]}"#);
}

#[test]
fn instances_are_independent_and_move_between_threads() {
    let workers = [100, 7].map(|cents| {
        let (mut ledger, mut run, _) = new_ledger();
        balance_after(&mut ledger, &mut run, cents);
        thread::spawn(move || balance_after(&mut ledger, &mut run, cents))
    });
    assert_eq!(workers.map(|worker| worker.join().unwrap()), ["2.00", "0.14"]);
}

#[test]
fn stop_run_leaves_storage_and_files_as_they_were() {
    let (mut ledger, mut run, files) = new_ledger();
    assert!(matches!(ledger.call(&mut run, &mut posting("STOP", 1, 100)), Err(Stop::Run)));
    assert!(run.return_code == 12 && ledger.counts.begun == 1 && ledger.counts.ended == 0);
    assert!(ledger.journal.is_open());
    run.finish().unwrap();
    assert!(!ledger.journal.is_open());
    assert_eq!(files.get("journal.txt").unwrap(), b"STOP\n");
}

#[test]
fn a_fault_leaves_storage_and_files_as_they_were() {
    let (mut ledger, mut run, files) = new_ledger();
    balance_after(&mut ledger, &mut run, 100);
    let Err(Stop::Fault(fault)) = ledger.call(&mut run, &mut posting("BAD", 3, 100)) else { panic!("no fault") };
    assert_eq!(fault.message(), "subscript 3 is outside 1 to 2");
    assert!(fault.location().file().ends_with("ledger.rs"));
    assert_eq!(format!("{:?}", ledger.counts), "Counts { begun: 2, ended: 1, slot_total: [1.00, 0.00] }");
    assert_eq!(balance_after(&mut ledger, &mut run, 50), "1.50");
    run.finish().unwrap();
    assert_eq!(files.get("journal.txt").unwrap(), b"ANY\nBAD\nANY\n");
}

#[test]
fn reset_closes_files_and_forgets_all() {
    let (mut ledger, mut run, files) = new_ledger();
    balance_after(&mut ledger, &mut run, 100);
    ledger.call(&mut run, &mut posting("STOP", 1, 0)).unwrap_err();
    ledger.reset(&mut run);
    assert!(run.return_code == 0 && ledger.counts.begun == 0);
    assert_eq!(files.get("journal.txt").unwrap(), b"ANY\nSTOP\n");
    assert_eq!(balance_after(&mut ledger, &mut run, 5), "0.05");
}

#[test]
fn an_included_module_works_under_any_parent() {
    let console = MemoryConsole::default();
    let mut run = Run::new().with_console(console.clone()).with_files(MemoryFiles::new());
    let mut outer = deep::inside::outer::Outer::new(&mut run);
    for _ in 0..2 {
        outer.call(&mut run).unwrap();
        assert_eq!(console.output(), b"+00005.00\nB COMES FIRST\n");
        outer.reset(&mut run);
    }
}

#[test]
fn an_included_program_can_have_a_module_for_its_records() {
    let mut run = Run::new();
    let mut large = deep::large::Large::new(&mut run);
    large.call(&mut run).unwrap();
    assert!(large.items.item_1 == 201);
}

#[test]
fn a_closure_stands_in_for_a_translated_program() {
    let console = MemoryConsole::default();
    let mut run = Run::new().with_console(console.clone());
    run.provide("LEDGER", |run, mut arguments| {
        let posting: &mut Posting = arguments.take(run);
        posting.balance -= posting.amount;
        Ok(())
    });
    deep::inside::outer::Outer::new(&mut run).call(&mut run).unwrap();
    assert_eq!(console.output(), b"-00005.00\nB COMES FIRST\n");
}
