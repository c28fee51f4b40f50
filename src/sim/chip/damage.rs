//! Why the bytes of a captured transfer may be wrong.

use core::fmt;

/// Why the bytes of a captured transfer may not be the ones that the host meant to send.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Damage {
    /// The sample rate is so low that edges may be missing or out of order.
    Undersampled,
    /// CLK has a spike, which shifts every bit after it.
    Glitch,
    /// The clock pulses do not add up to whole bytes.
    DroppedBits,
    /// It reads as several transfers in a row. STB may have been high between them for less than
    /// one sample.
    Merged,
}

impl Damage {
    /// The name of the variant, for reports that programs read. It never changes.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Undersampled => "Undersampled",
            Self::Glitch => "Glitch",
            Self::DroppedBits => "DroppedBits",
            Self::Merged => "Merged",
        }
    }
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Undersampled => "the sample rate is too low for this bus",
            Self::Glitch => "a glitch on CLK",
            Self::DroppedBits => "the clock pulses do not add up to whole bytes",
            Self::Merged => "merged transfers: STB pulses are too short for the sample rate",
        })
    }
}
