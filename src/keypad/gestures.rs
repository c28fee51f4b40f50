//! From held keys to clicks, double clicks, long presses and repeats.

use core::mem;

use super::events::Reports;
use super::key_set::KeySet;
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
    pub keys: KeySet,
    /// A click that may yet become a double click.
    pub waiting: KeySet,
    phase: Phase,
    /// The time since a key last joined or it last gave an event; between gestures, since the
    /// last one ended.
    timer_ms: u32,
    /// When on that timer the long press or the next repeat comes, or 0 if there is none.
    hold_ms: u32,
}

impl Gestures {
    pub const fn new() -> Self {
        let none = KeySet::EMPTY;
        Self { keys: none, waiting: none, phase: Phase::Nothing, timer_ms: 0, hold_ms: 0 }
    }

    /// Lets `step_ms` pass.
    pub fn advance(&mut self, step_ms: u32, settings: &Settings, reports: &mut Reports) {
        self.timer_ms = self.timer_ms.saturating_add(step_ms);
        let is_late = self.keys.is_empty() && self.timer_ms >= settings.double_click_ms;
        if is_late || self.phase == Phase::Swallowed {
            self.report_waiting(Reports::TIMED_OUT_CLICK, reports);
        }
    }

    /// Adds keys, `unseen_ms` after a key was last seen down.
    pub fn join(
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
            is_late = unseen_ms.saturating_sub(slack_ms) >= settings.double_click_ms;
        } else if self.phase == Phase::Repeats {
            self.phase = Phase::ListedChord;
        }
        self.keys |= pressed;
        self.timer_ms = 0;
        self.hold_ms = match (self.phase, settings.listed_hold_ms(self.keys)) {
            (Phase::ClickOrLongPress | Phase::ListedChord, Some(hold_ms)) => hold_ms,
            (Phase::ClickOrLongPress, None) => settings.long_press_ms,
            _ => 0,
        };
        if is_late || !self.waiting.contains(self.keys) {
            self.report_waiting(Reports::EARLIER_CLICK, reports);
        }
    }

    /// Gives the long press or a repeat, if it is time. `held` are the keys that are still down.
    pub fn hold(
        &mut self,
        held: KeySet,
        unseen_ms: u32,
        settings: &Settings,
        reports: &mut Reports,
    ) {
        // If polling stalled, the keys may have been up for most of that time.
        let unproven_ms = unseen_ms.saturating_sub(settings.debounce_ms.into());
        if self.hold_ms == 0 || self.timer_ms.saturating_sub(unproven_ms) < self.hold_ms {
            return;
        }
        self.report_waiting(Reports::CLICK_BEFORE_HOLD, reports);
        self.timer_ms = 0;
        if held != self.keys {
            // What is left of a chord is not what the user meant, and nor is the whole of it.
            self.enter(Phase::ListedChord, 0);
        } else if self.phase == Phase::Repeats {
            reports.insert(Reports::REPEAT);
            self.hold_ms = settings.repeat_ms_after(self.hold_ms);
        } else {
            reports.insert(Reports::LONG_PRESS);
            self.enter(Phase::Repeats, settings.repeat_ms);
        }
    }

    /// Makes the gesture under way, if any, come to nothing. A waiting click is reported as `click`.
    pub fn spoil(&mut self, click: Reports, reports: &mut Reports) {
        self.report_waiting(click, reports);
        self.enter(Phase::Nothing, 0);
    }

    /// Makes these keys part of a gesture that comes to nothing.
    pub fn swallow(&mut self, keys: KeySet) {
        if !keys.is_empty() {
            self.keys |= keys;
            self.enter(Phase::Swallowed, 0);
        }
    }

    /// Ends the gesture under way, if any: none of its keys counts as down.
    pub fn end(&mut self, going_down: KeySet, settings: &Settings, reports: &mut Reports) {
        if self.phase == Phase::Swallowed && going_down.intersects(self.keys) {
            return;
        }
        let keys = mem::take(&mut self.keys);
        let is_click = self.phase == Phase::ClickOrLongPress;
        self.enter(Phase::Nothing, 0);
        if !is_click {
            return;
        }
        if keys == self.waiting {
            self.report_waiting(Reports::DOUBLE_CLICK, reports);
            return;
        }
        self.report_waiting(Reports::EARLIER_CLICK, reports);
        if settings.double_click_ms != 0 && settings.double_click_keys.contains(keys) {
            self.waiting = keys;
            self.timer_ms = 0;
            reports.insert(Reports::CLICK_WAITS);
        } else {
            reports.insert(Reports::CLICK);
        }
    }

    fn enter(&mut self, phase: Phase, hold_ms: u32) {
        self.phase = phase;
        self.hold_ms = hold_ms;
    }

    /// Reports the waiting click, if there is one, as `click`.
    #[inline(never)] // See `Keypad::update`.
    fn report_waiting(&mut self, click: Reports, reports: &mut Reports) {
        if !mem::take(&mut self.waiting).is_empty() {
            let is_from_this_scan = reports.contains(Reports::CLICK_WAITS);
            reports.insert(if is_from_this_scan { Reports::CLICK } else { click });
        }
    }
}
