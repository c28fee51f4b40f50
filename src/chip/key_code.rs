//! The two-wire chips' key codes, which name one pressed key in one byte.

use crate::Keys;

pub(super) enum KeyCode {
    /// Inverted: bits 0–2 are SG − 1, bit 3 is K1 and bit 4 is K2.
    Tm1637,
    /// Bit 6 is set while pressed, bits 3–5 are KI − 1, bit 2 is set, and bits 0–1 are DIG − 1.
    Tm1650,
}

impl KeyCode {
    /// The keys that `code` names. A code that the datasheet does not list names none.
    pub(super) const fn decode(self, code: u8) -> Keys {
        match self {
            Self::Tm1637 => match !code >> 3 {
                k @ (1 | 2) => key(k, (!code & 7) + 1),
                _ => Keys::empty(),
            },
            Self::Tm1650 if code & 0xC4 != 0x44 => Keys::empty(),
            Self::Tm1650 => match ((code & 3) + 1, (code >> 3 & 7) + 1) {
                // The code after KI7's stands for KI1 and KI2 together.
                (dig, 8) => key(dig, 1).union(key(dig, 2)),
                (dig, ki) => key(dig, ki),
            },
        }
    }
}

/// The keys on K1 to K `k_lines` and KS1 to KS `ks_lines`.
pub(super) const fn matrix(k_lines: u8, ks_lines: u8) -> Keys {
    let mut keys = Keys::empty();
    let mut index = 0;
    while index < k_lines * ks_lines {
        keys = keys.union(key(index % k_lines + 1, index / k_lines + 1));
        index += 1;
    }
    keys
}

/// The key between K `k` and KS `ks`, up to KS8. `Keys` has no K4, so K0 stands in for it.
const fn key(k: u8, ks: u8) -> Keys {
    Keys::from_bits_retain((1u32 << (4 * (ks - 1) + k % 4)) as u64)
}
