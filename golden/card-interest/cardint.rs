//! The program `CARDINT`, from card-interest.cob.

// Charges a month's interest to each open card account.
// A job step: the PARM is the run date, ACCTIN and ACCTOUT are
// fixed records in EBCDIC, and INTRPT is the printed report.

use cobol_rt::prelude::*;

pub const EBCDIC: Alphabet = Alphabet::of(Charset::Ebcdic037);

// One card account: 40 bytes, as unloaded from the mainframe.
/// `CARD-ACCOUNT`, CARDREC.cpy:2
#[record(ebcdic_037, checked)]
pub struct CardAccount {
    pub acct_id: pic!("X(8)"),
    pub acct_holder: pic!("X(16)"),
    pub acct_balance: pic!("S9(7)V99", packed),
    pub acct_yearly_rate: pic!("S9(2)V9(3)", packed),
    pub acct_cycles: pic!("S9(4)", binary),
    pub acct_adjustment: pic!("S9(3)V99"),
    pub acct_status: pic!("X"),
}

impl CardAccount {
    pub fn is_acct_is_open(&self) -> bool {
        self.acct_status == "O"
    }
}

/// `TOTALS`, card-interest.cob:25
#[record(native)]
pub struct Totals {
    pub interest: pic!("S9(7)V99", packed),
    #[value(0)]
    pub total_interest: pic!("S9(9)V99", packed),
    #[value(0)]
    pub charged_count: pic!("S9(5)", packed),
}

/// `DETAIL-LINE`, card-interest.cob:29
#[record]
pub struct DetailLine {
    pub out_id: pic!("X(10)"),
    pub out_holder: pic!("X(16)"),
    pub out_interest: pic!("ZZZ,ZZ9.99-"),
    pub out_balance: pic!("Z,ZZZ,ZZ9.99-"),
}

/// `PARM`, card-interest.cob:36
#[record(ebcdic_037, checked)]
pub struct Parm {
    pub parm_length: pic!("S9(4)", binary),
    pub parm_date: pic!("X(8)"),
}

/// `CARDINT`, card-interest.cob:3
#[program("CARDINT", ebcdic_037, mainframe, parm)]
pub struct Cardint {
    #[init(describe_old_master())]
    pub old_master: File,
    #[init(describe_new_master())]
    pub new_master: File,
    #[init(File::sequential("PRINT-FILE", size_of::<pic!("X(80)")>()).printed())]
    pub print_file: File,
    pub old_record: pic!("X(40)"),
    pub new_record: pic!("X(40)"),
    pub print_line: pic!("X(80)"),
    pub card_account: CardAccount,
    #[value("N")]
    pub end_of_input: pic!("X"),
    pub totals: Totals,
    pub detail_line: DetailLine,
    pub out_count: pic!("ZZZZ9"),
}

fn describe_old_master() -> File {
    File::sequential("OLD-MASTER", size_of::<pic!("X(40)")>()).with_binary_fields()
}

fn describe_new_master() -> File {
    File::sequential("NEW-MASTER", size_of::<pic!("X(40)")>()).with_binary_fields()
}

impl Cardint {
    /// Runs the program. `STOP RUN` and run-time errors come back as a [`Stop`].
    pub fn call(&mut self, run: &mut Run, parm: &mut Parm) -> Result<(), Stop> {
        run.enter(|run| self.main(run, parm))
    }

    pub fn is_no_more_accounts(&self) -> bool {
        self.end_of_input == "Y"
    }

    pub fn set_no_more_accounts(&mut self) {
        self.end_of_input.set("Y");
    }

    /// `0000-MAIN`, card-interest.cob:40
    fn main(&mut self, run: &mut Run, parm: &mut Parm) -> Result<(), Stop> {
        if parm.parm_length != 8 {
            run.display("THE PARM MUST BE A DATE: YYYYMMDD");
            run.return_code.set(16);
            return Ok(());
        }
        self.old_master.open(run, Mode::Input, "ACCTIN")?;
        self.new_master.open(run, Mode::Output, "ACCTOUT")?;
        self.print_file.open(run, Mode::Output, "INTRPT")?;
        self.print_line.set(SPACES);
        self.print_line.string().push("INTEREST CHARGED ON ").push(&parm.parm_date);
        self.print_file.write_before(&self.print_line, Advance::Lines(2))?;
        while !self.is_no_more_accounts() {
            match self.old_master.read(&mut self.old_record) {
                Ok(_) => {
                    self.card_account.set(&self.old_record);
                    self.update_account()?;
                }
                Err(error) if error.is_at_end() => self.set_no_more_accounts(),
                Err(error) => return Err(error.into()),
            }
        }
        self.old_master.close()?;
        self.new_master.close()?;
        self.print_file.close()?;
        self.out_count.set(self.totals.charged_count);
        self.detail_line.out_interest.set(self.totals.total_interest);
        run.display((&self.out_count, " ACCOUNTS CHARGED", &self.detail_line.out_interest));
        Ok(())
    }

    /// `1000-UPDATE-ACCOUNT`, card-interest.cob:62
    fn update_account(&mut self) -> Result<(), Stop> {
        self.card_account.acct_balance += self.card_account.acct_adjustment;
        self.card_account.acct_adjustment.set(0);
        if self.card_account.is_acct_is_open() && self.card_account.acct_balance > 0 {
            self.charge_interest()?;
        }
        self.new_record.set(&self.card_account);
        self.new_master.write(&self.new_record)?;
        Ok(())
    }

    /// `2000-CHARGE-INTEREST`, card-interest.cob:69
    fn charge_interest(&mut self) -> Result<(), Stop> {
        // The monthly rate keeps three places, as on the mainframe.
        self.totals.interest.set_rounded(
            function::cut(self.card_account.acct_yearly_rate / 12, 3) * self.card_account.acct_balance / 100,
        );
        self.card_account.acct_balance += self.totals.interest;
        self.totals.total_interest += self.totals.interest;
        self.card_account.acct_cycles += 1;
        self.totals.charged_count += 1;
        self.detail_line.out_id.set(&self.card_account.acct_id);
        self.detail_line.out_holder.set(&self.card_account.acct_holder);
        self.detail_line.out_interest.set(self.totals.interest);
        self.detail_line.out_balance.set(self.card_account.acct_balance);
        self.print_line.set(&self.detail_line);
        self.print_file.write_before(&self.print_line, Advance::Lines(1))?;
        Ok(())
    }
}

impl Program for Cardint {
    const PARAMETERS: usize = 1;

    fn enter(&mut self, run: &mut Run, mut arguments: Arguments) -> Result<(), Stop> {
        let parm = arguments.take(run);
        self.call(run, parm)
    }
}
