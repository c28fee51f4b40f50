//! Checks wiring against a chip, at compile time.

mod error;
mod message;

pub use error::WiringError;

use super::{Bar, Field, Segments};
use crate::chip::{AddressMap, KeyScan};
use crate::{Frame, Keys, Led};

/// Stops the build if the wiring does not fit the chip, with a message that names the fault.
///
/// After the chip come the parts of the panel, each as a call of a [`Wiring`] method:
/// `field(..)`, `led(..)`, `leds(..)`, `bar(..)`, `matrix(..)` or `keys(..)`.
///
/// ```
/// use tm16xx_driver::chip::{Tt1628, tt1628::Mode};
/// use tm16xx_driver::panel::{Digit, Field};
/// use tm16xx_driver::{Grid, Keys, Led, Seg, assert_wiring};
///
/// const CHIP: Tt1628 = Tt1628::new(Mode::Grids7);
/// const READING: Field = Field::row(Digit::common_cathode(Grid::G1), 4);
/// const WIFI: Led = Led::new(Grid::G5, Seg::S3);
/// const UP: Keys = Keys::K1_KS3;
/// assert_wiring!(CHIP, field(READING), led(WIFI), keys(&[UP]));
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
            let wiring = $crate::panel::Wiring::new($chip.address_map());
            $(let wiring = $crate::__add_to_wiring!(wiring, $chip, $kind, $part);)*
            if let ::core::result::Result::Err(fault) = wiring.check() {
                ::core::panic!("{}", fault.__message().as_str());
            }
        };
    };
}

/// For [`assert_wiring!`] alone: the check of keys needs the chip too.
#[doc(hidden)]
#[macro_export]
macro_rules! __add_to_wiring {
    ($wiring:ident, $chip:expr, keys, $keys:expr) => {
        $wiring.keys(&$chip, $keys)
    };
    ($wiring:ident, $chip:expr, $kind:ident, $part:expr) => {
        $wiring.$kind($part)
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
        if !self.map.contains(led) {
            self.fail(lack_of_pins(self.map, led));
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

    /// Adds a field, with its sign. Only the segments of one digit may share an LED.
    pub const fn field(mut self, field: Field<'_>) -> Self {
        if field.row.is_cut_short {
            self.fail(WiringError::TooManyDigits);
        }
        let mut position = 0;
        while position < field.width() {
            let leds = field.row.turned(false).leds_at(position, Segments::all());
            let mut bit = 0;
            while bit < 8 * Frame::BYTES {
                if leds.get(Led::at_bit(bit)) {
                    self = self.led(Led::at_bit(bit));
                }
                bit += 1;
            }
            position += 1;
        }
        match field.sign {
            Some(sign) => self.led(sign),
            None => self,
        }
    }

    /// Adds an LED matrix.
    #[cfg(feature = "embedded-graphics")]
    pub const fn matrix(mut self, matrix: super::Matrix<'_>) -> Self {
        let (width, height) = matrix.wired_size();
        let mut row = 0;
        while row < height {
            let mut column = 0;
            while column < width {
                if let Some(led) = matrix.wired_at(column, row) {
                    self = self.led(led);
                }
                column += 1;
            }
            row += 1;
        }
        self
    }

    /// Adds keys, which the chip must have the pins for.
    pub const fn keys<C: KeyScan>(mut self, _chip: &C, mut keys: &[Keys]) -> Self {
        while let [key, rest @ ..] = keys {
            if !C::KEYS.contains(*key) {
                self.fail(WiringError::NoKey(key.difference(C::KEYS)));
            }
            keys = rest;
        }
        self
    }

    /// The first fault, if there is one.
    pub const fn check(self) -> Result<(), WiringError> {
        self.result
    }

    /// Whether the chip has pins for all of a field: the part of the check that is small enough to
    /// link into firmware.
    pub(crate) fn check_pins(map: AddressMap, field: &Field<'_>) -> Result<(), WiringError> {
        if field.row.is_cut_short {
            return Err(WiringError::TooManyDigits);
        }
        for (index, leds) in field.leds().as_bytes().iter().enumerate() {
            let strays = leds & !map.pins_in_byte(index);
            if strays != 0 {
                return Err(lack_of_pins(
                    map,
                    Led::at_bit(8 * index + strays.trailing_zeros() as usize),
                ));
            }
        }
        Ok(())
    }

    const fn fail(&mut self, fault: WiringError) {
        if self.result.is_ok() {
            self.result = Err(fault);
        }
    }
}

/// The fault of an LED that the chip cannot light.
const fn lack_of_pins(map: AddressMap, led: Led) -> WiringError {
    if map.has_grid_of(led) { WiringError::NoSeg(led) } else { WiringError::NoGrid(led) }
}
