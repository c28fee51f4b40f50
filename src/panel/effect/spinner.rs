//! A light that runs round, as a function of the time.

use crate::panel::steps::step_in_round;
use crate::panel::{Field, Segments};
use crate::{Frame, Led};

/// A light that runs along some LEDs or around a field, and then starts again.
///
/// ```
/// use tm16xx_driver::board::led_and_key::{DIGITS, LEDS};
/// use tm16xx_driver::{Frame, panel::Spinner};
///
/// const BUSY: Spinner = Spinner::new(100);
///
/// let mut frame = Frame::new();
/// BUSY.leds(&mut frame, &LEDS, 250); // the third step
/// assert!(frame.get(LEDS[2]) && !frame.get(LEDS[1]));
///
/// BUSY.outline(&mut frame, &DIGITS, 0);
/// assert_eq!(frame.as_bytes()[0], 0x01); // the top of the first digit
/// ```
#[doc(alias = "chaser", alias = "busy")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Spinner {
    step_ms: u32,
    length: usize,
}

impl Spinner {
    /// One lit LED, which moves on each `step_ms`. With 0 it stands still.
    pub const fn new(step_ms: u32) -> Self {
        Self { step_ms, length: 1 }
    }

    /// Lights this many LEDs: the leading one and those behind it.
    #[must_use]
    pub const fn with_length(mut self, length: usize) -> Self {
        self.length = length;
        self
    }

    /// Runs along `leds` in their order, and turns the rest of them off. To run to and fro, list
    /// the way back too.
    pub fn leds(self, frame: &mut Frame, leds: &[Led], elapsed_ms: u32) {
        for &led in leds {
            frame.set(led, false);
        }
        self.light(frame, leds.iter().copied(), elapsed_ms);
    }

    /// Runs clockwise around the outer segments of `field`, from its top left, and turns the rest
    /// of the field off. A half digit at either end is left out.
    pub fn outline(self, frame: &mut Frame, field: &Field<'_>, elapsed_ms: u32) {
        use Segments as S;
        field.clear(frame);
        let has_top = |&position: &usize| field.map.led_at(position, S::A).is_some();
        let Some(left) = (0..field.width()).find(has_top) else { return };
        let right = (0..field.width()).rfind(has_top).unwrap_or(left);

        let top = (left..right + 1).flat_map(|position| [(position, S::A1), (position, S::A2)]);
        let bottom =
            (left..right + 1).rev().flat_map(|position| [(position, S::D2), (position, S::D1)]);
        let outline = top
            .chain([(right, S::B), (right, S::C)])
            .chain(bottom)
            .chain([(left, S::E), (left, S::F)]);
        let leds = outline.filter_map(|(position, segment)| field.map.led_at(position, segment));
        self.light(frame, leds, elapsed_ms);
    }

    fn light(self, frame: &mut Frame, leds: impl Iterator<Item = Led> + Clone, elapsed_ms: u32) {
        let count = leds.clone().count();
        let head = step_in_round(elapsed_ms, self.step_ms, count);
        for (index, led) in leds.enumerate() {
            let behind = if index <= head { head - index } else { head + count - index };
            if behind < self.length {
                frame.set(led, true);
            }
        }
    }
}
