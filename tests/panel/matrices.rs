//! Several matrices as one `DrawTarget`.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use tm16xx_driver::Grid::*;
use tm16xx_driver::Seg::*;
use tm16xx_driver::panel::{Matrix, MatrixSpan};
use tm16xx_driver::{Frame, Led};

/// Three wide and two high.
const BOARD: Matrix = Matrix::rows_on_grids(&[G1, G2], &[S1, S2, S3]);

#[test]
fn a_matrix_has_the_size_that_the_viewer_sees() {
    assert_eq!([BOARD.size(), BOARD.rotated().size()], [Size::new(3, 2), Size::new(2, 3)]);
}

#[test]
fn each_pixel_goes_to_the_frame_of_its_own_matrix_or_is_clipped() {
    let span =
        MatrixSpan::new([BOARD, BOARD.mirrored(), Matrix::rows_on_segs(&[S1, S2, S3], &[G8])]);
    assert_eq!(span.size(), Size::new(7, 3));

    let mut frames = [Frame::new(); 3];
    let inside = [(2, 1), (3, 0), (6, 2)];
    let outside = [(-1, 0), (0, -1), (0, 2), (5, 2), (7, 0), (i32::MAX, i32::MAX)];
    let pixels = inside.into_iter().chain(outside).map(|at| Pixel(at.into(), BinaryColor::On));
    let Ok(()) = span.target(&mut frames).draw_iter(pixels);
    let expected = [Led::new(G2, S3), Led::new(G1, S3), Led::new(G8, S3)];
    assert_eq!(frames, expected.map(|led| Frame::from_iter([led])));

    let Ok(()) = span.target(&mut frames).clear(BinaryColor::On);
    assert_eq!(frames.map(|frame| frame.leds().count()), [6, 6, 3]);
}
