//! The wires, the virtual clock, and the chips that hang on them.

use std::collections::BTreeSet;
use std::vec::Vec;

use super::DelayKind;
use super::socket::Socket;
use super::trace::Trace;
use super::transfer_log::TransferLog;
use super::wire::{CLK, DIO, Wire, WireId};
use crate::sim::chip::{Family, Model, Rule, Serial, Transfer, Turn};

#[derive(Debug)]
pub(super) struct Circuit {
    pub(super) now: u64,
    pub(super) sockets: Vec<Socket>,
    pub(super) trace: Trace,
    pub(super) delay_kind: DelayKind,
    pub(super) pin_calls: u64,
    pub(super) failing_calls: BTreeSet<u64>,
    keeps_history: bool,
    wires: Vec<Wire>,
    has_pull_up: bool,
    chips_pull: bool,
    /// When the chips' pull on DIO changes next, and to what.
    next_pull: Option<(u64, bool)>,
}

impl Circuit {
    pub(super) fn new() -> Self {
        Self {
            now: 0,
            sockets: Vec::new(),
            trace: Trace::new(0, [true; 2]),
            delay_kind: DelayKind::Exact,
            pin_calls: 0,
            failing_calls: BTreeSet::new(),
            keeps_history: true,
            wires: [Wire::default(); 2].into(),
            has_pull_up: true,
            chips_pull: false,
            next_pull: None,
        }
    }

    pub(super) fn attach(&mut self, model: Model) -> usize {
        let chip = self.sockets.len();
        self.sockets.push(Socket::empty(model, self.keeps_history));
        self.wires.push(Wire::default());
        self.trace.add_wire();
        self.plug_in(chip);
        chip
    }

    pub(super) fn plug_in(&mut self, chip: usize) {
        self.sockets[chip].plug_in(self.now, !self.wires[CLK.0].low);
    }

    pub(super) fn unplug(&mut self, chip: usize) {
        self.sockets[chip].unplug(self.now);
        if self.serials().all(|serial| serial.turn() == Turn::Host) {
            (self.chips_pull, self.next_pull) = (false, None);
            self.settle(DIO);
        }
    }

    pub(super) fn set_rise_time(&mut self, id: WireId, ns: u64) {
        self.wires[id.0].rise_ns = ns;
    }

    pub(super) fn set_push_pull(&mut self, id: WireId, push_pull: bool) {
        self.wires[id.0].push_pull = push_pull;
        self.settle(id);
    }

    pub(super) fn set_pull_up(&mut self, fitted: bool) {
        self.has_pull_up = fitted;
        self.settle(DIO);
    }

    pub(super) fn set_history(&mut self, keep: bool) {
        if core::mem::replace(&mut self.keeps_history, keep) != keep {
            self.clear_history();
        }
    }

    pub(super) fn clear_history(&mut self) {
        self.trace = Trace::new(self.now, self.wires.iter().map(|wire| !wire.low));
        for socket in &mut self.sockets {
            socket.transfers = self.keeps_history.then(TransferLog::default);
        }
    }

    /// Counts a pin call, and tells whether it is to succeed.
    pub(super) fn pin_call_succeeds(&mut self) -> bool {
        self.pin_calls += 1;
        !self.failing_calls.remove(&(self.pin_calls - 1))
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
        let (now, rise_ns) = (self.now, self.wires[DIO.0].rise_ns);
        for serial in self.serials().filter(|_| id == DIO) {
            // Pulling low for an ACK takes no rise time.
            let limit = match serial.turn() {
                Turn::Host => continue,
                Turn::Ack(_) => serial.family().minimum_ns(Rule::DataValid),
                Turn::Reply(_) => serial.family().minimum_ns(Rule::DataValid) + rise_ns,
            };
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
        let (now, is_driven_high) = (self.now, self.wires[id.0].is_driven_high());
        if id == DIO && is_driven_high && self.chips_pull {
            self.serials().for_each(|serial| serial.report(Rule::Contention, 1, 0, now));
        }
        let wire = &mut self.wires[id.0];
        if wire.host_pulls || id == DIO && (self.chips_pull || !self.has_pull_up && !is_driven_high)
        {
            wire.high_at = None;
            if !wire.low {
                self.change(id, false);
            }
        } else if wire.low && (wire.rise_ns == 0 || is_driven_high) {
            self.change(id, true);
        } else if wire.low {
            wire.high_at.get_or_insert(now + wire.rise_ns);
        }
    }

    /// An edge reaches the chips.
    fn change(&mut self, id: WireId, high: bool) {
        let now = self.now;
        (self.wires[id.0].low, self.wires[id.0].high_at) = (!high, None);
        if self.keeps_history {
            self.trace.record(now, id, high);
        }
        if let Some(chip) = id.strobed_chip() {
            self.stb_changes(chip, high);
        } else if id == DIO {
            for chip in 0..self.sockets.len() {
                self.framing_edge(chip, |serial| serial.dio_changes(high, now));
            }
        } else if high {
            self.clk_rises();
        } else {
            self.serials().for_each(|serial| serial.clk_falls(now));
            self.schedule_output();
        }
    }

    fn stb_changes(&mut self, chip: usize, high: bool) {
        let now = self.now;
        if high && self.is_rising(CLK) {
            self.report_no_time(chip, Rule::ClockToStrobe);
        }
        self.framing_edge(chip, |serial| {
            if high {
                return serial.stb_rises(now);
            }
            serial.stb_falls(now);
            None
        });
        self.schedule_output();
    }

    fn framing_edge(&mut self, chip: usize, edge: impl FnOnce(&mut Serial) -> Option<Transfer>) {
        if self.sockets[chip].edge(self.now, edge) {
            self.trace.end_burst();
        }
    }

    fn clk_rises(&mut self) {
        let (now, dio) = (self.now, self.wires[DIO.0]);
        let mut ack_ends = false;
        for serial in self.serials() {
            match serial.turn() {
                Turn::Reply(_) if dio.host_pulls => serial.report(Rule::Contention, 0, 1, now),
                Turn::Host if dio.high_at.is_some() => {
                    serial.report(Rule::Setup, 0, serial.family().minimum_ns(Rule::Setup), now);
                }
                Turn::Ack(_) => ack_ends |= serial.family().ends_ack_early(),
                _ => {}
            }
            serial.clk_rises(!dio.low, now);
        }
        if ack_ends {
            self.schedule_pull(false);
        }
    }

    fn schedule_output(&mut self) {
        let pull = self.sockets.iter_mut().any(Socket::sends_low);
        self.schedule_pull(pull);
    }

    fn schedule_pull(&mut self, pull: bool) {
        let family = self.sockets.first().map_or(Family::ThreeWire, |socket| socket.model.family);
        let at = self.now + family.minimum_ns(Rule::DataValid);
        self.next_pull = (pull != self.chips_pull).then_some((at, pull));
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
            serial.report(rule, 0, serial.family().minimum_ns(rule), self.now);
        }
    }
}
