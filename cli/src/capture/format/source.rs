//! What every file format provides.

use std::ops::ControlFlow;

use anyhow::Result;
use tm16xx_driver::sim::{Channels, Sample, TimeBase};

/// What to do with a value that is not a logic level.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Levels {
    /// It is an error, since the channel is part of the bus.
    Strict,
    /// It is an unknown level, since the channel may be an analogue one.
    Lenient,
}

/// Takes each sample, and may stop the reading.
pub type Sink<'a> = &'a mut dyn FnMut(Sample) -> ControlFlow<()>;

pub trait Source {
    fn channels(&self) -> &Channels;

    fn time_base(&self) -> TimeBase;

    /// What is added to the file's own times so that none is below zero.
    fn offset_ns(&self) -> u64 {
        0
    }

    /// Reads the file from its start, and gives `sink` a sample whenever one of `channels` changes.
    /// They are the sample's bits, in order, so there are at most 64.
    fn read(&mut self, channels: &[usize], levels: Levels, sink: Sink) -> Result<()>;
}
