//! The contents of a chip's display RAM, and the names of its LEDs.

mod grid;
mod led;
mod seg;

use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Not};

pub use grid::Grid;
pub use led::Led;
pub use seg::Seg;

/// Which LEDs are lit: a framebuffer to draw into and then [`show`](crate::Driver::show).
///
/// Its bytes are laid out as the display RAM is. GRID *g* is the two bytes at address
/// 2(*g* − 1), low byte first, and bit *n* − 1 of that pair is SEG *n*.
///
/// ```
/// use tm16xx_driver::{Frame, Grid, Led, Seg};
///
/// let mut frame = Frame::new();
/// frame.set(Led::new(Grid::G2, Seg::S9), true);
/// assert_eq!(frame.as_bytes()[..4], [0x00, 0x00, 0x00, 0x01]);
/// ```
///
/// The bit operators combine frames: `|` lays one over another, `& !` masks, and `^` inverts.
///
/// ```
/// use tm16xx_driver::Frame;
///
/// let (digits, icons) = (Frame::from_bytes([0x3F; 16]), Frame::from_bytes([0x80; 16]));
/// assert_eq!(digits | icons, Frame::from_bytes([0xBF; 16]));
/// assert_eq!((digits | icons) & !icons, digits);
/// ```
#[doc(alias = "framebuffer", alias = "buffer")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// Aligned, a frame is copied as four words; unaligned, a Cortex-M0 links `memcpy` for it.
#[repr(align(4))]
pub struct Frame(pub(crate) [u8; Frame::BYTES]);

impl Frame {
    pub(crate) const BYTES: usize = 16;

    /// A frame with every LED dark.
    pub const fn new() -> Self {
        Self([0; Self::BYTES])
    }

    /// A frame with these RAM contents.
    pub const fn from_bytes(bytes: [u8; 16]) -> Self {
        Self(bytes)
    }

    /// The RAM contents.
    pub const fn as_bytes(&self) -> &[u8; 16] {
        &self.0
    }

    /// Turns an LED on or off.
    pub const fn set(&mut self, led: Led, lit: bool) {
        let byte = &mut self.0[led.bit() / 8];
        let mask = 1 << (led.bit() % 8);
        *byte = if lit { *byte | mask } else { *byte & !mask };
    }

    /// Whether an LED is lit.
    pub const fn get(&self, led: Led) -> bool {
        self.0[led.bit() / 8] & (1 << (led.bit() % 8)) != 0
    }

    /// Whether every LED is dark.
    pub const fn is_dark(&self) -> bool {
        self.bits() == 0
    }

    /// The LEDs that are lit, GRID by GRID. Collecting them gives the frame again.
    pub fn leds(&self) -> impl Iterator<Item = Led> + Clone + use<> {
        let frame = *self;
        (0..Self::BYTES * 8).map(Led::at_bit).filter(move |&led| frame.get(led))
    }

    /// Lights some LEDs of one byte. The address wraps.
    pub(crate) const fn light_byte(&mut self, address: usize, leds: u8) {
        self.0[address % Self::BYTES] |= leds;
    }

    /// As one integer, a frame is worked on a word at a time and not a byte at a time.
    pub(crate) const fn bits(self) -> u128 {
        u128::from_ne_bytes(self.0)
    }

    pub(crate) const fn from_bits(bits: u128) -> Self {
        Self(bits.to_ne_bytes())
    }
}

impl FromIterator<Led> for Frame {
    fn from_iter<I: IntoIterator<Item = Led>>(leds: I) -> Self {
        let mut frame = Self::new();
        for led in leds {
            frame.set(led, true);
        }
        frame
    }
}

macro_rules! bit_operator {
    ($Operator:ident::$operate:ident, $Assign:ident::$assign:ident) => {
        impl $Operator for Frame {
            type Output = Self;

            fn $operate(self, other: Self) -> Self {
                Self::from_bits(self.bits().$operate(other.bits()))
            }
        }

        impl $Assign for Frame {
            fn $assign(&mut self, other: Self) {
                *self = self.$operate(other);
            }
        }
    };
}

bit_operator!(BitAnd::bitand, BitAndAssign::bitand_assign);
bit_operator!(BitOr::bitor, BitOrAssign::bitor_assign);
bit_operator!(BitXor::bitxor, BitXorAssign::bitxor_assign);

impl Not for Frame {
    type Output = Self;

    fn not(self) -> Self {
        Self::from_bits(!self.bits())
    }
}
