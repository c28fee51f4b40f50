//! Works the keys while the firmware under test runs.

use super::Sim;
use crate::Keys;

/// How long a finger stays on a key for a tap, and off it afterwards.
const TAP_MS: u32 = 100;
/// The pause after each poll.
const POLL_MS: u32 = 10;

/// Running firmware. `poll` is one round of its main loop, and is given [`now_ms`](Self::now_ms).
impl Sim {
    /// Calls `poll` every 10 ms of virtual time, for `ms`. The time that `poll` itself takes on
    /// the bus comes on top of each pause, and counts towards `ms`.
    ///
    /// Run the firmware for a moment before the first tap, because a
    /// [`Keypad`](crate::keypad::Keypad) ignores a key that is down at its first scan.
    pub fn run(&self, ms: u32, mut poll: impl FnMut(u32)) {
        let end_ns = self.now_ns() + u64::from(ms) * 1_000_000;
        while self.now_ns() < end_ns {
            poll(self.now_ms());
            self.advance_ms(POLL_MS);
        }
    }

    /// Holds `keys` down for `ms` and then leaves them up for 100 ms, while it [`run`](Self::run)s
    /// `poll`.
    #[doc(alias = "long press")]
    pub fn hold(&self, keys: Keys, ms: u32, mut poll: impl FnMut(u32)) {
        self.press(keys);
        self.run(ms, &mut poll);
        self.release(keys);
        self.run(TAP_MS, poll);
    }

    /// [`hold`](Self::hold)s `keys` for 100 ms. Two taps in a row are a double click, so a click
    /// that waits for its window needs the firmware to [`run`](Self::run) on.
    #[doc(alias = "click")]
    pub fn tap(&self, keys: Keys, poll: impl FnMut(u32)) {
        self.hold(keys, TAP_MS, poll);
    }
}
