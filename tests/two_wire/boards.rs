//! The ready-made boards, against the bytes that other drivers send to them.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use tm16xx_driver::board::*;
use tm16xx_driver::chip::Chip;
use tm16xx_driver::panel::{DrawError, Field, Matrix, Wiring, WiringError};
use tm16xx_driver::sim::{Model, Sim};
use tm16xx_driver::{Driver, Frame, Grid, Led, Seg};

use crate::support::digits;

fn ram(chip: impl Chip, model: Model, frame: &Frame) -> Vec<u8> {
    let sim = Sim::new(model);
    Driver::new(chip, sim.two_wire()).show(frame).unwrap();
    assert_eq!(sim.violations(), []);
    sim.ram()
}

fn text(field: &Field, text: &str) -> Frame {
    let mut frame = Frame::new();
    field.text(&mut frame, text).unwrap();
    frame
}

fn pixels(matrix: Matrix, points: impl IntoIterator<Item = (i32, i32)>) -> Frame {
    let mut frame = Frame::new();
    let pixels = points.into_iter().map(|point| Pixel(point.into(), BinaryColor::On));
    let Ok(()) = matrix.target(&mut frame).draw_iter(pixels);
    frame
}

#[test]
fn the_digit_modules() {
    let on_tm1637 = |field, shown| ram(tm1637_clock::CHIP, Model::TM1637, &text(&field, shown));
    assert_eq!(on_tm1637(tm1637_clock::DIGITS, "12:34"), [0x06, 0xDB, 0x4F, 0x66, 0, 0]);
    assert_eq!(on_tm1637(tm1637_4_digits::DIGITS, "1.234"), [0x86, 0x5B, 0x4F, 0x66, 0, 0]);
    assert_eq!(on_tm1637(tm1637_6_digits::DIGITS, "123456"), [0x4F, 0x5B, 0x06, 0x7D, 0x6D, 0x66]);
    assert_eq!(
        on_tm1637(tm1637_6_digits::DIGITS_IN_ORDER, "123456"),
        [0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D]
    );
    // A dot must not light the colon.
    assert_eq!(tm1637_clock::DIGITS.text(&mut Frame::new(), "12.34"), Err(DrawError::NoDot));

    let frame = text(&tm1650_4_digits::DIGITS, "123.4");
    assert_eq!(ram(tm1650_4_digits::CHIP, Model::TM1650, &frame), [0x06, 0x5B, 0xCF, 0x66]);

    let frame = text(&tm1640_16_digits::DIGITS, "012345678.9AbCdEF");
    let expected = [
        0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0xFF, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79,
        0x71,
    ];
    assert_eq!(ram(tm1640_16_digits::CHIP, Model::TM1640, &frame), expected);
}

#[test]
fn the_matrices() {
    let rising_diagonal = pixels(tm1640_matrix_8x8::MATRIX, (0..8).map(|x| (x, 7 - x)));
    let expected = [0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80];
    assert_eq!(ram(tm1640_matrix_8x8::CHIP, Model::TM1640, &rising_diagonal)[..8], expected);

    let wide = tm1640_matrix_16x8::MATRIX;
    let corners = pixels(wide, [(0, 0), (7, 1), (8, 2), (15, 7), (16, 0), (0, 8), (-1, 0)]);
    let expected = [1, 0, 0, 0, 0, 0, 0, 2, 4, 0, 0, 0, 0, 0, 0, 0x80];
    assert_eq!(ram(tm1640_matrix_16x8::CHIP, Model::AIP1640, &corners), expected);
    assert_eq!(wide.target(&mut Frame::new()).size(), Size::new(16, 8));
}

#[test]
fn a_matrix_can_be_mirrored_and_rotated() {
    let wide = tm1640_matrix_16x8::MATRIX;
    let pixel = pixels(wide, [(2, 1)]);
    assert_eq!(pixels(wide.mirrored(), [(13, 1)]), pixel);
    // Turned clockwise, the panel's top left corner is at the top right.
    assert_eq!(pixels(wide.rotated(), [(6, 2)]), pixel);
    assert_eq!(pixels(wide.rotated().rotated(), [(13, 6)]), pixel);
    assert_eq!(pixels(wide.rotated().mirrored(), [(1, 2)]), pixel);
    assert_eq!(pixels(wide.mirrored().rotated(), [(6, 13)]), pixel);
    assert_eq!(wide.rotated().target(&mut Frame::new()).size(), Size::new(8, 16));
}

#[test]
fn a_listed_matrix_may_be_ragged_or_empty_and_is_checked_whole() {
    let leds = [Seg::S1, Seg::S2, Seg::S9].map(|seg| Led::new(Grid::G1, seg));
    let ragged = Matrix::from_leds(2, &leds);
    assert_eq!(pixels(ragged, [(1, 0), (0, 1), (1, 1)]).as_bytes()[..2], [0x02, 0x01]);
    assert_eq!(pixels(Matrix::from_leds(0, &leds), [(0, 0)]), Frame::new());
    let wiring = Wiring::new(tm1637_clock::CHIP.address_map()).matrix(ragged);
    assert_eq!(wiring.check(), Err(WiringError::NoSeg(leds[2])));
    let column =
        Wiring::new(tm1637_clock::CHIP.address_map()).matrix(Matrix::from_leds(1, &leds[..2]));
    assert_eq!(column.check(), Ok(()));
}

#[test]
fn the_battery_bar() {
    let mut frame = Frame::new();
    tm1651_battery::BAR.fill(&mut frame, 3);
    tm1651_battery::OUTLINE.into_iter().for_each(|led| frame.set(led, true));
    assert_eq!(ram(tm1651_battery::CHIP, Model::TM1651, &frame), [0x07, 0x40, 0x40, 0x40]);
    tm1651_battery::BAR_REVERSED.fill(&mut frame, 2);
    assert_eq!(frame, digits(&[0x60, 0x40, 0x40, 0x40]));
}
