//! The functions that depend on a locale, which is always C, and those that convert national text.

use super::{blank, test_date_yyyymmdd};
use crate::field::national;
use crate::{Alphanumeric, Numeric, Text, TextBuf};

/// The length of the result for an argument that is no date or time.
const BLANK: usize = 10;

/// `LOCALE-DATE`: YYYYMMDD as MM/DD/YY.
pub fn locale_date(date: impl Numeric) -> TextBuf {
    match date.int() {
        date if test_date_yyyymmdd(date) == 0 => {
            format!("{:02}/{:02}/{:02}", date / 100 % 100, date % 100, date / 10_000 % 100).into()
        }
        _ => blank(BLANK),
    }
}

/// `LOCALE-TIME`: hhmmss as hh:mm:ss.
pub fn locale_time(time: impl Numeric) -> TextBuf {
    let time = time.int();
    match (time / 10_000, time / 100 % 100, time % 100) {
        (hour @ 0..=24, minute @ 0..60, second @ 0..60) => format!("{hour:02}:{minute:02}:{second:02}").into(),
        _ => blank(BLANK),
    }
}

/// `LOCALE-TIME-FROM-SECONDS`: seconds past midnight as hh:mm:ss.
pub fn locale_time_from_seconds(seconds: impl Numeric) -> TextBuf {
    match seconds.int() {
        seconds @ 0..=86_400 => locale_time(seconds / 3600 * 10_000 + seconds / 60 % 60 * 100 + seconds % 60),
        _ => blank(BLANK),
    }
}

/// `LOCALE-COMPARE`: `<`, `=` or `>`.
pub fn locale_compare(left: impl Alphanumeric, right: impl Alphanumeric) -> TextBuf {
    let (left, right) = (Text::new(left.characters()), Text::new(right.characters()));
    ["<", "=", ">"][usize::from(left >= right) + usize::from(left > right)].into()
}

/// `NATIONAL-OF`: UTF-8 as UTF-16. A byte that is not UTF-8 counts as Latin-1.
pub fn national_of(text: impl Alphanumeric) -> TextBuf {
    national::encoded(text.characters()).into()
}

/// `DISPLAY-OF`: UTF-16 as UTF-8.
pub fn display_of(text: impl Alphanumeric) -> TextBuf {
    national::decoded(text.characters()).into()
}
