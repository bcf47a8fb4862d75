//! The program `SALES-REPORT`, from sales-report.cob.

// Prints the month's sales by region and by branch.
// The input is in that order.

use cobol_rt::prelude::*;

use cobol_rt::report::*;

/// `SALE`, sales-report.cob:15
#[record]
pub struct Sale {
    pub region: pic!("X(6)"),
    pub branch: pic!("X(10)"),
    pub product: pic!("X(14)"),
    pub quantity: pic!("9(3)"),
    pub unit_price: pic!("9(4)V99"),
}

#[record(native)]
pub struct MonthlySales {
    pub quantity: pic!("S9(4)"),
    pub branch_total: pic!("S9(6)V9(2)"),
    pub region_total: pic!("S9(6)V9(2)"),
    pub final_footing_region_total: pic!("S9(7)V9(2)"),
    pub sale_line_is_first: pic!("9"),
    pub old_region: pic!("X(6)"),
    pub new_region: pic!("X(6)"),
    pub old_branch: pic!("X(10)"),
    pub new_branch: pic!("X(10)"),
}

/// `SALES-REPORT`, sales-report.cob:2
#[program("SALES-REPORT")]
pub struct SalesReport {
    #[init(File::line_sequential("SALES-FILE", size_of::<Sale>()))]
    pub sales_file: File,
    #[init(File::line_sequential("PRINT-FILE", size_of::<pic!("X(132)")>()))]
    pub print_file: File,
    #[value(SPACES)]
    pub sale: Sale,
    #[value("N")]
    pub sales_state: pic!("X"),
    #[value(0)]
    pub sales_read: pic!("9(4)", native),
    pub amount: pic!("9(6)V99", native),
    pub bonus: pic!("9(5)V99", native),
    pub print_file_record: pic!("X(132)"),
    pub report: Report,
    pub monthly_sales: MonthlySales,
}

impl SalesReport {
    /// Runs the program. `STOP RUN` and run-time errors come back as a [`Stop`].
    pub fn call(&mut self, run: &mut Run) -> Result<(), Stop> {
        run.enter(|run| self.print_sales(run))
    }

    pub fn is_no_more_sales(&self) -> bool {
        self.sales_state == "Y"
    }

    pub fn set_no_more_sales(&mut self) {
        self.sales_state.set("Y");
    }

    /// `REGION-BONUS SECTION`, sales-report.cob:69
    fn region_bonus(&mut self) {
        // A region earns 2.5% of what it sells.
        self.bonus.set_rounded(self.monthly_sales.region_total * dec!(0.025));
    }

    /// `PRINT-SALES`, sales-report.cob:75
    fn print_sales(&mut self, run: &mut Run) -> Result<(), Stop> {
        self.sales_file.open(run, Mode::Input, "sales.dat")?;
        self.print_file.open(run, Mode::Output, "sales.txt")?;
        if self.report.is_active() {
            run.display_error("warning: INITIATE of the report MONTHLY-SALES, which is active, is ignored");
        } else {
            self.report.initiate(Page::new(30).first_detail(5).last_detail(28).gnucobol_layout());
            self.monthly_sales.initialize();
        }
        while !self.is_no_more_sales() {
            self.next_sale()?;
        }
        if self.report.terminate("MONTHLY-SALES")? {
            self.monthly_sales_control_footings()?;
            self.report.skip_to(&self.print_file, 29)?;
        }
        self.sales_file.close()?;
        self.print_file.close()?;
        run.display(("SALES READ: ", self.sales_read));
        Err(Stop::Run)
    }

    /// `NEXT-SALE`, sales-report.cob:83
    fn next_sale(&mut self) -> Result<(), Stop> {
        match self.sales_file.read(&mut self.sale) {
            Ok(_) => {
                self.sales_read += 1;
                self.amount.set(self.sale.quantity * self.sale.unit_price);
                self.generate_sale_line()?;
            }
            Err(error) if error.is_at_end() => self.set_no_more_sales(),
            Err(error) => return Err(error.into()),
        }
        Ok(())
    }

    /// `PRINT-PAGE-HEADING`, sales-report.cob:33
    fn print_page_heading(&mut self) -> Result<(), Stop> {
        let line =
            Line::new().at(1, "MONTHLY SALES").at(50, "PAGE").edited::<pic!("ZZ9")>(55, self.report.page_counter);
        self.report.print(&self.print_file, Spacing::At(1), line)?;
        let line = Line::new().at(3, "BRANCH      PRODUCT").at(32, "QTY     PRICE").at(52, "AMOUNT");
        self.report.print(&self.print_file, Spacing::At(3), line)?;
        Ok(())
    }

    /// `MONTHLY-SALES-TURN-PAGE`, sales-report.cob:29
    fn monthly_sales_turn_page(&mut self) -> Result<(), Stop> {
        self.report.new_page(&self.print_file, 29)?;
        self.monthly_sales.sale_line_is_first.set(1);
        self.print_page_heading()
    }

    /// `PRINT-REGION-HEADING`, sales-report.cob:42
    fn print_region_heading(&mut self) -> Result<(), Stop> {
        if self.report.lacks_room(1) {
            self.monthly_sales_turn_page()?;
        }
        let line = Line::new().at(1, "REGION").at(8, &self.sale.region);
        self.report.print_body(&self.print_file, Spacing::Plus(1), line)?;
        Ok(())
    }

    /// `PRINT-SALE-LINE`, sales-report.cob:45
    fn print_sale_line(&mut self) -> Result<(), Stop> {
        if self.report.lacks_room(1) {
            self.monthly_sales_turn_page()?;
        }
        let line = Line::new()
            .when(self.monthly_sales.sale_line_is_first == 1, |line| line.at(3, &self.sale.branch))
            .at(15, &self.sale.product)
            .edited::<pic!("ZZ9")>(32, self.sale.quantity)
            .edited::<pic!("Z,ZZ9.99")>(37, self.sale.unit_price)
            .edited::<pic!("ZZZ,ZZ9.99")>(48, self.amount);
        self.report.print_body(&self.print_file, Spacing::Plus(1), line)?;
        self.monthly_sales.sale_line_is_first.set(0);
        Ok(())
    }

    /// `PRINT-BRANCH-END`, sales-report.cob:51
    fn print_branch_end(&mut self) -> Result<(), Stop> {
        if self.report.lacks_room(1) {
            self.monthly_sales_turn_page()?;
        }
        let line = Line::new()
            .at(15, "BRANCH TOTAL")
            .edited::<pic!("ZZZ9")>(31, self.monthly_sales.quantity)
            .edited::<pic!("ZZZ,ZZ9.99")>(48, self.monthly_sales.branch_total);
        self.report.print_body(&self.print_file, Spacing::Plus(1), line)?;
        self.report.after_footing(&self.print_file, 2, Spacing::Plus(1))?;
        Ok(())
    }

    /// `PRINT-REGION-END`, sales-report.cob:57
    fn print_region_end(&mut self) -> Result<(), Stop> {
        self.region_bonus();
        if self.report.lacks_room(1) {
            self.monthly_sales_turn_page()?;
        }
        let line = Line::new()
            .at(1, &self.sale.region)
            .at(8, "TOTAL, WITH BONUS OF")
            .edited::<pic!("$$,$$9.99")>(29, self.bonus)
            .edited::<pic!("$$$$,$$9.99")>(47, self.monthly_sales.region_total);
        self.report.print_body(&self.print_file, Spacing::Plus(1), line)?;
        self.report.after_footing(&self.print_file, 1, Spacing::NextPage)?;
        Ok(())
    }

    /// `PRINT-FINAL-FOOTING`, sales-report.cob:64
    fn print_final_footing(&mut self) -> Result<(), Stop> {
        if self.report.lacks_room(2) {
            self.monthly_sales_turn_page()?;
        }
        let line = Line::new()
            .at(1, "ALL REGIONS")
            .edited::<pic!("$$,$$$,$$9.99")>(45, self.monthly_sales.final_footing_region_total);
        self.report.print_body(&self.print_file, Spacing::Plus(2), line)?;
        Ok(())
    }

    /// `MONTHLY-SALES-CONTROL-FOOTINGS`, sales-report.cob:29
    fn monthly_sales_control_footings(&mut self) -> Result<(), Stop> {
        self.monthly_sales.new_region.set(&self.sale.region);
        self.monthly_sales.new_branch.set(&self.sale.branch);
        self.sale.region.set(&self.monthly_sales.old_region);
        self.sale.branch.set(&self.monthly_sales.old_branch);
        self.monthly_sales.region_total += self.monthly_sales.branch_total;
        self.print_branch_end()?;
        self.monthly_sales.quantity.set(0);
        self.monthly_sales.branch_total.set(0);
        if self.report.breaks_at(1) {
            self.monthly_sales.final_footing_region_total += self.monthly_sales.region_total;
            self.print_region_end()?;
            self.monthly_sales.region_total.set(0);
        }
        if self.report.breaks_at(0) {
            self.print_final_footing()?;
        }
        self.sale.region.set(&self.monthly_sales.new_region);
        self.sale.branch.set(&self.monthly_sales.new_branch);
        Ok(())
    }

    /// `MONTHLY-SALES-CONTROL-HEADINGS`, sales-report.cob:29
    fn monthly_sales_control_headings(&mut self) -> Result<(), Stop> {
        self.monthly_sales.old_region.set(&self.sale.region);
        self.monthly_sales.old_branch.set(&self.sale.branch);
        self.monthly_sales.sale_line_is_first.set(1);
        if self.report.breaks_at(1) {
            self.print_region_heading()?;
        }
        Ok(())
    }

    /// `GENERATE-SALE-LINE`, sales-report.cob:29
    fn generate_sale_line(&mut self) -> Result<(), Stop> {
        if self.report.begin("MONTHLY-SALES")? {
            self.print_page_heading()?;
            self.monthly_sales_control_headings()?;
        } else if self.sale.region != self.monthly_sales.old_region {
            self.report.start_break(1);
            self.monthly_sales_control_footings()?;
            self.monthly_sales_control_headings()?;
        } else if self.sale.branch != self.monthly_sales.old_branch {
            self.report.start_break(2);
            self.monthly_sales_control_footings()?;
            self.monthly_sales_control_headings()?;
        }
        self.monthly_sales.quantity += self.sale.quantity;
        self.monthly_sales.branch_total += self.amount;
        self.print_sale_line()
    }
}

impl Program for SalesReport {
    fn enter(&mut self, run: &mut Run, _: Arguments) -> Result<(), Stop> {
        self.call(run)
    }
}
