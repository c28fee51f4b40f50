//! A dehumidifier's panel. Replace these constants with what `tm16xx export` prints for yours.

#[cfg_attr(feature = "tm1637", path = "tm1637.rs")]
#[cfg_attr(feature = "tm1640", path = "tm1640.rs")]
#[cfg_attr(feature = "tm1650", path = "tm1650.rs")]
#[cfg_attr(
    not(any(feature = "tm1637", feature = "tm1640", feature = "tm1650")),
    path = "tm1628.rs"
)]
mod chip;

pub use chip::{CHIP, Chip, keys};
use tm16xx_driver::chip::Protocol;
use tm16xx_driver::listen::Readout;
use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::{Grid, Keys, Led, Seg};

const DIGITS: Field = Field::row(Digit::common_cathode(Grid::G1), 3);

pub const READOUTS: [Readout; 3] = [
    Readout::number("humidity", DIGITS).blinking(false),
    Readout::number("target", DIGITS).blinking(true),
    Readout::text("error", DIGITS),
];
pub const ICONS: [Led; 2] = [Led::new(Grid::G4, Seg::S1), Led::new(Grid::G4, Seg::S8)];
pub const ICON_NAMES: [&str; ICONS.len()] = ["fan", "full"];
pub const KEYS: [(&str, Keys); 2] = [("power", Keys::K1_KS1), ("up", Keys::K2_KS7)];

pub fn protocol() -> Protocol {
    CHIP.address_map().protocol()
}
