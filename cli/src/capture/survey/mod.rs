//! Finds a TM16xx bus among channels whose names do not tell.
//!
//! Every combination of channels is tried, and its transfers are checked for well-formed commands.
//! It takes one pass in constant memory, and stops as soon as one bus has shown enough.

mod command;
mod evidence;
mod step;
mod three_wire;
mod two_wire;

use std::cmp::Reverse;
use std::ops::ControlFlow;

use anyhow::Result;
use tm16xx_driver::sim::{Framing, Sample};

use super::format::BadValue;
use super::signals::Signals;
use super::wires::{KnownWires, Wires};
pub use evidence::Candidate;
use step::Step;
use three_wire::ThreeWireSearch;
use two_wire::TwoWireSearch;

/// The plausible buses among up to 64 `channels` that agree with what is `known`, the likeliest
/// first.
pub fn run(signals: &mut Signals, channels: &[usize], known: KnownWires) -> Result<Vec<Candidate>> {
    let to_channels = |bits: Wires| Wires {
        framing: bits.framing,
        clk: channels[bits.clk],
        dio: channels[bits.dio],
        stb: bits.stb.map(|stb| channels[stb]),
    };
    let is_allowed = |bits: Wires| known.allow(to_channels(bits));
    // If all the channels are known, one kind of command is enough. The search then ends early even
    // for a host that only reads keys.
    let needs_variety = known.complete().is_none();
    let mut three_wire = ThreeWireSearch::new(channels.len(), &is_allowed, needs_variety);
    let mut two_wire = TwoWireSearch::new(channels.len(), &is_allowed);
    let may_have_strobe = known.framing.is_none_or(|framing| framing == Framing::ThreeWire);

    let mut before = Sample::default();
    let mut moving = 0;
    let read = signals.read(channels, BadValue::Skip, &mut |after| {
        let (rose, fell) = (before.low & after.high, before.high & after.low);
        moving |= rose | fell;
        let step = Step { before, after, rose, fell, moving };
        before = after;
        let has_enough = may_have_strobe && three_wire.feed(&step) || two_wire.feed(&step);
        if has_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });

    let mut found: Vec<_> = three_wire.finish().chain(two_wire.finish()).collect();
    found.retain(|candidate| candidate.evidence.is_plausible());
    for candidate in &mut found {
        candidate.wires = to_channels(candidate.wires);
        candidate.miso = candidate.miso.map(|miso| channels[miso]);
    }
    found.sort_by_key(|Candidate { wires, miso, evidence }| {
        // A TM1640's stop can be mistaken for the ninth clock of another chip.
        let has_ack = wires.framing != Framing::Tm1640;
        (Reverse(evidence.rank()), miso.is_none(), wires.stb, wires.clk, wires.dio, has_ack)
    });
    // The replay meets any fault in the file again, after showing what comes before it.
    if found.is_empty() { read.map(|()| found) } else { Ok(found) }
}
