//! The LEDs of one digit.

use tm16xx_driver::panel::{Digit, Segments};
use tm16xx_driver::{Frame, Led};

use super::glyph::Glyph;

/// The wiring of a digit. Unlike the library's [`Digit`], it can be taken apart again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct DigitLeds {
    /// A to G. Half a digit lacks some.
    pub strokes: [Option<Led>; 7],
    pub dot: Option<Led>,
    /// What fourteen and sixteen segments add, in the order of the bits of [`Segments`].
    pub extra_strokes: [Option<Led>; 9],
    /// The colon after the digit: both of its dots, unless the lower has its own LED.
    pub colon: Option<Led>,
    pub lower_colon: Option<Led>,
}

impl DigitLeds {
    pub fn new(strokes: [Led; 7]) -> Self {
        Self { strokes: strokes.map(Some), ..Self::default() }
    }

    /// The LEDs that draw `glyph`.
    pub fn draw(&self, glyph: Glyph) -> Frame {
        (0..7).filter(|bit| glyph >> bit & 1 != 0).filter_map(|bit| self.strokes[bit]).collect()
    }

    /// What A to G show while `lit` are lit.
    pub fn read(&self, lit: Frame) -> Glyph {
        let is_lit = |&bit: &usize| self.strokes[bit].is_some_and(|led| lit.get(led));
        (0..7).filter(is_lit).map(|bit| 1 << bit).sum()
    }

    /// Whether it has any of A to G.
    pub fn has_strokes(&self) -> bool {
        self.strokes.iter().any(Option::is_some)
    }

    pub fn without_marks(self) -> Self {
        Self { dot: None, colon: None, lower_colon: None, ..self }
    }

    /// The LED of one segment.
    pub fn led(mut self, segment: Segments) -> Option<Led> {
        *self.led_mut(segment)
    }

    pub fn led_mut(&mut self, segment: Segments) -> &mut Option<Led> {
        match segment.bits().trailing_zeros() as usize {
            bit @ 0..7 => &mut self.strokes[bit],
            7 => &mut self.dot,
            bit @ 8..17 => &mut self.extra_strokes[bit - 8],
            17 => &mut self.colon,
            _ => &mut self.lower_colon,
        }
    }

    /// Its LEDs, each with the segment that it lights.
    pub fn segments(self) -> impl Iterator<Item = (Segments, Led)> {
        let segments = self.kind().segment_names().map(|(segment, _)| segment);
        segments.filter_map(move |segment| Some((segment, self.led(segment)?)))
    }

    pub fn kind(&self) -> DigitKind {
        if self.led(Segments::A2).is_some() || self.led(Segments::D2).is_some() {
            DigitKind::Sixteen
        } else if self.extra_strokes.iter().any(Option::is_some) {
            DigitKind::Fourteen
        } else {
            DigitKind::Seven
        }
    }

    pub fn leds(&self) -> Frame {
        let marks = [self.dot, self.colon, self.lower_colon];
        self.strokes.into_iter().chain(self.extra_strokes).chain(marks).flatten().collect()
    }

    pub fn to_digit(self) -> Digit {
        self.segments().fold(Digit::EMPTY, |digit, (segments, led)| digit.with(segments, led))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DigitKind {
    Seven,
    Fourteen,
    Sixteen,
}

impl DigitKind {
    /// The strokes with their names, in the order in which `Digit`'s constructors take them.
    pub fn stroke_names(self) -> impl Iterator<Item = (Segments, &'static str)> {
        let names = match self {
            Self::Seven => "A B C D E F G",
            Self::Fourteen => "A B C D E F G1 G2 H J K L M N",
            Self::Sixteen => "A1 A2 B C D1 D2 E F G1 G2 H J K L M N",
        };
        names.split(' ').filter_map(|name| Some((Segments::from_name(name)?, name)))
    }

    /// The strokes, and then the dot and the colon.
    pub fn segment_names(self) -> impl Iterator<Item = (Segments, &'static str)> {
        self.stroke_names().chain([
            (Segments::DOT, "DOT"),
            (Segments::COLON, "COLON"),
            (Segments::COLON_LOWER, "COLON_LOWER"),
        ])
    }
}
