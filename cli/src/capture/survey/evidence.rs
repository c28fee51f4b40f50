//! What speaks for one candidate.

use super::command::Command;

/// The masks have a bit for each channel, and cover the well-formed transfers.
#[derive(Clone, Copy, Debug)]
pub struct Evidence {
    pub transfers: u64,
    pub well_formed: u64,
    /// When the first well-formed transfer ended.
    pub first_ns: u64,
    /// A bit for each kind of command.
    kinds: u8,
    /// The channels that equal DIO in every bit from the host.
    pub echoes: u64,
    /// The channels that are high in every bit from the host.
    idle: u64,
    low_in_reply: u64,
    high_in_reply: u64,
}

impl Evidence {
    pub(super) fn new(first_ns: u64) -> Self {
        Self {
            transfers: 0,
            well_formed: 0,
            first_ns,
            kinds: 0,
            echoes: u64::MAX,
            idle: u64::MAX,
            low_in_reply: 0,
            high_in_reply: 0,
        }
    }

    pub(super) fn add(&mut self, command: Command, levels: &[u64], dio: usize) {
        self.well_formed += 1;
        self.kinds |= 1 << command as u8;
        let (sent, reply) =
            levels.split_at(if command == Command::Read { 8 } else { levels.len() });
        for &levels in sent {
            self.echoes &= if levels >> dio & 1 != 0 { levels } else { !levels };
            self.idle &= levels;
        }
        for &levels in reply {
            self.low_in_reply |= !levels;
            self.high_in_reply |= levels;
        }
    }

    pub(super) fn is_plausible(&self) -> bool {
        2 * self.well_formed >= self.transfers
    }

    /// A periodic signal can repeat one command by chance, but not several.
    pub(super) fn is_varied(&self) -> bool {
        self.kinds.count_ones() > 1
    }

    /// The higher, the likelier.
    pub fn rank(&self) -> (bool, i128) {
        (self.is_varied(), 2 * i128::from(self.well_formed) - i128::from(self.transfers))
    }

    /// The channels that have the replies, if `dio` has only the filler that an SPI host sends.
    /// MISO either echoes MOSI through a resistor, or is idle outside the replies.
    pub fn misos(&self, dio: usize) -> u64 {
        match (self.low_in_reply >> dio & 1, self.high_in_reply >> dio & 1) {
            (0, 1) => (self.idle | self.echoes) & self.low_in_reply,
            (1, 0) => (self.idle | self.echoes) & self.low_in_reply & self.high_in_reply,
            _ => 0,
        }
    }
}
