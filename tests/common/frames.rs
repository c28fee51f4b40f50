//! Fields and frames that many tests use.

use tm16xx_driver::panel::{Digit, Field};
use tm16xx_driver::{Frame, Grid, Led, Seg};

/// Four plain digits.
pub const FOUR: Field = Field::row(Digit::common_cathode(Grid::G1), 4);

pub const FULL: Frame = Frame::from_bytes([0xFF; 16]);

/// The colon of [`CLOCK`].
pub const COLON: Led = Led::new(Grid::G5, Seg::S1);

pub const CLOCK: Field = Field::new(&[
    Digit::common_cathode(Grid::G1),
    Digit::common_cathode(Grid::G2).with_colon(COLON),
    Digit::common_cathode(Grid::G3),
    Digit::common_cathode(Grid::G4),
]);

/// The frame that `text` gives, which must fit.
pub fn frame_of(field: &Field, text: &str) -> Frame {
    let mut frame = Frame::new();
    field.text(&mut frame, text).unwrap();
    frame
}

/// SEG1–8 of each GRID.
pub fn low_bytes(frame: &Frame) -> [u8; 8] {
    std::array::from_fn(|grid| frame.as_bytes()[2 * grid])
}

pub fn all_leds() -> impl Iterator<Item = Led> {
    Grid::ALL.into_iter().flat_map(|grid| Seg::ALL.map(|seg| Led::new(grid, seg)))
}

pub fn lit_leds(frame: &Frame) -> Vec<Led> {
    all_leds().filter(|&led| frame.get(led)).collect()
}

pub fn random_frame(rng: &mut fastrand::Rng) -> Frame {
    Frame::from_bytes(std::array::from_fn(|_| rng.u8(..)))
}
