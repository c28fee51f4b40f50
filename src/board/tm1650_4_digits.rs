//! The plain four-digit TM1650 module.

use crate::Grid;
use crate::chip::Tm1650;
use crate::panel::{Digit, Field};

/// The board's chip.
pub const CHIP: Tm1650 = Tm1650;

/// The four digits, with their dots.
pub const DIGITS: Field = Field::row(Digit::common_cathode(Grid::G1), 4);

super::declare::two_wire_display!(Tm1650);

crate::assert_wiring!(CHIP, field(DIGITS));
