//! The times and key sets that a keypad is built with.

use super::key_set::KeySet;
use crate::Keys;

#[derive(Clone, Copy, Debug)]
// In this order, the fields are within reach of short instructions.
#[repr(C)]
pub(super) struct Settings {
    pub(super) debounce_ms: u16,
    pub(super) fastest_repeat_ms: u16,
    pub(super) long_press_ms: u32,
    pub(super) double_click_ms: u32,
    pub(super) repeat_ms: u32,
    pub(super) start_up_ms: u32,
    pub(super) stuck_ms: u32,
    pub(super) holds: &'static [(Keys, u32)],
    pub(super) fitted: KeySet,
    pub(super) double_click_keys: KeySet,
}

impl Settings {
    pub(super) const fn new() -> Self {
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
    pub(super) fn listed_hold_ms(&self, keys: KeySet) -> Option<u32> {
        self.holds.iter().find(|hold| KeySet::new(hold.0) == keys).map(|hold| hold.1)
    }

    /// The time to the next repeat, after one that took `last_ms`.
    pub(super) fn repeat_ms_after(&self, last_ms: u32) -> u32 {
        match u32::from(self.fastest_repeat_ms) {
            fastest_ms if fastest_ms == 0 || fastest_ms >= last_ms => last_ms,
            fastest_ms => fastest_ms.max(last_ms - last_ms / 8 - 1),
        }
    }
}
