//! Blinking, as a function of the time.

use core::ops::RangeBounds;

use crate::panel::{Field, Segments};
use crate::{Frame, Led};

/// A rhythm for blinking digits and icons: lit for the first half of each period.
///
/// Pass the time since the last key press, and a value that is being set stays lit while it
/// changes.
///
/// ```
/// use tm16xx_driver::{Frame, board::led_and_key::DIGITS, panel::Blink};
///
/// const EDITING: Blink = Blink::new(500);
///
/// let mut frame = Frame::new();
/// DIGITS.text(&mut frame, "1200")?;
/// EDITING.digits(&mut frame, &DIGITS, 0..2, 300); // 300 ms: the dark half
/// assert_eq!(frame.as_bytes()[..6], [0, 0, 0, 0, 0x3F, 0]);
/// # Ok::<(), tm16xx_driver::panel::DrawError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Blink {
    period_ms: u32,
}

impl Blink {
    /// Blinks once each `period_ms`. With 0 it stays lit.
    pub const fn new(period_ms: u32) -> Self {
        Self { period_ms }
    }

    /// Whether what blinks is lit at this time.
    pub const fn is_lit(self, elapsed_ms: u32) -> bool {
        match elapsed_ms.checked_rem(self.period_ms) {
            Some(phase_ms) => phase_ms < self.period_ms.div_ceil(2),
            None => true,
        }
    }

    /// Turns an icon on or off, by the time.
    pub const fn led(self, frame: &mut Frame, led: Led, elapsed_ms: u32) {
        frame.set(led, self.is_lit(elapsed_ms));
    }

    /// Blanks the digits at `positions` during the dark half. Dots and colons stay lit, or 1.234
    /// would read as 234. Draw the field first, each time.
    pub fn digits(
        self,
        frame: &mut Frame,
        field: &Field<'_>,
        positions: impl RangeBounds<usize>,
        elapsed_ms: u32,
    ) {
        if !self.is_lit(elapsed_ms) {
            for position in (0..field.width()).filter(|position| positions.contains(position)) {
                field.row.set(frame, position, Segments::all().strokes(), false);
            }
        }
    }

    /// Turns off the colon of a [time](crate::panel::Number::time) during the dark half, or the dot
    /// that stands for it in a field with no colon. The digits stay as they are. Draw the field
    /// first, each time.
    pub fn colon(self, frame: &mut Frame, field: &Field<'_>, elapsed_ms: u32) {
        if !self.is_lit(elapsed_ms) {
            field.canvas(frame).hide_colon();
        }
    }
}
