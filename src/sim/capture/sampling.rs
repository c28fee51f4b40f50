//! How finely a capture is sampled.

/// What is known about the sampling of the whole capture.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sampling {
    pub(super) period_ns: f64,
    /// Whether the period is stated. One that is worked out from regular edges may be far too long.
    pub(super) is_stated: bool,
    /// Whether a legal pulse on CLK could fall between two samples.
    pub(super) can_miss_clock: bool,
    /// Whether a legal pause between transfers could.
    pub(super) can_miss_pause: bool,
    /// Whether STB has been high for a single sample.
    pub(super) has_brief_strobes: bool,
    /// Whether an earlier transfer was really several.
    pub(super) has_merged: bool,
    /// Whether an earlier transfer was undersampled.
    pub(super) has_failed: bool,
    /// Whether an earlier transfer was whole, with more than one sample in every clock phase.
    pub(super) has_sufficed: bool,
}

impl Sampling {
    /// How many samples an interval is.
    pub(super) fn samples(&self, ns: u64) -> u64 {
        (ns as f64 / self.period_ns).round() as u64
    }
}
