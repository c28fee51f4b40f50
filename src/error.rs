//! What the driver's calls can fail with.

use core::fmt;

use crate::panel::{DrawError, WiringError};

pub(crate) const NO_REPLY: &str = "no chip answered: is the panel plugged in and powered?";
pub(crate) const DIO_LOW: &str =
    "DIO stays low: is the panel unplugged, the chip without power, or the pull-up missing?";
pub(crate) const WRONG_TRANSPORT: &str = "this transport does not speak the chip's protocol";

/// The transport failed. The payload is its own error, such as a
/// [`PinError`](crate::transport::PinError).
///
/// The driver keeps what the failed call asked for, and its next call sends everything again.
/// With pins that cannot fail this type has no values, so `let Ok(()) = display.show(&frame);`
/// compiles on a [`Tm16xx`](crate::Tm16xx). It does not on a shared bus, which can be busy, or on
/// two wires, where the chip can fail to acknowledge.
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
/// `?` converts [`BusError`], [`DrawError`] and [`WiringError`] to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// The transport failed.
    Bus(E),
    /// No chip answered: the panel is unplugged, or its chip has no supply.
    NoReply,
    /// DIO stayed low with nothing driving it. The panel is unplugged and took the pull-up with
    /// it, the chip has no supply and clamps the line, the pull-up is missing, or DIO is shorted.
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
    /// The transport does not speak the chip's protocol. Nothing was sent.
    WrongTransport,
    /// The chip has no pins for a [`Display`](crate::Display)'s field or LED. Nothing was drawn.
    Wiring(WiringError),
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

impl<E> From<WiringError> for Error<E> {
    fn from(error: WiringError) -> Self {
        Self::Wiring(error)
    }
}

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(cause) => BusError(cause).fmt(f),
            Self::NoReply => f.write_str(NO_REPLY),
            Self::DioLow => f.write_str(DIO_LOW),
            Self::OutsideRam { address, len, ram_len } => write!(
                f,
                "a {len}-byte write at address {address} is outside the {ram_len} bytes of RAM"
            ),
            Self::Draw(error) => error.fmt(f),
            Self::WrongTransport => f.write_str(WRONG_TRANSPORT),
            Self::Wiring(error) => error.fmt(f),
        }
    }
}

/// Each message has its cause in it, so there is no `source` that would print it a second time.
impl<E: fmt::Debug> core::error::Error for Error<E> {}
