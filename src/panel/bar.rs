//! Bar graphs.

use core::ops::RangeInclusive;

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
///
/// LEVEL.fill_to(&mut frame, 60, 20..=100); // half of the eight
/// assert!(frame.get(LEDS[3]) && !frame.get(LEDS[4]));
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

    /// The number of LEDs.
    pub const fn len(&self) -> usize {
        self.leds.len()
    }

    /// Whether it has no LEDs.
    pub const fn is_empty(&self) -> bool {
        self.leds.is_empty()
    }

    /// Fills the bar as far as `value` lies in `range`, to the nearest LED. It is dark at the start
    /// of the range and below, and full at its end and above.
    #[doc(alias = "percent", alias = "level")]
    pub fn fill_to(&self, frame: &mut Frame, value: i32, range: RangeInclusive<i32>) {
        let above_start = |value: i32| i64::from(value) - i64::from(*range.start());
        let (level, span) = (above_start(value), above_start(*range.end()).max(0));
        // An LED is lit from the middle of its share of the range on.
        for (index, &led) in (0..).zip(self.leds) {
            frame.set(led, (2 * index + 1) * span <= 2 * self.len() as i64 * level);
        }
    }

    /// How many of its LEDs are lit in `frame`.
    pub fn read(&self, frame: &Frame) -> usize {
        self.leds.iter().filter(|&&led| frame.get(led)).count()
    }

    /// Lights the first `count` LEDs, or all if there are fewer, and turns off the rest.
    pub fn fill(&self, frame: &mut Frame, count: usize) {
        for (index, &led) in self.leds.iter().enumerate() {
            frame.set(led, index < count);
        }
    }
}
