//! Why a transfer on an I²C bus failed.

use core::fmt;

use embedded_hal::i2c::{self, ErrorKind};

use crate::error::{Error, WRONG_TRANSPORT};

/// Why a transfer on an [`I2c`](super::I2c) failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum I2cError<E> {
    /// The bus failed, or no chip acknowledged.
    Bus(E),
    /// The chip does not speak I²C. Nothing was sent.
    WrongChip,
}

impl<E: i2c::Error> I2cError<E> {
    pub(super) fn diagnosed(self) -> Error<Self> {
        match &self {
            Self::Bus(cause) if matches!(cause.kind(), ErrorKind::NoAcknowledge(_)) => {
                Error::NoReply
            }
            Self::Bus(_) => Error::Bus(self),
            Self::WrongChip => Error::WrongTransport,
        }
    }
}

impl<E: fmt::Debug> fmt::Display for I2cError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(cause) => write!(f, "the I²C bus failed: {cause:?}"),
            Self::WrongChip => f.write_str(WRONG_TRANSPORT),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for I2cError<E> {}
