//! Tells from the shape of one transfer whether the capture shows all of its edges.
//!
//! The count of clock pulses is the check: one that is lost or added leaves bytes that are not
//! whole. An uneven clock is no sign of either, since a real host is interrupted. The count is not
//! enough only under four samples in a period, where pulses are lost by the dozen. A clock that is
//! sampled more slowly still looks like a slow clock, but its data line changes too often.

use super::change::{Change, FALLS, RISES, STAYS_HIGH};
use super::sampling::{Evidence, Sampling};
use crate::sim::{Damage, Framing, Transfer};

/// With this many samples in every clock period, the count of pulses can be trusted.
const ENOUGH_SAMPLES: u64 = 4;
/// A spike on CLK is no wider than this, or than one sample.
const SPIKE_NS: u64 = 250;
/// A host with fast pins holds STB high for as little as this, however slow its clock is.
const FAST_STROBE_NS: f64 = 50.0;

/// Measurements of one transfer.
#[derive(Debug, Default)]
pub(super) struct Clocking {
    /// How long the bus was idle before it.
    pause_ns: Option<u64>,
    clk_changed: Option<u64>,
    clk_rose: Option<u64>,
    pulses: u64,
    /// Whether more bits of a byte are to come. Hosts pause between bytes.
    is_within_byte: bool,
    shortest_phase: Option<u64>,
    shortest_period: Option<u64>,
    /// The shortest and the longest clock period within a byte.
    periods: Option<(u64, u64)>,
    period_sum: u64,
    period_count: u64,
    /// How often the host has changed DIO.
    data_changes: u32,
    changes_in_phase: u32,
    most_changes_in_phase: u32,
    /// The most in a high phase within a byte.
    most_changes_while_high: u32,
    changed_as_clk_rose: bool,
    changed_as_clk_fell: bool,
}

impl Clocking {
    pub(super) fn after_pause(pause_ns: Option<u64>) -> Self {
        Self { pause_ns, ..Self::default() }
    }

    pub(super) fn end_phase(&mut self, now: u64) {
        let phase = self.clk_changed.replace(now).map(|since| now - since);
        self.shortest_phase = shorter(self.shortest_phase, phase);
        self.changes_in_phase = 0;
    }

    pub(super) fn clk_rises(&mut self, now: u64, ends_byte: bool) {
        self.end_phase(now);
        let period = self.clk_rose.replace(now).map(|since| now - since);
        self.shortest_period = shorter(self.shortest_period, period);
        if let Some(period) = period.filter(|_| self.is_within_byte) {
            let (shortest, longest) = self.periods.unwrap_or((period, period));
            self.periods = Some((shortest.min(period), longest.max(period)));
            self.period_sum += period;
            self.period_count += 1;
        }
        self.is_within_byte = !ends_byte;
        self.pulses += 1;
    }

    /// Takes a change that the host made.
    pub(super) fn dio_changes(&mut self, clk: Change) {
        self.changes_in_phase = self.changes_in_phase.saturating_add(1);
        self.data_changes = self.data_changes.saturating_add(1);
        self.changed_as_clk_rose |= clk == RISES;
        self.changed_as_clk_fell |= clk == FALLS && self.is_within_byte;
        // Between bytes, DIO may change hands.
        if self.is_within_byte || self.period_count == 0 {
            self.most_changes_in_phase = self.most_changes_in_phase.max(self.changes_in_phase);
        }
        if clk == STAYS_HIGH && self.is_within_byte {
            self.most_changes_while_high = self.most_changes_while_high.max(self.changes_in_phase);
        }
    }

    /// Whether DIO moved more than it does when a host only sets up or frees the bus.
    pub(super) fn has_data(&self) -> bool {
        self.data_changes >= 2
    }

    /// Whether the lines moved no more than they do when a host makes them outputs. DIO going down
    /// and up may also be a byte, if its clock pulses could fall between the samples.
    pub(super) fn is_pin_setup(&self, can_miss_clock: bool) -> bool {
        self.pulses <= 2 && self.data_changes <= if can_miss_clock { 1 } else { 2 }
    }

    /// The longest clock period within a byte.
    pub(super) fn longest_period_ns(&self) -> u64 {
        self.periods.map_or(0, |(_, longest)| longest)
    }

    /// Whether every clock phase is more than one sample long.
    pub(super) fn is_resolved(&self, sampling: &Sampling) -> bool {
        self.shortest_phase.is_none_or(|phase| sampling.samples(phase) > 1)
    }

    /// Why the capture may not show `transfer` as the chip saw it.
    pub(super) fn damage(&self, transfer: &Transfer, sampling: &Sampling) -> Option<Damage> {
        if self.has_glitch(transfer, sampling) {
            return Some(Damage::Glitch);
        }
        let is_undersampled = self.may_be_out_of_order(transfer, sampling)
            || self.may_lack_pulses(transfer, sampling)
            || self.is_aliased(transfer, sampling);
        is_undersampled.then_some(Damage::Undersampled)
    }

    /// Whether a pulse on STB that is shorter than the datasheets allow could have gone unseen.
    pub(super) fn can_miss_strobe(&self, sampling: &Sampling) -> bool {
        self.shows_samples(sampling) && sampling.period_ns > FAST_STROBE_NS
    }

    /// Whether STB was high for a single sample before it, so that other pauses may be unseen.
    pub(super) fn follows_brief_pause(&self, sampling: &Sampling) -> bool {
        sampling.can_miss_pause && self.pause_ns.is_some_and(|pause| sampling.samples(pause) <= 1)
    }

    /// Whether the last byte had no pulse for its ACK. The stop's pulse has then become a bit, as
    /// happens when the host leaves out every ACK, and the bytes after the first are shifted.
    pub(super) fn lacks_ninth_pulse(&self, transfer: &Transfer) -> bool {
        transfer.family.framing().has_ack()
            && self.pulses % 9 == 8
            && !transfer.partial
            && transfer.bits > 0
    }

    /// A narrow pulse has split a period of a clock that is otherwise well sampled.
    fn has_glitch(&self, transfer: &Transfer, sampling: &Sampling) -> bool {
        let mean = self.period_sum / self.period_count.max(1);
        let has_spike =
            !self.is_resolved(sampling) || self.shortest_phase.is_some_and(|ns| ns <= SPIKE_NS);
        let has_extra_pulse = self.shortest_period.is_some_and(|period| period < mean - mean / 4);
        let adds_up = !transfer.partial && !self.is_miscounted(transfer);
        !adds_up && has_spike && has_extra_pulse && sampling.samples(mean) >= 6
    }

    /// DIO changed in the same sample as CLK rose, and may have done so afterwards: because this
    /// host sets the next bit while CLK is high, or because on two wires that is a start or a stop.
    fn may_be_out_of_order(&self, transfer: &Transfer, sampling: &Sampling) -> bool {
        let is_two_wire = transfer.family.framing() != Framing::ThreeWire;
        // A host changes DIO at one point of the clock period, and an alias at both edges.
        let is_sampled = self.shows_samples(sampling) || self.changed_as_clk_fell;
        let is_marginal = !self.is_resolved(sampling) && is_sampled;
        self.changed_as_clk_rose && (self.most_changes_while_high > 0 || is_two_wire && is_marginal)
    }

    /// Some phases are one sample long, and there is a sign that others are shorter.
    fn may_lack_pulses(&self, transfer: &Transfer, sampling: &Sampling) -> bool {
        let (fastest, jitter) = self.samples_per_period(sampling);
        // A lost pulse makes one period of two, and sampling may then take one sample off it.
        let is_suspect = jitter + 1 >= fastest || breaks_protocol(transfer);
        !self.is_resolved(sampling)
            && (self.is_miscounted(transfer)
                || sampling.evidence == Evidence::LostEdges
                || fastest < ENOUGH_SAMPLES && jitter > 0 && is_suspect)
    }

    /// The clock looks slow, but the data moves as if it were fast.
    fn is_aliased(&self, transfer: &Transfer, sampling: &Sampling) -> bool {
        let is_ragged = transfer.has_dropped_bits() || self.lacks_ninth_pulse(transfer);
        let is_suspect =
            self.periods.is_none() || is_ragged && sampling.evidence < Evidence::ResolvedClock;
        sampling.can_miss_clock
            && (self.most_changes_in_phase >= 3
                || self.most_changes_while_high >= 2
                || is_suspect && self.has_data())
    }

    /// On two wires the stop has a pulse of its own, which stands in for one that was lost.
    fn is_miscounted(&self, transfer: &Transfer) -> bool {
        let (per_byte, for_stop) = match transfer.family.framing() {
            Framing::ThreeWire => (8, 0),
            Framing::Tm1640 => (8, 1),
            Framing::Tm1637 | Framing::Tm1650 => (9, 1),
        };
        !transfer.partial && self.pulses % per_byte != for_stop
    }

    /// Whether the sample period is known. Perfectly regular edges fit a far longer one.
    fn shows_samples(&self, sampling: &Sampling) -> bool {
        sampling.is_stated || self.samples_per_period(sampling).1 > 0
    }

    /// The samples in the shortest period within a byte, and how many more the longest has.
    fn samples_per_period(&self, sampling: &Sampling) -> (u64, u64) {
        let (shortest, longest) = self.periods.unwrap_or_default();
        (sampling.samples(shortest), sampling.samples(longest) - sampling.samples(shortest))
    }
}

/// Whether the bytes do not suit the chip, whatever their timing.
pub(super) fn breaks_protocol(transfer: &Transfer) -> bool {
    transfer.violations.iter().any(|violation| !violation.rule.is_timing())
}

fn shorter(a: Option<u64>, b: Option<u64>) -> Option<u64> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.min(b)),
        _ => a.or(b),
    }
}
