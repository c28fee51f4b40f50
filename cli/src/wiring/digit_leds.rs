//! The LEDs of one digit.

use tm16xx_driver::Led;
use tm16xx_driver::panel::{Digit, Segments};

use super::leds::Leds;
use super::numerals::Glyph;

/// A seven-segment digit. Unlike the library's [`Digit`], it can be taken apart again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct DigitLeds {
    /// A to G. Half a digit lacks some.
    pub strokes: [Option<Led>; 7],
    pub dot: Option<Led>,
    /// The colon after the digit: both of its dots, unless the lower has its own LED.
    pub colon: Option<Led>,
    pub lower_colon: Option<Led>,
}

impl DigitLeds {
    pub fn new(strokes: [Led; 7]) -> Self {
        Self { strokes: strokes.map(Some), ..Self::default() }
    }

    /// The LEDs that draw `glyph`.
    pub fn draw(&self, glyph: Glyph) -> Leds {
        (0..7).filter(|bit| glyph >> bit & 1 != 0).filter_map(|bit| self.strokes[bit]).collect()
    }

    /// What the digit shows while `lit` are lit.
    pub fn read(&self, lit: Leds) -> Glyph {
        let is_lit = |led: &Option<Led>| led.is_some_and(|led| lit.contains(led));
        self.strokes.iter().rev().fold(0, |glyph, led| glyph << 1 | u8::from(is_lit(led)))
    }

    /// Its LEDs, each with the segments that it lights.
    pub fn segments(&self) -> impl Iterator<Item = (Segments, Led)> {
        let strokes = (0..).map(|bit| Segments::from_bits_retain(1 << bit)).zip(self.strokes);
        let marks = [
            (Segments::DOT, self.dot),
            (Segments::COLON, self.colon),
            (Segments::COLON_LOWER, self.lower_colon),
        ];
        strokes.chain(marks).filter_map(|(segments, led)| Some((segments, led?)))
    }

    pub fn leds(&self) -> Leds {
        self.segments().map(|(_, led)| led).collect()
    }

    /// Adds an LED to the colon. Returns `false` if it has two already.
    pub fn add_to_colon(&mut self, led: Led) -> bool {
        let free = [&mut self.colon, &mut self.lower_colon].into_iter().find(|dot| dot.is_none());
        free.map(|dot| *dot = Some(led)).is_some()
    }

    pub fn to_digit(self) -> Digit {
        self.segments().fold(Digit::EMPTY, |digit, (segments, led)| digit.with(segments, led))
    }
}
