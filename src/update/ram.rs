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
        if map.protocol().is_three_wire() {
            return Self { bytes: frame, dirty: dirty & addresses_below(map.ram_len()) };
        }
        let mut gathered = 0;
        for (address, byte) in buffer.0.iter_mut().enumerate().take(map.ram_len().into()) {
            let index = map.frame_index(address);
            *byte = frame.0[index];
            gathered |= ((dirty >> index) & 1) << address;
        }
        Self { bytes: buffer, dirty: gathered }
    }

    pub(super) fn first_dirty(&self) -> Option<u8> {
        (self.dirty != 0).then(|| self.dirty.trailing_zeros() as u8)
    }

    /// Where the run of dirty bytes from `start` ends. A new transfer costs more than a byte, so a
    /// run goes on over one unchanged byte and ends at two.
    pub(super) fn end_of_run(&self, start: u8) -> u8 {
        let dirty_or_before_dirty = self.dirty | (self.dirty >> 1);
        start + (dirty_or_before_dirty >> start).trailing_ones() as u8
    }

    pub(super) fn mark_sent_below(&mut self, end: u8) {
        self.dirty &= !addresses_below(end);
    }
}

fn addresses_below(end: u8) -> u16 {
    ((1u32 << end) - 1) as u16
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Grid;

    #[test]
    fn a_run_bridges_one_unchanged_byte_but_not_two() {
        let (frame, mut buffer) = (Frame::new(), Frame::new());
        let dirty = 0b1100_0000_0010_0101;
        let mut ram = Ram::new(AddressMap::new(Grid::G8, 0xFFFF), &frame, dirty, &mut buffer);
        for (start, end) in [(0, 3), (5, 6), (14, 16)] {
            assert_eq!((ram.first_dirty(), ram.end_of_run(start)), (Some(start), end));
            ram.mark_sent_below(end);
        }
        assert_eq!(ram.first_dirty(), None);
    }
}
