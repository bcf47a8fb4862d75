//! The escapes in Elastic COBOL's formats of dates and times, such as `%Y` and `$m`.
//!
//! An escape is a mark and a letter. The letter says which field it is, and the mark how that is written.

use super::durations::{Kind, Moment};
use super::{blank, calendar, convert_date_time};
use crate::{Alphanumeric, Run, TextBuf};

const SHORT_MONTHS: &str = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec";
const SHORT_WEEKDAYS: &str = "Sun,Mon,Tue,Wed,Thu,Fri,Sat";

/// The letters of the fields of a date and of a time, in the order in which reading applies them.
/// `t` and `h` are tenths and hundredths of a second, and `f` microseconds.
const DATE_FIELDS: &[u8] = b"leNYycCmuWUwjd";
const TIME_FIELDS: &[u8] = b"HIAMSthsfnzZ";

#[derive(Clone, Copy)]
enum Spelling {
    /// Digits: how many are written at least and read at most, and what is added to the field first.
    Digits { least: usize, most: usize, shift: i64 },
    /// A name for each value, from the given one.
    Names(&'static str, i64),
}

#[derive(Clone, Copy)]
enum Piece {
    Byte(u8),
    Field(u8, Spelling),
}

fn field(mark: u8, letter: u8) -> Option<Piece> {
    let names = |names, first| Some(Piece::Field(letter, Spelling::Names(names, first)));
    let most = match (mark, letter) {
        (b'%' | b'@', b'p') | (b'$' | b'*', b'A') => return Some(Piece::Field(b'A', Spelling::Names("AM,PM", 0))),
        (b'%', b'l') => return field(mark, b'I'),
        (b'$', b'm') => return names(calendar::MONTHS, 1),
        (b'*', b'm') => return names(SHORT_MONTHS, 1),
        (b'$', b'w') => return names(calendar::WEEKDAYS, 1),
        (b'*', b'w') => return names(SHORT_WEEKDAYS, 1),
        (b'$', b'l') => return names(",LEAP YEAR", 0),
        (b'*', b'l') => return names(",L", 0),
        (b'$', b'e') => return names("CE", 1),
        (b'*', b'e') => return names("AD", 1),
        (b'$' | b'*', b'z' | b'Z') => return names("+00:00", 0),
        (_, b'l' | b'e' | b'N' | b'C' | b'W' | b'U' | b'w' | b'A') => 1,
        (_, b'y' | b'c' | b'm' | b'u' | b'd' | b'H' | b'I' | b'M' | b'S') => 2,
        (_, b'j' | b's') => 3,
        (_, b'Y') => 4,
        (_, b'z' | b'Z') => 8,
        (_, b'n') => 9,
        _ => return None,
    };
    // These two marks count months from 0, as Java does.
    let shift = -i64::from(letter == b'm' && matches!(mark, b'#' | b'&'));
    let least = if matches!(mark, b'#' | b'!') { 1 } else { most };
    Some(Piece::Field(letter, Spelling::Digits { least, most, shift }))
}

fn pieces(mut format: &[u8]) -> Vec<Piece> {
    let mut all = Vec::new();
    while let [byte, ..] = *format {
        let (pieces, length) = match *format {
            [b'@', b'S', part, ..] if let Some(place) = b"thom".iter().position(|&it| it == part) => {
                let most = [1, 2, 3, 6][place];
                (vec![Piece::Field(b"thsf"[place], Spelling::Digits { least: most, most, shift: 0 })], 3)
            }
            [b'%' | b'@', next, ..] if byte == next => (vec![Piece::Byte(byte)], 2),
            [b'%', b'D', ..] => (pieces(b"%m/%d/%y"), 2),
            [b'%', b'r', ..] => (pieces(b"%I:%M:%S %p"), 2),
            [b'%', b'R', ..] => (pieces(b"%H:%M"), 2),
            [b'%' | b'@' | b'#' | b'&' | b'^' | b'!' | b'$' | b'*', letter, ..]
                if let Some(piece) = field(byte, letter) =>
            {
                (vec![piece], 2)
            }
            _ => (vec![Piece::Byte(byte)], 1),
        };
        all.extend(pieces);
        format = &format[length..];
    }
    all
}

impl Moment {
    /// The value of a field. Weeks start on Sunday, the first may be short, and a moment has no time zone.
    fn get(self, letter: u8) -> i64 {
        let [year, month, day, hour, minute, second, fraction] = self.0;
        let (today, new_year) = (self.day_number(), calendar::day_number(year, 1, 1));
        let weekday = |day| calendar::weekday(day) % 7;
        let week_since = |first| (today - first + weekday(first)) / 7 + 1;
        match letter {
            b'l' => calendar::days_in_year(year) - 365,
            b'e' => 1,
            b'N' => year / 1000,
            b'Y' => year,
            b'y' => year % 100,
            b'c' => year / 100,
            b'C' => year / 100 - 19,
            b'm' => month,
            b'u' => week_since(new_year),
            b'W' => week_since(today - day + 1),
            b'U' => (day + 6) / 7,
            b'w' => weekday(today) + 1,
            b'j' => today - new_year + 1,
            b'd' => day,
            b'H' => hour,
            b'I' => (hour + 11) % 12 + 1,
            b'A' => hour / 12,
            b'M' => minute,
            b'S' => second,
            b't' => fraction / 100_000,
            b'h' => fraction / 10_000,
            b's' => fraction / 1000,
            b'f' => fraction,
            b'n' => fraction * 1000,
            _ => 0,
        }
    }

    /// The moment with another value in one field. It need not be valid.
    fn with(mut self, letter: u8, value: i64) -> Option<Self> {
        let [year, _, _, hour, ..] = self.0;
        let (place, new) = match letter {
            b'Y' => (0, value),
            b'y' => (0, full_year(value)),
            b'c' => (0, value * 100 + year % 100),
            b'C' => (0, (value + 19) * 100 + year % 100),
            b'm' if (1..=12).contains(&value) => {
                self.0[2] = self.0[2].min(calendar::days_in_month(year, value));
                (1, value)
            }
            b'm' => return None,
            b'j' if value > calendar::days_in_year(year) || value < 1 => return None,
            b'u' | b'W' | b'U' => return self.after(2, (value - self.get(letter)) * 7),
            b'w' | b'j' => return self.after(2, value - self.get(letter)),
            b'd' => (2, value),
            b'H' => (3, value),
            b'I' if (1..=12).contains(&value) => (3, hour / 12 * 12 + value % 12),
            b'I' => return None,
            b'A' => (3, value * 12 + hour % 12),
            b'M' => (4, value),
            b'S' => (5, value),
            b't' => (6, value * 100_000),
            b'h' => (6, value * 10_000),
            b's' => (6, value * 1000),
            b'f' => (6, value),
            b'n' => (6, value / 1000),
            _ => return Some(self),
        };
        self.0[place] = new;
        Some(self)
    }

    /// The moment with the fields that `text` has in `format`.
    fn reading(self, mut text: &[u8], format: &[u8]) -> Option<Self> {
        let mut fields = Vec::new();
        for piece in pieces(format) {
            match piece {
                Piece::Byte(byte) => text = text.strip_prefix(&[byte])?,
                Piece::Field(letter, Spelling::Digits { most, shift, .. }) => {
                    let length = text.iter().take(most).take_while(|byte| byte.is_ascii_digit()).count();
                    let value: i64 = str::from_utf8(text.split_off(..length)?).ok()?.parse().ok()?;
                    fields.push((letter, value - shift));
                }
                Piece::Field(letter, Spelling::Names(names, first)) => {
                    let starts =
                        |name: &str| text.get(..name.len()).is_some_and(|it| it.eq_ignore_ascii_case(name.as_bytes()));
                    let (name, value) = names.split(',').zip(first..).filter(|it| starts(it.0)).last()?;
                    text = &text[name.len()..];
                    fields.push((letter, value));
                }
            }
        }
        let has = |letters: &[u8]| fields.iter().any(|field| letters.contains(&field.0));
        let kind = match (has(DATE_FIELDS), has(TIME_FIELDS)) {
            (true, true) => Kind::Timestamp,
            (false, true) => Kind::Time,
            (_, false) => Kind::Date,
        };
        // Beside a day of the month or of the year, weeks and weekdays say nothing new.
        let is_idle = |letter: &&u8| has(b"dj") && b"uWUw".contains(letter);
        let letters = DATE_FIELDS.iter().chain(TIME_FIELDS).filter(|letter| !is_idle(letter));
        let mut given = letters.filter_map(|letter| fields.iter().find(|field| field.0 == *letter));
        let moment = given.try_fold(self, |moment, &(letter, value)| moment.with(letter, value))?;
        Moment::parse(&Moment(moment.0, Kind::Timestamp).text()).map(|moment| Moment(moment.0, kind))
    }
}

/// `EXTRACT-DATE-TIME` with a format. What is no escape is copied.
pub fn extract_date_time(moment: impl Alphanumeric, format: impl Alphanumeric) -> TextBuf {
    let Some(moment) = Moment::parse(moment.characters()) else { return blank(1) };
    let written = pieces(format.characters()).into_iter().flat_map(|piece| match piece {
        Piece::Byte(byte) => vec![byte],
        Piece::Field(letter, Spelling::Digits { least, shift, .. }) => {
            format!("{:0least$}", moment.get(letter) + shift).into_bytes()
        }
        Piece::Field(letter, Spelling::Names(names, first)) => {
            names.split(',').nth((moment.get(letter) - first) as usize).unwrap_or_default().into()
        }
    });
    written.collect::<Vec<_>>().into()
}

/// A date or a time that is written in `format`, in the default form. What it lacks is that of the start of 1970.
pub fn read_date_time(text: impl Alphanumeric, format: impl Alphanumeric) -> TextBuf {
    let start = Moment([1970, 1, 1, 0, 0, 0, 0], Kind::Timestamp);
    start.reading(text.characters(), format.characters()).map_or_else(|| blank(1), Moment::text)
}

/// `CONVERT-DATE-TIME` of text in `format`. What that lacks is taken from the clock.
pub fn convert_formatted(
    run: &Run,
    text: impl Alphanumeric,
    kind: impl Alphanumeric,
    format: impl Alphanumeric,
) -> TextBuf {
    let now = run.now();
    let (year, month, day) = calendar::date(now.day);
    let parts = [year, month, day, now.second / 3600, now.second / 60 % 60, now.second % 60, now.nanosecond / 1000];
    match Moment(parts, Kind::Timestamp).reading(text.characters(), format.characters()) {
        Some(moment) => convert_date_time(Moment(moment.0, Kind::Timestamp).text(), kind),
        None => blank(1),
    }
}

/// The year from 1940 to 2039 that ends in these two digits.
pub(super) fn full_year(digits: i64) -> i64 {
    1940 + (digits + 60) % 100
}
