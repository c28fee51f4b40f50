//! Turns the samples of a capture into transfers.

use std::string::{String, ToString};
use std::vec::Vec;

use super::clocking::breaks_protocol;
use super::ram_table::RamTable;
use super::receiver::Receiver;
use super::sample_grid::SampleGrid;
use super::sampling::{Evidence, Sampling};
use super::time_base::FS_PER_NS;
use super::{Sample, TimeBase};
use crate::sim::chip::{Damage, Framing, Model, Registers, Rule, Transfer, Violation};
use crate::{Brightness, Frame};

/// No host is taken to be quicker than this, although a TM1650 would allow it.
const SHORTEST_PHASE_NS: u64 = 400;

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
    time_base: TimeBase,
    grid: SampleGrid,
    evidence: Evidence,
    /// Whether the host may still be setting up its pins, because it has sent no byte yet.
    allows_pin_setup: bool,
    /// The display mode after the last transfer that could be trusted.
    trusted_mode: Option<u8>,
}

impl Decoder {
    /// A chip that was running before the capture began.
    pub fn new(model: Model, time_base: TimeBase) -> Self {
        Self {
            receiver: Receiver::new(Registers::running(model)),
            time_base,
            grid: SampleGrid::new(time_base.rounding_ns()),
            evidence: Evidence::None,
            allows_pin_setup: true,
            trusted_mode: None,
        }
    }

    /// Takes the chip to be just powered, so that start-up rules are checked too.
    #[must_use]
    pub fn at_power_on(mut self) -> Self {
        self.receiver.serial.registers = Registers::at_power_on(self.registers().model);
        self.allows_pin_setup = false;
        self.trusted_mode = self.mode();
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
        if self.time_base.sample_fs.is_none() && last.high | last.low != 0 {
            self.grid.add_edge(sample.time_ns);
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

    /// How much longer than it looks an interval may have been, going by the samples so far.
    /// `None` if the unit of the times is unknown; no timing is then checked.
    pub fn resolution_ns(&self) -> Option<u64> {
        self.time_base.resolution_ns(self.sample_fs())
    }

    fn sample_fs(&self) -> u128 {
        self.time_base.sample_fs.unwrap_or_else(|| self.grid.period_fs())
    }

    fn registers(&self) -> &Registers {
        &self.receiver.serial.registers
    }

    /// Looks for damage, and removes what the capture does not prove.
    fn checked(&mut self, mut transfer: Transfer) -> Option<Transfer> {
        let resolution_ns = self.resolution_ns().unwrap_or(u64::MAX);
        let is_doubted = self.evidence == Evidence::LostEdges;
        let is_unseen = transfer.partial && transfer.bits == 0;
        self.excuse_pin_setup(&mut transfer, resolution_ns);
        if resolution_ns > 1 && !is_unseen && !transfer.is_ignored {
            transfer.misread = self.misread(&transfer);
        }
        if self.receiver.ended.lacks_ninth_pulse(&transfer) {
            transfer.misread.get_or_insert(Damage::DroppedBits);
        }
        let is_misread = transfer.misread.is_some();
        if transfer.bits == 0 && !is_unseen && !is_misread && transfer.violations.is_empty() {
            return None;
        }

        if transfer.violates(Rule::Command) && transfer.damage().is_none() {
            transfer.is_ignored = true;
            transfer.violations.clear();
        }
        transfer.violations.retain(|&Violation { rule, measured, limit, .. }| {
            // Lost edges only make the clock look slower, but they make nonsense of all the rest.
            let is_about_clock = matches!(rule, Rule::ClockWidth | Rule::ClockPeriod);
            let is_proven = !rule.is_timing() || measured.saturating_add(resolution_ns) <= limit;
            is_proven && (is_about_clock || !is_misread && !is_doubted)
        });
        if is_misread || transfer.lacks_ack {
            transfer.keys = None;
        }
        let may_have_written = !transfer.is_read() || transfer.misread == Some(Damage::Merged);
        if is_misread && may_have_written {
            // There is no telling what it wrote, but a host hardly ever changes the mode.
            self.receiver.serial.registers.forget(self.trusted_mode);
        }
        self.trusted_mode = self.mode();
        Some(transfer)
    }

    /// A host that makes its pins outputs moves them in any order and at any speed.
    fn excuse_pin_setup(&mut self, transfer: &mut Transfer, resolution_ns: u64) {
        if !self.allows_pin_setup {
            return;
        }
        if transfer.bytes.is_empty() {
            let can_miss_clock = resolution_ns >= SHORTEST_PHASE_NS;
            transfer.is_ignored =
                !transfer.partial && self.receiver.ended.is_pin_setup(can_miss_clock);
            transfer.violations.clear();
        } else {
            // The time that STB was high before the first byte is a part of the set-up too.
            transfer.violations.retain(|violation| violation.rule != Rule::StrobeWidth);
            self.allows_pin_setup = false;
        }
    }

    /// Why the capture may not show the transfer as the chip saw it.
    fn misread(&mut self, transfer: &Transfer) -> Option<Damage> {
        let (sampling, clocking) = (self.sampling(), &self.receiver.ended);
        let is_merged = transfer.family.framing() == Framing::ThreeWire
            && clocking.can_miss_strobe(&sampling)
            && self.reads_as_several(transfer, &sampling);
        let damage = clocking.damage(transfer, &sampling).or(is_merged.then_some(Damage::Merged));
        let is_whole = transfer.bits > 0 && !transfer.has_dropped_bits();
        self.evidence = self.evidence.max(match damage {
            Some(Damage::Undersampled) => Evidence::LostEdges,
            Some(Damage::Merged) => Evidence::LostStrobes,
            None if is_whole && clocking.is_resolved(&sampling) => Evidence::ResolvedClock,
            _ => Evidence::None,
        });
        damage
    }

    fn sampling(&self) -> Sampling {
        let family = self.receiver.serial.family();
        let period_ns = (self.sample_fs() as f64 / FS_PER_NS as f64).max(1.0);
        let has_unit = self.time_base.tick_fs.is_some();
        let phase_ns = family.minimum_ns(Rule::ClockWidth).max(SHORTEST_PHASE_NS);
        Sampling {
            period_ns,
            is_stated: self.time_base.sample_fs.is_some(),
            can_miss_clock: !has_unit || period_ns >= phase_ns as f64,
            can_miss_pause: has_unit
                && family.framing() == Framing::ThreeWire
                && period_ns > family.minimum_ns(Rule::StrobeWidth) as f64,
            evidence: self.evidence,
        }
    }

    /// Whether a three-wire transfer has a command where it should have ended. A write may end
    /// anywhere, so a command among its data counts only with another sign of lost strobes.
    fn reads_as_several(&self, transfer: &Transfer, sampling: &Sampling) -> bool {
        let registers = self.registers();
        let length = match transfer.bytes.first() {
            None => return false,
            Some(0xC0..) if registers.has_fixed_address() => 2,
            Some(&address @ 0xC0..) => {
                1 + registers.model.ram_len().saturating_sub(usize::from(address - 0xC0))
            }
            Some(_) if transfer.is_read() => 1 + registers.model.key_bytes(),
            Some(_) => 1,
        };
        let is_command = |byte: &u8| matches!(byte, 0x40 | 0x42 | 0x44 | 0x80..=0x8F | 0xC0..=0xCF);
        let has_other_sign = self.receiver.ended.follows_brief_pause(sampling)
            || self.evidence == Evidence::LostStrobes && breaks_protocol(transfer);
        transfer.bytes.get(length).is_some_and(is_command)
            || sampling.can_miss_pause && transfer.violates(Rule::Length)
            || has_other_sign && transfer.bytes[1..].iter().any(is_command)
    }
}
