//! The protocol on an SPI peripheral.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::PinState;
use embedded_hal::spi::{Operation, SpiDevice};

use super::{Packet, ReadTransport, Timing, Transport};

/// Talks to a chip through an `SpiDevice`, blocking or async by what it is given.
///
/// Set the peripheral to **mode 3, most significant bit first, at most 1 MHz**. The transport
/// reverses the bits itself and keeps tWAIT, tCLK-STB and PWSTB, which an `SpiDevice` does not.
/// The device must support `Operation::DelayNs`: embedded-hal-bus's `new_no_delay` devices
/// panic on it. After a bus error a device raises chip select at once, which can cut tCLK-STB
/// short; the driver's next call sends everything again.
///
/// # Wiring
///
/// ```text
/// CS   ──────────────── STB
/// SCK  ──────────────── CLK
/// MOSI ──[ 2.2 kΩ ]──┬─ DIO, with a 10 kΩ pull-up
/// MISO ──────────────┘
/// ```
///
/// The resistor lets the chip pull DIO low while MOSI sends ones. With a stronger pull-up it
/// cannot pull DIO low enough itself: use a Schottky diode with its cathode at MOSI instead.
/// Where keys are never read, MOSI goes straight to DIO and MISO is not needed.
///
/// # Cancelling
///
/// A dropped future can leave chip select low. The next call here raises it before sending
/// anything, but until then the chip takes other devices' bytes for its own. So on a shared
/// bus, let each call finish, or await [`refresh`](crate::Driver::refresh) on the cancelled
/// driver before any other device uses the bus.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Spi<SPI, DELAY> {
    device: SPI,
    delay: DELAY,
    timing: Timing,
    /// Whether chip select is known to be high.
    idle: bool,
}

impl<SPI, DELAY> Spi<SPI, DELAY> {
    /// Takes a device, and a delay for the time between transfers. Does no I/O.
    pub const fn new(device: SPI, delay: DELAY) -> Self {
        Self { device, delay, timing: Timing::DEFAULT, idle: false }
    }

    /// Takes the gaps around STB and before a reply from `timing` instead of
    /// [`Timing::DEFAULT`]. The clock stays as the peripheral was set up.
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.timing = timing;
        self
    }

    /// Gives back the device and the delay.
    pub fn release(self) -> (SPI, DELAY) {
        (self.device, self.delay)
    }

    /// tCLK-STB in full, since a peripheral may report being done at the last rising edge.
    fn before_strobe(&self) -> Operation<'static, u8> {
        Operation::DelayNs(self.timing.strobe_ns())
    }

    fn write_operations<'a>(
        &self,
        packet: Packet<'_>,
        buffer: &'a mut [u8; Packet::MAX_LEN],
    ) -> [Operation<'a, u8>; 2] {
        let mut len = 0;
        for (slot, byte) in buffer.iter_mut().zip(packet.bytes()) {
            *slot = byte.reverse_bits();
            len += 1;
        }
        [Operation::Write(buffer.get(..len).unwrap_or_default()), self.before_strobe()]
    }

    fn read_operations<'a>(&self, read: &'a mut Read<'_>) -> [Operation<'a, u8>; 4] {
        [
            Operation::TransferInPlace(&mut read.echo),
            Operation::DelayNs(self.timing.phase_ns + self.timing.before_reply_ns),
            Operation::TransferInPlace(read.reply),
            self.before_strobe(),
        ]
    }
}

/// The buffers of a key read, in the peripheral's bit order.
struct Read<'a> {
    command: u8,
    /// The command going out, and what MISO saw of it coming back.
    echo: [u8; 1],
    reply: &'a mut [u8],
}

impl<'a> Read<'a> {
    fn new(command: u8, reply: &'a mut [u8]) -> Self {
        // Ones release DIO. `Operation::Read` may send anything.
        reply.fill(0xFF);
        let command = command.reverse_bits();
        Self { command, echo: [command], reply }
    }

    /// Puts the reply in order. Nothing pulls DIO down during the command's ones, so their
    /// echo is the level that it rests at.
    fn finish(self) -> PinState {
        for byte in self.reply {
            *byte = byte.reverse_bits();
        }
        PinState::from(self.echo[0] & self.command == self.command)
    }
}

impl<SPI: SpiDevice, DELAY: DelayNs> Spi<SPI, DELAY> {
    /// Runs `operations` as a transfer of their own, and tries to leave chip select high.
    fn transfer(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), SPI::Error> {
        let opened =
            if core::mem::take(&mut self.idle) { Ok(()) } else { self.raise_chip_select() };
        let result = opened.and_then(|()| self.strobe(operations));
        match result {
            Ok(()) => self.idle = true,
            // The caller gets the first error; the next transfer starts with another try.
            Err(_) => drop(self.raise_chip_select()),
        }
        result
    }

    /// A transaction without bytes is the only way to ask a device for that.
    fn raise_chip_select(&mut self) -> Result<(), SPI::Error> {
        self.strobe(&mut [self.before_strobe()])
    }

    fn strobe(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), SPI::Error> {
        self.delay.delay_ns(self.timing.strobe_ns());
        self.device.transaction(operations)
    }
}

impl<SPI: SpiDevice, DELAY: DelayNs> Transport for Spi<SPI, DELAY> {
    type Error = SPI::Error;

    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        let mut buffer = [0; Packet::MAX_LEN];
        self.transfer(&mut self.write_operations(packet, &mut buffer))
    }
}

impl<SPI: SpiDevice, DELAY: DelayNs> ReadTransport for Spi<SPI, DELAY> {
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        let mut read = Read::new(command, reply);
        self.transfer(&mut self.read_operations(&mut read))?;
        Ok(read.finish())
    }
}

/// The same shell as above, awaited.
#[cfg(feature = "async")]
mod awaited {
    use embedded_hal_async::{delay::DelayNs, spi::SpiDevice};

    use super::{Operation, Packet, PinState, Read, Spi};
    use crate::transport::asynch::{ReadTransport, Transport};

    impl<SPI: SpiDevice, DELAY: DelayNs> Spi<SPI, DELAY> {
        async fn transfer_async(
            &mut self,
            operations: &mut [Operation<'_, u8>],
        ) -> Result<(), SPI::Error> {
            let mut result = if core::mem::take(&mut self.idle) {
                Ok(())
            } else {
                self.raise_chip_select_async().await
            };
            if result.is_ok() {
                result = self.strobe_async(operations).await;
            }
            match result {
                Ok(()) => self.idle = true,
                Err(_) => drop(self.raise_chip_select_async().await),
            }
            result
        }

        async fn raise_chip_select_async(&mut self) -> Result<(), SPI::Error> {
            self.strobe_async(&mut [self.before_strobe()]).await
        }

        async fn strobe_async(
            &mut self,
            operations: &mut [Operation<'_, u8>],
        ) -> Result<(), SPI::Error> {
            self.delay.delay_ns(self.timing.strobe_ns()).await;
            self.device.transaction(operations).await
        }
    }

    impl<SPI: SpiDevice, DELAY: DelayNs> Transport for Spi<SPI, DELAY> {
        type Error = SPI::Error;

        async fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
            let mut buffer = [0; Packet::MAX_LEN];
            self.transfer_async(&mut self.write_operations(packet, &mut buffer)).await
        }
    }

    impl<SPI: SpiDevice, DELAY: DelayNs> ReadTransport for Spi<SPI, DELAY> {
        async fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
            let mut read = Read::new(command, reply);
            self.transfer_async(&mut self.read_operations(&mut read)).await?;
            Ok(read.finish())
        }
    }
}
