//! The channels of a recording as logic levels, whether its files have those or volts.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use tm16xx_driver::sim::Sample;

use super::analogue::{Comparator, Histogram, Threshold};
use super::format::BadValue;
use super::merge::{Changes, merge};
use super::recording::{Part, Recording};

pub struct Signals {
    pub recording: Recording,
    /// The thresholds that the user gave, by channel.
    given: BTreeMap<usize, f32>,
    /// A fresh comparator for each analogue channel whose levels have been measured.
    measured: BTreeMap<usize, Comparator>,
    /// The comparators from the last call of `read`, with the edge times that they measured.
    pub comparators: Vec<Comparator>,
    /// The time at which the last call of `read` ended.
    pub end_ns: u64,
}

impl Signals {
    pub fn new(recording: Recording, thresholds: &[Threshold]) -> Result<Self> {
        let mut given = BTreeMap::new();
        // A threshold for one channel beats one for all.
        for threshold in thresholds.iter().sorted_by_key(|threshold| threshold.channel.is_some()) {
            let mut channels = match &threshold.channel {
                Some(name) => vec![recording.named(name)?],
                None => Vec::from_iter(0..recording.names.len()),
            };
            channels.retain(|&channel| recording.is_analogue(channel));
            ensure!(!channels.is_empty(), "--threshold is only for channels of volts");
            given.extend(channels.into_iter().map(|channel| (channel, threshold.volts)));
        }
        Ok(Self { recording, given, measured: BTreeMap::new(), comparators: Vec::new(), end_ns: 0 })
    }

    /// Reads from the start, and gives `sink` a sample whenever one of `channels` changes. They
    /// are the sample's bits, in order, so there are at most 64.
    pub fn read(&mut self, channels: &[usize], bad_value: BadValue, sink: Changes) -> Result<()> {
        self.measure(channels);
        let mut passes = Vec::from_iter(self.recording.parts.iter().map(Pass::new));
        for (bit, channel) in channels.iter().enumerate() {
            let (part, number) = self.recording.places[*channel];
            passes[part].channels.push(number);
            passes[part].bits.push(bit);
            passes[part].comparators.extend(self.measured.get(channel).map(|it| (bit, it.clone())));
        }
        passes.retain(|pass| !pass.channels.is_empty());
        let readers = passes.iter_mut().map(|pass| move |sink: Changes| pass.run(bad_value, sink));
        let read = merge(readers.collect(), sink);

        let longest = passes.iter().map(|pass| pass.end_ns).max().unwrap_or(0);
        self.end_ns = passes.iter().map(Pass::known_until_ns).fold(longest, u64::min);
        let by_bit = passes.into_iter().flat_map(|pass| pass.comparators).sorted_by_key(|it| it.0);
        self.comparators = by_bit.map(|(_, comparator)| comparator).collect();
        read
    }

    /// Finds the levels of the analogue channels that are new, in a pass of its own.
    fn measure(&mut self, channels: &[usize]) {
        let Recording { parts, places, names, .. } = &self.recording;
        let is_new =
            |it: &usize| self.recording.is_analogue(*it) && !self.measured.contains_key(it);
        let new = channels.iter().copied().filter(is_new).into_group_map_by(|&it| places[it].0);
        for (part, channels) in new {
            let numbers = Vec::from_iter(channels.iter().map(|&channel| places[channel].1));
            let mut histograms = vec![Histogram::default(); channels.len()];
            // If the file is damaged, the next pass meets the damage again and reports it.
            let _ = (parts[part].source.read)(&numbers, BadValue::Skip, &mut |_, volts| {
                histograms.iter_mut().zip(volts).for_each(|(it, &volts)| it.add(volts));
                ControlFlow::Continue(())
            });
            for (channel, histogram) in channels.into_iter().zip(histograms) {
                let given = self.given.get(&channel).copied();
                let comparator = Comparator::new(&names[channel], histogram.levels(), given);
                self.measured.insert(channel, comparator);
            }
        }
    }
}

/// One pass over some channels of one part.
struct Pass<'a> {
    part: &'a Part,
    /// Their numbers in the part, and the bit of each in the samples that go out.
    channels: Vec<usize>,
    bits: Vec<usize>,
    /// One for each analogue channel, with its bit.
    comparators: Vec<(usize, Comparator)>,
    end_ns: u64,
}

impl<'a> Pass<'a> {
    fn new(part: &'a Part) -> Self {
        Self { part, channels: Vec::new(), bits: Vec::new(), comparators: Vec::new(), end_ns: 0 }
    }

    /// A file of logic levels may end at its last change, but volts are unknown after their last
    /// sample.
    fn known_until_ns(&self) -> u64 {
        if self.comparators.is_empty() { u64::MAX } else { self.end_ns }
    }

    /// Returns the time up to which the last levels hold.
    fn run(&mut self, bad_value: BadValue, sink: Changes) -> Result<u64> {
        let spread = |mask: u64| {
            self.bits.iter().enumerate().fold(0, |all, (at, bit)| all | (mask >> at & 1) << bit)
        };
        let mut last = (0, 0);
        let read = (self.part.source.read)(&self.channels, bad_value, &mut |sample, volts| {
            let time_ns = sample.time_ns.saturating_add(self.part.delay_ns);
            let (mut high, mut low) = (spread(sample.high), spread(sample.low));
            for ((bit, comparator), &volts) in self.comparators.iter_mut().zip(volts) {
                match comparator.level(volts, time_ns) {
                    Some(true) => high |= 1 << *bit,
                    Some(false) => low |= 1 << *bit,
                    None => {}
                }
            }
            self.end_ns = time_ns;
            if (high, low) == last {
                return ControlFlow::Continue(());
            }
            last = (high, low);
            sink(Sample { time_ns, high, low })
        });
        read.with_context(|| self.part.file.clone())?;
        Ok(self.known_until_ns())
    }
}
