//! What a two-wire transport keeps between calls, and each of its jobs as a [`Sequence`].

use embedded_hal::digital::ErrorType;

use super::auto_timing::{Attempt, AutoTiming};
use super::exchange::Exchange;
use super::recovery::{LineState, Recovery};
use super::rise_meter::{RiseMeter, SLOWEST_RISE_NS};
use super::step::{Sequence, Step};
use super::{OpenDrainPin, PinResult, TwoWireError};
use crate::chip::Protocol;
use crate::transport::{Packet, Timing};

/// Everything about the connection to one chip but its pins and the delay.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(in crate::transport) struct Link {
    pub(in crate::transport) protocol: Protocol,
    pub(in crate::transport) line: LineState,
    /// With automatic timing, this is the default, for as long as nothing has been measured.
    pub(super) timing: Timing,
    pub(super) auto_timing: Option<AutoTiming>,
}

impl Link {
    pub(in crate::transport) const fn new(protocol: Protocol) -> Self {
        Self { protocol, line: LineState::Unknown, timing: Timing::DEFAULT, auto_timing: None }
    }

    pub(in crate::transport) const fn set_timing(&mut self, timing: Timing) {
        self.timing = timing;
        self.auto_timing = None;
    }

    pub(super) const fn set_auto_timing(&mut self) {
        self.timing = Timing::DEFAULT.with_tick_ns(self.timing.tick_ns());
        self.auto_timing = Some(AutoTiming::new());
    }

    /// Fails if the chip has three wires, or needs a data pin that can be read and `DIO` is none.
    pub(in crate::transport) fn check_chip<CLK: ErrorType, DIO: OpenDrainPin>(
        &self,
    ) -> PinResult<(), CLK, DIO> {
        if self.protocol.is_three_wire() || (self.protocol.has_ack() && !DIO::CAN_READ) {
            return Err(TwoWireError::WrongChip);
        }
        Ok(())
    }
}

/// Brings the lines to idle, measures them if that is due, then sends a packet and fills a reply.
pub(in crate::transport) struct Transfer<'a> {
    pub(super) recovery: Recovery,
    pub(super) exchange: Exchange<'a>,
    pub(super) attempt: Option<Attempt>,
}

impl<'a> Transfer<'a> {
    pub(in crate::transport) fn new(
        protocol: Protocol,
        packet: Packet<'a>,
        reply: &'a mut [u8],
    ) -> Self {
        Self {
            recovery: Recovery::new(protocol),
            exchange: Exchange::new(protocol, packet, reply),
            attempt: None,
        }
    }
}

impl Sequence for Transfer<'_> {
    fn next(&mut self, link: &mut Link, dio_is_low: bool) -> Step {
        if let Some(auto) = &link.auto_timing {
            (auto.next)(self, link, dio_is_low)
        } else if self.recovery.is_done() {
            self.exchange.next(&mut link.line, link.timing, dio_is_low)
        } else {
            self.recovery.next(&mut link.line, link.timing, dio_is_low)
        }
    }
}

/// Only brings the lines to idle.
pub(in crate::transport) struct Reset(Recovery);

impl Reset {
    pub(in crate::transport) fn new(protocol: Protocol) -> Self {
        Self(Recovery::new(protocol))
    }
}

impl Sequence for Reset {
    fn next(&mut self, link: &mut Link, dio_is_low: bool) -> Step {
        if self.0.is_done() {
            link.line = LineState::Idle;
        }
        self.0.next(&mut link.line, link.timing, dio_is_low)
    }
}

/// Brings the lines to idle at a pace that suits any of them, measures them, and fixes the timing.
pub(super) struct Calibration {
    recovery: Recovery,
    meter: RiseMeter,
}

impl Calibration {
    const SHORTEST_TRY_NS: u32 = 250;
    const SLOW_PHASE_NS: u32 = 2 * SLOWEST_RISE_NS;
    /// Covers the slowest chip's own phase, and a delay that is a microsecond early.
    const LEAST_PHASE_NS: u32 = 3_500;

    pub(super) fn new(link: &Link) -> Self {
        Self {
            recovery: Recovery::new(link.protocol),
            meter: RiseMeter::new(link.timing, Self::SHORTEST_TRY_NS),
        }
    }

    /// Switches to the timing that was found, and returns it.
    pub(super) fn finish(self, link: &mut Link) -> Timing {
        let timing = link.timing.with_phase_ns(self.meter.allowed_ns() + Self::LEAST_PHASE_NS);
        link.set_timing(timing);
        link.line = LineState::Idle;
        timing
    }
}

impl Sequence for Calibration {
    fn next(&mut self, link: &mut Link, dio_is_low: bool) -> Step {
        if self.recovery.is_done() {
            return self.meter.next(dio_is_low, Self::SLOW_PHASE_NS);
        }
        let slow = link.timing.with_phase_ns(Self::SLOW_PHASE_NS);
        self.recovery.next(&mut link.line, slow, dio_is_low)
    }
}
