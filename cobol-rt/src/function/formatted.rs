//! Dates and times as text in the formats of ISO 8601.
//!
//! A date is `YYYYMMDD`, `YYYYDDD` or `YYYYWwwD`. A time is `hhmmss`, then perhaps a decimal point and up to nine `s`,
//! then perhaps `Z` or `+hhmm`. A `T` joins the two. Each has an extended form, as in `YYYY-MM-DDThh:mm:ss+hh:mm`.

use super::calendar::{DAYS, SECONDS_PER_DAY};
use super::formats::{Format, Reader, word};
use super::{fraction_part, undefined, whole};
use crate::{Alphanumeric, Moment, Number, Numeric, Run, TextBuf};

/// `FORMATTED-CURRENT-DATE`: the clock's time, by a format with a date and a time.
pub fn formatted_current_date(run: &Run, format: impl Alphanumeric, decimal_comma: bool) -> TextBuf {
    written(format.characters(), decimal_comma, (true, true), |_| Some(run.now()))
}

/// `FORMATTED-DATE`: the day with the given number, by a format such as `YYYY-MM-DD`, `YYYYDDD` or `YYYY-Www-D`.
pub fn formatted_date(format: impl Alphanumeric, day: impl Numeric) -> TextBuf {
    written(format.characters(), false, (true, false), |format| moment(format, day.int(), whole(0), None))
}

/// `FORMATTED-TIME`: seconds past midnight, by a format such as `hhmmss`, `hh:mm:ss.ssZ` or `hhmmss+hhmm`.
///
/// `offset` is the minutes by which that time is ahead of UTC.
pub fn formatted_time(
    format: impl Alphanumeric,
    seconds: impl Numeric,
    offset: Option<Number>,
    decimal_comma: bool,
) -> TextBuf {
    written(format.characters(), decimal_comma, (false, true), |format| moment(format, 1, seconds.number(), offset))
}

/// `FORMATTED-DATETIME`: [`formatted_date`] and [`formatted_time`], by their formats with a `T` between them.
pub fn formatted_datetime(
    format: impl Alphanumeric,
    day: impl Numeric,
    seconds: impl Numeric,
    offset: Option<Number>,
    decimal_comma: bool,
) -> TextBuf {
    let (day, seconds) = (day.int(), seconds.number());
    written(format.characters(), decimal_comma, (true, true), |format| moment(format, day, seconds, offset))
}

fn moment(format: Format, day: i64, seconds: Number, offset: Option<Number>) -> Option<Moment> {
    let offset = offset.filter(|_| format.time.is_some_and(|time| time.has_zone())).map_or(0, Numeric::int);
    let (second, nanosecond) = (seconds.clone().int(), (fraction_part(seconds) * 1_000_000_000).int().abs());
    let sound = DAYS.contains(&day) && (0..=SECONDS_PER_DAY).contains(&second) && (-1439..=1439).contains(&offset);
    sound.then_some(Moment { day, second, nanosecond, offset })
}

/// `parts` says whether the format must have a date, and a time. Anything wrong gives a space for each character.
fn written(
    format: &[u8],
    decimal_comma: bool,
    parts: (bool, bool),
    moment: impl FnOnce(Format) -> Option<Moment>,
) -> TextBuf {
    let parsed = Format::parse(format, decimal_comma).filter(|it| (it.date.is_some(), it.time.is_some()) == parts);
    let text = parsed.and_then(|format| Some(format.write(moment(format)?)));
    text.map_or_else(|| super::blank(word(format).len()), TextBuf::from)
}

/// `INTEGER-OF-FORMATTED-DATE`: the number of the day that a formatted date, or date and time, names.
pub fn integer_of_formatted_date(format: impl Alphanumeric, text: impl Alphanumeric, decimal_comma: bool) -> Number {
    let day = Format::parse(format.characters(), decimal_comma).and_then(|format| {
        let mut reader = Reader::new(text.characters());
        format.date?.read(&mut reader).filter(|_| format.time.is_some() || reader.end().is_some())
    });
    day.map_or_else(undefined, whole)
}

/// `SECONDS-FROM-FORMATTED-TIME`: the seconds past midnight of a formatted time, or date and time.
pub fn seconds_from_formatted_time(format: impl Alphanumeric, text: impl Alphanumeric, decimal_comma: bool) -> Number {
    let seconds = Format::parse(format.characters(), decimal_comma).and_then(|parsed| {
        let start = word(format.characters()).iter().position(|&character| character == b'T').map_or(0, |at| at + 1);
        let mut reader = Reader::new(text.characters().get(start..)?);
        parsed.time?.read(&mut reader).filter(|_| reader.end().is_some())
    });
    seconds.unwrap_or_else(undefined)
}

/// `TEST-FORMATTED-DATETIME`: zero if the text fits the format, or else the place of the first character that does
/// not. What is not a format gives zero too.
pub fn test_formatted_datetime(format: impl Alphanumeric, text: impl Alphanumeric, decimal_comma: bool) -> Number {
    let format = Format::parse(format.characters(), decimal_comma);
    format.map_or_else(undefined, |format| format.first_error(text.characters()).unwrap_or(0).number())
}
