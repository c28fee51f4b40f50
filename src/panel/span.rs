//! One row of digits across several chips.

use super::canvas::Canvas;
use super::{DrawError, Field, Number, Scroll, Writer, layout};
use crate::Frame;

/// Fields on `N` chips that show one text together. Each field is drawn into its own frame and
/// with its own font; the first one's alignment and sign count. Between upside-down fields there
/// is no dot.
///
/// ```
/// use tm16xx_driver::{Frame, board::led_and_key::DIGITS, panel::Span};
///
/// const TWO_BOARDS: Span<2> = Span::new([DIGITS, DIGITS]);
///
/// let mut frames = [Frame::new(); 2];
/// TWO_BOARDS.text(&mut frames, "0123456789")?;
/// assert_eq!(frames[1].as_bytes()[0], 0x7F); // the 8
/// # Ok::<(), tm16xx_driver::panel::DrawError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Span<'a, const N: usize>([Field<'a>; N]);

impl<'a, const N: usize> Span<'a, N> {
    /// These fields, from left to right.
    pub const fn new(fields: [Field<'a>; N]) -> Self {
        Self(fields)
    }

    /// As [`Field::text`].
    pub fn text(&self, frames: &mut [Frame; N], text: &str) -> Result<(), DrawError> {
        layout::draw_text(&mut Canvas::new(&self.0, frames), text)
    }

    /// As [`Field::number`].
    pub fn number(
        &self,
        frames: &mut [Frame; N],
        number: impl Into<Number>,
    ) -> Result<(), DrawError> {
        self.number_with_unit(frames, number, "")
    }

    /// As [`Field::number_with_unit`].
    pub fn number_with_unit(
        &self,
        frames: &mut [Frame; N],
        number: impl Into<Number>,
        unit: &str,
    ) -> Result<(), DrawError> {
        layout::draw_number(&mut Canvas::new(&self.0, frames), &number.into(), unit)
    }

    /// As [`Field::scroll`].
    pub fn scroll(
        &self,
        frames: &mut [Frame; N],
        text: &str,
        elapsed_ms: u32,
        pace: impl Into<Scroll>,
    ) -> Result<(), DrawError> {
        pace.into().draw(&mut Canvas::new(&self.0, frames), text, elapsed_ms)
    }

    /// As [`Field::scroll_round_ms`].
    pub fn scroll_round_ms(&self, text: &str, pace: impl Into<Scroll>) -> u32 {
        pace.into().round_ms(&Canvas::new(&self.0, &mut [Frame::new(); N]), text)
    }

    /// As [`Field::clear`].
    pub fn clear(&self, frames: &mut [Frame; N]) {
        Canvas::new(&self.0, frames).clear();
    }

    /// As [`Field::writer`].
    pub fn writer<'b>(&'b self, frames: &'b mut [Frame; N]) -> Writer<'b, N> {
        Writer::new(Canvas::new(&self.0, frames))
    }
}
