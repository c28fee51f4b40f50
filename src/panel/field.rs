//! Digits that show one text or number.

use core::array;
use core::ops::Range;

use super::canvas::Canvas;
use super::digit::Row;
use super::font::{self, Font};
use super::{
    Align, Digit, DrawError, FieldText, Number, Scroll, Segments, Time, Writer, layout, read, time,
};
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
    pub(crate) row: Row<'a>,
    pub(crate) sign: Option<Led>,
    pub(super) align: Option<Align>,
    pub(super) font: Font,
    pub(super) has_custom_font: bool,
    /// Every LED that it draws on, so that clearing is quick.
    leds: Frame,
    pub(crate) colons: usize,
}

/// Describing the wiring.
impl<'a> Field<'a> {
    /// A field of these digits, from left to right.
    pub const fn new(digits: &'a [Digit]) -> Self {
        Self::of(Row::listed(digits))
    }

    /// A field of `count` digits that are wired like `first`, each on the pin after the one
    /// before: the next GRID for common-cathode digits, the next SEG for common-anode ones.
    ///
    /// All of `first`'s LEDs move along, a dot that is wired apart included.
    ///
    /// The row ends at GRID8 or SEG16; the wiring check reports one that was to go further.
    pub const fn row(first: Digit, count: usize) -> Self {
        Self::of(Row::repeated(first, count))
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
        let has_left_end = if self.row.is_upside_down {
            digits.start < self.width() && digits.end >= self.width()
        } else {
            digits.start == 0 && digits.end > 0
        };
        let (row, sign) = (self.row.slice(digits), if has_left_end { self.sign } else { None });
        let font = if self.has_custom_font { self.font } else { font::for_kind(row.kind()) };
        Self { row, sign, font, ..self }.surveyed()
    }

    /// Draws with another [font](super::font), such as one with glyphs of your own.
    #[must_use]
    pub const fn with_font(self, font: Font) -> Self {
        Self { font, has_custom_font: true, ..self }
    }

    /// Aligns both text and numbers this way.
    #[must_use]
    pub const fn with_align(mut self, align: Align) -> Self {
        self.align = Some(align);
        self
    }

    /// Adds a minus LED before the digits, so that -188 fits a "188" panel.
    ///
    /// It lights for a negative number, and for text that starts with one and stands still. Any
    /// other `-` takes a digit.
    #[doc(alias = "minus")]
    #[must_use]
    pub const fn with_sign(self, led: Led) -> Self {
        Self { sign: Some(led), ..self }.surveyed()
    }

    /// The field on a panel that is mounted upside down. Describe the wiring the right way up.
    ///
    /// A dot then shows at the top, between the same two characters as it would have. The
    /// rightmost digit has no dot after it.
    #[must_use]
    pub const fn upside_down(self) -> Self {
        Self { row: self.row.turned(true), ..self }.surveyed()
    }

    /// The number of digits.
    pub const fn width(&self) -> usize {
        self.row.width
    }

    /// All of its LEDs, the sign included, as a mask.
    pub const fn leds(&self) -> Frame {
        self.leds
    }

    const fn of(row: Row<'a>) -> Self {
        let (font, leds) = (font::for_kind(row.kind()), Frame::new());
        Self { row, sign: None, align: None, font, has_custom_font: false, leds, colons: 0 }
            .surveyed()
    }

    /// Works out what follows from the wiring, so that no drawing call has to.
    const fn surveyed(mut self) -> Self {
        (self.leds, self.colons) = (self.row.leds(), self.row.colons());
        if let Some(sign) = self.sign {
            self.leds.set(sign, true);
        }
        self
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
    /// What could not be shown. A text that has a numeral is then all dashes, since 12345 must not
    /// read as 1234, nor 23.5 as 235. Any other text shows what fits.
    #[doc(alias = "print")]
    pub fn text(&self, frame: &mut Frame, text: &str) -> Result<(), DrawError> {
        layout::draw_text(&mut self.canvas(frame), text)
    }

    /// Shows any integer, an `f32` with as many decimals as fit, or a [`Number`]. It is
    /// right-aligned unless the field says otherwise, and moves as text does.
    ///
    /// # Errors
    ///
    /// What could not be shown. Every digit then has a dash.
    pub fn number(&self, frame: &mut Frame, number: impl Into<Number>) -> Result<(), DrawError> {
        self.number_with_unit(frame, number, "")
    }

    /// As [`number`](Self::number), with `unit` straight after it. An `f32` gets as many decimals
    /// as the unit leaves room for. A unit that starts like a numeral, as "s", "g" and "l" do on
    /// seven segments, gets a dark digit before it.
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
        layout::draw_number(&mut self.canvas(frame), &number.into(), unit)
    }

    /// Shows `text` as it stands `elapsed_ms` after it first appeared, at the `pace` of a
    /// [`Scroll`].
    ///
    /// Text that fits stands still, as [`text`](Self::text) shows it. In one that moves, a colon
    /// takes a digit. So does a point, as a `_`, if the digits have no dots.
    ///
    /// # Errors
    ///
    /// What could not be shown of the part that is in view. A text that moves is never
    /// [`DrawError::TooLong`].
    #[doc(alias = "marquee")]
    pub fn scroll(
        &self,
        frame: &mut Frame,
        text: &str,
        elapsed_ms: u32,
        pace: impl Into<Scroll>,
    ) -> Result<(), DrawError> {
        pace.into().draw(&mut self.canvas(frame), text, elapsed_ms)
    }

    /// How long one round of [`scroll`](Self::scroll) takes, to tell when a message has been shown.
    /// Text that stands still gets the pause, and a step for each digit.
    pub fn scroll_round_ms(&self, text: &str, pace: impl Into<Scroll>) -> u32 {
        pace.into().round_ms(&self.canvas(&mut Frame::new()), text)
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
        *frame &= !self.leds;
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
        self.row.set(frame, position, old, false);
        DrawError::if_missing(self.row.set(frame, position, new, true))
    }

    pub(super) fn canvas<'a>(&'a self, frame: &'a mut Frame) -> Canvas<'a, 1> {
        Canvas::new(array::from_ref(self), array::from_mut(frame))
    }
}

/// Reading a frame back, such as one from a [`Listener`](crate::listen::Listener).
impl<'a> Field<'a> {
    /// What the field shows when `frame` is lit: a `-` if its sign is lit, and then a character for
    /// each digit, with the dots and colons between them. A dark digit is a space, and a glyph
    /// that is no character of the font is `�`.
    ///
    /// Where characters look alike, numerals come first, then `-`, `°`, capitals and the rest. So
    /// on seven segments, "SOS" reads as `505`, "-OS" as `-05` and "Err" as `ERR`. If an appliance
    /// has glyphs of its own, such as a 6 without its top bar, give the field a
    /// [font](Self::with_font) with them.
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
        FieldText::new(*self, *frame)
    }

    /// The number that the field shows, as its digits and how many of them are decimals.
    ///
    /// `None` unless it looks like one decimal number and nothing else, so a time, `E01` and a dark
    /// field give none. A time whose colon is dark for a moment does read as a number; a
    /// [`Reader`](crate::listen::Reader) tells the two apart. To read the 38 of `38°C`, take a
    /// [`slice`](Self::slice) of the field, and check that the rest [`shows`](Self::shows) the
    /// unit: the same slice of `104F` is 10.
    pub fn read_number(&self, frame: &Frame) -> Option<(i64, u8)> {
        read::number(self, frame)
    }

    /// The time that the field shows, if its colon is lit. Dots count where it has too few colons.
    ///
    /// ```
    /// use tm16xx_driver::{Frame, board::tm1637_clock::DIGITS};
    ///
    /// let frame = Frame::from_bytes([0, 0, 0xEF, 0, 0x6D, 0, 0x07, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    /// let time = DIGITS.read_time(&frame).unwrap();
    /// assert_eq!((time.major, time.minor, time.to_string().as_str()), (9, 57, "9:57"));
    /// ```
    pub fn read_time(&self, frame: &Frame) -> Option<Time> {
        time::read(self, frame).filter(|&(_, is_marked)| is_marked).map(|(time, _)| time)
    }

    /// As [`read_time`](Self::read_time), but it also takes numerals alone.
    pub(crate) fn read_unmarked_time(&self, frame: &Frame) -> Option<Time> {
        time::read(self, frame).map(|(time, _)| time)
    }

    pub(crate) fn shows_code(&self, frame: &Frame) -> bool {
        read::is_code(self, frame)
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
        (position < self.width()).then(|| self.row.lit(frame, position))
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Field<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Field {{ row: {}, sign: {}, .. }}", self.row, self.sign);
    }
}
