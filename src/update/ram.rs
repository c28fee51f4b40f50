//! The bytes that an update sends.

use crate::Frame;
use crate::chip::AddressMap;

/// The display RAM in the order of the chip's addresses.
pub(crate) struct Ram<'a> {
    pub(super) bytes: &'a Frame,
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
            gathered |= ((dirty >> index) & 1) << address;
        }
        Self { bytes: buffer, dirty: gathered & in_ram }
    }

    pub(super) fn is_dirty(&self, address: u8) -> bool {
        self.dirty & Self::bit(address) != 0
    }

    pub(super) fn first_dirty(&self) -> Option<u8> {
        (0..Frame::BYTES as u8).find(|&address| self.is_dirty(address))
    }

    pub(super) fn mark_sent(&mut self, address: u8) {
        self.dirty &= !Self::bit(address);
    }

    /// An address past the end has no bit.
    fn bit(address: u8) -> u16 {
        1u16.checked_shl(address.into()).unwrap_or(0)
    }
}
