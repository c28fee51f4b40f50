//! From one key, or one chord, to clicks, double clicks, long presses and repeats.

use core::mem;

use super::settings::Settings;
use super::{Event, Events};
use crate::Keys;

/// How much longer than the double-click window two taps may be seen apart, since the scans
/// before and after the gap do not fall on its edges. More than that means that polling stalled.
const POLLING_SLACK_MS: u32 = 100;

/// Keys that overlap for longer than this are held together, however far apart they went down.
const LONGEST_ROLL_MS: u32 = 80;

/// What a gesture can still become.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Nothing,
    ClickOrLongPress,
    Repeats,
    /// Only the long press of a chord that the settings list.
    ListedChord,
}

/// The key that joined last, which may turn out to be the next tap and no part of a chord.
#[derive(Clone, Copy, Debug)]
struct Roll {
    to: Keys,
    /// It is the next tap if the other keys are up within this time, and it is still down.
    within_ms: u32,
    /// Whether the other keys are then a click.
    is_from_click: bool,
}

/// A gesture lasts from its first key down to its last key up.
#[derive(Clone, Debug)]
pub(super) struct Gesture {
    /// Every key that has been part of it; empty once it has ended.
    pub keys: Keys,
    /// A click that may yet become a double click.
    pub waiting: Keys,
    phase: Phase,
    roll: Option<Roll>,
    /// The time since a key last joined, since its last event, or since it ended.
    timer_ms: u32,
    /// When on that timer the long press or the next repeat comes, or 0 if there is none.
    hold_ms: u32,
    /// The time since a scan last showed one of its keys down.
    unseen_ms: u32,
}

impl Gesture {
    pub const NONE: Self = Self {
        keys: Keys::empty(),
        waiting: Keys::empty(),
        phase: Phase::Nothing,
        roll: None,
        timer_ms: 0,
        hold_ms: 0,
        unseen_ms: 0,
    };

    /// Lets `step_ms` pass, up to `scan`.
    pub fn advance(&mut self, scan: Keys, step_ms: u32, settings: &Settings, events: &mut Events) {
        self.timer_ms = self.timer_ms.saturating_add(step_ms);
        self.unseen_ms =
            if scan.intersects(self.keys) { 0 } else { self.unseen_ms.saturating_add(step_ms) };
        if self.keys.is_empty() && self.timer_ms >= settings.double_click_ms {
            self.report_waiting(events);
        }
    }

    /// Ends it if none of its keys is `down`. If the finger has rolled on to the key that joined
    /// last, it starts again with that key, and returns it.
    pub fn release(&mut self, down: Keys, settings: &Settings, events: &mut Events) -> Keys {
        let left = self.keys & down;
        if left.is_empty() {
            self.end(settings, events);
        }
        let Some(roll) = self.roll.take_if(|it| it.to == left && self.timer_ms <= it.within_ms)
        else {
            return Keys::empty();
        };
        self.report_waiting(events);
        if roll.is_from_click {
            events.push(Event::Click(self.keys - left));
        }
        self.keys = left;
        self.enter(Phase::ClickOrLongPress, settings.hold_ms(left));
        left
    }

    /// Adds a key that has just gone down.
    pub fn join(&mut self, key: Keys, settings: &Settings, events: &mut Events) {
        let was_click = self.phase == Phase::ClickOrLongPress;
        let is_first = self.keys.is_empty();
        // It is a chord, and not a roll, if the keys overlap for longer than the first was down
        // alone.
        let alone_ms = if was_click { self.timer_ms } else { u32::MAX };
        let roll = (!is_first && !self.keys.contains(key)).then_some(Roll {
            to: key,
            within_ms: alone_ms.min(LONGEST_ROLL_MS),
            is_from_click: was_click && settings.is_gesture(self.keys),
        });

        self.keys |= key;
        let hold_ms = settings.hold_ms(self.keys);
        match self.phase {
            _ if is_first || was_click => self.enter(Phase::ClickOrLongPress, hold_ms),
            Phase::Nothing => {}
            _ if settings.is_listed(self.keys) => self.enter(Phase::ListedChord, hold_ms),
            _ => self.enter(Phase::ListedChord, 0),
        }

        let slack_ms = u32::from(settings.debounce_ms) + POLLING_SLACK_MS;
        let is_late = self.unseen_ms.saturating_sub(slack_ms) >= settings.double_click_ms;
        if is_first && is_late || !self.waiting.contains(self.keys) {
            self.report_waiting(events);
        }
        (self.roll, self.timer_ms, self.unseen_ms) = (roll, 0, 0);
    }

    /// Takes over the keys of another gesture, because a chord is about to unite them.
    pub fn absorb(&mut self, other: &mut Self, events: &mut Events) {
        other.report_waiting(events);
        self.keys |= other.keys;
        if other.phase != Phase::ClickOrLongPress {
            self.phase = other.phase;
        }
        other.keys = Keys::empty();
        other.spoil();
    }

    /// Gives the long press or a repeat, if it is time.
    pub fn hold(&mut self, down: Keys, settings: &Settings, events: &mut Events) {
        // If polling stalled, the keys may have been up for most of that time.
        let unproven_ms = self.unseen_ms.saturating_sub(settings.debounce_ms.into());
        if self.hold_ms == 0 || self.timer_ms.saturating_sub(unproven_ms) < self.hold_ms {
            return;
        }
        self.report_waiting(events);
        self.timer_ms = 0;
        if !down.contains(self.keys) {
            // Part of the chord has been released, so neither the chord nor the remaining keys get
            // a long press.
            self.enter(Phase::ListedChord, 0);
        } else if self.phase == Phase::Repeats {
            events.push(Event::Repeat(self.keys));
            self.hold_ms = settings.repeat_ms_after(self.hold_ms);
        } else {
            events.push(Event::LongPress(self.keys));
            self.enter(Phase::Repeats, settings.repeat_ms);
        }
    }

    /// Cancels the gesture, so that it gives no click, long press or repeat.
    pub fn spoil(&mut self) {
        self.enter(Phase::Nothing, 0);
    }

    /// Cancels the gesture, but still lets the finger roll on to the key that joined last.
    pub fn spoil_chord(&mut self) {
        (self.phase, self.hold_ms) = (Phase::Nothing, 0);
    }

    /// Reports the click that was waiting for a second, if there is one.
    pub fn report_waiting(&mut self, events: &mut Events) {
        events.push(Event::Click(mem::take(&mut self.waiting)));
    }

    fn end(&mut self, settings: &Settings, events: &mut Events) {
        let keys = mem::take(&mut self.keys);
        if keys.is_empty() {
            return;
        }
        let is_click = self.phase == Phase::ClickOrLongPress;
        self.enter(Phase::Nothing, 0);
        if is_click && keys == self.waiting {
            return events.push(Event::DoubleClick(mem::take(&mut self.waiting)));
        }
        self.report_waiting(events);
        if is_click && settings.can_double_click(keys) {
            (self.waiting, self.timer_ms) = (keys, 0);
        } else if is_click {
            events.push(Event::Click(keys));
        }
    }

    fn enter(&mut self, phase: Phase, hold_ms: u32) {
        (self.phase, self.hold_ms, self.roll) = (phase, hold_ms, None);
    }
}
