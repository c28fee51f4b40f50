//! The transfers that count as evidence of a bus.

use tm16xx_driver::sim::Framing;

/// A transfer as the datasheets print it. One with unused bits set, or one of all zeros, is too
/// easily made by chance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Mode,
    WriteMode,
    Write,
    Control,
    Read,
}

impl Command {
    /// `levels` has all the channels at each clock pulse of a transfer, and `dio` picks the data.
    pub fn of(framing: Framing, levels: &[u64], dio: usize) -> Option<Self> {
        // A stop takes one clock pulse of its own.
        let bytes = match (framing, levels.len()) {
            (Framing::ThreeWire, pulses) => pulses / 8,
            (Framing::Tm1640, pulses) if pulses % 8 <= 1 => pulses / 8,
            (Framing::Tm1637 | Framing::Tm1650, pulses) if pulses % 9 == 1 => pulses / 9,
            _ => return None,
        };
        let first =
            levels.get(..8)?.iter().fold(0, |byte, levels| byte << 1 | (levels >> dio & 1) as u8);
        if framing == Framing::Tm1650 {
            return match (first, bytes) {
                (0x48, 2) => Some(Self::Control),
                (0x49 | 0x4F, 2) => Some(Self::Read),
                (0x66 | 0x68 | 0x6A | 0x6C | 0x6E, 2..=6) => Some(Self::Write),
                _ => None,
            };
        }
        // A counter's channels make transfers such as CC CC.
        let is_periodic =
            bytes > 1 && levels.iter().zip(&levels[8..]).all(|(a, b)| (a ^ b) >> dio & 1 == 0);
        match (first.reverse_bits(), bytes) {
            _ if is_periodic => None,
            (0x01..=0x03, 1) if framing == Framing::ThreeWire => Some(Self::Mode),
            (0x40 | 0x44, 1) => Some(Self::WriteMode),
            (0x42 | 0x46, 2..=7) if framing != Framing::Tm1640 => Some(Self::Read),
            (0x80..=0x8F, 1) => Some(Self::Control),
            (0xC0..=0xCF, 2..) => Some(Self::Write),
            _ => None,
        }
    }
}
