//! The program `STKUPDT`, from master-update.cob.

// STKUPDT - NIGHTLY UPDATE OF THE STOCK MASTER.
//
// APPLIES THE DAY'S TRANSACTIONS TO THE INDEXED MASTER, WHICH IS
// CREATED IF IT IS MISSING. THE AUDIT REPORT SHOWS WHAT BECAME OF
// EACH TRANSACTION, AND THEN VALUES THE STOCK BY SUPPLIER.
//
// RETURN CODE 16 MEANS THAT A FILE FAILED.

use cobol_rt::prelude::*;

use crate::copybooks::stockrec::StockRecord;
use crate::copybooks::stocktrn::StockTransaction;

/// `WS-FILE-STATUSES`, master-update.cob:41
#[record]
pub struct WsFileStatuses {
    pub ws_master_status: pic!("XX"),
    pub ws_trans_status: pic!("XX"),
    pub ws_audit_status: pic!("XX"),
}

impl WsFileStatuses {
    // 02 ONLY SAYS THAT THE SUPPLIER HAS OTHER PARTS TOO.
    pub fn is_master_ok(&self) -> bool {
        self.ws_master_status == "00" || self.ws_master_status == "02"
    }

    pub fn is_master_created(&self) -> bool {
        self.ws_master_status == "05"
    }

    pub fn is_master_eof(&self) -> bool {
        self.ws_master_status == "10"
    }

    pub fn is_master_duplicate(&self) -> bool {
        self.ws_master_status == "22"
    }

    pub fn is_master_not_found(&self) -> bool {
        self.ws_master_status == "23"
    }

    pub fn is_trans_ok(&self) -> bool {
        self.ws_trans_status == "00"
    }

    pub fn is_trans_eof(&self) -> bool {
        self.ws_trans_status == "10"
    }

    pub fn is_audit_ok(&self) -> bool {
        self.ws_audit_status == "00"
    }
}

/// `WS-ABEND-AREA`, master-update.cob:55
#[record]
pub struct WsAbendArea {
    pub ws_abend_action: pic!("X(20)"),
    pub ws_abend_status: pic!("XX"),
}

/// `WS-COUNTERS`, master-update.cob:59
#[record(native)]
pub struct WsCounters {
    #[value(0)]
    pub ws_read_count: pic!("S9(5)", packed),
    #[value(0)]
    pub ws_applied_count: pic!("S9(5)", packed),
    #[value(0)]
    pub ws_reject_count: pic!("S9(5)", packed),
    #[value(0)]
    pub ws_page_count: pic!("S9(3)", packed),
    #[value(99)]
    pub ws_line_count: pic!("S9(3)", packed),
}

impl WsCounters {
    pub fn is_page_full(&self) -> bool {
        matches!(self.ws_line_count.integer(), 20..=99)
    }

    pub fn set_page_full(&mut self) {
        self.ws_line_count.set(20);
    }
}

/// `WS-WORK-FIELDS`, master-update.cob:67
#[record(native)]
pub struct WsWorkFields {
    pub ws_reason: pic!("S9(4)", binary),
    pub ws_prev_supplier: pic!("X(4)"),
    pub ws_part_value: pic!("S9(7)V99", packed),
    #[value(0)]
    pub ws_supplier_value: pic!("S9(9)V99", packed),
    #[value(0)]
    pub ws_stock_value: pic!("S9(9)V99", packed),
    pub ws_edited_count: pic!("ZZ,ZZ9"),
    pub ws_print_line: pic!("X(80)"),
    pub ws_column_heads: pic!("X(80)"),
}

impl WsWorkFields {
    pub fn is_trans_accepted(&self) -> bool {
        self.ws_reason == 0
    }
}

// WHY A TRANSACTION WAS REJECTED, BY WS-REASON.
/// `WS-REASON-VALUES`, master-update.cob:79
#[record]
pub struct WsReasonValues {
    #[values(
        "UNKNOWN TRANSACTION CODE",
        "FIELD IS NOT NUMERIC",
        "PART IS ALREADY ON FILE",
        "PART IS NOT ON FILE",
        "PART IS FROZEN",
        "NOT ENOUGH STOCK",
        "PART STILL HAS STOCK",
        "QUANTITY TOO LARGE"
    )]
    _rows: Table<pic!("X(26)"), 8>,
    #[redefines]
    pub ws_reason_table: WsReasonTable,
}

/// `WS-REASON-TABLE`, master-update.cob:88
#[record]
pub struct WsReasonTable {
    pub ws_reason_text: Table<pic!("X(26)"), 8>,
}

/// `WS-PAGE-HEAD`, master-update.cob:91
#[record]
pub struct WsPageHead {
    #[value("EXAMPLE PARTS SUPPLY")]
    _filler: pic!("X(28)"),
    pub ph_title: pic!("X(34)"),
    #[value("PAGE")]
    _filler_2: pic!("X(5)"),
    pub ph_page: pic!("ZZ9"),
}

/// `WS-AUDIT-LINE`, master-update.cob:97
#[record]
pub struct WsAuditLine {
    pub al_code: pic!("XBBBB"),
    pub al_part_no: pic!("X(8)"),
    pub al_date: pic!("9999/99/99"),
    pub al_balances: AlBalances,
    #[value(SPACES)]
    _filler: pic!("XX"),
    pub al_result: pic!("X(26)"),
}

#[record]
pub struct AlBalances {
    pub al_on_hand: pic!("BBZZZ,ZZ9"),
    pub al_cost: pic!("BBZZ,ZZ9.9999"),
}

/// `WS-VALUE-LINE`, master-update.cob:107
#[record]
pub struct WsValueLine {
    pub vl_supplier: pic!("X(6)"),
    pub vl_part_no: pic!("X(8)"),
    pub vl_description: pic!("X(21)"),
    pub vl_on_hand: pic!("ZZZ,ZZ9"),
    pub vl_value: pic!("BBZZZ,ZZZ,ZZ9.99"),
    #[value(SPACES)]
    _filler: pic!("XX"),
    pub vl_remark: pic!("X(7)"),
}

/// `WS-TOTAL-LINE`, master-update.cob:116
#[record]
pub struct WsTotalLine {
    #[value(SPACES)]
    _filler: pic!("X(14)"),
    pub tl_caption: pic!("X(30)"),
    pub tl_value: pic!("***,***,**9.99"),
}

/// `STKUPDT`, master-update.cob:11
#[program("STKUPDT")]
pub struct Stkupdt {
    #[init(describe_stock_master())]
    pub stock_master: File,

    #[init(File::line_sequential("TRANS-FILE", size_of::<StockTransaction>()))]
    pub trans_file: File,

    #[init(File::line_sequential("AUDIT-FILE", size_of::<pic!("X(80)")>()))]
    pub audit_file: File,
    #[value(SPACES)]
    pub stock_record: StockRecord,
    #[value(SPACES)]
    pub stock_transaction: StockTransaction,
    pub audit_record: pic!("X(80)"),
    pub ws_file_statuses: WsFileStatuses,
    pub ws_abend_area: WsAbendArea,
    pub ws_counters: WsCounters,
    pub ws_work_fields: WsWorkFields,
    pub ws_reason_values: WsReasonValues,
    pub ws_page_head: WsPageHead,
    pub ws_audit_line: WsAuditLine,
    pub ws_value_line: WsValueLine,
    pub ws_total_line: WsTotalLine,
}

fn describe_stock_master() -> File {
    File::indexed("STOCK-MASTER", size_of::<StockRecord>())
        .optional()
        .access(Access::Dynamic)
        .key(Key::new(StockRecord::range_of(|record| &record.sm_part_no)))
        .key(Key::new(StockRecord::range_of(|record| &record.sm_supplier)).with_duplicates())
}

impl Stkupdt {
    /// Runs the program. `STOP RUN` and run-time errors come back as a [`Stop`].
    pub fn call(&mut self, run: &mut Run) -> Result<(), Stop> {
        run.enter(|run| self.mainline(run))
    }

    /// `0000-MAINLINE`, master-update.cob:122
    fn mainline(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.open_files(run)?;
        self.update_master_through_read_trans(run)?;
        self.value_stock(run)?;
        self.close_files(run)
    }

    /// `1000-OPEN-FILES`, master-update.cob:129
    fn open_files(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_file_statuses.ws_trans_status.set(self.trans_file.open(run, Mode::Input, "transactions.txt"));
        if !self.ws_file_statuses.is_trans_ok() {
            self.ws_abend_area.ws_abend_action.set("OPEN TRANSACTIONS");
            self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_trans_status);
            self.abend(run)?;
        }
        self.ws_file_statuses.ws_audit_status.set(self.audit_file.open(run, Mode::Output, "audit.txt"));
        if !self.ws_file_statuses.is_audit_ok() {
            self.ws_abend_area.ws_abend_action.set("OPEN AUDIT");
            self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_audit_status);
            self.abend(run)?;
        }
        self.ws_file_statuses.ws_master_status.set(self.stock_master.open(run, Mode::InputOutput, "stock.idx"));
        if self.ws_file_statuses.is_master_created() {
            run.display("STKUPDT: STARTING A NEW MASTER");
            return Ok(());
        }
        if !self.ws_file_statuses.is_master_ok() {
            self.ws_abend_area.ws_abend_action.set("OPEN MASTER");
            self.master_failed(run)?;
        }
        Ok(())
    }

    /// `2000-UPDATE-MASTER` through `2000-EXIT`, master-update.cob:153
    fn update_master_through_read_trans(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.update_master();
        self.read_trans(run)
    }

    // APPLY EACH TRANSACTION, AND PRINT ONE AUDIT LINE FOR IT.
    /// `2000-UPDATE-MASTER`, master-update.cob:153
    fn update_master(&mut self) {
        self.ws_page_head.ph_title.set("STOCK MASTER AUDIT");
        self.ws_work_fields.ws_column_heads.set("CODE PART    DATE        ON HAND    UNIT COST  RESULT");
    }

    /// `2010-READ-TRANS`, master-update.cob:157
    fn read_trans(&mut self, run: &mut Run) -> Result<(), Stop> {
        loop {
            self.ws_file_statuses.ws_trans_status.set(self.trans_file.read(&mut self.stock_transaction));
            if self.ws_file_statuses.is_trans_eof() {
                return Ok(());
            }
            if !self.ws_file_statuses.is_trans_ok() {
                self.ws_abend_area.ws_abend_action.set("READ TRANSACTIONS");
                self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_trans_status);
                self.abend(run)?;
            }
            self.ws_counters.ws_read_count += 1;
            self.ws_work_fields.ws_reason.set(0);
            self.apply_trans(run)?;
            self.audit_trans(run)?;
        }
    }

    /// `2100-APPLY-TRANS`, master-update.cob:173
    fn apply_trans(&mut self, run: &mut Run) -> Result<(), Stop> {
        if !self.stock_transaction.is_tr_code_valid() {
            self.ws_work_fields.ws_reason.set(1);
            return Ok(());
        }
        if self.stock_transaction.is_tr_add() {
            return self.add_part(run);
        }

        // EVERYTHING ELSE NEEDS THE PART TO BE THERE.
        self.stock_record.sm_part_no.set(&self.stock_transaction.tr_part_no);
        self.ws_file_statuses.ws_master_status.set(
            self.stock_master.read_by_key(&mut self.stock_record, StockRecord::range_of(|record| &record.sm_part_no)),
        );
        if self.ws_file_statuses.is_master_not_found() {
            self.ws_work_fields.ws_reason.set(4);
            return Ok(());
        }
        if !self.ws_file_statuses.is_master_ok() {
            self.ws_abend_area.ws_abend_action.set("READ MASTER");
            self.master_failed(run)?;
        }

        if self.stock_transaction.is_tr_delete() {
            return self.delete_part(run);
        }
        if self.stock_transaction.is_tr_change() {
            self.change_part();
        } else {
            self.move_stock();
        }
        if !self.ws_work_fields.is_trans_accepted() {
            return Ok(());
        }

        self.ws_file_statuses.ws_master_status.set(self.stock_master.rewrite(&self.stock_record));
        if !self.ws_file_statuses.is_master_ok() {
            self.ws_abend_area.ws_abend_action.set("REWRITE MASTER");
            self.master_failed(run)?;
        }
        Ok(())
    }

    /// `2200-ADD-PART`, master-update.cob:208
    fn add_part(&mut self, run: &mut Run) -> Result<(), Stop> {
        if !self.stock_transaction.tr_details().tr_reorder_level.is_numeric() {
            self.ws_work_fields.ws_reason.set(2);
            return Ok(());
        }
        self.stock_record.set(SPACES);
        self.stock_record.sm_part_no.set(&self.stock_transaction.tr_part_no);
        self.stock_record.sm_supplier.set(&self.stock_transaction.tr_details().tr_supplier);
        self.stock_record.sm_description.set(&self.stock_transaction.tr_details().tr_description);
        self.stock_record.sm_reorder_level.set(self.stock_transaction.tr_details().tr_reorder_level);
        self.stock_record.sm_last_moved.set(self.stock_transaction.tr_date);
        self.stock_record.sm_on_hand.set(0);
        self.stock_record.sm_average_cost.set(0);
        self.stock_record.set_sm_active();
        self.ws_file_statuses.ws_master_status.set(self.stock_master.write(&self.stock_record));
        if self.ws_file_statuses.is_master_duplicate() {
            self.ws_work_fields.ws_reason.set(3);
            return Ok(());
        }
        if !self.ws_file_statuses.is_master_ok() {
            self.ws_abend_area.ws_abend_action.set("WRITE MASTER");
            self.master_failed(run)?;
        }
        Ok(())
    }

    /// `2300-DELETE-PART`, master-update.cob:230
    fn delete_part(&mut self, run: &mut Run) -> Result<(), Stop> {
        if self.stock_record.sm_on_hand != 0 {
            self.ws_work_fields.ws_reason.set(7);
            return Ok(());
        }
        self.ws_file_statuses.ws_master_status.set(self.stock_master.delete(&self.stock_record));
        if !self.ws_file_statuses.is_master_ok() {
            self.ws_abend_area.ws_abend_action.set("DELETE MASTER");
            self.master_failed(run)?;
        }
        Ok(())
    }

    // A FIELD THAT IS LEFT BLANK KEEPS ITS VALUE.
    /// `2400-CHANGE-PART`, master-update.cob:242
    fn change_part(&mut self) {
        if self.stock_transaction.tr_details().tr_supplier != SPACES {
            self.stock_record.sm_supplier.set(&self.stock_transaction.tr_details().tr_supplier);
        }
        if self.stock_transaction.tr_details().tr_description != SPACES {
            self.stock_record.sm_description.set(&self.stock_transaction.tr_details().tr_description);
        }
        if self.stock_transaction.tr_details().tr_reorder_level.is_numeric() {
            self.stock_record.sm_reorder_level.set(self.stock_transaction.tr_details().tr_reorder_level);
        }
        if self.stock_transaction.tr_details().tr_state == "A" || self.stock_transaction.tr_details().tr_state == "F" {
            self.stock_record.sm_state.set(&self.stock_transaction.tr_details().tr_state);
        }
    }

    /// `2500-MOVE-STOCK`, master-update.cob:254
    fn move_stock(&mut self) {
        if self.stock_record.is_sm_frozen() {
            self.ws_work_fields.ws_reason.set(5);
            return;
        }
        if !self.stock_transaction.tr_movement().tr_quantity.is_numeric() {
            self.ws_work_fields.ws_reason.set(2);
            return;
        }
        self.stock_record.sm_last_moved.set(self.stock_transaction.tr_date);
        if self.stock_transaction.is_tr_receipt() {
            return self.receive();
        }
        self.issue();
    }

    /// `2510-ISSUE`, master-update.cob:264
    fn issue(&mut self) {
        if self.stock_transaction.tr_movement().tr_quantity > self.stock_record.sm_on_hand {
            self.ws_work_fields.ws_reason.set(6);
        } else {
            self.stock_record.sm_on_hand -= self.stock_transaction.tr_movement().tr_quantity;
        }
    }

    /// `2520-RECEIVE`, master-update.cob:270
    fn receive(&mut self) {
        if !self.stock_transaction.tr_movement().tr_unit_cost.is_numeric() {
            self.ws_work_fields.ws_reason.set(2);
            return;
        }
        // STOCK IS CARRIED AT ITS WEIGHTED AVERAGE COST.
        self.stock_record.sm_average_cost.set_rounded(
            (self.stock_record.sm_on_hand * self.stock_record.sm_average_cost
                + self.stock_transaction.tr_movement().tr_quantity * self.stock_transaction.tr_movement().tr_unit_cost)
                / (self.stock_record.sm_on_hand + self.stock_transaction.tr_movement().tr_quantity),
        );
        if self
            .stock_record
            .sm_on_hand
            .try_set(self.stock_record.sm_on_hand + self.stock_transaction.tr_movement().tr_quantity)
            .is_err()
        {
            self.ws_work_fields.ws_reason.set(8);
        }
    }

    /// `2900-AUDIT-TRANS`, master-update.cob:284
    fn audit_trans(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_audit_line.al_code.set(&self.stock_transaction.tr_code);
        self.ws_audit_line.al_part_no.set(&self.stock_transaction.tr_part_no);
        self.ws_audit_line.al_date.set(self.stock_transaction.tr_date);
        if self.ws_work_fields.is_trans_accepted() {
            self.ws_counters.ws_applied_count += 1;
            self.ws_audit_line.al_balances.al_on_hand.set(self.stock_record.sm_on_hand);
            self.ws_audit_line.al_balances.al_cost.set(self.stock_record.sm_average_cost);
            self.ws_audit_line.al_result.set("APPLIED");
        } else {
            self.ws_counters.ws_reject_count += 1;
            self.ws_audit_line.al_balances.set(SPACES);
            self.ws_audit_line
                .al_result
                .set(&self.ws_reason_values.ws_reason_table().ws_reason_text[self.ws_work_fields.ws_reason]);
        }
        self.ws_work_fields.ws_print_line.set(&self.ws_audit_line);
        self.print_line_through_print_detail(run)
    }

    // LIST THE UPDATED MASTER IN THE ORDER OF ITS ALTERNATE KEY.
    /// `3000-VALUE-STOCK`, master-update.cob:305
    fn value_stock(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_page_head.ph_title.set("STOCK VALUATION BY SUPPLIER");
        self.ws_work_fields.ws_column_heads.set("SUPP  PART    DESCRIPTION          ON HAND           VALUE");
        self.ws_counters.set_page_full();
        self.stock_record.sm_supplier.set(LOW_VALUES);
        self.ws_work_fields.ws_prev_supplier.set(LOW_VALUES);
        self.ws_file_statuses.ws_master_status.set(self.stock_master.start(
            &self.stock_record,
            Relation::GreaterOrEqual,
            StockRecord::range_of(|record| &record.sm_supplier),
        ));
        if self.ws_file_statuses.is_master_not_found() {
            return Ok(());
        }
        if !self.ws_file_statuses.is_master_ok() {
            self.ws_abend_area.ws_abend_action.set("START MASTER");
            self.master_failed(run)?;
        }
        self.next_part(run)?;
        self.grand_total(run)
    }

    /// `3010-NEXT-PART`, master-update.cob:317
    fn next_part(&mut self, run: &mut Run) -> Result<(), Stop> {
        loop {
            self.ws_file_statuses.ws_master_status.set(self.stock_master.read(&mut self.stock_record));
            if self.ws_file_statuses.is_master_eof() {
                return Ok(());
            }
            if !self.ws_file_statuses.is_master_ok() {
                self.ws_abend_area.ws_abend_action.set("READ NEXT MASTER");
                self.master_failed(run)?;
            }
            if self.ws_work_fields.ws_prev_supplier != self.stock_record.sm_supplier
                && self.ws_work_fields.ws_prev_supplier != LOW_VALUES
            {
                self.supplier_total(run)?;
            }
            self.ws_work_fields.ws_prev_supplier.set(&self.stock_record.sm_supplier);
            self.list_part(run)?;
        }
    }

    /// `3020-GRAND-TOTAL`, master-update.cob:329
    fn grand_total(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.supplier_total(run)?;
        self.ws_total_line.tl_caption.set("ALL STOCK");
        self.ws_total_line.tl_value.set(self.ws_work_fields.ws_stock_value);
        self.ws_work_fields.ws_print_line.set(&self.ws_total_line);
        self.print_line_through_print_detail(run)
    }

    /// `3100-LIST-PART`, master-update.cob:338
    fn list_part(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_work_fields.ws_part_value.set_rounded(self.stock_record.sm_on_hand * self.stock_record.sm_average_cost);
        self.ws_work_fields.ws_supplier_value += self.ws_work_fields.ws_part_value;
        self.ws_work_fields.ws_stock_value += self.ws_work_fields.ws_part_value;
        self.ws_value_line.vl_supplier.set(&self.stock_record.sm_supplier);
        self.ws_value_line.vl_part_no.set(&self.stock_record.sm_part_no);
        self.ws_value_line.vl_description.set(&self.stock_record.sm_description);
        self.ws_value_line.vl_on_hand.set(self.stock_record.sm_on_hand);
        self.ws_value_line.vl_value.set(self.ws_work_fields.ws_part_value);
        if self.stock_record.is_sm_frozen() {
            self.ws_value_line.vl_remark.set("FROZEN");
        } else if self.stock_record.sm_on_hand < self.stock_record.sm_reorder_level {
            self.ws_value_line.vl_remark.set("REORDER");
        } else {
            self.ws_value_line.vl_remark.set(SPACES);
        }
        self.ws_work_fields.ws_print_line.set(&self.ws_value_line);
        self.print_line_through_print_detail(run)
    }

    /// `3200-SUPPLIER-TOTAL`, master-update.cob:359
    fn supplier_total(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_total_line.tl_caption.set("SUPPLIER TOTAL");
        self.ws_total_line.tl_value.set(self.ws_work_fields.ws_supplier_value);
        self.ws_work_fields.ws_print_line.set(&self.ws_total_line);
        self.print_line_through_print_detail(run)?;
        self.ws_work_fields.ws_supplier_value.set(0);
        Ok(())
    }

    /// `4000-CLOSE-FILES`, master-update.cob:368
    fn close_files(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_file_statuses.ws_master_status.set(self.stock_master.close());
        if !self.ws_file_statuses.is_master_ok() {
            self.ws_abend_area.ws_abend_action.set("CLOSE MASTER");
            self.master_failed(run)?;
        }
        self.ws_file_statuses.ws_trans_status.set(self.trans_file.close());
        self.ws_file_statuses.ws_audit_status.set(self.audit_file.close());
        if !self.ws_file_statuses.is_audit_ok() {
            self.ws_abend_area.ws_abend_action.set("CLOSE AUDIT");
            self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_audit_status);
            self.abend(run)?;
        }
        self.ws_work_fields.ws_edited_count.set(self.ws_counters.ws_read_count);
        run.display(("STKUPDT: READ     ", &self.ws_work_fields.ws_edited_count));
        self.ws_work_fields.ws_edited_count.set(self.ws_counters.ws_applied_count);
        run.display(("STKUPDT: APPLIED  ", &self.ws_work_fields.ws_edited_count));
        self.ws_work_fields.ws_edited_count.set(self.ws_counters.ws_reject_count);
        run.display(("STKUPDT: REJECTED ", &self.ws_work_fields.ws_edited_count));
        Ok(())
    }

    // PRINT WS-PRINT-LINE, UNDER NEW HEADINGS IF THE PAGE IS FULL.
    /// `8000-PRINT-LINE` through `8000-EXIT`, master-update.cob:390
    fn print_line_through_print_detail(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.print_line(run)?;
        self.print_detail(run)
    }

    /// `8000-PRINT-LINE`, master-update.cob:390
    fn print_line(&mut self, run: &mut Run) -> Result<(), Stop> {
        if !self.ws_counters.is_page_full() {
            return Ok(());
        }
        if self.ws_counters.ws_page_count > 0 {
            self.audit_record.set(SPACES);
            self.write_audit(run)?;
        }
        self.ws_counters.ws_page_count += 1;
        self.ws_page_head.ph_page.set(self.ws_counters.ws_page_count);
        self.audit_record.set(&self.ws_page_head);
        self.write_audit(run)?;
        self.audit_record.set(&self.ws_work_fields.ws_column_heads);
        self.write_audit(run)?;
        self.ws_counters.ws_line_count.set(0);
        Ok(())
    }

    /// `8010-PRINT-DETAIL`, master-update.cob:403
    fn print_detail(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.audit_record.set(&self.ws_work_fields.ws_print_line);
        self.write_audit(run)?;
        self.ws_counters.ws_line_count += 1;
        Ok(())
    }

    /// `8100-WRITE-AUDIT`, master-update.cob:410
    fn write_audit(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_file_statuses.ws_audit_status.set(self.audit_file.write(&self.audit_record));
        if !self.ws_file_statuses.is_audit_ok() {
            self.ws_abend_area.ws_abend_action.set("WRITE AUDIT");
            self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_audit_status);
            self.abend(run)?;
        }
        Ok(())
    }

    /// `9900-MASTER-FAILED`, master-update.cob:419
    fn master_failed(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_master_status);
        self.abend(run)
    }

    /// `9999-ABEND`, master-update.cob:423
    fn abend(&mut self, run: &mut Run) -> Result<(), Stop> {
        run.display((
            "STKUPDT: ",
            &self.ws_abend_area.ws_abend_action,
            " FAILED WITH STATUS ",
            &self.ws_abend_area.ws_abend_status,
        ));
        run.return_code.set(16);
        Err(Stop::Run)
    }
}

impl Program for Stkupdt {
    fn enter(&mut self, run: &mut Run, _: Arguments) -> Result<(), Stop> {
        self.call(run)
    }
}
