//! A chip of the library, chosen at run time.

use anyhow::Context;
use tm16xx_driver::chip::AddressMap;
use tm16xx_driver::chip::catalogue::{self, Entry};
use tm16xx_driver::sim::Model;
use tm16xx_driver::{Frame, Keys};

use super::Reply;

#[derive(Clone, Debug)]
pub struct ChipType {
    /// From the fewest grids to the most. A chip without display modes has one entry.
    pub modes: Vec<Mode>,
    pub keys: Keys,
}

impl ChipType {
    pub fn of(model: Model) -> anyhow::Result<Self> {
        let chip = Entry::of(model)
            .with_context(|| format!("the library has no type for the {}", model.name()))?;
        let modes = chip.modes.iter().map(|&entry| Mode { model, chip, entry }).collect();
        Ok(Self { modes, keys: chip.keys() })
    }
}

/// A chip in one display mode.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    pub model: Model,
    pub chip: Entry,
    pub entry: catalogue::Mode,
}

impl Mode {
    pub fn map(&self) -> AddressMap {
        self.entry.map
    }

    /// The same chip in the mode that has this number in its command.
    pub fn with_number(self, number: u8) -> Option<Self> {
        let entry = *self.chip.modes.iter().find(|mode| mode.number() == Some(number))?;
        Some(Self { entry, ..self })
    }

    /// Every LED that the chip can light.
    pub fn leds(&self) -> Frame {
        self.map().leds().collect()
    }

    /// The keys that the datasheet finds in a reply, of which a host may read only the start.
    pub fn keys_in(&self, reply: Reply) -> Keys {
        let mut bytes = reply.bytes().to_vec();
        bytes.resize(self.chip.reply_len(), 0);
        self.chip.key_scan.map_or(Keys::empty(), |table| (table.decode)(&bytes))
    }

    pub fn grids(&self) -> usize {
        self.map().leds().last().map_or(0, |led| led.grid() as usize + 1)
    }
}
