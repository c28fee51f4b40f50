//! Every three-wire chip of the catalogue, and both drivers for it behind one trait.

use std::ops::RangeInclusive;
use std::pin::Pin;
use std::sync::LazyLock;

use tm16xx_driver::chip::KeyScan;
use tm16xx_driver::chip::catalogue::{AnyChip, Entry};
use tm16xx_driver::sim::{Framing, Line, Model};
use tm16xx_driver::{Brightness, Driver, Error, Frame, Grid, Keys, asynch, with_any_chip};

use super::link::Link;

#[derive(Clone, Debug)]
pub enum Call {
    Show(Frame),
    SetBrightness(u8),
    SetEnabled(bool),
    Refresh,
    Write(u8, Vec<u8>),
    WriteFixed(u8, u8),
    /// By its index in [`Part::layouts`].
    SetMode(usize),
    ReadKeys,
}

/// Writes give no keys.
pub type Outcome = Result<Keys, Error<Line>>;

pub trait AnyDriver {
    fn start<'a>(&'a mut self, call: &'a Call) -> Pin<Box<dyn Future<Output = Outcome> + 'a>>;
    /// Its frame, brightness level and whether it is on.
    fn state(&self) -> (Frame, u8, bool);
}

/// The mode's number, the grids, and the mask of SEG pins.
pub type Layout = (Option<u8>, usize, u16);

/// The K lines, the KS lines and the bytes in a reply.
pub type Scan = (RangeInclusive<u8>, RangeInclusive<u8>, usize);

/// A chip's figures as the library has them. A test below holds them to the datasheets.
pub struct Part {
    pub model: Model,
    pub ram_len: usize,
    pub layouts: Vec<Layout>,
    pub scan: Option<Scan>,
    entry: Entry,
}

/// One of each: a compatible chip is the same type under another name.
pub static PARTS: LazyLock<Vec<Part>> = LazyLock::new(|| {
    let mut models: Vec<_> =
        Model::ALL.iter().copied().filter(|model| model.framing() == Framing::ThreeWire).collect();
    // Among a chip's names, the tests know it by the TT one, or else by the TM one.
    models.sort_by_key(|model| ["TT", "TM"].map(|maker| !model.name().starts_with(maker)));
    let mut parts: Vec<Part> = Vec::new();
    for part in models.into_iter().map(Part::new) {
        if !parts.iter().any(|known| known.figures() == part.figures()) {
            parts.push(part);
        }
    }
    parts
});

impl Part {
    fn new(model: Model) -> Self {
        let entry = Entry::of(model).unwrap();
        let layouts = entry.modes.iter().map(|mode| {
            let grids = mode.map.leds().last().unwrap().grid() as usize + 1;
            let on_grid_1 = mode.map.leds().filter(|led| led.grid() == Grid::G1);
            (mode.number(), grids, on_grid_1.map(|led| 1 << led.seg() as u8).sum())
        });
        let scan = entry.key_scan.map(|table| {
            // Each KS line is a nibble, with K0 in its lowest bit.
            let first = table.keys.bits().trailing_zeros() as u8;
            let last = table.keys.bits().ilog2() as u8;
            (first % 4..=last % 4, first / 4 + 1..=last / 4 + 1, table.reply_len)
        });
        let ram_len = entry.modes[0].map.ram_len().into();
        Self { model, ram_len, layouts: layouts.collect(), scan, entry }
    }

    fn figures(&self) -> (usize, &[Layout], Option<Scan>) {
        (self.ram_len, &self.layouts, self.scan.clone())
    }

    pub fn keys(&self) -> Keys {
        let names = self.scan.iter().flat_map(|(k_lines, ks_lines, _)| {
            k_lines.clone().flat_map(|k| ks_lines.clone().map(move |ks| format!("K{k}_KS{ks}")))
        });
        names.map(|name| Keys::from_name(&name).unwrap()).collect()
    }

    pub fn driver(&self, layout: usize, link: Link, is_async: bool) -> Box<dyn AnyDriver> {
        with_any_chip!(self.entry, self.entry.modes[layout], |chip| if is_async {
            Box::new(asynch::Driver::new(chip, link))
        } else {
            Box::new(Driver::new(chip, link))
        })
    }
}

macro_rules! any_driver {
    ($($driver:ident)::+ $(, $await:tt)?) => {
        impl<const N: usize> AnyDriver for $($driver)::+<AnyChip<N>, Link>
        where
            AnyChip<N>: KeyScan,
        {
            fn start<'a>(&'a mut self, call: &'a Call) -> Pin<Box<dyn Future<Output = Outcome> + 'a>> {
                Box::pin(async move {
                    match call {
                        Call::Show(frame) => self.show(frame)$(.$await)??,
                        Call::SetBrightness(level) => self.set_brightness(Brightness::new(*level).unwrap())$(.$await)??,
                        Call::SetEnabled(on) => self.set_enabled(*on)$(.$await)??,
                        Call::Refresh => self.refresh()$(.$await)??,
                        Call::Write(address, bytes) => self.write(*address, bytes)$(.$await)??,
                        Call::WriteFixed(address, byte) => self.write_fixed(*address, *byte)$(.$await)??,
                        Call::SetMode(index) => self.set_mode(self.chip().entry.modes[*index])$(.$await)??,
                        Call::ReadKeys => return self.read_keys()$(.$await)?,
                    }
                    Ok(Keys::empty())
                })
            }

            fn state(&self) -> (Frame, u8, bool) {
                (*self.frame(), self.brightness().level(), self.is_enabled())
            }
        }
    };
}

any_driver!(Driver);
any_driver!(asynch::Driver, await);

#[test]
#[rustfmt::skip]
fn the_chips_have_their_datasheets_figures() {
    let check = |model, ram_len, layouts: &[Layout], scan| {
        assert_eq!(Part::new(model).figures(), (ram_len, layouts, scan), "{}", model.name());
    };
    check(Model::TT1629BX, 16, &[(None, 8, 0x3FFF)], Some((0..=1, 1..=8, 4)));
    check(Model::TT1629A, 16, &[(None, 8, 0xFFFF)], None);
    check(Model::TT1628, 14, &[(Some(0), 4, 0x3BFF), (Some(1), 5, 0x1BFF), (Some(2), 6, 0x0BFF), (Some(3), 7, 0x03FF)], Some((1..=2, 1..=10, 5)));
    check(Model::TM1638, 16, &[(None, 8, 0x03FF)], Some((1..=3, 1..=8, 4)));
    check(Model::TM1639, 16, &[(None, 8, 0x0F0F)], Some((0..=1, 1..=4, 2)));
    check(Model::TM1629C, 16, &[(None, 8, 0x7FFF)], Some((0..=0, 1..=8, 4)));
    check(Model::TM1629, 16, &[(None, 8, 0xFFFF)], Some((0..=3, 1..=8, 4)));
    check(Model::TM1620, 12, &[(Some(0), 4, 0x30FF), (Some(1), 5, 0x10FF), (Some(2), 6, 0x00FF)], None);
    check(Model::TM1618, 14, &[(Some(0), 4, 0x381F), (Some(1), 5, 0x181F), (Some(2), 6, 0x081F), (Some(3), 7, 0x001F)], Some((2..=2, 1..=5, 3)));
    check(Model::TM1623, 14, &[(Some(0), 4, 0x3FFF), (Some(1), 5, 0x1FFF), (Some(2), 6, 0x0FFF), (Some(3), 7, 0x07FF)], Some((1..=3, 1..=10, 5)));
    check(Model::TM1624, 14, &[(Some(0), 4, 0x3FFF), (Some(1), 5, 0x1FFF), (Some(2), 6, 0x0FFF), (Some(3), 7, 0x07FF)], None);
    check(Model::FD620, 10, &[(Some(0), 4, 0x207F), (Some(1), 5, 0x007F)], Some((1..=1, 1..=7, 4)));
    check(Model::TM1616, 14, &[(Some(0), 4, 0x007F)], None);
    check(Model::TM1630, 10, &[(Some(0), 4, 0x20FE), (Some(3), 5, 0x00FE)], Some((2..=2, 2..=8, 4)));
    check(Model::TM1620B, 14, &[(Some(0), 4, 0x383F), (Some(1), 5, 0x183F), (Some(2), 6, 0x083F), (Some(3), 7, 0x003F)], Some((2..=2, 1..=6, 3)));
    check(Model::PT6961, 14, &[(Some(2), 6, 0x0FFF), (Some(3), 7, 0x07FF)], Some((1..=3, 1..=10, 5)));
}
