//! A chip's serial interface: from edges to bytes, with the timing judged on the way.

use super::registers::{Registers, ensure};
use super::{Rule, Transfer, Violation};
use crate::Keys;

/// How long after CLK falls the chip's output changes.
pub(in crate::sim) const OUTPUT_DELAY_NS: u64 = 300;

/// The datasheets' minimum for a timing rule.
pub(in crate::sim) fn minimum_ns(rule: Rule) -> u64 {
    match rule {
        Rule::Setup | Rule::Hold => 100,
        Rule::DataValid => OUTPUT_DELAY_NS,
        Rule::ClockWidth => 500,
        Rule::ClockPeriod | Rule::StrobeWidth | Rule::ClockToStrobe => 1000,
        Rule::Wait => 2000,
        _ => 0,
    }
}

#[derive(Debug)]
pub(in crate::sim) struct Serial {
    pub(in crate::sim) registers: Registers,
    /// The transfer under way.
    pub(in crate::sim) open: Option<Transfer>,
    shift: u8,
    stb_rose: Option<u64>,
    clk_rose: Option<u64>,
    pub(in crate::sim) clk_fell: Option<u64>,
    dio_changed: Option<u64>,
}

impl Serial {
    pub(in crate::sim) fn new(registers: Registers) -> Self {
        Self {
            registers,
            open: None,
            shift: 0,
            stb_rose: None,
            clk_rose: None,
            clk_fell: None,
            dio_changed: None,
        }
    }

    /// How many bits of its reply the chip has sent, if it is replying.
    pub(in crate::sim) fn reply_bits(&self) -> Option<usize> {
        self.open.as_ref().filter(|transfer| transfer.is_read()).map(|transfer| transfer.bits - 8)
    }

    pub(in crate::sim) fn stb_falls(&mut self, now: u64) {
        self.open = Some(Transfer { start_ns: now, ..Transfer::default() });
        // CLK is ignored while STB is high, so its earlier edges do not count.
        (self.clk_rose, self.clk_fell) = (None, None);
        self.time(Rule::StrobeWidth, self.stb_rose, now);
    }

    pub(in crate::sim) fn stb_rises(&mut self, now: u64) -> Option<Transfer> {
        self.time(Rule::ClockToStrobe, self.clk_rose, now);
        self.stb_rose = Some(now);
        self.close(now)
    }

    pub(in crate::sim) fn clk_falls(&mut self, now: u64) {
        self.time(Rule::ClockWidth, self.clk_rose, now);
        if self.reply_bits() == Some(0) {
            self.time(Rule::Wait, self.clk_rose, now);
        }
        self.clk_fell = Some(now);
    }

    pub(in crate::sim) fn clk_rises(&mut self, dio: bool, now: u64) {
        self.time(Rule::ClockWidth, self.clk_fell, now);
        self.time(Rule::ClockPeriod, self.clk_rose, now);
        if self.reply_bits().is_none() {
            self.time(Rule::Setup, self.dio_changed, now);
        }
        self.clk_rose = Some(now);

        let Some(transfer) = &mut self.open else { return };
        self.shift = self.shift >> 1 | u8::from(dio) << 7;
        transfer.bits += 1;
        if transfer.bits % 8 != 0 {
            return;
        }
        if transfer.bytes.len() < Transfer::MAX_BYTES {
            transfer.bytes.push(self.shift);
        }
        let after_command = transfer.bits / 8 - 1;
        let key_bytes = if transfer.is_read() { self.registers.model.key_bytes() } else { 0 };
        let taken = match after_command {
            0 => self.registers.command(self.shift),
            _ if transfer.bytes[0] >> 6 == 3 => self.registers.data(self.shift),
            _ => ensure(after_command <= key_bytes, (Rule::Length, after_command, key_bytes)),
        };
        if let Err((rule, measured, limit)) = taken {
            self.report(rule, measured as u64, limit as u64, now);
        }
    }

    pub(in crate::sim) fn dio_changes(&mut self, now: u64) {
        if self.reply_bits().is_none_or(|bits| bits == 0) {
            self.time(Rule::Hold, self.clk_rose, now);
        }
        self.dio_changed = Some(now);
    }

    /// Ends the transfer under way, and returns it unless nothing happened in it.
    pub(in crate::sim) fn close(&mut self, now: u64) -> Option<Transfer> {
        let mut transfer = self.open.take()?;
        transfer.end_ns = now;
        transfer.keys = self.keys_in(&transfer);
        Some(transfer).filter(|transfer| transfer.bits > 0 || !transfer.violations.is_empty())
    }

    /// Records a broken rule in the transfer under way, if there is one.
    pub(in crate::sim) fn report(&mut self, rule: Rule, measured: u64, limit: u64, now: u64) {
        let Some(transfer) = &mut self.open else { return };
        let violation = Violation { rule, time_ns: now, measured, limit };
        match transfer.violation(rule) {
            None => transfer.violations.push(violation),
            Some(known) if minimum_ns(rule) > 0 && measured < known.measured => *known = violation,
            Some(known) if rule == Rule::Length => known.measured = measured,
            Some(_) => {}
        }
    }

    fn time(&mut self, rule: Rule, since: Option<u64>, now: u64) {
        if let Some(measured) =
            since.map(|since| now - since).filter(|&time| time < minimum_ns(rule))
        {
            self.report(rule, measured, minimum_ns(rule), now);
        }
    }

    fn keys_in(&self, transfer: &Transfer) -> Option<Keys> {
        let model = &self.registers.model;
        let reply = transfer.bytes.get(1..).filter(|_| transfer.is_read())?;
        let reply = &reply[..reply.len().min(model.key_bytes())];
        // All ones at the end is the pull-up alone.
        reply.last().filter(|&&last| last != 0xFF)?;
        let set_bits = (0..reply.len() * 8).filter(|bit| reply[bit / 8] >> (bit % 8) & 1 != 0);
        Some(set_bits.filter_map(|bit| model.key_at(bit / 8, bit as u8 % 8)).collect())
    }
}
