//! Turns the samples of a capture into transfers.

use std::mem;
use std::string::{String, ToString};
use std::vec::Vec;

use super::diagnosis::{Diagnosis, SHORTEST_PHASE_NS};
use super::ram_table::RamTable;
use super::receiver::Receiver;
use super::sampling::{Evidence, Sampling};
use super::{Sample, TimeBase};
use crate::sim::chip::{Damage, Framing, Model, Registers, Rule, Settings, Transfer, Violation};
use crate::{Brightness, Frame};

/// A simulated chip that is fed with the samples of a capture in any format.
///
/// [`Replay`](super::Replay) does this for a VCD file, and describes what is checked.
///
/// ```
/// use tm16xx_driver::sim::{Decoder, Model, Sample, TimeBase};
///
/// // CLK is bit 0, DIO bit 1 and STB bit 2. The host sends 0x8F, with a step every microsecond.
/// let bits = [1, 1, 1, 1, 0, 0, 0, 1].into_iter().flat_map(|bit| [bit << 1, bit << 1 | 1]);
/// let levels = [0b111, 0b011].into_iter().chain(bits).chain([0b111]);
///
/// let mut decoder = Decoder::new(Model::TM1638, TimeBase::from_tick_ns(1000));
/// let transfer = (0..)
///     .zip(levels)
///     .find_map(|(us, high)| decoder.feed(Sample { time_ns: us * 1000, high, low: !high & 0b111 }));
/// assert_eq!(transfer.unwrap().bytes(), [0x8F]);
/// ```
#[derive(Debug)]
pub struct Decoder {
    receiver: Receiver,
    sampling: Sampling,
    /// Whether the host may still be setting up its pins, because it has sent no byte yet.
    allows_pin_setup: bool,
    /// As they were after the last transfer that could be trusted.
    trusted: Settings,
    follows_write: bool,
    shortest_phase_ns: Option<u64>,
}

impl Decoder {
    /// A chip that was running before the capture began.
    pub fn new(model: Model, time_base: TimeBase) -> Self {
        Self {
            receiver: Receiver::new(Registers::running(model)),
            sampling: Sampling::new(time_base),
            allows_pin_setup: true,
            trusted: Registers::running(model).settings(),
            follows_write: false,
            shortest_phase_ns: None,
        }
    }

    /// Takes the chip to be just powered, so that start-up rules are checked too.
    #[must_use]
    pub fn at_power_on(mut self) -> Self {
        self.receiver.serial.registers = Registers::at_power_on(self.registers().model);
        self.allows_pin_setup = false;
        self.trusted = self.registers().settings();
        self
    }

    /// Takes the next sample, and returns the transfer that it ends, if there is one.
    ///
    /// The sample's channels are CLK and DIO and, on three wires, STB and MISO, in that order. The
    /// chip's reply is read from MISO if that has a known level. A time before the last one counts
    /// as the last one.
    pub fn feed(&mut self, sample: Sample) -> Option<Transfer> {
        let last = self.receiver.last;
        let sample = Sample { time_ns: sample.time_ns.max(last.time_ns), ..sample };
        // The first sample is where the capture starts, which need not be on the grid of samples.
        if last.high | last.low != 0 {
            self.sampling.add_edge(sample.time_ns);
        }
        self.receiver.feed(sample).and_then(|transfer| self.checked(transfer))
    }

    /// Ends the capture, and returns the transfer that was under way, if there is one.
    pub fn finish(&mut self) -> Option<Transfer> {
        self.receiver.finish().and_then(|transfer| self.checked(transfer))
    }

    /// The display RAM after the transfers so far. `None` is a byte that they did not write, or
    /// that a damaged transfer may have changed since.
    pub fn ram(&self) -> Vec<Option<u8>> {
        self.registers().known_ram().collect()
    }

    /// Makes all of the RAM unknown, and goes back to this display [`mode`](Self::mode). That is
    /// for a transfer that the chip may have heard otherwise than the capture shows it.
    #[doc(hidden)]
    pub fn forget(&mut self, mode: Option<u8>) {
        self.trusted.mode = mode;
        self.receiver.serial.registers.forget(self.trusted);
    }

    /// [`ram`](Self::ram) as a table, with a row for each GRID and a column for each SEG.
    pub fn ram_table(&self) -> String {
        RamTable { ram: &self.ram(), framing: self.registers().model.framing() }.to_string()
    }

    /// The LEDs that are lit after the transfers so far.
    pub fn lit(&self) -> Frame {
        self.registers().lit()
    }

    /// The LEDs that may be lit although [`lit`](Self::lit) does not show it, because their
    /// bytes of [`ram`](Self::ram) are unknown.
    pub fn unknown_leds(&self) -> Frame {
        self.registers().unknown_leds()
    }

    /// The brightness, or `None` if the display is off. Until a capture from the middle of a run
    /// shows otherwise, the display is taken to be on at full brightness.
    pub fn brightness(&self) -> Option<Brightness> {
        self.registers().brightness()
    }

    /// The number of the display mode, if the chip has modes and the capture has shown which.
    /// A damaged transfer leaves it as it was.
    pub fn mode(&self) -> Option<u8> {
        self.registers().mode()
    }

    /// The shortest time for which CLK was high or low in an undamaged transfer. Whatever listens
    /// to the bus has to be quicker.
    #[doc(hidden)]
    pub fn shortest_phase_ns(&self) -> Option<u64> {
        self.shortest_phase_ns
    }

    /// How much longer than it looks an interval may have been, going by the samples so far.
    /// `None` if the unit of the times is unknown; no timing is then checked.
    pub fn resolution_ns(&self) -> Option<u64> {
        self.sampling.resolution_ns()
    }

    fn registers(&self) -> &Registers {
        &self.receiver.serial.registers
    }

    /// Looks for damage, and removes what the capture does not prove. `None` if nothing was sent.
    fn checked(&mut self, mut transfer: Transfer) -> Option<Transfer> {
        let evidence_before = self.sampling.evidence;
        self.excuse_pin_setup(&mut transfer);
        let began_before_capture = transfer.partial && transfer.bits == 0;
        if !began_before_capture && !transfer.is_ignored {
            transfer.misread = self.diagnose(&transfer);
        }
        match transfer.misread {
            Some(damage) => self.distrust(&mut transfer, damage),
            None if transfer.bits == 0 && !transfer.partial && transfer.violations.is_empty() => {
                return None;
            }
            // A whole transfer with an unknown command is for another device.
            None if transfer.violates(Rule::Command) && !transfer.has_dropped_bits() => {
                transfer.is_ignored = true;
                transfer.violations.clear();
            }
            None if evidence_before == Evidence::LostEdges => {
                transfer.violations.retain(survives_lost_edges);
            }
            None => {}
        }
        let resolution_ns = self.resolution_ns().unwrap_or(u64::MAX);
        transfer.violations.retain(|&Violation { rule, measured, limit, .. }| {
            !rule.is_timing() || measured.saturating_add(resolution_ns) <= limit
        });
        if transfer.lacks_ack {
            transfer.keys = None;
        }
        if !transfer.bytes.is_empty() {
            self.allow_for_split_write(&transfer);
            let phase_ns =
                self.receiver.ended.shortest_phase.filter(|_| transfer.damage().is_none());
            self.shortest_phase_ns = self.shortest_phase_ns.into_iter().chain(phase_ns).min();
        }
        self.trusted = self.registers().settings();
        Some(transfer)
    }

    /// A glitch on STB splits a write, and a digit then stands where a command should.
    fn allow_for_split_write(&mut self, transfer: &Transfer) {
        let is_write = matches!(transfer.bytes[..], [0xC0..=0xCF, ..]);
        let is_other_command =
            matches!(transfer.bytes[..], [0..=3 | 0x40 | 0x44 | 0x80..=0x8F] | [0x42 | 0x46, ..]);
        if mem::replace(&mut self.follows_write, is_write)
            && transfer.family.framing() == Framing::ThreeWire
            && !(is_write || is_other_command)
        {
            self.receiver.serial.registers.forget(self.trusted);
        }
    }

    fn diagnose(&mut self, transfer: &Transfer) -> Option<Damage> {
        let diagnosis = Diagnosis {
            transfer,
            unclocked_changes: mem::take(&mut self.receiver.most_unclocked_changes),
            clocking: &self.receiver.ended,
            sampling: &self.sampling,
            registers: self.registers(),
        };
        let damage = diagnosis.damage();
        self.sampling.evidence = self.sampling.evidence.max(diagnosis.evidence(damage));
        damage
    }

    /// Discards everything that was concluded from the bytes of a damaged transfer.
    fn distrust(&mut self, transfer: &mut Transfer, damage: Damage) {
        transfer.keys = None;
        transfer.violations.retain(survives_lost_edges);
        // A write that has lost a clock can pass for a key read, with its spare bits set.
        let is_plain_read = transfer.is_read() && transfer.bytes[0] & 0x30 == 0;
        if !is_plain_read || damage == Damage::Merged {
            // There is no telling what it wrote, but a host hardly ever changes the mode.
            self.receiver.serial.registers.forget(self.trusted);
        }
    }

    /// Drops the violations before the first byte. A host that is setting up its pins as outputs
    /// moves them in any order and at any speed.
    fn excuse_pin_setup(&mut self, transfer: &mut Transfer) {
        if !self.allows_pin_setup {
            return;
        }
        if transfer.bytes.is_empty() {
            let can_miss_clock = self.resolution_ns().is_none_or(|ns| ns >= SHORTEST_PHASE_NS);
            transfer.is_ignored =
                !transfer.partial && self.receiver.ended.is_pin_setup(can_miss_clock);
            transfer.violations.clear();
        } else {
            // The time that STB was high before the first byte is a part of the set-up too.
            transfer.violations.retain(|violation| violation.rule != Rule::StrobeWidth);
            self.allows_pin_setup = false;
        }
    }
}

/// Whether a violation is real even if the capture lost edges. Lost edges only make the clock look
/// slower, but they can cause false violations of every other rule.
fn survives_lost_edges(violation: &Violation) -> bool {
    matches!(violation.rule, Rule::ClockWidth | Rule::ClockPeriod)
}
