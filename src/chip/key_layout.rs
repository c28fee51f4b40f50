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
        let (mut bits, mut index) = (0, N);
        while index > 0 {
            index -= 1;
            let byte = reply[index] & masks[index];
            let two_lines = match self {
                Self::Nibbles => byte.reverse_bits().rotate_left(4),
                Self::Triples => (byte & 0x07) * 2 + (byte & 0x38) * 4,
            };
            bits = (bits << 8) + two_lines as u64;
        }
        Keys::from_bits_truncate(bits)
    }
}
