//! Follows the digits of one readout, and decides what they mean to show.
//!
//! The first phase of a blink looks just like a steady value, and a time whose colon is dark just
//! like a number. Only waiting tells them apart. So where it matters, a frame is given out only
//! once it is proven: as blinking when it comes back after a dark phase, and as steady when the
//! longest phase has passed without one.

use core::mem;

use super::readout::{Kind, Readout, Value};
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

/// What a dark phase hides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Hidden {
    Digits,
    /// Only dots, colons or icons.
    Marks,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ReadoutTracker {
    settler: Settler,
    settle_ms: u32,
    shares_digits_with_number: bool,
    shares_digits_with_time: bool,
    /// Whether it is a text, with a number or a time on some of its digits.
    encloses_value: bool,
    /// The last frame that settled and was no dark phase.
    shown: Aged,
    /// Whether this readout is a number, and `shown` is a time.
    is_time: bool,
    dark_phase: Option<DarkPhase>,
    /// An earlier frame, which was replaced before it could be proven steady.
    earlier: Option<Aged>,
    /// The time since the digits were last dark or unknown, or showed a time in a number's readout.
    calm_ms: u32,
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
        shares_digits_with_number: false,
        shares_digits_with_time: false,
        encloses_value: false,
        shown: Aged::DARK,
        is_time: false,
        dark_phase: None,
        earlier: None,
        calm_ms: 0,
        unsettled_ms: None,
        given: Aged::DARK,
        stale_ms: 0,
        is_blinking: false,
        has_changed: false,
    };

    pub const fn new(readout: &Readout<'_>, all: &[Readout<'_>]) -> Self {
        let (mut encloses_value, mut index) = (false, 0);
        while index < all.len() {
            encloses_value |= readout.encloses(&all[index]);
            index += 1;
        }
        Self {
            encloses_value,
            shares_digits_with_number: readout.shares_digits_with(Kind::Number, all),
            shares_digits_with_time: readout.shares_digits_with(Kind::Time, all),
            ..Self::UNUSED
        }
    }

    pub const fn with_settle_ms(self, settle_ms: u32) -> Self {
        Self { settle_ms, ..self }
    }

    pub fn value<'a>(&self, readout: &Readout<'a>) -> Option<Value<'a>> {
        let frame = &self.given.frame;
        let is_wanted = readout.blinking.is_none_or(|blinking| blinking == self.is_blinking);
        if !is_wanted || !has_icons(readout, frame) || (*frame & readout.leds()).is_dark() {
            return None;
        }
        let number =
            || readout.read_number(frame).filter(|_| !self.looks_like_time(readout, frame));
        match readout.kind {
            Kind::Number => number().map(|(value, decimals)| Value::Number(value, decimals)),
            Kind::Time => time(readout, frame).map(Value::Time),
            Kind::Text => {
                let is_taken = self.shares_digits_with_time
                    && readout.read_unmarked_time(frame).is_some()
                    || self.shares_digits_with_number && readout.read_number(frame).is_some();
                let text = readout.read(frame).trimmed();
                let is_value_and_unit = self.encloses_value
                    && !readout.shows_code(frame)
                    && text.chars().any(|character| character.is_ascii_digit());
                (!is_taken && !is_value_and_unit).then_some(Value::Text(text))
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
        let timers =
            [&mut self.calm_ms, &mut self.stale_ms].into_iter().chain(&mut self.unsettled_ms);
        for ms in ages.into_iter().flatten().map(|aged| &mut aged.ms).chain(timers) {
            *ms = ms.saturating_add(sight.step_ms);
        }

        let lit = sight.of(readout.watched()).map(|lit| without_code(readout, all, sight, lit));
        // A fast blink may be dark for less than the settling time, and must not pass for steady.
        let hides = lit.and_then(|lit| hidden(readout, &self.shown.frame, &lit));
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
            self.prove(readout);
        }
        if self.stale_ms > GIVE_UP_MS {
            self.give(readout, Aged::DARK, false);
        }
    }

    /// Takes a frame that has just settled.
    fn take(&mut self, readout: &Readout<'_>, lit: Aged) {
        if let Some(hides) = hidden(readout, &self.shown.frame, &lit.frame) {
            self.dark_phase = Some(DarkPhase { lit, hides });
            self.earlier.take_if(|_| hides == Hidden::Digits);
            return;
        }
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
            self.show(readout, lit);
        } else if let Some(gap) = gap {
            if self.shown.ms.saturating_sub(gap.lit.ms) <= LONGEST_PHASE_MS {
                self.give(readout, self.shown, true);
            }
            self.shown = lit;
        }
    }

    fn show(&mut self, readout: &Readout<'_>, lit: Aged) {
        self.shown = lit;
        self.is_time = readout.kind == Kind::Number
            && has_icons(readout, &lit.frame)
            && self.looks_like_time(readout, &lit.frame);
    }

    /// Updates the readout's value, if a frame has been proven by now.
    fn prove(&mut self, readout: &Readout<'_>) {
        if self.is_time {
            (self.earlier, self.calm_ms) = (None, 0);
        }
        if let Some(phase) = self.dark_phase.take_if(|phase| phase.lit.ms > LONGEST_PHASE_MS) {
            self.show(readout, phase.lit);
        }
        if self.dark_phase.is_some_and(|phase| phase.hides == Hidden::Digits) {
            return;
        }
        if let Some(earlier) = self.earlier.take_if(|it| it.ms > LONGEST_PHASE_MS) {
            self.give(readout, earlier, false);
        } else if self.shown.ms > LONGEST_PHASE_MS
            || self.shown.frame != self.given.frame && !self.needs_proof(readout)
        {
            self.earlier = None;
            self.give(readout, self.shown, false);
        } else if self.shown.frame == self.given.frame {
            self.stale_ms = 0;
        }
    }

    /// Whether a frame that has just appeared could turn out to be another readout's.
    fn needs_proof(&self, readout: &Readout<'_>) -> bool {
        let may_be_time = readout.kind == Kind::Number
            && (readout.colons > 0 || self.shares_digits_with_time)
            && (readout.icons.is_dark() || self.calm_ms <= LONGEST_PHASE_MS);
        readout.blinking.is_some() || may_be_time && !self.is_time || self.lacks_colon(readout)
    }

    /// Whether a time readout shows numerals without a colon. That is either a time that changed
    /// while its colon was dark, or a number.
    fn lacks_colon(&self, readout: &Readout<'_>) -> bool {
        let frame = &self.shown.frame;
        readout.kind == Kind::Time
            && time(readout, frame).is_none()
            && readout.read_unmarked_time(frame).is_some()
    }

    /// A dot can stand for a colon. Where times and numbers share such digits, only an icon tells
    /// 12.30 from 12:30.
    fn looks_like_time(&self, readout: &Readout<'_>, frame: &Frame) -> bool {
        let dots_count = self.shares_digits_with_time && readout.icons.is_dark();
        readout.read_time(frame).is_some() && (dots_count || readout.read_number(frame).is_none())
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

/// The time in `frame`. Numerals without a colon count only if the readout depends on an icon, or
/// its digits have no colon or dot.
fn time(readout: &Readout<'_>, frame: &Frame) -> Option<Time> {
    let has_marks = (0..readout.width()).any(|at| !readout.row.segments(at).marks().is_empty());
    if has_marks && readout.icons.is_dark() {
        readout.read_time(frame)
    } else {
        readout.read_unmarked_time(frame)
    }
}

/// The numerals of an error code are no value. While a text around the readout shows a code, the
/// readout's own digits are taken for dashes.
fn without_code(
    readout: &Readout<'_>,
    all: &[Readout<'_>],
    sight: &Sight,
    mut lit: Frame,
) -> Frame {
    let mut texts = all.iter().filter(|text| text.encloses(readout) && has_icons(text, &sight.lit));
    if texts.any(|text| text.shows_code(&sight.lit)) {
        readout.clear(&mut lit);
        for position in 0..readout.width() {
            readout.row.set(&mut lit, position, Segments::G, true);
        }
    }
    lit
}

fn has_icons(readout: &Readout<'_>, frame: &Frame) -> bool {
    (readout.icons & !*frame).is_dark()
}

/// What `new` hides, if it is `old` with only whole digits, dots, colons or icons turned off.
fn hidden(readout: &Readout<'_>, old: &Frame, new: &Frame) -> Option<Hidden> {
    if new == old || !(*new & !*old).is_dark() {
        return None;
    }
    let mut hides = Hidden::Marks;
    for position in 0..readout.width() {
        let strokes = readout.row.leds_at(position, Segments::all().strokes());
        if *new & strokes != *old & strokes {
            if !(*new & strokes).is_dark() {
                return None;
            }
            hides = Hidden::Digits;
        }
    }
    Some(hides)
}
