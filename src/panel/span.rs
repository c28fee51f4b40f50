//! One row of digits across several chips.

use super::layouts::Layouts;
use super::render::{Canvas, SegmentMap};
use super::text;
use super::{DrawError, Field, Number, Writer};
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
pub struct Span<'a, const N: usize>([SegmentMap<'a>; N]);

impl<'a, const N: usize> Span<'a, N> {
    const LAYOUTS: Layouts<N> = Layouts::ANYWHERE;

    /// These fields, from left to right.
    pub const fn new(fields: [Field<'a>; N]) -> Self {
        let mut maps = [const { Field::new(&[]).map }; N];
        let mut index = 0;
        while index < N {
            maps[index] = fields[index].map;
            index += 1;
        }
        Self(maps)
    }

    /// As [`Field::text`].
    pub fn text(&self, frames: &mut [Frame; N], text: &str) -> Result<(), DrawError> {
        text::draw(&mut Canvas::new(&self.0, frames), Self::LAYOUTS.text, text)
    }

    /// As [`Field::number`].
    pub fn number(&self, frames: &mut [Frame; N], number: Number) -> Result<(), DrawError> {
        number.draw(&mut Canvas::new(&self.0, frames), Self::LAYOUTS.number)
    }

    /// As [`Field::number_with_unit`].
    pub fn number_with_unit(
        &self,
        frames: &mut [Frame; N],
        number: impl Into<Number>,
        unit: &str,
    ) -> Result<(), DrawError> {
        number.into().draw_with_unit(&mut Canvas::new(&self.0, frames), Self::LAYOUTS.number, unit)
    }

    /// As [`Field::scroll`].
    pub fn scroll(
        &self,
        frames: &mut [Frame; N],
        text: &str,
        elapsed_ms: u32,
        step_ms: u32,
    ) -> Result<(), DrawError> {
        text::scroll(
            &mut Canvas::new(&self.0, frames),
            Self::LAYOUTS.text,
            text,
            elapsed_ms,
            step_ms,
        )
    }

    /// As [`Field::clear`].
    pub fn clear(&self, frames: &mut [Frame; N]) {
        Canvas::new(&self.0, frames).clear();
    }

    /// As [`Field::writer`].
    pub fn writer<'b>(&'b self, frames: &'b mut [Frame; N]) -> Writer<'b, N> {
        Writer::new(Canvas::new(&self.0, frames), Self::LAYOUTS.text)
    }
}
