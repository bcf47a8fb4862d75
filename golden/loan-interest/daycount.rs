//! The program `DAYCOUNT`, from daycount.cob.

// DAYCOUNT - THE DAYS BETWEEN TWO DATES, BY A LENDING CONVENTION.

use cobol_rt::prelude::*;

use crate::copybooks::dateparm::DaycountParm;

/// `WS-DATE`, daycount.cob:9
#[record]
pub struct WsDate {
    pub ws_year: pic!("9(4)"),
    pub ws_month: pic!("99"),
    pub ws_day: pic!("99"),
}

impl WsDate {
    pub fn is_month_valid(&self) -> bool {
        matches!(self.ws_month.integer(), 1..=12)
    }

    pub fn is_february(&self) -> bool {
        self.ws_month == 2
    }
}

/// `WS-WORK-FIELDS`, daycount.cob:16
#[record(native)]
pub struct WsWorkFields {
    pub ws_serial: pic!("S9(7)", packed),
    pub ws_from_serial: pic!("S9(7)", packed),
    pub ws_leap_day: pic!("S9", packed),
    pub ws_last_day: pic!("S99", packed),
    pub ws_fours: pic!("S9(4)", binary),
    pub ws_hundreds: pic!("S9(4)", binary),
    pub ws_four_hundreds: pic!("S9(4)", binary),
    pub ws_rest_4: pic!("S9(4)", binary),
    pub ws_rest_100: pic!("S9(4)", binary),
    pub ws_rest_400: pic!("S9(4)", binary),
}

// EACH MONTH'S LENGTH, AND THE DAYS BEFORE IT, IN A COMMON YEAR.
/// `WS-MONTH-VALUES`, daycount.cob:29
#[record]
pub struct WsMonthValues {
    #[values("31000280313105930090", "31120301513118131212", "30243312733030431334")]
    _rows: Table<pic!("X(20)"), 3>,
    #[redefines]
    pub ws_month_table: WsMonthTable,
}

/// `WS-MONTH-TABLE`, daycount.cob:33
#[record]
pub struct WsMonthTable {
    pub ws_month_entry: Table<WsMonthEntry, 12>,
}

#[record]
pub struct WsMonthEntry {
    pub ws_month_length: pic!("99"),
    pub ws_days_before: pic!("999"),
}

/// `DAYCOUNT`, daycount.cob:5
#[program("DAYCOUNT")]
pub struct Daycount {
    pub ws_date: WsDate,
    pub ws_work_fields: WsWorkFields,
    pub ws_month_values: WsMonthValues,
}

impl Daycount {
    /// Runs the program. `STOP RUN` and run-time errors come back as a [`Stop`].
    pub fn call(&mut self, run: &mut Run, daycount_parm: &mut DaycountParm) -> Result<(), Stop> {
        run.enter(|_| {
            self.count_days(daycount_parm);
            Ok(())
        })
    }

    /// `0000-COUNT-DAYS`, daycount.cob:42
    fn count_days(&mut self, daycount_parm: &mut DaycountParm) {
        daycount_parm.set_dc_ok();
        daycount_parm.dc_days.set(0);
        if daycount_parm.is_dc_actual_365() {
            daycount_parm.dc_days_in_year.set(365);
        } else if daycount_parm.is_dc_thirty_360() {
            daycount_parm.dc_days_in_year.set(360);
        } else {
            daycount_parm.set_dc_bad_basis();
            return;
        }
        self.ws_date.set(&daycount_parm.dc_from_date);
        self.serial_day(daycount_parm);
        self.ws_work_fields.ws_from_serial.set(self.ws_work_fields.ws_serial);
        self.ws_date.set(&daycount_parm.dc_to_date);
        self.serial_day(daycount_parm);
        if daycount_parm.is_dc_ok() {
            daycount_parm.dc_days.set(self.ws_work_fields.ws_serial - self.ws_work_fields.ws_from_serial);
        }
    }

    // CHECK WS-DATE, AND NUMBER IT IN WS-SERIAL.
    /// `1000-SERIAL-DAY`, daycount.cob:64
    fn serial_day(&mut self, daycount_parm: &mut DaycountParm) {
        self.ws_work_fields.ws_serial.set(0);
        if !self.ws_date.is_numeric() || !self.ws_date.is_month_valid() {
            return self.bad_date(daycount_parm);
        }
        let (quotient, remainder) = self.ws_work_fields.ws_fours.divide(self.ws_date.ws_year, 4);
        self.ws_work_fields.ws_fours.set(quotient);
        self.ws_work_fields.ws_rest_4.set(remainder);
        let (quotient, remainder) = self.ws_work_fields.ws_hundreds.divide(self.ws_date.ws_year, 100);
        self.ws_work_fields.ws_hundreds.set(quotient);
        self.ws_work_fields.ws_rest_100.set(remainder);
        let (quotient, remainder) = self.ws_work_fields.ws_four_hundreds.divide(self.ws_date.ws_year, 400);
        self.ws_work_fields.ws_four_hundreds.set(quotient);
        self.ws_work_fields.ws_rest_400.set(remainder);
        if self.ws_work_fields.ws_rest_4 == 0
            && (self.ws_work_fields.ws_rest_100 > 0 || self.ws_work_fields.ws_rest_400 == 0)
        {
            self.ws_work_fields.ws_leap_day.set(1);
        } else {
            self.ws_work_fields.ws_leap_day.set(0);
        }
        self.ws_work_fields
            .ws_last_day
            .set(self.ws_month_values.ws_month_table().ws_month_entry[self.ws_date.ws_month].ws_month_length);
        if self.ws_date.is_february() {
            self.ws_work_fields.ws_last_day += self.ws_work_fields.ws_leap_day;
        }
        if self.ws_date.ws_day < 1 || self.ws_date.ws_day > self.ws_work_fields.ws_last_day {
            return self.bad_date(daycount_parm);
        }
        if daycount_parm.is_dc_thirty_360() {
            return self.thirty_day_months();
        }
        self.calendar_months();
    }

    /// `1010-CALENDAR-MONTHS`, daycount.cob:84
    fn calendar_months(&mut self) {
        self.ws_work_fields.ws_serial.set(
            self.ws_date.ws_year * 365 + self.ws_work_fields.ws_fours - self.ws_work_fields.ws_hundreds
                + self.ws_work_fields.ws_four_hundreds
                + self.ws_month_values.ws_month_table().ws_month_entry[self.ws_date.ws_month].ws_days_before
                + self.ws_date.ws_day,
        );
        // THAT COUNTED THIS YEAR'S LEAP DAY, WHICH MAY BE YET TO COME.
        if self.ws_date.ws_month < 3 {
            self.ws_work_fields.ws_serial -= self.ws_work_fields.ws_leap_day;
        }
    }

    /// `1020-THIRTY-DAY-MONTHS`, daycount.cob:92
    fn thirty_day_months(&mut self) {
        if self.ws_date.ws_day == 31 {
            self.ws_date.ws_day.set(30);
        }
        self.ws_work_fields
            .ws_serial
            .set(self.ws_date.ws_year * 360 + self.ws_date.ws_month * 30 + self.ws_date.ws_day);
    }

    /// `1090-BAD-DATE`, daycount.cob:97
    fn bad_date(&mut self, daycount_parm: &mut DaycountParm) {
        daycount_parm.set_dc_bad_date();
    }
}

impl Program for Daycount {
    const PARAMETERS: usize = 1;

    fn enter(&mut self, run: &mut Run, mut arguments: Arguments) -> Result<(), Stop> {
        let daycount_parm = arguments.take(run);
        self.call(run, daycount_parm)
    }
}
