//! The wires, the virtual clock, and the chips that hang on them.

use std::vec::Vec;

use super::socket::Socket;
use super::trace::Trace;
use super::{DelayKind, Line};
use crate::sim::chip::{Model, OUTPUT_DELAY_NS, Rule, Serial, minimum_ns};

/// CLK, DIO, then one STB for each chip.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct WireId(pub(super) usize);

pub(super) const CLK: WireId = WireId(0);
pub(super) const DIO: WireId = WireId(1);

impl WireId {
    pub(super) fn new(line: Line, chip: usize) -> Self {
        match line {
            Line::Clk => CLK,
            Line::Dio => DIO,
            Line::Stb => Self(2 + chip),
        }
    }

    /// The chip whose STB this is.
    pub(super) fn strobed_chip(self) -> Option<usize> {
        self.0.checked_sub(2)
    }
}

/// Falls at once and rises late, as a line with a pull-up does.
#[derive(Clone, Copy, Debug, Default)]
struct Wire {
    low: bool,
    host_pulls: bool,
    rise_ns: u64,
    /// When it will be high, while it is on its way up.
    high_at: Option<u64>,
}

#[derive(Debug)]
pub(super) struct Bench {
    pub(super) now: u64,
    pub(super) sockets: Vec<Socket>,
    pub(super) trace: Trace,
    pub(super) delay_kind: DelayKind,
    pub(super) pin_calls: u64,
    pub(super) failing_calls: Vec<u64>,
    wires: Vec<Wire>,
    has_pull_up: bool,
    chips_pull: bool,
    /// When the chips' pull on DIO changes next, and to what.
    next_pull: Option<(u64, bool)>,
}

impl Bench {
    pub(super) fn new() -> Self {
        Self {
            now: 0,
            sockets: Vec::new(),
            trace: Trace::new(0, [true; 2]),
            delay_kind: DelayKind::Exact,
            pin_calls: 0,
            failing_calls: Vec::new(),
            wires: [Wire::default(); 2].into(),
            has_pull_up: true,
            chips_pull: false,
            next_pull: None,
        }
    }

    pub(super) fn attach(&mut self, model: Model) -> usize {
        let chip = self.sockets.len();
        self.sockets.push(Socket::empty(model));
        self.wires.push(Wire::default());
        self.trace.add_wire();
        self.plug_in(chip);
        chip
    }

    pub(super) fn plug_in(&mut self, chip: usize) {
        self.sockets[chip].plug_in(self.now);
    }

    pub(super) fn unplug(&mut self, chip: usize) {
        self.sockets[chip].unplug(self.now);
        if self.serials().all(|serial| serial.reply_bits().is_none()) {
            (self.chips_pull, self.next_pull) = (false, None);
            self.settle(DIO);
        }
    }

    pub(super) fn set_rise_time(&mut self, id: WireId, ns: u64) {
        self.wires[id.0].rise_ns = ns;
    }

    pub(super) fn set_pull_up(&mut self, fitted: bool) {
        self.has_pull_up = fitted;
        self.settle(DIO);
    }

    pub(super) fn clear_history(&mut self) {
        self.trace = Trace::new(self.now, self.wires.iter().map(|wire| !wire.low));
        self.sockets.iter_mut().for_each(|socket| socket.transfers.clear());
    }

    /// Counts a pin call, and tells whether it is to succeed.
    pub(super) fn pin_call_succeeds(&mut self) -> bool {
        self.pin_calls += 1;
        !self.failing_calls.contains(&(self.pin_calls - 1))
    }

    /// The host sets a pin.
    pub(super) fn drive(&mut self, id: WireId, high: bool) {
        if !high && self.is_rising(id) {
            self.report_lost_pulse(id);
        }
        self.wires[id.0].host_pulls = !high;
        self.settle(id);
    }

    /// The host reads a pin.
    pub(super) fn sample(&mut self, id: WireId) -> bool {
        let (now, limit) = (self.now, minimum_ns(Rule::DataValid) + self.wires[DIO.0].rise_ns);
        for serial in self.serials().filter(|serial| id == DIO && serial.reply_bits().is_some()) {
            if let Some(measured) =
                serial.clk_fell.map(|fell| now - fell).filter(|&time| time < limit)
            {
                serial.report(Rule::DataValid, measured, limit, now);
            }
        }
        !self.wires[id.0].low
    }

    pub(super) fn advance(&mut self, ns: u64) {
        let end = self.now + ns;
        loop {
            let rises = self
                .wires
                .iter()
                .enumerate()
                .filter_map(|(id, wire)| Some((wire.high_at?, Some(id))));
            let next = rises.chain(self.next_pull.map(|(time, _)| (time, None))).min();
            let Some((time, wire)) = next.filter(|&(time, _)| time <= end) else { break };
            self.now = time;
            if let Some(id) = wire {
                self.change(WireId(id), true);
            } else if let Some((_, pull)) = self.next_pull.take() {
                self.chips_pull = pull;
                self.settle(DIO);
            }
        }
        self.now = end;
    }

    fn serials(&mut self) -> impl Iterator<Item = &mut Serial> {
        self.sockets.iter_mut().filter_map(|socket| socket.serial.as_mut())
    }

    fn is_rising(&self, id: WireId) -> bool {
        self.wires[id.0].high_at.is_some()
    }

    /// Makes a wire follow whatever pulls on it.
    fn settle(&mut self, id: WireId) {
        let wire = &mut self.wires[id.0];
        if wire.host_pulls || id == DIO && (self.chips_pull || !self.has_pull_up) {
            wire.high_at = None;
            if !wire.low {
                self.change(id, false);
            }
        } else if wire.low && wire.rise_ns == 0 {
            self.change(id, true);
        } else if wire.low {
            wire.high_at.get_or_insert(self.now + wire.rise_ns);
        }
    }

    /// An edge reaches the chips.
    fn change(&mut self, id: WireId, high: bool) {
        let now = self.now;
        (self.wires[id.0].low, self.wires[id.0].high_at) = (!high, None);
        self.trace.record(now, id, high);
        if let Some(chip) = id.strobed_chip() {
            if high && self.is_rising(CLK) {
                self.report_no_time(chip, Rule::ClockToStrobe);
            }
            self.sockets[chip].stb_changes(high, now);
            self.schedule_output();
        } else if id == DIO {
            self.serials().for_each(|serial| serial.dio_changes(now));
        } else if high {
            self.clk_rises();
        } else {
            self.serials().for_each(|serial| serial.clk_falls(now));
            self.schedule_output();
        }
    }

    fn clk_rises(&mut self) {
        let (now, dio) = (self.now, self.wires[DIO.0]);
        for serial in self.serials() {
            match serial.reply_bits() {
                Some(_) if dio.host_pulls => serial.report(Rule::Contention, 0, 1, now),
                None if dio.high_at.is_some() => {
                    serial.report(Rule::Setup, 0, minimum_ns(Rule::Setup), now)
                }
                _ => {}
            }
            serial.clk_rises(!dio.low, now);
        }
    }

    fn schedule_output(&mut self) {
        let pull = self.sockets.iter().any(Socket::sends_low);
        self.next_pull = (pull != self.chips_pull).then_some((self.now + OUTPUT_DELAY_NS, pull));
    }

    /// The host lowers a line before it has got high, so the chips never see the pulse.
    fn report_lost_pulse(&mut self, id: WireId) {
        if let Some(chip) = id.strobed_chip() {
            self.report_no_time(chip, Rule::StrobeWidth);
        } else if id == CLK {
            (0..self.sockets.len()).for_each(|chip| self.report_no_time(chip, Rule::ClockWidth));
        }
    }

    fn report_no_time(&mut self, chip: usize, rule: Rule) {
        if let Some(serial) = &mut self.sockets[chip].serial {
            serial.report(rule, 0, minimum_ns(rule), self.now);
        }
    }
}
