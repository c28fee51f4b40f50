//! Ways to put bytes on the wires.
//!
//! | Transport | Chips | For |
//! |---|---|---|
//! | [`Tm16xx`] | three-wire | any three GPIO pins |
//! | [`SharedBus`] | three-wire | several chips on one CLK and DIO pin, each with its own STB |
//! | `CriticalSectionBus` | three-wire | the same across tasks, with the feature `critical-section` |
//! | [`Spi`] | three-wire | an SPI peripheral, blocking or async |
//! | [`TwoWire`] | two-wire | any two GPIO pins |
//! | [`I2c`] | the TM1650 and its relatives | an I²C peripheral, blocking or async |
//!
//! For anything else, such as a PIO program or a pin that switches direction, implement
//! [`Transport`] and, to read keys, [`ReadTransport`].

#[cfg(feature = "async")]
pub(crate) mod asynch;
#[cfg(feature = "critical-section")]
mod critical_section_bus;
mod i2c;
mod i2c_error;
mod packet;
mod pin_error;
mod shared_bus;
mod shared_error;
mod spi;
mod timing;
mod tm16xx;
mod two_wire;

use embedded_hal::digital::PinState;

#[cfg(feature = "critical-section")]
pub use critical_section_bus::{CriticalSectionBus, CriticalSectionPort};
pub use i2c::I2c;
pub use i2c_error::I2cError;
pub use packet::Packet;
pub use pin_error::PinError;
pub use shared_bus::{SharedBus, SharedPort};
pub use shared_error::SharedError;
pub use spi::Spi;
pub use timing::Timing;
pub use tm16xx::Tm16xx;
pub use two_wire::{TwoWire, TwoWireError, WriteOnly};

use crate::Error;
use crate::chip::{FixedProtocol, Protocol};

/// Writes to one chip.
///
/// Each call is one whole transfer, whatever became of the last one. On three wires that is one
/// STB-low period: a transport that may have left STB low raises it before it moves CLK. Bits go
/// least significant first, change as CLK falls and are read as it rises. The transport keeps the
/// limits listed at [`Timing`].
///
/// A three-wire transport needs only [`write`](Self::write). One for two-wire chips also
/// overrides the other two methods.
pub trait Transport {
    /// Why a transfer failed.
    type Error: core::fmt::Debug;

    /// Sends the packet's bytes in one transfer.
    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error>;

    /// Takes the chip's protocol, which the driver gives before its transfers. Does no I/O.
    ///
    /// If this returns `false`, the driver sends nothing, and those of its methods that return an
    /// [`Error`] give [`Error::WrongTransport`]. A transport that has an error of its own for the
    /// wrong chip should return `true` and fail each transfer, so that `show` reports it too.
    fn set_protocol(&mut self, protocol: Protocol) -> bool {
        protocol.is_three_wire()
    }

    /// Stops the build, with a `const` assertion, if the chip `C` does not suit this transport.
    ///
    /// The compiler evaluates it in `cargo build`, but not in `cargo check`. It cannot see through
    /// `&mut` or `dyn`, where only [`set_protocol`](Self::set_protocol) applies.
    fn assert_protocol<C: FixedProtocol>()
    where
        Self: Sized,
    {
        assert_three_wire::<C>();
    }
}

/// A transport that can also read, which keys need.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot read keys",
    note = "DIO must be both an `OutputPin` and an `InputPin`"
)]
pub trait ReadTransport: Transport {
    /// Sends `command`, releases DIO, waits tWAIT and fills `reply`, all in one transfer.
    ///
    /// Returns the level of DIO at a moment when nothing pulls it down, which tells a missing
    /// pull-up from no keys. A transport that cannot see it returns [`PinState::High`].
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error>;

    /// What `read_keys` reports for one of this transport's errors. A two-wire transport turns a
    /// missing ACK into [`Error::NoReply`], so that an unplugged panel looks the same on any bus.
    fn classify(&self, error: Self::Error) -> Error<Self::Error> {
        Error::Bus(error)
    }
}

fn assert_three_wire<C: FixedProtocol>() {
    const {
        assert!(
            C::PROTOCOL.is_three_wire(),
            "this is a two-wire chip: give it a `transport::TwoWire`, or an `I2c` if it suits one"
        );
    }
}

impl<T: Transport + ?Sized> Transport for &mut T {
    type Error = T::Error;

    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        T::write(self, packet)
    }

    fn set_protocol(&mut self, protocol: Protocol) -> bool {
        T::set_protocol(self, protocol)
    }

    fn assert_protocol<C: FixedProtocol>() {}
}

impl<T: ReadTransport + ?Sized> ReadTransport for &mut T {
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        T::read(self, command, reply)
    }

    fn classify(&self, error: Self::Error) -> Error<Self::Error> {
        T::classify(self, error)
    }
}
