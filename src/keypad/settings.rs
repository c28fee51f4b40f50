//! The times and key sets that a keypad is built with.

use super::key_set::KeySet;
use crate::Keys;

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub debounce_ms: u16,
    pub fastest_repeat_ms: u16,
    pub long_press_ms: u32,
    pub double_click_ms: u32,
    pub repeat_ms: u32,
    pub start_up_ms: u32,
    pub stuck_ms: u32,
    pub holds: &'static [(Keys, u32)],
    pub fitted: KeySet,
    pub double_click_keys: KeySet,
}

impl Settings {
    pub const fn new() -> Self {
        Self {
            fitted: KeySet::ALL,
            double_click_keys: KeySet::ALL,
            holds: &[],
            debounce_ms: 25,
            long_press_ms: 800,
            double_click_ms: 300,
            repeat_ms: 200,
            fastest_repeat_ms: 0,
            stuck_ms: 30_000,
            start_up_ms: 0,
        }
    }

    /// The long-press time that is listed for exactly these keys.
    pub fn listed_hold_ms(&self, keys: KeySet) -> Option<u32> {
        self.holds
            .iter()
            .find(|(listed, _)| KeySet::new(*listed) == keys)
            .map(|&(_, hold_ms)| hold_ms)
    }

    /// The time to the next repeat, after one that took `last_ms`.
    pub fn repeat_ms_after(&self, last_ms: u32) -> u32 {
        match u32::from(self.fastest_repeat_ms) {
            fastest_ms if fastest_ms == 0 || fastest_ms >= last_ms => last_ms,
            fastest_ms => fastest_ms.max(last_ms - last_ms / 8 - 1),
        }
    }
}
