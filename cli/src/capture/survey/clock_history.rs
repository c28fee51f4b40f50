//! What all the channels were at one channel's latest rising edges.

/// More than the clock pulses of the longest useful transfer.
const KEPT: usize = 512;

#[derive(Clone)]
pub struct ClockHistory {
    levels: Vec<u64>,
    count: u64,
}

impl ClockHistory {
    pub fn new() -> Self {
        Self { levels: Vec::new(), count: 0 }
    }

    /// How often the channel has risen.
    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn push(&mut self, levels: u64) {
        if self.levels.len() == 2 * KEPT {
            self.levels.drain(..KEPT);
        }
        self.levels.push(levels);
        self.count += 1;
    }

    /// The levels at the last `pulses` edges, unless those are too many for a transfer.
    pub fn last(&self, pulses: u64) -> Option<&[u64]> {
        let pulses = usize::try_from(pulses).ok().filter(|&pulses| pulses <= KEPT)?;
        self.levels.get(self.levels.len().checked_sub(pulses)?..)
    }
}
