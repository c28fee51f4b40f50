//! Everything that is known of a panel.

use tm16xx_driver::{Keys, Led};

use super::chip_type::Mode;
use super::digit_leds::DigitLeds;
use super::leds::Leds;

#[derive(Clone, Debug)]
pub struct Panel {
    /// The chip's type in the library.
    pub chip: &'static str,
    pub mode: Mode,
    /// From left to right.
    pub digits: Vec<DigitLeds>,
    /// The other LEDs, and the keys, each with the name that the user gave it or an empty one.
    pub icons: Vec<(String, Led)>,
    pub keys: Vec<(String, Keys)>,
}

impl Panel {
    pub fn new(chip: &'static str, mode: Mode) -> Self {
        Self { chip, mode, digits: Vec::new(), icons: Vec::new(), keys: Vec::new() }
    }

    /// The LEDs that belong to a digit or an icon.
    pub fn leds(&self) -> Leds {
        let icons = self.icons.iter().map(|&(_, led)| led).collect();
        self.digits.iter().fold(icons, |all, digit| all | digit.leds())
    }
}
