//! The channels of a capture as logic levels, whether the file has those or volts.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use tm16xx_driver::sim::Sample;

use super::analogue::{Comparator, Histogram, Threshold};
use super::format::{BadValue, Source};
use super::limits;
use crate::escape::printable;

pub struct Signals {
    pub source: Box<dyn Source>,
    /// The names of the channels, escaped for the terminal.
    pub names: Vec<String>,
    /// The thresholds that the user gave, by channel.
    given: BTreeMap<usize, f32>,
    /// A fresh comparator for each analogue channel whose levels have been measured.
    measured: BTreeMap<usize, Comparator>,
    /// The comparators of the last reading, which have timed its edges.
    pub comparators: Vec<Comparator>,
    /// Where the last reading ended.
    pub end_ns: u64,
}

impl Signals {
    pub fn new(source: Box<dyn Source>, thresholds: &[Threshold]) -> Result<Self> {
        let mut signals = Self {
            names: source.channels().names().iter().map(|name| printable(name)).collect(),
            source,
            given: BTreeMap::new(),
            measured: BTreeMap::new(),
            comparators: Vec::new(),
            end_ns: 0,
        };
        // A threshold for one channel beats one for all.
        for threshold in thresholds.iter().sorted_by_key(|threshold| threshold.channel.is_some()) {
            let mut channels = match &threshold.channel {
                Some(name) => vec![signals.named(name)?],
                None => Vec::from_iter(0..signals.names.len()),
            };
            channels.retain(|&channel| signals.source.is_analogue(channel));
            ensure!(!channels.is_empty(), "--threshold is only for channels of volts");
            signals.given.extend(channels.into_iter().map(|channel| (channel, threshold.volts)));
        }
        Ok(signals)
    }

    /// The channel that the user means by `name`.
    pub fn named(&self, name: &str) -> Result<usize> {
        let mut spellings = vec![name.to_string()];
        if name.parse::<u16>().is_ok() {
            // These are Saleae's, sigrok's and an oscilloscope's.
            spellings.extend(["Channel ", "D", "CH"].map(|prefix| format!("{prefix}{name}")));
        }
        let with_unit = |spelling: &str| {
            let is_it = |name: &String| {
                let bare = name.split_once(['(', '[']).map(|(bare, _unit)| bare.trim());
                bare.is_some_and(|bare| bare.eq_ignore_ascii_case(spelling))
            };
            self.names.iter().positions(is_it).exactly_one().ok()
        };
        let channels = self.source.channels();
        let found = spellings.iter().find_map(|name| channels.named(name).or(with_unit(name)));
        found.with_context(|| {
            format!(
                "there is not exactly one channel named \"{name}\"; the capture has {}",
                self.list()
            )
        })
    }

    /// The names, for a message.
    pub fn list(&self) -> String {
        let more = if self.names.len() > limits::SEARCHED_CHANNELS { " and more" } else { "" };
        self.names.iter().take(limits::SEARCHED_CHANNELS).join(", ") + more
    }

    /// Reads the file from its start, and gives `sink` a sample whenever one of `channels` changes.
    /// They are the sample's bits, in order, so there are at most 64.
    pub fn read(
        &mut self,
        channels: &[usize],
        bad_value: BadValue,
        mut sink: impl FnMut(Sample) -> ControlFlow<()>,
    ) -> Result<()> {
        let bits: Vec<_> = channels.iter().positions(|&it| self.source.is_analogue(it)).collect();
        let analogue: Vec<_> = bits.iter().map(|&bit| channels[bit]).collect();
        self.measure(&analogue);
        self.comparators = analogue.iter().map(|channel| self.measured[channel].clone()).collect();

        let mut last = Sample::default();
        self.source.read(channels, bad_value, &mut |mut sample, volts| {
            for ((comparator, &volts), bit) in self.comparators.iter_mut().zip(volts).zip(&bits) {
                match comparator.level(volts, sample.time_ns) {
                    Some(true) => sample.high |= 1 << bit,
                    Some(false) => sample.low |= 1 << bit,
                    None => {}
                }
            }
            self.end_ns = sample.time_ns;
            if (sample.high, sample.low) == (last.high, last.low) {
                return ControlFlow::Continue(());
            }
            last = sample;
            sink(sample)
        })
    }

    /// Finds the levels of these analogue channels, in one pass of its own.
    fn measure(&mut self, channels: &[usize]) {
        if channels.iter().all(|channel| self.measured.contains_key(channel)) {
            return;
        }
        let mut histograms = vec![Histogram::new(); channels.len()];
        // If the file is damaged, the next reading meets the damage again and reports it.
        let _ = self.source.read(channels, BadValue::Skip, &mut |_, volts| {
            for (histogram, &volts) in histograms.iter_mut().zip(volts) {
                histogram.add(volts);
            }
            ControlFlow::Continue(())
        });
        for (&channel, histogram) in channels.iter().zip(histograms) {
            let given = self.given.get(&channel).copied();
            let comparator = Comparator::new(&self.names[channel], histogram.levels(), given);
            self.measured.insert(channel, comparator);
        }
    }
}
