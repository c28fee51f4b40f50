//! Why a transfer on shared pins failed.

use core::fmt;

/// Why a transfer on a [`SharedBus`](super::SharedBus) or a [`SharedClock`](super::SharedClock)
/// failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum SharedError<E> {
    /// A pin failed or, on two wires, the chip did not answer.
    Pin(E),
    /// The call was made from inside one of the bus's own pins or its delay.
    Busy,
}

impl<E: fmt::Display> fmt::Display for SharedError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pin(error) => error.fmt(f),
            Self::Busy => f.write_str("the shared bus is in the middle of another transfer"),
        }
    }
}

impl<E: core::error::Error> core::error::Error for SharedError<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            Self::Pin(error) => error.source(),
            Self::Busy => None,
        }
    }
}
