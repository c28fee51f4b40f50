//! The four-digit TM1637 module with a colon, and Seeed's Grove 4-Digit Display.
//!
//! Its dots are usually not wired, even where they can be seen. If `"12:34"` shows as `12.34`,
//! you have the [decimal module](super::tm1637_4_digits): software cannot tell them apart.

use crate::chip::Tm1637;
use crate::panel::{Digit, Field};
use crate::{Grid, Led, Seg};

/// The board's chip.
pub const CHIP: Tm1637 = Tm1637;

/// The four digits, with the colon after the second.
pub const DIGITS: Field = Field::new(&[
    Digit::common_cathode(Grid::G1).without_dot(),
    Digit::common_cathode(Grid::G2).without_dot().with_colon(Led::new(Grid::G2, Seg::S8)),
    Digit::common_cathode(Grid::G3).without_dot(),
    Digit::common_cathode(Grid::G4).without_dot(),
]);

super::declare::two_wire_display!(Tm1637);

crate::assert_wiring!(CHIP, field(DIGITS));
