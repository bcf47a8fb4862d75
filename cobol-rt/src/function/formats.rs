//! The formats of ISO 8601 dates and times, such as `YYYY-MM-DDThh:mm:ss.ss+hh:mm`: reading and writing by them.

use std::ops::RangeInclusive;

use super::calendar::{self, SECONDS_PER_DAY, YEARS};
use crate::{Moment, Number};

#[derive(Clone, Copy)]
enum Style {
    Calendar,
    Ordinal,
    Week,
}

#[derive(Clone, Copy, PartialEq)]
enum Zone {
    Local,
    Utc,
    Offset,
}

#[derive(Clone, Copy)]
pub(super) struct DateFormat {
    style: Style,
    dash: &'static str,
}

#[derive(Clone, Copy)]
pub(super) struct TimeFormat {
    colon: &'static str,
    point: &'static str,
    places: u32,
    zone: Zone,
}

/// A date, a time, or both with a `T` between them.
#[derive(Clone, Copy)]
pub(super) struct Format {
    pub(super) date: Option<DateFormat>,
    pub(super) time: Option<TimeFormat>,
}

/// What comes before the first space, which is all that counts of a format or a formatted value.
pub(super) fn word(text: &[u8]) -> &[u8] {
    text.split(|&character| character == b' ').next().unwrap_or_default()
}

impl Format {
    pub(super) fn parse(text: &[u8], decimal_comma: bool) -> Option<Self> {
        let text = str::from_utf8(word(text)).ok()?;
        if let Some((date, time)) = text.split_once('T') {
            let (date, time) = (DateFormat::parse(date)?, TimeFormat::parse(time, decimal_comma)?);
            return (date.dash.len() == time.colon.len()).then_some(Self { date: Some(date), time: Some(time) });
        }
        let (date, time) = (DateFormat::parse(text), TimeFormat::parse(text, decimal_comma));
        (date.is_some() || time.is_some()).then_some(Self { date, time })
    }

    pub(super) fn write(self, mut moment: Moment) -> String {
        if self.time.is_some_and(|time| time.zone == Zone::Utc) {
            let second = moment.second - moment.offset * 60;
            moment.day += second.div_euclid(SECONDS_PER_DAY);
            moment.second = second.rem_euclid(SECONDS_PER_DAY);
        }
        let parts = [self.date.map(|date| date.write(moment.day)), self.time.map(|time| time.write(moment))];
        parts.into_iter().flatten().collect::<Vec<_>>().join("T")
    }

    /// The place of the first character of `text` that does not fit, counting from 1.
    pub(super) fn first_error(self, text: &[u8]) -> Option<usize> {
        let mut reader = Reader::new(text);
        let mut read = || {
            if let Some(date) = self.date {
                date.read(&mut reader)?;
                reader.literal(if self.time.is_some() { "T" } else { "" })?;
            }
            self.time.map_or(Some(()), |time| time.read(&mut reader).map(drop))?;
            reader.end()
        };
        read().is_none().then_some(reader.at + 1)
    }
}

impl DateFormat {
    fn parse(text: &str) -> Option<Self> {
        let style = match text {
            "YYYYMMDD" | "YYYY-MM-DD" => Style::Calendar,
            "YYYYDDD" | "YYYY-DDD" => Style::Ordinal,
            "YYYYWwwD" | "YYYY-Www-D" => Style::Week,
            _ => return None,
        };
        Some(Self { style, dash: if text.contains('-') { "-" } else { "" } })
    }

    fn write(self, number: i64) -> String {
        let dash = self.dash;
        match self.style {
            Style::Calendar => {
                let (year, month, day) = calendar::date(number);
                format!("{year:04}{dash}{month:02}{dash}{day:02}")
            }
            Style::Ordinal => {
                let (year, day) = calendar::ordinal_date(number);
                format!("{year:04}{dash}{day:03}")
            }
            Style::Week => {
                let (year, week) = calendar::week(number);
                format!("{year:04}{dash}W{week:02}{dash}{}", calendar::weekday(number))
            }
        }
    }

    /// The number of the day.
    pub(super) fn read(self, reader: &mut Reader<'_>) -> Option<i64> {
        let year = reader.number(4, YEARS)?;
        reader.literal(self.dash)?;
        Some(match self.style {
            Style::Calendar => {
                let month = reader.number(2, 1..=12)?;
                reader.literal(self.dash)?;
                calendar::day_number(year, month, reader.number(2, 1..=calendar::days_in_month(year, month))?)
            }
            Style::Ordinal => calendar::day_number(year, 1, reader.number(3, 1..=calendar::days_in_year(year))?),
            Style::Week => {
                let eve = calendar::eve_of_weeks(year);
                reader.literal("W")?;
                let week = reader.number(2, 1..=(calendar::eve_of_weeks(year + 1) - eve) / 7)?;
                reader.literal(self.dash)?;
                eve + (week - 1) * 7 + reader.number(1, 1..=7)?
            }
        })
    }
}

impl TimeFormat {
    fn parse(text: &str, decimal_comma: bool) -> Option<Self> {
        let basic = text.strip_prefix("hhmmss").map(|rest| ("", rest));
        let (colon, rest) = basic.or_else(|| Some((":", text.strip_prefix("hh:mm:ss")?)))?;
        let point = if decimal_comma { "," } else { "." };
        let (point, places, rest) = match rest.strip_prefix(point) {
            Some(fraction) => {
                let rest = fraction.trim_start_matches('s');
                (point, Some(fraction.len() - rest.len()).filter(|places| (1..=9).contains(places))? as u32, rest)
            }
            None => ("", 0, rest),
        };
        let zone = match (rest, colon) {
            ("", _) => Zone::Local,
            ("Z", _) => Zone::Utc,
            ("+hhmm", "") | ("+hh:mm", ":") => Zone::Offset,
            _ => return None,
        };
        Some(Self { colon, point, places, zone })
    }

    pub(super) fn has_zone(self) -> bool {
        self.zone != Zone::Local
    }

    fn write(self, Moment { second, nanosecond, offset, .. }: Moment) -> String {
        let Self { colon, point, places, zone } = self;
        let zone = match zone {
            Zone::Local => String::new(),
            Zone::Utc => "Z".to_owned(),
            Zone::Offset => {
                format!("{}{:02}{colon}{:02}", if offset < 0 { '-' } else { '+' }, offset.abs() / 60, offset.abs() % 60)
            }
        };
        let fraction = &format!("{nanosecond:09}")[..places as usize];
        let (hour, minute, second) = (second / 3600, second / 60 % 60, second % 60);
        format!("{hour:02}{colon}{minute:02}{colon}{second:02}{point}{fraction}{zone}")
    }

    /// The seconds past midnight.
    pub(super) fn read(self, reader: &mut Reader<'_>) -> Option<Number> {
        let minutes = self.minutes(reader, 23, 59)?;
        reader.literal(self.colon)?;
        let seconds = minutes * 60 + reader.number(2, 0..=59)?;
        reader.literal(self.point)?;
        let fraction = reader.number(self.places, 0..=i64::MAX)?;
        match self.zone {
            Zone::Local => {}
            Zone::Utc => reader.literal("Z")?,
            // A zero in place of the sign says that the offset is not known.
            Zone::Offset if reader.literal("0").is_some() => _ = self.minutes(reader, 0, 0)?,
            Zone::Offset => {
                reader.literal("+").or_else(|| reader.literal("-"))?;
                self.minutes(reader, 23, 59)?;
            }
        }
        Some(Number::new(fraction, self.places.cast_signed()) + seconds)
    }

    fn minutes(self, reader: &mut Reader<'_>, last_hour: i64, last_minute: i64) -> Option<i64> {
        let hours = reader.number(2, 0..=last_hour)?;
        reader.literal(self.colon)?;
        Some(hours * 60 + reader.number(2, 0..=last_minute)?)
    }
}

/// Reads a formatted value, and stays at the first character that cannot be right.
pub(super) struct Reader<'a> {
    text: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self { text: word(text), at: 0 }
    }

    pub(super) fn end(&self) -> Option<()> {
        (self.at == self.text.len()).then_some(())
    }

    fn literal(&mut self, expected: &str) -> Option<()> {
        self.text[self.at..].starts_with(expected.as_bytes()).then(|| self.at += expected.len())
    }

    fn number(&mut self, digits: u32, range: RangeInclusive<i64>) -> Option<i64> {
        let mut value = 0;
        for weight in (0..digits).rev().map(|place| 10i64.pow(place)) {
            value += i64::from(self.text.get(self.at).filter(|digit| digit.is_ascii_digit())? - b'0') * weight;
            if value > *range.end() || value + weight <= *range.start() {
                return None;
            }
            self.at += 1;
        }
        Some(value)
    }
}
