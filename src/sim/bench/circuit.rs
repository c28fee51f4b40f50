//! The wires, the virtual clock, and the chips that hang on them.

use std::collections::BTreeSet;
use std::vec::Vec;
use std::{io, mem, vec};

use super::socket::Socket;
use super::trace::Trace;
use super::transfer_log::TransferLog;
use super::waits::Waits;
use super::wire::{CLK, Wire, WireId, rise_share};
use super::{DelayKind, Line};
use crate::sim::chip::{Model, Rule, Serial, Transfer, Turn};

#[derive(Debug)]
pub(super) struct Circuit {
    pub(super) now: u64,
    pub(super) sockets: Vec<Socket>,
    pub(super) delay_kind: DelayKind,
    pub(super) waits: Waits,
    /// Whether the last thing that the host did was to wait.
    follows_delay: bool,
    /// The part of a line's rise time after which the host reads it as high.
    pub(super) host_rise_share: f64,
    pub(super) pin_calls: u64,
    pub(super) failing_calls: BTreeSet<u64>,
    trace: Trace,
    keeps_history: bool,
    wires: Vec<Wire>,
}

/// What happens to a wire by itself, as time passes. At the same moment, they go in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    PullChanges(WireId),
    ReachesHigh(WireId),
}

/// Setting up.
impl Circuit {
    pub(super) fn new() -> Self {
        Self {
            now: 0,
            sockets: Vec::new(),
            delay_kind: DelayKind::Exact,
            waits: Waits::default(),
            follows_delay: false,
            host_rise_share: rise_share(0.5),
            pin_calls: 0,
            failing_calls: BTreeSet::new(),
            trace: Trace::new(0, [true]),
            keeps_history: true,
            wires: vec![Wire::new(Line::Clk, 0)],
        }
    }

    /// Adds a chip with an STB of its own, on `dio` or else on a new one. Returns its number.
    pub(super) fn attach(&mut self, model: Model, dio: Option<WireId>) -> usize {
        let chip = self.sockets.len();
        let dio = dio.unwrap_or_else(|| self.add_wire(Line::Dio, chip));
        let stb = self.add_wire(Line::Stb, chip);
        self.sockets.push(Socket::empty(model, stb, dio, self.keeps_history));
        self.plug_in(chip);
        chip
    }

    fn add_wire(&mut self, line: Line, chip: usize) -> WireId {
        self.wires.push(Wire::new(line, chip));
        self.trace.add_wire();
        WireId(self.wires.len() - 1)
    }

    pub(super) fn plug_in(&mut self, chip: usize) {
        self.sockets[chip].plug_in(self.now, !self.wires[CLK.0].low);
    }

    pub(super) fn unplug(&mut self, chip: usize) {
        self.sockets[chip].unplug(self.now);
        let dio = self.sockets[chip].dio;
        if self.serials_on(dio).all(|serial| serial.turn() == Turn::Host) {
            self.wires[dio.0].chips_pull = false;
            self.wires[dio.0].pull_changes_at = None;
            self.settle(dio);
        }
    }

    pub(super) fn set_rise_time(&mut self, id: WireId, ns: u64) {
        self.wires[id.0].rise_ns = ns;
    }

    pub(super) fn set_push_pull(&mut self, id: WireId, push_pull: bool) {
        self.wires[id.0].push_pull = push_pull;
        self.settle(id);
    }

    pub(super) fn set_pull_up(&mut self, id: WireId, fitted: bool) {
        self.wires[id.0].has_pull_up = fitted;
        self.settle(id);
    }
}

/// The history.
impl Circuit {
    pub(super) fn set_history(&mut self, keep: bool) {
        if self.keeps_history != keep {
            self.keeps_history = keep;
            self.clear_history();
        }
    }

    pub(super) fn clear_history(&mut self) {
        self.trace = Trace::new(self.now, self.wires.iter().map(|wire| !wire.low));
        for socket in &mut self.sockets {
            socket.transfers = self.keeps_history.then(TransferLog::default);
        }
    }

    pub(super) fn write_vcd(&self, output: impl io::Write, with_stb: bool) -> io::Result<()> {
        let name = |wire: &Wire| (with_stb || wire.line != Line::Stb).then(|| wire.name());
        let names: Vec<_> = self.wires.iter().map(name).collect();
        self.trace.write_vcd(output, &names, self.now)
    }
}

/// What the host does.
impl Circuit {
    /// Counts a pin call, and tells whether it is to succeed.
    pub(super) fn pin_call_succeeds(&mut self) -> bool {
        let fails = self.failing_calls.remove(&self.pin_calls);
        self.pin_calls += 1;
        !fails
    }

    /// The host sets a pin.
    pub(super) fn drive(&mut self, id: WireId, high: bool) {
        self.follows_delay = false;
        if !high && self.wires[id.0].is_rising() {
            self.report_lost_pulse(id);
        }
        self.wires[id.0].host_pulls = !high;
        self.settle(id);
    }

    /// The host reads a pin.
    pub(super) fn sample(&mut self, id: WireId) -> bool {
        let now = self.now;
        let wire = self.wires[id.0];
        for serial in self.serials_on(id) {
            // Pulling low for an ACK takes no rise time.
            let limit = match serial.turn() {
                Turn::Host => continue,
                Turn::Ack(_) => serial.family().minimum_ns(Rule::DataValid),
                Turn::Reply(_) => serial.family().minimum_ns(Rule::DataValid) + wire.rise_ns,
            };
            let since_fall = serial.clk_fell.map(|fell| now - fell);
            if let Some(measured) = since_fall.filter(|&time| time < limit) {
                serial.report(Rule::DataValid, measured, limit, now);
            }
        }
        wire.reads_high(now, self.host_rise_share)
    }

    /// The host calls its delay. Returns how long that takes.
    pub(super) fn begin_delay(&mut self, ns: u32) -> u64 {
        self.delay_kind.actual_ns(ns, mem::replace(&mut self.follows_delay, true))
    }

    pub(super) fn advance(&mut self, ns: u64) {
        let end = self.now + ns;
        while let Some((time, event)) = self.next_event().filter(|&(time, _)| time <= end) {
            self.now = time;
            match event {
                Event::ReachesHigh(id) => self.change(id, true),
                Event::PullChanges(id) => {
                    let wire = &mut self.wires[id.0];
                    wire.chips_pull = !wire.chips_pull;
                    wire.pull_changes_at = None;
                    self.settle(id);
                }
            }
        }
        self.now = end;
    }
}

/// How the wires and the chips respond.
impl Circuit {
    fn next_event(&self) -> Option<(u64, Event)> {
        let wires = (0..).map(WireId).zip(&self.wires);
        let rises =
            wires.clone().filter_map(|(id, wire)| Some((wire.high_at?, Event::ReachesHigh(id))));
        let pulls =
            wires.filter_map(|(id, wire)| Some((wire.pull_changes_at?, Event::PullChanges(id))));
        rises.chain(pulls).min()
    }

    /// The chips that are plugged in and have this wire as their DIO.
    fn serials_on(&mut self, dio: WireId) -> impl Iterator<Item = &mut Serial> {
        let sockets = self.sockets.iter_mut().filter(move |socket| socket.dio == dio);
        sockets.filter_map(|socket| socket.serial.as_mut())
    }

    /// Makes a wire follow whatever pulls on it.
    fn settle(&mut self, id: WireId) {
        let now = self.now;
        let wire = self.wires[id.0];
        if wire.is_driven_high() && wire.chips_pull {
            self.serials_on(id).for_each(|serial| serial.report(Rule::Contention, 1, 0, now));
        }
        if wire.is_held_low() {
            self.wires[id.0].high_at = None;
            if !wire.low {
                self.change(id, false);
            }
        } else if wire.low && (wire.rise_ns == 0 || wire.is_driven_high()) {
            self.change(id, true);
        } else if wire.low {
            self.wires[id.0].high_at.get_or_insert(now + wire.rise_ns);
        }
    }

    /// An edge reaches the chips.
    fn change(&mut self, id: WireId, high: bool) {
        let wire = &mut self.wires[id.0];
        wire.low = !high;
        wire.high_at = None;
        let Wire { line, chip, .. } = *wire;
        if self.keeps_history {
            self.trace.record(self.now, id, high);
        }
        match line {
            Line::Stb => self.stb_changes(chip, high),
            Line::Dio => self.dio_changes(id, high),
            Line::Clk if high => self.for_each_dio(Self::clk_rises),
            Line::Clk => self.for_each_dio(Self::clk_falls),
        }
    }

    fn for_each_dio(&mut self, action: fn(&mut Self, WireId)) {
        for id in (0..self.wires.len()).map(WireId) {
            if self.wires[id.0].line == Line::Dio {
                action(self, id);
            }
        }
    }

    fn stb_changes(&mut self, chip: usize, high: bool) {
        let now = self.now;
        if high && self.wires[CLK.0].is_rising() {
            self.report_no_time(chip, Rule::ClockToStrobe);
        }
        self.framing_edge(chip, |serial| {
            if high {
                return serial.stb_rises(now);
            }
            serial.stb_falls(now);
            None
        });
        self.schedule_output(self.sockets[chip].dio);
    }

    fn dio_changes(&mut self, dio: WireId, high: bool) {
        let now = self.now;
        for chip in 0..self.sockets.len() {
            let socket = &self.sockets[chip];
            let ends_own_ack = high
                && socket.has_early_ack
                && socket.serial.as_ref().is_some_and(Serial::is_in_ack);
            if socket.dio == dio && !ends_own_ack {
                self.framing_edge(chip, |serial| serial.dio_changes(high, now));
            }
        }
    }

    fn framing_edge(&mut self, chip: usize, edge: impl FnOnce(&mut Serial) -> Option<Transfer>) {
        if self.sockets[chip].edge(self.now, edge) {
            self.trace.end_burst();
        }
    }

    /// CLK falls at the chips on one DIO.
    fn clk_falls(&mut self, dio: WireId) {
        let now = self.now;
        self.serials_on(dio).for_each(|serial| serial.clk_falls(now));
        self.schedule_output(dio);
    }

    /// CLK rises at the chips on one DIO.
    fn clk_rises(&mut self, dio: WireId) {
        let now = self.now;
        let wire = self.wires[dio.0];
        let is_early = self.sockets.iter().any(|socket| socket.dio == dio && socket.has_early_ack);
        let mut ack_ends = false;
        for serial in self.serials_on(dio) {
            match serial.turn() {
                Turn::Reply(_) if wire.host_pulls => serial.report(Rule::Contention, 0, 1, now),
                Turn::Host if wire.is_rising() => {
                    serial.report(Rule::Setup, 0, serial.family().minimum_ns(Rule::Setup), now);
                }
                Turn::Ack(_) => ack_ends |= is_early || serial.family().ends_ack_early(),
                _ => {}
            }
            serial.clk_rises(!wire.low, now);
        }
        if ack_ends {
            self.schedule_pull(dio, false);
        }
    }

    fn schedule_output(&mut self, dio: WireId) {
        let pull =
            self.sockets.iter_mut().filter(|socket| socket.dio == dio).any(Socket::sends_low);
        self.schedule_pull(dio, pull);
    }

    fn schedule_pull(&mut self, dio: WireId, pull: bool) {
        let wire = &mut self.wires[dio.0];
        let delay_ns = self.sockets[wire.chip].model.family.minimum_ns(Rule::DataValid);
        wire.pull_changes_at = (pull != wire.chips_pull).then_some(self.now + delay_ns);
    }

    /// The host lowers a line before it has got high, so the chips never see the pulse.
    fn report_lost_pulse(&mut self, id: WireId) {
        let Wire { line, chip, .. } = self.wires[id.0];
        match line {
            Line::Stb => self.report_no_time(chip, Rule::StrobeWidth),
            Line::Clk => {
                for chip in 0..self.sockets.len() {
                    self.report_no_time(chip, Rule::ClockWidth);
                }
            }
            Line::Dio => {}
        }
    }

    fn report_no_time(&mut self, chip: usize, rule: Rule) {
        if let Some(serial) = &mut self.sockets[chip].serial {
            serial.report(rule, 0, serial.family().minimum_ns(rule), self.now);
        }
    }
}
