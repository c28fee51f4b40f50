//! What one digit shows.

use super::timeline::Shown;
use crate::wiring::{DigitLeds, Font, Glyph};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Dark,
    Numeral(u8),
    /// Several numerals, while the digit that counts showed one.
    Flickers,
    Other(Glyph),
    /// The capture has not shown all of its RAM yet. These segments are known to be lit.
    Unknown(Glyph),
}

impl Symbol {
    pub fn read(digit: &DigitLeds, font: Font, shown: Shown) -> Self {
        match digit.read(shown.lit) {
            glyph if digit.read(shown.unknown) != 0 => Self::Unknown(glyph),
            0 => Self::Dark,
            glyph => font.numeral(glyph).map_or(Self::Other(glyph), Self::Numeral),
        }
    }

    /// What it is worth in a number, where a dark digit is a leading zero.
    pub fn value(self) -> Option<u8> {
        match self {
            Self::Dark => Some(0),
            Self::Numeral(numeral) => Some(numeral),
            Self::Flickers | Self::Other(_) | Self::Unknown(_) => None,
        }
    }

    pub fn lit_segments(self, font: Font) -> u32 {
        match self {
            Self::Numeral(numeral) => font.glyph(numeral).count_ones(),
            Self::Other(glyph) | Self::Unknown(glyph) => glyph.count_ones(),
            Self::Flickers => 7,
            Self::Dark => 0,
        }
    }
}
