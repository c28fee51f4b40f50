//! The transfers that bring a chip up to date, in the chip's own commands.
//!
//! The family has two command sets, and each has a file here.

mod addressed;
mod registers;

use crate::chip::{AddressMap, Protocol};
use crate::transport::Packet;
use crate::{Brightness, Frame};

/// How the chip steps through its RAM during a write. The values are the data commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Addressing {
    Incrementing = 0x40,
    Fixed = 0x44,
}

/// What is still to be sent. A command set leaves out the parts that its chips do not have.
pub(crate) struct Update {
    pub(crate) mode: Option<u8>,
    pub(crate) addressing: Option<Addressing>,
    pub(crate) ram: Ram,
    /// Whether the display is to be on, and how bright.
    pub(crate) control: Option<(bool, Brightness)>,
}

impl Update {
    pub(crate) fn next_packet(&mut self, protocol: Protocol) -> Option<Packet<'_>> {
        if protocol.is_i2c() {
            registers::next_packet(self, protocol)
        } else {
            addressed::next_packet(self)
        }
    }
}

/// The display RAM in the order of the chip's addresses.
pub(crate) struct Ram {
    bytes: Frame,
    /// Bit *n* is set while the byte at address *n* has to be sent.
    dirty: u16,
}

impl Ram {
    /// Bit *n* of `dirty_in_frame` stands for byte *n* of `frame`.
    pub(crate) fn new(map: AddressMap, frame: &Frame, dirty_in_frame: u16) -> Self {
        let mut ram = Self { bytes: *frame, dirty: dirty_in_frame };
        if !map.protocol().is_three_wire() {
            ram.dirty = 0;
            for (address, byte) in ram.bytes.0.iter_mut().enumerate() {
                let index = map.frame_index(address);
                *byte = frame.0[index];
                ram.dirty |= (dirty_in_frame >> index & 1) << address;
            }
        }
        ram.dirty &= ((1u32 << map.ram_len()) - 1) as u16;
        ram
    }
}

/// The command that makes the chip send its keys.
pub(crate) const fn read_command(protocol: Protocol) -> u8 {
    if protocol.is_i2c() { registers::READ_KEYS } else { addressed::READ_KEYS }
}
