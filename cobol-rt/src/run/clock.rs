//! The date and time.

use std::time::{SystemTime, UNIX_EPOCH};

use super::Run;
use crate::TextBuf;
use crate::function::calendar::{self, DAYS, SECONDS_PER_DAY, YEARS};

/// The number of 1 January 1970.
const UNIX_DAY: i64 = 134_775;
const NANOSECONDS: i64 = 1_000_000_000;

/// A local date and time in the years 1601 to 9999, with its offset from UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    /// As `INTEGER-OF-DATE` counts.
    pub(crate) day: i64,
    pub(crate) second: i64,
    pub(crate) nanosecond: i64,
    /// In minutes.
    pub(crate) offset: i64,
}

impl Moment {
    /// The given instant, where clocks are `offset_minutes` ahead of UTC. Both are held to their ranges.
    pub fn new(instant: SystemTime, offset_minutes: i32) -> Self {
        let offset = i64::from(offset_minutes.clamp(-1439, 1439));
        let nanoseconds = match instant.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos().cast_signed(),
            Err(before) => -before.duration().as_nanos().cast_signed(),
        };
        let seconds = nanoseconds.div_euclid(NANOSECONDS.into()) + i128::from(offset * 60 + UNIX_DAY * SECONDS_PER_DAY);
        let seconds = seconds.clamp(SECONDS_PER_DAY.into(), ((DAYS.end() + 1) * SECONDS_PER_DAY - 1).into()) as i64;
        let nanosecond = nanoseconds.rem_euclid(NANOSECONDS.into()) as i64;
        Self { day: seconds / SECONDS_PER_DAY, second: seconds % SECONDS_PER_DAY, nanosecond, offset }
    }

    /// Reads `2015/04/05 18:45:22.1234+02:00`, as `COB_CURRENT_DATE` has it.
    ///
    /// The separators may be left out, and so may any number of parts at the end. What is missing is zero.
    pub fn parse(text: &str) -> Option<Self> {
        Self::new(UNIX_EPOCH, 0).overridden(text)
    }

    /// The same, but that what is missing, or written as letters (`YYYY/04/DD`), stays as in `self`.
    fn overridden(self, text: &str) -> Option<Self> {
        let mut rest = text.trim().trim_matches(['"', '\'']);
        let (year, month, day) = calendar::date(self.day);
        let year = part(&mut rest, "", "YYYY", year)?;
        let month = part(&mut rest, "/-", "MM", month)?;
        let day = part(&mut rest, "/-", "DD", day)?;
        let hour = part(&mut rest, " T", "HH", self.second / 3600)?;
        let minute = part(&mut rest, ":", "MM", self.second / 60 % 60)?;
        let second = part(&mut rest, ":", "SS", self.second % 60)?;
        let mut nanosecond = self.nanosecond;
        if let Some(fraction) = rest.strip_prefix(['.', ',']) {
            rest = fraction.trim_start_matches(|character: char| character.is_ascii_digit());
            nanosecond = format!("{:0<9.9}", &fraction[..fraction.len() - rest.len()]).parse().ok()?;
        }
        let offset = match rest.split_at_checked(1) {
            None if rest.is_empty() => self.offset,
            Some(("Z", "")) => 0,
            Some((sign @ ("+" | "-"), mut rest)) => {
                let minutes = part(&mut rest, "", "HH", 0)? * 60 + part(&mut rest, ":", "MM", 0)?;
                (rest.is_empty() && minutes < 1440).then_some(if sign == "-" { -minutes } else { minutes })?
            }
            _ => return None,
        };
        let is_date = YEARS.contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day);
        (is_date && hour < 24 && minute < 60 && second <= 60).then(|| Self {
            day: calendar::day_number(year, month, day),
            second: hour * 3600 + minute * 60 + second.min(59),
            nanosecond,
            offset,
        })
    }

    /// YYYYMMDD.
    pub(crate) fn date_digits(self) -> String {
        let (year, month, day) = calendar::date(self.day);
        format!("{year:04}{month:02}{day:02}")
    }

    /// YYYYDDD.
    pub(crate) fn day_digits(self) -> String {
        let (year, day) = calendar::ordinal_date(self.day);
        format!("{year:04}{day:03}")
    }

    /// hhmmss, and hundredths.
    pub(crate) fn time_digits(self) -> String {
        let (hour, minute, second) = (self.second / 3600, self.second / 60 % 60, self.second % 60);
        format!("{hour:02}{minute:02}{second:02}{:02}", self.nanosecond / (NANOSECONDS / 100))
    }
}

/// Reads one of `separators` if it is there, and then as many digits as `placeholder` has letters.
fn part(rest: &mut &str, separators: &str, placeholder: &str, unchanged: i64) -> Option<i64> {
    let text = rest.strip_prefix(|character| separators.contains(character)).unwrap_or(rest);
    if text.is_empty() || text.starts_with(['+', '-', 'Z']) {
        return Some(unchanged);
    }
    let digits;
    (digits, *rest) = text.split_at_checked(placeholder.len())?;
    if digits.eq_ignore_ascii_case(placeholder) { Some(unchanged) } else { digits.parse::<u16>().ok().map(i64::from) }
}

/// Where a run unit gets the date and time.
///
/// ```
/// use cobol_rt::{FixedClock, Moment, Run};
///
/// let run = Run::new().with_clock(FixedClock(Moment::parse("1999/12/31 23:59:59.99").unwrap()));
/// assert!(run.accept_date() == "991231");
/// assert!(run.accept_time() == "23595999");
/// ```
pub trait Clock: Send {
    /// The time now.
    fn now(&self) -> Moment;
}

/// A clock that stands still.
#[derive(Clone, Copy, Debug)]
pub struct FixedClock(pub Moment);

impl Clock for FixedClock {
    fn now(&self) -> Moment {
        self.0
    }
}

/// The operating system's clock, in the time zone of `TZ` or else of `/etc/localtime`.
///
/// Where neither names one, or without the cargo feature `clock`, it tells UTC.
#[derive(Debug, Default)]
pub(super) struct SystemClock {
    /// Read when the time is first asked for.
    #[cfg(feature = "clock")]
    zone: std::sync::OnceLock<Option<tz::TimeZone>>,
}

impl Clock for SystemClock {
    #[cfg(feature = "clock")]
    fn now(&self) -> Moment {
        let zone = self.zone.get_or_init(|| match std::env::var("TZ") {
            Ok(name) => tz::TimeZone::from_posix_tz(&name).ok(),
            Err(_) => tz::TimeZone::local().ok(),
        });
        let local = zone.as_ref().and_then(|zone| zone.find_current_local_time_type().ok());
        Moment::new(SystemTime::now(), local.map_or(0, |local| local.ut_offset() / 60))
    }

    #[cfg(not(feature = "clock"))]
    fn now(&self) -> Moment {
        Moment::new(SystemTime::now(), 0)
    }
}

impl Run {
    /// Replaces the clock.
    #[must_use]
    pub fn with_clock(mut self, clock: impl Clock + 'static) -> Self {
        self.clock = Box::new(clock);
        self
    }

    /// The clock's time, with the parts that the variable `COB_CURRENT_DATE` gives in place of its own.
    /// A value that [`Moment::parse`] does not read is ignored.
    pub fn now(&self) -> Moment {
        let now = self.clock.now();
        self.environment.variable("COB_CURRENT_DATE").and_then(|text| now.overridden(text.to_str()?)).unwrap_or(now)
    }

    /// `ACCEPT FROM DATE`: YYMMDD.
    pub fn accept_date(&self) -> TextBuf {
        self.accept_date_yyyymmdd()[2..].into()
    }

    /// `ACCEPT FROM DATE YYYYMMDD`.
    pub fn accept_date_yyyymmdd(&self) -> TextBuf {
        self.now().date_digits().into()
    }

    /// `ACCEPT FROM YEAR`: four digits.
    pub fn accept_year(&self) -> TextBuf {
        self.accept_date_yyyymmdd().part(1, 4).copied()
    }

    /// `ACCEPT FROM DAY`: YYDDD.
    pub fn accept_day(&self) -> TextBuf {
        self.accept_day_yyyyddd()[2..].into()
    }

    /// `ACCEPT FROM DAY YYYYDDD`.
    pub fn accept_day_yyyyddd(&self) -> TextBuf {
        self.now().day_digits().into()
    }

    /// `ACCEPT FROM DAY-OF-WEEK`: 1 for Monday to 7 for Sunday.
    pub fn accept_day_of_week(&self) -> TextBuf {
        calendar::weekday(self.now().day).to_string().into()
    }

    /// `ACCEPT FROM TIME`: hhmmss, and hundredths of a second.
    pub fn accept_time(&self) -> TextBuf {
        self.now().time_digits().into()
    }

    /// `ACCEPT FROM MICROSECOND-TIME`: hhmmss, and millionths of a second.
    pub fn accept_microsecond_time(&self) -> TextBuf {
        let now = self.now();
        format!("{}{:06}", &now.time_digits()[..6], now.nanosecond / 1000).into()
    }

    /// `CONTINUE AFTER`: waits, once all that was displayed has been written.
    pub fn wait(&mut self, seconds: impl crate::Numeric) {
        let nanoseconds = crate::Numeric::int(seconds.number() * NANOSECONDS);
        self.pause(std::time::Duration::from_nanos(nanoseconds.try_into().unwrap_or(0)));
    }

    /// The register `CURRENT-DATE` of OS/VS COBOL: `MM/DD/YY`.
    pub fn current_date_register(&self) -> TextBuf {
        let date = self.now().date_digits();
        format!("{}/{}/{}", &date[4..6], &date[6..8], &date[2..4]).into()
    }

    /// The register `TIME-OF-DAY` of OS/VS COBOL: `HHMMSS`.
    pub fn time_of_day(&self) -> TextBuf {
        self.now().time_digits()[..6].into()
    }

    /// The register `CURRENT-DATE` as `DD/MM/YY`.
    pub fn current_date_day_first(&self) -> TextBuf {
        let date = self.now().date_digits();
        format!("{}/{}/{}", &date[6..8], &date[4..6], &date[2..4]).into()
    }

    /// The register `CURRENT-TIME`: `HH:MM:SS`.
    pub fn current_time_register(&self) -> TextBuf {
        let time = self.now().time_digits();
        format!("{}:{}:{}", &time[..2], &time[2..4], &time[4..6]).into()
    }
}
