//! Tries each pair of channels as CLK and DIO, on the same decoder that lists the transfers. So
//! the search follows every start, stop and ACK that the listing does.

use itertools::Itertools;
use tm16xx_driver::sim::{Decoder, Model, Sample, TimeBase, Transfer};

use super::command::Command;
use super::evidence::{Candidate, Evidence};
use super::step::{Step, bits, has_bit};
use crate::capture::wires::Wires;

/// For each protocol, the chip that has all of its commands.
const MODELS: [Model; 3] = [Model::TM1637, Model::TM1640, Model::FD655];
/// The edges of DIO after which a guess that gives no whole transfer is set aside for a while.
const PATIENCE: u64 = 1024;
/// No transfer has so many edges of CLK without one of DIO, so any more are skipped.
const LONGEST_SILENCE: u64 = 512;

pub struct TwoWireSearch {
    /// By the channel that is their DIO.
    guesses: Vec<Vec<Guess>>,
}

impl TwoWireSearch {
    pub fn new(channels: usize, is_allowed: &dyn Fn(Wires) -> bool) -> Self {
        let guesses_for = |dio| {
            let clocks = (0..channels).filter(move |&clk| clk != dio);
            let guesses =
                clocks.cartesian_product(MODELS).map(|(clk, model)| Guess::new(model, clk, dio));
            guesses.filter(|guess| is_allowed(guess.wires)).collect()
        };
        Self { guesses: (0..channels).map(guesses_for).collect() }
    }

    /// Returns whether a bus has shown enough.
    pub fn feed(&mut self, step: &Step) -> bool {
        let changed = (step.before.high ^ step.after.high) | (step.before.low ^ step.after.low);
        let mut is_enough = false;
        for dio in bits(step.moving) {
            for guess in &mut self.guesses[dio] {
                if has_bit(changed, dio) {
                    is_enough |= guess.data_edge(step);
                } else if has_bit(changed, guess.wires.clk) {
                    is_enough |= guess.clock_edge(step);
                }
            }
        }
        is_enough
    }

    pub fn finish(self) -> impl Iterator<Item = Candidate> {
        self.guesses.into_iter().flatten().map(|mut guess| {
            if let Some(transfer) = guess.decoder.as_mut().and_then(|decoder| decoder.finish()) {
                guess.weigh(&transfer);
            }
            Candidate { wires: guess.wires, miso: None, evidence: guess.evidence }
        })
    }
}

struct Guess {
    wires: Wires,
    model: Model,
    /// `None` until DIO moves, and while the guess is set aside.
    decoder: Option<Box<Decoder>>,
    data_edges: u64,
    /// The value of `data_edges` at which the decoder is next stopped or started.
    deadline: u64,
    /// The edges of CLK since the last of DIO.
    silence: u64,
    evidence: Evidence,
}

impl Guess {
    fn new(model: Model, clk: usize, dio: usize) -> Self {
        Self {
            wires: Wires { framing: model.framing(), clk, dio, stb: None },
            model,
            decoder: None,
            data_edges: 0,
            deadline: 0,
            silence: 0,
            evidence: Evidence::default(),
        }
    }

    fn clock_edge(&mut self, step: &Step) -> bool {
        self.silence += 1;
        self.silence <= LONGEST_SILENCE && self.feed(step.after)
    }

    fn data_edge(&mut self, step: &Step) -> bool {
        self.data_edges += 1;
        if self.data_edges >= self.deadline {
            self.start_or_rest();
            self.feed(step.before);
        } else if self.silence > LONGEST_SILENCE {
            self.feed(step.before);
        }
        self.silence = 0;
        self.feed(step.after)
    }

    /// Starts the decoder, or stops it for a while. Each pause lasts as many edges as have come so
    /// far, so a busy channel that is not DIO costs little time.
    fn start_or_rest(&mut self) {
        if self.decoder.take().is_some() {
            self.deadline = 2 * self.data_edges;
        } else {
            // Declaring the times exact makes the decoder skip its checks for undersampling.
            let time_base = TimeBase::from_tick_ns(1).with_sample_rate(1e9);
            self.decoder = Some(Box::new(Decoder::new(self.model, time_base)));
            self.deadline = self.data_edges + PATIENCE;
        }
    }

    /// Returns whether the guess has shown enough.
    fn feed(&mut self, sample: Sample) -> bool {
        let Some(decoder) = &mut self.decoder else { return false };
        let Wires { clk, dio, .. } = self.wires;
        let pick = |mask| u64::from(has_bit(mask, clk)) | (u64::from(has_bit(mask, dio)) << 1);
        let sample = Sample { high: pick(sample.high), low: pick(sample.low), ..sample };
        let Some(transfer) = decoder.feed(sample) else { return false };
        self.weigh(&transfer);
        self.evidence.is_enough(true)
    }

    fn weigh(&mut self, transfer: &Transfer) {
        let is_whole = transfer.damage().is_none();
        if is_whole && transfer.bytes().len() > 1 {
            self.deadline = self.data_edges + PATIENCE;
        }
        // Another device's transfers count neither for the guess nor against it.
        if transfer.is_ignored() || is_whole && transfer.bytes().is_empty() {
            return;
        }
        self.evidence.transfers += 1;
        if let Some(command) =
            Command::of(self.wires.framing, transfer.bytes()).filter(|_| is_whole)
        {
            self.evidence.add(command, transfer.bytes(), transfer.end_ns());
            self.deadline = self.data_edges + PATIENCE;
        }
    }
}
