//! Brings the lines to idle from any state, and the chip out of any transfer.

use embedded_hal::digital::PinState::{self, High, Low};

use super::error::Fault;
use super::step::{NextStep, Step};
use crate::Timing;
use crate::chip::Protocol;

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
    timing: Timing,
    clocks: u8,
}

impl Recovery {
    pub(super) const fn new(protocol: Protocol, timing: Timing) -> Self {
        Self { next: Next::CheckIdle, protocol, timing, clocks: 0 }
    }

    /// Leaves `line` marked as in use. Once it has returned `None`, it goes on doing so.
    pub(super) fn next(&mut self, line: &mut LineState, dio_is_low: bool) -> NextStep {
        match self.next {
            Next::Done => Ok(None),
            Next::CheckIdle if *line == LineState::Idle => {
                *line = LineState::Unknown;
                self.next = Next::JudgeIdle;
                Ok(Some(Step::NOTHING.then_read_if(self.protocol.has_ack())))
            }
            Next::JudgeIdle if !dio_is_low => {
                self.next = Next::Done;
                Ok(None)
            }
            _ => self.recover(line, dio_is_low),
        }
    }

    fn recover(&mut self, line: &mut LineState, dio_is_low: bool) -> NextStep {
        // The chip may have been left in a key read, so the clocks go at that speed.
        let waits = self.timing.two_wire(self.protocol, true);
        let framing_ns = self.timing.two_wire(self.protocol, false).phase_ns;
        let can_be_held = self.protocol.has_ack();
        let (step, next) = match self.next {
            Next::CheckIdle | Next::JudgeIdle => (Step::wait(waits.phase_ns), Next::SetOwedBit),
            Next::SetOwedBit if *line == LineState::SendingZero => {
                (Step::dio(Low, waits.phase_ns), Next::ClockZero)
            }
            Next::ClockZero => (Step::clk(High, waits.ack_ns), Next::Release),
            Next::SetOwedBit | Next::Release => {
                *line = LineState::Unknown;
                (Step::dio(High, waits.phase_ns), Next::RaiseClk)
            }
            Next::RaiseClk => {
                (Step::clk(High, waits.ack_ns).then_read_if(can_be_held), Next::ClockOrStart)
            }
            Next::ClockOrStart if dio_is_low && self.clocks == MOST_CLOCKS_HELD => {
                *line = LineState::StuckLow;
                return Err(Fault::DioLow);
            }
            Next::ClockOrStart if dio_is_low => {
                self.clocks += 1;
                (Step::clk(Low, waits.hold_ns), Next::ReleaseInClock)
            }
            Next::ReleaseInClock => (Step::dio(High, waits.setup_ns), Next::RaiseClk),
            // The usual stop has a rising edge of its own, which could complete a byte.
            Next::ClockOrStart => (Step::dio(Low, framing_ns), Next::Stop),
            Next::Stop => (Step::dio(High, framing_ns), Next::Done),
            Next::Done => return Ok(None),
        };
        self.next = next;
        Ok(Some(step))
    }
}
