//! Everything that is known of a panel.

use tm16xx_driver::panel::{Digit, Segments};
use tm16xx_driver::{Frame, Keys, Led};

use super::chip_type::Mode;
use super::digit::DigitParts;
use super::glyph::Glyph;
use super::{NamedField, Reply};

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
    /// What the digits show, and the bar graphs, each from the LED that lights first.
    pub fields: Vec<NamedField>,
    pub bars: Vec<(String, Vec<Led>)>,
    /// The key reply at rest, if that is not the datasheet's.
    pub idle_reply: Option<Reply>,
    /// The keys that are a whole reply, and no place in the matrix.
    pub key_codes: Vec<(String, Reply)>,
}

impl Panel {
    /// Far more than any panel has.
    pub const MOST_FIELDS: usize = 32;

    pub fn new(mode: Mode) -> Self {
        Self {
            mode,
            digits: Vec::new(),
            icons: Vec::new(),
            keys: Vec::new(),
            glyphs: Vec::new(),
            fields: Vec::new(),
            bars: Vec::new(),
            idle_reply: None,
            key_codes: Vec::new(),
        }
    }

    /// The chip's name as its package has it.
    pub fn chip_name(&self) -> String {
        self.mode.chip.name.to_uppercase()
    }

    /// The LEDs that belong to a digit, an icon or a bar.
    pub fn leds(&self) -> Frame {
        let of_bars = self.bars.iter().flat_map(|(_, leds)| leds.iter().copied());
        self.digit_leds() | self.icons.iter().map(|&(_, led)| led).chain(of_bars).collect()
    }

    /// The LEDs of the digits, with their dots and colons.
    pub fn digit_leds(&self) -> Frame {
        self.digits.iter().fold(Frame::new(), |all, digit| all | digit.leds())
    }

    /// The LEDs of the bars, without those that are icons too.
    pub fn only_in_bars(&self) -> Frame {
        self.leds()
            & !self.digit_leds()
            & !self.icons.iter().map(|&(_, led)| led).collect::<Frame>()
    }

    pub fn colon_leds(&self) -> Frame {
        self.digits.iter().flat_map(|digit| digit.leds_of(Segments::COLON).leds()).collect()
    }

    /// The key whose code a reply is, if there is one.
    pub fn key_code(&self, reply: &Reply) -> Option<&(String, Reply)> {
        self.key_codes.iter().find(|(_, code)| reply.starts_with(code))
    }

    /// The character that the appliance draws as `glyph`, if that is its own way.
    pub fn own_character(&self, glyph: Glyph) -> Option<char> {
        self.glyphs.iter().find(|&&(_, own)| own == glyph).map(|&(character, _)| character)
    }
}
