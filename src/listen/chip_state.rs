//! What the chip holds, as far as the transfers have shown it.

use core::mem;

use super::command::{Command, brightness_after_sleep, is_plain_key_read, register_brightness};
use super::receiver::MAX_DATA;
use crate::chip::{AddressMap, Protocol};
use crate::{Brightness, Frame};

/// What became of a transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Accepted,
    Foreign,
    Damaged,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct ChipState {
    pub(super) ram: Frame,
    /// Bit *n* is set while the byte at address *n* is certain.
    known: u16,
    address_is_fixed: bool,
    follows_write: bool,
    pub(super) mode: Option<u8>,
    pub(super) brightness: Option<Brightness>,
    pub(super) is_off: bool,
    /// While a TM1650 sleeps, the brightness at which a key would bring it back.
    wakes_to: Option<Brightness>,
    reply_len: u8,
    reply: [u8; MAX_DATA],
}

impl ChipState {
    pub(super) const fn new() -> Self {
        Self {
            ram: Frame::new(),
            known: 0,
            address_is_fixed: false,
            follows_write: false,
            mode: None,
            brightness: None,
            is_off: false,
            wakes_to: None,
            reply_len: 0,
            reply: [0; MAX_DATA],
        }
    }

    /// Acts on a transfer of whole bytes.
    #[inline]
    pub(super) fn apply(&mut self, map: AddressMap, first: u8, data: &[u8]) -> Verdict {
        let (protocol, command) = (map.protocol(), Command::parse(map, first));
        // A glitch on STB splits a write, and a digit then stands where a command should. The code
        // of a 4 even passes for a key read.
        let is_write = matches!(command, Some(Command::Write(_)));
        if mem::replace(&mut self.follows_write, is_write)
            && protocol.is_three_wire()
            && command
                .is_none_or(|it| it == Command::ReadKeys && !is_plain_key_read(protocol, first))
        {
            return self.miss_transfer();
        }
        let Some(command) = command else { return Verdict::Foreign };
        match (command, data) {
            (Command::Mode(mode), []) => self.set_mode(mode),
            (Command::Addressing { is_fixed }, []) => self.address_is_fixed = is_fixed,
            (Command::Control(brightness), []) => self.set_control(brightness),
            (Command::ControlRegister, &[control]) => {
                self.set_control(register_brightness(protocol, control));
                self.wakes_to = brightness_after_sleep(protocol, control);
            }
            (Command::ControlRegister, []) => {}
            // A new key on KI1–4 has ended the sleep.
            (Command::ReadKeys, [0x44..=0x5F])
                if protocol == Protocol::Tm1650
                    && self.wakes_to.is_some()
                    && data.first() != self.reply().first() =>
            {
                let brightness = self.wakes_to.take();
                self.set_control(brightness);
                self.read_keys(data);
            }
            (Command::ReadKeys, _) => self.read_keys(data),
            (Command::Write(address), _) if data.len() <= 1 || self.increments(protocol) => {
                self.write(map, address, data);
            }
            (Command::Write(address), [.., last]) if !protocol.is_i2c() => {
                // The chip keeps the last byte. But no host does that on purpose, so this may be
                // two writes whose strobe was missed.
                self.write(map, address, &[*last]);
                return self.miss_transfer();
            }
            _ => return self.miss_transfer(),
        }
        Verdict::Accepted
    }

    /// Whether a transfer on two wires has all the bytes that its command takes.
    #[inline]
    pub(super) fn is_complete(&self, map: AddressMap, bytes: &[u8]) -> bool {
        let [command, data @ ..] = bytes else { return false };
        match Command::parse(map, *command) {
            Some(Command::Mode(_) | Command::Addressing { .. } | Command::Control(_)) => true,
            Some(Command::Write(_)) if self.increments(map.protocol()) => false,
            Some(Command::Write(_) | Command::ControlRegister | Command::ReadKeys) => {
                data.len() == 1
            }
            None => false,
        }
    }

    /// Handles a transfer with the wrong number of clocks, whose whole bytes were `bytes`.
    pub(super) fn reject(&mut self, protocol: Protocol, bytes: &[u8]) -> Verdict {
        let longest_reply = if protocol.is_three_wire() { 5 } else { 1 };
        match bytes {
            // A damaged key read leaves the RAM alone, unless it is so long that it may have
            // swallowed the next write.
            [first, reply @ ..]
                if is_plain_key_read(protocol, *first) && reply.len() <= longest_reply =>
            {
                (self.address_is_fixed, self.follows_write) = (false, false);
                Verdict::Damaged
            }
            _ => self.miss_transfer(),
        }
    }

    /// Marks all of the RAM unknown, after a transfer that the chip may have heard and that could
    /// have been anything.
    fn miss_transfer(&mut self) -> Verdict {
        self.known = 0;
        // Assume an incrementing address. A one-byte write is the same in both modes, and a longer
        // one makes sense only in this mode.
        self.address_is_fixed = false;
        Verdict::Damaged
    }

    /// The bytes of the last key reply.
    pub(super) fn reply(&self) -> &[u8] {
        self.reply.get(..self.reply_len.into()).unwrap_or(&self.reply)
    }

    /// Every bit of the bytes that are not certain.
    #[inline]
    pub(super) fn unknown(&self, map: AddressMap) -> Frame {
        let mut unknown = Frame::new();
        for address in (0..map.ram_len()).filter(|address| self.known >> address & 1 == 0) {
            unknown.light_byte(map.frame_index(address.into()), 0xFF);
        }
        unknown
    }

    #[inline]
    pub(super) fn lit(&self, map: AddressMap) -> Frame {
        let map = self.mode.map_or(map, |mode| map.switched_to(mode));
        let mut lit = Frame::new();
        if !self.is_off {
            for (index, byte) in self.ram.as_bytes().iter().enumerate() {
                lit.light_byte(index, byte & map.pins_in_byte(index));
            }
        }
        lit
    }

    fn increments(&self, protocol: Protocol) -> bool {
        if protocol.is_i2c() { protocol == Protocol::Fd6551 } else { !self.address_is_fixed }
    }

    /// Hosts often write sixteen bytes to a smaller RAM. The chip ignores the rest.
    #[inline]
    fn write(&mut self, map: AddressMap, start: u8, data: &[u8]) {
        for (address, &byte) in (start..map.ram_len()).zip(data) {
            self.ram.0[map.frame_index(address.into())] = byte;
            self.known |= 1 << address;
        }
    }

    fn read_keys(&mut self, reply: &[u8]) {
        // A key read is a data command too, so it ends fixed addressing.
        self.address_is_fixed = false;
        for (len, (kept, &byte)) in (1..).zip(self.reply.iter_mut().zip(reply)) {
            (*kept, self.reply_len) = (byte, len);
        }
    }

    /// A change of mode turns the display off, and may lose the RAM.
    fn set_mode(&mut self, mode: u8) {
        if self.mode.replace(mode).is_some_and(|old| old != mode) {
            self.set_control(None);
            self.known = 0;
        }
    }

    fn set_control(&mut self, brightness: Option<Brightness>) {
        (self.brightness, self.is_off) = (brightness, brightness.is_none());
    }
}
