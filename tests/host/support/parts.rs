//! Every chip with its datasheet's figures, and both drivers for it behind one trait.

use std::ops::RangeInclusive;
use std::pin::Pin;

use tm16xx_driver::chip::*;
use tm16xx_driver::sim::{Line, Model};
use tm16xx_driver::{Brightness, Driver, Error, Frame, Keys, asynch};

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

pub struct Part {
    pub model: Model,
    pub ram_len: usize,
    pub layouts: &'static [Layout],
    /// The K lines, the KS lines and the bytes in a reply.
    pub scan: Option<(RangeInclusive<u8>, RangeInclusive<u8>, usize)>,
    pub driver: fn(layout: usize, Link, is_async: bool) -> Box<dyn AnyDriver>,
}

impl Part {
    pub fn keys(&self) -> Keys {
        let names = self.scan.iter().flat_map(|(k_lines, ks_lines, _)| {
            k_lines.clone().flat_map(|k| ks_lines.clone().map(move |ks| format!("K{k}_KS{ks}")))
        });
        names.map(|name| Keys::from_name(&name).unwrap()).collect()
    }
}

/// The first expression if the brackets hold anything, and otherwise the second.
macro_rules! either {
    ([] $present:expr, $absent:expr) => {
        $absent
    };
    ([$($any:tt)+] $present:expr, $absent:expr) => {
        $present
    };
}

macro_rules! any_driver {
    ($driver:ty, $modes:tt, $scan:tt $(, $await:tt)?) => {
        impl AnyDriver for $driver {
            fn start<'a>(&'a mut self, call: &'a Call) -> Pin<Box<dyn Future<Output = Outcome> + 'a>> {
                Box::pin(async move {
                    match call {
                        Call::Show(frame) => self.show(frame)$(.$await)??,
                        Call::SetBrightness(level) => self.set_brightness(Brightness::new(*level).unwrap())$(.$await)??,
                        Call::SetEnabled(on) => self.set_enabled(*on)$(.$await)??,
                        Call::Refresh => self.refresh()$(.$await)??,
                        Call::Write(address, bytes) => self.write(*address, bytes)$(.$await)??,
                        Call::WriteFixed(address, byte) => self.write_fixed(*address, *byte)$(.$await)??,
                        Call::SetMode(_index) => either!($modes self.set_mode($modes[*_index])$(.$await)??, panic!()),
                        Call::ReadKeys => either!($scan return self.read_keys()$(.$await)?, panic!()),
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

macro_rules! parts {
    ($($chip:ident $model:ident $ram_len:literal $modes:tt $layouts:tt $scan:tt;)+) => {
        $(
            any_driver!(Driver<$chip, Link>, $modes, $scan);
            any_driver!(asynch::Driver<$chip, Link>, $modes, $scan, await);
        )+

        pub static PARTS: &[Part] = &[$(Part {
            model: Model::$model,
            ram_len: $ram_len,
            layouts: &$layouts,
            scan: either!($scan { let [scan] = $scan; Some(scan) }, None),
            driver: |_layout, link, is_async| {
                let chip = either!($modes $chip::new($modes[_layout]), $chip);
                if is_async { Box::new(asynch::Driver::new(chip, link)) } else { Box::new(Driver::new(chip, link)) }
            },
        }),+];
    };
}

parts! {
    Tt1629bx TT1629BX 16 [] [(None, 8, 0x3FFF)] [(0..=1, 1..=8, 4)];
    Tt1629a TT1629A 16 [] [(None, 8, 0xFFFF)] [];
    Tt1628 TT1628 14
        [tt1628::Mode::Grids4, tt1628::Mode::Grids5, tt1628::Mode::Grids6, tt1628::Mode::Grids7]
        [(Some(0), 4, 0x3BFF), (Some(1), 5, 0x1BFF), (Some(2), 6, 0x0BFF), (Some(3), 7, 0x03FF)]
        [(1..=2, 1..=10, 5)];
    Tm1638 TM1638 16 [] [(None, 8, 0x03FF)] [(1..=3, 1..=8, 4)];
    Tm1639 TM1639 16 [] [(None, 8, 0x0F0F)] [(0..=1, 1..=4, 2)];
    Tm1629c TM1629C 16 [] [(None, 8, 0x7FFF)] [(0..=0, 1..=8, 4)];
    Tm1629 TM1629 16 [] [(None, 8, 0xFFFF)] [(0..=3, 1..=8, 4)];
    Tm1620 TM1620 12
        [tm1620::Mode::Grids4, tm1620::Mode::Grids5, tm1620::Mode::Grids6]
        [(Some(0), 4, 0x30FF), (Some(1), 5, 0x10FF), (Some(2), 6, 0x00FF)]
        [];
    Tm1618 TM1618 14
        [tm1618::Mode::Grids4, tm1618::Mode::Grids5, tm1618::Mode::Grids6, tm1618::Mode::Grids7]
        [(Some(0), 4, 0x381F), (Some(1), 5, 0x181F), (Some(2), 6, 0x081F), (Some(3), 7, 0x001F)]
        [(2..=2, 1..=5, 3)];
    Tm1623 TM1623 14
        [tm1623::Mode::Grids4, tm1623::Mode::Grids5, tm1623::Mode::Grids6, tm1623::Mode::Grids7]
        [(Some(0), 4, 0x3FFF), (Some(1), 5, 0x1FFF), (Some(2), 6, 0x0FFF), (Some(3), 7, 0x07FF)]
        [(1..=3, 1..=10, 5)];
    Tm1624 TM1624 14
        [tm1624::Mode::Grids4, tm1624::Mode::Grids5, tm1624::Mode::Grids6, tm1624::Mode::Grids7]
        [(Some(0), 4, 0x3FFF), (Some(1), 5, 0x1FFF), (Some(2), 6, 0x0FFF), (Some(3), 7, 0x07FF)]
        [];
    Fd620 FD620 10
        [fd620::Mode::Grids4, fd620::Mode::Grids5]
        [(Some(0), 4, 0x207F), (Some(1), 5, 0x007F)]
        [(1..=1, 1..=7, 4)];
    Tm1616 TM1616 14 [] [(Some(0), 4, 0x007F)] [];
    Tm1630 TM1630 10
        [tm1630::Mode::Grids4, tm1630::Mode::Grids5]
        [(Some(0), 4, 0x20FE), (Some(3), 5, 0x00FE)]
        [(2..=2, 2..=8, 4)];
    Tm1620b TM1620B 14
        [tm1620b::Mode::Grids4, tm1620b::Mode::Grids5, tm1620b::Mode::Grids6, tm1620b::Mode::Grids7]
        [(Some(0), 4, 0x383F), (Some(1), 5, 0x183F), (Some(2), 6, 0x083F), (Some(3), 7, 0x003F)]
        [(2..=2, 1..=6, 3)];
    Pt6961 PT6961 14
        [pt6961::Mode::Grids6, pt6961::Mode::Grids7]
        [(Some(2), 6, 0x0FFF), (Some(3), 7, 0x07FF)]
        [(1..=3, 1..=10, 5)];
}
