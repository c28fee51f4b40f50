//! The name of one LED.

use core::{fmt, num::NonZeroU8};

use super::{Grid, Seg};

/// The LED between one GRID pin and one SEG pin.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
// The RAM bit's number plus one, so that an `Option<Led>` is one byte.
pub struct Led(NonZeroU8);

impl Led {
    /// The LED with its cathode on `grid` and its anode on `seg`.
    pub const fn new(grid: Grid, seg: Seg) -> Self {
        Self::at_bit(grid as usize * 16 + seg as usize)
    }

    /// The pin at its cathode.
    pub const fn grid(self) -> Grid {
        Grid::ALL[self.bit() / 16]
    }

    /// The pin at its anode.
    pub const fn seg(self) -> Seg {
        Seg::ALL[self.bit() % 16]
    }

    /// Its bit in the display RAM, from 0 to 127.
    pub(crate) const fn bit(self) -> usize {
        (self.0.get() as usize - 1) % 128
    }

    /// The LED of a bit in the display RAM, from 0 to 127.
    pub(crate) const fn at_bit(bit: usize) -> Self {
        Self(NonZeroU8::MIN.saturating_add(bit as u8))
    }
}

impl fmt::Debug for Led {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Led({:?}, {:?})", self.grid(), self.seg())
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Led {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Led({}, {})", self.grid(), self.seg());
    }
}
