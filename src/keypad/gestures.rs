//! From held keys to clicks, double clicks, long presses and repeats.

use super::clock::{minus, plus};
use super::key_set::KeySet;
use super::reports::Reports;
use super::settings::Settings;

/// How much longer than the double-click window two taps may be seen apart, since the scans
/// before and after the gap do not fall on its edges. More than that means that polling stalled.
const POLLING_SLACK_MS: u32 = 100;

/// What the gesture under way can still become.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Nothing,
    /// Nothing, and some of its keys may still be on their way down.
    Swallowed,
    ClickOrLongPress,
    Repeats,
    /// Only the long press of a chord that has a time of its own.
    ListedChord,
}

/// A gesture lasts from the first key down to the last key up.
#[derive(Clone, Debug)]
pub(super) struct Gestures {
    /// Every key that has been part of it; empty between gestures.
    pub(super) keys: KeySet,
    /// A click that may yet become a double click.
    pub(super) waiting: KeySet,
    phase: Phase,
    /// The time since a key last joined or it last gave an event; between gestures, since the
    /// last one ended.
    timer_ms: u32,
    /// When on that timer the long press or the next repeat comes, or 0 if there is none.
    hold_ms: u32,
}

impl Gestures {
    pub(super) const fn new() -> Self {
        let none = KeySet::EMPTY;
        Self { keys: none, waiting: none, phase: Phase::Nothing, timer_ms: 0, hold_ms: 0 }
    }

    /// Lets `step_ms` pass.
    pub(super) fn advance(&mut self, step_ms: u32, settings: &Settings, reports: &mut Reports) {
        self.timer_ms = plus(self.timer_ms, step_ms);
        let is_late = self.keys.is_empty() && self.timer_ms >= settings.double_click_ms;
        if is_late || self.phase == Phase::Swallowed {
            self.give_up_waiting(Reports::TIMED_OUT_CLICK, reports);
        }
    }

    /// Adds keys, `unseen_ms` after a key was last seen down.
    pub(super) fn join(
        &mut self,
        pressed: KeySet,
        unseen_ms: u32,
        settings: &Settings,
        reports: &mut Reports,
    ) {
        let mut is_late = false;
        if self.keys.is_empty() {
            self.phase = Phase::ClickOrLongPress;
            let slack_ms = u32::from(settings.debounce_ms) + POLLING_SLACK_MS;
            is_late = minus(unseen_ms, slack_ms) >= settings.double_click_ms;
        } else if self.phase == Phase::Repeats {
            self.phase = Phase::ListedChord;
        }
        (self.keys, self.timer_ms) = (self.keys | pressed, 0);
        self.hold_ms = match (self.phase, settings.listed_hold_ms(self.keys)) {
            (Phase::ClickOrLongPress | Phase::ListedChord, Some(hold_ms)) => hold_ms,
            (Phase::ClickOrLongPress, None) => settings.long_press_ms,
            _ => 0,
        };
        if is_late || !self.waiting.contains(self.keys) {
            self.give_up_waiting(Reports::EARLIER_CLICK, reports);
        }
    }

    /// Gives the long press or a repeat, if it is time. `held` are the keys that are still down.
    pub(super) fn hold(
        &mut self,
        held: KeySet,
        unseen_ms: u32,
        settings: &Settings,
        reports: &mut Reports,
    ) {
        // If polling stalled, the keys may have been up for most of that time.
        let unproven_ms = minus(unseen_ms, settings.debounce_ms.into());
        if self.hold_ms == 0 || minus(self.timer_ms, unproven_ms) < self.hold_ms {
            return;
        }
        self.give_up_waiting(Reports::CLICK_BEFORE_HOLD, reports);
        self.timer_ms = 0;
        if held != self.keys {
            // What is left of a chord is not what the user meant, and nor is the whole of it.
            (self.phase, self.hold_ms) = (Phase::ListedChord, 0);
        } else if self.phase == Phase::Repeats {
            reports.insert(Reports::REPEAT);
            self.hold_ms = settings.repeat_ms_after(self.hold_ms);
        } else {
            reports.insert(Reports::LONG_PRESS);
            (self.phase, self.hold_ms) = (Phase::Repeats, settings.repeat_ms);
        }
    }

    /// Makes the gesture under way, if any, come to nothing. A waiting click becomes `click`.
    pub(super) fn spoil(&mut self, click: Reports, reports: &mut Reports) {
        self.give_up_waiting(click, reports);
        (self.phase, self.hold_ms) = (Phase::Nothing, 0);
    }

    /// Makes these keys part of a gesture that comes to nothing.
    pub(super) fn swallow(&mut self, keys: KeySet) {
        if !keys.is_empty() {
            (self.keys, self.phase, self.hold_ms) = (self.keys | keys, Phase::Swallowed, 0);
        }
    }

    /// Ends the gesture under way, if any: none of its keys counts as down.
    pub(super) fn end(&mut self, going_down: KeySet, settings: &Settings, reports: &mut Reports) {
        if self.phase == Phase::Swallowed && going_down.intersects(self.keys) {
            return;
        }
        let keys = core::mem::take(&mut self.keys);
        self.hold_ms = 0;
        if core::mem::replace(&mut self.phase, Phase::Nothing) != Phase::ClickOrLongPress {
            return;
        }
        if keys == self.waiting {
            self.give_up_waiting(Reports::DOUBLE_CLICK, reports);
            return;
        }
        self.give_up_waiting(Reports::EARLIER_CLICK, reports);
        if settings.double_click_ms != 0 && settings.double_click_keys.contains(keys) {
            (self.waiting, self.timer_ms) = (keys, 0);
            reports.insert(Reports::CLICK_WAITS);
        } else {
            reports.insert(Reports::CLICK);
        }
    }

    /// Reports the waiting click, if there is one, as the report `click`.
    #[inline(never)]
    fn give_up_waiting(&mut self, click: Reports, reports: &mut Reports) {
        if !core::mem::take(&mut self.waiting).is_empty() {
            // A click from this very scan has its own place in the order.
            reports.insert(if reports.contains(Reports::CLICK_WAITS) {
                Reports::CLICK
            } else {
                click
            });
        }
    }
}
