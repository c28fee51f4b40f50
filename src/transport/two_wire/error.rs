//! Why a two-wire transfer failed.

use core::fmt;

use embedded_hal::digital::ErrorType;

use crate::error::{DIO_LOW, Error, NO_REPLY};

pub(in crate::transport) type PinResult<T, CLK, DIO> =
    Result<T, TwoWireError<<CLK as ErrorType>::Error, <DIO as ErrorType>::Error>>;

/// Why a transfer on a [`TwoWire`](super::TwoWire) failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TwoWireError<CLK, DIO = CLK> {
    /// The clock pin failed.
    Clk(CLK),
    /// The data pin failed.
    Dio(DIO),
    /// No chip acknowledged. A driver returns this as [`Error::NoReply`].
    NoAck,
    /// DIO stayed low with nothing driving it. A driver returns this as [`Error::DioLow`].
    DioLow,
}

impl<CLK, DIO> TwoWireError<CLK, DIO> {
    /// The driver's error for it, unless a pin has failed.
    pub(in crate::transport) fn panel_fault<E>(&self) -> Option<Error<E>> {
        match self {
            Self::NoAck => Some(Error::NoReply),
            Self::DioLow => Some(Error::DioLow),
            Self::Clk(_) | Self::Dio(_) => None,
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
        }
    }
}

impl<CLK: fmt::Debug, DIO: fmt::Debug> core::error::Error for TwoWireError<CLK, DIO> {}
