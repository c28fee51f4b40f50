//! Takes a chip's place on the bus.

use embedded_hal::digital::PinState;

use super::Listener;
use super::command::{Command, is_key_read};
use super::key_reply::{decode_keys, encode_keys, resting_byte};
use super::receiver::{MAX_DATA, Slot};
use crate::chip::{Chip, KeyScan};
use crate::{Frame, Keys};

/// Set in a TM1650's key code while the key is down.
const PRESSED: u8 = 0x40;

/// Takes the place of an appliance's display chip. It is a [`Listener`] that also acknowledges,
/// and answers key reads.
///
/// The real chip must be off the bus, unless it sends a pressed key as zeros, as the TM1637 does.
///
/// Each falling edge must be answered before the host reads DIO. On two wires no clock may be
/// missed either: the ACK could then hide the stop, and two transfers would pass for one.
///
/// ```
/// use embedded_hal::digital::PinState;
/// use tm16xx_driver::{Keys, chip::Tm1638, listen::Emulator};
///
/// let mut emulator = Emulator::new(Tm1638);
/// emulator.set_keys(Keys::K2_KS1);
///
/// // The host lowers STB and sends the read command, 0x42.
/// emulator.sample(true, true, true);
/// for bit in [false, true, false, false, false, false, true, false] {
///     emulator.sample(false, false, bit);
///     emulator.sample(false, true, bit);
/// }
/// // The reply's first bit is K3 × KS1, and its second is K2 × KS1.
/// assert_eq!(emulator.sample(false, false, true), PinState::Low);
/// emulator.sample(false, true, false);
/// assert_eq!(emulator.sample(false, false, false), PinState::High);
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Emulator<C> {
    listener: Listener<C>,
    pulls_dio: bool,
    /// The reply that is going out.
    reply: Reply,
    /// Replaces `reply` between two key reads, so that no reply is a mix of the old and the new.
    next_reply: Option<Reply>,
    idle_reply: Reply,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// Aligned, it is copied a word at a time.
#[repr(align(4))]
struct Reply {
    len: u8,
    bytes: [u8; MAX_DATA],
}

impl Reply {
    const EMPTY: Self = Self { len: 0, bytes: [0; MAX_DATA] };

    const fn new(bytes: &[u8]) -> Self {
        let mut reply = Self::EMPTY;
        while (reply.len as usize) < MAX_DATA && (reply.len as usize) < bytes.len() {
            reply.bytes[reply.len as usize] = bytes[reply.len as usize];
            reply.len += 1;
        }
        reply
    }

    fn as_slice(&self) -> &[u8] {
        self.bytes.get(..self.len.into()).unwrap_or(&self.bytes)
    }

    fn get(&self, index: usize) -> Option<u8> {
        self.as_slice().get(index).copied()
    }
}

impl<C: Chip> Emulator<C> {
    /// An emulator that has heard nothing, and has no key pressed.
    ///
    /// Until it is given keys, it answers as this crate's chips of the same protocol do.
    pub const fn new(chip: C) -> Self {
        let listener = Listener::new(chip);
        Self {
            listener,
            pulls_dio: false,
            reply: Reply::EMPTY,
            next_reply: None,
            idle_reply: Reply::EMPTY,
        }
    }

    /// Answers with these bytes while no key is pressed. Some appliances expect another idle reply
    /// than the datasheet's, and would take the datasheet's for a key. `tm16xx learn` reports such
    /// a reply.
    #[must_use]
    pub const fn with_idle_reply(mut self, bytes: &[u8]) -> Self {
        (self.reply, self.idle_reply) = (Reply::new(bytes), Reply::new(bytes));
        self
    }

    /// Takes the levels of the lines, as [`Listener::sample`] does, and returns what to do with the
    /// open-drain DIO pin: `Low` pulls the line, and `High` releases it.
    ///
    /// `dio` is the level on the line, whoever pulls it.
    #[inline]
    pub fn sample(&mut self, stb: bool, clk: bool, dio: bool) -> PinState {
        self.listener.sample(stb, clk, dio);
        if !self.listener.is_busy() {
            self.pulls_dio = false;
        } else if !clk {
            self.pulls_dio = self.pulls_in_next_clock();
        }
        PinState::from(!self.pulls_dio)
    }

    /// Holds `keys` down from the next reply on, and lets go of all others. Returns the keys that
    /// the appliance will see.
    ///
    /// Those are fewer if the chip has no pins for some, or cannot report them together: a TM1637
    /// or a TM1650 reports one key at a time.
    pub fn set_keys(&mut self, keys: Keys) -> Keys
    where
        C: KeyScan,
    {
        let chip = &self.listener.chip;
        let idle_keys = decode_keys(chip, self.idle_reply.as_slice());
        if self.idle_reply.len > 0 && idle_keys.contains(keys) {
            self.release();
            return Keys::empty();
        }
        let mut reply = encode_keys(chip, keys | idle_keys);
        let last_code = self.next_reply.unwrap_or(self.reply).get(0);
        if let ([code], Some(last_code)) = (reply.as_mut(), last_code) {
            // After a release, a TM1650 goes on naming the key.
            if chip.address_map().protocol().is_i2c() && *code & PRESSED == 0 {
                *code = last_code & !PRESSED;
            }
        }
        self.set_reply(reply.as_mut());
        self.listener.chip.decode_keys(reply) - idle_keys
    }

    /// Answers with these bytes from the next reply on: those of [`encode_keys`], or the code of
    /// a key. It keeps at most 16.
    #[doc(alias = "press")]
    pub fn set_reply(&mut self, bytes: &[u8]) {
        self.next_reply = Some(Reply::new(bytes));
    }

    /// Lets go of all keys: answers with the [idle reply](Self::with_idle_reply) from the next on.
    pub fn release(&mut self) {
        self.next_reply = Some(self.idle_reply);
    }

    /// Tells it that levels have been lost, as [`Listener::mark_lost`] does. The next sample
    /// releases DIO.
    pub fn mark_lost(&mut self) {
        self.listener.mark_lost();
    }

    /// The RAM as it stands: see [`Listener::frame`].
    pub const fn frame(&self) -> &Frame {
        self.listener.frame()
    }

    /// Everything else that it has heard.
    pub const fn listener(&self) -> &Listener<C> {
        &self.listener
    }

    #[inline]
    fn pulls_in_next_clock(&mut self) -> bool {
        let map = self.listener.chip.address_map();
        let (protocol, receiver) = (map.protocol(), &self.listener.receiver);
        let (Some(slot), [command, data @ ..]) =
            (receiver.slot_after_command(protocol), receiver.bytes())
        else {
            if let Some(reply) = self.next_reply.take() {
                self.reply = reply;
            }
            return false;
        };
        let is_read = is_key_read(protocol, *command);
        match slot {
            // A TM1650 does not acknowledge other devices' transfers, or its own reply.
            Slot::Ack if protocol.is_i2c() && is_read => data.is_empty(),
            Slot::Ack if protocol.is_i2c() => Command::parse(map, *command).is_some(),
            Slot::Ack => true,
            Slot::Bit(bit) if is_read => {
                // After its reply, a chip on two wires must leave DIO free for the stop.
                let is_over = !protocol.is_three_wire() && !data.is_empty();
                let filler = if is_over { 0xFF } else { resting_byte(protocol) };
                let byte = self.reply.get(data.len()).unwrap_or(filler);
                let mask = if protocol.is_i2c() { 0x80 >> bit } else { 1 << bit };
                byte & mask == 0
            }
            Slot::Bit(_) => false,
        }
    }
}
