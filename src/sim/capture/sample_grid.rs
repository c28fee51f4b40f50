//! Works out the sample period of a capture that does not state it.
//!
//! Every interval between edges is a whole number of samples. The greatest common divisor would
//! give the period, but files round their times: 24 MHz becomes steps of 41 and 42 ns, whose
//! divisor is 1. So this also looks for the longest period that fits once rounding is allowed for.
//! The true period always fits, so the answer is never too short.

use std::vec::Vec;

use super::time_base::FS_PER_NS;

/// Short intervals say the most about the period. This many are kept.
const KEPT_INTERVALS: usize = 32;
/// The search stops at a period that fits this many times into the shortest interval.
const MOST_SAMPLES: f64 = 4096.0;

/// The shortest and the longest period that are still possible, in nanoseconds.
type Periods = (f64, f64);

#[derive(Debug)]
pub(super) struct SampleGrid {
    rounding_ns: f64,
    last_edge: Option<u64>,
    /// The greatest common divisor of the intervals.
    divisor: u64,
    /// The shortest distinct intervals, in order.
    shortest: Vec<u64>,
    /// `None` once only periods so short remain that rounding hides them.
    rounded: Option<Periods>,
}

impl SampleGrid {
    pub(super) fn new(rounding_ns: f64) -> Self {
        Self {
            // Rounding both ends changes an interval by up to one unit. The rest is for floats.
            rounding_ns: rounding_ns * 1.0001,
            last_edge: None,
            divisor: 0,
            shortest: Vec::new(),
            rounded: Some((0.0, f64::MAX)),
        }
    }

    pub(super) fn add_edge(&mut self, now: u64) {
        let interval = now - self.last_edge.replace(now).unwrap_or(now);
        let Err(place) = self.shortest.binary_search(&interval) else { return };
        if interval == 0 {
            return;
        }
        self.divisor = greatest_common_divisor(interval, self.divisor);
        self.shortest.insert(place, interval);
        self.shortest.truncate(KEPT_INTERVALS);
        if let Some(periods) = self.rounded {
            let narrowed = self.narrow(periods, interval).filter(|_| place > 0);
            self.rounded = narrowed.or_else(|| self.search(periods.1, interval));
        }
    }

    /// The longest sample period that fits the edges so far, in femtoseconds.
    pub(super) fn period_fs(&self) -> u128 {
        match self.rounded {
            Some((shortest, longest)) if shortest > self.divisor as f64 || self.gave_up() => {
                (longest * FS_PER_NS as f64).ceil() as u128
            }
            _ => u128::from(self.divisor) * FS_PER_NS,
        }
    }

    /// Whether the search stopped early, and left only an upper limit above the divisor.
    fn gave_up(&self) -> bool {
        let is_limit = |(shortest, longest)| shortest == 0.0 && longest > self.divisor as f64;
        self.divisor > 0 && self.rounded.is_some_and(is_limit)
    }

    /// The longest periods, up to `limit`, that fit `interval` and the kept intervals.
    fn search(&self, limit: f64, interval: u64) -> Option<Periods> {
        let (base, rounding) = (self.shortest[0] as f64, self.rounding_ns);
        let mut samples = ((base - rounding) / limit).ceil().max(1.0);
        loop {
            let periods = ((base - rounding) / samples, limit.min((base + rounding) / samples));
            // A period this short fits any interval, just as every whole number is within 1 of a
            // multiple of 3.
            if periods.0 <= 3.0 * rounding {
                return None;
            }
            if samples > MOST_SAMPLES {
                return Some((0.0, periods.1));
            }
            let mut intervals = self.shortest.iter().chain([&interval]);
            let fit = intervals.try_fold(periods, |periods, &each| self.narrow(periods, each));
            if fit.is_some() {
                return fit;
            }
            samples += 1.0;
        }
    }

    /// Narrows a range of periods to those that fit a whole number of times into `interval`.
    fn narrow(&self, (shortest, longest): Periods, interval: u64) -> Option<Periods> {
        let (least, most) =
            (interval as f64 - self.rounding_ns, interval as f64 + self.rounding_ns);
        let (fewest_samples, most_samples) = ((least / longest).ceil(), (most / shortest).floor());
        (fewest_samples <= most_samples).then(|| {
            (shortest.max(least / most_samples), longest.min(most / fewest_samples.max(1.0)))
        })
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
