//! An LED matrix for embedded-graphics.

use core::convert::Infallible;

use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Pixel, Size};

use super::Wiring;
use crate::{Frame, Grid, Led, Seg};

/// The wiring of an LED matrix. Rows are listed from the top, and columns from the left.
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
/// use tm16xx_driver::{Frame, Grid, Led, Seg, panel::Matrix};
///
/// const SCREEN: Matrix = Matrix::rows_on_grids(&Grid::ALL, &Seg::ALL);
///
/// let mut frame = Frame::new();
/// let Ok(()) = Pixel(Point::new(2, 1), BinaryColor::On).draw(&mut SCREEN.target(&mut frame));
/// assert!(frame.get(Led::new(Grid::G2, Seg::S3)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Matrix<'a> {
    grids: &'a [Grid],
    segs: &'a [Seg],
    rows_on_grids: bool,
}

impl<'a> Matrix<'a> {
    /// A matrix with a GRID pin for each row and a SEG pin for each column.
    pub const fn rows_on_grids(rows: &'a [Grid], columns: &'a [Seg]) -> Self {
        Self { grids: rows, segs: columns, rows_on_grids: true }
    }

    /// A matrix with a SEG pin for each row and a GRID pin for each column.
    pub const fn rows_on_segs(rows: &'a [Seg], columns: &'a [Grid]) -> Self {
        Self { grids: columns, segs: rows, rows_on_grids: false }
    }

    /// A `DrawTarget` that draws this matrix into `frame`.
    pub const fn target<'b>(&'b self, frame: &'b mut Frame) -> MatrixTarget<'b> {
        MatrixTarget { matrix: self, frame }
    }

    fn led(&self, x: i32, y: i32) -> Option<Led> {
        let (grid, seg) = if self.rows_on_grids { (y, x) } else { (x, y) };
        let grid = self.grids.get(usize::try_from(grid).ok()?)?;
        let seg = self.segs.get(usize::try_from(seg).ok()?)?;
        Some(Led::new(*grid, *seg))
    }
}

impl Wiring {
    /// Adds an LED matrix.
    pub const fn matrix(mut self, matrix: Matrix<'_>) -> Self {
        let mut grids = matrix.grids;
        while let [grid, other_grids @ ..] = grids {
            let mut segs = matrix.segs;
            while let [seg, other_segs @ ..] = segs {
                self = self.led(Led::new(*grid, *seg));
                segs = other_segs;
            }
            grids = other_grids;
        }
        self
    }
}

/// A [`Matrix`] and its frame, as a `DrawTarget`. Pixels outside the matrix are clipped.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct MatrixTarget<'a> {
    matrix: &'a Matrix<'a>,
    frame: &'a mut Frame,
}

impl OriginDimensions for MatrixTarget<'_> {
    fn size(&self) -> Size {
        let (grids, segs) = (self.matrix.grids.len() as u32, self.matrix.segs.len() as u32);
        if self.matrix.rows_on_grids { Size::new(segs, grids) } else { Size::new(grids, segs) }
    }
}

impl DrawTarget for MatrixTarget<'_> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, colour) in pixels {
            if let Some(led) = self.matrix.led(point.x, point.y) {
                self.frame.set(led, colour.is_on());
            }
        }
        Ok(())
    }
}
