//! What the chip should hold, and which parts of that it lacks.
//!
//! Every decision of the blocking and the async driver is made here and in [`Update`], without
//! I/O. A driver first changes the shadow, then sends the packets between
//! [`Shadow::begin_update`] and [`Shadow::end_update`]. The chip counts as out of sync from the
//! one to the other, so an error or a dropped future needs no handling of its own.

use core::mem;

use embedded_hal::digital::PinState;

use crate::chip::{AddressMap, Protocol};
use crate::update::{self, Addressing, Power, Ram, ScanStart, Update};
use crate::{Brightness, Error, Frame};

#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Shadow {
    frame: Frame,
    enabled: bool,
    asleep: bool,
    brightness: Brightness,

    /// Bit *n* is set while byte *n* of the frame has to be sent.
    dirty_bytes: u16,
    control_is_dirty: bool,

    /// How the chip takes a write; `None` if it has to be told first, as after a key read.
    addressing: Option<Addressing>,
    /// Whether everything has to be sent: at first, and after a call that did not finish.
    invalid: bool,
    /// Whether the last key read went unanswered. The panel may then come back at any moment, so
    /// every update sends everything until a read is answered.
    absent: bool,
}

impl Shadow {
    pub(crate) const fn new() -> Self {
        Self {
            frame: Frame::new(),
            enabled: true,
            asleep: false,
            brightness: Brightness::MAX,
            dirty_bytes: 0,
            control_is_dirty: false,
            addressing: None,
            invalid: true,
            absent: false,
        }
    }

    pub(crate) const fn frame(&self) -> &Frame {
        &self.frame
    }

    pub(crate) const fn is_enabled(&self) -> bool {
        self.enabled
    }

    pub(crate) const fn brightness(&self) -> Brightness {
        self.brightness
    }

    pub(crate) const fn is_asleep(&self) -> bool {
        self.asleep
    }

    /// As [`set_enabled`](Self::set_enabled), where the chip is not known.
    pub(crate) const fn start_enabled(&mut self, enabled: bool) {
        self.enabled = enabled;
        self.invalidate();
    }

    pub(crate) fn set_enabled(&mut self, protocol: Protocol, enabled: bool) {
        self.set_asleep(false);
        if mem::replace(&mut self.enabled, enabled) != enabled {
            self.control_is_dirty = true;
            // An FD655 takes its digits only once it is on.
            self.invalid |= protocol.must_stay_on() || (enabled && protocol == Protocol::Fd655);
        }
    }

    /// The TM1650's datasheet asks for the chip to be set up again when it comes back on. A key may
    /// have woken it without the driver knowing, so every request to sleep is sent, even a repeated
    /// one.
    pub(crate) fn set_asleep(&mut self, asleep: bool) {
        self.invalid |= mem::replace(&mut self.asleep, asleep) || asleep;
    }

    pub(crate) const fn set_brightness(&mut self, brightness: Brightness) {
        self.control_is_dirty |= brightness.level() != self.brightness.level();
        self.brightness = brightness;
    }

    pub(crate) fn set_frame(&mut self, map: AddressMap, frame: &Frame) {
        // Most frames are the same as the last.
        if frame.bits() == self.frame.bits() {
            return;
        }
        for (index, (old, new)) in self.frame.0.iter_mut().zip(frame.as_bytes()).enumerate() {
            let new = new & map.pins_in_byte(index);
            if mem::replace(old, new) != new {
                self.dirty_bytes |= 1 << index;
            }
        }
    }

    /// Makes `bytes` dirty, changed or not.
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
            let index = map.frame_index(address);
            self.frame.0[index] = byte & map.pins_in_byte(index);
            self.dirty_bytes |= 1 << index;
        }
        Ok(())
    }

    /// A change of mode turns the display off and may lose the RAM.
    pub(crate) fn change_map(&mut self, old: AddressMap, new: AddressMap) {
        if new != old {
            let frame = mem::take(&mut self.frame);
            self.set_frame(new, &frame);
            self.invalidate();
        }
    }

    /// Makes the next update send everything.
    pub(crate) const fn invalidate(&mut self) {
        self.invalid = true;
    }

    pub(crate) fn is_up_to_date(&self) -> bool {
        self.dirty_bytes == 0 && !(self.control_is_dirty || self.invalid || self.absent)
    }

    pub(crate) fn begin_update<'a>(
        &'a mut self,
        map: AddressMap,
        mut addressing: Addressing,
        buffer: &'a mut Frame,
    ) -> Update<'a> {
        let sends_everything = mem::replace(&mut self.invalid, true) || self.absent;
        if sends_everything {
            addressing = Addressing::Incrementing;
            self.addressing = None;
            self.dirty_bytes = u16::MAX;
            self.control_is_dirty = true;
        }
        let readdresses =
            self.dirty_bytes != 0 && self.addressing.replace(addressing) != Some(addressing);
        let is_blanked = !self.enabled && map.protocol().must_stay_on();
        let frame = if is_blanked { const { &Frame::new() } } else { &self.frame };
        let power = match (self.asleep, self.enabled || is_blanked) {
            (true, _) => Power::Asleep,
            (false, true) => Power::On,
            (false, false) => Power::Off,
        };
        Update {
            protocol: map.protocol(),
            mode: map.mode().filter(|_| sends_everything),
            addressing: readdresses.then_some(addressing),
            scan_start: if sends_everything && power == Power::Off && map.scans_only_once_on() {
                ScanStart::Blank { ram_len: map.ram_len() }
            } else {
                ScanStart::Done
            },
            ram: Ram::new(map, frame, mem::take(&mut self.dirty_bytes), buffer),
            control: mem::take(&mut self.control_is_dirty).then_some((power, self.brightness)),
        }
    }

    pub(crate) fn end_update(&mut self) {
        self.invalid = false;
    }

    /// Whether to update the chip before a key read. One that was absent has to answer first,
    /// unless a call was cut short: stale bytes in an SPI peripheral could pass for its answer.
    pub(crate) fn update_precedes_read(&self) -> bool {
        !self.absent || self.invalid
    }

    /// Returns the command to send.
    pub(crate) fn begin_read(&mut self, protocol: Protocol) -> u8 {
        self.addressing = None;
        self.invalid = true;
        update::read_command(protocol)
    }

    /// Checks a reply, given the level of DIO while nothing drives it.
    pub(crate) fn end_read<E>(
        &mut self,
        protocol: Protocol,
        reply: &[u8],
        dio: PinState,
    ) -> Result<(), Error<E>> {
        let was_absent = mem::replace(&mut self.absent, true);
        self.invalid = false;
        if dio == PinState::Low {
            return Err(Error::DioLow);
        }
        // All ones is the pull-up alone: the chip was never there, or left in the middle.
        if reply.last() == Some(&0xFF) && !protocol.all_ones_is_a_reply() {
            return Err(Error::NoReply);
        }
        self.absent = false;
        self.invalid = was_absent;
        Ok(())
    }
}
