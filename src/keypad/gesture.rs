//! From held keys to clicks, double clicks, long presses and repeats.

use super::{Event, Events};
use crate::Keys;

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Times {
    pub(super) debounce_ms: u16,
    pub(super) long_press_ms: u32,
    pub(super) double_click_ms: u32,
    pub(super) repeat_ms: u32,
    pub(super) stuck_ms: u32,
    pub(super) start_up_ms: u32,
}

/// What the gesture under way can still become.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Phase {
    ClickOrLongPress,
    Repeats,
    Nothing,
}

/// A gesture lasts from the first key down to the last key up.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Gestures {
    /// Every key that has been part of it; empty between gestures.
    keys: Keys,
    phase: Phase,
    /// The time since a key last joined or it last gave an event; between gestures, since the
    /// last one ended.
    timer_ms: u32,
    /// The time since a scan last showed one of its keys down.
    unseen_ms: u32,
    /// A click that may yet become a double click.
    waiting: Keys,
}

impl Gestures {
    pub(super) const fn new() -> Self {
        let none = Keys::empty();
        Self { keys: none, phase: Phase::Nothing, timer_ms: 0, unseen_ms: 0, waiting: none }
    }

    /// Lets `step_ms` pass, up to a scan that showed `scan`.
    pub(super) fn advance(&mut self, step_ms: u32, scan: Keys, times: &Times, events: &mut Events) {
        self.timer_ms = self.timer_ms.saturating_add(step_ms);
        self.unseen_ms =
            if scan.intersects(self.keys) { 0 } else { self.unseen_ms.saturating_add(step_ms) };
        if self.keys.is_empty() && self.timer_ms >= times.double_click_ms {
            self.give_up_waiting(events);
        }
    }

    pub(super) fn join(&mut self, pressed: Keys, events: &mut Events) {
        if pressed.is_empty() {
            return;
        }
        if self.keys.is_empty() {
            self.phase = Phase::ClickOrLongPress;
        } else if self.phase == Phase::Repeats {
            self.phase = Phase::Nothing;
        }
        self.keys |= pressed;
        (self.timer_ms, self.unseen_ms) = (0, 0);
        if !self.waiting.contains(self.keys) {
            self.give_up_waiting(events);
        }
    }

    /// Gives the long press or a repeat, if it is time. `held` are the keys that are still down.
    pub(super) fn hold(&mut self, held: Keys, times: &Times, events: &mut Events) {
        let (event, due_ms): (fn(Keys) -> Event, _) = match self.phase {
            Phase::ClickOrLongPress => (Event::LongPress, times.long_press_ms),
            Phase::Repeats => (Event::Repeat, times.repeat_ms),
            Phase::Nothing => return,
        };
        // If polling stalled, the keys may have been up for most of that time.
        let unproven_ms = self.unseen_ms.saturating_sub(times.debounce_ms.into());
        if due_ms == 0 || self.timer_ms.saturating_sub(unproven_ms) < due_ms {
            return;
        }
        self.spoil(events);
        // What is left of a chord is not what the user meant, and nor is the whole of it.
        if held == self.keys {
            events.push(event, self.keys);
            (self.phase, self.timer_ms) = (Phase::Repeats, 0);
        }
    }

    /// Makes the gesture under way, if any, come to nothing.
    pub(super) fn spoil(&mut self, events: &mut Events) {
        self.give_up_waiting(events);
        self.phase = Phase::Nothing;
    }

    /// Ends the gesture under way, if any: its last key is up.
    pub(super) fn end(&mut self, times: &Times, events: &mut Events) {
        let keys = core::mem::take(&mut self.keys);
        if core::mem::replace(&mut self.phase, Phase::Nothing) != Phase::ClickOrLongPress {
            return;
        }
        if keys == self.waiting {
            events.push(Event::DoubleClick, core::mem::take(&mut self.waiting));
            return;
        }
        self.give_up_waiting(events);
        (self.waiting, self.timer_ms) = (keys, 0);
        if times.double_click_ms == 0 {
            self.give_up_waiting(events);
        }
    }

    fn give_up_waiting(&mut self, events: &mut Events) {
        events.push(Event::Click, core::mem::take(&mut self.waiting));
    }
}
