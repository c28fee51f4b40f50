//! Measures the clock and the data line during one transfer.

use super::change::{Change, FALLS, RISES, STAYS_HIGH};

#[derive(Debug, Default)]
pub(super) struct Clocking {
    /// How long the bus was idle before it.
    pub(super) pause_ns: Option<u64>,
    clk_changed: Option<u64>,
    clk_rose: Option<u64>,
    pub(super) pulses: u64,
    /// Whether more bits of a byte are to come. Hosts pause between bytes.
    is_within_byte: bool,
    pub(super) shortest_phase: Option<u64>,
    pub(super) shortest_period: Option<u64>,
    /// The shortest and the longest clock period within a byte.
    pub(super) periods: Option<(u64, u64)>,
    period_sum: u64,
    period_count: u64,
    /// How often the host has changed DIO.
    data_changes: u32,
    changes_in_phase: u32,
    pub(super) most_changes_in_phase: u32,
    pub(super) changed_while_clk_high: bool,
    pub(super) changed_as_clk_rose: bool,
    pub(super) changed_as_clk_fell: bool,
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
        self.changed_while_clk_high |= clk == STAYS_HIGH && self.is_within_byte;
        // Changes between bytes do not count, since DIO may pass between the host and the chip
        // there.
        if self.is_within_byte || self.period_count == 0 {
            self.most_changes_in_phase = self.most_changes_in_phase.max(self.changes_in_phase);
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

    /// The mean clock period within a byte.
    pub(super) fn mean_period_ns(&self) -> u64 {
        self.period_sum / self.period_count.max(1)
    }
}

fn shorter(a: Option<u64>, b: Option<u64>) -> Option<u64> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.min(b)),
        _ => a.or(b),
    }
}
