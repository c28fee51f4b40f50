//! What the chip should hold, and what must be sent to make it so.
//!
//! Every decision of the blocking and the async driver is made here, without I/O. A driver
//! first changes the shadow, then sends each packet between [`Shadow::begin_update`] and
//! [`Shadow::end_update`]. The chip counts as out of step from the one to the other, so an
//! error or a dropped future needs no handling of its own.

use embedded_hal::digital::PinState;

use crate::chip::AddressMap;
use crate::transport::Packet;
use crate::{Brightness, Error, Frame, command};

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Shadow {
    ram: Frame,
    enabled: bool,
    brightness: Brightness,

    mode_due: bool,
    /// Bit *n* is set while the byte at address *n* has to be sent.
    ram_due: u16,
    /// The data command that those bytes are to be sent under.
    write_command: u8,
    control_due: bool,

    /// The data command that the chip last got; it holds until the next.
    data_command: u8,
    /// Whether the chip holds all of the above, apart from what is due.
    in_step: bool,
    /// Whether the last key read went unanswered.
    absent: bool,
}

/// Stands for any data command under which the chip may not take a write.
const NOT_WRITING: u8 = command::READ_KEYS;

impl Shadow {
    pub(crate) const fn new() -> Self {
        Self {
            ram: Frame::new(),
            enabled: true,
            brightness: Brightness::MAX,
            mode_due: false,
            ram_due: 0,
            write_command: command::WRITE_INCREMENTING,
            control_due: false,
            data_command: NOT_WRITING,
            in_step: false,
            absent: false,
        }
    }

    pub(crate) const fn frame(&self) -> &Frame {
        &self.ram
    }

    pub(crate) const fn is_enabled(&self) -> bool {
        self.enabled
    }

    pub(crate) const fn brightness(&self) -> Brightness {
        self.brightness
    }

    pub(crate) const fn set_enabled(&mut self, enabled: bool) {
        self.control_due |= enabled != self.enabled;
        self.enabled = enabled;
    }

    pub(crate) const fn set_brightness(&mut self, brightness: Brightness) {
        self.control_due |= brightness.level() != self.brightness.level();
        self.brightness = brightness;
    }

    pub(crate) fn set_frame(&mut self, map: AddressMap, frame: &Frame) {
        for address in 0..Frame::BYTES {
            let byte = frame.0[address] & map.pins_at(address);
            if byte != self.ram.0[address] {
                self.ram.0[address] = byte;
                self.ram_due |= 1 << address;
            }
        }
    }

    /// Makes `bytes` due, changed or not.
    pub(crate) fn write<E>(
        &mut self,
        map: AddressMap,
        address: u8,
        bytes: &[u8],
    ) -> Result<(), Error<E>> {
        let ram_len = map.ram_len();
        if address >= ram_len || bytes.len() > usize::from(ram_len - address) {
            return Err(Error::OutsideRam { address, len: bytes.len(), ram_len });
        }
        for (address, byte) in (usize::from(address)..Frame::BYTES).zip(bytes) {
            self.ram.0[address] = byte & map.pins_at(address);
            self.ram_due |= 1 << address;
        }
        Ok(())
    }

    pub(crate) fn write_fixed<E>(
        &mut self,
        map: AddressMap,
        address: u8,
        byte: u8,
    ) -> Result<(), Error<E>> {
        self.write(map, address, &[byte])?;
        self.write_command = command::WRITE_FIXED;
        Ok(())
    }

    /// A change of mode turns the display off and may lose the RAM.
    pub(crate) fn change_map(&mut self, old: AddressMap, new: AddressMap) {
        if new != old {
            let picture = self.ram;
            self.set_frame(new, &picture);
            self.distrust();
        }
    }

    /// Makes the next update send everything.
    pub(crate) fn distrust(&mut self) {
        self.in_step = false;
    }

    pub(crate) fn begin_update(&mut self, map: AddressMap) {
        if !self.in_step {
            self.mode_due = true;
            self.data_command = NOT_WRITING;
            self.write_command = command::WRITE_INCREMENTING;
            self.ram_due = ((1u32 << map.ram_len()) - 1) as u16;
            self.control_due = true;
        }
        self.in_step = false;
    }

    /// The next transfer, in the datasheets' start-up order: mode, data command, RAM, and
    /// display control last, so that undefined RAM is never lit.
    pub(crate) fn next_packet(&mut self, map: AddressMap) -> Option<Packet<'_>> {
        let mode = map.mode().filter(|_| self.mode_due);
        let command = if let Some(mode) = mode {
            self.mode_due = false;
            command::display_mode(mode)
        } else if self.ram_due != 0 && self.data_command != self.write_command {
            self.data_command = self.write_command;
            self.data_command
        } else if self.ram_due != 0 {
            return self.next_run();
        } else if self.control_due {
            self.control_due = false;
            command::display_control(self.enabled, self.brightness)
        } else {
            return None;
        };
        Packet::new(command, &[])
    }

    /// The first run of due bytes. A new transfer costs a byte and a strobe, so a run goes on
    /// over one unchanged byte and ends at two.
    fn next_run(&mut self) -> Option<Packet<'_>> {
        let mut due = u32::from(self.ram_due);
        let mut start = 0;
        while due & 1 == 0 {
            due >>= 1;
            start += 1;
        }
        let mut end = start;
        while due & 0b11 != 0 {
            due >>= 1;
            end += 1;
        }
        self.ram_due = (due << end) as u16;
        Packet::new(command::address(start), self.ram.0.get(start..end)?)
    }

    pub(crate) fn end_update(&mut self) {
        self.write_command = command::WRITE_INCREMENTING;
        // An absent panel may have come back halfway through, so this update does not count.
        self.in_step = !self.absent;
    }

    /// Whether to update the chip before a key read. One that was absent has to answer first.
    pub(crate) fn update_precedes_read(&self) -> bool {
        !self.absent
    }

    pub(crate) fn begin_read(&mut self) {
        self.data_command = NOT_WRITING;
        self.in_step = false;
    }

    /// Judges a reply, given the level that DIO rests at.
    pub(crate) fn end_read<E>(&mut self, reply: &[u8], dio: PinState) -> Result<(), Error<E>> {
        let was_absent = core::mem::replace(&mut self.absent, true);
        if dio == PinState::Low {
            return Err(Error::DioLow);
        }
        // All ones is the pull-up alone: the chip was never there, or left in the middle.
        if reply.last() == Some(&0xFF) {
            return Err(Error::NoReply);
        }
        self.absent = false;
        self.in_step = !was_absent;
        Ok(())
    }
}
