//! Follows one LED, and tells on and off from blinking.

use core::{fmt, mem};

use super::{GIVE_UP_MS, LONGEST_PHASE_MS, Sight};
use crate::listen::settler::SETTLE_MS;
use crate::{Frame, Led};

/// An LED counts as switched once its time in the new state exceeds its time in the old one by this
/// much. That hides the clearing before each refresh, but not the steps of an animation.
const SWITCH_MS: u32 = SETTLE_MS / 2;

/// What an icon is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum IconState {
    /// Dark.
    Off,
    /// Lit.
    On,
    /// Going on and off, or part of an animation.
    Blinking,
}

impl fmt::Display for IconState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Off => "off",
            Self::On => "on",
            Self::Blinking => "blinking",
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct IconTracker {
    /// `seen` is the LED at the last update, and `is_lit` is the LED after debouncing.
    seen: Option<bool>,
    is_lit: Option<bool>,
    /// The time that it has spent in the new state, less the time back in the old one.
    switching_ms: u32,
    /// The switches that have not been reported: one is a change, two a flash, and three a blink.
    switches: u8,
    /// The time since the first of those, and since the latest switch.
    first_ms: u32,
    latest_ms: u32,
    unknown_ms: u32,
    pub state: Option<IconState>,
    /// How long ago that state began.
    pub age_ms: u32,
    pub has_changed: bool,
}

impl IconTracker {
    pub const NEW: Self = Self {
        seen: None,
        is_lit: None,
        switching_ms: 0,
        switches: 0,
        first_ms: 0,
        latest_ms: 0,
        unknown_ms: 0,
        state: None,
        age_ms: 0,
        has_changed: false,
    };

    pub fn update(&mut self, led: Led, sight: &Sight) {
        for ms in [&mut self.first_ms, &mut self.unknown_ms, &mut self.age_ms] {
            *ms = ms.saturating_add(sight.step_ms);
        }
        let seen = sight.of(Frame::from_iter([led])).map(|lit| !lit.is_dark());
        // Time counts only between two updates that see the LED in the same state.
        let step_ms = if mem::replace(&mut self.seen, seen) == seen { sight.step_ms } else { 0 };
        let Some(is_lit) = seen else {
            if self.unknown_ms > GIVE_UP_MS {
                (self.is_lit, self.switches) = (None, 0);
                self.report(None, 0);
            }
            return;
        };
        self.unknown_ms = 0;
        // It may have blinked while it was unknown, so that time proves nothing.
        self.latest_ms = self.latest_ms.saturating_add(sight.step_ms);
        if seen == self.is_lit {
            self.switching_ms = self.switching_ms.saturating_sub(step_ms);
        } else {
            self.switching_ms = self.switching_ms.saturating_add(step_ms);
            if self.switching_ms < SWITCH_MS {
                return;
            }
            self.switch(is_lit);
        }

        let steady = |is_lit| Some(if is_lit { IconState::On } else { IconState::Off });
        if self.switches >= 3 && self.state != Some(IconState::Blinking) {
            self.report(Some(IconState::Blinking), self.first_ms);
        } else if self.latest_ms > LONGEST_PHASE_MS && self.switches == 2 {
            // One flash. This reports its start, and the next update its end.
            self.switches = 1;
            self.report(steady(!is_lit), self.first_ms);
        } else if self.latest_ms > LONGEST_PHASE_MS {
            self.switches = 0;
            self.report(steady(is_lit), self.latest_ms);
        }
    }

    fn switch(&mut self, is_lit: bool) {
        self.is_lit = Some(is_lit);
        self.latest_ms = mem::take(&mut self.switching_ms);
        if self.switches == 0 {
            self.first_ms = self.latest_ms;
        }
        self.switches = self.switches.saturating_add(1);
    }

    fn report(&mut self, state: Option<IconState>, age_ms: u32) {
        if mem::replace(&mut self.state, state) != state {
            (self.age_ms, self.has_changed) = (age_ms, true);
        }
    }
}
