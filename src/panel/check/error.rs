//! Faults in wiring, and their messages.

use core::fmt;

use super::message::Message;
use crate::{Keys, Led};

/// Why wiring does not fit a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum WiringError {
    /// The chip, in this mode, lacks the LED's GRID pin.
    NoGrid(Led),
    /// The chip, in this mode, lacks the LED's SEG pin.
    NoSeg(Led),
    /// Two digits or other parts have the same LED.
    UsedTwice(Led),
    /// A [row](crate::panel::Field::row) runs past GRID8 or SEG16, or a
    /// [slice](crate::panel::Field::slice) past its field.
    TooManyDigits,
    /// The chip lacks the pins of these keys.
    NoKey(Keys),
}

impl WiringError {
    /// For `assert_wiring!` alone: a `const` cannot use `Display`.
    #[doc(hidden)]
    pub const fn __message(self) -> Message {
        let (led, fault) = match self {
            Self::NoGrid(led) => (led, " needs a GRID pin that the chip lacks in this mode"),
            Self::NoSeg(led) => (led, " needs a SEG pin that the chip lacks in this mode"),
            Self::UsedTwice(led) => (led, " is used twice"),
            Self::TooManyDigits => {
                return Message::EMPTY
                    .text("a row runs past GRID8 or SEG16, or a slice past its field");
            }
            Self::NoKey(keys) => {
                let (k, ks) = keys.first_lines();
                return Message::EMPTY
                    .text("the chip has no key K")
                    .number(k)
                    .text("_KS")
                    .number(ks);
            }
        };
        let grid = Message::EMPTY.text("the LED at GRID").number(led.grid() as u8 + 1);
        grid.text(", SEG").number(led.seg() as u8 + 1).text(fault)
    }
}

impl fmt::Display for WiringError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.__message().as_str())
    }
}

impl core::error::Error for WiringError {}
