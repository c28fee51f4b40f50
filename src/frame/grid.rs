//! The GRID pins.

/// A GRID pin, which sinks the current of the LEDs whose cathodes it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the variants are the pins' names")]
#[rustfmt::skip]
pub enum Grid { G1, G2, G3, G4, G5, G6, G7, G8 }

impl Grid {
    /// GRID1 to GRID8.
    pub const ALL: [Self; 8] = {
        use Grid::*;
        [G1, G2, G3, G4, G5, G6, G7, G8]
    };
}
