//! Why a transfer on three GPIO pins failed.

use core::fmt;

use embedded_hal::digital::ErrorType;

pub(super) type PinResult<T, STB, CLK, DIO> = Result<
    T,
    PinError<<STB as ErrorType>::Error, <CLK as ErrorType>::Error, <DIO as ErrorType>::Error>,
>;

/// The pin that failed, with its own error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum PinError<STB, CLK = STB, DIO = STB> {
    /// The strobe pin.
    Stb(STB),
    /// The clock pin.
    Clk(CLK),
    /// The data pin.
    Dio(DIO),
}

impl<STB: fmt::Debug, CLK: fmt::Debug, DIO: fmt::Debug> fmt::Display for PinError<STB, CLK, DIO> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stb(cause) => write!(f, "the STB pin failed: {cause:?}"),
            Self::Clk(cause) => write!(f, "the CLK pin failed: {cause:?}"),
            Self::Dio(cause) => write!(f, "the DIO pin failed: {cause:?}"),
        }
    }
}

impl<STB: fmt::Debug, CLK: fmt::Debug, DIO: fmt::Debug> core::error::Error
    for PinError<STB, CLK, DIO>
{
}
