//! The evidence for one guess at which channels are the bus.

use std::hash::{DefaultHasher, Hasher};

use super::command::Command;
use crate::capture::wires::Wires;

/// The search ends once a guess has this many well-formed transfers.
const ENOUGH: u64 = 500;

pub struct Candidate {
    pub wires: Wires,
    /// The channel that has the replies, if DIO does not.
    pub miso: Option<usize>,
    pub evidence: Evidence,
}

#[derive(Clone, Debug, Default)]
pub struct Evidence {
    pub(super) transfers: u64,
    well_formed: u64,
    /// When the first well-formed transfer ended.
    pub first_ns: Option<u64>,
    first_command: Option<Command>,
    /// Whether there are commands of several kinds. A periodic signal can make one by chance.
    pub is_varied: bool,
    /// A hash of all that the host sent in well-formed transfers.
    sent: DefaultHasher,
}

impl Evidence {
    /// Adds a well-formed transfer.
    pub(super) fn add(&mut self, command: Command, bytes: &[u8], now: u64) {
        self.well_formed += 1;
        self.first_ns.get_or_insert(now);
        self.is_varied |= *self.first_command.get_or_insert(command) != command;
        self.sent.write(&bytes[..command.bytes_sent(bytes.len())]);
    }

    /// Whether at least half of the transfers are well formed.
    pub(super) fn is_plausible(&self) -> bool {
        self.well_formed > 0 && 2 * self.well_formed >= self.transfers
    }

    /// Whether the rest of the file need not be searched.
    pub(super) fn is_enough(&self, needs_variety: bool) -> bool {
        self.is_plausible() && self.well_formed >= ENOUGH && (self.is_varied || !needs_variety)
    }

    /// A key to sort guesses by. The likeliest has the highest.
    pub fn rank(&self) -> (bool, i128) {
        (self.is_varied, 2 * i128::from(self.well_formed) - i128::from(self.transfers))
    }

    pub fn has_same_bytes(&self, other: &Self) -> bool {
        self.sent.finish() == other.sent.finish()
    }
}
