//! Feeds the edges between samples to a chip's serial interface.
//!
//! Edges within one sample are taken in the order in which a working host makes them.

use super::Sample;
use super::change::{Change, FALLS, RISES, STAYS_HIGH};
use super::clocking::Clocking;
use crate::sim::chip::{Framing, Registers, Rule, Serial, Transfer, Turn};

const CLK: usize = 0;
const DIO: usize = 1;
const STB: usize = 2;
const MISO: usize = 3;

/// Some two-wire chips send each key bit after CLK has risen. For this long, DIO may do anything.
const REPLY_SETTLING_NS: u64 = 1000;

#[derive(Debug)]
pub(super) struct Receiver {
    pub(super) serial: Serial,
    /// The measurements of the transfer that was last returned.
    pub(super) ended: Clocking,
    pub(super) last: Sample,
    clocking: Clocking,
    /// How often DIO has changed since CLK last did.
    unclocked_changes: u32,
    /// The most of those since the decoder last took this.
    pub(super) most_unclocked_changes: u32,
    /// When the last transfer ended.
    idle_since: Option<u64>,
    /// When the capture first showed the transfer under way, if it does not show its start.
    unseen_since: Option<u64>,
    /// When CLK rose for a bit of a two-wire reply that has not been taken yet.
    reply_clock: Option<u64>,
    /// Whether DIO has moved since then.
    reply_has_moved: bool,
    /// Whether CLK is high for an ACK, which the chip may end at any time.
    is_in_ack: bool,
    /// When DIO rose in a way that is a stop unless CLK falls next: in an ACK, in a reply, or in
    /// the same sample as CLK.
    possible_stop: Option<u64>,
}

impl Receiver {
    pub(super) fn new(registers: Registers) -> Self {
        Self {
            serial: Serial::new(registers),
            ended: Clocking::default(),
            last: Sample::default(),
            clocking: Clocking::default(),
            unclocked_changes: 0,
            most_unclocked_changes: 0,
            idle_since: None,
            unseen_since: None,
            reply_clock: None,
            reply_has_moved: false,
            is_in_ack: false,
            possible_stop: None,
        }
    }

    /// Returns the transfer that the sample ends. It has no bits if only DIO moved in it, or if
    /// its start was missed.
    pub(super) fn feed(&mut self, sample: Sample) -> Option<Transfer> {
        let before = core::mem::replace(&mut self.last, sample);
        let [clk, dio, stb] = [CLK, DIO, STB].map(|line| (before.level(line), sample.level(line)));
        let moved = u32::from(dio == RISES || dio == FALLS);
        self.unclocked_changes =
            if clk.0 == clk.1 { self.unclocked_changes.saturating_add(moved) } else { 0 };
        self.most_unclocked_changes = self.most_unclocked_changes.max(self.unclocked_changes);
        match self.serial.family().framing() {
            Framing::ThreeWire => self.three_wire(clk, dio, stb),
            _ => self.two_wire(clk, dio),
        }
    }

    /// Returns the transfer that is under way when the capture ends.
    pub(super) fn finish(&mut self) -> Option<Transfer> {
        if self.possible_stop.is_some() { self.start_or_stop(true) } else { self.cut_off() }
    }

    /// Ends a transfer of which the capture does not show the whole.
    fn cut_off(&mut self) -> Option<Transfer> {
        self.reply_clock = None;
        self.possible_stop = None;
        let unseen = self.unseen_since.take().map(|start_ns| self.empty_transfer(start_ns));
        let transfer = self.serial.close(self.last.time_ns).or(unseen)?;
        self.ended = core::mem::take(&mut self.clocking);
        Some(Transfer { partial: true, ..transfer })
    }

    fn three_wire(&mut self, clk: Change, dio: Change, stb: Change) -> Option<Transfer> {
        let now = self.last.time_ns;
        match stb {
            FALLS => {
                self.serial.stb_falls(now);
                self.clocking = Clocking::after_pause(self.idle_since.map(|since| now - since));
            }
            (None, Some(false)) => self.unseen_since = Some(now),
            _ => {}
        }
        self.clock_and_data(clk, dio);
        match stb {
            RISES => {
                self.idle_since = Some(now);
                let start_ns = self.serial.open.as_ref().map(Transfer::start_ns);
                let Some(start_ns) = start_ns else {
                    return self.serial.stb_rises(now).or(self.cut_off());
                };
                let transfer = self.serial.stb_rises(now);
                self.ended = core::mem::take(&mut self.clocking);
                Some(transfer.unwrap_or_else(|| self.empty_transfer(start_ns)))
            }
            (_, None) => self.cut_off(),
            _ if self.serial.open.is_some() && hides_bit(clk, dio) => self.cut_off(),
            _ => None,
        }
    }

    fn two_wire(&mut self, clk: Change, dio: Change) -> Option<Transfer> {
        let now = self.last.time_ns;
        if clk.0 == clk.1 && dio.0 == dio.1 {
            return None;
        }
        if let Some(rose) = self.reply_clock {
            if clk == STAYS_HIGH && self.is_late_reply(now - rose) {
                self.reply_has_moved = true;
                self.possible_stop = (dio == RISES).then_some(now);
                return None;
            }
            self.reply_clock = None;
            self.take_bit(dio.0.unwrap_or(true), rose);
        }

        let is_idle = self.serial.open.is_none() && self.unseen_since.is_none();
        let is_hasty_start = (clk, dio) == (FALLS, FALLS) && is_idle && self.idle_since.is_some();
        let is_framing = clk == STAYS_HIGH && (dio == FALLS || dio == RISES && !self.is_in_ack);
        if is_framing || is_hasty_start {
            let ended = self.start_or_stop(dio == RISES);
            self.clock_and_data(clk, (None, None));
            return ended;
        }
        if clk == RISES && is_idle {
            self.unseen_since = Some(now);
        }
        if clk != STAYS_HIGH {
            self.serial.clk_is_high = false;
            self.clock_and_data(clk, dio);
        }
        if dio == RISES && clk.1 == Some(true) && self.may_stop_here() {
            self.possible_stop = Some(now);
        }
        let is_lost = self.serial.open.is_some() && (hides_bit(clk, dio) || dio.1.is_none());
        if is_lost { self.cut_off() } else { None }
    }

    /// Whether a change of DIO `delay_ns` after CLK rose is the chip sending its bit. The chip does
    /// that once, and in time for the host to read it.
    fn is_late_reply(&self, delay_ns: u64) -> bool {
        delay_ns <= REPLY_SETTLING_NS
            || !self.reply_has_moved && delay_ns <= self.clocking.longest_period_ns()
    }

    /// Whether CLK is high in a pulse that a stop can have: the ninth of a byte, or the next.
    fn may_stop_here(&self) -> bool {
        let Some(transfer) = &self.serial.open else { return false };
        self.is_in_ack || transfer.bits > 8 && transfer.bits % 8 == 1
    }

    fn start_or_stop(&mut self, is_stop: bool) -> Option<Transfer> {
        let now = self.last.time_ns;
        self.serial.clk_is_high = true;
        self.is_in_ack = false;
        self.ended = core::mem::take(&mut self.clocking);
        // Clock pulses alone are a host freeing the bus. With data, they are a transfer whose start
        // came before the capture did, or was missed.
        let unseen = self.unseen_since.take().filter(|_| self.ended.has_data()).map(|start_ns| {
            Transfer { partial: self.idle_since.is_none(), ..self.empty_transfer(start_ns) }
        });
        self.idle_since = Some(now);
        let earlier_stop = self.possible_stop.take();
        let mut transfer = self.serial.dio_changes(is_stop, now).or(unseen)?;
        if let Some(stop_ns) = earlier_stop {
            transfer.end_ns = stop_ns;
            // That edge of DIO was no data, so it needed no set-up time.
            transfer.violations.retain(|it| it.rule != Rule::Setup || it.time_ns != stop_ns);
        }
        Some(transfer)
    }

    fn clock_and_data(&mut self, clk: Change, dio: Change) {
        let (now, turn) = (self.last.time_ns, self.serial.turn());
        if clk == FALLS {
            self.serial.clk_falls(now);
            self.clocking.end_phase(now);
            self.is_in_ack = false;
            self.possible_stop = None;
        }
        if dio == FALLS || dio == RISES {
            self.serial.dio_changes(dio == RISES, now);
            if turn == Turn::Host {
                self.clocking.dio_changes(clk);
            }
        }
        let (RISES, Some(level)) = (clk, dio.1) else { return };
        match turn {
            Turn::Reply(_) if self.serial.family().framing() == Framing::Tm1637 => {
                self.reply_clock = Some(now);
                self.reply_has_moved = false;
            }
            Turn::Reply(_) => self.take_bit(self.last.level(MISO).unwrap_or(level), now),
            // The ACK may also come from another device.
            Turn::Ack(_) => {
                self.is_in_ack = true;
                if let Some(transfer) = &mut self.serial.open {
                    transfer.lacks_ack |= dio == STAYS_HIGH && transfer.bits == 8;
                }
                self.take_bit(level, now);
            }
            Turn::Host => self.take_bit(level, now),
        }
    }

    fn take_bit(&mut self, bit: bool, now: u64) {
        self.serial.clk_rises(bit, now);
        let ends_byte = self.serial.open.as_ref().is_none_or(|transfer| transfer.bits % 8 == 0);
        self.clocking.clk_rises(now, ends_byte);
    }

    fn empty_transfer(&self, start_ns: u64) -> Transfer {
        let (family, end_ns) = (self.serial.family(), self.last.time_ns);
        Transfer { family, start_ns, end_ns, ..Transfer::default() }
    }
}

/// Whether an unknown level hides a bit.
fn hides_bit(clk: Change, dio: Change) -> bool {
    clk.1.is_none() || clk == RISES && dio.1.is_none()
}
