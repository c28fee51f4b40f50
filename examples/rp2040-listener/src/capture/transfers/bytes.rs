//! The bytes of the transfer that is under way.

use crate::panel::protocol;

/// A command, and all of the largest RAM. A listener has no use for more.
const MOST_BYTES: usize = 17;

#[derive(Default)]
pub struct Bytes {
    len: usize,
    bytes: [u8; MOST_BYTES],
}

impl Bytes {
    /// Takes eight bits as the PIO shifts them in, with the first in bit 7.
    pub fn push(&mut self, bits: u8) {
        if let Some(byte) = self.bytes.get_mut(self.len) {
            *byte = if protocol().is_i2c() { bits } else { bits.reverse_bits() };
            self.len += 1;
        }
    }

    pub fn as_slice(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }
}
