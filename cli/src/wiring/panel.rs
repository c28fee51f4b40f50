//! Everything that is known of a panel.

use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::{Frame, Keys, Led};

use super::chip_type::Mode;
use super::digit_leds::DigitLeds;
use super::glyph::{ALL_SEGMENTS, Glyph};

#[derive(Clone, Debug)]
pub struct Panel {
    /// The chip and its display mode.
    pub mode: Mode,
    /// From left to right.
    pub digits: Vec<DigitLeds>,
    /// The other LEDs, and the keys, each with the name that the user gave it or an empty one.
    pub icons: Vec<(String, Led)>,
    pub keys: Vec<(String, Keys)>,
    /// The characters that the appliance draws otherwise than the library does.
    pub glyphs: Vec<(char, Glyph)>,
}

impl Panel {
    pub fn new(mode: Mode) -> Self {
        Self { mode, digits: Vec::new(), icons: Vec::new(), keys: Vec::new(), glyphs: Vec::new() }
    }

    /// The chip's name as its package has it.
    pub fn chip_name(&self) -> String {
        self.mode.chip.name.to_uppercase()
    }

    /// The LEDs that belong to a digit or an icon.
    pub fn leds(&self) -> Frame {
        self.digit_leds() | self.icons.iter().map(|&(_, led)| led).collect()
    }

    /// The LEDs of the digits, with their dots and colons.
    pub fn digit_leds(&self) -> Frame {
        self.digits.iter().fold(Frame::new(), |all, digit| all | digit.leds())
    }

    /// What the digits read while `lit` are lit, with `?` for one that is unknown or no character.
    pub fn text(&self, lit: Frame, unknown: Frame) -> String {
        // Without the dots and colons, the library reads exactly one character for each digit.
        let strokes = self.digits.iter().map(|digit| digit.without_marks().to_digit());
        let strokes: Vec<_> = strokes.collect();
        let characters = Field::new(&strokes).read(&lit);

        let is_lit = |led: Option<Led>| led.is_some_and(|led| lit.get(led) && !unknown.get(led));
        let mut text = String::new();
        for (digit, character) in self.digits.iter().zip(characters.chars()) {
            let strokes = digit.without_marks().leds();
            let own = self.glyphs.iter().find(|&&(_, glyph)| {
                digit.draw(ALL_SEGMENTS) == strokes && digit.read(lit) == glyph
            });
            text.push(match own {
                _ if !(strokes & unknown).is_dark() => '?',
                Some(&(character, _)) => character,
                None if character == char::REPLACEMENT_CHARACTER => '?',
                None => character,
            });
            if is_lit(digit.dot) && digit.dot != digit.colon {
                text.push('.');
            }
            if is_lit(digit.colon) && is_lit(digit.lower_colon.or(digit.colon)) {
                text.push(':');
            }
        }
        text
    }

    /// The digits for a `Field`.
    pub fn field_digits(&self) -> Vec<Digit> {
        self.digits.iter().map(|digit| digit.to_digit()).collect()
    }
}
