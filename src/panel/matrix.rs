//! An LED matrix for embedded-graphics.

use core::convert::Infallible;
use core::slice;

use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Pixel, Point, Size};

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
        MatrixTarget { matrices: slice::from_ref(self), frames: slice::from_mut(frame) }
    }

    /// The width and the height that the viewer sees.
    pub const fn size(&self) -> Size {
        let (columns, rows) = self.leds.size();
        let (width, height) = if self.is_transposed { (rows, columns) } else { (columns, rows) };
        Size::new(width as u32, height as u32)
    }

    /// The columns and rows of the wiring, however the matrix is turned.
    pub(super) const fn wired_size(&self) -> (usize, usize) {
        self.leds.size()
    }

    /// The LED in a column and a row of the wiring, however the matrix is turned.
    pub(super) const fn wired_at(&self, column: usize, row: usize) -> Option<Led> {
        self.leds.at(column, row)
    }

    fn led(&self, x: u32, y: u32) -> Option<Led> {
        let along = |position: u32, len: u32, flips: bool| {
            let from_the_end = len.checked_sub(position)?.checked_sub(1)?;
            Some(if flips { from_the_end } else { position } as usize)
        };
        let Size { width, height } = self.size();
        let (x, y) = (along(x, width, self.flips_x)?, along(y, height, self.flips_y)?);
        if self.is_transposed { self.leds.at(y, x) } else { self.leds.at(x, y) }
    }
}

/// Matrices on `N` chips, side by side with their tops in line, that show one picture together.
/// Each is drawn into its own frame, and may be turned or mirrored in its own way.
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
/// use tm16xx_driver::board::tm1640_matrix_8x8::MATRIX;
/// use tm16xx_driver::{Frame, panel::MatrixSpan};
///
/// // The board on the right is mounted upside down.
/// const SIGN: MatrixSpan<2> = MatrixSpan::new([MATRIX, MATRIX.rotated().rotated()]);
/// assert_eq!(SIGN.size(), Size::new(16, 8));
///
/// let mut frames = [Frame::new(); 2];
/// let Ok(()) = Pixel(Point::new(8, 0), BinaryColor::On).draw(&mut SIGN.target(&mut frames));
/// assert!(frames[0].is_dark() && frames[1].as_bytes()[0] == 0x80);
/// ```
#[doc(alias = "chain", alias = "tile")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct MatrixSpan<'a, const N: usize>([Matrix<'a>; N]);

impl<'a, const N: usize> MatrixSpan<'a, N> {
    /// These matrices, from left to right.
    pub const fn new(matrices: [Matrix<'a>; N]) -> Self {
        Self(matrices)
    }

    /// The width of them all, and the height of the tallest.
    pub const fn size(&self) -> Size {
        side_by_side(&self.0)
    }

    /// A `DrawTarget` that draws each matrix into its frame.
    pub const fn target<'b>(&'b self, frames: &'b mut [Frame; N]) -> MatrixTarget<'b> {
        MatrixTarget { matrices: &self.0, frames }
    }
}

const fn side_by_side(mut matrices: &[Matrix<'_>]) -> Size {
    let mut size = Size::zero();
    while let [matrix, rest @ ..] = matrices {
        size.width += matrix.size().width;
        if matrix.size().height > size.height {
            size.height = matrix.size().height;
        }
        matrices = rest;
    }
    size
}

/// A [`Matrix`] or a [`MatrixSpan`] with its frames, as a `DrawTarget`. Pixels outside it are
/// clipped.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct MatrixTarget<'a> {
    matrices: &'a [Matrix<'a>],
    frames: &'a mut [Frame],
}

impl MatrixTarget<'_> {
    /// The LED at a point, and its frame.
    fn locate(&mut self, point: Point) -> Option<(Led, &mut Frame)> {
        let mut x = u32::try_from(point.x).ok()?;
        let y = u32::try_from(point.y).ok()?;
        for (matrix, frame) in self.matrices.iter().zip(&mut *self.frames) {
            match x.checked_sub(matrix.size().width) {
                Some(beyond) => x = beyond,
                None => return Some((matrix.led(x, y)?, frame)),
            }
        }
        None
    }
}

impl OriginDimensions for MatrixTarget<'_> {
    fn size(&self) -> Size {
        side_by_side(self.matrices)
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
            if let Some((led, frame)) = self.locate(point) {
                frame.set(led, colour.is_on());
            }
        }
        Ok(())
    }
}
