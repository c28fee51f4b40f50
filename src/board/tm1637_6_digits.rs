//! The six-digit TM1637 module of RobotDyn, diymore and their clones.

use crate::Grid;
use crate::chip::Tm1637;
use crate::panel::{Digit, Field};

/// The board's chip.
pub const CHIP: Tm1637 = Tm1637;

/// The six digits, with their dots. Each group of three is wired from right to left.
pub const DIGITS: Field = Field::new(&[
    Digit::common_cathode(Grid::G3),
    Digit::common_cathode(Grid::G2),
    Digit::common_cathode(Grid::G1),
    Digit::common_cathode(Grid::G6),
    Digit::common_cathode(Grid::G5),
    Digit::common_cathode(Grid::G4),
]);

/// The digits of the module that also has six keys, and shows 123456 as 321654 with [`DIGITS`].
pub const DIGITS_IN_ORDER: Field = Field::row(Digit::common_cathode(Grid::G1), 6);

super::declare::two_wire_display!(Tm1637);

crate::assert_wiring!(CHIP, field(DIGITS));
crate::assert_wiring!(CHIP, field(DIGITS_IN_ORDER));
