//! What every file format provides.

use std::ops::ControlFlow;

use anyhow::Result;
use tm16xx_driver::sim::{Channels, Sample, TimeBase};

/// What to do with a value that cannot be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BadValue {
    /// It is an error, since the channel is part of the bus.
    Fail,
    /// It is an unknown level, since the channel may hold anything.
    Skip,
}

/// Takes the levels of the digital channels and the volts of the analogue ones, which are NaN
/// where they are unknown. It may stop the reading.
pub type Sink<'a> = &'a mut dyn FnMut(Sample, &[f32]) -> ControlFlow<()>;

pub trait Source {
    fn channels(&self) -> &Channels;

    fn is_analogue(&self, _channel: usize) -> bool {
        false
    }

    fn time_base(&self) -> TimeBase;

    /// What is added to the file's own times so that none is below zero.
    fn offset_ns(&self) -> u64 {
        0
    }

    /// What had to be assumed about the file, as a sentence.
    fn assumption(&self) -> Option<&'static str> {
        None
    }

    /// Reads the file from its start. It calls `sink` at least whenever one of `channels` changes,
    /// and where the file ends. They are the sample's bits, in order, so there are at most 64.
    fn read(&mut self, channels: &[usize], bad_value: BadValue, sink: Sink) -> Result<()>;
}
