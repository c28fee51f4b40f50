//! Opens a capture in any supported format, finds the bus in it, and streams its transfers.

mod analogue;
mod bus;
mod format;
mod input;
mod limited;
mod limits;
mod merge;
mod options;
mod pipe;
mod rate;
mod recording;
mod signals;
mod survey;
mod time_unit;
mod wires;

use std::ops::ControlFlow;

use anyhow::{Result, ensure};
use itertools::Itertools;
use tm16xx_driver::sim::{Decoder, Model, Sample, Transfer};

pub use analogue::{Threshold, parse_supply, parse_threshold};
pub use bus::Bus;
pub use input::Input;
pub use limits::SIZE_GIB;
pub use options::Options;
pub use pipe::spool;
pub use rate::parse as parse_rate;
pub use time_unit::TimeUnit;

use analogue::report;
use format::BadValue;
use recording::Recording;
use signals::Signals;

/// A capture whose channels have been worked out. It can be replayed any number of times.
pub struct Capture {
    signals: Signals,
    bus: Bus,
    /// The rate and the chip's supply, if the user gave them.
    rate: Option<f64>,
    supply: Option<f32>,
}

impl Capture {
    /// The inputs are the channels of one recording. Without a `model`, the protocol is worked out
    /// too.
    pub fn open(inputs: Vec<Input>, options: &Options, model: Option<Model>) -> Result<Self> {
        let mut signals = Signals::new(Recording::open(inputs, options)?, &options.thresholds)?;
        let bus = Bus::find(&mut signals, options, model.map(|model| model.framing()))?;
        Ok(Self { signals, bus, rate: options.rate, supply: options.supply })
    }

    pub fn bus(&self) -> &Bus {
        &self.bus
    }

    /// What has been added to the file's own times so that none is below zero.
    pub fn offset_ns(&self) -> u64 {
        self.signals.recording.offset_ns
    }

    /// Where the file ends, on the clock of its transfers. It is known after a replay.
    pub fn end_ns(&self) -> u64 {
        self.signals.end_ns
    }

    /// Sentences on what was assumed or measured in order to read the file, after a replay.
    pub fn notes(&self) -> Vec<String> {
        let parts = self.signals.recording.parts.iter();
        let assumptions =
            parts.filter_map(|part| part.source.assumption).unique().map(String::from);
        assumptions.chain(report::notes(&self.signals.comparators, self.supply)).collect()
    }

    /// Sentences on the analogue levels and edges that a chip may not read, after a replay.
    pub fn level_faults(&self) -> Vec<String> {
        report::faults(&self.signals.comparators, self.supply)
    }

    /// Whether the times are in a known unit. If not, they count samples or ticks.
    pub fn has_times(&self) -> bool {
        self.signals.recording.time_base.resolution_ns().is_some()
    }

    /// Whether the file or the user has stated the sample rate.
    pub fn has_rate(&self) -> bool {
        self.signals.recording.time_base.sample_rate().is_some()
    }

    /// A chip to replay this capture through.
    pub fn decoder(&self, model: Model) -> Decoder {
        Decoder::new(model, self.signals.recording.time_base)
    }

    /// Replays the capture through all of `chips`, and calls `each` after every transfer with what
    /// each chip made of it. `each` may remove chips from the list. If the file is damaged, the
    /// error comes after what could be read.
    pub fn replay(
        &mut self,
        chips: &mut Vec<Decoder>,
        mut each: impl FnMut(&[Transfer], &mut Vec<Decoder>) -> Result<()>,
    ) -> Result<()> {
        let mut transfers = Vec::new();
        let mut step = |sample: Option<Sample>| {
            transfers.clear();
            for chip in chips.iter_mut() {
                let transfer = match sample {
                    Some(sample) => chip.feed(sample),
                    None => chip.finish(),
                };
                transfers.extend(transfer);
            }
            let is_pin_setup = |it: &Transfer| it.is_ignored() && it.bytes().is_empty();
            transfers.retain(|transfer| !is_pin_setup(transfer));
            if transfers.len() == chips.len() { each(&transfers, chips) } else { Ok(()) }
        };

        let mut stopped = Ok(());
        let mut last_ns = None;
        let read = self.signals.read(&self.bus.channels(), BadValue::Fail, &mut |sample| {
            let interval = last_ns.replace(sample.time_ns).map(|last| sample.time_ns - last);
            stopped = check_rate(self.rate, interval).and_then(|()| step(Some(sample)));
            if stopped.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        stopped?;
        step(None)?;
        read
    }
}

/// Refuses a `--rate` that is too low for the edges in the capture, since it would hide violations.
fn check_rate(rate: Option<f64>, interval_ns: Option<u64>) -> Result<()> {
    if let (Some(hz), Some(ns @ 1..)) = (rate, interval_ns) {
        ensure!(ns as f64 * hz >= 0.5e9, "--rate is too low: the capture has edges {ns} ns apart");
    }
    Ok(())
}
