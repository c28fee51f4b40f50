//! The async transport traits, and the blocking transports as their implementations.

#![expect(async_fn_in_trait, reason = "as in embedded-hal-async, the futures need not be `Send`")]

use embedded_hal::digital::PinState;

use super::{Packet, SharedPort, Tm16xx};
use crate::transport as blocking;

/// The async form of [`transport::Transport`](crate::transport::Transport).
///
/// The same rules hold, and one more: a call's future may be dropped at any await point, and
/// the next call is still a whole transfer of its own.
pub trait Transport {
    /// Why a transfer failed.
    type Error: core::fmt::Debug;

    /// Sends the packet's bytes in one transfer.
    async fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error>;
}

/// The async form of [`transport::ReadTransport`](crate::transport::ReadTransport).
pub trait ReadTransport: Transport {
    /// Sends `command` and fills `reply` in one transfer. Returns the level that DIO rests at.
    async fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error>;
}

impl<T: Transport + ?Sized> Transport for &mut T {
    type Error = T::Error;

    async fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        T::write(self, packet).await
    }
}

impl<T: ReadTransport + ?Sized> ReadTransport for &mut T {
    async fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        T::read(self, command, reply).await
    }
}

impl<STB, CLK, DIO, DELAY> Transport for Tm16xx<STB, CLK, DIO, DELAY>
where
    Self: blocking::Transport,
{
    type Error = <Self as blocking::Transport>::Error;

    async fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        blocking::Transport::write(self, packet)
    }
}

impl<STB, CLK, DIO, DELAY> ReadTransport for Tm16xx<STB, CLK, DIO, DELAY>
where
    Self: blocking::ReadTransport,
{
    async fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        blocking::ReadTransport::read(self, command, reply)
    }
}

impl<STB, CLK, DIO, DELAY, const N: usize> Transport for SharedPort<'_, STB, CLK, DIO, DELAY, N>
where
    Self: blocking::Transport,
{
    type Error = <Self as blocking::Transport>::Error;

    async fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        blocking::Transport::write(self, packet)
    }
}

impl<STB, CLK, DIO, DELAY, const N: usize> ReadTransport for SharedPort<'_, STB, CLK, DIO, DELAY, N>
where
    Self: blocking::ReadTransport,
{
    async fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        blocking::ReadTransport::read(self, command, reply)
    }
}
