//! A chip's serial interface: from edges to bytes, with the timing checked on the way.

use super::{DigitCommand, Family, Framing, Registers, Rule, Transfer, Violation};

/// Who has DIO during a clock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::sim) enum Turn {
    /// The host sends a bit, or there is no transfer.
    Host,
    /// The chip sends this bit of its reply, counted from 0 in the order of the wire.
    Reply(usize),
    /// The ninth clock, and whether the chip pulls DIO low in it.
    Ack(bool),
}

#[derive(Debug)]
pub(in crate::sim) struct Serial {
    pub(in crate::sim) registers: Registers,
    /// The transfer under way.
    pub(in crate::sim) open: Option<Transfer>,
    /// On two wires, DIO moving while CLK is high is a start or a stop.
    pub(in crate::sim) clk_is_high: bool,
    shift: u8,
    /// Whether the next rising edge is a ninth clock, and whether the last one was.
    ack_is_next: bool,
    ack_was_last: bool,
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
            clk_is_high: true,
            shift: 0,
            ack_is_next: false,
            ack_was_last: false,
            stb_rose: None,
            clk_rose: None,
            clk_fell: None,
            dio_changed: None,
        }
    }

    pub(in crate::sim) fn family(&self) -> Family {
        self.registers.model.family
    }

    /// Whose turn it is at the next rising edge.
    pub(in crate::sim) fn turn(&self) -> Turn {
        let Some(transfer) = &self.open else { return Turn::Host };
        let family = self.family();
        if self.ack_is_next {
            let is_known = |&command: &u8| DigitCommand::of(family, command).is_some();
            let is_reply = transfer.is_read() && transfer.bits > 8;
            let acknowledges = family.framing() == Framing::Tm1637
                || !is_reply && transfer.bytes.first().is_some_and(is_known);
            Turn::Ack(acknowledges)
        } else if transfer.is_read() && (family == Family::ThreeWire || transfer.bits < 16) {
            Turn::Reply(transfer.bits - 8)
        } else {
            Turn::Host
        }
    }

    /// Whether CLK is high in a ninth clock.
    pub(in crate::sim) fn is_in_ack(&self) -> bool {
        self.ack_was_last && self.clk_is_high
    }

    pub(in crate::sim) fn stb_falls(&mut self, now: u64) {
        if self.family() == Family::ThreeWire {
            self.begin(now);
            self.check_interval(Rule::StrobeWidth, self.stb_rose, now);
        }
    }

    pub(in crate::sim) fn stb_rises(&mut self, now: u64) -> Option<Transfer> {
        if self.family() != Family::ThreeWire {
            return None;
        }
        self.check_interval(Rule::ClockToStrobe, self.clk_rose, now);
        self.stb_rose = Some(now);
        self.close(now)
    }

    pub(in crate::sim) fn clk_falls(&mut self, now: u64) {
        self.check_interval(Rule::ClockWidth, self.clk_rose, now);
        if self.clk_rose.is_none() {
            self.check_interval(Rule::StartStop, self.dio_changed, now);
        }
        if self.ack_was_last {
            self.check_interval(Rule::AckWidth, self.clk_rose, now);
        }
        if self.turn() == Turn::Reply(0) {
            self.check_interval(Rule::Wait, self.clk_rose, now);
        }
        self.clk_fell = Some(now);
        self.clk_is_high = false;
    }

    pub(in crate::sim) fn clk_rises(&mut self, dio: bool, now: u64) {
        let (turn, family) = (self.turn(), self.family());
        self.check_interval(Rule::ClockWidth, self.clk_fell, now);
        let period_ns = match turn {
            Turn::Reply(_) => family.reply_period_ns(),
            _ => family.minimum_ns(Rule::ClockPeriod),
        };
        self.check_interval_against(Rule::ClockPeriod, period_ns, self.clk_rose, now);
        if turn == Turn::Host {
            self.check_interval(Rule::Setup, self.dio_changed, now);
        }
        self.clk_rose = Some(now);
        self.clk_is_high = true;

        self.ack_was_last = core::mem::take(&mut self.ack_is_next);
        if !self.ack_was_last {
            self.take_bit(dio, now);
        }
    }

    /// DIO changes to `high`. On two wires that may end a transfer, which is then returned.
    pub(in crate::sim) fn dio_changes(&mut self, high: bool, now: u64) -> Option<Transfer> {
        let framing = self.family().framing();
        self.dio_changed = Some(now);
        if framing != Framing::ThreeWire && self.clk_is_high {
            return self.start_or_stop(high, now);
        }
        if matches!(self.turn(), Turn::Host | Turn::Reply(0)) {
            // As in I²C, a TM1650 counts the hold time from the falling edge.
            let is_i2c = matches!(self.family(), Family::Tm1650 | Family::Fd655);
            self.check_interval(
                Rule::Hold,
                if is_i2c { self.clk_fell } else { self.clk_rose },
                now,
            );
        }
        None
    }

    /// Ends the transfer under way, and returns it unless nothing happened in it.
    pub(in crate::sim) fn close(&mut self, now: u64) -> Option<Transfer> {
        let mut transfer = self.open.take()?;
        transfer.end_ns = now;
        let reply = transfer.bytes.get(1..).filter(|_| transfer.is_read());
        transfer.keys = reply.and_then(|reply| self.registers.model.keys_in(reply));
        Some(transfer).filter(|transfer| transfer.bits > 0 || !transfer.violations.is_empty())
    }

    /// Records a violation in the transfer under way, if there is one.
    pub(in crate::sim) fn report(&mut self, rule: Rule, measured: u64, limit: u64, now: u64) {
        let Some(transfer) = &mut self.open else { return };
        let violation = Violation { rule, time_ns: now, measured, limit };
        match transfer.violations.iter_mut().find(|known| known.rule == rule) {
            None => transfer.violations.push(violation),
            Some(known) if rule.is_timing() && measured < known.measured => *known = violation,
            Some(known) if rule == Rule::Length => known.measured = measured,
            Some(_) => {}
        }
    }

    fn begin(&mut self, now: u64) {
        self.open = Some(Transfer { start_ns: now, family: self.family(), ..Transfer::default() });
        // CLK is ignored between transfers, so its earlier edges do not count.
        self.clk_rose = None;
        self.clk_fell = None;
        self.ack_is_next = false;
        self.ack_was_last = false;
    }

    fn start_or_stop(&mut self, is_stop: bool, now: u64) -> Option<Transfer> {
        self.check_interval(Rule::StartStop, self.clk_rose, now);
        // A stop needs a rising edge of its own, which is no data.
        if let Some(transfer) = self.open.as_mut().filter(|transfer| transfer.bits % 8 == 1) {
            transfer.bits -= 1;
        }
        let ended = self.close(now);
        if !is_stop {
            self.begin(now);
        }
        ended
    }

    fn take_bit(&mut self, bit: bool, now: u64) {
        let framing = self.family().framing();
        let Some(transfer) = &mut self.open else { return };
        self.shift = match framing {
            Framing::Tm1650 => self.shift << 1 | u8::from(bit),
            _ => self.shift >> 1 | u8::from(bit) << 7,
        };
        transfer.bits += 1;
        if transfer.bits % 8 != 0 {
            return;
        }
        self.ack_is_next = framing.has_ack();
        if transfer.bytes.len() < Transfer::MAX_BYTES {
            transfer.bytes.push(self.shift);
        }
        let taken = self.registers.take(transfer.bytes[0], transfer.bits / 8 - 1, self.shift);
        if let Err((rule, measured, limit)) = taken {
            self.report(rule, measured as u64, limit as u64, now);
        }
    }

    fn check_interval(&mut self, rule: Rule, since: Option<u64>, now: u64) {
        self.check_interval_against(rule, self.family().minimum_ns(rule), since, now);
    }

    fn check_interval_against(&mut self, rule: Rule, limit: u64, since: Option<u64>, now: u64) {
        if let Some(measured) = since.map(|since| now - since).filter(|&time| time < limit) {
            self.report(rule, measured, limit, now);
        }
    }
}
