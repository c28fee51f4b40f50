//! The bytes of one write.

use core::ops::Range;
use core::{iter, slice};

use crate::Frame;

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

    pub(crate) const fn command_only(command: u8) -> Self {
        Self { command, data: &[] }
    }

    pub(crate) const fn with_byte(command: u8, byte: &'a u8) -> Self {
        Self { command, data: slice::from_ref(byte) }
    }

    /// No part of a RAM is too long, so this cannot fail.
    pub(crate) fn of_ram(command: u8, ram: &'a Frame, addresses: Range<usize>) -> Self {
        Self { command, data: ram.as_bytes().get(addresses).unwrap_or_default() }
    }

    /// The first byte.
    pub const fn command(self) -> u8 {
        self.command
    }

    /// The bytes after the command, if any. They may be in flash, so copy them for a DMA that
    /// reads only RAM.
    pub const fn data(self) -> &'a [u8] {
        self.data
    }

    /// The command, then the data.
    pub fn bytes(self) -> impl Iterator<Item = u8> + 'a {
        iter::once(self.command).chain(self.data.iter().copied())
    }
}
