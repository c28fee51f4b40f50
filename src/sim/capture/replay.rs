//! Replays a VCD file through the simulated chip.

use std::io::Read;
use std::panic::AssertUnwindSafe;
use std::string::String;
use std::vec::Vec;

use super::{CaptureError, Decoder, Vcd};
use crate::sim::{Framing, Line, Model, Transfer};
use crate::{Brightness, Frame};

/// An iterator over the transfers in a VCD capture, as a chip would have taken them.
///
/// It streams, so memory does not grow with the capture. The iterator ends after an error.
///
/// The capture may begin at any time, so start-up rules are not checked. Nor is timing that its
/// resolution cannot show: an interval is reported only if it is too short even with one more
/// sample added. The sample rate is the one that the file states, as sigrok's do, or else the
/// coarsest that its edges so far allow.
///
/// A transfer whose bytes may be wrong has a [`Damage`](crate::sim::Damage).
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
#[doc(alias = "decode", alias = "capture")]
pub struct Replay<R> {
    vcd: Vcd<R>,
    decoder: Decoder,
    /// An error that waits until the transfer that it cut short has been handed out.
    /// It never changes once stored, so a panic cannot leave it half-updated.
    error: AssertUnwindSafe<Option<CaptureError>>,
}

impl<R: Read> Replay<R> {
    /// Reads the header and finds the channels named STB, CLK and DIO, in any letter case.
    /// Failing that, it takes the usual other names, such as CS, SCK and DATA. If the data is on
    /// MOSI and there is a MISO, the chip's replies are read from that. A two-wire chip needs only
    /// CLK and DIO.
    pub fn new(model: Model, vcd: R) -> Result<Self, CaptureError> {
        Self::open(model, vcd, None)
    }

    /// As [`new`](Self::new), with the names of the STB, CLK and DIO channels given. For a
    /// two-wire chip the first name is ignored.
    pub fn with_channels(model: Model, vcd: R, names: [&str; 3]) -> Result<Self, CaptureError> {
        Self::open(model, vcd, Some(names))
    }

    fn open(model: Model, input: R, names: Option<[&str; 3]>) -> Result<Self, CaptureError> {
        let mut vcd = Vcd::new(input)?;
        let channels = vcd.channels();
        let has_stb = model.framing() == Framing::ThreeWire;
        let mut found = Vec::new();
        for line in Line::ALL.into_iter().filter(|&line| has_stb || line != Line::Stb) {
            let channel = match names {
                Some(names) => channels.named(names[line as usize]),
                None => channels.usual(line),
            };
            let missing = || CaptureError::Channel { wanted: line, found: channels.names() };
            found.push(channel.filter(|channel| !found.contains(channel)).ok_or_else(missing)?);
        }
        if let [stb, clk, dio] = found[..] {
            let miso = channels.miso_for(dio).filter(|miso| !found.contains(miso));
            found = [clk, dio, stb].into_iter().chain(miso).collect();
        }
        vcd.select(&found);
        Ok(Self {
            decoder: Decoder::new(model, vcd.time_base()),
            vcd,
            error: AssertUnwindSafe(None),
        })
    }

    /// Takes the chip to be just powered, so that start-up rules are checked too.
    #[must_use]
    pub fn at_power_on(self) -> Self {
        Self { decoder: self.decoder.at_power_on(), ..self }
    }

    /// The display RAM after the transfers so far. `None` is a byte that they did not write, or
    /// that a damaged transfer may have changed since.
    pub fn ram(&self) -> Vec<Option<u8>> {
        self.decoder.ram()
    }

    /// [`ram`](Self::ram) as a table, with a row for each GRID and a column for each SEG.
    pub fn ram_table(&self) -> String {
        self.decoder.ram_table()
    }

    /// The LEDs that are lit after the transfers so far.
    pub fn lit(&self) -> Frame {
        self.decoder.lit()
    }

    /// The brightness, or `None` if the display is off. Until a capture from the middle of a run
    /// shows otherwise, the display is taken to be on at full brightness.
    pub fn brightness(&self) -> Option<Brightness> {
        self.decoder.brightness()
    }

    /// How much longer than it looks an interval may have been, as far as the capture has been
    /// read. `None` if the file has no timescale; no timing is then checked.
    pub fn resolution_ns(&self) -> Option<u64> {
        self.decoder.resolution_ns()
    }
}

impl<R: Read> Iterator for Replay<R> {
    type Item = Result<Transfer, CaptureError>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Some(sample) = self.vcd.next() {
            match sample.map(|sample| self.decoder.feed(sample)) {
                Ok(None) => {}
                Ok(Some(transfer)) => return Some(Ok(transfer)),
                Err(error) if self.vcd.is_cut_short() => *self.error = Some(error),
                Err(error) => {
                    self.decoder.finish();
                    return Some(Err(error));
                }
            }
        }
        self.decoder.finish().map(Ok).or_else(|| self.error.take().map(Err))
    }
}
