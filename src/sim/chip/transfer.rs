//! The record of one transfer.

use core::fmt;
use std::vec::Vec;

use super::{Control, Damage, DigitCommand, Family, Framing, Rule, Violation};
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

    /// The pressed keys, if this is a key read that a chip answered.
    pub fn keys(&self) -> Option<Keys> {
        self.keys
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

    /// The report of `rule`, if it has been violated.
    pub(in crate::sim) fn violation(&mut self, rule: Rule) -> Option<&mut Violation> {
        self.violations.iter_mut().find(|violation| violation.rule == rule)
    }

    fn describe(&self, command: u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DUTY: [u8; 8] = [1, 2, 4, 10, 11, 12, 13, 14];
        let (low_bits, bit_2, bit_3) = (command & 3, command & 4 != 0, command & 8 != 0);
        match command >> 6 {
            _ if self.family.framing() == Framing::Tm1650 => {
                self.describe_digit_command(command, f)
            }
            0 => write!(f, "display mode {low_bits}"),
            1 if bit_3 => write!(f, "test mode"),
            1 if self.is_read() => self.describe_keys(f),
            1 if low_bits != 0 => write!(f, "forbidden data command"),
            1 if bit_2 => write!(f, "write mode, fixed address"),
            1 => write!(f, "write mode, address increments"),
            2 => {
                let (state, level) = (if bit_3 { "on" } else { "off" }, command & 7);
                write!(f, "display {state}, brightness {level} ({}/16)", DUTY[usize::from(level)])
            }
            _ => self.describe_write(usize::from(command & 0x3F), f),
        }
    }

    fn describe_digit_command(&self, command: u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (DigitCommand::of(self.family, command), &self.bytes[1..]) {
            (None, _) => write!(f, "unknown command"),
            (Some(DigitCommand::ReadKeys), _) => self.describe_keys(f),
            (Some(_), []) => write!(f, "a command without its data"),
            (Some(DigitCommand::Control), &[byte, ..]) => match Control::of(self.family, byte) {
                Control { is_on: true, level, .. } => write!(f, "display on, brightness {level}"),
                Control { is_on: false, .. } => write!(f, "display off"),
            },
            (Some(DigitCommand::Digit(address)), _) => self.describe_write(address, f),
        }
    }

    fn describe_write(&self, address: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bits / 8 - 1 {
            0 => write!(f, "set address {address:02X}"),
            1 => write!(f, "write 1 byte at address {address:02X}"),
            count => write!(f, "write {count} bytes at address {address:02X}"),
        }
    }

    fn describe_keys(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.keys {
            None if self.misread.is_some() => write!(f, "read keys: unreadable"),
            None => write!(f, "read keys: no reply"),
            Some(keys) if keys.is_empty() => write!(f, "read keys: none"),
            Some(keys) => {
                write!(f, "read keys:")?;
                keys.iter_names().try_for_each(|(name, _)| write!(f, " {name}"))
            }
        }
    }
}

impl fmt::Display for Transfer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(&command) = self.bytes.first() {
            self.bytes.iter().try_for_each(|byte| write!(f, "{byte:02X} "))?;
            write!(f, " ")?;
            self.describe(command, f)?;
        } else {
            write!(f, "no whole byte")?;
        }
        if self.lacks_ack {
            write!(f, "; no ACK")?;
        }
        match self.bits % 8 {
            _ if self.partial => write!(f, "; the capture shows only part of this transfer"),
            0 => Ok(()),
            1 => write!(f, "; 1 bit dropped"),
            bits => write!(f, "; {bits} bits dropped"),
        }
    }
}
