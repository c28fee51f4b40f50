//! The picture in a chip's display RAM, and the names of its LEDs.

use core::{fmt, num::NonZeroU8};

/// A GRID pin, which sinks the current of the LEDs whose cathodes it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the variants are the pins' names")]
#[rustfmt::skip]
pub enum Grid { G1, G2, G3, G4, G5, G6, G7, G8 }

impl Grid {
    /// GRID1 to GRID8.
    pub const ALL: [Self; 8] = {
        use Grid::*;
        [G1, G2, G3, G4, G5, G6, G7, G8]
    };
}

/// A SEG pin, which supplies the LEDs whose anodes it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the variants are the pins' names")]
#[rustfmt::skip]
pub enum Seg { S1, S2, S3, S4, S5, S6, S7, S8, S9, S10, S11, S12, S13, S14, S15, S16 }

impl Seg {
    /// SEG1 to SEG16.
    #[rustfmt::skip]
    pub const ALL: [Self; 16] = {
        use Seg::*;
        [S1, S2, S3, S4, S5, S6, S7, S8, S9, S10, S11, S12, S13, S14, S15, S16]
    };
}

/// The LED between one GRID pin and one SEG pin.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
// The RAM bit's number plus one, so that wiring tables spend one byte on an `Option<Led>`.
pub struct Led(NonZeroU8);

impl Led {
    /// The LED with its cathode on `grid` and its anode on `seg`.
    pub const fn new(grid: Grid, seg: Seg) -> Self {
        Self(NonZeroU8::MIN.saturating_add(grid as u8 * 16 + seg as u8))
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

    /// The LED `bits` further on in the RAM.
    pub(crate) const fn moved(self, bits: u8) -> Self {
        Self(self.0.saturating_add(bits))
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

/// Which LEDs are lit: a picture to draw into and then [`show`](crate::Driver::show).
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

    /// Lights an LED or puts it out.
    pub const fn set(&mut self, led: Led, lit: bool) {
        let byte = &mut self.0[led.bit() / 8];
        let mask = 1 << (led.bit() % 8);
        *byte = if lit { *byte | mask } else { *byte & !mask };
    }

    /// Whether an LED is lit.
    pub const fn get(&self, led: Led) -> bool {
        self.0[led.bit() / 8] & (1 << (led.bit() % 8)) != 0
    }
}
