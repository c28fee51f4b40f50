//! The same panel on a TM1637.

use tm16xx_driver::chip::Tm1637;
use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::{Grid, Keys, Led, Seg};

pub type Chip = Tm1637;
pub const CHIP: Chip = Tm1637;

pub const DIGITS: Field = Field::row(Digit::common_cathode(Grid::G1), 4);
pub const ICONS: [(&str, Led); 2] =
    [("fan", Led::new(Grid::G5, Seg::S1)), ("full", Led::new(Grid::G6, Seg::S8))];
pub const KEYS: [(&str, Keys); 2] = [("power", Keys::K1_KS1), ("up", Keys::K2_KS8)];
