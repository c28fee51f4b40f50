//! The protocol on an SPI peripheral.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::PinState;
use embedded_hal::spi::{Operation, SpiDevice};

use super::{Packet, ReadTransport, Timing, Transport};

/// Talks to a chip through an `SpiDevice`, blocking or async by what it is given.
///
/// Set the peripheral to **mode 3, most significant bit first, and 250 kHz**. To read keys, MOSI
/// needs a diode. The manual's page on [buses](crate::manual::buses) has
/// [the wiring](crate::manual::buses#spi-wiring), and
/// [what cancelling does](crate::manual::buses#cancelling) on a bus that other devices share.
///
/// The device must support `Operation::DelayNs`: embedded-hal-bus's `new_no_delay` devices
/// panic on it.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Spi<SPI, DELAY> {
    device: SPI,
    delay: DELAY,
    timing: Timing,
    reads_echo: bool,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum State {
    /// Chip select is high.
    Idle,
    /// Chip select may be low: at first, and after an error.
    Unknown,
    /// An async transfer is under way or was dropped, so the peripheral may still be shifting.
    #[cfg(feature = "async")]
    Shifting,
}

impl<SPI, DELAY> Spi<SPI, DELAY> {
    /// Takes a device, and a delay for the time between transfers. Does no I/O.
    pub const fn new(device: SPI, delay: DELAY) -> Self {
        Self { device, delay, timing: Timing::DEFAULT, reads_echo: true, state: State::Unknown }
    }

    /// Takes the gaps around STB and before a reply from `timing` instead of
    /// [`Timing::DEFAULT`]. The clock stays as the peripheral was set up.
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.timing = timing;
        self
    }

    /// Sends the key-read command with a plain write, instead of reading it back.
    ///
    /// The nRF52832 needs this: it clocks a byte too many in a one-byte transfer (Nordic's
    /// anomaly 58), so that every key read gives [`NoReply`](crate::Error::NoReply).
    ///
    /// The echo is how this transport sees a DIO that is stuck low. Without it there is no
    /// [`DioLow`](crate::Error::DioLow): a missing pull-up, or an unplugged panel that took the
    /// pull-up with it, reads as no keys, and only `refresh` restores the display. So put the
    /// pull-up on the processor's side of the connector.
    #[must_use]
    pub const fn without_echo(mut self) -> Self {
        self.reads_echo = false;
        self
    }

    /// Gives back the device and the delay.
    pub fn release(self) -> (SPI, DELAY) {
        (self.device, self.delay)
    }

    /// A wait of `ns`, as its lead-in and the rest.
    fn wait(&self, ns: u32) -> [Operation<'static, u8>; 2] {
        let lead_in_ns = self.timing.lead_in().total_ns();
        [Operation::DelayNs(lead_in_ns), Operation::DelayNs(ns - lead_in_ns)]
    }

    /// tCLK-STB in full, since a peripheral may report being done at the last rising edge.
    fn before_strobe(&self) -> [Operation<'static, u8>; 2] {
        self.wait(self.timing.strobe_ns())
    }

    fn write_operations<'a>(
        &self,
        packet: Packet<'_>,
        buffer: &'a mut [u8; Packet::MAX_LEN],
    ) -> [Operation<'a, u8>; 3] {
        let mut len = 0;
        for (slot, byte) in buffer.iter_mut().zip(packet.bytes()) {
            *slot = byte.reverse_bits();
            len += 1;
        }
        let [lead_in, before_strobe] = self.before_strobe();
        [Operation::Write(buffer.get(..len).unwrap_or_default()), lead_in, before_strobe]
    }

    fn read_operations<'a>(&self, read: &'a mut Read<'_>) -> [Operation<'a, u8>; 6] {
        let command = if self.reads_echo {
            Operation::TransferInPlace(&mut read.echo)
        } else {
            Operation::Write(&read.echo)
        };
        let [reply_lead_in, before_reply] = self.wait(self.timing.reply_wait_ns());
        let reply = Operation::TransferInPlace(read.reply);
        let [lead_in, before_strobe] = self.before_strobe();
        [command, reply_lead_in, before_reply, reply, lead_in, before_strobe]
    }
}

/// Leaves out the lead-ins of a timing that has none, since some timers hang on a zero delay.
fn without_zero_delays<'a, 'b>(
    operations: &'a mut [Operation<'b, u8>],
) -> &'a mut [Operation<'b, u8>] {
    let mut zeros = 0;
    for index in 0..operations.len() {
        if matches!(operations[index], Operation::DelayNs(0)) {
            zeros += 1;
        } else {
            operations.swap(index.saturating_sub(zeros), index);
        }
    }
    let len = operations.len().saturating_sub(zeros);
    &mut operations[..len]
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
    /// echo is its idle level.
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
        let was_idle = core::mem::replace(&mut self.state, State::Unknown) == State::Idle;
        let opened = if was_idle { Ok(()) } else { self.raise_chip_select() };
        let result = opened.and_then(|()| self.strobe(operations));
        match result {
            Ok(()) => self.state = State::Idle,
            // The caller gets the first error; the next transfer starts with another try.
            Err(_) => _ = self.raise_chip_select(),
        }
        result
    }

    /// Runs a transaction without bytes, which is the only way to make a device raise chip select.
    fn raise_chip_select(&mut self) -> Result<(), SPI::Error> {
        self.strobe(&mut self.before_strobe())
    }

    fn strobe(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), SPI::Error> {
        let waits = self.timing.three_wire();
        waits.lead_in.then_wait(&mut self.delay, waits.strobe_ns);
        self.device.transaction(without_zero_delays(operations))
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

    use super::{Operation, Packet, PinState, Read, Spi, State, Timing, without_zero_delays};
    use crate::transport::asynch::{ReadTransport, Transport};

    impl<SPI: SpiDevice, DELAY: DelayNs> Spi<SPI, DELAY> {
        async fn transfer_async(
            &mut self,
            operations: &mut [Operation<'_, u8>],
        ) -> Result<(), SPI::Error> {
            let before = core::mem::replace(&mut self.state, State::Shifting);
            if before == State::Shifting {
                let ns = self.timing.after_lead_in(self.longest_packet_ns());
                self.timing.lead_in().then_await(&mut self.delay, ns).await;
            }
            let mut result =
                if before == State::Idle { Ok(()) } else { self.raise_chip_select_async().await };
            if result.is_ok() {
                result = self.strobe_async(operations).await;
            }
            if result.is_err() {
                let _ = self.raise_chip_select_async().await;
            }
            self.state = if result.is_ok() { State::Idle } else { State::Unknown };
            result
        }

        /// The SPI clock is not known, so it is taken to be the timing's, or else the default's.
        fn longest_packet_ns(&self) -> u32 {
            const PHASES: u32 = 16 * Packet::MAX_LEN as u32;
            let phase_ns = self.timing.with_tick_ns(0).phase_ns().max(Timing::DEFAULT.phase_ns());
            phase_ns.saturating_mul(PHASES)
        }

        async fn raise_chip_select_async(&mut self) -> Result<(), SPI::Error> {
            self.strobe_async(&mut self.before_strobe()).await
        }

        async fn strobe_async(
            &mut self,
            operations: &mut [Operation<'_, u8>],
        ) -> Result<(), SPI::Error> {
            let waits = self.timing.three_wire();
            waits.lead_in.then_await(&mut self.delay, waits.strobe_ns).await;
            self.device.transaction(without_zero_delays(operations)).await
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
