//! From what is lit to readings.

mod claims;
mod icon;
mod phase;
mod readout;
mod tracker;

use core::mem;

pub use icon::IconState;
pub use readout::{Readout, Value};

use super::Listener;
use crate::chip::Chip;
use crate::{Frame, Led};
use icon::IconTracker;
use tracker::ReadoutTracker;

/// Whatever stays lit or dark for longer is not blinking. A blink at 0.5 Hz may be lit for three
/// quarters of the time.
const LONGEST_PHASE_MS: u32 = 1600;

/// A reading that the display has not confirmed for this long is dropped. A slow blink takes two
/// rounds to prove a new value.
const GIVE_UP_MS: u32 = 3 * LONGEST_PHASE_MS;

/// Turns what a [`Listener`] hears into readings: the value of each [`Readout`], and whether each
/// icon is on, off or blinking.
///
/// A value is held through the dark phase of a blink, from 0.5 to 5 Hz. If the digits could belong
/// to another readout, the value is delayed until that is ruled out: until the digits light again
/// after a dark phase, or have stayed lit for 1.6 s. Values that come and go meanwhile may be left
/// out. An icon's state has the same delay.
///
/// ```
/// use tm16xx_driver::board::tm1637_4_digits::{CHIP, DIGITS};
/// use tm16xx_driver::listen::{Listener, Reader, Readout, Value};
///
/// const WATER: Readout = Readout::number("water", DIGITS).blinking(false);
/// const TARGET: Readout = Readout::number("target", DIGITS).blinking(true);
///
/// let mut listener = Listener::new(CHIP);
/// let mut reader = Reader::new(&[WATER, TARGET], &[]);
/// for now_ms in (0..2000).step_by(10) {
///     let digits = if now_ms % 1000 < 500 { [0x4F, 0x7F] } else { [0, 0] };
///     listener.transfer(&[0xC0, 0, 0, digits[0], digits[1]]);
///     reader.update(&listener, now_ms);
/// }
/// assert_eq!((reader.value(&WATER), reader.value(&TARGET)), (None, Some(Value::Number(38, 0))));
/// ```
#[derive(Clone, Debug)]
pub struct Reader<'a, const READOUTS: usize, const ICONS: usize> {
    readouts: &'a [Readout<'a>],
    icons: &'a [Led],
    readout_trackers: [ReadoutTracker; READOUTS],
    icon_trackers: [IconTracker; ICONS],
    last_ms: Option<u32>,
    last_lit: Option<Frame>,
    accepted: u32,
    silent_ms: u32,
}

/// A reading that has changed, from [`Reader::next_change`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Change<'a> {
    /// A readout has another value or none, or has begun or ceased to blink.
    #[non_exhaustive]
    Readout {
        /// Its name.
        name: &'a str,
        /// What it shows now.
        value: Option<Value<'a>>,
        /// Whether its digits blink.
        is_blinking: bool,
        /// How long before the last update the display changed.
        age_ms: u32,
    },
    /// An icon has another state.
    #[non_exhaustive]
    Icon {
        /// Its LED.
        led: Led,
        /// What it does now, or `None` if that is no longer known.
        state: Option<IconState>,
        /// How long before the last update the display changed.
        age_ms: u32,
    },
}

/// What one update sees.
struct Sight {
    lit: Frame,
    /// Whether `lit` differs from what the last update saw.
    is_new: bool,
    in_doubt: Frame,
    now_ms: u32,
    /// The time since the last update.
    step_ms: u32,
}

impl Sight {
    /// Which of these LEDs are lit, if that is known.
    fn of(&self, leds: Frame) -> Option<Frame> {
        (self.in_doubt & leds).is_dark().then(|| self.lit & leds)
    }
}

impl<'a, const READOUTS: usize, const ICONS: usize> Reader<'a, READOUTS, ICONS> {
    /// A reader of these icons and readouts, which has seen nothing. Give each readout its own
    /// name.
    pub const fn new(readouts: &'a [Readout<'a>; READOUTS], icons: &'a [Led; ICONS]) -> Self {
        Self::of_at_most(readouts, icons)
    }

    /// For the tool, whose lists are made at run time. It leaves out what there is no room for.
    #[doc(hidden)]
    pub const fn of_at_most(readouts: &'a [Readout<'a>], icons: &'a [Led]) -> Self {
        let mut readout_trackers = [ReadoutTracker::UNUSED; READOUTS];
        let mut index = 0;
        while index < READOUTS && index < readouts.len() {
            readout_trackers[index] = ReadoutTracker::new(&readouts[index], readouts);
            index += 1;
        }
        let icon_trackers = [IconTracker::NEW; ICONS];
        Self {
            readouts,
            icons,
            readout_trackers,
            icon_trackers,
            last_ms: None,
            last_lit: None,
            accepted: 0,
            silent_ms: 0,
        }
    }

    /// How long digits must be lit to count: see
    /// [`Settler::with_settle_ms`](super::Settler::with_settle_ms).
    #[must_use]
    pub const fn with_settle_ms(mut self, ms: u32) -> Self {
        let mut index = 0;
        while index < READOUTS {
            self.readout_trackers[index] = self.readout_trackers[index].with_settle_ms(ms);
            index += 1;
        }
        self
    }

    /// Looks at what the listener has heard by `now_ms`, which may wrap. Call it from the main
    /// loop, every 20 ms or sooner.
    pub fn update<C: Chip>(&mut self, listener: &Listener<C>, now_ms: u32) {
        self.observe(listener.lit(), listener.in_doubt(), now_ms);
        let accepted = listener.counts().accepted;
        if mem::replace(&mut self.accepted, accepted) != accepted {
            self.silent_ms = 0;
        }
    }

    /// As [`update`](Self::update), for frames from another source, such as a recording.
    ///
    /// Only the time between two calls that see the same frame counts, and a call changes each
    /// reading at most once. So after a long pause, call it twice with the old frame and then with
    /// the new.
    #[doc(hidden)]
    pub fn observe(&mut self, lit: Frame, in_doubt: Frame, now_ms: u32) {
        let step = now_ms.wrapping_sub(self.last_ms.replace(now_ms).unwrap_or(now_ms));
        // A clock that was set back has taken no time.
        let step_ms = if step > u32::MAX / 2 { 0 } else { step };
        self.silent_ms = self.silent_ms.saturating_add(step_ms);

        let is_new = self.last_lit.replace(lit) != Some(lit);
        let sight = Sight { lit, is_new, in_doubt, now_ms, step_ms };
        for (tracker, readout) in self.readout_trackers.iter_mut().zip(self.readouts) {
            tracker.update(readout, self.readouts, &sight);
        }
        for (tracker, &led) in self.icon_trackers.iter_mut().zip(self.icons) {
            tracker.update(led, &sight);
        }
    }

    /// The value of the readout of that name. There is none while its digits show something else,
    /// once they have been dark for 1.6 s, or once damage has left them unknown for 4.8 s.
    pub fn value(&self, readout: &Readout<'_>) -> Option<Value<'a>> {
        let mut all = self.readout_trackers.iter().zip(self.readouts);
        let (tracker, own) = all.find(|(_, own)| own.name() == readout.name())?;
        tracker.value(own)
    }

    /// The state of an icon. There is none until it is known, or for an LED that is not in the
    /// list.
    pub fn icon(&self, led: Led) -> Option<IconState> {
        self.icon_trackers.iter().zip(self.icons).find(|&(_, &own)| own == led)?.0.state
    }

    /// The time since the listener last understood a transfer, or else since the first update.
    ///
    /// Values outlast a silence, since some appliances write only what changes. If yours polls its
    /// keys or refreshes, a second of silence means that it is switched off.
    pub const fn silent_ms(&self) -> u32 {
        self.silent_ms
    }

    /// A reading that has changed since it was last given here. Call it until there is none.
    pub fn next_change(&mut self) -> Option<Change<'a>> {
        for (tracker, readout) in self.readout_trackers.iter_mut().zip(self.readouts) {
            if mem::take(&mut tracker.has_changed) {
                return Some(Change::Readout {
                    name: readout.name(),
                    value: tracker.value(readout),
                    is_blinking: tracker.is_blinking,
                    age_ms: tracker.age_ms(),
                });
            }
        }
        for (tracker, &led) in self.icon_trackers.iter_mut().zip(self.icons) {
            if mem::take(&mut tracker.has_changed) {
                return Some(Change::Icon { led, state: tracker.state, age_ms: tracker.age_ms });
            }
        }
        None
    }
}

#[cfg(feature = "defmt")]
impl<const READOUTS: usize, const ICONS: usize> defmt::Format for Reader<'_, READOUTS, ICONS> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Reader {{ silent_ms: {}, .. }}", self.silent_ms);
    }
}
