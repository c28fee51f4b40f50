//! Follows the digits of one readout, and decides what they mean to show.
//!
//! The first phase of a blink looks just like a steady value, and a time whose colon is dark just
//! like a number. Only waiting tells them apart. So where it matters, a frame is given out only
//! once it is proven: as blinking when it comes back after a dark phase, and as steady when the
//! longest phase has passed without one.

use core::mem;

use super::claims;
use super::phase::{self, Hidden};
use super::readout::{Kind, Neighbours, Readout, Value};
use super::{GIVE_UP_MS, LONGEST_PHASE_MS, Sight};
use crate::Frame;
use crate::listen::Settler;
use crate::listen::settler::SETTLE_MS;
use crate::panel::{Segments, Time};

/// A step of a count of seconds is no shorter than this.
const COUNT_STEP_MS: u32 = 900;

/// A frame, and how long ago it was lit.
#[derive(Clone, Copy, Debug)]
struct Aged {
    frame: Frame,
    ms: u32,
}

impl Aged {
    /// Dark digits give no value.
    const DARK: Self = Self { frame: Frame::new(), ms: 0 };
}

/// The shown frame with some of it dark, as in a blink.
#[derive(Clone, Copy, Debug)]
struct DarkPhase {
    lit: Aged,
    hides: Hidden,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ReadoutTracker {
    settler: Settler,
    settle_ms: u32,
    neighbours: Neighbours,
    /// Whether the numerals that are lit now are another readout's.
    is_taken: bool,
    /// The last frame that settled and was no dark phase.
    shown: Aged,
    dark_phase: Option<DarkPhase>,
    /// An earlier frame, which was replaced before it could be proven steady.
    earlier: Option<Aged>,
    /// The time since the digits were last dark or unknown, or were another readout's.
    calm_ms: u32,
    /// The time since they were last another readout's although this one's icons were lit.
    undisputed_ms: u32,
    /// How long the digits have been unknown, or have shown something other than the settled frame.
    unsettled_ms: Option<u32>,
    /// The frame that gives the value. Its age is that of the value.
    given: Aged,
    /// The time since that frame was last seen.
    stale_ms: u32,
    pub is_blinking: bool,
    pub has_changed: bool,
}

impl ReadoutTracker {
    /// Fills a place in the reader's array that has no readout.
    pub const UNUSED: Self = Self {
        settler: Settler::new(Frame::new()),
        settle_ms: SETTLE_MS,
        neighbours: Neighbours::NONE,
        is_taken: false,
        shown: Aged::DARK,
        dark_phase: None,
        earlier: None,
        calm_ms: 0,
        undisputed_ms: 0,
        unsettled_ms: None,
        given: Aged::DARK,
        stale_ms: 0,
        is_blinking: false,
        has_changed: false,
    };

    pub const fn new(readout: &Readout<'_>, all: &[Readout<'_>]) -> Self {
        Self { neighbours: readout.neighbours(all), ..Self::UNUSED }
    }

    pub const fn with_settle_ms(self, settle_ms: u32) -> Self {
        Self { settle_ms, ..self }
    }

    pub fn value<'a>(&self, readout: &Readout<'a>) -> Option<Value<'a>> {
        let frame = &self.given.frame;
        let is_wanted = readout.blinking.is_none_or(|blinking| blinking == self.is_blinking);
        if !is_wanted || !readout.has_icons(frame) || (*frame & readout.leds()).is_dark() {
            return None;
        }
        match readout.kind {
            Kind::Number => {
                readout.read_number(frame).map(|(value, decimals)| Value::Number(value, decimals))
            }
            Kind::Time => self.time(readout, frame).map(Value::Time),
            Kind::Text => {
                let is_a_value = self.neighbours.has_time
                    && readout.read_unmarked_time(frame).is_some()
                    || self.neighbours.has_number && readout.read_number(frame).is_some();
                let text = readout.read(frame).trimmed();
                let is_value_and_unit = self.neighbours.has_enclosed_value
                    && !readout.shows_code(frame)
                    && text.chars().any(|character| character.is_ascii_digit());
                (!is_a_value && !is_value_and_unit).then_some(Value::Text(text))
            }
        }
    }

    /// How long ago the display began to show the value.
    pub fn age_ms(&self) -> u32 {
        self.given.ms
    }

    pub fn update(&mut self, readout: &Readout<'_>, all: &[Readout<'_>], sight: &Sight) {
        let dark_phase = self.dark_phase.as_mut().map(|phase| &mut phase.lit);
        let ages =
            [Some(&mut self.shown), Some(&mut self.given), self.earlier.as_mut(), dark_phase];
        let timers = [&mut self.calm_ms, &mut self.undisputed_ms, &mut self.stale_ms]
            .into_iter()
            .chain(&mut self.unsettled_ms);
        for ms in ages.into_iter().flatten().map(|aged| &mut aged.ms).chain(timers) {
            *ms = ms.saturating_add(sight.step_ms);
        }

        if sight.is_new {
            self.is_taken = claims::is_taken(readout, all, &sight.lit);
        }
        let lit = sight.of(readout.watched());
        let is_taken = self.is_taken && !lit.is_some_and(|lit| self.is_dark_colon(readout, &lit));
        // While its icon is dark, the readout may be in a dark phase, and so keeps its value.
        let has_dashes = is_taken && readout.has_icons(&sight.lit);
        let lit = lit.map(|lit| if has_dashes { with_dashes(readout, lit) } else { lit });
        // A fast blink may be dark for less than the settling time, and must not pass for steady.
        let hides = lit.and_then(|lit| phase::hidden(readout, &self.shown.frame, &lit));
        let ms =
            if hides == Some(Hidden::Digits) { self.settle_ms / 5 * 2 } else { self.settle_ms };
        self.settler = self.settler.with_settle_ms(ms);
        let settled = self.settler.observe(lit, sight.now_ms);
        let is_settled = lit.is_some() && lit == self.settler.settled();
        if !is_settled {
            self.unsettled_ms.get_or_insert(0);
        } else if let Some(unsettled_ms) = self.unsettled_ms.take() {
            let ms = self.settler.steady_ms();
            if unsettled_ms.saturating_sub(ms) >= 2 * SETTLE_MS {
                // A whole dark phase may have gone unseen.
                (self.earlier, self.calm_ms, self.shown.ms) = (None, ms, ms);
            }
        }
        if let Some(frame) = settled {
            self.take(readout, Aged { frame, ms: self.settler.steady_ms() });
        }
        if is_settled {
            if is_taken {
                (self.earlier, self.calm_ms) = (None, 0);
            }
            if has_dashes {
                self.undisputed_ms = 0;
            }
            let follows_time = self.undisputed_ms <= LONGEST_PHASE_MS;
            let is_number =
                readout.kind == Kind::Number && !has_dashes && readout.has_icons(&self.shown.frame);
            self.prove(
                readout,
                is_number && claims::may_be_time(readout, all, &sight.lit, follows_time),
            );
        }
        if self.stale_ms > GIVE_UP_MS {
            self.give(readout, Aged::DARK, false);
        }
    }

    /// Takes a frame that has just settled.
    fn take(&mut self, readout: &Readout<'_>, lit: Aged) {
        let follows_gap = self.dark_phase.is_some_and(|it| it.hides == Hidden::Digits);
        let has_stayed_away = self.shown.ms > 2 * LONGEST_PHASE_MS;
        match phase::hidden(readout, &self.shown.frame, &lit.frame) {
            // The digits blink, but a dot or an icon that was lit before does not come back.
            Some(Hidden::Marks) if follows_gap && has_stayed_away && readout.blinking.is_some() => {
                self.show(readout, lit);
            }
            Some(hides) => {
                self.dark_phase = Some(DarkPhase { lit, hides });
                self.earlier.take_if(|_| hides == Hidden::Digits);
            }
            None => self.take_change(readout, lit),
        }
    }

    /// Takes a frame with other numerals, which may have come in the dark phase of a blink.
    fn take_change(&mut self, readout: &Readout<'_>, lit: Aged) {
        let marks = self.shown.frame & readout.marks();
        let is_step = |old: Frame| phase::loses_marks_in_a_step(readout, &old, &lit.frame);
        let goes_on = |phase: &DarkPhase| match phase.hides {
            Hidden::Digits => {
                self.is_blinking
                    && phase::have_same_dark_digits(readout, &phase.lit.frame, &lit.frame)
            }
            Hidden::Marks => readout.kind == Kind::Number && is_step(phase.lit.frame | marks),
        };
        let without_marks = Some(DarkPhase { lit, hides: Hidden::Marks });
        match (self.dark_phase, readout.kind) {
            (Some(mut phase), _) if goes_on(&phase) => {
                phase.lit.frame = lit.frame;
                self.dark_phase = Some(phase);
            }
            (_, Kind::Time) if is_step(self.shown.frame) => {
                self.show(readout, Aged { frame: lit.frame | marks, ..lit });
                self.dark_phase = without_marks;
            }
            // Only waiting tells whether 2.5 has become 24, or 2.4 with a dot that blinks.
            (None, Kind::Number) if is_step(self.shown.frame) => self.dark_phase = without_marks,
            _ => self.show(readout, lit),
        }
    }

    /// Takes a frame that is no dark phase.
    fn show(&mut self, readout: &Readout<'_>, lit: Aged) {
        let gap = self.dark_phase.take().filter(|phase| phase.hides == Hidden::Digits);
        if gap.is_some() {
            self.calm_ms = lit.ms;
        }
        if lit.frame != self.shown.frame {
            // The frame that is being replaced can still be proven steady, so that a count of
            // seconds gives values. But if it came soon after a dark phase, it may have been part
            // of a blink.
            let came_calmly = self.calm_ms.saturating_sub(self.shown.ms) > LONGEST_PHASE_MS;
            // Nor does a value that a held key steps through count, since that stops the blinking.
            let stayed =
                readout.blinking.is_none() || self.shown.ms.saturating_sub(lit.ms) >= COUNT_STEP_MS;
            if came_calmly
                && stayed
                && self.shown.frame != self.given.frame
                && !self.lacks_colon(readout)
            {
                self.earlier.get_or_insert(self.shown);
            }
            self.shown = lit;
        } else if let Some(gap) = gap {
            if self.shown.ms.saturating_sub(gap.lit.ms) <= LONGEST_PHASE_MS {
                self.give(readout, self.shown, true);
            }
            self.shown = lit;
        }
    }

    /// Updates the readout's value, if a frame has been proven by now. `may_be_time` is whether it
    /// could turn out to be a time, although the readout is a number.
    fn prove(&mut self, readout: &Readout<'_>, may_be_time: bool) {
        if let Some(phase) = self.dark_phase.take_if(|phase| phase.lit.ms > LONGEST_PHASE_MS) {
            self.shown = phase.lit;
        }
        if self.dark_phase.is_some_and(|phase| phase.hides == Hidden::Digits) {
            return;
        }
        // A key that changes a blinking value may start its lit phase again.
        let may_be_set = readout.blinking.is_some() && self.neighbours.has_blinking;
        let earlier_proof_ms = if may_be_set { 2 * LONGEST_PHASE_MS } else { LONGEST_PHASE_MS };
        let needs_proof = || readout.blinking.is_some() || may_be_time || self.lacks_colon(readout);
        let is_proven = self.shown.ms > LONGEST_PHASE_MS
            || self.shown.frame != self.given.frame && !needs_proof();
        if let Some(earlier) = self.earlier.take_if(|it| it.ms > earlier_proof_ms) {
            self.give(readout, earlier, false);
        } else if is_proven {
            self.earlier = None;
            self.give(readout, self.shown, false);
        } else if self.shown.frame == self.given.frame {
            self.stale_ms = 0;
        }
    }

    /// Whether `lit` is the time that is shown, or the next, with its colon dark.
    fn is_dark_colon(&self, readout: &Readout<'_>, lit: &Frame) -> bool {
        readout.kind == Kind::Time
            && (phase::hidden(readout, &self.shown.frame, lit) == Some(Hidden::Marks)
                || phase::loses_marks_in_a_step(readout, &self.shown.frame, lit))
    }

    /// Whether a time readout shows numerals without a colon. That is either a time that changed
    /// while its colon was dark, or a number.
    fn lacks_colon(&self, readout: &Readout<'_>) -> bool {
        let frame = &self.shown.frame;
        readout.kind == Kind::Time
            && self.time(readout, frame).is_none()
            && readout.read_unmarked_time(frame).is_some()
    }

    fn time(&self, readout: &Readout<'_>, frame: &Frame) -> Option<Time> {
        if self.neighbours.needs_marks {
            readout.read_time(frame)
        } else {
            readout.read_unmarked_time(frame)
        }
    }

    fn give(&mut self, readout: &Readout<'_>, lit: Aged, is_blinking: bool) {
        self.stale_ms = 0;
        if (lit.frame, is_blinking) == (self.given.frame, self.is_blinking) {
            return;
        }
        let old = self.value(readout);
        self.given.frame = lit.frame;
        let did_blink = mem::replace(&mut self.is_blinking, is_blinking);
        let new = self.value(readout);
        if new != old || new.is_some() && is_blinking != did_blink {
            (self.given.ms, self.has_changed) = (lit.ms, true);
        }
    }
}

/// `lit` with a dash on each of the readout's digits, which gives no value.
fn with_dashes(readout: &Readout<'_>, mut lit: Frame) -> Frame {
    readout.clear(&mut lit);
    for position in 0..readout.width() {
        readout.row.set(&mut lit, position, Segments::G, true);
    }
    lit
}
