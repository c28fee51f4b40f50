//! Tries each pair of channels as STB and CLK, and every other channel as their DIO.
//!
//! There are too many triples to give each a decoder, and none is needed: a three-wire transfer is
//! just the levels at CLK's rising edges while STB is low.

use std::collections::HashMap;

use tm16xx_driver::sim::Framing;

use super::command::Command;
use super::evidence::{Candidate, Evidence};
use super::step::{Step, bits, has_bit};
use crate::capture::wires::Wires;

/// More than the clock pulses of the longest useful transfer.
const MOST_PULSES: usize = 512;

pub struct ThreeWireSearch<'a> {
    is_allowed: &'a dyn Fn(Wires) -> bool,
    needs_variety: bool,
    clocks: Vec<ClockHistory>,
    /// By STB, and then by CLK.
    pairs: Vec<Vec<Pair>>,
    guesses: HashMap<Wires, (Evidence, MisoClues)>,
    has_enough: bool,
}

#[derive(Clone, Copy, Default)]
struct Pair {
    /// The clock's count of pulses when STB fell, if it is low.
    began: Option<u64>,
    /// The transfers that had any clock pulses.
    transfers: u64,
}

impl<'a> ThreeWireSearch<'a> {
    pub fn new(
        channels: usize,
        is_allowed: &'a dyn Fn(Wires) -> bool,
        needs_variety: bool,
    ) -> Self {
        Self {
            is_allowed,
            needs_variety,
            clocks: vec![ClockHistory::default(); channels],
            pairs: vec![vec![Pair::default(); channels]; channels],
            guesses: HashMap::new(),
            has_enough: false,
        }
    }

    /// Returns whether a bus has shown enough.
    pub fn feed(&mut self, step: &Step) -> bool {
        for stb in bits(step.fell) {
            for (pair, clock) in self.pairs[stb].iter_mut().zip(&self.clocks) {
                pair.began = Some(clock.pulses);
            }
        }
        for clk in bits(step.rose) {
            self.clocks[clk].push(step.after.high);
        }
        for stb in bits(step.rose) {
            for clk in bits(step.moving & !(1 << stb)) {
                self.end_transfer(stb, clk, step);
            }
        }
        self.has_enough
    }

    fn end_transfer(&mut self, stb: usize, clk: usize, step: &Step) {
        let (pair, clock) = (&mut self.pairs[stb][clk], &self.clocks[clk]);
        let Some(began) = pair.began.take().filter(|&began| began < clock.pulses) else { return };
        pair.transfers += 1;
        let Some(pulses) = clock.since(began).filter(|pulses| pulses.len() % 8 == 0) else {
            return;
        };

        for dio in bits(step.moving & !(1 << stb) & !(1 << clk)) {
            let wires = Wires { framing: Framing::ThreeWire, clk, dio, stb: Some(stb) };
            if !(self.is_allowed)(wires) {
                continue;
            }
            let bytes: Vec<_> = pulses.chunks(8).map(|pulses| byte_on(dio, pulses)).collect();
            let Some(command) = Command::of(Framing::ThreeWire, &bytes) else { continue };
            let (evidence, clues) = self.guesses.entry(wires).or_default();
            evidence.transfers = pair.transfers;
            evidence.add(command, &bytes, step.after.time_ns);
            let (sent, reply) = pulses.split_at(8 * command.bytes_sent(bytes.len()));
            clues.add(sent, reply, dio);
            self.has_enough |= evidence.is_enough(self.needs_variety);
        }
    }

    pub fn finish(self) -> impl Iterator<Item = Candidate> {
        self.guesses.into_iter().filter_map(move |(wires, (mut evidence, clues))| {
            let (stb, clk) = (wires.stb?, wires.clk);
            evidence.transfers = self.pairs[stb][clk].transfers;
            let miso = bits(clues.misos(wires.dio)).find(|&miso| miso != stb && miso != clk);
            Some(Candidate { wires, miso, evidence })
        })
    }
}

/// The least significant bit comes first.
fn byte_on(dio: usize, pulses: &[u64]) -> u8 {
    pulses.iter().rev().fold(0, |byte, &levels| (byte << 1) | u8::from(has_bit(levels, dio)))
}

/// The levels of all channels at each of one channel's latest rising edges.
#[derive(Clone, Default)]
struct ClockHistory {
    levels: Vec<u64>,
    /// How often the channel has risen.
    pulses: u64,
}

impl ClockHistory {
    fn push(&mut self, levels: u64) {
        if self.levels.len() == 2 * MOST_PULSES {
            self.levels.drain(..MOST_PULSES);
        }
        self.levels.push(levels);
        self.pulses += 1;
    }

    /// The levels since the count was `began`, unless those are too many for a transfer.
    fn since(&self, began: u64) -> Option<&[u64]> {
        let count = usize::try_from(self.pulses - began).ok().filter(|&it| it <= MOST_PULSES)?;
        self.levels.get(self.levels.len().checked_sub(count)?..)
    }
}

/// Masks of what the other channels did in the well-formed transfers.
#[derive(Default)]
struct MisoClues {
    unlike_dio_in_command: u64,
    low_in_command: u64,
    low_in_reply: u64,
    high_in_reply: u64,
}

impl MisoClues {
    fn add(&mut self, sent: &[u64], reply: &[u64], dio: usize) {
        for &levels in sent {
            self.unlike_dio_in_command |= if has_bit(levels, dio) { !levels } else { levels };
            self.low_in_command |= !levels;
        }
        for &levels in reply {
            self.low_in_reply |= !levels;
            self.high_in_reply |= levels;
        }
    }

    /// The channels that have the replies, if `dio` has only the filler that an SPI host sends.
    fn misos(&self, dio: usize) -> u64 {
        // MISO either echoes MOSI through a resistor, or is idle outside the replies.
        let is_passive = !self.unlike_dio_in_command | !self.low_in_command;
        match (has_bit(self.low_in_reply, dio), has_bit(self.high_in_reply, dio)) {
            (false, true) => is_passive & self.low_in_reply,
            (true, false) => is_passive & self.low_in_reply & self.high_in_reply,
            _ => 0,
        }
    }
}
