//! The four-digit TM1637 module with decimal points.
//!
//! If `"12.34"` shows as `12:34`, you have the [clock module](super::tm1637_clock).

use crate::Grid;
use crate::chip::Tm1637;
use crate::panel::{Digit, Field};

/// The board's chip.
pub const CHIP: Tm1637 = Tm1637;

/// The four digits, with their dots.
pub const DIGITS: Field = Field::row(Digit::common_cathode(Grid::G1), 4);

super::declare::two_wire_display!(Tm1637);

crate::assert_wiring!(CHIP, field(DIGITS));
