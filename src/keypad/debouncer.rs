//! From scans to keys that are really down, each on its own timer.

use super::settings::Settings;
use crate::Keys;

/// In place of a key's `down_ms`, once it has been reported as stuck.
const STUCK: u32 = u32::MAX;

/// Each key is timed by itself, so one that chatters does not hold up the others.
#[derive(Clone, Debug)]
pub(super) struct Debouncer {
    /// The keys that count as down.
    pub down: Keys,
    /// The keys whose state in the last scan differs from `down`.
    changing: Keys,
    /// How long each changing key has been in its new state.
    changing_ms: [u16; Keys::COUNT],
    /// How long each key has counted as down.
    down_ms: [u32; Keys::COUNT],
}

impl Debouncer {
    pub const fn new() -> Self {
        Self {
            down: Keys::empty(),
            changing: Keys::empty(),
            changing_ms: [0; Keys::COUNT],
            down_ms: [0; Keys::COUNT],
        }
    }

    /// The keys that are down or on their way down.
    pub fn busy(&self) -> Keys {
        self.down | self.changing
    }

    pub fn last_scan(&self) -> Keys {
        self.down ^ self.changing
    }

    /// Starts again with these keys down. A stuck key is still reported only once.
    pub fn restart(&mut self, down: Keys) {
        self.down = down;
        self.changing = Keys::empty();
        for down_ms in self.down_ms.iter_mut().filter(|down_ms| **down_ms != STUCK) {
            *down_ms = 0;
        }
    }

    /// Takes a scan from `step_ms` after the last one. Returns the keys that have become stuck.
    pub fn update(&mut self, scan: Keys, step_ms: u32, settings: &Settings) -> Keys {
        let disagreeing = scan ^ self.down;
        let mut stuck = Keys::empty();
        for key in (scan | self.down).each() {
            let index = key.bits().trailing_zeros() as usize;
            let timers = self.changing_ms.get_mut(index).zip(self.down_ms.get_mut(index));
            let Some((changing_ms, down_ms)) = timers else { break };
            if self.down.intersects(key) && *down_ms != STUCK {
                *down_ms = down_ms.saturating_add(step_ms).min(STUCK - 1);
            }
            if disagreeing.intersects(key) {
                // A change is timed from the scan that first showed it: one scan is never enough.
                let was_changing = self.changing.intersects(key);
                let time_ms = if was_changing { step_ms + u32::from(*changing_ms) } else { 0 };
                *changing_ms = time_ms as u16;
                if time_ms >= settings.debounce_ms.into() {
                    self.down ^= key;
                    *down_ms = 0;
                }
            } else if settings.stuck_ms != 0
                && (settings.stuck_after_ms(key)..STUCK).contains(down_ms)
            {
                // A key is reported as stuck only while the scan still shows it down.
                *down_ms = STUCK;
                stuck |= key;
            }
        }
        self.changing = scan ^ self.down;
        stuck
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_that_chatters_does_not_hold_up_a_steady_one() {
        let (steady, chattering) = (Keys::K3_KS10, Keys::K0_KS1);
        let mut debouncer = Debouncer::new();
        for scan in [steady | chattering, steady, steady | chattering] {
            debouncer.update(scan, 10, &Settings::new(None, Keys::all()));
            assert_eq!(debouncer.down, Keys::empty());
        }
        debouncer.update(steady, 10, &Settings::new(None, Keys::all()));
        assert_eq!(debouncer.down, steady);
    }
}
