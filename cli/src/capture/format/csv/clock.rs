//! Turns the times in a CSV file into nanoseconds.

use tm16xx_driver::sim::TimeBase;

use super::decimal::Decimal;
use super::time_unit::TimeUnit;

const NS_PER_DAY: i64 = 86_400_000_000_000;

pub enum Clock {
    /// Times in 10 to the `power` nanoseconds, rounded to multiples of `tick_ns`.
    Times { power: i32, tick_ns: u64 },
    /// Numbers that go up by `step` with each sample.
    Samples { step: i64 },
    /// Logic 2's dates and times, and the date of the first.
    Dates { first_date: Vec<u8> },
}

impl Clock {
    /// `cells` are the times in some rows from the start and the end of the file. `sigrok_rate` is
    /// the rate in sigrok's comments, and `rate` the one to use.
    pub fn new(
        unit: TimeUnit,
        cells: &[Vec<u8>],
        sigrok_rate: Option<f64>,
        rate: Option<f64>,
    ) -> Self {
        if let Some((date, _)) = cells.first().and_then(|cell| split_date(cell)) {
            return Self::Dates { first_date: date.into() };
        }
        let times: Vec<_> = cells.iter().filter_map(|cell| Decimal::parse(cell)).collect();
        let are_whole = sigrok_rate.is_some() || times.iter().all(|time| time.whole().is_some());
        // sigrok counts in the largest of s, ms, µs and so on that is no longer than a sample. It
        // starts at one period and rounds the period down, so that 24 MHz gives 41, 82, 123.
        let sigrok_unit = sigrok_rate.or(rate).map(|hz| {
            let thousands = (0..5).find(|&power| 1000_f64.powi(power) >= hz).unwrap_or(5);
            (9 - 3 * thousands, (1000_f64.powi(thousands) / hz) as i64)
        });
        let first = times.first().and_then(|time| time.whole());
        match (unit, sigrok_unit) {
            (TimeUnit::Samples, _) => Self::Samples { step: 1 },
            (_, Some((_, step))) if are_whole && first == Some(step) => Self::Samples { step },
            (TimeUnit::Power(power), _) => Self::Times { power, tick_ns: tick_ns(&times, power) },
            (_, Some((power, _))) if sigrok_rate.is_some() => {
                Self::new(TimeUnit::Power(power), cells, None, None)
            }
            _ if are_whole => Self::Samples { step: 1 },
            _ => Self::new(TimeUnit::SECONDS, cells, None, None),
        }
    }

    pub fn time_base(&self, rate: Option<f64>) -> TimeBase {
        let time_base = match *self {
            Self::Samples { .. } if rate.is_none() => TimeBase::default(),
            Self::Times { tick_ns, .. } => TimeBase::from_tick_ns(tick_ns),
            _ => TimeBase::from_tick_ns(1),
        };
        rate.map_or(time_base, |hz| time_base.with_sample_rate(hz))
    }

    pub fn nanoseconds(&self, cell: &[u8], rate: Option<f64>) -> Option<i64> {
        match self {
            Self::Times { power, .. } => Decimal::parse(cell)?.scaled(*power),
            Self::Samples { step } => {
                let number = Decimal::parse(cell)?.whole().filter(|number| number % step == 0)?;
                Some(sample_ns(number / step, rate))
            }
            Self::Dates { first_date } => {
                // A capture may run past midnight.
                let (date, time) = split_date(cell)?;
                Some(time_of_day_ns(time)? + if date == first_date { 0 } else { NS_PER_DAY })
            }
        }
    }
}

/// The time of a sample. With no rate, the sample's number stands for it.
pub fn sample_ns(number: i64, rate: Option<f64>) -> i64 {
    rate.map_or(number, |hz| (number as f64 * 1e9 / hz).round() as i64)
}

/// What the times have been rounded to. A spreadsheet drops zeros at the end, and keeps only so
/// many significant digits, so the largest times are the least exact.
fn tick_ns(times: &[Decimal], power: i32) -> u64 {
    let times = || times.iter().filter(|time| time.digits != 0);
    let last_place = times().map(|time| time.exponent).min().unwrap_or(-power);
    let precision = times().map(|time| time.precision()).max().unwrap_or(0);
    let magnitude = times().map(|time| time.exponent + time.precision()).max().unwrap_or(-power);
    10_u64.pow((last_place.max(magnitude - precision) + power).clamp(0, 18).unsigned_abs())
}

/// Splits `2024-05-17T09:30:00.000020000+00:00` at the T.
fn split_date(cell: &[u8]) -> Option<(&[u8], &[u8])> {
    let (date, time) = cell.split_at_checked(10)?;
    Some((date, time.strip_prefix(b"T")?)).filter(|_| date[4] == b'-')
}

fn time_of_day_ns(time: &[u8]) -> Option<i64> {
    let without_zone = time.split(|byte| b"+-Z".contains(byte)).next()?;
    let mut parts = without_zone.split(|&byte| byte == b':').map(Decimal::parse);
    let mut part = |limit: i64| parts.next()??.scaled(9).filter(|&ns| ns < limit * 1_000_000_000);
    Some((part(24)? * 60 + part(60)?) * 60 + part(61)?)
}
