//! The program `ACCOUNT-REPORT`, from account-report.cob.

// Loads the day's balances into a table, and lists the accounts
// of each branch with a total.

use cobol_rt::prelude::*;

use crate::copybooks::sqlca::Sqlca;

/// `BALANCE-RECORD`, account-report.cob:13
#[record]
pub struct BalanceRecord {
    pub in_account_no: pic!("9(6)"),
    pub in_branch: pic!("X(4)"),
    pub in_holder: pic!("X(20)"),
    pub in_balance: pic!("S9(9)V99", sign_leading, sign_separate),
}

/// `ACCOUNT`, account-report.cob:20
#[record]
pub struct Account {
    pub account_no: pic!("S9(9)", binary),
    pub holder: pic!("X(20)"),
    pub balance: pic!("S9(9)V99", packed),
}

/// `DETAIL-LINE`, account-report.cob:28
#[record]
pub struct DetailLine {
    pub out_account_no: pic!("Z(7)9BB"),
    pub out_holder: pic!("X(20)"),
    pub out_amount: pic!("---,---,---,--9.99"),
}

/// `ACCOUNT-REPORT`, account-report.cob:2
#[program("ACCOUNT-REPORT")]
pub struct AccountReport {
    #[init(File::line_sequential("BALANCE-FILE", size_of::<BalanceRecord>()))]
    pub balance_file: File,
    #[value(SPACES)]
    pub balance_record: BalanceRecord,
    pub sqlca: Sqlca,
    pub account: Account,
    pub branch: pic!("X(4)"),
    pub branch_total: pic!("S9(11)V99", packed),
    #[value("N")]
    pub file_state: pic!("X"),
    pub detail_line: DetailLine,
}

impl AccountReport {
    /// Runs the program. `STOP RUN` and run-time errors come back as a [`Stop`].
    pub fn call(&mut self, run: &mut Run) -> Result<(), Stop> {
        run.enter(|run| {
            self.main(run)?;
            self.fail(run)
        })
    }

    pub fn is_end_of_file(&self) -> bool {
        self.file_state == "Y"
    }

    pub fn set_end_of_file(&mut self) {
        self.file_state.set("Y");
    }

    /// `000-MAIN`, account-report.cob:42
    fn main(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.load(run)?;
        let mut sql =
            sql::Statement::new("SELECT BRANCH, SUM(BALANCE) FROM DAILY_BALANCE GROUP BY BRANCH ORDER BY BRANCH");
        sql.open(run, "ACCOUNT-REPORT.BRANCHES");
        sql.report(&mut self.sqlca);
        if sql.code().number() < 0 {
            return Ok(());
        }
        self.next_branch(run)?;
        while self.sqlca.sqlcode != 100 {
            self.list_branch(run)?;
            self.next_branch(run)?;
        }
        // The table is only for this run.
        let mut sql = sql::Statement::new("ROLLBACK");
        sql.execute(run);
        sql.report(&mut self.sqlca);
        if sql.code().number() < 0 {
            return Ok(());
        }
        Err(Stop::Run)
    }

    /// `100-LOAD`, account-report.cob:53
    fn load(&mut self, run: &mut Run) -> Result<(), Stop> {
        let mut sql = sql::Statement::new(
            "CREATE TABLE DAILY_BALANCE ( ACCOUNT_NO INTEGER NOT NULL PRIMARY KEY, BRANCH CHAR(4), HOLDER CHAR(20), BALANCE DECIMAL(11, 2))",
        );
        sql.execute(run);
        sql.report(&mut self.sqlca);
        if sql.code().number() < 0 {
            return self.fail(run);
        }
        self.balance_file.open(run, Mode::Input, "balances.txt")?;
        while !self.is_end_of_file() {
            match self.balance_file.read(&mut self.balance_record) {
                Ok(_) => {
                    let mut sql = sql::Statement::new("INSERT INTO DAILY_BALANCE VALUES (?, ?, ?, ?)");
                    sql.bind_number(self.balance_record.in_account_no);
                    sql.bind_text(&self.balance_record.in_branch);
                    sql.bind_text(&self.balance_record.in_holder);
                    sql.bind_number(self.balance_record.in_balance);
                    sql.execute(run);
                    sql.report(&mut self.sqlca);
                    if sql.code().number() < 0 {
                        return self.fail(run);
                    }
                }
                Err(error) if error.is_at_end() => self.set_end_of_file(),
                Err(error) => return Err(error.into()),
            }
        }
        self.balance_file.close()?;
        Ok(())
    }

    /// `200-NEXT-BRANCH`, account-report.cob:69
    fn next_branch(&mut self, run: &mut Run) -> Result<(), Stop> {
        let mut sql = sql::Statement::fetch(run, "ACCOUNT-REPORT.BRANCHES");
        sql.read(&mut self.branch);
        sql.read(&mut self.branch_total);
        sql.report(&mut self.sqlca);
        if sql.code().number() < 0 {
            self.fail(run)?;
        }
        Ok(())
    }

    /// `300-LIST-BRANCH`, account-report.cob:71
    fn list_branch(&mut self, run: &mut Run) -> Result<(), Stop> {
        run.display(("BRANCH ", &self.branch));
        let mut sql = sql::Statement::new(
            "SELECT ACCOUNT_NO, HOLDER, BALANCE FROM DAILY_BALANCE WHERE BRANCH = ? ORDER BY BALANCE DESC",
        );
        sql.bind_text(&self.branch);
        sql.open(run, "ACCOUNT-REPORT.ACCOUNTS");
        sql.report(&mut self.sqlca);
        if sql.code().number() < 0 {
            return self.fail(run);
        }
        while self.sqlca.sqlcode != 100 {
            let mut sql = sql::Statement::fetch(run, "ACCOUNT-REPORT.ACCOUNTS");
            sql.read(&mut self.account.account_no);
            sql.read(&mut self.account.holder);
            sql.read(&mut self.account.balance);
            sql.report(&mut self.sqlca);
            if sql.code().number() < 0 {
                return self.fail(run);
            }
            if self.sqlca.sqlcode == 0 {
                self.detail_line.out_account_no.set(self.account.account_no);
                self.detail_line.out_holder.set(&self.account.holder);
                self.detail_line.out_amount.set(self.account.balance);
                run.display(&self.detail_line);
            }
        }
        let mut sql = sql::Statement::close(run, "ACCOUNT-REPORT.ACCOUNTS");
        sql.report(&mut self.sqlca);
        if sql.code().number() < 0 {
            return self.fail(run);
        }
        self.detail_line.set(SPACES);
        self.detail_line.out_holder.set("TOTAL");
        self.detail_line.out_amount.set(self.branch_total);
        run.display(&self.detail_line);
        Ok(())
    }

    /// `900-FAIL`, account-report.cob:88
    fn fail(&mut self, run: &mut Run) -> Result<(), Stop> {
        run.display_error(("SQLSTATE ", &self.sqlca.sqlext.sqlstate, ": ", &self.sqlca.sqlerrm.sqlerrmc));
        run.return_code.set(12);
        Err(Stop::Run)
    }
}

impl Program for AccountReport {
    fn enter(&mut self, run: &mut Run, _: Arguments) -> Result<(), Stop> {
        self.call(run)
    }
}
