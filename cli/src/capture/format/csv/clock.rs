//! Turns the times in a CSV file into nanoseconds.

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;
use tm16xx_driver::sim::TimeBase;

use super::cell::unreadable;
use super::decimal::Decimal;
use super::heading::setting;
use super::layout::Layout;
use super::stamp::Stamp;
use crate::capture::time_unit::TimeUnit;
use crate::capture::{Options, rate};

const NS_PER_DAY: i64 = 86_400_000_000_000;

/// The labels of the settings that instruments write above the table.
const RATE: &[&str] = &["samplerate", "sample rate", "sampling rate", "sample_rate"];
const INTERVAL: &[&str] = &["increment", "sample interval", "sample period", "tinc"];
const START: &[&str] = &["start", "t0"];
const UNIT: &[&str] = &["horizontal units", "horizontal unit", "time unit"];

const COUNTS_SAMPLES: &str = "The file states no unit of time, so its times were assumed to count \
                              samples; --time-unit can give the unit.";
const COUNTS_SECONDS: &str =
    "The file states no unit of time, so seconds were assumed; --time-unit can give another.";
const COUNTS_DOWN: &str =
    "The file's times count down, so they were negated to keep the order of its rows.";

pub struct Clock {
    scale: Scale,
    rate: Option<f64>,
    /// The time of sample 0.
    start_ns: i64,
    /// If the file has dates or times of day, this is the first one. It is subtracted from all.
    pub epoch_ns: i64,
    pub assumption: Option<&'static str>,
}

#[derive(Clone, Copy)]
enum Scale {
    Times(Times),
    /// Times with too few digits to tell the rows apart. The rows are evenly spaced.
    Rows(Times),
    /// Numbers of samples.
    Samples,
    /// sigrok's times. The first is one sample period and each adds another, but the period is
    /// rounded down: 24 MHz gives 41, 82, 123.
    Sigrok {
        step: i64,
    },
}

#[derive(Clone, Copy)]
struct Times {
    /// A number without a unit is in units of 10^`power` nanoseconds.
    power: i32,
    /// -1 if the times count down.
    sign: i64,
    /// The step that the times have been rounded to.
    tick_ns: u64,
}

impl Clock {
    /// `last` has the times at the end of the file, where they are the least exact. `count_rows`
    /// takes a pass over the file, and is called only if the times repeat.
    pub fn new(
        layout: &Layout,
        last: &[Stamp],
        count_rows: impl FnOnce() -> u64,
        options: &Options,
    ) -> Result<Self> {
        let table = &layout.table;
        let setting_ns = |labels| setting(table, labels, |it| Stamp::parse(it.as_bytes()));
        // Without a column of times, a unit of time can only be the settings'.
        let settings_power = match (layout.time_column, stated_unit(layout)) {
            (None, Ok(Some(TimeUnit::Power(power)))) => power,
            _ => 9,
        };
        let [interval, start] =
            [INTERVAL, START].map(|it| Some(setting_ns(it)?.ns(settings_power).to_f64()));
        let interval = interval.filter(|&ns| ns > 0.0);
        let stated_rate =
            interval.map(|ns| 1e9 / ns).or(setting(table, RATE, |it| rate::parse(it).ok()));
        let mut clock = Self {
            scale: Scale::Samples,
            rate: options.rate.or(stated_rate),
            start_ns: interval.and(start).unwrap_or(0.0).round() as i64,
            epoch_ns: 0,
            assumption: None,
        };
        let Some(column) = layout.time_column else { return Ok(clock) };
        let first: Vec<_> = table.column(column).filter_map(Stamp::parse).collect();
        let whole = |stamp: &Stamp| match stamp {
            Stamp::Number(number) => number.whole(),
            _ => None,
        };
        let are_whole = first.iter().chain(last).all(|stamp| whole(stamp).is_some());
        let is_sigrok = setting(table, &["libsigrok "], |_| Some(())).is_some();
        let unit = match first.last() {
            Some(Stamp::Number(_)) if options.time_unit.is_none() => stated_unit(layout)?,
            Some(Stamp::Number(_)) => options.time_unit,
            _ => Some(TimeUnit::SECONDS),
        };
        let power = match (unit, stated_rate.or(clock.rate).map(sigrok_unit)) {
            (Some(TimeUnit::Samples), _) => return Ok(clock),
            (_, Some((power, step)))
                if (is_sigrok || are_whole)
                    && first.first().and_then(whole) == Some(step)
                    && unit.is_none_or(|unit| unit == TimeUnit::Power(power)) =>
            {
                return Ok(Self { scale: Scale::Sigrok { step }, start_ns: 0, ..clock });
            }
            (Some(TimeUnit::Power(power)), _) => power,
            (None, Some((power, _))) if is_sigrok => power,
            (None, _) if are_whole => {
                return Ok(Self { assumption: Some(COUNTS_SAMPLES), ..clock });
            }
            (None, _) => {
                clock.assumption = Some(COUNTS_SECONDS);
                9
            }
        };

        let tick_ns = tick_ns(&Vec::from_iter(first.iter().chain(last).map(|it| it.ns(power))));
        let times = Times { power, sign: 1, tick_ns };
        clock.scale = Scale::Times(times);
        if let Some(&(Stamp::TimeOfDay(ns) | Stamp::Date(ns))) = first.first() {
            clock.epoch_ns = ns;
        }
        if layout.is_from_oscilloscope() {
            clock.follow_rows(times, [&first, last], count_rows);
            clock.rate = options.rate.or(clock.rate);
        }
        Ok(clock)
    }

    /// An oscilloscope writes evenly spaced rows in the order of time, whatever its times say. It
    /// often exports fewer rows than it took samples, so the rate comes from the rows' spacing.
    fn follow_rows(&mut self, mut times: Times, ends: [&[Stamp]; 2], count: impl FnOnce() -> u64) {
        let in_ns = |stamps: &[Stamp]| -> Vec<_> {
            stamps.iter().filter_map(|&stamp| Some(self.stamp_ns(stamp, times)? as f64)).collect()
        };
        let [first, last] = ends.map(in_ns);
        let (Some(&start), Some(&end)) = (first.first(), last.last()) else { return };
        if end < start && first.is_sorted_by(|a, b| a >= b) {
            (times.sign, self.assumption) = (-1, Some(COUNTS_DOWN));
        }
        let tick = times.tick_ns as f64;
        let spacing = |ns: &[f64]| (ns[ns.len() - 1] - ns[0]).abs() / (ns.len() - 1) as f64;
        let is_even = |(a, b): (&f64, &f64)| ((b - a).abs() / spacing(&first) - 1.0).abs() < 0.25;
        if spacing(&first).min(spacing(&last)) < tick {
            // Take the longest spacing that fits the first and last times, since a shorter one
            // could report false timing violations.
            self.rate = Some((count() as f64 - 1.0) * 1e9 / ((end - start).abs() + tick));
            (self.scale, self.start_ns) = (Scale::Rows(times), times.sign * start as i64);
        } else {
            self.scale = Scale::Times(times);
            if first.len() > 1 && first.iter().tuple_windows().all(is_even) {
                self.rate = Some((1e9 / spacing(&first)).round());
            }
        }
    }

    pub fn time_base(&self) -> TimeBase {
        let time_base = match self.scale {
            Scale::Samples if self.rate.is_none() => TimeBase::default(),
            Scale::Times(times) => TimeBase::from_tick_ns(times.tick_ns),
            _ => TimeBase::from_tick_ns(1),
        };
        self.rate.map_or(time_base, |hz| time_base.with_sample_rate(hz))
    }

    /// The time of the row with this number, and with this `cell` in its column of times.
    pub fn row_ns(&self, number: i64, cell: Option<&[u8]>) -> Result<i64> {
        let Some(cell) = cell else { return Ok(self.sample_ns(number)) };
        let whole = || Decimal::parse(cell)?.whole();
        let ns = match self.scale {
            Scale::Times(times) | Scale::Rows(times) => {
                Stamp::parse(cell).and_then(|stamp| self.stamp_ns(stamp, times))
            }
            Scale::Samples => whole().map(|number| self.sample_ns(number)),
            Scale::Sigrok { step } => (whole().filter(|time| time % step == 0))
                .map(|time| self.sample_ns((time / step).saturating_sub(1))),
        };
        let ns = ns.with_context(|| unreadable(cell, "a time"))?;
        let Scale::Rows(times) = self.scale else { return Ok(ns) };
        ensure!(
            self.sample_ns(number).abs_diff(ns) <= 3 * times.tick_ns,
            "the times have too few digits to tell the rows apart, and are not evenly spaced"
        );
        Ok(self.sample_ns(number))
    }

    fn stamp_ns(&self, stamp: Stamp, times: Times) -> Option<i64> {
        let ns = stamp.ns(times.power).rounded()?.checked_sub(self.epoch_ns)?;
        let is_past_midnight = matches!(stamp, Stamp::TimeOfDay(_)) && ns < -NS_PER_DAY / 2;
        (if is_past_midnight { ns + NS_PER_DAY } else { ns }).checked_mul(times.sign)
    }

    /// The time of a sample. If the rate is unknown, the sample's number is used as its time.
    fn sample_ns(&self, number: i64) -> i64 {
        let ns = self.rate.map_or(number, |hz| (number as f64 * 1e9 / hz).round() as i64);
        ns.saturating_add(self.start_ns)
    }
}

/// The unit in the title of the times, or else among the settings.
fn stated_unit(layout: &Layout) -> Result<Option<TimeUnit>> {
    let set = setting(&layout.table, UNIT, |it| Some(format!("({it})")).filter(|_| !it.is_empty()));
    for text in [&layout.time_title].into_iter().chain(&set) {
        match TimeUnit::of_heading(text) {
            None if TimeUnit::is_stated_in(text) => {
                bail!("the unit of time in \"{}\" is not known; give --time-unit", text.trim())
            }
            None => {}
            unit => return Ok(unit),
        }
    }
    Ok(None)
}

/// sigrok counts in the largest of s, ms, µs and so on that is no longer than a sample. Returns
/// that unit as a power of ten of nanoseconds, and the sample period in whole units.
fn sigrok_unit(hz: f64) -> (i32, i64) {
    let thousands = (0..5).find(|&power| 1000_f64.powi(power) >= hz).unwrap_or(5);
    (9 - 3 * thousands, ((1000_f64.powi(thousands) / hz) as i64).max(1))
}

/// What the times have been rounded to. A spreadsheet drops zeros at the end, and keeps only so
/// many significant digits, so the largest times are the least exact.
fn tick_ns(times_ns: &[Decimal]) -> u64 {
    let times = || times_ns.iter().filter(|time| time.digits != 0);
    let last_place = times().map(|time| time.exponent).min().unwrap_or(0);
    let precision = times().map(|time| time.precision()).max().unwrap_or(0);
    let magnitude = times().map(|time| time.exponent + time.precision()).max().unwrap_or(0);
    10_u64.pow(last_place.max(magnitude - precision).clamp(0, 18).unsigned_abs())
}
