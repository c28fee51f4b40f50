//! The panel that a `Reader` is measured on: four readouts on the same four digits, and two icons.

use tm16xx_driver::listen::Readout;
use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::{Grid::*, Led, Seg};

pub const DIGITS: Field = Field::new(&[
    Digit::common_cathode(G1),
    Digit::common_cathode(G2).with_colon(Led::new(G5, Seg::S1)),
    Digit::common_cathode(G3),
    Digit::common_cathode(G4),
]);

pub const WATER: Readout = Readout::number("water", DIGITS).blinking(false);
pub const TARGET: Readout = Readout::number("target", DIGITS).blinking(true);
pub const REMAINING: Readout = Readout::time("remaining", DIGITS);
pub const ERROR: Readout = Readout::text("error", DIGITS);
pub const READOUTS: [Readout; 4] = [WATER, TARGET, REMAINING, ERROR];

pub const HEATER: Led = Led::new(G5, Seg::S2);
pub const ICONS: [Led; 2] = [HEATER, Led::new(G5, Seg::S3)];
