//! From levels to whole transfers.
//!
//! The bus has no checksum, so the number of clocks is the only proof that a transfer was heard
//! in step. Its bytes are therefore held back until it ends.

use core::mem::replace;

use crate::Frame;
use crate::chip::Protocol;

/// The most bytes after a command that are kept: enough for all of any chip's RAM.
pub(super) const MAX_DATA: usize = Frame::BYTES;

/// The number of the clock in which a chip acknowledges a byte.
const ACK_CLOCK: u8 = 9;

/// What a change of levels has brought about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    /// A transfer has ended after whole bytes, which [`Receiver::bytes`] has until the next sample.
    Whole,
    /// A transfer had too many or too few clocks, or no start.
    Damaged,
    /// CLK and DIO rose together after whole bytes: a quick stop, or a 1 that begins another byte.
    StopOrBit,
}

/// What the next rising edge is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    /// The bit with this number, from 0 in the order of the wire.
    Bit(u8),
    Ack,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Phase {
    /// A transfer may be under way whose start was not seen.
    OutOfStep,
    Idle,
    Transfer,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Receiver {
    phase: Phase,
    clk: bool,
    dio: bool,
    /// The rising edges in the latest byte, with its ACK. Between transfers, it is 1 if CLK has
    /// risen since the stop.
    clocks: u8,
    shift: u8,
    /// Whether DIO rises in the ACK clock. After an extra clock, that would look just like a stop.
    ack_ends_early: bool,
    len: u8,
    bytes: [u8; 1 + MAX_DATA],
}

impl Receiver {
    /// With CLK taken to be low, the first sample cannot pass for a start.
    pub(super) const fn new() -> Self {
        Self {
            phase: Phase::OutOfStep,
            clk: false,
            dio: false,
            clocks: 0,
            shift: 0,
            ack_ends_early: false,
            len: 0,
            bytes: [0; 1 + MAX_DATA],
        }
    }

    /// When this is inlined the protocol is a constant, so no edge runs another protocol's checks.
    #[inline(always)]
    pub(super) fn sample(
        &mut self,
        protocol: Protocol,
        stb: bool,
        clk: bool,
        dio: bool,
    ) -> Option<Event> {
        if protocol.is_three_wire() {
            self.sample_three_wires(stb, clk, dio)
        } else {
            self.sample_two_wires(protocol, clk, dio)
        }
    }

    /// The whole bytes of the latest transfer.
    pub(super) fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.len.into()).unwrap_or(&self.bytes)
    }

    pub(super) fn is_busy(&self) -> bool {
        self.phase == Phase::Transfer
    }

    /// `None` outside a transfer, and in its first eight clocks.
    #[inline]
    pub(super) fn slot_after_command(&self, protocol: Protocol) -> Option<Slot> {
        if !self.is_busy() || self.clocks == 0 || self.len == 0 {
            None
        } else if self.clocks == 8 && protocol.has_ack() {
            Some(Slot::Ack)
        } else {
            Some(Slot::Bit(if self.clocks < 8 { self.clocks } else { 0 }))
        }
    }

    /// Whether the lines may be at rest after a stop that could not be told from a bit or from the
    /// end of an ACK. Only the next edge will show.
    pub(super) fn may_have_missed_stop(&self, protocol: Protocol) -> bool {
        let is_at_rest = !protocol.is_three_wire() && self.clk && self.dio;
        self.is_busy() && is_at_rest && matches!(self.clocks, 1 | ACK_CLOCK)
    }

    /// Takes an [`Event::StopOrBit`] for a stop.
    pub(super) fn stop(&mut self) {
        (self.phase, self.clocks) = (Phase::Idle, 0);
    }

    /// Drops the transfer under way, and forgets the levels.
    pub(super) fn lose_step(&mut self) {
        (self.phase, self.clk) = (Phase::OutOfStep, false);
    }

    #[inline]
    fn sample_three_wires(&mut self, stb: bool, clk: bool, dio: bool) -> Option<Event> {
        let clk_rose = !replace(&mut self.clk, clk) && clk;
        if !stb && self.phase == Phase::Idle {
            (self.phase, self.clocks, self.len) = (Phase::Transfer, 0, 0);
        }
        // An edge that comes together with STB's counts only if it completes a byte.
        if clk_rose && self.is_busy() && (!stb || self.clocks == 7) {
            self.clock_in(Protocol::ThreeWire, dio);
        }
        if !stb || replace(&mut self.phase, Phase::Idle) != Phase::Transfer {
            return None;
        }
        match self.clocks {
            0 => None,
            8 => Some(Event::Whole),
            _ => Some(Event::Damaged),
        }
    }

    #[inline(always)]
    fn sample_two_wires(&mut self, protocol: Protocol, clk: bool, dio: bool) -> Option<Event> {
        let (clk_was, dio_was) = (replace(&mut self.clk, clk), replace(&mut self.dio, dio));
        match ((clk_was, clk), (dio_was, dio)) {
            ((false, true), _) if self.is_busy() => self.clock_in_transfer(protocol, dio_was, dio),
            ((false, true), _) => self.stray_clock(dio),
            ((true, true), (true, false)) => self.start_or_stop(Phase::Transfer),
            // Some chips end their ACK while CLK is still high.
            ((true, true), (false, true)) if self.is_busy() && self.clocks == ACK_CLOCK => {
                self.ack_ends_early = true;
                None
            }
            ((true, true), (false, true)) => self.start_or_stop(Phase::Idle),
            ((true, false), (true, false)) if self.may_start_quickly(protocol) => {
                self.start_or_stop(Phase::Transfer)
            }
            _ => None,
        }
    }

    /// Whether to take both lines falling together for a start. If it was really a data bit, the
    /// count of clocks exposes the mistake. On a chip without an ACK that fails for the first bit
    /// of a byte, so there the bus must be known to be idle.
    fn may_start_quickly(&self, protocol: Protocol) -> bool {
        self.phase == Phase::Idle || self.phase == Phase::OutOfStep && protocol.has_ack()
    }

    /// A start ends a transfer just as a stop does. Either has one rising edge of its own.
    fn start_or_stop(&mut self, next: Phase) -> Option<Event> {
        let (phase, clocks) = (replace(&mut self.phase, next), replace(&mut self.clocks, 0));
        // If a clock was missed, what seemed an early end of the ACK was the stop.
        self.ack_ends_early &= clocks != ACK_CLOCK;
        match (phase, clocks, self.len) {
            (Phase::OutOfStep | Phase::Idle, ..) | (_, 0, _) | (_, 1, 0) => None,
            (_, 1, _) => Some(Event::Whole),
            _ => Some(Event::Damaged),
        }
    }

    #[inline]
    fn clock_in_transfer(&mut self, protocol: Protocol, dio_was: bool, dio: bool) -> Option<Event> {
        if self.clocks == 0 {
            // The bytes are cleared here and not at the start condition, because that may also end
            // the previous transfer, whose bytes are then still needed.
            self.len = 0;
        }
        self.clock_in(protocol, dio);
        if dio_was || !dio {
            return None;
        }
        self.ack_ends_early |= self.clocks == ACK_CLOCK;
        (self.clocks == 1 && !self.ack_ends_early).then_some(Event::StopOrBit)
    }

    /// A clock between transfers shows that a start was missed, or that what looked like a stop was
    /// not one. But some hosts send a spare stop, and DIO stays high in the clocks for a chip that
    /// shares only CLK.
    fn stray_clock(&mut self, dio: bool) -> Option<Event> {
        let is_spare_stop = replace(&mut self.clocks, 1) == 0 && !self.ack_ends_early;
        if self.phase != Phase::Idle || is_spare_stop || dio {
            return None;
        }
        (self.phase, self.len) = (Phase::OutOfStep, 0);
        Some(Event::Damaged)
    }

    #[inline]
    fn clock_in(&mut self, protocol: Protocol, dio: bool) {
        let last_clock = if protocol.has_ack() { ACK_CLOCK } else { 8 };
        self.clocks = if self.clocks < last_clock { self.clocks + 1 } else { 1 };
        self.shift = if protocol.is_i2c() {
            self.shift << 1 | u8::from(dio)
        } else {
            self.shift >> 1 | u8::from(dio) << 7
        };
        if self.clocks == 8 {
            if let Some(byte) = self.bytes.get_mut(usize::from(self.len)) {
                *byte = self.shift;
                self.len += 1;
            }
        }
    }
}
