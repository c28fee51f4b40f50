//! A dehumidifier's panel. Replace it with what `tm16xx learn` prints for yours.

use tm16xx_driver::chip::{Tm1628, tm1628::Mode};
use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::{Grid, Keys, Led, Seg};

pub type Chip = Tm1628;
pub const CHIP: Chip = Tm1628::new(Mode::Grids7);

pub const DIGITS: Field = Field::row(Digit::common_cathode(Grid::G1), 4);
pub const ICONS: [(&str, Led); 2] =
    [("fan", Led::new(Grid::G5, Seg::S1)), ("full", Led::new(Grid::G7, Seg::S10))];
pub const KEYS: [(&str, Keys); 2] = [("power", Keys::K1_KS1), ("up", Keys::K2_KS10)];
