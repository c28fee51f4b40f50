//! Picks the frames that stay from those that an appliance only passes through.

use core::mem::replace;

use super::Listener;
use crate::Frame;
use crate::chip::Chip;

/// Longer than most appliances take over an update, and shorter than a blink.
pub(super) const SETTLE_MS: u32 = 50;

/// Gives each frame that an appliance means to show, once.
///
/// Appliances write one digit at a time, or clear before they draw, so 099 passes through 199 on
/// its way to 100. A frame has settled when it has been lit for 50 ms. If it keeps coming back, as
/// when each refresh clears it first, its times are added up, and those of the frames in between
/// are subtracted.
///
/// ```
/// use tm16xx_driver::listen::{Listener, Settler};
/// use tm16xx_driver::board::tm1650_4_digits::{CHIP, DIGITS};
///
/// let mut settler = Settler::new(DIGITS.slice(0..2).leds());
/// let mut listener = Listener::new(CHIP);
///
/// // One digit is still unknown, however long the other stays.
/// listener.transfer(&[0x68, 0x06]);
/// assert_eq!(settler.update(&listener, 0), None);
/// assert_eq!(settler.update(&listener, 200), None);
///
/// listener.transfer(&[0x6A, 0x5B]);
/// assert_eq!(settler.update(&listener, 200), None);
/// assert_eq!(settler.update(&listener, 250), Some(listener.lit()));
/// assert_eq!(settler.update(&listener, 300), None);
/// ```
#[doc(alias = "debounce", alias = "stable")]
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Settler<T = Frame> {
    required: Frame,
    settle_ms: u32,
    last_ms: u32,
    /// What was lit at the last update, and for how long without a break.
    latest: Option<T>,
    steady_ms: u32,
    /// The frame that has had the most time recently, and by how long it leads all others.
    leader: Option<T>,
    lead_ms: u32,
    settled: Option<T>,
}

impl Settler {
    /// A settler for the `required` LEDs. It gives no frame while any of them is
    /// [unknown](Listener::unknown), and leaves all others dark, so that an icon that flickers
    /// holds nothing up. Name all that you read, and none that the appliance never writes.
    ///
    /// With an empty frame it takes every LED and waits for none. A digit that was missed is then
    /// dark or stale.
    pub const fn new(required: Frame) -> Self {
        Self { required, ..Self::of_values() }
    }

    /// Looks at what is [lit](Listener::lit), and returns it if it has just settled and differs
    /// from the last frame that did. `now_ms` may wrap.
    ///
    /// Only the time between two calls that see the same frame counts. So call it every few
    /// milliseconds, or both before and after each transfer.
    pub fn update<C: Chip>(&mut self, listener: &Listener<C>, now_ms: u32) -> Option<Frame> {
        let watched = if self.required.is_dark() { !Frame::new() } else { self.required };
        self.observe(listener.lit_if_known(self.required).map(|lit| lit & watched), now_ms)
    }
}

impl<T: Copy + PartialEq> Settler<T> {
    /// For the tool, which settles other things than frames by the same rule.
    #[doc(hidden)]
    pub const fn of_values() -> Self {
        Self {
            required: Frame::new(),
            settle_ms: SETTLE_MS,
            last_ms: 0,
            latest: None,
            steady_ms: 0,
            leader: None,
            lead_ms: 0,
            settled: None,
        }
    }

    /// How long a frame must be lit. Make it longer than the appliance takes over one update, and
    /// shorter than a blink.
    #[must_use]
    pub const fn with_settle_ms(mut self, ms: u32) -> Self {
        self.settle_ms = ms;
        self
    }

    /// As [`update`](Settler::update), but it takes what is `lit` from you: `None` while that is
    /// unknown.
    ///
    /// ```
    /// let mut heater = tm16xx_driver::listen::Settler::of_values();
    /// assert_eq!(heater.observe(Some(true), 0), None);
    /// assert_eq!(heater.observe(Some(true), 50), Some(true));
    /// ```
    #[doc(hidden)]
    pub fn observe(&mut self, lit: Option<T>, now_ms: u32) -> Option<T> {
        let step = now_ms.wrapping_sub(replace(&mut self.last_ms, now_ms));
        // A clock that was set back has taken no time.
        let mut elapsed_ms = if step > u32::MAX / 2 { 0 } else { step };
        if replace(&mut self.latest, lit) != lit {
            elapsed_ms = 0;
            self.steady_ms = 0;
        }
        let frame = lit?;
        self.steady_ms = self.steady_ms.saturating_add(elapsed_ms);
        self.vote(frame, elapsed_ms);

        let lead_ms = if lit == self.leader { self.lead_ms } else { 0 };
        if self.steady_ms.max(lead_ms) < self.settle_ms {
            return None;
        }
        self.lead_ms = 0;
        (self.settled.replace(frame) != lit).then_some(frame)
    }

    /// A majority vote, in which each frame has as many votes as milliseconds.
    fn vote(&mut self, frame: T, ms: u32) {
        if Some(frame) == self.leader {
            self.lead_ms = self.lead_ms.saturating_add(ms);
        } else if ms > self.lead_ms {
            self.leader = Some(frame);
            self.lead_ms = ms - self.lead_ms;
        } else {
            self.lead_ms -= ms;
        }
    }
}

/// For the reader.
impl Settler {
    pub(super) const fn settled(&self) -> Option<Frame> {
        self.settled
    }

    /// How long the latest frame has been lit without a break.
    pub(super) const fn steady_ms(&self) -> u32 {
        self.steady_ms
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const fn frame(byte: u8) -> Option<Frame> {
        Some(Frame::from_bytes([byte; 16]))
    }

    /// The first frame that settles while `lit_at` is polled each millisecond, and when.
    fn first_settled(lit_at: impl Fn(u32) -> Option<Frame>) -> Option<(u32, u8)> {
        let mut settler = Settler::new(Frame::new());
        (0..1000).find_map(|ms| Some((ms, settler.observe(lit_at(ms), ms)?.as_bytes()[0])))
    }

    #[test]
    fn an_led_that_is_not_named_neither_holds_up_a_reading_nor_repeats_it() {
        let digit = Frame::from_bytes([0xFF, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
        for toggle_ms in [20, 500] {
            let mut settler = Settler::new(digit);
            let mut listener = Listener::new(crate::chip::Tm1637);
            let mut readings = (0..5000).filter_map(|ms| {
                listener.transfer(&[0xC0, 0x4F, (ms / toggle_ms % 2) as u8]);
                settler.update(&listener, ms)
            });
            assert_eq!(readings.next(), frame(0x4F).map(|lit| lit & digit));
            assert_eq!(readings.next(), None);
        }
    }

    #[test]
    fn a_frame_on_the_way_neither_settles_nor_holds_up_the_next() {
        assert_eq!(first_settled(|ms| frame(if ms < 45 { 1 } else { 2 })), Some((95, 2)));
    }

    #[test]
    fn a_frame_that_is_cleared_at_each_refresh_settles() {
        let (ms, byte) = first_settled(|ms| frame(if ms % 10 < 2 { 0 } else { 7 })).unwrap();
        assert_eq!(byte, 7);
        assert!(ms < 100, "{ms}");
    }

    #[test]
    fn two_frames_that_take_turns_do_not_settle() {
        assert_eq!(first_settled(|ms| frame((ms / 20 % 2) as u8)), None);
    }

    #[test]
    fn a_frame_that_was_seen_once_does_not_settle_however_slow_the_polling() {
        let mut settler = Settler::new(Frame::new());
        let settled = [(1, 0), (2, 500), (3, 1000), (3, 1500)]
            .map(|(byte, ms)| settler.observe(frame(byte), ms));
        assert_eq!(settled, [None, None, None, frame(3)]);
    }

    #[test]
    fn the_clock_may_wrap_or_be_set_back() {
        let mut settler = Settler::new(Frame::new());
        let settled = [u32::MAX - 9, u32::MAX - 19, 29, 30].map(|ms| settler.observe(frame(1), ms));
        assert_eq!(settled, [None, None, None, frame(1)]);
    }
}
