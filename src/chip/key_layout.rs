//! The two ways in which the chips pack keys into bytes.

use crate::Keys;

/// How a key byte is packed. In both layouts byte *n*, from 0, holds the odd line KS(2*n* + 1)
/// and the even line KS(2*n* + 2), and a set bit is a pressed key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum KeyLayout {
    /// From bit 0: K3, K2, K1, K0 of the odd line, then of the even line.
    Nibbles,
    /// From bit 0: K1, K2, K3 of the odd line, then of the even line.
    Triples,
}

impl KeyLayout {
    /// The keys in `reply`. `masks` has each byte's bits that are keys; the chips do not
    /// promise that the others are 0. Five bytes reach KS10, and any more are left out.
    pub const fn decode<const N: usize>(self, reply: [u8; N], masks: [u8; N]) -> Keys {
        let mut bits = 0;
        let mut index = N;
        while index > 0 {
            index -= 1;
            let (odd_line, even_line) = self.lines(reply[index] & masks[index]);
            bits = bits << 8 | (even_line << 4 | odd_line) as u64;
        }
        Keys::from_bits_truncate(bits)
    }

    /// The two KS lines in a byte, each with K0 in bit 0 and K3 in bit 3, as [`Keys`] has them.
    const fn lines(self, byte: u8) -> (u8, u8) {
        match self {
            Self::Nibbles => (byte.reverse_bits() >> 4, byte.reverse_bits() & 0xF),
            // These chips have no K0.
            Self::Triples => ((byte & 0b111) << 1, (byte >> 3 & 0b111) << 1),
        }
    }
}
