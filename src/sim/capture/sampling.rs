//! How finely a capture is sampled, going by its file, its edges and its transfers so far.

use super::TimeBase;
use super::sample_grid::SampleGrid;
use super::time_base::FS_PER_NS;

#[derive(Debug)]
pub(super) struct Sampling {
    time_base: TimeBase,
    grid: SampleGrid,
    pub(super) evidence: Evidence,
}

/// What the transfers so far say about the sample rate. Each variant outweighs those before it.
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

impl Sampling {
    pub(super) fn new(time_base: TimeBase) -> Self {
        Self { time_base, grid: SampleGrid::new(time_base.rounding_ns()), evidence: Evidence::None }
    }

    pub(super) fn add_edge(&mut self, now: u64) {
        if !self.is_stated() {
            self.grid.add_edge(now);
        }
    }

    /// Whether the sample rate is stated. One that is worked out from regular edges may be far too
    /// low.
    pub(super) fn is_stated(&self) -> bool {
        self.time_base.sample_fs.is_some()
    }

    /// How much longer than it looks an interval may have been. `None` if the times have no unit.
    pub(super) fn resolution_ns(&self) -> Option<u64> {
        self.time_base.resolution_at(self.period_fs())
    }

    /// The time between samples. `None` if the times have no unit.
    pub(super) fn period_ns(&self) -> Option<f64> {
        self.time_base.tick_fs.map(|_| self.period())
    }

    /// How many samples an interval is.
    pub(super) fn samples(&self, ns: u64) -> u64 {
        (ns as f64 / self.period()).round() as u64
    }

    /// In the unit of the samples' times.
    fn period(&self) -> f64 {
        (self.period_fs() as f64 / FS_PER_NS as f64).max(1.0)
    }

    fn period_fs(&self) -> u128 {
        self.time_base.sample_fs.unwrap_or_else(|| self.grid.period_fs())
    }
}
