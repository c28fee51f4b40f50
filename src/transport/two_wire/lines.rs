//! Starts, bytes, ACKs and stops, edge by edge.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};

use super::TwoWireError;
use super::data_pin::DataPin;
use crate::chip::Protocol;
use crate::transport::timing::TwoWireWaits;

pub(super) type PinResult<T, CLK, DIO> =
    Result<T, TwoWireError<<CLK as ErrorType>::Error, <DIO as ErrorType>::Error>>;

/// The pins and the delay, borrowed for one transfer. Every step ends with CLK high.
pub(super) struct Lines<'a, CLK, DIO, DELAY> {
    pub(super) clk: &'a mut CLK,
    pub(super) dio: &'a mut DIO,
    pub(super) delay: &'a mut DELAY,
    pub(super) protocol: Protocol,
    pub(super) waits: TwoWireWaits,
}

impl<CLK: OutputPin, DIO: DataPin, DELAY: DelayNs> Lines<'_, CLK, DIO, DELAY> {
    /// A chip holds DIO for at most an ACK, a key byte and another ACK.
    const MOST_CLOCKS_HELD: u8 = 10;

    pub(super) fn start(&mut self) -> PinResult<(), CLK, DIO> {
        self.set_dio(false, self.waits.phase_ns)
    }

    pub(super) fn stop(&mut self) -> PinResult<(), CLK, DIO> {
        self.clock(false, self.waits.phase_ns)?;
        self.set_dio(true, self.waits.phase_ns)?;
        // A DIO that never rises would pass for an ACK every time.
        if self.is_held_low()? { Err(TwoWireError::DioLow) } else { Ok(()) }
    }

    /// Sends a byte, and tells whether the chip acknowledged it or has no way to.
    pub(super) fn send(&mut self, byte: u8) -> PinResult<bool, CLK, DIO> {
        let byte = self.in_wire_order(byte);
        for bit in 0..8 {
            self.clock(byte >> bit & 1 != 0, self.waits.phase_ns)?;
        }
        if self.protocol.has_ack() { self.read_ack() } else { Ok(true) }
    }

    /// Reads a key byte, and tells whether the chip was still there after it.
    pub(super) fn receive(&mut self) -> PinResult<(u8, bool), CLK, DIO> {
        let mut byte = 0;
        for bit in 0..8 {
            self.clock(true, self.waits.sample_ns)?;
            byte |= u8::from(!self.is_held_low()?) << bit;
        }
        // The TM1637 acknowledges its own byte. The TM1650 gets the NACK of an I²C master.
        let answered = if self.protocol.is_i2c() {
            self.clock(true, self.waits.ack_ns).map(|()| true)
        } else {
            self.read_ack()
        };
        Ok((self.in_wire_order(byte), answered?))
    }

    /// Raises both lines from any state, and clocks the chip until it lets go of DIO.
    pub(super) fn free(&mut self) -> PinResult<(), CLK, DIO> {
        let phase_ns = self.waits.phase_ns;
        self.delay.delay_ns(phase_ns);
        // If CLK is low, raising it may complete a command. With a 1 as its last bit, that is never
        // test mode or a forbidden data command.
        self.set_dio(true, phase_ns)?;
        self.set_clk(true, self.waits.ack_ns)?;
        let mut clocks = 0;
        while self.is_held_low()? {
            if clocks == Self::MOST_CLOCKS_HELD {
                return Err(TwoWireError::DioLow);
            }
            self.clock(true, self.waits.ack_ns)?;
            clocks += 1;
        }
        Ok(())
    }

    /// Ends whatever transfer the chip may be in, with both lines high. The usual stop has a
    /// rising edge of its own, which could complete a byte.
    pub(super) fn abort(&mut self) -> PinResult<(), CLK, DIO> {
        self.start()?;
        self.set_dio(true, self.waits.phase_ns)
    }

    /// Whether DIO reads low. On a chip that cannot pull it, it is not read.
    pub(super) fn is_held_low(&mut self) -> PinResult<bool, CLK, DIO> {
        Ok(self.protocol.has_ack() && self.dio.reads_low().map_err(TwoWireError::Dio)?)
    }

    /// Reads the ACK before the ninth rising edge, since the TM1651 lets go at that edge. DIO is
    /// then held low, or its rising while CLK is high would be a stop.
    fn read_ack(&mut self) -> PinResult<bool, CLK, DIO> {
        self.set_clk(false, self.waits.hold_ns)?;
        self.set_dio(true, self.waits.setup_ns)?;
        let acknowledged = self.is_held_low()?;
        if acknowledged {
            self.dio.set_low().map_err(TwoWireError::Dio)?;
        }
        self.set_clk(true, self.waits.ack_ns)?;
        Ok(acknowledged)
    }

    /// One clock with DIO released or low, and then high for `high_ns`.
    fn clock(&mut self, dio: bool, high_ns: u32) -> PinResult<(), CLK, DIO> {
        self.set_clk(false, self.waits.hold_ns)?;
        self.set_dio(dio, self.waits.setup_ns)?;
        self.set_clk(true, high_ns)
    }

    pub(super) fn set_clk(&mut self, high: bool, then_ns: u32) -> PinResult<(), CLK, DIO> {
        self.clk.set_state(high.into()).map_err(TwoWireError::Clk)?;
        self.delay.delay_ns(then_ns);
        Ok(())
    }

    pub(super) fn set_dio(&mut self, high: bool, then_ns: u32) -> PinResult<(), CLK, DIO> {
        self.dio.set_state(high.into()).map_err(TwoWireError::Dio)?;
        self.delay.delay_ns(then_ns);
        Ok(())
    }

    /// Puts the first bit on the wire in bit 0, or undoes that.
    fn in_wire_order(&self, byte: u8) -> u8 {
        if self.protocol.is_i2c() { byte.reverse_bits() } else { byte }
    }
}
