//! An I²C peripheral on the simulated wires.

use std::vec::Vec;

use embedded_hal::i2c::{self, ErrorKind, ErrorType, NoAcknowledgeSource, Operation};

use super::finish::finish;
use super::wire::{CLK, WireId};
use super::{Line, Sim};

/// An I²C master with SCL on CLK and SDA on DIO.
///
/// If SDA is low when the master has let go of it, the transaction ends with
/// [`ErrorKind::ArbitrationLoss`]. It frees the bus if its last transaction was cut short, as a
/// good HAL does. With the feature `async` it is an async bus too, which yields before every bit.
#[derive(Clone, Debug)]
pub struct I2cBus {
    sim: Sim,
    sda: WireId,
    phase_ns: u64,
    is_busy: bool,
}

impl I2cBus {
    pub(super) fn new(sim: &Sim, hz: u32) -> Self {
        assert!(hz > 0, "an I²C clock of 0 Hz");
        Self {
            sim: sim.clone(),
            sda: sim.wire(Line::Dio),
            phase_ns: 500_000_000u64.div_ceil(hz.into()),
            is_busy: false,
        }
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
        if matches!(result, Ok(()) | Err(ErrorKind::NoAcknowledge(_))) {
            self.clock(false);
            self.set(self.sda, true, self.phase_ns);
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
            if !self.sim.bench().sample(self.sda) {
                return Err(ErrorKind::ArbitrationLoss);
            }
            self.set(self.sda, false, self.phase_ns);
            let command = (address << 1) | u8::from(run.iter().any(is_read));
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
                *byte = self.receive().await?;
                // The last byte gets a NACK.
                self.send_bit(to_come == 0)?;
            }
        }
        Ok(())
    }

    async fn send(&mut self, byte: u8, source: NoAcknowledgeSource) -> Result<(), ErrorKind> {
        self.count_call()?;
        for bit in (0..8).rev() {
            self.sim.wait(0).await;
            self.send_bit(byte & (1 << bit) != 0)?;
        }
        if self.clock(true) { Err(ErrorKind::NoAcknowledge(source)) } else { Ok(()) }
    }

    async fn receive(&mut self) -> Result<u8, ErrorKind> {
        self.count_call()?;
        let mut byte = 0;
        for _ in 0..8 {
            self.sim.wait(0).await;
            byte = (byte << 1) | u8::from(self.clock(true));
        }
        Ok(byte)
    }

    fn send_bit(&mut self, bit: bool) -> Result<(), ErrorKind> {
        if self.clock(bit) == bit { Ok(()) } else { Err(ErrorKind::ArbitrationLoss) }
    }

    fn count_call(&self) -> Result<(), ErrorKind> {
        if self.sim.bench().pin_call_succeeds() { Ok(()) } else { Err(ErrorKind::Bus) }
    }

    /// Clocks until the chip lets go of SDA, then makes a start and a stop.
    fn free_bus(&mut self) {
        self.set(self.sda, true, self.phase_ns);
        for _ in 0..10 {
            if !self.sim.bench().sample(self.sda) {
                self.clock(true);
            }
        }
        self.set(self.sda, false, self.phase_ns);
        self.set(self.sda, true, self.phase_ns);
    }

    /// One clock. Returns SDA's level at its end.
    fn clock(&mut self, bit: bool) -> bool {
        self.set(CLK, false, self.phase_ns / 4);
        self.set(self.sda, bit, self.phase_ns - self.phase_ns / 4);
        self.set(CLK, true, self.phase_ns);
        self.sim.bench().sample(self.sda)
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
