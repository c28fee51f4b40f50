//! The two-wire protocol: start, byte, ACK and stop. `awaiting/wires.rs` is its twin that awaits.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::digital::PinState::{self, High, Low};

use super::link::{LineState, Link, Waits};
use super::{OpenDrainPin, PinResult, TwoWireError};
use crate::transport::Packet;

/// A chip holds DIO for at most an ACK, a key byte and another ACK.
pub(super) const MOST_CLOCKS_HELD: u8 = 10;
/// An interrupt can lengthen one try and make DIO look faster than it is, so this many must agree.
pub(super) const RISE_TRIES: u8 = 8;
pub(super) const SLOWEST_RISE_NS: u32 = 1_000_000;

/// The pins and the delay, for the time of one call.
pub(in crate::transport) struct Wires<'a, CLK, DIO, DELAY> {
    clk: &'a mut CLK,
    dio: &'a mut DIO,
    delay: &'a mut DELAY,
    link: &'a mut Link,
    waits: Waits,
}

impl<'a, CLK: OutputPin, DIO: OpenDrainPin, DELAY: DelayNs> Wires<'a, CLK, DIO, DELAY> {
    pub(in crate::transport) fn new(
        clk: &'a mut CLK,
        dio: &'a mut DIO,
        delay: &'a mut DELAY,
        link: &'a mut Link,
    ) -> Self {
        Self { clk, dio, delay, link, waits: Waits::default() }
    }

    /// Sends the packet and fills the reply, whatever became of the last transfer.
    pub(in crate::transport) fn transfer(
        &mut self,
        packet: Packet<'_>,
        reply: &mut [u8],
    ) -> PinResult<(), CLK, DIO> {
        loop {
            let outcome = self.attempt(packet, reply);
            if !self.link.should_retry(&outcome) {
                return outcome;
            }
        }
    }

    fn attempt(&mut self, packet: Packet<'_>, reply: &mut [u8]) -> PinResult<(), CLK, DIO> {
        if self.link.line != LineState::Idle || self.dio_is_low()? {
            self.recover()?;
        }
        self.link.line = LineState::Unknown;
        if DIO::CAN_READ && self.link.must_measure() {
            self.measure_rise()?;
        }
        self.waits = self.link.waits(!reply.is_empty());
        self.start()?;
        let is_answered = self.exchange(packet, reply)?;
        self.stop()?;
        if is_answered { Ok(()) } else { Err(TwoWireError::NoAck) }
    }

    /// DIO falls while CLK is high.
    fn start(&mut self) -> PinResult<(), CLK, DIO> {
        self.set_dio(Low, self.waits.phase_ns)
    }

    /// Tells whether the chip acknowledged every byte, and ends at the first that it did not.
    fn exchange(&mut self, packet: Packet<'_>, reply: &mut [u8]) -> PinResult<bool, CLK, DIO> {
        let protocol = self.link.protocol;
        for byte in packet.bytes() {
            self.write_byte(protocol.in_wire_order(byte))?;
            if protocol.has_ack() && !self.read_ack()? {
                return Ok(false);
            }
        }
        for byte in reply {
            *byte = protocol.in_wire_order(self.read_byte()?);
            // A TM1637 acknowledges its own key byte. To a TM1650, this clock is an I²C NACK.
            if !self.read_ack()? && !protocol.is_i2c() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Eight clocks, bit 0 first. The chip takes each bit as CLK rises.
    fn write_byte(&mut self, byte: u8) -> PinResult<(), CLK, DIO> {
        for bit in 0..8 {
            let level = PinState::from((byte >> bit) & 1 != 0);
            self.link.line = LineState::sending(level);
            self.set_clk(Low, self.waits.hold_ns)?;
            self.dio.set_state(level).map_err(TwoWireError::Dio)?;
            if let (High, Some(rise_ns)) = (level, self.waits.rise_ns) {
                self.check_rise(rise_ns)?;
            }
            self.wait(self.waits.setup_ns);
            self.set_clk(High, self.waits.phase_ns)?;
        }
        Ok(())
    }

    /// Each bit is read late in the high phase, since some chips send it only once CLK is high.
    fn read_byte(&mut self) -> PinResult<u8, CLK, DIO> {
        let mut byte = 0;
        for bit in 0..8 {
            self.low_phase(High)?;
            self.set_clk(High, self.waits.sample_ns)?;
            byte |= u8::from(!self.dio_is_low()?) << bit;
        }
        Ok(byte)
    }

    /// The ninth clock. A TM1651 lets go of DIO as CLK rises, so the ACK is read before that. DIO
    /// is then held low, since rising while CLK is high would make a stop.
    fn read_ack(&mut self) -> PinResult<bool, CLK, DIO> {
        self.low_phase(High)?;
        let is_acknowledged = self.dio_is_low()?;
        if is_acknowledged {
            self.dio.set_low().map_err(TwoWireError::Dio)?;
        }
        self.set_clk(High, self.waits.ack_ns)?;
        Ok(is_acknowledged)
    }

    /// DIO rises while CLK is high, after one more clock to bring it low.
    fn stop(&mut self) -> PinResult<(), CLK, DIO> {
        self.low_phase(Low)?;
        self.set_clk(High, self.waits.phase_ns)?;
        self.link.line = LineState::Unknown;
        self.set_dio(High, self.waits.phase_ns)?;
        // A DIO that never rises would pass for an ACK every time.
        if self.dio_is_low()? {
            return Err(TwoWireError::DioLow);
        }
        self.link.line = LineState::Idle;
        Ok(())
    }

    /// Brings the lines to idle from any state, and the chip out of any transfer.
    pub(in crate::transport) fn recover(&mut self) -> PinResult<(), CLK, DIO> {
        // The chip may have been left in a key read, which has the slower clock.
        self.waits = self.link.fixed_waits(true);
        self.wait(self.waits.phase_ns);
        if self.link.line == LineState::SendingZero {
            self.set_dio(Low, self.waits.phase_ns)?;
            self.set_clk(High, self.waits.ack_ns)?;
        }
        self.link.line = LineState::Unknown;
        self.set_dio(High, self.waits.phase_ns)?;
        for clocks in 0.. {
            self.set_clk(High, self.waits.ack_ns)?;
            if !self.dio_is_low()? {
                break;
            } else if clocks == MOST_CLOCKS_HELD {
                self.link.line = LineState::StuckLow;
                return Err(TwoWireError::DioLow);
            }
            self.low_phase(High)?;
        }
        // The usual stop has a clock of its own, which could complete a byte.
        self.waits = self.link.fixed_waits(false);
        self.start()?;
        self.set_dio(High, self.waits.phase_ns)?;
        self.link.line = LineState::Idle;
        Ok(())
    }

    /// Lets go of DIO for longer and longer, until it has risen in time on every one of several
    /// tries. CLK is low meanwhile, so DIO can make neither a start nor a stop.
    fn measure_rise(&mut self) -> PinResult<(), CLK, DIO> {
        self.waits = self.link.fixed_waits(true);
        let (mut rise_ns, mut passed) = (self.link.least_rise_ns(), 0);
        self.set_clk(Low, self.waits.hold_ns)?;
        while passed < RISE_TRIES {
            self.set_dio(Low, self.waits.hold_ns)?;
            self.dio.set_high().map_err(TwoWireError::Dio)?;
            self.delay.delay_ns(rise_ns);
            if !self.dio_is_low()? {
                passed += 1;
            } else if rise_ns < SLOWEST_RISE_NS {
                (rise_ns, passed) = (rise_ns + rise_ns / 8, 0);
            } else {
                return Err(TwoWireError::DioLow);
            }
        }
        self.link.put_on_trial(rise_ns);
        self.waits = self.link.waits(false);
        self.wait(self.waits.setup_ns);
        self.set_clk(High, self.waits.phase_ns)
    }

    /// A delay that ran late all through the measurement made DIO look faster than it is. So each
    /// 1 is read back before the chip takes it, and one that is late slows the clock.
    fn check_rise(&mut self, rise_ns: u32) -> PinResult<(), CLK, DIO> {
        self.delay.delay_ns(rise_ns);
        if self.dio_is_low()? {
            self.link.slow_down();
            self.waits = self.link.fixed_waits(true);
        }
        Ok(())
    }

    /// CLK falls, and DIO goes to `level`. High lets go of it.
    fn low_phase(&mut self, level: PinState) -> PinResult<(), CLK, DIO> {
        self.link.line = LineState::sending(level);
        self.set_clk(Low, self.waits.hold_ns)?;
        self.set_dio(level, self.waits.setup_ns)
    }

    fn set_clk(&mut self, level: PinState, then_ns: u32) -> PinResult<(), CLK, DIO> {
        self.clk.set_state(level).map_err(TwoWireError::Clk)?;
        self.wait(then_ns);
        Ok(())
    }

    fn set_dio(&mut self, level: PinState, then_ns: u32) -> PinResult<(), CLK, DIO> {
        self.dio.set_state(level).map_err(TwoWireError::Dio)?;
        self.wait(then_ns);
        Ok(())
    }

    /// A chip without an ACK never pulls DIO low, and its pin may not be readable.
    fn dio_is_low(&mut self) -> PinResult<bool, CLK, DIO> {
        Ok(self.link.protocol.has_ack() && self.dio.reads_low().map_err(TwoWireError::Dio)?)
    }

    fn wait(&mut self, ns: u32) {
        self.waits.lead_in.then_wait(self.delay, ns);
    }
}
