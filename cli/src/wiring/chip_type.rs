//! A chip as Rust code names it, chosen at run time.

use anyhow::Context;
use tm16xx_driver::chip::AddressMap;
use tm16xx_driver::chip::catalogue::{self, Entry};
use tm16xx_driver::sim::Model;
use tm16xx_driver::transport::ReadTransport;
use tm16xx_driver::{Driver, Error, Frame, Keys, with_any_chip};

use super::leds::Leds;

#[derive(Clone, Debug)]
pub struct ChipType {
    /// Its name in the library's `chip` module.
    pub name: &'static str,
    /// From the fewest grids to the most. A chip without display modes has one entry.
    pub modes: Vec<Mode>,
    pub keys: Keys,
}

impl ChipType {
    pub fn of(model: Model) -> anyhow::Result<Self> {
        let entry = Entry::of(model)
            .with_context(|| format!("the library has no type for the {}", model.name()))?;
        let mode = |mode: &catalogue::Mode| Mode {
            variant: mode.variant.zip(mode.number()),
            map: mode.map,
            entry,
        };
        Ok(Self {
            name: entry.name,
            modes: entry.modes.iter().map(mode).collect(),
            keys: entry.keys(),
        })
    }
}

/// A chip in one display mode.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    /// The variant of the chip's `Mode` and its number, if it has modes.
    pub variant: Option<(&'static str, u8)>,
    pub map: AddressMap,
    entry: Entry,
}

impl Mode {
    pub fn leds(&self) -> Leds {
        self.map.leds().collect()
    }

    pub fn grids(&self) -> usize {
        self.map.leds().last().map_or(0, |led| led.grid() as usize + 1)
    }

    /// Has the library's driver send a whole frame, and read the keys if there are any.
    pub fn poll(
        &self,
        bus: &mut dyn ReadTransport<Error = anyhow::Error>,
        frame: &Frame,
    ) -> Result<Keys, Error<anyhow::Error>> {
        let mode = catalogue::Mode { variant: None, map: self.map };
        with_any_chip!(self.entry, mode, |chip| {
            let mut driver = Driver::new(chip, bus);
            driver.show(frame)?;
            if self.entry.key_scan.is_some() { driver.read_keys() } else { Ok(Keys::empty()) }
        })
    }
}
