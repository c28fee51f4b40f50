//! Tells from the shape of one transfer whether the capture shows all of its edges.
//!
//! A pulse that is one sample wide may really be narrower, and then others like it have fallen
//! between the samples. A clock that is sampled more slowly still looks like a slow clock, but its
//! data line changes too often.

use super::change::{Change, RISES, STAYS_HIGH};
use super::sampling::Sampling;
use crate::sim::Damage;

/// A spike on CLK is no wider than this, or than one sample.
const SPIKE_NS: u64 = 250;

/// Measurements of one transfer.
#[derive(Debug, Default)]
pub(super) struct Clocking {
    /// How long the bus was idle before it.
    pause_ns: Option<u64>,
    clk_changed: Option<u64>,
    clk_rose: Option<u64>,
    /// Whether more bits of a byte are to come. Hosts pause between bytes.
    is_within_byte: bool,
    shortest_phase: Option<u64>,
    shortest_period: Option<u64>,
    /// The shortest and the longest clock period within a byte.
    periods: Option<(u64, u64)>,
    period_sum: u64,
    period_count: u64,
    /// How often DIO has changed in all, in this clock phase, and at most in one phase.
    all_changes: u32,
    changes: u32,
    most_changes: u32,
    /// The most in a high phase within a byte.
    most_changes_while_high: u32,
    changed_as_clk_rose: bool,
}

impl Clocking {
    pub(super) fn after_pause(pause_ns: Option<u64>) -> Self {
        Self { pause_ns, ..Self::default() }
    }

    pub(super) fn clk_falls(&mut self, now: u64) {
        let phase = self.clk_changed.replace(now).map(|since| now - since);
        self.shortest_phase = shorter(self.shortest_phase, phase);
        self.changes = 0;
    }

    pub(super) fn clk_rises(&mut self, now: u64, ends_byte: bool) {
        // It ends a phase just as a falling edge does.
        self.clk_falls(now);
        let period = self.clk_rose.replace(now).map(|since| now - since);
        self.shortest_period = shorter(self.shortest_period, period);
        if let Some(period) = period.filter(|_| self.is_within_byte) {
            let (shortest, longest) = self.periods.unwrap_or((period, period));
            self.periods = Some((shortest.min(period), longest.max(period)));
            self.period_sum += period;
            self.period_count += 1;
        }
        self.is_within_byte = !ends_byte;
    }

    /// Takes a change that the host made.
    pub(super) fn dio_changes(&mut self, clk: Change) {
        self.changes = self.changes.saturating_add(1);
        self.all_changes = self.all_changes.saturating_add(1);
        self.changed_as_clk_rose |= clk == RISES;
        // Between bytes, DIO may change hands.
        if self.is_within_byte || self.period_count == 0 {
            self.most_changes = self.most_changes.max(self.changes);
        }
        if clk == STAYS_HIGH && self.is_within_byte {
            self.most_changes_while_high = self.most_changes_while_high.max(self.changes);
        }
    }

    /// Whether DIO moved more than it does when a host only sets up or frees the bus.
    pub(super) fn has_data(&self) -> bool {
        self.all_changes >= 2
    }

    /// Whether every clock phase is more than one sample long.
    pub(super) fn is_resolved(&self, sampling: &Sampling) -> bool {
        self.shortest_phase.is_none_or(|phase| sampling.samples(phase) > 1)
    }

    /// `has_dropped_bits` is whether the bits are not whole bytes, and `looks_joined` whether a
    /// second command follows the first.
    pub(super) fn damage(
        &self,
        sampling: &Sampling,
        has_dropped_bits: bool,
        looks_joined: bool,
    ) -> Option<Damage> {
        let (shortest, longest) = self.periods.unwrap_or_default();
        let fastest = sampling.samples(shortest);
        let jitter = sampling.samples(longest) - fastest;
        let is_marginal = !self.is_resolved(sampling);
        let is_sampled = sampling.is_stated || jitter > 0 || self.most_changes >= 2;

        let mean = self.period_sum / self.period_count.max(1);
        let has_spike = is_marginal
            || has_dropped_bits && self.shortest_phase.is_some_and(|phase| phase <= SPIKE_NS);
        let has_extra_pulse = self.shortest_period.is_some_and(|period| period < mean - mean / 4);
        if has_spike && has_extra_pulse && sampling.samples(mean) >= 6 {
            return Some(Damage::Glitch);
        }

        // Sampling alone makes the period vary by one sample. With fewer than three samples in a
        // period, that is also how a lost pulse looks.
        let may_lack_pulses = is_marginal
            && (jitter >= 2
                || jitter == 1 && fastest < 3
                || sampling.has_failed
                || has_dropped_bits && is_sampled);
        let is_aliased = sampling.can_miss_clock
            && (self.most_changes >= 3
                || self.most_changes_while_high >= 2
                // Data with no clock to be seen, as when CLK runs at the sample rate.
|| self.periods.is_none() && self.has_data()
                || has_dropped_bits && is_sampled && (sampling.has_failed || !sampling.has_sufficed));
        // This host sets the next bit just after CLK rises, so a change in the same sample may
        // belong to either bit.
        let is_out_of_order = self.changed_as_clk_rose && self.most_changes_while_high > 0;
        let has_brief_pause = self.pause_ns.is_some_and(|pause| sampling.samples(pause) <= 1);
        let may_be_joined = sampling.can_miss_pause
            && is_sampled
            && (looks_joined || has_brief_pause && fastest > 2);
        (may_lack_pulses || is_aliased || is_out_of_order || may_be_joined)
            .then_some(Damage::Undersampled)
    }
}

fn shorter(a: Option<u64>, b: Option<u64>) -> Option<u64> {
    a.zip(b).map(|(a, b)| a.min(b)).or(a).or(b)
}
