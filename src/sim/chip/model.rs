//! The simulator's own description of a chip.

use core::ops::RangeInclusive;
use std::format;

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
    ks_lines: u8,
    k_lines: &'static [(u8, u8, u8)],
}

impl Model {
    /// A chip with GRID1 to GRID `grids`, these SEG pins, no modes and no keys.
    pub const fn new(name: &'static str, grids: u8, segs: &'static [RangeInclusive<u8>]) -> Self {
        Self { name, pins: (grids, segs), modes: &[], ks_lines: 0, k_lines: &[] }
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

    /// The supported chip with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|model| model.name.eq_ignore_ascii_case(name)).copied()
    }

    /// The name on its package.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The pins that it may have in `mode`: those of every mode, if that is not known.
    fn pins_in(&self, mode: Option<u8>) -> impl Iterator<Item = (u8, Segs)> {
        let modes =
            self.modes.iter().filter(move |(number, ..)| mode.is_none_or(|mode| mode == *number));
        modes.map(|&(_, grids, segs)| (grids, segs)).chain([self.pins])
    }

    pub(in crate::sim) fn grids(&self, mode: Option<u8>) -> usize {
        self.pins_in(mode).map(|(grids, _)| usize::from(grids.min(8))).max().unwrap_or(0)
    }

    pub(in crate::sim) fn ram_len(&self) -> usize {
        2 * self.grids(None)
    }

    /// The bits at a RAM address that reach an LED.
    pub(in crate::sim) fn wired_bits(&self, mode: Option<u8>, address: usize) -> u8 {
        let first_seg = if address % 2 == 0 { 1 } else { 9 };
        let mut bits = 0;
        for (_, segs) in self.pins_in(mode).filter(|&(grids, _)| address / 2 < usize::from(grids)) {
            for bit in 0..8 {
                bits |=
                    u8::from(segs.iter().any(|range| range.contains(&(first_seg + bit)))) << bit;
            }
        }
        bits
    }

    /// The keys are latched once in this time.
    pub(in crate::sim) fn scan_ns(&self) -> u64 {
        if self.grids(None) == 8 { 4_500_000 } else { 8_000_000 }
    }

    pub(in crate::sim) fn key_bytes(&self) -> usize {
        usize::from(self.ks_lines).div_ceil(2)
    }

    /// The key at a bit of the reply, if there is one.
    pub(in crate::sim) fn key_at(&self, byte: usize, bit: u8) -> Option<Keys> {
        let &(k, odd_bit, _) =
            self.k_lines.iter().find(|&&(_, odd, even)| bit == odd || bit == even)?;
        let ks = 2 * byte + if bit == odd_bit { 1 } else { 2 };
        // By name, so as not to lean on the bit layout of `Keys`.
        Keys::from_name(&format!("K{k}_KS{ks}")).filter(|_| ks <= usize::from(self.ks_lines))
    }
}
