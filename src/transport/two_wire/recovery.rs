//! Brings the lines to idle from any state, and the chip out of any transfer.

use embedded_hal::digital::PinState::{self, High, Low};

use super::error::Fault;
use super::step::{Edge, Step};
use crate::Timing;
use crate::chip::Protocol;
use crate::transport::timing::TwoWireGap::{Ack, Hold, Phase, Setup};

/// A chip holds DIO for at most an ACK, a key byte and another ACK.
const MOST_CLOCKS_HELD: u8 = 10;

/// What is known of the lines between calls.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(in crate::transport) enum LineState {
    /// The last transfer ended in a stop.
    Idle,
    /// CLK may be low, so that raising it completes a byte. With a 1 as its last bit, that byte is
    /// never test mode or a forbidden data command.
    Unknown,
    /// As `Unknown`, but that clock was to carry a 0. With it, the chip hears only what was meant.
    SendingZero,
    /// DIO stayed low through every clock, so no chip is listening.
    StuckLow,
}

impl LineState {
    pub(super) fn sending(bit: PinState) -> Self {
        if bit == Low { Self::SendingZero } else { Self::Unknown }
    }
}

/// What is to be done once the present step is over.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    CheckIdle,
    JudgeIdle,
    SetOwedBit,
    ClockZero,
    Release,
    RaiseClk,
    ClockOrStart,
    ReleaseInClock,
    Stop,
    Done,
}

/// Raises both lines, clocks the chip until it lets go of DIO, and makes a start and a stop. If
/// the lines are idle already, it only checks that DIO is high.
pub(super) struct Recovery {
    next: Next,
    protocol: Protocol,
    clocks: u8,
}

impl Recovery {
    pub(super) const fn new(protocol: Protocol) -> Self {
        Self { next: Next::CheckIdle, protocol, clocks: 0 }
    }

    /// Whether the last step has been given. The lines are then high, and marked as in use.
    pub(super) fn is_done(&self) -> bool {
        self.next == Next::Done
    }

    pub(super) fn next(&mut self, line: &mut LineState, timing: Timing, dio_is_low: bool) -> Step {
        let (edge, gap, next) = match self.next {
            Next::CheckIdle if *line == LineState::Idle => {
                *line = LineState::Unknown;
                self.next = Next::JudgeIdle;
                return Edge::NONE.then_read_if(self.protocol.has_ack()).with_wait(0);
            }
            Next::JudgeIdle if !dio_is_low => {
                self.next = Next::Done;
                return Edge::NONE.with_wait(0);
            }
            Next::CheckIdle | Next::JudgeIdle => (Edge::NONE, Phase, Next::SetOwedBit),
            Next::SetOwedBit if *line == LineState::SendingZero => {
                (Edge::dio(Low), Phase, Next::ClockZero)
            }
            Next::ClockZero => (Edge::clk(High), Ack, Next::Release),
            Next::SetOwedBit | Next::Release => {
                *line = LineState::Unknown;
                (Edge::dio(High), Phase, Next::RaiseClk)
            }
            Next::RaiseClk => {
                (Edge::clk(High).then_read_if(self.protocol.has_ack()), Ack, Next::ClockOrStart)
            }
            Next::ClockOrStart if dio_is_low && self.clocks == MOST_CLOCKS_HELD => {
                *line = LineState::StuckLow;
                return Step::End(Err(Fault::DioLow));
            }
            Next::ClockOrStart if dio_is_low => {
                self.clocks += 1;
                (Edge::clk(Low), Hold, Next::ReleaseInClock)
            }
            Next::ReleaseInClock => (Edge::dio(High), Setup, Next::RaiseClk),
            // The usual stop has a rising edge of its own, which could complete a byte.
            Next::ClockOrStart => (Edge::dio(Low), Phase, Next::Stop),
            Next::Stop => (Edge::dio(High), Phase, Next::Done),
            Next::Done => return Step::End(Ok(())),
        };
        self.next = next;
        // The chip may have been left in a key read, so all but the start and the stop go at that
        // speed.
        let is_read = !matches!(next, Next::Stop | Next::Done);
        edge.with_wait(timing.two_wire_ns(self.protocol, is_read, gap))
    }
}
