//! A sample, and what it changes.

use tm16xx_driver::sim::Sample;

/// The masks have a bit for each channel that is searched.
pub struct Step {
    pub before: Sample,
    pub after: Sample,
    pub rose: u64,
    pub fell: u64,
    /// The channels that have had an edge by now.
    pub moving: u64,
}

/// The numbers of the bits that are set.
pub fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}

pub fn has_bit(mask: u64, bit: usize) -> bool {
    mask & (1 << bit) != 0
}
