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
pub(crate) struct Update<'a> {
    pub(crate) protocol: Protocol,
    pub(crate) mode: Option<u8>,
    pub(crate) addressing: Option<Addressing>,
    pub(crate) ram: Ram<'a>,
    /// Whether the display is to be on, and how bright.
    pub(crate) control: Option<(bool, Brightness)>,
}

impl<'a> Iterator for Update<'a> {
    type Item = Packet<'a>;

    fn next(&mut self) -> Option<Packet<'a>> {
        if self.protocol.is_i2c() {
            registers::next_packet(self)
        } else {
            addressed::next_packet(self)
        }
    }
}

/// The display RAM in the order of the chip's addresses.
pub(crate) struct Ram<'a> {
    bytes: &'a Frame,
    /// Bit *n* is set while the byte at address *n* has to be sent.
    dirty: u16,
}

impl<'a> Ram<'a> {
    /// Bit *n* of `dirty` stands for byte *n* of `frame`. A three-wire chip's RAM is laid out as
    /// a frame is. Any other's is gathered in `buffer`.
    pub(crate) fn new(
        map: AddressMap,
        frame: &'a Frame,
        dirty: u16,
        buffer: &'a mut Frame,
    ) -> Self {
        let in_ram = ((1u32 << map.ram_len()) - 1) as u16;
        if map.protocol().is_three_wire() {
            return Self { bytes: frame, dirty: dirty & in_ram };
        }
        let mut gathered = 0;
        for (address, byte) in buffer.0.iter_mut().enumerate() {
            let index = map.frame_index(address);
            *byte = frame.0[index];
            gathered |= (dirty >> index & 1) << address;
        }
        Self { bytes: buffer, dirty: gathered & in_ram }
    }
}

/// The command that makes the chip send its keys.
pub(crate) const fn read_command(protocol: Protocol) -> u8 {
    if protocol.is_i2c() { registers::READ_KEYS } else { addressed::READ_KEYS }
}
