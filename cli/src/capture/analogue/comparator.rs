//! Turns the volts of one channel into logic levels, and times its rising edges.

use super::histogram::Levels;

/// How far a line must pass its threshold, as a part of its swing.
const HYSTERESIS: f32 = 0.1;
/// The threshold of a line that never moves.
const RESTING_THRESHOLD: f32 = 1.2;

#[derive(Clone, Default)]
pub struct Comparator {
    pub name: String,
    pub levels: Levels,
    pub threshold: f32,
    pub hysteresis: f32,
    is_high: Option<bool>,
    rose_ns: Option<u64>,
    /// The shortest time from one rising edge to the next.
    pub shortest_period_ns: Option<u64>,
    /// The rise from 30% to 70% of the swing that may be under way.
    rise: Option<Rise>,
    /// The completed rises so far: their number, and their total nanoseconds and samples.
    rises: u64,
    rise_ns: u64,
    rise_samples: u64,
}

#[derive(Clone, Copy)]
struct Rise {
    start_ns: u64,
    samples: u64,
}

impl Comparator {
    /// If no threshold is `given`, it is halfway between the two levels.
    pub fn new(name: &str, levels: Levels, given: Option<f32>) -> Self {
        let middle = (levels.low + levels.high) / 2.0;
        let threshold =
            given.unwrap_or(if levels.are_distinct() { middle } else { RESTING_THRESHOLD });
        // A threshold near one level must still let the line settle beyond the hysteresis.
        let room = (threshold - levels.low).min(levels.high - threshold).max(0.0);
        let hysteresis = (HYSTERESIS * levels.swing()).min(room / 2.0);
        Self { name: name.into(), levels, threshold, hysteresis, ..Self::default() }
    }

    /// Takes the next reading. An unknown one leaves the level as it was.
    pub fn level(&mut self, volts: f32, now: u64) -> Option<bool> {
        if volts.is_nan() {
            return self.is_high;
        }
        self.time_rise(volts, now);
        let is_high = match self.is_high {
            None => volts > self.threshold,
            Some(true) => volts > self.threshold - self.hysteresis,
            Some(false) => volts > self.threshold + self.hysteresis,
        };
        if is_high && self.is_high == Some(false) {
            let period = self.rose_ns.replace(now).map(|last| now - last);
            self.shortest_period_ns = self.shortest_period_ns.into_iter().chain(period).min();
        }
        self.is_high = Some(is_high);
        self.is_high
    }

    fn time_rise(&mut self, volts: f32, now: u64) {
        let height = volts - self.levels.low;
        if height < 0.3 * self.levels.swing() {
            self.rise = Some(Rise { start_ns: now, samples: 0 });
        } else if let Some(rise) = &mut self.rise {
            rise.samples += 1;
            if height >= 0.7 * self.levels.swing() {
                self.rises += 1;
                self.rise_ns += now - rise.start_ns;
                self.rise_samples += rise.samples;
                self.rise = None;
            }
        }
    }

    /// The mean time from 30% to 70% of the swing, unless that is too quick for the sample rate.
    pub fn rise_time_ns(&self) -> Option<u64> {
        if self.rise_samples <= 2 * self.rises || !self.levels.are_distinct() {
            return None;
        }
        // Each rise is timed from the sample before it to the sample after it, which makes it one
        // sample too long.
        let sample_ns = self.rise_ns / self.rise_samples;
        Some(self.rise_ns / self.rises - sample_ns)
    }
}

#[cfg(test)]
mod tests {
    use super::{Comparator, Levels};

    const FIVE_VOLTS: Levels = Levels { low: 0.0, high: 5.0 };

    #[test]
    fn noise_at_the_threshold_makes_one_edge() {
        let mut comparator = Comparator::new("CLK", FIVE_VOLTS, None);
        let volts = [0.0, 2.4, 2.7, 2.3, 3.1, 2.3, f32::NAN, 2.7, 1.9];
        let levels = volts.map(|volts| u8::from(comparator.level(volts, 0) == Some(true)));
        assert_eq!(levels, [0, 0, 0, 0, 1, 1, 1, 1, 0]);
    }

    #[test]
    fn an_rc_edge_takes_0_85_time_constants_from_30_to_70_percent() {
        let mut comparator = Comparator::new("DIO", FIVE_VOLTS, None);
        for ns in (0..10_000).step_by(20) {
            comparator.level(5.0 * (1.0 - (ns as f32 / -1000.0).exp()), ns);
        }
        assert!(comparator.rise_time_ns().unwrap().abs_diff(847) <= 20);
    }
}
