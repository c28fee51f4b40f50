//! Why a two-wire transfer failed.

use core::fmt;

use crate::error::{BusError, DIO_LOW, Error, NO_REPLY, WRONG_TRANSPORT};

/// Why a transfer on a [`TwoWire`](super::TwoWire) failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TwoWireError<CLK, DIO = CLK> {
    /// The clock pin failed.
    Clk(CLK),
    /// The data pin failed.
    Dio(DIO),
    /// No chip acknowledged: the panel is unplugged, or the clock is too fast for its lines.
    NoAck,
    /// DIO stayed low with nothing driving it. It has the causes of
    /// [`Error::DioLow`](crate::Error::DioLow), or the timing is too fast for DIO to rise.
    DioLow,
    /// The chip has three wires, or needs a DIO that can be read. Nothing was sent.
    WrongChip,
}

/// So that `bus.calibrate()?` compiles wherever `display.show(&frame)?` does.
impl<CLK, DIO> From<TwoWireError<CLK, DIO>> for BusError<TwoWireError<CLK, DIO>> {
    fn from(error: TwoWireError<CLK, DIO>) -> Self {
        Self(error)
    }
}

/// Only a pin's own failure becomes [`Error::Bus`]. The rest have variants of their own.
impl<CLK, DIO> From<TwoWireError<CLK, DIO>> for Error<TwoWireError<CLK, DIO>> {
    fn from(error: TwoWireError<CLK, DIO>) -> Self {
        match error {
            TwoWireError::NoAck => Self::NoReply,
            TwoWireError::DioLow => Self::DioLow,
            TwoWireError::WrongChip => Self::WrongTransport,
            TwoWireError::Clk(_) | TwoWireError::Dio(_) => Self::Bus(error),
        }
    }
}

impl<CLK: fmt::Debug, DIO: fmt::Debug> fmt::Display for TwoWireError<CLK, DIO> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Clk(cause) => write!(f, "the CLK pin failed: {cause:?}"),
            Self::Dio(cause) => write!(f, "the DIO pin failed: {cause:?}"),
            Self::NoAck => f.write_str(NO_REPLY),
            Self::DioLow => f.write_str(DIO_LOW),
            Self::WrongChip => f.write_str(WRONG_TRANSPORT),
        }
    }
}

impl<CLK: fmt::Debug, DIO: fmt::Debug> core::error::Error for TwoWireError<CLK, DIO> {}

/// The errors that are no pin's own, for the code that has no pins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::transport) enum Fault {
    NoAck,
    DioLow,
}

impl Fault {
    pub(in crate::transport) fn into_error<CLK, DIO>(self) -> TwoWireError<CLK, DIO> {
        match self {
            Self::NoAck => TwoWireError::NoAck,
            Self::DioLow => TwoWireError::DioLow,
        }
    }
}
