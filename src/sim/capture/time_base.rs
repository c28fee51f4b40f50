//! How exact the times in a capture are.

pub(super) const FS_PER_NS: u128 = 1_000_000;

/// What a capture says about how exact its times are.
///
/// The default is for times in an unknown unit, with which no timing can be checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TimeBase {
    /// The unit that the file rounds its times to.
    pub(super) tick_fs: Option<u128>,
    /// The time between samples, if the rate is known.
    pub(super) sample_fs: Option<u128>,
}

impl TimeBase {
    /// For times that have been rounded to multiples of `tick_ns`.
    pub fn from_tick_ns(tick_ns: u64) -> Self {
        Self { tick_fs: Some(u128::from(tick_ns.max(1)) * FS_PER_NS), sample_fs: None }
    }

    /// States the sample rate. Without it, the coarsest rate that fits the edges is assumed.
    /// A rate below 1 Hz is ignored.
    #[must_use]
    pub fn with_sample_rate(self, hz: f64) -> Self {
        let sample_fs = (hz >= 1.0).then(|| ((1e15 / hz).ceil() as u128).max(1));
        Self { sample_fs: sample_fs.or(self.sample_fs), ..self }
    }

    /// The sample rate in hertz, if it has been stated.
    pub fn sample_rate(&self) -> Option<f64> {
        self.sample_fs.map(|fs| 1e15 / fs as f64)
    }

    /// The most that rounding to ticks, and then to nanoseconds, can change an interval.
    pub(super) fn rounding_ns(&self) -> f64 {
        let tick_fs = self.tick_fs.unwrap_or(FS_PER_NS);
        (tick_fs + rounding(tick_fs, FS_PER_NS)) as f64 / FS_PER_NS as f64
    }

    /// How much longer than it looks an interval may have been, going by the rounding of the times
    /// and by the sample rate, if that is stated. `None` if the unit of the times is unknown.
    #[doc(hidden)]
    pub fn resolution_ns(&self) -> Option<u64> {
        self.resolution_at(self.sample_fs.unwrap_or(0))
    }

    /// The resolution with samples this far apart.
    pub(super) fn resolution_at(&self, sample_fs: u128) -> Option<u64> {
        let tick_fs = self.tick_fs?;
        let rounded = rounding(sample_fs, tick_fs) + rounding(tick_fs, FS_PER_NS);
        u64::try_from((sample_fs.max(tick_fs) + rounded).div_ceil(FS_PER_NS)).ok()
    }
}

/// A time that falls between two units has been rounded, by up to one of them.
fn rounding(fs: u128, unit: u128) -> u128 {
    if fs % unit == 0 { 0 } else { unit }
}
