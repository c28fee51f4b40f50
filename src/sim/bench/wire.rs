//! One wire of the bench.

use std::format;
use std::string::{String, ToString};

use super::Line;

/// A wire's place among those of its circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct WireId(pub(super) usize);

/// All the chips of a circuit share its first wire.
pub(super) const CLK: WireId = WireId(0);

/// A chip takes a line for high from this part of VDD on.
const CHIP_THRESHOLD: f64 = 0.7;

/// The part of its rise time that a line with a pull-up takes to reach `threshold` × VDD.
pub(super) fn rise_share(threshold: f64) -> f64 {
    (1.0 - threshold).ln() / (1.0 - CHIP_THRESHOLD).ln()
}

/// Falls at once and rises late, as a line with a pull-up does.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wire {
    pub(super) line: Line,
    /// The first chip that hangs on it.
    pub(super) chip: usize,
    /// As the chips see it.
    pub(super) low: bool,
    pub(super) host_pulls: bool,
    /// Whether the host drives it high, instead of letting go.
    pub(super) push_pull: bool,
    pub(super) has_pull_up: bool,
    pub(super) rise_ns: u64,
    /// When it will be high, while it is on its way up.
    pub(super) high_at: Option<u64>,
    pub(super) chips_pull: bool,
    /// When the chips' pull changes next.
    pub(super) pull_changes_at: Option<u64>,
}

impl Wire {
    pub(super) fn new(line: Line, chip: usize) -> Self {
        Self {
            line,
            chip,
            low: false,
            host_pulls: false,
            push_pull: false,
            has_pull_up: true,
            rise_ns: 0,
            high_at: None,
            chips_pull: false,
            pull_changes_at: None,
        }
    }

    pub(super) fn is_driven_high(&self) -> bool {
        self.push_pull && !self.host_pulls
    }

    pub(super) fn is_held_low(&self) -> bool {
        let floats = !self.has_pull_up && !self.is_driven_high();
        self.host_pulls || self.chips_pull || floats
    }

    pub(super) fn is_rising(&self) -> bool {
        self.high_at.is_some()
    }

    /// The level that an input reads, if it sees a rising line as high after `share` of the rise
    /// time.
    pub(super) fn reads_high(&self, now: u64, share: f64) -> bool {
        let head_start_ns = (self.rise_ns as f64 * (1.0 - share)) as u64;
        self.high_at.map_or(!self.low, |high_at| high_at <= now + head_start_ns)
    }

    /// Its channel in a trace, such as `STB` for the first chip's and `STB2` for the second's.
    pub(super) fn name(&self) -> String {
        match self.chip {
            0 => self.line.to_string(),
            chip => format!("{}{}", self.line, chip + 1),
        }
    }
}
