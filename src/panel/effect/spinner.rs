//! A light that runs round, as a function of the time.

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
        self.run(leds.iter(), elapsed_ms, |&led| frame.set(led, true));
    }

    /// Runs clockwise around the outer segments of `field`, from its top left, and turns the rest
    /// of the field off. A half digit at either end is left out.
    pub fn outline(self, frame: &mut Frame, field: &Field<'_>, elapsed_ms: u32) {
        use Segments as S;
        field.clear(frame);
        let has_top = |&position: &usize| field.row.segments(position).contains(S::A);
        let Some(left) = (0..field.width()).find(has_top) else { return };
        let right = (0..field.width()).rfind(has_top).unwrap_or(left);

        let top = (left..right + 1).flat_map(|position| [(position, S::A1), (position, S::A2)]);
        let bottom =
            (left..right + 1).rev().flat_map(|position| [(position, S::D2), (position, S::D1)]);
        let outline = top
            .chain([(right, S::B), (right, S::C)])
            .chain(bottom)
            .chain([(left, S::E), (left, S::F)]);
        let wired = outline.filter(|&(position, it)| field.row.segments(position).contains(it));
        self.run(wired, elapsed_ms, |(position, it)| _ = field.row.set(frame, position, it, true));
    }

    /// Calls `light` for each of the `places` that is lit at this time.
    fn run<T>(
        self,
        places: impl Iterator<Item = T> + Clone,
        elapsed_ms: u32,
        mut light: impl FnMut(T),
    ) {
        let count = places.clone().count();
        let steps = elapsed_ms.checked_div(self.step_ms).unwrap_or(0);
        let head = steps.checked_rem(count as u32).unwrap_or(0) as usize;
        for (index, place) in places.enumerate() {
            let behind = if index <= head { head - index } else { head + count - index };
            if behind < self.length {
                light(place);
            }
        }
    }
}
