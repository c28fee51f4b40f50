//! What the chip should hold, and which parts of that it lacks.
//!
//! Every decision of the blocking and the async driver is made here and in [`Update`], without
//! I/O. A driver first changes the shadow, then sends the packets between
//! [`Shadow::begin_update`] and [`Shadow::end_update`]. The chip counts as out of sync from the
//! one to the other, so an error or a dropped future needs no handling of its own.

use core::mem;

use embedded_hal::digital::PinState;

use crate::chip::{AddressMap, Protocol};
use crate::update::{self, Addressing, Ram, Update};
use crate::{Brightness, Error, Frame};

#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Shadow {
    frame: Frame,
    enabled: bool,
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

    pub(crate) const fn set_enabled(&mut self, enabled: bool) {
        self.control_is_dirty |= enabled != self.enabled;
        self.enabled = enabled;
    }

    /// As [`set_enabled`](Self::set_enabled), for a chip that is running.
    pub(crate) fn switch(&mut self, protocol: Protocol, enabled: bool) {
        self.invalid |= enabled && !self.is_scanning(protocol);
        self.set_enabled(enabled);
    }

    /// A chip that has stopped scanning goes on reporting the last key that it saw.
    pub(crate) fn is_scanning(&self, protocol: Protocol) -> bool {
        self.enabled || !protocol.stops_while_off()
    }

    pub(crate) const fn set_brightness(&mut self, brightness: Brightness) {
        self.control_is_dirty |= brightness.level() != self.brightness.level();
        self.brightness = brightness;
    }

    /// Most frames are the same as the last, so they are first compared whole.
    pub(crate) fn set_frame(&mut self, map: AddressMap, frame: &Frame) {
        let changes = (*frame ^ self.frame) & map.on_its_segs();
        if changes.bits() == 0 {
            return;
        }
        for grid in 0..map.grids() {
            let index = 2 * grid % Frame::BYTES;
            let (low, high) = (changes.0[index], changes.0[index + 1]);
            if low != 0 || high != 0 {
                self.toggle(index, low);
                self.toggle(index + 1, high);
            }
        }
    }

    fn toggle(&mut self, index: usize, bits: u8) {
        self.frame.0[index % Frame::BYTES] ^= bits;
        self.dirty_bytes |= u16::from(bits != 0) << index;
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
        Update {
            protocol: map.protocol(),
            mode: map.mode().filter(|_| sends_everything),
            addressing: readdresses.then_some(addressing),
            ram: Ram::new(map, &self.frame, mem::take(&mut self.dirty_bytes), buffer),
            control: mem::take(&mut self.control_is_dirty)
                .then_some((self.enabled, self.brightness)),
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
