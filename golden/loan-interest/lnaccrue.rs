//! The program `LNACCRUE`, from loan-interest.cob.

// LNACCRUE - MONTH-END INTEREST ACCRUAL.
//
// SORTS THE OPEN LOANS BY BRANCH AND PRODUCT, LARGEST FIRST, AND
// ACCRUES INTEREST ON EACH UP TO THE DATE ON THE CONTROL CARD.
// PRINTS THE ACCRUAL REGISTER, AND WRITES ONE LEDGER POSTING FOR
// EACH PRODUCT OF EACH BRANCH.
//
// CALLS DAYCOUNT. RETURN CODE 16 MEANS THAT THE RUN IS VOID.

use cobol_rt::prelude::*;

use crate::copybooks::dateparm::DaycountParm;
use crate::copybooks::loanrec::InLoan;
use crate::copybooks::loanrec::SrLoan;
use crate::daycount::Daycount;

/// `LEDGER-RECORD`, loan-interest.cob:46
#[record]
pub struct LedgerRecord {
    pub gl_date: pic!("9(8)"),
    pub gl_branch: pic!("9(2)"),
    pub gl_account: pic!("X(6)"),
    pub gl_amount: pic!("S9(9)V99", sign_separate),
}

/// `WS-CONTROL-CARD`, loan-interest.cob:59
#[record]
pub struct WsControlCard {
    pub cc_run_date: pic!("9(8)"),
    pub cc_base_rate: pic!("99V999"),
}

/// `WS-SWITCHES`, loan-interest.cob:63
#[record]
pub struct WsSwitches {
    #[value("N")]
    pub ws_sort_sw: pic!("X"),
}

impl WsSwitches {
    pub fn is_sort_eof(&self) -> bool {
        self.ws_sort_sw == "Y"
    }

    pub fn set_sort_eof(&mut self) {
        self.ws_sort_sw.set("Y");
    }
}

/// `WS-COUNTERS`, loan-interest.cob:67
#[record(native)]
pub struct WsCounters {
    #[value(0)]
    pub ws_read_count: pic!("9(5)"),
    #[value(0)]
    pub ws_closed_count: pic!("9(5)"),
    #[value(0)]
    pub ws_error_count: pic!("9(5)"),
    #[value(0)]
    pub ws_accrued_count: pic!("9(5)"),
}

/// `WS-WORK-FIELDS`, loan-interest.cob:73
#[record]
pub struct WsWorkFields {
    pub ws_this_branch: pic!("9(2)"),
    pub ws_this_product: pic!("X(3)"),
    pub ws_wanted_product: pic!("X(3)"),
    pub ws_error_text: pic!("X(24)"),
    pub ws_rate: pic!("S99V999", packed),
    #[value(2)]
    pub ws_penalty_rate: pic!("S99V999", packed),
    pub ws_interest: pic!("S9(7)V99", packed),
    pub ws_product_sw: pic!("X"),
}

impl WsWorkFields {
    pub fn is_product_known(&self) -> bool {
        self.ws_product_sw == "Y"
    }

    pub fn set_product_known(&mut self) {
        self.ws_product_sw.set("Y");
    }

    pub fn is_product_unknown(&self) -> bool {
        self.ws_product_sw == "N"
    }

    pub fn set_product_unknown(&mut self) {
        self.ws_product_sw.set("N");
    }
}

/// `WS-PRODUCT-TOTALS`, loan-interest.cob:85
#[record(native)]
pub struct WsProductTotals {
    pub loans: pic!("S9(5)", packed),
    pub principal: pic!("S9(9)V99", packed),
    pub interest: pic!("S9(9)V99", packed),
}

/// `WS-BRANCH-TOTALS`, loan-interest.cob:89
#[record(native)]
pub struct WsBranchTotals {
    pub loans: pic!("S9(5)", packed),
    pub principal: pic!("S9(9)V99", packed),
    pub interest: pic!("S9(9)V99", packed),
}

/// `WS-GRAND-TOTALS`, loan-interest.cob:93
#[record(native)]
pub struct WsGrandTotals {
    pub loans: pic!("S9(5)", packed),
    pub principal: pic!("S9(9)V99", packed),
    pub interest: pic!("S9(9)V99", packed),
}

// CODE, NAME, DAY COUNT BASIS, LOWEST RATE AND LEDGER ACCOUNT.
/// `WS-PRODUCT-VALUES`, loan-interest.cob:99
#[record]
pub struct WsProductValues {
    #[values(
        "CARVEHICLE     A05000410100",
        "HOMMORTGAGE    T03500410200",
        "PERPERSONAL    A07250410300",
        "TRDTRADE CREDITT04000410400"
    )]
    _rows: Table<pic!("X(27)"), 4>,
    #[redefines]
    pub ws_product_table: WsProductTable,
}

/// `WS-PRODUCT-TABLE`, loan-interest.cob:104
#[record]
pub struct WsProductTable {
    pub pt_entry: Table<PtEntry, 4>,
}

#[record]
pub struct PtEntry {
    pub pt_code: pic!("X(3)"),
    pub pt_name: pic!("X(12)"),
    pub pt_basis: pic!("X"),
    pub pt_floor_rate: pic!("99V999"),
    pub pt_account: pic!("X(6)"),
}

/// `WS-TITLE-LINE`, loan-interest.cob:114
#[record]
pub struct WsTitleLine {
    #[value("EXAMPLE SAVINGS BANK")]
    _filler: pic!("X(24)"),
    #[value("INTEREST ACCRUED TO")]
    _filler_2: pic!("X(20)"),
    pub ti_date: pic!("9999/99/99"),
    #[value("   BASE RATE")]
    _filler_3: pic!("X(13)"),
    pub ti_base_rate: pic!("Z9.999"),
}

/// `WS-BRANCH-LINE`, loan-interest.cob:121
#[record]
pub struct WsBranchLine {
    #[value("BRANCH")]
    _filler: pic!("X(7)"),
    pub bl_branch: pic!("99"),
    #[value("         LOAN         PRINCIPAL")]
    _filler_2: pic!("X(31)"),
    #[value("    RATE  DAYS      INTEREST")]
    _filler_3: pic!("X(28)"),
}

/// `WS-DETAIL-LINE`, loan-interest.cob:127
#[record]
pub struct WsDetailLine {
    #[value(SPACES)]
    _filler: pic!("XX"),
    pub dl_product: pic!("X(13)"),
    pub dl_loan_no: pic!("9(7)"),
    pub dl_principal: pic!("B(6)Z,ZZZ,ZZ9.99"),
    pub dl_rate: pic!("BBZ9.999"),
    pub dl_days: pic!("Z(5)9"),
    pub dl_interest: pic!("BBZ,ZZZ,ZZ9.99"),
    pub dl_remark: pic!("BBX(7)"),
}

/// `WS-TOTAL-LINE`, loan-interest.cob:137
#[record]
pub struct WsTotalLine {
    pub tl_caption: pic!("X(17)"),
    pub loans: pic!("ZZZZ9"),
    pub principal: pic!("BBB$$$$,$$$,$$9.99"),
    #[value(SPACES)]
    _filler: pic!("X(13)"),
    pub interest: pic!("$$$$,$$$,$$9.99"),
}

/// `LNACCRUE`, loan-interest.cob:12
#[program("LNACCRUE")]
pub struct Lnaccrue {
    #[init(File::line_sequential("CARD-FILE", size_of::<pic!("X(13)")>()))]
    pub card_file: File,

    #[init(File::line_sequential("LOAN-FILE", size_of::<InLoan>()))]
    pub loan_file: File,

    #[init(File::line_sequential("REGISTER-FILE", size_of::<pic!("X(80)")>()))]
    pub register_file: File,

    #[init(File::line_sequential("LEDGER-FILE", size_of::<LedgerRecord>()))]
    pub ledger_file: File,

    #[init(Sort::new("SORT-FILE", size_of::<SrLoan>()))]
    pub sort_file: Sort,
    pub card_record: pic!("X(13)"),
    #[value(SPACES)]
    pub in_loan: InLoan,
    #[value(SPACES)]
    pub sr_loan: SrLoan,
    pub register_record: pic!("X(80)"),
    #[value(SPACES)]
    pub ledger_record: LedgerRecord,

    pub ws_file_status: pic!("XX"),
    pub ws_action: pic!("X(20)"),
    pub ws_control_card: WsControlCard,
    pub ws_switches: WsSwitches,
    pub ws_counters: WsCounters,
    pub ws_work_fields: WsWorkFields,
    pub ws_product_totals: WsProductTotals,
    pub ws_branch_totals: WsBranchTotals,
    pub ws_grand_totals: WsGrandTotals,
    pub ws_product_values: WsProductValues,
    #[value(1)]
    pub pt_ix: pic!(index),
    pub daycount_parm: DaycountParm,
    pub ws_title_line: WsTitleLine,
    pub ws_branch_line: WsBranchLine,
    pub ws_detail_line: WsDetailLine,
    pub ws_total_line: WsTotalLine,
}

impl Lnaccrue {
    /// Runs the program. `STOP RUN` and run-time errors come back as a [`Stop`].
    pub fn call(&mut self, run: &mut Run) -> Result<(), Stop> {
        run.enter(|run| self.run(run))
    }

    pub fn is_file_ok(&self) -> bool {
        self.ws_file_status == "00"
    }

    pub fn is_file_eof(&self) -> bool {
        self.ws_file_status == "10"
    }

    /// `0010-RUN`, loan-interest.cob:146
    fn run(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.read_control_card(run)?;
        self.sort_file.begin(
            run,
            [
                SortKey::number(|record: &SrLoan| &record.sr_branch),
                SortKey::text(SrLoan::range_of(|record| &record.sr_product)),
                SortKey::number(|record: &SrLoan| &record.sr_principal).descending(),
            ],
        );
        self.select_loans(run)?;
        self.accrue_loans(run)?;
        self.sort_file.end();
        run.display(("LNACCRUE: READ     ", self.ws_counters.ws_read_count));
        run.display(("LNACCRUE: CLOSED   ", self.ws_counters.ws_closed_count));
        run.display(("LNACCRUE: IN ERROR ", self.ws_counters.ws_error_count));
        run.display(("LNACCRUE: ACCRUED  ", self.ws_counters.ws_accrued_count));
        Ok(())
    }

    /// `1000-READ-CONTROL-CARD SECTION`, loan-interest.cob:160
    fn read_control_card(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.read_card(run)?;
        self.check_card(run)
    }

    /// `1010-READ-CARD`, loan-interest.cob:161
    fn read_card(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_action.set("OPEN CONTROL CARD");
        self.ws_file_status.set(self.card_file.open(run, Mode::Input, "control.txt"));
        self.check_status(run)?;
        self.ws_action.set("READ CONTROL CARD");
        let outcome = self.card_file.read(&mut self.card_record);
        self.ws_file_status.set(&outcome);
        if outcome.is_ok() {
            self.ws_control_card.set(&self.card_record);
        }
        self.check_status(run)?;
        self.ws_action.set("CLOSE CONTROL CARD");
        self.ws_file_status.set(self.card_file.close());
        self.check_status(run)
    }

    /// `1020-CHECK-CARD`, loan-interest.cob:171
    fn check_card(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.daycount_parm.set_dc_actual_365();
        self.daycount_parm.dc_from_date.set(self.ws_control_card.cc_run_date.digits());
        self.daycount_parm.dc_to_date.set(self.ws_control_card.cc_run_date.digits());
        run.call::<Daycount>(&mut [by_reference(&mut self.daycount_parm)])?;
        if self.daycount_parm.is_dc_ok() && self.ws_control_card.cc_base_rate.is_numeric() {
            return Ok(());
        }
        run.display(("LNACCRUE: BAD CONTROL CARD ", &self.ws_control_card));
        self.abend(run)
    }

    // INPUT PROCEDURE: PASS ON THE LOANS THAT ARE OPEN AND SOUND.
    /// `2000-SELECT-LOANS SECTION`, loan-interest.cob:185
    fn select_loans(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.open_loans(run)?;
        self.read_loan(run)?;
        self.close_loans(run)
    }

    /// `2010-OPEN-LOANS`, loan-interest.cob:186
    fn open_loans(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_action.set("OPEN LOANS");
        self.ws_file_status.set(self.loan_file.open(run, Mode::Input, "loans.txt"));
        self.check_status(run)
    }

    /// `2020-READ-LOAN`, loan-interest.cob:190
    fn read_loan(&mut self, run: &mut Run) -> Result<(), Stop> {
        loop {
            self.ws_action.set("READ LOANS");
            let outcome = self.loan_file.read(&mut self.in_loan);
            self.ws_file_status.set(&outcome);
            match outcome {
                Ok(_) => {}
                Err(error) if error.is_at_end() => return Ok(()),
                Err(_) => {}
            }
            self.check_status(run)?;
            self.ws_counters.ws_read_count += 1;
            if self.in_loan.is_in_closed() {
                self.ws_counters.ws_closed_count += 1;
            } else {
                self.vet_loan(run)?;
                if self.ws_work_fields.ws_error_text == SPACES {
                    self.sr_loan.set(&self.in_loan);
                    self.sort_file.release(&self.sr_loan)?;
                } else {
                    self.ws_counters.ws_error_count += 1;
                    run.display(("LNACCRUE: LOAN ", self.in_loan.in_loan_no, " ", &self.ws_work_fields.ws_error_text));
                }
            }
        }
    }

    /// `2090-CLOSE-LOANS`, loan-interest.cob:206
    fn close_loans(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_action.set("CLOSE LOANS");
        self.ws_file_status.set(self.loan_file.close());
        self.check_status(run)
    }

    /// `2100-VET-LOAN SECTION`, loan-interest.cob:213
    fn vet_loan(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_work_fields.ws_error_text.set(SPACES);
        if !self.in_loan.in_principal.is_numeric() || !self.in_loan.in_margin.is_numeric() {
            self.ws_work_fields.ws_error_text.set("HAS A DAMAGED AMOUNT");
            return Ok(());
        }
        self.ws_work_fields.ws_wanted_product.set(&self.in_loan.in_product);
        self.find_product();
        if self.ws_work_fields.is_product_unknown() {
            self.ws_work_fields.ws_error_text.set("HAS AN UNKNOWN PRODUCT");
            return Ok(());
        }
        self.vet_date(run)
    }

    /// `2120-VET-DATE`, loan-interest.cob:224
    fn vet_date(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.daycount_parm.dc_basis.set(&self.ws_product_values.ws_product_table().pt_entry[self.pt_ix].pt_basis);
        self.daycount_parm.dc_from_date.set(self.in_loan.in_accrued_to.digits());
        run.call::<Daycount>(&mut [by_reference(&mut self.daycount_parm)])?;
        if !self.daycount_parm.is_dc_ok() {
            self.ws_work_fields.ws_error_text.set("HAS AN IMPOSSIBLE DATE");
            return Ok(());
        }
        if self.daycount_parm.dc_days < 0 {
            self.ws_work_fields.ws_error_text.set("IS ACCRUED IN ADVANCE");
        }
        Ok(())
    }

    // OUTPUT PROCEDURE: CONTROL BREAKS ON BRANCH AND PRODUCT.
    /// `3000-ACCRUE-LOANS SECTION`, loan-interest.cob:239
    fn accrue_loans(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.open_outputs(run)?;
        self.all_branches(run)?;
        self.close_outputs(run)
    }

    /// `3010-OPEN-OUTPUTS`, loan-interest.cob:240
    fn open_outputs(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_action.set("OPEN REGISTER");
        self.ws_file_status.set(self.register_file.open(run, Mode::Output, "register.txt"));
        self.check_status(run)?;
        self.ws_action.set("OPEN LEDGER");
        self.ws_file_status.set(self.ledger_file.open(run, Mode::Output, "ledger.txt"));
        self.check_status(run)?;
        self.ws_title_line.ti_date.set(self.ws_control_card.cc_run_date);
        self.ws_title_line.ti_base_rate.set(self.ws_control_card.cc_base_rate);
        self.register_record.set(&self.ws_title_line);
        self.print(run)?;
        self.ws_grand_totals.initialize();
        Ok(())
    }

    /// `3020-ALL-BRANCHES`, loan-interest.cob:252
    fn all_branches(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.return_loan()?;
        while !self.ws_switches.is_sort_eof() {
            self.one_branch(run)?;
        }
        self.register_record.set(SPACES);
        self.print(run)?;
        self.ws_total_line.tl_caption.set("WHOLE BANK");
        self.ws_total_line.loans.set(self.ws_grand_totals.loans);
        self.ws_total_line.principal.set(self.ws_grand_totals.principal);
        self.ws_total_line.interest.set(self.ws_grand_totals.interest);
        self.register_record.set(&self.ws_total_line);
        self.print(run)
    }

    /// `3090-CLOSE-OUTPUTS`, loan-interest.cob:261
    fn close_outputs(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_action.set("CLOSE REGISTER");
        self.ws_file_status.set(self.register_file.close());
        self.check_status(run)?;
        self.ws_action.set("CLOSE LEDGER");
        self.ws_file_status.set(self.ledger_file.close());
        self.check_status(run)
    }

    /// `3100-ONE-BRANCH SECTION`, loan-interest.cob:271
    fn one_branch(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.start_branch(run)?;
        self.end_branch(run)
    }

    /// `3110-START-BRANCH`, loan-interest.cob:272
    fn start_branch(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_work_fields.ws_this_branch.set(self.sr_loan.sr_branch);
        self.ws_branch_line.bl_branch.set(self.sr_loan.sr_branch);
        self.ws_branch_totals.initialize();
        self.register_record.set(SPACES);
        self.print(run)?;
        self.register_record.set(&self.ws_branch_line);
        self.print(run)?;
        while !self.ws_switches.is_sort_eof() && self.sr_loan.sr_branch == self.ws_work_fields.ws_this_branch {
            self.one_product(run)?;
        }
        Ok(())
    }

    /// `3120-END-BRANCH`, loan-interest.cob:281
    fn end_branch(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_total_line.tl_caption.set("BRANCH TOTAL");
        self.ws_total_line.loans.set(self.ws_branch_totals.loans);
        self.ws_total_line.principal.set(self.ws_branch_totals.principal);
        self.ws_total_line.interest.set(self.ws_branch_totals.interest);
        self.register_record.set(&self.ws_total_line);
        self.print(run)?;
        self.ws_grand_totals.loans += self.ws_branch_totals.loans;
        self.ws_grand_totals.principal += self.ws_branch_totals.principal;
        self.ws_grand_totals.interest += self.ws_branch_totals.interest;
        Ok(())
    }

    /// `3200-ONE-PRODUCT SECTION`, loan-interest.cob:290
    fn one_product(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.start_product();
        self.next_loan(run)?;
        self.end_product(run)
    }

    /// `3210-START-PRODUCT`, loan-interest.cob:291
    fn start_product(&mut self) {
        self.ws_work_fields.ws_this_product.set(&self.sr_loan.sr_product);
        self.ws_work_fields.ws_wanted_product.set(&self.sr_loan.sr_product);
        self.find_product();
        self.ws_product_totals.initialize();
        self.ws_detail_line.dl_product.set(&self.ws_product_values.ws_product_table().pt_entry[self.pt_ix].pt_name);
    }

    /// `3220-NEXT-LOAN`, loan-interest.cob:296
    fn next_loan(&mut self, run: &mut Run) -> Result<(), Stop> {
        loop {
            self.accrue_one_loan(run)?;
            // THE PRODUCT IS NAMED ON ITS FIRST LINE ONLY.
            self.ws_detail_line.dl_product.set(SPACES);
            self.return_loan()?;
            if self.ws_switches.is_sort_eof()
                || self.sr_loan.sr_branch != self.ws_work_fields.ws_this_branch
                || self.sr_loan.sr_product != self.ws_work_fields.ws_this_product
            {
                return Ok(());
            }
        }
    }

    /// `3230-END-PRODUCT`, loan-interest.cob:307
    fn end_product(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_total_line.tl_caption.set("  PRODUCT TOTAL");
        self.ws_total_line.loans.set(self.ws_product_totals.loans);
        self.ws_total_line.principal.set(self.ws_product_totals.principal);
        self.ws_total_line.interest.set(self.ws_product_totals.interest);
        self.register_record.set(&self.ws_total_line);
        self.print(run)?;
        self.ws_branch_totals.loans += self.ws_product_totals.loans;
        self.ws_branch_totals.principal += self.ws_product_totals.principal;
        self.ws_branch_totals.interest += self.ws_product_totals.interest;
        // THE LEDGER REFUSES A POSTING OF NOTHING.
        if self.ws_product_totals.interest == 0 {
            return Ok(());
        }
        self.ledger_record.gl_date.set(self.ws_control_card.cc_run_date);
        self.ledger_record.gl_branch.set(self.ws_work_fields.ws_this_branch);
        self.ledger_record.gl_account.set(&self.ws_product_values.ws_product_table().pt_entry[self.pt_ix].pt_account);
        // INCOME IS A CREDIT, WHICH THE LEDGER HOLDS AS NEGATIVE.
        self.ledger_record.gl_amount.set(-self.ws_product_totals.interest);
        self.ws_action.set("WRITE LEDGER");
        self.ws_file_status.set(self.ledger_file.write(&self.ledger_record));
        self.check_status(run)
    }

    /// `3300-ACCRUE-ONE-LOAN SECTION`, loan-interest.cob:327
    fn accrue_one_loan(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.set_rate();
        self.accrue(run)?;
        self.print_loan(run)
    }

    /// `3310-SET-RATE`, loan-interest.cob:328
    fn set_rate(&mut self) {
        self.ws_work_fields.ws_rate.set(self.ws_control_card.cc_base_rate + self.sr_loan.sr_margin);
        self.ws_detail_line.dl_remark.set(SPACES);
        if self.ws_work_fields.ws_rate < self.ws_product_values.ws_product_table().pt_entry[self.pt_ix].pt_floor_rate {
            self.ws_work_fields
                .ws_rate
                .set(self.ws_product_values.ws_product_table().pt_entry[self.pt_ix].pt_floor_rate);
            self.ws_detail_line.dl_remark.set("FLOOR");
        }
        if self.sr_loan.is_sr_in_arrears() {
            self.ws_work_fields.ws_rate += self.ws_work_fields.ws_penalty_rate;
            self.ws_detail_line.dl_remark.set("PENALTY");
        }
    }

    /// `3320-ACCRUE`, loan-interest.cob:337
    fn accrue(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.daycount_parm.dc_basis.set(&self.ws_product_values.ws_product_table().pt_entry[self.pt_ix].pt_basis);
        self.daycount_parm.dc_from_date.set(self.sr_loan.sr_accrued_to.digits());
        run.call::<Daycount>(&mut [by_reference(&mut self.daycount_parm)])?;
        if self
            .ws_work_fields
            .ws_interest
            .try_set_rounded(
                self.sr_loan.sr_principal * self.ws_work_fields.ws_rate * self.daycount_parm.dc_days
                    / (100 * self.daycount_parm.dc_days_in_year),
            )
            .is_err()
        {
            run.display(("LNACCRUE: OVERFLOW ON LOAN ", self.sr_loan.sr_loan_no));
            self.abend(run)?;
        }
        self.ws_counters.ws_accrued_count += 1;
        self.ws_product_totals.loans += 1;
        self.ws_product_totals.principal += self.sr_loan.sr_principal;
        self.ws_product_totals.interest += self.ws_work_fields.ws_interest;
        Ok(())
    }

    /// `3330-PRINT-LOAN`, loan-interest.cob:350
    fn print_loan(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_detail_line.dl_loan_no.set(self.sr_loan.sr_loan_no);
        self.ws_detail_line.dl_principal.set(self.sr_loan.sr_principal);
        self.ws_detail_line.dl_rate.set(self.ws_work_fields.ws_rate);
        self.ws_detail_line.dl_days.set(self.daycount_parm.dc_days);
        self.ws_detail_line.dl_interest.set(self.ws_work_fields.ws_interest);
        self.register_record.set(&self.ws_detail_line);
        self.print(run)
    }

    /// `3400-RETURN-LOAN SECTION`, loan-interest.cob:361
    fn return_loan(&mut self) -> Result<(), Stop> {
        match self.sort_file.next(&mut self.sr_loan) {
            Ok(_) => {}
            Err(error) if error.is_at_end() => self.ws_switches.set_sort_eof(),
            Err(error) => return Err(error.into()),
        }
        Ok(())
    }

    // POINT PT-IX AT WS-WANTED-PRODUCT.
    /// `7000-FIND-PRODUCT SECTION`, loan-interest.cob:367
    fn find_product(&mut self) {
        self.pt_ix.set(1);
        loop {
            if self.pt_ix > self.ws_product_values.ws_product_table().pt_entry.capacity() {
                self.ws_work_fields.set_product_unknown();
                break;
            }
            if self.ws_product_values.ws_product_table().pt_entry[self.pt_ix].pt_code
                == self.ws_work_fields.ws_wanted_product
            {
                self.ws_work_fields.set_product_known();
                break;
            }
            self.pt_ix += 1;
        }
    }

    /// `8000-PRINT SECTION`, loan-interest.cob:376
    fn print(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_action.set("WRITE REGISTER");
        self.ws_file_status.set(self.register_file.write(&self.register_record));
        self.check_status(run)
    }

    /// `9000-CHECK-STATUS SECTION`, loan-interest.cob:382
    fn check_status(&mut self, run: &mut Run) -> Result<(), Stop> {
        if self.is_file_ok() {
            return Ok(());
        }
        run.display(("LNACCRUE: ", &self.ws_action, " FAILED WITH STATUS ", &self.ws_file_status));
        self.abend(run)
    }

    /// `9900-ABEND SECTION`, loan-interest.cob:392
    fn abend(&mut self, run: &mut Run) -> Result<(), Stop> {
        run.return_code.set(16);
        Err(Stop::Run)
    }
}

impl Program for Lnaccrue {
    fn enter(&mut self, run: &mut Run, _: Arguments) -> Result<(), Stop> {
        self.call(run)
    }
}
