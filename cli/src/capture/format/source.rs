//! What every file format provides.

use std::ops::ControlFlow;

use anyhow::Result;
use tm16xx_driver::sim::{Channels, Sample, TimeBase};

/// What to do with a value that cannot be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BadValue {
    /// Report an error. This is for channels that are part of the bus.
    Fail,
    /// Treat it as an unknown level. This is for channels that may hold anything.
    Skip,
}

/// Takes the levels of the digital channels and the volts of the analogue ones, which are NaN
/// where they are unknown. It may stop the reading.
pub type Sink<'a> = &'a mut dyn FnMut(Sample, &[f32]) -> ControlFlow<()>;

/// Reads from the start, and calls the sink at least whenever one of the given channels changes,
/// and at the end. The channels are the sample's bits, in order, so there are at most 64.
pub type Reader = Box<dyn Fn(&[usize], BadValue, Sink) -> Result<()> + Sync>;

/// Channels that are stored together: a text file, or one stream of a session.
pub struct Source {
    pub channels: Channels,
    /// The channels that hold volts.
    pub analogue: Vec<usize>,
    pub time_base: TimeBase,
    /// What is added to the file's own times so that none is below zero.
    pub offset_ns: u64,
    /// The date or the time of day from which the times count, if the file has one.
    pub epoch_ns: i64,
    /// What had to be assumed about the file, as a sentence.
    pub assumption: Option<&'static str>,
    pub read: Reader,
}

impl Source {
    /// Digital channels whose times start at zero.
    pub fn new(channels: Channels, time_base: TimeBase, read: Reader) -> Self {
        let analogue = Vec::new();
        Self { channels, analogue, time_base, offset_ns: 0, epoch_ns: 0, assumption: None, read }
    }
}
