//! The SEG pins.

/// A SEG pin, which supplies the LEDs whose anodes it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the variants are the pins' names")]
#[rustfmt::skip]
pub enum Seg { S1, S2, S3, S4, S5, S6, S7, S8, S9, S10, S11, S12, S13, S14, S15, S16 }

impl Seg {
    /// SEG1 to SEG16.
    #[rustfmt::skip]
    pub const ALL: [Self; 16] = {
        use Seg::*;
        [S1, S2, S3, S4, S5, S6, S7, S8, S9, S10, S11, S12, S13, S14, S15, S16]
    };
}
