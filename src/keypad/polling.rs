//! From scans to events.

use core::mem;

use super::Keypad;
use super::events::{Events, Reports};
use super::gestures::Gestures;
use super::key_set::KeySet;
use crate::Keys;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// There has been no scan yet, or none since a failed read.
    Stopped,
    Starting {
        for_ms: u32,
    },
    Running,
}

/// Polling.
impl Keypad {
    /// Takes a scan that was read at `now_ms`, on a millisecond clock that may wrap.
    // Inlined into one function, the keypad's variables no longer fit an AVR's registers and short
    // addresses, and its code grows by a quarter.
    #[inline(never)]
    pub fn update(&mut self, keys: Keys, now_ms: u32) -> Events {
        let step_ms = self.keep_time(now_ms);
        let scan = KeySet::new(keys) & self.settings.fitted;
        let is_quiet = (scan | self.debouncer.busy() | self.gestures.waiting).is_empty();
        if self.stage != Stage::Running {
            self.start_up(scan, step_ms);
        } else if !is_quiet {
            return self.run(scan, step_ms);
        }
        Events::releasing(KeySet::EMPTY)
    }

    /// Call this in place of [`update`](Self::update) when a read failed at `now_ms`.
    ///
    /// It releases the held keys, makes no gesture of them, drops a click that was still
    /// waiting for its window, and treats the next scan as the first. [`idle_ms`](Self::idle_ms)
    /// goes on counting, so a menu times out while the panel is unplugged.
    pub fn cancel_at(&mut self, now_ms: u32) -> Events {
        self.keep_time(now_ms);
        self.cancel()
    }

    /// As [`cancel_at`](Self::cancel_at), but [`idle_ms`](Self::idle_ms) stands still until the
    /// next scan.
    pub fn cancel(&mut self) -> Events {
        self.gestures = Gestures::new();
        self.stage = Stage::Stopped;
        Events::releasing(mem::take(&mut self.held))
    }

    /// The keys that have had their `Press` and not yet their `Release`.
    pub const fn held(&self) -> Keys {
        self.held.keys()
    }

    /// The time from when a key was last down, or else from the first scan, to the last scan or
    /// [`cancel_at`](Self::cancel_at).
    ///
    /// It is 0 from a `Press` to its `Release`. Noise does not count, and nor does a key that is
    /// stuck or has been down since start-up, so a panel with a jammed key still dims.
    #[doc(alias = "inactivity", alias = "timeout")]
    pub const fn idle_ms(&self) -> u32 {
        if self.active().is_empty() { self.unseen_ms } else { 0 }
    }

    /// Makes no gesture of the keys that are down, or of any that join them before all are up.
    /// They still give their `Press` and `Release`.
    ///
    /// Call it on the `Press` that wakes the panel, so that the key does nothing else.
    #[doc(alias = "wake")]
    pub fn swallow(&mut self) {
        let going_down = self.debouncer.busy() - self.debouncer.down;
        self.gestures.swallow(self.active() | going_down);
    }

    /// The keys of the gesture under way that are still down.
    const fn active(&self) -> KeySet {
        self.held.difference(self.inert)
    }

    /// Returns the time since the last call.
    fn keep_time(&mut self, now_ms: u32) -> u32 {
        let step_ms = self.clock.step_to(now_ms);
        self.unseen_ms = self.unseen_ms.saturating_add(step_ms);
        step_ms
    }

    fn start_up(&mut self, scan: KeySet, step_ms: u32) {
        let for_ms = if let Stage::Starting { for_ms } = self.stage {
            for_ms.saturating_add(step_ms)
        } else {
            self.clock.forget_setbacks();
            0
        };
        let is_over = for_ms >= self.settings.start_up_ms;
        self.stage = if is_over { Stage::Running } else { Stage::Starting { for_ms } };
        // A chip that has just come back has not scanned yet, so keys that were down before the
        // failure have to be seen up for the debounce time.
        self.inert = scan | self.debouncer.down;
        self.debouncer.restart(self.inert);
    }

    /// Takes a scan while a key is down or on its way, or a click is waiting.
    fn run(&mut self, scan: KeySet, step_ms: u32) -> Events {
        let Gestures { waiting, keys: gesture, .. } = self.gestures;
        let mut reports = Reports::empty();
        if scan.intersects(gesture) {
            self.unseen_ms = 0;
        }
        self.gestures.advance(step_ms, &self.settings, &mut reports);

        let was_down = self.debouncer.down;
        let stuck = self.debouncer.update(scan, step_ms, &self.settings);
        let down = self.debouncer.down;

        let released = self.held - down;
        self.held &= down;
        self.inert &= down;
        if self.active().is_empty() {
            self.gestures.end(scan - was_down, &self.settings, &mut reports);
        }

        let mut pressed = down - was_down;
        let live = down - self.inert;
        if self.ghost_check.is_some_and(|check| check(live, down, !pressed.is_empty())) {
            self.gestures.spoil(Reports::EARLIER_CLICK, &mut reports);
            pressed = KeySet::EMPTY;
        } else if !pressed.is_empty() {
            self.gestures.join(pressed, self.unseen_ms, &self.settings, &mut reports);
            self.held |= pressed;
            self.unseen_ms = 0;
        }

        if stuck.intersects(self.active()) {
            self.gestures.spoil(Reports::CLICK_BEFORE_STUCK, &mut reports);
        }
        self.inert |= stuck;
        self.gestures.hold(self.active(), self.unseen_ms, &self.settings, &mut reports);

        reports.remove(Reports::CLICK_WAITS);
        reports.set(Reports::RELEASE, !released.is_empty());
        reports.set(Reports::PRESS, !pressed.is_empty());
        reports.set(Reports::STUCK, !stuck.is_empty());
        Events { reports, released, pressed, stuck, waiting, gesture }
    }
}
