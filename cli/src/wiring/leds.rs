//! Sets of LEDs, and their names on the command line.

use std::ops::{BitAnd, BitOr, Sub};

use tm16xx_driver::{Frame, Grid, Led, Seg};

/// A set of LEDs, with the bits of a [`Frame`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Leds(u128);

impl Leds {
    pub fn contains(self, led: Led) -> bool {
        self.0 >> bit(led) & 1 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The LEDs, GRID by GRID.
    pub fn iter(self) -> impl Iterator<Item = Led> {
        let all = Grid::ALL.into_iter().flat_map(|grid| Seg::ALL.map(|seg| Led::new(grid, seg)));
        all.filter(move |&led| self.contains(led))
    }
}

fn bit(led: Led) -> u32 {
    16 * led.grid() as u32 + led.seg() as u32
}

impl FromIterator<Led> for Leds {
    fn from_iter<I: IntoIterator<Item = Led>>(leds: I) -> Self {
        Self(leds.into_iter().fold(0, |bits, led| bits | 1 << bit(led)))
    }
}

impl From<Frame> for Leds {
    fn from(frame: Frame) -> Self {
        Self(u128::from_le_bytes(*frame.as_bytes()))
    }
}

impl From<Leds> for Frame {
    fn from(leds: Leds) -> Self {
        Self::from_bytes(leds.0.to_le_bytes())
    }
}

impl BitOr for Leds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Leds {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Leds {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// Such as `G2_S8`.
pub fn led_name(led: Led) -> String {
    format!("{:?}_{:?}", led.grid(), led.seg())
}

/// The reverse of [`led_name`], in any letter case.
pub fn parse_led(name: &str) -> Option<Led> {
    Leds(u128::MAX).iter().find(|&led| led_name(led).eq_ignore_ascii_case(name))
}
