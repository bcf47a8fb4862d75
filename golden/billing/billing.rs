//! The program `BILLING`, from billing.cob.

// Prices a quarter's water meter readings and prints the billing
// register, with a total for each district. The command line may
// name the file of readings.

use cobol_rt::prelude::*;

use crate::copybooks::reading::MeterReading;

/// `PRICES`, billing.cob:29
#[record(native)]
pub struct Prices {
    #[value(dec!(18.50))]
    pub standing_charge: pic!("99V99", packed),
    #[value(40)]
    pub basic_allowance: pic!("999", packed),
    #[value(dec!(1.2475))]
    pub basic_rate: pic!("9V9(4)", packed),
    #[value(dec!(1.9820))]
    pub excess_rate: pic!("9V9(4)", packed),
    #[value(dec!(1.6150))]
    pub business_rate: pic!("9V9(4)", packed),
    #[value(dec!(0.075))]
    pub tax_rate: pic!("V999", packed),
}

/// `BILL`, billing.cob:37
#[record(native)]
pub struct Bill {
    pub volume: pic!("S9(6)", packed),
    pub charge: pic!("S9(7)V99", packed),
    pub tax: pic!("S9(7)V99", packed),
    pub amount_due: pic!("S9(7)V99", packed),
}

/// `TOTALS`, billing.cob:43
#[record]
pub struct Totals {
    #[value(0)]
    pub district_due: pic!("S9(7)V99", packed),
    #[value(0)]
    pub grand_due: pic!("S9(7)V99", packed),
    #[value(0)]
    pub bills_issued: pic!("9(5)"),
}

/// `COLUMN-HEADINGS`, billing.cob:48
#[record]
pub struct ColumnHeadings {
    #[value("ACCOUNT PREMISES")]
    _filler: pic!("X(28)"),
    #[value(" VOLUME     CHARGE     TAX")]
    _filler_2: pic!("X(26)"),
    #[value("   ARREARS         DUE")]
    _filler_3: pic!("X(22)"),
}

/// `BILL-LINE`, billing.cob:53
#[record]
pub struct BillLine {
    pub out_account: pic!("9(6)BB"),
    pub out_premises: pic!("X(20)"),
    pub out_volume: pic!("ZZZ,ZZ9"),
    pub out_charge: pic!("BZZZ,ZZ9.99"),
    pub out_tax: pic!("BZZZ9.99"),
    pub out_arrears: pic!("B--,--9.99", blank_when_zero),
    pub out_due: pic!("B$$$$,$$9.99CR"),
}

/// `TOTAL-LINE`, billing.cob:62
#[record]
pub struct TotalLine {
    #[value(SPACES)]
    _filler: pic!("X(8)"),
    pub out_caption: pic!("X(55)"),
    pub out_total: pic!("$$,$$$,$$9.99CR"),
}

/// `BILLING`, billing.cob:5
#[program("BILLING")]
pub struct Billing {
    #[init(File::line_sequential("READING-FILE", size_of::<MeterReading>()))]
    pub reading_file: File,

    #[init(File::line_sequential("REGISTER-FILE", size_of::<pic!("X(80)")>()))]
    pub register_file: File,
    #[value(SPACES)]
    pub meter_reading: MeterReading,
    pub register_line: pic!("X(80)"),

    pub reading_path: pic!("X(200)"),
    #[value("N")]
    pub reading_state: pic!("X"),
    pub this_district: pic!("X(8)"),
    pub prices: Prices,
    pub bill: Bill,
    pub totals: Totals,
    pub column_headings: ColumnHeadings,
    pub bill_line: BillLine,
    pub total_line: TotalLine,
}

impl Billing {
    /// Runs the program. `STOP RUN` and run-time errors come back as a [`Stop`].
    pub fn call(&mut self, run: &mut Run) -> Result<(), Stop> {
        run.enter(|run| self.print_register(run))
    }

    pub fn is_no_more_readings(&self) -> bool {
        self.reading_state == "Y"
    }

    pub fn set_no_more_readings(&mut self) {
        self.reading_state.set("Y");
    }

    /// `PRINT-REGISTER`, billing.cob:68
    fn print_register(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.reading_path.set(run.command_line());
        if self.reading_path == SPACES {
            self.reading_path.set("samples/billing/input/readings.txt");
        }
        self.reading_file.open(run, Mode::Input, self.reading_path.characters())?;
        self.register_file.open_console(run, Mode::Output)?;
        self.register_line.set("EXAMPLE VALLEY WATER: QUARTERLY BILLING REGISTER");
        self.register_file.write(&self.register_line)?;
        self.skip_line()?;
        self.register_line.set(&self.column_headings);
        self.register_file.write(&self.register_line)?;

        self.next_reading()?;
        while !self.is_no_more_readings() {
            self.bill_district()?;
        }

        self.total_line.out_caption.set(SPACES);
        self.total_line
            .out_caption
            .string()
            .push("ALL DISTRICTS, BILLS ISSUED: ")
            .push(self.totals.bills_issued.as_text());
        self.total_line.out_total.set(self.totals.grand_due);
        self.register_line.set(&self.total_line);
        self.register_file.write(&self.register_line)?;
        self.reading_file.close()?;
        self.register_file.close()?;
        Err(Stop::Run)
    }

    /// `BILL-DISTRICT`, billing.cob:91
    fn bill_district(&mut self) -> Result<(), Stop> {
        self.this_district.set(&self.meter_reading.district);
        self.totals.district_due.set(0);
        while !self.is_no_more_readings() && self.meter_reading.district == self.this_district {
            if self.meter_reading.is_known_tariff() && self.meter_reading.current_dial.is_numeric() {
                self.price_reading();
                self.print_bill()?;
            } else {
                self.print_query()?;
            }
            self.next_reading()?;
        }

        self.total_line.out_caption.set(SPACES);
        self.total_line.out_caption.string().push("TOTAL FOR ").push(&self.this_district);
        self.total_line.out_total.set(self.totals.district_due);
        self.register_line.set(&self.total_line);
        self.register_file.write(&self.register_line)?;
        self.skip_line()?;
        self.totals.grand_due += self.totals.district_due;
        Ok(())
    }

    /// `PRICE-READING`, billing.cob:113
    fn price_reading(&mut self) {
        self.bill.volume.set(self.meter_reading.current_dial - self.meter_reading.previous_dial);
        // After 99999 the dial starts again from zero.
        if self.bill.volume < 0 {
            self.bill.volume += 100_000;
        }

        if self.meter_reading.is_business() {
            self.bill.charge.set_rounded(self.bill.volume * self.prices.business_rate);
        } else if self.bill.volume > self.prices.basic_allowance {
            self.bill.charge.set_rounded(
                self.prices.basic_allowance * self.prices.basic_rate
                    + (self.bill.volume - self.prices.basic_allowance) * self.prices.excess_rate,
            );
        } else {
            self.bill.charge.set_rounded(self.bill.volume * self.prices.basic_rate);
        }
        self.bill.charge += self.prices.standing_charge;

        // Households pay no tax on water.
        if self.meter_reading.is_household() {
            self.bill.tax.set(0);
        } else {
            self.bill.tax.set_rounded(self.bill.charge * self.prices.tax_rate);
        }
        self.bill.amount_due.set(self.bill.charge + self.bill.tax + self.meter_reading.arrears);
        self.totals.district_due += self.bill.amount_due;
        self.totals.bills_issued += 1;
    }

    /// `PRINT-BILL`, billing.cob:141
    fn print_bill(&mut self) -> Result<(), Stop> {
        self.bill_line.out_account.set(self.meter_reading.account_number);
        self.bill_line.out_premises.set(&self.meter_reading.premises);
        self.bill_line.out_volume.set(self.bill.volume);
        self.bill_line.out_charge.set(self.bill.charge);
        self.bill_line.out_tax.set(self.bill.tax);
        self.bill_line.out_arrears.set(self.meter_reading.arrears);
        self.bill_line.out_due.set(self.bill.amount_due);
        self.register_line.set(&self.bill_line);
        self.register_file.write(&self.register_line)?;
        Ok(())
    }

    /// `PRINT-QUERY`, billing.cob:151
    fn print_query(&mut self) -> Result<(), Stop> {
        self.register_line.set(SPACES);
        self.register_line
            .string()
            .push(self.meter_reading.account_number.as_text())
            .push("  ")
            .push(&self.meter_reading.premises)
            .push("  ** NOT BILLED: CHECK THE READING AND TARIFF");
        self.register_file.write(&self.register_line)?;
        Ok(())
    }

    /// `SKIP-LINE`, billing.cob:158
    fn skip_line(&mut self) -> Result<(), Stop> {
        self.register_line.set(SPACES);
        self.register_file.write(&self.register_line)?;
        Ok(())
    }

    /// `NEXT-READING`, billing.cob:162
    fn next_reading(&mut self) -> Result<(), Stop> {
        match self.reading_file.read(&mut self.meter_reading) {
            Ok(_) => {}
            Err(error) if error.is_at_end() => self.set_no_more_readings(),
            Err(error) => return Err(error.into()),
        }
        Ok(())
    }
}

impl Program for Billing {
    fn enter(&mut self, run: &mut Run, _: Arguments) -> Result<(), Stop> {
        self.call(run)
    }
}
