//! What a transfer means, in words.

use core::fmt;

use super::{Control, DigitCommand, Framing, Transfer};

/// The sixteenths of the time that the LEDs are on, by brightness.
const DUTY: [u8; 8] = [1, 2, 4, 10, 11, 12, 13, 14];

pub(super) struct Meaning<'a>(pub(super) &'a Transfer);

impl fmt::Display for Meaning<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let transfer = self.0;
        match transfer.bytes.first() {
            None => write!(f, "no whole byte")?,
            Some(_) if transfer.is_ignored => write!(f, "not for this chip")?,
            Some(&command) if transfer.family.framing() == Framing::Tm1650 => {
                self.digit_command(command, f)?;
            }
            Some(&command) => self.command(command, f)?,
        }
        if transfer.lacks_ack {
            write!(f, "; no ACK")?;
        }
        match transfer.bits % 8 {
            _ if transfer.partial => write!(f, "; the capture shows only part of this transfer"),
            0 => Ok(()),
            1 => write!(f, "; 1 bit dropped"),
            bits => write!(f, "; {bits} bits dropped"),
        }
    }
}

impl Meaning<'_> {
    fn command(&self, command: u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match command {
            0x00..=0x3F => write!(f, "display mode {}", command & 0x03),
            // Bits 5 and 4 of a data command mean nothing.
            0x40..=0x7F => match command & 0x0F {
                0x08.. => write!(f, "test mode"),
                0x00 => write!(f, "write mode, address increments"),
                0x04 => write!(f, "write mode, fixed address"),
                _ if self.0.is_read() => self.keys(f),
                _ => write!(f, "forbidden data command"),
            },
            0x80..=0xBF => {
                let state = if command & 0x08 != 0 { "on" } else { "off" };
                let level = usize::from(command & 0x07);
                write!(f, "display {state}, brightness {level} ({}/16)", DUTY[level])
            }
            0xC0..=0xFF => self.write(usize::from(command & 0x3F), f),
        }
    }

    fn digit_command(&self, command: u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (DigitCommand::of(self.0.family, command), self.0.bytes.get(1)) {
            (None, _) => write!(f, "unknown command"),
            (Some(DigitCommand::ReadKeys), _) => self.keys(f),
            (Some(_), None) => write!(f, "a command without its data"),
            (Some(DigitCommand::Control), Some(&byte)) => self.control(byte, f),
            (Some(DigitCommand::Digit(address)), _) => self.write(address, f),
        }
    }

    fn control(&self, byte: u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let control = Control::of(self.0.family, byte);
        if control.is_on {
            write!(f, "display on, brightness {}", control.level)?;
        } else {
            write!(f, "display off")?;
        }
        if control.is_seven_segment {
            write!(f, ", seven-segment mode")?;
        }
        if control.sleeps {
            write!(f, ", sleep (standby)")?;
        }
        Ok(())
    }

    fn write(&self, address: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.bits / 8 - 1 {
            0 => write!(f, "set address {address:02X}"),
            1 => write!(f, "write 1 byte at address {address:02X}"),
            count => write!(f, "write {count} bytes at address {address:02X}"),
        }
    }

    fn keys(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "read keys:")?;
        match self.0.keys {
            None if self.0.misread.is_some() => write!(f, " unreadable"),
            None => write!(f, " no reply"),
            Some(keys) if keys.is_empty() => write!(f, " none"),
            Some(keys) => keys.iter_names().try_for_each(|(name, _)| write!(f, " {name}")),
        }
    }
}
