//! The names of a chip's wires.

use core::fmt;

/// One of the three wires. A two-wire chip has no STB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Line {
    /// The strobe.
    Stb,
    /// The clock.
    Clk,
    /// The data line.
    Dio,
}

impl Line {
    /// STB, CLK and DIO.
    pub const ALL: [Self; 3] = [Self::Stb, Self::Clk, Self::Dio];
}

/// The name of the chip's pin.
impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Stb => "STB",
            Self::Clk => "CLK",
            Self::Dio => "DIO",
        })
    }
}
