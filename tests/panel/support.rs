//! What the tests share.

use tm16xx_driver::panel::{Digit, DrawError, Field};
use tm16xx_driver::{Frame, Grid, Led, Seg, sim};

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

pub type Drawn = Result<(), DrawError>;

/// Draws over a fully lit frame, and reads the field back with `_` for a blank.
pub fn shown(field: &Field, draw: impl FnOnce(&mut Frame) -> Drawn) -> (String, Drawn) {
    let mut frame = FULL;
    let result = draw(&mut frame);
    (sim::text(field, &frame).replace(' ', "_"), result)
}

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
