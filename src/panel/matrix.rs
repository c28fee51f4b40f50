//! An LED matrix for embedded-graphics.

use core::convert::Infallible;

use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Pixel, Size};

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
    leds: Leds<'a>,
    /// Which way the viewer's x and y run, and then whether they are swapped.
    flips_x: bool,
    flips_y: bool,
    is_transposed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Leds<'a> {
    Pins { rows: &'a [Grid], columns: &'a [Seg] },
    List { width: usize, leds: &'a [Led] },
}

impl Leds<'_> {
    const fn size(&self) -> (usize, usize) {
        match *self {
            Self::Pins { rows, columns } => (columns.len(), rows.len()),
            Self::List { width: 0, .. } => (0, 0),
            Self::List { width, leds } => (width, leds.len().div_ceil(width)),
        }
    }

    const fn at(&self, x: usize, y: usize) -> Option<Led> {
        match *self {
            Self::Pins { rows, columns } if x < columns.len() && y < rows.len() => {
                Some(Led::new(rows[y], columns[x]))
            }
            Self::List { width, leds } if x < width && y * width + x < leds.len() => {
                Some(leds[y * width + x])
            }
            _ => None,
        }
    }
}

impl<'a> Matrix<'a> {
    /// A matrix with a GRID pin for each row and a SEG pin for each column.
    pub const fn rows_on_grids(rows: &'a [Grid], columns: &'a [Seg]) -> Self {
        Self::of(Leds::Pins { rows, columns })
    }

    /// A matrix with a SEG pin for each row and a GRID pin for each column.
    pub const fn rows_on_segs(rows: &'a [Seg], columns: &'a [Grid]) -> Self {
        Self { is_transposed: true, ..Self::rows_on_grids(columns, rows) }
    }

    /// A matrix `width` pixels wide with any LED for any pixel, listed row by row.
    pub const fn from_leds(width: usize, leds: &'a [Led]) -> Self {
        Self::of(Leds::List { width, leds })
    }

    const fn of(leds: Leds<'a>) -> Self {
        Self { leds, flips_x: false, flips_y: false, is_transposed: false }
    }

    /// The matrix with left and right swapped.
    #[must_use]
    #[doc(alias = "flip")]
    pub const fn mirrored(self) -> Self {
        Self { flips_x: !self.flips_x, ..self }
    }

    /// The matrix on a panel that is mounted a quarter turn clockwise. Call it again for more.
    #[must_use]
    pub const fn rotated(self) -> Self {
        let (flips_x, flips_y) = (!self.flips_y, self.flips_x);
        Self { flips_x, flips_y, is_transposed: !self.is_transposed, ..self }
    }

    /// A `DrawTarget` that draws this matrix into `frame`.
    pub const fn target<'b>(&'b self, frame: &'b mut Frame) -> MatrixTarget<'b> {
        MatrixTarget { matrix: self, frame }
    }

    /// The LED in a column and a row of the wiring, however the matrix is turned.
    pub(super) const fn wired_at(&self, column: usize, row: usize) -> Option<Led> {
        self.leds.at(column, row)
    }

    /// The width and the height that the viewer sees.
    fn size(&self) -> (usize, usize) {
        let (width, height) = self.leds.size();
        if self.is_transposed { (height, width) } else { (width, height) }
    }

    fn led(&self, x: i32, y: i32) -> Option<Led> {
        let along = |position: i32, len: usize, flips: bool| {
            let position = usize::try_from(position).ok().filter(|&position| position < len)?;
            Some(if flips { len - 1 - position } else { position })
        };
        let (width, height) = self.size();
        let (x, y) = (along(x, width, self.flips_x)?, along(y, height, self.flips_y)?);
        if self.is_transposed { self.leds.at(y, x) } else { self.leds.at(x, y) }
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
        let (width, height) = self.matrix.size();
        Size::new(width as u32, height as u32)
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
