//! How finely a capture is sampled.

/// What is known about the sampling of the whole capture.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sampling {
    pub(super) period_ns: f64,
    /// Whether the period is stated. One that is worked out from regular edges may be far too long.
    pub(super) is_stated: bool,
    /// Whether a legal pulse on CLK could fall between two samples.
    pub(super) can_miss_clock: bool,
    /// Whether a legal pause between transfers could.
    pub(super) can_miss_pause: bool,
    pub(super) evidence: Evidence,
}

impl Sampling {
    /// How many samples an interval is.
    pub(super) fn samples(&self, ns: u64) -> u64 {
        (ns as f64 / self.period_ns).round() as u64
    }
}

/// What the transfers so far say about the sample rate. Each variant outweighs those above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    None,
    /// A transfer was undersampled.
    LostEdges,
    /// A transfer was whole, with more than one sample in every clock phase.
    ResolvedClock,
    /// A transfer had all its clock pulses, but was really several.
    LostStrobes,
}
