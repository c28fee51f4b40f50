//! A start, the bytes with their ACKs, and a stop.

use core::{mem, slice};

use embedded_hal::digital::PinState::{self, High, Low};

use super::error::Fault;
use super::recovery::LineState;
use super::step::{Edge, Step};
use crate::chip::Protocol;
use crate::transport::timing::TwoWireGap as Gap;
use crate::transport::{Packet, Timing};

/// A period of CLK that is not one of a byte's to the chip.
#[derive(Clone, Copy, PartialEq)]
enum Clock {
    /// A bit comes from the chip. They are counted from 0, in the order of the wire.
    Receive(u8),
    /// The chip acknowledges. The TM1637 does so for its own key byte too.
    Ack,
    /// The chip gets the NACK of an I²C master.
    Nack,
    /// DIO goes low, so that it can rise for the stop.
    BeforeStop,
}

impl Clock {
    /// What the host does with DIO. High lets go of it.
    fn level(self) -> PinState {
        if self == Self::BeforeStop { Low } else { High }
    }

    fn high_time(self) -> Gap {
        match self {
            Self::Receive(_) => Gap::Sample,
            Self::Ack | Self::Nack => Gap::Ack,
            Self::BeforeStop => Gap::Phase,
        }
    }
}

/// What is to be done once the present step is over.
#[derive(Clone, Copy)]
enum Next {
    Start,
    Send(u8),
    LowerClk(Clock),
    SetDio(Clock),
    RaiseClk(Clock),
    /// Takes the bit that was read in `Clock::Receive`.
    TakeBit(u8),
    Stop,
    Finish,
}

/// One transfer on lines that are idle.
pub(super) struct Exchange<'a> {
    protocol: Protocol,
    is_read: bool,
    next: Next,
    command: u8,
    data: slice::Iter<'a, u8>,
    /// The part of the reply that is still to come, and the bits of its first byte so far.
    reply: &'a mut [u8],
    received: u8,
    /// Whether the chip has acknowledged every byte so far, or has no way to.
    answered: bool,
}

impl<'a> Exchange<'a> {
    pub(super) fn new(protocol: Protocol, packet: Packet<'a>, reply: &'a mut [u8]) -> Self {
        Self {
            protocol,
            is_read: !reply.is_empty(),
            next: Next::Start,
            command: packet.command(),
            data: packet.data().iter(),
            reply,
            received: 0,
            answered: true,
        }
    }

    pub(super) fn next(&mut self, line: &mut LineState, timing: Timing, dio_is_low: bool) -> Step {
        let Self { protocol, is_read, .. } = *self;
        let ns = |gap| timing.two_wire_ns(protocol, is_read, gap);
        let (edge, gap, next) = match self.next {
            Next::Start => (Edge::dio(Low), Gap::Phase, Next::Send(self.command)),
            Next::Send(byte) => {
                self.next =
                    if protocol.has_ack() { Next::LowerClk(Clock::Ack) } else { self.next_byte() };
                return Step::Byte {
                    byte: in_wire_order(protocol, byte),
                    hold_ns: ns(Gap::Hold),
                    setup_ns: ns(Gap::Setup),
                    high_ns: ns(Gap::Phase),
                };
            }
            Next::LowerClk(clock) => {
                *line = LineState::sending(clock.level());
                (Edge::clk(Low), Gap::Hold, Next::SetDio(clock))
            }
            // The ACK is read before the ninth rising edge, since the TM1651 lets go at that edge.
            Next::SetDio(clock) => {
                let is_ack = clock == Clock::Ack && protocol.has_ack();
                (Edge::dio(clock.level()).then_read_if(is_ack), Gap::Setup, Next::RaiseClk(clock))
            }
            Next::RaiseClk(clock) => {
                let (edge, next) = self.raise_clk(clock, dio_is_low);
                (edge, clock.high_time(), next)
            }
            Next::TakeBit(bit) => {
                (Edge::clk(Low), Gap::Hold, Next::SetDio(self.take_bit(bit, !dio_is_low)))
            }
            Next::Stop => {
                (Edge::dio(High).then_read_if(protocol.has_ack()), Gap::Phase, Next::Finish)
            }
            // A DIO that never rises would pass for an ACK every time.
            Next::Finish if dio_is_low => {
                *line = LineState::Unknown;
                return Step::End(Err(Fault::DioLow));
            }
            Next::Finish => {
                *line = LineState::Idle;
                return Step::End(if self.answered { Ok(()) } else { Err(Fault::NoAck) });
            }
        };
        self.next = next;
        edge.with_wait(ns(gap))
    }

    fn raise_clk(&mut self, clock: Clock, dio_is_low: bool) -> (Edge, Next) {
        let edge = Edge::clk(High);
        match clock {
            Clock::Receive(bit) => (edge.then_read_if(self.protocol.has_ack()), Next::TakeBit(bit)),
            // DIO is held low after an ACK, or its rising while CLK is high would be a stop.
            Clock::Ack => {
                self.answered = dio_is_low;
                (Edge { dio: dio_is_low.then_some(Low), ..edge }, self.next_byte())
            }
            Clock::Nack => (edge, self.next_byte()),
            Clock::BeforeStop => (edge, Next::Stop),
        }
    }

    fn next_byte(&mut self) -> Next {
        if !self.answered {
            Next::LowerClk(Clock::BeforeStop)
        } else if let Some(&byte) = self.data.next() {
            Next::Send(byte)
        } else if self.reply.is_empty() {
            Next::LowerClk(Clock::BeforeStop)
        } else {
            Next::LowerClk(Clock::Receive(0))
        }
    }

    /// Returns the clock that follows.
    fn take_bit(&mut self, bit: u8, is_high: bool) -> Clock {
        self.received = (self.received >> 1) | (u8::from(is_high) << 7);
        if bit < 7 {
            return Clock::Receive(bit + 1);
        }
        if let Some((first, rest)) = mem::take(&mut self.reply).split_first_mut() {
            *first = in_wire_order(self.protocol, self.received);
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

    /// The byte with its first bit lowest, the number of further clocks, and the outcome.
    fn send(protocol: Protocol, command: u8, acknowledges: bool) -> (u8, u8, Result<(), Fault>) {
        let mut exchange = Exchange::new(protocol, Packet::command_only(command), &mut []);
        let mut line = LineState::Unknown;
        let (mut sent, mut clocks, mut dio_is_low) = (0, 0, false);
        loop {
            match exchange.next(&mut line, Timing::DEFAULT, dio_is_low) {
                Step::Byte { byte, .. } => sent = byte,
                Step::Edge { edge, .. } => {
                    clocks += u8::from(edge.clk == Some(High));
                    dio_is_low = edge.reads_dio && acknowledges && clocks == 0;
                }
                Step::End(outcome) => return (sent, clocks, outcome),
            }
        }
    }

    // A stop has a clock of its own.
    #[test]
    fn each_protocol_has_its_bit_order_and_ninth_clock() {
        assert_eq!(send(Protocol::Tm1637, 0x40, true), (0b0100_0000, 2, Ok(())));
        assert_eq!(send(Protocol::Tm1650, 0x48, true), (0b0001_0010, 2, Ok(())));
        assert_eq!(send(Protocol::Tm1640, 0x40, false), (0b0100_0000, 1, Ok(())));
        assert_eq!(send(Protocol::Tm1637, 0x40, false), (0b0100_0000, 2, Err(Fault::NoAck)));
    }
}
