//! The time between scans, from a clock that may wrap, jitter or be set back.

/// If the clock goes back by at most this much, no time passes until it has caught up. After a
/// larger step back, time counts on from the new reading, because waiting would lose key presses.
const JITTER_MS: u32 = 20;

/// A clock that is this far behind has been set anew, and is not expected to jump forward again.
const SET_ANEW_MS: u32 = 1000;

#[derive(Clone, Debug)]
pub(super) struct Clock {
    has_started: bool,
    last_ms: u32,
    /// How far the last reading is behind the highest.
    behind_ms: u16,
}

impl Clock {
    pub const fn new() -> Self {
        Self { has_started: false, last_ms: 0, behind_ms: 0 }
    }

    /// Takes a reading, and returns the time that has passed since the last.
    pub fn step_to(&mut self, now_ms: u32) -> u32 {
        let step = if self.has_started { now_ms.wrapping_sub(self.last_ms) as i32 } else { 0 };
        self.has_started = true;
        self.last_ms = now_ms;

        let distance = step.unsigned_abs();
        let was_behind = u32::from(self.behind_ms);
        if step < 0 {
            let behind = was_behind + distance;
            self.behind_ms = if behind < SET_ANEW_MS { behind as u16 } else { 0 };
            return 0;
        }
        self.behind_ms = was_behind.saturating_sub(distance) as u16;
        if distance >= was_behind {
            // Jumping back up to where it was takes no time.
            distance - was_behind
        } else if was_behind <= JITTER_MS {
            0
        } else {
            distance
        }
    }

    /// Forgets that the clock has ever been ahead of its last reading.
    pub fn forget_setbacks(&mut self) {
        self.behind_ms = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::Clock;

    fn steps<const N: usize>(readings: [u32; N]) -> [u32; N] {
        let mut clock = Clock::new();
        readings.map(|now_ms| clock.step_to(now_ms))
    }

    #[test]
    fn a_clock_may_wrap() {
        assert_eq!(steps([u32::MAX - 4, 5]), [0, 10]);
    }

    #[test]
    fn jitter_is_waited_for_and_a_setback_is_followed() {
        assert_eq!(steps([100, 90, 95, 110]), [0, 0, 0, 10]);
        assert_eq!(steps([5000, 100, 110]), [0, 0, 10]);
    }
}
