//! What the driver's calls can fail with.

use core::fmt;

use crate::panel::DrawError;

/// The transport failed. The payload is its own error, such as a
/// [`PinError`](crate::transport::PinError).
///
/// The driver keeps what the failed call asked for, and its next call sends everything again.
/// With pins that cannot fail this type has no values, so `let Ok(()) = display.show(&frame);`
/// compiles. A [`SharedBus`](crate::transport::SharedBus) is the exception: it can be busy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BusError<E>(pub E);

impl<E: fmt::Debug> fmt::Display for BusError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the bus failed: {:?}", self.0)
    }
}

impl<E: fmt::Debug> core::error::Error for BusError<E> {}

/// Any run-time error of this crate, for a transport whose own error is `E`.
///
/// `?` converts [`BusError`] and [`DrawError`] to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// The transport failed.
    Bus(E),
    /// No chip answered a key read: the panel is unplugged or has no supply.
    NoReply,
    /// DIO stayed low with nothing driving it: its pull-up is missing, or it is shorted.
    DioLow,
    /// A raw write does not lie within the display RAM. Nothing was sent.
    OutsideRam {
        /// Where the write starts.
        address: u8,
        /// How many bytes it has.
        len: usize,
        /// How many bytes the RAM has.
        ram_len: u8,
    },
    /// A field could not show all that it was given.
    Draw(DrawError),
}

impl<E> From<BusError<E>> for Error<E> {
    fn from(BusError(cause): BusError<E>) -> Self {
        Self::Bus(cause)
    }
}

impl<E> From<DrawError> for Error<E> {
    fn from(error: DrawError) -> Self {
        Self::Draw(error)
    }
}

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(cause) => BusError(cause).fmt(f),
            Self::NoReply => f.write_str("no chip answered: is the panel plugged in and powered?"),
            Self::DioLow => f.write_str("DIO stays low: is its pull-up missing?"),
            Self::OutsideRam { address, len, ram_len } => write!(
                f,
                "a {len}-byte write at address {address} is outside the {ram_len} bytes of RAM"
            ),
            Self::Draw(error) => error.fmt(f),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}
