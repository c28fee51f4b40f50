//! The transfers that count as evidence of a bus.

use itertools::Itertools;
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
    pub fn of(framing: Framing, bytes: &[u8]) -> Option<Self> {
        let first = *bytes.first()?;
        if framing == Framing::Tm1650 {
            return match (first, bytes.len()) {
                (0x48, 2) => Some(Self::Control),
                (0x49 | 0x4F, 2) => Some(Self::Read),
                (0x66 | 0x68 | 0x6A | 0x6C | 0x6E, 2..=6) => Some(Self::Write),
                _ => None,
            };
        }
        match (first, bytes.len()) {
            // The outputs of a binary counter can look like transfers such as CC CC.
            (_, 2..) if bytes.iter().all_equal() => None,
            (0x01..=0x03, 1) if framing == Framing::ThreeWire => Some(Self::Mode),
            (0x40 | 0x44, 1) => Some(Self::WriteMode),
            (0x42 | 0x46, 2..=7) if framing != Framing::Tm1640 => Some(Self::Read),
            (0x80..=0x8F, 1) => Some(Self::Control),
            (0xC0..=0xCF, 2..) => Some(Self::Write),
            _ => None,
        }
    }

    /// How many of a transfer's `length` bytes come from the host.
    pub fn bytes_sent(self, length: usize) -> usize {
        if self == Self::Read { 1 } else { length }
    }
}
