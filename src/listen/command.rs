//! What the first byte of a transfer means, in both of the family's command sets.

use crate::Brightness;
use crate::chip::{AddressMap, Protocol};

const TM1650_STANDBY: u8 = 0x04;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Mode(u8),
    /// Chooses between a fixed and an incrementing address.
    Addressing {
        is_fixed: bool,
    },
    /// Display control in the command byte itself. `None` is off.
    Control(Option<Brightness>),
    /// Display control in the byte that follows.
    ControlRegister,
    /// The bytes that follow go to the RAM, from this address on.
    Write(u8),
    ReadKeys,
}

impl Command {
    /// `None` for a byte that is no command of the chip's.
    #[inline]
    pub(super) fn parse(map: AddressMap, byte: u8) -> Option<Self> {
        if is_key_read(map.protocol(), byte) {
            Some(Self::ReadKeys)
        } else if map.protocol().is_i2c() {
            Self::parse_register(map, byte)
        } else {
            Self::parse_addressed(map, byte)
        }
    }

    /// The commands of the three-wire chips, the TM1637 and the TM1640.
    fn parse_addressed(map: AddressMap, byte: u8) -> Option<Self> {
        const TEST_OR_NOT_WRITE: u8 = 0x0B;
        const FIXED: u8 = 0x04;
        const ON: u8 = 0x08;
        const LAST_USUAL_MODE: u8 = 3;

        match byte {
            0x00..=0x3F if byte <= map.mode()?.max(LAST_USUAL_MODE) => Some(Self::Mode(byte)),
            0x40..=0x7F if byte & TEST_OR_NOT_WRITE == 0 => {
                Some(Self::Addressing { is_fixed: byte & FIXED != 0 })
            }
            0x80..=0xBF => {
                Some(Self::Control(Brightness::new(byte & 7).filter(|_| byte & ON != 0)))
            }
            0xC0..=0xCF => Some(Self::Write(byte - 0xC0)),
            _ => None,
        }
    }

    /// The commands of the TM1650 and its relatives.
    #[inline]
    fn parse_register(map: AddressMap, byte: u8) -> Option<Self> {
        let is_tm1650 = map.protocol() == Protocol::Tm1650;
        if byte == 0x48 || is_tm1650 && matches!(byte, 0x4A | 0x4C | 0x4E) {
            return Some(Self::ControlRegister);
        }
        let offset = byte.checked_sub(if is_tm1650 { 0x68 } else { 0x66 })?;
        (offset % 2 == 0 && offset / 2 < map.ram_len()).then_some(Self::Write(offset / 2))
    }
}

/// Whether the chip answers this command with its keys.
#[inline]
pub(super) fn is_key_read(protocol: Protocol, command: u8) -> bool {
    match protocol {
        Protocol::ThreeWire | Protocol::Tm1637 | Protocol::Hbs658 => command & 0xCB == 0x42,
        Protocol::Tm1650 | Protocol::Fd655 => matches!(command, 0x49 | 0x4B | 0x4D | 0x4F),
        Protocol::Tm1640 | Protocol::Fd6551 => false,
    }
}

/// Whether it is a key read as hosts send it, with its spare bits clear. A write that has lost a
/// clock can pass for one with them set.
pub(super) fn is_plain_key_read(protocol: Protocol, command: u8) -> bool {
    is_key_read(protocol, command) && command & 0x30 == 0
}

/// The brightness in the byte after a [`Command::ControlRegister`]. `None` is off, or standby.
pub(super) fn register_brightness(protocol: Protocol, control: u8) -> Option<Brightness> {
    const ON: u8 = 0x01;

    let (level, standby) = match protocol {
        Protocol::Fd6551 => (7 - (control >> 1 & 7), 0x00),
        // Each of its three steps is given as the highest level that the driver maps to it.
        Protocol::Fd655 => ([7, 2, 5, 7][usize::from(control >> 5 & 3)], 0x80),
        // The steps are numbered from 1, and the eighth is 0.
        _ => ((control >> 4).wrapping_sub(1) & 7, TM1650_STANDBY),
    };
    Brightness::new(level).filter(|_| control & (ON | standby) == ON)
}

/// If this control byte starts a sleep that a key can end, the brightness that the chip wakes to.
pub(super) fn brightness_after_sleep(protocol: Protocol, control: u8) -> Option<Brightness> {
    let sleeps = protocol == Protocol::Tm1650 && control & TM1650_STANDBY != 0;
    register_brightness(protocol, control & !TM1650_STANDBY).filter(|_| sleeps)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chip::{Fd6551, Tm1638, Tm1640, Tm1650};

    #[test]
    fn forbidden_and_foreign_bytes_are_no_commands() {
        for byte in [0x03, 0x41, 0x43, 0x48, 0x4A, 0xD0] {
            assert_eq!(Command::parse(Tm1638.address_map(), byte), None, "{byte:02X}");
        }
        for byte in [0x40, 0x66, 0x69, 0x70, 0x90, 0xD0] {
            assert_eq!(Command::parse(Tm1650.address_map(), byte), None, "{byte:02X}");
        }
        assert_eq!(Command::parse(Tm1640.address_map(), 0x42), None);
        assert_eq!(Command::parse(Fd6551.address_map(), 0x4F), None);
    }

    #[test]
    fn each_register_chip_counts_its_levels_in_its_own_way() {
        let level = |protocol, byte| register_brightness(protocol, byte).map(Brightness::level);
        let tm1650 = [0x11, 0x71, 0x01, 0x00, 0x45].map(|byte| level(Protocol::Tm1650, byte));
        assert_eq!(tm1650, [Some(0), Some(6), Some(7), None, None]);
        let fd6551 = [0x0F, 0x01, 0x0E].map(|byte| level(Protocol::Fd6551, byte));
        assert_eq!(fd6551, [Some(0), Some(7), None]);
        let fd655 = [0x21, 0x41, 0x03, 0x81].map(|byte| level(Protocol::Fd655, byte));
        assert_eq!(fd655, [Some(2), Some(5), Some(7), None]);
    }
}
