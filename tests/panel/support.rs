//! What the tests share.

#[path = "../common/frames.rs"]
mod frames;

use tm16xx_driver::panel::{Digit, DrawError, Field, Number, Segments};
use tm16xx_driver::{Frame, Grid, Led, Seg};

pub use frames::*;

pub type Drawn = Result<(), DrawError>;

/// Draws over a fully lit frame, and reads the field back with `_` for a blank.
pub fn shown(field: &Field, draw: impl FnOnce(&mut Frame) -> Drawn) -> (String, Drawn) {
    let mut frame = FULL;
    let result = draw(&mut frame);
    (field.read(&frame).to_string().replace(' ', "_"), result)
}

#[track_caller]
pub fn check_number(field: Field, number: Number, expected: &str, result: Drawn) {
    let drawn = shown(&field, |frame| field.number(frame, number));
    assert_eq!(drawn, (expected.into(), result), "{number:?}");
}

/// Compares with a file of the repository. With `UPDATE_PICTURES=1`, it writes that file first.
#[track_caller]
pub fn check_picture(file: &str, picture: &str) {
    let path = format!("{}/{file}", env!("CARGO_MANIFEST_DIR"));
    if std::env::var_os("UPDATE_PICTURES").is_some() {
        std::fs::write(&path, picture).unwrap();
    }
    assert!(
        std::fs::read_to_string(&path).unwrap().lines().eq(picture.lines()),
        "{file} is out of date; UPDATE_PICTURES=1 makes it this:\n{picture}"
    );
}

/// A digit with only the segments B and C.
pub const fn half(grid: Grid) -> Digit {
    Digit::EMPTY
        .with(Segments::B, Led::new(grid, Seg::S2))
        .with(Segments::C, Led::new(grid, Seg::S3))
}

/// An "18:88" panel, whose whole digits have dots.
pub const TIMER: Field = Field::new(&[
    half(Grid::G1),
    Digit::common_cathode(Grid::G2).with_colon(COLON),
    Digit::common_cathode(Grid::G3),
    Digit::common_cathode(Grid::G4),
]);

pub const SIGN: Led = Led::new(Grid::G8, Seg::S16);

/// A "-188" panel.
pub const METER: Field =
    Field::new(&[half(Grid::G1), Digit::common_cathode(Grid::G2), Digit::common_cathode(Grid::G3)])
        .with_sign(SIGN);
