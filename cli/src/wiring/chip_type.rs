//! A chip as Rust code names it, chosen at run time.

use tm16xx_driver::chip::{AddressMap, Chip, KeyScan};
use tm16xx_driver::transport::ReadTransport;
use tm16xx_driver::{Driver, Error, Frame, Keys};

use super::leds::Leds;

type Bus<'a> = &'a mut dyn ReadTransport<Error = anyhow::Error>;
type Poll = fn(Bus<'_>, &Frame) -> Result<Keys, Error<anyhow::Error>>;

#[derive(Clone, Debug)]
pub struct ChipType {
    /// Its name in the library's `chip` module.
    pub name: &'static str,
    /// From the fewest grids to the most. A chip without display modes has one entry.
    pub modes: Vec<Mode>,
    pub keys: Keys,
}

/// A chip in one display mode.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    /// The variant of the chip's `Mode` and its number, if it has modes.
    pub variant: Option<(&'static str, u8)>,
    pub map: AddressMap,
    /// Has the library's driver send a whole frame, and read the keys if there are any.
    pub poll: Poll,
}

impl Mode {
    pub fn leds(&self) -> Leds {
        self.map.leds().collect()
    }

    pub fn grids(&self) -> usize {
        self.map.leds().last().map_or(0, |led| led.grid() as usize + 1)
    }
}

pub fn show(chip: impl Chip, bus: Bus<'_>, frame: &Frame) -> Result<Keys, Error<anyhow::Error>> {
    Driver::new(chip, bus).show(frame)?;
    Ok(Keys::empty())
}

pub fn show_and_read(
    chip: impl KeyScan,
    bus: Bus<'_>,
    frame: &Frame,
) -> Result<Keys, Error<anyhow::Error>> {
    let mut driver = Driver::new(chip, bus);
    driver.show(frame)?;
    driver.read_keys()
}
