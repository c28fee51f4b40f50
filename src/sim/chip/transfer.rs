//! The record of one transfer.

use core::fmt;
use std::string::{String, ToString};
use std::vec::Vec;

use super::meaning::Meaning;
use super::{Damage, Family, Rule, Violation};
use crate::Keys;

/// What a chip heard, and answered, in one STB-low period, or from a start to a stop.
///
/// It displays as its bytes and their meaning: `C0 3F 06  write 2 bytes at address 00`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Transfer {
    pub(in crate::sim) family: Family,
    pub(in crate::sim) start_ns: u64,
    pub(in crate::sim) end_ns: u64,
    pub(in crate::sim) bytes: Vec<u8>,
    /// All the bits that were clocked, stored or not.
    pub(in crate::sim) bits: usize,
    pub(in crate::sim) keys: Option<Keys>,
    /// Whether a capture shows only a part of it.
    pub(in crate::sim) partial: bool,
    /// Why a capture may not show it as the chip saw it.
    pub(in crate::sim) misread: Option<Damage>,
    /// Whether a capture shows that no chip acknowledged the command.
    pub(in crate::sim) lacks_ack: bool,
    pub(in crate::sim) is_ignored: bool,
    pub(in crate::sim) violations: Vec<Violation>,
}

impl Transfer {
    /// Far more than any chip takes. It bounds the memory for a capture whose STB never rises.
    pub(in crate::sim) const MAX_BYTES: usize = 256;

    /// When STB fell, or the start came.
    pub fn start_ns(&self) -> u64 {
        self.start_ns
    }

    /// When STB rose, or the stop came.
    pub fn end_ns(&self) -> u64 {
        self.end_ns
    }

    /// The whole bytes on DIO, up to 256: the command, then the data or the chip's reply.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What the bytes mean to the chip, in words: `write 2 bytes at address 00`.
    pub fn meaning(&self) -> String {
        Meaning(self).to_string()
    }

    /// The pressed keys, if this is a key read that a chip answered.
    pub fn keys(&self) -> Option<Keys> {
        self.keys
    }

    /// Whether anything on the bus answered: with an ACK on two wires, or with its keys on three.
    /// `None` if the transfer asks for no answer, or if a capture does not show it properly.
    pub fn is_answered(&self) -> Option<bool> {
        if self.bytes.is_empty() || self.partial || self.damage().is_some() {
            None
        } else if self.family.framing().has_ack() {
            Some(!self.lacks_ack)
        } else {
            (self.is_read() && self.bytes.len() > 1).then_some(self.keys.is_some())
        }
    }

    /// Whether a capture shows something that is not for this chip, and so breaks none of its
    /// rules: a transfer for another I²C device or for a register that the chip lacks or, with no
    /// bytes, the host setting up its pins before the first byte.
    pub fn is_ignored(&self) -> bool {
        self.is_ignored
    }

    /// Its timing and protocol violations.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// Why its bytes may not be the ones that the host meant to send.
    ///
    /// If a capture is undersampled or has a glitch, the transfer has no keys, and no violations
    /// but those of the clock.
    pub fn damage(&self) -> Option<Damage> {
        self.misread.or(self.has_dropped_bits().then_some(Damage::DroppedBits))
    }

    pub(in crate::sim) fn has_dropped_bits(&self) -> bool {
        !self.partial && self.bits % 8 != 0
    }

    pub(in crate::sim) fn is_read(&self) -> bool {
        self.bytes.first().is_some_and(|&command| self.family.is_read(command))
    }

    pub(in crate::sim) fn violates(&self, rule: Rule) -> bool {
        self.violations.iter().any(|violation| violation.rule == rule)
    }
}

impl fmt::Display for Transfer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for byte in &self.bytes {
            write!(f, "{byte:02X} ")?;
        }
        let gap = if self.bytes.is_empty() { "" } else { " " };
        write!(f, "{gap}{}", Meaning(self))
    }
}
