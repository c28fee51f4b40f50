//! What a two-wire transport keeps between calls, and each of its jobs as a [`Sequence`].

use embedded_hal::digital::ErrorType;

use super::auto_timing::{Attempt, AutoTiming};
use super::exchange::Exchange;
use super::recovery::{LineState, Recovery};
use super::rise_meter::{RiseMeter, SLOWEST_RISE_NS};
use super::step::{NextStep, Sequence};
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
    timing: Timing,
    auto_timing: Option<AutoTiming>,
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
    link: &'a mut Link,
    recovery: Recovery,
    attempt: Option<Attempt>,
    exchange: Exchange<'a>,
}

impl<'a> Transfer<'a> {
    pub(in crate::transport) fn new(
        link: &'a mut Link,
        packet: Packet<'a>,
        reply: &'a mut [u8],
    ) -> Self {
        let attempt = link.auto_timing.as_mut().map(|auto| auto.begin(link.timing));
        let timing = attempt.as_ref().and_then(Attempt::timing).unwrap_or(link.timing);
        Self {
            recovery: Recovery::new(link.protocol, timing),
            attempt,
            exchange: Exchange::new(link.protocol, timing, packet, reply),
            link,
        }
    }
}

impl Sequence for Transfer<'_> {
    fn next(&mut self, dio_is_low: bool) -> NextStep {
        if let Some(step) = self.recovery.next(&mut self.link.line, dio_is_low)? {
            return Ok(Some(step));
        }
        if let Some(attempt) = self.attempt.as_mut().filter(|attempt| attempt.must_measure()) {
            if let Some(step) = attempt.next(dio_is_low)? {
                return Ok(Some(step));
            }
            self.exchange.set_timing(attempt.timing().unwrap_or(self.link.timing));
        }
        let outcome = match self.exchange.next(&mut self.link.line, dio_is_low) {
            Ok(Some(step)) => return Ok(Some(step)),
            end => end.map(drop),
        };
        if let (Some(auto), Some(attempt)) = (&mut self.link.auto_timing, &self.attempt) {
            auto.knowledge = attempt.end(outcome);
        }
        outcome.map(|()| None)
    }
}

/// Only brings the lines to idle.
pub(in crate::transport) struct Reset<'a> {
    link: &'a mut Link,
    recovery: Recovery,
}

impl<'a> Reset<'a> {
    pub(in crate::transport) fn new(link: &'a mut Link) -> Self {
        Self { recovery: Recovery::new(link.protocol, link.timing), link }
    }
}

impl Sequence for Reset<'_> {
    fn next(&mut self, dio_is_low: bool) -> NextStep {
        let step = self.recovery.next(&mut self.link.line, dio_is_low)?;
        if step.is_none() {
            self.link.line = LineState::Idle;
        }
        Ok(step)
    }
}

/// Brings the lines to idle at a pace that suits any of them, measures them, and fixes the timing.
pub(super) struct Calibration<'a> {
    link: &'a mut Link,
    recovery: Recovery,
    meter: RiseMeter,
}

impl<'a> Calibration<'a> {
    const SHORTEST_TRY_NS: u32 = 250;
    const SLOW_PHASE_NS: u32 = 2 * SLOWEST_RISE_NS;
    /// Covers the slowest chip's own phase, and a delay that is a microsecond early.
    const LEAST_PHASE_NS: u32 = 3_500;

    pub(super) fn new(link: &'a mut Link) -> Self {
        Self {
            recovery: Recovery::new(link.protocol, link.timing.with_phase_ns(Self::SLOW_PHASE_NS)),
            meter: RiseMeter::new(link.timing, Self::SHORTEST_TRY_NS),
            link,
        }
    }

    /// Switches to the timing that was found, and returns it.
    pub(super) fn finish(self) -> Timing {
        let timing = self.link.timing.with_phase_ns(self.meter.allowed_ns() + Self::LEAST_PHASE_NS);
        self.link.set_timing(timing);
        self.link.line = LineState::Idle;
        timing
    }
}

impl Sequence for Calibration<'_> {
    fn next(&mut self, dio_is_low: bool) -> NextStep {
        match self.recovery.next(&mut self.link.line, dio_is_low)? {
            None => self.meter.next(dio_is_low, Self::SLOW_PHASE_NS),
            step => Ok(step),
        }
    }
}
