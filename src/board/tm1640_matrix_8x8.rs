//! The Wemos D1 mini's 8 × 8 matrix shield. DIN is on D7 and CLK on D5.
//!
//! Draw into a frame with [`MATRIX`], and show it with [`driver`].
//! [`MatrixSpan`](crate::panel::MatrixSpan) joins several boards.

use crate::Grid::*;
use crate::Seg::*;
use crate::chip::Tm1640;
use crate::panel::Matrix;

/// The board's chip.
pub const CHIP: Tm1640 = Tm1640;

/// The matrix, with GRID1 at the bottom and SEG1 at the left. Drivers differ on which way up it
/// is, so you may want [`Matrix::mirrored`] or [`Matrix::rotated`].
pub const MATRIX: Matrix =
    Matrix::rows_on_grids(&[G8, G7, G6, G5, G4, G3, G2, G1], &[S1, S2, S3, S4, S5, S6, S7, S8]);

super::declare::tm1640_driver!(Tm1640);

crate::assert_wiring!(CHIP, matrix(MATRIX));
