//! The program `BRANCH-LEDGER`, from branch-ledger.cob.

// Posts a deck of cards to a DMSII data base, each card in a
// transaction of its own, and lists the overdrawn accounts.

use cobol_rt::prelude::*;

pub const EBCDIC: Alphabet = Alphabet::of(Charset::EbcdicB1000);

/// `CARD`, branch-ledger.cob:12
#[record(ebcdic_b1000, lax_signs, checked)]
pub struct Card {
    pub card_kind: pic!("X"),
    pub card_account: pic!("9(5)"),
    pub card_amount: pic!("S9(5)V99", sign_leading, sign_separate),
    pub card_holder: pic!("X(16)"),
}

impl Card {
    pub fn is_opens_account(&self) -> bool {
        self.card_kind == "N"
    }
}

/// `ACCOUNT`, branch-ledger.cob:20
#[record]
pub struct Account {
    #[value(b"\xFF\xFF\xDC\0\0\0\0\0")]
    pub account_no_digits: pic!("X(8)"),
    #[redefines(account_no_digits)]
    pub account_no: pic!("9(5)", half_bytes, ebcdic_b1000, lax_signs, checked),
    #[redefines(account_no_digits+2)]
    pub balance: pic!("S9(7)V99", half_bytes_mid, sign_leading, ebcdic_b1000, lax_signs, checked),
    #[value(HIGH_VALUES)]
    pub holder: pic!("X(16)"),
}

/// `POSTING`, LEDGER.schema:6
#[record(ebcdic_b1000, lax_signs, checked)]
pub struct Posting {
    #[value(HIGH_VALUES)]
    pub posted_amount: pic!("S9(5)V99", half_bytes, sign_leading),
}

/// `RESTART-AREA`, branch-ledger.cob:21
#[record(ebcdic_b1000, lax_signs, checked)]
pub struct RestartArea {
    #[value(HIGH_VALUES)]
    pub cards_read: pic!("9(6)", half_bytes),
}

/// `BRANCH-LEDGER`, branch-ledger.cob:4
#[program("BRANCH-LEDGER", ebcdic_b1000)]
pub struct BranchLedger {
    #[init(describe_deck())]
    pub deck: File,
    #[value(SPACES)]
    pub card: Card,
    // The accounts of a branch, each with its own postings.
    #[value("R")]
    pub deck_state: pic!("X"),
    #[value(LOW_VALUES)]
    pub shown_amount: pic!("-(7)9.99"),
    pub account: Account,
    pub posting: Posting,
    pub restart_area: RestartArea,
}

fn describe_deck() -> File {
    File::sequential("DECK", size_of::<Card>())
        .cobol74()
        .with_attribute("KIND", "READER")
        .with_attribute("TITLE", "CARDS")
}

impl BranchLedger {
    /// Runs the program. `STOP RUN` and run-time errors come back as a [`Stop`].
    pub fn call(&mut self, run: &mut Run) -> Result<(), Stop> {
        run.enter(|run| {
            self.begin(run);
            self.main_line(run)
        })
    }

    pub fn is_deck_is_done(&self) -> bool {
        self.deck_state == "D"
    }

    /// The statements before the first paragraph, branch-ledger.cob:26
    fn begin(&mut self, run: &mut Run) {
        run.data_base.declare_audited();
        run.data_base.declare_data_set("ACCOUNT", "ACCOUNT", "4910D13C");
        run.data_base.declare_data_set("POSTING", "POSTING", "40C14746");
        run.data_base.declare_master("POSTING", "ACCOUNT");
        run.data_base.declare_data_set("RESTART-AREA", "RESTART-AREA", "0D6A5F96");
        run.data_base.declare_set("BY-NUMBER", "BY-NUMBER", "CFC38F76", "SET", "ACCOUNT");
        run.data_base.declare_key("BY-NUMBER", "ACCOUNT-NO", 0, "ASCENDING");
        run.data_base.declare_set("OVERDRAWN", "OVERDRAWN", "B45E4541", "SUBSET", "ACCOUNT");
        run.data_base.declare_key("OVERDRAWN", "BALANCE", 0, "ASCENDING");
        run.data_base.declare_duplicates("OVERDRAWN");
    }

    /// `MAIN-LINE`, branch-ledger.cob:27
    fn main_line(&mut self, run: &mut Run) -> Result<(), Stop> {
        run.open_update("LEDGER");
        if run.data_base.has_exception() {
            run.display("THE LEDGER IS NOT AVAILABLE");
            return Err(Stop::Run);
        }
        self.deck.open(run, Mode::Input, "DECK")?;
        self.restart_area.cards_read.set(0);
        self.read_card()?;
        while !self.is_deck_is_done() {
            self.apply_card(run)?;
        }
        self.deck.close()?;
        run.display("OVERDRAWN ACCOUNTS");
        run.data_base.find("ACCOUNT", "FIRST", "OVERDRAWN");
        if !run.data_base.has_exception() {
            self.account.set(run.data_base.record());
        }
        while run.data_base.category().number() != 1 {
            self.list_account(run);
        }
        run.data_base.close();
        Err(Stop::Run)
    }

    /// `READ-CARD`, branch-ledger.cob:41
    fn read_card(&mut self) -> Result<(), Stop> {
        match self.deck.read(&mut self.card) {
            Ok(_) => {}
            Err(error) if error.is_at_end() => self.deck_state.set("D"),
            Err(error) => return Err(error.into()),
        }
        Ok(())
    }

    /// `APPLY-CARD`, branch-ledger.cob:43
    fn apply_card(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.restart_area.cards_read += 1;
        run.data_base.begin_transaction();
        if self.card.is_opens_account() {
            self.open_account(run);
        }
        run.data_base.at_number("ACCOUNT-NO", "=", self.card.card_account);
        run.data_base.lock("ACCOUNT", "FIRST", "BY-NUMBER");
        if !run.data_base.has_exception() {
            self.account.set(run.data_base.record());
        }
        if run.data_base.category().number() == 1 {
            run.display(("NO ACCOUNT ", self.card.card_account));
        } else {
            self.post_amount(run);
        }
        run.data_base.audit("RESTART-AREA", &self.restart_area);
        run.data_base.end_transaction();
        self.read_card()
    }

    /// `OPEN-ACCOUNT`, branch-ledger.cob:54
    fn open_account(&mut self, run: &mut Run) {
        run.data_base.create("ACCOUNT");
        if !run.data_base.has_exception() {
            self.account.reset();
        }
        self.account.account_no_mut().set(self.card.card_account);
        self.account.holder.set(&self.card.card_holder);
        run.data_base.number_key("ACCOUNT-NO", *self.account.account_no());
        run.data_base.number_key("BALANCE", *self.account.balance());
        if *self.account.balance() < 0 {
            run.data_base.qualify("OVERDRAWN");
        }
        run.data_base.store("ACCOUNT", &self.account);
        if run.data_base.has_exception() {
            run.display(("ALREADY OPEN: ", self.card.card_account));
        }
    }

    /// `POST-AMOUNT`, branch-ledger.cob:60
    fn post_amount(&mut self, run: &mut Run) {
        *self.account.balance_mut() += self.card.card_amount;
        run.data_base.number_key("ACCOUNT-NO", *self.account.account_no());
        run.data_base.number_key("BALANCE", *self.account.balance());
        if *self.account.balance() < 0 {
            run.data_base.qualify("OVERDRAWN");
        }
        run.data_base.store("ACCOUNT", &self.account);
        run.data_base.create("POSTING");
        if !run.data_base.has_exception() {
            self.posting.reset();
        }
        self.posting.posted_amount.set(self.card.card_amount);
        run.data_base.store("POSTING", &self.posting);
    }

    /// `LIST-ACCOUNT`, branch-ledger.cob:66
    fn list_account(&mut self, run: &mut Run) {
        self.shown_amount.set(*self.account.balance());
        run.display((*self.account.account_no(), " ", &self.account.holder, &self.shown_amount));
        run.data_base.find("POSTING", "FIRST", "POSTING");
        if !run.data_base.has_exception() {
            self.posting.set(run.data_base.record());
        }
        while run.data_base.category().number() != 1 {
            self.list_posting(run);
        }
        run.data_base.find("ACCOUNT", "NEXT", "OVERDRAWN");
        if !run.data_base.has_exception() {
            self.account.set(run.data_base.record());
        }
    }

    /// `LIST-POSTING`, branch-ledger.cob:72
    fn list_posting(&mut self, run: &mut Run) {
        self.shown_amount.set(self.posting.posted_amount);
        run.display(("      POSTED          ", &self.shown_amount));
        run.data_base.find("POSTING", "NEXT", "POSTING");
        if !run.data_base.has_exception() {
            self.posting.set(run.data_base.record());
        }
    }
}

impl Program for BranchLedger {
    fn enter(&mut self, run: &mut Run, _: Arguments) -> Result<(), Stop> {
        self.call(run)
    }
}
