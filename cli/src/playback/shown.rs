//! The state of a display, and what its digits read.

use tm16xx_driver::Frame;
use tm16xx_driver::panel::{Digit, Field};

use crate::wiring::glyph::Glyph;
use crate::wiring::{DigitKind, DigitParts, Panel};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shown {
    pub lit: Frame,
    /// The LEDs whose RAM the capture has not shown being written, and those that change too fast
    /// to be read. Only the second kind can be `lit` too.
    pub unknown: Frame,
}

impl Shown {
    pub fn only(self, leds: Frame) -> Self {
        Self { lit: self.lit & leds, unknown: self.unknown & leds }
    }

    /// What a digit shows, if all its strokes are known.
    pub fn glyph(&self, digit: &Digit) -> Option<Glyph> {
        let is_known = self.unknown.is_dark() || digit.read(self.unknown) == 0;
        is_known.then(|| digit.read(self.lit))
    }

    /// What a panel's digits read, with `?` for one that is unknown or no character.
    pub fn text(&self, panel: &Panel) -> String {
        let mut text = String::new();
        for digit in &panel.digits {
            let read = Field::new(std::slice::from_ref(digit)).read(&self.lit);
            let mut characters = read.chars();
            let usual = characters.next().filter(|&first| first != char::REPLACEMENT_CHARACTER);
            let own = panel.own_character(digit.read(self.lit));
            let character = own.filter(|_| digit.kind() == DigitKind::Seven).or(usual);
            let is_known = (digit.stroke_leds() & self.unknown).is_dark();
            text.push(character.filter(|_| is_known).unwrap_or('?'));
            text.extend(characters);
        }
        text
    }
}
