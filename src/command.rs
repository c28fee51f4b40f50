//! The command bytes, which are the same on every chip.

use crate::Brightness;

/// Data command: write, and step the address after each byte.
pub(crate) const WRITE_INCREMENTING: u8 = 0x40;
/// Data command: write, and keep the address.
pub(crate) const WRITE_FIXED: u8 = 0x44;
/// Data command: send the key bytes.
pub(crate) const READ_KEYS: u8 = 0x42;

/// Selects a display mode. The mask keeps a wrong table from making another command of it.
pub(crate) const fn display_mode(mode: u8) -> u8 {
    mode & 0x3F
}

pub(crate) const fn display_control(enabled: bool, brightness: Brightness) -> u8 {
    0x80 + if enabled { 0x08 } else { 0 } + brightness.level()
}

/// Sets the RAM address for the data that follows in the same transfer.
pub(crate) const fn address(address: usize) -> u8 {
    0xC0 + address as u8
}
