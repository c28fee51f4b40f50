//! The commands of the TM1650 and its relatives, which address one digit at a time.

use super::Family;

/// What the first byte of a transfer selects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::sim) enum DigitCommand {
    Control,
    /// The digit at this RAM address.
    Digit(usize),
    ReadKeys,
}

impl DigitCommand {
    /// `None` for a byte that the chip does not acknowledge.
    pub(in crate::sim) fn of(family: Family, byte: u8) -> Option<Self> {
        let digits: &[u8] = match family {
            Family::Tm1650 => &[0x68, 0x6A, 0x6C, 0x6E],
            _ => &[0x66, 0x68, 0x6A, 0x6C, 0x6E],
        };
        match (byte, family) {
            (0x48, _) | (0x4A | 0x4C | 0x4E, Family::Tm1650) => Some(Self::Control),
            _ if family.is_read(byte) => Some(Self::ReadKeys),
            _ => digits.iter().position(|&digit| digit == byte).map(Self::Digit),
        }
    }
}

/// A control byte, taken apart.
#[derive(Clone, Copy, Debug)]
pub(in crate::sim) struct Control {
    /// Whether the display is lit, which it is not while the chip sleeps.
    pub(in crate::sim) is_on: bool,
    /// Whether a TM1650 sleeps. No datasheet confirms that bit for its relatives.
    pub(in crate::sim) sleeps: bool,
    /// Whether a key ends that sleep.
    pub(in crate::sim) wakes_at_a_key: bool,
    /// Whether a TM1650's DP pin flags a key press, and drives no segment.
    pub(in crate::sim) is_seven_segment: bool,
    /// From 0, the dimmest, to 7. The FD655's three steps are given as 2, 5 and 7.
    pub(in crate::sim) level: u8,
    /// The bits that the datasheet defines.
    pub(in crate::sim) defined_bits: u8,
}

impl Control {
    pub(in crate::sim) fn of(family: Family, byte: u8) -> Self {
        let (level, sleep_bit, defined_bits) = match family {
            // 1 to 7 are the seven lower levels, and 0 is the eighth.
            Family::Tm1650 => ((byte / 16 + 7) % 8, 0x04, 0x7D),
            Family::Fd6551 => (7 - ((byte >> 1) & 7), 0, 0x0F),
            _ => ([7, 2, 5, 7][usize::from((byte >> 5) & 3)], 0x80, 0xE3),
        };
        let sleeps = byte & sleep_bit != 0;
        let is_tm1650 = family == Family::Tm1650;
        Self {
            is_on: byte & 0x01 != 0 && !sleeps,
            sleeps: is_tm1650 && sleeps,
            wakes_at_a_key: is_tm1650 && sleeps && byte & 0x01 != 0,
            is_seven_segment: is_tm1650 && byte & 0x08 != 0,
            level,
            defined_bits,
        }
    }
}
