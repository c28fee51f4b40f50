//! The drawing calls of a field, and of several fields as one.

use core::array;

use super::canvas::Canvas;
use super::{DrawError, Field, Number, Segments, Writer};
use crate::Frame;

impl Field<'_> {
    /// Shows `text`, left-aligned unless the field says otherwise.
    ///
    /// - A comma is a dot, so leave out thousands separators.
    /// - A dot joins the digit before it, unless there is none or that has a dot.
    /// - In a field with a [colon](super::Digit::with_colon), `:` lights it and takes no digit, and
    ///   short text moves to meet it, so `"9:30"` shows as `" 9:30"`. Elsewhere it is a glyph.
    /// - Other Unicode spellings of `°`, `-`, quotes and the space show as those, and so do
    ///   `℃`, `℉` and full-width ASCII. Line ends and zero-width characters are left out.
    ///
    /// # Errors
    ///
    /// [`DrawError::TooLong`], [`DrawError::NoColon`], or else the first thing that could not be
    /// shown. The rest of the text is drawn.
    pub fn text(&self, frame: &mut Frame, text: &str) -> Result<(), DrawError> {
        self.canvas(frame).text(text)
    }

    /// Shows `number`, right-aligned unless the field says otherwise.
    ///
    /// # Errors
    ///
    /// A number that cannot be shown truly, if only for a missing decimal point, puts a dash in
    /// every digit and returns the reason.
    pub fn number(&self, frame: &mut Frame, number: Number) -> Result<(), DrawError> {
        self.canvas(frame).number(&number)
    }

    /// Shows `text` as it stands `elapsed_ms` after it began to scroll, one digit each `step_ms`.
    ///
    /// Text that fits stands still. Longer text starts with its beginning in view, leaves to the
    /// left and comes back from the right, so a round is as many steps as the text and the field
    /// have digits together. A colon travels as a glyph.
    ///
    /// # Errors
    ///
    /// As [`text`](Self::text) for the part that is in view, but never [`DrawError::TooLong`].
    pub fn scroll(
        &self,
        frame: &mut Frame,
        text: &str,
        elapsed_ms: u32,
        step_ms: u32,
    ) -> Result<(), DrawError> {
        self.canvas(frame).scroll(text, elapsed_ms, step_ms)
    }

    /// Blanks the field and returns a target for `write!`.
    pub fn writer<'a>(&'a self, frame: &'a mut Frame) -> Writer<'a> {
        Writer::new(self.canvas(frame))
    }

    /// Lights exactly `segments` in the digit at `position`, from 0 at the left. Its dot and
    /// colon count as its segments; the other digits stay as they are.
    ///
    /// # Errors
    ///
    /// The field has no such digit, or the digit lacks one of the segments.
    pub fn set_digit(
        &self,
        frame: &mut Frame,
        position: usize,
        segments: Segments,
    ) -> Result<(), DrawError> {
        if position >= self.width() {
            return Err(DrawError::NoDigit);
        }
        DrawError::unless_none_missing(self.paint(frame, position, segments))
    }

    /// Puts out all of the field's LEDs.
    pub fn clear(&self, frame: &mut Frame) {
        self.canvas(frame).fill(Segments::empty());
    }

    fn canvas<'a>(&'a self, frame: &'a mut Frame) -> Canvas<'a, 1> {
        Canvas::new(array::from_ref(self), array::from_mut(frame))
    }
}

/// Fields on `N` chips that show one text together. Each field is drawn into its own frame and
/// with its own font; the first one's alignment counts. Between upside-down fields there is no dot.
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
        Canvas::new(&self.0, frames).text(text)
    }

    /// As [`Field::number`].
    pub fn number(&self, frames: &mut [Frame; N], number: Number) -> Result<(), DrawError> {
        Canvas::new(&self.0, frames).number(&number)
    }

    /// As [`Field::scroll`].
    pub fn scroll(
        &self,
        frames: &mut [Frame; N],
        text: &str,
        elapsed_ms: u32,
        step_ms: u32,
    ) -> Result<(), DrawError> {
        Canvas::new(&self.0, frames).scroll(text, elapsed_ms, step_ms)
    }

    /// As [`Field::writer`].
    pub fn writer<'b>(&'b self, frames: &'b mut [Frame; N]) -> Writer<'b, N> {
        Writer::new(Canvas::new(&self.0, frames))
    }
}
