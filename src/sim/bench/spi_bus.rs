//! An SPI peripheral on the simulated wires.

use embedded_hal::spi::{self, ErrorKind, ErrorType};

use super::finish::finish;
use super::wire::{CLK, WireId};
use super::{Line, PinFault, Sim};

/// An SPI bus in mode 3, most significant bit first, with MISO on DIO and MOSI through a diode.
///
/// It is as awkward as embedded-hal allows: `read` sends zeros, and a call returns at its last
/// rising edge. With the feature `async` it is an async bus too, which yields before every bit.
#[derive(Clone, Debug)]
pub struct SpiBus {
    sim: Sim,
    dio: WireId,
    phase_ns: u64,
    /// When the last high phase is over.
    ready_at: u64,
}

impl SpiBus {
    pub(super) fn new(sim: &Sim, hz: u32) -> Self {
        assert!(hz > 0, "an SPI clock of 0 Hz");
        Self {
            sim: sim.clone(),
            dio: sim.wire(Line::Dio),
            phase_ns: 500_000_000u64.div_ceil(hz.into()),
            ready_at: 0,
        }
    }

    async fn exchange(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), PinFault> {
        for index in 0..read.len().max(write.len()) {
            if !self.sim.bench().pin_call_succeeds() {
                return Err(PinFault(Line::Dio));
            }
            let mut byte = write.get(index).copied().unwrap_or(0);
            for _ in 0..8 {
                self.sim.wait(0).await;
                byte = (byte << 1) | u8::from(self.exchange_bit(byte & 0x80 != 0));
            }
            if let Some(slot) = read.get_mut(index) {
                *slot = byte;
            }
        }
        Ok(())
    }

    fn exchange_bit(&mut self, bit: bool) -> bool {
        let mut bench = self.sim.bench();
        let rest_of_phase = self.ready_at.saturating_sub(bench.now);
        bench.advance(rest_of_phase);
        bench.drive(CLK, false);
        bench.drive(self.dio, bit);
        bench.advance(self.phase_ns);
        bench.drive(CLK, true);
        self.ready_at = bench.now + self.phase_ns;
        bench.sample(self.dio)
    }
}

impl spi::Error for PinFault {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

impl ErrorType for SpiBus {
    type Error = PinFault;
}

impl spi::SpiBus for SpiBus {
    fn read(&mut self, words: &mut [u8]) -> Result<(), PinFault> {
        finish(self.exchange(words, &[]))
    }

    fn write(&mut self, words: &[u8]) -> Result<(), PinFault> {
        finish(self.exchange(&mut [], words))
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), PinFault> {
        finish(self.exchange(read, write))
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), PinFault> {
        let sent = words.to_vec();
        finish(self.exchange(words, &sent))
    }

    fn flush(&mut self) -> Result<(), PinFault> {
        Ok(())
    }
}

#[cfg(feature = "async")]
impl embedded_hal_async::spi::SpiBus for SpiBus {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), PinFault> {
        self.exchange(words, &[]).await
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), PinFault> {
        self.exchange(&mut [], words).await
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), PinFault> {
        self.exchange(read, write).await
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), PinFault> {
        let sent = words.to_vec();
        self.exchange(words, &sent).await
    }

    async fn flush(&mut self) -> Result<(), PinFault> {
        self.sim.wait(0).await;
        Ok(())
    }
}
