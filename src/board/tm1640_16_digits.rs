//! The sixteen-digit TM1640 module.

use crate::Grid;
use crate::Seg::*;
use crate::chip::Tm1640;
use crate::panel::{Digit, Field};

/// The board's chip.
pub const CHIP: Tm1640 = Tm1640;

/// The sixteen digits, with their dots.
pub const DIGITS: Field = Field::new(&in_order());

crate::assert_wiring!(CHIP, field(DIGITS));

const fn in_order() -> [Digit; 16] {
    let mut digits = [Digit::EMPTY; 16];
    let mut index = 0;
    while index < Grid::ALL.len() {
        let grid = Grid::ALL[index];
        digits[index] = Digit::common_cathode(grid);
        digits[index + 8] = Digit::on_grid(grid, [S9, S10, S11, S12, S13, S14, S15, S16]);
        index += 1;
    }
    digits
}
