//! The levels of some channels at one time.

/// The levels of up to 64 channels from one time on. Channel *n* is bit *n* of each mask.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sample {
    /// When the channels took these levels.
    pub time_ns: u64,
    /// The channels that are high.
    pub high: u64,
    /// The channels that are low. One that is in neither mask has an unknown level.
    pub low: u64,
}

impl Sample {
    pub(super) fn level(&self, channel: usize) -> Option<bool> {
        let mask = 1 << channel;
        ((self.high | self.low) & mask != 0).then_some(self.high & mask != 0)
    }
}
