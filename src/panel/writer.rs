//! `write!` into a field.

use core::fmt;

use super::canvas::Canvas;
use super::text::Text;
use super::{DrawError, layout};

/// A target for `write!`, from [`Field::writer`](crate::panel::Field::writer).
///
/// After each piece the field shows all that was written so far, exactly as
/// [`Field::text`](crate::panel::Field::text) would. It holds 128 bytes; more is
/// [`DrawError::TooLong`].
///
/// `write!` links `core::fmt`, which is large. [`Number`](crate::panel::Number) does without it.
///
/// ```
/// use tm16xx_driver::{Frame, board::led_and_key::DIGITS};
///
/// let mut frame = Frame::new();
/// write!(DIGITS.writer(&mut frame), "P{} {:.1}°C", 2, 21.5)?;
/// # let mut expected = Frame::new();
/// # DIGITS.text(&mut expected, "P2 21.5°C")?;
/// # assert_eq!(frame, expected);
/// # Ok::<(), tm16xx_driver::panel::DrawError>(())
/// ```
#[derive(Debug)]
pub struct Writer<'a, const N: usize = 1> {
    canvas: Canvas<'a, N>,
    /// Alignment depends on the whole text, so each piece redraws all of it.
    text: [u8; 128],
    len: usize,
    overflowed: bool,
    /// Whether any of the text has a numeral, even past the end of the buffer.
    has_numeral: bool,
    result: Result<(), DrawError>,
}

impl<'a, const N: usize> Writer<'a, N> {
    pub(super) fn new(mut canvas: Canvas<'a, N>) -> Self {
        canvas.clear();
        Self {
            canvas,
            text: [0; 128],
            len: 0,
            overflowed: false,
            has_numeral: false,
            result: Ok(()),
        }
    }

    /// What `write!` calls. Adds to the text and returns the [`result`](Self::result).
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) -> Result<(), DrawError> {
        // Only a broken `Display` fails here, and what it wrote before is drawn.
        let _ = fmt::write(self, arguments);
        self.result()
    }

    /// What [`Field::text`](crate::panel::Field::text) says of the text so far.
    pub const fn result(&self) -> Result<(), DrawError> {
        self.result
    }
}

/// Never fails, because that would cut the text short. Ask [`Writer::result`] afterwards.
impl<const N: usize> fmt::Write for Writer<'_, N> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        for &byte in piece.as_bytes() {
            match self.text.get_mut(self.len) {
                Some(slot) => {
                    *slot = byte;
                    self.len += 1;
                }
                None => self.overflowed = true,
            }
        }
        // The buffer may end inside a character.
        let whole_characters = self.text.get(..self.len).and_then(|text| text.utf8_chunks().next());
        let text = whole_characters.map_or("", |chunk| chunk.valid());
        self.result = layout::draw_text(&mut self.canvas, text);
        self.has_numeral |= Text::new(piece).has_numeral();
        if self.overflowed {
            self.result =
                layout::whole_or_dashes(&mut self.canvas, Err(DrawError::TooLong), || {
                    self.has_numeral
                });
        }
        Ok(())
    }
}

#[cfg(feature = "defmt")]
impl<const N: usize> defmt::Format for Writer<'_, N> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Writer {{ result: {}, .. }}", self.result());
    }
}
