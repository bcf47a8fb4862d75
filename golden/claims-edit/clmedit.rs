//! The program `CLMEDIT`, from claims-edit.cob.

// CLMEDIT - FRONT-END EDIT OF PROPERTY CLAIMS.
//
// BROKERS SEND ONE CLAIM TO A LINE, WITH SIX FIELDS:
//     NUMBER;POLICY;CLAIMANT;YYYY-MM-DD;PERIL;AMOUNT
// A SOUND CLAIM IS PRICED AND WRITTEN IN FIXED FORM. ANY OTHER IS
// LISTED WITH ALL OF ITS FAULTS. A LINE THAT BEGINS WITH AN
// ASTERISK IS A BROKER'S REMARK.
//
// RETURN CODE 16 MEANS THAT A FILE FAILED.

use cobol_rt::prelude::*;

use crate::copybooks::claimrec::ClaimRecord;

/// `BROKER-RECORD`, claims-edit.cob:35
#[record]
pub struct BrokerRecord {
    pub br_first_column: pic!("X"),
    _filler: pic!("X(79)"),
}

impl BrokerRecord {
    pub fn is_br_remark(&self) -> bool {
        self.br_first_column == "*"
    }
}

/// `WS-FILE-STATUSES`, claims-edit.cob:47
#[record]
pub struct WsFileStatuses {
    pub ws_broker_status: pic!("XX"),
    pub ws_claim_status: pic!("XX"),
    pub ws_reject_status: pic!("XX"),
}

/// `WS-ABEND-AREA`, claims-edit.cob:52
#[record]
pub struct WsAbendArea {
    pub ws_abend_action: pic!("X(16)"),
    pub ws_abend_status: pic!("XX"),
}

/// `WS-COUNTERS`, claims-edit.cob:56
#[record]
pub struct WsCounters {
    #[value(0)]
    pub ws_line_no: pic!("9(4)"),
    #[value(0)]
    pub ws_accept_count: pic!("9(4)"),
    #[value(0)]
    pub ws_reject_count: pic!("9(4)"),
    #[value(0)]
    pub ws_total_payable: pic!("S9(9)V99", packed),
}

// THE FIELDS OF THE LINE, AS THEY WERE SENT.
/// `WS-RAW-FIELDS`, claims-edit.cob:63
#[record]
pub struct WsRawFields {
    pub rf_count: pic!("S9(4)", binary),
    pub rf_claim_no: pic!("X(6)", justified),
    pub rf_claim_no_length: pic!("S9(4)", binary),
    pub rf_policy: pic!("X(8)"),
    pub rf_policy_length: pic!("S9(4)", binary),
    pub rf_claimant: pic!("X(40)"),
    pub rf_date: pic!("X(12)"),
    pub rf_peril: pic!("X(6)"),
    pub rf_amount: pic!("X(12)"),
}

/// `WS-POLICY-DIGITS`, claims-edit.cob:74
#[record]
pub struct WsPolicyDigits {
    pub value: pic!("X(7)"),
    #[redefines]
    pub ws_policy_table: WsPolicyTable,
}

/// `WS-POLICY-TABLE`, claims-edit.cob:75
#[record]
pub struct WsPolicyTable {
    pub ws_policy_digit: Table<pic!("9"), 7>,
}

/// `WS-AMOUNT-PARTS`, claims-edit.cob:78
#[record]
pub struct WsAmountParts {
    pub ws_whole_part: pic!("X(6)", justified),
    pub ws_cents_part: pic!("XX"),
    #[redefines]
    pub ws_amount: pic!("9(6)V99"),
}

/// `WS-DATE-PARTS`, claims-edit.cob:83
#[record]
pub struct WsDateParts {
    pub ws_year_part: pic!("X(4)"),
    pub ws_month_part: pic!("XX", justified),
    pub ws_day_part: pic!("XX", justified),
}

/// `WS-WORK-FIELDS`, claims-edit.cob:88
#[record(native)]
pub struct WsWorkFields {
    pub ws_sub: pic!("S9(4)", binary),
    pub ws_sum: pic!("S9(4)", binary),
    pub ws_quotient: pic!("S9(4)", binary),
    pub ws_remainder: pic!("S9(4)", binary),
    pub ws_from: pic!("S9(4)", binary),
    pub ws_to: pic!("S9(4)", binary),
    pub ws_points: pic!("S9(4)", binary),
    pub ws_whole_length: pic!("S9(4)", binary),
    pub ws_cents_length: pic!("S9(4)", binary),
    pub ws_last_day: pic!("99"),
    pub ws_word: pic!("X(24)"),
    pub ws_net: pic!("S9(6)V99", packed),
    pub ws_edited_count: pic!("ZZZ9"),
    pub ws_edited_total: pic!("$$$$,$$$,$$9.99"),
}

// THE FAULTS OF THIS LINE, AS SUBSCRIPTS OF WS-FAULT-TEXT.
/// `WS-FAULTS`, claims-edit.cob:105
#[record]
pub struct WsFaults {
    pub ws_new_fault: pic!("99"),
    pub ws_fault_count: pic!("S9(4)", binary),
    pub ws_fault: Table<pic!("99"), 6>,
}

impl WsFaults {
    pub fn is_claim_is_sound(&self) -> bool {
        self.ws_fault_count == 0
    }
}

/// `WS-FAULT-VALUES`, claims-edit.cob:111
#[record]
pub struct WsFaultValues {
    #[values(
        "THERE MUST BE SIX FIELDS",
        "CLAIM NUMBER IS NOT 1-6 DIGITS",
        "POLICY NUMBER IS MALFORMED",
        "POLICY CHECK DIGIT IS WRONG",
        "CLAIMANT IS MISSING OR GARBLED",
        "CLAIMANT IS TOO LONG",
        "DATE OF LOSS IS IMPOSSIBLE",
        "PERIL IS UNKNOWN",
        "PLAN DOES NOT COVER THE PERIL",
        "AMOUNT IS MALFORMED"
    )]
    _rows: Table<pic!("X(32)"), 10>,
    #[redefines]
    pub ws_fault_table: WsFaultTable,
}

/// `WS-FAULT-TABLE`, claims-edit.cob:122
#[record]
pub struct WsFaultTable {
    pub ws_fault_text: Table<pic!("X(32)"), 10>,
}

// PERIL, LOWEST PLAN THAT COVERS IT, EXCESS AND LIMIT.
// KEEP THESE IN ALPHABETICAL ORDER.
/// `WS-PERIL-VALUES`, claims-edit.cob:127
#[record]
pub struct WsPerilValues {
    #[values(
        "FIREB0500250000",
        "FLODF1000100000",
        "GLASF0050002000",
        "LEAKB0250015000",
        "STRMB0300050000",
        "THFTB0200010000",
        "VNDLF0150005000"
    )]
    _rows: Table<pic!("X(15)"), 7>,
    #[redefines]
    pub ws_peril_table: WsPerilTable,
}

/// `WS-PERIL-TABLE`, claims-edit.cob:135
#[record]
pub struct WsPerilTable {
    pub pe_entry: Table<PeEntry, 7>,
}

#[record]
pub struct PeEntry {
    pub pe_code: pic!("X(4)"),
    pub pe_plan: pic!("X"),
    pub pe_excess: pic!("9(4)"),
    pub pe_limit: pic!("9(6)"),
}

impl PeEntry {
    pub fn is_pe_full_only(&self) -> bool {
        self.pe_plan == "F"
    }
}

/// `CLMEDIT`, claims-edit.cob:13
#[program("CLMEDIT")]
pub struct Clmedit {
    #[init(File::line_sequential("BROKER-FILE", size_of::<BrokerRecord>()))]
    pub broker_file: File,

    #[init(File::line_sequential("CLAIM-FILE", size_of::<ClaimRecord>()))]
    pub claim_file: File,

    #[init(File::line_sequential("REJECT-FILE", size_of::<pic!("X(100)")>()))]
    pub reject_file: File,
    pub broker_record: BrokerRecord,
    #[value(SPACES)]
    pub claim_record: ClaimRecord,
    pub reject_record: pic!("X(100)"),
    pub ws_file_statuses: WsFileStatuses,
    pub ws_abend_area: WsAbendArea,
    pub ws_counters: WsCounters,
    pub ws_raw_fields: WsRawFields,
    pub ws_policy_digits: WsPolicyDigits,
    pub ws_amount_parts: WsAmountParts,
    pub ws_date_parts: WsDateParts,
    pub ws_work_fields: WsWorkFields,
    pub ws_faults: WsFaults,
    pub ws_fault_values: WsFaultValues,
    pub ws_peril_values: WsPerilValues,
    #[value(1)]
    pub pe_ix: pic!(index),
}

impl Clmedit {
    /// Runs the program. `STOP RUN` and run-time errors come back as a [`Stop`].
    pub fn call(&mut self, run: &mut Run) -> Result<(), Stop> {
        run.enter(|run| self.mainline(run))
    }

    /// `0000-MAINLINE`, claims-edit.cob:145
    fn mainline(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.open_files(run)?;
        self.read_line(run)?;
        self.close_files(run)
    }

    /// `1000-OPEN-FILES`, claims-edit.cob:151
    fn open_files(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_file_statuses.ws_broker_status.set(self.broker_file.open(run, Mode::Input, "claims.txt"));
        if self.ws_file_statuses.ws_broker_status != "00" {
            self.ws_abend_area.ws_abend_action.set("OPEN CLAIMS");
            self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_broker_status);
            return self.abend(run);
        }
        self.ws_file_statuses.ws_claim_status.set(self.claim_file.open(run, Mode::Output, "accepted.txt"));
        if self.ws_file_statuses.ws_claim_status != "00" {
            self.ws_abend_area.ws_abend_action.set("OPEN ACCEPTED");
            self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_claim_status);
            return self.abend(run);
        }
        self.ws_file_statuses.ws_reject_status.set(self.reject_file.open(run, Mode::Output, "rejected.txt"));
        if self.ws_file_statuses.ws_reject_status != "00" {
            self.ws_abend_area.ws_abend_action.set("OPEN REJECTED");
            self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_reject_status);
            self.abend(run)?;
        }
        Ok(())
    }

    /// `2000-READ-LINE`, claims-edit.cob:170
    fn read_line(&mut self, run: &mut Run) -> Result<(), Stop> {
        loop {
            self.ws_file_statuses.ws_broker_status.set(self.broker_file.read(&mut self.broker_record));
            match &*self.ws_file_statuses.ws_broker_status.trimmed() {
                "00" => self.ws_counters.ws_line_no += 1,
                "10" => return Ok(()),
                _ => {
                    self.ws_abend_area.ws_abend_action.set("READ CLAIMS");
                    self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_broker_status);
                    return self.abend(run);
                }
            }
            if !self.broker_record.is_br_remark() && self.broker_record != SPACES {
                self.edit_claim();
                if self.ws_faults.is_claim_is_sound() {
                    self.accept_claim(run)?;
                } else {
                    self.reject_claim(run)?;
                }
            }
        }
    }

    // SPLIT THE LINE, AND BUILD CLAIM-RECORD FIELD BY FIELD.
    /// `3000-EDIT-CLAIM`, claims-edit.cob:196
    fn edit_claim(&mut self) {
        self.ws_raw_fields.initialize();
        self.ws_faults.initialize();
        self.claim_record.initialize();
        self.broker_record
            .convert(&const { Conversion::new(b"abcdefghijklmnopqrstuvwxyz", b"ABCDEFGHIJKLMNOPQRSTUVWXYZ") });
        let mut pieces = self.broker_record.unstring([Delimiter::one(";")]);
        if let Some(piece) = pieces.next() {
            self.ws_raw_fields.rf_claim_no.set(piece.text);
            self.ws_raw_fields.rf_claim_no_length.set(piece.text.len());
        }
        if let Some(piece) = pieces.next() {
            self.ws_raw_fields.rf_policy.set(piece.text);
            self.ws_raw_fields.rf_policy_length.set(piece.text.len());
        }
        if let Some(piece) = pieces.next() {
            self.ws_raw_fields.rf_claimant.set(piece.text);
        }
        if let Some(piece) = pieces.next() {
            self.ws_raw_fields.rf_date.set(piece.text);
        }
        if let Some(piece) = pieces.next() {
            self.ws_raw_fields.rf_peril.set(piece.text);
        }
        if let Some(piece) = pieces.next() {
            self.ws_raw_fields.rf_amount.set(piece.text);
        }
        self.ws_raw_fields.rf_count += pieces.tally();
        if pieces.overflowed() {
            self.ws_raw_fields.rf_count += 1;
        }
        if self.ws_raw_fields.rf_count != 6 {
            self.ws_faults.ws_new_fault.set(1);
            return self.note_fault();
        }
        self.edit_claim_no();
        self.edit_policy();
        self.edit_claimant();
        self.edit_date();
        self.edit_peril();
        self.edit_amount();
    }

    /// `3100-EDIT-CLAIM-NO`, claims-edit.cob:220
    fn edit_claim_no(&mut self) {
        self.ws_raw_fields.rf_claim_no.replace([Scan::leading(&SPACES).by(&ZEROS)]);
        if self.ws_raw_fields.rf_claim_no.is_numeric()
            && self.ws_raw_fields.rf_claim_no_length > 0
            && self.ws_raw_fields.rf_claim_no_length < 7
        {
            self.claim_record.cl_claim_no.set_from_text(&self.ws_raw_fields.rf_claim_no);
        } else {
            self.ws_faults.ws_new_fault.set(2);
            self.note_fault();
        }
    }

    // THE LAST DIGIT CHECKS THE OTHER SIX, WEIGHTED 1 TO 6, MODULO 10.
    /// `3200-EDIT-POLICY`, claims-edit.cob:231
    fn edit_policy(&mut self) {
        self.claim_record.cl_policy_no.set(&self.ws_raw_fields.rf_policy);
        if self.ws_raw_fields.rf_policy_length != 8
            || !self.claim_record.cl_policy_no.cl_policy_digits.is_numeric()
            || (!self.claim_record.cl_policy_no.is_cl_basic_plan() && !self.claim_record.cl_policy_no.is_cl_full_plan())
        {
            self.ws_faults.ws_new_fault.set(3);
            return self.note_fault();
        }
        self.ws_policy_digits.value.set(&self.claim_record.cl_policy_no.cl_policy_digits);
        self.ws_work_fields.ws_sum.set(0);
        self.ws_work_fields.ws_sub.set(1);
        while self.ws_work_fields.ws_sub <= 6 {
            self.ws_work_fields.ws_sum += self.ws_work_fields.ws_sub
                * self.ws_policy_digits.ws_policy_table().ws_policy_digit[self.ws_work_fields.ws_sub];
            self.ws_work_fields.ws_sub += 1;
        }
        let (quotient, remainder) = self.ws_work_fields.ws_quotient.divide(self.ws_work_fields.ws_sum, 10);
        self.ws_work_fields.ws_quotient.set(quotient);
        self.ws_work_fields.ws_remainder.set(remainder);
        if self.ws_work_fields.ws_remainder != self.ws_policy_digits.ws_policy_table().ws_policy_digit[7] {
            self.ws_faults.ws_new_fault.set(4);
            self.note_fault();
        }
    }

    // DROP THE PUNCTUATION, AND LEAVE ONE SPACE BETWEEN WORDS.
    /// `3300-EDIT-CLAIMANT`, claims-edit.cob:254
    fn edit_claimant(&mut self) {
        self.ws_raw_fields.rf_claimant.replace([Scan::all(".").by(&SPACES), Scan::all(",").by(&SPACES)]);
        if self.ws_raw_fields.rf_claimant == SPACES
            || !self.ws_raw_fields.rf_claimant.consists_of(" &-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ")
        {
            self.ws_faults.ws_new_fault.set(5);
            return self.note_fault();
        }
        self.ws_work_fields.ws_from.set(1);
        self.ws_work_fields.ws_to.set(1);
        self.ws_work_fields.ws_from += self.ws_raw_fields.rf_claimant.tally(Scan::leading(&SPACES));
        self.next_word();
    }

    /// `3310-NEXT-WORD`, claims-edit.cob:263
    fn next_word(&mut self) {
        loop {
            let mut pieces = self
                .ws_raw_fields
                .rf_claimant
                .unstring([Delimiter::all(&SPACES)])
                .starting_at(self.ws_work_fields.ws_from);
            if let Some(piece) = pieces.next() {
                self.ws_work_fields.ws_word.set(piece.text);
            }
            self.ws_work_fields.ws_from.set(pieces.pointer());
            let (pointer, overflowed) = self
                .claim_record
                .cl_claimant
                .string_at(self.ws_work_fields.ws_to)
                .push_until(&self.ws_work_fields.ws_word, SPACES)
                .finish();
            self.ws_work_fields.ws_to.set(pointer);
            if overflowed {
                self.ws_faults.ws_new_fault.set(6);
                return self.note_fault();
            }
            self.ws_work_fields.ws_to += 1;
            if self.ws_work_fields.ws_from > 40 {
                return;
            }
        }
    }

    /// `3400-EDIT-DATE`, claims-edit.cob:278
    fn edit_date(&mut self) {
        self.ws_date_parts.set(SPACES);
        let mut pieces =
            self.ws_raw_fields.rf_date.unstring([Delimiter::one("-"), Delimiter::one("/"), Delimiter::all(&SPACES)]);
        if let Some(piece) = pieces.next() {
            self.ws_date_parts.ws_year_part.set(piece.text);
        }
        if let Some(piece) = pieces.next() {
            self.ws_date_parts.ws_month_part.set(piece.text);
        }
        if let Some(piece) = pieces.next() {
            self.ws_date_parts.ws_day_part.set(piece.text);
        }
        self.ws_date_parts.ws_month_part.replace([Scan::leading(&SPACES).by(&ZEROS)]);
        self.ws_date_parts.ws_day_part.replace([Scan::leading(&SPACES).by(&ZEROS)]);
        if !self.ws_date_parts.is_numeric() {
            return self.bad_date();
        }
        self.claim_record.cl_loss_date.set(&self.ws_date_parts);
        // IN THESE YEARS, EVERY FOURTH IS A LEAP YEAR.
        if self.claim_record.cl_loss_date.cl_loss_year < 2000 || self.claim_record.cl_loss_date.cl_loss_year > 2099 {
            return self.bad_date();
        }
        let (quotient, remainder) =
            self.ws_work_fields.ws_quotient.divide(self.claim_record.cl_loss_date.cl_loss_year, 4);
        self.ws_work_fields.ws_quotient.set(quotient);
        self.ws_work_fields.ws_remainder.set(remainder);
        if self.claim_record.cl_loss_date.cl_loss_month == 2 && self.ws_work_fields.ws_remainder == 0 {
            self.ws_work_fields.ws_last_day.set(29);
        } else if self.claim_record.cl_loss_date.cl_loss_month == 2 {
            self.ws_work_fields.ws_last_day.set(28);
        } else if self.claim_record.cl_loss_date.cl_loss_month == 4
            || self.claim_record.cl_loss_date.cl_loss_month == 6
            || self.claim_record.cl_loss_date.cl_loss_month == 9
            || self.claim_record.cl_loss_date.cl_loss_month == 11
        {
            self.ws_work_fields.ws_last_day.set(30);
        } else if self.claim_record.cl_loss_date.cl_loss_month >= 1
            && self.claim_record.cl_loss_date.cl_loss_month <= 12
        {
            self.ws_work_fields.ws_last_day.set(31);
        } else {
            return self.bad_date();
        }
        if self.claim_record.cl_loss_date.cl_loss_day > 0
            && self.claim_record.cl_loss_date.cl_loss_day <= self.ws_work_fields.ws_last_day
        {
            return;
        }
        self.bad_date();
    }

    /// `3490-BAD-DATE`, claims-edit.cob:309
    fn bad_date(&mut self) {
        self.ws_faults.ws_new_fault.set(7);
        self.note_fault();
    }

    // LEAVES PE-IX AT THE PERIL, FOR 4000-ACCEPT-CLAIM.
    /// `3500-EDIT-PERIL`, claims-edit.cob:316
    fn edit_peril(&mut self) {
        let mut search = BinarySearch::new(self.ws_peril_values.ws_peril_table().pe_entry.capacity());
        while let Some(middle) = search.probe() {
            self.pe_ix.set(middle);
            search.narrow([self.ws_peril_values.ws_peril_table().pe_entry[self.pe_ix]
                .pe_code
                .partial_cmp(&self.ws_raw_fields.rf_peril)]);
        }
        if search.is_found() {
            self.claim_record.cl_peril.set(&self.ws_raw_fields.rf_peril);
        } else {
            self.ws_faults.ws_new_fault.set(8);
            return self.note_fault();
        }
        if self.ws_peril_values.ws_peril_table().pe_entry[self.pe_ix].is_pe_full_only()
            && self.claim_record.cl_policy_no.is_cl_basic_plan()
        {
            self.ws_faults.ws_new_fault.set(9);
            self.note_fault();
        }
    }

    // UP TO SIX DIGITS, THEN PERHAPS A POINT AND UP TO TWO MORE.
    /// `3600-EDIT-AMOUNT`, claims-edit.cob:331
    fn edit_amount(&mut self) {
        self.ws_work_fields.ws_points.set(0);
        self.ws_work_fields.ws_whole_length.set(0);
        self.ws_work_fields.ws_cents_length.set(0);
        self.ws_work_fields.ws_points += self.ws_raw_fields.rf_amount.tally(Scan::all("."));
        self.ws_amount_parts.set(SPACES);
        let mut pieces = self.ws_raw_fields.rf_amount.unstring([Delimiter::one("."), Delimiter::all(&SPACES)]);
        if let Some(piece) = pieces.next() {
            self.ws_amount_parts.ws_whole_part.set(piece.text);
            self.ws_work_fields.ws_whole_length.set(piece.text.len());
        }
        if let Some(piece) = pieces.next() {
            self.ws_amount_parts.ws_cents_part.set(piece.text);
            self.ws_work_fields.ws_cents_length.set(piece.text.len());
        }
        self.ws_amount_parts.replace([Scan::all(&SPACES).by(&ZEROS)]);
        if self.ws_work_fields.ws_points > 1
            || self.ws_work_fields.ws_whole_length > 6
            || self.ws_work_fields.ws_cents_length > 2
            || !self.ws_amount_parts.ws_amount().is_numeric()
        {
            self.ws_faults.ws_new_fault.set(10);
            self.note_fault();
        } else {
            self.claim_record.cl_claimed.set(*self.ws_amount_parts.ws_amount());
        }
    }

    /// `3900-NOTE-FAULT`, claims-edit.cob:348
    fn note_fault(&mut self) {
        self.ws_faults.ws_fault_count += 1;
        self.ws_faults.ws_fault[self.ws_faults.ws_fault_count].set(self.ws_faults.ws_new_fault);
    }

    // PRICE A SOUND CLAIM. THE BASIC PLAN PAYS 85 PER CENT.
    /// `4000-ACCEPT-CLAIM`, claims-edit.cob:357
    fn accept_claim(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_work_fields
            .ws_net
            .set(self.claim_record.cl_claimed - self.ws_peril_values.ws_peril_table().pe_entry[self.pe_ix].pe_excess);
        if self.claim_record.cl_policy_no.is_cl_basic_plan() {
            self.ws_work_fields.ws_net.set_rounded(self.ws_work_fields.ws_net * dec!(0.85));
        }
        if self.ws_work_fields.ws_net > self.ws_peril_values.ws_peril_table().pe_entry[self.pe_ix].pe_limit {
            self.ws_work_fields.ws_net.set(self.ws_peril_values.ws_peril_table().pe_entry[self.pe_ix].pe_limit);
        }
        if self.ws_work_fields.ws_net <= 0 {
            self.claim_record.set_cl_nothing_due();
            self.ws_work_fields.ws_net.set(0);
        } else if self.ws_work_fields.ws_net > 5000 || self.claim_record.cl_peril == "FIRE" {
            self.claim_record.set_cl_needs_assessor();
        } else {
            self.claim_record.set_cl_pay_now();
        }
        self.claim_record.cl_payable.set(self.ws_work_fields.ws_net);
        self.ws_counters.ws_total_payable += self.ws_work_fields.ws_net;
        self.ws_counters.ws_accept_count += 1;
        self.ws_file_statuses.ws_claim_status.set(self.claim_file.write(&self.claim_record));
        if self.ws_file_statuses.ws_claim_status != "00" {
            self.ws_abend_area.ws_abend_action.set("WRITE ACCEPTED");
            self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_claim_status);
            self.abend(run)?;
        }
        Ok(())
    }

    /// `5000-REJECT-CLAIM`, claims-edit.cob:384
    fn reject_claim(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_counters.ws_reject_count += 1;
        self.reject_record.set(SPACES);
        self.reject_record
            .string()
            .push("LINE ")
            .push(self.ws_counters.ws_line_no.as_text())
            .push(": ")
            .push(&self.broker_record);
        self.write_reject(run)?;
        self.ws_work_fields.ws_sub.set(1);
        while self.ws_work_fields.ws_sub <= self.ws_faults.ws_fault_count {
            self.list_fault(run)?;
            self.ws_work_fields.ws_sub += 1;
        }
        Ok(())
    }

    /// `5100-LIST-FAULT`, claims-edit.cob:395
    fn list_fault(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_faults.ws_new_fault.set(self.ws_faults.ws_fault[self.ws_work_fields.ws_sub]);
        self.reject_record.set(SPACES);
        self.reject_record
            .rest_mut(12)
            .string()
            .push("E")
            .push(self.ws_faults.ws_new_fault.as_text())
            .push(" ")
            .push_until(&self.ws_fault_values.ws_fault_table().ws_fault_text[self.ws_faults.ws_new_fault], "  ")
            .push(".");
        self.write_reject(run)
    }

    /// `5200-WRITE-REJECT`, claims-edit.cob:406
    fn write_reject(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_file_statuses.ws_reject_status.set(self.reject_file.write(&self.reject_record));
        if self.ws_file_statuses.ws_reject_status != "00" {
            self.ws_abend_area.ws_abend_action.set("WRITE REJECTED");
            self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_reject_status);
            self.abend(run)?;
        }
        Ok(())
    }

    /// `6000-CLOSE-FILES`, claims-edit.cob:415
    fn close_files(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.ws_file_statuses.ws_broker_status.set(self.broker_file.close());
        self.ws_file_statuses.ws_claim_status.set(self.claim_file.close());
        self.ws_file_statuses.ws_reject_status.set(self.reject_file.close());
        if self.ws_file_statuses.ws_claim_status != "00" {
            self.ws_abend_area.ws_abend_action.set("CLOSE ACCEPTED");
            self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_claim_status);
            return self.abend(run);
        }
        if self.ws_file_statuses.ws_reject_status != "00" {
            self.ws_abend_area.ws_abend_action.set("CLOSE REJECTED");
            self.ws_abend_area.ws_abend_status.set(&self.ws_file_statuses.ws_reject_status);
            return self.abend(run);
        }
        self.ws_work_fields.ws_edited_count.set(self.ws_counters.ws_accept_count);
        self.ws_work_fields.ws_edited_total.set(self.ws_counters.ws_total_payable);
        run.display((
            "CLMEDIT: ACCEPTED ",
            &self.ws_work_fields.ws_edited_count,
            ", PAYABLE ",
            &self.ws_work_fields.ws_edited_total,
        ));
        self.ws_work_fields.ws_edited_count.set(self.ws_counters.ws_reject_count);
        run.display(("CLMEDIT: REJECTED ", &self.ws_work_fields.ws_edited_count));
        Ok(())
    }

    /// `9999-ABEND`, claims-edit.cob:434
    fn abend(&mut self, run: &mut Run) -> Result<(), Stop> {
        run.display((
            "CLMEDIT: ",
            &self.ws_abend_area.ws_abend_action,
            " FAILED WITH STATUS ",
            &self.ws_abend_area.ws_abend_status,
        ));
        run.return_code.set(16);
        Err(Stop::Run)
    }
}

impl Program for Clmedit {
    fn enter(&mut self, run: &mut Run, _: Arguments) -> Result<(), Stop> {
        self.call(run)
    }
}
