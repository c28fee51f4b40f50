//! What the driver's calls can fail with.

use core::fmt;

use crate::panel::{DrawError, WiringError};

pub(crate) const NO_REPLY: &str = "no chip answered: is the panel plugged in and powered?";
pub(crate) const DIO_LOW: &str =
    "DIO stays low: is the panel unplugged, the chip without power, or the pull-up missing?";

/// Any run-time error of this crate, for a transport whose own error is `E`.
///
/// A driver keeps what a failed call asked for, and its next call sends everything again. `?`
/// converts [`DrawError`] and [`WiringError`] to this type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// A pin or a peripheral failed. This is the transport's own error, such as a
    /// [`PinError`](crate::transport::PinError).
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
            Self::Bus(cause) => write!(f, "the bus failed: {cause:?}"),
            Self::NoReply => f.write_str(NO_REPLY),
            Self::DioLow => f.write_str(DIO_LOW),
            Self::OutsideRam { address, len, ram_len } => write!(
                f,
                "a {len}-byte write at address {address} is outside the {ram_len} bytes of RAM"
            ),
            Self::Draw(error) => error.fmt(f),
            Self::WrongTransport => {
                f.write_str("this transport does not speak the chip's protocol")
            }
            Self::Wiring(error) => error.fmt(f),
        }
    }
}

/// Each message has its cause in it, so there is no `source` that would print it a second time.
impl<E: fmt::Debug> core::error::Error for Error<E> {}
