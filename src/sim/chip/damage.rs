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
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Undersampled => "the sample rate is too low for this bus",
            Self::Glitch => "a glitch on CLK",
            Self::DroppedBits => "the clock pulses do not add up to whole bytes",
        })
    }
}
