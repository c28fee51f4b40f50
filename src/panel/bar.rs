//! Bar graphs.

use crate::{Frame, Led};

/// A bar graph: LEDs that light in order.
///
/// ```
/// use tm16xx_driver::{Frame, board::led_and_key::LEDS, panel::Bar};
///
/// const LEVEL: Bar = Bar::new(&LEDS);
///
/// let mut frame = Frame::new();
/// LEVEL.fill(&mut frame, 3);
/// assert!(frame.get(LEDS[2]) && !frame.get(LEDS[3]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Bar<'a> {
    pub(crate) leds: &'a [Led],
}

impl<'a> Bar<'a> {
    /// A bar of these LEDs, the first to light first.
    pub const fn new(leds: &'a [Led]) -> Self {
        Self { leds }
    }

    /// Lights the first `count` LEDs, or all if there are fewer, and turns off the rest.
    pub fn fill(&self, frame: &mut Frame, count: usize) {
        for (index, &led) in self.leds.iter().enumerate() {
            frame.set(led, index < count);
        }
    }
}
