//! The TM1650's protocol on an I²C peripheral.

use embedded_hal::digital::PinState;
use embedded_hal::i2c::{self, ErrorKind};

use super::{Packet, ReadTransport, Transport};
use crate::chip::Protocol;
use crate::{Error, Frame};

const PROTOCOLS: &[Protocol] = &[Protocol::Tm1650, Protocol::Fd6551, Protocol::Fd655];

/// Talks to a TM1650 or one of its relatives through an I²C bus, blocking or async by what it
/// is given.
///
/// Use 100 kHz or less, and give the chip [a bus of its own](crate::manual::buses#i2c).
///
/// ```
/// # #[cfg(feature = "sim")] {
/// # let sim = tm16xx_driver::sim::Sim::new(tm16xx_driver::sim::Model::TM1650);
/// # let i2c = sim.i2c(100_000);
/// use tm16xx_driver::board::tm1650_4_digits::{CHIP, DIGITS};
/// use tm16xx_driver::{Driver, Frame, transport::I2c};
///
/// let mut display = Driver::new(CHIP, I2c::new(i2c));
/// let mut frame = Frame::new();
/// DIGITS.text(&mut frame, "12.34")?;
/// display.show(&frame)?;
/// # assert_eq!(sim.lit(), frame);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "twi")]
pub struct I2c<I2C> {
    bus: I2C,
}

impl<I2C> I2c<I2C> {
    /// Takes the bus. Does no I/O.
    pub const fn new(bus: I2C) -> Self {
        Self { bus }
    }

    /// Gives back the bus.
    pub fn release(self) -> I2C {
        self.bus
    }
}

/// A command is the address and the read bit.
fn address(command: u8) -> u8 {
    command >> 1
}

fn diagnose<E: i2c::Error>(error: E) -> Error<E> {
    match error.kind() {
        ErrorKind::NoAcknowledge(_) => Error::NoReply,
        _ => Error::Bus(error),
    }
}

/// Copies the packet's data, which may be in flash, where the DMA of an nRF cannot read it.
fn data_in_ram<'a>(packet: Packet<'_>, buffer: &'a mut [u8; Frame::BYTES]) -> &'a [u8] {
    for (slot, &byte) in buffer.iter_mut().zip(packet.data()) {
        *slot = byte;
    }
    buffer.get(..packet.data().len()).unwrap_or_default()
}

impl<I2C: i2c::I2c> Transport for I2c<I2C> {
    type Error = I2C::Error;

    const PROTOCOLS: &'static [Protocol] = PROTOCOLS;

    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        let mut buffer = [0; Frame::BYTES];
        self.bus.write(address(packet.command()), data_in_ram(packet, &mut buffer))
    }

    fn diagnose(&self, error: Self::Error) -> Error<Self::Error> {
        diagnose(error)
    }
}

impl<I2C: i2c::I2c> ReadTransport for I2c<I2C> {
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        self.bus.read(address(command), reply).map(|()| PinState::High)
    }
}

/// The same shell as above, awaited.
#[cfg(feature = "async")]
mod awaited {
    use embedded_hal_async::i2c;

    use super::{Error, Frame, I2c, PROTOCOLS, Packet, PinState, Protocol};
    use super::{address, data_in_ram, diagnose};
    use crate::transport::asynch::{ReadTransport, Transport};

    impl<I2C: i2c::I2c> Transport for I2c<I2C> {
        type Error = I2C::Error;

        const PROTOCOLS: &'static [Protocol] = PROTOCOLS;

        async fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
            let mut buffer = [0; Frame::BYTES];
            self.bus.write(address(packet.command()), data_in_ram(packet, &mut buffer)).await
        }

        fn diagnose(&self, error: Self::Error) -> Error<Self::Error> {
            diagnose(error)
        }
    }

    impl<I2C: i2c::I2c> ReadTransport for I2c<I2C> {
        async fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
            self.bus.read(address(command), reply).await.map(|()| PinState::High)
        }
    }
}
