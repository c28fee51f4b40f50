//! From scans to keys that are really down, each on its own clock.

use crate::Keys;

/// Each key is timed by itself, so one that chatters does not hold up the others.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Debouncer {
    /// The keys that count as down.
    pub(super) down: Keys,
    /// The keys that the last scan disagreed about.
    changing: Keys,
    /// How long each changing key has been so.
    changing_ms: [u16; Keys::COUNT],
    /// How long each key has counted as down.
    down_ms: [u32; Keys::COUNT],
}

fn each_key() -> impl Iterator<Item = Keys> {
    (0..Keys::COUNT).map(|bit| Keys::from_bits_retain(1 << bit))
}

impl Debouncer {
    /// Starts with these keys down.
    pub(super) const fn new(down: Keys) -> Self {
        Self {
            down,
            changing: Keys::empty(),
            changing_ms: [0; Keys::COUNT],
            down_ms: [0; Keys::COUNT],
        }
    }

    /// Takes a scan from `step_ms` after the last one.
    pub(super) fn update(&mut self, scan: Keys, step_ms: u32, debounce_ms: u16) {
        let differing = scan ^ self.down;
        let timers = self.changing_ms.iter_mut().zip(&mut self.down_ms);
        for (key, (changing_ms, down_ms)) in each_key().zip(timers) {
            *down_ms = if self.down.contains(key) { down_ms.saturating_add(step_ms) } else { 0 };
            // A change is timed from the scan that first showed it: one scan is never enough.
            *changing_ms = if self.changing.contains(key) {
                changing_ms.saturating_add(u16::try_from(step_ms).unwrap_or(u16::MAX))
            } else {
                0
            };
            if differing.contains(key) && *changing_ms >= debounce_ms {
                self.down.toggle(key);
            }
        }
        self.changing = scan ^ self.down;
    }

    /// The keys that have been down for `time_ms`, and show no sign of coming up.
    pub(super) fn down_for(&self, time_ms: u32) -> Keys {
        let timers = each_key().zip(&self.down_ms);
        let long: Keys =
            timers.filter(|&(_, &down_ms)| down_ms >= time_ms).map(|(key, _)| key).collect();
        long & (self.down - self.changing)
    }
}
