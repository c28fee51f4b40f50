//! Which LEDs a chip can light, and how much RAM it has.

use super::Protocol;
use crate::{Frame, Grid, Led, Seg};

/// The GRID and SEG pins that a chip has in one display mode, the size of its RAM, and its
/// protocol.
///
/// ```
/// use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
/// use tm16xx_driver::{Grid, Led, Seg};
///
/// let map = Tt1628::new(Mode::Grids7).address_map();
/// assert!(map.contains(Led::new(Grid::G7, Seg::S10)));
/// assert!(!map.contains(Led::new(Grid::G7, Seg::S12)));
/// assert_eq!(map.leds().count(), 70);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct AddressMap {
    /// A whole word, so that the map is aligned; else a Cortex-M0 links `memcpy` to copy it.
    segs: u32,
    last_grid: Grid,
    last_grid_in_ram: Grid,
    mode: Option<u8>,
    protocol: Protocol,
    scans_only_once_on: bool,
}

impl AddressMap {
    /// A three-wire chip with GRID1 to `last_grid`, and two bytes of RAM for each. Bit *n* − 1
    /// of `segs` is set if it has SEG *n*.
    pub const fn new(last_grid: Grid, segs: u16) -> Self {
        Self {
            segs: segs as u32,
            last_grid,
            last_grid_in_ram: last_grid,
            mode: None,
            protocol: Protocol::ThreeWire,
            scans_only_once_on: false,
        }
    }

    /// Makes this a chip that speaks another protocol.
    ///
    /// A two-wire chip has one byte of RAM for each GRID, which is SEG1–8 of that GRID in a
    /// [`Frame`]. If `segs` goes beyond SEG8, the chip has sixteen grids, and
    /// SEG9–16 of GRID1–8 stand for its GRID9–16.
    #[must_use]
    pub const fn with_protocol(mut self, protocol: Protocol) -> Self {
        self.protocol = protocol;
        self
    }

    /// What the chip speaks.
    pub const fn protocol(self) -> Protocol {
        self.protocol
    }

    /// Makes this one mode of several, selected by the display mode command `0x00 + mode`.
    /// The RAM goes on to `last_grid_in_ram`, even if this mode does not scan that far.
    #[must_use]
    pub const fn in_mode(mut self, mode: u8, last_grid_in_ram: Grid) -> Self {
        self.mode = Some(mode);
        if last_grid_in_ram as u8 > self.last_grid as u8 {
            self.last_grid_in_ram = last_grid_in_ram;
        }
        self
    }

    /// Makes this a chip that scans no keys after a mode command until its display has been on. A
    /// driver that is off then switches it on for a moment, with a blank RAM.
    #[must_use]
    pub const fn scanning_only_once_on(mut self) -> Self {
        self.scans_only_once_on = true;
        self
    }

    pub(crate) const fn scans_only_once_on(self) -> bool {
        self.scans_only_once_on
    }

    /// The number of bytes of display RAM.
    pub const fn ram_len(self) -> u8 {
        let grids = self.last_grid_in_ram as u8 + 1;
        if self.protocol.is_three_wire() {
            2 * grids
        } else if self.segs > 0xFF {
            8 + grids
        } else {
            grids
        }
    }

    /// Whether the chip has both of the LED's pins.
    pub const fn contains(self, led: Led) -> bool {
        self.has_grid_of(led) && self.segs >> (led.bit() % 16) & 1 != 0
    }

    /// Every LED that the chip can light, GRID by GRID.
    pub fn leds(self) -> impl Iterator<Item = Led> + Clone {
        let on_grid = |&grid| Seg::ALL.iter().map(move |&seg| Led::new(grid, seg));
        Grid::ALL.iter().flat_map(on_grid).filter(move |&led| self.contains(led))
    }

    pub(crate) const fn has_grid_of(self, led: Led) -> bool {
        led.bit() / 16 < self.grids()
    }

    pub(crate) const fn mode(self) -> Option<u8> {
        self.mode
    }

    /// The same chip after the display mode command `mode`. A map has the pins of one mode alone,
    /// so for another this goes by the family's rule that mode *n* scans 4 + *n* grids, and takes
    /// every SEG pin to exist.
    pub(crate) fn switched_to(self, mode: u8) -> Self {
        if self.mode == Some(mode) {
            return self;
        }
        let last_grid = Grid::ALL.get(3 + usize::from(mode)).copied().unwrap_or(Grid::G8);
        Self {
            segs: u16::MAX.into(),
            last_grid: last_grid.min(self.last_grid_in_ram),
            mode: Some(mode),
            ..self
        }
    }

    /// Which byte of a frame the chip keeps at `address`.
    pub(crate) const fn frame_index(self, address: usize) -> usize {
        let index =
            if self.protocol.is_three_wire() { address } else { address % 8 * 2 + address / 8 };
        index % Frame::BYTES
    }

    pub(crate) const fn grids(self) -> usize {
        self.last_grid as usize + 1
    }

    /// The bits that have pins behind them in byte `index` of a frame.
    pub(crate) const fn pins_in_byte(self, index: usize) -> u8 {
        if index / 2 < self.grids() { self.segs.to_le_bytes()[index % 2] } else { 0 }
    }
}
