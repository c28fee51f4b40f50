//! Faults in wiring, and their messages.

use core::fmt;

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
    /// Two segments or parts have the same LED.
    UsedTwice(Led),
    /// A [row](super::Field::row) runs past GRID8 or SEG16, or a [slice](super::Field::slice) past its field.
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

/// A line of ASCII that can be put together in a `const`.
#[derive(Debug)]
pub struct Message {
    bytes: [u8; 80],
    len: usize,
}

impl Message {
    const EMPTY: Self = Self { bytes: [0; 80], len: 0 };

    const fn byte(mut self, byte: u8) -> Self {
        if let Some((_, [free, ..])) = self.bytes.split_at_mut_checked(self.len) {
            *free = byte;
            self.len += 1;
        }
        self
    }

    const fn text(mut self, text: &str) -> Self {
        let mut bytes = text.as_bytes();
        while let [byte, rest @ ..] = bytes {
            self = self.byte(*byte);
            bytes = rest;
        }
        self
    }

    /// Adds a pin's number, which is under 20.
    const fn number(self, number: u8) -> Self {
        let tens = if number < 10 { self } else { self.byte(b'1') };
        tens.byte(b'0' + number % 10)
    }

    pub const fn as_str(&self) -> &str {
        let Some((bytes, _)) = self.bytes.split_at_checked(self.len) else { return "" };
        if let Ok(text) = core::str::from_utf8(bytes) { text } else { "" }
    }
}
