//! Tells whether a capture shows a transfer as the chip saw it.
//!
//! The count of clock pulses is the check: one that is lost or added leaves bytes that are not
//! whole. An uneven clock is no sign of either, since a real host is interrupted. The other checks
//! are for what the count cannot show: pulses that are lost by the dozen, edges in the wrong order,
//! and lost strobes.

use super::clocking::Clocking;
use super::sampling::{Evidence, Sampling};
use crate::sim::chip::{Damage, Framing, Registers, Rule, Transfer};

/// The shortest clock phase that a host is assumed to make, although a TM1650 allows shorter ones.
pub(super) const SHORTEST_PHASE_NS: u64 = 400;
/// With this many samples in every clock period, the count of pulses can be trusted.
const ENOUGH_SAMPLES: u64 = 4;
/// A stop and a start change DIO at most three times with no clock edge. More means lost clocks.
const LOST_BYTE_CHANGES: u32 = 4;
/// A spike on CLK is no wider than this, or than one sample.
const SPIKE_NS: u64 = 250;
/// A host with fast pins holds STB high for as little as this, however slow its clock is.
const FAST_STROBE_NS: f64 = 50.0;

/// A transfer that has just ended, and what is known about it.
pub(super) struct Diagnosis<'a> {
    pub(super) transfer: &'a Transfer,
    /// The most changes of DIO between two edges of CLK, since the transfer before.
    pub(super) unclocked_changes: u32,
    pub(super) clocking: &'a Clocking,
    pub(super) sampling: &'a Sampling,
    pub(super) registers: &'a Registers,
}

impl Diagnosis<'_> {
    /// Why the bytes cannot be trusted. The order of the checks matters, because each cause can
    /// look like the ones below it.
    pub(super) fn damage(&self) -> Option<Damage> {
        match self.sampling.resolution_ns() {
            // Exact times, as from a simulation, hide no edge.
            Some(..=1) => self.lacks_ack_pulse().then_some(Damage::DroppedBits),
            _ if self.has_glitch() => Some(Damage::Glitch),
            _ if self.has_lost_pulses() || self.is_aliased() || self.is_out_of_order() => {
                Some(Damage::Undersampled)
            }
            _ if self.has_lost_strobe() => Some(Damage::Merged),
            _ => self.lacks_ack_pulse().then_some(Damage::DroppedBits),
        }
    }

    /// What the transfer, with this `damage`, says about the sample rate.
    pub(super) fn evidence(&self, damage: Option<Damage>) -> Evidence {
        let is_whole = self.transfer.bits > 0 && !self.transfer.has_dropped_bits();
        match damage {
            Some(Damage::Undersampled) => Evidence::LostEdges,
            Some(Damage::Merged) => Evidence::LostStrobes,
            None if is_whole && !self.has_one_sample_phase() => Evidence::ResolvedClock,
            _ => Evidence::None,
        }
    }

    /// Whether a narrow pulse has split one period of a clock that is otherwise well sampled.
    fn has_glitch(&self) -> bool {
        let Clocking { shortest_phase, shortest_period, .. } = *self.clocking;
        let mean = self.clocking.mean_period_ns();
        (self.transfer.partial || self.is_miscounted())
            && (self.has_one_sample_phase() || shortest_phase.is_some_and(|ns| ns <= SPIKE_NS))
            && shortest_period.is_some_and(|period| period < mean - mean / 4)
            && self.sampling.samples(mean) >= 6
    }

    /// Whether some clock phases are one sample long, and there is a sign that shorter ones were
    /// missed.
    fn has_lost_pulses(&self) -> bool {
        let (fewest, most) = self.samples_per_period();
        // A lost pulse makes one period of two, and sampling may then take one sample off it.
        let has_double_period = fewest < ENOUGH_SAMPLES && most > fewest && most + 1 >= 2 * fewest;
        // A clock that keeps in step with the samples loses all the pulses of a transfer or none.
        let has_unclocked_data =
            fewest < ENOUGH_SAMPLES && self.unclocked_changes >= LOST_BYTE_CHANGES;
        self.has_one_sample_phase()
            && (self.is_miscounted()
                || has_double_period
                || has_unclocked_data
                || self.sampling.evidence == Evidence::LostEdges)
    }

    /// Whether the clock is faster than the sample rate. It then looks slow, but DIO changes too
    /// often for so slow a clock.
    fn is_aliased(&self) -> bool {
        let phase_ns = self.transfer.family.minimum_ns(Rule::ClockWidth).max(SHORTEST_PHASE_NS);
        let lacks_pulses = self.clocking.periods.is_none()
            || self.transfer.has_dropped_bits() && self.sampling.evidence < Evidence::ResolvedClock;
        self.sampling.period_ns().is_none_or(|period| period >= phase_ns as f64)
            && (self.clocking.most_changes_in_phase >= 3
                || lacks_pulses && self.clocking.has_data())
    }

    /// Whether DIO changed in the same sample as CLK rose, and may really have changed after it.
    /// That is possible if this host sets the next bit while CLK is high, or on two wires, where it
    /// would be a start or a stop.
    fn is_out_of_order(&self) -> bool {
        let Clocking { changed_as_clk_rose, changed_while_clk_high, changed_as_clk_fell, .. } =
            *self.clocking;
        // A real host changes DIO at one point in the clock period. An aliased capture shows
        // changes at both edges of CLK.
        let is_coarse = self.has_one_sample_phase()
            && self.samples_per_period().0 < ENOUGH_SAMPLES
            && (self.shows_samples() || changed_as_clk_fell);
        let is_two_wire = self.framing() != Framing::ThreeWire;
        changed_as_clk_rose && (changed_while_clk_high || is_two_wire && is_coarse)
    }

    /// Whether a three-wire transfer has a command where it should have ended. A write may end
    /// anywhere, so a command among its data counts only with another sign of lost strobes.
    fn has_lost_strobe(&self) -> bool {
        let Self { transfer, clocking, sampling, .. } = self;
        let period_ns = sampling.period_ns().unwrap_or(f64::INFINITY);
        if self.framing() != Framing::ThreeWire
            || period_ns <= FAST_STROBE_NS
            || !self.shows_samples()
        {
            return false;
        }
        let legal_ns = transfer.family.minimum_ns(Rule::StrobeWidth) as f64;
        let hides_legal_strobes = sampling.period_ns().is_some_and(|period| period > legal_ns);
        let follows_brief_pause = clocking.pause_ns.is_some_and(|ns| sampling.samples(ns) <= 1);
        let breaks_protocol = transfer.violations.iter().any(|it| !it.rule.is_timing());
        let has_other_sign = hides_legal_strobes && follows_brief_pause
            || sampling.evidence == Evidence::LostStrobes && breaks_protocol;

        let is_command = |byte: &u8| matches!(byte, 0x40 | 0x42 | 0x44 | 0x80..=0x8F | 0xC0..=0xCF);
        transfer.bytes.get(self.most_bytes()).is_some_and(is_command)
            || hides_legal_strobes && transfer.violates(Rule::Length)
            || has_other_sign && transfer.bytes.iter().skip(1).any(is_command)
    }

    /// Whether the clock pulses fail to come in nines, not counting the stop's. If the host has
    /// left out the pulse for an ACK, the bytes after that are shifted.
    fn lacks_ack_pulse(&self) -> bool {
        let pulses = self.clocking.pulses;
        self.framing().has_ack()
            && !self.transfer.partial
            && !self.transfer.bytes.is_empty()
            && pulses % 9 > 1
    }

    /// Whether the number of clock pulses is wrong for whole bytes. On two wires the stop's own
    /// pulse is counted too, or it could hide one that was lost.
    fn is_miscounted(&self) -> bool {
        let (per_byte, for_stop) = match self.framing() {
            Framing::ThreeWire => (8, 0),
            Framing::Tm1640 => (8, 1),
            Framing::Tm1637 | Framing::Tm1650 => (9, 1),
        };
        !self.transfer.partial && self.clocking.pulses % per_byte != for_stop
    }

    /// How long a three-wire transfer with this command can be.
    fn most_bytes(&self) -> usize {
        let model = self.registers.model;
        match self.transfer.bytes.first() {
            Some(0xC0..) if self.registers.has_fixed_address() => 2,
            Some(&address @ 0xC0..) => {
                1 + model.ram_len().saturating_sub(usize::from(address - 0xC0))
            }
            _ if self.transfer.is_read() => 1 + model.key_bytes(),
            _ => 1,
        }
    }

    fn has_one_sample_phase(&self) -> bool {
        self.clocking.shortest_phase.is_some_and(|phase| self.sampling.samples(phase) <= 1)
    }

    /// Whether the sample period is really known. If it is not stated and the edges are perfectly
    /// regular, the estimate may be far too long.
    fn shows_samples(&self) -> bool {
        let (fewest, most) = self.samples_per_period();
        self.sampling.is_stated() || most > fewest
    }

    /// The samples in the shortest and in the longest clock period within a byte.
    fn samples_per_period(&self) -> (u64, u64) {
        let (shortest, longest) = self.clocking.periods.unwrap_or_default();
        (self.sampling.samples(shortest), self.sampling.samples(longest))
    }

    fn framing(&self) -> Framing {
        self.transfer.family.framing()
    }
}
