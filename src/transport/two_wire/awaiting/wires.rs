//! The twin of `../wires.rs`, which explains each step. The two differ only in `async` and `await`.

use embedded_hal::digital::OutputPin;
use embedded_hal::digital::PinState::{self, High, Low};
use embedded_hal_async::delay::DelayNs;

use crate::transport::Packet;
use crate::transport::two_wire::link::{LineState, Link, Waits};
use crate::transport::two_wire::wires::{MOST_CLOCKS_HELD, RISE_TRIES, SLOWEST_RISE_NS};
use crate::transport::two_wire::{OpenDrainPin, PinResult, TwoWireError};

pub(super) struct Wires<'a, CLK, DIO, DELAY> {
    clk: &'a mut CLK,
    dio: &'a mut DIO,
    delay: &'a mut DELAY,
    link: &'a mut Link,
    waits: Waits,
}

impl<'a, CLK: OutputPin, DIO: OpenDrainPin, DELAY: DelayNs> Wires<'a, CLK, DIO, DELAY> {
    pub(super) fn new(
        clk: &'a mut CLK,
        dio: &'a mut DIO,
        delay: &'a mut DELAY,
        link: &'a mut Link,
    ) -> Self {
        Self { clk, dio, delay, link, waits: Waits::default() }
    }

    pub(super) async fn transfer(
        &mut self,
        packet: Packet<'_>,
        reply: &mut [u8],
    ) -> PinResult<(), CLK, DIO> {
        loop {
            let outcome = self.attempt(packet, reply).await;
            if !self.link.should_retry(&outcome) {
                return outcome;
            }
        }
    }

    async fn attempt(&mut self, packet: Packet<'_>, reply: &mut [u8]) -> PinResult<(), CLK, DIO> {
        if self.link.line != LineState::Idle || self.dio_is_low()? {
            self.recover().await?;
        }
        self.link.line = LineState::Unknown;
        if DIO::CAN_READ && self.link.must_measure() {
            self.measure_rise().await?;
        }
        self.waits = self.link.waits(!reply.is_empty());
        self.start().await?;
        let is_answered = self.exchange(packet, reply).await?;
        self.stop().await?;
        if is_answered { Ok(()) } else { Err(TwoWireError::NoAck) }
    }

    async fn start(&mut self) -> PinResult<(), CLK, DIO> {
        self.set_dio(Low, self.waits.phase_ns).await
    }

    async fn exchange(
        &mut self,
        packet: Packet<'_>,
        reply: &mut [u8],
    ) -> PinResult<bool, CLK, DIO> {
        let protocol = self.link.protocol;
        for byte in packet.bytes() {
            self.write_byte(protocol.in_wire_order(byte)).await?;
            if protocol.has_ack() && !self.read_ack().await? {
                return Ok(false);
            }
        }
        for byte in reply {
            *byte = protocol.in_wire_order(self.read_byte().await?);
            if !self.read_ack().await? && !protocol.is_i2c() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    async fn write_byte(&mut self, byte: u8) -> PinResult<(), CLK, DIO> {
        for bit in 0..8 {
            let level = PinState::from((byte >> bit) & 1 != 0);
            self.link.line = LineState::sending(level);
            self.set_clk(Low, self.waits.hold_ns).await?;
            self.dio.set_state(level).map_err(TwoWireError::Dio)?;
            if let (High, Some(rise_ns)) = (level, self.waits.rise_ns) {
                self.check_rise(rise_ns).await?;
            }
            self.wait(self.waits.setup_ns).await;
            self.set_clk(High, self.waits.phase_ns).await?;
        }
        Ok(())
    }

    async fn read_byte(&mut self) -> PinResult<u8, CLK, DIO> {
        let mut byte = 0;
        for bit in 0..8 {
            self.low_phase(High).await?;
            self.set_clk(High, self.waits.sample_ns).await?;
            byte |= u8::from(!self.dio_is_low()?) << bit;
        }
        Ok(byte)
    }

    async fn read_ack(&mut self) -> PinResult<bool, CLK, DIO> {
        self.low_phase(High).await?;
        let is_acknowledged = self.dio_is_low()?;
        if is_acknowledged {
            self.dio.set_low().map_err(TwoWireError::Dio)?;
        }
        self.set_clk(High, self.waits.ack_ns).await?;
        Ok(is_acknowledged)
    }

    async fn stop(&mut self) -> PinResult<(), CLK, DIO> {
        self.low_phase(Low).await?;
        self.set_clk(High, self.waits.phase_ns).await?;
        self.link.line = LineState::Unknown;
        self.set_dio(High, self.waits.phase_ns).await?;
        if self.dio_is_low()? {
            return Err(TwoWireError::DioLow);
        }
        self.link.line = LineState::Idle;
        Ok(())
    }

    async fn recover(&mut self) -> PinResult<(), CLK, DIO> {
        self.waits = self.link.fixed_waits(true);
        self.wait(self.waits.phase_ns).await;
        if self.link.line == LineState::SendingZero {
            self.set_dio(Low, self.waits.phase_ns).await?;
            self.set_clk(High, self.waits.ack_ns).await?;
        }
        self.link.line = LineState::Unknown;
        self.set_dio(High, self.waits.phase_ns).await?;
        for clocks in 0.. {
            self.set_clk(High, self.waits.ack_ns).await?;
            if !self.dio_is_low()? {
                break;
            } else if clocks == MOST_CLOCKS_HELD {
                self.link.line = LineState::StuckLow;
                return Err(TwoWireError::DioLow);
            }
            self.low_phase(High).await?;
        }
        self.waits = self.link.fixed_waits(false);
        self.start().await?;
        self.set_dio(High, self.waits.phase_ns).await?;
        self.link.line = LineState::Idle;
        Ok(())
    }

    async fn measure_rise(&mut self) -> PinResult<(), CLK, DIO> {
        self.waits = self.link.fixed_waits(true);
        let (mut rise_ns, mut passed) = (self.link.least_rise_ns(), 0);
        self.set_clk(Low, self.waits.hold_ns).await?;
        while passed < RISE_TRIES {
            self.set_dio(Low, self.waits.hold_ns).await?;
            self.dio.set_high().map_err(TwoWireError::Dio)?;
            self.delay.delay_ns(rise_ns).await;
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
        self.wait(self.waits.setup_ns).await;
        self.set_clk(High, self.waits.phase_ns).await
    }

    async fn check_rise(&mut self, rise_ns: u32) -> PinResult<(), CLK, DIO> {
        self.delay.delay_ns(rise_ns).await;
        if self.dio_is_low()? {
            self.link.slow_down();
            self.waits = self.link.fixed_waits(true);
        }
        Ok(())
    }

    async fn low_phase(&mut self, level: PinState) -> PinResult<(), CLK, DIO> {
        self.link.line = LineState::sending(level);
        self.set_clk(Low, self.waits.hold_ns).await?;
        self.set_dio(level, self.waits.setup_ns).await
    }

    async fn set_clk(&mut self, level: PinState, then_ns: u32) -> PinResult<(), CLK, DIO> {
        self.clk.set_state(level).map_err(TwoWireError::Clk)?;
        self.wait(then_ns).await;
        Ok(())
    }

    async fn set_dio(&mut self, level: PinState, then_ns: u32) -> PinResult<(), CLK, DIO> {
        self.dio.set_state(level).map_err(TwoWireError::Dio)?;
        self.wait(then_ns).await;
        Ok(())
    }

    fn dio_is_low(&mut self) -> PinResult<bool, CLK, DIO> {
        Ok(self.link.protocol.has_ack() && self.dio.reads_low().map_err(TwoWireError::Dio)?)
    }

    fn wait(&mut self, ns: u32) -> impl Future<Output = ()> {
        self.waits.lead_in.then_await(self.delay, ns)
    }
}
