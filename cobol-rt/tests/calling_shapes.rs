//! The ways of sharing storage between programs that Rust's borrows cannot express, written out by hand.

use std::thread;

use cobol_rt::MemoryConsole;
use cobol_rt::file::MemoryFiles;
use cobol_rt::prelude::*;

/// Makes a `P` here and runs it on another thread, which needs both it and its run unit to be `Send`.
/// Gives what it displayed.
fn displayed_by<P: Storage>(body: fn(&mut P, &mut Run) -> Result<(), Stop>) -> String {
    let console = MemoryConsole::default();
    let mut run = Run::new().with_console(console.clone()).with_files(MemoryFiles::new());
    let mut program = P::new(&mut run);
    thread::spawn(move || run.enter(|run| body(&mut program, run))).join().unwrap().unwrap();
    String::from_utf8(console.output()).unwrap()
}

#[test]
fn an_external_record_is_shared_by_name_and_outlives_cancel() {
    #[record]
    struct Totals {
        count: pic!("9"),
        amount: pic!("999"),
    }

    #[program("POSTER")]
    struct Poster {
        #[external("TOTALS")]
        totals: Shared<Totals>,
    }

    impl Program for Poster {
        fn enter(&mut self, run: &mut Run, _: Arguments<'_, '_>) -> Result<(), Stop> {
            run[self.totals].count += 1;
            run[self.totals].amount += 25;
            Ok(())
        }
    }

    #[program("LEDGER")]
    struct Ledger {
        #[external("TOTALS")]
        totals: Shared<pic!("X(4)")>,
    }

    let displayed = displayed_by(|ledger: &mut Ledger, run| {
        run[ledger.totals].set("0100");
        run.call::<Poster>(&mut [])?;
        run.cancel::<Poster>()?;
        run.call::<Poster>(&mut [])?;
        run.display(&run[ledger.totals]);
        Ok(())
    });
    assert_eq!(displayed, "2150\n");
}

#[test]
fn an_item_that_is_passed_twice_keeps_both_updates() {
    type Amount = pic!("99");

    #[program("BUMP")]
    struct Bump {}

    impl Program for Bump {
        const PARAMETERS: usize = 2;

        fn enter(&mut self, run: &mut Run, mut arguments: Arguments<'_, '_>) -> Result<(), Stop> {
            let (first, second): (Shared<Amount>, Shared<Amount>) = (arguments.take(run), arguments.take(run));
            run[first] += 1;
            run[second] *= 10;
            Ok(())
        }
    }

    #[program("CALLER")]
    struct Caller {
        #[value(2)]
        amount: Shared<Amount>,
    }

    let displayed = displayed_by(|caller: &mut Caller, run| {
        run.call::<Bump>(&mut [by_handle(caller.amount), by_handle(caller.amount)])?;
        run.display(run[caller.amount]);
        run.call::<Bump>(&mut [by_handle(caller.amount), by_content(run[caller.amount].as_text())])?;
        run.display(run[caller.amount]);
        Ok(())
    });
    assert_eq!(displayed, "30\n31\n");
}

#[test]
fn a_recursive_program_can_pass_its_own_storage_to_itself() {
    type Count = pic!("99");

    #[program("DESCEND", reentrant)]
    struct Descend {
        depth: Shared<Count>,
        own: Shared<Count>,
    }

    impl Program for Descend {
        const PARAMETERS: usize = 1;

        fn enter(&mut self, run: &mut Run, mut arguments: Arguments<'_, '_>) -> Result<(), Stop> {
            let given: Shared<Count> = arguments.take(run);
            run[self.depth] += 1;
            // Below the first call, these two are one item.
            run[self.own] += 1;
            run[given] += 10;
            if run[self.depth] < 3 {
                run.call::<Self>(&mut [by_handle(self.own)])?;
            }
            run.display((run[self.own], " ", run[given]));
            Ok(())
        }
    }

    #[program("STARTER")]
    struct Starter {
        count: Count,
    }

    let displayed = displayed_by(|starter: &mut Starter, run| {
        run.call::<Descend>(&mut [by_reference(starter.count.as_text_mut())])?;
        run.display(starter.count);
        Ok(())
    });
    assert_eq!(displayed, "23 23\n23 23\n23 10\n10\n");
}

#[test]
fn a_nested_program_runs_the_global_use_procedure_of_its_active_parent() {
    #[program("OUTER", reentrant, contains(Inner))]
    struct Outer {
        #[global]
        #[init(File::sequential("LEDGER", 4))]
        ledger: File,
        #[global]
        status: Shared<pic!("XX")>,
        /// Not global, so only the USE procedure can reach it.
        failures: Shared<pic!("9")>,
    }

    impl Outer {
        fn ledger_failed(&mut self, run: &mut Run) {
            run[self.failures] += 1;
            run.display(("status ", &run[self.status]));
        }
    }

    #[program("INNER")]
    struct Inner {
        #[global(Outer.ledger)]
        ledger: File,
        #[global(Outer.status)]
        status: Shared<pic!("XX")>,
    }

    impl Program for Inner {
        fn enter(&mut self, run: &mut Run, _: Arguments<'_, '_>) -> Result<(), Stop> {
            let outcome = self.ledger.open(run, Mode::Input, "ledger");
            run[self.status].set(&outcome);
            if outcome.is_err() {
                Outer::new(run).ledger_failed(run);
            }
            Ok(())
        }
    }

    let displayed = displayed_by(|outer: &mut Outer, run| {
        run.call::<Inner>(&mut [])?;
        outer.ledger.open(run, Mode::Output, "ledger")?;
        run.call::<Inner>(&mut [])?;
        run.display(("failures ", run[outer.failures]));
        Ok(())
    });
    assert_eq!(displayed, "status 35\nstatus 41\nfailures 2\n");
}
