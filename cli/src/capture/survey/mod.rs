//! Finds a TM16xx bus among channels whose names do not tell.
//!
//! Every pair of channels is tried as a clock and the line that frames its transfers. Wherever the
//! clock pulses add up to whole bytes, the data is checked for a well-formed command. It takes one
//! pass in constant memory, and stops as soon as one bus has shown enough.

mod candidate;
mod clock_history;
mod command;
mod evidence;

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::ControlFlow;

use tm16xx_driver::sim::{Framing, Sample};

pub use candidate::Candidate;
pub use evidence::Evidence;

use clock_history::ClockHistory;
use command::Command;

/// So many well-formed transfers, of more than one kind, end the search.
const ENOUGH: u64 = 500;

/// What is known about one clock with one framing line: STB, or DIO on a two-wire bus.
#[derive(Clone, Copy, Default)]
struct Pair {
    /// The clock's count when the open transfer began.
    began: Option<u64>,
    /// The transfers that had any clock pulses.
    transfers: u64,
}

pub struct Survey<'a> {
    count: usize,
    is_allowed: &'a dyn Fn(&Candidate) -> bool,
    last: Sample,
    /// The channels that have risen at least once.
    active: u64,
    clocks: Vec<ClockHistory>,
    /// By framing line, and then by clock.
    strobed: Vec<Pair>,
    two_wire: Vec<Pair>,
    evidence: HashMap<Candidate, Evidence>,
    has_enough: bool,
}

impl<'a> Survey<'a> {
    /// For samples of `count` channels.
    pub fn new(count: usize, is_allowed: &'a dyn Fn(&Candidate) -> bool) -> Self {
        Self {
            count,
            is_allowed,
            last: Sample::default(),
            active: 0,
            clocks: vec![ClockHistory::new(); count],
            strobed: vec![Pair::default(); count * count],
            two_wire: vec![Pair::default(); count * count],
            evidence: HashMap::new(),
            has_enough: false,
        }
    }

    pub fn feed(&mut self, sample: Sample) -> ControlFlow<()> {
        let last = std::mem::replace(&mut self.last, sample);
        let (rose, fell) = (last.low & sample.high, last.high & sample.low);
        let stays_high = last.high & sample.high;
        self.active |= rose;

        for line in bits(fell) {
            for clk in 0..self.count {
                let began = Some(self.clocks[clk].count());
                self.strobed[line * self.count + clk].began = began;
                if stays_high >> clk & 1 != 0 {
                    self.two_wire[line * self.count + clk].began = began;
                }
            }
        }
        bits(rose).for_each(|clk| self.clocks[clk].push(sample.high));
        for line in bits(rose) {
            for clk in bits(self.active & !(1 << line)) {
                self.strobe_rises(line, clk);
                if stays_high >> clk & 1 != 0 {
                    self.stop(line, clk);
                }
            }
        }
        if self.has_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// The buses on which at least half of the transfers are well formed, the likeliest first.
    pub fn finish(mut self) -> Vec<(Candidate, Evidence)> {
        let mut found: Vec<_> = std::mem::take(&mut self.evidence).into_iter().collect();
        for (candidate, evidence) in &mut found {
            evidence.transfers = self.transfers_on(candidate);
        }
        found.retain(|(_, evidence)| evidence.is_plausible());
        found.sort_by_key(|(wires, evidence)| {
            (Reverse(evidence.rank()), wires.stb, wires.clk, wires.dio, wires.framing as u8)
        });
        found
    }

    fn strobe_rises(&mut self, stb: usize, clk: usize) {
        let pulses = self.strobed[stb * self.count + clk].end(&self.clocks[clk]);
        if pulses > 0 && pulses % 8 == 0 {
            for dio in bits(self.active & !(1 << stb | 1 << clk)) {
                self.weigh(
                    Candidate { framing: Framing::ThreeWire, clk, dio, stb: Some(stb) },
                    pulses,
                );
            }
        }
    }

    fn stop(&mut self, dio: usize, clk: usize) {
        let pulses = self.two_wire[dio * self.count + clk].end(&self.clocks[clk]);
        for framing in [Framing::Tm1637, Framing::Tm1640, Framing::Tm1650] {
            self.weigh(Candidate { framing, clk, dio, stb: None }, pulses);
        }
    }

    fn weigh(&mut self, candidate: Candidate, pulses: u64) {
        let Some(levels) = self.clocks[candidate.clk].last(pulses) else { return };
        let Some(command) = Command::of(candidate.framing, levels, candidate.dio) else { return };
        if (self.is_allowed)(&candidate) {
            let transfers = self.transfers_on(&candidate);
            let evidence =
                self.evidence.entry(candidate).or_insert(Evidence::new(self.last.time_ns));
            evidence.transfers = transfers;
            evidence.add(command, levels, candidate.dio);
            self.has_enough |=
                evidence.is_plausible() && evidence.is_varied() && evidence.well_formed >= ENOUGH;
        }
    }

    fn transfers_on(&self, candidate: &Candidate) -> u64 {
        match candidate.stb {
            Some(stb) => self.strobed[stb * self.count + candidate.clk].transfers,
            None => self.two_wire[candidate.dio * self.count + candidate.clk].transfers,
        }
    }
}

impl Pair {
    /// Ends the open transfer, and returns its clock pulses.
    fn end(&mut self, clock: &ClockHistory) -> u64 {
        let pulses = self.began.take().map_or(0, |began| clock.count() - began);
        self.transfers += u64::from(pulses > 0);
        pulses
    }
}

/// The numbers of the bits that are set.
pub fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}
