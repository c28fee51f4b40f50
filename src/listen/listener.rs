//! Follows a bus without driving it.

use super::chip_state::{ChipState, Verdict};
use super::key_reply::decode_keys;
use super::receiver::{Event, Receiver};
use crate::chip::{Chip, KeyScan};
use crate::{Brightness, Frame, Keys};

/// How many transfers of each kind a [`Listener`] has heard. The numbers wrap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Counts {
    /// Those that it understood.
    pub accepted: u32,
    /// Those that began with no command of the chip's, as another device's do. They change nothing.
    /// On three wires, one that comes straight after a write counts as damaged instead.
    pub foreign: u32,
    /// Those with a missed edge, a glitch, or more bytes than their command takes. Each makes all
    /// of the RAM [`unknown`](Listener::unknown), unless it was plainly a key read. The brightness,
    /// mode and keys stay as they were.
    pub damaged: u32,
}

/// Follows the bus between an appliance's processor and its display chip, and keeps what the chip
/// holds.
///
/// Feed it either [levels](Self::sample) or [whole transfers](Self::transfer). It may start at any
/// moment. A transfer takes effect when it ends, and only if it had the right number of clocks.
///
/// The bus has no checksum, so some faults cannot be seen: a bit at the wrong level, a missed pulse
/// of STB between two writes, and an extra pulse that splits a write so that the rest looks like a
/// command. A glitch that looks just like a stop and a start, or that makes an early ACK look like
/// a stop, can reach [`frame`](Self::frame), but is counted as damage too.
#[doc(alias = "sniffer", alias = "snoop", alias = "tap")]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Listener<C> {
    pub(super) chip: C,
    pub(super) receiver: Receiver,
    state: ChipState,
    counts: Counts,
}

/// Feeding it.
impl<C: Chip> Listener<C> {
    /// A listener that has heard nothing. The display mode of `chip` holds only until the
    /// appliance sends one.
    pub const fn new(chip: C) -> Self {
        let counts = Counts { accepted: 0, foreign: 0, damaged: 0 };
        Self { chip, receiver: Receiver::new(), state: ChipState::new(), counts }
    }

    /// Takes the levels of the lines, with `true` for high. Two-wire chips ignore `stb`.
    ///
    /// Call it **once at the start**, since the first call only shows where the lines stand, and
    /// then after each change. Further calls do no harm, so a polling loop needs no edge detection.
    /// Read all the lines at one instant. Changes of DIO while CLK is low may be left out.
    ///
    /// On two wires, a stop may be so quick that CLK and DIO rise in one sample. If more bytes
    /// could have followed, the transfer then takes effect only at the next start.
    #[inline]
    pub fn sample(&mut self, stb: bool, clk: bool, dio: bool) {
        let protocol = self.chip.address_map().protocol();
        if let Some(event) = self.receiver.sample(protocol, stb, clk, dio) {
            self.handle(event);
        }
    }

    /// Takes one whole transfer from a peripheral: the command, and then the data or the chip's
    /// reply, without ACKs.
    ///
    /// The bytes are as the datasheet writes them. All but the
    /// [I²C-like](crate::chip::Protocol::is_i2c) chips send the least significant bit first, so set
    /// an SPI peripheral to mode 3 and LSB first. If it has only MSB first, reverse each byte:
    ///
    /// ```
    /// # use tm16xx_driver::{chip::Tm1638, listen::Listener};
    /// # let mut listener = Listener::new(Tm1638);
    /// let received = [0x03, 0xFC];
    /// listener.transfer(&received.map(u8::reverse_bits));
    /// assert_eq!(listener.frame().as_bytes()[0], 0x3F);
    /// ```
    ///
    /// Bytes do not show a missed clock. If the peripheral reports a partial byte, call
    /// [`damaged_transfer`](Self::damaged_transfer) instead, and after an overrun
    /// [`mark_lost`](Self::mark_lost).
    pub fn transfer(&mut self, bytes: &[u8]) {
        if let [command, data @ ..] = bytes {
            let verdict = self.state.apply(self.chip.address_map(), *command, data);
            self.record(verdict);
        }
    }

    /// Takes the whole bytes of a transfer that had too many or too few clocks.
    pub fn damaged_transfer(&mut self, bytes: &[u8]) {
        let verdict = self.state.reject(self.chip.address_map().protocol(), bytes);
        self.record(verdict);
    }

    /// Tells it that levels or transfers have been lost, as when a queue overflows. That counts as
    /// one [damaged](Counts::damaged) transfer.
    pub fn mark_lost(&mut self) {
        self.receiver.lose_step();
        self.damaged_transfer(&[]);
    }

    /// Kept out of line, so that the edges within a byte do not pay for its stack frame.
    #[inline(never)]
    fn handle(&mut self, event: Event) {
        let map = self.chip.address_map();
        if event == Event::StopOrBit {
            if !self.state.is_complete(map, self.receiver.bytes()) {
                return;
            }
            self.receiver.stop();
        }
        let verdict = match self.receiver.bytes() {
            [command, data @ ..] if event != Event::Damaged => {
                self.state.apply(map, *command, data)
            }
            bytes => self.state.reject(map.protocol(), bytes),
        };
        self.record(verdict);
    }

    fn record(&mut self, verdict: Verdict) {
        let count = match verdict {
            Verdict::Accepted => &mut self.counts.accepted,
            Verdict::Foreign => &mut self.counts.foreign,
            Verdict::Damaged => &mut self.counts.damaged,
        };
        *count = count.wrapping_add(1);
    }
}

/// What it has heard.
impl<C: Chip> Listener<C> {
    /// The RAM as it stands, lit or not. Bytes that it has never seen are 0.
    ///
    /// The appliance may be halfway through an update: take readings from a
    /// [`Reader`](super::Reader).
    pub const fn frame(&self) -> &Frame {
        &self.state.ram
    }

    /// The LEDs that are lit: none while the display is off, and only those on the grids that the
    /// display mode scans. The display is taken to be on until the appliance says otherwise.
    ///
    /// While the display mode is the one that was given to [`new`](Self::new), bits with no SEG pin
    /// are left out too.
    pub fn lit(&self) -> Frame {
        self.state.lit(self.chip.address_map())
    }

    /// The RAM that it has not seen being written, with every bit of those bytes set.
    ///
    /// A damaged transfer could have been a write to any address, and a change of mode may lose
    /// the RAM. After either, each byte keeps its last value but is unknown until its next write.
    pub fn unknown(&self) -> Frame {
        self.state.unknown(self.chip.address_map())
    }

    /// The brightness, or `None` if the display is off or the appliance has not set it yet.
    pub const fn brightness(&self) -> Option<Brightness> {
        self.state.brightness
    }

    /// Whether the display has been switched off.
    pub const fn is_off(&self) -> bool {
        self.state.is_off
    }

    /// The number of the last display mode that the appliance sent. It compares with a `Mode`
    /// `as u8`.
    pub const fn mode(&self) -> Option<u8> {
        self.state.mode
    }

    /// The keys in the last reply. There are none before the first, or if no chip answered.
    pub fn keys(&self) -> Keys
    where
        C: KeyScan,
    {
        decode_keys(&self.chip, self.state.reply())
    }

    /// The bytes of the last key reply, for an appliance whose keys are codes. It is empty before
    /// the first.
    pub fn reply(&self) -> &[u8] {
        self.state.reply()
    }

    /// How many transfers it has heard.
    pub const fn counts(&self) -> Counts {
        self.counts
    }

    /// Whether the levels show a transfer under way. Between transfers is the time for anything
    /// that holds up [`sample`](Self::sample).
    pub fn is_busy(&self) -> bool {
        self.receiver.is_busy()
    }

    /// What is lit, unless any of the `required` LEDs is in doubt.
    pub(super) fn lit_if_known(&self, required: Frame) -> Option<Frame> {
        (self.in_doubt() & required).is_dark().then(|| self.lit())
    }

    /// The LEDs that may not be as [`lit`](Self::lit) has them.
    pub(super) fn in_doubt(&self) -> Frame {
        if self.is_off() {
            Frame::new()
        } else if self.receiver.may_have_missed_stop(self.chip.address_map().protocol()) {
            !Frame::new()
        } else {
            self.unknown()
        }
    }
}
