//! Checks wiring against a chip, at compile time.

use core::fmt;

use super::{Bar, Field, Segments};
use crate::chip::AddressMap;
use crate::{Frame, Led};

/// Stops the build if the wiring does not fit the chip, with a message that names the fault.
///
/// After the chip come the parts of the panel, each as a call of a [`Wiring`] method:
/// `field(..)`, `led(..)`, `leds(..)`, `bar(..)` or `matrix(..)`.
///
/// ```
/// use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
/// use tm16xx_driver::panel::{Digit, Field};
/// use tm16xx_driver::{Grid, Led, Seg, assert_wiring};
///
/// const CHIP: Tt1628 = Tt1628::new(Mode::Grids7);
/// const READING: Field = Field::row(Digit::common_cathode(Grid::G1), 4);
/// const WIFI: Led = Led::new(Grid::G5, Seg::S3);
/// assert_wiring!(CHIP, field(READING), led(WIFI));
/// ```
///
/// With `Led::new(Grid::G7, Seg::S12)` for `WIFI`, the compiler says:
///
/// ```text
/// the LED at GRID7, SEG12 needs a SEG pin that the chip lacks in this mode
/// ```
#[macro_export]
macro_rules! assert_wiring {
    ($chip:expr $(, $kind:ident($part:expr))* $(,)?) => {
        const _: () = {
            let wiring = $crate::panel::Wiring::new($chip.address_map())$(.$kind($part))*;
            if let ::core::result::Result::Err(fault) = wiring.check() {
                ::core::panic!("{}", fault.__message().as_str());
            }
        };
    };
}

/// The parts of a panel, gathered to be checked against a chip.
///
/// [`assert_wiring!`] does this at compile time. For wiring that is chosen at run time:
///
/// ```
/// use tm16xx_driver::panel::{Wiring, WiringError};
/// use tm16xx_driver::{Grid, Led, Seg, chip::Tm1638};
///
/// let icon = Led::new(Grid::G1, Seg::S11);
/// let fault = Wiring::new(Tm1638.address_map()).led(icon).check();
/// assert_eq!(fault, Err(WiringError::NoSeg(icon)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Wiring {
    map: AddressMap,
    used: Frame,
    result: Result<(), WiringError>,
}

impl Wiring {
    /// An empty panel on a chip with this address map.
    pub const fn new(map: AddressMap) -> Self {
        Self { map, used: Frame::new(), result: Ok(()) }
    }

    /// Adds an icon.
    pub const fn led(mut self, led: Led) -> Self {
        if !self.map.has_grid(led.grid()) {
            self.fail(WiringError::NoGrid(led));
        } else if !self.map.contains(led) {
            self.fail(WiringError::NoSeg(led));
        } else if self.used.get(led) {
            self.fail(WiringError::UsedTwice(led));
        }
        self.used.set(led, true);
        self
    }

    /// Adds several icons.
    pub const fn leds(mut self, mut leds: &[Led]) -> Self {
        while let [led, rest @ ..] = leds {
            self = self.led(*led);
            leds = rest;
        }
        self
    }

    /// Adds a bar graph.
    pub const fn bar(self, bar: Bar<'_>) -> Self {
        self.leds(bar.leds)
    }

    /// Adds a field.
    pub const fn field(mut self, field: Field<'_>) -> Self {
        if field.cut_short {
            self.fail(WiringError::RowTooLong);
        }
        let mut index = 0;
        while index < field.width() * Segments::SLOTS {
            let (digit, slot) = (index / Segments::SLOTS, index % Segments::SLOTS);
            match (field.wired(digit, slot), field.wired(digit, Segments::COLON_UPPER.slot())) {
                // The two dots of a colon are usually on one pair of pins.
                (Some(lower), Some(upper))
                    if slot == Segments::COLON_LOWER.slot() && lower.bit() == upper.bit() => {}
                (Some(led), _) => self = self.led(led),
                (None, _) => {}
            }
            index += 1;
        }
        self
    }

    /// Adds an LED matrix.
    #[cfg(feature = "embedded-graphics")]
    pub const fn matrix(mut self, matrix: super::Matrix<'_>) -> Self {
        let mut grids = matrix.grids;
        while let [grid, other_grids @ ..] = grids {
            let mut segs = matrix.segs;
            while let [seg, other_segs @ ..] = segs {
                self = self.led(Led::new(*grid, *seg));
                segs = other_segs;
            }
            grids = other_grids;
        }
        self
    }

    /// The first fault, if there is one.
    pub const fn check(self) -> Result<(), WiringError> {
        self.result
    }

    const fn fail(&mut self, fault: WiringError) {
        if self.result.is_ok() {
            self.result = Err(fault);
        }
    }
}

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
    /// A [`Field::row`] runs past GRID8 or SEG16.
    RowTooLong,
}

impl WiringError {
    /// For [`assert_wiring!`] alone: a `const` cannot use `Display`.
    #[doc(hidden)]
    pub const fn __message(self) -> Message {
        let (led, fault) = match self {
            Self::NoGrid(led) => (led, " needs a GRID pin that the chip lacks in this mode"),
            Self::NoSeg(led) => (led, " needs a SEG pin that the chip lacks in this mode"),
            Self::UsedTwice(led) => (led, " is used twice"),
            Self::RowTooLong => {
                return Message::EMPTY.text("a row of digits runs past GRID8 or SEG16");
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

    /// Adds a pin's number, from 1 to 16.
    const fn number(self, number: u8) -> Self {
        let tens = if number < 10 { self } else { self.byte(b'1') };
        tens.byte(b'0' + number % 10)
    }

    pub const fn as_str(&self) -> &str {
        let Some((bytes, _)) = self.bytes.split_at_checked(self.len) else { return "" };
        if let Ok(text) = core::str::from_utf8(bytes) { text } else { "" }
    }
}
