//! Everything that is known of a panel.

use tm16xx_driver::panel::Digit;
use tm16xx_driver::{Frame, Keys, Led};

use super::chip_type::Mode;
use super::digit::DigitParts;
use super::glyph::Glyph;

#[derive(Clone, Debug)]
pub struct Panel {
    /// The chip and its display mode.
    pub mode: Mode,
    /// From left to right.
    pub digits: Vec<Digit>,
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

    /// The character that the appliance draws as `glyph`, if that is its own way.
    pub fn own_character(&self, glyph: Glyph) -> Option<char> {
        self.glyphs.iter().find(|&&(_, own)| own == glyph).map(|&(character, _)| character)
    }
}
