//! The 16 × 8 matrix of Keyestudio and others, also sold as WMA451.
//!
//! Its pins are marked SDA and SCL, but it is not I²C.
//!
//! Draw into a frame with [`MATRIX`], and show it with [`driver`].
//! [`MatrixSpan`](crate::panel::MatrixSpan) joins several boards.

use crate::chip::Aip1640;
use crate::panel::Matrix;
use crate::{Grid, Led, Seg};

/// The board's chip.
pub const CHIP: Aip1640 = Aip1640;

/// The matrix, with the chip's GRID1 at the left and SEG1 at the top. That comes from one driver
/// alone, so you may want [`Matrix::mirrored`] or [`Matrix::rotated`].
pub const MATRIX: Matrix = Matrix::from_leds(16, &by_rows());

super::declare::tm1640_driver!(Aip1640);

crate::assert_wiring!(CHIP, matrix(MATRIX));

const fn by_rows() -> [Led; 128] {
    let mut leds = [Led::new(Grid::G1, Seg::S1); 128];
    let mut index = 0;
    while index < leds.len() {
        let (x, y) = (index % 16, index / 16);
        leds[index] = Led::new(Grid::ALL[x % 8], Seg::ALL[x / 8 * 8 + y]);
        index += 1;
    }
    leds
}
