//! The functions that depend on a locale, which is C unless one is named.

use super::date_escapes::full_year;
use super::{blank, calendar, test_date_yyyymmdd};
use crate::{Alphanumeric, Numeric, Text, TextBuf};

/// The length of the result for an argument that is no date or time.
const BLANK: usize = 10;

/// The months and the weekdays.
const GERMAN: [&str; 2] = [
    "Januar,Februar,März,April,Mai,Juni,Juli,August,September,Oktober,November,Dezember",
    "Sonntag,Montag,Dienstag,Mittwoch,Donnerstag,Freitag,Samstag",
];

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

/// The number in the first digits of `text`, whether `locale` is German, and its style: `S`, `M`, `L` or `F`.
fn in_locale(text: &[u8], count: usize, locale: &[u8]) -> (i64, bool, u8) {
    let digits = text.iter().filter(|byte| byte.is_ascii_digit()).take(count);
    let style = locale.split(|&byte| byte == b':').nth(1).and_then(|style| style.first());
    (
        digits.fold(0, |sum, digit| sum * 10 + i64::from(digit & 15)),
        locale.starts_with(b"de"),
        style.map_or(b'S', u8::to_ascii_uppercase),
    )
}

/// `LOCALE-DATE` with a locale such as `en_US:L`. Any language but German is American English.
pub fn date_in_locale(date: impl Alphanumeric, locale: impl Alphanumeric) -> TextBuf {
    let (date, is_german, style) = in_locale(date.characters(), 8, locale.characters());
    if test_date_yyyymmdd(date) != 0 {
        return blank(BLANK);
    }
    let [months, weekdays] = if is_german { GERMAN } else { [calendar::MONTHS, calendar::WEEKDAYS] };
    let (year, month, day) = (date / 10_000, date / 100 % 100, date % 100);
    let weekday = if style == b'F' {
        format!("{}, ", calendar::name(weekdays, super::integer_of_date(date).int() % 7))
    } else {
        String::new()
    };
    let name = calendar::name(months, month - 1);
    match (is_german, style) {
        (false, b'M') => format!("{name:.3} {day}, {year}"),
        (false, b'L' | b'F') => format!("{weekday}{name} {day}, {year}"),
        (false, _) => format!("{month}/{day}/{:02}", year % 100),
        (true, b'M') => format!("{day:02}.{month:02}.{year}"),
        (true, b'L' | b'F') => format!("{weekday}{day}. {name} {year}"),
        (true, _) => format!("{day:02}.{month:02}.{:02}", year % 100),
    }
    .into()
}

/// `LOCALE-TIME` with such a locale. No style names a time zone.
pub fn time_in_locale(time: impl Alphanumeric, locale: impl Alphanumeric) -> TextBuf {
    let (time, is_german, style) = in_locale(time.characters(), 6, locale.characters());
    let (hour, minute) = (time / 10_000, time / 100 % 100);
    let seconds = if style == b'S' { String::new() } else { format!(":{:02}", time % 100) };
    match is_german {
        true => format!("{hour:02}:{minute:02}{seconds}"),
        false => format!("{}:{minute:02}{seconds} {}", (hour + 11) % 12 + 1, if hour < 12 { "AM" } else { "PM" }),
    }
    .into()
}

/// A date, a time or both as [`date_in_locale`] and [`time_in_locale`] write them in any style, in the default form of
/// `FORMAT OF`. Other text stays as it is.
pub fn read_in_locale(text: impl Alphanumeric, locale: impl Alphanumeric) -> TextBuf {
    let (written, is_german) = (String::from_utf8_lossy(text.characters()), locale.characters().starts_with(b"de"));
    let words = || written.split([' ', ',', '.', '/']);
    let months = if is_german { GERMAN[0] } else { calendar::MONTHS };
    let month = months.split(',').position(|name| words().any(|word| word.len() >= 3 && name.starts_with(word)));
    let numbers: Vec<usize> = words().filter_map(|word| word.parse().ok()).collect();
    let date = match (month, &numbers[..]) {
        _ if written.contains('-') => None,
        (Some(month), &[day, year]) => Some((year, month + 1, day)),
        (None, &[day, month, year]) if is_german => Some((year, month, day)),
        (None, &[month, day, year]) => Some((year, month, day)),
        _ => None,
    };
    let date = date.map(|(year, month, day)| {
        format!("{:04}-{month:02}-{day:02}", if year < 100 { full_year(year as i64) as usize } else { year })
    });
    let time = words().find(|word| word.contains(':')).and_then(|word| {
        let mut parts = word.split(':').map(str::parse::<u8>).chain([Ok(0)]);
        let (hour, minute, second) = (parts.next()?.ok()?, parts.next()?.ok()?, parts.next()?.ok()?);
        let half = [("AM", 0), ("PM", 12)].into_iter().find(|half| words().any(|word| word == half.0));
        Some((half.map_or(hour, |half| hour % 12 + half.1), minute, second))
    });
    match (date, time) {
        (Some(date), Some((hour, minute, second))) => format!("{date}-{hour:02}.{minute:02}.{second:02}.000000").into(),
        (Some(date), None) => date.into(),
        (None, Some((hour, minute, second))) => format!("{hour:02}:{minute:02}:{second:02}").into(),
        (None, None) => text.characters().into(),
    }
}

/// `LOCALE-COMPARE`: `<`, `=` or `>`.
pub fn locale_compare(left: impl Alphanumeric, right: impl Alphanumeric) -> TextBuf {
    let (left, right) = (Text::new(left.characters()), Text::new(right.characters()));
    ["<", "=", ">"][usize::from(left >= right) + usize::from(left > right)].into()
}
