//! An I²C peripheral on the simulated wires.

use std::vec::Vec;

use embedded_hal::i2c::{self, ErrorKind, ErrorType, NoAcknowledgeSource, Operation};

use super::Sim;
use super::await_point::{finish, yield_once};
use super::wire::{CLK, DIO, WireId};

/// An I²C master with SCL on CLK and SDA on DIO.
///
/// It frees the bus if its last transaction was cut short, as a good HAL does. With the feature
/// `async` it is an async bus too, which yields before every bit.
#[derive(Clone, Debug)]
pub struct I2cBus {
    sim: Sim,
    phase_ns: u64,
    is_busy: bool,
}

impl I2cBus {
    pub(super) fn new(sim: &Sim, hz: u32) -> Self {
        assert!(hz > 0, "an I²C clock of 0 Hz");
        Self { sim: sim.clone(), phase_ns: 500_000_000u64.div_ceil(hz.into()), is_busy: false }
    }

    async fn run(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        if core::mem::replace(&mut self.is_busy, true) {
            self.free_bus();
        }
        let result = self.exchange(address, operations).await;
        if result != Err(ErrorKind::Bus) {
            self.clock(false);
            self.set(DIO, true, self.phase_ns);
            self.is_busy = false;
        }
        result
    }

    async fn exchange(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        let is_read = |operation: &Operation<'_>| matches!(operation, Operation::Read(_));
        for (index, run) in operations.chunk_by_mut(|a, b| is_read(a) == is_read(b)).enumerate() {
            if index > 0 {
                self.clock(true);
            }
            self.set(DIO, false, self.phase_ns);
            let command = address << 1 | u8::from(run.iter().any(is_read));
            self.send(command, NoAcknowledgeSource::Address).await?;

            let mut to_read = Vec::new();
            for operation in run {
                match operation {
                    Operation::Read(bytes) => to_read.extend(bytes.iter_mut()),
                    Operation::Write(bytes) => {
                        for &byte in *bytes {
                            self.send(byte, NoAcknowledgeSource::Data).await?;
                        }
                    }
                }
            }
            for (to_come, byte) in (0..to_read.len()).rev().zip(to_read) {
                *byte = self.shift(0xFF).await?;
                self.clock(to_come == 0);
            }
        }
        Ok(())
    }

    async fn send(&mut self, byte: u8, source: NoAcknowledgeSource) -> Result<(), ErrorKind> {
        self.shift(byte).await?;
        if self.clock(true) { Err(ErrorKind::NoAcknowledge(source)) } else { Ok(()) }
    }

    async fn shift(&mut self, mut byte: u8) -> Result<u8, ErrorKind> {
        if !self.sim.bench().pin_call_succeeds() {
            return Err(ErrorKind::Bus);
        }
        for _ in 0..8 {
            yield_once().await;
            byte = byte << 1 | u8::from(self.clock(byte & 0x80 != 0));
        }
        Ok(byte)
    }

    /// Clocks until the chip lets go of SDA, then makes a start and a stop.
    fn free_bus(&mut self) {
        self.set(DIO, true, self.phase_ns);
        for _ in 0..10 {
            if !self.sim.bench().sample(DIO) {
                self.clock(true);
            }
        }
        self.set(DIO, false, self.phase_ns);
        self.set(DIO, true, self.phase_ns);
    }

    /// One clock. Returns SDA's level at its end.
    fn clock(&mut self, bit: bool) -> bool {
        self.set(CLK, false, self.phase_ns / 4);
        self.set(DIO, bit, self.phase_ns - self.phase_ns / 4);
        self.set(CLK, true, self.phase_ns);
        self.sim.bench().sample(DIO)
    }

    fn set(&self, wire: WireId, high: bool, then_ns: u64) {
        let mut bench = self.sim.bench();
        bench.drive(wire, high);
        bench.advance(then_ns);
    }
}

impl ErrorType for I2cBus {
    type Error = ErrorKind;
}

impl i2c::I2c for I2cBus {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        finish(self.run(address, operations))
    }
}

#[cfg(feature = "async")]
impl embedded_hal_async::i2c::I2c for I2cBus {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        self.run(address, operations).await
    }
}
