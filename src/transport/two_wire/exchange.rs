//! A start, the bytes with their ACKs, and a stop.

use core::{mem, slice};

use embedded_hal::digital::PinState::{self, High, Low};

use super::error::Fault;
use super::recovery::LineState;
use super::step::{NextStep, Step};
use crate::chip::Protocol;
use crate::transport::timing::TwoWireWaits;
use crate::transport::{Packet, Timing};

/// What one period of CLK is for.
#[derive(Clone, Copy, PartialEq)]
enum Clock {
    /// A bit goes to the chip. They are counted from 0, in the order of the wire.
    Send(u8),
    /// A bit comes from the chip.
    Receive(u8),
    /// The chip acknowledges. The TM1637 does so for its own key byte too.
    Ack,
    /// The chip gets the NACK of an I²C master.
    Nack,
    /// DIO goes low, so that it can rise for the stop.
    BeforeStop,
}

/// What is to be done once the present step is over.
#[derive(Clone, Copy)]
enum Next {
    Start,
    LowerClk,
    SetDio,
    RaiseClk,
    EndClock,
    Finish,
}

/// One transfer on lines that are idle.
pub(super) struct Exchange<'a> {
    protocol: Protocol,
    waits: TwoWireWaits,
    next: Next,
    clock: Clock,
    /// The byte on the wire, with its first bit in bit 0.
    byte: u8,
    data: slice::Iter<'a, u8>,
    /// The part of the reply that is still to come.
    reply: &'a mut [u8],
    /// Whether the chip has acknowledged every byte so far, or has no way to.
    answered: bool,
}

impl<'a> Exchange<'a> {
    pub(super) fn new(
        protocol: Protocol,
        timing: Timing,
        packet: Packet<'a>,
        reply: &'a mut [u8],
    ) -> Self {
        Self {
            protocol,
            waits: timing.two_wire(protocol, !reply.is_empty()),
            next: Next::Start,
            clock: Clock::Send(0),
            byte: in_wire_order(protocol, packet.command()),
            data: packet.data().iter(),
            reply,
            answered: true,
        }
    }

    /// Changes the speed, before the first step.
    pub(super) fn set_timing(&mut self, timing: Timing) {
        self.waits = timing.two_wire(self.protocol, !self.reply.is_empty());
    }

    pub(super) fn next(&mut self, line: &mut LineState, dio_is_low: bool) -> NextStep {
        let waits = &self.waits;
        let (step, next) = match self.next {
            Next::Start => (Step::dio(Low, waits.phase_ns), Next::LowerClk),
            Next::LowerClk => (self.lower_clk(line), Next::SetDio),
            // The ACK is read before the ninth rising edge, since the TM1651 lets go at that edge.
            Next::SetDio => {
                let step = Step::dio(self.level(), waits.setup_ns);
                (
                    step.then_read_if(self.clock == Clock::Ack && self.protocol.has_ack()),
                    Next::RaiseClk,
                )
            }
            Next::RaiseClk => (self.raise_clk(dio_is_low), Next::EndClock),
            Next::EndClock if self.clock == Clock::BeforeStop => {
                let step = Step::dio(High, waits.phase_ns);
                (step.then_read_if(self.protocol.has_ack()), Next::Finish)
            }
            Next::EndClock => {
                self.clock = self.following_clock(dio_is_low);
                (self.lower_clk(line), Next::SetDio)
            }
            // A DIO that never rises would pass for an ACK every time.
            Next::Finish if dio_is_low => {
                *line = LineState::Unknown;
                return Err(Fault::DioLow);
            }
            Next::Finish => {
                *line = LineState::Idle;
                return if self.answered { Ok(None) } else { Err(Fault::NoAck) };
            }
        };
        self.next = next;
        Ok(Some(step))
    }

    /// What the host does with DIO in this clock. High lets go of it.
    fn level(&self) -> PinState {
        match self.clock {
            Clock::Send(bit) => PinState::from((self.byte >> bit) & 1 != 0),
            Clock::Receive(_) | Clock::Ack | Clock::Nack => High,
            Clock::BeforeStop => Low,
        }
    }

    fn lower_clk(&self, line: &mut LineState) -> Step {
        *line = LineState::sending(self.level());
        Step::clk(Low, self.waits.hold_ns)
    }

    fn raise_clk(&mut self, dio_is_low: bool) -> Step {
        let waits = &self.waits;
        match self.clock {
            Clock::Send(_) | Clock::BeforeStop => Step::clk(High, waits.phase_ns),
            Clock::Receive(_) => {
                Step::clk(High, waits.sample_ns).then_read_if(self.protocol.has_ack())
            }
            Clock::Nack => Step::clk(High, waits.ack_ns),
            // DIO is held low after an ACK, or its rising while CLK is high would be a stop.
            Clock::Ack => {
                self.answered = dio_is_low;
                Step { dio: dio_is_low.then_some(Low), ..Step::clk(High, waits.ack_ns) }
            }
        }
    }

    fn following_clock(&mut self, dio_is_low: bool) -> Clock {
        match self.clock {
            Clock::Send(bit @ ..7) => Clock::Send(bit + 1),
            Clock::Send(_) if self.protocol.has_ack() => Clock::Ack,
            Clock::Receive(bit) => self.take_bit(bit, !dio_is_low),
            Clock::Send(_) | Clock::Ack | Clock::Nack | Clock::BeforeStop => self.begin_byte(),
        }
    }

    fn begin_byte(&mut self) -> Clock {
        if !self.answered {
            Clock::BeforeStop
        } else if let Some(&byte) = self.data.next() {
            self.byte = in_wire_order(self.protocol, byte);
            Clock::Send(0)
        } else if self.reply.is_empty() {
            Clock::BeforeStop
        } else {
            Clock::Receive(0)
        }
    }

    fn take_bit(&mut self, bit: u8, is_high: bool) -> Clock {
        self.byte = (self.byte >> 1) | (u8::from(is_high) << 7);
        if bit < 7 {
            return Clock::Receive(bit + 1);
        }
        if let Some((first, rest)) = mem::take(&mut self.reply).split_first_mut() {
            *first = in_wire_order(self.protocol, self.byte);
            self.reply = rest;
        }
        if self.protocol.is_i2c() { Clock::Nack } else { Clock::Ack }
    }
}

/// Puts the first bit on the wire in bit 0, or undoes that.
fn in_wire_order(protocol: Protocol, byte: u8) -> u8 {
    if protocol.is_i2c() { byte.reverse_bits() } else { byte }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// DIO at each rising edge of CLK, with a chip that acknowledges or not, and the outcome.
    fn clocked(protocol: Protocol, command: u8, acknowledges: bool) -> (u32, u32, NextStep) {
        let packet = Packet::command_only(command);
        let mut exchange = Exchange::new(protocol, Timing::DEFAULT, packet, &mut []);
        let (mut line, mut dio, mut dio_is_low) = (LineState::Unknown, High, false);
        let (mut levels, mut clocks) = (0, 0);
        loop {
            let next = exchange.next(&mut line, dio_is_low);
            let Ok(Some(step)) = next else { return (levels, clocks, next) };
            dio = step.dio.unwrap_or(dio);
            if step.clk == Some(High) {
                levels = (levels << 1) | u32::from(dio == High);
                clocks += 1;
            }
            dio_is_low = step.reads_dio && acknowledges && clocks == 8;
        }
    }

    // The levels are the byte, then the ninth clock if there is one, then the stop's clock.
    #[test]
    #[expect(clippy::unusual_byte_groupings, reason = "grouped as on the wire")]
    fn each_protocol_has_its_bit_order_and_ninth_clock() {
        assert_eq!(clocked(Protocol::Tm1637, 0x40, true), (0b00000010_0_0, 10, Ok(None)));
        assert_eq!(clocked(Protocol::Tm1650, 0x48, true), (0b01001000_0_0, 10, Ok(None)));
        assert_eq!(clocked(Protocol::Tm1640, 0x40, false), (0b00000010_0, 9, Ok(None)));
        assert_eq!(clocked(Protocol::Tm1637, 0x40, false), (0b00000010_1_0, 10, Err(Fault::NoAck)));
    }
}
