//! The simulator's own description of a chip.

use core::ops::RangeInclusive;

use super::{Family, Framing, key_codes};
use crate::Keys;

/// The SEG pins that exist, by their numbers.
type Segs = &'static [RangeInclusive<u8>];

/// What the simulator knows of a chip, in the terms of its datasheet.
///
/// The constants are the chips that this crate supports. For another:
///
/// ```
/// use tm16xx_driver::sim::Model;
///
/// // GRID1–6 and SEG1–9. K1 × KS1–4 are in bits 0 and 3 of the key bytes.
/// const SALVAGED: Model = Model::new("salvaged", 6, &[1..=9]).with_keys(4, &[(1, 0, 3)]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Model {
    name: &'static str,
    /// The pins, if there are no modes.
    pins: (u8, Segs),
    pub(in crate::sim) modes: &'static [(u8, u8, Segs)],
    first_ks_line: u8,
    ks_lines: u8,
    k_lines: &'static [(u8, u8, u8)],
    pub(in crate::sim) family: Family,
    /// How many K lines a chip has that answers with a key code.
    coded_k_lines: u8,
    /// How far the RAM goes, if that is beyond the last grid.
    grids_in_ram: u8,
    /// Whether it scans no keys from power-on, or a change of mode, until its display comes on.
    pub(super) scans_only_once_on: bool,
}

impl Model {
    /// A three-wire chip with GRID1 to GRID `grids`, these SEG pins, no modes and no keys.
    pub const fn new(name: &'static str, grids: u8, segs: &'static [RangeInclusive<u8>]) -> Self {
        Self {
            name,
            pins: (grids, segs),
            modes: &[],
            first_ks_line: 1,
            ks_lines: 0,
            k_lines: &[],
            family: Family::ThreeWire,
            coded_k_lines: 0,
            grids_in_ram: 0,
            scans_only_once_on: false,
        }
    }

    /// A chip with display modes, each as its number, its grids and its SEG pins. It powers on
    /// in the last, and has RAM for the one with the most grids.
    pub const fn multi_mode(
        name: &'static str,
        modes: &'static [(u8, u8, &'static [RangeInclusive<u8>])],
    ) -> Self {
        Self { modes, ..Self::new(name, 0, &[]) }
    }

    /// Adds keys on KS1 to KS `ks_lines`, two lines to a byte. Each K line is given as its
    /// number, its bit for the odd KS line and its bit for the even one.
    #[must_use]
    pub const fn with_keys(self, ks_lines: u8, k_lines: &'static [(u8, u8, u8)]) -> Self {
        Self { ks_lines, k_lines, ..self }
    }

    pub(in crate::sim) const fn renamed(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub(super) const fn in_family(self, family: Family) -> Self {
        Self { family, ..self }
    }

    pub(super) const fn with_key_codes(self, coded_k_lines: u8, ks_lines: u8) -> Self {
        Self { coded_k_lines, ks_lines, ..self }
    }

    pub(super) const fn without_ks1(self) -> Self {
        Self { first_ks_line: 2, ..self }
    }

    pub(super) const fn scanning_only_once_on(self) -> Self {
        Self { scans_only_once_on: true, ..self }
    }

    pub(super) const fn with_ram_for(self, grids_in_ram: u8) -> Self {
        Self { grids_in_ram, ..self }
    }

    /// The chip with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|model| model.name.eq_ignore_ascii_case(name)).copied()
    }

    /// The name on its package.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// What it expects on its wires.
    pub const fn framing(&self) -> Framing {
        self.family.framing()
    }

    /// The pins that it may have in `mode`: those of every mode, if that is not known.
    fn pins_in(&self, mode: Option<u8>) -> impl Iterator<Item = (u8, Segs)> {
        let modes =
            self.modes.iter().filter(move |(number, ..)| mode.is_none_or(|mode| mode == *number));
        modes.map(|&(_, grids, segs)| (grids, segs)).chain([self.pins])
    }

    pub(in crate::sim) fn grids(&self, mode: Option<u8>) -> usize {
        self.pins_in(mode)
            .map(|(grids, _)| usize::from(grids).min(16 / self.bytes_per_grid()))
            .max()
            .unwrap_or(0)
    }

    pub(in crate::sim) fn ram_len(&self) -> usize {
        self.bytes_per_grid() * self.grids(None).max(self.grids_in_ram.into())
    }

    fn bytes_per_grid(&self) -> usize {
        if self.family == Family::ThreeWire { 2 } else { 1 }
    }

    /// The RAM address that a byte of a [`Frame`](crate::Frame) stands for.
    pub(in crate::sim) fn address_of(&self, frame_byte: usize) -> usize {
        let (grid, is_high_byte) = (frame_byte / 2, frame_byte % 2 == 1);
        match self.family {
            Family::ThreeWire => frame_byte,
            _ if is_high_byte => 8 + grid,
            _ => grid,
        }
    }

    /// The bits at a RAM address that reach an LED.
    pub(in crate::sim) fn wired_bits(&self, mode: Option<u8>, address: usize) -> u8 {
        let first_seg = if address % self.bytes_per_grid() == 0 { 1 } else { 9 };
        let grid = address / self.bytes_per_grid();
        let mut bits = 0;
        for (_, segs) in self.pins_in(mode).filter(|&(grids, _)| grid < usize::from(grids)) {
            for bit in 0..8 {
                if segs.iter().any(|range| range.contains(&(first_seg + bit))) {
                    bits |= 1 << bit;
                }
            }
        }
        bits
    }

    /// The keys are latched once in this time.
    pub(in crate::sim) fn scan_ns(&self) -> u64 {
        match (self.family, self.grids(None)) {
            (Family::Tm1650, _) => 40_000_000,
            (_, 8) => 4_500_000,
            // The TM1637's datasheet gives no period, so it gets the TT1628's.
            _ => 8_000_000,
        }
    }

    pub(in crate::sim) fn key_bytes(&self) -> usize {
        match self.family {
            Family::ThreeWire => usize::from(self.ks_lines).div_ceil(2),
            Family::Tm1640 | Family::Fd6551 => 0,
            _ => 1,
        }
    }

    /// The key at a bit of the reply, if there is one.
    pub(in crate::sim) fn key_at(&self, byte: usize, bit: u8) -> Option<Keys> {
        let &(k, odd_bit, _) =
            self.k_lines.iter().find(|&&(_, odd, even)| bit == odd || bit == even)?;
        let ks = 2 * byte + if bit == odd_bit { 1 } else { 2 };
        key_codes::key(k, ks)
            .filter(|_| (self.first_ks_line.into()..=self.ks_lines.into()).contains(&ks))
    }

    /// Each key code of a two-wire chip, and its keys.
    pub(in crate::sim) fn key_codes(&self) -> impl Iterator<Item = (u8, Keys)> + use<> {
        key_codes::codes(self.framing(), self.coded_k_lines, self.ks_lines)
    }

    /// The keys in a reply. `None` if no chip answered.
    pub(in crate::sim) fn keys_in(&self, reply: &[u8]) -> Option<Keys> {
        let reply = &reply[..reply.len().min(self.key_bytes())];
        // All ones at the end is the pull-up alone, except on a TM1637, where it is no key.
        let last = *reply.last()?;
        if last == 0xFF && self.framing() != Framing::Tm1637 {
            return None;
        }
        if self.family != Family::ThreeWire {
            let coded = self.key_codes().filter(|&(code, _)| code == last);
            return Some(coded.map(|(_, keys)| keys).collect());
        }
        let mut keys = Keys::empty();
        for (index, byte) in reply.iter().enumerate() {
            let set_bits = (0..8).filter(|bit| byte & (1 << bit) != 0);
            keys.extend(set_bits.filter_map(|bit| self.key_at(index, bit)));
        }
        Some(keys)
    }
}
