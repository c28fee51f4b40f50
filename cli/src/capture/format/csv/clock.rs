//! Turns the times in a CSV file into nanoseconds.

use itertools::Itertools;
use tm16xx_driver::sim::TimeBase;

use super::column::Kind;
use super::decimal::Decimal;
use super::heading::setting;
use super::layout::Layout;
use super::time_unit::TimeUnit;
use crate::capture::{Options, rate};

const NS_PER_DAY: i64 = 86_400_000_000_000;

/// The labels of the settings that instruments write above the table.
const RATE: &[&str] = &["samplerate", "sample rate", "sampling rate", "sample_rate"];
const INTERVAL: &[&str] = &["increment", "sample interval", "sample period", "tinc"];
const START: &[&str] = &["start", "t0"];
const UNIT: &[&str] = &["horizontal units", "horizontal unit", "time unit"];

pub struct Clock {
    scale: Scale,
    rate: Option<f64>,
    /// What had to be assumed about the unit.
    pub assumption: Option<&'static str>,
}

enum Scale {
    /// Times in 10 to the `power` nanoseconds, rounded to multiples of `tick_ns`.
    Times { power: i32, tick_ns: u64 },
    /// Numbers of samples, of which number 0 is at `start_ns`.
    Samples { start_ns: i64 },
    /// sigrok counts from one period, which it rounds down: 24 MHz gives 41, 82, 123.
    Sigrok { step: i64 },
    /// Logic 2's dates and times, with the date and the time of day of the first.
    Dates { first_date: Vec<u8>, first_ns: i64 },
}

impl Clock {
    /// `last_times` are from the end of the file, where times are the least exact.
    pub fn new(layout: &Layout, last_times: &[Decimal], options: &Options) -> Self {
        let table = &layout.table;
        let interval = setting(table, INTERVAL, seconds).filter(|&seconds| seconds > 0.0);
        let stated_rate =
            interval.map(f64::recip).or(setting(table, RATE, |it| rate::parse(it).ok()));
        let rate = options.rate.or(stated_rate);
        let start = setting(table, START, seconds).filter(|_| interval.is_some());
        let samples = Scale::Samples { start_ns: (start.unwrap_or(0.0) * 1e9).round() as i64 };
        let clock = |scale| Self { scale, rate, assumption: None };

        let Some(column) = layout.time_column else { return clock(samples) };
        if let Some((date, time)) = table.column(column).next().and_then(split_date) {
            let first_ns = time_of_day_ns(time).unwrap_or(0);
            return clock(Scale::Dates { first_date: date.into(), first_ns });
        }
        let first_times: Vec<_> = table.column(column).filter_map(Decimal::parse).collect();
        let times = [&first_times, last_times].concat();
        let in_power = |power| {
            // An oscilloscope's rows are evenly spaced, and often fewer than its samples.
            let is_scope = layout.columns.iter().all(|it| matches!(it.kind, Kind::Volts(_)));
            let row_rate = even_rate(&first_times, power).filter(|_| is_scope);
            let rate = options.rate.or(row_rate).or(stated_rate);
            Self { rate, ..clock(Scale::Times { power, tick_ns: tick_ns(&times, power) }) }
        };

        let unit =
            options.time_unit.or(layout.time_unit).or(setting(table, UNIT, TimeUnit::of_word));
        let is_sigrok = setting(table, &["libsigrok "], |_| Some(())).is_some();
        let are_whole = times.iter().all(|time| time.whole().is_some());
        let first = times.first().and_then(|time| time.whole());
        match (unit, stated_rate.or(rate).map(sigrok_unit)) {
            (Some(TimeUnit::Samples), _) => clock(samples),
            (_, Some((power, step)))
                if (is_sigrok || are_whole)
                    && first == Some(step)
                    && unit.is_none_or(|unit| unit == TimeUnit::Power(power)) =>
            {
                clock(Scale::Sigrok { step })
            }
            (Some(TimeUnit::Power(power)), _) => in_power(power),
            (None, Some((power, _))) if is_sigrok => in_power(power),
            (None, _) if are_whole => clock(samples).assuming(
                "The file states no unit of time, so its times were assumed to count samples; \
                 --time-unit can give the unit.",
            ),
            (None, _) => in_power(9).assuming(
                "The file states no unit of time, so seconds were assumed; --time-unit can give \
                 another.",
            ),
        }
    }

    fn assuming(self, assumption: &'static str) -> Self {
        Self { assumption: Some(assumption), ..self }
    }

    pub fn time_base(&self) -> TimeBase {
        let time_base = match self.scale {
            Scale::Samples { .. } if self.rate.is_none() => TimeBase::default(),
            Scale::Times { tick_ns, .. } => TimeBase::from_tick_ns(tick_ns),
            _ => TimeBase::from_tick_ns(1),
        };
        self.rate.map_or(time_base, |hz| time_base.with_sample_rate(hz))
    }

    /// The time in a cell.
    pub fn cell_ns(&self, cell: &[u8]) -> Option<i64> {
        match &self.scale {
            Scale::Times { power, .. } => Decimal::parse(cell)?.scaled(*power),
            Scale::Samples { .. } => Some(self.sample_ns(Decimal::parse(cell)?.whole()?)),
            Scale::Sigrok { step } => {
                let time = Decimal::parse(cell)?.whole().filter(|time| time % step == 0)?;
                Some(self.sample_ns((time / step).saturating_sub(1)))
            }
            Scale::Dates { first_date, first_ns } => {
                // A capture may run past midnight.
                let (date, time) = split_date(cell)?;
                let days_ns = if date == first_date { 0 } else { NS_PER_DAY };
                Some(days_ns + time_of_day_ns(time)? - first_ns)
            }
        }
    }

    /// The time of a sample. With no rate, the sample's number stands for it.
    pub fn sample_ns(&self, number: i64) -> i64 {
        let ns = self.rate.map_or(number, |hz| (number as f64 * 1e9 / hz).round() as i64);
        match self.scale {
            Scale::Samples { start_ns } => ns.saturating_add(start_ns),
            _ => ns,
        }
    }
}

/// Reads `5.0e-07` or `500 ns`.
fn seconds(text: &str) -> Option<f64> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = &text[number.len()..];
    let unit = if unit.is_empty() { TimeUnit::SECONDS } else { TimeUnit::of_word(unit)? };
    let TimeUnit::Power(power) = unit else { return None };
    Some(Decimal::parse(number.trim().as_bytes())?.to_f64() * 10_f64.powi(power - 9))
}

/// sigrok counts in the largest of s, ms, µs and so on that is no longer than a sample. This is
/// that unit's power, and the whole units in a sample.
fn sigrok_unit(hz: f64) -> (i32, i64) {
    let thousands = (0..5).find(|&power| 1000_f64.powi(power) >= hz).unwrap_or(5);
    (9 - 3 * thousands, ((1000_f64.powi(thousands) / hz) as i64).max(1))
}

/// The rate of the rows, if they are evenly spaced.
fn even_rate(times: &[Decimal], power: i32) -> Option<f64> {
    let ns = |time: &Decimal| time.to_f64() * 10_f64.powi(power);
    let mean = (ns(times.last()?) - ns(times.first()?)) / (times.len() - 1) as f64;
    let is_even = |(earlier, later): (f64, f64)| (later - earlier - mean).abs() < mean / 4.0;
    (mean > 0.0 && times.iter().map(ns).tuple_windows().all(is_even)).then(|| (1e9 / mean).round())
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
pub fn split_date(cell: &[u8]) -> Option<(&[u8], &[u8])> {
    let (date, time) = cell.split_at_checked(10)?;
    Some((date, time.strip_prefix(b"T")?)).filter(|_| date[4] == b'-')
}

fn time_of_day_ns(time: &[u8]) -> Option<i64> {
    let without_zone = time.split(|byte| b"+-Z".contains(byte)).next()?;
    let mut parts = without_zone.split(|&byte| byte == b':').map(Decimal::parse);
    let mut part = |limit: i64| parts.next()??.scaled(9).filter(|&ns| ns < limit * 1_000_000_000);
    Some((part(24)? * 60 + part(60)?) * 60 + part(61)?)
}
