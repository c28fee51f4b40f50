//! Ways to put bytes on the wires.
//!
//! | Transport | Chips | For |
//! |---|---|---|
//! | [`Tm16xx`] | three-wire | any three GPIO pins |
//! | [`SharedBus`] | three-wire | several chips on one CLK and DIO pin, each with its own STB |
//! | `CriticalSectionBus` | three-wire | the same across tasks, with the feature `critical-section` |
//! | [`Spi`] | three-wire | an SPI peripheral, blocking or async |
//! | [`TwoWire`] | two-wire | any two GPIO pins |
//! | [`SharedClock`] | two-wire | several chips on one CLK pin, each with its own DIO |
//! | [`I2c`] | the TM1650 and its relatives | an I²C peripheral, blocking or async |
//!
//! With the feature `async`, `asynch::Tm16xx` and `asynch::TwoWire` await each wait on GPIO pins.
//! For anything else, such as a PIO program or a pin that switches direction, implement
//! [`Transport`] and, to read keys, [`ReadTransport`].
//!
//! A chip on a transport that does not [speak its protocol](Transport::PROTOCOLS) stops
//! `cargo build`, though not `cargo check`, with a message that names the right one.

#[cfg(feature = "async")]
pub(crate) mod asynch;
mod i2c;
mod lead_in;
mod packet;
mod shared;
mod spi;
pub(crate) mod three_wire;
mod timing;
pub(crate) mod two_wire;

use embedded_hal::digital::PinState;

pub use i2c::I2c;
pub use packet::Packet;
#[cfg(feature = "critical-section")]
pub use shared::{CriticalSectionBus, CriticalSectionPort};
pub use shared::{SharedBus, SharedClock, SharedClockPort, SharedError, SharedPort};
pub use spi::Spi;
pub use three_wire::{PinError, Tm16xx};
pub use timing::Timing;
pub use two_wire::{OpenDrainPin, TwoWire, TwoWireError, WriteOnly};

use crate::Error;
use crate::chip::Protocol;

/// Writes to one chip.
///
/// Each call is one whole transfer, whatever became of the last one. On three wires that is one
/// STB-low period: a transport that may have left STB low raises it before it moves CLK. Bits go
/// least significant first, change as CLK falls and are read as it rises. The transport keeps the
/// limits listed at [`Timing`].
///
/// A three-wire transport needs only [`write`](Self::write).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a blocking transport",
    note = "wrap an I2C bus in `transport::I2c::new`, an SPI device in `transport::Spi::new`, and pins in `Tm16xx::new` or `transport::TwoWire::new`",
    note = "a transport from `asynch` needs `asynch::Driver`"
)]
pub trait Transport {
    /// Why a transfer failed.
    type Error: core::fmt::Debug;

    /// The protocols that it speaks. The driver sends it nothing for any other chip.
    const PROTOCOLS: &'static [Protocol] = &[Protocol::ThreeWire];

    /// Sends the packet's bytes in one transfer.
    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error>;

    /// Tells it which of its [`PROTOCOLS`](Self::PROTOCOLS) the transfers that follow are in. Does
    /// no I/O.
    fn set_protocol(&mut self, protocol: Protocol) {
        let _ = protocol;
    }

    /// What one of this transport's errors means. A two-wire transport turns a missing ACK into
    /// [`Error::NoReply`]. The default is [`Error::Bus`].
    fn diagnose(&self, error: Self::Error) -> Error<Self::Error> {
        Error::Bus(error)
    }
}

/// A transport that can also read, which keys need.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot read keys or an ACK",
    note = "make DIO an open-drain pin with a pull-up, which is both an `OutputPin` and an `InputPin`",
    note = "the page on HALs in this crate's manual shows how for each HAL"
)]
pub trait ReadTransport: Transport {
    /// Sends `command`, releases DIO, waits tWAIT and fills `reply`, all in one transfer.
    ///
    /// Returns the level of DIO at a moment when nothing pulls it down, which tells a missing
    /// pull-up from no keys. A transport that cannot see it returns [`PinState::High`].
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error>;
}

impl<T: Transport> Transport for &mut T {
    type Error = T::Error;

    const PROTOCOLS: &'static [Protocol] = T::PROTOCOLS;

    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        T::write(self, packet)
    }

    fn set_protocol(&mut self, protocol: Protocol) {
        T::set_protocol(self, protocol);
    }

    fn diagnose(&self, error: Self::Error) -> Error<Self::Error> {
        T::diagnose(self, error)
    }
}

impl<T: ReadTransport> ReadTransport for &mut T {
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        T::read(self, command, reply)
    }
}
