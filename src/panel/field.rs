//! Digits that show one text or number.

use core::array;
use core::ops::Range;

use super::font::Font;
use super::layouts::Layouts;
use super::render::{Canvas, DigitList, SegmentMap};
use super::{Align, Digit, DrawError, FieldText, Number, Segments, Writer, read, text};
use crate::{Frame, Led};

/// Digits that show one text or number together.
///
/// The font follows from the digits: seven, fourteen or sixteen segments. Make fields, and their
/// slices, `const`: the wiring is then prepared at compile time, and only the fonts that are used
/// reach the firmware.
///
/// ```
/// use tm16xx_driver::panel::{Digit, Field};
/// use tm16xx_driver::{Frame, Grid, Led, Seg};
///
/// // The colon is wired in place of the second digit's dot.
/// const COLON: Led = Led::new(Grid::G2, Seg::S8);
/// const CLOCK: Field = Field::new(&[
///     Digit::common_cathode(Grid::G1),
///     Digit::common_cathode(Grid::G2).without_dot().with_colon(COLON),
///     Digit::common_cathode(Grid::G3),
///     Digit::common_cathode(Grid::G4),
/// ]);
///
/// let mut frame = Frame::new();
/// CLOCK.text(&mut frame, "10:30")?;
/// assert!(frame.get(COLON));
/// # Ok::<(), tm16xx_driver::panel::DrawError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub(crate) map: SegmentMap<'a>,
    layouts: Layouts<1>,
}

/// Describing the wiring.
impl<'a> Field<'a> {
    /// A field of these digits, from left to right.
    pub const fn new(digits: &'a [Digit]) -> Self {
        Self::of(SegmentMap::new(DigitList::Listed(digits), digits.len()))
    }

    /// A field of `count` digits that are wired like `first`, each on the pin after the one
    /// before: the next GRID for common-cathode digits, the next SEG for common-anode ones.
    ///
    /// All of `first`'s LEDs move along, a dot that is wired apart included.
    ///
    /// The row ends at GRID8 or SEG16; the wiring check reports one that was to go further.
    pub const fn row(first: Digit, count: usize) -> Self {
        Self::of(SegmentMap::new(DigitList::row(first, count), count))
    }

    /// A field of some of the digits, counted from 0 as they were listed. It ends where this
    /// field does; the wiring check reports one that was to go further.
    ///
    /// Its font follows from its own digits, unless you have set one. It has the dots and colons
    /// that the viewer sees after its digits, and the sign if it has the leftmost digit.
    ///
    /// ```
    /// use tm16xx_driver::{Frame, board::led_and_key::DIGITS, panel::{Field, Number}};
    ///
    /// const MINUTES: Field = DIGITS.slice(4..6);
    ///
    /// let mut frame = Frame::new();
    /// MINUTES.number(&mut frame, Number::int(7).zero_padded())?;
    /// assert_eq!(frame.as_bytes()[8..12], [0x3F, 0, 0x07, 0]);
    /// # Ok::<(), tm16xx_driver::panel::DrawError>(())
    /// ```
    #[must_use]
    pub const fn slice(self, digits: Range<usize>) -> Self {
        Self::of(self.map.slice(digits))
    }

    /// Draws with another [font](super::font), such as one with glyphs of your own.
    #[must_use]
    pub const fn with_font(self, font: Font) -> Self {
        Self { map: self.map.with_font(font), ..self }
    }

    /// Aligns both text and numbers this way.
    #[must_use]
    pub const fn with_align(mut self, align: Align) -> Self {
        self.map.align = Some(align);
        self
    }

    /// Adds a minus LED before the digits, so that -188 fits a "188" panel.
    ///
    /// It lights for a negative number, and for text that starts with one and stands still. Any
    /// other `-` takes a digit, except that `"- 5"` fits two digits, as [`read`](Self::read) gives it.
    #[doc(alias = "minus")]
    #[must_use]
    pub const fn with_sign(self, led: Led) -> Self {
        Self::of(self.map.with_sign(led))
    }

    /// The field on a panel that is mounted upside down. Describe the wiring the right way up.
    ///
    /// A dot then shows at the top, between the same two characters as it would have. The
    /// rightmost digit has no dot after it.
    #[must_use]
    pub const fn upside_down(self) -> Self {
        Self::of(self.map.upside_down())
    }

    /// The number of digits.
    pub const fn width(&self) -> usize {
        self.map.width
    }

    /// All of its LEDs, the sign included, as a mask.
    pub const fn leds(&self) -> Frame {
        self.map.leds
    }

    const fn of(map: SegmentMap<'a>) -> Self {
        Self { layouts: Layouts::for_map(&map), map }
    }
}

/// Drawing.
impl Field<'_> {
    /// Shows `text`, left-aligned unless the field says otherwise.
    ///
    /// - A comma is a dot, so leave out thousands separators.
    /// - A dot joins the digit before it, unless there is none or that has a dot.
    /// - In a field with a [colon](Digit::with_colon), `:` lights it and takes no digit.
    ///   Elsewhere it is a glyph.
    /// - Short text [moves](super#half-digits-colons-and-signs) to digits that can show it.
    /// - Other Unicode spellings of `°`, `-`, quotes and the space show as those, and so do
    ///   `℃`, `℉` and full-width ASCII. Line ends and zero-width characters are left out.
    ///
    /// # Errors
    ///
    /// [`DrawError::TooLong`], [`DrawError::NoColon`], or else the first thing that could not be
    /// shown. The rest of the text is drawn, unless it fits and a number in it would lose its
    /// decimal point: 23.5 must not read as 235, so every digit then has a dash.
    #[doc(alias = "print")]
    pub fn text(&self, frame: &mut Frame, text: &str) -> Result<(), DrawError> {
        text::draw(&mut self.canvas(frame), self.layouts.text, text)
    }

    /// As [`text`](Self::text), for a text with a reading in it. Every digit has a dash if a number
    /// is cut in two or loses its point, or if a text with numerals lacks a segment or a colon.
    /// Over-long text that can be cut elsewhere shows its start.
    ///
    /// # Errors
    ///
    /// As [`text`](Self::text).
    pub fn text_or_dashes(&self, frame: &mut Frame, text: &str) -> Result<(), DrawError> {
        text::draw_or_dashes(&mut self.canvas(frame), self.layouts.text, text)
    }

    /// Shows `number`, right-aligned unless the field says otherwise. Like text, it moves to
    /// digits that can show it.
    ///
    /// # Errors
    ///
    /// A number that cannot be shown truly, if only for a missing decimal point, puts a dash in
    /// every digit and returns the reason.
    pub fn number(&self, frame: &mut Frame, number: Number) -> Result<(), DrawError> {
        number.draw(&mut self.canvas(frame), self.layouts.number)
    }

    /// Shows `number`, which is any integer, an `f32` or a [`Number`], with `unit` straight after
    /// it. An `f32` gets as many decimals as the unit leaves room for.
    ///
    /// ```
    /// use tm16xx_driver::{Frame, board::tm1637_4_digits::DIGITS};
    ///
    /// let mut frame = Frame::new();
    /// DIGITS.number_with_unit(&mut frame, 4.26, "°C")?;
    /// assert_eq!(DIGITS.read(&frame).to_string(), "4.3°C");
    /// # Ok::<(), tm16xx_driver::panel::DrawError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`number`](Self::number). A unit that cannot be shown gives dashes too.
    #[doc(alias = "suffix", alias = "temperature")]
    pub fn number_with_unit(
        &self,
        frame: &mut Frame,
        number: impl Into<Number>,
        unit: &str,
    ) -> Result<(), DrawError> {
        number.into().draw_with_unit(&mut self.canvas(frame), self.layouts.number, unit)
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
    #[doc(alias = "marquee")]
    pub fn scroll(
        &self,
        frame: &mut Frame,
        text: &str,
        elapsed_ms: u32,
        step_ms: u32,
    ) -> Result<(), DrawError> {
        text::scroll(&mut self.canvas(frame), self.layouts.text, text, elapsed_ms, step_ms)
    }

    /// Blanks the field and returns a target for `write!`.
    pub fn writer<'a>(&'a self, frame: &'a mut Frame) -> Writer<'a> {
        Writer::new(self.canvas(frame), self.layouts.text)
    }

    /// Lights exactly `segments` in the digit at `position`, from 0 at the left. Its dot and
    /// colon count as its segments; the other digits stay as they are.
    ///
    /// # Errors
    ///
    /// The field has no such digit, or the digit lacks one of the segments. It lights the others.
    pub fn set_digit(
        &self,
        frame: &mut Frame,
        position: usize,
        segments: Segments,
    ) -> Result<(), DrawError> {
        self.replace(frame, position, Segments::all(), segments)
    }

    /// Turns the dot after the digit at `position` on or off, and leaves the digit as it is.
    ///
    /// # Errors
    ///
    /// The field has no such digit, or the dot is to be lit and the digit has none.
    #[doc(alias = "decimal point")]
    pub fn set_dot(&self, frame: &mut Frame, position: usize, lit: bool) -> Result<(), DrawError> {
        let dot = if lit { Segments::DOT } else { Segments::empty() };
        self.replace(frame, position, Segments::DOT, dot)
    }

    /// Turns off all of the field's LEDs, the sign included.
    pub fn clear(&self, frame: &mut Frame) {
        self.canvas(frame).clear();
    }

    /// Turns off the segments `old` of one digit, and lights `new`.
    fn replace(
        &self,
        frame: &mut Frame,
        position: usize,
        old: Segments,
        new: Segments,
    ) -> Result<(), DrawError> {
        if position >= self.width() {
            return Err(DrawError::NoDigit);
        }
        *frame = *frame & !self.map.leds_at(position, old) | self.map.leds_at(position, new);
        DrawError::if_missing(new - self.map.segments_at(position))
    }

    fn canvas<'a>(&'a self, frame: &'a mut Frame) -> Canvas<'a, 1> {
        Canvas::new(array::from_ref(&self.map), array::from_mut(frame))
    }
}

/// Reading a frame back, such as one from a [`Listener`](crate::listen::Listener).
impl<'a> Field<'a> {
    /// What the field shows when `frame` is lit: a `-` if its sign is lit, and then a character for
    /// each digit, with the dots and colons between them. A dark digit is a space, and a glyph
    /// that is no character of the font is `�`.
    ///
    /// Where characters look alike, numerals come first, then `-`, `°`, capitals and the rest. So
    /// on seven segments, "SOS" reads as `505`, "-OS" as `-05` and "Err" as `ERR`. If an appliance has glyphs of
    /// its own, such as a 6 without its top bar, give the field a [font](Self::with_font) with them.
    ///
    /// ```
    /// use tm16xx_driver::{Frame, board::tm1637_4_digits::DIGITS};
    ///
    /// let frame = Frame::from_bytes([0, 0, 0x07, 0, 0xE6, 0, 0x6D, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    /// assert_eq!(DIGITS.read(&frame).to_string(), " 74.5");
    /// assert_eq!(DIGITS.read_number(&frame), Some((745, 1)));
    /// ```
    #[doc(alias = "decode", alias = "ocr")]
    pub const fn read(&self, frame: &Frame) -> FieldText<'a> {
        FieldText::new(self.map, *frame)
    }

    /// The number that the field shows, as its digits and how many of them are decimals.
    ///
    /// `None` unless it looks like one decimal number and nothing else, so a time, `E01` and a dark
    /// field give none. To read the 38 of `38°C`, take a [`slice`](Self::slice) of the field, and
    /// check that the rest [`shows`](Self::shows) the unit: the same slice of `104F` is 10.
    pub fn read_number(&self, frame: &Frame) -> Option<(i64, u8)> {
        read::number(&self.map, frame)
    }

    /// Whether the field looks as if [`text`](Self::text) had drawn `text` in it. It compares LEDs
    /// and not characters, so `"Err"` matches where [`read`](Self::read) gives `ERR` and a space.
    #[doc(alias = "matches")]
    pub fn shows(&self, frame: &Frame, text: &str) -> bool {
        let mut redrawn = *frame;
        self.text(&mut redrawn, text).is_ok() && redrawn == *frame
    }

    /// The lit segments of the digit at `position`, from 0 at the left, with its dot and colon.
    /// `None` if the field has no such digit.
    pub fn get_digit(&self, frame: &Frame, position: usize) -> Option<Segments> {
        (position < self.width()).then(|| self.map.lit_at(frame, position))
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Field<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Field {}", self.map);
    }
}
