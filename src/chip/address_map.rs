//! Which LEDs a chip can light, and how much RAM it has.

use crate::{Grid, Led, Seg};

/// The GRID and SEG pins that a chip has in one display mode, and the size of its RAM.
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
    segs: u16,
    last_grid: Grid,
    last_grid_in_ram: Grid,
    mode: Option<u8>,
}

impl AddressMap {
    /// A chip with GRID1 to `last_grid`, and two bytes of RAM for each. Bit *n* − 1 of `segs`
    /// is set if it has SEG *n*.
    pub const fn new(last_grid: Grid, segs: u16) -> Self {
        Self { segs, last_grid, last_grid_in_ram: last_grid, mode: None }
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

    /// The number of bytes of display RAM.
    pub const fn ram_len(self) -> u8 {
        2 * (self.last_grid_in_ram as u8 + 1)
    }

    /// Whether the chip has both of the LED's pins.
    pub const fn contains(self, led: Led) -> bool {
        self.has_grid(led.grid()) && self.segs >> led.seg() as u8 & 1 != 0
    }

    /// Every LED that the chip can light, GRID by GRID.
    pub fn leds(self) -> impl Iterator<Item = Led> + Clone {
        let on_grid = |&grid| Seg::ALL.iter().map(move |&seg| Led::new(grid, seg));
        Grid::ALL.iter().flat_map(on_grid).filter(move |&led| self.contains(led))
    }

    pub(crate) const fn has_grid(self, grid: Grid) -> bool {
        grid as u8 <= self.last_grid as u8
    }

    pub(crate) const fn mode(self) -> Option<u8> {
        self.mode
    }

    /// The bits of the RAM byte at `address` that have pins behind them.
    pub(crate) const fn pins_at(self, address: usize) -> u8 {
        if address / 2 <= self.last_grid as usize {
            (self.segs >> (address % 2 * 8)) as u8
        } else {
            0
        }
    }
}
