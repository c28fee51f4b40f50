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
//! # Matching a chip to a transport
//!
//! A chip on the wrong transport is caught as early as it can be, and nothing is sent. A
//! three-wire transport needs only the defaults of these methods. Any other overrides all three.
//!
//! | When | Method | What it does |
//! |---|---|---|
//! | `cargo build`, but not `cargo check` | [`assert_protocol`](Transport::assert_protocol) | stops the build, and names the right transport. It sees neither through `&mut` or `dyn`, nor a chip from outside this crate |
//! | Before each call's transfers | [`set_protocol`](Transport::set_protocol) | tells the transport the chip's framing and top speed, and lets it refuse |
//! | After a transfer fails | [`diagnose`](Transport::diagnose) | turns the transport's own error into [`Error::WrongTransport`], [`Error::NoReply`] or [`Error::DioLow`], so that a fault looks the same on any bus |
//!
//! [`show`](crate::Driver::show) can return only the transport's own errors. So on a borrowed
//! three-wire transport, which has none for this, a two-wire chip's `show` does nothing and
//! returns `Ok`. Its `read_keys` and `write` return [`Error::WrongTransport`].

#[cfg(feature = "async")]
pub(crate) mod asynch;
#[cfg(any(feature = "async", feature = "sim"))]
pub(crate) mod await_point;
mod i2c;
pub(crate) mod matching;
mod packet;
mod shared;
mod spi;
pub(crate) mod three_wire;
mod timing;
pub(crate) mod two_wire;

use embedded_hal::digital::PinState;

pub use i2c::{I2c, I2cError};
pub use packet::Packet;
#[cfg(feature = "critical-section")]
pub use shared::{CriticalSectionBus, CriticalSectionPort};
pub use shared::{SharedBus, SharedClock, SharedClockPort, SharedError, SharedPort};
pub use spi::Spi;
pub use three_wire::{PinError, Tm16xx};
pub use timing::Timing;
pub use two_wire::{OpenDrainPin, TwoWire, TwoWireError, WriteOnly};

use crate::Error;
use crate::chip::{FixedProtocol, Protocol};

/// Writes to one chip.
///
/// Each call is one whole transfer, whatever became of the last one. On three wires that is one
/// STB-low period: a transport that may have left STB low raises it before it moves CLK. Bits go
/// least significant first, change as CLK falls and are read as it rises. The transport keeps the
/// limits listed at [`Timing`].
///
/// A three-wire transport needs only [`write`](Self::write). The other methods
/// [match it to the chip](self#matching-a-chip-to-a-transport).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a blocking transport",
    note = "wrap an I2C bus in `transport::I2c::new`, an SPI device in `transport::Spi::new`, and pins in `Tm16xx::new` or `transport::TwoWire::new`",
    note = "a transport from `asynch` needs `asynch::Driver`"
)]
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
    fn assert_protocol<C: FixedProtocol>()
    where
        Self: Sized,
    {
        matching::assert_three_wire::<C>();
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

    /// What `read_keys` reports for one of this transport's errors. Override
    /// [`diagnose`](Transport::diagnose) instead, which this calls and which serves writes too.
    fn classify(&self, error: Self::Error) -> Error<Self::Error> {
        self.diagnose(error)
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

    fn diagnose(&self, error: Self::Error) -> Error<Self::Error> {
        T::diagnose(self, error)
    }
}

impl<T: ReadTransport + ?Sized> ReadTransport for &mut T {
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        T::read(self, command, reply)
    }

    fn classify(&self, error: Self::Error) -> Error<Self::Error> {
        T::classify(self, error)
    }
}
