//! Ways to put bytes on the three wires.
//!
//! | Transport | For |
//! |---|---|
//! | [`Tm16xx`] | any three GPIO pins |
//! | [`SharedBus`] | several chips on one CLK and DIO pin, each with its own STB |
//! | [`Spi`] | an SPI peripheral, blocking or async |
//!
//! For anything else, such as a PIO program or a pin that switches direction, implement
//! [`Transport`] and, to read keys, [`ReadTransport`].

#[cfg(feature = "async")]
pub(crate) mod asynch;
mod bit_bang;
mod shared;
mod spi;
mod timing;

use embedded_hal::digital::PinState;

pub use bit_bang::{PinError, Tm16xx};
pub use shared::{SharedBus, SharedError, SharedPort};
pub use spi::Spi;
pub use timing::Timing;

use crate::Frame;

/// Writes to one chip.
///
/// Each call is one whole STB-low period, whatever became of the last one: a transport that
/// may have left STB low raises it before it moves CLK. Bits go least significant first, change
/// as CLK falls and are read as it rises. The transport keeps the limits listed at [`Timing`].
pub trait Transport {
    /// Why a transfer failed.
    type Error: core::fmt::Debug;

    /// Sends the packet's bytes in one transfer.
    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error>;
}

/// A transport that can also read, which keys need.
pub trait ReadTransport: Transport {
    /// Sends `command`, releases DIO, waits tWAIT and fills `reply`, all in one transfer.
    ///
    /// Returns the level of DIO at a moment when nothing pulls it down, which tells a missing
    /// pull-up from no keys. A transport that cannot see it returns [`PinState::High`].
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error>;
}

impl<T: Transport + ?Sized> Transport for &mut T {
    type Error = T::Error;

    fn write(&mut self, packet: Packet<'_>) -> Result<(), Self::Error> {
        T::write(self, packet)
    }
}

impl<T: ReadTransport + ?Sized> ReadTransport for &mut T {
    fn read(&mut self, command: u8, reply: &mut [u8]) -> Result<PinState, Self::Error> {
        T::read(self, command, reply)
    }
}

/// The bytes of one write: a command and its data.
///
/// Its length is bounded, so a transport can copy it to a fixed buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Packet<'a> {
    command: u8,
    data: &'a [u8],
}

impl<'a> Packet<'a> {
    /// The most bytes in a packet: a command and a whole RAM.
    pub const MAX_LEN: usize = 1 + Frame::BYTES;

    /// A packet, or `None` for more than 16 bytes of data.
    pub const fn new(command: u8, data: &'a [u8]) -> Option<Self> {
        if data.len() < Self::MAX_LEN { Some(Self { command, data }) } else { None }
    }

    /// The command, then the data.
    pub fn bytes(self) -> impl Iterator<Item = u8> + 'a {
        core::iter::once(self.command).chain(self.data.iter().copied())
    }
}
