//! Replays a logic analyser's capture through the simulated chip.

mod error;
mod header;
mod samples;
mod words;

use std::io::Read;
use std::vec::Vec;

pub use error::CaptureError;

use super::chip::{Model, Registers, Serial, Transfer};
use crate::{Brightness, Frame};
use samples::{Levels, Samples};

/// An iterator over the transfers in a VCD capture, as a chip would have taken them.
///
/// It streams, so memory does not grow with the capture. The iterator ends after an error.
///
/// The capture may begin at any time, so start-up rules are not judged. Nor is timing that its
/// resolution cannot show: an interval is blamed only if it is too short even with one more
/// sample added. The sample rate is the one that the file states, as sigrok's do, or else the
/// coarsest that its edges so far allow.
///
/// ```
/// use tm16xx_driver::sim::{Model, Replay, Sim};
/// use tm16xx_driver::{Driver, chip::Tm1638};
///
/// # let sim = Sim::new(Model::TM1638);
/// # Driver::new(Tm1638, sim.bus()).refresh()?;
/// # let mut vcd = Vec::new();
/// # sim.write_vcd(&mut vcd)?;
/// # let file = &vcd[..];
/// let mut replay = Replay::new(Model::TM1638, file)?;
/// for transfer in &mut replay {
///     assert_eq!(transfer?.violations(), []);
/// }
/// assert_eq!(replay.ram(), [Some(0); 16]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Replay<R> {
    samples: Samples<R>,
    serial: Serial,
    levels: Levels,
    now: u64,
    /// Since when STB has been low, in a transfer whose start the capture does not show.
    unseen_since: Option<u64>,
    ended: bool,
}

impl<R: Read> Replay<R> {
    /// Reads the header and finds the channels named STB, CLK and DIO, in any letter case.
    /// Failing that, it takes the usual other names, such as CS, SCK and DATA.
    pub fn new(model: Model, vcd: R) -> Result<Self, CaptureError> {
        Samples::new(vcd, None).map(|samples| Self::of(model, samples))
    }

    /// As [`new`](Self::new), with the names of the STB, CLK and DIO channels given.
    pub fn with_channels(model: Model, vcd: R, names: [&str; 3]) -> Result<Self, CaptureError> {
        Samples::new(vcd, Some(names)).map(|samples| Self::of(model, samples))
    }

    fn of(model: Model, samples: Samples<R>) -> Self {
        let serial = Serial::new(Registers::running(model));
        Self { samples, serial, levels: [None; 3], now: 0, unseen_since: None, ended: false }
    }

    /// Takes the chip to be just powered, so that start-up rules are judged too.
    #[must_use]
    pub fn at_power_on(mut self) -> Self {
        self.serial.registers = Registers::at_power_on(self.serial.registers.model);
        self
    }

    /// The display RAM after the transfers so far. `None` is a byte that they did not write.
    pub fn ram(&self) -> Vec<Option<u8>> {
        self.serial.registers.known_ram().collect()
    }

    /// The LEDs that are lit after the transfers so far.
    pub fn lit(&self) -> Frame {
        self.serial.registers.lit()
    }

    /// The brightness, or `None` if the display is off. Until a capture from the middle of a run
    /// shows otherwise, the display is taken to be on at full brightness.
    pub fn brightness(&self) -> Option<Brightness> {
        self.serial.registers.brightness()
    }

    /// How much longer than it looks an interval may have been, as far as the capture has been
    /// read. `None` if the file has no timescale; no timing is then judged.
    pub fn resolution_ns(&self) -> Option<u64> {
        self.samples.resolution_ns()
    }

    /// Edges within one sample are taken in the order in which a working host makes them.
    fn apply(&mut self, levels: Levels) -> Option<Transfer> {
        let [was_stb, was_clk, was_dio] = core::mem::replace(&mut self.levels, levels);
        let ([stb, clk, dio], now) = (levels, self.now);

        match (was_stb, stb) {
            (Some(true), Some(false)) => self.serial.stb_falls(now),
            (None, Some(false)) => self.unseen_since = Some(now),
            _ => {}
        }
        if (was_clk, clk) == (Some(true), Some(false)) {
            self.serial.clk_falls(now);
        }
        if was_dio.zip(dio).is_some_and(|(was, is)| was != is) {
            self.serial.dio_changes(dio == Some(true), now);
        }
        let bit_is_lost = match (was_clk, clk, dio) {
            (Some(false), Some(true), Some(dio)) => {
                self.serial.clk_rises(dio, now);
                false
            }
            (Some(false), Some(true), None) | (_, None, _) => true,
            _ => false,
        };
        match (was_stb, stb) {
            (Some(false), Some(true)) => self.serial.stb_rises(now).or_else(|| self.cut_off()),
            (_, None) => self.cut_off(),
            _ if bit_is_lost && self.serial.open.is_some() => self.cut_off(),
            _ => None,
        }
    }

    /// Ends a transfer of which the capture does not show the whole.
    fn cut_off(&mut self) -> Option<Transfer> {
        let unseen = self.unseen_since.take().map(|start_ns| Transfer {
            start_ns,
            end_ns: self.now,
            ..Transfer::default()
        });
        self.serial
            .close(self.now)
            .or(unseen)
            .map(|transfer| Transfer { partial: true, ..transfer })
    }

    fn without_doubtful_timing(&self, mut transfer: Transfer) -> Transfer {
        let resolution_ns = self.resolution_ns().unwrap_or(u64::MAX);
        transfer.violations.retain(|violation| {
            let is_timing = violation.rule.is_timing();
            !is_timing || violation.measured.saturating_add(resolution_ns) <= violation.limit
        });
        transfer
    }
}

impl<R: Read> Iterator for Replay<R> {
    type Item = Result<Transfer, CaptureError>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.ended {
            let change = self.samples.next_change();
            self.ended = !matches!(change, Ok(Some(_)));
            let transfer = match change {
                Ok(Some((now, levels))) => {
                    self.now = now;
                    self.apply(levels)
                }
                Ok(None) => self.cut_off(),
                Err(error) => return Some(Err(error)),
            };
            if let Some(transfer) = transfer {
                return Some(Ok(self.without_doubtful_timing(transfer)));
            }
        }
        None
    }
}
