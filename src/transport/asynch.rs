//! The async transport traits, and the blocking transports as their implementations.

#![expect(async_fn_in_trait, reason = "as in embedded-hal-async, the futures need not be `Send`")]

use embedded_hal::digital::PinState;

use super::{Packet, SharedClockPort, SharedPort, Tm16xx, TwoWire};
use crate::chip::Protocol;
use crate::{Error, transport as blocking};

/// The async form of [`transport::Transport`](crate::transport::Transport).
///
/// The same rules hold, and one more: a call's future may be dropped at any await point, and
/// the next call is still a whole transfer of its own.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an async transport",
    note = "wrap an async I2C bus in `transport::I2c::new`, an async SPI device in `transport::Spi::new`, and pins in `asynch::Tm16xx::new` or `asynch::TwoWire::new`",
    note = "wrap a blocking transport in `asynch::Blocking`"
)]
pub trait Transport {
    /// Why a transfer failed.
    type Error: core::fmt::Debug;

    /// As [the blocking one](crate::transport::Transport::PROTOCOLS).
    const PROTOCOLS: &'static [Protocol] = &[Protocol::ThreeWire];

    /// Sends the packet's bytes in one transfer.
    async fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error>;

    /// As [the blocking one](crate::transport::Transport::set_protocol).
    fn set_protocol(&mut self, protocol: Protocol) {
        let _ = protocol;
    }

    /// As [the blocking one](crate::transport::Transport::diagnose).
    fn diagnose(&self, error: Self::Error) -> Error<Self::Error> {
        Error::Bus(error)
    }
}

/// The async form of [`transport::ReadTransport`](crate::transport::ReadTransport).
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot read keys or an ACK",
    note = "make DIO an open-drain pin with a pull-up, which is both an `OutputPin` and an `InputPin`",
    note = "the page on HALs in this crate's manual shows how for each HAL"
)]
pub trait ReadTransport: Transport {
    /// Sends `command` and fills `reply` in one transfer. Returns DIO's idle level.
    async fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error>;
}

impl<T: Transport> Transport for &mut T {
    type Error = T::Error;

    const PROTOCOLS: &'static [Protocol] = T::PROTOCOLS;

    async fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        T::write(self, packet).await
    }

    fn set_protocol(&mut self, protocol: Protocol) {
        T::set_protocol(self, protocol);
    }

    fn diagnose(&self, error: Self::Error) -> Error<Self::Error> {
        T::diagnose(self, error)
    }
}

impl<T: ReadTransport> ReadTransport for &mut T {
    async fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        T::read(self, command, reply).await
    }
}

/// Puts any blocking transport under the async driver. Each transfer then blocks the executor.
///
/// This crate's blocking GPIO transports need no wrapper.
///
/// ```
/// use tm16xx_driver::asynch::{Blocking, Driver};
/// use tm16xx_driver::{Error, chip::Tm1638, transport::Transport};
///
/// async fn refresh<T: Transport>(pio: T) -> Result<(), Error<T::Error>> {
///     Driver::new(Tm1638, Blocking(pio)).refresh().await
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Blocking<T>(pub T);

/// Implements the async traits for `$outer` with the blocking ones of `$inner`, which is either
/// the same type or its field.
macro_rules! by_blocking {
    ([$($generics:tt)*] $outer:ty => $inner:ty $(, $field:tt)?) => {
        impl<$($generics)*> Transport for $outer
        where
            $inner: blocking::Transport,
        {
            type Error = <$inner as blocking::Transport>::Error;

            const PROTOCOLS: &'static [Protocol] = <$inner as blocking::Transport>::PROTOCOLS;

            async fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
                blocking::Transport::write(&mut (*self)$(.$field)?, packet)
            }

            fn set_protocol(&mut self, protocol: Protocol) {
                blocking::Transport::set_protocol(&mut (*self)$(.$field)?, protocol);
            }

            fn diagnose(&self, error: Self::Error) -> Error<Self::Error> {
                blocking::Transport::diagnose(&(*self)$(.$field)?, error)
            }
        }

        impl<$($generics)*> ReadTransport for $outer
        where
            $inner: blocking::ReadTransport,
        {
            async fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
                blocking::ReadTransport::read(&mut (*self)$(.$field)?, command, reply)
            }
        }
    };
}

by_blocking!([T] Blocking<T> => T, 0);
by_blocking!([STB, CLK, DIO, DELAY] Tm16xx<STB, CLK, DIO, DELAY> => Self);
by_blocking!([CLK, DIO, DELAY] TwoWire<CLK, DIO, DELAY> => Self);
by_blocking!([STB, CLK, DIO, DELAY, const N: usize] SharedPort<'_, STB, CLK, DIO, DELAY, N> => Self);
by_blocking!([CLK, DIO, DELAY, const N: usize] SharedClockPort<'_, CLK, DIO, DELAY, N> => Self);
#[cfg(feature = "critical-section")]
by_blocking!(
    [STB, CLK, DIO, DELAY, const N: usize]
    super::CriticalSectionPort<'_, STB, CLK, DIO, DELAY, N> => Self
);
