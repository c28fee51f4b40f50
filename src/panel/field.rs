//! The wiring of a field: its digits, its font and which way up it is.

use core::ops::Range;

use super::Digit;
use super::font::{self, Font};
use super::segments::{Kind, Segments};
use crate::{Frame, Led};

/// Where text or a number stands in a field that is wider than it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Align {
    /// At the left: the default for text.
    Left,
    /// In the middle, or half a digit to the left of it.
    Center,
    /// At the right: the default for numbers.
    Right,
}

impl Align {
    /// How many of `spare` digits go before the content.
    pub(super) const fn indent(self, spare: usize) -> usize {
        match self {
            Self::Left => 0,
            Self::Center => spare / 2,
            Self::Right => spare,
        }
    }
}

/// Digits that show one text or number together.
///
/// The font follows from the digits: seven, fourteen or sixteen segments. Only the fonts of
/// `const` fields that are drawn reach the firmware.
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
    digits: Digits<'a>,
    len: usize,
    /// Whether a row or slice was asked for more digits than there are.
    pub(super) cut_short: bool,
    pub(super) has_colon: bool,
    pub(crate) font: Font,
    pub(super) align: Option<Align>,
    pub(crate) kind: Kind,
    /// Which way up it is. As with the font, firmware links only the function that it uses.
    view: fn(&Field<'_>, usize, usize) -> Option<Led>,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Digits<'a> {
    List(&'a [Digit]),
    Row { first: Digit, stride: u8 },
}

impl Digits<'_> {
    /// The segments that any of the digits has.
    const fn segments(&self) -> Segments {
        let mut digits = match self {
            Self::List(digits) => *digits,
            Self::Row { first, .. } => core::slice::from_ref(first),
        };
        let mut segments = Segments::empty();
        while let [digit, rest @ ..] = digits {
            segments = segments.union(digit.segments());
            digits = rest;
        }
        segments
    }
}

impl<'a> Field<'a> {
    /// A field of these digits, from left to right.
    pub const fn new(digits: &'a [Digit]) -> Self {
        Self::of(Digits::List(digits), digits.len())
    }

    /// A field of `count` digits that are wired like `first`, each on the pin after the one
    /// before: the next GRID for common-cathode digits, the next SEG for common-anode ones.
    ///
    /// All of `first`'s LEDs move along, a dot that is wired apart included.
    ///
    /// The row ends at GRID8 or SEG16; the wiring check reports one that was to go further.
    pub const fn row(first: Digit, count: usize) -> Self {
        let (stride, room) = first.repetition();
        let cut_short = count > room;
        let len = if cut_short { room } else { count };
        Self { cut_short, ..Self::of(Digits::Row { first, stride }, len) }
    }

    const fn of(digits: Digits<'a>, len: usize) -> Self {
        let kind = Kind::of(digits.segments());
        let font = match kind {
            Kind::Seven => font::seven_segment,
            Kind::Fourteen => font::fourteen_segment,
            Kind::Sixteen => font::sixteen_segment,
        };
        let has_colon = digits.segments().intersects(Segments::COLON);
        Self {
            digits,
            len,
            cut_short: false,
            has_colon,
            font,
            align: None,
            kind,
            view: |field, position, slot| field.wired(position, slot),
        }
    }

    /// A field of some of the digits, counted from 0 as they were listed. It ends where this
    /// field does; the wiring check reports one that was to go further.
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
    pub const fn slice(mut self, digits: Range<usize>) -> Self {
        if digits.end > self.len {
            self.cut_short = true;
        } else {
            self.len = digits.end;
        }
        self.len = self.len.saturating_sub(digits.start);
        self.digits = match self.digits {
            Digits::List(list) => Digits::List(sublist(list, digits.start, self.len)),
            Digits::Row { first, stride } => Digits::Row {
                first: first.moved((digits.start as u8).wrapping_mul(stride)),
                stride,
            },
        };
        self.has_colon = self.digits.segments().intersects(Segments::COLON);
        self
    }

    /// Draws with another [font](super::font), such as one with glyphs of your own.
    #[must_use]
    pub const fn with_font(mut self, font: Font) -> Self {
        self.font = font;
        self
    }

    /// Aligns both text and numbers this way.
    #[must_use]
    pub const fn with_align(mut self, align: Align) -> Self {
        self.align = Some(align);
        self
    }

    /// The field on a panel that is mounted upside down. Describe the wiring the right way up.
    ///
    /// A dot then shows at the top, between the same two characters as it would have. The
    /// rightmost digit has no dot after it.
    #[must_use]
    pub const fn upside_down(mut self) -> Self {
        self.view = |field, position, slot| field.seen_upside_down(position, slot);
        self
    }

    /// The number of digits.
    pub const fn width(&self) -> usize {
        self.len
    }

    /// The LED in a slot of the digit that was listed at `index`.
    pub(super) const fn wired(&self, index: usize, slot: usize) -> Option<Led> {
        if slot >= Segments::SLOTS {
            return None;
        }
        match &self.digits {
            Digits::List(digits) if index < digits.len() => digits[index].leds[slot],
            Digits::Row { first, stride } if index < self.len => match first.leds[slot] {
                Some(led) => Some(led.moved(index as u8 * *stride)),
                None => None,
            },
            _ => None,
        }
    }

    /// The LED that a viewer sees in a slot of the digit at `position` from the left.
    pub(crate) fn seen(&self, position: usize, slot: usize) -> Option<Led> {
        (self.view)(self, position, slot)
    }

    fn seen_upside_down(&self, position: usize, slot: usize) -> Option<Led> {
        // The dot or colon after a digit belongs to its neighbour on the right.
        let owner = position.wrapping_add(usize::from(Segments::MARKS.has_slot(slot)));
        let index = self.len.wrapping_sub(1).wrapping_sub(owner);
        self.wired(index, usize::from(*self.kind.turned().get(slot)?))
    }

    /// Sets the digit at `position` to `glyph`, and returns the segments that have no LED.
    pub(super) fn paint(&self, frame: &mut Frame, position: usize, glyph: Segments) -> Segments {
        let mut missing = glyph.bits();
        for slot in 0..Segments::SLOTS {
            if let Some(led) = self.seen(position, slot) {
                frame.set(led, glyph.has_slot(slot));
                missing &= !(1 << slot);
            }
        }
        Segments::from_bits_retain(missing)
    }
}

/// `&list[start..][..len]`, which a `const` cannot say. Empty if that is out of range.
const fn sublist(list: &[Digit], start: usize, len: usize) -> &[Digit] {
    let Some((_, rest)) = list.split_at_checked(start) else { return &[] };
    let Some((part, _)) = rest.split_at_checked(len) else { return &[] };
    part
}

#[cfg(feature = "defmt")]
impl defmt::Format for Field<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Field {{ digits: {}, width: {}, .. }}", self.digits, self.len);
    }
}
